//! The best result so far, in small.

use super::question::answering;
use crate::line::Line;
use crate::line::text::counted;
use crate::report::summary;
use crate::tui::canvas::{Canvas, width_of};
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::theme::{BOLD, FAINT, PLAIN};
use crate::tui::widgets::plan_cycle::PlanCycle;
use crate::tui::widgets::{idle_map, strip, table_of_plans, top_view};

pub(super) fn draw(canvas: &mut Canvas, view: View) {
    let Some(record) = view.results.latest() else {
        return canvas.framed("Best result", "").hint(&hint(view.line()));
    };
    let status = view.status(record);
    // Where the answer stands above, the title need not repeat it.
    let mut canvas = match answering(view) {
        Some(_) if record.balance().is_none() => canvas.framed("Best result", ""),
        Some(_) => canvas.framed(&shortened(&status, canvas.size().0 - 4), ""),
        None => canvas.framed(&view.title(record), &status),
    };
    let (width, height) = canvas.size();
    if record.outcome.rows().is_some() {
        table_of_plans::draw(&mut canvas, record.line(), &record.outcome, None);
    } else if let Some((plan, evaluation)) = record.plan() {
        let shown = PlanCycle {
            line: record.line(),
            plan,
            evaluation,
            cycle: 0,
            selected: None,
            moves: None,
        };
        plan_in_small(&mut canvas, shown);
    } else if record.simulation().is_some() {
        facts(&mut canvas, record);
    } else if let Some((sequence, models)) = record.sequence() {
        let rows = strip::rows(sequence, models, width).min(height - 3).max(1);
        strip::draw(&mut canvas.part([0, 0, width, rows]), sequence, models, &[]);
        facts(&mut canvas.part([0, rows + 1, width, height]), record);
    }
    canvas.ignore_mouse();
}

/// The status as a title, without its second clause if that does not fit.
fn shortened(status: &str, width: i32) -> String {
    match status.split_once("; ") {
        Some((first, _)) if width_of(status) > width => summary::capital(first),
        _ => summary::capital(status),
    }
}

fn hint(line: &Line) -> String {
    let size = if line.tasks.is_empty() {
        counted(line.total_demand() as usize, "unit")
    } else {
        counted(line.tasks.len(), "task")
    };
    let models = counted(line.models.len(), "model");
    format!("{size}, {models}. The best result so far is drawn here.")
}

fn facts(canvas: &mut Canvas, record: &Record) {
    let mut facts = summary::facts(record.line(), &record.outcome);
    facts.sort_by_key(|(name, _)| !matches!(*name, "Improvement" | "Objective"));
    for ((name, value), y) in facts.iter().zip(0..) {
        let x = canvas.text(1, y, name, FAINT);
        canvas.text(x + 1, y, value, PLAIN);
    }
}

fn plan_in_small(canvas: &mut Canvas, shown: PlanCycle) {
    let (width, height) = canvas.size();
    let two_sided = shown.plan.layout.is_two_sided();
    let has_idle_map = height >= top_view::height(shown.plan, 1) + 6;
    let top = if has_idle_map {
        top_view::height(shown.plan, if height >= 24 && !two_sided { 2 } else { 1 })
    } else {
        height
    };
    top_view::draw(&mut canvas.part([0, 0, width, top]), shown, None, &|_| None);
    if has_idle_map {
        idle_times(&mut canvas.part([0, top, width, height - top]), shown);
    }
}

fn idle_times(canvas: &mut Canvas, shown: PlanCycle) {
    let (width, height) = canvas.size();
    let stations = shown.plan.stations.len();
    let rows = (height - 1) as usize;
    let listed = if stations > rows { rows - 1 } else { stations };
    canvas.text(1, 0, "Idle", BOLD);
    let longest = (0..listed).map(|k| width_of(&shown.plan.label(k))).max();
    let room = longest.unwrap_or(0).min(width / 4).max(4);
    for (k, y) in (0..listed).zip(1..) {
        canvas.text(1, y, &shown.label_within(k, room), BOLD);
    }
    idle_map::draw(
        &mut canvas.part([room + 2, 0, width - room - 2, height]),
        shown,
        0..listed,
    );
    if listed < stations {
        let rest = format!("and {} more on the Stations screen", stations - listed);
        canvas.text(1, height - 1, &rest, FAINT);
    }
}
