//! A station's work stacked by task, in each of the ways that a yamazumi chart can show it.

use super::{Evaluation, Plan};
use crate::line::variation::safety_factor;
use crate::line::{Line, MILLION, Time, ValueClass};

/// Whose times the tasks take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stacking {
    /// The mean over the launch order, and so by demand.
    Mean,
    /// Those of each station's own fullest cycle.
    Worst,
    /// One model's, as if the line made nothing else.
    Model(usize),
    Cycle(usize),
}

/// A task in a bar. A gap before it is a forced wait.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Block {
    pub task: usize,
    /// `None` in a mean.
    pub model: Option<usize>,
    pub start: f64,
    pub end: f64,
}

/// The work of a parallel station is divided among its operators, so that one takt serves all.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Bar {
    /// In working order.
    pub blocks: Vec<Block>,
    /// It stands on top of the blocks, and is part of the load.
    pub walking: f64,
    pub load: f64,
    /// The load of the station's fullest cycle.
    pub peak: f64,
    /// Where times vary: the time that the load passes with [`Plan::shown_risk`]. For a mean or the
    /// worst cycle, it is the highest of any cycle.
    pub reach: Option<f64>,
}

impl Bar {
    pub fn of(
        line: &Line,
        plan: &Plan,
        evaluation: &Evaluation,
        station: usize,
        stacking: Stacking,
    ) -> Self {
        let operators = plan.stations[station].operators.max(1) as f64;
        let share = |time: Time| time.to_f64() / operators;
        let loads = &evaluation.loads[station];
        let peak = evaluation.peak_load(station);
        let walking = evaluation.walking[station];
        let in_cycle = |cycle: usize| {
            let schedule = evaluation.schedule(line, cycle).swap_remove(station);
            let blocks = schedule.into_iter().scan(Time::ZERO, |walked, timed| {
                let before = std::mem::replace(walked, *walked + timed.placed.walk);
                Some(Block {
                    task: timed.placed.task,
                    model: Some(timed.model),
                    start: share(timed.start - before),
                    end: share(timed.end - before),
                })
            });
            (blocks.collect(), share(loads[cycle]))
        };
        let tasks = || evaluation.placed_tasks[station].iter().map(|it| it.task);
        let (blocks, load) = match stacking {
            Stacking::Cycle(cycle) => in_cycle(cycle),
            Stacking::Worst => in_cycle(loads.iter().position(|&it| it == peak).unwrap_or(0)),
            Stacking::Model(model) => {
                let time = |task: usize| evaluation.task(line, task).time(model);
                let blocks = stack(tasks(), Some(model), |task| share(time(task)));
                (blocks, share(tasks().map(time).sum::<Time>() + walking))
            }
            Stacking::Mean => {
                let mut units = vec![0.0; line.models.len()];
                evaluation
                    .sequence
                    .iter()
                    .for_each(|&model| units[model] += 1.0);
                let mean = |task: usize| {
                    let times = evaluation.task(line, task).times.iter().zip(&units);
                    times.map(|(&time, units)| share(time) * units).sum::<f64>()
                        / loads.len() as f64
                };
                let load = evaluation.mean_load(station) / operators;
                (stack(tasks(), None, mean), load)
            }
        };
        let reach = || {
            let factor = safety_factor(plan.shown_risk(line));
            let of_cycle = |cycle: usize| {
                let spread = evaluation.spread(station, cycle);
                (spread.mean.to_f64() + factor * spread.deviation()) / operators
            };
            match stacking {
                Stacking::Cycle(cycle) => of_cycle(cycle),
                Stacking::Mean | Stacking::Worst => {
                    (0..loads.len()).map(of_cycle).fold(0.0, f64::max)
                }
                Stacking::Model(model) => {
                    let spreads = tasks().map(|it| {
                        evaluation
                            .task(line, it)
                            .spread(model, plan.variation_on(line))
                    });
                    load + factor * spreads.fold(0.0, f64::hypot) / MILLION as f64 / operators
                }
            }
        };
        Self {
            reach: evaluation.times_vary().then(reach),
            blocks,
            walking: share(walking),
            load,
            peak: share(peak),
        }
    }

    /// When the last task and the walking are done, with any waits.
    pub fn end(&self) -> f64 {
        self.blocks.last().map_or(0.0, |block| block.end) + self.walking
    }

    /// The time of the tasks of one value class, or of those with none.
    pub fn time_of(&self, line: &Line, class: Option<ValueClass>) -> f64 {
        let blocks = self
            .blocks
            .iter()
            .filter(|it| line.tasks[it.task].value == class);
        blocks.fold(0.0, |sum, block| sum + block.end - block.start)
    }

    /// The share of the load that adds value.
    pub fn value_added(&self, line: &Line) -> f64 {
        self.time_of(line, Some(ValueClass::Added)) / self.load.max(f64::MIN_POSITIVE)
    }

    /// Whether it ends after the takt by more than the rounding of its sums.
    pub fn exceeds(&self, takt: Time) -> bool {
        self.end() > takt.to_f64() * (1.0 + 1e-12)
    }
}

fn stack(
    tasks: impl Iterator<Item = usize>,
    model: Option<usize>,
    time: impl Fn(usize) -> f64,
) -> Vec<Block> {
    let mut end = 0.0;
    let block = |task: usize| {
        let start = end;
        end += time(task);
        Block {
            task,
            model,
            start,
            end,
        }
    };
    tasks.map(block).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::balance::Station;
    use crate::line::{Model, Pace, Task};

    #[test]
    fn a_station_on_both_legs_is_stacked_four_ways() {
        let line = Line {
            pace: Some(Pace::CycleTime(12.into())),
            models: vec![Model::new("A", 2), Model::new("B", 1)],
            tasks: vec![
                Task::new("in", [3, 9]),
                Task::new("turn", [5, 5]),
                Task::new("out", [4, 1]),
            ],
            ..Line::default()
        };
        let stations = [Station::new(["in"]).back(["out"]), Station::new(["turn"])];
        let plan = Plan::new(&line, stations, ["A", "A", "B"]).unwrap();
        let evaluation = Evaluation::of(&line, &plan).unwrap();
        // The back leg is two launches behind, so the pairs are A with A, A with B, and B with A.
        for (stacking, ends) in [
            (Stacking::Mean, [5.0, 8.0]),
            (Stacking::Worst, [9.0, 13.0]),
            (Stacking::Model(1), [9.0, 10.0]),
            (Stacking::Cycle(1), [3.0, 4.0]),
        ] {
            let bar = Bar::of(&line, &plan, &evaluation, 0, stacking);
            let blocks: Vec<_> = bar
                .blocks
                .iter()
                .map(|it| (it.task, it.start, it.end))
                .collect();
            assert_eq!(blocks, [(0, 0.0, ends[0]), (2, ends[0], ends[1])]);
            assert_eq!((bar.load, bar.peak), (ends[1], 13.0));
            assert_eq!(bar.exceeds(12.into()), stacking == Stacking::Worst);
        }
    }
}
