//! Which runs a study is made of.

use super::factorial;
use crate::balance::simulation;
use crate::error::{Result, refuse};
use crate::line::fields::optional_facts;
use crate::line::text::{excerpt, grouped};
use crate::line::{Digest, Line, Time};
use crate::search::{Method, MethodInfo, Settings};
use crate::solve::Job;

/// Every run is planned, and its result kept, in memory.
const MOST_RUNS: usize = 1_000_000;

/// A line to study, and what to solve on it.
#[derive(Debug, Clone)]
pub(crate) struct Subject {
    pub name: String,
    pub line: Line,
    pub job: Job,
}

#[derive(Debug, Clone)]
pub(crate) struct Design {
    pub subjects: Vec<Subject>,
    pub methods: Vec<Method>,
    /// Each parameter with its levels. A method that lacks the parameter passes over it.
    pub parameters: Vec<(String, Vec<f64>)>,
    /// Runs 1 in 2 to this power of the combinations; 0 is the full factorial.
    pub fraction: usize,
    pub seeds: u64,
    /// The budget of each run, and the first seed.
    pub settings: Settings,
}

/// One run.
pub(super) struct Trial {
    pub subject: usize,
    /// The file, the method and each parameter's value, as the log writes them.
    pub levels: Vec<String>,
    pub settings: Settings,
}

impl Design {
    /// Reads `cooling=0.8,0.95`.
    pub fn parse_levels(text: &str) -> Result<(String, Vec<f64>)> {
        let parsed = text.split_once('=').and_then(|(name, levels)| {
            let levels: Option<Vec<f64>> = levels
                .split(',')
                .map(|level| level.trim().parse().ok())
                .collect();
            Some((name.trim().replace('_', "-").to_lowercase(), levels?))
        });
        match parsed {
            Some(parameter) => Ok(parameter),
            None => refuse!(
                "\"{}\" should be a parameter and its value, such as cooling=0.9",
                excerpt(text)
            ),
        }
    }

    pub(super) fn factors(&self) -> Vec<String> {
        ["file", "method"]
            .map(String::from)
            .into_iter()
            .chain(self.parameters.iter().map(|(name, _)| name.clone()))
            .collect()
    }

    /// Seeds come last, so that an interrupted study has covered every setting about equally.
    pub(super) fn trials(&self) -> Result<Vec<Trial>> {
        self.check()?;
        let combinations = self.combinations()?;
        let mut trials = Vec::new();
        for seed in (0..self.seeds).map(|offset| self.settings.seed.wrapping_add(offset)) {
            for (index, subject) in self.subjects.iter().enumerate() {
                for combination in &combinations {
                    let mut settings = Settings {
                        method: self.methods[combination[0]],
                        seed,
                        threads: Some(1),
                        ..self.settings.clone()
                    };
                    let info = MethodInfo::chosen(subject.job.methods(&subject.line), &settings)?;
                    let mut levels = vec![subject.name.clone(), settings.method.to_string()];
                    for ((name, values), &level) in self.parameters.iter().zip(&combination[1..]) {
                        levels.push(values[level].to_string());
                        if let Ok(parameter) = info.parameter(name) {
                            settings.set_parameter(name, parameter.check(values[level])?);
                        }
                    }
                    trials.push(Trial {
                        subject: index,
                        levels,
                        settings,
                    });
                }
            }
        }
        Ok(trials)
    }

    fn check(&self) -> Result<()> {
        fn repeats<T: PartialEq>(items: &[T]) -> bool {
            (1..items.len()).any(|index| items[..index].contains(&items[index]))
        }
        let names: Vec<&String> = self.subjects.iter().map(|subject| &subject.name).collect();
        if repeats(&names)
            || repeats(&self.methods)
            || repeats(&self.factors())
            || self.parameters.iter().any(|(_, levels)| repeats(levels))
        {
            refuse!("a file, a method, a parameter or a level is given twice");
        }
        let sizes = [self.subjects.len(), self.methods.len(), self.seeds as usize]
            .into_iter()
            .chain(self.parameters.iter().map(|p| p.1.len()));
        if !(1..=MOST_RUNS).contains(&sizes.fold(1, usize::saturating_mul)) {
            refuse!(
                "a study needs a file, a method and a seed, and may have up to {} runs",
                grouped(MOST_RUNS as u64)
            );
        }
        let Subject { line, job, .. } = &self.subjects[0];
        let infos = self.methods.iter().map(|&method| {
            MethodInfo::chosen(
                job.methods(line),
                &Settings {
                    method,
                    ..Settings::default()
                },
            )
        });
        let infos = infos.collect::<Result<Vec<_>>>()?;
        let known = |name: &str| {
            infos
                .iter()
                .map(|info| info.parameter(name))
                .reduce(Result::or)
        };
        self.parameters
            .iter()
            .filter_map(|(name, _)| known(name))
            .try_for_each(|parameter| parameter.map(drop))
    }

    /// The level of the method and of each parameter, in standard order: the first factor changes
    /// fastest.
    pub(super) fn combinations(&self) -> Result<Vec<Vec<usize>>> {
        let sizes: Vec<usize> = std::iter::once(self.methods.len())
            .chain(self.parameters.iter().map(|(_, levels)| levels.len()))
            .collect();
        factorial::combinations(&sizes, self.fraction)
    }
}

impl Subject {
    /// Tells runs of this very problem and budget from those of an earlier study under the same
    /// name.
    pub(super) fn fingerprint(&self, settings: &Settings) -> String {
        let line = &self.line;
        let list = |times: &[Time]| {
            times
                .iter()
                .map(Time::to_string)
                .collect::<Vec<_>>()
                .join(" ")
        };
        let mut facts = vec![
            line.layout.to_string(),
            line.cycle_time().unwrap_or_default().to_string(),
        ];
        facts.push(format!(
            "{:?} {:?} {:?} {:?} {:?}",
            settings.effective_time_limit(),
            settings.evaluations,
            line.together,
            line.apart,
            line.parallel
        ));
        facts.extend(line.models.iter().map(|model| model.demand.to_string()));
        facts.extend(line.tasks.iter().map(|t| {
            format!(
                "{} {} {:?} {} {:?}",
                t.id,
                list(&t.times),
                t.after,
                t.side,
                t.station
            )
        }));
        facts.extend(line.crossing.map(|time| format!("crossing {time}")));
        facts.extend(line.floor_facts());
        facts.extend(optional_facts(&line.tasks, &line.models));
        facts.extend(line.conveyor.iter().map(|station| {
            format!(
                "{} {} {}",
                station.window,
                station.walk,
                list(&station.times)
            )
        }));
        facts.push(match &self.job {
            Job::Balance(o)
            | Job::Staffing(o)
            | Job::Moves(o)
            | Job::Crossing(o)
            | Job::Risks(o)
            | Job::Fragility(o) => {
                let mut fact = format!(
                    "{} {} {:?} {:?}",
                    o.load_rule,
                    o.smoothing_on(line.layout),
                    o.head_count_on(line),
                    o.sequence
                );
                // Left out where they are not set, so that a study begun without them goes on.
                fact.extend(o.level_sequence.then_some(" level"));
                fact.extend(o.max_run.map(|most| format!(" run {most}")));
                fact.extend(o.max_moves.map(|most| format!(" moves {most}")));
                fact
            }
            Job::Level(options) => options.weights.to_string(),
            Job::Stoppage(options) => options.objective.to_string(),
            Job::Resequence(plan) | Job::Simulate(simulation::Options { plan, .. }) => {
                format!(
                    "{:?}",
                    plan.stations
                        .iter()
                        .map(|station| (&station.front, &station.back))
                        .collect::<Vec<_>>()
                )
            }
        });
        Digest::of(&facts.join("\n")).to_string()
    }
}
