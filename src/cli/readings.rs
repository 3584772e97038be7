//! `taktline readings`.

use std::path::PathBuf;

use clap::Args;

use super::flags::Reading;
use super::output;
use crate::error::{Result, refuse};
use crate::report::standard_work::time_study;
use crate::report::text::{joined, short_table};

#[derive(Args)]
pub(super) struct Readings {
    /// The line
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

impl Readings {
    pub fn run(self) -> Result<()> {
        let line = self.reading.line(&self.file)?;
        line.validate()?;
        let Some(page) = time_study(&line) else {
            refuse!(
                "{}: no task has readings; give its table columns such as \"Obs 1\", \"Obs 2\", \
                 or name them with --columns readings=C+D+E",
                self.file.display()
            );
        };
        let mut rows = short_table(&page);
        rows.push(String::new());
        rows.push("More: the further readings that give the mean to ±5% at 95% confidence.".into());
        output::print(&joined(&rows))
    }
}
