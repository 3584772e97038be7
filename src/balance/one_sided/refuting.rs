//! A mixed-model U with few sequences: rules out a head count under each of them in turn.
//!
//! It goes on where the bound by each station's best pairing ends. It is ours, and has no parameters.
//! A sequence acts only through the pairs of models at each gap, so it can be passed over if another
//! has no more pairs at any gap.

use std::sync::{Mutex, OnceLock};

use super::OneSided;
use super::assignment::Assignment;
use super::beam::{Beam, Configuration, Direction};
use crate::balance::bounds::Packing;
use crate::balance::goals::{Probe, Verdict};
use crate::balance::problem::Problem;
use crate::balance::sequences::{SHORT_SEQUENCE, first_rotation};
use crate::balance::station::ModelPairs;
use crate::search::moves::next_permutation;
use crate::search::{Flow, Searcher, lock};

/// With more orders than this, no proof would end.
const MOST_SEQUENCES: usize = 1000;

#[derive(Default)]
pub(super) struct Refuting {
    sequences: OnceLock<Vec<Vec<usize>>>,
    /// The cycle time and the operators in hand, and the sequences that may still do for them.
    open: Mutex<((i64, usize), Vec<usize>)>,
}

impl Refuting {
    /// Whether the search has begun on this question.
    pub fn has_begun(&self, probe: &Probe<Assignment>) -> bool {
        lock(&self.open).0 == (probe.cycle_time, probe.operators)
    }

    /// A plan that it finds may be overloaded.
    pub fn search(
        &self,
        balancer: &OneSided,
        packings: &[Packing],
        probe: &Probe<Assignment>,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<Assignment>> {
        let problem = balancer.problem;
        let sequences = self.sequences.get_or_init(|| undominated(problem));
        if sequences.is_empty() {
            return Ok(Verdict::Exhausted);
        }
        let question = (probe.cycle_time, probe.operators);
        loop {
            let mut open = lock(&self.open);
            if open.0 != question {
                *open = (question, (0..sequences.len()).collect());
            }
            if open.1.is_empty() {
                return Ok(Verdict::Impossible);
            }
            // Another thread then takes another.
            let next = open.1[0];
            open.1.rotate_left(1);
            drop(open);
            let configuration = Configuration::at_random(sequences[next].clone(), 0, searcher);
            let (graph, direction) = (balancer.graph(), Direction::Counted);
            let beam = Beam::new(problem, graph, direction, packings, &configuration, probe);
            match beam.run(searcher)? {
                Verdict::Impossible => {}
                verdict => return Ok(verdict),
            }
            let mut open = lock(&self.open);
            if open.0 != question {
                return Ok(Verdict::Unknown);
            }
            open.1.retain(|&other| other != next);
        }
    }
}

/// Empty if there are too many, or if [`Direction::Counted`] does not hold on this line.
fn undominated(problem: &Problem) -> Vec<Vec<usize>> {
    let has_numbers = problem.rules().properties.numbered_stations > 0;
    if problem.has_crews() || has_numbers || problem.order_matters() {
        return Vec::new();
    }
    if let Some(sequence) = &problem.fixed_sequence {
        return vec![sequence.clone()];
    }
    let next = |sequence: &Vec<usize>| {
        let mut sequence = sequence.clone();
        next_permutation(&mut sequence[1..]).then_some(sequence)
    };
    let all = || std::iter::successors(Some(first_rotation(problem)), next);
    if problem.cycles > SHORT_SEQUENCE || all().nth(MOST_SEQUENCES).is_some() {
        return Vec::new();
    }
    let with_pairs = |sequence: Vec<usize>| {
        let mut pairs = ModelPairs::new(&sequence, problem.models);
        let mut met = Vec::new();
        for gap in 0..problem.cycles {
            met.extend(pairs.at(gap).iter().map(|&pair| (gap, pair)));
        }
        met.sort_unstable();
        (met, sequence)
    };
    let mut all: Vec<_> = all()
        .filter(|it| problem.allows(it))
        .map(with_pairs)
        .collect();
    all.sort_by_key(|(pairs, _)| pairs.len());
    let mut kept: Vec<(Vec<_>, Vec<usize>)> = Vec::new();
    for (pairs, sequence) in all {
        let is_among = |pair| pairs.binary_search(pair).is_ok();
        if !kept.iter().any(|(fewer, _)| fewer.iter().all(is_among)) {
            kept.push((pairs, sequence));
        }
    }
    kept.into_iter().map(|(_, sequence)| sequence).collect()
}
