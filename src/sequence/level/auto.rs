//! `auto` and `exact`: a proof where one is in reach, else beam search and annealing of whole batches.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::order::Order;
use super::stages::{Aim, pass, widest};
use super::{Task, assignment};
use crate::search::cooling::{accepts, between};
use crate::search::{Flow, Method, MethodInfo, Sample, Searcher, Stop};

pub(super) const INFO: MethodInfo = MethodInfo {
    method: Method::Auto,
    summary: "Our best: exact where that fits, else beam search and annealing on all cores.",
    step: "round",
    parameters: &[],
};
pub(super) const EXACT: MethodInfo = MethodInfo {
    method: Method::Exact,
    summary: "Dynamic programming, or an assignment problem if changeovers cost nothing.",
    step: "round",
    parameters: &[],
};

const LEVELS: u64 = 40;
/// `auto` gives the beam no more than this: wider passes gain less than annealing does.
const BEAM_BYTES: usize = 64 << 20;

/// Returns whether the best order is proved optimal.
pub(super) fn run(task: &Task, until: f64) -> bool {
    let batches = task
        .units
        .iter()
        .enumerate()
        .flat_map(|(model, &units)| std::iter::repeat_n(model, units));
    task.offer(&batches.collect::<Vec<_>>());
    if task.weights.0 == 0.0 || task.units.len() == 1 {
        return true;
    }
    if task.weights.1 == 0.0 {
        return task
            .search
            .on_one_thread(until, |searcher| assignment::solve(task.units, searcher))
            .map(|best| task.offer(&best))
            .is_some();
    }
    let proved = AtomicBool::new(false);
    task.search.on_all_threads(until, |searcher| {
        let exact_only = task.search.settings.method == Method::Exact;
        let states: f64 = task.units.iter().map(|&units| units as f64 + 1.0).product();
        let widest = widest(
            task.units,
            if exact_only || states < 1e8 {
                searcher.memory()
            } else {
                searcher.memory().min(BEAM_BYTES)
            },
        );
        for round in 0.. {
            let width = 4_usize.saturating_pow(round);
            if searcher.index == 0 && width / 4 < widest && beam(task, width.min(widest), searcher)?
            {
                proved.store(true, Relaxed);
                break;
            } else if !exact_only {
                anneal(
                    task,
                    (200 << round.min(10)) * task.units.iter().sum::<usize>() as u64,
                    searcher,
                )?;
            } else if width >= widest {
                task.search.halt(Stop::Memory);
            }
            searcher.spend(1)?;
        }
        Ok(())
    });
    proved.into_inner()
}

/// Returns whether the pass was exact.
pub(super) fn beam(task: &Task, width: usize, searcher: &mut Searcher) -> Flow<bool> {
    let aim = Aim::Beat {
        weights: task.weights,
        objective: task.best.cost().unwrap_or(f64::INFINITY),
    };
    let (found, exact) = pass(task.units, aim, width, searcher)?;
    found.iter().for_each(|sequence| task.offer(sequence));
    searcher.step(Sample {
        best: task.best.cost(),
        ..Sample::of("beam search", "objective")
    })?;
    Ok(exact)
}

/// Anneals the best order by exchanging nearby stretches, which mostly begin and end where batches do.
pub(super) fn anneal(task: &Task, moves: u64, searcher: &mut Searcher) -> Flow {
    let Some((mut current, sequence)) = task.best.get() else {
        return Ok(());
    };
    let changeovers = sequence
        .windows(2)
        .filter(|pair| pair[0] != pair[1])
        .count();
    let reach = (2 * task.units.len() * sequence.len() / (changeovers + 1)).clamp(4, 400);
    let hot =
        (0.15 * task.weights.1 + 0.3 * task.weights.0) * between(1.0, 0.2, searcher.uniform());
    let mut order = Order::new(task.units, task.weights, sequence);
    for level in 0..LEVELS {
        let temperature = between(hot, hot * 0.03, level as f64 / (LEVELS - 1) as f64);
        let (tries, mut accepted) = (moves.div_ceil(LEVELS) as usize, 0);
        for _ in 0..tries {
            searcher
                .spend(1)
                .inspect_err(|_| task.offer(&order.sequence))?;
            let Some(rise) = exchange(&mut order, reach, searcher) else {
                continue;
            };
            if accepts(searcher, rise, temperature) {
                order.commit();
                (current, accepted) = (current + rise, accepted + 1);
            }
        }
        task.offer(&order.sequence);
        let sample = Sample::of("annealing batches", "objective")
            .costs(current, task.best.cost().unwrap_or(current));
        searcher.step(sample.annealing(temperature, accepted, tries))?;
    }
    Ok(())
}

/// Weighs turning A B C into C B A, where B, and one of A and C, may be empty.
fn exchange(order: &mut Order, reach: usize, searcher: &mut Searcher) -> Option<f64> {
    let sequence = &order.sequence;
    let batch_end = |place: usize| {
        place
            + sequence[place..]
                .iter()
                .take(reach)
                .take_while(|&&m| m == sequence[place])
                .count()
    };
    let batch_start = |place: usize| {
        place
            - sequence[..place]
                .iter()
                .rev()
                .take(reach)
                .take_while(|&&m| m == sequence[place])
                .count()
    };
    let span = 1 + searcher.below(reach);
    let first = searcher.below(sequence.len());
    let last = Some(first + 1 + searcher.below(span)).filter(|&last| last < sequence.len())?;
    let draw = searcher.below(64);
    let (start, end) = (
        if draw.is_multiple_of(4) {
            first
        } else {
            batch_start(first)
        },
        if draw < 16 { last + 1 } else { batch_end(last) },
    );
    let (mut a, mut c) = (batch_end(first) - start, end - batch_start(last));
    match draw >> 4 {
        0 => a = 0,
        1 => c = 0,
        2 if searcher.chance(0.5) => (a, c) = (1 + searcher.below(a), 0),
        2 => (a, c) = (0, 1 + searcher.below(c)),
        _ => {}
    }
    (a + c <= end - start).then(|| {
        order.weigh(start..end, |stretch| {
            let length = stretch.len();
            stretch.rotate_left(a);
            stretch[..length - a].rotate_right(c);
        })
    })
}
