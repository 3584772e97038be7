//! What the sheets for the wall share: their page, and the head of a form.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Worksheet, XlsxError};

use crate::files::sheet::export::fitting;
use crate::report::summary::Fact;

const A4: u8 = 9;
/// The rows that [`head`] takes.
pub(super) const HEAD_ROWS: u32 = 4;

/// Landscape, and as wide as the page.
pub(super) fn set_up_page(sheet: &mut Worksheet) -> &mut Worksheet {
    sheet
        .set_landscape()
        .set_paper_size(A4)
        .set_print_fit_to_pages(1, 0);
    sheet.set_margins(0.4, 0.4, 0.7, 0.4, 0.3, 0.2)
}

pub(super) fn boxed() -> Format {
    Format::new()
        .set_border(FormatBorder::Thin)
        .set_align(FormatAlign::VerticalCenter)
}

/// A text over a block of cells, which may be one.
pub(super) fn span(
    sheet: &mut Worksheet,
    [top, bottom]: [u32; 2],
    [left, right]: [u16; 2],
    text: &str,
    format: &Format,
) -> Result<(), XlsxError> {
    if (top, left) == (bottom, right) {
        sheet.write_string_with_format(top, left, fitting(text), format)?;
    } else {
        sheet.merge_range(top, left, bottom, right, fitting(text), format)?;
    }
    Ok(())
}

/// The title, and under it a box for each fact and two to fill in by hand. `edges` are the columns at
/// which a box may begin, and last the one after the form.
pub(super) fn head(
    sheet: &mut Worksheet,
    top: u32,
    title: &str,
    facts: &[Fact],
    edges: &[u16],
) -> Result<(), XlsxError> {
    sheet.write_string_with_format(top, 0, title, &Format::new().set_bold().set_font_size(18))?;
    sheet
        .set_row_height(top, 26)?
        .set_row_height(top + 2, 24)?
        .set_row_height(top + 3, 8)?;
    let blanks = [("Date", String::new()), ("Approved by", String::new())];
    let count = (facts.len() + blanks.len()).min(edges.len() - 1);
    let edge = |place: usize| edges[place * (edges.len() - 1) / count];
    let formats = [
        boxed().set_font_size(9).set_font_color("#55606E"),
        boxed().set_bold().set_font_size(12).set_shrink(),
    ];
    for (place, (name, value)) in facts.iter().chain(&blanks).take(count).enumerate() {
        let columns = [edge(place), edge(place + 1) - 1];
        for ((row, text), format) in (top + 1..).zip([*name, value]).zip(&formats) {
            span(sheet, [row; 2], columns, text, format)?;
        }
    }
    Ok(())
}
