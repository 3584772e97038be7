//! Finds the column of ids.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::{BY_HEADER, Guess, SAMPLE};
use crate::files::sheet::choices::Question;
use crate::files::sheet::lists::Ids;
use crate::files::sheet::reading::is_code;
use crate::files::sheet::role::Role;
use crate::files::sheet::table::has_number;
use crate::files::sheet::words::{self, Meaning};

/// Ids stand near the left, and each candidate costs a pass over the lists.
const ID_CANDIDATES: usize = 6;
/// The shortest tables have about so many tasks.
const FIRST_IDS: usize = 3;

/// How much a column looks like the ids, the weightiest evidence first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[expect(
    clippy::struct_excessive_bools,
    reason = "each is a separate piece of evidence"
)]
struct Merit {
    broken_links: Reverse<usize>,
    is_referred_to: bool,
    tells_rows_apart: bool,
    is_visible: bool,
    is_headed_so: bool,
    has_no_repeats: bool,
    has_codes: bool,
    is_more_than_a_count: bool,
}

impl<'a> Guess<'a> {
    pub(super) fn ids(&self, column: usize) -> Ids<'a> {
        Ids::new(self.table.body.iter().map(|row| row.text(column)))
    }

    fn merit(&self, column: usize) -> Merit {
        let ids = self.ids(column);
        let lists = self.lists();
        let links: Vec<_> = lists
            .iter()
            .map(|&list| self.links(&ids, column, list))
            .collect();
        let is_headed_so = self.meaning(column) == Some(Meaning::Id);
        let has_codes = self.meaning(column) != Some(Meaning::Name) && self.has_codes(column);
        let has_no_repeats = self.has_no_repeats(column);
        let is_referred_to = links.iter().any(|links| links.resolved() > 0)
            || (lists.is_empty()
                && self
                    .unheaded_lists(column)
                    .iter()
                    .any(|list| list.1.is_sure));
        Merit {
            broken_links: Reverse(links.iter().map(|links| links.broken).sum()),
            is_referred_to,
            tells_rows_apart: (is_headed_so && has_codes && has_no_repeats)
                || 3 * ids.len() > self.table.body.len().min(3 * SAMPLE),
            is_visible: !self.table.sheet.hides(column),
            is_headed_so,
            has_no_repeats,
            has_codes,
            is_more_than_a_count: !self.counts_tasks(column),
        }
    }

    fn may_be_id(&self, column: usize) -> bool {
        let is_whole = || {
            self.numbers(column)
                .iter()
                .all(|number| number.fract() == 0.0)
        };
        let leaves_times = || {
            !self.open(|c| c != column && self.is_numeric(c)).is_empty()
                || !self.having(Role::Time).is_empty()
                || self.is_study()
        };
        let is_first = || self.open(|c| !self.is_empty(c)).first() == Some(&column);
        match self.meaning(column) {
            _ if self
                .table
                .body
                .iter()
                .all(|row| row.text(column).is_empty()) =>
            {
                false
            }
            Some(Meaning::Id | Meaning::Name) => true,
            None | Some(Meaning::Model) if !self.is_numeric(column) => true,
            // Where each task has a place of its own, the lists may name the places.
            Some(Meaning::Station) => {
                let ids = self.ids(column);
                let names_them = |&list: &usize| self.links(&ids, column, list).resolved() > 0;
                ids.len() == self.table.cells(column).len()
                    && self.having(Role::After).iter().any(names_them)
            }
            None => {
                is_whole()
                    && leaves_times()
                    && (self.counts_rows(column) || (is_first() && column == self.table.columns[0]))
            }
            Some(_) => false,
        }
    }

    /// The column's cells in the rows that may be tasks, and so not in headings and totals.
    fn id_texts(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        let rows = self.sample().filter(|row| has_number(row));
        let texts = rows.map(move |row| row.text(column));
        texts.filter(|text| !text.is_empty() && !words::is_total(text))
    }

    /// Figures under a short table can outnumber its tasks.
    fn has_codes(&self, column: usize) -> bool {
        let are_codes = |count: usize| {
            let texts = self.id_texts(column).take(count);
            2 * texts.clone().filter(|text| is_code(text)).count() > texts.count()
        };
        are_codes(SAMPLE) || are_codes(FIRST_IDS)
    }

    fn has_no_repeats(&self, column: usize) -> bool {
        let has_codes = self.has_codes(column);
        let mut seen = FxHashSet::default();
        let mut ids = self
            .id_texts(column)
            .filter(|text| !has_codes || is_code(text));
        ids.all(|id| seen.insert(id))
    }

    /// The column that the lists refer to; failing that, the first that can tell the rows apart.
    /// With none, the tasks are numbered.
    pub(super) fn choose_id(&mut self) -> Option<usize> {
        let known = self.having(Role::Id).first().copied();
        if known.is_some() || self.settled.contains(&Role::Id) {
            return known;
        }
        let open = self.open(|_| true).into_iter().take(2 * ID_CANDIDATES);
        let candidates = open
            .filter(|&column| self.may_be_id(column))
            .take(ID_CANDIDATES);
        let mut ranked: Vec<(Merit, usize)> = candidates.map(|c| (self.merit(c), c)).collect();
        ranked.sort_by_key(|&(merit, _)| Reverse(merit));
        let &(merit, best) = ranked.first()?;
        if !merit.tells_rows_apart && !merit.is_referred_to && self.meaning(best).is_none() {
            return None;
        }
        // Lists may name tasks by their descriptions, though the tasks have ids too.
        let is_coded = |&&(other, column): &&(Merit, usize)| {
            (other.is_headed_so || column < best)
                && other.has_codes
                && (other.has_no_repeats || !merit.has_no_repeats)
        };
        let coded = ranked
            .iter()
            .filter(is_coded)
            .min_by_key(|(merit, _)| !merit.is_more_than_a_count);
        if let Some(&(_, id)) = coded.filter(|_| merit.is_referred_to && !self.has_codes(best)) {
            self.take(Role::Id, [id], "it has a code for each task");
            self.take(Role::Name, [best], "the precedence refers to it");
            return Some(best);
        }
        let why = match merit {
            Merit {
                is_referred_to: true,
                ..
            } => "the precedence refers to it",
            Merit {
                is_headed_so: true, ..
            } => BY_HEADER,
            _ => "it tells the rows apart",
        };
        if let Some(&(next_merit, next)) = ranked.get(1)
            && next_merit == merit
            && merit.is_referred_to
            && merit.is_headed_so
            && self.sample().any(|row| row.text(next) != row.text(best))
        {
            let [first, second] = [best, next].map(|column| self.table.title(column));
            let doubt = format!("the precedence could refer to {first} or {second}");
            let answers = [(first, best), (second, next)];
            let answers = answers.map(|(title, c)| (title, self.choice(Role::Id, &[c])));
            self.questions.push(Question::new(doubt, answers));
        }
        self.take(Role::Id, [best], why);
        Some(best)
    }
}
