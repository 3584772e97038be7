//! Decides which rows of a table's body are tasks, by checking each against the others.
//!
//! A row that the precedence names is a task. One whose time is the sum of others is a total.
//! One whose id is unlike the rest, under the last task, is a figure or a note.

mod facts;
mod questions;
mod totals;

use rustc_hash::FxHashSet;

pub(in crate::files::sheet) use self::facts::is_code;
use self::facts::{Facts, Links};
pub(super) use self::questions::ask_of_lone_task;
use self::totals::Sum;
use super::Reading;
use crate::files::sheet::cells::Merged;
use crate::files::sheet::choices::RowChoices;
use crate::files::sheet::numbers::magnitude;
use crate::files::sheet::role::{Role, RowRole};
use crate::files::sheet::words;

/// A text of so many words is a sentence, and no task's name.
const SENTENCE_WORDS: usize = 7;
/// The figures and notes under a table seldom take more rows.
const CLOSING_ROWS: usize = 8;

const FIGURE: RowRole = RowRole::FIGURE;
const HEADING: RowRole = RowRole::LeftOut("a heading");
const NOTE: RowRole = RowRole::LeftOut("a note");
const SPARE: RowRole = RowRole::LeftOut("a spare row");
const DOUBTFUL: RowRole = RowRole::LeftOut("unlike the tasks");

#[expect(
    clippy::struct_excessive_bools,
    reason = "each is a separate piece of evidence"
)]
struct Sorter<'a> {
    facts: Vec<Facts<'a>>,
    is_ordinary: Vec<bool>,
    /// The rows from here on are under the last task.
    end: usize,
    last_total: Option<usize>,
    /// The first row under the last task that an empty row sets off.
    first_apart: Option<usize>,
    /// Where a few last rows begin that the table's only empty row sets off.
    postscript: Option<usize>,
    has_names: bool,
    has_links: bool,
    /// Whether rows with one cell part the table into sections.
    has_sections: bool,
    /// Whether the last row that looks like a task may be the first of the figures under them.
    ends_with_longest: bool,
    all: Sum,
    /// Since the last total or heading.
    group: Sum,
    /// Whether the total of all tasks, or a closing figure, has been passed.
    is_closed: bool,
    notices: Vec<String>,
}

pub(super) fn sort(reading: &mut Reading, choices: &RowChoices) {
    let has_names = reading.first(Role::Name).is_some();
    let mut sorter = Sorter::new(facts::gather(reading, choices), has_names);
    sorter.ends_with_longest = sorter.repeats_longest(&reading.times());
    let arc_lists = reading.with_any(Role::is_arc_list);
    let lists = reading.lists();
    // With no times to judge by, nothing speaks against any row.
    let is_untimed = reading.times().is_empty();
    let last_timed = sorter.facts.iter().rposition(|facts| facts.has_time);
    let mut seen = FxHashSet::default();
    for index in 0..sorter.facts.len() {
        let facts = &sorter.facts[index];
        let has = |columns: &[usize]| columns.iter().any(|&c| facts.row.given(c).is_some());
        let is_blank = facts.id.is_empty() && facts.name.is_empty() && !facts.has_time;
        let is_again = seen.contains(facts.id) && !facts.is_lone();
        let is_inside = !sorter.is_closed && index <= sorter.end + 1;
        let lists_more = !facts.has_time
            && !facts.is_set_off
            && has(&lists)
            && ((is_blank && is_inside) || is_again);
        let is_footnote = facts.is_set_off && Some(index) > last_timed;
        let names_more = is_blank && facts.links > Links::None && !is_footnote;
        let role = if facts.is_told || is_untimed {
            RowRole::Task
        } else if is_blank && has(&arc_lists) {
            RowRole::Arcs
        } else if sorter.all.tasks > 0 && (lists_more || names_more) {
            RowRole::MoreOfTask
        } else if facts.has_time {
            sorter.timed(index)
        } else {
            sorter.untimed(index)
        };
        let facts = &sorter.facts[index];
        // A task that stands once for each predecessor counts once.
        if role == RowRole::Task && (seen.insert(facts.id) || facts.links == Links::None) {
            sorter.all.add(facts.time);
            sorter.group.add(facts.time);
        } else if matches!(role, RowRole::TOTAL | RowRole::Station | HEADING) {
            sorter.group = Sum::default();
        }
        let is_near_end = sorter.facts.len() - index <= CLOSING_ROWS;
        sorter.is_closed |= role == FIGURE && sorter.all.tasks > 0 && is_near_end;
        reading.rows.insert(facts.row.number, role);
    }
    questions::ask_of_doubtful_rows(reading);
    questions::ask_of_hidden_rows(reading, &sorter.facts, choices);
    reading.notices.append(&mut sorter.notices);
}

impl<'a> Sorter<'a> {
    fn new(facts: Vec<Facts<'a>>, has_names: bool) -> Self {
        let is_ordinary: Vec<bool> = facts.iter().map(Facts::is_ordinary).collect();
        let last = is_ordinary.iter().rposition(|&is| is);
        let end = last.map_or(0, |last| last + 1);
        let lone = facts[..end].iter().filter(|facts| facts.is_lone());
        let count = facts.len();
        let first_gap = |from: usize| (from..count).find(|&index| facts[index].is_set_off);
        let is_total = |facts: &Facts| facts.links == Links::None && facts.says(words::is_total);
        Self {
            has_sections: lone.count() > 1 && facts[0].is_lone(),
            last_total: facts.iter().rposition(is_total),
            first_apart: first_gap(end),
            postscript: first_gap(0).filter(|gap| count - gap <= CLOSING_ROWS.min(count / 3)),
            has_links: facts.iter().any(|facts| facts.links > Links::None),
            facts,
            is_ordinary,
            end,
            has_names,
            ends_with_longest: false,
            all: Sum::default(),
            group: Sum::default(),
            is_closed: false,
            notices: Vec::new(),
        }
    }

    /// Whether the last ordinary row has the longest time of those above it, and a figure follows.
    fn repeats_longest(&self, times: &[usize]) -> bool {
        let Some((last, above)) = self.facts[..self.end].split_last() else {
            return false;
        };
        let is_longest = |&column: &usize| {
            let time = |facts: &Facts| magnitude(facts.row.cell(column)?);
            let tasks = above.iter().zip(&self.is_ordinary).filter(|task| *task.1);
            tasks.filter_map(|task| time(task.0)).reduce(f64::max) == time(last)
        };
        (self.facts.get(self.end)).is_some_and(|next| next.says(words::is_figure))
            && times.iter().all(is_longest)
    }

    fn timed(&mut self, index: usize) -> RowRole {
        let facts = &self.facts[index];
        if facts.links == Links::IsNamed {
            return RowRole::Task;
        }
        // A setting under the table need not keep to its columns.
        if words::pace_label(facts.label).is_some() && (facts.time.is_none() || facts.is_set_off) {
            return FIGURE;
        }
        if let Some(role) = self.as_total(index) {
            return role;
        }
        let facts = &self.facts[index];
        let is_under = index >= self.end;
        let is_unnamed =
            facts.name.is_empty() && (facts.id.is_empty() || facts.is_like_others.is_some());
        let lacks_name = is_unnamed && (self.has_names || facts.id.is_empty());
        let is_label = || facts.says(|it| words::is_figure(it) || words::pace_label(it).is_some());
        let is_from = |start: Option<usize>| start.is_some_and(|start| start <= index);
        let is_apart = self.is_closed || is_from(self.first_apart);
        let is_among_tasks = !is_under && !self.is_closed && self.group.tasks > 0;
        match facts.is_like_others {
            _ if facts.links > Links::None => RowRole::Task,
            _ if facts.time == Some(0.0) && (lacks_name || (is_unnamed && is_under)) => SPARE,
            Some(true) => RowRole::Task,
            Some(false) if facts.time.is_none() && (is_under || is_unnamed) => NOTE,
            None if is_among_tasks && is_label() => DOUBTFUL,
            _ if is_label() => FIGURE,
            Some(false) if !is_under => RowRole::Task,
            Some(false) if is_apart || lacks_name || facts.says(words::has_figure) => FIGURE,
            Some(false) if facts.id.is_empty() => RowRole::Task,
            Some(false) => DOUBTFUL,
            None if self.is_closed && facts.time.is_none() => NOTE,
            None if self.is_closed && facts.says(words::has_figure) => FIGURE,
            None if self.is_closed || is_from(self.postscript) => DOUBTFUL,
            None if self.ends_with_longest && index + 1 == self.end => DOUBTFUL,
            None => RowRole::Task,
        }
    }

    fn untimed(&self, index: usize) -> RowRole {
        let facts = &self.facts[index];
        let is_under = index >= self.end;
        let remark = if is_under { NOTE } else { HEADING };
        let label = facts.label;
        let next = self.facts.get(index + 1).map_or("", |next| next.id);
        let opens_section = next
            .strip_prefix(facts.id)
            .is_some_and(|rest| rest.starts_with('.'));
        let is_marked = facts
            .row
            .cells
            .iter()
            .any(|cell| cell.merged == Some(Merged::Left))
            || label.contains(':')
            || label.starts_with(['*', '(', '#', '-'])
            || label.split_whitespace().count() >= SENTENCE_WORDS
            || (label == label.to_uppercase() && next != next.to_uppercase());
        let is_apart = facts.is_set_off || self.is_closed || self.has_sections || index > self.end;
        match facts.is_like_others {
            _ if facts.links > Links::None && !facts.id.is_empty() => RowRole::Task,
            _ if !is_under
                && words::is_station_label(label)
                && (facts.is_lone() || facts.is_odd()) =>
            {
                RowRole::Station
            }
            Some(true) if opens_section => HEADING,
            Some(true) if facts.name.is_empty() && (is_under || self.has_names) => SPARE,
            Some(true) if self.first_apart.is_some_and(|start| start <= index) => NOTE,
            Some(true) if is_under && self.is_closed => NOTE,
            Some(false) => remark,
            None if facts.id.is_empty()
                || facts.says(words::is_total)
                || facts.says(words::is_figure) =>
            {
                remark
            }
            None if (facts.is_lone() || is_under) && (is_marked || is_apart) => remark,
            Some(true) | None => RowRole::Task,
        }
    }
}
