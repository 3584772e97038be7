//! A launch order as a strip of coloured units.

use crate::line::Model;
use crate::tui::canvas::{Canvas, Hit, Scroll, width_of};
use crate::tui::theme::{self, FAINT, KEY, MARKED};

const MARGIN: i32 = 7;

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
    (1..12).find(distinct).unwrap_or(12)
}

/// Whole names if all units fit in a few rows so, else their first letters. Returns the letters and a unit's width.
fn size(sequence: &[String], models: &[Model], width: i32) -> (usize, i32) {
    let widest = |letters: usize| {
        models
            .iter()
            .map(|model| width_of(&model.name.chars().take(letters).collect::<String>()))
            .max()
            .unwrap_or(1)
            + 1
    };
    let letters = if widest(12) * sequence.len().min(1000) as i32 <= 2 * (width - MARGIN) {
        12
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
    scroll: &Scroll,
) {
    let (width, height) = canvas.size();
    let (letters, pitch) = size(sequence, models, width);
    let per_row = ((width - MARGIN) / pitch).max(1) as usize;
    for (row, y) in scroll
        .window(
            marked.last().unwrap_or(&0) / per_row,
            sequence.len().div_ceil(per_row),
            height,
        )
        .zip(0..)
    {
        canvas.right(MARGIN - 1, y, &(row * per_row + 1).to_string(), FAINT);
        for (unit, x) in (row * per_row..sequence.len())
            .take(per_row)
            .zip((MARGIN..).step_by(pitch as usize))
        {
            let (name, tint) = (
                sequence[unit].chars().take(letters).collect::<String>(),
                theme::tint(model_index(models, &sequence[unit])),
            );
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
