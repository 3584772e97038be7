//! The best solution so far, shared between threads.

use std::sync::Mutex;

use super::Search;
use super::run::lock;

/// The solution with the least cost of all that were offered.
pub(crate) struct Incumbent<C, S>(Mutex<Option<Held<C, S>>>);

struct Held<C, S> {
    cost: C,
    solution: S,
    shown: bool,
}

impl<C: PartialOrd + Copy, S: Clone> Incumbent<C, S> {
    pub fn new() -> Self {
        Self(Mutex::new(None))
    }

    /// Keeps the solution if it is better, and only then builds it. The figure is its cost as a
    /// watcher should see it.
    pub fn offer(
        &self,
        search: &Search,
        cost: C,
        figure: f64,
        solution: impl FnOnce() -> S,
    ) -> bool {
        let mut held = lock(&self.0);
        let better = held.as_ref().is_none_or(|held| cost < held.cost);
        if better {
            *held = Some(Held {
                cost,
                solution: solution(),
                shown: false,
            });
            search.note_improvement(figure);
        }
        better
    }

    pub fn cost(&self) -> Option<C> {
        lock(&self.0).as_ref().map(|held| held.cost)
    }

    pub fn get(&self) -> Option<(C, S)> {
        lock(&self.0)
            .as_ref()
            .map(|held| (held.cost, held.solution.clone()))
    }

    /// The solution, if it has changed since the last call.
    pub fn fresh(&self) -> Option<S> {
        let mut held = lock(&self.0);
        let held = held.as_mut().filter(|held| !held.shown)?;
        held.shown = true;
        Some(held.solution.clone())
    }
}
