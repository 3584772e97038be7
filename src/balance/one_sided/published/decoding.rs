//! From priorities to a list of tasks, and from that list to stations (Hamzadayı, section 4.3).

use std::collections::BinaryHeap;

use crate::balance::one_sided::assignment::Assignment;
use crate::balance::problem::{Place, Problem};
use crate::balance::station::{BACK, FRONT};
use crate::search::Searcher;

/// Lists the tasks by priority, each once its predecessors are all listed or, on a U, its
/// successors.
pub(super) fn decode(problem: &Problem, priorities: &[usize]) -> Vec<usize> {
    let graph = &problem.graph;
    let tasks = 0..problem.tasks();
    let unlisted = |task: usize| [graph.predecessors[task].len(), graph.successors[task].len()];
    let mut waiting: Vec<[usize; 2]> = tasks.clone().map(unlisted).collect();
    let is_ready = |waits: [usize; 2]| waits[FRONT] == 0 || (waits[BACK] == 0 && problem.is_u());
    let first = tasks.filter(|&task| is_ready(waiting[task]));
    let mut ready: BinaryHeap<_> = first.map(|task| (priorities[task], task)).collect();
    let mut list = Vec::with_capacity(problem.tasks());
    while let Some((_, task)) = ready.pop() {
        list.push(task);
        for (neighbours, end) in [
            (&graph.successors[task], FRONT),
            (&graph.predecessors[task], BACK),
        ] {
            for &other in neighbours {
                let was_ready = is_ready(waiting[other]);
                waiting[other][end] -= 1;
                if !was_ready && is_ready(waiting[other]) {
                    ready.push((priorities[other], other));
                }
            }
        }
    }
    list
}

pub(super) fn one_task_per_station(problem: &Problem, list: &[usize]) -> Assignment {
    let mut places = vec![Place::default(); list.len()];
    for (station, &task) in list.iter().enumerate() {
        places[task].station = station;
    }
    choose_legs(problem, &mut places);
    Assignment {
        stations: list.len(),
        places,
        sequence: problem.first_sequence(),
    }
}

/// Section 4.3.5.2.1: each cut falls anywhere that leaves a task for every later station.
pub(super) fn cut_at_random(
    problem: &Problem,
    list: &[usize],
    into: &mut Assignment,
    searcher: &mut Searcher,
) {
    let mut rest = list;
    for station in 0..into.stations {
        let later = into.stations - 1 - station;
        let count = if later == 0 {
            rest.len()
        } else {
            1 + searcher.below(rest.len() - later)
        };
        let (taken, left) = rest.split_at(count);
        for &task in taken {
            into.places[task].station = station;
        }
        rest = left;
    }
    choose_legs(problem, &mut into.places);
}

/// A task goes to the front leg when its predecessors allow.
fn choose_legs(problem: &Problem, places: &mut [Place]) {
    for task in 0..places.len() {
        let station = places[task].station;
        let is_later =
            |&other: &usize| places[other].leg == BACK || places[other].station > station;
        let must_wait = problem.graph.predecessors[task].iter().any(is_later);
        places[task].leg = if must_wait { BACK } else { FRONT };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::balance::Options;
    use crate::balance::tests::kara10;

    #[test]
    fn decodes_the_example_of_the_thesis() {
        let line = kara10();
        let options = Options::default();
        let problem = Problem::new(&line, &options).unwrap();
        let list = decode(&problem, &[6, 5, 3, 4, 9, 1, 10, 8, 7, 2]);
        let ids: Vec<String> = list.iter().map(|&task| problem.id(task)).collect();
        assert_eq!(ids.join(","), "8,1,2,4,5,3,10,9,7,6");
    }
}
