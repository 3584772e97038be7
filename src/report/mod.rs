//! Results for people: as text, as a page to print, and as a workbook.

pub(crate) mod axis;
mod html;
#[cfg(feature = "cli")]
pub(crate) mod study;
pub(crate) mod summary;
pub(crate) mod tables;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod xlsx;

use std::path::Path;

use crate::error::{Result, refuse};
use crate::files::{atomic, extension};
use crate::line::Line;
use crate::solve::{Outcome, check};

/// Writes a report as `.html`, `.xlsx`, `.csv` or `.txt`, by the path's extension.
///
/// # Errors
/// If the result does not fit the line, the extension is none of these,
/// or the file cannot be written.
pub fn write(path: impl AsRef<Path>, line: &Line, outcome: &Outcome) -> Result<()> {
    atomic::write(
        path.as_ref(),
        &render(&extension(path.as_ref()), line, outcome)?,
    )
}

pub(crate) fn is_format(extension: &str) -> bool {
    matches!(extension, "html" | "htm" | "xlsx" | "csv" | "txt")
}

fn render(extension: &str, line: &Line, outcome: &Outcome) -> Result<Vec<u8>> {
    let (outcome, faults) = check(line, outcome)?;
    if let Some(fault) = faults.first() {
        refuse!(
            "the result does not fit this line: {fault}; \
             solve again, or see all faults with `taktline check`"
        );
    }
    match extension {
        "html" | "htm" => Ok(html::page(line, &outcome)?.into_bytes()),
        "xlsx" => xlsx::workbook(line, &outcome),
        "csv" => Ok(tables::all(line, &outcome)?[0].delimited(b',')),
        "txt" => Ok(text::outcome(line, &outcome)?.into_bytes()),
        _ => refuse!(
            "a report cannot be written in that format; \
             end the name with .html, .xlsx, .csv or .txt"
        ),
    }
}
