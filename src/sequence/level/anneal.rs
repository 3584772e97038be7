//! Annealing by pairwise exchange from Miltenburg's sequence, with Connolly's cooling.

use super::Task;
use super::order::Order;
use crate::search::cooling::accepts;
use crate::search::{Flow, Method, MethodInfo, Parameter, Sample, Worker};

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
        .on_one_thread(until, |worker| anneal(task, worker));
    false
}

fn exchange(order: &mut Order, worker: &mut Worker) -> Flow<f64> {
    worker.spend(1)?;
    let (a, b) = (
        worker.below(order.sequence.len()),
        worker.below(order.sequence.len()),
    );
    Ok(order.weigh(a.min(b)..a.max(b) + 1, |stretch| {
        stretch.swap(0, a.abs_diff(b))
    }))
}

/// The first and the last temperature. With no uphill trial move both are zero, and the search just descends.
fn temperatures(order: &mut Order, worker: &mut Worker) -> Flow<(f64, f64)> {
    let (mut least, mut most) = (f64::MAX, 0.0_f64);
    for _ in 0..worker.count_of(&TRIALS) {
        let rise = exchange(order, worker)?;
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

fn anneal(task: &Task, worker: &mut Worker) -> Flow {
    let mut order = Order::new(task.units, task.weights, task.sequence());
    let (mut current, moves) = (task.best.cost().unwrap_or(0.0), order.sequence.len());
    let (mut least, mut level) = (current, 0);
    let (mut first, mut last) = temperatures(&mut order, worker)?;
    let mut temperature = first;
    while level < worker.count_of(&LEVELS) {
        let mut accepted = 0;
        for _ in 0..moves {
            let rise = exchange(&mut order, worker)?;
            if accepts(worker, rise, temperature) {
                order.commit();
                (current, accepted) = (current + rise, accepted + 1);
                if current < least - 1e-9 {
                    least = current;
                    task.offer(&order.sequence);
                }
            }
        }
        worker.step(
            Sample::of("swapping units", "objective")
                .costs(current, least)
                .annealing(temperature, accepted, moves),
        )?;
        let beta = if last > 0.0 {
            (first - last) / (worker.value(&LEVELS) * first * last)
        } else {
            0.0
        };
        (temperature, level) = (temperature / (1.0 + beta * temperature), level + 1);
        if worker.take_reheat() {
            (first, last) = temperatures(&mut order, worker)?;
            (temperature, level) = (first, 0);
        }
    }
    Ok(())
}
