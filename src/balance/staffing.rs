//! The shortest cycle for each number of operators.

use std::sync::{Mutex, PoisonError};

use super::goals::{Balancer, Best, Goal, fewest_if_easy, not_found, pursue};
use super::one_sided::OneSided;
use super::problem::{Problem, ceil};
use super::solve::{AUTO, EXACT, checked};
use super::two_sided::TwoSided;
use super::{Balance, Options, Smoothing};
use crate::error::{Error, ErrorKind, Result};
use crate::line::{Line, Time};
use crate::search::{Link, MethodInfo, Run, Search, Settings, lock};

pub(crate) const STAFFING_METHODS: &[MethodInfo] = &[AUTO, EXACT];

/// The share of the budget that goes to the fewest operators at the line's own cycle time.
const TAKT_SHARE: f64 = 0.25;

/// A table of head counts and the cycle times that they can hold.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Staffing {
    /// A plan for each head count, rising. A head count that holds no shorter cycle than a smaller one has no row.
    pub rows: Vec<Balance>,
    /// How it was found.
    pub run: Option<Run>,
}

/// Finds the shortest cycle for 1, 2, 3 … operators, until more no longer help or `options.operators` is reached.
///
/// The rows share the budget. They are not smoothed unless the options name a measure.
///
/// # Errors
/// If the line, the options or the settings are wrong, or no plan was found.
pub fn staffing(line: &Line, options: &Options, settings: &Settings) -> Result<Staffing> {
    run_staffing(line, options, settings, None)
}

pub(crate) fn run_staffing(
    line: &Line,
    options: &Options,
    settings: &Settings,
    link: Option<&Link<Staffing>>,
) -> Result<Staffing> {
    let search = Search::new(STAFFING_METHODS, settings)?;
    let options = Options {
        smoothing: options.smoothing.or(Some(Smoothing::None)),
        from: None,
        ..options.clone()
    };
    let problem = Problem::new(line, &options)?;
    let most = options
        .operators
        .unwrap_or(usize::MAX)
        .min(useful_operators(&problem, options.operators.is_some()));
    problem.check_memory(most.min(problem.tasks()), settings.memory)?;
    let table = Table {
        search: &search,
        rows: Mutex::default(),
    };
    search.supervise(
        link,
        || table.fresh(),
        || {
            if line.layout.is_two_sided() {
                table.fill(&TwoSided { problem: &problem }, most)
            } else {
                table.fill(&OneSided::new(&problem), most)
            }
        },
    )?;
    let rows = table
        .rows
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner)
        .0;
    Ok(Staffing {
        run: Some(search.record(rows.iter().all(|row| row.optimal) && !search.is_halted())),
        rows,
    })
}

/// With parallel stations more operators always help, so the table ends somewhat past the line's own takt.
fn useful_operators(problem: &Problem, capped: bool) -> usize {
    match problem.line.cycle_time() {
        _ if !problem.is_parallel() => problem.tasks(),
        _ if capped => 100_000,
        Ok(cycle) => problem
            .tasks()
            .max(2 * problem.least_operators(cycle.millionths()))
            .min(100_000),
        Err(_) => problem.tasks(),
    }
}

struct Table<'a> {
    search: &'a Search,
    /// The rows, and how many of them the watcher has seen.
    rows: Mutex<(Vec<Balance>, usize)>,
}

impl Table<'_> {
    fn fresh(&self) -> Option<Staffing> {
        let (rows, seen) = &mut *lock(&self.rows);
        (std::mem::replace(seen, rows.len()) < rows.len()).then(|| Staffing {
            rows: rows.clone(),
            run: None,
        })
    }

    fn fill<B: Balancer>(&self, balancer: &B, most: usize) -> Result<()> {
        let problem = balancer.problem();
        let longest = (0..problem.tasks())
            .map(|task| problem.least_cycle(task))
            .max()
            .unwrap_or(0)
            .max(1);
        let floor = Time::from_millionths(if problem.is_parallel() { 1 } else { longest });
        let expected = (ceil(
            problem.total_work,
            i128::from(floor.millionths()) * problem.cycles as i128,
        ) as usize)
            .saturating_mul(4)
            / 3;
        // The row that meets the line's own takt is the one that the user will act on, so it gets a search of its own.
        let at_takt = Best::new(balancer, self.search);
        let takt = problem.line.cycle_time().ok().map(Time::millionths);
        if let Some(takt) = takt.filter(|&takt| {
            problem.check_fits(takt).is_ok() && balancer.least_operators(takt) <= most
        }) {
            fewest_if_easy(&at_takt, takt, self.search.after(TAKT_SHARE));
        }
        let (mut failure, mut shortest): (Error, Option<Time>) = (not_found(), None);
        for operators in problem.zoning.least_stations().min(most)..=most {
            if shortest.is_some_and(|cycle| cycle <= floor || self.search.is_halted()) {
                break;
            }
            let rows_left =
                expected.min(most).saturating_sub(operators) + if operators < most { 2 } else { 1 };
            // Most rows are proved at once, so a hard one may take more than its even share.
            let until = self.search.after((2.0 / (rows_left + 1) as f64).min(1.0));
            let best = Best::new(balancer, self.search);
            if let Some((score, solution)) = at_takt
                .get()
                .filter(|(score, _)| score.operators == operators)
            {
                best.offer(score.cycle, &solution);
            }
            let row = pursue(&best, Goal::ShortestCycle { operators }, until)
                .and_then(|optimal| checked(&best, best.plan().ok_or_else(not_found)?, optimal));
            match row {
                Ok(row) if shortest.is_none_or(|cycle| row.plan.cycle_time < cycle) => {
                    shortest = Some(row.plan.cycle_time);
                    let (rows, seen) = &mut *lock(&self.rows);
                    rows.retain(|earlier| earlier.metrics.operators < row.metrics.operators);
                    *seen = rows.len().min(*seen);
                    rows.push(Balance { run: None, ..row });
                }
                Ok(_) => {}
                Err(error)
                    if matches!(error.kind(), ErrorKind::Impossible | ErrorKind::NotFound) =>
                {
                    failure = error;
                }
                Err(error) => return Err(error),
            }
        }
        shortest.map(drop).ok_or(failure)
    }
}
