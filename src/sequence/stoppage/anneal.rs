//! The paper's annealing (section 3.4), by swaps of neighbours.

use super::landscape::{Landscape, Task};
use super::moves::{neighbours, swap_neighbours};
use crate::search::cooling::{Schedule, accepts};
use crate::search::{Flow, Method, MethodInfo, Parameter, Sample, Searcher};

const COOLING: Schedule = Schedule::new(2000.0, 0.1, 0.95);
const PATIENCE: Parameter = Parameter::count(
    "patience",
    100,
    [1, 1_000_000],
    "Rejections in a row after which the temperature drops.",
);
const MOVES: Parameter =
    Parameter::count("moves", 16_000, [1, 1_000_000_000], "Moves to try in all.");

pub(super) const INFO: MethodInfo = MethodInfo {
    method: Method::Anneal,
    summary: "Tamura's annealing: swaps neighbours, and cools only after a run of rejections.",
    step: "50 moves",
    parameters: &[COOLING.rate, COOLING.start, COOLING.end, PATIENCE, MOVES],
};

const MOVES_PER_STEP: usize = 50;

pub(super) fn run<L: Landscape>(task: &Task<L>, searcher: &mut Searcher) -> Flow {
    let (mut sequence, mut scratch) = (task.start.clone(), Vec::new());
    let mut current = task.rate(&sequence, &mut scratch, searcher)?;
    let (mut temperature, mut moves, mut rejections, mut accepted) =
        (searcher.value(&COOLING.start), 0, 0, 0);
    while moves < searcher.count_of(&MOVES) {
        let place = neighbours(&sequence, searcher);
        swap_neighbours(&mut sequence, place);
        let next = task.rate(&sequence, &mut scratch, searcher)?;
        if accepts(searcher, next - current, temperature) {
            (current, rejections, accepted) = (next, 0, accepted + 1);
        } else {
            swap_neighbours(&mut sequence, place);
            rejections += 1;
        }
        moves += 1;
        if moves % MOVES_PER_STEP == 0 {
            let sample = Sample::of("swapping neighbours", task.landscape.measure())
                .costs(current, task.least());
            searcher.step(sample.annealing(
                temperature,
                std::mem::take(&mut accepted),
                MOVES_PER_STEP,
            ))?;
        }
        if searcher.take_reheat() {
            temperature = searcher.value(&COOLING.start);
        } else if rejections >= searcher.count_of(&PATIENCE) {
            let Some(cooler) = COOLING.cool(temperature, searcher) else {
                break;
            };
            (temperature, rejections) = (cooler, 0);
        }
    }
    Ok(())
}
