//! A record's fields as the cells of a table, by their kind.

use std::collections::BTreeMap;

use super::cells::Cell;
use super::export::Value;
use super::numbers::Times;
use super::words;
use crate::error::{Result, refuse};
use crate::line::fields::{Column, Kind, Record, Word};
use crate::line::text::excerpt;
use crate::line::{Model, Share, Time, limits, list};

/// The cell to write: a number where the field is one, else its text.
pub(super) fn cell<R: Record>(column: &Column<R>, record: &R, models: &[Model]) -> Value {
    match &column.field.kind {
        Kind::Time(_) if column.is_blank(record) => Value::Blank,
        Kind::Time(lens) => (*(lens.get)(record)).into(),
        Kind::Times(lens) => {
            let time = (lens.get)(record).get(column.model);
            time.copied().unwrap_or_default().into()
        }
        Kind::Count(lens, _) => (lens.get)(record).map_or(Value::Blank, Value::from),
        Kind::Text(_)
        | Kind::TimeOrTimes(_)
        | Kind::Series(_)
        | Kind::Share(..)
        | Kind::Counts(..)
        | Kind::Ids(_)
        | Kind::Names(_)
        | Kind::Amounts(_)
        | Kind::Word(_) => column.text(record, models).into(),
    }
}

/// Takes a cell of a sheet, whose times share a decimal mark and a unit.
pub(super) fn read_cell<R: Record>(
    column: &Column<R>,
    record: &mut R,
    cell: &Cell,
    models: &[Model],
    times: &mut Times,
) -> Result<()> {
    let mut time = || {
        if words::is_no_time(cell.text()) {
            Ok(Time::ZERO)
        } else {
            times.read(cell)
        }
    };
    match &column.field.kind {
        Kind::Time(lens) => *(lens.get_mut)(record) = time()?,
        Kind::Times(lens) => put((lens.get_mut)(record), column.model, time()?),
        Kind::Text(_) | Kind::Ids(_) => set_cell(column, record, &cell.raw, models)?,
        Kind::TimeOrTimes(_)
        | Kind::Series(_)
        | Kind::Share(..)
        | Kind::Count(..)
        | Kind::Counts(..)
        | Kind::Names(_)
        | Kind::Amounts(_)
        | Kind::Word(_) => set_cell(column, record, cell.text(), models)?,
    }
    Ok(())
}

/// Takes a typed text: the inverse of [`Column::text`].
pub(crate) fn set_cell<R: Record>(
    column: &Column<R>,
    record: &mut R,
    text: &str,
    models: &[Model],
) -> Result<()> {
    match &column.field.kind {
        Kind::Text(lens) => *(lens.get_mut)(record) = text.into(),
        Kind::Time(lens) => *(lens.get_mut)(record) = time(text)?,
        Kind::Times(lens) => put((lens.get_mut)(record), column.model, time(text)?),
        Kind::TimeOrTimes(lens) => *(lens.get_mut)(record) = time_or_times(text, models)?,
        Kind::Series(lens) => *(lens.get_mut)(record) = series(text)?,
        Kind::Share(lens, most) => {
            let share = (!words::is_no_time(text)).then(|| Share::parse_typed(text, *most));
            *(lens.get_mut)(record) = share.transpose()?;
        }
        Kind::Count(lens, what) => *(lens.get_mut)(record) = optional_count(text, what)?,
        Kind::Counts(lens, what) => *(lens.get_mut)(record) = counts(text, what)?,
        Kind::Ids(lens) | Kind::Names(lens) => *(lens.get_mut)(record) = list::split(text),
        Kind::Amounts(lens) => *(lens.get_mut)(record) = amounts(text)?,
        Kind::Word(word) => (word.set)(record, spelled(word, text))?,
    }
    Ok(())
}

fn put(times: &mut Vec<Time>, model: usize, time: Time) {
    times.resize(times.len().max(model + 1), Time::ZERO);
    times[model] = time;
}

fn time(text: &str) -> Result<Time> {
    if text.is_empty() {
        Ok(Time::ZERO)
    } else {
        Time::parse_typed(text)
    }
}

/// `what` is for the message: "a station number".
pub(crate) fn optional_count(text: &str, what: &str) -> Result<Option<usize>> {
    // A program that exports a column with gaps may write its numbers as decimals.
    let whole = text
        .split_once('.')
        .filter(|(_, decimals)| ["0", "00"].contains(decimals));
    match whole.map_or(text, |(whole, _)| whole).parse() {
        Ok(count) => Ok(Some(count)),
        Err(_) if text.is_empty() => Ok(None),
        Err(_) => refuse!(
            "\"{}\" is not {what}; write a whole number, or nothing",
            excerpt(text)
        ),
    }
}

/// `1, 3-5`. "any" and "all" are no list at all.
fn counts(text: &str, what: &str) -> Result<Vec<usize>> {
    let mut counts = Vec::new();
    if words::is_no_time(text) || ["any", "all"].contains(&words::plain(text).as_str()) {
        return Ok(counts);
    }
    let ends = text.split(['-', '–']).map(str::trim);
    for entry in list::split(&ends.collect::<Vec<_>>().join("-").replace(' ', ",")) {
        let (first, last) = entry.split_once('-').unwrap_or((&entry, &entry));
        match optional_count(first, what)?.zip(optional_count(last, what)?) {
            Some((first, last)) if first <= last => {
                counts.extend((first..=last).take(limits::TASKS + 1));
            }
            _ => refuse!(
                "\"{}\" is no range; write its lower end first, as in 3-5",
                excerpt(&entry)
            ),
        }
        limits::within(counts.len(), limits::TASKS, "entries")?;
    }
    Ok(counts)
}

/// `12 13.5 12`, `12; 13,5; 12` or `12, 13.5, 12`. Without other separators, several commas part too.
fn series(text: &str) -> Result<Vec<Time>> {
    let parts = text.split([' ', ';', '/', '|', '\t', '\n']);
    let parts = parts.map(|part| part.trim_end_matches(','));
    let times = parts.flat_map(|part| {
        let is_list = part.matches(',').count() > 1 || part.contains('.');
        part.split(move |c| c == ',' && is_list)
    });
    let times = times.filter(|part| !words::is_no_time(part)).map(time);
    let times: Vec<Time> = times.collect::<Result<_>>()?;
    limits::within(times.len(), limits::READINGS, "readings")?;
    Ok(times)
}

/// `0.5`, or `A=0.5, B=0.7`.
pub(super) fn time_or_times(text: &str, models: &[Model]) -> Result<Vec<Time>> {
    if words::is_nothing(text) {
        return Ok(Vec::new());
    }
    if !text.contains('=') {
        return Ok(vec![time(text)?; models.len()]);
    }
    let mut times = vec![Time::ZERO; models.len()];
    for (name, time) in amounts(text)? {
        match models
            .iter()
            .position(|model| model.name.trim() == name.trim())
        {
            Some(model) => times[model] = time,
            None => refuse!("there is no model \"{}\"", excerpt(&name)),
        }
    }
    Ok(times)
}

/// `shelf=2, lift=12.5`.
pub(crate) fn amounts(text: &str) -> Result<BTreeMap<String, Time>> {
    let mut amounts = BTreeMap::new();
    for entry in list::split(text) {
        let Some((name, amount)) = entry.rsplit_once('=') else {
            refuse!("write \"{}\" as name=number", excerpt(&entry));
        };
        let name = if entry.trim() == entry {
            name.trim()
        } else {
            name
        };
        if amounts
            .insert(name.into(), amount.trim().parse()?)
            .is_some()
        {
            refuse!("\"{}\" is given twice", excerpt(name.trim()));
        }
    }
    limits::within(amounts.len(), limits::MODELS, "entries")?;
    Ok(amounts)
}

/// `press=2, oven=1`.
pub(crate) fn copies(text: &str) -> Result<BTreeMap<String, usize>> {
    let whole = |(tool, copies): (String, Time)| {
        let copies = optional_count(&copies.to_string(), "a number of copies")?;
        Ok((tool, copies.unwrap_or(0)))
    };
    amounts(text)?.into_iter().map(whole).collect()
}

/// The word that a cell means, if it means any. An unknown one is left for the enum to refuse.
fn spelled<'a, R>(word: &Word<R>, text: &'a str) -> Option<&'a str> {
    let plain = words::plain(text.trim());
    let joined = plain.replace([' ', '-', '_', ',', '.', '(', ')'], "");
    let known = word.spellings.iter().find(|(word, others)| {
        *word == joined || others.split_whitespace().any(|other| other == joined)
    });
    match known {
        Some((word, _)) => Some(word),
        None => (!words::is_nothing(&plain)).then_some(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::fields::Field;
    use crate::line::fields::tests::{Specimen, filled, two_models};

    #[test]
    fn every_kind_of_field_survives_its_cell() {
        let models = two_models();
        for original in [filled(), Specimen::default()] {
            let mut copy = filled();
            for column in Specimen::FIELDS.iter().map(Column::from) {
                let text = column.text(&original, &models);
                set_cell(&column, &mut copy, &text, &models).unwrap();
            }
            assert_eq!(copy, original);
        }
    }

    #[test]
    fn a_typed_cell_is_tidied_or_refused() {
        let typed = |name: &str, text: &str| {
            let column = Column::from(Field::named(name));
            let mut specimen = Specimen::default();
            match set_cell(&column, &mut specimen, text, &two_models()) {
                Ok(()) => column.text(&specimen, &two_models()),
                Err(error) => error.to_string(),
            }
        };
        assert_eq!(typed("deviation", "0,5"), "0.5");
        assert_eq!(typed("deviation", "A = 2"), "A=2, \"B, long=0\"");
        assert_eq!(typed("deviation", "C=2"), "there is no model \"C\"");
        assert_eq!(typed("stations", "3 4;5"), "3, 4, 5");
        assert_eq!(typed("stations", "1, 3 - 5 7–8"), "1, 3, 4, 5, 7, 8");
        assert_eq!(typed("stations", "Any"), "");
        assert!(typed("stations", "5-3").starts_with("\"5-3\" is no range"));
        assert!(typed("stations", "1-99999999999").contains("limit"));
        assert!(typed("stations", "3, 4.5").starts_with("\"4.5\" is not a station"));
        assert_eq!(typed("uses", "lift"), "write \"lift\" as name=number");
        assert_eq!(typed("uses", "a=1, a=2"), "\"a\" is given twice");
    }
}
