//! Runs a study on all cores, one run to a core.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crossbeam_channel::{Receiver, TryRecvError, unbounded};
use rustc_hash::FxHashSet;

use super::design::{Design, Subject, Trial};
use super::run_log::{Entry, RunLog, unwritable};
use crate::error::{ErrorKind, Result};
use crate::search::{Command, Link, Stop};
use crate::solve::Job;

/// A study that is ready to run.
pub(crate) struct Study {
    design: Design,
    setups: Vec<String>,
    pending: Vec<Trial>,
    pub log: RunLog,
    file: Option<File>,
}

impl Study {
    /// Plans the runs of one shard, given as (number from 1, count), less those that the file
    /// already has.
    pub fn new(design: Design, shard: (usize, usize), path: Option<&Path>) -> Result<Self> {
        let trials = design.trials()?;
        let mut log = RunLog {
            factors: design.factors(),
            figures: figure_names(&design.subjects[0].job),
            entries: Vec::new(),
        };
        let setups: Vec<String> = design
            .subjects
            .iter()
            .map(|subject| subject.fingerprint(&design.settings))
            .collect();
        let mut open = |path: &Path| {
            let file = log.resume(path)?;
            let names = design.subjects.iter().map(|subject| &subject.name);
            log.check_setups(names.zip(&setups)).map(|()| file)
        };
        let file = path
            .map(|path| open(path).map_err(|error| error.at(path.display())))
            .transpose()?;
        let planned: FxHashSet<_> = trials
            .iter()
            .map(|trial| (&trial.levels, trial.settings.seed))
            .collect();
        log.entries
            .retain(|entry| planned.contains(&(&entry.levels, entry.seed)));
        let done: FxHashSet<_> = log
            .entries
            .iter()
            .map(|entry| (entry.levels.clone(), entry.seed))
            .collect();
        let (number, shards) = shard;
        debug_assert!((1..=shards).contains(&number));
        let ours = trials.into_iter().skip(number - 1).step_by(shards);
        let pending = ours
            .filter(|trial| !done.contains(&(trial.levels.clone(), trial.settings.seed)))
            .collect();
        Ok(Self {
            design,
            setups,
            pending,
            log,
            file,
        })
    }

    /// The figure that the problem minimises.
    pub fn main_figure(&self) -> String {
        let subject = &self.design.subjects[0];
        subject.job.main_figure(&subject.line).into()
    }

    pub fn total(&self) -> usize {
        self.log.entries.len() + self.pending.len()
    }

    /// Tells `finished` the number of runs done after each. Closing `cancel` ends the study; runs
    /// cut short are not kept.
    pub fn run(
        &mut self,
        cancel: &Receiver<Command>,
        mut finished: impl FnMut(usize),
    ) -> Result<()> {
        let Self {
            design,
            setups,
            pending,
            log,
            file,
        } = self;
        let next = AtomicUsize::new(0);
        let threads = design.settings.effective_threads();
        let figures = log.figures.clone();
        let work = |trial: &Trial| -> Result<Option<Entry>> {
            let subject = &design.subjects[trial.subject];
            let mut entry = Entry {
                levels: trial.levels.clone(),
                seed: trial.settings.seed,
                setup: setups[trial.subject].clone(),
                stop: "no-plan".into(),
                figures: vec![None; figures.len()],
            };
            match run_trial(subject, trial, threads, cancel)? {
                Ending::Interrupted => return Ok(None),
                Ending::NoPlan => {}
                Ending::Result {
                    stop,
                    figures: found,
                } => {
                    let value = |name: &String| {
                        found
                            .iter()
                            .find(|(other, _)| other == name)
                            .map(|&(_, value)| value)
                    };
                    entry.stop = stop.to_string();
                    entry.figures = figures.iter().map(value).collect();
                }
            }
            Ok(Some(entry))
        };
        let outcome = std::thread::scope(|scope| {
            let (report, entries) = unbounded();
            for report in vec![report; threads] {
                let trials = std::iter::from_fn(|| {
                    pending
                        .get(next.fetch_add(1, Relaxed))
                        .filter(|_| !is_closed(cancel))
                });
                scope.spawn(move || trials.map(work).try_for_each(|entry| report.send(entry)));
            }
            entries
                .into_iter()
                .filter_map(Result::transpose)
                .try_for_each(|entry| {
                    let entry = entry?;
                    let written = file
                        .as_mut()
                        .map_or(Ok(()), |file| file.write_all(&entry.row()));
                    log.entries.push(entry);
                    finished(log.entries.len());
                    written.map_err(unwritable)
                })
        });
        let done: FxHashSet<_> = log
            .entries
            .iter()
            .map(|entry| (&entry.levels, entry.seed))
            .collect();
        pending.retain(|trial| !done.contains(&(&trial.levels, trial.settings.seed)));
        outcome
    }
}

/// The columns that follow `stop`.
fn figure_names(job: &Job) -> Vec<String> {
    let of_result: &[&str] = match job {
        Job::Level(_) => &["objective", "usage_variation", "changeovers"],
        Job::Stoppage(_) => &["stoppage", "utility_work", "workload_deviation"],
        _ => &[
            "operators",
            "z",
            "adw",
            "max_idle",
            "stoppage",
            "cycle_time",
        ],
    };
    let names = of_result
        .iter()
        .chain(&["seconds", "best_at", "evaluations"]);
    names.map(|&name| name.into()).collect()
}

enum Ending {
    Result {
        stop: Stop,
        figures: Vec<(&'static str, f64)>,
    },
    NoPlan,
    Interrupted,
}

/// Makes one run, with its share of the memory. To find no plan is no error.
fn run_trial(
    subject: &Subject,
    trial: &Trial,
    threads: usize,
    cancel: &Receiver<Command>,
) -> Result<Ending> {
    let mut settings = trial.settings.clone();
    settings.memory /= threads;
    let link = Link {
        commands: cancel,
        has_room: &|| false,
        send: &|_| (),
    };
    let outcome = subject.job.run(&subject.line, &settings, Some(&link));
    match outcome
        .as_ref()
        .map(|outcome| (outcome.figures(), outcome.run()))
    {
        Ok((_, Some(run))) if run.stop == Stop::Interrupted => Ok(Ending::Interrupted),
        Ok((mut figures, Some(run))) => {
            figures.extend([
                ("seconds", run.seconds),
                ("best_at", run.best_at),
                ("evaluations", run.evaluations as f64),
            ]);
            Ok(Ending::Result {
                stop: run.stop,
                figures,
            })
        }
        Err(error) if matches!(error.kind(), ErrorKind::Input | ErrorKind::Internal) => {
            Err(error.clone().at(&subject.name))
        }
        _ if is_closed(cancel) => Ok(Ending::Interrupted),
        _ => Ok(Ending::NoPlan),
    }
}

fn is_closed(cancel: &Receiver<Command>) -> bool {
    cancel.try_recv() == Err(TryRecvError::Disconnected)
}
