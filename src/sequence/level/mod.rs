//! Level scheduling: an order in which every model is made at an even rate, with few changeovers.
//!
//! ```
//! use taktline::line::Model;
//! use taktline::search::Settings;
//! use taktline::sequence::level::{self, Options};
//!
//! let demand = [Model::new("A", 2), Model::new("B", 1)];
//! let result = level::solve(&demand, &Options::default(), &Settings::default())?;
//! assert_eq!(result.sequence, ["A", "A", "B"]);
//! assert_eq!(result.metrics.changeovers, 1);
//! # Ok::<(), taktline::Error>(())
//! ```

mod anneal;
mod assignment;
mod auto;
mod evaluate;
mod frontier;
mod miltenburg;
mod order;
mod stages;
#[cfg(test)]
mod tests;

pub use evaluate::Metrics;
pub(crate) use evaluate::drift;

use crate::error::{Result, refuse};
use crate::line::{Line, Mix, Model};
use crate::search::{Incumbent, Link, Method, MethodInfo, Run, Search, Settings};

pub(crate) const METHODS: &[MethodInfo] =
    &[auto::INFO, miltenburg::INFO, anneal::INFO, auto::EXACT];

/// What usage variation and changeovers each cost.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Weights {
    /// The weight of usage variation, then that of a changeover.
    Given(f64, f64),
    /// Each is 1000 ÷ that measure of Miltenburg's sequence, or 1 where the measure is 0.
    Normalised,
}

impl Weights {
    /// The paper's four weightings, and the normalised one.
    pub(crate) const PRESETS: [Self; 5] = [
        Self::Given(1.0, 1.0),
        Self::Given(1.0, 14.27),
        Self::Given(1.0, 42.81),
        Self::Given(3.0, 14.27),
        Self::Normalised,
    ];

    fn resolve(self, mix: &Mix) -> Result<(f64, f64)> {
        match self {
            Self::Given(usage, changeover)
                if [usage, changeover].iter().all(|w| (0.0..=1e12).contains(w)) =>
            {
                Ok((usage, changeover))
            }
            Self::Given(..) => refuse!("the weights {self} must each lie between 0 and 10^12"),
            Self::Normalised => {
                let metrics =
                    Metrics::of(&mix.units, &miltenburg::sequence(&mix.units), (0.0, 0.0));
                let weight = |measure: f64| if measure > 0.0 { 1000.0 / measure } else { 1.0 };
                Ok((
                    weight(metrics.usage_variation),
                    weight(metrics.changeovers as f64),
                ))
            }
        }
    }
}

impl Default for Weights {
    fn default() -> Self {
        Self::PRESETS[0]
    }
}

impl std::fmt::Display for Weights {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Given(usage, changeover) => write!(f, "{usage},{changeover}"),
            Self::Normalised => f.write_str("normalised"),
        }
    }
}

impl std::str::FromStr for Weights {
    type Err = crate::Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = |part: &str| {
            part.trim()
                .parse::<f64>()
                .ok()
                .filter(|weight| (0.0..=1e12).contains(weight))
        };
        match text
            .split_once(',')
            .map(|(usage, changeover)| (number(usage), number(changeover)))
        {
            Some((Some(usage), Some(changeover))) => Ok(Self::Given(usage, changeover)),
            _ if matches!(
                text.trim().to_lowercase().as_str(),
                "normalised" | "normalized"
            ) =>
            {
                Ok(Self::Normalised)
            }
            _ => refuse!(
                "write the weights of usage and changeovers as two numbers from 0 up, such as 1,14.27, or as normalised"
            ),
        }
    }
}

/// What a level schedule is asked to achieve.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The weights of the objective.
    pub weights: Weights,
    /// Also find the least usage variation for each number of changeovers.
    pub frontier: bool,
    /// Only evaluate this order, by model name.
    pub sequence: Option<Vec<String>>,
}

/// An order of the whole demand, with what is known about it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Level {
    /// The demand that it serves.
    pub demand: Vec<Model>,
    /// The weights of usage variation and of a changeover.
    pub weights: (f64, f64),
    /// The launch order, by model name.
    pub sequence: Vec<String>,
    /// Its figures, from the plain evaluator.
    pub metrics: Metrics,
    /// Whether no order has a lower objective.
    pub optimal: bool,
    /// If asked for: orders in which neither measure can improve alone, by rising changeovers.
    pub frontier: Vec<FrontierPoint>,
    /// Whether the frontier is proved whole and exact.
    pub frontier_exact: bool,
    /// How it was found; absent where it was only evaluated.
    pub run: Option<Run>,
}

/// One trade between changeovers and usage variation.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FrontierPoint {
    /// Neighbours that differ.
    pub changeovers: usize,
    /// The least usage variation found with so many.
    pub usage_variation: f64,
    /// An order that has both.
    pub sequence: Vec<String>,
}

/// The units to order, the weights, and the best order so far.
struct Task<'a> {
    units: &'a [usize],
    weights: (f64, f64),
    search: &'a Search,
    best: Incumbent<f64, Vec<usize>>,
}

impl<'a> Task<'a> {
    fn new(units: &'a [usize], weights: (f64, f64), search: &'a Search) -> Self {
        Self {
            units,
            weights,
            search,
            best: Incumbent::new(),
        }
    }

    fn offer(&self, sequence: &[usize]) {
        let objective = order::objective(self.units, sequence, self.weights);
        self.best
            .offer(self.search, objective, objective, || sequence.to_vec());
    }

    fn sequence(&self) -> Vec<usize> {
        self.best
            .get()
            .map(|(_, sequence)| sequence)
            .unwrap_or_default()
    }
}

/// Orders the whole demand.
///
/// # Errors
/// If there is no demand or too much, or the options or the settings are wrong.
pub fn solve(demand: &[Model], options: &Options, settings: &Settings) -> Result<Level> {
    run(demand, options, settings, None)
}

pub(crate) fn run(
    demand: &[Model],
    options: &Options,
    settings: &Settings,
    link: Option<&Link<Level>>,
) -> Result<Level> {
    let search = Search::new(METHODS, settings)?;
    Line {
        models: demand.to_vec(),
        ..Line::default()
    }
    .validate()?;
    let mix = Mix::whole(demand)?;
    let weights = options.weights.resolve(&mix)?;
    let describe = |sequence: &[usize], run: Option<Run>| Level {
        demand: demand.to_vec(),
        weights,
        sequence: mix.named(sequence),
        metrics: Metrics::of(&mix.units, sequence, weights),
        optimal: false,
        frontier: Vec::new(),
        frontier_exact: false,
        run,
    };
    let given = options
        .sequence
        .as_ref()
        .map(|names| mix.number(names))
        .transpose()?;
    let task = Task::new(&mix.units, weights, &search);
    task.offer(
        &given
            .clone()
            .unwrap_or_else(|| miltenburg::sequence(&mix.units)),
    );
    let preview = || Some(describe(&task.best.fresh()?, Some(search.record(false))));
    let (optimal, (points, frontier_exact)) = search.supervise(link, preview, || {
        let until = if options.frontier { 0.4 } else { 1.0 };
        let optimal = match settings.method {
            _ if given.is_some() => false,
            Method::Miltenburg => miltenburg::show(&task),
            Method::Anneal => anneal::run(&task, until),
            _ => auto::run(&task, until),
        };
        (
            optimal,
            if options.frontier {
                frontier::find(&task, &mix)
            } else {
                Default::default()
            },
        )
    });
    if given.is_none() && settings.method == Method::Auto {
        points.iter().for_each(|sequence| task.offer(sequence));
    }
    let point = |sequence: &Vec<usize>| {
        let Metrics {
            changeovers,
            usage_variation,
            ..
        } = Metrics::of(&mix.units, sequence, weights);
        FrontierPoint {
            changeovers,
            usage_variation,
            sequence: mix.named(sequence),
        }
    };
    let record = given.is_none().then(|| search.record(optimal));
    Ok(Level {
        optimal,
        frontier: points.iter().map(point).collect(),
        frontier_exact,
        ..describe(&task.sequence(), record)
    })
}
