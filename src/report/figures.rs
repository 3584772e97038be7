//! A plan's figures as numbers, for a workbook.

use super::{standing, summary};
use crate::balance::{Metrics, Plan};
use crate::files::sheet::export::Value;
use crate::line::Line;

/// How a spreadsheet is to show a figure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// A time, a count or a text.
    Plain,
    Share,
    /// Z, whose decimals rank the plans.
    Fine,
}

pub(super) struct Figure {
    pub name: String,
    pub value: Value,
    pub style: Style,
}

/// The same names for every plan, so that two can stand side by side.
pub(super) fn of_plan(line: &Line, plan: &Plan, metrics: &Metrics) -> Vec<Figure> {
    let (span, span_name) = summary::span(line);
    let output = Some(span / metrics.free_cycle).filter(|units| units.is_finite());
    let optional = |number: Option<f64>| number.map_or(Value::Blank, Value::from);
    let figure = |name: &str, value: Value, style: Style| Figure {
        name: name.into(),
        value,
        style,
    };
    let plain = |name: &str, value: Value| figure(name, value, Style::Plain);
    let efficiency = standing::efficiency(plan, metrics);
    let cycles = plan.sequence.len().max(1) as f64;
    let mut figures = vec![
        figure("Efficiency", efficiency.into(), Style::Share),
        plain("Lowest load", metrics.min_load.into()),
        plain("Highest load", metrics.max_load.into()),
        plain("Smoothness index", metrics.smoothness_index.into()),
        plain(
            "Bottleneck",
            standing::bottleneck_label(plan, metrics).into(),
        ),
        figure("Z", optional(metrics.z), Style::Fine),
        plain("ADW", metrics.adw.into()),
        plain("ADW per cycle", (metrics.adw / cycles).into()),
        plain("Max idle", metrics.max_idle.into()),
        plain("Stoppage", metrics.stoppage.into()),
        plain("Operators", metrics.operators.into()),
        plain("Cycle time", plan.cycle_time.into()),
        plain(&format!("Output {span_name}"), optional(output)),
    ];
    if line.has_standard_work() {
        figures.push(plain("Walking", metrics.walking.into()));
        figures.push(plain("Pieces in process", metrics.work_in_process.into()));
    }
    figures.extend(
        line.has_tools()
            .then(|| plain("Tool copies", metrics.tool_copies.into())),
    );
    figures.extend(
        (metrics.overrun_risk).map(|risk| figure("Overrun risk", risk.into(), Style::Share)),
    );
    figures
}
