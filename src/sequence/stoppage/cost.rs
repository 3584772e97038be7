//! What the methods need to know of a conveyor or a balanced plan: the cost of an order.

use std::ops::Range;

use super::Objective;
use super::conveyor::{Conveyor, in_units};

/// In every method, `scratch` only saves an allocation.
pub(super) trait CostFunction: Sync {
    /// The cost's name, for the watcher.
    fn measure(&self) -> &'static str;

    fn cost(&self, sequence: &[usize], scratch: &mut Vec<i128>) -> f64;

    /// The cost, less any part that the order within the stretch cannot affect.
    fn cost_around(
        &self,
        sequence: &[usize],
        _stretch: Range<usize>,
        scratch: &mut Vec<i128>,
    ) -> f64 {
        self.cost(sequence, scratch)
    }

    /// A lower bound for every order that begins with the first `filled` units. The other places
    /// hold the *lightest model*: one past the last real one, with each station's least time.
    fn bound(&self, sequence: &[usize], filled: usize, scratch: &mut Vec<i128>) -> f64;

    /// Each model's work at each station.
    fn work(&self) -> Vec<Vec<f64>>;

    /// The conveyor, if the cost is its stoppage, which vector lanes can evaluate.
    fn conveyor(&self) -> Option<&Conveyor> {
        None
    }
}

/// One of the three objectives of a moving conveyor.
pub(super) struct ConveyorCost<'a> {
    conveyor: &'a Conveyor,
    objective: Objective,
    capacity_bound: f64,
}

impl<'a> ConveyorCost<'a> {
    pub fn new(conveyor: &'a Conveyor, objective: Objective) -> Self {
        Self {
            conveyor,
            objective,
            capacity_bound: in_units(capacity_bound(conveyor, objective)),
        }
    }
}

/// A bound for any order. With no stop, a worker has (units − 1) × cycle time + window between the
/// first unit's arrival and the last one's departure, for all of his work and his walks. One stop
/// gives every station more time, so stoppage is at least the greatest excess. Utility work ignores
/// walks, and each station has its own, so it is at least the sum of the excesses.
fn capacity_bound(conveyor: &Conveyor, objective: Objective) -> i128 {
    let gaps = conveyor.mix.total() as i128 - 1;
    let excess = |station: usize, walk: i128| {
        let available = gaps * conveyor.cycle_time + conveyor.windows[station];
        (conveyor.total_work(station) + gaps * walk - available).max(0)
    };
    let stations = 0..conveyor.windows.len();
    match objective {
        Objective::Stoppage => stations
            .map(|station| excess(station, conveyor.walks[station]))
            .max()
            .unwrap_or(0),
        Objective::UtilityWork => stations.map(|station| excess(station, 0)).sum(),
        Objective::WorkloadDeviation => 0,
    }
}

impl CostFunction for ConveyorCost<'_> {
    fn measure(&self) -> &'static str {
        match self.objective {
            Objective::Stoppage => "stoppage",
            Objective::UtilityWork => "utility work",
            Objective::WorkloadDeviation => "workload deviation",
        }
    }

    fn cost(&self, sequence: &[usize], scratch: &mut Vec<i128>) -> f64 {
        match self.objective {
            Objective::Stoppage => in_units(self.conveyor.stoppage(sequence, scratch, |_| ())),
            Objective::UtilityWork => self.conveyor.utility_work(sequence),
            Objective::WorkloadDeviation => self.conveyor.workload_deviation(sequence),
        }
    }

    /// Stoppage and utility work are built from the times by sums, maxima and minima alone, so
    /// less work never raises them. It can raise workload deviation; but that is a sum of squares,
    /// one for each beginning of the order, and those of the filled places are final.
    fn bound(&self, sequence: &[usize], filled: usize, scratch: &mut Vec<i128>) -> f64 {
        let known = if self.objective == Objective::WorkloadDeviation {
            &sequence[..filled]
        } else {
            sequence
        };
        self.cost(known, scratch).max(self.capacity_bound)
    }

    fn work(&self) -> Vec<Vec<f64>> {
        self.conveyor.times[..self.conveyor.mix.units.len()]
            .iter()
            .map(|times| times.iter().copied().map(in_units).collect())
            .collect()
    }

    fn conveyor(&self) -> Option<&Conveyor> {
        (self.objective == Objective::Stoppage).then_some(self.conveyor)
    }
}
