//! Everything that can be wrong with a line, each with its place.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::{
    self, AFTER, Field, ID, PLACES, RATING, READINGS, Record, STATION, UNATTENDED, WALK,
};
use super::text::{counted, excerpt, suggestion};
use super::{ConveyorStation, Line, Precedence, Share, Task, Time, limits};
use crate::error::{Error, Result};

/// A field of the line. Indices count from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    Line,
    #[cfg(feature = "tui")]
    Layout,
    Pace,
    Uptime,
    Crossing,
    Variation,
    Risk,
    ToolsPerStation,
    ToolStock,
    Limits,
    Operators,
    Parallel,
    ModelName(usize),
    Demand(usize),
    Task(usize, &'static Field<Task>),
    /// A task's time for a model.
    TaskTime(usize, usize),
    Together(usize),
    Apart(usize),
    Window(usize),
    Worker(usize),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Fault {
    pub place: Place,
    /// A sentence that stands alone: it names the task, model or group.
    pub message: String,
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::input(fault.message)
    }
}

/// Suggestions compare against every id, so only the first few faults get one.
const SUGGESTIONS: usize = 5;
const RANGE: &str = "0 to 1,000,000,000";

#[derive(Default)]
pub(super) struct Faults(Vec<Fault>);

impl Faults {
    pub fn add(&mut self, place: Place, message: String) {
        self.0.push(Fault { place, message });
    }
}

impl Line {
    /// The first fault, as an error.
    pub(crate) fn validate(&self) -> Result<()> {
        self.faults()
            .into_iter()
            .next()
            .map_or(Ok(()), |fault| Err(fault.into()))
    }

    pub(crate) fn within_limits(&self) -> Result<()> {
        limits::within(self.tasks.len(), limits::TASKS, "tasks")?;
        limits::within(self.models.len(), limits::MODELS, "models")?;
        limits::within(
            self.conveyor.len(),
            limits::CONVEYOR_STATIONS,
            "conveyor stations",
        )
    }

    /// What contradicts itself in the line. A part that is merely missing is left for the command
    /// that needs it to name.
    pub(crate) fn faults(&self) -> Vec<Fault> {
        let mut faults = Faults::default();
        if let Err(error) = self.within_limits() {
            faults.add(Place::Line, error.to_string());
            return faults.0;
        }
        let index = self.task_index();
        self.model_faults(&mut faults);
        self.task_faults(&index, &mut faults);
        self.standard_work_faults(&mut faults);
        self.variation_faults(&mut faults);
        self.equipment_faults(&mut faults);
        self.people_faults(&index, &mut faults);
        self.zoning_faults(&index, &mut faults);
        self.conveyor_faults(&mut faults);
        if let Err(looped) = Precedence::of(self).order() {
            let path: Vec<&str> = looped
                .iter()
                .chain(&looped[..1])
                .map(|&task| self.tasks[task].id.as_str())
                .collect();
            let message = format!(
                "the tasks {} form a precedence loop; remove one of these links",
                path.join(" → ")
            );
            faults.add(Place::Task(looped[0], AFTER), message);
        }
        if let Some(Err(error)) = self
            .parallel
            .map(|n| limits::within(n, limits::EXTRA_OPERATORS, "extra operators"))
        {
            faults.add(Place::Parallel, error.to_string());
        }
        match self
            .operators
            .map(|n| (n, limits::within(n, limits::OPERATORS, "operators")))
        {
            Some((0, _)) => faults.add(
                Place::Operators,
                "a line needs at least one operator".into(),
            ),
            Some((_, Err(error))) => faults.add(Place::Operators, error.to_string()),
            _ => {}
        }
        faults.0
    }

    /// What is allowed but unlikely to be meant.
    pub(crate) fn warnings(&self) -> Vec<Fault> {
        let mut warnings = Faults(self.idle_models());
        self.variation_warnings(&mut warnings);
        self.equipment_warnings(&mut warnings);
        for (t, task) in self.tasks.iter().enumerate() {
            let id = excerpt(&task.id);
            if task.places.is_some_and(|places| places > 1) && !task.is_machine() {
                let message = format!("task {id} has places, but no unattended time to use them");
                warnings.add(Place::Task(t, PLACES), message);
            }
            let Some(study) = task.time_study() else {
                continue;
            };
            if let Some(odd) = study.odd {
                let message = format!(
                    "task {id} has the reading {}, far from its others; drop it if it was a mishap",
                    task.readings[odd]
                );
                warnings.add(Place::Task(t, READINGS), message);
            }
        }
        warnings.0
    }

    /// A model with demand and no work, beside one that has work.
    fn idle_models(&self) -> Vec<Fault> {
        let has_work = |&m: &usize| self.tasks.iter().any(|task| task.time(m) != Time::ZERO);
        let (working, idle): (Vec<_>, Vec<_>) = (0..self.models.len()).partition(has_work);
        let is_suspect = |&m: &usize| self.models[m].demand > 0 && !working.is_empty();
        let warning = |m: usize| Fault {
            place: Place::TaskTime(0, m),
            message: format!(
                "model {} has demand but no work, so its units count as empty cycles; \
                 give it times, or a demand of 0",
                excerpt(&self.models[m].name)
            ),
        };
        idle.into_iter().filter(is_suspect).map(warning).collect()
    }

    fn model_faults(&self, faults: &mut Faults) {
        let mut seen = FxHashSet::default();
        for (m, model) in self.models.iter().enumerate() {
            let name = &model.name;
            if name.trim().is_empty() {
                faults.add(
                    Place::ModelName(m),
                    format!("model {} has no name; give it one", m + 1),
                );
            } else if !seen.insert(name) {
                faults.add(
                    Place::ModelName(m),
                    format!("two models are named {name}; rename one"),
                );
            }
            if model.demand > limits::DEMAND {
                faults.add(
                    Place::Demand(m),
                    format!("the demand for {name} is above the limit of 10^12"),
                );
            }
            if self
                .work(m)
                .max(self.conveyor.iter().map(|station| station.time(m)).sum())
                > Time::MAX
            {
                let message =
                    format!("the total work of model {name} is above the limit of 1,000,000,000");
                faults.add(Place::ModelName(m), message + "; use a larger unit");
            }
        }
    }

    fn task_faults(&self, index: &FxHashMap<&str, usize>, faults: &mut Faults) {
        for (t, task) in self.tasks.iter().enumerate() {
            let id = &task.id;
            if id.trim().is_empty() {
                faults.add(
                    Place::Task(t, ID),
                    format!("task number {} has no id; give it one", t + 1),
                );
            } else if index[id.as_str()] != t {
                faults.add(
                    Place::Task(t, ID),
                    format!("two tasks have the id {id}; rename one"),
                );
            }
            if task.times.len() > self.models.len() {
                faults.add(
                    Place::Task(t, ID),
                    format!("task {id} has more times than the line has models"),
                );
            }
            if let Some(m) = task.times.iter().position(|&time| time < Time::ZERO) {
                faults.add(
                    Place::TaskTime(t, m),
                    format!("task {id} has a negative time; times are zero or more"),
                );
            }
            for field in fields::attributes().filter(|field| !field.is_in_range(task)) {
                let message = format!("task {id} has \"{}\" outside {}", field.name, field.range());
                faults.add(Place::Task(t, field), message);
            }
            for unknown in task
                .after
                .iter()
                .filter(|id| !index.contains_key(id.as_str()))
            {
                let ids = self
                    .tasks
                    .iter()
                    .map(|task| task.id.as_str())
                    .filter(|other| other != id);
                let hint = if faults.0.len() < SUGGESTIONS {
                    suggestion(unknown, ids)
                } else {
                    String::new()
                };
                let hint = if hint.is_empty() {
                    "; correct the id or add that task".into()
                } else {
                    hint
                };
                faults.add(
                    Place::Task(t, AFTER),
                    format!(
                        "task {id} comes after {}, which is no task{hint}",
                        excerpt(unknown)
                    ),
                );
            }
            if let Some(station) = task
                .station
                .filter(|station| !(1..=self.tasks.len()).contains(station))
            {
                let most = self.tasks.len();
                let tasks = counted(most, "task");
                let message = format!(
                    "task {id} is fixed to station {station}, \
                     but {tasks} can fill only stations 1 to {most}"
                );
                faults.add(Place::Task(t, STATION), message);
            }
        }
    }

    fn standard_work_faults(&self, faults: &mut Faults) {
        if let Some(uptime) = self
            .uptime
            .filter(|&it| it == Share::default() || it > Share::ONE)
        {
            let message = format!(
                "the uptime is {uptime}; it must be above 0 and at most 100%, as in 0.85 or \"85%\""
            );
            faults.add(Place::Uptime, message);
        }
        if !(Time::ZERO..=Time::MAX).contains(&self.crossing.unwrap_or_default()) {
            faults.add(Place::Crossing, format!("the crossing is outside {RANGE}"));
        }
        let most_work = (0..self.models.len()).map(|m| self.work(m)).max();
        let mut room = Time::MAX - most_work.unwrap_or_default().min(Time::MAX);
        for (t, task) in self.tasks.iter().enumerate() {
            let mut add = |field, fault: &str| {
                let message = format!("task {} has {fault}", excerpt(&task.id));
                faults.add(Place::Task(t, field), message);
            };
            if task
                .places
                .is_some_and(|it| !(1..=limits::PLACES).contains(&it))
            {
                add(PLACES, "places outside 1 to 100,000");
            }
            if task.readings.len() > limits::READINGS {
                add(READINGS, "more readings than the limit of 1,000");
            }
            if task.rating == Some(Share::default()) {
                add(RATING, "a rating of 0; give 100% for a normal pace");
            }
            let longest = task.times.iter().copied().max().unwrap_or_default();
            if task.is_machine() && longest + task.unattended > Time::MAX {
                add(UNATTENDED, "a time above 1,000,000,000 with its machine's");
            }
            if room >= Time::ZERO && task.walk.times(2) > room {
                add(WALK, "a walk that takes the total work above 1,000,000,000");
            }
            room = room - task.walk.times(2);
        }
    }

    /// For each task, the first task of those that `together` groups tie it to, directly or not.
    pub(crate) fn zones(&self) -> Vec<usize> {
        fn root(leader: &mut [usize], mut task: usize) -> usize {
            while leader[task] != task {
                leader[task] = leader[leader[task]];
                task = leader[task];
            }
            task
        }
        let index = self.task_index();
        let mut leader: Vec<usize> = (0..self.tasks.len()).collect();
        for group in &self.together {
            let members: Vec<usize> = group
                .iter()
                .filter_map(|id| index.get(id.as_str()).copied())
                .collect();
            for pair in members.windows(2) {
                let [a, b] = [pair[0], pair[1]].map(|task| root(&mut leader, task));
                leader[a.max(b)] = a.min(b);
            }
        }
        (0..leader.len())
            .map(|task| root(&mut leader, task))
            .collect()
    }

    fn zoning_faults(&self, index: &FxHashMap<&str, usize>, faults: &mut Faults) {
        let kinds = [
            (
                "together",
                &self.together,
                Place::Together as fn(usize) -> Place,
            ),
            ("apart", &self.apart, Place::Apart),
        ];
        for (kind, groups, place) in kinds {
            for (g, group) in groups.iter().enumerate() {
                if let Some(id) = group.iter().find(|id| !index.contains_key(id.as_str())) {
                    faults.add(
                        place(g),
                        format!(
                            "{kind} group {} names {}, which is no task",
                            g + 1,
                            excerpt(id)
                        ),
                    );
                }
            }
        }
        let zones = self.zones();
        let mut fixed: FxHashMap<usize, (usize, &str)> = FxHashMap::default();
        for (t, task) in self.tasks.iter().enumerate() {
            let Some(station) = task.station else {
                continue;
            };
            let (first, other) = *fixed.entry(zones[t]).or_insert((station, &task.id));
            if first != station {
                let clash = format!(
                    "tasks {other} and {} must be together \
                     but are fixed to stations {first} and {station}",
                    task.id
                );
                faults.add(Place::Task(t, STATION), clash + "; free one of them");
            }
        }
        for (g, group) in self.apart.iter().enumerate() {
            let mut in_zone = FxHashMap::default();
            let mut at_station = FxHashMap::default();
            for (id, zone) in group
                .iter()
                .filter_map(|id| Some((id, zones[*index.get(id.as_str())?])))
            {
                let station = fixed.get(&zone).map(|fixed| fixed.0);
                let clash = match (
                    in_zone.insert(zone, id),
                    station.and_then(|k| Some((k, at_station.insert(k, id)?))),
                ) {
                    (Some(other), _) if other == id => format!("names {id} twice"),
                    (Some(other), _) => {
                        format!("separates {other} and {id}, which `together` ties to one station")
                    }
                    (_, Some((k, other))) => {
                        format!("separates {other} and {id}, which are both fixed to station {k}")
                    }
                    _ => continue,
                };
                faults.add(
                    Place::Apart(g),
                    format!(
                        "contradictory zoning: apart group {} {clash}; drop one rule",
                        g + 1
                    ),
                );
                break;
            }
        }
    }

    fn conveyor_faults(&self, faults: &mut Faults) {
        for (s, station) in self.conveyor.iter().enumerate() {
            let name = &station.name;
            let mut fields = ConveyorStation::FIELDS.iter();
            if fields.any(|field| !field.is_in_range(station)) {
                faults.add(
                    Place::Window(s),
                    format!("conveyor station {name} has a time outside {RANGE}"),
                );
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::line::{Line, Model, Task};

    fn chain() -> Line {
        let tasks = vec![
            Task::new("a", [1]),
            Task::new("b", [1]).after(["a"]),
            Task::new("c", [1]).after(["b"]),
        ];
        Line {
            models: vec![Model::new("A", 1)],
            tasks,
            ..Line::default()
        }
    }

    fn complaint(edit: impl FnOnce(&mut Line)) -> String {
        let mut line = chain();
        assert_eq!(line.faults(), []);
        edit(&mut line);
        line.validate().unwrap_err().to_string()
    }

    fn group(ids: &str) -> Vec<String> {
        ids.chars().map(String::from).collect()
    }

    #[test]
    fn only_a_model_with_demand_and_no_work_beside_one_with_work_is_warned_of() {
        let mut line = chain();
        line.models.extend([Model::new("B", 0), Model::new("C", 2)]);
        let warnings = line.warnings();
        assert!(warnings.len() == 1 && warnings[0].message.starts_with("model C has demand"));
        assert_eq!(line.faults(), []);
        line.tasks.iter_mut().for_each(|task| task.times.clear());
        assert_eq!(line.warnings(), []);
        line.tasks.clear();
        assert_eq!(line.warnings(), []);
    }

    #[test]
    fn a_loop_is_spelled_out() {
        assert!(complaint(|line| line.tasks[0].after = group("c")).contains("a → b → c → a"));
        assert!(complaint(|line| line.tasks[1].after = group("b")).contains("b → b"));
    }

    #[test]
    fn zoning_contradictions_are_found_through_chains_of_groups() {
        let message = complaint(|line| {
            line.together = vec![group("ab"), group("bc")];
            line.apart = vec![group("ac")];
        });
        assert!(
            message.contains("apart group 1 separates a and c"),
            "{message}"
        );
        let message = complaint(|line| {
            line.apart = vec![group("ac")];
            for task in &mut line.tasks {
                task.station = Some(1);
            }
        });
        assert!(message.contains("both fixed to station 1"), "{message}");
    }
}
