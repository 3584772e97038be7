//! How far apart in the sequence the two pieces of each station of a mixed U are.
//!
//! That depends on the legs further in, which the beam has yet to fill. So a pass guesses how many legs
//! have work in all, each node counts down from there, and a plan is as its loads were judged only if
//! the count ends at the turn.

use super::loads::Pick;
use crate::balance::goals::Probe;
use crate::balance::one_sided::assignment::Assignment;
use crate::balance::problem::Problem;
use crate::search::Searcher;

/// At most this share of the stations is taken to have only one leg.
const ONE_LEGGED: f64 = 0.5;

#[derive(Clone, Copy)]
pub(super) struct Gaps {
    cycles: usize,
    /// That of the first station.
    pub first: usize,
}

impl Gaps {
    pub fn guess(problem: &Problem, probe: &Probe<Assignment>, searcher: &mut Searcher) -> Self {
        let inner = probe.operators - 1;
        let one_legged = searcher.below(1 + (inner as f64 * ONE_LEGGED).ceil() as usize);
        Self {
            cycles: problem.cycles,
            first: (2 * inner - one_legged) % problem.cycles,
        }
    }

    /// The gap of the station after one with this gap and this load.
    pub fn after(self, gap: usize, load: &[Pick]) -> usize {
        let legs = 1 + usize::from(load.iter().any(|pick| pick.end != load[0].end));
        (gap + 2 * self.cycles - legs) % self.cycles
    }

    /// How many of so many stations must stay empty for the count to end at the turn, from a station
    /// with this gap on. `None` if they have too few legs for that.
    pub fn unusable(self, gap: usize, stations: usize) -> Option<usize> {
        let spare = (2 * (stations - 1)).checked_sub(gap)?;
        let legs = 2 * stations - 1 - spare % self.cycles;
        Some(stations.saturating_sub(legs))
    }
}
