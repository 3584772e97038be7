//! Finds the columns of precedence, and checks their headers against what they hold.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::{BY_HEADER, Guess, SAMPLE};
use crate::files::sheet::cells::Row;
use crate::files::sheet::choices::Question;
use crate::files::sheet::lists::Ids;
use crate::files::sheet::numbers::looks_numeric;
use crate::files::sheet::precedence::{is_matrix_of_times, mark};
use crate::files::sheet::role::Role;
use crate::files::sheet::words::{self, Meaning};

/// Columns without a known header are tried as lists only up to here, for the sake of speed.
const LIST_CANDIDATES: usize = 40;
/// A column with at most so many different numbers counts something, such as people.
const FEW_VALUES: usize = 3;

/// How well a column's cells name the tasks of an id column.
#[derive(Default, Clone, Copy)]
pub(super) struct Links {
    earlier: usize,
    later: usize,
    /// References to no task, or to the row's own.
    pub broken: usize,
    rows_without: usize,
    rows_with_several: usize,
    /// How many different tasks it names.
    targets: usize,
    /// Whether it cannot be numbers that match the ids by chance.
    pub is_sure: bool,
}

impl Links {
    pub fn resolved(self) -> usize {
        self.earlier + self.later
    }

    /// Tasks are mostly listed in an order in which they can be done.
    fn role(self) -> Role {
        if self.earlier >= self.later {
            Role::After
        } else {
            Role::Before
        }
    }
}

impl Guess<'_> {
    pub(super) fn links(&self, ids: &Ids, id_column: usize, column: usize) -> Links {
        let mut links = Links::default();
        let mut targets = FxHashSet::default();
        let mut row_task = None;
        for row in self.sample() {
            // A row with no id goes on with the task above it.
            row_task = ids.find(row.text(id_column)).or(row_task);
            let references = ids.resolve(row.text(column), row_task).unwrap_or_default();
            links.rows_without += usize::from(references.is_empty());
            let found = references.iter().flatten();
            links.rows_with_several += usize::from(found.clone().nth(1).is_some());
            targets.extend(found.copied());
            for reference in references {
                match reference.ok().map(|task| Some(task).cmp(&row_task)) {
                    Some(Ordering::Less) => links.earlier += 1,
                    Some(Ordering::Greater) => links.later += 1,
                    _ => links.broken += 1,
                }
            }
        }
        links.targets = targets.len();
        links
    }

    fn is_told_of_links(&self) -> bool {
        self.settled.iter().any(|role| role.is_precedence())
    }

    pub(super) fn take_links_by_header(&mut self) {
        if !self.is_told_of_links() {
            let table = self.table;
            // "Predecessor" may head the tasks down the side of a matrix.
            let labels_matrix = |column: usize| {
                let ids = self.ids(column);
                let headed = self
                    .open(|other| ids.find(self.header(other)).is_some())
                    .len();
                headed > 2 && 2 * headed > ids.len()
            };
            let is_links = |column: usize| self.meaning(column).is_some_and(Meaning::is_links);
            let first = table.columns.first().copied();
            self.take(
                Role::Id,
                first.filter(|&c| is_links(c) && labels_matrix(c)),
                "it labels a matrix",
            );
            self.take(
                Role::After,
                table.columns_meaning(Meaning::Predecessors),
                BY_HEADER,
            );
            self.take(
                Role::Before,
                table.columns_meaning(Meaning::Successors),
                BY_HEADER,
            );
        }
    }

    /// Columns of unknown meaning that list tasks. Some task comes first, so each has a gap.
    pub(super) fn unheaded_lists(&self, id: usize) -> Vec<(usize, Links)> {
        let ids = self.ids(id);
        let is_unknown = |column: usize| {
            let meaning = self.meaning(column);
            column != id
                && match meaning {
                    None | Some(Meaning::Id | Meaning::From | Meaning::To) => true,
                    // A header may have been misunderstood.
                    Some(Meaning::Time | Meaning::Other(_)) => {
                        !self.is_numeric(column)
                            && self.links(&ids, id, column).rows_with_several > 0
                    }
                    Some(_) => false,
                }
                && !(column < id && self.counts_rows(column))
        };
        let judge = |column: usize| {
            let mut links = self.links(&ids, id, column);
            let is_text = !self.is_numeric(column);
            let is_one_way = links.earlier == 0 || links.later == 0;
            let is_varied = 2 * links.targets > links.resolved();
            links.is_sure = is_text
                || (links.broken == 0
                    && (links.rows_with_several > 0 || (is_one_way && is_varied)));
            let is_count = !links.is_sure && links.targets <= FEW_VALUES;
            let fits = links.resolved() > links.broken * if is_text { 1 } else { 3 };
            // The gap may be a word for "none" that is unknown too.
            let has_gap = links.rows_without > 0
                || (is_text && links.broken > 0 && links.rows_with_several > 1);
            (has_gap && fits && !is_count).then_some((column, links))
        };
        let candidates = self.open(is_unknown).into_iter().take(LIST_CANDIDATES);
        candidates.filter_map(judge).collect()
    }

    pub(super) fn check_links(&mut self, id: Option<usize>) {
        let Some(id) = id.filter(|_| !self.is_told_of_links()) else {
            return;
        };
        let ids = self.ids(id);
        let names = self
            .table
            .columns_meaning(Meaning::Name)
            .next()
            .unwrap_or(id);
        self.take_matrix(
            &self
                .ids(id)
                .or_by(self.table.body.iter().map(|row| row.text(names))),
        );
        self.take_arc_list(&ids, id);
        self.take_overflow(&ids, id);
        self.leave_out_counts(&ids, id);
        let lists = self.lists();
        if let [column] = lists[..]
            && !words::tells_direction(self.header(column))
            && let links = self.links(&ids, id, column)
            && links.resolved() > 0
            && self.taken[column].is_some_and(|taken| taken.role != links.role())
        {
            self.retake(
                links.role(),
                &[column],
                "by where the tasks that it names stand",
            );
            self.ask_direction(&[column], links.role(), false);
        }
        if self
            .taken
            .iter()
            .flatten()
            .all(|taken| !taken.role.is_precedence())
        {
            self.take_unheaded_lists(id);
        }
    }

    /// "Followers" may count them: its numbers then name no task, where another list does.
    fn leave_out_counts(&mut self, ids: &Ids, id: usize) {
        if self.is_numeric(id) {
            return;
        }
        let lists = self.lists();
        let (naming, mut rest): (Vec<usize>, Vec<usize>) =
            (lists.iter()).partition(|&&list| self.links(ids, id, list).resolved() > 0);
        rest.retain(|&list| !self.is_empty(list) && self.table.cells(list).all(looks_numeric));
        if !naming.is_empty() {
            self.retake(Role::Ignored, &rest, "a count");
        }
    }

    fn take_unheaded_lists(&mut self, id: usize) {
        let mut found = self.unheaded_lists(id);
        if found.iter().any(|(_, links)| links.is_sure) {
            found.retain(|(_, links)| links.is_sure || links.broken == 0);
        }
        // The times may happen to be ids, but the table cannot do without them.
        let has_times = !self.having(Role::Time).is_empty() || self.is_study();
        let is_listed = |column: usize| found.iter().any(|list| list.0 == column);
        if !has_times
            && self
                .open(|c| self.is_numeric(c) && !is_listed(c))
                .is_empty()
        {
            found.retain(|&(column, _)| !self.is_numeric(column));
        }
        for &(column, links) in &found {
            self.take(links.role(), [column], "its cells name tasks");
        }
        let is_plain = |(_, links): &(usize, Links)| links.earlier == 0 || links.later == 0;
        let is_sure = found.iter().any(|(_, links)| links.is_sure);
        if let Some(&(_, links)) = found
            .first()
            .filter(|_| !is_sure || !found.iter().all(is_plain))
        {
            let columns: Vec<usize> = found.iter().map(|list| list.0).collect();
            self.ask_direction(&columns, links.role(), !is_sure);
        }
    }

    fn ask_direction(&mut self, columns: &[usize], likelier: Role, may_be_neither: bool) {
        let other = if likelier == Role::After {
            Role::Before
        } else {
            Role::After
        };
        let mut answers: Vec<_> = [likelier, other]
            .map(|role| (role.label(), self.choice(role, columns)))
            .into();
        let mut doubt = format!(
            "{} could list predecessors or successors",
            self.titles(columns)
        );
        if may_be_neither {
            let may_be_time =
                |c| matches!(self.meaning(c), None | Some(Meaning::Time | Meaning::Model));
            let others = self.open(|c| may_be_time(c) && self.is_numeric(c));
            let mut times = [&self.having(Role::Time), &others, columns].concat();
            times.sort_unstable();
            answers.push(("a model's times".into(), self.choice(Role::Time, &times)));
            answers.push(("none of these".into(), self.choice(Role::Ignored, columns)));
            doubt += ", or be times";
        }
        self.questions.push(Question::new(doubt, answers));
    }

    /// Columns that are each headed by a task, and hold nothing but marks.
    fn take_matrix(&mut self, ids: &Ids) {
        let is_headed_by_task = |&column: &usize| {
            let role = self.taken[column].map(|taken| taken.role);
            matches!(role, None | Some(Role::After | Role::Before))
                && ids.find(self.header(column)).is_some()
        };
        let mut columns: Vec<usize> = self.table.columns.clone();
        columns.retain(is_headed_by_task);
        let is_marks = |&column: &usize| {
            let cells = self.table.cells(column).take(SAMPLE);
            // A row of totals may stand under it.
            cells.filter(|cell| mark(cell.text()).is_none()).count() <= usize::from(ids.len() > 4)
        };
        if columns.len() > 2
            && 2 * columns.len() >= ids.len()
            && (columns.iter().all(is_marks) || is_matrix_of_times(self.table, &columns))
        {
            self.retake(
                Role::Matrix,
                &columns,
                "its header is a task, and its cells are marks",
            );
        }
    }

    /// A list of arcs may stand beside the tasks, with no regard to their rows. It shows by having
    /// both ends in every row, where a first task would have no predecessor.
    fn take_arc_list(&mut self, ids: &Ids, id: usize) {
        let end = |role, meaning| match self.having(role)[..] {
            [column] => Some(column),
            _ => self
                .open(|column| self.meaning(column) == Some(meaning))
                .first()
                .copied(),
        };
        let count = |column: usize, row: &Row| {
            let references = ids.resolve(row.text(column), None).unwrap_or_default();
            references.len()
        };
        let in_use = |column| self.sample().filter(move |row| row.given(column).is_some());
        if let Some((from, to)) =
            end(Role::After, Meaning::From).zip(end(Role::Before, Meaning::To))
        {
            let is_named = |column| self.links(ids, id, column).resolved() > 0;
            let is_paired = self
                .sample()
                .all(|row| (count(from, row) > 0) == (count(to, row) > 0));
            if is_paired && is_named(from) && is_named(to) {
                let why = "each of its rows has both ends of an arc";
                self.retake(Role::From, &[from], why);
                self.retake(Role::To, &[to], why);
            }
        } else if let [column] = self.having(Role::After)[..]
            && in_use(column).all(|row| count(column, row) == 2)
            && in_use(column).nth(2).is_some()
            && self
                .sample()
                .next()
                .is_some_and(|first| count(column, first) == 2)
            && self.links(ids, id, column).broken > 0
        {
            self.retake(
                Role::Arcs,
                &[column],
                "each of its cells has both ends of an arc",
            );
        }
    }

    /// A list may run on into the columns to its right, which have no header.
    fn take_overflow(&mut self, ids: &Ids, id: usize) {
        let fields = self.table.header_row.and_then(|row| row.fields);
        for &column in self.table.columns.iter().filter(|&&column| column > 0) {
            let left = self.taken[column - 1].map(|taken| taken.role);
            let Some(role) = left.filter(|role| matches!(role, Role::After | Role::Before)) else {
                continue;
            };
            let is_unheaded = self.taken[column].is_none() && self.header(column).is_empty();
            let links = is_unheaded.then(|| self.links(ids, id, column));
            if links.is_none_or(|links| links.resolved() <= links.broken) {
                continue;
            }
            self.take(role, [column], "the list at its left runs on into it");
            let has_point = |row: &Row| {
                row.filled()
                    .any(|cell| cell.text().contains('.') && looks_numeric(cell))
            };
            let may_be_decimals = self.table.sheet.separator == Some(b',')
                && fields == Some(column)
                && self.is_numeric(column - 1)
                && !self.sample().any(has_point);
            if may_be_decimals {
                let lists: Vec<usize> = (column - 1..self.table.headers.len()).collect();
                let mut longer = self.sample().filter(|row| row.cell(column).is_some());
                let doubt = format!(
                    "{}: there are more cells than headers: either lists, or decimal commas, \
                     which must be put in quotes, as in \"4,6\"",
                    longer.next().map(Row::name).unwrap_or_default()
                );
                let answer = ("lists", self.choice(role, &lists));
                self.questions.push(Question::new(doubt, [answer]));
            }
        }
    }
}
