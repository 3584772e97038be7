//! The solvers against known answers and against brute force.

mod brute_force;
mod conflicts;
mod equipment;
mod known;
mod moves;
mod orders;
mod people;
mod properties;
mod relations;
mod staffing;
mod standard_work;
mod variation;

use rand::{RngExt, SeedableRng};

use super::{Balance, LoadRule, Options, Smoothing, evaluate, solve};
use crate::Result;
use crate::line::text::letters;
use crate::line::{Layout, Line, Model, Pace, Side, Task, Time};
use crate::search::{Method, Rng, Settings};

pub(super) const LOAD_RULES: [LoadRule; 3] =
    [LoadRule::EveryCycle, LoadRule::AnyOrder, LoadRule::Average];

/// Each in turn, but never `average` on a line with a risk.
pub(super) fn load_rule(line: &Line, seed: u64) -> LoadRule {
    match LOAD_RULES[seed as usize % 3] {
        LoadRule::Average if line.risk.is_some() => LoadRule::EveryCycle,
        rule => rule,
    }
}

pub(crate) fn kara10() -> Line {
    crate::files::example("kara10").unwrap()
}

/// A budget that does not depend on the machine.
pub(crate) fn budget(method: Method, evaluations: u64) -> Settings {
    Settings {
        method,
        evaluations: Some(evaluations),
        threads: Some(1),
        ..Settings::default()
    }
}

fn options(load_rule: LoadRule, smoothing: Smoothing) -> Options {
    Options {
        load_rule,
        smoothing: Some(smoothing),
        ..Options::default()
    }
}

/// Solves, and sees that the plain evaluator agrees with what is reported.
fn solved(line: &Line, options: &Options, settings: &Settings) -> Result<Balance> {
    let result = solve(line, options, settings)?;
    let evaluation = evaluate(line, &result.plan).unwrap();
    assert_eq!(
        (evaluation.violations, evaluation.metrics),
        (vec![], result.metrics.clone())
    );
    Ok(result)
}

/// What a random line may have.
#[derive(Clone, Copy)]
#[allow(clippy::struct_excessive_bools, reason = "the features combine freely")]
pub(super) struct Shape {
    pub layout: Layout,
    pub tasks: usize,
    pub models: usize,
    pub zoning: bool,
    pub parallel: bool,
    pub walking: bool,
    pub machines: bool,
    pub risk: bool,
    pub equipment: bool,
    pub workers: bool,
}

impl Shape {
    pub fn plain(layout: Layout, tasks: usize, models: usize) -> Self {
        Self {
            layout,
            tasks,
            models,
            zoning: false,
            parallel: false,
            walking: false,
            machines: false,
            risk: false,
            equipment: false,
            workers: false,
        }
    }

    /// Tasks are listed in working order. Some times are zero, and on some lines they are tenths.
    pub fn line(self, seed: u64) -> Line {
        let rng = &mut Rng::seed_from_u64(seed);
        let tasks = rng.random_range(self.tasks.div_ceil(2)..=self.tasks);
        let models = rng.random_range(1..=self.models);
        let unit = [1_000_000, 100_000][rng.random_range(0..2)];
        let cycle_time = rng.random_range(6..=20);
        let density = rng.random_range(0.0..0.6);
        let parallel = (self.parallel && rng.random_bool(0.5)).then(|| rng.random_range(0..=1));
        let longest = if parallel.is_some() {
            cycle_time * 3 / 2
        } else {
            rng.random_range(cycle_time / 2..=cycle_time)
        };
        let mut line = Line {
            layout: self.layout,
            pace: Some(Pace::CycleTime(Time::from_millionths(cycle_time * unit))),
            parallel,
            ..Line::default()
        };
        line.models = (0..models)
            .map(|model| {
                Model::new(
                    letters(model),
                    rng.random_range(
                        1..=if model == 0 {
                            2
                        } else {
                            4_u64.saturating_sub(models as u64).max(1)
                        },
                    ),
                )
            })
            .collect();
        for task in 0..tasks {
            let times: Vec<Time> = (0..models)
                .map(|_| Time::from_millionths(rng.random_range(-1..=longest).max(0) * unit))
                .collect();
            let mut task = Task::new(task.to_string(), times).after(
                (0..task)
                    .filter(|_| rng.random_bool(density))
                    .map(|other| other.to_string()),
            );
            if self.layout.is_two_sided() {
                task.side = [Side::Left, Side::Right, Side::Either][rng.random_range(0..3)];
            }
            line.tasks.push(task);
        }
        while self.zoning && rng.random_bool(0.6) {
            let mut zoned = line.clone();
            let pair = [(); 2].map(|()| rng.random_range(0..tasks));
            match rng.random_range(0..if self.layout.is_two_sided() { 2 } else { 3 }) {
                0 => zoned
                    .together
                    .push(pair.map(|task| task.to_string()).into()),
                1 => zoned.apart.push(pair.map(|task| task.to_string()).into()),
                _ => zoned.tasks[pair[0]].station = Some(1 + pair[1] / 2),
            }
            if zoned.validate().is_ok() {
                line = zoned;
            }
        }
        self.add_standard_work(&mut line, unit, rng);
        if self.risk {
            variation::add_risk(&mut line, rng);
        }
        if self.equipment {
            equipment::add_equipment(&mut line, rng);
        }
        if self.workers {
            people::add_workers(&mut line, unit, rng);
        }
        line
    }

    /// Each machine keeps up, and each task that fits the cycle does so with its walk.
    fn add_standard_work(self, line: &mut Line, unit: i64, rng: &mut Rng) {
        let time = |units: i64| Time::from_millionths(units * unit);
        let cycle = line.cycle_time().unwrap().millionths() / unit;
        if self.walking {
            line.crossing = Some(time(rng.random_range(0..=2)));
        }
        for task in &mut line.tasks {
            let longest = task.times.iter().max().unwrap().millionths() / unit;
            if self.walking {
                let most = if line.parallel.is_some() {
                    2
                } else {
                    (cycle - longest) / 2
                };
                task.walk = time(rng.random_range(0..=most.min(2)));
            }
            if self.machines && rng.random_bool(0.35) {
                let places = (longest / cycle + 1).max(rng.random_range(1..=2));
                task.unattended = time(rng.random_range(1..=places * cycle - longest));
                task.places = Some(places as usize);
            }
        }
    }
}

/// So many seeds, or a multiple of them in a longer run.
pub(crate) fn seeds(usual: u64) -> std::ops::Range<u64> {
    let rounds = std::env::var("TAKTLINE_SOLVER_ROUNDS").ok();
    0..usual * rounds.and_then(|rounds| rounds.parse().ok()).unwrap_or(1)
}
