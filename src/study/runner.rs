//! Runs a study on all cores, one run to a core.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crossbeam_channel::{Receiver, TryRecvError, unbounded};
use rustc_hash::FxHashSet;

use super::design::{Design, Trial};
use super::ledger::{Entry, Ledger, unwritable};
use crate::error::{ErrorKind, Result};
use crate::search::{Command, Link, Stop};
use crate::solve::Job;

/// A study that is ready to run.
pub(crate) struct Study {
    design: Design,
    setups: Vec<String>,
    pending: Vec<Trial>,
    pub ledger: Ledger,
    file: Option<File>,
}

impl Study {
    /// Plans the runs of one shard, given as (number from 1, count), less those that the file already has.
    pub fn new(design: Design, shard: (usize, usize), path: Option<&Path>) -> Result<Self> {
        let trials = design.trials()?;
        let figures: &[&str] = match design.subjects[0].job {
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
        let figures = figures
            .iter()
            .chain(&["seconds", "best_at", "evaluations"])
            .map(|&name| name.into())
            .collect();
        let mut ledger = Ledger {
            factors: design.factors(),
            figures,
            entries: Vec::new(),
        };
        let setups: Vec<String> = design
            .subjects
            .iter()
            .map(|subject| subject.fingerprint(&design.settings))
            .collect();
        let mut open = |path: &Path| {
            let file = ledger.resume(path)?;
            ledger
                .check_setups(
                    design
                        .subjects
                        .iter()
                        .map(|subject| &subject.name)
                        .zip(&setups),
                )
                .map(|()| file)
        };
        let file = path
            .map(|path| open(path).map_err(|error| error.at(path.display())))
            .transpose()?;
        let planned: FxHashSet<_> = trials
            .iter()
            .map(|trial| (&trial.levels, trial.settings.seed))
            .collect();
        ledger
            .entries
            .retain(|entry| planned.contains(&(&entry.levels, entry.seed)));
        let done: FxHashSet<_> = ledger
            .entries
            .iter()
            .map(|entry| (entry.levels.clone(), entry.seed))
            .collect();
        let ours = trials.into_iter().skip(shard.0 - 1).step_by(shard.1);
        let pending = ours
            .filter(|trial| !done.contains(&(trial.levels.clone(), trial.settings.seed)))
            .collect();
        Ok(Self {
            design,
            setups,
            pending,
            ledger,
            file,
        })
    }

    /// The figure that the problem minimises.
    pub fn main_figure(&self) -> String {
        let subject = &self.design.subjects[0];
        subject.job.main_figure(&subject.line).into()
    }

    pub fn total(&self) -> usize {
        self.ledger.entries.len() + self.pending.len()
    }

    /// Tells `finished` the number of runs done after each. Closing `cancel` ends the study; runs cut short are not kept.
    pub fn run(
        &mut self,
        cancel: &Receiver<Command>,
        mut finished: impl FnMut(usize),
    ) -> Result<()> {
        let Self {
            design,
            setups,
            pending,
            ledger,
            file,
        } = self;
        let (next, threads, figures) = (
            AtomicUsize::new(0),
            design.settings.effective_threads(),
            ledger.figures.clone(),
        );
        let work = |trial: &Trial| {
            let subject = &design.subjects[trial.subject];
            let mut settings = trial.settings.clone();
            settings.memory /= threads;
            let outcome = subject.job.run(
                &subject.line,
                &settings,
                Some(&Link {
                    commands: cancel,
                    has_room: &|| false,
                    send: &|_| (),
                }),
            );
            let mut entry = Entry {
                levels: trial.levels.clone(),
                seed: settings.seed,
                setup: setups[trial.subject].clone(),
                stop: "no-plan".into(),
                figures: vec![None; figures.len()],
            };
            match outcome
                .as_ref()
                .map(|outcome| (outcome.figures(), outcome.run()))
            {
                Ok((_, Some(run))) if run.stop == Stop::Interrupted => return Ok(None),
                Ok((mut found, Some(run))) => {
                    found.extend([
                        ("seconds", run.seconds),
                        ("best_at", run.best_at),
                        ("evaluations", run.evaluations as f64),
                    ]);
                    entry.stop = run.stop.to_string();
                    entry.figures = figures
                        .iter()
                        .map(|name| {
                            found
                                .iter()
                                .find(|figure| figure.0 == name)
                                .map(|figure| figure.1)
                        })
                        .collect();
                }
                Err(error) if matches!(error.kind(), ErrorKind::Input | ErrorKind::Internal) => {
                    return Err(error.clone().at(&subject.name));
                }
                _ if is_closed(cancel) => return Ok(None),
                _ => {}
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
                    ledger.entries.push(entry);
                    finished(ledger.entries.len());
                    written.map_err(unwritable)
                })
        });
        let done: FxHashSet<_> = ledger
            .entries
            .iter()
            .map(|entry| (&entry.levels, entry.seed))
            .collect();
        pending.retain(|trial| !done.contains(&(&trial.levels, trial.settings.seed)));
        outcome
    }
}

fn is_closed(cancel: &Receiver<Command>) -> bool {
    cancel.try_recv() == Err(TryRecvError::Disconnected)
}
