//! Idle time by station and cycle, as a heat map with numbers.

use std::ops::Range;

use super::brief;
use super::floor::View;
use crate::line::Time;
use crate::tui::canvas::{Canvas, Hit, Scroll, width_of};
use crate::tui::theme::{self, FAINT, MARKED, SELECTED};

/// The width of a cell with its gap: enough for a tenth of the takt, and for one decimal where there are any.
fn pitch(view: View) -> i32 {
    let takt = view.plan.cycle_time.to_f64();
    let decimals = view
        .evaluation
        .loads
        .iter()
        .flat_map(|loads| loads.iter().take(40))
        .any(|&load| (view.plan.cycle_time - load).to_f64().fract() != 0.0);
    (width_of(&brief(takt.round(), 5)) + if decimals { 2 } else { 0 })
        .clamp(3, 5)
        .max(width_of(&view.plan.sequence.len().to_string()) + 1)
        + 1
}

/// The width that shows every cycle.
pub(in crate::tui) fn full_width(view: View) -> i32 {
    pitch(view) * view.plan.sequence.len().min(1000) as i32
}

/// The first row numbers the cycles. With a scroll, the cycle in view is marked.
pub(in crate::tui) fn draw(
    canvas: &mut Canvas,
    view: View,
    stations: Range<usize>,
    scroll: Option<&Scroll>,
) {
    let View {
        plan, evaluation, ..
    } = view;
    let (pitch, count) = (pitch(view), plan.sequence.len());
    let cycles =
        scroll
            .unwrap_or(&Scroll::default())
            .window(view.cycle, count, canvas.size().0 / pitch);
    for (r, x) in cycles.zip((0..).step_by(pitch as usize)) {
        let is_current = scroll.is_some() && r == view.cycle;
        canvas.right(
            x + pitch,
            0,
            &format!("{}{}", if is_current { "▼" } else { "" }, r + 1),
            if is_current { SELECTED } else { FAINT },
        );
        for (k, y) in stations.clone().zip(1..) {
            let idle = plan.capacity(k) - evaluation.loads[k][r];
            let style = if idle < Time::ZERO {
                theme::OVERLOAD
            } else {
                theme::heat(2.5 * idle.to_f64() / plan.capacity(k).to_f64())
            };
            // Under a long takt, hundredths are noise; but an overload must never round to nothing.
            let coarse = plan.cycle_time.to_f64() >= 20.0 && idle >= Time::ZERO;
            let shown = if coarse {
                (idle.to_f64() * 10.0).round() / 10.0
            } else {
                idle.to_f64()
            };
            let text = format!(
                "{:>width$}",
                brief(shown, pitch as usize - 1),
                width = pitch as usize
            );
            canvas.text(
                x,
                y,
                &text,
                if is_current && view.selected.is_some_and(|selected| selected.0 == k) {
                    style.patch(MARKED)
                } else {
                    style
                },
            );
            canvas.hit([x, y, pitch, 1], Hit::Cell(k, r));
        }
    }
}
