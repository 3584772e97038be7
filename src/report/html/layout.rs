//! The line seen from above: who works where.

use maud::Markup;

use super::floor::{Column, Floor, Workplace};
use super::markup::section;
use crate::balance::{Evaluation, Plan};
use crate::line::{Layout, Line, Side};
use crate::report::precision::Precision;
use crate::report::standard_work::MACHINE;
use crate::report::summary;

pub(super) fn draw(
    line: &Line,
    plan: &Plan,
    evaluation: &Evaluation,
    precision: Precision,
) -> Markup {
    let flow = match plan.layout {
        Layout::U => {
            "The operators stand inside the U; an orange link marks one who works on both legs."
        }
        Layout::Straight => "Work flows from left to right.",
        Layout::TwoSided => {
            "The left side is above the numbered positions, and the right side below."
        }
        Layout::TwoSidedU => {
            "The right sides face each other inside the U; an orange link marks an operator who \
             works at both."
        }
    };
    let columns = if plan.layout.is_two_sided() {
        positions(plan, evaluation)
    } else {
        stations(line, plan, evaluation, precision)
    };
    let name = if line.name.is_empty() {
        "The line"
    } else {
        &line.name
    };
    let title = format!(
        "{name}: {}, cycle time {}",
        summary::layout(plan.layout),
        line.with_unit(precision.time(plan.cycle_time.to_f64()))
    );
    let mut note = format!("{flow} The bottleneck is amber.");
    if line.has_machines() {
        note.extend([" ", MACHINE, " marks a machine."]);
    }
    section(
        &title,
        &note,
        &Floor::new(line, plan.layout, &columns).draw(),
    )
}

fn stations(
    line: &Line,
    plan: &Plan,
    evaluation: &Evaluation,
    precision: Precision,
) -> Vec<Column> {
    let column = |k: usize| {
        let [front, back] = [false, true].map(|back| {
            let on_leg = evaluation.placed_tasks[k]
                .iter()
                .filter(|it| it.back == back);
            let workplace = Workplace {
                heading: None,
                tasks: on_leg.map(|placed| placed.task).collect(),
                is_bottleneck: k + 1 == evaluation.metrics.bottleneck,
            };
            Some(workplace).filter(|it| !it.tasks.is_empty())
        });
        let load = evaluation.mean_load(k) / plan.stations[k].operators.max(1) as f64;
        Column {
            crosses: front.is_some() && back.is_some(),
            workplaces: [front, None, None, back],
            positions: [None; 2],
            // The drawing goes on the wall, and a load would tell its worker's pace.
            station: Some(match &plan.stations[k].worker {
                Some(worker) => [plan.place_name(k), worker.clone()],
                None => [crewed_label(plan, k), line.with_unit(precision.time(load))],
            }),
        }
    };
    (0..plan.stations.len()).map(column).collect()
}

/// "S2", or "S2 ×3" for a parallel station.
pub(super) fn crewed_label(plan: &Plan, k: usize) -> String {
    match plan.stations[k].operators {
        0 | 1 => plan.label(k),
        operators => format!("{} ×{operators}", plan.label(k)),
    }
}

fn positions(plan: &Plan, evaluation: &Evaluation) -> Vec<Column> {
    let staff = plan.staff();
    let operator = |position: Option<usize>, side: Side| staff.get(&(position?, side)).copied();
    let workplace = |position: Option<usize>, side: Side| {
        let k = operator(position, side)?;
        let placed = evaluation.placed_tasks[k].iter();
        let here = placed.filter(|placed| Some(placed.point + 1) == position);
        Some(Workplace {
            heading: Some(plan.label(k)),
            tasks: here.map(|placed| placed.task).collect(),
            is_bottleneck: k + 1 == evaluation.metrics.bottleneck,
        })
    };
    let is_u = plan.layout == Layout::TwoSidedU;
    let column = |p: usize| {
        let near = Some(p);
        let far = Some(plan.positions + 1 - p).filter(|&facing| is_u && facing > p);
        let inner = operator(near, Side::Right);
        Column {
            workplaces: [
                workplace(near, Side::Left),
                workplace(near, Side::Right),
                workplace(far, Side::Right),
                workplace(far, Side::Left),
            ],
            positions: [near, far],
            station: None,
            crosses: inner.is_some() && inner == operator(far, Side::Right),
        }
    };
    let count = plan.positions.div_ceil(if is_u { 2 } else { 1 });
    (1..=count).map(column).collect()
}
