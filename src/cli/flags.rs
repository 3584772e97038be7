//! The flags that several commands share.

use std::path::Path;
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::output;
use crate::error::{Result, refuse};
use crate::files::sheet::{Assumption, Choices, Role};
use crate::files::{self, Example, SavedPlan};
use crate::line::text::{Keyword, parse_keyword};
use crate::line::{Line, Pace, Share, Time};
use crate::search::Settings;

/// A parser that lets `--help` and the shell's completion list the enum's words.
pub(super) fn keyword<K: Keyword + Send + Sync>() -> impl TypedValueParser<Value = K> {
    PossibleValuesParser::new(K::ALL.iter().map(|keyword| keyword.word()))
        .try_map(|word| parse_keyword::<K>(&word, "a choice"))
}

pub(super) fn time(text: &str) -> Result<Time> {
    if !text.contains(',') && Time::parse_rounding(text)?.1 {
        output::note(&format!("{text} was rounded to six decimals"));
    }
    Time::parse_typed(text)
}

fn seconds(text: &str) -> Result<Duration> {
    match text.parse::<f64>() {
        Ok(seconds) if (0.0..=1e9).contains(&seconds) => Ok(Duration::from_secs_f64(seconds)),
        _ => refuse!("write a number of seconds, such as 2 or 0.5"),
    }
}

fn columns_help() -> String {
    let usual = [Role::Id, Role::Time, Role::After];
    let roles = Role::all().into_iter().filter(|role| !usual.contains(role));
    let roles: Vec<&str> = roles.map(Role::word).collect();
    format!(
        "Which column is which, by header, letter or number: id=A,time=C+D,after=E (also {})",
        roles.join(", ")
    )
}

#[derive(Args)]
#[command(next_help_heading = "Reading a table")]
pub(super) struct Reading {
    /// The workbook's sheet that holds the line, by name or number
    #[arg(long)]
    sheet: Option<String>,
    /// Which table holds the line, where a sheet has several
    #[arg(long, value_name = "N")]
    table: Option<usize>,
    #[arg(long, help = columns_help())]
    columns: Vec<String>,
    /// Which rows are what, by number: header=3,task=12,ignore=14+20-25; or task=hidden
    #[arg(long)]
    rows: Vec<String>,
    /// A file or a sheet with the precedence; or order, to keep the order of the list;
    /// or columns, to take only the table's own; or none
    #[arg(long, value_name = "FILE")]
    precedence: Option<String>,
    /// A file or a sheet with a skills matrix; or none, to do without workers
    /// [default: the line's workers, or a sheet called Skills]
    #[arg(long, value_name = "FILE")]
    skills: Option<String>,
    /// What the levels of a skills matrix mean: 1=no,2=75%,3=yes,4=110%
    #[arg(long, value_name = "LEVELS")]
    skill_levels: Vec<String>,
    /// Answers a question about the table; the question says which word to give
    #[arg(long, value_name = "WORD", value_delimiter = ',')]
    #[arg(value_parser = keyword::<Assumption>())]
    assume: Vec<Assumption>,
    /// The encoding of a text file, such as windows-1250 or gbk [default: by its content]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl Reading {
    pub fn line(&self, file: &Path) -> Result<Line> {
        Ok(self.line_and_plans(file)?.0)
    }

    pub fn line_and_plans(&self, file: &Path) -> Result<(Line, Vec<SavedPlan>)> {
        let skills = self.skills.as_deref();
        let skills_file = skills
            .map(Path::new)
            .filter(|it| it.exists() && !it.is_dir());
        let choices = Choices {
            sheet: self.sheet.clone(),
            table: self.table,
            columns: self.columns.clone(),
            rows: self.rows.clone(),
            precedence: self.precedence.clone(),
            skills: skills_file
                .map(|_| Choices::NONE)
                .or(skills)
                .map(String::from),
            skill_levels: self.skill_levels.clone(),
            assume: self.assume.clone(),
            encoding: self.encoding.clone(),
            is_addition: false,
        };
        let mut loaded = match Example::at(file) {
            Some(example) => files::parse(
                example.json.as_bytes(),
                "json",
                &Choices {
                    skills: choices.skills.clone(),
                    ..Choices::default()
                },
            )?,
            None => files::read_line_with(file, &choices)?,
        };
        if let Some(path) = skills_file {
            let matrix = files::read_skills(path, choices.encoding.as_deref())?
                .matrix(&loaded.line, &choices);
            let matrix = matrix.map_err(|error| error.at(path.display()))?;
            if let Some(question) = &matrix.question {
                refuse!("{}: {question}", path.display());
            }
            loaded.notices.extend(matrix.give_to(&mut loaded.line));
            loaded
                .line
                .validate()
                .map_err(|error| error.at(path.display()))?;
        } else if skills == Some(Choices::NONE) {
            loaded.line.workers.clear();
        }
        for notice in &loaded.notices {
            output::note(notice);
        }
        Ok((loaded.line, loaded.plans))
    }
}

/// Changes to the line for one run.
#[derive(Args)]
#[command(next_help_heading = "Demand and pace")]
pub(super) struct Changes {
    /// Units of each model: A=4,B=2, or 4,2 in the line's order, or a change such as +15%
    #[arg(long, allow_hyphen_values = true)]
    demand: Option<String>,
    /// The time between two units
    #[arg(long, value_name = "TIME", value_parser = time, allow_hyphen_values = true)]
    cycle_time: Option<Time>,
    /// The time in which the whole demand must be made
    #[arg(long, value_name = "TIME", value_parser = time, allow_hyphen_values = true)]
    #[arg(conflicts_with = "cycle_time")]
    available_time: Option<Time>,
    /// The share of the available time in which the line really runs: 85% or 0.85
    #[arg(long, value_name = "SHARE", value_parser = |text: &str| Share::parse_typed(text, Share::ONE))]
    uptime: Option<Share>,
}

impl Changes {
    pub fn apply(&self, line: &mut Line) -> Result<()> {
        line.pace = self
            .cycle_time
            .map(Pace::CycleTime)
            .or(self.available_time.map(Pace::AvailableTime))
            .or(line.pace);
        line.uptime = self.uptime.or(line.uptime);
        set_demand(line, self.demand.as_deref())
    }
}

/// Applies `--demand`, if it was given.
pub(super) fn set_demand(line: &mut Line, demand: Option<&str>) -> Result<()> {
    let set = demand.map_or(Ok(()), |demand| line.set_demand(demand));
    set.map_err(|error| error.at("--demand"))
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub(super) struct Budget {
    /// The seed of every random choice
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How long to search; a proof ends the run sooner
    /// [default: 10, or less once auto has long stopped improving]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    time_limit: Option<Duration>,
    /// How many candidates to evaluate, in place of the default time limit;
    /// repeatable with --threads 1
    #[arg(long, value_name = "N")]
    evaluations: Option<u64>,
    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
    /// The memory cap of the search
    #[arg(long, value_name = "MB", default_value_t = 1024)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    memory: u32,
}

impl Budget {
    pub fn settings(&self) -> Settings {
        Settings {
            seed: self.seed,
            time_limit: self.time_limit,
            evaluations: self.evaluations,
            threads: self.threads.map(usize::from),
            memory: (self.memory as usize).saturating_mul(1 << 20),
            ..Settings::default()
        }
    }
}
