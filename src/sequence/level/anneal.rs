//! Annealing by pairwise exchange from Miltenburg's sequence, with Connolly's cooling.

use super::Task;
use super::order::Order;
use crate::search::cooling::accepts;
use crate::search::{Flow, Method, MethodInfo, Parameter, Sample, Searcher};

const LEVELS: Parameter = Parameter::count(
    "levels",
    360,
    [1, 10_000_000],
    "Temperatures to pass through, each with one move per unit.",
);
const TRIALS: Parameter = Parameter::count(
    "trials",
    100,
    [1, 1_000_000],
    "Trial moves that set the first and last temperature.",
);

pub(super) const INFO: MethodInfo = MethodInfo {
    method: Method::Anneal,
    summary: "Annealing from Miltenburg's sequence: swaps two units, and cools by Connolly's rule.",
    step: "level",
    parameters: &[LEVELS, TRIALS],
};

/// Proves nothing.
pub(super) fn run(task: &Task, until: f64) -> bool {
    task.search
        .on_one_thread(until, |searcher| anneal(task, searcher));
    false
}

fn exchange(order: &mut Order, searcher: &mut Searcher) -> Flow<f64> {
    searcher.spend(1)?;
    let (a, b) = (
        searcher.below(order.sequence.len()),
        searcher.below(order.sequence.len()),
    );
    Ok(order.weigh(a.min(b)..a.max(b) + 1, |stretch| {
        stretch.swap(0, a.abs_diff(b));
    }))
}

/// The first and the last temperature. With no uphill trial move both are zero, and the search just descends.
fn temperatures(order: &mut Order, searcher: &mut Searcher) -> Flow<(f64, f64)> {
    let (mut least, mut most) = (f64::MAX, 0.0_f64);
    for _ in 0..searcher.count_of(&TRIALS) {
        let rise = exchange(order, searcher)?;
        if rise > 1e-9 {
            (least, most) = (least.min(rise), most.max(rise));
        }
    }
    Ok(if most > 0.0 {
        (least + (most - least) / 10.0, least)
    } else {
        (0.0, 0.0)
    })
}

fn anneal(task: &Task, searcher: &mut Searcher) -> Flow {
    let mut order = Order::new(task.units, task.weights, task.sequence());
    let (mut current, moves) = (task.best.cost().unwrap_or(0.0), order.sequence.len());
    let (mut least, mut level) = (current, 0);
    let (mut first, mut last) = temperatures(&mut order, searcher)?;
    let mut temperature = first;
    while level < searcher.count_of(&LEVELS) {
        let mut accepted = 0;
        for _ in 0..moves {
            let rise = exchange(&mut order, searcher)?;
            if accepts(searcher, rise, temperature) {
                order.commit();
                (current, accepted) = (current + rise, accepted + 1);
                if current < least - 1e-9 {
                    least = current;
                    task.offer(&order.sequence);
                }
            }
        }
        searcher.step(
            Sample::of("swapping units", "objective")
                .costs(current, least)
                .annealing(temperature, accepted, moves),
        )?;
        let beta = if last > 0.0 {
            (first - last) / (searcher.value(&LEVELS) * first * last)
        } else {
            0.0
        };
        (temperature, level) = (temperature / (1.0 + beta * temperature), level + 1);
        if searcher.take_reheat() {
            (first, last) = temperatures(&mut order, searcher)?;
            (temperature, level) = (first, 0);
        }
    }
    Ok(())
}
