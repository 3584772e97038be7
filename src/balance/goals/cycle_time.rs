//! The shortest cycle time for a head count (type 2), by galloping search with rising effort.
//!
//! As long as no station's crew changes, a plan for one cycle time holds for every longer one. So
//! one impossible probe rules out all shorter cycle times of its interval between two breakpoints
//! of the crews. Across a breakpoint it rules out nothing: the chain 4, 11, 4 takes two operators
//! at 10, and three at 11.

use std::ops::RangeInclusive;
use std::sync::{Mutex, MutexGuard};

use super::portfolio::{Portfolio, Turn};
use super::{Allowance, Balancer, Best, Goal, Probe, Tactic, Verdict};
use crate::balance::LoadRule;
use crate::balance::problem::Problem;
use crate::balance::station::{Team, ceil};
use crate::error::{Error, Result};
use crate::line::Time;
use crate::line::text::counted;
use crate::search::{Flow, Sample, Searcher, lock};

/// The first greedy plan is tried at one part in so many above the bound.
const FIRST_MARGIN: i64 = 32;
/// Each probe that settles its question makes the next stride so many times as long.
const GALLOP: i64 = 4;
/// Efficiencies make the grain so fine that strides would take long to grow from it. With workers, the
/// first is one part in so many of the interval.
const FIRST_STRIDE: i64 = 8;

/// The cycle times that are neither ruled out nor beaten, as rising intervals.
struct Open(Vec<RangeInclusive<i64>>);

struct CycleSearch<'a, B: Balancer> {
    best: &'a Best<'a, B>,
    operators: usize,
    open: Mutex<Open>,
}

/// With no plan yet, it goes beyond its allowance, to the share `without_a_plan` of the budget.
pub(super) fn shortest<B: Balancer>(
    best: &Best<B>,
    operators: usize,
    allowance: Allowance,
    without_a_plan: f64,
) -> Result<()> {
    if best.is_proved(Goal::CycleTime) {
        return Ok(());
    }
    let open = Mutex::new(Open::new(best.balancer.problem(), operators));
    let search = CycleSearch {
        best,
        operators,
        open,
    };
    best.search
        .on_one_thread(1.0, |searcher| search.start(searcher));
    let portfolio = Portfolio::new(best.balancer.tactics());
    let run = |until, enough: &(dyn Fn() -> bool + Sync)| {
        best.search.on_all_threads(until, |searcher| {
            while !search.open().0.is_empty() && !enough() {
                let before = best.cycle_time();
                portfolio.turn(searcher, |tactic, effort, searcher| {
                    search.turn(tactic, effort, searcher)
                })?;
                if best.cycle_time() != before {
                    allowance.note_improvement(searcher);
                }
            }
            Ok(())
        });
    };
    run(without_a_plan, &|| best.score().is_some());
    run(allowance.until, &|| false);
    match best.score() {
        Some(_) => Ok(()),
        None if search.open().0.is_empty() => Err(Error::impossible(&format!(
            "no cycle time lets {} keep {}; {}",
            counted(operators, "operator"),
            best.balancer.problem().constraints(),
            if best.balancer.problem().team().is_some() {
                "it takes more people, or more skills"
            } else {
                "allow more operators"
            }
        ))),
        None => Err(Error::no_plan_found()),
    }
}

impl Open {
    /// From the total work ÷ the operators, up to the cycle time in which one could do everything.
    fn new(problem: &Problem, operators: usize) -> Self {
        let mut least = problem.least_load_for(operators).max(1);
        // Workers' own times can all be 0, although the grain is not.
        if !problem.has_crews() && least > 1 {
            least = next_cycle_time(problem, least - 1);
        }
        let least = least.max(problem.machine_cycle);
        let mut starts = vec![least];
        starts.extend(problem.rules().crew_breakpoints(least, operators));
        starts.sort_unstable();
        starts.dedup();
        let most = problem
            .longest_load()
            .min(Time::MAX.millionths())
            .max(starts[starts.len() - 1]);
        let ends = starts.iter().skip(1).map(|start| start - 1).chain([most]);
        Self(
            starts
                .iter()
                .zip(ends)
                .map(|(&start, end)| start..=end)
                .collect(),
        )
    }

    fn span(&self) -> Option<(i64, i64)> {
        Some((*self.0.first()?.start(), *self.0.last()?.end()))
    }

    fn contains(&self, cycle_time: i64) -> bool {
        let place = self
            .0
            .partition_point(|interval| *interval.end() < cycle_time);
        self.0
            .get(place)
            .is_some_and(|interval| interval.contains(&cycle_time))
    }
}

/// The next cycle time above this one at which some load could begin to fit one of its crews. Loads
/// are whole grains, and their means are whole grains ÷ the cycles. Margins can be anything, and so
/// can the cycles of workers' machines.
fn next_cycle_time(problem: &Problem, cycle_time: i64) -> i64 {
    if problem.margins().is_some() || problem.team().is_some_and(Team::has_machines) {
        return cycle_time + 1;
    }
    let is_mean = problem.load_rule() == LoadRule::Average;
    let cycles = if is_mean { problem.cycles } else { 1 };
    let grain = i128::from(problem.grain);
    let next = |crew: usize| {
        let per = crew as i128 * cycles as i128;
        ceil((i128::from(cycle_time) * per / grain + 1) * grain, per)
    };
    problem
        .crews(cycle_time)
        .into_iter()
        .map(next)
        .min()
        .unwrap_or(cycle_time + 1)
}

impl<B: Balancer> CycleSearch<'_, B> {
    fn open(&self) -> MutexGuard<'_, Open> {
        lock(&self.open)
    }

    /// Changes each interval, drops the empty ones, and records the bound.
    fn narrow(&self, change: impl Fn(&RangeInclusive<i64>) -> RangeInclusive<i64>) {
        let mut open = self.open();
        open.0 = open
            .0
            .iter()
            .map(change)
            .filter(|interval| !interval.is_empty())
            .collect();
        let least_open = open.span().map_or(i64::MAX, |(least, _)| least);
        let reached = self.best.cycle_time().unwrap_or(i64::MAX);
        self.best.raise_least_cycle_time(least_open.min(reached));
    }

    fn found(&self, cycle_time: i64, solution: &B::Solution) {
        let cycle_time = self.best.balancer.tighten(cycle_time, solution);
        self.best.offer(cycle_time, solution);
        self.narrow(|interval| *interval.start()..=(cycle_time - 1).min(*interval.end()));
    }

    fn ruled_out(&self, cycle_time: i64) {
        let next = next_cycle_time(self.best.balancer.problem(), cycle_time);
        self.narrow(|interval| {
            if interval.contains(&cycle_time) {
                next..=*interval.end()
            } else {
                interval.clone()
            }
        });
    }

    /// Takes over what is known, then tries greedy plans ever further above the bound.
    fn start(&self, searcher: &mut Searcher) -> Flow {
        let balancer = self.best.balancer;
        let least = self.best.least_cycle_time();
        self.narrow(|interval| least.max(*interval.start())..=*interval.end());
        if let Some((score, solution)) = self.best.get() {
            self.found(score.cycle_time, &solution);
        }
        let Some((least, most)) = self.open().span() else {
            return Ok(());
        };
        let mut margin = least / FIRST_MARGIN + 1;
        loop {
            let cycle_time = (least + margin).min(most);
            let suffices = |solution: &B::Solution| {
                balancer.score(cycle_time, solution).operators <= self.operators
            };
            match balancer.greedy(cycle_time, searcher).filter(suffices) {
                Some(solution) => self.found(cycle_time, &solution),
                None if cycle_time < most => {
                    margin *= 2;
                    continue;
                }
                None => {}
            }
            return searcher.spend(1);
        }
    }

    fn turn(&self, tactic: Tactic<B::Kind>, effort: u32, searcher: &mut Searcher) -> Flow<Turn> {
        let in_units = |cycle_time: i64| Time::from_millionths(cycle_time).to_f64();
        let least = self.open().span().map(|(least, _)| least);
        searcher.step(Sample {
            best: self.best.cycle_time().map(in_units),
            bound: least.map(in_units),
            ..Sample::of(tactic.stage, "cycle time")
        })?;
        let intervals = self.open().0.clone();
        let mut turn = Turn::TryHarder;
        for interval in intervals.iter().rev() {
            if self.gallop(interval, tactic, effort, searcher)? == Turn::Retire {
                turn = Turn::Retire;
            }
        }
        Ok(turn)
    }

    /// A better plan is likeliest just below the best one and a proof just above the bound, so
    /// probes start at that end of the interval and take longer strides while they succeed.
    fn gallop(
        &self,
        interval: &RangeInclusive<i64>,
        tactic: Tactic<B::Kind>,
        effort: u32,
        searcher: &mut Searcher,
    ) -> Flow<Turn> {
        let problem = self.best.balancer.problem();
        let mut stride = 0;
        let mut first_stride = match problem.team() {
            Some(_) => (interval.end() - interval.start()) / FIRST_STRIDE,
            None => 0,
        };
        loop {
            let left = self
                .open()
                .0
                .iter()
                .find(|open| interval.contains(open.start()))
                .cloned();
            let Some((low, high)) = left.map(RangeInclusive::into_inner) else {
                return Ok(Turn::TryHarder);
            };
            let reach = stride.min((high - low) / 2);
            let cycle_time = if tactic.raises_bound {
                low + reach
            } else {
                high - reach
            };
            match self.probe(tactic.kind, cycle_time, effort, searcher)? {
                Verdict::Found(solution) => self.found(cycle_time, &solution),
                Verdict::Impossible => self.ruled_out(cycle_time),
                Verdict::Unknown | Verdict::Exhausted if reach > 0 => {
                    stride = 0;
                    first_stride /= GALLOP;
                    continue;
                }
                Verdict::Unknown => return Ok(Turn::TryHarder),
                Verdict::Exhausted => return Ok(Turn::Retire),
            }
            stride = (stride * GALLOP)
                .max(problem.grain.max(first_stride))
                .min(high - low);
        }
    }

    fn probe(
        &self,
        kind: B::Kind,
        cycle_time: i64,
        effort: u32,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<B::Solution>> {
        searcher.spend(1)?;
        let balancer = self.best.balancer;
        if balancer.least_operators(cycle_time) > self.operators {
            return Ok(Verdict::Impossible);
        }
        let known = self.best.get();
        let probe = Probe {
            cycle_time,
            operators: self
                .operators
                .min(balancer.problem().most_operators(cycle_time)),
            effort,
            hint: known.as_ref().map(|(_, solution)| solution),
            wanted: &|| self.open().contains(cycle_time),
        };
        balancer.probe(kind, &probe, searcher)
    }
}
