//! The fewest operators at a given cycle time (type 1).
//!
//! Tactics that seek plans are asked for one operator fewer than the best plan has, and those that
//! raise the bound for as few as the bound allows, until the two meet.

use super::portfolio::{Portfolio, Turn};
use super::{Allowance, Balancer, Best, Goal, Probe, Verdict};
use crate::error::{Error, Result};
use crate::line::Time;
use crate::search::{Flow, Sample, Searcher};

/// After a vain turn of so many evaluations, the best plan is likely to stay for a while.
const STALL: u64 = 100_000;

/// Finds any plan at all, or says why there is none.
pub(in crate::balance) fn first_plan<B: Balancer>(best: &Best<B>, cycle_time: i64) -> Result<()> {
    first_plan_by(best, cycle_time, 1.0)
}

fn first_plan_by<B: Balancer>(best: &Best<B>, cycle_time: i64, until: f64) -> Result<()> {
    if greedy_plan(best, cycle_time) {
        return Ok(());
    }
    let most = best.balancer.problem().most_operators(cycle_time);
    let mut tactics = best.balancer.tactics();
    tactics.retain(|tactic| !tactic.raises_bound);
    let portfolio = Portfolio::new(tactics);
    best.search.on_all_threads(until, |searcher| {
        while best.score().is_none() && best.least_operators() <= most {
            turn(best, cycle_time, &portfolio, searcher)?;
        }
        Ok(())
    });
    match best.score() {
        Some(_) => Ok(()),
        None if best.least_operators() > most && best.balancer.problem().team().is_some() => {
            Err(Error::impossible(&format!(
                "those present cannot keep {} at a cycle time of {}; seek the shortest cycle for \
                 them instead (--everyone)",
                best.balancer.problem().constraints(),
                Time::from_millionths(cycle_time)
            )))
        }
        None if best.least_operators() > most => Err(Error::impossible(&format!(
            "no plan keeps {} at a cycle time of {}; loosen one of them or raise the cycle time",
            best.balancer.problem().constraints(),
            Time::from_millionths(cycle_time)
        ))),
        None => Err(Error::no_plan_found()),
    }
}

/// As few operators as can be found by `until`, or nothing if even a first plan needs a search.
pub(in crate::balance) fn fewest_if_easy<B: Balancer>(best: &Best<B>, cycle_time: i64, until: f64) {
    if greedy_plan(best, cycle_time) {
        fewest(best, Allowance::fixed(until));
    }
}

/// As few operators as can be found by `until`, if any plan can.
pub(in crate::balance) fn fewest_by<B: Balancer>(best: &Best<B>, cycle_time: i64, until: f64) {
    if first_plan_by(best, cycle_time, until).is_ok() {
        fewest(best, Allowance::fixed(until));
    }
}

/// Whether there is a plan afterwards.
fn greedy_plan<B: Balancer>(best: &Best<B>, cycle_time: i64) -> bool {
    let greedy = |searcher: &mut Searcher| Ok(best.balancer.greedy(cycle_time, searcher));
    if let Some(solution) = best.search.on_one_thread(1.0, greedy).flatten() {
        best.offer(cycle_time, &solution);
    }
    best.score().is_some()
}

/// Closes the gap between the best plan and the bound.
pub(super) fn fewest<B: Balancer>(best: &Best<B>, allowance: Allowance) {
    let Some(cycle_time) = best.cycle_time() else {
        return;
    };
    best.raise_least_operators(cycle_time, best.balancer.least_operators(cycle_time));
    if best.is_proved(Goal::Operators) {
        return;
    }
    let portfolio = Portfolio::new(best.balancer.tactics());
    let has_later_goals = best.balancer.problem().has_later_goals();
    let count = || best.score().map(|score| score.operators);
    best.search.on_all_threads(allowance.until, |searcher| {
        let mut tidied = None;
        while !best.is_proved(Goal::Operators) {
            let operators = count();
            let before = searcher.spent();
            turn(best, cycle_time, &portfolio, searcher)?;
            if count() != operators {
                allowance.note_improvement(searcher);
            }
            let has_stalled = searcher.spent() - before > STALL && count() == operators;
            if searcher.index == 0 && has_stalled && tidied != operators && has_later_goals {
                tidied = operators;
                best.balancer.tidy(best, searcher)?;
            }
        }
        searcher.step(sample(best, "fewest operators proved"))
    });
}

fn turn<B: Balancer>(
    best: &Best<B>,
    cycle_time: i64,
    portfolio: &Portfolio<B::Kind>,
    searcher: &mut Searcher,
) -> Flow {
    portfolio.turn(searcher, |tactic, effort, searcher| {
        searcher.step(sample(best, tactic.stage))?;
        let known = best.get();
        let fewer = match &known {
            Some((score, _)) => score.operators - 1,
            None => best.balancer.problem().most_operators(cycle_time),
        };
        let operators = if tactic.raises_bound {
            best.least_operators().min(fewer)
        } else {
            fewer
        };
        let wanted = || {
            best.least_operators() <= operators
                && best.score().is_none_or(|score| score.operators > operators)
        };
        // Another thread may have closed the gap since this turn began.
        if !wanted() {
            return Ok(Turn::Repeat);
        }
        let hint = known.as_ref().map(|(_, solution)| solution);
        let probe = Probe {
            cycle_time,
            operators,
            effort,
            hint,
            wanted: &wanted,
        };
        match best.balancer.probe(tactic.kind, &probe, searcher)? {
            Verdict::Found(solution) => _ = best.offer(cycle_time, &solution),
            Verdict::Impossible => best.raise_least_operators(cycle_time, operators + 1),
            Verdict::Unknown if wanted() => return Ok(Turn::TryHarder),
            Verdict::Unknown => {}
            Verdict::Exhausted => return Ok(Turn::Retire),
        }
        Ok(Turn::Repeat)
    })
}

fn sample<B: Balancer>(best: &Best<B>, stage: &'static str) -> Sample {
    Sample {
        best: best.score().map(|score| score.operators as f64),
        bound: Some(best.least_operators() as f64),
        ..Sample::of(stage, "operators")
    }
}
