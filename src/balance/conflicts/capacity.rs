//! Whether some tasks can fit so many stations, whatever else is done there.

use std::fmt;

use super::Conditions;
use crate::balance::LoadRule;
use crate::balance::rules::crew_for;
use crate::line::text::{against, excerpt};
use crate::line::{Layout, Line, MILLION, Time};

pub(super) struct Capacity<'a> {
    line: &'a Line,
    load_rule: LoadRule,
    cycle_time: Time,
    /// The largest that any station can have, since any long task might join it.
    crew: usize,
    has_machines: bool,
    /// Those in demand.
    models: Vec<usize>,
}

/// The time that some tasks take on each model in demand.
pub(super) struct Work(Vec<Time>);

/// Work that does not fit: "80 s on average", against "a cycle time of 60".
pub(super) struct Excess {
    pub needed: String,
    pub limit: String,
}

impl fmt::Display for Excess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, against {}", self.needed, self.limit)
    }
}

impl<'a> Capacity<'a> {
    /// `None` where no load is too high.
    pub fn of(line: &'a Line, conditions: Conditions) -> Option<Self> {
        let cycle_time = conditions.cycle_time?;
        let models = line.models_in_demand();
        let tasks = line.tasks.iter().filter(|_| line.parallel.is_some());
        let times = tasks.flat_map(|task| models.iter().map(|&model| task.time(model)));
        let crew = crew_for(line, times.max().unwrap_or_default(), cycle_time);
        (conditions.load_rule != LoadRule::None).then_some(Self {
            line,
            load_rule: conditions.load_rule,
            cycle_time,
            crew,
            has_machines: line.has_machines(),
            models,
        })
    }

    pub fn crew(&self) -> usize {
        self.crew
    }

    pub fn work(&self, tasks: &[usize]) -> Work {
        let mut work = Work(vec![Time::ZERO; self.models.len()]);
        self.add(&mut work, tasks);
        work
    }

    pub fn add(&self, work: &mut Work, tasks: &[usize]) {
        for &task in tasks {
            for (sum, &model) in work.0.iter_mut().zip(&self.models) {
                *sum += self.line.tasks[task].time(model);
            }
        }
    }

    /// `None` unless the stations cannot do the work.
    ///
    /// The mean must fit under every load rule. One model's time need not where a station works on
    /// several pieces at once, since the sequence can pair a heavy model with a light one.
    pub fn excess(&self, work: &Work, stations: usize, is_on_one_leg: bool) -> Option<Excess> {
        let line = self.line;
        let is_folded = matches!(line.layout, Layout::U | Layout::TwoSidedU);
        let each_model_must_fit = match self.load_rule {
            LoadRule::EveryCycle => (is_on_one_leg || !is_folded) && !self.has_machines,
            rule => rule == LoadRule::AnyOrder,
        };
        let times = || work.0.iter().zip(&self.models);
        let room = self.cycle_time.times(self.crew).times(stations);
        let (needed, whose) = if each_model_must_fit {
            let (time, &model) = times().max().filter(|(time, _)| **time > room)?;
            let name = excerpt(&line.models[model].name);
            (time.to_f64(), format!(" for model {name}"))
        } else {
            let weighted = |(time, &model): (&Time, &usize)| {
                i128::from(time.millionths()) * i128::from(line.models[model].demand)
            };
            let total: i128 = times().map(weighted).sum();
            let units = i128::from(line.total_demand());
            if total <= i128::from(room.millionths()) * units {
                return None;
            }
            let mean = total as f64 / units as f64 / MILLION as f64;
            (mean, " on average".into())
        };
        let whose = if self.models.len() > 1 { &whose } else { "" };
        let limit = match (stations, self.crew) {
            (1, 1) => "a cycle time of",
            (_, 1) => "a capacity of",
            _ => "a capacity of at most",
        };
        let [needed, room] = against(needed, room.to_f64());
        Some(Excess {
            needed: line.with_unit(needed) + whose,
            limit: format!("{limit} {room}"),
        })
    }

    /// What it costs to add up one task.
    pub fn steps_per_task(&self) -> usize {
        self.models.len()
    }
}
