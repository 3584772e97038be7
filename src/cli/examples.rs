//! `taktline examples`.

use clap::Args;

use super::output;
use crate::error::Result;
use crate::files::{EXAMPLES, Example};
use crate::report::text::joined;

#[derive(Args)]
pub(super) struct Examples {
    /// The example to print as a line file
    name: Option<String>,
}

impl Examples {
    pub fn run(self) -> Result<()> {
        if let Some(name) = self.name {
            return output::print(Example::named(&name)?.json);
        }
        let rows: Vec<String> = EXAMPLES
            .iter()
            .map(|example| {
                format!(
                    "{:17}{:10}{}",
                    example.name, example.command, example.summary
                )
            })
            .collect();
        output::print(&joined(&rows))
    }
}
