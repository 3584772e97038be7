//! `taktline simulate`.

use std::path::PathBuf;

use clap::Args;

use super::check::read_result;
use super::flags::{self, Reading};
use super::output;
use super::solving::Delivery;
use crate::balance::simulation::{FEWEST_CYCLES, Options, USUAL_SHIFTS};
use crate::error::{Result, refuse};
use crate::line::text::counted;
use crate::line::{Share, Time};
use crate::search::Settings;
use crate::solve::{Job, Outcome};

#[derive(Args)]
pub(super) struct Simulate {
    /// The line
    file: PathBuf,
    /// The plan: a result's file, or the name of a plan saved with the line; - reads standard input;
    /// current is the line's current plan
    plan: PathBuf,
    /// The cycles of a shift [default: the demand]
    #[arg(long, value_name = "N")]
    cycles: Option<u64>,
    /// How many shifts to run
    #[arg(long, value_name = "N", default_value_t = USUAL_SHIFTS)]
    shifts: u64,
    /// Standard deviation ÷ time, for tasks with no deviation of their own: 10% or 0.1
    /// [default: the plan's, or the file's]
    #[arg(long, value_name = "SHARE", value_parser = Share::parse_variation)]
    variation: Option<Share>,
    /// The time between two units [default: the plan's]
    #[arg(long, value_name = "TIME", value_parser = flags::time, allow_hyphen_values = true)]
    cycle_time: Option<Time>,
    /// The seed of the draws
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many threads to use; the result is the same [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
    #[command(flatten)]
    delivery: Delivery,
    #[command(flatten)]
    reading: Reading,
}

impl Simulate {
    pub fn run(self) -> Result<()> {
        let line = self.reading.line(&self.file)?;
        let mut plan = match read_result(&self.plan, &self.file, &line)? {
            Outcome::Balance(balance) => balance.plan,
            Outcome::Simulation(simulation) => simulation.plan,
            _ => refuse!(
                "{}: this result is no plan; save one with `taktline balance -o`",
                self.plan.display()
            ),
        };
        plan.variation = self.variation.or(plan.variation);
        plan.cycle_time = self.cycle_time.unwrap_or(plan.cycle_time);
        if !line.times_vary_with(plan.variation_on(&line)) {
            output::note("no time varies, so all shifts are alike; try --variation 10%");
        }
        let options = Options {
            plan,
            cycles: self.cycles,
            shifts: self.shifts,
        };
        let cycles = options.cycles_on(&line);
        if self.cycles.is_none() && cycles < FEWEST_CYCLES {
            output::note(&format!(
                "a shift is the demand, of only {}; --cycles makes it longer",
                counted(cycles as usize, "cycle")
            ));
        }
        let settings = Settings {
            seed: self.seed,
            threads: self.threads.map(usize::from),
            ..Settings::default()
        };
        self.delivery.check(Some(&self.file))?;
        self.delivery.check(Some(&self.plan))?;
        (self.delivery).solve(
            Some(&self.file),
            &line,
            Job::Simulate(options),
            settings,
            None,
        )
    }
}
