//! Times and counts as people write them in cells.

use super::cells::{Cell, Kind, Row};
use super::choices::Assumption;
use super::words::{self, Unit};
use crate::error::{Result, refuse};
use crate::line::text::excerpt;
use crate::line::{Model, Time};

/// Splits "31.5 s" into its number and its unit.
fn split_unit(text: &str) -> (&str, Option<Unit>) {
    let number = text.trim_end_matches(|c: char| !c.is_numeric());
    if number.len() == text.len() {
        (text, None)
    } else if matches!(&text[number.len()..], "\"" | "”" | "″" | "''") {
        (number, Some(Unit::SECOND))
    } else {
        words::unit(&text[number.len()..]).map_or((text, None), |unit| (number, Some(unit)))
    }
}

/// Whether the text is a number, a duration or a number with a unit of time.
pub(super) fn is_number(text: &str) -> bool {
    let text = split_unit(text).0.trim_start_matches(['-', '+', '−']);
    let allowed =
        |c: char| c.is_numeric() || matches!(c, '.' | ',' | ':' | '\'' | '\u{a0}' | '\u{202f}');
    text.contains(char::is_numeric) && (text.chars().all(allowed) || text.parse::<f64>().is_ok())
}

pub(super) fn looks_numeric(cell: &Cell) -> bool {
    match cell.kind {
        Kind::Text => is_number(cell.text()),
        Kind::Error => false,
        Kind::Number | Kind::Duration | Kind::Formula => true,
    }
}

/// A number or a percentage.
pub(super) fn is_amount(cell: &Cell) -> bool {
    looks_numeric(cell)
        || cell
            .text()
            .strip_suffix('%')
            .is_some_and(|share| is_number(share.trim()))
}

/// The size of a number, for checking a reading against itself. It may take a grouping mark for
/// a decimal one, which only [`Times`] can tell apart.
pub(super) fn magnitude(cell: &Cell) -> Option<f64> {
    let text = split_unit(cell.text()).0;
    let size = text.split(':').try_fold(0.0, |sum, part| {
        let mark = shown_mark(part).unwrap_or(if part.contains(',') { ',' } else { '.' });
        let digits = part.chars().filter_map(|c| match c {
            _ if c == mark => Some('.'),
            '.' | ',' | '\'' | '\u{a0}' | '\u{202f}' => None,
            _ => Some(c),
        });
        Some(60.0 * sum + digits.collect::<String>().parse::<f64>().ok()?)
    });
    size.filter(|size| size.is_finite())
}

/// Whether the row has a number above 0 in this column.
pub(super) fn has_time(row: &Row, column: usize) -> bool {
    row.cell(column).and_then(magnitude) > Some(0.0)
}

/// Whether a duration has hours and minutes but no seconds. A spreadsheet makes that of `1:30`.
pub(super) fn has_no_seconds(cell: &Cell) -> bool {
    let has_hours = cell.kind == Kind::Duration || cell.text().matches(':').count() == 2;
    has_hours && magnitude(cell).is_some_and(|seconds| seconds % 60.0 == 0.0)
}

/// The decimal mark that a number shows beyond doubt.
fn shown_mark(text: &str) -> Option<char> {
    let (place, mark) = text
        .char_indices()
        .rfind(|&(_, c)| matches!(c, '.' | ','))?;
    let whole = &text[..place];
    let other = if mark == '.' { ',' } else { '.' };
    let could_group =
        text.len() - place == 4 && (1..=3).contains(&whole.len()) && !whole.starts_with('0');
    if whole.contains(mark) {
        Some(other)
    } else {
        (!could_group).then_some(mark)
    }
}

/// Reads the times of one table, which share a decimal mark and a unit.
#[derive(Clone)]
pub(super) struct Times {
    mark: Option<char>,
    pub unit: Option<Unit>,
    pub rounded: bool,
    /// Whether the cells so far were durations, such as 0:24, or plain numbers.
    pub durations: Option<bool>,
    /// What a duration of two parts is, if not what it seems.
    pub clock: Option<Assumption>,
}

impl Times {
    /// Only a file with semicolons between its cells gives reason to doubt a lone decimal point.
    pub fn new<'a>(
        cells: impl Iterator<Item = &'a Cell>,
        separator: Option<u8>,
        unit: Option<Unit>,
    ) -> Self {
        let texts = cells.filter(|cell| cell.kind == Kind::Text && looks_numeric(cell));
        let mut marks = texts.filter_map(|cell| shown_mark(split_unit(cell.text()).0));
        let mark = match marks.next() {
            Some(first) => marks.all(|other| other == first).then_some(first),
            None => (separator != Some(b';')).then_some('?'),
        };
        Self {
            mark,
            unit,
            rounded: false,
            durations: None,
            clock: None,
        }
    }

    pub fn read(&mut self, cell: &Cell) -> Result<Time> {
        cell.check()?;
        let (text, unit) = split_unit(cell.text());
        if let Some(other) = unit
            .and_then(|unit| self.unit.replace(unit))
            .filter(|&other| Some(other) != unit)
        {
            refuse!(
                "\"{}\" is not in {}, as the other times are; use one unit",
                excerpt(cell.text()),
                other.symbol
            );
        }
        let is_duration = cell.kind == Kind::Duration || text.contains(':');
        let time = match cell.kind {
            Kind::Text if !looks_numeric(cell) && !text.contains(' ') => self.parse(cell.text())?,
            Kind::Text if is_duration => self.seconds(text)?,
            Kind::Text => self.decimal(text)?,
            _ => self.parse(text)?,
        };
        if time != Time::ZERO && self.durations.replace(is_duration) == Some(!is_duration) {
            refuse!(
                "the times mix plain numbers with durations such as 0:24; write them all one way"
            );
        }
        match self.clock {
            Some(Assumption::MinutesSeconds) if has_no_seconds(cell) => {
                Ok(Time::from_millionths(time.millionths() / 60))
            }
            Some(Assumption::HoursMinutes) if text.matches(':').count() == 1 => {
                self.parse(&time.times(60).to_string())
            }
            _ => Ok(time),
        }
    }

    /// Reads a cell of a column that may have a unit of its own, into the unit of the others.
    pub fn read_in(&mut self, cell: &Cell, unit: Option<Unit>) -> Result<Time> {
        let (Some(from), Some(to)) = (unit, self.unit_read()) else {
            return self.read(cell);
        };
        if from == to && self.durations != Some(true) {
            return self.read(cell);
        }
        let mut own = Self {
            unit,
            durations: None,
            ..self.clone()
        };
        let time = own.read(cell)?;
        self.rounded = own.rounded;
        match own.unit_read().unwrap_or(from).convert(time, to) {
            Some(time) => Ok(time),
            None => refuse!("the time {time} is above the limit, in {}", to.symbol),
        }
    }

    /// The unit of what has been read.
    pub fn unit_read(&self) -> Option<Unit> {
        if self.durations == Some(true) {
            Some(Unit::SECOND)
        } else {
            self.unit
        }
    }

    fn parse(&mut self, text: &str) -> Result<Time> {
        let (time, rounded) = Time::parse_rounding(text)?;
        self.rounded |= rounded;
        Ok(time)
    }

    fn decimal(&mut self, written: &str) -> Result<Time> {
        let text = words::plain(written);
        let mark = match (shown_mark(&text), self.mark) {
            (Some(mark), _) | (None, Some(mark @ ('.' | ','))) => mark,
            (None, doubt) if text.contains(',') || (doubt.is_none() && text.contains('.')) => {
                refuse!(
                    "\"{written}\" could be {} or a decimal; \
                     write it without the mark, or with a fourth decimal",
                    text.replace([',', '.'], "")
                );
            }
            _ => '.',
        };
        let (whole, fraction) = text.rsplit_once(mark).unwrap_or((&text, ""));
        let mut groups = whole.split(['.', ',', ' ', '\'']);
        let first = groups.next().unwrap_or_default();
        let rest: Vec<&str> = groups.collect();
        if rest.iter().any(|group| group.len() != 3) {
            return self.parse(written);
        }
        let point = if fraction.is_empty() { "" } else { "." };
        self.parse(&format!("{first}{}{point}{fraction}", rest.concat()))
            .or_else(|_| self.parse(written))
    }

    /// h:mm:ss or m:ss, in seconds.
    fn seconds(&mut self, text: &str) -> Result<Time> {
        if text.split(':').count() > 3 {
            return self.parse(text);
        }
        let seconds = text.split(':').try_fold(Time::ZERO, |sum, part| {
            self.parse(&part.replace(',', "."))
                .map(|part| sum.times(60) + part)
        })?;
        self.parse(&seconds.to_string())
    }
}

/// A demand is whole, so in "1,200" or "1.200" the mark can only group thousands.
pub(in crate::files) fn demand(cell: &Cell) -> Result<u64> {
    cell.check()?;
    let text = cell.text();
    let groups: Vec<&str> = text
        .split(['.', ',', ' ', '\'', '\u{a0}', '\u{202f}'])
        .collect();
    match text {
        _ if words::is_no_time(text) => Ok(0),
        _ if cell.kind == Kind::Text
            && !text.starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3) =>
        {
            Model::parse_demand(&groups.concat())
        }
        _ => Model::parse_demand(&text.replace(',', ".")),
    }
}
