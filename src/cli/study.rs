//! `taktline study`.

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;

use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};

use super::balance::Rules;
use super::flags::{Budget, Changes, Reading, keyword};
use super::output;
use super::solving::{POLL, interruption};
use crate::error::{Result, refuse};
use crate::files::{self, atomic};
use crate::report::study::{findings, scatter_csv, scatter_plots};
use crate::report::text::joined;
use crate::search::Method;
use crate::sequence::level::{self, Weights};
use crate::sequence::stoppage::{self, Objective};
use crate::solve::Job;
use crate::study::{self, Analysis, Design, RunLog, Scatter, Subject};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Problem {
    Balance,
    Level,
    Stoppage,
}

#[derive(Args)]
pub(super) struct Study {
    /// The lines to run on or, with --merge, the CSV files of a study's parts
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// What to solve
    /// [default: balance if the first line has tasks, else stoppage if it has a conveyor,
    /// else level]
    #[arg(long)]
    problem: Option<Problem>,
    /// The methods to compare: anneal,auto
    #[arg(long, visible_alias = "methods", default_value = "auto")]
    #[arg(value_delimiter = ',', value_parser = keyword::<Method>())]
    method: Vec<Method>,
    /// A parameter and its levels: cooling=0.8,0.95. A method that lacks it passes over it
    #[arg(long, value_name = "NAME=LEVELS")]
    param: Vec<String>,
    /// Runs of each setting on each line, with seeds from --seed upwards
    #[arg(long, value_name = "N", default_value_t = 5)]
    seeds: u64,
    /// Run the two-level fractional design 2^(k-P) of the k factors; 0 is the full factorial
    #[arg(long, value_name = "P", default_value_t = 0)]
    fraction: usize,
    /// The figure to analyse: any column of the CSV after `stop`
    /// [default: what the problem minimises]
    #[arg(long, value_name = "FIGURE")]
    response: Option<String>,
    /// The CSV to which each run is appended. Runs that it already has are not repeated
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Do only part I of N, as one job of a scheduler
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    shard: (usize, usize),
    /// Run nothing: join the given CSV files and analyse them
    #[arg(long, conflicts_with = "scatter")]
    merge: bool,
    /// Instead, plot stoppage against utility work and against workload deviation over many orders
    #[arg(long)]
    scatter: bool,
    /// For --scatter: all orders if there are at most this many, else this many random ones
    #[arg(long, value_name = "N", default_value_t = Scatter::SAMPLES)]
    samples: usize,
    /// For level: what usage variation and a changeover each cost, or normalised
    #[arg(long, value_name = "WU,WS", default_value = "1,1")]
    weights: Weights,
    /// For stoppage: what to keep low
    #[arg(long, default_value = "stoppage", value_parser = keyword::<Objective>())]
    objective: Objective,
    #[command(flatten)]
    rules: Rules,
    #[command(flatten)]
    changes: Changes,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    reading: Reading,
}

fn shard(text: &str) -> Result<(usize, usize)> {
    match text
        .split_once('/')
        .map(|(part, parts)| (part.parse(), parts.parse()))
    {
        Some((Ok(part), Ok(parts))) if (1..=parts).contains(&part) => Ok((part, parts)),
        _ => refuse!("write the part and the number of parts, from 1/N to N/N"),
    }
}

impl Study {
    pub fn run(self) -> Result<()> {
        if self.merge {
            return self.join_parts();
        }
        if let Some(output) = &self.output {
            for file in &self.files {
                output::refuse_overwrite(output, file)?;
            }
        }
        let mut problem = self.problem;
        let subjects = self
            .files
            .iter()
            .map(|file| self.subject(file, &mut problem))
            .collect::<Result<Vec<_>>>()?;
        if self.scatter {
            let [subject] = &subjects[..] else {
                refuse!("--scatter takes one line at a time")
            };
            let scatter = Scatter::of(&subject.line, self.samples, &self.budget.settings())
                .map_err(|error| error.at(&subject.name))?;
            output::print(&joined(&scatter_plots(&scatter)))?;
            return self
                .output
                .map_or(Ok(()), |path| atomic::write(&path, &scatter_csv(&scatter)));
        }
        let parameters = self
            .param
            .iter()
            .map(|text| Design::parse_levels(text).map_err(|error| error.at("--param")))
            .collect::<Result<_>>()?;
        let design = Design {
            subjects,
            methods: self.method.clone(),
            parameters,
            fraction: self.fraction,
            seeds: self.seeds,
            settings: self.budget.settings(),
        };
        let mut study = study::Study::new(design, self.shard, self.output.as_deref())?;
        let response = self.response.clone().unwrap_or_else(|| study.main_figure());
        study.log.figure(&response)?;
        let outcome = watch(&mut study);
        let done = study.log.entries.len();
        let total = study.total();
        if done < total && outcome.is_ok() {
            output::note(&format!(
                "stopped after {done} of {total} runs{}",
                if self.output.is_some() {
                    "; the same command resumes"
                } else {
                    ""
                }
            ));
        }
        if done > 0 {
            output::print(&joined(&findings(&Analysis::of(&study.log, &response)?)))?;
        }
        outcome
    }

    fn subject(&self, file: &Path, problem: &mut Option<Problem>) -> Result<Subject> {
        let mut line = self.reading.line(file)?;
        self.changes
            .apply(&mut line)
            .map_err(|error| error.at(file.display()))?;
        let suited = match (line.tasks.is_empty(), line.conveyor.is_empty()) {
            (false, _) => Problem::Balance,
            (_, false) => Problem::Stoppage,
            _ => Problem::Level,
        };
        let job = match problem.get_or_insert(suited) {
            Problem::Balance => Job::Balance(self.rules.apply(&mut line)?),
            Problem::Level => Job::Level(level::Options {
                weights: self.weights,
                ..level::Options::default()
            }),
            Problem::Stoppage => Job::Stoppage(stoppage::Options {
                objective: self.objective,
                ..stoppage::Options::default()
            }),
        };
        Ok(Subject {
            name: file.display().to_string(),
            line,
            job,
        })
    }

    fn join_parts(&self) -> Result<()> {
        let mut whole: Option<RunLog> = None;
        // Runs that the output already has are kept, not overwritten.
        for file in self
            .files
            .iter()
            .chain(self.output.iter().filter(|output| output.is_file()))
        {
            let part = files::read_bytes(file).and_then(|bytes| RunLog::parse(&bytes));
            let joined = part.and_then(|part| {
                whole
                    .get_or_insert_with(|| RunLog {
                        entries: Vec::new(),
                        ..part.clone()
                    })
                    .merge(part)
            });
            joined.map_err(|error| error.at(file.display()))?;
        }
        let whole = whole.unwrap_or_default();
        if let Some(path) = &self.output {
            atomic::write(path, &whole.to_csv())?;
        }
        let is_complete = |name: &str| {
            whole.figure(name).is_ok_and(|figure| {
                whole
                    .entries
                    .iter()
                    .all(|entry| entry.figures[figure].is_some())
            })
        };
        let response = self
            .response
            .as_deref()
            .or(is_complete("z").then_some("z"))
            .or(whole.figures.first().map(String::as_str));
        output::print(&joined(&findings(&Analysis::of(
            &whole,
            response.unwrap_or_default(),
        )?)))
    }
}

fn watch(study: &mut study::Study) -> Result<()> {
    let interrupted = interruption();
    let bar = ProgressBar::new(study.total() as u64).with_position(study.log.entries.len() as u64);
    bar.set_style(
        ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {eta} left")
            .unwrap_or_else(|_| ProgressStyle::default_bar()),
    );
    let (keep_going, cancel) = crossbeam_channel::bounded(0);
    let (running, ended) = crossbeam_channel::bounded::<()>(0);
    std::thread::spawn(move || {
        while !interrupted.load(Relaxed)
            && ended
                .recv_timeout(POLL)
                .is_err_and(|error| error.is_timeout())
        {}
        drop(keep_going);
    });
    let outcome = study.run(&cancel, |done| bar.set_position(done as u64));
    drop(running);
    bar.finish_and_clear();
    outcome
}
