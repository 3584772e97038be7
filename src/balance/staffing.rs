//! The shortest cycle for each number of operators.
//!
//! Each head count is a search of its own, but they share what they learn. A plan serves every head
//! count from its own upwards, and a bound on the cycle time every one below. So the table cannot
//! contradict itself, or a plan that it was given. Time left over goes back to the open rows.

use std::sync::Mutex;

use super::conflicts::{self, Conditions};
use super::goals::{Balancer, Best, Goal, Question, fewest_if_easy, pursue};
use super::known::adopt;
use super::one_sided::OneSided;
use super::problem::Problem;
use super::score::Score;
use super::solve::{AUTO, EXACT};
use super::station::ceil;
use super::two_sided::TwoSided;
use super::{Balance, Options, Plan, Smoothing};
use crate::error::{Error, ErrorKind, Result};
use crate::line::Line;
use crate::search::{Link, MethodInfo, Run, Search, Settings, Stop, lock};

pub(crate) const STAFFING_METHODS: &[MethodInfo] = &[AUTO, EXACT];

/// The share of the budget that goes to the fewest operators at the line's own cycle time.
const TAKT_SHARE: f64 = 0.25;
/// Most rows are proved at once, so a hard one may take so many times its even share.
const HARD_ROW: f64 = 2.0;
/// Stations are seldom less full than this, which tells how many rows to expect.
const LEAST_EFFICIENCY: f64 = 0.75;
/// With parallel stations the table has no natural end.
const MOST_ROWS: usize = 100_000;

/// A table of head counts and the cycle times that they can hold.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Staffing {
    /// A plan for each head count, rising. A head count that holds no shorter cycle than a smaller
    /// one has no row.
    pub rows: Vec<Balance>,
    /// How it was found. It stops as [`Stop::Proved`] only if every row is optimal and no row is
    /// missing.
    pub run: Option<Run>,
}

impl Staffing {
    pub(crate) fn is_optimal(&self) -> bool {
        self.run
            .as_ref()
            .is_some_and(|run| run.stop == Stop::Proved)
            && self.rows.iter().all(|row| row.optimal)
    }
}

/// Finds the shortest cycle for 1, 2, 3 … operators, until more no longer help or
/// `options.operators` is reached.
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
    let smoothing = options.smoothing.or(Some(Smoothing::None));
    let options = Options {
        smoothing,
        from: None,
        open_anywhere: false,
        max_moves: None,
        ..options.clone()
    };
    let problem = Problem::new(line, &options)?;
    let conditions = Conditions {
        most_operators: options.operators,
        ..Conditions::default()
    };
    conflicts::check(line, conditions)?;
    let most = most_operators(&problem, options.operators);
    problem.check_memory(most.min(problem.tasks()), settings.memory)?;
    let shown = Mutex::new(Shown::default());
    let preview = || {
        let mut shown = lock(&shown);
        std::mem::take(&mut shown.changed).then(|| Staffing {
            rows: shown.rows(),
            run: None,
        })
    };
    let optimal = search.supervise(link, preview, || {
        if line.layout.is_two_sided() {
            Table::new(&TwoSided { problem: &problem }, &search, &shown, most).fill(&options.known)
        } else {
            Table::new(&OneSided::new(&problem), &search, &shown, most).fill(&options.known)
        }
    })?;
    let rows = lock(&shown).rows();
    Ok(Staffing {
        rows,
        run: Some(search.record(optimal)),
    })
}

/// With crews more operators always help, so the table ends somewhat past the line's own takt.
fn most_operators(problem: &Problem, limit: Option<usize>) -> usize {
    if !problem.has_crews() {
        return problem.most_operators(1).min(limit.unwrap_or(usize::MAX));
    }
    let at_takt = problem
        .line
        .cycle_time()
        .map_or(0, |t| problem.least_operators(t.millionths()));
    limit
        .unwrap_or(problem.tasks().max(2 * at_takt))
        .min(MOST_ROWS)
}

/// The checked result of each head count that has a row, in the order of [`Table::searches`].
#[derive(Default)]
struct Shown {
    results: Vec<Option<Balance>>,
    changed: bool,
}

impl Shown {
    fn rows(&self) -> Vec<Balance> {
        self.results.iter().flatten().cloned().collect()
    }
}

struct Table<'a, B: Balancer> {
    balancer: &'a B,
    search: &'a Search,
    shown: &'a Mutex<Shown>,
    /// The first head count, and the last that may get a row.
    first: usize,
    most: usize,
    /// A search for each head count from the first, as far as the table has come.
    searches: Vec<Best<'a, B>>,
    /// Plans that wait for the table to reach their head count.
    waiting: Vec<(Score, B::Solution)>,
    /// Why the last head count without a plan has none.
    failure: Error,
}

impl<'a, B: Balancer> Table<'a, B> {
    fn new(balancer: &'a B, search: &'a Search, shown: &'a Mutex<Shown>, most: usize) -> Self {
        Self {
            balancer,
            search,
            shown,
            first: balancer
                .problem()
                .rules()
                .properties
                .least_stations
                .min(most),
            most,
            searches: Vec::new(),
            waiting: Vec::new(),
            failure: Error::no_plan_found(),
        }
    }

    /// Returns whether the whole table is proved.
    fn fill(mut self, known: &[Plan]) -> Result<bool> {
        for plan in known {
            if let Some(solution) = adopt(self.balancer, plan, plan.cycle_time) {
                self.keep(plan.cycle_time.millionths(), solution);
            }
        }
        let problem = self.balancer.problem();
        let fullest = ceil(
            problem.total_work,
            problem.capacity(1, problem.least_cycle_time()),
        );
        let expected = ((fullest as f64 / LEAST_EFFICIENCY) as usize).min(self.most);
        let mut outcome = Ok(());
        let search = self.search;
        search.in_spells(1.0, |until| {
            outcome = self.fill_until(until, expected);
            outcome.is_err() || self.is_proved()
        });
        outcome?;
        if self.shortest().is_none() {
            return Err(self.failure);
        }
        self.show_waiting()?;
        Ok(self.is_proved())
    }

    fn fill_until(&mut self, until: f64, expected_rows: usize) -> Result<()> {
        if self.searches.is_empty() {
            self.solve_at_takt(self.search.between(TAKT_SHARE, until));
        }
        // Even a search that was stopped at once goes on to its first plan.
        while !self.is_complete() && (!self.search.is_halted() || self.shortest().is_none()) {
            let operators = self.add_head_count();
            let later_rows =
                expected_rows.saturating_sub(operators) + usize::from(operators < self.most);
            self.solve(operators - self.first, later_rows, until)?;
        }
        // Rows that were proved early have left time for those that are still open.
        while !self.search.is_halted() && self.search.used() < until {
            let open: Vec<usize> = (0..self.searches.len())
                .filter(|&i| !self.is_settled(i))
                .collect();
            if open.is_empty() {
                break;
            }
            for (done, &index) in open.iter().enumerate() {
                if !self.is_settled(index) && !self.search.is_halted() {
                    self.solve(index, open.len() - 1 - done, until)?;
                }
            }
        }
        Ok(())
    }

    fn is_proved(&self) -> bool {
        self.is_complete() && (0..self.searches.len()).all(|index| self.is_settled(index))
    }

    /// The row that meets the line's own takt is the one that the user will act on, so it gets a
    /// search of its own.
    fn solve_at_takt(&mut self, until: f64) {
        let problem = self.balancer.problem();
        let Ok(takt) = problem.line.cycle_time() else {
            return;
        };
        let cycle_time = takt.millionths();
        if problem.check_fits(cycle_time).is_ok()
            && self.balancer.least_operators(cycle_time) <= self.most
        {
            let question = Question::FewestOperators { cycle_time };
            let best = Best::new(self.balancer, self.search, question);
            fewest_if_easy(&best, cycle_time, until);
            if let Some((_, solution)) = best.get() {
                self.keep(cycle_time, solution);
            }
        }
    }

    fn keep(&mut self, cycle_time: i64, solution: B::Solution) {
        let cycle_time = self.balancer.tighten(cycle_time, &solution);
        let score = self.balancer.score(cycle_time, &solution);
        if score.operators <= self.most {
            self.waiting.push((score, solution));
        }
    }

    fn shortest(&self) -> Option<i64> {
        self.searches.last()?.cycle_time()
    }

    /// Whether no further head count can have a row.
    fn is_complete(&self) -> bool {
        self.first + self.searches.len() > self.most
            || self.shortest() == Some(self.balancer.problem().least_cycle_time())
    }

    /// A search for a head count, with the bound that takes no time.
    fn new_search(&self, operators: usize) -> Best<'a, B> {
        let best = Best::new(
            self.balancer,
            self.search,
            Question::ShortestCycle { operators },
        );
        best.raise_least_cycle_time(self.balancer.problem().least_cycle_time_for(operators));
        best
    }

    /// Opens the search for the next head count, with what is known so far, and returns that count.
    fn add_head_count(&mut self) -> usize {
        let operators = self.first + self.searches.len();
        let best = self.new_search(operators);
        if let Some(fewer) = self.searches.last() {
            best.raise_least_cycle_time_with_fewer(fewer.least_cycle_time());
        }
        let due = self
            .waiting
            .extract_if(.., |(score, _)| score.operators <= operators);
        for (score, solution) in due.chain(self.searches.last().and_then(Best::get)) {
            best.offer_scored(score, || solution);
        }
        self.searches.push(best);
        operators
    }

    /// A table that was cut short still shows the plans that it had not reached.
    fn show_waiting(&mut self) -> Result<()> {
        let mut waiting = std::mem::take(&mut self.waiting);
        waiting.sort_by_key(|(score, _)| (score.operators, score.cycle_time));
        let mut shortest = self.shortest().unwrap_or(i64::MAX);
        for (score, solution) in waiting {
            if score.cycle_time < shortest {
                shortest = score.cycle_time;
                let best = self.new_search(score.operators);
                best.offer_scored(score, || solution);
                let row = Balance {
                    run: None,
                    ..best.result()?
                };
                lock(self.shown).results.push(Some(row));
            }
        }
        Ok(())
    }

    /// Gives a head count its share of the time, with so many others still to have theirs.
    fn solve(&mut self, index: usize, later_rows: usize, end: f64) -> Result<()> {
        let share = (HARD_ROW / (later_rows + 2) as f64).min(1.0);
        let until = self.search.between(share, end);
        match pursue(&self.searches[index], until, until) {
            Ok(()) => {}
            Err(error) if matches!(error.kind(), ErrorKind::Impossible | ErrorKind::NotFound) => {
                if index + 1 == self.searches.len() {
                    self.failure = error;
                }
            }
            Err(error) => return Err(error),
        }
        let first_changed = self.share(index);
        self.show(first_changed)
    }

    /// Passes one search's plan and bound on to the others, and returns the first that it changed.
    fn share(&self, index: usize) -> usize {
        let source = &self.searches[index];
        let mut first_changed = index;
        let bound = source.least_cycle_time();
        while first_changed > 0 && self.searches[first_changed - 1].least_cycle_time() < bound {
            first_changed -= 1;
            self.searches[first_changed].raise_least_cycle_time(bound);
        }
        if let Some((score, solution)) = source.get() {
            let own = score.operators - self.first;
            for best in &self.searches[own..] {
                best.offer_scored(score, || solution.clone());
            }
            first_changed = first_changed.min(own);
        }
        for pair in self.searches[first_changed..].windows(2) {
            pair[1].raise_least_cycle_time_with_fewer(pair[0].least_cycle_time());
        }
        first_changed
    }

    /// A head count has a row if its best plan needs all of it.
    fn has_row(&self, index: usize) -> bool {
        self.searches[index]
            .score()
            .is_some_and(|score| score.operators == self.first + index)
    }

    /// Whether its row is optimal, or it is proved to have none.
    fn is_settled(&self, index: usize) -> bool {
        let best = &self.searches[index];
        if self.has_row(index) {
            best.is_optimal()
        } else {
            best.is_proved(Goal::CycleTime) || best.least_cycle_time() == i64::MAX
        }
    }

    /// Brings the rows from this one on up to date.
    fn show(&self, first_changed: usize) -> Result<()> {
        let mut shown = lock(self.shown);
        shown.results.resize(self.searches.len(), None);
        for (index, best) in self.searches.iter().enumerate().skip(first_changed) {
            let result = &mut shown.results[index];
            if !self.has_row(index) {
                *result = None;
            } else if let Some(changed) = best.preview() {
                *result = Some(Balance {
                    run: None,
                    ..changed?
                });
            }
            if let Some(row) = result {
                row.bound = Some(best.bound());
                row.optimal = best.is_optimal();
            }
        }
        shown.changed = shown.results.iter().any(Option::is_some);
        Ok(())
    }
}
