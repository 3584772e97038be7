//! The shortest cycle for a head count, by bisection with rising effort.

use std::ops::RangeInclusive;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard};

use super::rota::{Rota, Turn};
use super::{Balancer, Best, Probe, Tactic, Verdict, impossible, not_found};
use crate::balance::LoadRule;
use crate::balance::problem::{Problem, ceil};
use crate::error::Result;
use crate::line::text::counted;
use crate::line::{MILLION, Time};
use crate::search::{Flow, Sample, Searcher, lock};

/// The cycle times not yet ruled out, as rising stretches. Within a stretch no station's crew changes,
/// so a plan for one cycle time holds for every longer one; across stretches it may not.
struct Open(Vec<RangeInclusive<i64>>);

struct Hunt<'a, B: Balancer> {
    best: &'a Best<'a, B>,
    operators: usize,
    open: Mutex<Open>,
}

/// Returns the shortest cycle found, and whether it is proved. With no plan yet, it may use more of the budget.
pub(super) fn shortest<B: Balancer>(
    best: &Best<B>,
    operators: usize,
    until: f64,
    without_a_plan: f64,
) -> Result<(i64, bool)> {
    let hunt = Hunt {
        best,
        operators,
        open: Mutex::new(Open::new(best.balancer.problem(), operators)),
    };
    best.search
        .on_one_thread(1.0, |searcher| hunt.start(searcher));
    let rota = Rota::new(best.balancer.tactics());
    let run = |until, enough: &(dyn Fn() -> bool + Sync)| {
        best.search.on_all_threads(until, |searcher| {
            while !hunt.open().0.is_empty() && !enough() {
                rota.turn(searcher, |tactic, effort, searcher| {
                    hunt.turn(tactic, effort, searcher)
                })?;
            }
            Ok(())
        });
    };
    run(without_a_plan, &|| best.score().is_some());
    run(until, &|| false);
    let settled = hunt.open().0.is_empty();
    match best.score() {
        Some(score) => Ok((score.cycle, settled)),
        None if settled => Err(impossible(&format!(
            "no cycle time lets {} keep the sides, the zoning and the fixed stations; allow more operators",
            counted(operators, "operator")
        ))),
        None => Err(not_found()),
    }
}

impl Open {
    fn new(problem: &Problem, operators: usize) -> Self {
        let by_work = ceil(
            problem.total_work,
            operators as i128 * problem.cycles as i128,
        )
        .max(1);
        let longest = (0..problem.tasks())
            .map(|task| problem.least_cycle(task))
            .max()
            .unwrap_or(0);
        let most = problem
            .longest
            .iter()
            .fold(1, |sum: i64, &time| sum.saturating_add(time))
            .min(Time::MAX.millionths());
        let mut starts = vec![if problem.is_parallel() {
            by_work
        } else {
            next_cycle(problem, by_work.max(longest) - 1)
        }];
        if problem.is_parallel() {
            for &time in &problem.longest {
                let breaks =
                    (1..=operators.min(1_000_000)).map(|crew| ceil(time.into(), crew as i128));
                starts.extend(breaks.take_while(|&cycle| cycle > by_work));
            }
            starts.sort_unstable();
            starts.dedup();
        }
        let ends = starts
            .iter()
            .skip(1)
            .map(|start| start - 1)
            .chain([most.max(starts[starts.len() - 1])]);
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

    fn contains(&self, cycle: i64) -> bool {
        self.0
            .get(self.0.partition_point(|stretch| *stretch.end() < cycle))
            .is_some_and(|s| s.contains(&cycle))
    }
}

/// The next cycle time above this one at which some load could begin to fit.
fn next_cycle(problem: &Problem, cycle: i64) -> i64 {
    if problem.is_parallel() {
        return cycle + 1;
    }
    let per = if problem.rule == LoadRule::Average {
        problem.cycles as i128
    } else {
        1
    };
    let grain = i128::from(problem.grain);
    ceil((i128::from(cycle) * per / grain + 1) * grain, per).max(1)
}

impl<B: Balancer> Hunt<'_, B> {
    fn open(&self) -> MutexGuard<'_, Open> {
        lock(&self.open)
    }

    /// Changes each stretch, drops the empty ones, and publishes the bound.
    fn narrow(&self, change: impl Fn(&RangeInclusive<i64>) -> RangeInclusive<i64>) {
        let mut open = self.open();
        open.0 = open
            .0
            .iter()
            .map(change)
            .filter(|stretch| !stretch.is_empty())
            .collect();
        let least = open
            .0
            .first()
            .map(|stretch| *stretch.start())
            .or(self.best.score().map(|score| score.cycle));
        self.best.least_cycle.store(least.unwrap_or(1), Relaxed);
    }

    fn found(&self, cycle: i64, solution: &B::Solution) {
        let cycle = self.best.balancer.tighten(cycle, solution).max(1);
        self.best.offer(cycle, solution);
        self.narrow(|stretch| *stretch.start()..=(cycle - 1).min(*stretch.end()));
    }

    fn ruled_out(&self, cycle: i64) {
        let next = next_cycle(self.best.balancer.problem(), cycle);
        self.narrow(|stretch| {
            if stretch.contains(&cycle) {
                next..=*stretch.end()
            } else {
                stretch.clone()
            }
        });
    }

    /// A first plan, unless one was handed in, from greedy probes with the cycle growing away from the bound.
    fn start(&self, searcher: &mut Searcher) -> Flow {
        self.narrow(Clone::clone);
        if let Some((score, solution)) = self.best.get() {
            self.found(score.cycle, &solution);
            return searcher.spend(1);
        }
        let Some((least, most)) = self.open().span() else {
            return Ok(());
        };
        let mut margin = least / 32 + 1;
        loop {
            let cycle = (least + margin).min(most);
            let greedy = self.best.balancer.greedy(cycle, searcher);
            match greedy.filter(|solution| {
                self.best.balancer.score(cycle, solution).operators <= self.operators
            }) {
                Some(solution) => self.found(cycle, &solution),
                None if cycle < most => {
                    margin *= 2;
                    continue;
                }
                None => {}
            }
            return searcher.spend(1);
        }
    }

    fn turn(&self, tactic: Tactic<B::Kind>, effort: u32, searcher: &mut Searcher) -> Flow<Turn> {
        let in_units = |cycle: i64| cycle as f64 / MILLION as f64;
        let (best, bound) = (
            self.best.score().map(|s| in_units(s.cycle)),
            in_units(self.best.least_cycle.load(Relaxed)),
        );
        searcher.step(Sample {
            best,
            bound: Some(bound),
            ..Sample::of(tactic.stage, "cycle time")
        })?;
        let stretches = self.open().0.clone();
        let mut turn = Turn::TryHarder;
        for stretch in stretches.iter().rev() {
            // A better plan is likeliest just below the best one and a proof just above the bound,
            // so probes start at that end and take longer strides while they succeed.
            let mut stride = 0;
            loop {
                let left = self
                    .open()
                    .0
                    .iter()
                    .find(|open| stretch.contains(open.start()))
                    .cloned();
                let Some((low, high)) = left.map(RangeInclusive::into_inner) else {
                    break;
                };
                let reach = stride.min((high - low) / 2);
                let cycle = if tactic.raises_bound {
                    low + reach
                } else {
                    high - reach
                };
                match self.probe(tactic.kind, cycle, effort, searcher)? {
                    Verdict::Found(solution) => self.found(cycle, &solution),
                    Verdict::Impossible => self.ruled_out(cycle),
                    Verdict::Unknown | Verdict::Exhausted if reach > 0 => {
                        stride = 0;
                        continue;
                    }
                    Verdict::Unknown => break,
                    Verdict::Exhausted => {
                        turn = Turn::Retire;
                        break;
                    }
                }
                stride = (stride * 4)
                    .max(self.best.balancer.problem().grain)
                    .min(high - low);
            }
        }
        Ok(turn)
    }

    fn probe(
        &self,
        kind: B::Kind,
        cycle: i64,
        effort: u32,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<B::Solution>> {
        searcher.spend(1)?;
        if self.best.balancer.least_operators(cycle) > self.operators {
            return Ok(Verdict::Impossible);
        }
        let (hint, wanted) = (self.best.get(), || self.open().contains(cycle));
        let operators = self
            .operators
            .min(self.best.balancer.problem().most_operators(cycle));
        let probe = Probe {
            cycle,
            operators,
            effort,
            hint: hint.as_ref().map(|hint| &hint.1),
            wanted: &wanted,
        };
        self.best.balancer.probe(kind, &probe, searcher)
    }
}
