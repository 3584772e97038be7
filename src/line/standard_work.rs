//! What a line says of standard work: walking, machines, value classes and uptime.

use std::str::FromStr;

use strum::{Display, IntoStaticStr, VariantArray};

use super::text::{counted, excerpt, parse_keyword};
use super::{Line, MILLION, Pace, Share, Task, Time};
use crate::error::{Error, Result};

/// What a task is worth to the customer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[derive(Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum ValueClass {
    /// It changes the product as the customer wants.
    Added,
    /// It adds no value, but cannot be left out as things are.
    Necessary,
    /// It could be left out.
    Waste,
}

impl FromStr for ValueClass {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_keyword(text, "a value class")
    }
}

impl Task {
    /// Whether a machine runs, or the piece cures, after the manual work.
    pub(crate) fn is_machine(&self) -> bool {
        self.unattended > Time::ZERO
    }

    /// The pieces that its machine holds; none if it has no machine.
    pub(crate) fn pieces_held(&self) -> usize {
        if self.is_machine() {
            self.places.unwrap_or(1)
        } else {
            0
        }
    }

    /// Manual and unattended time together, on the slowest of these models.
    pub(crate) fn completion_time(&self, models: &[usize]) -> Time {
        let manual = models.iter().map(|&model| self.time(model)).max();
        manual.unwrap_or_default() + self.unattended
    }

    /// The shortest cycle time with which its machine keeps up; zero if it has none.
    pub(crate) fn machine_cycle(&self, models: &[usize]) -> Time {
        if !self.is_machine() {
            return Time::ZERO;
        }
        let time = self.completion_time(models).millionths() as u64;
        Time::from_millionths(time.div_ceil(self.pieces_held().max(1) as u64) as i64)
    }

    /// The message for a task that takes `time`, and is too long only with its walk.
    pub(crate) fn walks_too_far(&self, time: Time, whose: &str, cycle_time: Time) -> String {
        let walk = self.walk.times(2);
        format!(
            "task {} takes {time}{whose}, and its own walk there and back {walk} more: too long \
             for the cycle time of {cycle_time}; shorten the walk, split the task or raise the \
             cycle time to {}",
            excerpt(&self.id),
            time + walk
        )
    }
}

impl Line {
    pub(crate) fn has_machines(&self) -> bool {
        self.tasks.iter().any(Task::is_machine)
    }

    pub(crate) fn has_walking(&self) -> bool {
        self.crossing > Some(Time::ZERO) || self.tasks.iter().any(|task| task.walk > Time::ZERO)
    }

    /// Whether there is anything for a combination table to show besides manual work.
    pub(crate) fn has_standard_work(&self) -> bool {
        self.has_walking() || self.has_machines()
    }

    pub(crate) fn has_value_classes(&self) -> bool {
        self.tasks.iter().any(|task| task.value.is_some())
    }

    /// The crossing that a plan of this line repeats: none, unless someone walks.
    pub(crate) fn plan_crossing(&self) -> Option<Time> {
        self.crossing.or(self.has_walking().then_some(Time::ZERO))
    }

    pub(crate) fn models_in_demand(&self) -> Vec<usize> {
        let is_demanded = |&model: &usize| self.models[model].demand > 0;
        (0..self.models.len()).filter(is_demanded).collect()
    }

    /// The part of a time in which the line runs, in millionths of millionths.
    pub(super) fn running(&self, time: Time) -> i128 {
        i128::from(time.millionths()) * i128::from(self.uptime.unwrap_or(Share::ONE).millionths())
    }

    /// The customer's pace: the time between two units of the demand, were the line never to stop.
    /// Without an [`uptime`](Self::uptime), it is the cycle time.
    ///
    /// # Errors
    /// If the line has no [cycle time](Self::cycle_time).
    pub fn takt(&self) -> Result<Time> {
        let cycle_time = self.cycle_time()?;
        let (time, parts) = match self.pace {
            Some(Pace::AvailableTime(available)) => {
                (i128::from(available.millionths()), self.total_demand())
            }
            _ => (
                i128::from(cycle_time.millionths()) * i128::from(MILLION),
                self.uptime.unwrap_or(Share::ONE).millionths() as u64,
            ),
        };
        let takt = time / i128::from(parts.max(1));
        Ok(Time::from_millionths(takt.try_into().unwrap_or(i64::MAX)))
    }

    /// Why the task's machine cannot keep up with these models, and the ways out; `None` if it can.
    pub(crate) fn falls_behind(
        &self,
        task: &Task,
        models: &[usize],
        cycle_time: Time,
    ) -> Option<String> {
        let shortest = Some(task.machine_cycle(models)).filter(|&time| time > cycle_time)?;
        let time = task.completion_time(models);
        let needed = (time.millionths() as u64).div_ceil(cycle_time.millionths() as u64);
        Some(format!(
            "task {} cannot keep up: {} by hand and {} unattended are more than {} at a cycle time \
             of {cycle_time}; give it {needed} places, or raise the cycle time to {shortest}",
            excerpt(&task.id),
            self.with_unit(time - task.unattended),
            self.with_unit(task.unattended),
            counted(task.pieces_held(), "place")
                + if task.pieces_held() == 1 {
                    " allows"
                } else {
                    " allow"
                },
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::Model;

    #[test]
    fn uptime_shortens_the_cycle_and_leaves_the_takt() {
        let mut line = Line {
            pace: Some(Pace::AvailableTime(27_000.into())),
            models: vec![Model::new("A", 700)],
            uptime: Some(Share::percent(85)),
            ..Line::default()
        };
        let times =
            |line: &Line| [line.cycle_time(), line.takt()].map(|it| it.unwrap().to_string());
        assert_eq!(times(&line), ["32.785714", "38.571428"]);
        line.pace = Some(Pace::CycleTime(34.into()));
        assert_eq!(times(&line), ["34", "40"]);
        line.uptime = None;
        assert_eq!(times(&line), ["34", "34"]);
    }
}
