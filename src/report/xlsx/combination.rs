//! The combination tables, a printed page each. They are drawn with cells, which every spreadsheet
//! shows alike and anyone can edit: a narrow column for each moment, and three rows for each step.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use super::form::{HEAD_ROWS, boxed, head, set_up_page, span};
use crate::balance::combination::Combination;
use crate::line::text::decimal;
use crate::line::{Line, Time};
use crate::report::axis::ticks;
use crate::report::precision::Precision;
use crate::report::standard_work::Form;

/// Step, work element, manual, auto and walk, in pixels.
const WIDTHS: [u32; 5] = [44, 230, 62, 62, 62];
const FIRST: u16 = WIDTHS.len() as u16;
/// The most columns of the time axis, and the width of each.
const MOMENTS: usize = 100;
const MOMENT_WIDTH: u32 = 8;
/// The heights of a step's rows: above its line, the line itself, and below it.
const HEIGHTS: [u32; 3] = [26, 10, 30];
const LEAST_STEPS: usize = 8;
const RED: &str = "#D0021B";

/// What a cell of the time axis shows.
#[derive(Clone, Copy, Default)]
struct Moment {
    text: &'static str,
    is_manual: bool,
    is_machine: bool,
}

pub(super) fn add(
    book: &mut Workbook,
    line: &Line,
    forms: &[Form],
    precision: Precision,
) -> Result<(), XlsxError> {
    let sheet = set_up_page(book.add_worksheet().set_name("Combination tables")?);
    sheet.set_screen_gridlines(false);
    for (column, width) in (0..).zip(WIDTHS) {
        sheet.set_column_width_pixels(column, width)?;
    }
    sheet.set_column_range_width_pixels(FIRST, FIRST + MOMENTS as u16, MOMENT_WIDTH)?;
    let mut top = 0;
    let mut breaks = Vec::new();
    for form in forms {
        breaks.extend((top > 0).then_some(top));
        top = draw(sheet, line, form, precision, top)?;
    }
    sheet.set_page_breaks(&breaks).map(drop)
}

/// Returns the row after the form.
fn draw(
    sheet: &mut Worksheet,
    line: &Line,
    form: &Form,
    precision: Precision,
    top: u32,
) -> Result<u32, XlsxError> {
    let table = &form.table;
    let end = FIRST + MOMENTS as u16 + 1;
    let boxes = form.boxes.len() + 2;
    let on_axis =
        (1..boxes - 1).map(|place| FIRST + (end - FIRST) * place as u16 / (boxes as u16 - 2));
    let edges: Vec<u16> = [0, 2, FIRST].into_iter().chain(on_axis).collect();
    head(
        sheet,
        top,
        "Standard work combination table",
        &form.boxes,
        &edges,
    )?;
    let top = top + HEAD_ROWS;
    let strong = boxed().set_bold().set_background_color("#EEF2F6");
    for (column, name) in (0..).zip(["Step", "Work element", "Manual", "Auto", "Walk"]) {
        sheet.write_string_with_format(
            top,
            column,
            name,
            &strong.clone().set_align(FormatAlign::Center),
        )?;
    }
    let axis = Axis::of(table);
    for first in (0..MOMENTS as u16).step_by(10) {
        let label = decimal(f64::from(first) * axis.moment, 6);
        let last = if first + 10 == MOMENTS as u16 {
            end - 1
        } else {
            FIRST + first + 9
        };
        span(sheet, [top; 2], [FIRST + first, last], &label, &strong)?;
    }
    let steps = table.steps.len().max(LEAST_STEPS);
    let moments = axis.moments(table, steps);
    for (index, rows) in moments.iter().enumerate() {
        let row = top + 1 + 3 * index as u32;
        columns(sheet, line, table, index, row, precision)?;
        for (part, moments) in rows.iter().enumerate() {
            sheet.set_row_height_pixels(row + part as u32, HEIGHTS[part])?;
            for (place, moment) in moments.iter().enumerate() {
                if let Some(format) = axis.format(*moment, part, place) {
                    sheet.write_string_with_format(
                        row + part as u32,
                        FIRST + place as u16,
                        moment.text,
                        &format,
                    )?;
                }
            }
        }
    }
    let row = top + 1 + 3 * steps as u32;
    span(sheet, [row; 2], [0, 1], "Total", &strong)?;
    sheet
        .set_row_height(row, 24)?
        .write_blank(row, 3, &strong)?;
    for (column, total) in [
        (2, table.total(|it| it.manual)),
        (4, table.total(|it| it.walk)),
    ] {
        let format = figure(strong.clone(), total.to_f64(), precision);
        sheet.write_number_with_format(row, column, total.to_f64(), &format)?;
    }
    let time = |time: Time| line.with_unit(precision.time(time.to_f64().abs()));
    let verdict = if table.waiting() < Time::ZERO {
        "Over by"
    } else {
        "Waiting"
    };
    let verdict = format!(
        "{verdict} {}.  {} {}, the red line.",
        time(table.waiting()),
        form.limit,
        time(table.cycle)
    );
    span(
        sheet,
        [row; 2],
        [FIRST, end - 1],
        &verdict,
        &strong.set_indent(1),
    )?;
    sheet.write_string(
        row + 1,
        1,
        "━━ manual     - - - automatic     ~~~ walking     <==> waiting",
    )?;
    sheet.write_string(row + 2, 1, &form.note)?;
    Ok(row + 4)
}

fn figure(format: Format, number: f64, precision: Precision) -> Format {
    let places = precision.places([number].into_iter());
    format
        .set_align(FormatAlign::Center)
        .set_num_format(format!("{:.places$}", 0.0))
}

/// A step's number, name and times; or an empty row to write in.
fn columns(
    sheet: &mut Worksheet,
    line: &Line,
    table: &Combination,
    index: usize,
    row: u32,
    precision: Precision,
) -> Result<(), XlsxError> {
    let format = boxed().set_text_wrap().set_font_size(13).set_indent(1);
    let step = table.steps.get(index);
    let name = step
        .map(|step| &line.tasks[step.task])
        .map(|it| format!("{} {}", it.id, it.name));
    for column in 0..FIRST {
        let text = name.as_deref().filter(|_| column == 1).unwrap_or("");
        span(sheet, [row, row + 2], [column; 2], text, &format)?;
    }
    let Some(step) = step else { return Ok(()) };
    let times = [step.manual, step.unattended, step.walk].map(Time::to_f64);
    for (column, number) in (2..).zip(times).chain([(0, index as f64 + 1.0)]) {
        if number > 0.0 {
            let format = figure(boxed().set_font_size(13), number, precision);
            sheet.write_number_with_format(row, column, number, &format)?;
        }
    }
    Ok(())
}

struct Axis {
    /// The time of one column: a round number.
    moment: f64,
    /// The column before which the cycle ends.
    limit: usize,
}

impl Axis {
    fn of(table: &Combination) -> Self {
        let longest = table.end().max(table.cycle).to_f64();
        let round = ticks(0.0, longest, MOMENTS).nth(1).unwrap_or(longest);
        // A finer step, which is still round when taken ten times, uses more of the page.
        let finer = [0.5, 0.6, 0.7, 0.8].map(|share| share * round).into_iter();
        let moment = finer
            .filter(|it| it * MOMENTS as f64 >= longest)
            .fold(round, f64::min);
        let mut axis = Self { moment, limit: 0 };
        axis.limit = axis.place(table.cycle);
        axis
    }

    fn place(&self, time: Time) -> usize {
        ((time.to_f64() / self.moment).round() as usize).min(MOMENTS)
    }

    /// For each step, its three rows of cells.
    fn moments(&self, table: &Combination, steps: usize) -> Vec<[Vec<Moment>; 3]> {
        let mut all = vec![[(); 3].map(|()| vec![Moment::default(); MOMENTS + 1]); steps];
        // What takes any time gets at least a cell.
        let between = |from: Time, to: Time| {
            let first = self.place(from);
            first..self.place(to).max(first + usize::from(to > from))
        };
        for (step, [above, line, below]) in table.steps.iter().zip(&mut all) {
            line[between(step.start, step.done())]
                .iter_mut()
                .for_each(|it| it.is_manual = true);
            below[between(step.done(), step.arrives())]
                .iter_mut()
                .for_each(|it| it.text = "~");
            let overlaps = step.manual + step.unattended > table.cycle;
            for (lap, [from, to]) in table.machine_laps(step).into_iter().enumerate() {
                if lap > 0 && overlaps {
                    above[between(from, to)]
                        .iter_mut()
                        .for_each(|it| it.text = "-");
                } else {
                    line[between(from, to)]
                        .iter_mut()
                        .for_each(|it| it.is_machine = true);
                }
            }
        }
        if table.waiting() > Time::ZERO {
            let waiting =
                &mut all[table.steps.len().max(1) - 1][0][between(table.end(), table.cycle)];
            waiting.iter_mut().for_each(|it| it.text = "=");
            if let [first, .., last] = waiting {
                (first.text, last.text) = ("<", ">");
            }
        }
        all
    }

    /// `None` for a cell with nothing to show.
    fn format(&self, moment: Moment, part: usize, place: usize) -> Option<Format> {
        let plain = Format::new();
        let mut format = plain.clone();
        if !moment.text.is_empty() {
            format = format
                .set_bold()
                .set_font_size(11)
                .set_align(FormatAlign::Center)
                .set_align(if part == 0 {
                    FormatAlign::Bottom
                } else {
                    FormatAlign::Top
                });
        }
        if moment.is_manual {
            format = format.set_background_color("#1B2430");
        } else if moment.is_machine {
            format = format.set_border_bottom(FormatBorder::MediumDashed);
        }
        if part == 2 {
            format = format.set_border_bottom(FormatBorder::Thin);
        }
        if place == self.limit {
            format = format
                .set_border_left(FormatBorder::Thick)
                .set_border_left_color(RED);
        } else if place.is_multiple_of(10) && place < MOMENTS {
            format = format
                .set_border_left(FormatBorder::Thin)
                .set_border_left_color("#C5CDD6");
        }
        if place == MOMENTS {
            format = format.set_border_right(FormatBorder::Thin);
        }
        (format != plain).then_some(format)
    }
}
