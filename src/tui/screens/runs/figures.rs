//! The figures by which two results are compared.

use crate::balance::Balance;
use crate::line::Line;
use crate::line::text::{approximate, counted, decimal};
use crate::report::varied::Varied;
use crate::report::{risks, standing, summary};
use crate::solve::Outcome;
use crate::tui::widgets::brief;

pub(super) struct Figure {
    pub name: String,
    pub text: String,
    /// `None` where a difference would mean nothing.
    value: Option<f64>,
    write: fn(f64) -> String,
}

impl Figure {
    fn number(name: impl Into<String>, value: f64, write: fn(f64) -> String) -> Self {
        Self {
            name: name.into(),
            text: write(value),
            value: Some(value),
            write,
        }
    }

    fn time(name: impl Into<String>, value: f64, line: &Line) -> Self {
        Self {
            text: line.duration(value),
            ..Self::number(name, value, approximate)
        }
    }

    fn words(name: &str, text: String) -> Self {
        Self {
            name: name.into(),
            text,
            value: None,
            write: approximate,
        }
    }

    pub fn change_to(&self, other: &Self) -> String {
        let Some((old, new)) = self.value.zip(other.value) else {
            return String::new();
        };
        let change = (self.write)(new - old);
        let sign = if new > old && change != (self.write)(0.0) {
            "+"
        } else {
            ""
        };
        format!("{sign}{change}")
    }
}

pub(super) fn of_plan(line: &Line, balance: &Balance) -> Vec<Figure> {
    let (plan, metrics) = (&balance.plan, &balance.metrics);
    let station = standing::bottleneck_label(plan, metrics);
    let bottleneck = Figure::time("bottleneck", metrics.max_load, line);
    let percent = |share: f64| format!("{}%", decimal(100.0 * share, 1));
    let mut figures = vec![
        Figure::number("operators", metrics.operators as f64, approximate),
        Figure::time("cycle time", plan.cycle_time.to_f64(), line),
        Figure::number("efficiency", standing::efficiency(plan, metrics), percent),
        Figure {
            text: format!("{station}, {}", bottleneck.text),
            ..bottleneck
        },
        Figure::words("loads", standing::loads(line, &balance.plan, metrics)),
        Figure::time("smoothness index", metrics.smoothness_index, line),
        Figure::time("stoppage", metrics.stoppage, line),
    ];
    figures.extend(metrics.z.map(|z| Figure::number("Z", z, |z| decimal(z, 4))));
    figures.extend([
        Figure::time("ADW per cycle", balance.adw_per_cycle(), line),
        Figure::time("max idle", metrics.max_idle.to_f64(), line),
    ]);
    figures.extend(
        metrics
            .overrun_risk
            .map(|risk| Figure::number("overrun risk", risk, percent)),
    );
    if line.has_tools() {
        figures.push(Figure::number(
            "tool copies",
            metrics.tool_copies as f64,
            approximate,
        ));
    }
    if standing::is_mixed(plan) {
        figures.extend([
            Figure::number("usage variation", metrics.usage_variation, approximate),
            Figure::number("longest run", metrics.longest_run as f64, approximate),
        ]);
    }
    figures
}

fn of_table(line: &Line, rows: &[Balance]) -> Vec<Figure> {
    let varied = Varied::among(rows);
    let figure = |row: &Balance| {
        let name = format!("cycle, {}", counted(varied.count(row), varied.noun()));
        Figure::time(name, row.plan.cycle_time.to_f64(), line)
    };
    rows.iter().map(figure).collect()
}

pub(super) fn of(line: &Line, outcome: &Outcome) -> Vec<Figure> {
    let figure = |(name, value): (&str, f64)| match name {
        "stoppage" | "utility_work" => Figure::time(summary::label(name), value, line),
        _ => Figure::number(summary::label(name), value, |value| brief(value, 9)),
    };
    match (outcome, outcome.rows()) {
        (Outcome::Balance(balance), _) => of_plan(line, balance),
        (Outcome::Risks(table), _) => {
            let risk = |row: &Balance| {
                let name = format!("risk %, {}", counted(row.metrics.operators, "operator"));
                Figure::number(name, 100.0 * risks::of_row(row), approximate)
            };
            table.rows.iter().map(risk).collect()
        }
        (Outcome::Fragility(result), Some(rows)) => {
            let cycle = |row: &Balance| {
                let away = result.absentee(row).map(|name| format!(" without {name}"));
                let name = format!("cycle{}", away.unwrap_or_default());
                Figure::time(name, row.plan.cycle_time.to_f64(), line)
            };
            rows.iter().map(cycle).collect()
        }
        (_, Some(rows)) => of_table(line, rows),
        _ => outcome.figures().into_iter().map(figure).collect(),
    }
}
