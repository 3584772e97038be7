//! A result that is a table of plans, drawn as its kind needs.

use super::{crossings, cycle_times, fragility, risks};
use crate::line::Line;
use crate::solve::Outcome;
use crate::tui::canvas::Canvas;

pub(in crate::tui) fn draw(
    canvas: &mut Canvas,
    line: &Line,
    outcome: &Outcome,
    selected: Option<usize>,
) {
    match outcome {
        Outcome::Crossing(table) => crossings::draw(canvas, line, table, selected),
        Outcome::Risks(table) => risks::draw(canvas, line, table, selected),
        Outcome::Fragility(result) => fragility::draw(canvas, line, result, selected),
        _ => cycle_times::draw(canvas, line, outcome.rows().unwrap_or_default(), selected),
    }
}
