//! The choices that one pass makes beforehand, and the priority that they give each task.
//!
//! No one priority rule suits every line, so each pass mixes several with random weights.

use super::direction::Direction;
use super::graph::Graph;
use super::layer::Sizes;
use crate::balance::problem::Problem;
use crate::balance::station::{BACK, FRONT};
use crate::search::Searcher;

/// The greatest weight of each priority rule, beside 1 for the work placed.
struct Limits {
    /// Long tasks, which are hard to fit late.
    size: f64,
    /// Tasks that are large in the strongest bin-packing relaxation.
    packing: f64,
    /// Tasks that much work waits for.
    positional_weight: f64,
    /// Tasks that are far longer on one model than on average.
    peak: f64,
    /// Tasks that earlier passes found hard to place.
    price: f64,
    /// A cost for each task, which spares the small ones to fill gaps.
    count: f64,
    /// The least [`super::loads::Loads::spread`], and its range.
    least_spread: f64,
    spread: f64,
}

const SINGLE_MODEL: Limits = Limits {
    size: 0.3,
    packing: 0.5,
    positional_weight: 0.1,
    peak: 0.0,
    price: 0.0,
    count: 0.02,
    least_spread: 9.0,
    spread: 5.0,
};
const MIXED_MODEL: Limits = Limits {
    size: 0.1,
    packing: 0.04,
    positional_weight: 0.5,
    peak: 0.5,
    price: 2.0,
    count: 0.02,
    least_spread: 6.0,
    spread: 5.0,
};
/// The greatest weight of tasks that an early deadline waits for. It shares the draw of the
/// positional weight.
const DEADLINE: f64 = 1.0;
/// With less than this share of a station to spare in all, idle time is too small to count beside the
/// priorities, and the first stations would use it up. So to use it all then costs up to this much.
/// It takes the draw of the peak, which a single model does not have.
const TIGHT: f64 = 0.06;
const THRIFT: f64 = 3.0;

/// The greatest price of a copy of a tool whose stock can run out. It shares the draw of the count.
const COPY: f64 = 0.6;
/// The greatest weight of the margin that a task needs by itself. It shares the draw of the size.
const MARGIN: f64 = 0.5;

#[derive(Debug, Clone)]
pub(in crate::balance::one_sided) struct Configuration {
    pub sequence: Vec<usize>,
    /// The stations, besides the one at the turn, that have one leg only; modulo the length of the
    /// sequence. With the sequence, this decides the pairs of models at each station.
    pub one_legged: usize,
    /// From 0 to 1: the share of each of the [`Limits`].
    pub weights: [f64; 7],
    /// What each task, by the problem's number, has proved to cost; may be empty.
    pub prices: Vec<f64>,
}

/// What the priorities of a pass depend on, besides its configuration.
pub(super) struct Setting<'a> {
    pub problem: &'a Problem<'a>,
    pub graph: &'a Graph,
    pub direction: Direction,
    pub cycle_time: i64,
    pub operators: usize,
    /// Each task's sizes, and what one operator offers.
    pub sizes: Vec<Sizes>,
    pub capacities: Sizes,
}

impl Configuration {
    pub fn at_random(sequence: Vec<usize>, one_legged: usize, searcher: &mut Searcher) -> Self {
        let weights = std::array::from_fn(|_| searcher.uniform());
        Self {
            sequence,
            one_legged,
            weights,
            prices: Vec::new(),
        }
    }

    pub(super) fn copy_price(&self) -> f64 {
        let [.., count, _] = self.weights;
        COPY * count
    }

    pub(super) fn spread(&self, is_mixed: bool) -> i64 {
        let limits = if is_mixed {
            &MIXED_MODEL
        } else {
            &SINGLE_MODEL
        };
        let [.., spread] = self.weights;
        (limits.least_spread + limits.spread * spread) as i64
    }

    /// How much placing each task improves a node's rank, in operators. `deadlines` has the station
    /// by which each should be placed, or is empty.
    pub(super) fn priorities(
        &self,
        setting: &Setting,
        is_mixed: bool,
        deadlines: &[Option<usize>],
    ) -> Vec<f64> {
        let Setting {
            problem,
            graph,
            cycle_time,
            ..
        } = *setting;
        let limits = if is_mixed {
            &MIXED_MODEL
        } else {
            &SINGLE_MODEL
        };
        let [size, packing, positional, peak, price, count, _] = self.weights;
        // What one operator has left over from whole weights is of use to a crew.
        let capacity = if problem.has_crews() {
            problem.capacity(1, cycle_time) as f64 / graph.unit as f64
        } else {
            setting.capacities[0].max(1) as f64
        };
        let numbered_stations = problem.rules().properties.numbered_stations as f64;
        let total: i64 = setting.sizes.iter().map(|sizes| sizes[0]).sum();
        let slack = (capacity * setting.operators as f64 - total as f64).max(0.0) + 1.0;
        let is_tight = !is_mixed && slack < TIGHT * capacity;
        let thrift = if is_tight {
            THRIFT * peak * capacity / slack
        } else {
            0.0
        };
        let priority = |task: usize| {
            let work = graph.weight[task] as f64 / capacity;
            let waits_for = |end: usize| graph.positional_weight[end][task];
            let held_up = match setting.direction {
                Direction::Forward | Direction::Unordered { is_u: false } => waits_for(BACK),
                Direction::Backward => waits_for(FRONT),
                _ => (waits_for(BACK) - waits_for(FRONT)).abs(),
            };
            let deadline = deadlines.get(task).copied().flatten();
            let urgency = deadline.map_or(0.0, |last| 1.0 - last as f64 / numbered_stations);
            let packed = setting.sizes[task][1] as f64 / setting.capacities[1].max(1) as f64;
            let above_mean = problem.longest[graph.task[task]] as f64 / cycle_time as f64 - work;
            let margin = (problem.margins()).map_or(0.0, |it| {
                it.exactly(it.mean_variance(graph.task[task]) as f64)
            });
            let factor = 1.0
                + thrift
                + limits.size * size * work.min(1.0)
                + limits.positional_weight * positional * held_up
                + DEADLINE * positional * urgency;
            work * factor
                + limits.packing * packing * packed
                + MARGIN * size * margin / cycle_time as f64
                + limits.peak * peak * above_mean
                + limits.price * price * self.prices.get(graph.task[task]).unwrap_or(&0.0)
                - limits.count * count
        };
        (0..graph.task.len()).map(priority).collect()
    }
}
