//! Plans and results, by task id and model name, so that they outlive changes to the line.

use rustc_hash::FxHashMap;

use super::{LoadRule, Metrics, Smoothing};
use crate::error::Result;
use crate::line::{Layout, Line, Model, Share, Side, Time, Worker};
use crate::search::Run;

/// Who does which task, and the order in which models are launched.
///
/// A plan of your own can be evaluated like one that was solved for:
///
/// ```
/// use taktline::balance::{Placement, Plan, Station, evaluate};
/// use taktline::line::{Layout, Line, Model, Pace, Side, Task};
///
/// let mut line = Line::default();
/// line.pace = Some(Pace::CycleTime(10.into()));
/// line.models = vec![Model::new("A", 1)];
/// line.tasks = vec![
///     Task::new("frame", [4]),
///     Task::new("motor", [9]).after(["frame"]),
///     Task::new("pack", [5]).after(["motor"]),
/// ];
///
/// let stations = [Station::new(["frame"]).back(["pack"]), Station::new(["motor"])];
/// let evaluation = evaluate(&line, &Plan::new(&line, stations, ["A"])?)?;
/// assert!(evaluation.violations.is_empty());
/// assert_eq!(evaluation.metrics.efficiency, 0.9);
///
/// // Across the line, the motor waits for the frame, and is not done within the cycle time.
/// line.layout = Layout::TwoSided;
/// let operators = [
///     Station::two_sided([Placement::new("frame", 1, Side::Left)]),
///     Station::two_sided([Placement::new("motor", 1, Side::Right)]),
///     Station::two_sided([Placement::new("pack", 2, Side::Left)]),
/// ];
/// let evaluation = evaluate(&line, &Plan::new(&line, operators, ["A"])?)?;
/// assert_eq!(evaluation.loads[1], [9.into()]);
/// assert!(evaluation.violations[0].contains("motor"));
/// # Ok::<(), taktline::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// The shape of the line.
    pub layout: Layout,
    /// The cycle time.
    pub cycle_time: Time,
    /// The time to cross the U. If not set, the line's holds.
    pub crossing: Option<Time>,
    /// How much times vary. If not set, the line's holds.
    pub variation: Option<Share>,
    /// The risk that it keeps; 0 if it goes by mean times alone. If not set, the line's holds.
    pub risk: Option<Share>,
    /// The workers who were away when it was made.
    pub absent: Vec<String>,
    /// When a station counts as overloaded.
    pub load_rule: LoadRule,
    /// The demand that the plan serves.
    pub demand: Vec<Model>,
    /// The stations from the line's entry to the turn. On a two-sided line, one per operator.
    pub stations: Vec<Station>,
    /// The length of a two-sided line; 0 otherwise.
    pub positions: usize,
    /// The repeating launch order, by model name.
    pub sequence: Vec<String>,
    /// Whether the sequence was given rather than searched for.
    pub fixed_sequence: bool,
}

/// One station's tasks, in working order.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Station {
    /// What the shop floor calls it, if the plan comes from the line's current plan; else empty.
    pub name: String,
    /// Task ids on the way to the turn.
    pub front: Vec<String>,
    /// Task ids on the way back.
    pub back: Vec<String>,
    /// The tasks of a two-sided line's operator, who has no legs.
    pub tasks: Vec<Placement>,
    /// More than one only at a parallel station.
    pub operators: usize,
    /// Who stands there, on a line with workers.
    pub worker: Option<String>,
}

/// A task at its workplace on a two-sided line.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// The task.
    pub id: String,
    /// The position, counted from 1.
    pub position: usize,
    /// Left or right.
    pub side: Side,
}

/// A proven lower bound on the first goal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// No plan has fewer operators.
    Operators(usize),
    /// No plan for the given head count has a shorter cycle.
    CycleTime(Time),
}

/// A task that a rebalance gave to another station. Stations count from 1.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    /// The task.
    pub id: String,
    /// Its station in the old plan.
    pub from: usize,
    /// Its station now.
    pub to: usize,
}

/// A plan with what is known about it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Balance {
    /// The plan.
    pub plan: Plan,
    /// Its figures, from the plain evaluator.
    pub metrics: Metrics,
    /// A proven lower bound on the first goal.
    pub bound: Option<Bound>,
    /// Whether the whole objective, smoothing included, is proved optimal.
    pub optimal: bool,
    /// The smoothing measure that the search used.
    pub smoothing: Option<Smoothing>,
    /// After a rebalance, the tasks that changed station.
    pub moves: Option<Vec<Move>>,
    /// After a rebalance in which stations may open anywhere: each station's number in the old plan,
    /// from 1, or `None` if it is new.
    pub was: Option<Vec<Option<usize>>>,
    /// After a rebalance, the old stations under this plan's demand and cycle time.
    pub before: Option<Box<Plan>>,
    /// From two-sided annealing: each count of operators with its least `max_idle`,
    /// where neither can improve alone.
    pub pareto: Vec<(usize, Time)>,
    /// After re-sequencing, the stoppage of the order that the search started from.
    pub start: Option<f64>,
    /// The model of each unit that had already started. `optimal` holds only among the orders
    /// that begin with them.
    pub frozen: Vec<String>,
    /// The limit on moves that the search kept. `optimal` and `bound` hold only within it.
    pub max_moves: Option<usize>,
    /// The same for the limit on runs.
    pub max_run: Option<usize>,
    /// How it was found; absent for a plan made by hand.
    pub run: Option<Run>,
}

impl Balance {
    /// A plan about which nothing is proved.
    pub(crate) fn unproved(plan: Plan, metrics: Metrics) -> Self {
        Self {
            plan,
            metrics,
            bound: None,
            optimal: false,
            smoothing: None,
            moves: None,
            was: None,
            before: None,
            pareto: Vec::new(),
            start: None,
            frozen: Vec::new(),
            max_moves: None,
            max_run: None,
            run: None,
        }
    }

    /// After re-sequencing, the share of the starting order's stoppage that this order saves.
    pub fn improvement(&self) -> Option<f64> {
        self.start.map(|start| {
            if start > 0.0 {
                1.0 - self.metrics.stoppage / start
            } else {
                0.0
            }
        })
    }

    /// The absolute deviation of workloads in one cycle, which compares across demands.
    pub(crate) fn adw_per_cycle(&self) -> f64 {
        self.metrics.adw / self.plan.sequence.len().max(1) as f64
    }

    /// The pace that the customer asks for. It is the plan's cycle time, unless that was sought.
    pub(crate) fn takt(&self, line: &Line) -> Option<Time> {
        match self.bound {
            _ if line.pace.is_none() && self.run.is_none() => None,
            Some(Bound::CycleTime(_)) => line.cycle_time().ok(),
            _ => Some(self.plan.cycle_time),
        }
    }

    /// Whether the first goal, operators or cycle time, has met its bound.
    pub(crate) fn meets_bound(&self) -> bool {
        self.bound == Some(Bound::Operators(self.metrics.operators))
            || self.bound == Some(Bound::CycleTime(self.plan.cycle_time))
    }
}

fn strings(texts: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    texts.into_iter().map(Into::into).collect()
}

impl Placement {
    /// The task with this id, on this side of a position that counts from 1.
    pub fn new(id: impl Into<String>, position: usize, side: Side) -> Self {
        Self {
            id: id.into(),
            position,
            side,
        }
    }
}

impl Station {
    /// A station of a straight line or a U, where one operator does these tasks in this order.
    pub fn new(front: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            front: strings(front),
            operators: 1,
            ..Self::default()
        }
    }

    /// The same station with these tasks on the way back of a U.
    #[must_use]
    pub fn back(self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            back: strings(ids),
            ..self
        }
    }

    /// An operator of a two-sided line, who does these tasks in this order.
    pub fn two_sided(tasks: impl IntoIterator<Item = Placement>) -> Self {
        Self {
            tasks: tasks.into_iter().collect(),
            operators: 1,
            ..Self::default()
        }
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = &String> {
        self.front
            .iter()
            .chain(&self.back)
            .chain(self.tasks.iter().map(|task| &task.id))
    }

    /// The distinct workplaces of a two-sided operator.
    pub(crate) fn workplaces(&self) -> Vec<(usize, Side)> {
        let mut places: Vec<_> = self
            .tasks
            .iter()
            .map(|task| (task.position, task.side))
            .collect();
        places.sort_unstable();
        places.dedup();
        places
    }
}

impl Plan {
    /// A station without work still has its operator.
    pub(crate) fn head_count(&self) -> usize {
        self.stations.iter().map(|it| it.operators.max(1)).sum()
    }

    /// A plan with these stations and this launch order, for the line's layout, cycle time and
    /// demand. A two-sided line ends at the last position in use. Nothing is checked until the plan
    /// is [evaluated](super::evaluate).
    ///
    /// # Errors
    /// If the line has no cycle time.
    pub fn new(
        line: &Line,
        stations: impl IntoIterator<Item = Station>,
        sequence: impl IntoIterator<Item = impl Into<String>>,
    ) -> Result<Self> {
        let stations: Vec<Station> = stations.into_iter().collect();
        let placements = stations.iter().flat_map(|station| &station.tasks);
        Ok(Self {
            positions: placements.map(|task| task.position).max().unwrap_or(0),
            stations,
            sequence: strings(sequence),
            fixed_sequence: true,
            ..Self::empty(line, line.cycle_time()?)
        })
    }

    /// A plan for the line's conditions, with neither stations nor a sequence.
    pub(crate) fn empty(line: &Line, cycle_time: Time) -> Self {
        Self {
            layout: line.layout,
            cycle_time,
            crossing: line.plan_crossing(),
            variation: line.variation,
            risk: line.risk,
            absent: line.absent(),
            demand: line.models.clone(),
            ..Self::default()
        }
    }

    pub(crate) fn variation_on(&self, line: &Line) -> Option<Share> {
        self.variation.or(line.variation)
    }

    pub(crate) fn risk_on(&self, line: &Line) -> Option<Share> {
        self.risk
            .or(line.risk)
            .filter(|&risk| risk > Share::default())
    }

    /// The risk up to which charts draw a station's spread: the plan's, or a customary one.
    pub(crate) fn shown_risk(&self, line: &Line) -> Share {
        self.risk_on(line).unwrap_or(Share::percent(5))
    }

    /// Each task's station, counted from 0.
    pub(crate) fn station_of(&self) -> FxHashMap<&str, usize> {
        self.stations
            .iter()
            .enumerate()
            .flat_map(|(k, station)| station.ids().map(move |id| (id.as_str(), k)))
            .collect()
    }

    pub(crate) fn station_of_worker(&self, name: &str) -> Option<usize> {
        (self.stations.iter()).position(|station| station.worker.as_deref() == Some(name))
    }

    /// Those who are present and have no station.
    pub(crate) fn spare_workers<'a>(&self, line: &'a Line) -> impl Iterator<Item = &'a Worker> {
        line.present().filter(|worker| {
            !self.absent.contains(&worker.name) && self.station_of_worker(&worker.name).is_none()
        })
    }

    /// A task's station, and its place in that station's working order.
    pub(crate) fn find(&self, id: &str) -> Option<(usize, usize)> {
        self.stations
            .iter()
            .enumerate()
            .find_map(|(k, station)| Some((k, station.ids().position(|other| other == id)?)))
    }

    /// The operator at each workplace in use, on a two-sided line.
    pub(crate) fn staff(&self) -> FxHashMap<(usize, Side), usize> {
        self.stations
            .iter()
            .enumerate()
            .flat_map(|(k, station)| {
                station
                    .tasks
                    .iter()
                    .map(move |task| ((task.position, task.side), k))
            })
            .collect()
    }

    /// The station's [`Self::place_name`], and who stands there.
    pub(crate) fn label(&self, station: usize) -> String {
        let place = self.place_name(station);
        match self.stations.get(station).and_then(|it| it.worker.as_ref()) {
            Some(worker) if *worker != place => format!("{place} {worker}"),
            _ => place,
        }
    }

    /// The station's name; or "S" for a station, "O" for a two-sided line's operator, and its
    /// number. It can be of any length.
    pub(crate) fn place_name(&self, station: usize) -> String {
        let letter = if self.layout.is_two_sided() { "O" } else { "S" };
        match self.stations.get(station).map_or("", |it| it.name.as_str()) {
            "" => format!("{letter}{}", station + 1),
            name if name.bytes().all(|c| c.is_ascii_digit()) => format!("{letter}{name}"),
            name => name.into(),
        }
    }
}
