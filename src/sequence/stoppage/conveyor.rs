//! The plain evaluator of a moving conveyor, from Tamura, Dhakar, Ohno and Okumura.
//!
//! A stop delays all units alike, so they cross the stations' boundaries in one order whatever the
//! sequence. These events are sorted once, and an evaluation is one pass over them.

use super::Objective;
use crate::error::{Result, refuse};
use crate::line::text::grouped;
use crate::line::{ConveyorStation, Line, MILLION, Mix, Time};

/// What the tables take for each event, over all evaluators and a few threads.
const BYTES_PER_EVENT: usize = 160;

/// What an order costs on a conveyor.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// How long the conveyor stands still.
    pub stoppage: f64,
    /// The work that would be left over at the ends of the windows if the conveyor never stopped.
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

/// A unit reaches a boundary: it leaves one station and enters the next. Events sort by when they
/// are due, and then earlier unit first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Event {
    /// When, if the conveyor never stopped.
    pub due: i128,
    pub unit: usize,
    pub boundary: usize,
}

/// What a station does with a unit, for whoever draws it. Times include the stops.
pub(super) struct Interval {
    /// Whether it holds the conveyor up, rather than works. The two overlap.
    pub is_stop: bool,
    pub unit: usize,
    pub station: usize,
    pub start: i128,
    pub end: i128,
}

/// Times are in millionths.
pub(crate) struct Conveyor {
    pub mix: Mix,
    pub(super) cycle_time: i128,
    pub(super) windows: Vec<i128>,
    pub(super) walks: Vec<i128>,
    /// By model, then station. An extra last model has each station's least time, for bounds.
    pub(super) times: Vec<Vec<i128>>,
    pub(super) events: Vec<Event>,
}

pub(super) fn in_units(millionths: i128) -> f64 {
    millionths as f64 / MILLION as f64
}

fn check_stations(stations: &[ConveyorStation]) -> Result<()> {
    if stations.is_empty() {
        refuse!(
            "the line has no conveyor; add conveyor stations, or re-sequence a balanced plan \
             (--plan)"
        );
    }
    if let Some(station) = stations.iter().find(|station| station.window == Time::ZERO) {
        refuse!(
            "conveyor station {} has no window; give the time that a unit takes to pass through it \
             (--window)",
            station.name
        );
    }
    Ok(())
}

fn check_memory(units: usize, stations: usize, memory: usize) -> Result<()> {
    let events = units * (stations + 1);
    if events > memory / BYTES_PER_EVENT {
        let needed = grouped((events as u64 * BYTES_PER_EVENT as u64) >> 20);
        let cap = grouped(memory as u64 >> 20);
        refuse!(
            "{units} units on {stations} stations need {needed} MB, more than the memory cap of \
             {cap} MB; split the day or raise --memory"
        );
    }
    Ok(())
}

fn sorted_events(units: usize, cycle_time: i128, windows: &[i128]) -> Vec<Event> {
    let mut events = Vec::with_capacity(units * (windows.len() + 1));
    for unit in 0..units {
        let mut due = unit as i128 * cycle_time;
        for boundary in 0..=windows.len() {
            events.push(Event {
                due,
                unit,
                boundary,
            });
            due += windows.get(boundary).unwrap_or(&0);
        }
    }
    events.sort_unstable();
    events
}

impl Conveyor {
    pub fn new(line: &Line, memory: usize) -> Result<Self> {
        line.validate()?;
        let stations = &line.conveyor;
        check_stations(stations)?;
        let mix = Mix::whole(&line.models)?;
        let cycle_time = i128::from(line.cycle_time()?.millionths());
        check_memory(mix.total(), stations.len(), memory)?;
        let by_station = |time: &dyn Fn(&ConveyorStation) -> Time| -> Vec<i128> {
            let times = stations.iter().map(time);
            times.map(|time| time.millionths().into()).collect()
        };
        let mut times: Vec<Vec<i128>> = mix
            .models
            .iter()
            .map(|&model| by_station(&|station| station.time(model)))
            .collect();
        let least = |station: usize| times.iter().map(|row| row[station]).min().unwrap_or(0);
        times.push((0..stations.len()).map(least).collect());
        let windows = by_station(&|station| station.window);
        Ok(Self {
            events: sorted_events(mix.total(), cycle_time, &windows),
            mix,
            cycle_time,
            windows,
            walks: by_station(&|station| station.walk),
            times,
        })
    }

    pub fn metrics(&self, sequence: &[usize]) -> Metrics {
        Metrics {
            stoppage: in_units(self.stoppage(sequence, &mut Vec::new(), |_| ())),
            utility_work: self.utility_work(sequence),
            workload_deviation: self.workload_deviation(sequence),
        }
    }

    /// Section 4.1 of the paper. `finish` is scratch space.
    #[inline]
    pub(super) fn stoppage(
        &self,
        sequence: &[usize],
        finish: &mut Vec<i128>,
        mut observe: impl FnMut(Interval),
    ) -> i128 {
        debug_assert_eq!(sequence.len(), self.mix.total());
        let stations = self.windows.len();
        let mut stopped = 0;
        finish.resize(sequence.len() * stations, 0);
        for event in &self.events {
            let Event {
                due,
                unit,
                boundary,
            } = *event;
            let here = unit * stations + boundary;
            if boundary > 0 && finish[here - 1] > due + stopped {
                observe(Interval {
                    is_stop: true,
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
                observe(Interval {
                    is_stop: false,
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
                let finish = (end - self.cycle_time).max(0) + self.times[model][station];
                left_over += (finish - window).max(0);
                end = finish.min(window);
            }
        }
        in_units(left_over)
    }

    /// Equation 14, over as many units as the sequence has.
    pub(super) fn workload_deviation(&self, sequence: &[usize]) -> f64 {
        let units = self.mix.total() as i128;
        let mut squares = 0.0;
        for station in 0..self.windows.len() {
            let total = self.total_work(station);
            // Multiplied by the units, the lead over the mean rate is a whole number.
            let mut ahead = 0;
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
