//! Dynamic programming over (units made of each model, last model), one stage at a time.
//!
//! With a limit on the states kept at each stage, it is a beam search. A pass that drops none is exact.

use rand::{RngExt, SeedableRng};

use crate::search::{Flow, Rng, Searcher};

/// What a pass looks for.
#[derive(Clone, Copy)]
pub(super) enum Aim {
    /// The least objective, if it is below the given one.
    Beat { weights: (f64, f64), objective: f64 },
    /// The least usage variation for each number of changeovers.
    Frontier,
}

#[derive(Clone, Copy)]
struct State {
    /// The sum of a random number for each unit made, which stands for the counts.
    mark: u128,
    /// Times the square of the total demand, so that it is a whole number.
    usage: f64,
    /// The usage variation that the counts make unavoidable, roughly.
    looming: f64,
    changeovers: u32,
    last: u32,
    parent: u32,
}

/// The widest pass that fits in so many bytes.
pub(super) fn widest(units: &[usize], bytes: usize) -> usize {
    bytes / (units.iter().sum::<usize>() * 8 + units.len() * (2 * size_of::<State>() + 8))
}

/// Returns the orders found, and whether the pass was exact.
pub(super) fn pass(
    units: &[usize],
    aim: Aim,
    width: usize,
    searcher: &mut Searcher,
) -> Flow<(Vec<Vec<usize>>, bool)> {
    let (models, total) = (units.len(), units.iter().sum::<usize>());
    let mut rng = Rng::seed_from_u64(0);
    let marks: Vec<u128> = units.iter().map(|_| rng.random()).collect();
    let mut states = vec![State {
        mark: 0,
        usage: 0.0,
        looming: 0.0,
        changeovers: 0,
        last: u32::MAX,
        parent: 0,
    }];
    let (mut made, mut trail, mut exact) = (vec![0_u32; models], Vec::new(), true);
    for stage in 1..=total {
        let mut next = Vec::new();
        for (index, (state, made)) in states.iter().zip(made.chunks(models)).enumerate() {
            searcher.spend(models as u64)?;
            let ahead = |model: usize, extra: u32| {
                (f64::from(made[model] + extra) * total as f64) - (stage * units[model]) as f64
            };
            let usage = state.usage
                + (0..models)
                    .map(|model| ahead(model, 0) * ahead(model, 0))
                    .sum::<f64>();
            let looms =
                |model: usize, extra: u32| looming(ahead(model, extra), units[model], total);
            let looming: f64 = (0..models).map(|model| looms(model, 0)).sum();
            let open = || (0..models).filter(|&model| (made[model] as usize) < units[model]);
            let changeovers_to_come = open().count() as f64 - 1.0;
            for model in open() {
                let child = State {
                    mark: state.mark.wrapping_add(marks[model]),
                    usage: usage + (ahead(model, 0) + ahead(model, 1)) * total as f64,
                    looming: looming - looms(model, 0) + looms(model, 1),
                    changeovers: state.changeovers
                        + u32::from(stage > 1 && state.last != model as u32),
                    last: model as u32,
                    parent: index as u32,
                };
                match aim {
                    Aim::Beat { weights, objective }
                        if cost(&child, weights, total) + weights.1 * changeovers_to_come
                            >= objective => {}
                    _ => next.push(child),
                }
            }
        }
        keep_undominated(&mut next, aim, total);
        if next.len() > width {
            let Aim::Beat { weights, .. } = aim else {
                return Ok((Vec::new(), false));
            };
            let promise = |state: &State| {
                cost(
                    &State {
                        usage: state.usage + state.looming,
                        ..*state
                    },
                    weights,
                    total,
                )
            };
            next.sort_by(|a, b| promise(a).total_cmp(&promise(b)));
            next.truncate(width);
            exact = false;
        }
        made = next
            .iter()
            .flat_map(|state| &made[state.parent as usize * models..][..models])
            .copied()
            .collect();
        next.iter()
            .zip(made.chunks_mut(models))
            .for_each(|(state, made)| made[state.last as usize] += 1);
        trail.push(
            next.iter()
                .map(|state| (state.parent, state.last))
                .collect::<Vec<_>>(),
        );
        states = next;
    }
    Ok((
        (0..states.len())
            .map(|index| retrace(&trail, index))
            .collect(),
        exact,
    ))
}

fn cost(state: &State, weights: (f64, f64), total: usize) -> f64 {
    weights.0 * (state.usage / (total as f64 * total as f64))
        + weights.1 * f64::from(state.changeovers)
}

/// A lead shrinks only at the model's own rate. A lag shrinks faster, but must share the stages with other lags.
fn looming(ahead: f64, demand: usize, total: usize) -> f64 {
    let rate = if ahead > 0.0 {
        demand as f64
    } else {
        total as f64 / 4.0
    };
    (ahead * ahead * ahead).abs() / (3.0 * rate)
}

fn keep_undominated(states: &mut Vec<State>, aim: Aim, total: usize) {
    let same = |a: &State, b: &State| (a.mark, a.last) == (b.mark, b.last);
    match aim {
        Aim::Beat { weights, .. } => {
            let cost = |state: &State| cost(state, weights, total);
            states.sort_by(|a, b| {
                (a.mark, a.last)
                    .cmp(&(b.mark, b.last))
                    .then(cost(a).total_cmp(&cost(b)))
            });
            states.dedup_by(|later, kept| same(later, kept));
        }
        Aim::Frontier => {
            states.sort_by(|a, b| {
                (a.mark, a.last, a.changeovers)
                    .cmp(&(b.mark, b.last, b.changeovers))
                    .then(a.usage.total_cmp(&b.usage))
            });
            states.dedup_by(|later, kept| same(later, kept) && later.usage >= kept.usage);
        }
    }
}

fn retrace(trail: &[Vec<(u32, u32)>], mut index: usize) -> Vec<usize> {
    let mut sequence = vec![0; trail.len()];
    for (unit, stage) in sequence.iter_mut().zip(trail).rev() {
        (index, *unit) = (stage[index].0 as usize, stage[index].1 as usize);
    }
    sequence
}
