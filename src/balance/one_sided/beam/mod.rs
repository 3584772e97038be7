//! Station-oriented beam search: do so many operators suffice?
//!
//! Each layer adds one whole station load, as in Hoffmann's heuristic and Blum's beam search. It
//! keeps one node for each set of tasks placed, as in the branch, bound and remember of Sewell and
//! Jacobson. Each step of effort doubles the width, and a pass that drops no node and sees every
//! load is a proof. It has no parameters: each pass draws its [`Configuration`].
//!
//! It prunes by the bin-packing bounds on the tasks left, by the dominance rules of [`loads`] and
//! [`layer`], and by [`deadlines`]. It obeys every rule, and counts walking, [`machines`] and margins,
//! through [`restrictions`]; each node has its own [`stock`]. With crews, it tries each size
//! of crew for each station, and a layer's nodes differ in the operators that they have left.

mod candidates;
mod configuration;
mod deadlines;
mod direction;
mod graph;
mod layer;
mod lifting;
mod loads;
mod machines;
mod picks;
mod points;
mod restrictions;
mod stock;
mod trial;

pub(super) use configuration::Configuration;
pub(in crate::balance) use direction::Direction;
pub(super) use graph::Graph;
pub(super) use lifting::lifted;

use std::array::from_fn;

use self::configuration::Setting;
use self::deadlines::Deadlines;
use self::layer::{Layer, NextLayer, Node, Sizes, Trail};
use self::loads::{Fate, Loads, Opening};
use self::machines::MachineUse;
use self::picks::{Pick, has};
use self::points::{Points, crosses, spread_out};
use self::restrictions::{Restrictions, is_sum};
use self::stock::Stock;
use super::assignment::Assignment;
use crate::balance::LoadRule;
use crate::balance::bounds::Packing;
use crate::balance::goals::{Probe, Verdict};
use crate::balance::problem::{Place, Problem};
use crate::balance::station::{FRONT, ModelPairs, Room};
use crate::search::{Flow, Searcher};

/// The steps that a node may take to find its loads at no effort, and how their logarithm grows
/// with effort. With several models or detours no table of sums leads to full loads, so it takes longer.
const SINGLE_MODEL_STEPS: (f64, f64) = (100.0, 0.2);
const MIXED_MODEL_STEPS: (f64, f64) = (400.0, 0.4);
/// The steps of a node times the tasks stay below this at no effort, so that a long line has passes too.
const MOST_FIRST_STEPS: f64 = 600_000.0;
/// So many stations tell how well a configuration fills them. On a long line, a pass that is behind by
/// then ends with this chance; the others go on, in case the line gets easier.
const TELLING_STATIONS: usize = 100;
const IMPATIENCE: f64 = 0.95;
/// A pass for the bound that has lost its proof goes on with its effort divided by this, which is
/// enough to learn whether there can be one.
const LOST_PROOF_SAVING: u32 = 3;
/// The memory, and whether the answer is still wanted, are checked once in so many nodes.
const NODES_PER_CHECK: usize = 64;

pub(super) struct Beam<'a> {
    setting: Setting<'a>,
    probe: &'a Probe<'a, Assignment>,
    priorities: Vec<f64>,
    spread: i64,
    /// As [`Problem::crews`].
    crews: Vec<usize>,
    machine_uses: &'static [MachineUse],
    /// The tasks with machines, each with the pieces that it holds.
    machines: Vec<(usize, usize)>,
    /// The distance between the legs of the station being filled.
    gap: usize,
    deadlines: Option<Deadlines>,
    stock: Option<Stock<'a>>,
    /// Present if the direction keeps to one sequence.
    points: Option<Points>,
    pairs: ModelPairs,
    one_legged: usize,
    loads: Loads<'a>,
    next: NextLayer,
    trails: Vec<Trail>,
    saw_every_load: bool,
}

impl<'a> Beam<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        graph: &'a Graph,
        direction: Direction,
        packings: &[Packing],
        configuration: &Configuration,
        probe: &'a Probe<'a, Assignment>,
    ) -> Self {
        debug_assert!(probe.operators > 0);
        let cycle_time = probe.cycle_time;
        let sizes = |task: usize| from_fn(|i| packings.get(i).map_or(0, |p| p.sizes[task]));
        let setting = Setting {
            problem,
            graph,
            direction,
            cycle_time,
            operators: probe.operators,
            sizes: (0..problem.tasks()).map(sizes).collect(),
            capacities: from_fn(|i| packings.get(i).map_or(0, |packing| packing.capacity)),
        };
        let room = room(problem, graph, cycle_time);
        let pairs = ModelPairs::new(&configuration.sequence, problem.models);
        let machine_uses = MachineUse::all(problem, direction);
        let is_plain =
            problem.rules().is_empty() && is_sum(problem) && machine_uses == [MachineUse::Ignored];
        let has_sequence = matches!(direction, Direction::Sequenced | Direction::Counted);
        let restrictions = (!is_plain).then(|| {
            Restrictions::new(
                problem,
                graph,
                cycle_time,
                machine_uses[0],
                &pairs,
                has_sequence,
            )
        });
        let loads = Loads::new(graph, room, restrictions);
        let is_mixed = !loads.goes_by_weight();
        let held = graph.task.iter().map(|&it| problem.station_model.held(it));
        let deadlines = Deadlines::of(problem, graph, cycle_time);
        let served = deadlines
            .as_ref()
            .map_or_else(Vec::new, |deadlines| deadlines.served(graph));
        Self {
            priorities: configuration.priorities(&setting, is_mixed, &served),
            spread: configuration.spread(is_mixed),
            setting,
            probe,
            crews: problem.crews(cycle_time),
            machine_uses,
            machines: held.enumerate().filter(|&(_, held)| held > 0).collect(),
            gap: 0,
            deadlines,
            stock: Stock::of(problem, graph, cycle_time, configuration.copy_price()),
            points: has_sequence.then_some(Points {
                cycles: problem.cycles,
            }),
            pairs,
            one_legged: configuration.one_legged,
            loads,
            next: NextLayer::new(1 << probe.effort),
            trails: Vec::new(),
            saw_every_load: true,
        }
    }

    pub fn run(mut self, searcher: &mut Searcher) -> Flow<Verdict<Assignment>> {
        let Setting { problem, graph, .. } = self.setting;
        let effort = self.probe.effort;
        let (first_steps, growth) = if self.loads.goes_by_weight() {
            SINGLE_MODEL_STEPS
        } else {
            let (steps, growth) = MIXED_MODEL_STEPS;
            (steps.min(MOST_FIRST_STEPS / problem.tasks() as f64), growth)
        };
        let steps = (first_steps * libm::exp2(f64::from(effort) * growth)) as u64;
        let only_bounds = self.setting.direction.only_bounds(problem);
        let mut layer = Layer::root(graph, self.roots());
        self.next.drops_subsets =
            problem.rules().is_empty() && only_bounds && !problem.order_matters();
        let mut trail_bytes = 0;
        let is_long = self.guesses() && self.probe.operators >= 2 * TELLING_STATIONS;
        let is_impatient = is_long && searcher.chance(IMPATIENCE);
        while !layer.nodes.is_empty() {
            // Steps that a narrow layer does not need for its width go to its few nodes.
            let layer_steps = steps.saturating_mul(self.next.width as u64);
            let last_step = searcher.spent().saturating_add(layer_steps);
            for index in 0..layer.nodes.len() {
                let nodes_left = (layer.nodes.len() - index) as u64;
                let share = last_step.saturating_sub(searcher.spent()) / nodes_left;
                if let Some(last) = self.expand(&layer, index, steps.max(share), searcher)? {
                    return Ok(Verdict::Found(self.assignment(index, &last)));
                }
                if only_bounds && !self.is_complete() {
                    self.next.width = 1 << (effort / LOST_PROOF_SAVING);
                    if index >= self.next.width {
                        break;
                    }
                }
                if index % NODES_PER_CHECK == 0 {
                    let nodes = (layer.nodes.len() + self.next.len()) * layer.bytes_per_node();
                    if trail_bytes + nodes + self.next.bytes() > searcher.memory() {
                        return Ok(Verdict::Exhausted);
                    }
                    if !(self.probe.wanted)() {
                        return Ok(Verdict::Unknown);
                    }
                }
            }
            // The few loads seen may all have been dominated by loads that were not.
            let tries_again = self.next.len() == 0 && !self.saw_every_load && !only_bounds;
            self.loads.is_lenient = tries_again && !self.loads.is_lenient;
            if self.loads.is_lenient {
                continue;
            }
            if self.guesses() && self.next.len() == 0 {
                let plan = self.near_miss(&layer).or_else(|| self.early_end(&layer));
                return Ok(plan.map_or(Verdict::Unknown, Verdict::Found));
            }
            let (next, trail) = self.next.finish(graph, &layer);
            if is_impatient && next.nodes.first().is_some_and(|it| self.is_behind(it)) {
                return Ok(Verdict::Unknown);
            }
            trail_bytes += trail.bytes();
            self.trails.push(trail);
            layer = next;
        }
        Ok(
            if self.is_complete() && self.machine_uses != [MachineUse::Tried] {
                Verdict::Impossible
            } else {
                Verdict::Unknown
            },
        )
    }

    /// Whether nothing has been left out so far but by a bound or a dominance rule.
    fn is_complete(&self) -> bool {
        self.saw_every_load && !self.next.dropped_any && !self.guesses()
    }

    /// Whether the node has done a smaller share of the work than it has used of the operators.
    fn is_behind(&self, node: &Node) -> bool {
        let used = self.probe.operators - node.operators_left as usize;
        let is_due = used.is_multiple_of(TELLING_STATIONS);
        let work = || self.setting.graph.weight.iter().sum::<i64>() as f64;
        let share_left = f64::from(node.operators_left) / self.probe.operators as f64;
        is_due && node.left[0] as f64 > work() * share_left
    }

    /// Whether it seeks a plan under a guess of the model points, and so can prove nothing.
    fn guesses(&self) -> bool {
        self.setting.direction == Direction::Sequenced
    }

    fn roots(&self) -> Vec<Node> {
        let operators = self.probe.operators;
        let sizes = &self.setting.sizes;
        let root = |points_left| Node {
            hash: 0,
            left: from_fn(|packing| sizes.iter().map(|sizes| sizes[packing]).sum()),
            tasks_left: sizes.len() as u32,
            rank: 0.0,
            operators_left: operators as u32,
            points_left,
            parent: 0,
            is_subset: false,
        };
        match self.points {
            None => vec![root(0)],
            Some(points) if self.guesses() => vec![root(points.of(operators, self.one_legged))],
            Some(points) => (0..points.cycles.min(2 * operators - 1))
                .map(|missing| root(points.of(operators, missing)))
                .collect(),
        }
    }

    /// What so many operators can hold, in each relaxation.
    fn capacities(&self, operators: usize) -> Sizes {
        let Setting {
            problem,
            graph,
            cycle_time,
            capacities,
            ..
        } = self.setting;
        let mut held = capacities.map(|capacity| capacity.saturating_mul(operators as i64));
        if problem.has_crews() {
            held[0] = graph.capacity(problem.capacity(operators, cycle_time));
        }
        held
    }

    /// Adds the node's children to the next layer, or returns the loads that complete it.
    fn expand(
        &mut self,
        layer: &Layer,
        index: usize,
        steps: u64,
        searcher: &mut Searcher,
    ) -> Flow<Option<Vec<Vec<Pick>>>> {
        let node = &layer.nodes[index];
        if node.is_subset {
            return Ok(None);
        }
        if let (Some(points), Some(room)) = (self.points, &mut self.loads.room) {
            let placed = layer.sets(index).placed;
            let inside = self
                .machines
                .iter()
                .filter(|&&(task, _)| !has(placed, task));
            let held: usize = inside.map(|&(_, held)| held).sum();
            self.gap = (points.gap(node) + held) % points.cycles;
            let pairs = self.pairs.at(self.gap).iter();
            room.set_pairs(pairs.map(|&(front, back)| (front.into(), back.into())));
        }
        if let Some(stock) = &mut self.stock {
            stock.turn_to(&self.trails, index, layer.sets(index).placed);
        }
        for choice in 0..self.crews.len() {
            let crew = self.crews[choice];
            if crew > node.operators_left as usize {
                break;
            }
            if let Some(room) = self.loads.room.as_mut().filter(|_| self.crews.len() > 1) {
                room.set_capacity(self.setting.cycle_time * crew as i64);
            }
            if let Some(last) = self.expand_with(layer, index, crew, steps, searcher)? {
                return Ok(Some(last));
            }
        }
        Ok(None)
    }

    /// As [`Self::expand`], with one size of crew.
    fn expand_with(
        &mut self,
        layer: &Layer,
        index: usize,
        crew: usize,
        steps: u64,
        searcher: &mut Searcher,
    ) -> Flow<Option<Vec<Vec<Pick>>>> {
        let parent = layer.nodes[index];
        let sets = layer.sets(index);
        let station = self.trails.len();
        let later = parent.operators_left as usize - crew;
        let guesses = self.guesses();
        // A near miss is still worth having, for repair and to rate the configuration.
        let allowed = self.capacities(later + usize::from(guesses));
        let capacity = self.capacities(crew)[0];
        let most_idle = allowed[0].saturating_add(capacity) - parent.left[0];
        let may_have_one_leg = self.points.is_some_and(|points| {
            points.one_legged_owed(&parent) > 0 || parent.left[0] <= self.setting.capacities[0]
        });
        let choices = self
            .setting
            .direction
            .ends(sets, later == 0, may_have_one_leg);
        let Setting {
            problem,
            graph,
            sizes,
            capacities,
            ..
        } = &self.setting;
        let childless = Node {
            parent: index as u32,
            operators_left: later as u32,
            // Ranks count from one operator for each station.
            rank: parent.rank + (crew - 1) as f64,
            ..parent
        };
        let mut last = None;
        let mut emit = |ends: [bool; 2], load: &[Pick], placed: &[u64]| {
            let mut child = Node {
                tasks_left: parent.tasks_left - load.len() as u32,
                ..childless
            };
            for task in load.iter().map(|pick| pick.task()) {
                child.hash ^= graph.hash[task];
                child.rank -= self.priorities[task];
                child
                    .left
                    .iter_mut()
                    .zip(sizes[task])
                    .for_each(|(left, size)| *left -= size);
            }
            let comes_out = match self.points {
                Some(it) if guesses => it.count_down(&parent, &mut child, load, capacities[0]),
                Some(it) => it.count_ends(&mut child, ends, capacities[0]),
                None => true,
            };
            if !comes_out
                || (self.stock.as_ref()).is_some_and(|it| !it.charge(&mut child, load, crew))
            {
                return Fate::Useless;
            }
            if child.tasks_left == 0 {
                let needs_turn = problem.has_detours() && crosses(load);
                let extra = (child.points_left as usize).max(needs_turn.into());
                last = Some(spread_out(load, extra));
                return Fate::Completes;
            }
            let is_late = |deadlines: &Deadlines| {
                child.rank < self.next.cutoff && !deadlines.may_be_met(graph, placed, station)
            };
            if later == 0
                || child
                    .left
                    .iter()
                    .zip(allowed)
                    .any(|(&left, allowed)| left > allowed)
                || self.deadlines.as_ref().is_some_and(is_late)
            {
                return Fate::Useless;
            }
            self.next.add(child, load)
        };
        let uses = self.machine_uses;
        for (&ends, &machine_use) in choices
            .iter()
            .flat_map(|it| uses.iter().map(move |to| (it, to)))
        {
            // While there is hope of a proof, every load must be seen anyway.
            let may_prove = self.saw_every_load && !guesses;
            self.loads.spread = if may_prove { 0 } else { self.spread };
            let opening = Opening {
                station,
                crew,
                ends,
                capacity,
                most_idle,
                machine_use,
                gap: self.gap,
                out_of_stock: self.stock.as_ref().map_or(0, |stock| stock.out_for(crew)),
            };
            let emit = &mut |load: &[Pick], placed: &[u64]| emit(ends, load, placed);
            self.saw_every_load &= self.loads.each(sets, opening, steps, searcher, emit)?;
        }
        Ok(last)
    }

    /// The node with the least work left for its last operator, who then gets all of it.
    fn near_miss(&self, layer: &Layer) -> Option<Assignment> {
        let at_the_turn = layer
            .nodes
            .iter()
            .enumerate()
            .filter(|(_, n)| n.operators_left == 1);
        let (lightest, _) = at_the_turn.min_by_key(|(_, node)| node.left[0])?;
        let placed = layer.sets(lightest).placed;
        let rest = (0..self.setting.sizes.len()).filter(|&task| !has(placed, task));
        Some(self.assignment(
            lightest,
            &[rest.map(|task| Pick::new(task, FRONT)).collect()],
        ))
    }

    /// A pass that is done well before its last operator seldom has its points come out even. The
    /// tasks left then get a station for each point to come.
    fn early_end(&self, layer: &Layer) -> Option<Assignment> {
        let Setting {
            problem,
            graph,
            capacities,
            ..
        } = self.setting;
        let (index, node) =
            (layer.nodes.iter().enumerate()).min_by_key(|(_, node)| node.left[0])?;
        let stations = (node.points_left as usize..node.operators_left as usize)
            .step_by(problem.cycles)
            .take(2)
            .find(|&count| capacities[0].saturating_mul(count as i64 - 1) > node.left[0])?;
        let placed = layer.sets(index).placed;
        let rest = graph.number.iter().filter(|&&task| !has(placed, task));
        let mut loads = vec![Vec::new(); stations];
        for (rank, &task) in rest.enumerate() {
            loads[rank * stations / node.tasks_left as usize].push(Pick::new(task, FRONT));
        }
        (stations <= node.tasks_left as usize).then(|| self.assignment(index, &loads))
    }

    /// The plan of a node of the newest layer, followed by these loads.
    fn assignment(&self, mut node: usize, last: &[Vec<Pick>]) -> Assignment {
        let Setting { problem, graph, .. } = self.setting;
        let mut loads: Vec<&[Pick]> = last.iter().rev().map(Vec::as_slice).collect();
        for trail in self.trails.iter().rev() {
            let (parent, load) = trail.step(node);
            loads.push(load);
            node = parent;
        }
        let stations = loads.len();
        let mut places = vec![Place::default(); problem.tasks()];
        for (depth, load) in loads.iter().rev().enumerate() {
            for pick in *load {
                let place = Place::new(depth, pick.leg());
                places[graph.task[pick.task()]] = if !problem.is_u() {
                    // The stations filled from the end come after all the others.
                    Place::new(place.slot(stations), FRONT)
                } else if depth + 1 == stations {
                    Place::new(depth, FRONT)
                } else {
                    place
                };
            }
        }
        let sequence = self.pairs.sequence().to_vec();
        if self.deadlines.is_some() {
            // An empty station must keep its number.
            Assignment {
                stations,
                places,
                sequence,
            }
        } else {
            Assignment::compact(places, sequence)
        }
    }
}

/// Absent where the mean times alone decide whether a load fits.
fn room(problem: &Problem, graph: &Graph, cycle_time: i64) -> Option<Room> {
    if problem.models == 1 || problem.load_rule() == LoadRule::Average {
        return None;
    }
    let mut room = Room::new(&problem.station_model, &graph.task, cycle_time);
    let models = || 0..problem.models;
    if !problem.is_u() {
        room.set_pairs(models().map(|model| (model, model)));
    } else if problem.load_rule() == LoadRule::AnyOrder {
        room.set_pairs(models().flat_map(|front| models().map(move |back| (front, back))));
    }
    Some(room)
}
