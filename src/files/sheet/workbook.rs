//! xlsx, xls and ods workbooks.

use std::io::{self, BufReader, Cursor, Read};
use std::panic::catch_unwind;

use calamine::{Data, Reader, Sheets};
use quick_xml::events::Event;

use super::cells::{Cell, Kind, MOST_CELLS, Sheet};
use crate::error::{Error, Result, refuse};
use crate::line::limits;
use crate::line::text::decimal;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND: &[u8] = b"\xd0\xcf\x11\xe0";
const SECONDS_PER_DAY: f64 = 86_400.0;

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!(
        "the workbook is damaged or has a password ({cause}); save it again, or as CSV"
    ))
}

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Sheet>> {
    if bytes.starts_with(ZIP) {
        check_unpacked_size(bytes)?;
    }
    // The workbook crate can panic on a damaged file.
    catch_unwind(|| read_sheets(bytes))
        .unwrap_or_else(|_| Err(damaged("it has impossible contents")))
}

fn read_sheets(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = Vec::new();
    let mut used = 0;
    for metadata in book
        .sheets_metadata()
        .to_vec()
        .iter()
        .filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet)
    {
        let mut sheet = Sheet::new(&metadata.name, None);
        let mut put = |(row, column): (u32, u32), cell| {
            sheet.put(row as usize + 1, column as usize, cell, &mut used)
        };
        if let Sheets::Xlsx(book) = &mut book {
            // Cell by cell, because one stray cell far away would make a whole range enormous.
            let mut cells = book
                .worksheet_cells_reader(&metadata.name)
                .map_err(damaged)?;
            while let Some(found) = cells.next_cell_with_formula().map_err(damaged)? {
                match (found.value.into(), found.formula) {
                    (Data::Empty, Some(formula)) => {
                        put(
                            found.pos,
                            Cell::new(format!("={formula} (never calculated)"), Kind::Text),
                        )?;
                    }
                    (value, _) => put(found.pos, cell(value))?,
                }
            }
        } else {
            let range = book.worksheet_range(&metadata.name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                put(
                    (top + row as u32, left + column as u32),
                    cell(value.clone()),
                )?;
            }
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

fn cell(value: Data) -> Cell {
    match value {
        // Fifteen digits are all that a spreadsheet shows; the rest is binary noise.
        Data::Float(number) => Cell::new(
            format!("{number:.14e}")
                .parse::<f64>()
                .unwrap_or(number)
                .to_string(),
            Kind::Number,
        ),
        Data::Int(number) => Cell::new(number.to_string(), Kind::Number),
        Data::DateTime(moment) if moment.is_duration() || moment.as_f64() < 1.0 => Cell::new(
            decimal(moment.as_f64() * SECONDS_PER_DAY, 4),
            Kind::Duration,
        ),
        Data::DateTime(moment) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            Cell::new(format!("{year}-{month:02}-{day:02}"), Kind::Text)
        }
        Data::DurationIso(text) => iso_seconds(&text).map_or_else(
            || Cell::new(text, Kind::Text),
            |s| Cell::new(decimal(s, 6), Kind::Duration),
        ),
        Data::DateTimeIso(text) => {
            Cell::new(text.split('T').next().unwrap_or_default(), Kind::Text)
        }
        Data::String(text) => Cell::new(text, Kind::Text),
        other => Cell::new(other.to_string(), Kind::Text),
    }
}

/// A duration such as `PT00H00M31.5S`.
fn iso_seconds(text: &str) -> Option<f64> {
    let part = |part: &str| {
        let (number, unit) = part.split_at_checked(part.len() - 1)?;
        Some(
            number.parse::<f64>().ok()?
                * [3600.0, 60.0, 1.0][["H", "M", "S"].iter().position(|&known| known == unit)?],
        )
    };
    text.strip_prefix("PT")?
        .split_inclusive(['H', 'M', 'S'])
        .map(part)
        .sum()
}

/// Unpacks every part and counts, since the sizes that an archive declares may lie.
fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = limits::FILE_BYTES;
    for index in 0..archive.len() {
        let size = io::copy(
            &mut archive.by_index(index).map_err(damaged)?.take(room + 1),
            &mut io::sink(),
        )
        .map_err(damaged)?;
        let Some(left) = room.checked_sub(size) else {
            refuse!("unpacked, the workbook is larger than the limit of 64 MB")
        };
        room = left;
    }
    archive.by_name("content.xml").map_or(Ok(()), check_repeats)
}

/// An ods file can repeat a row or a cell a million times in a few bytes.
fn check_repeats(content: impl Read) -> Result<()> {
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(content));
    let mut buffer = Vec::new();
    // The cells of the earlier sheets, and how far this one reaches.
    let mut earlier = 0_usize;
    let mut rows = 0_usize;
    let mut columns = 0_usize;
    let mut widest = 0;
    let mut area = 0;
    loop {
        buffer.clear();
        let tag = match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return Ok(()),
            _ => continue,
        };
        let attribute = |name: &str| tag.try_get_attribute(name).ok().flatten();
        let repeats = |name: &str| {
            attribute(name)
                .and_then(|count| count.value.parse::<usize>().ok())
                .unwrap_or(1)
        };
        match tag.name().0 {
            "table:table" => {
                earlier = earlier.saturating_add(area);
                rows = 0;
                widest = 0;
                area = 0;
            }
            "table:table-row" => {
                rows = rows.saturating_add(repeats("table:number-rows-repeated"));
                columns = 0;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                columns = columns.saturating_add(repeats("table:number-columns-repeated"));
                if attribute("office:value-type").is_some() {
                    widest = columns.max(widest);
                    area = rows.saturating_mul(widest);
                }
            }
            _ => {}
        }
        if earlier.saturating_add(area) > MOST_CELLS / 2 {
            refuse!("the table is larger than the limits of 10,000 tasks and 1,000 models");
        }
    }
}
