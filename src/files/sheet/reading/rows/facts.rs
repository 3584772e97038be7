//! What each row of a table's body shows, before any is judged.

use rustc_hash::{FxHashMap, FxHashSet};

use super::CLOSING_ROWS;
use super::totals::Sum;
use crate::files::sheet::cells::{Cell, Merged, Row};
use crate::files::sheet::choices::RowChoices;
use crate::files::sheet::lists::Ids;
use crate::files::sheet::numbers::{is_amount, looks_numeric, magnitude};
use crate::files::sheet::precedence::mark;
use crate::files::sheet::reading::Reading;
use crate::files::sheet::role::Role;
use crate::files::sheet::words;

/// Figures under a short table can outnumber its tasks, so it is judged by so many first ids.
const FIRST_IDS: usize = 4;

/// Whether it is an id such as "7", "C", "10a" or "Op 20", rather than words.
pub(in crate::files::sheet) fn is_code(id: &str) -> bool {
    let is_numbered =
        id.contains(|c: char| c.is_ascii_digit()) && id.split_whitespace().count() < 3;
    let is_short = id.len() < 3 || (id.len() == 3 && !id.contains(char::is_lowercase));
    is_numbered || (id.is_ascii() && is_short) || id.chars().count() == 1
}

/// A row's first words, in whatever column.
pub(super) fn label(row: &Row) -> &str {
    let mut words = row.filled().filter(|cell| !is_amount(cell));
    words.next().map_or("", Cell::text)
}

fn names_no_work(text: &str) -> bool {
    words::is_total(text) || words::is_figure(text) || words::pace_label(text).is_some()
}

#[expect(
    clippy::struct_excessive_bools,
    reason = "each is a separate piece of evidence"
)]
pub(super) struct Facts<'a> {
    pub row: &'a Row,
    pub id: &'a str,
    pub name: &'a str,
    pub label: &'a str,
    /// Whether the user has called it a task, or taktline has saved it as one.
    pub is_told: bool,
    pub has_time: bool,
    /// The sum of its times, if they are numbers.
    pub time: Option<f64>,
    pub links: Links,
    /// `None` where the ids are words, so that anything may be one.
    pub is_like_others: Option<bool>,
    /// Whether its label comes again, and each time with the sum of the rows since.
    pub is_subtotal: bool,
    /// Whether an empty row stands above it.
    pub is_set_off: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Links {
    None,
    NamesOthers,
    IsNamed,
}

impl Facts<'_> {
    pub fn is_odd(&self) -> bool {
        self.is_like_others == Some(false)
    }

    pub fn is_lone(&self) -> bool {
        self.row.filled().nth(1).is_none()
    }

    pub fn says(&self, test: impl Fn(&str) -> bool) -> bool {
        let texts = [self.label, self.id, self.name];
        texts.into_iter().any(|text| !text.is_empty() && test(text))
    }

    /// Whether nothing speaks against its being a task.
    pub fn is_ordinary(&self) -> bool {
        let is_station = || self.is_like_others.is_none() && words::is_station_label(self.id);
        self.is_told
            || (self.time.is_some() && self.links > Links::None && !self.says(words::is_total))
            || (self.has_time
                && self.time != Some(0.0)
                && !self.is_odd()
                && !self.is_subtotal
                && !self.says(names_no_work)
                && !is_station())
    }
}

pub(super) fn gather<'a>(reading: &Reading<'a>, choices: &RowChoices) -> Vec<Facts<'a>> {
    let times = reading.times();
    let name = reading.first(Role::Name);
    let id = reading.first(Role::Id).or(name);
    let text = |row: &'a Row, column: Option<usize>| {
        let cell = column.and_then(|column| row.cell(column));
        cell.filter(|cell| cell.merged != Some(Merged::Left))
            .map_or("", Cell::text)
    };
    let time_cells = |row: &'a Row| {
        let cells = times.iter().filter_map(move |&column| row.cell(column));
        // A heading that is merged across the table shows in the columns of times too.
        cells.filter(|cell| {
            !words::is_no_time(cell.text())
                && (cell.merged != Some(Merged::Left) || looks_numeric(cell))
        })
    };
    let first_row = reading.table.body.first().map_or(0, |row| row.number);
    let facts = |(&row, links): (&&'a Row, Links)| Facts {
        row,
        id: text(row, id),
        name: Some(text(row, name))
            .filter(|name| !words::is_no_time(name))
            .unwrap_or(""),
        label: label(row),
        is_told: reading.table.is_saved || choices.is_task(row) == Some(true),
        has_time: time_cells(row).next().is_some(),
        time: time_cells(row).map(magnitude).sum(),
        links,
        is_like_others: None,
        is_subtotal: false,
        is_set_off: row.number > first_row && reading.table.sheet.row(row.number - 1).is_none(),
    };
    let rows = reading.table.body.iter().zip(links(reading, id));
    let mut all: Vec<Facts> = rows.map(facts).collect();
    mark_subtotals(&mut all);
    if id.is_some() {
        compare_ids(&mut all);
    }
    all
}

fn mark_subtotals(all: &mut [Facts]) {
    /// How a label has been used so far.
    #[derive(Default)]
    struct Uses {
        /// All the rows up to its last use.
        passed: Sum,
        count: usize,
        longest_group: usize,
        is_other: bool,
    }
    let mut labels: FxHashMap<&str, Uses> = FxHashMap::default();
    let mut passed = Sum::default();
    for facts in all.iter().filter(|facts| facts.has_time) {
        let uses = labels.entry(facts.label).or_default();
        let group = passed.since(uses.passed);
        passed.add(facts.time);
        uses.passed = passed;
        uses.count += 1;
        uses.longest_group = uses.longest_group.max(group.tasks);
        uses.is_other |= facts.links > Links::None || !group.is(facts.time, 1);
    }
    labels.retain(|_, uses| uses.count > 1 && uses.longest_group > 1 && !uses.is_other);
    for facts in all {
        facts.is_subtotal = labels.contains_key(facts.label);
    }
}

fn compare_ids(all: &mut [Facts]) {
    let timed = all.iter().filter(|facts| facts.has_time);
    let mut seen = FxHashSet::default();
    let ids: Vec<&str> = (timed.map(|facts| facts.id))
        .filter(|id| !id.is_empty() && seen.insert(*id) && !words::is_total(id))
        .collect();
    let are_codes = |ids: &[&str]| 2 * ids.iter().filter(|id| is_code(id)).count() > ids.len();
    let has_codes = are_codes(&ids)
        || ((FIRST_IDS..FIRST_IDS + CLOSING_ROWS).contains(&ids.len())
            && are_codes(&ids[..FIRST_IDS]));
    let has_station_ids = ids.iter().take(2).all(|id| words::is_station_label(id));
    // Among ids such as "7", a section's "II" is a word. So is "UPH" among ids such as "C", unless
    // the alphabet has run out.
    let is_letters = |id: &str| id.bytes().all(|b| b.is_ascii_alphabetic());
    let are_numbered = 2 * ids.iter().filter(|id| is_letters(id)).count() < ids.len();
    let has_abbreviations = ids.iter().take(2).any(|id| id.len() > 1 && is_letters(id))
        || ids.iter().any(|id| id.eq_ignore_ascii_case("z"));
    let is_word =
        |id: &str| is_letters(id) && (are_numbered || (id.len() > 1 && !has_abbreviations));
    for facts in all.iter_mut().filter(|it| has_codes || it.id.is_empty()) {
        let id = facts.id;
        let is_like = is_code(id)
            && !id.is_empty()
            && (has_station_ids || !words::is_station_label(id))
            && !is_word(id)
            && (id.len() < 3 || !names_no_work(id));
        facts.is_like_others = Some(is_like);
    }
}

/// How the table's own precedence touches each row.
fn links(reading: &Reading, id: Option<usize>) -> Vec<Links> {
    let body = &reading.table.body;
    let texts = |column: Option<usize>| {
        body.iter()
            .map(move |row| column.map_or("", |c| row.text(c)))
    };
    let ids = Ids::new(texts(id)).or_by(texts(reading.first(Role::Name)));
    let mut links = vec![Links::None; body.len()];
    let mut raise = |index: usize, to: Links| links[index] = links[index].max(to);
    for (index, row) in body.iter().enumerate() {
        for cell in row
            .cells
            .iter()
            .filter(|it| it.merged != Some(Merged::Left))
        {
            let role = reading.columns[cell.column()].role;
            if role == Role::Matrix && mark(cell.text()) == Some(true) {
                raise(index, Links::NamesOthers);
            }
            if role == Role::Matrix || !role.is_precedence() {
                continue;
            }
            let references = ids.resolve(cell.text(), Some(index));
            for other in references.unwrap_or_default().into_iter().flatten() {
                if role.is_arc_list() || other != index {
                    raise(other, Links::IsNamed);
                }
                if !role.is_arc_list() {
                    raise(index, Links::NamesOthers);
                }
            }
        }
    }
    links
}
