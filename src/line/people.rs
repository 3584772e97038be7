//! The people of a line: what each can do, and how fast.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::faults::Faults;
use super::text::{excerpt, listing, suggestion};
use super::{Line, MILLION, Place, Share, Task, Time, limits, list};
use crate::error::{Result, refuse};

pub(crate) const EFFICIENCIES: [Share; 2] = [Share::percent(1), Share::percent(1000)];

/// Someone who can stand at a station.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Worker {
    /// No two have the same.
    pub name: String,
    /// A task takes its standard time ÷ this, rounded up. If not set, 100%.
    pub efficiency: Option<Share>,
    /// Their own times, by task id and in the order of the models. They hold over the efficiency.
    pub times: BTreeMap<String, Vec<Time>>,
    /// The ids of the tasks that they cannot do.
    pub cannot: BTreeSet<String>,
    /// Whether they are away, and so get no station.
    pub absent: bool,
    /// Where they stand today, as in [`Task::current`]. Not needed where that has their name.
    pub current: String,
}

impl Worker {
    /// Someone who does every task in its standard time.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    pub(crate) fn can_do(&self, task: &Task) -> bool {
        !self.cannot.contains(&task.id)
    }

    /// Gives them own times for the task, unless this is their usual pace.
    pub(crate) fn set_pace(&mut self, task: &Task, pace: Share) {
        if pace != self.efficiency.unwrap_or(Share::ONE) {
            let times = task.times.iter().map(|&time| at_pace(time, pace));
            self.times.insert(task.id.clone(), times.collect());
        }
    }

    /// Lets them do the task at their usual pace.
    pub(crate) fn train(&mut self, id: &str) {
        self.cannot.remove(id);
        self.times.remove(id);
    }

    /// The task with their times. A model that skips it still does.
    pub(crate) fn version_of(&self, task: &Task) -> Task {
        Task {
            times: self.times_for(task).collect(),
            ..task.clone()
        }
    }

    pub(crate) fn times_for(&self, task: &Task) -> impl Iterator<Item = Time> {
        let own = self.times.get(&task.id);
        let time = move |(model, &standard): (usize, &Time)| match own {
            _ if standard == Time::ZERO => standard,
            Some(own) => own.get(model).copied().unwrap_or_default(),
            None => at_pace(standard, self.efficiency.unwrap_or(Share::ONE)),
        };
        task.times.iter().enumerate().map(time)
    }
}

/// A standard time ÷ an efficiency, rounded up.
fn at_pace(standard: Time, efficiency: Share) -> Time {
    let scaled = standard.millionths().max(0) as u128 * MILLION as u128;
    let time = scaled.div_ceil(efficiency.millionths().max(1) as u128);
    Time::from_millionths(time.min(i64::MAX as u128 / 4) as i64)
}

impl Task {
    /// Its id, and its name if it has one.
    pub(crate) fn title(&self) -> String {
        match excerpt(&self.name) {
            name if name.is_empty() => excerpt(&self.id).into(),
            name => format!("{} ({name})", excerpt(&self.id)),
        }
    }
}

impl Line {
    pub(crate) fn has_workers(&self) -> bool {
        !self.workers.is_empty()
    }

    pub(crate) fn present(&self) -> impl Iterator<Item = &Worker> + Clone {
        self.workers.iter().filter(|worker| !worker.absent)
    }

    /// The head count of all who are present, on a line with workers.
    pub(crate) fn everyone(&self) -> Option<usize> {
        self.has_workers().then(|| self.present().count().max(1))
    }

    pub(crate) fn absent(&self) -> Vec<String> {
        let absent = self.workers.iter().filter(|worker| worker.absent);
        absent.map(|worker| worker.name.clone()).collect()
    }

    pub(crate) fn worker(&self, name: &str) -> Option<&Worker> {
        self.workers.iter().find(|worker| worker.name == name)
    }

    /// Makes just these people absent: `Anna, Ben`, or `none`. Letter case does not matter.
    pub(crate) fn set_absent(&mut self, names: &str) -> Result<()> {
        if !self.has_workers() {
            refuse!("the line has no workers; give a skills matrix");
        }
        let mut absent = vec![false; self.workers.len()];
        for name in list::split(names) {
            let known = || self.workers.iter().map(|worker| worker.name.as_str());
            let is_alike = |other: &str| other.to_lowercase() == name.to_lowercase();
            match known()
                .position(|it| it == name)
                .or_else(|| known().position(is_alike))
            {
                Some(worker) => absent[worker] = true,
                None if is_alike("none") => {}
                None => refuse!(
                    "there is no worker \"{}\"{}",
                    excerpt(&name),
                    suggestion(&name, known())
                ),
            }
        }
        (self.workers.iter_mut().zip(absent)).for_each(|(worker, absent)| worker.absent = absent);
        Ok(())
    }

    /// The line without its workers, on which each task has for each model the time of the fastest who
    /// is present and can do it. No plan does better, so its bounds hold.
    pub(crate) fn at_fastest(&self) -> Cow<'_, Self> {
        if !self.has_workers() {
            return Cow::Borrowed(self);
        }
        let mut line = Self {
            workers: Vec::new(),
            ..self.clone()
        };
        for (fastest, task) in line.tasks.iter_mut().zip(&self.tasks) {
            for (seen, worker) in self.present().filter(|it| it.can_do(task)).enumerate() {
                for (least, time) in fastest.times.iter_mut().zip(worker.times_for(task)) {
                    *least = if seen == 0 { time } else { time.min(*least) };
                }
            }
        }
        Cow::Owned(line)
    }

    /// Why no one present can do the task, and who could; `None` if someone can.
    pub(crate) fn lacks_skill_for(&self, task: &Task) -> Option<String> {
        if !self.has_workers() || self.present().any(|worker| worker.can_do(task)) {
            return None;
        }
        let able = self.workers.iter().filter(|worker| worker.can_do(task));
        let called = format!("task {}", task.title());
        Some(match listing(able.map(|worker| excerpt(&worker.name))) {
            able if able.is_empty() => format!("no one can do {called}; train someone for it"),
            able => {
                format!("no one present can do {called}; of those who are absent, {able} could")
            }
        })
    }

    pub(super) fn people_faults(&self, index: &FxHashMap<&str, usize>, faults: &mut Faults) {
        if let Err(error) = limits::within(self.workers.len(), limits::WORKERS, "workers") {
            return faults.add(Place::Worker(limits::WORKERS), error.to_string());
        }
        if self.has_workers() && self.parallel.is_some() {
            let message =
                "a line with workers has one at each station, so it cannot have parallel stations";
            faults.add(Place::Parallel, message.into());
        }
        let models = if self.has_workers() {
            self.models.len()
        } else {
            0
        };
        let work = |model: usize| {
            self.tasks
                .iter()
                .map(|task| task.time(model).to_f64())
                .sum::<f64>()
        };
        let most_work = (0..models).map(work).fold(0.0, f64::max);
        let mut names = FxHashSet::default();
        for (w, worker) in self.workers.iter().enumerate() {
            let name = excerpt(&worker.name);
            let mut add = |message: String| faults.add(Place::Worker(w), message);
            if worker.name.trim().is_empty() {
                add(format!("worker {} has no name", w + 1));
            } else if !names.insert(&worker.name) {
                add(format!(
                    "there are two workers called {name}; tell them apart"
                ));
            }
            let efficiency = worker.efficiency.unwrap_or(Share::ONE);
            let longest = |times: &Vec<Time>| times.iter().max().map_or(0.0, |it| it.to_f64());
            let own_work: f64 = worker.times.values().map(longest).sum();
            if !(EFFICIENCIES[0]..=EFFICIENCIES[1]).contains(&efficiency) {
                add(format!(
                    "the efficiency of {name} is {efficiency}; it must be from 1% to 1000%, as in 0.8 or \"80%\""
                ));
            } else if most_work / efficiency.to_f64() + own_work > Time::MAX.to_f64()
                || worker
                    .times
                    .values()
                    .flatten()
                    .any(|&time| time < Time::ZERO)
            {
                add(format!(
                    "the times of {name} must not be negative, nor add up to more than 1,000,000,000"
                ));
            }
            let mut ids = worker.cannot.iter().chain(worker.times.keys());
            if let Some(id) = ids.find(|id| !index.contains_key(id.as_str())) {
                let hint = suggestion(id, self.tasks.iter().map(|task| task.id.as_str()));
                add(format!(
                    "the skills of {name} name \"{}\", which is no task{hint}",
                    excerpt(id)
                ));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_own_time_holds_over_the_efficiency_and_a_skipping_model_still_skips() {
        let mut worker = Worker::new("Anna");
        worker.efficiency = Some(Share::percent(30));
        let task = Task::new("a", [1, 0]);
        let times = |worker: &Worker| {
            worker
                .times_for(&task)
                .map(|it| it.to_string())
                .collect::<Vec<_>>()
        };
        assert_eq!(times(&worker), ["3.333334", "0"]);
        worker.times.insert("a".into(), vec![5.into(); 2]);
        assert_eq!(times(&worker), ["5", "0"]);
    }
}
