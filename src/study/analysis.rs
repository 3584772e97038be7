//! What a study's runs say about one figure.

use std::collections::BTreeMap;

use super::anova::{Source, anova};
use super::run_log::{Entry, RunLog};
use crate::error::{Result, refuse};
use crate::search::Settings;

/// The runs of one method with one value of each parameter, over all files and seeds.
#[derive(Debug, Clone)]
pub(crate) struct Setting {
    /// The method, then each parameter's value.
    pub levels: Vec<String>,
    pub runs: usize,
    pub failures: usize,
    pub least: f64,
    pub mean: f64,
    pub most: f64,
    pub seconds: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Effect {
    pub name: String,
    /// The mean response at each level, or pair of levels.
    pub means: Vec<(String, f64)>,
    /// With two levels, high less low; for two such factors, half the difference that one makes to
    /// the other's effect.
    /// With more levels, the widest such difference.
    pub size: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Analysis {
    pub response: String,
    /// "method", then the parameters.
    pub factors: Vec<String>,
    /// Best first.
    pub settings: Vec<Setting>,
    pub main_effects: Vec<Effect>,
    pub interactions: Vec<Effect>,
    pub anova: Vec<Source>,
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// A factor's levels in rising order, and the level of each run.
struct Factor {
    name: String,
    levels: Vec<String>,
    of_run: Vec<usize>,
}

impl Factor {
    fn new(name: &str, values: &[&String]) -> Self {
        let mut levels: Vec<String> = values.iter().map(|&value| value.clone()).collect();
        let number = |level: &str| level.parse::<f64>().unwrap_or(0.0);
        levels.sort_by(|a, b| number(a).total_cmp(&number(b)).then(a.cmp(b)));
        levels.dedup();
        let of_run = values
            .iter()
            .map(|&value| levels.iter().position(|level| level == value).unwrap_or(0))
            .collect();
        Self {
            name: name.into(),
            levels,
            of_run,
        }
    }

    fn crossed(&self, other: &Self) -> Self {
        Self {
            name: format!("{} × {}", self.name, other.name),
            levels: self
                .levels
                .iter()
                .flat_map(|a| other.levels.iter().map(move |b| format!("{a}, {b}")))
                .collect(),
            of_run: self
                .of_run
                .iter()
                .zip(&other.of_run)
                .map(|(a, b)| a * other.levels.len() + b)
                .collect(),
        }
    }

    fn effect(&self, responses: &[f64], size: impl Fn(&[f64]) -> f64) -> Effect {
        let at = |level: usize| {
            mean(
                responses
                    .iter()
                    .zip(&self.of_run)
                    .filter(|(_, own)| **own == level)
                    .map(|(value, _)| *value),
            )
        };
        let means: Vec<f64> = (0..self.levels.len()).map(at).collect();
        Effect {
            name: self.name.clone(),
            size: size(&means),
            means: self.levels.iter().cloned().zip(means).collect(),
        }
    }
}

/// The difference of the largest size between a later value and an earlier one.
fn widest(values: &[f64]) -> f64 {
    let differences = (0..values.len())
        .flat_map(|later| (0..later).map(move |earlier| values[later] - values[earlier]));
    differences.fold(0.0, |widest: f64, difference| {
        if difference.abs() > widest.abs() {
            difference
        } else {
            widest
        }
    })
}

/// Half the widest difference that one factor makes to the other's effect, from a table of means.
fn interaction(means: &[f64], columns: usize) -> f64 {
    let rows: Vec<&[f64]> = means.chunks(columns).collect();
    let difference = |(earlier, later): (usize, usize)| {
        let pairs = rows[earlier].iter().zip(rows[later]);
        widest(
            &pairs
                .map(|(earlier, later)| later - earlier)
                .collect::<Vec<_>>(),
        )
    };
    let differences = (0..rows.len())
        .flat_map(|later| (0..later).map(move |earlier| (earlier, later)))
        .map(difference);
    let widest = differences.max_by(|a, b| a.abs().total_cmp(&b.abs()));
    widest.unwrap_or(0.0) / 2.0
}

impl Analysis {
    pub fn of(log: &RunLog, response: &str) -> Result<Self> {
        let figure = log.figure(response)?;
        let mut runs: Vec<(&Entry, f64)> = log
            .entries
            .iter()
            .filter_map(|entry| Some((entry, entry.figures[figure]?)))
            .collect();
        // Runs finish in any order; sorted, their sums come out the same every time.
        runs.sort_by_key(|(entry, _)| (&entry.levels, entry.seed));
        if runs.is_empty() {
            refuse!("no finished run has a value of {response}");
        }
        let responses: Vec<f64> = runs.iter().map(|run| run.1).collect();
        let factor = |(index, name): (usize, &String)| {
            Factor::new(
                name,
                &runs
                    .iter()
                    .map(|(entry, _)| &entry.levels[index])
                    .collect::<Vec<_>>(),
            )
        };
        let all: Vec<Factor> = log.factors.iter().enumerate().map(factor).collect();
        // Files are blocks: they differ, but are no setting to choose.
        let varied: Vec<&Factor> = all[1..]
            .iter()
            .filter(|factor| factor.levels.len() > 1)
            .collect();
        let mut pairs = Vec::new();
        let mut interactions = Vec::new();
        for (index, first) in varied.iter().enumerate() {
            for second in &varied[index + 1..] {
                let pair = first.crossed(second);
                let size = |means: &[f64]| interaction(means, second.levels.len());
                interactions.push(pair.effect(&responses, size));
                pairs.push(pair);
            }
        }
        let terms: Vec<_> = all
            .iter()
            .filter(|factor| factor.levels.len() > 1)
            .chain(&pairs)
            .map(|term| (term.name.clone(), term.of_run.clone()))
            .collect();
        Ok(Self {
            response: response.into(),
            factors: log.factors[1..].to_vec(),
            settings: settings(log, figure, log.figure("seconds").ok()),
            main_effects: varied
                .iter()
                .map(|factor| factor.effect(&responses, widest))
                .collect(),
            interactions,
            anova: anova(&responses, &terms),
        })
    }

    /// Puts the best setting's method and parameters into these settings.
    pub fn adopt_best(&self, settings: &mut Settings) {
        let best = &self.settings[0].levels;
        settings.method = best[0].parse().unwrap_or(settings.method);
        settings.parameters = self
            .factors
            .iter()
            .zip(best)
            .skip(1)
            .filter_map(|(name, level)| Some((name.clone(), level.parse().ok()?)))
            .collect();
    }
}

fn settings(log: &RunLog, figure: usize, seconds: Option<usize>) -> Vec<Setting> {
    let mut groups: BTreeMap<&[String], Vec<&Entry>> = BTreeMap::new();
    for entry in &log.entries {
        groups.entry(&entry.levels[1..]).or_default().push(entry);
    }
    let setting = |(levels, entries): (&[String], Vec<&Entry>)| {
        let mut values: Vec<f64> = entries
            .iter()
            .filter_map(|entry| entry.figures[figure])
            .collect();
        values.sort_by(f64::total_cmp);
        Setting {
            levels: levels.to_vec(),
            runs: entries.len(),
            failures: entries.len() - values.len(),
            least: values.first().copied().unwrap_or(f64::NAN),
            mean: mean(values.iter().copied()),
            most: values.last().copied().unwrap_or(f64::NAN),
            seconds: mean(entries.iter().filter_map(|entry| entry.figures[seconds?])),
        }
    };
    let mut settings: Vec<Setting> = groups.into_iter().map(setting).collect();
    let failing = |setting: &Setting| setting.failures as f64 / setting.runs as f64;
    settings.sort_by(|a, b| {
        failing(a)
            .total_cmp(&failing(b))
            .then(a.mean.total_cmp(&b.mean))
            .then(a.seconds.total_cmp(&b.seconds))
    });
    settings
}
