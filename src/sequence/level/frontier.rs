//! The trade between changeovers and usage variation.

use super::order::measures;
use super::stages::{Aim, pass, widest};
use super::{Task, assignment, auto};
use crate::line::Mix;
use crate::search::cooling::between;
use crate::search::{Flow, Searcher};

/// The weights tried where the exact frontier is out of reach.
const SWEEP: usize = 24;
/// The exact frontier is tried only up to this many combinations of units made.
const EXACT_STATES: f64 = 2e7;

/// Returns the undominated orders by rising changeovers, and whether they are proved to be all.
pub(super) fn find(task: &Task, mix: &Mix) -> (Vec<Vec<usize>>, bool) {
    let (search, mut orders) = (task.search, vec![task.sequence(), mix.batched()]);
    let in_reach = task
        .units
        .iter()
        .map(|&units| units as f64 + 1.0)
        .product::<f64>()
        <= EXACT_STATES;
    let exact_pass = |searcher: &mut Searcher| {
        pass(
            task.units,
            Aim::Frontier,
            widest(task.units, searcher.memory()),
            searcher,
        )
    };
    let (found, exact) = in_reach
        .then(|| search.on_one_thread(search.after(0.6), exact_pass))
        .flatten()
        .unwrap_or_default();
    orders.extend(found);
    if !exact {
        orders.extend(search.on_one_thread(search.after(0.3), |searcher| {
            assignment::solve(task.units, searcher)
        }));
        let (batched_usage, total) = (
            measures(task.units, &mix.batched()).0 as f64,
            mix.total() as f64,
        );
        let heaviest = (batched_usage / (total * total) / task.units.len() as f64).max(1.0);
        for step in 0..SWEEP {
            let point = Task::new(
                task.units,
                (1.0, between(0.3, heaviest, step as f64 / SWEEP as f64)),
                search,
            );
            orders.iter().for_each(|order| point.offer(order));
            search.on_one_thread(search.after(1.0 / (SWEEP - step) as f64), |searcher| {
                improve(&point, searcher)
            });
            orders.push(point.sequence());
        }
    }
    let mut measured: Vec<_> = orders
        .into_iter()
        .map(|order| (measures(task.units, &order), order))
        .collect();
    measured.sort_by_key(|&((usage, changeovers), _)| (changeovers, usage));
    measured.dedup_by(|later, kept| later.0.0 >= kept.0.0);
    (
        measured.into_iter().map(|(_, order)| order).collect(),
        exact,
    )
}

fn improve(point: &Task, searcher: &mut Searcher) -> Flow {
    let total = point.units.iter().sum::<usize>() as u64;
    auto::beam(point, 4, searcher)?;
    (0..6).try_for_each(|round| auto::anneal(point, (25 << round) * total, searcher))
}
