//! `taktline report`.

use std::path::PathBuf;

use clap::Args;

use super::check::read_result;
use super::flags::Reading;
use super::output;
use crate::error::Result;

#[derive(Args)]
pub(super) struct Report {
    /// The line
    file: PathBuf,
    /// The result, as --json prints it, or the name of a plan saved with the line; - reads standard
    /// input; current is the line's current plan
    result: PathBuf,
    /// The file to write: .html, .xlsx, .csv or .txt
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Leave people's names out
    #[arg(long)]
    no_names: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Report {
    pub fn run(self) -> Result<()> {
        output::refuse_overwrite(&self.output, &self.file)?;
        let mut line = self.reading.line(&self.file)?;
        let mut outcome = read_result(&self.result, &self.file, &line)?;
        if self.no_names {
            (line, outcome) = crate::report::nameless(&line, &outcome);
        }
        crate::report::write(&self.output, &line, &outcome)
    }
}
