//! The line being edited: its history, its problems, and where it is saved.

use std::path::PathBuf;
use std::sync::Arc;

use crate::error::Result;
use crate::line::{Fault, Line, Place, Task};

/// What turns the line into a neighbouring version. Only the tasks that differ are kept, so history stays small.
struct Change {
    start: usize,
    /// How many tasks to take out there, and those to put in.
    removed: usize,
    tasks: Vec<Task>,
    /// Everything but the tasks, if any of it differs.
    rest: Option<Line>,
}

impl Change {
    /// The change that leads from `new` back to `old`.
    fn back(new: &mut Line, mut old: Line) -> Self {
        let (mut old_tasks, new_tasks) = (
            std::mem::take(&mut old.tasks),
            std::mem::take(&mut new.tasks),
        );
        let start = old_tasks
            .iter()
            .zip(&new_tasks)
            .take_while(|(a, b)| a == b)
            .count();
        let same_end = old_tasks[start..]
            .iter()
            .rev()
            .zip(new_tasks[start..].iter().rev())
            .take_while(|(a, b)| a == b)
            .count();
        let (removed, rest) = (
            new_tasks.len() - start - same_end,
            (old != *new).then_some(old),
        );
        new.tasks = new_tasks;
        Self {
            start,
            removed,
            tasks: old_tasks.drain(start..old_tasks.len() - same_end).collect(),
            rest,
        }
    }

    /// Applies the change, and returns its inverse.
    fn apply(self, line: &mut Line) -> Self {
        let (added, mut tasks) = (self.tasks.len(), std::mem::take(&mut line.tasks));
        let taken = tasks
            .splice(self.start..self.start + self.removed, self.tasks)
            .collect();
        let rest = self.rest.map(|rest| std::mem::replace(line, rest));
        line.tasks = tasks;
        Self {
            start: self.start,
            removed: added,
            tasks: taken,
            rest,
        }
    }
}

#[derive(Default)]
pub(in crate::tui) struct Document {
    pub line: Arc<Line>,
    /// Where Ctrl-S saves without asking.
    pub path: Option<PathBuf>,
    /// The file that the line was imported from, which is never written over.
    pub source: Option<PathBuf>,
    pub problems: Vec<Fault>,
    /// `None` if the line as it stands is nowhere else.
    saved: Option<Arc<Line>>,
    unsaved: bool,
    undo: Vec<Change>,
    redo: Vec<Change>,
}

impl Document {
    pub fn new(line: Line, path: Option<PathBuf>, source: Option<PathBuf>) -> Self {
        let line = Arc::new(line);
        let mut document = Self {
            saved: Some(line.clone()),
            line,
            path,
            source,
            ..Self::default()
        };
        document.review();
        document
    }

    pub fn is_unsaved(&self) -> bool {
        self.unsaved
    }

    pub fn set_saved(&mut self, saved: bool) {
        (self.saved, self.unsaved) = (saved.then(|| self.line.clone()), !saved);
    }

    /// Makes the whole change or, on an error, none of it. Returns whether the line is any different.
    pub fn edit(&mut self, change: impl FnOnce(&mut Line) -> Result<()>) -> Result<bool> {
        let mut line = Line::clone(&self.line);
        change(&mut line)?;
        line.within_limits()?;
        if line == *self.line {
            return Ok(false);
        }
        self.undo
            .push(Change::back(&mut line, Line::clone(&self.line)));
        self.redo.clear();
        self.line = Arc::new(line);
        self.review();
        Ok(true)
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    /// Undoes or redoes one edit. Returns the first task that it touched, if any; `None` if there is no such edit.
    #[expect(clippy::option_option, reason = "an edit need not touch a task")]
    pub fn travel(&mut self, back: bool) -> Option<Option<usize>> {
        let (from, to) = if back {
            (&mut self.undo, &mut self.redo)
        } else {
            (&mut self.redo, &mut self.undo)
        };
        let inverse = from.pop()?.apply(Arc::make_mut(&mut self.line));
        let touched = inverse.rest.is_none().then_some(inverse.start);
        to.push(inverse);
        self.review();
        Some(touched)
    }

    /// The name to show, and to suggest for files.
    pub fn title(&self) -> String {
        let file = self
            .path
            .as_ref()
            .or(self.source.as_ref())
            .and_then(|path| path.file_stem())
            .map(|stem| stem.to_string_lossy().into());
        Some(self.line.name.clone())
            .filter(|name| !name.is_empty())
            .or(file)
            .unwrap_or_else(|| "New line".into())
    }

    fn review(&mut self) {
        let line = &*self.line;
        self.unsaved = self.saved.as_deref() != Some(line);
        self.problems = line.faults();
        let mut add = |place, message: &str| {
            self.problems.push(Fault {
                place,
                message: message.into(),
            });
        };
        if line.total_demand() == 0 {
            add(
                Place::Demand(0),
                "no model has any demand; give at least one a demand above 0",
            );
        } else if line.cycle_time().is_err() && !(line.tasks.is_empty() && line.conveyor.is_empty())
        {
            add(
                Place::Pace,
                "the line needs a cycle time, or the available time for the whole demand",
            );
        }
        for (s, station) in line
            .conveyor
            .iter()
            .enumerate()
            .filter(|(_, station)| station.window.millionths() == 0)
        {
            add(
                Place::Window(s),
                &format!("conveyor station {} needs a window", station.name),
            );
        }
        let Some(cycle) = line.cycle_time().ok().filter(|_| line.parallel.is_none()) else {
            return;
        };
        for (t, task) in line.tasks.iter().enumerate() {
            if let Some(m) =
                (0..line.models.len()).find(|&m| line.models[m].demand > 0 && task.time(m) > cycle)
            {
                add(
                    Place::TaskTime(t, m),
                    &format!(
                        "task {} takes longer than the cycle time of {cycle}; split it, or allow parallel stations",
                        task.id
                    ),
                );
            }
        }
    }
}
