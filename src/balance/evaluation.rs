//! The plain evaluator: a plan's loads, written to be read beside the formulas.

use std::collections::BTreeSet;

use super::{LoadRule, Metrics, Plan};
use crate::error::{Result, refuse};
use crate::line::text::grouped;
use crate::line::{Line, MILLION, Mix, Precedence, Task, Time, limits};

/// The most cells that a table of loads may have.
const CELLS: usize = 100_000_000;

/// A plan's loads and figures, and the rules that it breaks.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Evaluation {
    /// `loads[k][r]` is the work of station k in cycle r, with its walking.
    pub loads: Vec<Vec<Time>>,
    /// The time that each station walks in every cycle.
    pub walking: Vec<Time>,
    /// The plan's figures.
    pub metrics: Metrics,
    /// One sentence for each broken rule.
    pub violations: Vec<String>,
    /// The launch order, by place in [`Line::models`].
    pub(crate) sequence: Vec<usize>,
    /// Each station's tasks in working order.
    pub(crate) placed_tasks: Vec<Vec<PlacedTask>>,
    /// The standard deviation of each load, in millionths. Empty where times do not vary.
    pub(super) deviations: Vec<Vec<f64>>,
    /// The line's tasks, each with the times of its station's worker. Empty if no station has one.
    staffed: Vec<Task>,
    /// Whom each task waits for within a cycle, and an order that respects this.
    waits: Precedence,
    order: Vec<usize>,
}

/// A task at its model point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct PlacedTask {
    pub task: usize,
    pub point: usize,
    pub back: bool,
    /// The part of the operator's loop that leads from it to his next task.
    pub walk: Time,
}

/// A task as it is done in one cycle. Its walk comes after its end.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TimedTask {
    pub placed: PlacedTask,
    pub model: usize,
    pub start: Time,
    pub end: Time,
}

impl Evaluation {
    /// The loads alone, with no check of the rules.
    pub(crate) fn of(line: &Line, plan: &Plan) -> Result<Self> {
        if plan.stations.is_empty() || plan.sequence.is_empty() || plan.cycle_time <= Time::ZERO {
            refuse!("a plan needs stations, a sequence and a cycle time above 0");
        }
        limits::within(plan.sequence.len(), limits::UNITS, "units in the sequence")?;
        let rows = if plan.layout.is_two_sided() {
            line.tasks.len()
        } else {
            0
        }
        .max(plan.stations.len());
        if rows * plan.sequence.len() > CELLS {
            refuse!(
                "{rows} stations × {} cycles are more loads than the limit of {}",
                plan.sequence.len(),
                grouped(CELLS as u64)
            );
        }
        let sequence = plan
            .sequence
            .iter()
            .map(|name| line.model_index(name).map_err(|e| e.at("in the sequence")));
        let sequence = sequence.collect::<Result<Vec<usize>>>()?;
        let (mut placed_tasks, pieces) = placed_tasks(line, plan);
        let crossing = plan.crossing.or(line.crossing).unwrap_or_default();
        let loops = placed_tasks.iter_mut();
        let walking = loops.map(|tasks| close_loop(tasks, crossing)).collect();
        let waits = waits(line, plan, &placed_tasks);
        let mut violations = Vec::new();
        let order = waits.order().unwrap_or_else(|ring| {
            let ids: Vec<&str> = ring
                .iter()
                .map(|&task| line.tasks[task].id.as_str())
                .collect();
            violations.push(format!("the tasks {} wait for each other", ids.join(", ")));
            placed_tasks
                .iter()
                .flatten()
                .map(|placed| placed.task)
                .collect()
        });
        let mut evaluation = Self {
            loads: Vec::new(),
            walking,
            metrics: Metrics::default(),
            violations,
            sequence,
            staffed: staffed(line, plan, &placed_tasks),
            placed_tasks,
            deviations: Vec::new(),
            waits,
            order,
        };
        evaluation.loads = (0..plan.stations.len())
            .map(|k| evaluation.station_loads(line, k))
            .collect();
        let crews: Vec<usize> = plan
            .stations
            .iter()
            .map(|station| station.operators.max(1))
            .collect();
        evaluation.metrics = Metrics::of(
            &evaluation.loads,
            &crews,
            plan.cycle_time,
            &evaluation.sequence,
            evaluation.walking.iter().copied().sum(),
            pieces,
        );
        let copies = |(k, crew): (usize, &usize)| evaluation.tools(line, k).len() * crew;
        evaluation.metrics.tool_copies = crews.iter().enumerate().map(copies).sum();
        evaluation.add_variation(line, plan);
        Ok(evaluation)
    }

    /// The plan as if everyone kept the standard times, which is all that goes on a wall.
    pub(crate) fn at_standard(line: &Line, plan: &Plan) -> Result<Self> {
        let mut plan = plan.clone();
        plan.stations
            .iter_mut()
            .for_each(|station| station.worker = None);
        Self::of(line, &plan)
    }

    /// The task with the times that it has in this plan.
    pub(crate) fn task<'a>(&'a self, line: &'a Line, task: usize) -> &'a Task {
        self.staffed.get(task).unwrap_or(&line.tasks[task])
    }

    pub(crate) fn tasks<'a>(
        &self,
        line: &'a Line,
        station: usize,
    ) -> impl Iterator<Item = &'a Task> {
        (self.placed_tasks[station].iter()).map(|placed| &line.tasks[placed.task])
    }

    pub(crate) fn tools<'a>(&self, line: &'a Line, station: usize) -> BTreeSet<&'a str> {
        let tools = self.tasks(line, station).flat_map(|task| &task.tools);
        tools.map(String::as_str).collect()
    }

    /// How much of something the station's tasks use.
    pub(crate) fn used(&self, line: &Line, station: usize, name: &str) -> Time {
        self.tasks(line, station)
            .map(|task| task.use_of(name))
            .sum()
    }

    /// In cycle r, point p holds `sequence[(r − p) mod R]`.
    pub(crate) fn model_at(&self, point: usize, cycle: usize) -> usize {
        let cycles = self.sequence.len();
        self.sequence[(cycle + cycles - point % cycles) % cycles]
    }

    /// Each model point of a station, with its work on each of the line's models.
    pub(crate) fn pieces(&self, line: &Line, station: usize) -> Vec<(usize, Vec<Time>)> {
        let placed_tasks = &self.placed_tasks[station];
        let mut points: Vec<usize> = placed_tasks.iter().map(|placed| placed.point).collect();
        points.sort_unstable();
        points.dedup();
        let work = |point: usize, model: usize| {
            placed_tasks
                .iter()
                .filter(|placed| placed.point == point)
                .map(|placed| self.task(line, placed.task).time(model))
                .sum()
        };
        points
            .into_iter()
            .map(|point| {
                (
                    point,
                    (0..line.models.len()).map(|m| work(point, m)).collect(),
                )
            })
            .collect()
    }

    fn station_loads(&self, line: &Line, station: usize) -> Vec<Time> {
        let pieces = self.pieces(line, station);
        (0..self.sequence.len())
            .map(|r| {
                let work = pieces
                    .iter()
                    .map(|(point, work)| work[self.model_at(*point, r)]);
                work.sum::<Time>() + self.walking[station]
            })
            .collect()
    }

    /// When each station does each of its tasks in one cycle, every task as early as it can be.
    pub(crate) fn schedule(&self, line: &Line, cycle: usize) -> Vec<Vec<TimedTask>> {
        let mut takes = vec![Time::ZERO; line.tasks.len()];
        let mut walks = takes.clone();
        for placed in self.placed_tasks.iter().flatten() {
            walks[placed.task] = placed.walk;
            takes[placed.task] = self
                .task(line, placed.task)
                .time(self.model_at(placed.point, cycle));
        }
        let mut ends = vec![Time::ZERO; line.tasks.len()];
        for &task in &self.order {
            ends[task] = self.waits.predecessors[task]
                .iter()
                .map(|&other| ends[other] + walks[other])
                .max()
                .unwrap_or_default()
                + takes[task];
        }
        let timed = |&placed: &PlacedTask| {
            let end = ends[placed.task];
            TimedTask {
                placed,
                model: self.model_at(placed.point, cycle),
                start: end - takes[placed.task],
                end,
            }
        };
        self.placed_tasks
            .iter()
            .map(|placed_tasks| placed_tasks.iter().map(timed).collect())
            .collect()
    }

    /// The mean load of a station over the cycles. It is summed exactly, so that a full station
    /// does not come out as overloaded.
    pub(crate) fn mean_load(&self, station: usize) -> f64 {
        let loads = self.loads[station].iter();
        let total: i128 = loads.map(|load| i128::from(load.millionths())).sum();
        total as f64 / self.sequence.len() as f64 / MILLION as f64
    }

    /// The mean time of each task of each station, over the sequence.
    pub(crate) fn mean_times(&self, line: &Line) -> Vec<Vec<f64>> {
        let mut shares = vec![0.0; line.models.len()];
        self.sequence
            .iter()
            .for_each(|&model| shares[model] += 1.0 / self.sequence.len() as f64);
        let mean = |placed: &PlacedTask| {
            self.task(line, placed.task)
                .times
                .iter()
                .zip(&shares)
                .map(|(time, share)| time.to_f64() * share)
                .sum()
        };
        self.placed_tasks
            .iter()
            .map(|placed_tasks| placed_tasks.iter().map(mean).collect())
            .collect()
    }

    pub(crate) fn peak_load(&self, station: usize) -> Time {
        self.loads[station]
            .iter()
            .copied()
            .max()
            .unwrap_or_default()
    }

    /// The models that the plan launches, in the line's order.
    pub(crate) fn models(&self) -> Vec<usize> {
        let mut models = self.sequence.clone();
        models.sort_unstable();
        models.dedup();
        models
    }
}

impl Plan {
    pub(crate) fn capacity(&self, station: usize) -> Time {
        self.cycle_time
            .times(self.stations[station].operators.max(1))
    }

    /// Checks that the sequence is the demand's mix, and no longer than it need be.
    pub(super) fn check_sequence(&self, line: &Line) -> Result<()> {
        let models = if self.demand.is_empty() {
            line.models.clone()
        } else {
            line.with_demand(&self.demand)?
        };
        let mix = Mix::minimum_part_set(&models)?;
        let may_repeat = self.fixed_sequence || self.load_rule == LoadRule::None;
        if may_repeat {
            mix.number_multiple(&self.sequence)
        } else {
            mix.number(&self.sequence)
        }
        .map(drop)
    }
}

/// Numbers the pieces along the path, front 1 … front K, then back K … back 1, and counts them. Each
/// leg with work has one, and each machine its own. On a two-sided line, each position has one.
fn placed_tasks(line: &Line, plan: &Plan) -> (Vec<Vec<PlacedTask>>, usize) {
    let index = line.task_index();
    let placed = |id: &String, point, back| {
        index.get(id.as_str()).map(|&task| PlacedTask {
            task,
            point,
            back,
            walk: line.tasks[task].walk,
        })
    };
    let stations = || plan.stations.iter().enumerate();
    let mut placed_tasks: Vec<Vec<PlacedTask>> = stations()
        .map(|(_, station)| {
            station
                .tasks
                .iter()
                .filter_map(|t| placed(&t.id, t.position.saturating_sub(1), false))
                .collect()
        })
        .collect();
    let path = stations()
        .map(|(k, s)| (k, &s.front, false))
        .chain(stations().rev().map(|(k, s)| (k, &s.back, true)));
    let mut pieces = 0;
    for (k, ids, back) in path.filter(|(_, ids, _)| !ids.is_empty()) {
        for id in ids {
            if let Some(placed) = placed(id, pieces, back) {
                placed_tasks[k].push(placed);
                pieces += line.tasks[placed.task].pieces_held();
            }
        }
        pieces += 1;
    }
    (placed_tasks, pieces.max(plan.positions))
}

fn staffed(line: &Line, plan: &Plan, placed_tasks: &[Vec<PlacedTask>]) -> Vec<Task> {
    let mut tasks = Vec::new();
    for (station, placed_tasks) in plan.stations.iter().zip(placed_tasks) {
        if let Some(worker) = station.worker.as_ref().and_then(|name| line.worker(name)) {
            if tasks.is_empty() {
                tasks.clone_from(&line.tasks);
            }
            for placed in placed_tasks {
                tasks[placed.task] = worker.version_of(&line.tasks[placed.task]);
            }
        }
    }
    tasks
}

/// One operator's loop, along legs of these lengths. `None` is a leg without work.
pub(super) fn walking(front: Option<Time>, back: Option<Time>, crossing: Time) -> Time {
    let crossings = if front.is_some() && back.is_some() {
        2
    } else {
        0
    };
    front.max(back).unwrap_or_default().times(2) + crossing.times(crossings)
}

/// Adds the way across, or back to the start, to the last task of each leg. Returns the whole loop.
fn close_loop(tasks: &mut [PlacedTask], crossing: Time) -> Time {
    let [front, back] = [false, true].map(|back| {
        let on_leg = tasks.iter().filter(|placed| placed.back == back);
        on_leg.map(|placed| placed.walk).reduce(|a, b| a + b)
    });
    let whole = walking(front, back, crossing);
    let legs = i64::from(front.is_some()) + i64::from(back.is_some());
    for leg in tasks.chunk_by_mut(|a, b| a.back == b.back) {
        let along: Time = leg.iter().map(|placed| placed.walk).sum();
        leg[leg.len() - 1].walk += Time::from_millionths(whole.millionths() / legs) - along;
    }
    whole
}

/// A task waits for its operator's previous task and, on a two-sided line, for its predecessors at
/// the same position.
fn waits(line: &Line, plan: &Plan, placed_tasks: &[Vec<PlacedTask>]) -> Precedence {
    let mut before = vec![Vec::new(); line.tasks.len()];
    for pair in placed_tasks
        .iter()
        .flat_map(|placed_tasks| placed_tasks.windows(2))
    {
        before[pair[1].task].push(pair[0].task);
    }
    if plan.layout.is_two_sided() {
        let mut point = vec![None; line.tasks.len()];
        placed_tasks
            .iter()
            .flatten()
            .for_each(|placed| point[placed.task] = Some(placed.point));
        for (task, predecessors) in Precedence::of(line).predecessors.into_iter().enumerate() {
            before[task].extend(
                predecessors
                    .into_iter()
                    .filter(|&other| point[other] == point[task]),
            );
        }
    }
    Precedence::from_predecessors(before)
}
