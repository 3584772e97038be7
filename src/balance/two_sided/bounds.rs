//! Lower bounds on the operators of a two-sided line, by bin packing.
//!
//! They ignore precedence and waiting, so they hold under any rule that only forbids plans.

use crate::balance::problem::Problem;
use crate::balance::station::ceil;
use crate::line::{Layout, Side};

/// - **Mean times**, on both layouts: a load that fits every cycle fits on average, and over one
///   pass of the sequence each workplace sees each unit once.
/// - **Each model's own times**, on `two-sided` only: there an operator has one work piece, so
///   his whole load on any model must fit. A shared operator has two, of different models.
pub(super) fn least_operators(problem: &Problem, cycle_time: i64) -> usize {
    let one_pass = i128::from(cycle_time) * problem.cycles as i128;
    let mut least = by_sides(problem, one_pass, |task| problem.work[task]);
    if problem.line.layout == Layout::TwoSided {
        for model in 0..problem.models {
            let time = |task| problem.times(task)[model].into();
            least = least.max(by_sides(problem, cycle_time.into(), time));
        }
    }
    least.max(problem.least_operators(cycle_time))
}

/// No operator works on both sides, not even a shared one, so the operators needed for left-only
/// and for right-only tasks add up.
fn by_sides(problem: &Problem, capacity: i128, size: impl Fn(usize) -> i128) -> usize {
    let tasks = 0..problem.tasks();
    let tied_to = |side| {
        let tied = tasks.clone().filter(|&task| problem.side(task) == side);
        least_bins(tied.map(&size), capacity)
    };
    least_bins(tasks.clone().map(&size), capacity).max(tied_to(Side::Left) + tied_to(Side::Right))
}

/// The bins must hold the total; no two items over half the capacity share one; and even an item
/// of size 0 needs one.
fn least_bins(sizes: impl Iterator<Item = i128> + Clone, capacity: i128) -> usize {
    let by_total = ceil(sizes.clone().sum(), capacity) as usize;
    let over_half = sizes.clone().filter(|&size| 2 * size > capacity).count();
    by_total.max(over_half).max(sizes.take(1).count())
}
