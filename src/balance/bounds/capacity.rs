//! The bounds that take no search. They hold on every layout and under every rule.

use crate::balance::LoadRule;
use crate::balance::conflicts::{self, Conditions};
use crate::balance::problem::Problem;
use crate::balance::station::{Margins, ceil};
use crate::error::{Error, Result, refuse};
use crate::line::{Time, limits};

impl Problem<'_> {
    /// The work that so many operators can do in one pass of the sequence.
    pub fn capacity(&self, operators: usize, cycle_time: i64) -> i128 {
        i128::from(cycle_time) * self.cycles as i128 * operators as i128
    }

    /// No plan has more operators than one station per task takes, or than are present.
    pub fn most_operators(&self, cycle_time: i64) -> usize {
        let by_tasks: usize = (0..self.tasks())
            .map(|task| self.crew(task, cycle_time))
            .sum();
        self.team()
            .map_or(by_tasks, |team| team.size().min(by_tasks))
    }

    /// One, and each other size of crew that some task calls for, rising.
    pub fn crews(&self, cycle_time: i64) -> Vec<usize> {
        let mut crews = vec![1];
        if self.has_crews() {
            crews.extend((0..self.tasks()).map(|task| self.crew(task, cycle_time)));
            crews.sort_unstable();
            crews.dedup();
        }
        crews
    }

    pub fn largest_crew(&self, cycle_time: i64) -> usize {
        self.crews(cycle_time).pop().unwrap_or(1)
    }

    /// The greater of the total work ÷ the cycle time (LB1), and the largest crew with one operator
    /// for each other station that the rules call for; or their own bound.
    pub fn least_operators(&self, cycle_time: i64) -> usize {
        let by_work = ceil(self.total_work, self.capacity(1, cycle_time)) as usize;
        let properties = self.rules().properties;
        let by_crews = self.largest_crew(cycle_time) + properties.least_stations - 1;
        by_work.max(by_crews).max(properties.least_operators)
    }

    /// A lower bound on the tool copies of any plan: each tool's work takes so many operators.
    pub fn least_copies(&self, cycle_time: i64) -> usize {
        let users = self.tools().into_iter().flat_map(|tools| &tools.users);
        let copies = users.map(|tasks| self.operators_for(tasks.iter().copied(), cycle_time));
        copies.sum()
    }

    /// The fewest operators who can do these tasks, by their work alone; 0 only if there are none.
    pub fn operators_for(&self, tasks: impl Iterator<Item = usize>, cycle_time: i64) -> usize {
        let work = tasks.map(|task| self.work[task]).reduce(|a, b| a + b);
        work.map_or(0, |work| {
            ceil(work, self.capacity(1, cycle_time)).max(1) as usize
        })
    }

    /// No station needs more, whatever its tasks and its worker.
    pub fn longest_load(&self) -> i64 {
        let model = &self.station_model;
        let crossing = model.walking.as_ref().map_or(0, |it| it.crossing);
        let largest = |row: &[i64]| row.iter().copied().fold(0, i64::max);
        let of_block = |first_row: usize| {
            let rows = || first_row..first_row + self.tasks();
            let variance = |it: &Margins| rows().map(|row| largest(it.variances(row))).sum();
            let margin = self.margins().map_or(0, |it| it.of(variance(it)));
            let parts = rows().map(|row| largest(model.times(row)));
            parts
                .chain([self.length, 2 * crossing, margin])
                .fold(1, i64::saturating_add)
        };
        let by_workers = self.team().into_iter().flat_map(|team| {
            let machines =
                move |worker| (0..self.tasks()).map(move |task| team.machine_cycle(worker, task));
            (0..team.size())
                .map(move |worker| machines(worker).fold(of_block(model.row(worker, 0)), i64::max))
        });
        by_workers.fold(of_block(0), i64::max)
    }

    /// No head count holds a shorter cycle: without crews, one operator must do the longest task,
    /// and every machine must keep up.
    pub fn least_cycle_time(&self) -> i64 {
        self.least_cycle_by_hand().max(self.machine_cycle)
    }

    fn least_cycle_by_hand(&self) -> i64 {
        if self.has_crews() {
            return 1;
        }
        (0..self.tasks())
            .map(|task| self.time_needed(task))
            .fold(1, i64::max)
    }

    /// The same for one head count, which must also do the total work.
    pub fn least_cycle_time_for(&self, operators: usize) -> i64 {
        self.least_load_for(operators).max(self.machine_cycle)
    }

    /// The part of that which is some station's load.
    pub fn least_load_for(&self, operators: usize) -> i64 {
        ceil(self.total_work, self.capacity(operators, 1)).max(self.least_cycle_by_hand())
    }

    /// Whether a station for each task makes a plan, rules apart. A task whose walk is too long for
    /// its own crew may still fit beside one that has a larger crew.
    pub fn fits_task_by_task(&self, cycle_time: i64) -> bool {
        let capacity = |task| cycle_time * self.crew(task, cycle_time) as i64;
        self.team().is_none()
            && (0..self.tasks()).all(|task| self.time_needed(task) <= capacity(task))
    }

    /// A lower bound on the walking, as a score has it, of a plan with so many operators.
    pub fn least_walking(&self, operators: usize) -> i64 {
        let stations = if self.has_crews() { 1 } else { operators };
        let walking = self.station_model.walking.as_ref();
        self.length + walking.map_or(0, |it| it.least_detour(0..self.tasks(), stations))
    }

    /// The shortest cycle time in which one operator can do the task.
    fn time_needed(&self, task: usize) -> i64 {
        let time = match self.load_rule() {
            LoadRule::Average => ceil(self.work[task], self.cycles as i128),
            _ => self.longest[task],
        };
        self.time_with_margin(task).map_or(time, |(time, _)| time)
            + self.station_model.own_detour(task)
    }

    /// Under a risk, the most that the task needs for any model, and that model.
    fn time_with_margin(&self, task: usize) -> Option<(i64, usize)> {
        let margins = self.margins()?;
        let each = self.times(task).iter().zip(margins.variances(task));
        each.map(|(time, &variance)| time + margins.of(variance))
            .zip(0..)
            .max()
    }

    /// Names the task, the station or the group that cannot fit the cycle time.
    pub fn check_fits(&self, cycle_time: i64) -> Result<()> {
        let takt = Time::from_millionths(cycle_time);
        if self.has_crews() {
            let what = format!("operators, at a cycle time of {takt},");
            limits::within(self.least_operators(cycle_time), limits::OPERATORS, &what)?;
        }
        let capacity = cycle_time.saturating_mul(self.largest_crew(cycle_time) as i64);
        let too_long = (0..self.tasks()).filter(|&task| self.time_needed(task) > capacity);
        if let Some(task) = too_long.max_by_key(|&task| self.time_needed(task)) {
            return self.refuse_task(task, takt);
        }
        let models = &self.mix.models;
        let slowest =
            (self.fastest.tasks.iter().rev()).max_by_key(|task| task.machine_cycle(models));
        if let Some(message) = slowest.and_then(|task| self.line.falls_behind(task, models, takt)) {
            refuse!("{message}");
        }
        let conditions = Conditions {
            load_rule: self.load_rule(),
            cycle_time: Some(takt),
            most_operators: None,
        };
        conflicts::check(self.line, conditions)
    }

    fn refuse_task(&self, task: usize, takt: Time) -> Result<()> {
        let needs = Time::from_millionths(self.time_needed(task));
        if let Some((_, model)) = self.time_with_margin(task) {
            let listed = &self.fastest.tasks[self.listed_at[task]];
            let refusal = self.line.too_risky(listed, self.mix.models[model], takt);
            refusal.map_or(Ok(()), |message| Err(Error::input(message)))?;
        }
        let slowest = self
            .times(task)
            .iter()
            .position(|&time| time == self.longest[task]);
        let whose = match self.load_rule() {
            _ if self.models == 1 => String::new(),
            LoadRule::Average => " on average".into(),
            _ => format!(" for model {}", self.mix.names[slowest.unwrap_or(0)]),
        };
        let listed = &self.fastest.tasks[self.listed_at[task]];
        let walk = listed.walk.times(2);
        if walk > Time::ZERO && (needs - walk <= takt || self.has_crews()) {
            refuse!("{}", listed.walks_too_far(needs - walk, &whose, takt));
        }
        let whose = whose
            + if walk > Time::ZERO {
                " with its walk"
            } else {
                ""
            };
        let whose = whose
            + if self.team().is_some() {
                " at the fastest"
            } else {
                ""
            };
        let parallel = if self.line.layout.is_two_sided() || self.team().is_some() {
            ""
        } else {
            ", allow parallel stations (\"parallel\": {})"
        };
        refuse!(
            "task {} takes {needs}{whose}, longer than the cycle time of {takt}; \
             split the task{parallel} or raise the cycle time to {needs}",
            self.id(task)
        );
    }
}
