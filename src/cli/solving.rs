//! What every solving command does: run the job, show progress, and deliver the result.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use clap::Args;
use crossbeam_channel::RecvTimeoutError;
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::flags::{Budget, keyword};
use super::orders::Day;
use super::output;
use crate::error::{Error, ErrorKind, Result, refuse};
use crate::files::orders::LaunchList;
use crate::files::{self, atomic};
use crate::line::Line;
use crate::line::text::printable;
use crate::report::{self, summary};
use crate::search::{Command, Method, Progress, Settings};
use crate::solve::{Job, Outcome, Solver};
use crate::study::Design;

/// How often to look for a signal: soon enough that Ctrl-C seems to act at once.
pub(super) const POLL: Duration = Duration::from_millis(30);
/// The exit status that shells give a program ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub(super) struct Solving {
    /// How to search; each problem offers some of these. For a balance, exact is auto on one
    /// thread, with more time for proofs
    #[arg(long, default_value = "auto", value_parser = keyword::<Method>())]
    method: Method,
    /// A parameter of the method; a wrong name lists the right ones
    #[arg(long, value_name = "NAME=VALUE")]
    param: Vec<String>,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    pub delivery: Delivery,
}

/// Where a result goes.
#[derive(Args)]
pub(super) struct Delivery {
    /// Print the result as JSON
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Save the result: as a report if FILE ends in .html, .xlsx, .csv or .txt, else as JSON
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Leave people's names out
    #[arg(long, help_heading = "Output")]
    no_names: bool,
}

/// A flag that Ctrl-C, SIGTERM and SIGHUP raise. A second Ctrl-C ends the program at once.
pub(super) fn interruption() -> Arc<AtomicBool> {
    let raised = Arc::new(AtomicBool::new(false));
    // Without handlers the signals just keep their usual effect.
    _ = signal_hook::flag::register_conditional_shutdown(SIGINT, INTERRUPTED, raised.clone());
    _ = signal_hook::flag::register(SIGINT, raised.clone());
    _ = signal_hook::flag::register(SIGTERM, raised.clone());
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGHUP, raised.clone());
    raised
}

impl Solving {
    pub fn settings(&self) -> Result<Settings> {
        let mut settings = Settings {
            method: self.method,
            ..self.budget.settings()
        };
        for text in &self.param {
            let (name, values) = Design::parse_levels(text).map_err(|error| error.at("--param"))?;
            let [value] = values[..] else {
                refuse!("--param: {name} takes one value here; `taktline study` compares several")
            };
            settings.set_parameter(&name, value);
        }
        Ok(settings)
    }

    pub fn solve(&self, file: Option<&Path>, line: &Line, job: Job) -> Result<()> {
        self.solve_day(file, line, job, None)
    }

    /// The settings for a day's orders, if there are any, once nothing stands in their way.
    pub fn prepare(&self, file: Option<&Path>, line: &Line, day: Option<&Day>) -> Result<Settings> {
        self.delivery.check(file)?;
        let mut settings = self.settings()?;
        if let Some(day) = day {
            day.check(line, self.delivery.output.as_deref())?;
            settings.frozen.clone_from(&day.frozen);
        }
        Ok(settings)
    }

    pub fn solve_day(
        &self,
        file: Option<&Path>,
        line: &Line,
        job: Job,
        day: Option<&Day>,
    ) -> Result<()> {
        let settings = self.prepare(file, line, day)?;
        self.delivery.solve(file, line, job, settings, day)
    }
}

impl Delivery {
    pub fn solve(
        &self,
        file: Option<&Path>,
        line: &Line,
        job: Job,
        settings: Settings,
        day: Option<&Day>,
    ) -> Result<()> {
        crate::search::MethodInfo::chosen(job.methods(line), &settings)?;
        let interrupted = interruption();
        let outcome = watch(
            line,
            &interrupted,
            Solver::start(line.clone(), job, settings),
        );
        let outcome = outcome.map_err(|error| in_file(error, file))?;
        self.deliver_day(file, line, &outcome, day)
    }

    pub fn check(&self, file: Option<&Path>) -> Result<()> {
        self.output
            .as_deref()
            .zip(file)
            .map_or(Ok(()), |(output, file)| {
                output::refuse_overwrite(output, file)
            })
    }

    /// If the file cannot be written, the result is printed, so that the search was not in vain.
    fn deliver(&self, file: Option<&Path>, line: &Line, outcome: &Outcome) -> Result<()> {
        let save = |path: &Path| {
            if report::is_format(&files::extension(path)) && !self.json {
                report::write(path, line, outcome)
            } else {
                files::write_result(path, outcome, file)
            }
        };
        match self.output.as_deref().map(save) {
            Some(Err(error)) => output::print(&files::result_json(outcome)).and(Err(error)),
            Some(Ok(())) if self.json => Ok(()),
            None if self.json => output::print(&files::result_json(outcome)),
            _ => output::print(&report::text::outcome(line, outcome)?),
        }
    }

    /// The launch list takes the place of a report's table, and is printed whatever else is saved.
    pub fn deliver_day(
        &self,
        file: Option<&Path>,
        line: &Line,
        outcome: &Outcome,
        day: Option<&Day>,
    ) -> Result<()> {
        let nameless = self.no_names.then(|| report::nameless(line, outcome));
        let (line, outcome) = nameless
            .as_ref()
            .map_or((line, outcome), |it| (&it.0, &it.1));
        let Some(day) = day.filter(|_| !self.json) else {
            return self.deliver(file, line, outcome);
        };
        let (list, text) = day.launched(line, outcome)?;
        let save = |path: &Path| match files::extension(path).as_str() {
            format if LaunchList::EXTENSIONS.contains(&format) => list.write(path),
            "txt" => atomic::write(path, text.as_bytes()),
            format if report::is_format(format) => report::write(path, line, outcome),
            _ => files::write_result(path, outcome, file),
        };
        let saved = self.output.as_deref().map_or(Ok(()), save);
        output::print(&text).and(saved)
    }
}

pub(super) fn in_file(error: Error, file: Option<&Path>) -> Error {
    match file {
        Some(file) if error.kind() != ErrorKind::Internal => error.at(file.display()),
        _ => error,
    }
}

/// The spinner draws itself only on a terminal.
fn watch(line: &Line, interrupted: &AtomicBool, solver: Solver) -> Result<Outcome> {
    let spinner = ProgressBar::new_spinner();
    spinner.set_style(
        ProgressStyle::with_template("{spinner} {elapsed} {prefix}{wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner()),
    );
    loop {
        match solver.progress.recv_timeout(POLL) {
            Ok(Progress::Best(best)) => {
                spinner.set_message(format!(
                    "{} (Ctrl-C takes it)",
                    printable(&summary::headline(line, &best))
                ));
            }
            Ok(Progress::Samples(samples)) => {
                if let Some(done) = samples.last().and_then(|sample| sample.done) {
                    spinner.set_prefix(format!("{:.0}% ", 100.0 * done));
                }
                spinner.tick();
            }
            Err(RecvTimeoutError::Disconnected) => break,
            _ => spinner.tick(),
        }
        if interrupted.load(Relaxed) {
            solver.send(Command::Stop);
        }
    }
    spinner.finish_and_clear();
    solver.wait()
}
