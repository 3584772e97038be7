//! Lists of task ids in a cell, even those that a spreadsheet has turned into a number or a date.

use rustc_hash::FxHashMap;

use super::words::{is_nothing, plain};
use crate::error::{Result, refuse};
use crate::line::list::split;
use crate::line::text::excerpt;

const CONJUNCTIONS: [&str; 7] = ["and", "und", "et", "y", "e", "ve", "-"];
const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];

/// The ids of a table, found again whatever their letter case, leading zeros or trailing ".0".
pub(super) struct Ids<'a> {
    exact: FxHashMap<&'a str, usize>,
    /// `None` where two ids differ only in those ways.
    loose: FxHashMap<String, Option<usize>>,
}

/// A task of the table, by its first row, or else the text that names none.
pub(super) type Reference = std::result::Result<usize, String>;

fn key(id: &str) -> String {
    let digits = id.trim_end_matches(".0");
    if !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()) {
        format!("0{}", digits.trim_start_matches('0'))
    } else {
        plain(id)
    }
}

impl<'a> Ids<'a> {
    pub fn new(ids: impl Iterator<Item = &'a str>) -> Self {
        let mut exact = FxHashMap::default();
        let mut loose = FxHashMap::default();
        for (index, id) in ids.enumerate().filter(|(_, id)| !id.is_empty()) {
            if !exact.contains_key(id) {
                exact.insert(id, index);
                loose
                    .entry(key(id))
                    .and_modify(|clash| *clash = None)
                    .or_insert(Some(index));
            }
        }
        Self { exact, loose }
    }

    pub fn len(&self) -> usize {
        self.exact.len()
    }

    pub fn find(&self, id: &str) -> Option<usize> {
        self.exact
            .get(id)
            .copied()
            .or_else(|| *self.loose.get(&key(id))?)
    }

    /// The tasks that a cell lists. `row_task` is the task of its row.
    pub fn resolve(&self, text: &str, row_task: Option<usize>) -> Result<Vec<Reference>> {
        if let Some(task) = self.find(text) {
            return Ok(vec![Ok(task)]);
        }
        let inner = text.trim_matches(['[', ']', '(', ')', '{', '}']).trim();
        let mut found = Vec::new();
        for part in split(inner) {
            let whole = self
                .find(&part)
                .or_else(|| self.find(part.trim_matches('\'')));
            let words: Vec<&str> = if whole.is_some() {
                Vec::new()
            } else {
                part.split_whitespace().collect()
            };
            let named = |word: &&str| self.find(word).is_some();
            match whole {
                Some(task) => found.push(Ok(task)),
                None if is_nothing(&part) || key(&part) == "0" => {}
                None if words.iter().any(named) && !words.contains(&"-") => {
                    let words = words
                        .iter()
                        .filter(|word| named(word) || !CONJUNCTIONS.contains(word));
                    found.extend(
                        words.map(|word| self.find(word).ok_or_else(|| (*word).to_owned())),
                    );
                }
                None => found.push(Err(part)),
            }
        }
        if found.iter().all(std::result::Result::is_ok) {
            Ok(found)
        } else {
            Ok(self.recover(text, row_task)?.unwrap_or(found))
        }
    }

    /// Undoes what a spreadsheet did to a typed list, where only one reading fits the ids.
    fn recover(&self, text: &str, row_task: Option<usize>) -> Result<Option<Vec<Reference>>> {
        let mut readings: Vec<(Vec<usize>, String)> = Vec::new();
        for reading in mangled_lists(text) {
            let Some(mut tasks) = reading
                .iter()
                .map(|id| self.find(id).filter(|&task| Some(task) != row_task))
                .collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            tasks.sort_unstable();
            if tasks.windows(2).all(|pair| pair[0] != pair[1])
                && readings.iter().all(|(other, _)| *other != tasks)
            {
                readings.push((tasks, reading.join(", ")));
            }
        }
        match &readings[..] {
            [] => Ok(None),
            [(tasks, _)] => Ok(Some(tasks.iter().copied().map(Ok).collect())),
            [a, b, ..] => refuse!(
                "\"{}\" could be the list {} or {}; format the cell as text and type it again",
                excerpt(text),
                a.1,
                b.1
            ),
        }
    }
}

/// The lists that could have become this number or date.
fn mangled_lists(text: &str) -> Vec<Vec<String>> {
    let text = text.trim_end_matches(" 00:00:00").trim_end_matches('.');
    let month = |part: &str| {
        MONTHS
            .iter()
            .position(|month| plain(part).starts_with(month) && part.len() < 10)
            .map(|m| (m + 1).to_string())
    };
    let parts: Vec<String> = text
        .split(['.', '-', '/', ' '])
        .filter(|part| !part.is_empty())
        .map(|p| month(p).unwrap_or_else(|| p.into()))
        .collect();
    if parts
        .iter()
        .any(|part| !part.bytes().all(|b| b.is_ascii_digit()))
    {
        return Vec::new();
    }
    match &parts[..] {
        // "101,102" with the comma taken to group thousands.
        [whole] if whole.len() > 3 => {
            vec![
                whole
                    .as_bytes()
                    .rchunks(3)
                    .rev()
                    .map(|group| String::from_utf8_lossy(group).into())
                    .collect(),
            ]
        }
        // "4,10" loses its last zero on becoming 4.1.
        [a, b] if text.contains('.') => ["", "0", "00"]
            .map(|zeros| vec![a.clone(), format!("{b}{zeros}")])
            .into(),
        [_, _] if text.contains(char::is_alphabetic) => vec![parts],
        // A year was either added by the spreadsheet or is the list's third entry.
        [year, a, b] | [a, b, year] if year.len() == 4 => {
            vec![
                vec![a.clone(), b.clone()],
                vec![a.clone(), b.clone(), year[2..].into()],
            ]
        }
        [_, _, _] if text.contains('.') => vec![parts],
        _ => Vec::new(),
    }
}
