//! The current plan: the line as it runs today, whatever rules that breaks.

mod legs;
mod notes;
#[cfg(test)]
mod tests;

pub(crate) use notes::current_plan_notes;

use self::legs::Legs;
use super::evaluation::walking;
use super::station::ceil;
use super::{Balance, Evaluation, LoadRule, Plan, Station, rules};
use crate::error::{Result, refuse};
use crate::line::{CurrentOrder, CurrentStation, Line, Mix, Time, Worker};

/// The plan that the tasks' [`current`](crate::line::Task::current) labels describe.
///
/// Its stations go by the numbers in their labels where each has one and they differ, and else as
/// they first appear. A task with no label is in none. On a U, a task is on the back leg only where
/// precedence forces it. The launch order is an even one, and a line with no cycle time gets the
/// mean load of its fullest station, or the pace of its slowest machine.
///
/// A plan that was accepted as the current one on the screens keeps its own order of stations, its
/// legs, its working order and its launch order, for as long as they fit the line.
///
/// The load rule is the first of `every-cycle`, `average` and `none` that the plan keeps.
/// It may break any other rule: [`evaluate`](super::evaluate) says which.
///
/// ```
/// use taktline::balance::{LoadRule, current_plan};
/// use taktline::line::{Line, Model, Pace, Task};
///
/// let mut line = Line::default();
/// line.pace = Some(Pace::CycleTime(10.into()));
/// line.models = vec![Model::new("A", 1)];
/// for (id, time, label) in [("pack", 5, "St 10"), ("frame", 4, "St 2"), ("motor", 9, "st2")] {
///     let mut task = Task::new(id, [time]);
///     task.current = label.into();
///     line.tasks.push(task);
/// }
///
/// let plan = current_plan(&line)?;
/// assert_eq!(plan.stations[0].front, ["frame", "motor"]);
/// assert_eq!(plan.load_rule, LoadRule::None);
/// # Ok::<(), taktline::Error>(())
/// ```
///
/// # Errors
/// If the line is faulty or two-sided, or no task has a label.
pub fn current_plan(line: &Line) -> Result<Plan> {
    line.validate()?;
    let Some(current) = Current::of(line) else {
        refuse!(
            "the line has no current plan; give its table a column \"Current station\" \
             (in JSON, each task a \"current\"), or use a saved plan"
        );
    };
    if line.layout.is_two_sided() {
        refuse!(
            "the current plan does not say at which position and side each operator works, \
             which the {} layout needs; choose u or straight",
            line.layout
        );
    }
    let mix = Mix::minimum_part_set(&line.models)?;
    let means = current.mean_loads();
    let cycle_time = if line.pace.is_some() {
        line.cycle_time()?
    } else {
        let machines = line
            .tasks
            .iter()
            .map(|task| task.machine_cycle(&mix.models));
        machines
            .chain(means.iter().copied())
            .max()
            .unwrap_or_default()
    };
    let mut plan = Plan {
        stations: current.plan_stations(),
        sequence: match mix.number(&line.current_order.sequence) {
            Ok(_) => line.current_order.sequence.clone(),
            Err(_) => mix.named(&mix.spread()),
        },
        ..Plan::empty(line, cycle_time)
    };
    let evaluation = Evaluation::of(line, &plan)?;
    rules::assign_crews(line, &mut plan, &evaluation);
    let stations = || 0..plan.stations.len();
    let keeps_up =
        |task: usize| evaluation.task(line, task).machine_cycle(&mix.models) <= cycle_time;
    let is_staffed = plan.stations.iter().all(|it| it.worker.is_some()) || !line.has_workers();
    plan.load_rule = if !is_staffed || !(0..line.tasks.len()).all(keeps_up) {
        LoadRule::None
    } else if stations().all(|k| {
        evaluation.peak_load(k) <= plan.capacity(k) && evaluation.keeps_risk(line, &plan, k)
    }) {
        LoadRule::EveryCycle
    } else if stations().all(|k| means[k] <= plan.capacity(k)) {
        LoadRule::Average
    } else {
        LoadRule::None
    };
    Ok(plan)
}

/// Makes the plan the line's current one: [`current_plan`] then gives its stations back.
pub(crate) fn make_current(line: &mut Line, plan: &Plan) -> Result<()> {
    if plan.layout.is_two_sided() {
        refuse!("only a u or straight plan can be the current one, which has no positions");
    }
    let label = |(k, station): (usize, &Station)| match station.name.as_str() {
        "" => plan.place_name(k),
        name => name.into(),
    };
    let labels: Vec<String> = plan.stations.iter().enumerate().map(label).collect();
    let station_of = plan.station_of();
    for task in &mut line.tasks {
        let station = station_of.get(task.id.as_str());
        task.current = station.map(|&k| labels[k].clone()).unwrap_or_default();
    }
    for worker in &mut line.workers {
        let stands = |station: &Station| station.worker.as_ref() == Some(&worker.name);
        let station = plan.stations.iter().position(stands);
        worker.current = station.map(|k| labels[k].clone()).unwrap_or_default();
    }
    line.layout = plan.layout;
    // Only what the labels get wrong is recorded, so that most lines still fit in any table.
    line.current_order = CurrentOrder::default();
    let as_listed = line.current_stations().into_iter().map(|it| it.label);
    if !as_listed.eq(labels.iter().map(|label| label.trim())) {
        line.current_order.stations = labels;
    }
    let back = |plan: &Plan| -> Vec<String> {
        let mut ids: Vec<_> = plan
            .stations
            .iter()
            .flat_map(|it| it.back.clone())
            .collect();
        ids.sort_unstable();
        ids
    };
    let derived = current_plan(line)?;
    if back(&derived) != back(plan) {
        line.current_order.back = back(plan);
    }
    let legs = |plan: &Plan| -> Vec<String> {
        let fronts = plan.stations.iter().map(|it| &it.front);
        let backs = plan.stations.iter().rev().map(|it| &it.back);
        fronts.chain(backs).flatten().cloned().collect()
    };
    if line.has_machines() && legs(&current_plan(line)?) != legs(plan) {
        line.current_order.tasks = legs(plan);
    }
    let is_part_set = plan.sequence.len() == derived.sequence.len();
    if is_part_set && derived.sequence != plan.sequence {
        line.current_order.sequence.clone_from(&plan.sequence);
    }
    Ok(())
}

/// The current plan as a result, with its figures.
pub(crate) fn current_balance(line: &Line) -> Result<Balance> {
    let plan = current_plan(line)?;
    let metrics = Evaluation::of(line, &plan)?.metrics;
    Ok(Balance::unproved(plan, metrics))
}

/// The current plan of a valid line, as far as it needs no cycle time and no launch order.
struct Current<'a> {
    line: &'a Line,
    stations: Vec<CurrentStation<'a>>,
    legs: Legs,
}

impl<'a> Current<'a> {
    fn of(line: &'a Line) -> Option<Self> {
        let stations = line.current_stations();
        (!stations.is_empty()).then(|| Self {
            line,
            legs: Legs::of(line, &stations),
            stations,
        })
    }

    fn plan_stations(&self) -> Vec<Station> {
        // A station that goes by a person's name has none of its own, since another may come to stand there.
        let named = |(k, station): (usize, &CurrentStation)| Station {
            name: if self.namesake(k).is_some() {
                String::new()
            } else {
                station.label.into()
            },
            worker: self.worker(k).map(|worker| worker.name.clone()),
            ..Station::new([""; 0])
        };
        let mut stations: Vec<Station> = self.stations.iter().enumerate().map(named).collect();
        for &task in &self.legs.order {
            let Some(k) = self.legs.station_of[task] else {
                continue;
            };
            let leg = if self.legs.is_back[task] {
                &mut stations[k].back
            } else {
                &mut stations[k].front
            };
            leg.push(self.line.tasks[task].id.clone());
        }
        stations
    }

    /// A station's time for each of its tasks on one model.
    fn times(&self, station: usize, model: usize) -> impl Iterator<Item = Time> {
        let tasks = self.stations[station].tasks.iter();
        let worker = self.worker(station);
        tasks.map(move |&task| {
            let task = &self.line.tasks[task];
            let own = worker.and_then(|worker| worker.times_for(task).nth(model));
            own.unwrap_or(task.time(model))
        })
    }

    fn is_called(&self, station: usize, name: &str) -> bool {
        self.stations[station].label.trim().to_lowercase() == name.trim().to_lowercase()
    }

    fn namesake(&self, station: usize) -> Option<&'a Worker> {
        self.line
            .workers
            .iter()
            .find(|worker| self.is_called(station, &worker.name))
    }

    /// Who stands there today, unless they are absent.
    fn worker(&self, station: usize) -> Option<&'a Worker> {
        let placed = self
            .line
            .present()
            .find(|worker| self.is_called(station, &worker.current));
        placed.or(self
            .namesake(station)
            .filter(|it| !it.absent && it.current.is_empty()))
    }

    fn walking(&self, station: usize) -> Time {
        let [front, back] = [false, true].map(|back| {
            let tasks = self.stations[station].tasks.iter();
            let on_leg = tasks.filter(|&&task| self.legs.is_back[task] == back);
            on_leg
                .map(|&task| self.line.tasks[task].walk)
                .reduce(|a, b| a + b)
        });
        walking(front, back, self.line.crossing.unwrap_or_default())
    }

    /// Weighted by demand, and rounded up, so that rounding hides no overload.
    fn mean_loads(&self) -> Vec<Time> {
        let units = i128::from(self.line.total_demand().max(1));
        let mean = |station: usize| {
            let work = self.line.models.iter().enumerate().map(|(m, model)| {
                let load: Time = self.times(station, m).sum();
                i128::from(load.millionths()) * i128::from(model.demand)
            });
            Time::from_millionths(ceil(work.sum(), units)) + self.walking(station)
        };
        (0..self.stations.len()).map(mean).collect()
    }
}
