//! Two-sided lines, straight or folded into a U: the paper's method, and the tactics of `auto` and `exact`.

pub(super) mod anneal;
mod beam;
mod bench;
mod exhaustive;
mod folds;
mod sampler;
mod timetable;

use self::beam::{Beam, Wish};
use self::exhaustive::{Exhaustive, Limits};
use self::folds::Folded;
use super::goals::{Balancer, Best, Probe, Score, Tactic, Verdict};
use super::problem::{Problem, ceil};
use super::{Evaluation, Plan, Smoothing};
use crate::line::{Layout, Side, Time};
use crate::search::{Flow, Sample, Searcher};

/// Exhaustive search has no chance with more tasks than this.
const SMALL_LINE: usize = 32;

#[derive(Debug, Clone, Copy)]
pub(super) enum Kind {
    Beam,
    Exhaustive,
}

pub(super) struct TwoSided<'a> {
    pub problem: &'a Problem<'a>,
}

impl TwoSided<'_> {
    fn evaluate(&self, cycle: i64, folded: &Folded) -> (Plan, Evaluation) {
        let plan = self.plan(cycle, folded);
        let evaluation = Evaluation::of(self.problem.line, &plan)
            .expect("the problem's own plans are well formed");
        (plan, evaluation)
    }

    /// Tries to beat the record on idle time, then on positions. Returns whether neither can be done.
    fn prove(&self, best: &Best<Self>, steps: u64, searcher: &mut Searcher) -> Flow<bool> {
        let idle_counts = self.problem.smoothing == Smoothing::MaxIdle;
        for shorter_line in [false, true].into_iter().skip(usize::from(!idle_counts)) {
            while let Some((record, folded)) = best.get() {
                let (cycle, operators) = (record.cycle, record.operators);
                let idle = if idle_counts {
                    self.evaluate(cycle, &folded)
                        .1
                        .metrics
                        .max_idle
                        .millionths()
                } else {
                    cycle
                };
                let positions = shorter_line.then_some(record.positions - 1);
                let limits = Limits {
                    cycle,
                    operators,
                    idle: idle - i64::from(!shorter_line),
                    positions,
                };
                match Exhaustive::new(self.problem, limits, steps, searcher).find()? {
                    Verdict::Found(better) => _ = best.offer(cycle, &better),
                    Verdict::Impossible => break,
                    Verdict::Unknown | Verdict::Exhausted => return Ok(false),
                }
            }
        }
        Ok(true)
    }
}

impl Balancer for TwoSided<'_> {
    type Solution = Folded;
    type Kind = Kind;

    fn problem(&self) -> &Problem<'_> {
        self.problem
    }

    /// Work tied to a side needs operators on that side. Unless an operator is shared, he sees every model whole.
    fn least_operators(&self, cycle: i64) -> usize {
        let problem = self.problem;
        let needed = |capacity: i128, size: &dyn Fn(usize) -> i128| {
            let on = |side: Option<Side>| {
                let sizes = || {
                    (0..problem.tasks())
                        .filter(|&task| side.is_none_or(|side| problem.side(task) == side))
                        .map(size)
                };
                let over_half = sizes().filter(|&size| 2 * size > capacity).count();
                (ceil(sizes().sum(), capacity) as usize)
                    .max(over_half)
                    .max(sizes().take(1).count())
            };
            on(None).max(on(Some(Side::Left)) + on(Some(Side::Right)))
        };
        let whole_models = if problem.line.layout == Layout::TwoSided {
            problem.models
        } else {
            0
        };
        let by_model = (0..whole_models)
            .map(|model| needed(cycle.into(), &|task| problem.times(task)[model].into()));
        let by_mean = needed(i128::from(cycle) * problem.cycles as i128, &|task| {
            problem.work[task]
        });
        by_model.fold(by_mean.max(problem.least_operators(cycle)), usize::max)
    }

    fn greedy(&self, cycle: i64, searcher: &mut Searcher) -> Option<Folded> {
        let wish = Wish {
            cycle,
            operators: self.problem.tasks(),
            most_idle: None,
            position_cost: 0.5,
        };
        (0..8).find_map(|effort| {
            Beam::new(self.problem, wish, effort / 2)
                .run(searcher, &|_, _| Ok(true))
                .ok()
                .flatten()
        })
    }

    fn tactics(&self) -> Vec<Tactic<Kind>> {
        let beam = Tactic {
            kind: Kind::Beam,
            stage: "beam search",
            share: 1.0,
            raises_bound: false,
        };
        let exhaustive = Tactic {
            kind: Kind::Exhaustive,
            stage: "branch and bound",
            ..beam
        };
        if self.problem.tasks() <= SMALL_LINE {
            vec![beam, exhaustive]
        } else {
            vec![beam]
        }
    }

    fn probe(
        &self,
        kind: Kind,
        probe: &Probe<Folded>,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<Folded>> {
        let Probe {
            cycle,
            operators,
            effort,
            ..
        } = *probe;
        match kind {
            Kind::Beam => {
                let wish = Wish {
                    cycle,
                    operators,
                    most_idle: None,
                    position_cost: 0.02 * searcher.uniform(),
                };
                let found = Beam::new(self.problem, wish, effort)
                    .run(searcher, &|searcher, work| {
                        searcher.spend(work).map(|()| (probe.wanted)())
                    })?;
                Ok(found.map_or(Verdict::Unknown, Verdict::Found))
            }
            Kind::Exhaustive => Exhaustive::new(
                self.problem,
                Limits {
                    cycle,
                    operators,
                    idle: cycle,
                    positions: None,
                },
                2000 << effort,
                searcher,
            )
            .find(),
        }
    }

    fn smooth(&self, best: &Best<Self>, searcher: &mut Searcher) -> Flow {
        let smoothing = self.problem.smoothing;
        let provable = matches!(smoothing, Smoothing::MaxIdle | Smoothing::None);
        let (mut beam_effort, mut proof_steps) = (0, 20_000);
        while let Some((record, folded)) = best.get() {
            let at_floor = smoothing == Smoothing::None
                || (smoothing != Smoothing::Z && record.smoothing == 0.0);
            if at_floor && record.positions <= record.operators.div_ceil(2) {
                return Ok(());
            }
            if provable
                && searcher.index == 0
                && self.problem.tasks() <= SMALL_LINE
                && searcher.spent() > proof_steps
            {
                proof_steps = searcher.spent().saturating_mul(2);
                if self.prove(best, proof_steps, searcher)? {
                    return Ok(());
                }
                continue;
            }
            let idle = self
                .evaluate(record.cycle, &folded)
                .1
                .metrics
                .max_idle
                .millionths();
            let shorter_line = smoothing == Smoothing::None || searcher.chance(0.3);
            let allowed = if shorter_line {
                idle
            } else {
                (idle as f64 * (1.0 - 0.3 * searcher.uniform() * searcher.uniform())) as i64
            };
            let wish = Wish {
                cycle: record.cycle,
                operators: record.operators,
                most_idle: (smoothing != Smoothing::None).then_some(allowed),
                position_cost: searcher.uniform() * if shorter_line { 0.3 } else { 0.02 },
            };
            match Beam::new(self.problem, wish, beam_effort / 4)
                .run(searcher, &|searcher, work| {
                    searcher.spend(work).map(|()| true)
                })? {
                Some(found) if best.offer(record.cycle, &found) => {}
                _ => beam_effort += 1,
            }
            let (measure, value) = match smoothing {
                Smoothing::None => ("positions", record.positions as f64),
                Smoothing::Z => ("Z", record.operators as f64 + record.smoothing),
                Smoothing::Adw => ("ADW", record.smoothing),
                Smoothing::MaxIdle => ("max idle", record.smoothing),
            };
            searcher.step(Sample {
                best: Some(value),
                ..Sample::of("smoothing", measure)
            })?;
        }
        searcher.spend(0)
    }

    fn score(&self, cycle: i64, folded: &Folded) -> Score {
        let (plan, Evaluation { metrics, .. }) = self.evaluate(cycle, folded);
        let smoothing = match self.problem.smoothing {
            Smoothing::Z => metrics.z.map_or(f64::MAX, |z| z - metrics.operators as f64),
            Smoothing::Adw => metrics.adw,
            Smoothing::MaxIdle => metrics.max_idle.to_f64(),
            Smoothing::None => 0.0,
        };
        Score {
            cycle,
            operators: metrics.operators,
            smoothing,
            positions: plan.positions,
            ..Score::default()
        }
    }

    fn tighten(&self, cycle: i64, folded: &Folded) -> i64 {
        let (_, evaluation) = self.evaluate(cycle, folded);
        let timed_tasks = (0..self.problem.cycles)
            .flat_map(|r| evaluation.schedule(self.problem.line, r).concat());
        timed_tasks
            .map(|timed| timed.end)
            .max()
            .unwrap_or(Time::ZERO)
            .millionths()
    }

    fn plan(&self, cycle: i64, folded: &Folded) -> Plan {
        folded.to_plan(self.problem, cycle)
    }
}
