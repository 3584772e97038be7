//! The paper's probabilistic tabu search (section 4.3).

use super::landscape::{Landscape, Task};
use super::moves::{neighbours, swap_neighbours};
use crate::search::{Flow, Method, MethodInfo, Parameter, Sample, Searcher};

const NEIGHBOURS: Parameter = Parameter::count(
    "neighbours",
    20,
    [1, 100_000],
    "Random swaps weighed in each iteration.",
);
const TENURE: Parameter = Parameter::count(
    "tenure",
    10,
    [0, 100_000],
    "Iterations for which a swapped place stays forbidden.",
);
const ITERATIONS: Parameter =
    Parameter::count("iterations", 800, [1, 1_000_000_000], "Iterations in all.");

pub(super) const INFO: MethodInfo = MethodInfo {
    method: Method::Tabu,
    summary: "Tamura's tabu search: takes the best of some swaps, and may not undo it for a while.",
    step: "iteration",
    parameters: &[NEIGHBOURS, TENURE, ITERATIONS],
};

pub(super) fn run<L: Landscape>(task: &Task<L>, searcher: &mut Searcher) -> Flow {
    let (mut sequence, mut scratch) = (task.start.clone(), Vec::new());
    let mut current = task.rate(&sequence, &mut scratch, searcher)?;
    let (mut swapped_at, mut iteration) = (vec![None; sequence.len()], 0);
    while iteration < searcher.count_of(&ITERATIONS) {
        let (record, tenure) = (task.least(), searcher.count_of(&TENURE));
        let mut choice: Option<(f64, usize)> = None;
        for _ in 0..searcher.count_of(&NEIGHBOURS) {
            let place = neighbours(&sequence, searcher);
            swap_neighbours(&mut sequence, place);
            let cost = task.rate(&sequence, &mut scratch, searcher)?;
            swap_neighbours(&mut sequence, place);
            // Aspiration: a new record is allowed even at a forbidden place.
            let allowed = cost < record
                || swapped_at[place].is_none_or(|when: usize| iteration - when > tenure);
            if allowed && choice.is_none_or(|(least, _)| cost < least) {
                choice = Some((cost, place));
            }
        }
        if let Some((cost, place)) = choice {
            swap_neighbours(&mut sequence, place);
            (current, swapped_at[place]) = (cost, Some(iteration));
        }
        iteration += 1;
        searcher.step(
            Sample::of("tabu search", task.landscape.measure()).costs(current, task.least()),
        )?;
    }
    Ok(())
}
