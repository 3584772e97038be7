//! `taktline stoppage`.

use std::path::PathBuf;

use clap::Args;

use super::flags::{self, Changes, Reading, keyword};
use super::orders::{Day, OrderFlags};
use super::plans;
use super::solving::{Solving, in_file};
use crate::balance::Plan;
use crate::error::{Result, refuse};
use crate::line::{Line, Pace, Time};
use crate::sequence::stoppage::{self, Objective, Options};
use crate::solve::{Job, Outcome};

#[derive(Args)]
pub(super) struct Stoppage {
    /// The line
    file: PathBuf,
    /// What to keep low
    #[arg(long, default_value = "stoppage", value_parser = keyword::<Objective>())]
    objective: Objective,
    /// Only evaluate this order: A,B,A
    #[arg(long)]
    sequence: Option<String>,
    /// Keep the stations of this saved plan, and its demand and cycle time unless flags change
    /// them; current is the line's current plan
    #[arg(long)]
    plan: Option<PathBuf>,
    /// The window of every station; it turns a straight plan into a moving conveyor
    #[arg(long, value_name = "TIME", value_parser = flags::time, allow_hyphen_values = true)]
    window: Option<Time>,
    /// The walk of every worker back to the next unit
    #[arg(long, value_name = "TIME", value_parser = flags::time, allow_hyphen_values = true)]
    walk: Option<Time>,
    #[command(flatten)]
    changes: Changes,
    #[command(flatten)]
    orders: OrderFlags,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    reading: Reading,
}

impl Stoppage {
    /// A plan's cycle time stays when `--demand` or `--orders` gives one day's orders.
    fn apply_plan_and_changes(&self, line: &mut Line, day: Option<&Day>) -> Result<Option<Plan>> {
        let change = |line: &mut Line| {
            if let Some(day) = day {
                line.models.clone_from(&day.orders.demand);
            }
            self.changes.apply(line)
        };
        let Some(path) = self.plan.as_deref() else {
            return change(line).map(|()| None);
        };
        if plans::is_current(path) {
            line.pace = line.cycle_time().ok().map(Pace::CycleTime).or(line.pace);
            change(line)?;
            let plan = plans::current(line).map_err(|error| in_file(error, Some(&self.file)))?;
            line.pace = Some(Pace::CycleTime(plan.cycle_time));
            return Ok(Some(plan));
        }
        let plan = plans::saved(path, &self.file, line)?;
        line.pace = Some(Pace::CycleTime(plan.cycle_time));
        line.models = line.with_demand(&plan.demand)?;
        change(line)?;
        Ok(Some(plan))
    }

    pub fn run(self) -> Result<()> {
        let file = Some(self.file.as_path());
        let mut line = self.reading.line(&self.file)?;
        let day = self.orders.read(&line)?;
        let day = day.as_ref();
        let plan = self.apply_plan_and_changes(&mut line, day)?;
        let sequence = self.sequence.as_ref().map(|text| line.parse_sequence(text));
        let mut conveyor = match (plan, self.window) {
            (Some(plan), Some(window)) => stoppage::conveyor_of(&line, &plan, window)?,
            (Some(_), None) if self.walk.is_some() || self.objective != Objective::Stoppage => {
                refuse!(
                    "--walk and --objective need a moving conveyor; \
                     add --window to turn a straight plan into one"
                );
            }
            (Some(plan), None) if sequence.is_none() => {
                return self
                    .solving
                    .solve_day(file, &line, Job::Resequence(plan), day);
            }
            (Some(plan), None) => {
                let settings = self.solving.prepare(file, &line, day)?;
                let given =
                    stoppage::run_on_plan(&line, &plan, sequence.as_deref(), &settings, None);
                let outcome = Outcome::Balance(given.map_err(|error| in_file(error, file))?);
                return self
                    .solving
                    .delivery
                    .deliver_day(file, &line, &outcome, day);
            }
            (None, _) => line.conveyor.clone(),
        };
        for station in &mut conveyor {
            station.adjust(self.window, self.walk);
        }
        self.solving.solve_day(
            file,
            &line,
            Job::Stoppage(Options {
                objective: self.objective,
                sequence,
                conveyor: Some(conveyor),
            }),
            day,
        )
    }
}
