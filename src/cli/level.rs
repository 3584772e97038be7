//! `taktline level`.

use std::path::PathBuf;

use clap::Args;

use super::flags::{Reading, set_demand};
use super::solving::Solving;
use crate::error::{Result, refuse};
use crate::line::{Line, Model};
use crate::sequence::level::{Options, Weights};
use crate::solve::Job;

#[derive(Args)]
pub(super) struct Level {
    /// The line whose demand is to be ordered; not needed with --demand
    file: Option<PathBuf>,
    /// Units of each model: A=4,B=2, or 4,2 in the line's order
    #[arg(long, allow_hyphen_values = true)]
    demand: Option<String>,
    /// What usage variation and a changeover each cost, or normalised.
    /// The paper tries 1,1  1,14.27  1,42.81  3,14.27
    #[arg(
        long,
        value_name = "WU,WS",
        default_value = "1,1",
        allow_hyphen_values = true
    )]
    weights: Weights,
    /// Also list the least usage variation for each number of changeovers
    #[arg(long)]
    frontier: bool,
    /// Only evaluate this order: A,B,A
    #[arg(long)]
    sequence: Option<String>,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    reading: Reading,
}

impl Level {
    pub fn run(self) -> Result<()> {
        let mut line = self
            .file
            .as_ref()
            .map_or_else(|| Ok(Line::default()), |file| self.reading.line(file))?;
        set_demand(&mut line, self.demand.as_deref())?;
        let sequence = self.sequence.as_ref().map(|text| line.parse_sequence(text));
        if self.file.is_none() && self.demand.is_none() {
            let Some(sequence) = &sequence else {
                refuse!("there is no demand to order; give a line file or --demand A=4,B=2")
            };
            line.models = demand_of(sequence);
        }
        self.solving.solve(
            self.file.as_deref(),
            &line,
            Job::Level(Options {
                weights: self.weights,
                frontier: self.frontier,
                sequence,
            }),
        )
    }
}

fn demand_of(sequence: &[String]) -> Vec<Model> {
    let mut names = sequence.to_vec();
    names.sort();
    names
        .chunk_by(PartialEq::eq)
        .map(|units| Model::new(&units[0], units.len() as u64))
        .collect()
}
