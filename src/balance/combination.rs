//! The standard work combination table: one operator's cycle, with the machines that he starts.

use super::{Evaluation, Plan};
use crate::line::{Line, Time};

/// A machine with many places runs for more cycles than a row has room for.
const MOST_LAPS: usize = 3;

/// A task of the cycle: by hand from `start`, and then the walk to the next, while its machine runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Step {
    pub task: usize,
    pub start: Time,
    pub manual: Time,
    pub unattended: Time,
    pub walk: Time,
}

impl Step {
    pub fn done(&self) -> Time {
        self.start + self.manual
    }

    pub fn arrives(&self) -> Time {
        self.done() + self.walk
    }
}

/// A station's cycle if the line made nothing but one model.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Combination {
    pub steps: Vec<Step>,
    /// The time that an operator has for it: the cycle time, or more at a parallel station.
    pub cycle: Time,
}

impl Combination {
    pub fn of(
        line: &Line,
        plan: &Plan,
        evaluation: &Evaluation,
        station: usize,
        model: usize,
    ) -> Self {
        let mut start = Time::ZERO;
        let steps = evaluation.placed_tasks[station].iter().map(|placed| {
            let task = evaluation.task(line, placed.task);
            let manual = task.time(model);
            let is_skipped = manual == Time::ZERO && task.times.iter().any(|&it| it > manual);
            let step = Step {
                task: placed.task,
                start,
                manual,
                unattended: if is_skipped {
                    Time::ZERO
                } else {
                    task.unattended
                },
                walk: placed.walk,
            };
            start = step.arrives();
            step
        });
        Self {
            steps: steps.collect(),
            cycle: plan.capacity(station),
        }
    }

    /// The station's tables, each with the models that have it.
    pub fn all(
        line: &Line,
        plan: &Plan,
        evaluation: &Evaluation,
        station: usize,
    ) -> Vec<(Self, Vec<usize>)> {
        let mut all: Vec<(Self, Vec<usize>)> = Vec::new();
        for model in evaluation.models() {
            let table = Self::of(line, plan, evaluation, station, model);
            match all.iter_mut().find(|(other, _)| *other == table) {
                Some((_, models)) => models.push(model),
                None => all.push((table, vec![model])),
            }
        }
        all
    }

    /// When the operator is back at the first task.
    pub fn end(&self) -> Time {
        self.steps.last().map_or(Time::ZERO, Step::arrives)
    }

    /// Negative if he is late.
    pub fn waiting(&self) -> Time {
        self.cycle - self.end()
    }

    pub fn total(&self, of: impl Fn(&Step) -> Time) -> Time {
        self.steps.iter().map(of).sum()
    }

    /// The stretches in which the step's machine runs. At the end of the cycle it goes on from 0. Of
    /// many whole cycles, only the first is given.
    pub fn machine_laps(&self, step: &Step) -> Vec<[Time; 2]> {
        let cycle = self.cycle.millionths();
        let start = step.done().millionths() % cycle;
        let end = start + step.unattended.millionths();
        let mut laps = vec![[start, end.min(cycle)]];
        if end > cycle {
            let whole = ((end - 1) / cycle - 1).min(MOST_LAPS as i64 - 2);
            laps.extend((0..whole).map(|_| [0, cycle]));
            laps.push([0, (end - 1) % cycle + 1]);
        }
        laps.retain(|[from, to]| from < to);
        laps.iter()
            .map(|lap| lap.map(Time::from_millionths))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::balance::Station;

    #[test]
    fn the_loop_closes_and_machines_wrap_round_at_the_cycle_time() {
        let mut line = crate::files::example("gear-cell").unwrap();
        line.tasks[5].walk = 3.into();
        let stations = [
            Station::new(["1"]).back(["6"]),
            Station::new(["2", "3"]),
            Station::new(["4", "5"]),
        ];
        let plan = Plan::new(&line, stations, ["A"]).unwrap();
        let evaluation = Evaluation::of(&line, &plan).unwrap();
        let table = |station| Combination::of(&line, &plan, &evaluation, station, 0);
        let walks = |station| {
            table(station)
                .steps
                .iter()
                .map(|it| it.walk)
                .collect::<Vec<_>>()
        };
        // Each way is the longer leg and a crossing. On one leg, the last walk leads back along it.
        assert_eq!(walks(0), [5, 5].map(Time::from));
        assert_eq!(walks(1), [1, 3].map(Time::from));
        assert_eq!(
            [0, 1].map(|k| table(k).waiting().millionths()),
            [-4_000_000, 3_000_000]
        );
        let laps = |k: usize| table(k).machine_laps(&table(k).steps[0]).concat();
        assert_eq!(laps(1), [14, 39].map(Time::from));
        assert_eq!(laps(2), [16, 40, 0, 31].map(Time::from));
        assert_eq!(laps(0), []);
    }
}
