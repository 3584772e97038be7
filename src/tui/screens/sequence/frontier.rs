//! The frontier of changeovers against usage variation, as a list and as a chart.

use crate::line::text::counted;
use crate::sequence::level::Level;
use crate::tui::canvas::{Canvas, Hit, pointer};
use crate::tui::theme::{ACCENT, ALARM, BOLD, PLAIN, SELECTED};
use crate::tui::widgets::brief;
use crate::tui::widgets::chart::{self, Series};

/// Usage variations that are closer than this differ only by rounding.
const TOLERANCE: f64 = 1e-9;

pub(super) fn draw(canvas: &mut Canvas, level: &Level, chosen: usize) {
    let title = match (level.frontier.is_empty(), level.frontier_exact) {
        (true, _) => "Frontier",
        (_, true) => "Frontier (exact)",
        _ => "Frontier (approximate)",
    };
    let weights = format!(
        "weights {}, {}",
        brief(level.weights.0, 6),
        brief(level.weights.1, 6)
    );
    let mut canvas = canvas.framed(
        title,
        &format!("{} · {weights}", counted(level.frontier.len(), "point")),
    );
    if level.frontier.is_empty() {
        return canvas.hint("The frontier appears when the search ends.");
    }
    let (width, height) = canvas.size();
    let rows = (level.frontier.len() as i32).min((height - 1) / 2);
    canvas.text(0, 0, " Changeovers  Usage variation", BOLD);
    let visible = canvas
        .scrolls()
        .visible("frontier", chosen, level.frontier.len(), rows);
    for (index, y) in visible.zip(1..) {
        let point = &level.frontier[index];
        let is_current = point.changeovers == level.metrics.changeovers
            && (point.usage_variation - level.metrics.usage_variation).abs() < TOLERANCE;
        let text = format!(
            "{}{:>11}  {:>10} {}",
            pointer(index == chosen),
            point.changeovers,
            brief(point.usage_variation, 8),
            if is_current { "now" } else { "" }
        );
        canvas.cell(
            0,
            y,
            width.min(29),
            &text,
            if index == chosen { SELECTED } else { PLAIN },
        );
        canvas.hit([0, y, width, 1], Hit::Row(index));
    }
    let points: Vec<(f64, f64)> = level
        .frontier
        .iter()
        .map(|point| (point.changeovers as f64, point.usage_variation))
        .collect();
    let series = [
        Series::marks(points.clone(), ACCENT, '•'),
        Series::marks(vec![points[chosen]], ALARM, '◆'),
    ];
    chart::draw(
        &mut canvas.part([0, rows + 1, width, height - rows - 1]),
        &series,
        "changeovers",
    );
}
