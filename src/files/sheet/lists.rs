//! Lists of task ids in a cell, even those that a spreadsheet has turned into a number or a date.

use std::cell::Cell as Flag;

use rustc_hash::FxHashMap;

use super::choices::Assumption;
use super::words::{self, Meaning, is_nothing, plain};
use crate::error::{Result, refuse};
use crate::line::list;
use crate::line::text::excerpt;

const CONJUNCTIONS: [&str; 11] = [
    "and", "und", "et", "y", "e", "ve", "dan", "en", "i", "и", "和",
];
const LEAD_INS: [&str; 9] = [
    "after", "needs", "requires", "requiere", "nach", "apres", "tras", "setelah", "sau",
];
const DASHES: [&str; 3] = ["-", "–", "—"];
const RANGE_MARKS: [&str; 6] = ["...", "..", "…", "~", " to ", " bis "];
const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];
/// A name of more words is found only where it is the whole cell.
const MOST_WORDS: usize = 24;

/// The ids of a table, found again whatever their letter case, leading zeros or trailing ".0".
#[derive(Default)]
pub(super) struct Ids<'a> {
    exact: FxHashMap<&'a str, usize>,
    /// `None` where two ids differ only in those ways.
    loose: FxHashMap<String, Option<usize>>,
    /// The most words of any id.
    words: usize,
    /// What `3-7` is, if the user has said.
    pub dashes: Option<Assumption>,
    /// Set once a dash was taken to join a list, though it could span a range.
    pub has_doubtful_dash: Flag<bool>,
}

/// A task of the table, by its first row, or else the text that names none.
pub(super) type Reference = std::result::Result<usize, String>;

fn key(id: &str) -> String {
    let id = plain(id);
    let digits = id.trim_end_matches(".0");
    if !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()) {
        format!("0{}", digits.trim_start_matches('0'))
    } else if id.contains(char::is_whitespace) {
        id.split_whitespace().collect::<Vec<_>>().join(" ")
    } else {
        id
    }
}

/// Where each word of a list begins and ends.
fn spans(text: &str) -> Vec<(usize, usize)> {
    let separates = |c: char| c.is_whitespace() || list::SEPARATORS.contains(&c);
    let mut start = 0;
    let ends = text.match_indices(separates).chain([(text.len(), "")]);
    ends.map(|(end, mark)| (std::mem::replace(&mut start, end + mark.len()), end))
        .filter(|(start, end)| start < end)
        .collect()
}

impl<'a> Ids<'a> {
    pub fn new(ids: impl Iterator<Item = &'a str>) -> Self {
        let mut all = Self::default();
        for (index, id) in ids.enumerate().filter(|(_, id)| !id.is_empty()) {
            if !all.exact.contains_key(id) {
                all.exact.insert(id, index);
                all.words = all.words.max(spans(id).len());
                (all.loose.entry(key(id)))
                    .and_modify(|clash| *clash = None)
                    .or_insert(Some(index));
            }
        }
        all
    }

    /// Lets these texts name the tasks too, where no id and no other task has them.
    pub fn or_by(mut self, aliases: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let mut added = FxHashMap::default();
        for (index, alias) in aliases.enumerate() {
            let alias = alias.as_ref();
            self.words = self.words.max(spans(alias).len());
            (added.entry(key(alias)))
                .and_modify(|clash| *clash = None)
                .or_insert((!is_nothing(alias)).then_some(index));
        }
        for (key, index) in added {
            self.loose.entry(key).or_insert(index);
        }
        self
    }

    pub fn len(&self) -> usize {
        self.exact.len()
    }

    pub fn has_exactly(&self, id: &str) -> bool {
        self.exact.contains_key(id)
    }

    pub fn find(&self, id: &str) -> Option<usize> {
        self.exact
            .get(id)
            .copied()
            .or_else(|| *self.loose.get(&key(id))?)
    }

    /// The tasks that a cell lists, in its order. `row_task` is the task of its row.
    pub fn resolve(&self, text: &str, row_task: Option<usize>) -> Result<Vec<Reference>> {
        if let Some(task) = self.find(text) {
            return Ok(vec![Ok(task)]);
        } else if words::is_empty_list(text) {
            return Ok(Vec::new());
        }
        let inner = text.trim_matches(['[', ']', '(', ')', '{', '}']).trim();
        let mut found = self.words_of(inner);
        if found.iter().any(Reference::is_err) {
            // An id may begin or end with another separator than the list's.
            let split_at = |mark| {
                inner
                    .split(mark)
                    .map(|id| self.find(id.trim()).map(Ok))
                    .collect()
            };
            if let Some(found) = list::SEPARATORS.into_iter().find_map(split_at) {
                return Ok(found);
            }
            found.clear();
            for part in list::split(inner) {
                match self
                    .find(&part)
                    .map(|task| vec![task])
                    .or_else(|| self.span(&part))
                {
                    Some(tasks) => found.extend(tasks.into_iter().map(Ok)),
                    None => found.extend(self.words_of(&part)),
                }
            }
        }
        if found.iter().all(Reference::is_ok) {
            Ok(found)
        } else {
            Ok(self.recover(text, row_task)?.unwrap_or(found))
        }
    }

    /// Takes the longest run of words that names a task, since a name may hold any separator.
    fn words_of(&self, text: &str) -> Vec<Reference> {
        let spans = spans(text);
        let mut found = Vec::new();
        let mut next = 0;
        while let Some(&(start, end)) = spans.get(next) {
            let reach = spans.len().min(next + self.words.clamp(1, MOST_WORDS));
            let named = (next..reach).rev().find_map(|last| {
                let words = &text[start..spans[last].1];
                let task = self
                    .find(words)
                    .or_else(|| self.find(words.trim_matches(['\'', '"'])));
                Some((last, task?))
            });
            let word = &text[start..end];
            let is_between = next > 0 && next + 1 < spans.len();
            // "A e B" joins two tasks, even where there is a task E.
            let joins = is_between
                && CONJUNCTIONS.contains(&word)
                && !self.has_exactly(word)
                && text[..start].trim_end_matches(',').ends_with(' ')
                && text[end..].starts_with(' ')
                && (named.is_none() || text.contains(char::is_uppercase));
            match named {
                Some((last, task)) if !joins || last > next => {
                    found.push(Ok(task));
                    next = last;
                }
                _ if joins || (is_filler(word) && !(is_between && DASHES.contains(&word))) => {}
                _ => found.push(Err(word.to_owned())),
            }
            next += 1;
        }
        let names_none = found.len() > 1 && found.iter().all(Reference::is_err);
        if names_none || found.iter().filter(|found| found.is_err()).count() > 1 {
            return vec![Err(text.into())];
        }
        found
    }

    /// The tasks of `3 to 7`, `3-7` or `3-5-7`.
    fn span(&self, text: &str) -> Option<Vec<usize>> {
        let ends = |mark: &&str| {
            let ends = text.split(mark).map(|end| self.find(end.trim()));
            ends.collect::<Option<Vec<usize>>>()
                .filter(|ends| ends.len() > 1)
        };
        let listed = DASHES.iter().find_map(ends);
        let is_dashed = listed.is_some();
        match listed.or_else(|| RANGE_MARKS.iter().find_map(ends))?[..] {
            [first, last] if first < last => {
                let is_range = !is_dashed || self.dashes == Some(Assumption::Ranges);
                if is_dashed && self.dashes.is_none() && last > first + 1 {
                    self.has_doubtful_dash.set(true);
                }
                Some(if is_range {
                    (first..=last).collect()
                } else {
                    vec![first, last]
                })
            }
            ref tasks => is_dashed.then(|| tasks.to_vec()),
        }
    }

    /// Undoes what a spreadsheet did to a typed list, where only one reading fits the ids.
    fn recover(&self, text: &str, row_task: Option<usize>) -> Result<Option<Vec<Reference>>> {
        let mut readings: Vec<(Vec<usize>, String)> = Vec::new();
        for reading in mangled_lists(text) {
            let Some(tasks) = reading
                .iter()
                .map(|id| self.find(id).filter(|&task| Some(task) != row_task))
                .collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            let is_known = |other: &[usize]| {
                other.len() == tasks.len() && other.iter().all(|task| tasks.contains(task))
            };
            if (1..tasks.len()).all(|place| !tasks[..place].contains(&tasks[place]))
                && !readings.iter().any(|(other, _)| is_known(other))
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

/// A word of a list that names no task: "none", "0", or "Task" or "after" before a number.
fn is_filler(word: &str) -> bool {
    let is_noun = || word.chars().all(char::is_alphabetic) && word.len() > 3;
    is_nothing(word)
        || key(word) == "0"
        || word == "-1"
        || LEAD_INS.contains(&plain(word).as_str())
        || (is_noun() && words::meaning(word) == Some(Meaning::Id))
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
        [whole] if (4..=MOST_WORDS).contains(&whole.len()) => {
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
