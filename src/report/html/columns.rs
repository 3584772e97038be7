//! A chart of columns, each with a label below it and notes above.

use maud::Markup;

use super::charts::{LEFT, scaled};
use super::svg::{Paint, ROW_HEIGHT, WIDTH, clipped, letters_in};
use crate::line::text::decimal;

const USUAL: &str = "#9cc7e4";
const MARKED: &str = "#f4cd7a";
/// A few columns are not spread over the whole page.
const LEAST_PLACES: usize = 6;
/// Room for the name of the vertical axis.
const TOP: f64 = 24.0;

pub(super) struct Column {
    pub label: String,
    pub height: f64,
    /// The rows above it, from the top.
    pub notes: Vec<String>,
    pub is_marked: bool,
}

pub(super) fn chart(columns: &[Column], across: &str, up: &str, height: f64) -> Markup {
    let most = columns.iter().map(|it| it.height).fold(1e-9, f64::max);
    let base = height - 36.0;
    let notes = columns.first().map_or(0, |it| it.notes.len()) as f64 * ROW_HEIGHT;
    let y = |value: f64| base - value / most * (base - TOP - notes);
    let pitch = (WIDTH - LEFT) / columns.len().max(LEAST_PLACES) as f64;
    let mut drawing = scaled(0.0, most, WIDTH, y);
    let longest = columns
        .iter()
        .map(|it| it.label.chars().count().min(12))
        .max();
    let every =
        (1..=columns.len()).find(|&it| letters_in(pitch * it as f64) > longest.unwrap_or(0));
    let every = every.unwrap_or(1);
    for (place, column) in columns.iter().enumerate() {
        let middle = LEFT + (place as f64 + 0.5) * pitch;
        let width = pitch - (0.1 * pitch).min(12.0);
        let top = y(column.height);
        let fill = if column.is_marked { MARKED } else { USUAL };
        drawing.rect(
            [middle - width / 2.0, top, width, base - top],
            Paint::fill(fill),
        );
        drawing.tooltip(&format!("{}: {}", column.label, decimal(column.height, 3)));
        if place % every == 0 {
            let label = clipped(&column.label, letters_in(pitch * every as f64));
            drawing.text(middle, base + 11.0, "middle", &label);
        }
        for (note, row) in column.notes.iter().rev().zip(1..) {
            let area = [
                middle - pitch / 2.0,
                top - f64::from(row) * ROW_HEIGHT - 2.0,
                pitch,
                ROW_HEIGHT,
            ];
            drawing.label(area, &[note]);
        }
    }
    drawing.text(
        LEFT + pitch * columns.len() as f64 / 2.0,
        base + 27.0,
        "middle",
        across,
    );
    drawing.text(LEFT, 10.0, "start", up);
    drawing.finish(height)
}
