//! One shift of a paced line. Times are in millionths, so that those that do not vary add up exactly.

use rand::SeedableRng;
use rand_distr::{Distribution, Gamma};

use crate::balance::{Evaluation, Plan};
use crate::error::{Result, refuse};
use crate::line::{Line, MILLION, Time};
use crate::search::{Flow, Rng};

/// The most distributions, one for each task and model, that are held at once.
const MOST_DRAWS: usize = 4_000_000;
/// Odd, with its bits well mixed: it keeps the shifts of one seed apart from those of the next.
const SHIFT_MULTIPLIER: u64 = 0xd1b5_4a32_d192_ed03;

enum Draw {
    Fixed(f64),
    Gamma(Gamma<f64>),
}

struct Station {
    /// Where its tasks end among all.
    end: usize,
    walking: f64,
    operators: f64,
    capacity: f64,
}

pub(crate) struct PacedLine {
    stations: Vec<Station>,
    /// For each task, station by station in working order: the place in `sequence` of its first unit.
    first_unit: Vec<usize>,
    /// A row for each of those, with a column for each model that is launched.
    draws: Vec<Draw>,
    models: usize,
    /// Two passes, by those columns.
    sequence: Vec<usize>,
    cycle_time: f64,
    seed: u64,
}

/// What some shifts came to. Its sums are whole numbers, so their order plays no part.
#[derive(Clone)]
pub(super) struct Tally {
    /// Of each shift, in the line's unit and in units.
    pub stoppage: Vec<f64>,
    pub output: Vec<f64>,
    /// Each station's overruns, and the stoppage that it caused.
    pub stations: Vec<(u64, u128)>,
}

impl Tally {
    pub fn new(stations: usize) -> Self {
        Self {
            stoppage: Vec::new(),
            output: Vec::new(),
            stations: vec![(0, 0); stations],
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.stoppage.extend(&other.stoppage);
        self.output.extend(&other.output);
        for (own, other) in self.stations.iter_mut().zip(&other.stations) {
            *own = (own.0 + other.0, own.1 + other.1);
        }
    }

    pub fn mean_stoppage(&self) -> f64 {
        let total: u128 = self.stations.iter().map(|it| it.1).sum();
        total as f64 / self.stoppage.len().max(1) as f64 / MILLION as f64
    }
}

impl PacedLine {
    pub fn new(line: &Line, plan: &Plan, seed: u64) -> Result<Self> {
        let evaluation = Evaluation::of(line, plan)?;
        let (models, units) = (evaluation.models(), plan.sequence.len());
        if line.tasks.len() * models.len() > MOST_DRAWS {
            refuse!("so many tasks and models are too many to simulate; launch fewer models");
        }
        let variation = plan.variation_on(line);
        let draw = |task: usize, model: usize| {
            let mean = evaluation.task(line, task).time(model).millionths() as f64;
            let variance = evaluation.task(line, task).spread(model, variation).powi(2);
            let gamma =
                (variance > 0.0).then(|| Gamma::new(mean * mean / variance, variance / mean));
            gamma
                .and_then(std::result::Result::ok)
                .map_or(Draw::Fixed(mean), Draw::Gamma)
        };
        let placed = || evaluation.placed_tasks.iter().flatten();
        let mut end = 0;
        let station = |k: usize| {
            end += evaluation.placed_tasks[k].len();
            Station {
                end,
                walking: evaluation.walking[k].millionths() as f64,
                operators: plan.stations[k].operators.max(1) as f64,
                capacity: plan.capacity(k).millionths() as f64,
            }
        };
        let column = |model: &usize| models.partition_point(|other| other < model);
        Ok(Self {
            stations: (0..plan.stations.len()).map(station).collect(),
            first_unit: placed()
                .map(|it| (units - it.point % units) % units)
                .collect(),
            draws: (placed().flat_map(|it| models.iter().map(|&model| draw(it.task, model))))
                .collect(),
            sequence: evaluation.sequence.repeat(2).iter().map(column).collect(),
            models: models.len(),
            cycle_time: plan.cycle_time.millionths() as f64,
            seed,
        })
    }

    pub(super) fn tasks(&self) -> usize {
        self.first_unit.len()
    }

    pub(super) fn stations(&self) -> usize {
        self.stations.len()
    }

    fn stream(&self, shift: u64) -> Rng {
        Rng::seed_from_u64(self.seed ^ shift.wrapping_mul(SHIFT_MULTIPLIER))
    }

    /// A task's time in one of the sequence's cycles.
    #[inline]
    fn draw(&self, task: usize, cycle: usize, rng: &mut Rng) -> f64 {
        match &self.draws[task * self.models + self.sequence[self.first_unit[task] + cycle]] {
            Draw::Fixed(time) => *time,
            Draw::Gamma(gamma) => gamma.sample(rng),
        }
    }

    /// The task times of each cycle of a shift, station by station in working order. They are those
    /// that the shift has in a simulation.
    pub fn times(&self, shift: u64) -> impl Iterator<Item = Vec<Time>> {
        let mut rng = self.stream(shift);
        (0..self.sequence.len() / 2).cycle().map(move |cycle| {
            let times = (0..self.tasks()).map(|task| self.draw(task, cycle, &mut rng));
            times
                .map(|time| Time::from_millionths(time.round() as i64))
                .collect()
        })
    }

    /// Adds a shift to the tally. If `goes_on` stops it, the tally is of no use.
    pub(super) fn run(
        &self,
        shift: u64,
        cycles: u64,
        tally: &mut Tally,
        mut goes_on: impl FnMut() -> Flow,
    ) -> Flow {
        let mut rng = self.stream(shift);
        let (mut stoppage, mut output) = (0.0, 0_u64);
        for (cycle, later) in (0..self.sequence.len() / 2).cycle().zip((0..cycles).rev()) {
            goes_on()?;
            let (mut first, mut stop, mut slowest) = (0, 0.0, 0);
            for (k, (station, figures)) in self.stations.iter().zip(&mut tally.stations).enumerate()
            {
                let mut load = station.walking;
                for task in first..station.end {
                    load += self.draw(task, cycle, &mut rng);
                }
                first = station.end;
                figures.0 += u64::from(load > station.capacity);
                let overrun = (load - station.capacity) / station.operators;
                if overrun > stop {
                    (stop, slowest) = (overrun, k);
                }
            }
            tally.stations[slowest].1 += u128::from((stop + 0.5) as u64);
            stoppage += stop;
            output += u64::from(stoppage <= later as f64 * self.cycle_time);
        }
        tally.stoppage.push(stoppage / MILLION as f64);
        tally.output.push(output as f64);
        Ok(())
    }
}
