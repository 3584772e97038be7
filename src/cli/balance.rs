//! `taktline balance`, and the tables of plans: `staffing`, `moves`, `crossing`, `risks` and `fragility`.

use std::path::PathBuf;

use clap::Args;

use super::flags::{Changes, Reading, keyword, time};
use super::solving::{Solving, in_file};
use super::{output, plans};
use crate::balance::{LoadRule, Options, Smoothing, current_plan};
use crate::error::{Result, refuse};
use crate::line::text::counted;
use crate::line::{Layout, Line, Pace, Share, Side, Time};
use crate::solve::Job;

#[derive(Args)]
#[command(next_help_heading = "Balancing")]
pub(super) struct Rules {
    /// The shape of the line [default: the file's, or u]
    #[arg(long, value_parser = keyword::<Layout>())]
    layout: Option<Layout>,
    /// The time to walk from one leg of the U to the other [default: the file's, or 0]
    #[arg(long, value_name = "TIME", value_parser = time, allow_hyphen_values = true)]
    crossing: Option<Time>,
    /// Standard deviation ÷ time, for tasks with no deviation of their own: 10% or 0.1
    #[arg(long, value_name = "SHARE", value_parser = Share::parse_variation)]
    variation: Option<Share>,
    /// The greatest accepted chance that a station overruns in a cycle: 5% or 0.05
    #[arg(long, value_name = "SHARE", value_parser = Share::parse_risk)]
    risk: Option<Share>,
    /// For balance and moves, the head count whose shortest cycle is sought; for staffing, risks and fragility, the largest one
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    operators: Option<u32>,
    /// The workers who are away, in place of those that the file says: Anna,Ben; or none
    #[arg(long, value_name = "NAMES")]
    absent: Option<String>,
    /// Seek the shortest cycle for all workers who are present
    #[arg(long, conflicts_with = "operators")]
    everyone: bool,
    /// When a station counts as overloaded
    #[arg(long, default_value = "every-cycle", value_parser = keyword::<LoadRule>())]
    load_rule: LoadRule,
    /// How to choose among equal plans
    /// [default: z; adw under average; max-idle if two-sided; none for staffing and moves]
    #[arg(long, value_parser = keyword::<Smoothing>())]
    smooth: Option<Smoothing>,
    /// Keep this launch order: A,B,A; or level, for the most level one
    #[arg(long)]
    sequence: Option<String>,
    /// Launch at most so many units of one model in a row
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_run: Option<u32>,
}

impl Rules {
    pub fn apply(&self, line: &mut Line) -> Result<Options> {
        if let Some(names) = &self.absent {
            line.set_absent(names)
                .map_err(|error| error.at("--absent"))?;
        }
        if self.everyone && !line.has_workers() {
            refuse!(
                "--everyone: the line has no workers; give --skills, or a head count with --operators"
            );
        }
        let everyone = line.everyone().filter(|_| self.everyone);
        line.layout = self.layout.unwrap_or(line.layout);
        line.crossing = self.crossing.or(line.crossing);
        line.variation = self.variation.or(line.variation);
        line.risk = self.risk.or(line.risk);
        if !line.layout.is_two_sided() && line.tasks.iter().any(|task| task.side != Side::Either) {
            output::note(&format!(
                "the {} layout has one side only, so the tasks' sides play no part",
                line.layout
            ));
        }
        Ok(Options {
            operators: self
                .operators
                .map(|operators| operators as usize)
                .or(everyone),
            load_rule: self.load_rule,
            smoothing: self.smooth,
            max_run: self.max_run.map(|units| units as usize),
            ..Options::keeping(self.sequence.as_deref(), line)
        })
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
    /// Rebalance: move as few tasks as possible from their stations in this plan: a result's file,
    /// the name of a plan saved with the line, or current for where they are today
    #[arg(long, value_name = "PLAN")]
    from: Option<PathBuf>,
    #[command(flatten)]
    moving: Moving,
    #[command(flatten)]
    common: Staffing,
}

#[derive(Args)]
pub(super) struct Moves {
    /// The plan to start from: a result's file, the name of a plan saved with the line, or current
    /// for where the tasks are today
    #[arg(long, value_name = "PLAN", default_value = "current")]
    from: PathBuf,
    #[command(flatten)]
    moving: Moving,
    #[command(flatten)]
    common: Staffing,
}

#[derive(Args)]
struct Moving {
    /// Let stations open and close anywhere in the line, while the others stay what they are;
    /// otherwise a station is known by its number
    #[arg(long)]
    open_anywhere: bool,
    /// Move at most so many tasks
    #[arg(long, value_name = "N")]
    max_moves: Option<usize>,
}

impl Moving {
    fn apply(&self, options: &mut Options) {
        options.open_anywhere = self.open_anywhere;
        options.max_moves = self.max_moves;
    }
}

impl Staffing {
    fn prepare(&self) -> Result<(Line, Options)> {
        let mut line = self.reading.line(&self.file)?;
        self.changes.apply(&mut line)?;
        let options = self.rules.apply(&mut line)?;
        for warning in line.warnings() {
            output::note(&warning.message);
        }
        Ok((line, options))
    }

    pub fn run(self) -> Result<()> {
        let (line, options) = self.prepare()?;
        plans::note_current(&line);
        self.solving
            .solve(Some(&self.file), &line, Job::Staffing(options))
    }

    /// For a table in which this varies, as by the flag of that name.
    pub fn run_table(self, job: fn(Options) -> Job, varied: &str, flag: &str) -> Result<()> {
        let (line, options) = self.prepare()?;
        if options
            .smoothing
            .is_some_and(|measure| measure != Smoothing::None)
        {
            refuse!("a table of {varied}s is not smoothed; smooth a row with balance --{flag}");
        }
        (self.solving).solve(Some(&self.file), &line, job(options))
    }
}

impl Balance {
    pub fn run(self) -> Result<()> {
        let file = Some(self.common.file.as_path());
        let (mut line, mut options) = self.common.prepare()?;
        let from = self.from.as_deref();
        if from.is_none() && (self.moving.open_anywhere || self.moving.max_moves.is_some()) {
            refuse!("--open-anywhere and --max-moves are for a rebalance; add --from");
        }
        self.moving.apply(&mut options);
        if let Some(path) = from.filter(|path| !plans::is_current(path)) {
            let plan = plans::saved(path, &self.common.file, &line)?;
            line.pace = line.pace.or(Some(Pace::CycleTime(plan.cycle_time)));
            options.from = Some(plan);
        }
        plans::note_current(&line);
        if let Some(note) = line
            .head_count_note()
            .filter(|_| options.operators.is_none())
        {
            output::note(&note);
        }
        if from.is_some_and(plans::is_current) {
            options.from = Some(current_plan(&line).map_err(|error| in_file(error, file))?);
            if options.head_count_on(&line).is_none()
                && let Some(operators) = line.head_count_for_rebalance()
            {
                output::note(&format!(
                    "the line has no cycle time, so the shortest cycle is sought for today's {}; \
                     --cycle-time seeks the fewest operators instead",
                    counted(operators, "operator")
                ));
                options.operators = Some(operators);
            }
        }
        self.common
            .solving
            .solve(file, &line, Job::Balance(options))
    }
}

impl Moves {
    pub fn run(self) -> Result<()> {
        let file = self.common.file.as_path();
        let (line, mut options) = self.common.prepare()?;
        self.moving.apply(&mut options);
        plans::note_current(&line);
        options.from = Some(if plans::is_current(&self.from) {
            current_plan(&line).map_err(|error| in_file(error, Some(file)))?
        } else {
            plans::saved(&self.from, file, &line)?
        });
        (self.common.solving).solve(Some(file), &line, Job::Moves(options))
    }
}
