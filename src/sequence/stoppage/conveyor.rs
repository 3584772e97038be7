//! The plain evaluator of a moving conveyor (Tamura, Dhakar, Ohno and Okumura).

use super::Objective;
use crate::error::{Result, refuse};
use crate::line::text::grouped;
use crate::line::{Line, MILLION, Mix};

/// What the tables take for each event, over all evaluators and a few threads.
const BYTES_PER_EVENT: usize = 160;

/// What an order costs on a conveyor.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// How long the belt stands still.
    pub stoppage: f64,
    /// The work that would be left over at the ends of the windows if the belt never stopped.
    pub utility_work: f64,
    /// The sum of squared distances between each station's work so far and its mean rate.
    pub workload_deviation: f64,
}

impl Metrics {
    pub(crate) fn of(&self, objective: Objective) -> f64 {
        match objective {
            Objective::Stoppage => self.stoppage,
            Objective::UtilityWork => self.utility_work,
            Objective::WorkloadDeviation => self.workload_deviation,
        }
    }
}

/// A unit reaches a boundary: it leaves the station before and enters the one after.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Event {
    /// When, if the belt never stopped.
    pub due: i128,
    pub unit: usize,
    pub boundary: usize,
}

/// What the evaluator tells whoever draws it. Times are in millionths, stops included.
pub(super) enum Happening {
    Work {
        unit: usize,
        station: usize,
        start: i128,
        end: i128,
    },
    Stop {
        unit: usize,
        station: usize,
        start: i128,
        end: i128,
    },
}

pub(crate) struct Belt {
    pub mix: Mix,
    pub(super) cycle: i128,
    pub(super) windows: Vec<i128>,
    pub(super) walks: Vec<i128>,
    /// By model, then station. An extra last model has each station's least time, for bounds.
    pub(super) times: Vec<Vec<i128>>,
    /// In an order that is the same for every sequence.
    pub(super) events: Vec<Event>,
}

pub(super) fn in_units(millionths: i128) -> f64 {
    millionths as f64 / MILLION as f64
}

impl Belt {
    pub fn new(line: &Line, memory: usize) -> Result<Self> {
        line.validate()?;
        if line.conveyor.is_empty() {
            refuse!(
                "the line has no conveyor; add conveyor stations, or re-sequence a balanced plan (--plan)"
            );
        }
        if let Some(station) = line
            .conveyor
            .iter()
            .find(|station| station.window.millionths() == 0)
        {
            refuse!(
                "conveyor station {} has no window; give the time that a unit takes to pass through it (--window)",
                station.name
            );
        }
        let (mix, cycle) = (
            Mix::whole(&line.models)?,
            i128::from(line.cycle_time()?.millionths()),
        );
        let (units, stations) = (mix.total(), line.conveyor.len());
        if units * (stations + 1) > memory / BYTES_PER_EVENT {
            let (needed, cap) = (
                grouped((units * (stations + 1) * BYTES_PER_EVENT) as u64 >> 20),
                grouped(memory as u64 >> 20),
            );
            refuse!(
                "{units} units on {stations} stations need {needed} MB, more than the memory cap of {cap} MB; split the day or raise --memory"
            );
        }
        let column = |time: &dyn Fn(usize) -> crate::line::Time| {
            (0..stations)
                .map(|m| i128::from(time(m).millionths()))
                .collect::<Vec<_>>()
        };
        let mut times: Vec<Vec<i128>> = mix
            .models
            .iter()
            .map(|&model| column(&|m| line.conveyor[m].time(model)))
            .collect();
        times.push(
            (0..stations)
                .map(|m| times.iter().map(|row| row[m]).min().unwrap_or(0))
                .collect(),
        );
        let windows = column(&|m| line.conveyor[m].window);
        let mut events = Vec::with_capacity(units * (stations + 1));
        for unit in 0..units {
            let mut due = unit as i128 * cycle;
            for boundary in 0..=stations {
                events.push(Event {
                    due,
                    unit,
                    boundary,
                });
                due += windows.get(boundary).unwrap_or(&0);
            }
        }
        events.sort_unstable();
        Ok(Self {
            mix,
            cycle,
            windows,
            walks: column(&|m| line.conveyor[m].walk),
            times,
            events,
        })
    }

    pub fn metrics(&self, sequence: &[usize]) -> Metrics {
        Metrics {
            stoppage: in_units(self.run(sequence, &mut Vec::new(), |_| ())),
            utility_work: self.utility_work(sequence),
            workload_deviation: self.workload_deviation(sequence),
        }
    }

    /// Section 4.1 of the paper. Returns the total stoppage; `finish` is scratch space.
    #[inline]
    pub(super) fn run(
        &self,
        sequence: &[usize],
        finish: &mut Vec<i128>,
        mut tell: impl FnMut(Happening),
    ) -> i128 {
        let (stations, mut stopped) = (self.windows.len(), 0);
        finish.resize(sequence.len() * stations, 0);
        for &Event {
            due,
            unit,
            boundary,
        } in &self.events
        {
            let here = unit * stations + boundary;
            if boundary > 0 && finish[here - 1] > due + stopped {
                tell(Happening::Stop {
                    unit,
                    station: boundary - 1,
                    start: due + stopped,
                    end: finish[here - 1],
                });
                stopped = finish[here - 1] - due;
            }
            if boundary < stations {
                let free = if unit > 0 {
                    finish[here - stations] + self.walks[boundary]
                } else {
                    0
                };
                let start = free.max(due + stopped);
                finish[here] = start + self.times[sequence[unit]][boundary];
                tell(Happening::Work {
                    unit,
                    station: boundary,
                    start,
                    end: finish[here],
                });
            }
        }
        stopped
    }

    /// Equations 16 to 18.
    pub(super) fn utility_work(&self, sequence: &[usize]) -> f64 {
        let mut left_over = 0;
        for (station, &window) in self.windows.iter().enumerate() {
            let mut end = 0;
            for &model in sequence {
                let finish = (end - self.cycle).max(0) + self.times[model][station];
                left_over += (finish - window).max(0);
                end = finish.min(window);
            }
        }
        in_units(left_over)
    }

    /// Equation 14, over as many units as the sequence has.
    pub(super) fn workload_deviation(&self, sequence: &[usize]) -> f64 {
        let (units, mut squares) = (self.mix.total() as i128, 0.0);
        for station in 0..self.windows.len() {
            let (total, mut ahead) = (self.total_work(station), 0);
            for &model in sequence {
                ahead += self.times[model][station] * units - total;
                let distance = in_units(ahead) / units as f64;
                squares += distance * distance;
            }
        }
        squares
    }

    pub(super) fn total_work(&self, station: usize) -> i128 {
        self.mix
            .units
            .iter()
            .zip(&self.times)
            .map(|(&units, times)| units as i128 * times[station])
            .sum()
    }
}
