//! Reading and writing lines and results.
//!
//! ```
//! let line = taktline::files::example("kara10")?;
//! let folder = tempfile::tempdir()?;
//! let path = folder.path().join("line.xlsx");
//! taktline::files::write_line(&path, &line)?;
//! assert_eq!(taktline::files::read_line(&path)?.line, line);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alb;
pub(crate) mod atomic;
mod decode;
mod examples;
mod in2;
mod json;
mod line_json;
mod line_of_result;
pub(crate) mod orders;
mod result_json;
mod saved_plan;
pub(crate) mod sheet;
#[cfg(test)]
mod tests;

use std::io::Read;
use std::path::Path;

pub use examples::example;
pub(crate) use examples::{EXAMPLES, Example};
pub(crate) use line_json::write as line_json;
pub(crate) use line_of_result::line_of_result;
pub use result_json::write as result_json;
pub(crate) use saved_plan::SavedPlan;

use crate::error::{Error, Result, refuse};
use crate::line::{Fault, Line, Place, fields, limits};
use crate::solve::Outcome;

/// A line, with what the reader wants its user to know.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Loaded {
    /// The line.
    pub line: Line,
    /// How columns were taken, what was assumed, and what was rounded.
    pub notices: Vec<String>,
    /// Where each task came from, such as "row 7", if the file is a table.
    pub(crate) origins: Vec<String>,
    /// Whether the file is in taktline's own JSON format, and so may be saved over.
    pub(crate) native: bool,
    /// The plans that a line file keeps, the latest last.
    pub(crate) plans: Vec<SavedPlan>,
}

impl Loaded {
    /// The first fault of the line, with its place in the file.
    pub(crate) fn validate(&self) -> Result<()> {
        let Some(Fault { place, message }) = self.line.faults().into_iter().next() else {
            return Ok(());
        };
        let task = |t: usize, field: &str| match self.origins.get(t) {
            Some(origin) => Some(origin.clone()),
            None => self.native.then(|| format!("tasks[{t}].{field}")),
        };
        let place = match place {
            Place::Task(t, field) => task(t, field.name),
            Place::TaskTime(t, _) => task(t, fields::TIMES.name),
            _ => None,
        };
        Err(place.into_iter().fold(Error::input(message), Error::at))
    }
}

/// Reads a line from JSON, `.alb`, `.IN2`, CSV, TSV, xlsx, xls or ods.
///
/// # Errors
/// If the file cannot be read, has two possible readings, or describes a faulty line.
pub fn read_line(path: impl AsRef<Path>) -> Result<Loaded> {
    read_line_with(path.as_ref(), &sheet::Choices::default())
}

pub(crate) fn read_line_with(path: &Path, choices: &sheet::Choices) -> Result<Loaded> {
    let loaded = read_draft(path, choices)?;
    loaded
        .validate()
        .map_err(|error| error.at(path.display()))?;
    Ok(loaded)
}

/// Reads a line that may be unfinished or faulty.
pub(crate) fn read_draft(path: &Path, choices: &sheet::Choices) -> Result<Loaded> {
    let in_file = |error: Error| error.at(path.display());
    let bytes = read_bytes(path).map_err(in_file)?;
    let extension = extension(path);
    let precedence = choices.precedence.as_deref().map(Path::new);
    match precedence.filter(|file| file.exists() && !file.is_dir()) {
        Some(file) if Format::of(&bytes, &extension) == Format::Sheet => {
            let encoding = choices.encoding.as_deref();
            let mut book = sheet::Book::read(&bytes, encoding).map_err(in_file)?;
            book.set_precedence(Some(read_precedence(file, encoding)?));
            let choices = sheet::Choices {
                precedence: None,
                ..choices.clone()
            };
            book.interpret(&choices).map_err(in_file)
        }
        _ => parse(&bytes, &extension, choices).map_err(in_file),
    }
}

/// The tables of a file of precedence, and what messages call it.
pub(crate) fn read_precedence(
    path: &Path,
    encoding: Option<&str>,
) -> Result<(sheet::Book, String)> {
    let book = read_bytes(path).and_then(|bytes| sheet::Book::read(&bytes, encoding));
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    Ok((book.map_err(|error| error.at(path.display()))?, name.into()))
}

/// The sheets of a file of skills.
pub(crate) fn read_skills(path: &Path, encoding: Option<&str>) -> Result<sheet::Book> {
    let book = read_bytes(path).and_then(|bytes| sheet::Book::read_whole(&bytes, encoding));
    book.map_err(|error| error.at(path.display()))
}

pub(crate) fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Json,
    Alb,
    In2,
    Sheet,
}

impl Format {
    /// Goes by the content where that is plain, since files are often misnamed.
    pub fn of(bytes: &[u8], extension: &str) -> Self {
        let start = decode::opening(bytes);
        let text = || decode::text(bytes).unwrap_or_default().0;
        match extension {
            _ if sheet::is_workbook(bytes) => Self::Sheet,
            _ if start.starts_with('{') => Self::Json,
            _ if alb::is_format(&start, text) => Self::Alb,
            _ if in2::is_format(&start, text) => Self::In2,
            "json" => Self::Json,
            "alb" => Self::Alb,
            "in2" => Self::In2,
            _ => Self::Sheet,
        }
    }
}

pub(crate) fn parse(bytes: &[u8], extension: &str, choices: &sheet::Choices) -> Result<Loaded> {
    let encoding = choices.encoding.as_deref();
    let parse_text: fn(&str) -> Result<Loaded> = match Format::of(bytes, extension) {
        Format::Sheet => return sheet::Book::read(bytes, encoding)?.interpret(choices),
        Format::Json => line_json::read,
        Format::Alb => alb::read,
        Format::In2 => in2::read,
    };
    if choices.precedence.is_some() {
        refuse!("--precedence is for tables, and this file has its own");
    }
    if let Some(name) = choices
        .skills
        .as_ref()
        .filter(|it| *it != sheet::Choices::NONE)
    {
        refuse!("--skills: there is no file \"{name}\"");
    }
    let (text, notice) = decode::text_in(bytes, encoding)?;
    let mut loaded = parse_text(&text)?;
    loaded.notices.extend(notice);
    Ok(loaded)
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |error: std::io::Error| {
        Error::input(format!("cannot read the file: {}", atomic::cause(&error)))
    };
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let mut bytes = Vec::new();
    let declared = file.metadata().map_or(0, |metadata| metadata.len());
    if declared > limits::FILE_BYTES
        || file
            .take(limits::FILE_BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(unreadable)? as u64
            > limits::FILE_BYTES
    {
        refuse!("the file is larger than the limit of 64 MB");
    }
    Ok(bytes)
}

/// Writes a line as JSON, CSV, TSV, xlsx or `.alb`, by the path's extension.
/// Returns what that format could not hold.
///
/// # Errors
/// If the extension is none of these, or the file cannot be written.
/// The old file then stays as it was.
pub fn write_line(path: impl AsRef<Path>, line: &Line) -> Result<Vec<String>> {
    write_line_and_plans(path.as_ref(), line, &[])
}

/// Only JSON holds the plans.
pub(crate) fn write_line_and_plans(
    path: &Path,
    line: &Line,
    plans: &[SavedPlan],
) -> Result<Vec<String>> {
    let extension = extension(path);
    let in_file = |error: Error| error.at(path.display());
    let (bytes, lost) = if extension == "json" {
        (line_json::write(line, plans).into_bytes(), Vec::new())
    } else {
        let (bytes, mut lost) = render(line, &extension).map_err(in_file)?;
        let order = "the current plan's order of stations, legs and launches";
        lost.extend((!line.current_order.is_empty()).then(|| order.into()));
        lost.extend((!plans.is_empty()).then(|| "the saved plans".into()));
        (bytes, lost)
    };
    if !plans.is_empty() && bytes.len() as u64 > limits::FILE_BYTES {
        let cause = "with its plans, the file would be over the limit of 64 MB; delete some";
        return Err(in_file(Error::input(cause)));
    }
    atomic::write(path, &bytes)?;
    Ok(lost)
}

fn render(line: &Line, extension: &str) -> Result<(Vec<u8>, Vec<String>)> {
    match extension {
        "json" => Ok((line_json::write(line, &[]).into_bytes(), Vec::new())),
        "alb" => alb::write(line),
        "csv" => sheet::write_delimited(line, b','),
        "tsv" => sheet::write_delimited(line, b'\t'),
        "xlsx" => Ok((sheet::write_workbook(line)?, Vec::new())),
        _ => refuse!(
            "a line cannot be written in that format; \
             end the name with .json, .csv, .tsv, .xlsx or .alb"
        ),
    }
}

/// The parts of a line that a plain table has no place for,
/// and those of `more` that are present.
fn lost_parts<'a>(line: &Line, more: impl IntoIterator<Item = (&'a str, bool)>) -> Vec<String> {
    let parts = [
        (
            "the name and source",
            !line.name.is_empty() || !line.source.is_empty(),
        ),
        ("the time unit", !line.time_unit.is_empty()),
        (
            "the zoning (together and apart)",
            !line.together.is_empty() || !line.apart.is_empty(),
        ),
        ("the number of operators", line.operators.is_some()),
        ("the uptime", line.uptime.is_some()),
        ("the crossing", line.crossing.is_some()),
        ("the variation", line.variation.is_some()),
        ("the risk", line.risk.is_some()),
        ("the tools per station", line.tools_per_station.is_some()),
        ("the tool stock", !line.tool_stock.is_empty()),
        ("the limits", !line.limits.is_empty()),
        ("the workers", line.has_workers()),
        ("parallel stations", line.parallel.is_some()),
        (
            "the conveyor",
            !line.conveyor.is_empty() && !line.tasks.is_empty(),
        ),
    ];
    parts
        .into_iter()
        .chain(more)
        .filter(|part| part.1)
        .map(|part| part.0.into())
        .collect()
}

/// Reads a result as `--json` prints it. Whatever it leaves out is taken from the line.
///
/// # Errors
/// If the file cannot be read, or is no result.
pub fn read_result(path: impl AsRef<Path>, line: &Line) -> Result<Outcome> {
    let path = path.as_ref();
    read_bytes(path)
        .and_then(|bytes| parse_result(&bytes, line))
        .map_err(|error| error.at(path.display()))
}

pub(crate) fn parse_result(bytes: &[u8], line: &Line) -> Result<Outcome> {
    result_json::read(&decode::text(bytes)?.0, line)
}

/// Saves a result as JSON, with the way to its line if that is in a file or is an example.
pub(crate) fn write_result(path: &Path, outcome: &Outcome, line: Option<&Path>) -> Result<()> {
    let reference = line.and_then(|line| line_of_result::reference(path, line));
    let text = result_json::write_with(outcome, reference.as_deref());
    atomic::write(path, text.as_bytes())
}

/// Whether the file is a result rather than a line.
pub(crate) fn is_result(path: &Path) -> bool {
    let head = |bytes: Vec<u8>| json::head(&decode::text(&bytes)?.0);
    extension(path) == "json"
        && read_bytes(path)
            .and_then(head)
            .is_ok_and(|kind| kind.is_some())
}

const ROUNDED: &str = "times with more than six decimals were rounded";
