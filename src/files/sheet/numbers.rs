//! Times and counts as people write them in cells.

use super::cells::{Cell, Kind, Row};
use super::words;
use crate::error::{Result, refuse};
use crate::line::text::excerpt;
use crate::line::{Model, Time};

/// Splits "31.5 s" into its number and its unit.
fn split_unit(text: &str) -> (&str, Option<&'static str>) {
    let number = text.trim_end_matches(|c: char| !c.is_numeric());
    if number.len() == text.len() {
        (text, None)
    } else {
        words::unit(&text[number.len()..]).map_or((text, None), |unit| (number, Some(unit)))
    }
}

pub(super) fn looks_numeric(cell: &Cell) -> bool {
    let text = split_unit(cell.text())
        .0
        .trim_start_matches(['-', '+', '−']);
    let allowed =
        |c: char| c.is_numeric() || matches!(c, '.' | ',' | ':' | '\'' | '\u{a0}' | '\u{202f}');
    cell.kind != Kind::Text
        || (text.contains(char::is_numeric)
            && (text.chars().all(allowed) || text.parse::<f64>().is_ok()))
}

/// A rough size, for comparing columns.
pub(super) fn magnitude(cell: &Cell) -> Option<f64> {
    split_unit(cell.text())
        .0
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|size: &f64| size.is_finite())
}

/// Whether the row has, in this column, the sum of the rows above it.
pub(super) fn is_sum<'a>(
    row: &Row,
    above: impl IntoIterator<Item = &'a Row>,
    column: usize,
) -> bool {
    let value = |row: &Row| row.cells.get(column).and_then(magnitude);
    value(row).is_some_and(|total| {
        (above.into_iter().filter_map(value).sum::<f64>() - total).abs() < 1e-6 * total
    })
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
pub(super) struct Times {
    mark: Option<char>,
    pub unit: Option<&'static str>,
    pub rounded: bool,
    /// Whether the cells so far were durations, such as 0:24, or plain numbers.
    pub durations: Option<bool>,
}

impl Times {
    /// Only a file with semicolons between its cells gives reason to doubt a lone decimal point.
    pub fn new<'a>(
        cells: impl Iterator<Item = &'a Cell>,
        separator: Option<u8>,
        unit: Option<&'static str>,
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
        }
    }

    pub fn read(&mut self, cell: &Cell) -> Result<Time> {
        let (text, unit) = split_unit(cell.text());
        if let Some(other) = unit
            .and_then(|unit| self.unit.replace(unit))
            .filter(|&other| Some(other) != unit)
        {
            refuse!(
                "\"{}\" is not in {other}, as the other times are; use one unit",
                excerpt(cell.text())
            );
        }
        let is_duration = cell.kind == Kind::Duration || text.contains(':');
        let time = match cell.kind {
            Kind::Text if !looks_numeric(cell) && !text.contains(' ') => self.parse(cell.text())?,
            Kind::Text if is_duration => self.clock(text)?,
            Kind::Text => self.decimal(text)?,
            _ => self.parse(text)?,
        };
        if time != Time::ZERO && self.durations.replace(is_duration) == Some(!is_duration) {
            refuse!(
                "the times mix plain numbers with durations such as 0:24; write them all one way"
            );
        }
        Ok(time)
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
    fn clock(&mut self, text: &str) -> Result<Time> {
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
pub(super) fn demand(cell: &Cell) -> Result<u64> {
    let text = cell.text();
    let groups: Vec<&str> = text
        .split(['.', ',', ' ', '\'', '\u{a0}', '\u{202f}'])
        .collect();
    match text {
        _ if words::is_nothing(text) => Ok(0),
        _ if cell.kind == Kind::Text
            && !text.starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3) =>
        {
            Model::parse_demand(&groups.concat())
        }
        _ => Model::parse_demand(&text.trim_end_matches('%').replace(',', ".")),
    }
}
