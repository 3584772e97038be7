//! Is a U worth it? The longest crossing at which each head count below the straight line's holds.
//!
//! It is a [`Ladder`] of crossings. The head count next to the straight line's comes first, since it
//! gives the break-even.

use std::sync::Mutex;

use super::goals::{Best, Question, fewest_if_easy, first_plan};
use super::known::offer_best;
use super::ladder::{Ladder, as_row, passes};
use super::one_sided::OneSided;
use super::problem::Problem;
use super::{Balance, LoadRule, Options, Plan, STAFFING_METHODS, Smoothing, Station};
use crate::error::{Result, refuse};
use crate::line::{Layout, Line, Time, gcd};
use crate::search::{Link, Run, Search, Settings, lock};

/// The share of a pass for the straight line, and for the U with no crossing.
const END_SHARE: f64 = 0.2;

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
    let straight = Best::new(&balancer, &search, Question::FewestOperators { cycle_time });
    let steps = Steps::of(&problem, cycle_time);
    let set_step = |line: &mut Line, step| line.crossing = Some(steps.crossing(step));
    let folded = Line {
        layout: Layout::U,
        ..line.clone()
    };
    let mut ladder = Ladder::new(&search, folded, &options, &set_step, steps.last);
    let shown = Mutex::new(None);
    let fill = || fill(&mut ladder, &straight, cycle_time, &shown);
    search.supervise(link, || lock(&shown).take(), fill)?;
    let run = search.record(is_proved(&ladder, &straight));
    Ok(table(&ladder, &straight, Some(run)))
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
        // Margins can be anything.
        let grain = problem.margins().map_or(grain, |_| 1);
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

fn fill<'a>(
    ladder: &mut Ladder<'a>,
    straight: &Best<OneSided>,
    cycle_time: i64,
    shown: &Mutex<Option<CrossingTable>>,
) -> Result<()> {
    let search = straight.search;
    first_plan(straight, cycle_time).map_err(|error| error.at("as a straight line"))?;
    let watch = &mut |ladder: &mut Ladder<'a>, found: Option<Plan>| {
        if let Some(plan) = found.as_ref().and_then(unfolded) {
            offer_best(straight, &[plan]);
            ladder.fallback = Some(straight.result()?);
        }
        *lock(shown) = Some(table(ladder, straight, None));
        Ok(())
    };
    for pass @ (end, _) in passes(search) {
        fewest_if_easy(straight, cycle_time, search.between(END_SHARE, end));
        ladder.fallback = Some(straight.result()?);
        ladder.settle(0, search.between(END_SHARE, end), watch)?;
        ladder.climb(
            (ladder.operators_at(0)..operators(straight)).rev(),
            pass,
            watch,
        )?;
        if is_proved(ladder, straight) {
            break;
        }
    }
    Ok(())
}

fn operators(straight: &Best<OneSided>) -> usize {
    straight.score().map_or(usize::MAX, |score| score.operators)
}

fn is_proved(ladder: &Ladder, straight: &Best<OneSided>) -> bool {
    let most = operators(straight);
    straight.least_operators() == most && (ladder.least_at(0)..most).all(|it| ladder.is_settled(it))
}

fn table(ladder: &Ladder, straight: &Best<OneSided>, run: Option<Run>) -> CrossingTable {
    let last = (ladder.fallback.iter()).map(|row| as_row(row, straight.least_operators()));
    CrossingTable {
        rows: ladder.rows_below(operators(straight)).chain(last).collect(),
        run,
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
