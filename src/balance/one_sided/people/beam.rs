//! Station-oriented beam search that chooses each station's worker and load together, after Blum and
//! Miralles, and Borba and Ritt.
//!
//! Each step of effort doubles the width. A node is ranked by what its remaining tasks are likely to cost
//! the remaining workers, and pruned by what they must: see [`super::rates`]. A pass by mean times that
//! drops no node and sees every load is a proof. It has no parameters: each pass draws its own.

use rand::{RngExt, SeedableRng};

use super::People;
use super::gaps::Gaps;
use super::judge::Judge;
use super::layer::{Layer, NextLayer, Node};
use super::loads::{Loads, Pick};
use super::rates::{Costs, EXACT_SUMS, Rates, Weighing};
use crate::balance::goals::{Probe, Verdict};
use crate::balance::one_sided::assignment::Assignment;
use crate::balance::problem::Place;
use crate::balance::sequences::promising_sequence;
use crate::balance::station::{BACK, FRONT};
use crate::search::{Flow, Rng, Searcher};

/// The ranges from which a pass draws its [`Weighing`].
const DECAYS: [f64; 2] = [0.15, 0.55];
const INABILITIES: [f64; 2] = [0.6, 1.4];
/// The same for what a task earns by staying at its old station, in mean tasks.
const REWARDS: [f64; 2] = [0.1, 3.0];
/// The steps that a worker's loads may take, at a node of a full layer; and in a proof.
const STEPS: i64 = 60;
const PROOF_STEPS: i64 = 2000;
/// The chance that a pass on a mixed line asks its loads to fit under any sequence.
const CAUTION: f64 = 0.3;
/// The memory, and whether the answer is still wanted, are checked once in so many nodes.
const NODES_PER_CHECK: usize = 64;

/// The ends of the line from which a station takes its tasks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::balance) enum Ends {
    Front,
    Back,
    /// Of a straight line: one for each layer, at random.
    Either,
    /// Of a U.
    Both,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// It draws nothing that could mislead it, and asks for no time.
    First,
    Plan,
    /// It goes by mean times alone, and gives up once it has dropped a node.
    Proof,
}

#[derive(Clone, Copy)]
pub(super) struct Pass {
    purpose: Purpose,
    ends: Ends,
    decay: f32,
    inability: f32,
    reward: f32,
}

impl Pass {
    pub fn first(ends: Ends) -> Self {
        let middle = |[least, most]: [f64; 2]| least.midpoint(most) as f32;
        Self {
            purpose: Purpose::First,
            ends,
            decay: middle(DECAYS),
            inability: middle(INABILITIES),
            reward: 0.0,
        }
    }

    pub fn proving(ends: Ends) -> Self {
        Self {
            purpose: Purpose::Proof,
            ..Self::first(ends)
        }
    }

    pub fn seeking(ends: Ends, keeps_tasks: bool, searcher: &mut Searcher) -> Self {
        let mut draw =
            |[least, most]: [f64; 2]| (least + (most - least) * searcher.uniform()) as f32;
        Self {
            purpose: Purpose::Plan,
            ends,
            decay: draw(DECAYS),
            inability: draw(INABILITIES),
            reward: if keeps_tasks {
                libm::expf(draw(REWARDS.map(libm::log)))
            } else {
                0.0
            },
        }
    }
}

pub(super) struct Beam<'a> {
    people: People<'a>,
    pass: Pass,
    probe: &'a Probe<'a, Assignment>,
    rates: Rates<'a>,
    weighing: Weighing,
    sequence: Vec<usize>,
    gaps: Option<Gaps>,
    /// A plan whose gaps are not as they were judged. An anneal may still mend it.
    misjudged: Option<Assignment>,
    /// For each station, the old one that it is. Empty unless tasks earn by staying.
    was: Vec<Option<usize>>,
    /// Of each task, and then of each worker.
    hashes: Vec<u128>,
    layers: Vec<Layer>,
    next: NextLayer,
    loads: Loads<'a>,
    costs: Costs,
    open: Vec<usize>,
    is_exact: bool,
}

impl<'a> Beam<'a> {
    pub fn new(
        people: People<'a>,
        pass: Pass,
        probe: &'a Probe<'a, Assignment>,
        searcher: &mut Searcher,
    ) -> Self {
        let People { problem, team, .. } = people;
        let rates = Rates::new(people, probe.cycle_time);
        let is_judged = pass.purpose != Purpose::Proof && !people.is_plain();
        let guesses = pass.purpose == Purpose::Plan
            && problem.sequence_matters()
            && !searcher.chance(CAUTION);
        let sequence = match probe.hint {
            _ if !guesses => problem.first_sequence(),
            Some(hint) if searcher.chance(0.5) => hint.sequence.clone(),
            _ => promising_sequence(problem, searcher),
        };
        let judge =
            is_judged.then(|| Judge::new(problem, probe.cycle_time, guesses.then_some(&sequence)));
        let gaps = (guesses && problem.is_u()).then(|| Gaps::guess(problem, probe, searcher));
        let mut rng = Rng::seed_from_u64(0);
        Self {
            people,
            pass,
            probe,
            weighing: Weighing::new(team.size(), pass.decay, pass.inability),
            sequence,
            gaps,
            misjudged: None,
            was: if pass.reward > 0.0 {
                people.old_stations(probe.operators, searcher)
            } else {
                Vec::new()
            },
            hashes: (0..problem.tasks() + team.size())
                .map(|_| rng.random())
                .collect(),
            layers: vec![Layer::root(problem.tasks(), gaps.map_or(0, |it| it.first))],
            next: NextLayer::new(1 << probe.effort, !is_judged && pass.reward == 0.0),
            loads: Loads::new(problem, rates.capacity, judge),
            rates,
            costs: Costs::default(),
            open: Vec::new(),
            is_exact: !is_judged,
        }
    }

    fn is_complete(&self) -> bool {
        self.is_exact && !self.next.has_dropped && !self.loads.was_cut_short
    }

    pub fn run(mut self, searcher: &mut Searcher) -> Flow<Verdict<Assignment>> {
        let is_proof = self.pass.purpose == Purpose::Proof;
        let steps = if is_proof { PROOF_STEPS } else { STEPS };
        for station in 0..self.probe.operators {
            let end = match self.pass.ends {
                Ends::Either => searcher.below(2),
                ends => usize::from(ends == Ends::Back),
            };
            let ends = [FRONT, BACK].map(|it| it == end || self.pass.ends == Ends::Both);
            let nodes = self.layers[station].nodes.len();
            // Steps that a narrow layer does not need for its width go to its few nodes.
            let steps = steps.saturating_mul((1 << self.probe.effort) / nodes.max(1) as i64);
            for node in 0..nodes {
                let (spent, last) = self.expand(station, node, ends, steps);
                if let Some((worker, load)) = last {
                    let plan = self.assignment(node, worker, &load);
                    if self.layers[station].nodes[node].gap == 0 {
                        return Ok(Verdict::Found(plan));
                    }
                    self.misjudged.get_or_insert(plan);
                }
                if self.pass.purpose == Purpose::First {
                    continue;
                }
                searcher.spend(spent)?;
                if is_proof && !self.is_complete() {
                    return Ok(Verdict::Unknown);
                } else if node % NODES_PER_CHECK == 0 {
                    if self.layers.iter().map(Layer::bytes).sum::<usize>() + 2 * self.next.bytes()
                        > searcher.memory()
                    {
                        return Ok(Verdict::Exhausted);
                    } else if !(self.probe.wanted)() {
                        return Ok(Verdict::Unknown);
                    }
                }
            }
            let next = self.next.finish(&self.layers[station]);
            self.layers.push(next);
        }
        Ok(if self.is_complete() {
            Verdict::Impossible
        } else {
            self.misjudged.map_or(Verdict::Unknown, Verdict::Found)
        })
    }

    /// Adds the node's children to the next layer. Returns its steps, and a worker and a load that
    /// complete it, if any do.
    fn expand(
        &mut self,
        station: usize,
        index: usize,
        ends: [bool; 2],
        steps: i64,
    ) -> (u64, Option<(usize, Vec<Pick>)>) {
        let Self {
            people,
            pass,
            rates,
            hashes,
            next,
            loads,
            costs,
            open,
            ..
        } = self;
        let (tasks, workers) = (people.problem.tasks(), people.team.size());
        let (parent, placed) = (
            &self.layers[station].nodes[index],
            self.layers[station].placed(index),
        );
        let later = self.probe.operators - station - 1;
        let (gaps, gap) = (self.gaps, parent.gap as usize);
        open.clear();
        open.extend((0..tasks).filter(|task| placed[task / 64] >> (task % 64) & 1 == 0));
        rates.cost(open, parent.workers, later, &self.weighing, costs);
        loads.open(open, ends);
        let was = self.was.get(station).copied().flatten();
        let reward = pass.reward * self.probe.operators as f32 / tasks as f32;
        let reward = |task: usize| match was.zip(people.problem.old_place[task]) {
            Some((was, old)) if old.station == was => reward,
            _ => 0.0,
        };
        let (mut spent, mut last) = (open.len() as u64, None);
        for worker in people.team.next(parent.workers) {
            let used = parent.workers | 1 << worker;
            let means = rates.means(used, later);
            let least = |task: usize| costs.least[task * workers + worker];
            // A load must take at least this much off the others.
            let owed = costs.all_least[worker] - means;
            let goes_by_least = pass.purpose == Purpose::Proof || later == 0;
            self.is_exact &= !goes_by_least || costs.all_least[worker] < EXACT_SUMS;
            let (values, base, floor) = if goes_by_least {
                (&costs.least, owed as f32, owed as f32)
            } else {
                (
                    &costs.likely,
                    costs.all_likely[worker] - means as f32 - parent.reward,
                    f32::MIN,
                )
            };
            let (listed, most) = loads.list(rates.weights(worker), |task| {
                values[task * workers + worker] + reward(task)
            });
            spent += listed as u64;
            let least_value = floor.max(base - next.cutoff);
            if most < least_value {
                continue;
            }
            if let Some(judge) = &mut loads.judge {
                judge.open(station, gap, worker);
            }
            loads.each(least_value, steps, &mut |load, value| {
                let each = || load.iter().map(|pick| usize::from(pick.task));
                if load.len() == open.len() {
                    last = Some((worker, load.to_vec()));
                    if gap == 0 {
                        return f32::INFINITY;
                    }
                } else if later > 0
                    && base - value < next.cutoff
                    && each().map(|it| f64::from(least(it))).sum::<f64>() >= owed
                    && let gap = gaps.map_or(0, |it| it.after(gap, load))
                    // Each leg that is still to come needs a task.
                    && gap < open.len() - load.len()
                    && let Some(unusable) = gaps.map_or(Some(0), |it| it.unusable(gap, later))
                {
                    let hash =
                        parent.hash ^ hashes[tasks + worker] ^ u128::from(parent.gap ^ gap as u32);
                    let node = Node {
                        rank: base - value + unusable as f32,
                        reward: parent.reward + each().map(reward).sum::<f32>(),
                        hash: each().fold(hash, |hash, task| hash ^ hashes[task]),
                        workers: used,
                        parent: index as u32,
                        worker: worker as u8,
                        gap: gap as u32,
                        load: 0..0,
                    };
                    next.add(node, load);
                }
                floor.max(base - next.cutoff)
            });
            spent += (steps - loads.steps_left) as u64;
            if last.is_some() && gap == 0 {
                break;
            }
        }
        (spent, last)
    }

    /// The plan of a node of the newest layer, followed by this load.
    fn assignment(&self, mut node: usize, worker: usize, last: &[Pick]) -> Assignment {
        let problem = self.people.problem;
        let mut loads = vec![(worker as u8, last)];
        for layer in self.layers[1..].iter().rev() {
            let own = &layer.nodes[node];
            loads.push((own.worker, layer.load(own)));
            node = own.parent as usize;
        }
        let mut places = vec![Place::default(); problem.tasks()];
        for (depth, &(worker, load)) in loads.iter().rev().enumerate() {
            for pick in load {
                let place = Place::new(depth, pick.end.into());
                // On a straight line, the stations filled from the end come after all the others.
                let place = if problem.is_u() {
                    place
                } else {
                    Place::new(place.slot(loads.len()), FRONT)
                };
                places[usize::from(pick.task)] = Place { worker, ..place };
            }
        }
        Assignment::compact(places, self.sequence.clone())
    }
}
