//! Walking: an operator's loop takes 2 · max(front length, back length), and two crossings if both
//! legs have work.
//!
//! A straight line walks each task's length twice, and a U at least once. The searches count that
//! much as part of the task's time, so every bound on sums of times includes it. What a station of a
//! U walks beyond that is its *detour*. A task that joins a load may shorten the detour, but never by
//! more than its own length, so a load's time still only grows.

use super::{BACK, FRONT, Load};

/// Only a U on which someone walks has one. Times are in millionths.
pub(in crate::balance) struct Walking {
    pub lengths: Vec<i64>,
    pub crossing: i64,
}

impl Walking {
    #[inline]
    fn detour(&self, [front, back]: [i64; 2], crosses: bool) -> i64 {
        if crosses {
            (front - back).abs() + 2 * self.crossing
        } else {
            front + back
        }
    }

    #[inline]
    pub(super) fn detour_of(&self, load: &Load) -> i64 {
        self.detour_after(load, None, None)
    }

    /// The detour if one task were to leave the load and one to join it, each given with its leg.
    #[inline]
    pub fn detour_after(
        &self,
        load: &Load,
        leaving: Option<(usize, usize)>,
        joining: Option<(usize, usize)>,
    ) -> i64 {
        let mut lengths = load.lengths;
        let mut counts = [FRONT, BACK].map(|leg| load.on_leg(leg).len());
        if let Some((task, leg)) = leaving {
            lengths[leg] -= self.lengths[task];
            counts[leg] -= 1;
        }
        if let Some((task, leg)) = joining {
            lengths[leg] += self.lengths[task];
            counts[leg] += 1;
        }
        self.detour(lengths, !load.is_turn && !counts.contains(&0))
    }

    /// A lower bound on the detours of so many stations that share these tasks, with the turn among
    /// them. Each has a task, and either walks back along it or crosses.
    pub fn least_detour(&self, tasks: impl Iterator<Item = usize>, stations: usize) -> i64 {
        let Some(shortest) = tasks.map(|task| self.lengths[task]).min() else {
            return 0;
        };
        shortest + shortest.min(2 * self.crossing) * stations.saturating_sub(1) as i64
    }
}
