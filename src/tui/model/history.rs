//! Undo and redo.

use strum::Display;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Display)]
#[strum(serialize_all = "lowercase")]
pub(in crate::tui) enum Direction {
    Undo,
    Redo,
}

/// Steps, each of which leads to a neighbouring version of something.
pub(super) struct History<Step> {
    undo: Vec<Step>,
    redo: Vec<Step>,
}

impl<Step> Default for History<Step> {
    fn default() -> Self {
        Self {
            undo: Vec::new(),
            redo: Vec::new(),
        }
    }
}

impl<Step> History<Step> {
    /// Notes a new change, by the step that undoes it.
    pub fn record(&mut self, back: Step) {
        self.undo.push(back);
        self.redo.clear();
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    /// Takes the next step, if there is one. `apply` carries it out and returns its inverse.
    pub fn go(&mut self, direction: Direction, apply: impl FnOnce(Step) -> Step) -> Option<&Step> {
        let (from, to) = match direction {
            Direction::Undo => (&mut self.undo, &mut self.redo),
            Direction::Redo => (&mut self.redo, &mut self.undo),
        };
        to.push(apply(from.pop()?));
        to.last()
    }
}
