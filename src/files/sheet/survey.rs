//! Looks over all the tables of a book, and finds the one that is the line.

use std::rc::Rc;

use super::cells::{Row, Sheet};
use super::choices::{Choices, Question, RowChoices};
use super::demand::DemandList;
use super::numbers::{looks_numeric, magnitude};
use super::precedence::mark;
use super::reading::Reading;
use super::role::Role;
use super::table::{Table, stands_across};
use super::words::{self, Meaning};
use super::{Book, conveyor, skills, template};
use crate::error::{Result, refuse};
use crate::line::text::{counted, excerpt, listing};

/// A question lists only so many tables.
const MOST_ANSWERS: usize = 9;
/// A table with fewer numbers is no line.
const FEWEST_TIMES: usize = 3;

/// A table beside the one that has the tasks.
pub(super) struct Other<'a> {
    /// Its place in the book.
    pub part: usize,
    pub table: &'a Table<'a>,
    /// As a message calls it.
    pub name: String,
    /// Whether it has tasks and times of its own.
    pub is_line: bool,
    /// Whether the user has said that it is the precedence.
    pub is_precedence: bool,
    pub is_used: bool,
}

/// How much a table looks like a line.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    /// Arcs, demands or remarks.
    None,
    /// It has a column of numbers.
    Faint,
    Conveyor,
    /// Its headers speak of tasks, or it has precedence.
    Plain,
}

#[derive(Clone, Copy)]
struct Look {
    likeness: Likeness,
    is_linked: bool,
    tasks: usize,
    /// The sum of its times.
    work: f64,
}

pub(super) struct Survey<'a> {
    pub book: &'a Book,
    pub demands: Vec<DemandList<'a>>,
    /// None where the book has only one table, and nothing to compare.
    tables: Vec<Table<'a>>,
    looks: Vec<Look>,
}

/// The table with a row for each task, however the file has it.
pub(super) fn upright(sheet: &Rc<Sheet>, choices: &Choices) -> Result<Rc<Sheet>> {
    if stands_across(sheet, choices) {
        sheet.turned().map(Rc::new)
    } else {
        Ok(sheet.clone())
    }
}

impl<'a> Survey<'a> {
    /// `sheets` are the book's tables, each [`upright`].
    pub fn new(book: &'a Book, sheets: &'a [Rc<Sheet>]) -> Self {
        let is_listed = |(part, sheet): &(usize, &Rc<Sheet>)| {
            *part < book.own_parts
                && !(book.is_template && template::is_settings(sheet))
                && (book.own_parts == 1 || !skills::is_named(sheet))
        };
        let parts = book.parts.iter().enumerate().filter(is_listed);
        let demands: Vec<_> = parts
            .flat_map(|(part, sheet)| DemandList::all(part, sheet))
            .collect();
        let compared = if sheets.len() > 1 { sheets } else { &[] };
        let tables: Vec<_> = (compared
            .iter()
            .map(|sheet| Table::find(sheet, &RowChoices::default())))
        .collect();
        Self {
            book,
            looks: tables.iter().map(|table| look(table, &demands)).collect(),
            demands,
            tables,
        }
    }

    /// All tables but this one.
    pub fn others(&'a self, chosen: usize, choices: &Choices) -> Result<Vec<Other<'a>>> {
        let book = self.book;
        let told = match choices.precedence.as_deref() {
            _ if book.own_parts < book.parts.len() => (book.own_parts..book.parts.len()).collect(),
            None | Some(Choices::NONE | Choices::ORDER | Choices::COLUMNS) => Vec::new(),
            Some(sheet) => book.parts_named(sheet).or_else(|_| {
                refuse!(
                    "--precedence: there is no file or sheet \"{}\"; \
                     or write order, columns or none",
                    excerpt(sheet)
                )
            })?,
        };
        if told == [chosen] {
            refuse!("--precedence names the sheet of the tasks; --columns after=… names a column");
        }
        let other = |(part, table): (usize, &'a Table<'a>)| Other {
            part,
            table,
            name: book.name_of(part),
            is_line: self.looks[part].likeness == Likeness::Plain,
            is_precedence: told.contains(&part),
            is_used: false,
        };
        let of_skills = book.skills_parts(choices)?;
        let is_other = |&(part, table): &(usize, &Table)| {
            part != chosen
                && (told.contains(&part) || !of_skills.contains(&part))
                && !(book.is_template && template::is_settings(table.sheet))
        };
        Ok(self
            .tables
            .iter()
            .enumerate()
            .filter(is_other)
            .map(other)
            .collect())
    }

    /// The table to read, and a question if others could be the line as well.
    pub fn choose(&self, choices: &Choices) -> Result<(usize, Option<Question>)> {
        let book = self.book;
        let mut parts = match &choices.sheet {
            Some(name) => book.parts_named(name)?,
            None => book
                .template_tasks()
                .unwrap_or_else(|| (0..book.own_parts).collect()),
        };
        if let Some(number) = choices.table {
            let is_it = |&part: &usize| book.parts[part].part.unwrap_or(1) == number;
            let count = parts.len();
            parts.retain(is_it);
            if parts.is_empty() {
                refuse!("there is no table {number}; the sheet has {count}");
            }
        }
        let header = RowChoices::of(choices)?.header.filter(|&number| number > 0);
        narrow(&mut parts, |part| {
            header.is_some_and(|number| book.parts[part].row(number).is_some())
        });
        narrow(&mut parts, |part| !book.parts[part].rows.is_empty());
        // People's own times look much like those of models.
        let of_skills = book.skills_parts(choices)?;
        if parts.len() > 1 && !of_skills.is_empty() {
            narrow(&mut parts, |part| {
                !of_skills.contains(&part) && self.looks[part].likeness > Likeness::None
            });
        }
        if parts.len() > 1 {
            self.keep_likeliest(&mut parts);
        }
        let Some(&first) = parts.first() else {
            refuse!("the file is empty");
        };
        let question = (parts.len() > 1).then(|| {
            let names = listing(parts.iter().map(|&part| book.name_of(part)));
            let answer = |&part: &usize| {
                let tasks = counted(self.looks[part].tasks, "task");
                (format!("its {tasks}"), book.choice_of(part))
            };
            Question::new(
                format!("{names} could each be the line"),
                parts.iter().take(MOST_ANSWERS).map(answer),
            )
        });
        Ok((first, question))
    }

    fn keep_likeliest(&self, parts: &mut Vec<usize>) {
        let look = |part: usize| self.looks[part];
        let is_hidden = |part: usize| self.book.parts[part].is_hidden;
        let best = |hidden: bool| {
            let those = parts.iter().filter(|&&part| is_hidden(part) == hidden);
            those
                .map(|&part| look(part).likeness)
                .max()
                .unwrap_or(Likeness::None)
        };
        let is_makeshift = |part: usize| {
            is_hidden(part)
                || (look(part).likeness == Likeness::Faint
                    && words::names_no_line(&self.book.parts[part].name))
        };
        let is_unknown =
            |&part: &usize| !is_makeshift(part) && look(part).likeness == Likeness::None;
        let unknown: Vec<usize> = parts.iter().copied().filter(is_unknown).collect();
        let shown = best(false);
        let hidden = best(true);
        // What is hidden is mostly out of date, so it counts only if nothing shown is as good.
        narrow(parts, |part| match look(part).likeness {
            Likeness::None => false,
            likeness if is_hidden(part) => likeness == hidden && hidden > shown,
            likeness => likeness == shown,
        });
        if shown.max(hidden) == Likeness::None {
            parts.truncate(1);
        } else if parts.iter().all(|&part| is_makeshift(part)) {
            // The real line may only not have been understood.
            let numbers = |part: usize| {
                self.book.parts[part]
                    .rows
                    .iter()
                    .flat_map(Row::filled)
                    .filter(|cell| looks_numeric(cell))
            };
            parts.extend(
                unknown
                    .into_iter()
                    .find(|&part| numbers(part).nth(FEWEST_TIMES - 1).is_some()),
            );
        }
        // A table of the same work with less to say, such as a result, is no other line.
        let all = parts.clone();
        let repeats = |part: usize, other: usize| {
            let [own, other] = [part, other].map(look);
            (own.work - other.work).abs() <= 1e-6 * other.work
                && (own.is_linked, own.tasks) < (other.is_linked, other.tasks)
                && !own.is_linked
        };
        parts.retain(|&part| !all.iter().any(|&other| repeats(part, other)));
    }
}

/// Keeps those that pass the test, if any does.
pub(super) fn narrow(items: &mut Vec<usize>, test: impl Fn(usize) -> bool) {
    if items.iter().any(|&item| test(item)) {
        items.retain(|&item| test(item));
    }
}

fn look(table: &Table, demands: &[DemandList]) -> Look {
    let mut look = Look {
        likeness: Likeness::None,
        is_linked: false,
        tasks: 0,
        work: 0.0,
    };
    let Ok(reading) = Reading::of(table, &Choices::default(), demands) else {
        return look;
    };
    let times = reading.times();
    let rows = reading.task_rows();
    let links = reading.with_any(Role::is_precedence);
    look.tasks = rows.clone().count();
    look.is_linked = links.iter().any(|&column| table.cells(column).len() > 0);
    look.work = (rows.flat_map(|row| {
        times
            .iter()
            .filter_map(|&column| magnitude(row.cell(column)?))
    }))
    .sum();
    let name = &table.sheet.name;
    let is_timed = times
        .iter()
        .any(|&column| table.meanings[column] == Some(Meaning::Time));
    let is_headed = table.has(Meaning::Id) || table.has(Meaning::Name);
    let are_marks = times.iter().all(|&column| {
        // The first may be the number of a task over a column of a matrix.
        let numbers = table.cells(column).filter(|cell| looks_numeric(cell));
        numbers.skip(1).all(|cell| mark(cell.text()).is_some())
    });
    look.likeness = match () {
        () if conveyor::has_station_rows(table).is_some() && table.body.len() > 1 => {
            Likeness::Conveyor
        }
        () if times.is_empty()
            || look.tasks < 2
            || (are_marks && !(is_timed && look.is_linked)) =>
        {
            Likeness::None
        }
        () if !is_timed && (words::names_precedence(name) || words::is_demand_label(name)) => {
            Likeness::None
        }
        () if look.is_linked && (is_timed || is_headed || table.columns.len() > 2) => {
            Likeness::Plain
        }
        () if is_headed && !words::names_no_line(name) && (is_timed || times.len() > 1) => {
            Likeness::Plain
        }
        () if reading.first(Role::Id).is_some() || is_timed => Likeness::Faint,
        () => Likeness::None,
    };
    look
}
