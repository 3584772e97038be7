//! Seeded random lines: mixed-model task graphs, and the stoppage paper's three kinds of conveyor.

use std::ops::{Range, RangeInclusive};
use std::str::FromStr;

use fixedbitset::FixedBitSet;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use strum::{Display, IntoStaticStr, VariantArray};

use crate::error::{Error, Result, refuse};
use crate::line::text::{decimal, letters, parse_keyword};
use crate::line::{ConveyorStation, Line, Model, Pace, Task, Time, limits};
use crate::search::Rng;

/// The paper's mean assembly time, and the time between its units.
const MEAN_TIME: f64 = 450.0;
const CONVEYOR_CYCLE_TIME: u32 = 500;
/// The share of cars that have a station's option: neither rare nor nearly all.
const TAKE_RATE: Range<f64> = 0.2..0.6;

/// A mixed-model line has about five tasks to a station, and even its longest task fits.
const MIXED_CYCLE_TIME: u32 = 150;
const BASE_TIME: Range<f64> = 5.0..55.0;
/// A model's time as a share of the task's base time, and the chance that it skips the task. The
/// first model skips none, so that every task has work.
const MODEL_FACTOR: Range<f64> = 0.7..1.3;
const SKIP_CHANCE: f64 = 0.1;
/// Demands are a few whole lots, which keeps the minimum part set short.
const LOTS: RangeInclusive<u64> = 1..=4;
const LOT_SIZE: u64 = 10;

/// What to generate.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Kind {
    #[default]
    Mixed,
    #[strum(serialize = "type1")]
    TypeOne,
    #[strum(serialize = "type2")]
    TypeTwo,
    Car,
}

impl FromStr for Kind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_keyword(text, "a kind of line")
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Recipe {
    pub kind: Kind,
    pub seed: u64,
    pub tasks: usize,
    pub models: usize,
    /// The share of all pairs of tasks that precedence orders.
    pub order_strength: f64,
    pub units: usize,
    pub stations: usize,
    /// The coefficients of variation between products and between stations.
    pub sigma_p: f64,
    pub sigma_s: f64,
    /// A window is the mean time plus so many standard deviations.
    pub allowance: f64,
}

impl Recipe {
    pub const DEFAULT: Self = Self {
        kind: Kind::Mixed,
        seed: 1,
        tasks: 40,
        models: 3,
        order_strength: 0.5,
        units: 50,
        stations: 10,
        sigma_p: 0.1,
        sigma_s: 0.1,
        allowance: 1.0,
    };

    pub fn line(&self) -> Result<Line> {
        let sizes = [
            ("tasks", self.tasks, limits::TASKS),
            ("models", self.models, limits::MODELS),
            ("units", self.units, limits::MODELS),
            ("stations", self.stations, limits::CONVEYOR_STATIONS),
        ];
        for (what, count, limit) in sizes {
            if !(1..=limit).contains(&count) {
                refuse!("the number of {what} must be from 1 to {limit}");
            }
        }
        let shares = [
            ("order strength", self.order_strength, 1.0),
            ("sigma-p", self.sigma_p, 1.0),
            ("sigma-s", self.sigma_s, 1.0),
            ("allowance", self.allowance, 10.0),
        ];
        if let Some((what, _, most)) = shares
            .iter()
            .find(|(_, value, most)| !(0.0..=*most).contains(value))
        {
            refuse!("the {what} must be from 0 to {most}");
        }
        let mut rng = Rng::seed_from_u64(self.seed);
        let line = if self.kind == Kind::Mixed {
            self.mixed(&mut rng)
        } else {
            self.conveyor(&mut rng)
        };
        Ok(Line {
            source: format!("Invented by taktline generate, seed {}", self.seed),
            time_unit: "s".into(),
            ..line
        })
    }

    fn mixed(&self, rng: &mut Rng) -> Line {
        let (predecessors, strength) = graph(self.tasks, self.order_strength, rng);
        let models = (0..self.models)
            .map(|model| Model::new(letters(model), LOT_SIZE * rng.random_range(LOTS)))
            .collect();
        let task = |(task, predecessors): (usize, Vec<usize>)| {
            let base = rng.random_range(BASE_TIME);
            let time = |model| {
                if model > 0 && rng.random_bool(SKIP_CHANCE) {
                    Time::ZERO
                } else {
                    whole(base * rng.random_range(MODEL_FACTOR))
                }
            };
            Task::new((task + 1).to_string(), (0..self.models).map(time))
                .after(predecessors.iter().map(|other| (other + 1).to_string()))
        };
        let name = format!(
            "Random line: {} tasks, order strength {}",
            self.tasks,
            decimal(strength, 2)
        );
        Line {
            name,
            pace: Some(Pace::CycleTime(MIXED_CYCLE_TIME.into())),
            models,
            tasks: predecessors.into_iter().enumerate().map(task).collect(),
            ..Line::default()
        }
    }

    /// Section 3.2 of the paper, with the window from equation 19.
    fn conveyor(&self, rng: &mut Rng) -> Line {
        let p = self.sigma_p;
        let s = self.sigma_s;
        let around = |mean: f64, variation: f64, rng: &mut Rng| {
            mean * (1.0 + variation * rng.sample::<f64, _>(StandardNormal))
        };
        let products: Vec<f64> = (0..self.units).map(|_| around(MEAN_TIME, p, rng)).collect();
        let window =
            whole(MEAN_TIME * (1.0 + self.allowance * (p * p + s * s + p * p * s * s).sqrt()));
        let station = |number: usize| {
            let mean = around(MEAN_TIME, s, rng);
            let take_rate = rng.random_range(TAKE_RATE);
            // The option takes so long that its share of the products gives the variation asked
            // for.
            let option = mean * p / (take_rate * (1.0 - take_rate)).sqrt();
            let time = |&product: &f64| match self.kind {
                Kind::TypeOne => around(product, s, rng),
                Kind::TypeTwo => around(mean, p, rng),
                _ => mean + option * (f64::from(u8::from(rng.random_bool(take_rate))) - take_rate),
            };
            ConveyorStation::new(
                number.to_string(),
                window,
                products.iter().map(time).map(whole),
            )
        };
        Line {
            name: format!(
                "Random conveyor, {}: {} units, {} stations",
                self.kind, self.units, self.stations
            ),
            pace: Some(Pace::CycleTime(CONVEYOR_CYCLE_TIME.into())),
            models: (1..=self.units)
                .map(|unit| Model::new(format!("P{unit}"), 1))
                .collect(),
            conveyor: (1..=self.stations).map(station).collect(),
            ..Line::default()
        }
    }
}

fn whole(time: f64) -> Time {
    Time::from(time.round().max(1.0) as u32)
}

/// Offers each task predecessors at all distances, in random order, and bisects on how many of
/// these arcs to take.
fn graph(tasks: usize, wanted: f64, rng: &mut Rng) -> (Vec<Vec<usize>>, f64) {
    let mut arcs = Vec::new();
    for task in 1..tasks {
        let distances = std::iter::successors(Some(1), |distance| Some(distance * 2))
            .take_while(|&distance| distance <= task);
        arcs.extend(distances.map(|distance| {
            (
                task - rng.random_range(distance..2 * distance).min(task),
                task,
            )
        }));
    }
    arcs.shuffle(rng);
    let mut low = 0;
    let mut high = arcs.len();
    while high - low > 1 {
        let middle = low.midpoint(high);
        let (_, strength) = transitive_reduction(tasks, &arcs[..middle]);
        if strength < wanted {
            low = middle;
        } else {
            high = middle;
        }
    }
    let [sparse, dense] = [low, high].map(|count| transitive_reduction(tasks, &arcs[..count]));
    if wanted - sparse.1 <= dense.1 - wanted {
        sparse
    } else {
        dense
    }
}

/// The predecessors that no others imply, and the order strength.
fn transitive_reduction(tasks: usize, arcs: &[(usize, usize)]) -> (Vec<Vec<usize>>, f64) {
    let mut predecessors = vec![Vec::new(); tasks];
    for &(earlier, later) in arcs {
        debug_assert!(earlier < later);
        predecessors[later].push(earlier);
    }
    let mut ancestors: Vec<FixedBitSet> = Vec::with_capacity(tasks);
    for (task, direct) in predecessors.iter_mut().enumerate() {
        let mut all = FixedBitSet::with_capacity(task);
        direct.sort_unstable_by(|a, b| b.cmp(a));
        direct.retain(|&other| {
            let is_new = !all.put(other);
            all.union_with(&ancestors[other]);
            is_new
        });
        direct.reverse();
        ancestors.push(all);
    }
    let ordered: usize = ancestors.iter().map(|set| set.count_ones(..)).sum();
    (
        predecessors,
        ordered as f64 / (tasks * (tasks - 1) / 2).max(1) as f64,
    )
}
