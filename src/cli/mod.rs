//! The command line: arguments, and one small module per command.

mod balance;
mod check;
mod convert;
mod examples;
mod flags;
mod generate;
mod level;
mod orders;
mod output;
mod plans;
mod readings;
mod report;
mod simulate;
mod solving;
mod stoppage;
mod study;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

pub(crate) use self::output::report_failure;
use crate::error::Result;
use crate::solve::Job;

const EXAMPLES: &str = "\
Examples:
  taktline                                        pick an example, and watch it being solved
  taktline tasks.xlsx                             open your own table on the screens
  taktline balance e-bike -o plan.json            balance a built-in line, and save the plan
  taktline balance tasks.csv --cycle-time 60      balance a task table
  taktline report e-bike plan.json -o plan.html   make the pages for the shop floor
  taktline level --demand 5,2,2,2,1 --frontier    level a day's demand

FILE is a line in JSON, .alb, .IN2, CSV, TSV, xlsx, xls or ods, or the name of a built-in example.
Exit status: 0 a result; 1 no feasible plan, or check found a fault; 2 bad input or usage.";

/// Balance and sequence mixed-model assembly lines, above all U-lines.
#[derive(Parser)]
#[command(name = "taktline", version, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, max_term_width = 110)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    screens: Screens,
}

/// What the terminal interface starts with.
#[derive(Debug, Default, clap::Args)]
pub(crate) struct Screens {
    /// A line to open on the screens; with none, a start screen offers the examples
    pub file: Option<PathBuf>,
    /// A saved result to open with the line
    #[arg(requires = "file")]
    pub result: Option<PathBuf>,
    /// Draw with ASCII only, for poor fonts
    #[arg(long)]
    pub ascii: bool,
    /// Leave the mouse to the terminal
    #[arg(long)]
    pub no_mouse: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Assign tasks to stations and sequence the models: fewest operators, then the smoothest loads
    #[command(after_help = "\
Examples:
  taktline balance kara10 --method anneal --param cooling=0.99
  taktline balance e-bike --operators 9
  taktline balance e-bike --demand 83,62,21,41 --from plan.json
  taktline balance tasks.csv --cycle-time 60 --from current --open-anywhere --max-moves 5
  taktline balance e-bike --max-run 2
  taktline balance gear-cell --variation 10% --risk 5%
  taktline balance shirt-line --absent Dana,Hugo --everyone --from current --open-anywhere")]
    Balance(balance::Balance),
    /// Find the shortest cycle, the output and the efficiency for each number of operators
    #[command(after_help = "Example:\n  taktline staffing e-bike --operators 12")]
    Staffing(balance::Staffing),
    /// Show what each further move buys: the shortest cycle of today's operators for each number of
    /// tasks moved
    #[command(after_help = "\
Examples:
  taktline moves tasks.csv --max-moves 10
  taktline moves e-bike --demand 83,62,21,41 --from plan.json --open-anywhere")]
    Moves(balance::Moves),
    /// Ask whether a U is worth it: operators against the time to cross it, beside the straight line
    #[command(after_help = "Example:\n  taktline crossing gear-cell")]
    Crossing(balance::Staffing),
    /// Show what each further operator buys where times vary: the lowest risk, and the output to expect
    #[command(after_help = "Example:\n  taktline risks gear-cell --variation 10%")]
    Risks(balance::Staffing),
    /// Show where the team is fragile: what each absence costs, the tasks that only one can do, and
    /// the training that helps most
    #[command(after_help = "\
Examples:
  taktline fragility shirt-line
  taktline fragility tasks.csv --skills matrix.xlsx --absent Anna")]
    Fragility(balance::Staffing),
    /// Run a plan for many shifts with times that vary: the stoppage, the output, and who stops the line
    #[command(after_help = "\
Examples:
  taktline simulate e-bike plan.json --variation 10%
  taktline simulate tasks.csv current --cycles 450 --shifts 10000 -o shifts.html")]
    Simulate(simulate::Simulate),
    /// Work out a time study: each task's standard time, its odd reading, and how many more it needs
    #[command(after_help = "Example:\n  taktline readings pump-cell")]
    Readings(readings::Readings),
    /// Order a day's demand so that each model is made at an even rate, with few changeovers
    #[command(after_help = "\
Examples:
  taktline level --demand A=9,B=3,C=1 --weights 1,14.27 --frontier
  taktline level e-bike --orders today.xlsx --start 06:00 -o launch.xlsx")]
    Level(level::Level),
    /// Order a day's demand so that a conveyor, or a balanced line, stops as little as possible
    #[command(after_help = "\
Examples:
  taktline stoppage van-trim --method tabu
  taktline stoppage e-bike --plan plan.json --demand 20,20,15,15
  taktline stoppage e-bike --plan plan.json --orders today.csv --frozen 3 -o launch.csv")]
    Stoppage(stoppage::Stoppage),
    /// Re-evaluate a result, and list every rule that it breaks
    #[command(after_help = "Example:\n  taktline balance kara10 --json | taktline check kara10 -")]
    Check(check::Check),
    /// Convert a line to .json, .csv, .tsv, .xlsx or .alb
    #[command(after_help = "Example:\n  taktline convert e-bike e-bike.xlsx")]
    Convert(convert::Convert),
    /// Turn a result into a page to print (.html), a workbook (.xlsx) or a table (.csv)
    #[command(after_help = "Example:\n  taktline report e-bike plan.json -o plan.html")]
    Report(report::Report),
    /// Invent a random line or conveyor
    #[command(after_help = "\
Examples:
  taktline generate --tasks 80 --models 4 -o line.json
  taktline generate type1 --sigma-p 0.3")]
    Generate(generate::Generate),
    /// Compare methods and parameter levels over repeated runs
    #[command(after_help = "\
Examples:
  taktline study kara10 --method anneal --param cooling=0.8,0.95 --param p1=0.5,0.9 -o runs.csv
  taktline study --merge part1.csv part2.csv
  taktline study tamura7 --scatter")]
    Study(study::Study),
    /// List the built-in lines, or print one
    Examples(examples::Examples),
    /// Print the completion script for a shell
    #[command(after_help = "Example:\n  source <(taktline completions bash)")]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

/// What is left to do after the command line has been dealt with.
pub(crate) enum Next {
    Exit(ExitCode),
    Open(Screens),
}

pub(crate) fn run() -> Result<Next> {
    let Arguments { command, screens } = Arguments::parse();
    match command {
        Some(command) => command.run().map(Next::Exit),
        None => screens
            .file
            .as_deref()
            .map_or(Ok(()), check_is_no_typo)
            .map(|()| Next::Open(screens)),
    }
}

/// A mistyped command would otherwise be taken for a file.
fn check_is_no_typo(file: &std::path::Path) -> Result<()> {
    if file.exists() || crate::files::Example::at(file).is_some() {
        return Ok(());
    }
    let program = Arguments::command();
    let word = file.to_string_lossy();
    let hint = crate::line::text::suggestion(
        &word,
        program.get_subcommands().map(clap::Command::get_name),
    );
    crate::error::refuse!("{word}: there is no such file, example or command{hint}")
}

impl Command {
    fn run(self) -> Result<ExitCode> {
        match self {
            Self::Balance(command) => command.run(),
            Self::Staffing(command) => command.run(),
            Self::Moves(command) => command.run(),
            Self::Crossing(command) => command.run_table(Job::Crossing, "crossing", "crossing"),
            Self::Risks(command) => command.run_table(Job::Risks, "risk", "risk"),
            Self::Fragility(command) => command.run_table(Job::Fragility, "absence", "absent"),
            Self::Simulate(command) => command.run(),
            Self::Readings(command) => command.run(),
            Self::Level(command) => command.run(),
            Self::Stoppage(command) => command.run(),
            Self::Check(command) => return command.run(),
            Self::Convert(command) => command.run(),
            Self::Report(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Study(command) => command.run(),
            Self::Examples(command) => command.run(),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "taktline", &mut script);
                output::print(&String::from_utf8_lossy(&script))
            }
        }
        .map(|()| ExitCode::SUCCESS)
    }
}
