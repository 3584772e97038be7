//! Beam search over whole station loads, with memory of the sets of tasks placed.
//!
//! Each step of effort doubles the width. A pass that drops no node and sees every load is a proof.
//! It knows nothing of zoning, fixed stations or crews: with zoning its proofs hold, but its plans need repair.

mod fit;
mod graph;
mod level;
mod loads;

pub(super) use graph::Graph;

use self::fit::Fit;
use self::graph::{BACK, FRONT};
use self::level::{Candidates, Level, Needs, Node, Trail};
use self::loads::{Loads, Pick};
use super::assignment::{Assignment, Leg};
use crate::balance::meetings::{Meetings, promising_sequence};
use super::packing::Measure;
use super::tune;
use crate::balance::LoadRule;
use crate::balance::goals::{Probe, Verdict};
use crate::balance::problem::Problem;
use crate::search::{Flow, Worker};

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
    /// A mixed-model U from its mouth, under a few sequences. Nodes are tagged with their sequence and the number of
    /// model points still to come, which sets the gap of the next station.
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
    sequences: Vec<Meetings>,
    loads: Loads<'a>,
    next: Candidates,
    trails: Vec<Trail>,
    saw_every_load: bool,
}

impl<'a> Beam<'a> {
    pub fn new(problem: &'a Problem<'a>, graph: &'a Graph, course: Course, measures: &[Measure], probe: &Probe<Assignment>) -> Self {
        let models = || 0..problem.models as u16;
        let pairs = match problem.rule {
            LoadRule::AnyOrder if problem.is_u() => models().flat_map(|f| models().map(move |b| (f, b))).collect(),
            _ if problem.is_u() => Vec::new(),
            _ => models().map(|model| (model, model)).collect(),
        };
        let mixed = problem.models > 1 && problem.rule != LoadRule::Average;
        let of = |size: &dyn Fn(&Measure) -> i64| [0, 1, 2, 3].map(|m| measures.get(m).map_or(0, size));
        Self {
            problem,
            graph,
            course,
            stations: probe.operators,
            needs: (0..problem.tasks()).map(|task| of(&|measure| measure.sizes[task])).collect(),
            offers: of(&|measure| measure.capacity),
            value: Vec::new(),
            sequences: Vec::new(),
            loads: Loads::new(graph, mixed.then(|| Fit::new(problem, graph, probe.cycle, pairs))),
            next: Candidates::new(1 << probe.effort.min(30)),
            trails: Vec::new(),
            saw_every_load: true,
        }
    }

    pub fn run(mut self, probe: &Probe<Assignment>, worker: &mut Worker) -> Flow<Verdict<Assignment>> {
        self.choose_values(worker);
        let mut level = Level::root(self.graph, self.roots(probe, worker));
        let steps = (tune("STEPS", 100.0) * libm::exp2(f64::from(probe.effort) * tune("GROW", 0.3))) as u64;
        let mut trail_bytes = 0;
        while !level.nodes.is_empty() {
            // Steps that a narrow level does not need for its width go to its few nodes.
            let last_step = worker.spent().saturating_add(steps.saturating_mul(1 << probe.effort));
            for index in 0..level.nodes.len() {
                let share = last_step.saturating_sub(worker.spent()) / (level.nodes.len() - index) as u64;
                if let Some(last) = self.expand(&level, index, steps.max(share), worker)? {
                    return Ok(Verdict::Found(self.assignment(index, &last, level.nodes[index].tag)));
                }
                if index % 64 == 0 {
                    let nodes = (level.nodes.len() + self.next.len()) * level.bytes_per_node();
                    if trail_bytes + nodes + self.next.bytes() > worker.memory() {
                        return Ok(Verdict::Exhausted);
                    }
                    if !(probe.wanted)() {
                        return Ok(Verdict::Unknown);
                    }
                }
            }
            let (next, trail) = self.next.finish(self.graph, &level);
            trail_bytes += trail.bytes();
            self.trails.push(trail);
            level = next;
        }
        let proved = self.saw_every_load && !self.next.dropped_any && self.course != Course::Sequenced;
        Ok(if proved { Verdict::Impossible } else { Verdict::Unknown })
    }

    /// Work placed counts most. Beyond that, it pays to be rid of tasks that pack badly or hold up many others.
    fn choose_values(&mut self, worker: &mut Worker) {
        let (graph, capacity) = (self.graph, self.offers[0].max(1) as f64);
        let mut draw = |most: f64| most * worker.uniform();
        let (bulk, packing, urgency) = (draw(tune("BULK", 0.3)), draw(tune("PACK", 0.5)), draw(tune("URG", 0.1)));
        let count = draw(tune("COUNT", 0.02));
        let value = |task: usize| {
            let size = graph.weight[task] as f64 / capacity;
            let held_up = match self.course {
                Course::Forward => graph.behind[BACK][task],
                Course::Backward => graph.behind[FRONT][task],
                _ => (graph.behind[BACK][task] - graph.behind[FRONT][task]).abs(),
            };
            let packed = self.needs[task][1] as f64 / self.offers[1].max(1) as f64;
            size * (1.0 + bulk * size + urgency * held_up) + packing * packed - count
        };
        self.value = (0..graph.task.len()).map(value).collect();
    }

    fn roots(&mut self, probe: &Probe<Assignment>, worker: &mut Worker) -> Vec<Node> {
        let left = [0, 1, 2, 3].map(|measure| self.needs.iter().map(|needs| needs[measure]).sum());
        let root = Node { mark: 0, left, rank: 0.0, tasks_left: self.needs.len() as u32, tag: 0, parent: 0 };
        if self.course != Course::Sequenced {
            return vec![root];
        }
        let (problem, cycles) = (self.problem, self.problem.cycles);
        let count = if problem.fixed_sequence.is_some() { 1 } else { (tune("SEQS", 1.0) as usize).min(1 + probe.effort as usize) };
        self.sequences = (0..count).map(|_| Meetings::new(&promising_sequence(problem, worker), problem.models)).collect();
        let mut roots = Vec::new();
        for singles in 0..cycles.min(self.stations).min(tune("SING", 12.0) as usize) {
            let points = (2 * self.stations - 1 - singles) % cycles;
            let rank = singles as f64 * tune("SPEN", 0.01);
            roots.extend((0..count).map(|sequence| Node { tag: (sequence * cycles + points) as u32, rank, ..root }));
        }
        roots
    }

    /// Adds the node's children to the next level, or returns the load that completes it.
    fn expand(&mut self, level: &Level, index: usize, steps: u64, worker: &mut Worker) -> Flow<Option<Vec<Pick>>> {
        let (node, sets, cycles) = (level.nodes[index], level.sets(index), self.problem.cycles);
        let Some(later) = self.stations.checked_sub(self.trails.len() + 1) else { return Ok(None) };
        let allowed = self.offers.map(|offer| offer.saturating_mul(later as i64));
        let most_idle = allowed[0].saturating_add(self.offers[0]) - node.left[0];
        let (sequence, points) = (node.tag as usize / cycles, node.tag as usize % cycles);
        // How many of the stations to come must have one leg only, for the points to come out even.
        let singles = |stations: usize, points: usize| (2 * stations + cycles - 1 - points) % cycles;
        let count = |set: &[u64]| set.iter().map(|word| word.count_ones()).sum::<u32>();
        let choices: &[[bool; 2]] = match self.course {
            Course::Forward => &[[true, false]],
            Course::Narrower if count(sets[1]) <= count(sets[2]) => &[[true, false]],
            Course::Backward | Course::Narrower => &[[false, true]],
            Course::Sequenced if singles(later + 1, points) > 0 || node.left[0] <= self.offers[0] => {
                &[[true, false], [false, true], [true, true]]
            }
            Course::Inward | Course::Sequenced => &[[true, true]],
        };
        if let (Some(meetings), Some(fit)) = (self.sequences.get_mut(sequence), &mut self.loads.fit) {
            fit.pairs.clear();
            fit.pairs.extend_from_slice(meetings.at((points + cycles - 1) % cycles));
        }
        let penalty = tune("SPEN", 0.01);
        let mut last = None;
        let mut emit = |load: &[Pick]| {
            let mut child = Node { parent: index as u32, tasks_left: node.tasks_left - load.len() as u32, ..node };
            for task in load.iter().map(|pick| pick.task()) {
                child.mark ^= self.graph.mark[task];
                child.rank -= self.value[task];
                child.left.iter_mut().zip(self.needs[task]).for_each(|(left, need)| *left -= need);
            }
            if self.course == Course::Sequenced {
                let legs = 1 + usize::from(load.iter().any(|pick| pick.leg() != load[0].leg()));
                let to_come = (points + 2 * cycles - legs) % cycles;
                if child.tasks_left > 0 && later > 0 {
                    let least_stations = (child.left[0] as u64).div_ceil(self.offers[0].max(1) as u64).max(1) as usize;
                    if singles(later, to_come) + least_stations >= 2 * later {
                        return i64::MAX;
                    }
                    child.rank += penalty * (singles(later, to_come) as f64 - singles(later + 1, points) as f64);
                } else if legs > 1 || to_come > 0 {
                    return i64::MAX;
                }
                child.tag = (sequence * cycles + to_come) as u32;
            }
            if child.tasks_left == 0 {
                last = Some(load.to_vec());
                return -1;
            }
            if later > 0 && child.left.iter().zip(allowed).all(|(&left, allowed)| left <= allowed) {
                self.next.add(child, load);
            }
            i64::MAX
        };
        for &ends in choices {
            self.loads.open(sets, ends);
            self.saw_every_load &= self.loads.each(self.offers[0], most_idle, steps, worker, &mut emit)?;
        }
        Ok(last)
    }

    fn assignment(&self, mut node: usize, last: &[Pick], tag: u32) -> Assignment {
        let mut loads = vec![last];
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
                legs[self.graph.task[pick.task()]] = if self.problem.is_u() { Leg::new(depth, back) } else { straight };
            }
        }
        let sequence = self.sequences.get(tag as usize / self.problem.cycles).map(|meetings| meetings.sequence().to_vec());
        Assignment::compact(legs, sequence.unwrap_or_else(|| self.problem.first_sequence()))
    }
}
