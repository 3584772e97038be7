//! A launch order as a strip of coloured units.

use crate::line::Model;
use crate::tui::canvas::{Canvas, Hit, width_of};
use crate::tui::theme::{self, FAINT, KEY, MARKED};

/// The room for the number of a row's first unit.
const MARGIN: i32 = 7;
/// Longer names are cut.
const MOST_LETTERS: usize = 12;
/// No window holds the whole names of more, and the width must not overflow.
const MOST_UNITS: usize = 1000;

pub(in crate::tui) fn model_index(models: &[Model], name: &str) -> usize {
    models
        .iter()
        .position(|model| model.name == name)
        .unwrap_or(0)
}

/// The fewest first letters that tell the models apart.
pub(in crate::tui) fn letters_needed(models: &[Model]) -> usize {
    let distinct = |letters: &usize| {
        let mut starts: Vec<String> = models
            .iter()
            .map(|model| model.name.chars().take(*letters).collect())
            .collect();
        starts.sort();
        starts.windows(2).all(|pair| pair[0] != pair[1])
    };
    (1..MOST_LETTERS).find(distinct).unwrap_or(MOST_LETTERS)
}

/// Whole names if all units fit in two rows so, else their first letters. Returns the letters and
/// a unit's width.
fn size(sequence: &[String], models: &[Model], width: i32) -> (usize, i32) {
    let widest = |letters: usize| {
        models
            .iter()
            .map(|model| width_of(&model.name.chars().take(letters).collect::<String>()))
            .max()
            .unwrap_or(1)
            + 1
    };
    let letters =
        if widest(MOST_LETTERS) * sequence.len().min(MOST_UNITS) as i32 <= 2 * (width - MARGIN) {
            MOST_LETTERS
        } else {
            letters_needed(models)
        };
    (
        letters,
        widest(letters).max(if sequence.len() < 25 { 3 } else { 2 }),
    )
}

pub(in crate::tui) fn rows(sequence: &[String], models: &[Model], width: i32) -> i32 {
    sequence
        .len()
        .div_ceil(((width - MARGIN) / size(sequence, models, width).1).max(1) as usize) as i32
}

/// `marked` units get a pointer; the last of them is kept in view.
pub(in crate::tui) fn draw(
    canvas: &mut Canvas,
    sequence: &[String],
    models: &[Model],
    marked: &[usize],
) {
    let (width, height) = canvas.size();
    let (letters, pitch) = size(sequence, models, width);
    let per_row = ((width - MARGIN) / pitch).max(1) as usize;
    let kept_in_view = marked.last().unwrap_or(&0) / per_row;
    let rows = sequence.len().div_ceil(per_row);
    let visible = canvas
        .scrolls()
        .visible("strip", kept_in_view, rows, height);
    for (row, y) in visible.zip(0..) {
        canvas.right(MARGIN - 1, y, &(row * per_row + 1).to_string(), FAINT);
        for (unit, x) in (row * per_row..sequence.len())
            .take(per_row)
            .zip((MARGIN..).step_by(pitch as usize))
        {
            let name = sequence[unit].chars().take(letters).collect::<String>();
            let tint = theme::tint(model_index(models, &sequence[unit]));
            canvas.cell(
                x,
                y,
                pitch - 1,
                &name,
                if marked.contains(&unit) {
                    tint.patch(MARKED)
                } else {
                    tint
                },
            );
            if marked.contains(&unit) {
                canvas.text(x - 1, y, "▸", KEY);
            }
            canvas.hit([x, y, pitch, 1], Hit::Unit(unit));
        }
    }
}

/// Each model in its colour, as far as the row goes.
pub(in crate::tui) fn legend(canvas: &mut Canvas, mut x: i32, y: i32, models: &[Model]) {
    for (index, model) in models
        .iter()
        .enumerate()
        .filter(|(_, model)| model.demand > 0)
    {
        if x + width_of(&model.name) + 3 > canvas.size().0 {
            canvas.text(x, y, "…", FAINT);
            return;
        }
        x = canvas.text(x, y, &format!(" {} ", model.name), theme::tint(index)) + 1;
    }
}
