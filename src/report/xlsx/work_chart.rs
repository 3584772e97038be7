//! The standard work chart, drawn with cells: a column for each workplace, and the aisle between the legs.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use super::form::{HEAD_ROWS, boxed, head, set_up_page, span};
use crate::balance::{Balance, Evaluation};
use crate::files::sheet::export::SHEET_COLUMNS;
use crate::line::text::counted;
use crate::line::{Layout, Line};
use crate::report::standard_work::{Spot, boxes, spots};

/// The rows from the top: the front leg's workplaces and steps, the operators, and the back leg's
/// steps and workplaces.
const TOP: u32 = HEAD_ROWS;
const HEIGHTS: [u32; 5] = [150, 48, 100, 48, 150];
const COLUMN_WIDTH: u32 = 92;
/// Enough for the boxes of the head, and no more than a page's width keeps readable.
const COLUMNS_PER_PAGE: [u16; 2] = [8, 22];
/// More pieces are given as a number.
const MOST_DOTS: usize = 5;
const TINTS: [&str; 2] = ["#E3F0F9", "#FDF0DC"];

pub(super) fn add(
    book: &mut Workbook,
    line: &Line,
    balance: &Balance,
    evaluation: &Evaluation,
) -> Result<(), XlsxError> {
    let sheet = set_up_page(book.add_worksheet().set_name("Standard work chart")?);
    sheet.set_screen_gridlines(false);
    let plan = &balance.plan;
    let mut left = 0;
    for station in 0..plan.stations.len() {
        let (spots, columns) = spots(evaluation, station);
        let right = left + (columns.min(SHEET_COLUMNS) - 1) as u16;
        let aisle = centred().set_background_color(TINTS[station % TINTS.len()]);
        for (row, column) in [TOP + 1, TOP + 3]
            .into_iter()
            .flat_map(|row| (left..=right).map(move |it| (row, it)))
        {
            sheet.write_blank(row, column, &aisle)?;
        }
        for (order, spot) in spots.iter().enumerate() {
            let arrow = match spots.get(order + 1) {
                Some(next) if next.back != spot.back => " ↓",
                Some(_) if spot.back => " ←",
                Some(_) => " →",
                None if order > 0 => " ⇢ 1",
                None => "",
            };
            let column = left + spot.column as u16;
            workplace(sheet, line, spot, column)?;
            let row = TOP + if spot.back { 3 } else { 1 };
            sheet.write_string_with_format(
                row,
                column,
                format!("({}){arrow}", order + 1),
                &aisle.clone().set_bold(),
            )?;
        }
        let load = line.duration(
            evaluation.mean_load(station) / plan.stations[station].operators.max(1) as f64,
        );
        let label = format!("{}\n{load}", plan.label(station));
        span(
            sheet,
            [TOP + 2; 2],
            [left, right],
            &label,
            &aisle.set_bold().set_font_size(12),
        )?;
        left = right + 1;
    }
    let [least, most] = COLUMNS_PER_PAGE;
    sheet.set_print_fit_to_pages(left.div_ceil(most), 1);
    sheet.set_column_range_width_pixels(0, left.max(least) - 1, COLUMN_WIDTH)?;
    for (row, height) in (TOP..).zip(HEIGHTS) {
        sheet.set_row_height_pixels(row, height)?;
    }
    let own = vec![
        ("Operators", balance.metrics.operators.to_string()),
        (
            "In process",
            counted(balance.metrics.work_in_process, "piece"),
        ),
    ];
    let edges: Vec<u16> = (0..=left.clamp(least, most)).collect();
    head(
        sheet,
        0,
        "Standard work chart",
        &boxes(line, balance, own),
        &edges,
    )?;
    let flow = match plan.layout {
        Layout::U => "Pieces come in at the top left, and go out at the bottom left.",
        _ => "Pieces go from left to right.",
    };
    let legend =
        format!("{flow}  ● a piece in process.  Grey: a machine.  ⇢ 1 back to the first step.");
    sheet
        .write_string(TOP + HEIGHTS.len() as u32 + 1, 0, legend)
        .map(drop)
}

fn centred() -> Format {
    Format::new()
        .set_align(FormatAlign::Center)
        .set_align(FormatAlign::VerticalCenter)
        .set_text_wrap()
}

fn workplace(
    sheet: &mut Worksheet,
    line: &Line,
    spot: &Spot,
    column: u16,
) -> Result<(), XlsxError> {
    let task = &line.tasks[spot.task];
    let pieces = match task.pieces_held() + usize::from(spot.has_piece) {
        few @ ..=MOST_DOTS => "●".repeat(few),
        many => format!("● × {many}"),
    };
    let mut format = boxed().set_align(FormatAlign::Center).set_text_wrap();
    if task.is_machine() {
        format = format
            .set_border(FormatBorder::Medium)
            .set_background_color("#D9DEE4");
    }
    let row = TOP + if spot.back { 4 } else { 0 };
    let text = format!("{}\n{}\n{pieces}", task.id, task.name);
    span(sheet, [row; 2], [column; 2], text.trim_end(), &format)
}
