//! The box around a dialog.

use ratatui::widgets::BorderType;

use crate::tui::canvas::{Canvas, Hit, fit, wrap};
use crate::tui::keymap::KeyHint;
use crate::tui::theme::{ACCENT, BOLD, KEY, PLAIN};

/// The columns and the rows that the box adds to its inside.
pub(super) const BORDER_WIDTH: i32 = 4;
pub(super) const BORDER_HEIGHT: i32 = 2;
/// A narrower margin would show only scraps of the screen behind, so it is cleared.
const NARROWEST_MARGIN: i32 = 8;
const QUESTION_WIDTH: i32 = 56;

/// Draws a centred box whose inside is at most this large, and returns the inside.
pub(super) fn window<'a>(
    canvas: &'a mut Canvas,
    title: &str,
    width: i32,
    height: i32,
) -> Canvas<'a> {
    let (all_width, all_height) = canvas.size();
    let width = (width + BORDER_WIDTH).min(all_width);
    let height = (height + BORDER_HEIGHT).min(all_height);
    let x = (all_width - width) / 2;
    let y = (all_height - height) / 2;
    let margin = if x < NARROWEST_MARGIN { x + 1 } else { 1 };
    canvas.clear([x - margin, y, width + 2 * margin, height]);
    canvas.border([x, y, width, height], BorderType::Double, ACCENT);
    canvas.text(x + 2, y, &format!(" {} ", fit(title, width - 6)), BOLD);
    canvas.part([x + 2, y + 1, width - BORDER_WIDTH, height - BORDER_HEIGHT])
}

/// A box with a sentence, and the keys that answer it.
pub(super) fn question(canvas: &mut Canvas, title: &str, text: &str, answers: &[KeyHint]) {
    let width = QUESTION_WIDTH.min(canvas.size().0 - BORDER_WIDTH);
    let mut canvas = window(canvas, title, width, wrap(text, width).len() as i32 + 2);
    let y = canvas.paragraph(0, 0, text, PLAIN) + 1;
    let mut x = 0;
    for answer in answers {
        let end = canvas.text(x, y, &answer.keys, KEY);
        let end = canvas.text(end + 1, y, answer.label, PLAIN);
        canvas.hit([x, y, end - x, 1], Hit::Action(answer.action));
        x = end + 3;
    }
}
