//! `taktline convert`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::flags::{Changes, Reading, keyword};
use super::{output, plans};
use crate::error::Result;
use crate::files::{self, SavedPlan};
use crate::line::{Layout, Line};

#[derive(Args)]
pub(super) struct Convert {
    /// The line to read
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write; its extension chooses the format
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The shape of the line
    #[arg(long, value_parser = keyword::<Layout>())]
    layout: Option<Layout>,
    #[command(flatten)]
    changes: Changes,
    #[command(flatten)]
    reading: Reading,
}

impl Convert {
    pub fn run(self) -> Result<()> {
        output::refuse_overwrite(&self.output, &self.input)?;
        let (mut line, saved) = self.reading.line_and_plans(&self.input)?;
        self.changes.apply(&mut line)?;
        line.layout = self.layout.unwrap_or(line.layout);
        plans::note_current(&line);
        for warning in line.warnings() {
            output::note(&warning.message);
        }
        write(&self.output, &line, &saved)
    }
}

pub(super) fn write(path: &Path, line: &Line, plans: &[SavedPlan]) -> Result<()> {
    let lost = files::write_line_and_plans(path, line, plans)?;
    if !lost.is_empty() {
        output::note(&format!(
            "a .{} file cannot hold {}; .json holds everything",
            files::extension(path),
            lost.join(", nor ")
        ));
    }
    Ok(())
}
