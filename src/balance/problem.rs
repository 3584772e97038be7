//! A line in the form that solvers work on: tasks in working order, and only the models in demand.

use std::borrow::Cow;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::identities::identities;
use super::station::{
    BACK, FRONT, Machines, Margins, Rules, StationModel, Team, Tools, Walking, weighted,
};
use super::{LoadRule, Options, Plan, Smoothing, conflicts, rules};
use crate::error::{Error, Result, refuse};
use crate::line::text::{counted, grouped};
use crate::line::variation::safety_factor;
use crate::line::{Layout, Line, Mix, Precedence, Side, Task, Time, Worker, gcd, limits};

/// What the searches hold for each station and cycle, with room for their copies.
const BYTES_PER_LOAD: u64 = 32;
/// The times of all workers, for each task and model.
const MOST_OWN_TIMES: usize = 2_000_000;

/// A station, from 0, and one of its legs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Place {
    pub station: usize,
    pub leg: usize,
    /// Decides the working order within the leg, where [`Machines`] make that matter.
    pub priority: i32,
    /// The station's, on a line with a [`Team`].
    pub worker: u8,
}

/// Times are in millionths, and include the [`Walking`] that a task takes wherever it is. Task
/// numbers rise along every precedence link.
pub(super) struct Problem<'a> {
    pub line: &'a Line,
    /// As [`Line::at_fastest`]. The times here are its own.
    pub fastest: Cow<'a, Line>,
    pub station_model: StationModel,
    pub smoothing: Smoothing,
    /// The units of each model in one pass of the sequence.
    pub mix: Mix,
    pub models: usize,
    /// The length of the sequence.
    pub cycles: usize,
    pub fixed_sequence: Option<Vec<usize>>,
    /// As [`Options::max_run`].
    pub most_run: usize,
    /// The order with the least usage variation, once it has been asked for.
    pub most_level: OnceLock<Vec<usize>>,
    /// Where each task stands in [`Line::tasks`].
    pub listed_at: Vec<usize>,
    pub graph: Precedence,
    /// Each task's work in one pass of the sequence.
    pub work: Vec<i128>,
    pub total_work: i128,
    /// Each task's longest time over the models.
    pub longest: Vec<i64>,
    /// The length of a U on which someone walks: its walking, less its detours.
    pub length: i64,
    /// The shortest cycle time with which every machine keeps up.
    pub machine_cycle: i64,
    /// Every load's time is a multiple of this.
    pub grain: i64,
    /// In a rebalance, the old plan and each task's place in it.
    pub old_plan: Option<&'a Plan>,
    pub old_place: Vec<Option<Place>>,
    /// As [`Options::open_anywhere`] and [`Options::max_moves`].
    pub open_anywhere: bool,
    pub most_moves: usize,
}

impl<'a> Problem<'a> {
    pub fn new(line: &'a Line, options: &'a Options) -> Result<Self> {
        line.validate()?;
        refuse_combinations(line, options)?;
        let mut mix = Mix::minimum_part_set(&line.models)?;
        let given = options.sequence.as_ref();
        let fixed_sequence = given.map(|names| mix.number_multiple(names)).transpose()?;
        let repeats = fixed_sequence
            .as_ref()
            .map_or(1, |sequence| sequence.len() / mix.total());
        mix.units.iter_mut().for_each(|units| *units *= repeats);

        let listed = Precedence::of(line);
        let listed_at = listed.order().unwrap_or_default();
        let mut number = vec![0; listed_at.len()];
        for (task, &listed) in listed_at.iter().enumerate() {
            number[listed] = task;
        }
        let renumbered = |&t: &usize| listed.predecessors[t].iter().map(|&p| number[p]).collect();
        let graph = Precedence::from_predecessors(listed_at.iter().map(renumbered).collect());

        let models = mix.models.len();
        let fastest = line.at_fastest();
        let listed_tasks = || listed_at.iter().map(|&t| &fastest.tasks[t]);
        let of_worker = |worker: &Worker| {
            listed_at
                .iter()
                .map(|&t| worker.version_of(&line.tasks[t]))
                .collect()
        };
        let versions: Vec<Vec<Task>> = line.present().map(of_worker).collect();
        let all_versions = || listed_tasks().chain(versions.iter().flatten());
        let laps = if line.layout == Layout::U { 1 } else { 2 };
        let mut times = Vec::new();
        for task in all_versions() {
            let with_walk =
                |&model: &usize| (task.time(model) + task.walk.times(laps)).millionths();
            times.extend(mix.models.iter().map(with_walk));
        }
        let walking = walking(line, listed_tasks());
        let machines = (models > 1 && line.has_machines()).then(|| Machines {
            held: listed_tasks().map(Task::pieces_held).collect(),
            predecessors: graph.predecessors.clone(),
        });
        let rows = || times.chunks(models).take(listed_at.len());
        let work: Vec<i128> = rows().map(|row| weighted(row, &mix.units)).collect();
        let longest: Vec<i64> = rows()
            .map(|row| row.iter().copied().fold(0, i64::max))
            .collect();
        let walks = walking.iter().flat_map(|it| it.lengths.iter().copied());
        let length = walks.clone().sum();
        let crossings = walking.iter().map(|it| 2 * it.crossing);
        let parts = times.iter().copied().chain(walks).chain(crossings);
        let grain = parts.fold(0, |grain, time| gcd(time as u64, grain)).max(1) as i64;
        let by_hand = (longest.iter().zip(listed_tasks()))
            .map(|(time, task)| time - task.walk.times(laps).millionths());
        let machine_cycle = listed_tasks().map(|it| it.machine_cycle(&mix.models)).max();
        let margins = margins(line, &mix, all_versions());
        let team = line
            .has_workers()
            .then(|| Team::new(line, &mix, &listed_at, &versions));
        let tools = Tools::of(line, &number)?;
        let tasks = rules::Tasks {
            tools: tools.as_ref(),
            team: team.as_ref(),
            line,
            listed_at: &listed_at,
            number: &number,
            longest: &by_hand.collect::<Vec<_>>(),
        };
        let rules = rules::of(&tasks)?;

        let mut problem = Self {
            line,
            fastest,
            station_model: StationModel::new(options.load_rule, rules, mix.units.clone(), times)
                .with(walking, machines, margins, tools, team),
            smoothing: options.smoothing_on(line.layout),
            models,
            cycles: mix.total(),
            fixed_sequence,
            most_run: options.max_run.unwrap_or(usize::MAX),
            most_level: OnceLock::new(),
            graph,
            total_work: work.iter().sum(),
            mix,
            work,
            longest,
            length,
            machine_cycle: machine_cycle.unwrap_or_default().millionths(),
            grain,
            old_plan: options.from.as_ref(),
            old_place: vec![None; listed_at.len()],
            open_anywhere: options.open_anywhere,
            most_moves: options.max_moves.unwrap_or(usize::MAX),
            listed_at,
        };
        problem.settle_sequence(options.level_sequence)?;
        if let Some(plan) = problem.old_plan {
            problem.old_place = problem.places_in(plan);
            if problem.most_moves >= problem.old_place.iter().flatten().count() {
                problem.most_moves = usize::MAX;
            }
        }
        Ok(problem)
    }

    pub fn tasks(&self) -> usize {
        self.listed_at.len()
    }

    /// A task's time for each model.
    #[inline]
    pub fn times(&self, task: usize) -> &[i64] {
        self.station_model.times(task)
    }

    #[inline]
    pub fn rules(&self) -> &Rules {
        &self.station_model.rules
    }

    #[inline]
    pub fn load_rule(&self) -> LoadRule {
        self.station_model.load_rule
    }

    /// The scale of temperatures and penalties; never zero.
    pub fn mean_time(&self) -> f64 {
        (self.total_work as f64 / (self.cycles * self.tasks()) as f64).max(1.0)
    }

    pub fn id(&self, task: usize) -> String {
        self.line.tasks[self.listed_at[task]].id.clone()
    }

    pub fn side(&self, task: usize) -> Side {
        self.line.tasks[self.listed_at[task]].side
    }

    /// Each task's number, by its id.
    pub fn numbers(&self) -> FxHashMap<&str, usize> {
        let id = |&listed: &usize| self.line.tasks[listed].id.as_str();
        self.listed_at.iter().map(id).zip(0..).collect()
    }

    /// Each task's place in a one-sided plan, which may be for another version of the line.
    pub fn places_in(&self, plan: &Plan) -> Vec<Option<Place>> {
        let numbers = self.numbers();
        let mut places = vec![None; self.tasks()];
        for (station, tasks) in plan.stations.iter().enumerate() {
            let worker = self.worker_at(plan, station).unwrap_or(0) as u8;
            for (leg, ids) in [(FRONT, &tasks.front), (BACK, &tasks.back)] {
                let tasks = ids.iter().filter_map(|id| numbers.get(id.as_str()));
                for (&task, priority) in tasks.zip(0..) {
                    places[task] = Some(Place {
                        station,
                        leg,
                        priority,
                        worker,
                    });
                }
            }
        }
        places
    }

    /// The number of the station's worker, if it has one who is present.
    pub fn worker_at(&self, plan: &Plan, station: usize) -> Option<usize> {
        let name = plan.stations.get(station)?.worker.as_ref()?;
        self.team()?.names.iter().position(|own| own == name)
    }

    /// For each task of the old plan, what has become of its station in a plan with these places: the
    /// station's number, or one that the plan does not have. Empty if there is no old plan.
    pub fn homes(&self, places: &[Place], stations: usize) -> Vec<Option<usize>> {
        let Some(old_plan) = self.old_plan else {
            return Vec::new();
        };
        let old_stations = || self.old_place.iter().map(|old| Some((*old)?.station));
        if !self.open_anywhere {
            return old_stations().collect();
        }
        let pairs = old_stations().zip(places);
        let pairs = pairs.filter_map(|(old, new)| Some((old?, new.station)));
        let mut now = vec![usize::MAX; old_plan.stations.len()];
        for (station, was) in identities(pairs, now.len(), stations)
            .into_iter()
            .enumerate()
        {
            if let Some(was) = was {
                now[was] = station;
            }
        }
        old_stations().map(|old| Some(now[old?])).collect()
    }

    pub fn limits_moves(&self) -> bool {
        self.most_moves < usize::MAX
    }

    pub fn is_u(&self) -> bool {
        self.line.layout == Layout::U
    }

    /// Whether stations may have several operators.
    #[inline]
    pub fn has_crews(&self) -> bool {
        self.rules().properties.sets_crews
    }

    /// The operators of a station with this task alone.
    pub fn crew(&self, task: usize, cycle_time: i64) -> usize {
        self.rules().crew(&[task], cycle_time)
    }

    /// Whether a station's feasibility depends on the sequence.
    pub fn sequence_matters(&self) -> bool {
        let has_several_pieces = self.is_u() || self.order_matters();
        has_several_pieces && self.models > 1 && self.load_rule() == LoadRule::EveryCycle
    }

    /// Whether a station's loads depend on the working order within a leg.
    #[inline]
    pub fn order_matters(&self) -> bool {
        self.station_model.machines.is_some()
    }

    /// Whether plans differ in their walking.
    #[inline]
    pub fn has_detours(&self) -> bool {
        self.station_model.walking.is_some()
    }

    #[inline]
    pub fn margins(&self) -> Option<&Margins> {
        self.station_model.margins.as_ref()
    }

    #[inline]
    pub fn tools(&self) -> Option<&Tools> {
        self.station_model.tools.as_ref()
    }

    #[inline]
    pub fn team(&self) -> Option<&Team> {
        self.station_model.team.as_ref()
    }

    pub fn can_do(&self, worker: usize, task: usize) -> bool {
        self.team()
            .is_none_or(|team| team.able[task] >> worker & 1 == 1)
    }

    /// The time of all stations over one pass of the sequence, in a plan with this much walking.
    pub fn total_load(&self, walking: i64) -> i128 {
        self.total_work + i128::from(walking - self.length) * self.cycles as i128
    }

    /// The same for one unit, weighted by demand.
    pub fn mean_load(&self, walking: i64) -> f64 {
        self.total_load(walking) as f64 / self.cycles as f64
    }

    /// Whether anything is left to optimise once the operators are counted.
    pub fn has_later_goals(&self) -> bool {
        self.smoothing != Smoothing::None
            || self.old_plan.is_some()
            || self.has_detours()
            || self.tools().is_some()
            || self.line.layout.is_two_sided()
            || (self.load_rule() == LoadRule::Average && self.models > 1)
    }

    /// The sequence to start from.
    pub fn first_sequence(&self) -> Vec<usize> {
        self.sequence_like(self.old_plan)
    }

    /// The plan's sequence, if the problem allows it, or else an even one.
    pub fn sequence_like(&self, plan: Option<&Plan>) -> Vec<usize> {
        let own = || plan.and_then(|plan| self.mix.number(&plan.sequence).ok());
        let free = || self.with_runs_cut(own().unwrap_or_else(|| self.mix.spread()));
        self.fixed_sequence.clone().unwrap_or_else(free)
    }

    /// What a plan must keep besides its capacity, for a message.
    pub fn constraints(&self) -> String {
        let sides = self.line.layout.is_two_sided().then_some("the sides");
        let moves = (self.limits_moves())
            .then(|| format!("the limit of {}", counted(self.most_moves, "move")));
        let runs = self
            .limits_runs()
            .then(|| format!("the longest run of {}", self.most_run));
        let limits = [&moves, &runs].into_iter().flatten().map(String::as_str);
        let walking = self.line.has_walking().then_some("the walking");
        let others = sides
            .into_iter()
            .chain(walking)
            .chain(self.margins().map(|_| "the risk"))
            .chain(limits)
            .chain(self.rules().names().map(|name| name as &str));
        let others: Vec<&str> = others.collect();
        match others.split_last() {
            None => "the precedence".into(),
            Some((last, rest)) => {
                let first = [&["the precedence"], rest].concat().join(", ");
                format!("{first} and {last}{}", conflicts::rules_in_play(self.line))
            }
        }
    }

    /// A plan that lacks only its stations.
    pub fn empty_plan(&self, cycle_time: i64, sequence: &[usize]) -> Plan {
        Plan {
            load_rule: self.load_rule(),
            sequence: self.mix.named(sequence),
            fixed_sequence: self.fixed_sequence.is_some(),
            ..Plan::empty(self.line, Time::from_millionths(cycle_time))
        }
    }

    /// Refuses a search whose table of loads, with so many stations, would not fit.
    pub fn check_memory(&self, stations: usize, memory: usize) -> Result<()> {
        let rows = if self.line.layout.is_two_sided() {
            self.tasks()
        } else {
            stations
        };
        let bytes = rows as u64 * (self.cycles + 2 * self.models) as u64 * BYTES_PER_LOAD;
        if bytes > memory as u64 {
            refuse!(
                "the loads of {} stations over {} cycles need {} MB, more than the memory cap of \
                 {} MB; round the demands to share a divisor, or raise --memory",
                grouped(rows as u64),
                grouped(self.cycles as u64),
                grouped(bytes.div_ceil(1 << 20)),
                grouped(memory as u64 >> 20)
            );
        }
        Ok(())
    }
}

fn walking<'a>(line: &Line, tasks: impl Iterator<Item = &'a Task>) -> Option<Walking> {
    (line.layout == Layout::U && line.has_walking()).then(|| Walking {
        lengths: tasks.map(|task| task.walk.millionths()).collect(),
        crossing: line.crossing.unwrap_or_default().millionths(),
    })
}

fn margins<'a>(line: &Line, mix: &Mix, tasks: impl Iterator<Item = &'a Task>) -> Option<Margins> {
    let factor = safety_factor(line.risk?);
    let row = |task: &'a Task| (mix.models.iter()).map(|&model| task.spread(model, line.variation));
    Margins::new(&tasks.flat_map(row).collect::<Vec<_>>(), &mix.units, factor)
}

fn refuse_combinations(line: &Line, options: &Options) -> Result<()> {
    let layout = line.layout;
    if line.tasks.is_empty() {
        refuse!("the line has no tasks, so there is nothing to balance");
    }
    let own_times = line.workers.len() * line.tasks.len() * line.models.len();
    limits::within(
        own_times,
        MOST_OWN_TIMES,
        "times of workers for each task and model",
    )?;
    if let Some(lack) = line
        .tasks
        .iter()
        .find_map(|task| line.lacks_skill_for(task))
    {
        return Err(Error::impossible(&lack));
    }
    if options.load_rule == LoadRule::None {
        refuse!(
            "the load rule none only marks an overloaded plan; \
             solve with every-cycle, any-order or average"
        );
    }
    if options.load_rule == LoadRule::Average && line.risk.is_some() {
        refuse!("{}", rules::RISK_ON_AVERAGE);
    }
    if options.operators == Some(0) {
        refuse!("a line needs at least one operator");
    }
    if options.from.is_none() && (options.open_anywhere || options.max_moves.is_some()) {
        refuse!("only a rebalance moves tasks or opens stations; give the plan to start from");
    }
    let is_two_sided = |plan: &Plan| plan.layout.is_two_sided() || layout.is_two_sided();
    if options.from.as_ref().is_some_and(is_two_sided) {
        refuse!("rebalancing from a plan works on u and straight layouts, not on two-sided ones");
    }
    if layout.is_two_sided() && options.load_rule != LoadRule::EveryCycle {
        refuse!(
            "the {layout} layout cannot use the load rule {}; use every-cycle",
            options.load_rule
        );
    }
    Ok(())
}
