//! Results for people: as text, as a page to print, and as a workbook.

pub(crate) mod axis;
pub(crate) mod crossings;
pub(crate) mod equipment;
mod figures;
mod fit;
pub(crate) mod fragility;
mod html;
mod nameless;
mod opening;
mod precision;
pub(crate) mod risks;
pub(crate) mod simulation;
pub(crate) mod standard_work;
pub(crate) mod standing;
#[cfg(feature = "cli")]
pub(crate) mod study;
pub(crate) mod summary;
pub(crate) mod tables;
#[cfg(test)]
mod tests;
pub(crate) mod text;
pub(crate) mod varied;
pub(crate) mod work_sheets;
mod xlsx;

use std::path::Path;

pub(crate) use self::nameless::nameless;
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
    save(path.as_ref(), line, outcome).map(drop)
}

/// As [`write()`]. Returns a sentence for each thing that a workbook has no room for.
pub(crate) fn save(path: &Path, line: &Line, outcome: &Outcome) -> Result<Vec<String>> {
    let report = render(&extension(path), line, outcome)?;
    atomic::write(path, &report.bytes)?;
    Ok(report.cuts)
}

struct Report {
    bytes: Vec<u8>,
    cuts: Vec<String>,
}

pub(crate) fn is_format(extension: &str) -> bool {
    matches!(extension, "html" | "htm" | "xlsx" | "csv" | "txt")
}

fn render(extension: &str, line: &Line, outcome: &Outcome) -> Result<Report> {
    let (outcome, faults) = check(line, outcome)?;
    if let Some(fault) = faults.first() {
        refuse!(
            "the result does not fit this line: {fault}; \
             solve again, or see all faults with `taktline check`"
        );
    }
    let bytes = match extension {
        "html" | "htm" => html::page(line, &outcome)?.into_bytes(),
        "xlsx" => return xlsx::workbook(line, &outcome),
        "csv" => tables::all(line, &outcome)?.pages[0].delimited(b','),
        "txt" => text::outcome(line, &outcome)?.into_bytes(),
        _ => refuse!(
            "a report cannot be written in that format; \
             end the name with .html, .xlsx, .csv or .txt"
        ),
    };
    Ok(Report {
        bytes,
        cuts: Vec::new(),
    })
}
