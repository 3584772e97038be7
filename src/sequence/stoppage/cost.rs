//! What the methods need to know of a conveyor or a balanced plan: the cost of an order.

use std::ops::Range;

use super::Objective;
use super::belt::{Belt, in_units};
use crate::line::Mix;
use crate::search::{Flow, Incumbent, Search, Searcher};

pub(super) trait Landscape: Sync {
    fn measure(&self) -> &'static str;

    /// `scratch` saves an allocation.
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

    /// A lower bound for every order that begins with the first `filled` units. The others stand as one model past the last.
    fn bound(&self, sequence: &[usize], filled: usize, scratch: &mut Vec<i128>) -> f64;

    /// Each model's work at each station.
    fn work(&self) -> Vec<Vec<f64>>;

    /// The conveyor, if the cost is its stoppage, which vector lanes can evaluate.
    fn belt(&self) -> Option<&Belt> {
        None
    }
}

pub(super) struct Conveyor<'a> {
    belt: &'a Belt,
    objective: Objective,
    /// What the busiest station alone makes unavoidable.
    floor: f64,
}

impl<'a> Conveyor<'a> {
    pub fn new(belt: &'a Belt, objective: Objective) -> Self {
        let gaps = belt.mix.total() as i128 - 1;
        let excess = |m: usize, walk: i128| {
            (belt.total_work(m) + gaps * (walk - belt.cycle) - belt.windows[m]).max(0)
        };
        let stations = 0..belt.windows.len();
        let floor = match objective {
            Objective::Stoppage => stations
                .map(|m| excess(m, belt.walks[m]))
                .max()
                .unwrap_or(0),
            Objective::UtilityWork => stations.map(|m| excess(m, 0)).sum(),
            Objective::WorkloadDeviation => 0,
        };
        Self {
            belt,
            objective,
            floor: in_units(floor),
        }
    }
}

impl Landscape for Conveyor<'_> {
    fn measure(&self) -> &'static str {
        match self.objective {
            Objective::Stoppage => "stoppage",
            Objective::UtilityWork => "utility work",
            Objective::WorkloadDeviation => "workload deviation",
        }
    }

    fn cost(&self, sequence: &[usize], scratch: &mut Vec<i128>) -> f64 {
        match self.objective {
            Objective::Stoppage => in_units(self.belt.run(sequence, scratch, |_| ())),
            Objective::UtilityWork => self.belt.utility_work(sequence),
            Objective::WorkloadDeviation => self.belt.workload_deviation(sequence),
        }
    }

    /// Less work never stops the belt for longer, so the open places take each station's least time.
    fn bound(&self, sequence: &[usize], filled: usize, scratch: &mut Vec<i128>) -> f64 {
        let known = if self.objective == Objective::WorkloadDeviation {
            &sequence[..filled]
        } else {
            sequence
        };
        self.cost(known, scratch).max(self.floor)
    }

    fn work(&self) -> Vec<Vec<f64>> {
        self.belt.times[..self.belt.mix.units.len()]
            .iter()
            .map(|times| times.iter().copied().map(in_units).collect())
            .collect()
    }

    fn belt(&self) -> Option<&Belt> {
        (self.objective == Objective::Stoppage).then_some(self.belt)
    }
}

/// One search for an order.
pub(super) struct Task<'a, L> {
    pub landscape: &'a L,
    pub mix: &'a Mix,
    pub start: Vec<usize>,
    pub search: &'a Search,
    pub best: Incumbent<f64, Vec<usize>>,
    pub floor: f64,
}

impl<'a, L: Landscape> Task<'a, L> {
    pub fn new(landscape: &'a L, mix: &'a Mix, start: Vec<usize>, search: &'a Search) -> Self {
        let floor = landscape.bound(&vec![mix.units.len(); start.len()], 0, &mut Vec::new());
        Self {
            landscape,
            mix,
            start,
            search,
            best: Incumbent::new(),
            floor,
        }
    }

    /// Evaluates an order, and keeps it if it is the best so far.
    pub fn rate(
        &self,
        sequence: &[usize],
        scratch: &mut Vec<i128>,
        searcher: &mut Searcher,
    ) -> Flow<f64> {
        let cost = self.landscape.cost(sequence, scratch);
        self.best
            .offer(self.search, cost, cost, || sequence.to_vec());
        searcher.spend(1)?;
        Ok(cost)
    }

    pub fn least(&self) -> f64 {
        self.best.cost().unwrap_or(f64::INFINITY)
    }

    pub fn sequence(&self) -> Vec<usize> {
        self.best
            .get()
            .map_or_else(|| self.start.clone(), |(_, sequence)| sequence)
    }

    pub fn is_at_floor(&self) -> bool {
        self.mix.units.len() == 1 || self.least() <= self.floor
    }
}
