//! `taktline balance` and `taktline staffing`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::flags::{Changes, Reading, keyword};
use super::output;
use super::solving::Solving;
use crate::balance::{LoadRule, Options, Plan, Smoothing};
use crate::error::{Result, refuse};
use crate::files;
use crate::line::{Layout, Line, Pace, Side};
use crate::solve::{Job, Outcome};

#[derive(Args)]
#[command(next_help_heading = "Balancing")]
pub(super) struct Rules {
    /// The shape of the line [default: the file's, or u]
    #[arg(long, value_parser = keyword::<Layout>())]
    layout: Option<Layout>,
    /// For balance, the head count whose shortest cycle is sought; for staffing, the largest one
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    operators: Option<u32>,
    /// When a station counts as overloaded
    #[arg(long, default_value = "every-cycle", value_parser = keyword::<LoadRule>())]
    load_rule: LoadRule,
    /// How to choose among equal plans
    /// [default: z; adw under average; max-idle if two-sided; none for staffing]
    #[arg(long, value_parser = keyword::<Smoothing>())]
    smooth: Option<Smoothing>,
    /// Keep this launch order: A,B,A
    #[arg(long)]
    sequence: Option<String>,
}

impl Rules {
    pub fn apply(&self, line: &mut Line) -> Options {
        line.layout = self.layout.unwrap_or(line.layout);
        if !line.layout.is_two_sided() && line.tasks.iter().any(|task| task.side != Side::Either) {
            output::note(&format!(
                "the {} layout has one side only, so the tasks' sides play no part",
                line.layout
            ));
        }
        Options {
            operators: self.operators.map(|operators| operators as usize),
            load_rule: self.load_rule,
            smoothing: self.smooth,
            sequence: self.sequence.as_ref().map(|text| line.parse_sequence(text)),
            ..Options::default()
        }
    }
}

#[derive(Args)]
pub(super) struct Staffing {
    /// The line
    file: PathBuf,
    #[command(flatten)]
    rules: Rules,
    #[command(flatten)]
    changes: Changes,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
pub(super) struct Balance {
    /// Rebalance: move as few tasks as possible from their stations in this saved plan
    #[arg(long, value_name = "PLAN")]
    from: Option<PathBuf>,
    #[command(flatten)]
    common: Staffing,
}

impl Staffing {
    fn prepare(&self) -> Result<(Line, Options)> {
        let mut line = self.reading.line(&self.file)?;
        self.changes.apply(&mut line)?;
        let options = self.rules.apply(&mut line);
        Ok((line, options))
    }

    pub fn run(self) -> Result<()> {
        let (line, options) = self.prepare()?;
        self.solving
            .solve(Some(&self.file), &line, Job::Staffing(options))
    }
}

impl Balance {
    pub fn run(self) -> Result<()> {
        let (mut line, mut options) = self.common.prepare()?;
        options.from = self
            .from
            .as_deref()
            .map(|path| read_plan(path, &line))
            .transpose()?;
        line.pace = line.pace.or(options
            .from
            .as_ref()
            .map(|plan| Pace::CycleTime(plan.cycle_time)));
        self.common
            .solving
            .solve(Some(&self.common.file), &line, Job::Balance(options))
    }
}

pub(super) fn read_plan(path: &Path, line: &Line) -> Result<Plan> {
    match files::read_result(path, line)? {
        Outcome::Balance(balance)
            if balance
                .plan
                .stations
                .iter()
                .flat_map(crate::balance::Station::ids)
                .any(|id| line.tasks.iter().any(|task| task.id == *id)) =>
        {
            Ok(balance.plan)
        }
        Outcome::Balance(_) => refuse!(
            "{}: this plan has none of the line's tasks; give a plan that was made for this line",
            path.display()
        ),
        _ => refuse!(
            "{}: this result is no plan; save one with `taktline balance -o`",
            path.display()
        ),
    }
}
