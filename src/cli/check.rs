//! `taktline check`.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;

use super::flags::Reading;
use super::{output, plans};
use crate::balance::{Balance, LoadRule, evaluate};
use crate::error::{Error, Result};
use crate::files;
use crate::line::text::{counted, decimal};
use crate::line::{Line, limits};
use crate::report::summary;
use crate::report::text::joined;
use crate::solve::{Outcome, check};

#[derive(Args)]
pub(super) struct Check {
    /// The line
    file: PathBuf,
    /// The result, as --json prints it, or the name of a plan saved with the line; - reads standard
    /// input; current is the line's current plan
    result: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

impl Check {
    pub fn run(self) -> Result<ExitCode> {
        let line = self.reading.line(&self.file)?;
        let mut outcome = read_result(&self.result, &self.file, &line)?;
        // The load rule none would excuse the overloads that a check of today's line is to find.
        if plans::is_current(&self.result)
            && let Outcome::Balance(Balance { plan, .. }) = &mut outcome
        {
            plan.load_rule = match plan.load_rule {
                _ if plan.risk_on(&line).is_some() => LoadRule::EveryCycle,
                LoadRule::None => LoadRule::Average,
                rule => rule,
            };
        }
        let (truth, faults) = check(&line, &outcome)?;
        let rows: Vec<String> = if faults.is_empty() {
            let figures = truth
                .figures()
                .into_iter()
                .map(|(name, value)| format!("  {name} {}", decimal(value, 6)));
            std::iter::once(format!("valid: {}", summary::headline(&line, &truth)))
                .chain(figures)
                .collect()
        } else {
            std::iter::once(format!("invalid: {}", counted(faults.len(), "fault")))
                .chain(faults.iter().map(|fault| format!("  {fault}")))
                .collect()
        };
        output::print(&joined(&rows))?;
        Ok(ExitCode::from(u8::from(!faults.is_empty())))
    }
}

pub(super) fn read_result(path: &Path, line_file: &Path, line: &Line) -> Result<Outcome> {
    if plans::is_current(path) {
        let plan = plans::current(line)?;
        let metrics = evaluate(line, &plan)?.metrics;
        return Ok(Outcome::Balance(Balance::unproved(plan, metrics)));
    }
    if path != Path::new("-") {
        return plans::result(path, line_file, line);
    }
    let mut bytes = Vec::new();
    let read = std::io::stdin()
        .take(limits::FILE_BYTES)
        .read_to_end(&mut bytes)
        .map_err(|error| Error::input(error.to_string()));
    read.and_then(|_| files::parse_result(&bytes, line))
        .map_err(|error| error.at("standard input"))
}
