//! What does a further operator buy? The lowest risk that each head count can keep at the line's cycle
//! time, and the stoppage to expect.
//!
//! It is a [`Ladder`] of risks with two digits, from none at all down to 0.01%.

use std::sync::Mutex;

use super::goals::{Best, Question, first_plan};
use super::ladder::{Ladder, passes};
use super::one_sided::OneSided;
use super::problem::Problem;
use super::simulation::mean_stoppage;
use super::{Balance, LoadRule, Options, STAFFING_METHODS, Smoothing, rules};
use crate::error::{Result, refuse};
use crate::line::{Line, Share};
use crate::search::{Link, Run, Search, Settings, lock};

/// From 49% to 10%, and then three decades of 90 steps.
const FIRST_STEPS: i64 = 40;
const STEPS_PER_DECADE: i64 = 90;
const LAST_STEP: i64 = FIRST_STEPS + 3 * STEPS_PER_DECADE;
/// A pass begins at so many steps spread over the ladder, each with this share of what it has left.
const SPREAD: i64 = 4;
const SPREAD_SHARE: f64 = 0.1;
/// The task times drawn for the stoppage of a row, while the search runs and at its end. Many rows
/// share the last.
const DRAWS: [u64; 3] = [20_000, 4_000_000, 30_000_000];

/// A table of head counts and the risks that they can keep, at the line's cycle time.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct RiskTable {
    /// A plan for each head count that keeps a lower [`risk`](super::Plan::risk) than fewer do, rising.
    pub rows: Vec<Balance>,
    /// For each row, how long the line stops in a mean cycle, by simulation.
    pub stoppage: Vec<f64>,
    /// How it was found. It stops as [`Proved`](crate::search::Stop::Proved) only if no risk can be
    /// lower in its first two digits, and no row is missing.
    pub run: Option<Run>,
}

/// Finds the lowest risk for each head count, from the fewest whose mean times fit. The table ends at
/// a risk of 0.01%, where one task allows no lower, or at [`Options::operators`].
///
/// The line's own risk plays no part. The rows share the budget, and their loads are not smoothed.
///
/// # Errors
/// If the line, the options or the settings are wrong, no time varies, or no plan was found.
pub fn risk_table(line: &Line, options: &Options, settings: &Settings) -> Result<RiskTable> {
    run_risk_table(line, options, settings, None)
}

pub(crate) fn run_risk_table(
    line: &Line,
    options: &Options,
    settings: &Settings,
    link: Option<&Link<RiskTable>>,
) -> Result<RiskTable> {
    let search = Search::new(STAFFING_METHODS, settings)?;
    refuse_combinations(line, options)?;
    let beyond = options.operators.map_or(usize::MAX, |most| most + 1);
    let options = Options {
        smoothing: Some(Smoothing::None),
        operators: None,
        ..options.clone()
    };
    let set_step = |line: &mut Line, step| line.risk = risk(step);
    let at = |step| Line {
        risk: risk(step),
        ..line.clone()
    };
    let by_means = at(0);
    let problem = Problem::new(&by_means, &options)?;
    let cycle_time = line.cycle_time()?.millionths();
    problem.check_fits(cycle_time)?;
    let stations = (4 * problem.least_operators(cycle_time)).min(problem.tasks());
    problem.check_memory(stations, settings.memory)?;
    let fits = |&step: &i64| {
        Problem::new(&at(step), &options).is_ok_and(|it| it.check_fits(cycle_time).is_ok())
    };
    let last = (1..=LAST_STEP).collect::<Vec<_>>().partition_point(fits) as i64;

    let mut ladder = Ladder::new(&search, at(0), &options, &set_step, last);
    let table = |ladder: &Ladder, draws: u64, run| {
        let mut rows: Vec<Balance> = ladder.rows_below(beyond).collect();
        for row in &mut rows {
            row.plan.risk = row.plan.risk.or(line.risk.map(|_| Share::default()));
        }
        let draws = draws.min(DRAWS[2] / rows.len().max(1) as u64);
        let stoppage = rows
            .iter()
            .map(|row| mean_stoppage(line, &row.plan, settings.seed, draws));
        let stoppage = stoppage.collect::<Result<_>>()?;
        Result::Ok(RiskTable {
            rows,
            stoppage,
            run,
        })
    };
    // Up to the head count that reaches the last step, or else the highest known.
    let head_counts = |ladder: &Ladder| {
        let highest = ladder
            .rows_below(usize::MAX)
            .last()
            .map_or(0, |it| it.metrics.operators);
        ladder.least_at(0)..(highest + 1).min(beyond)
    };
    let is_proved = |ladder: &Ladder| {
        let counts = head_counts(ladder);
        let is_whole = counts.end == beyond || ladder.is_settled(usize::MAX - 1);
        is_whole
            && counts
                .into_iter()
                .all(|operators| ladder.is_settled(operators))
    };
    let shown = Mutex::new(None);
    let fill = || -> Result<()> {
        let balancer = OneSided::new(&problem);
        let first = Best::new(&balancer, &search, Question::FewestOperators { cycle_time });
        first_plan(&first, cycle_time)?;
        ladder.keep(0, first.result()?)?;
        let watch = &mut |ladder: &mut Ladder, found: Option<_>| {
            if found.is_some() && link.is_some() {
                *lock(&shown) =
                    Some(table(ladder, DRAWS[0], None)?).filter(|it| !it.rows.is_empty());
            }
            Ok(())
        };
        for pass @ (end, _) in passes(&search) {
            for part in 0..=SPREAD {
                ladder.settle(
                    last * part / SPREAD,
                    search.between(SPREAD_SHARE, end),
                    watch,
                )?;
            }
            let mut counts = head_counts(&ladder);
            counts.end = (counts.end + usize::from(!ladder.is_settled(usize::MAX - 1))).min(beyond);
            ladder.climb(counts, pass, watch)?;
            if is_proved(&ladder) {
                break;
            }
        }
        Ok(())
    };
    search.supervise(link, || lock(&shown).take(), fill)?;
    let table = table(&ladder, DRAWS[1], Some(search.record(is_proved(&ladder))))?;
    if table.rows.is_empty() {
        refuse!(
            "no plan was found with fewer than {} operators, even by mean times; allow more",
            ladder.operators_at(0)
        );
    }
    Ok(table)
}

fn refuse_combinations(line: &Line, options: &Options) -> Result<()> {
    line.validate()?;
    if line.layout.is_two_sided() {
        refuse!(
            "the {} layout cannot have a risk; choose u or straight",
            line.layout
        );
    } else if options.load_rule == LoadRule::Average {
        refuse!("{}", rules::RISK_ON_AVERAGE);
    } else if options.from.is_some() {
        refuse!("a table of risks balances afresh; give no plan");
    } else if !line.times_vary() {
        refuse!("no time varies, so there is no risk; give a variation such as 10%, or deviations");
    }
    Ok(())
}

fn risk(step: i64) -> Option<Share> {
    let millionths = match step - FIRST_STEPS - 1 {
        ..0 => (50 - step) * 10_000,
        later => {
            (99 - later % STEPS_PER_DECADE) * 1000 / 10_i64.pow((later / STEPS_PER_DECADE) as u32)
        }
    };
    (step > 0).then(|| Share::from_millionths(millionths))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_risks_fall_by_their_second_digit() {
        let risks = [1, 40, 41, 130, 131, LAST_STEP].map(|step| risk(step).unwrap().to_string());
        assert_eq!(risks, ["49%", "10%", "9.9%", "1%", "0.99%", "0.01%"]);
    }
}
