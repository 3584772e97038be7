//! Which of a line's rules keep it from having a plan, where only a search could tell that it has none.
//!
//! Rules are left out in ever smaller batches for as long as the rest is still proved impossible, as in
//! delta debugging. Each question gets a short search, and one that it cannot answer keeps its rules. So
//! the rules named do conflict, though fewer of them may too.

use super::Options;
use super::solve::any_plan;
use crate::error::{Error, ErrorKind};
use crate::line::Line;
use crate::line::text::{counted, excerpt, listing};
use crate::search::Settings;

/// The evaluations of one question, and how many questions are asked at most.
const EVALUATIONS: u64 = 150_000;
const MOST_QUESTIONS: usize = 80;
/// So many rules are each tried alone, for one whose removal gives a plan.
const MOST_REMOVALS: usize = 12;

/// One rule of a line. The rules that a user would sooner loosen come first.
#[derive(Clone, Copy, PartialEq)]
enum Clause<'a> {
    Stock(&'a str),
    Limit(&'a str),
    ToolsPerStation,
    Risk,
    Allowed(usize),
    Fixed(usize),
    Together(usize),
    Apart(usize),
}

struct Diagnosis<'a> {
    line: &'a Line,
    options: &'a Options,
    settings: Settings,
    clauses: Vec<Clause<'a>>,
    questions: usize,
}

/// The error of a search that has ended without a plan, with the rules that are to blame if they can
/// be told. `spent` is the evaluations of that search.
pub(super) fn explain(
    error: Error,
    line: &Line,
    options: &Options,
    settings: &Settings,
    spent: u64,
) -> Error {
    let mut diagnosis = Diagnosis {
        line,
        options,
        settings: Settings {
            seed: settings.seed,
            memory: settings.memory,
            evaluations: Some(EVALUATIONS),
            threads: Some(1),
            ..Settings::default()
        },
        clauses: clauses(line),
        questions: MOST_QUESTIONS,
    };
    match error.kind() {
        ErrorKind::Impossible => diagnosis.conflict().unwrap_or(error),
        ErrorKind::NotFound => {
            // Whoever allows little time is not kept much longer.
            diagnosis.questions = (spent / EVALUATIONS / 2) as usize;
            match diagnosis.remedy(&diagnosis.clauses.clone()) {
                Some(remedy) => Error::new(ErrorKind::NotFound, format!("{error}; {remedy}")),
                None => error,
            }
        }
        _ => error,
    }
}

fn clauses(line: &Line) -> Vec<Clause<'_>> {
    let tasks = || line.tasks.iter().enumerate();
    let allowed = tasks().filter(|(_, task)| !task.allowed_stations.is_empty());
    let fixed = tasks().filter(|(_, task)| task.station.is_some());
    (line.tool_stock.keys().map(|tool| Clause::Stock(tool)))
        .chain(line.limits.keys().map(|name| Clause::Limit(name)))
        .chain(line.tools_per_station.map(|_| Clause::ToolsPerStation))
        .chain(line.risk.map(|_| Clause::Risk))
        .chain(allowed.map(|(task, _)| Clause::Allowed(task)))
        .chain(fixed.map(|(task, _)| Clause::Fixed(task)))
        .chain((0..line.together.len()).map(Clause::Together))
        .chain((0..line.apart.len()).map(Clause::Apart))
        .collect()
}

impl Diagnosis<'_> {
    /// Whether the line has a plan without these rules, if a short search can tell.
    fn has_plan_without(&mut self, left_out: &[Clause]) -> Option<bool> {
        self.questions = self.questions.checked_sub(1)?;
        let mut line = self.line.clone();
        for &clause in left_out {
            match clause {
                Clause::Stock(tool) => _ = line.tool_stock.remove(tool),
                Clause::Limit(name) => _ = line.limits.remove(name),
                Clause::ToolsPerStation => line.tools_per_station = None,
                Clause::Risk => line.risk = None,
                Clause::Allowed(task) => line.tasks[task].allowed_stations.clear(),
                Clause::Fixed(task) => line.tasks[task].station = None,
                Clause::Together(group) => line.together[group].clear(),
                Clause::Apart(group) => line.apart[group].clear(),
            }
        }
        line.together.retain(|group| !group.is_empty());
        line.apart.retain(|group| !group.is_empty());
        match any_plan(&line, self.options, &self.settings) {
            Ok(()) => Some(true),
            Err(error) => (error.kind() == ErrorKind::Impossible).then_some(false),
        }
    }

    fn conflict(&mut self) -> Option<Error> {
        let mut needed = self.clauses.clone();
        let mut left_out = Vec::new();
        let mut batch = needed.len().next_power_of_two();
        while batch > 0 {
            let mut end = needed.len();
            while end > 0 {
                let start = end.saturating_sub(batch);
                let tried = [&left_out, &needed[start..end]].concat();
                if self.has_plan_without(&tried) == Some(false) {
                    left_out = tried;
                    needed.drain(start..end);
                }
                end = start;
            }
            batch /= 2;
        }
        let rules = needed.iter().map(|&clause| self.name(clause));
        let rules = match rules.collect::<Vec<_>>().split_last()? {
            (only, []) => only.clone(),
            (last, others) => format!("{} and {last} at once", listing(others)),
        };
        let given = match self.options.head_count_on(self.line) {
            Some(operators) => format!("with {}", counted(operators, "operator")),
            None => format!("at a cycle time of {}", self.line.cycle_time().ok()?),
        };
        self.questions = MOST_REMOVALS;
        let remedy = self.remedy(&needed);
        Some(Error::impossible(&format!(
            "{given}, no plan keeps {rules}; {}",
            remedy.unwrap_or_else(|| "loosen one of these, and perhaps other rules too".into())
        )))
    }

    fn remedy(&mut self, suspects: &[Clause]) -> Option<String> {
        let mut suspects = suspects.iter().take(MOST_REMOVALS);
        let &clause = suspects.find(|&&clause| self.has_plan_without(&[clause]) == Some(true))?;
        Some(format!("without {} there is a plan", self.name(clause)))
    }

    fn name(&self, clause: Clause) -> String {
        let line = self.line;
        let id = |task: usize| excerpt(&line.tasks[task].id);
        let ids = |group: &[String]| listing(group.iter().map(|id| excerpt(id)));
        match clause {
            Clause::Stock(tool) => format!(
                "the stock of {} of {}",
                line.tool_stock[tool],
                excerpt(tool)
            ),
            Clause::Limit(name) => {
                format!("the limit of {} of {}", line.limits[name], excerpt(name))
            }
            Clause::ToolsPerStation => {
                let tools = counted(line.tools_per_station.unwrap_or(0), "tool");
                format!("the limit of {tools} for a station")
            }
            Clause::Risk => format!("the risk of {}", line.risk.unwrap_or_default()),
            Clause::Allowed(task) => {
                format!("the allowed stations of task {}", id(task))
            }
            Clause::Fixed(task) => format!("the fixed station of task {}", id(task)),
            Clause::Together(group) => format!(
                "together group {} [{}]",
                group + 1,
                ids(&line.together[group])
            ),
            Clause::Apart(group) => {
                format!("apart group {} [{}]", group + 1, ids(&line.apart[group]))
            }
        }
    }
}
