//! Is a U worth it? The longest crossing at which each head count below the straight line's holds.
//!
//! A plan that holds at one crossing holds at every shorter one, and a bound on the operators at every
//! longer one. So each head count is a bisection, whose probes are searches for the fewest operators,
//! and all share what they find. The head count next to the straight line's comes first, since it
//! gives the break-even.

use std::collections::BTreeMap;
use std::sync::Mutex;

use super::goals::{Best, Question, fewest_if_easy, first_plan};
use super::known::offer_best;
use super::one_sided::OneSided;
use super::problem::Problem;
use super::{
    Balance, Bound, LoadRule, Options, Plan, STAFFING_METHODS, Smoothing, Station, evaluate,
};
use crate::error::{Result, refuse};
use crate::line::{Layout, Line, Time, gcd};
use crate::search::{Link, Run, Search, Settings, lock};

/// The shares of the remaining budget for the passes over the head counts: early ones are short, so
/// that the whole table is soon there to see.
const PASSES: [f64; 3] = [0.15, 0.4, 1.0];
/// The share of a pass for the straight line, and for the U with no crossing.
const END_SHARE: f64 = 0.2;
/// Each probe that finds a plan makes the next stride so many times as long.
const GALLOP: i64 = 4;

/// A table of head counts and the crossings that they can bear, at the line's cycle time.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CrossingTable {
    /// A U for each head count below the straight line's, rising, each at the longest
    /// [`crossing`](Plan::crossing) found for it; and last the straight line. A head count that bears
    /// no longer crossing than a smaller one has no row.
    pub rows: Vec<Balance>,
    /// How it was found. It stops as [`Proved`](crate::search::Stop::Proved) only if no crossing can
    /// be longer, no row is missing, and the straight line has the fewest operators.
    pub run: Option<Run>,
}

impl CrossingTable {
    /// The crossing beyond which the U saves no one; `None` if it saves no one at all. Only fixed
    /// stations can let it save at any crossing, and then this is as long as a station's capacity.
    pub fn break_even(&self) -> Option<Time> {
        self.rows.iter().nth_back(1)?.plan.crossing
    }
}

/// Compares the line as a U, at every crossing, with the same line made straight.
///
/// ```
/// use taktline::balance::{Options, crossing_table};
/// use taktline::search::Settings;
///
/// let line = taktline::files::example("gear-cell")?;
/// let table = crossing_table(&line, &Options::default(), &Settings::default())?;
/// let operators: Vec<_> = table.rows.iter().map(|row| row.metrics.operators).collect();
/// assert_eq!((operators, table.break_even()), (vec![3, 4], Some(2.into())));
/// # Ok::<(), taktline::Error>(())
/// ```
///
/// The rows share the budget. Their walks are not shortened, and their loads are not smoothed.
///
/// # Errors
/// If the line, the options or the settings are wrong, or no straight plan was found.
pub fn crossing_table(
    line: &Line,
    options: &Options,
    settings: &Settings,
) -> Result<CrossingTable> {
    run_crossing_table(line, options, settings, None)
}

pub(crate) fn run_crossing_table(
    line: &Line,
    options: &Options,
    settings: &Settings,
    link: Option<&Link<CrossingTable>>,
) -> Result<CrossingTable> {
    let search = Search::new(STAFFING_METHODS, settings)?;
    if line.layout.is_two_sided() {
        refuse!(
            "the {} layout has no crossing; choose u or straight",
            line.layout
        );
    }
    if options.operators.is_some() || options.from.is_some() {
        refuse!("a table of crossings counts the operators afresh; give no head count and no plan");
    }
    let options = Options {
        smoothing: Some(Smoothing::None),
        ..options.clone()
    };
    let straight = Line {
        layout: Layout::Straight,
        ..line.clone()
    };
    let problem = Problem::new(&straight, &options)?;
    let cycle_time = line.cycle_time()?.millionths();
    problem.check_fits(cycle_time)?;
    let stations = (2 * problem.least_operators(cycle_time)).min(problem.tasks());
    problem.check_memory(stations, settings.memory)?;
    let balancer = OneSided::new(&problem);
    let shown = Mutex::new(None);
    let mut table = Table {
        line: Line {
            layout: Layout::U,
            ..line.clone()
        },
        options: &options,
        shown: &shown,
        steps: Steps::of(&problem, cycle_time),
        straight: Best::new(&balancer, &search, Question::FewestOperators { cycle_time }),
        straight_row: None,
        rows: BTreeMap::new(),
        bounds: BTreeMap::new(),
    };
    search.supervise(link, || lock(&shown).take(), || table.fill(cycle_time))?;
    Ok(table.result(Some(search.record(table.is_proved()))))
}

/// The crossings at which a load can begin to fit. Loads are whole grains, and means whole grains ÷ the
/// cycles, so two crossings must be so too.
struct Steps {
    grain: i128,
    per_grain: i128,
    /// At this step no operator can cross.
    last: i64,
}

impl Steps {
    fn of(problem: &Problem, cycle_time: i64) -> Self {
        let walks = problem.line.tasks.iter().map(|task| task.walk.millionths());
        let grain = (walks.chain([cycle_time]))
            .fold(problem.grain as u64, |grain, it| gcd(it as u64, grain));
        let is_mean = problem.load_rule() == LoadRule::Average;
        let (grain, per_grain) = (
            i128::from(grain),
            2 * if is_mean { problem.cycles as i128 } else { 1 },
        );
        // No step is finer than the last decimal.
        let per_grain = per_grain.min(grain);
        let capacity = cycle_time.saturating_mul(problem.largest_crew(cycle_time) as i64);
        let longest = i128::from(capacity.min(Time::MAX.millionths()));
        Self {
            grain,
            per_grain,
            last: (longest * per_grain / grain) as i64,
        }
    }

    fn crossing(&self, step: i64) -> Time {
        Time::from_millionths((i128::from(step) * self.grain / self.per_grain) as i64)
    }
}

struct Table<'a> {
    /// As a U. Each probe sets its crossing.
    line: Line,
    options: &'a Options,
    shown: &'a Mutex<Option<CrossingTable>>,
    steps: Steps,
    straight: Best<'a, OneSided<'a>>,
    straight_row: Option<Balance>,
    /// By their operators, each with the step of its crossing. Steps rise.
    rows: BTreeMap<usize, (i64, Balance)>,
    /// The bound on the operators that the search at each step has proved.
    bounds: BTreeMap<i64, usize>,
}

impl Table<'_> {
    fn fill(&mut self, cycle_time: i64) -> Result<()> {
        let search = self.straight.search;
        first_plan(&self.straight, cycle_time).map_err(|error| error.at("as a straight line"))?;
        let is_over = || search.is_halted() || search.used() >= 1.0;
        let passes = PASSES.into_iter().chain(std::iter::repeat(1.0));
        for (pass, share) in passes.enumerate() {
            let end = search.after(share);
            fewest_if_easy(&self.straight, cycle_time, search.between(END_SHARE, end));
            self.straight_row = Some(self.straight.result()?);
            if self.bounds.is_empty() || self.least_at(0) < self.operators_at(0) {
                self.probe(0, search.between(END_SHARE, end))?;
            }
            let fewest = self.operators_at(0);
            for operators in (fewest..self.straight_operators()).rev() {
                self.bisect(operators, pass == 0, operators - fewest, end)?;
            }
            if self.is_proved() || is_over() {
                break;
            }
        }
        Ok(())
    }

    fn straight_operators(&self) -> usize {
        self.straight
            .score()
            .map_or(usize::MAX, |score| score.operators)
    }

    /// The plan with the fewest operators of those known to hold at this step.
    fn best_at(&self, step: i64) -> Option<&Balance> {
        let rows = self.rows.values().filter(|(reach, _)| *reach >= step);
        let all = rows.map(|(_, row)| row).chain(&self.straight_row);
        all.min_by_key(|row| row.metrics.operators)
    }

    fn operators_at(&self, step: i64) -> usize {
        self.best_at(step)
            .map_or(usize::MAX, |row| row.metrics.operators)
    }

    fn least_at(&self, step: i64) -> usize {
        self.bounds
            .range(..=step)
            .fold(1, |most, (_, &bound)| bound.max(most))
    }

    /// The last step at which so many operators are known to do, or −1.
    fn reach(&self, operators: usize) -> i64 {
        self.rows
            .range(..=operators)
            .next_back()
            .map_or(-1, |(_, row)| row.0)
    }

    fn is_proved(&self) -> bool {
        let straight = self.straight_operators();
        let is_settled = |operators: usize| {
            let reach = self.reach(operators);
            reach == self.steps.last || self.least_at(reach + 1) > operators
        };
        self.straight.least_operators() == straight && (self.least_at(0)..straight).all(is_settled)
    }

    /// In the first pass from the middle; later from the best plan on, since that is seldom far out.
    fn bisect(
        &mut self,
        operators: usize,
        is_first: bool,
        rows_left: usize,
        end: f64,
    ) -> Result<()> {
        let search = self.straight.search;
        let ruled_out = self.bounds.iter().find(|&(_, &bound)| bound > operators);
        let mut failed = ruled_out.map_or(self.steps.last + 1, |(&step, _)| step);
        let mut stride = if is_first { failed } else { 1 };
        while !search.is_halted() && search.used() < end {
            let reach = self.reach(operators);
            let width = failed - reach;
            if width < 2 {
                break;
            }
            let step = reach + stride.clamp(1, width / 2);
            let probes = 1 + if is_first { width.ilog2() as usize } else { 1 };
            let share = ((rows_left + 1) * probes) as f64;
            self.probe(step, search.between(share.recip(), end))?;
            if self.reach(operators) < step {
                failed = step;
            }
            stride = stride.saturating_mul(GALLOP);
        }
        Ok(())
    }

    fn probe(&mut self, step: i64, until: f64) -> Result<()> {
        self.line.crossing = Some(self.steps.crossing(step));
        let cycle_time = self.line.cycle_time()?.millionths();
        let problem = Problem::new(&self.line, self.options)?;
        let balancer = OneSided::new(&problem);
        let best = Best::new(&balancer, self.straight.search, self.straight.question);
        best.raise_least_operators(cycle_time, self.least_at(step));
        offer_best(
            &best,
            self.best_at(step).map(|row| row.plan.clone()).as_slice(),
        );
        fewest_if_easy(&best, cycle_time, until);
        let (bound, found) = (best.least_operators(), best.preview().transpose()?);
        self.bounds.insert(step, bound);
        if let Some(found) = found.filter(|it| it.metrics.operators < self.operators_at(step)) {
            offer_best(&self.straight, unfolded(&found.plan).as_slice());
            self.straight_row = Some(self.straight.result()?);
            self.keep(step, found)?;
        }
        *lock(self.shown) = Some(self.result(None));
        Ok(())
    }

    /// Keeps a plan that holds at this step, at the last step at which it does.
    fn keep(&mut self, mut holds: i64, mut row: Balance) -> Result<()> {
        let mut fails = self.steps.last + 1;
        while fails - holds > 1 {
            let step = holds.midpoint(fails);
            let plan = Plan {
                crossing: Some(self.steps.crossing(step)),
                ..row.plan.clone()
            };
            let evaluation = evaluate(&self.line, &plan)?;
            if evaluation.violations.is_empty() {
                (holds, row.plan, row.metrics) = (step, plan, evaluation.metrics);
            } else {
                fails = step;
            }
        }
        let operators = row.metrics.operators;
        (self.rows).retain(|&more, other| more < operators || other.0 > holds);
        self.rows.insert(operators, (holds, row));
        Ok(())
    }

    fn result(&self, run: Option<Run>) -> CrossingTable {
        let folded = self.rows.range(..self.straight_operators());
        let folded = folded.map(|(_, (step, row))| (row, self.least_at(*step)));
        let straight = (self.straight_row.iter()).map(|row| (row, self.straight.least_operators()));
        let bounded = |(row, least): (&Balance, usize)| Balance {
            bound: Some(Bound::Operators(least)),
            optimal: false,
            run: None,
            ..row.clone()
        };
        CrossingTable {
            rows: folded.chain(straight).map(bounded).collect(),
            run,
        }
    }
}

/// The same legs as a straight line, if no one works on both.
fn unfolded(plan: &Plan) -> Option<Plan> {
    let fronts = plan.stations.iter().map(|it| &it.front);
    let legs = fronts.chain(plan.stations.iter().rev().map(|it| &it.back));
    let stations: Vec<Station> = legs
        .filter(|leg| !leg.is_empty())
        .map(Station::new)
        .collect();
    (stations.len() == plan.stations.len()).then(|| Plan {
        stations,
        ..plan.clone()
    })
}
