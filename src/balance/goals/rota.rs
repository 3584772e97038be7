//! Shares the work between tactics, with no clock involved: the one that has had least of its share goes next.

use std::sync::Mutex;

use super::Tactic;
use crate::search::{Flow, Searcher, Stop, lock};

/// Beyond this, a doubling of effort would never finish.
const MOST_EFFORT: u32 = 36;

pub(super) struct Rota<K>(Mutex<Vec<Entry<K>>>);

struct Entry<K> {
    tactic: Tactic<K>,
    effort: u32,
    spent: f64,
    running: usize,
    retired: bool,
}

/// How a tactic's turn went.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Turn {
    /// It made progress, or was overtaken, so the same effort is worth another try.
    Repeat,
    TryHarder,
    Retire,
}

impl<K: Copy> Rota<K> {
    pub fn new(tactics: Vec<Tactic<K>>) -> Self {
        let entry = |tactic| Entry {
            tactic,
            effort: 0,
            spent: 0.0,
            running: 0,
            retired: false,
        };
        Self(Mutex::new(tactics.into_iter().map(entry).collect()))
    }

    /// Gives the next tactic a turn at its current effort.
    pub fn turn(
        &self,
        searcher: &mut Searcher,
        work: impl FnOnce(Tactic<K>, u32, &mut Searcher) -> Flow<Turn>,
    ) -> Flow {
        let entries = || lock(&self.0);
        let chosen = {
            let mut entries = entries();
            // A running turn will about double what its tactic has spent.
            let due = |entry: &Entry<K>| {
                (entry.spent + 1.0) * (1 + 2 * entry.running) as f64 / entry.tactic.share
            };
            let open = entries
                .iter_mut()
                .enumerate()
                .filter(|(_, entry)| !entry.retired);
            open.min_by(|a, b| due(a.1).total_cmp(&due(b.1)))
                .map(|(index, entry)| {
                    entry.running += 1;
                    entry.effort += 1;
                    (index, entry.tactic, (entry.effort - 1).min(MOST_EFFORT))
                })
        };
        let Some((index, tactic, effort)) = chosen else {
            searcher.search.halt(Stop::Memory);
            return searcher.spend(0);
        };
        let before = searcher.spent();
        let turn = work(tactic, effort, searcher)?;
        searcher.spend(1)?;
        let entry = &mut entries()[index];
        entry.running -= 1;
        entry.spent += (searcher.spent() - before) as f64;
        match turn {
            Turn::Repeat => entry.effort = entry.effort.min(effort),
            Turn::TryHarder => {}
            Turn::Retire => entry.retired = true,
        }
        Ok(())
    }
}
