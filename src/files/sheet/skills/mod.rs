//! A skills matrix: who can do which task, and how fast.
//!
//! [`grid`] finds the tasks and the people, whichever way round they stand. [`scale`] decides what the
//! cells mean, and asks where they could mean two things. [`own`] is the form in which taktline writes
//! and edits it.

mod grid;
pub(crate) mod own;
mod scale;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use self::grid::{Grid, Person};
use self::scale::{Scale, Skill};
use super::cells::Sheet;
use super::choices::{Choices, Question};
use super::{Book, words};
use crate::error::{Error, Result, refuse};
use crate::line::text::{counted, excerpt, listing};
use crate::line::{Line, Share, Worker, limits};

/// The people of a matrix.
pub(crate) struct Matrix {
    pub workers: Vec<Worker>,
    pub notices: Vec<String>,
    /// While there is one, the workers are those of its first answer.
    pub question: Option<Question>,
}

impl Matrix {
    /// Gives the line these workers. Whoever it had already stays absent, or at their station, unless
    /// the matrix says so of anyone.
    pub fn give_to(mut self, line: &mut Line) -> Vec<String> {
        let tells_absence = self.workers.iter().any(|worker| worker.absent);
        let tells_places = self.workers.iter().any(|it| !it.current.is_empty());
        for worker in &mut self.workers {
            if let Some(old) = line.worker(&worker.name) {
                worker.absent |= old.absent && !tells_absence;
                if !tells_places {
                    worker.current.clone_from(&old.current);
                }
            }
        }
        line.workers = self.workers;
        self.notices
    }
}

impl Book {
    /// The matrix of a file that is there for nothing else: that of its first sheet which has one.
    pub fn matrix(&self, line: &Line, choices: &Choices) -> Result<Matrix> {
        let mut parts: Vec<usize> = (0..self.own_parts).collect();
        parts.sort_by_key(|&part| (self.parts[part].is_hidden, !is_named(&self.parts[part])));
        self.first_matrix(&parts, line, choices)?
            .ok_or_else(|| no_matrix(line))
    }

    #[cfg(feature = "tui")]
    pub fn has_matrix(&self, line: &Line) -> bool {
        (self.parts.iter()).any(|sheet| Grid::find(sheet, line).is_some())
    }

    /// The tables beside the line's that are to hold its skills.
    pub(super) fn skills_parts(&self, choices: &Choices) -> Result<Vec<usize>> {
        match choices.skills.as_deref() {
            None | Some(Choices::NONE) => {
                let named = (0..self.own_parts).filter(|&part| is_named(&self.parts[part]));
                Ok(named.filter(|_| self.own_parts > 1).collect())
            }
            Some(sheet) => self
                .parts_named(sheet)
                .or_else(|_| refuse!("--skills: there is no file or sheet \"{}\"", excerpt(sheet))),
        }
    }

    pub(super) fn first_matrix(
        &self,
        parts: &[usize],
        line: &Line,
        choices: &Choices,
    ) -> Result<Option<Matrix>> {
        for &part in parts {
            let place = (self.own_parts > 1).then(|| self.name_of(part));
            let in_place = |error| place.iter().fold(error, Error::at);
            if let Some(mut matrix) = read(&self.parts[part], line, choices).map_err(in_place)? {
                if let Some(place) = place {
                    matrix.notices[0] = format!("{place}: {}", matrix.notices[0]);
                    for question in &mut matrix.question.iter_mut() {
                        question.doubt = format!("{place}: {}", question.doubt);
                    }
                }
                return Ok(Some(matrix));
            }
        }
        Ok(None)
    }
}

pub(super) fn no_matrix(line: &Line) -> Error {
    let ids = listing(line.tasks.iter().take(3).map(|task| excerpt(&task.id)));
    Error::input(format!(
        "found no skills matrix; it needs the people along one edge, and along the other the tasks \
         by their names or ids ({ids})"
    ))
}

/// Whether the sheet's name or its title says that it is about skills.
pub(super) fn is_named(sheet: &Sheet) -> bool {
    let first = sheet
        .filled_rows()
        .next()
        .filter(|row| row.filled().count() == 1);
    let title = first.and_then(|row| row.filled().next());
    words::names_skills(&sheet.name) || title.is_some_and(|it| words::names_skills(it.text()))
}

fn read(sheet: &Sheet, line: &Line, choices: &Choices) -> Result<Option<Matrix>> {
    if let Some(workers) = own::read(sheet, line) {
        let workers = workers?;
        return Ok(Some(Matrix {
            notices: vec![format!("read the skills of {}", people(workers.len()))],
            workers,
            question: None,
        }));
    }
    let Some(grid) = Grid::find(sheet, line) else {
        return Ok(None);
    };
    limits::within(grid.people.len(), limits::WORKERS, "workers")?;
    let (mut scale, question) = Scale::of(&grid, line, choices)?;
    let workers = grid
        .people
        .iter()
        .map(|it| worker(it, &grid, &mut scale, line));
    let workers: Vec<Worker> = workers.collect::<Result<_>>()?;
    let mut notices = vec![format!(
        "read the skills of {} ({}): {}",
        people(workers.len()),
        listing(workers.iter().map(|worker| excerpt(&worker.name))),
        scale.describe()
    )];
    notices.extend(grid.remarks(line));
    Ok(Some(Matrix {
        workers,
        notices,
        question,
    }))
}

fn people(count: usize) -> String {
    counted(count, "worker")
}

/// The percentage that a person has most often is their efficiency, and the others become own times.
fn worker(person: &Person, grid: &Grid, scale: &mut Scale, line: &Line) -> Result<Worker> {
    let row = &person.row;
    let mut worker = Worker::new(&person.name);
    for &(detail, column) in &grid.details {
        (row.cell(column).map_or(Ok(()), super::cells::Cell::check))
            .and_then(|()| detail.set(&mut worker, row.text(column)))
            .map_err(|error| error.at(row.place(column)))?;
    }
    let mut skills = Vec::new();
    let mut counts = FxHashMap::<Share, usize>::default();
    for &(column, task) in &grid.tasks {
        let skill = scale
            .read(row.cell(column))
            .map_err(|error| error.at(row.place(column)))?;
        match skill {
            Skill::Pace(pace) => *counts.entry(pace).or_default() += 1,
            Skill::Can => *counts.entry(Share::ONE).or_default() += 1,
            Skill::Cannot | Skill::Time(_) => {}
        }
        skills.push((&line.tasks[task], skill));
    }
    let has_own_efficiency = worker.efficiency.is_some();
    let usual = counts
        .into_iter()
        .max_by_key(|&(pace, count)| (count, pace));
    let usual = worker
        .efficiency
        .or(usual.map(|it| it.0))
        .unwrap_or(Share::ONE);
    worker.efficiency = Some(usual).filter(|&it| it != Share::ONE);
    for (task, skill) in skills {
        match skill {
            Skill::Cannot => _ = worker.cannot.insert(task.id.clone()),
            Skill::Can if has_own_efficiency => {}
            Skill::Can => worker.set_pace(task, Share::ONE),
            Skill::Pace(pace) => worker.set_pace(task, pace),
            Skill::Time(time) => {
                worker
                    .times
                    .insert(task.id.clone(), vec![time; line.models.len()]);
            }
        }
    }
    Ok(worker)
}
