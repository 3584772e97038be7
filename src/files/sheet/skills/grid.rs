//! Where the tasks and the people stand in a matrix.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::own::Detail;
use crate::files::sheet::cells::{Cell, Row, Sheet};
use crate::files::sheet::lists::Ids;
use crate::files::sheet::numbers::is_amount;
use crate::files::sheet::words::{self, Meaning};
use crate::line::Line;
use crate::line::text::{counted, excerpt, listing};

/// The tasks are sought among so many rows and columns from the edge.
const SOUGHT_ROWS: usize = 12;

pub(super) struct Person {
    pub name: String,
    pub row: Row,
}

/// The matrix with a row for each person.
pub(super) struct Grid {
    /// Each task's column, and its place in the line.
    pub tasks: Vec<(usize, usize)>,
    pub details: Vec<(Detail, usize)>,
    pub people: Vec<Person>,
    pub separator: Option<u8>,
    /// The labels that are neither a task, a person nor a detail.
    left_out: Vec<String>,
}

/// The row that names most tasks, and those tasks by their columns.
fn header(sheet: &Sheet, ids: &Ids) -> Option<(usize, Vec<(usize, usize)>)> {
    let task = |cell: &Cell| {
        // As in "12 Sew cuff".
        let by_parts = || {
            let (id, name) = cell.text().split_once([' ', '\n'])?;
            let task = ids.find(id.trim_end_matches(['.', ':', ')']))?;
            (ids.find(name.trim_start_matches(['-', '–', ' ']))? == task).then_some(task)
        };
        Some((cell.column(), ids.find(cell.text()).or_else(by_parts)?))
    };
    let rows = sheet.rows.iter().take(SOUGHT_ROWS).enumerate();
    let named = rows.map(|(r, row)| (r, row.filled().filter_map(task).collect::<Vec<_>>()));
    // A row of levels or times may hit ids too, but seldom each only once.
    let distinct =
        |tasks: &[(usize, usize)]| tasks.iter().map(|it| it.1).collect::<FxHashSet<_>>().len();
    named.max_by_key(|(r, tasks)| (distinct(tasks), Reverse(*r)))
}

impl Grid {
    /// `None` unless an edge names two tasks, and the other edge someone.
    pub fn find(sheet: &Sheet, line: &Line) -> Option<Self> {
        let ids = Ids::new(line.tasks.iter().map(|task| task.id.as_str()))
            .or_by(line.tasks.iter().map(|task| &task.name));
        let turned = sheet.turned().ok();
        let grids = [Some(sheet), turned.as_ref()].into_iter().flatten();
        let grids = grids.filter_map(|sheet| Self::with_tasks_across(sheet, &ids));
        grids.max_by_key(|grid| grid.tasks.len())
    }

    fn with_tasks_across(sheet: &Sheet, ids: &Ids) -> Option<Self> {
        let (top, mut tasks) = header(sheet, ids)?;
        let (header, body) = (&sheet.rows[top], &sheet.rows[top + 1..]);
        let mut seen = FxHashSet::default();
        tasks.retain(|&(_, task)| seen.insert(task));
        let first = tasks.first().filter(|_| tasks.len() >= ids.len().min(2))?.0;
        let is_task = |column: usize| tasks.binary_search_by_key(&column, |it| it.0).is_ok();
        let others = || header.filled().filter(|cell| !is_task(cell.column()));
        let detail = |cell: &Cell| Some((Detail::headed(cell.text())?, cell.column()));
        let mut details: Vec<_> = others().filter_map(detail).collect();
        let is_detail = |column: usize| details.iter().any(|it| it.1 == column);
        // The names stand before the tasks, or else after them.
        let end = header.filled().last().map_or(0, |cell| cell.column() + 1);
        let has_cells = |column: usize| body.iter().any(|row| row.given(column).is_some());
        let is_before = (0..first).any(|column| !is_detail(column) && has_cells(column));
        let names = if is_before { 0..first } else { first..end + 1 };
        let names = names
            .filter(|&column| !is_detail(column) && !is_task(column) && has_cells(column))
            .max_by_key(|&column| {
                let cells = body.iter().filter_map(|row| row.given(column));
                let texts: FxHashSet<&str> = cells.clone().map(Cell::text).collect();
                let is_worded = 2 * cells.filter(|cell| !is_amount(cell)).count() > texts.len();
                let is_headed = words::meaning(header.text(column)) == Some(Meaning::Name);
                (
                    is_worded && texts.len() > 1,
                    texts.len(),
                    is_headed,
                    Reverse(column),
                )
            })?;
        let unknown =
            others().filter(|cell| cell.column() > first.max(names) && !is_detail(cell.column()));
        let mut left_out: Vec<String> = unknown.map(|cell| cell.text().into()).collect();
        let mut people = Vec::new();
        for row in body {
            let name = row.text(names);
            let repeats =
                |&&(column, task): &&(usize, usize)| ids.find(row.text(column)) == Some(task);
            let is_header =
                tasks.len() > 2 && 4 * tasks.iter().filter(repeats).count() > 3 * tasks.len();
            let is_filled = row.filled().nth(1).is_some() || name.split_whitespace().count() < 4;
            if is_header {
                continue;
            }
            if !name.contains(char::is_alphanumeric) {
                let has_skills = tasks.iter().any(|it| row.given(it.0).is_some());
                left_out.extend(has_skills.then(|| row.name()));
            } else if words::may_name_a_person(name) && is_filled && !row.is_hidden {
                people.push(Person {
                    name: name.into(),
                    row: row.clone(),
                });
            } else {
                left_out.push(name.into());
            }
        }
        details.dedup_by_key(|it| it.0);
        // Tasks along both edges are a matrix of precedence. Numbers may be either.
        let is_a_task = |it: &&Person| ids.find(&it.name).is_some();
        let is_square = people.iter().filter(is_a_task).count() == tasks.len();
        (!people.is_empty() && !is_square).then_some(Self {
            tasks,
            details,
            people,
            separator: sheet.separator,
            left_out,
        })
    }

    /// Each person's cell for each task, with that task's place in the line.
    pub fn cells(&self) -> impl Iterator<Item = (Option<&Cell>, usize)> + Clone {
        self.people.iter().flat_map(|person| {
            self.tasks.iter().map(|&(column, task)| {
                (
                    person
                        .row
                        .cell(column)
                        .filter(|cell| !cell.text().is_empty()),
                    task,
                )
            })
        })
    }

    pub fn remarks(&self, line: &Line) -> Vec<String> {
        let mut remarks = Vec::new();
        if !self.left_out.is_empty() {
            let labels = self
                .left_out
                .iter()
                .map(|it| format!("\"{}\"", excerpt(it)));
            remarks.push(format!(
                "left out of the skills: {} (hidden, or no task and no person)",
                listing(labels)
            ));
        }
        let listed: FxHashSet<usize> = self.tasks.iter().map(|it| it.1).collect();
        let lacking = (0..line.tasks.len()).filter(|task| !listed.contains(task));
        let ids: Vec<_> = lacking.map(|task| excerpt(&line.tasks[task].id)).collect();
        if !ids.is_empty() {
            remarks.push(format!(
                "warning: the skills matrix lacks {} ({}), so everyone is taken to be able",
                counted(ids.len(), "task"),
                listing(&ids)
            ));
        }
        remarks
    }
}
