//! Beam search over whole station loads, with memory of the sets of tasks placed.
//!
//! Each step of effort doubles the width. A pass that drops no node and sees every load is a proof.
//! It knows nothing of zoning, fixed stations or crews: with zoning its proofs hold, but its plans need repair.

mod fit;
mod forest;
mod graph;
mod level;
mod loads;
mod pattern;

pub(super) use fit::Fit;
pub(super) use graph::Graph;
pub(super) use pattern::Pattern;

use self::graph::{BACK, FRONT};
use self::level::{Candidates, Level, Needs, Node, Trail};
use self::loads::{Fate, Loads, Pick, has};
use super::assignment::{Assignment, Leg};
use super::packing::Measure;
use crate::balance::LoadRule;
use crate::balance::goals::{Probe, Verdict};
use crate::balance::meetings::Meetings;
use crate::balance::problem::Problem;
use crate::search::{Flow, Searcher};

/// The steps that a node may take to find its loads at no effort, and how their logarithm grows with effort.
/// With several models no table of sums guides the way to full loads, so it takes longer.
const SINGLE_STEPS: (f64, f64) = (100.0, 0.2);
const MIXED_STEPS: (f64, f64) = (400.0, 0.4);
/// What a station with one leg that is still owed adds to a node's rank, in stations.
const OWED_SINGLE: f64 = 0.01;

/// How the line is filled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::balance) enum Course {
    /// A straight line, from its start.
    Forward,
    /// A straight line, from its end.
    Backward,
    /// A straight line, each station from the end that has fewer tasks ready.
    Narrower,
    /// A U from its mouth. Where the sequence matters, each station may have its own, which only a bound can use.
    Inward,
    /// A mixed-model U from its mouth, under one [`Pattern`]. It proves nothing, and its last station may be overloaded.
    Sequenced,
}

pub(super) struct Beam<'a> {
    problem: &'a Problem<'a>,
    graph: &'a Graph,
    course: Course,
    stations: usize,
    /// What each task needs and what one station offers, by each measure.
    needs: Vec<Needs>,
    offers: Needs,
    /// How much placing each task improves a node's rank, in stations.
    value: Vec<f64>,
    spread: i64,
    meetings: Meetings,
    loads: Loads<'a>,
    next: Candidates,
    trails: Vec<Trail>,
    saw_every_load: bool,
}

impl<'a> Beam<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        graph: &'a Graph,
        course: Course,
        measures: &[Measure],
        probe: &Probe<Assignment>,
    ) -> Self {
        let models = || 0..problem.models;
        let mut fit = (problem.models > 1 && problem.rule != LoadRule::Average)
            .then(|| Fit::new(problem, graph, probe.cycle));
        match &mut fit {
            Some(fit) if !problem.is_u() => fit.meet(models().map(|model| (model, model))),
            Some(fit) if problem.rule == LoadRule::AnyOrder => {
                fit.meet(models().flat_map(|f| models().map(move |b| (f, b))));
            }
            _ => {}
        }
        let of =
            |size: &dyn Fn(&Measure) -> i64| [0, 1, 2, 3].map(|m| measures.get(m).map_or(0, size));
        Self {
            problem,
            graph,
            course,
            stations: probe.operators,
            needs: (0..problem.tasks())
                .map(|task| of(&|measure| measure.sizes[task]))
                .collect(),
            offers: of(&|measure| measure.capacity),
            value: Vec::new(),
            spread: 0,
            meetings: Meetings::default(),
            loads: Loads::new(graph, measures[0].capacity, fit),
            next: Candidates::new(1 << probe.effort),
            trails: Vec::new(),
            saw_every_load: true,
        }
    }

    pub fn run(
        mut self,
        pattern: &Pattern,
        prices: &[f64],
        probe: &Probe<Assignment>,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<Assignment>> {
        self.choose_values(probe.cycle, pattern, prices);
        self.meetings = Meetings::new(&pattern.sequence, self.problem.models);
        let left = [0, 1, 2, 3].map(|measure| self.needs.iter().map(|needs| needs[measure]).sum());
        let points = if self.course == Course::Sequenced {
            (2 * self.stations - 1 - pattern.singles) % self.problem.cycles
        } else {
            0
        };
        let root = Node {
            mark: 0,
            left,
            rank: 0.0,
            tasks_left: self.needs.len() as u32,
            tag: points as u32,
            parent: 0,
        };
        let mut level = Level::root(self.graph, root);
        let (first_steps, growth) = if self.loads.fit.is_some() {
            MIXED_STEPS
        } else {
            SINGLE_STEPS
        };
        let steps = (first_steps * libm::exp2(f64::from(probe.effort) * growth)) as u64;
        let mut trail_bytes = 0;
        let only_proves = self.course == Course::Inward && self.problem.sequence_matters();
        while !level.nodes.is_empty() {
            // Steps that a narrow level does not need for its width go to its few nodes.
            let last_step = searcher
                .spent()
                .saturating_add(steps.saturating_mul(self.next.width as u64));
            for index in 0..level.nodes.len() {
                let share =
                    last_step.saturating_sub(searcher.spent()) / (level.nodes.len() - index) as u64;
                if let Some(last) = self.expand(&level, index, steps.max(share), searcher)? {
                    return Ok(Verdict::Found(self.assignment(index, &last)));
                }
                // With the proof lost, a narrow look is enough to learn whether there can be one.
                if only_proves && (self.next.dropped_any || !self.saw_every_load) {
                    self.next.width = 1 << (probe.effort / 3);
                    if index >= self.next.width {
                        break;
                    }
                }
                if index % 64 == 0 {
                    let nodes = (level.nodes.len() + self.next.len()) * level.bytes_per_node();
                    if trail_bytes + nodes + self.next.bytes() > searcher.memory() {
                        return Ok(Verdict::Exhausted);
                    }
                    if !(probe.wanted)() {
                        return Ok(Verdict::Unknown);
                    }
                }
            }
            if self.course == Course::Sequenced && self.trails.len() + 1 == self.stations {
                let lightest = (0..level.nodes.len())
                    .min_by_key(|&index| level.nodes[index].left[0])
                    .unwrap_or(0);
                let rest = (0..self.needs.len())
                    .filter(|&task| !has(level.sets(lightest)[0], task))
                    .map(|task| Pick::new(task, FRONT));
                return Ok(Verdict::Found(self.assignment(lightest, &[rest.collect()])));
            }
            let (next, trail) = self.next.finish(self.graph, &level);
            trail_bytes += trail.bytes();
            self.trails.push(trail);
            level = next;
        }
        let proved =
            self.saw_every_load && !self.next.dropped_any && self.course != Course::Sequenced;
        Ok(if proved {
            Verdict::Impossible
        } else {
            Verdict::Unknown
        })
    }

    /// Adds the node's children to the next level, or returns the loads that complete it.
    fn expand(
        &mut self,
        level: &Level,
        index: usize,
        steps: u64,
        searcher: &mut Searcher,
    ) -> Flow<Option<Vec<Vec<Pick>>>> {
        let (node, sets, cycles) = (level.nodes[index], level.sets(index), self.problem.cycles);
        let Some(later) = self.stations.checked_sub(self.trails.len() + 1) else {
            return Ok(None);
        };
        // A near miss is still worth having, for repair and to tell good patterns from bad.
        let leeway = i64::from(self.course == Course::Sequenced);
        let allowed = self
            .offers
            .map(|offer| offer.saturating_mul(later as i64 + leeway));
        let most_idle = allowed[0].saturating_add(self.offers[0]) - node.left[0];
        let points = node.tag as usize;
        // How many of the stations to come must have one leg only, for the points to come out even.
        let singles =
            |stations: usize, points: usize| (2 * stations + cycles - 1 - points) % cycles;
        let count = |set: &[u64]| set.iter().map(|word| word.count_ones()).sum::<u32>();
        let choices: &[[bool; 2]] = match self.course {
            Course::Forward => &[[true, false]],
            Course::Narrower if count(sets[1]) <= count(sets[2]) => &[[true, false]],
            Course::Backward | Course::Narrower => &[[false, true]],
            Course::Sequenced
                if singles(later + 1, points) > 0 || node.left[0] <= self.offers[0] =>
            {
                &[[true, false], [false, true], [true, true]]
            }
            // The station at the turn has one leg, so no other model can make up for a heavy one there.
            Course::Inward if later == 0 => &[[true, false]],
            Course::Inward | Course::Sequenced => &[[true, true]],
        };
        if let (Course::Sequenced, Some(fit)) = (self.course, &mut self.loads.fit) {
            let pairs = self.meetings.at((points + cycles - 1) % cycles);
            fit.meet(
                pairs
                    .iter()
                    .map(|&(front, back)| (front.into(), back.into())),
            );
        }
        let mut last = None;
        let mut emit = |load: &[Pick]| {
            let mut child = Node {
                parent: index as u32,
                tasks_left: node.tasks_left - load.len() as u32,
                ..node
            };
            for task in load.iter().map(|pick| pick.task()) {
                child.mark ^= self.graph.mark[task];
                child.rank -= self.value[task];
                child
                    .left
                    .iter_mut()
                    .zip(self.needs[task])
                    .for_each(|(left, need)| *left -= need);
            }
            if self.course == Course::Sequenced {
                let legs = 1 + usize::from(load.iter().any(|pick| pick.leg() != load[0].leg()));
                let to_come = (points + 2 * cycles - legs) % cycles;
                if child.tasks_left > 0 && later > 0 {
                    let least_stations =
                        ((child.left[0] as u64).div_ceil(self.offers[0].max(1) as u64) as usize)
                            .clamp(1, later);
                    if singles(later, to_come) + least_stations >= 2 * later {
                        return Fate::Useless;
                    }
                    child.rank += OWED_SINGLE
                        * (singles(later, to_come) as f64 - singles(later + 1, points) as f64);
                } else if to_come > later.min(load.len() - legs) || (legs > 1 && to_come == 0) {
                    return Fate::Useless;
                }
                child.tag = to_come as u32;
            }
            if child.tasks_left == 0 {
                last = Some(spread_out(load, child.tag as usize));
                return Fate::Completes;
            }
            if later > 0
                && child
                    .left
                    .iter()
                    .zip(allowed)
                    .all(|(&left, allowed)| left <= allowed)
            {
                self.next.add(child, load)
            } else {
                Fate::Useless
            }
        };
        for &ends in choices {
            self.loads.spread = if self.saw_every_load && self.course != Course::Sequenced {
                0
            } else {
                self.spread
            };
            self.saw_every_load &= self
                .loads
                .each(sets, ends, most_idle, steps, searcher, &mut emit)?;
        }
        Ok(last)
    }

    fn assignment(&self, mut node: usize, last: &[Vec<Pick>]) -> Assignment {
        let mut loads: Vec<&[Pick]> = last.iter().rev().map(Vec::as_slice).collect();
        for trail in self.trails.iter().rev() {
            let (parent, load) = trail.step(node);
            loads.push(load);
            node = parent;
        }
        let mut legs = vec![Leg::default(); self.needs.len()];
        for (depth, load) in loads.iter().rev().enumerate() {
            for pick in *load {
                let back = pick.leg() == BACK;
                // On a straight line, the stations filled from the end come after all the others.
                let straight = Leg::new(Leg::new(depth, back).slot(loads.len()), false);
                legs[self.graph.task[pick.task()]] = if self.problem.is_u() {
                    Leg::new(depth, back)
                } else {
                    straight
                };
            }
        }
        Assignment::compact(legs, self.meetings.sequence().to_vec())
    }
}

/// The last load, with so many of its tasks taken out to be stations of their own, so that the model points come out even.
fn spread_out(load: &[Pick], extra: usize) -> Vec<Vec<Pick>> {
    let [mut front, mut back] = [FRONT, BACK].map(|leg| {
        load.iter()
            .copied()
            .filter(|pick| pick.leg() == leg)
            .collect::<Vec<_>>()
    });
    let from_front = extra.min(front.len().saturating_sub(1));
    let (inner_front, inner_back) = (
        front.split_off(front.len() - from_front),
        back.split_off(back.len() - (extra - from_front)),
    );
    std::iter::once([front, back].concat())
        .chain(
            inner_front
                .into_iter()
                .chain(inner_back)
                .map(|pick| vec![pick]),
        )
        .collect()
}
