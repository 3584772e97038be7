//! The fewest operators at a given cycle time.

use super::rota::{Rota, Turn};
use super::{Balancer, Best, Probe, Verdict, impossible, not_found};
use crate::error::Result;
use crate::line::Time;
use crate::search::{Flow, Sample, Searcher};

/// After a vain turn of so many evaluations, the best plan is likely to stay for a while.
const STALL: u64 = 100_000;

/// Finds any plan at all, or says why there is none.
pub(in crate::balance) fn first_plan<B: Balancer>(best: &Best<B>, cycle: i64) -> Result<()> {
    let balancer = best.balancer;
    best.raise_bound(balancer.least_operators(cycle));
    if greedy_plan(best, cycle) {
        return Ok(());
    }
    let most = balancer.problem().most_operators(cycle);
    let rota = Rota::new(
        balancer
            .tactics()
            .into_iter()
            .filter(|tactic| !tactic.raises_bound)
            .collect(),
    );
    best.search.on_all_threads(1.0, |searcher| {
        while best.score().is_none() && best.least_operators() <= most {
            turn(best, cycle, &rota, searcher)?;
        }
        Ok(())
    });
    match best.score() {
        Some(_) => Ok(()),
        None if best.least_operators() > most => Err(impossible(&format!(
            "no plan keeps the precedence, the zoning and the fixed stations at a cycle time of {}; \
             loosen one of them or raise the cycle time",
            Time::from_millionths(cycle)
        ))),
        None => Err(not_found()),
    }
}

/// As few operators as can be found by `until`, or nothing if even a first plan would need a search.
pub(in crate::balance) fn fewest_if_easy<B: Balancer>(best: &Best<B>, cycle: i64, until: f64) {
    if greedy_plan(best, cycle) {
        fewest(best, cycle, until);
    }
}

fn greedy_plan<B: Balancer>(best: &Best<B>, cycle: i64) -> bool {
    let solution = best
        .search
        .on_one_thread(1.0, |searcher| Ok(best.balancer.greedy(cycle, searcher)))
        .flatten();
    solution
        .inspect(|solution| _ = best.offer(cycle, solution))
        .is_some()
}

/// Closes the gap between the best plan and the bound, until the share `until` of the budget is used.
pub(super) fn fewest<B: Balancer>(best: &Best<B>, cycle: i64, until: f64) {
    best.raise_bound(best.balancer.least_operators(cycle));
    if best.operators_proved() {
        return;
    }
    let rota = Rota::new(best.balancer.tactics());
    best.search.on_all_threads(until, |searcher| {
        let mut tidied = None;
        while !best.operators_proved() {
            let (operators, before) = (best.score().map(|score| score.operators), searcher.spent());
            turn(best, cycle, &rota, searcher)?;
            let has_stalled = searcher.spent() - before > STALL
                && best.score().map(|score| score.operators) == operators;
            if searcher.index == 0
                && has_stalled
                && tidied != operators
                && best.balancer.problem().has_later_goals()
            {
                tidied = operators;
                best.balancer.tidy(best, searcher)?;
            }
        }
        searcher.step(sample(best, "fewest operators proved"))
    });
}

fn turn<B: Balancer>(
    best: &Best<B>,
    cycle: i64,
    rota: &Rota<B::Kind>,
    searcher: &mut Searcher,
) -> Flow {
    rota.turn(searcher, |tactic, effort, searcher| {
        searcher.step(sample(best, tactic.stage))?;
        let hint = best.get();
        let fewer = hint.as_ref().map_or_else(
            || best.balancer.problem().most_operators(cycle),
            |h| h.0.operators - 1,
        );
        let operators = if tactic.raises_bound {
            best.least_operators().min(fewer)
        } else {
            fewer
        };
        let wanted = || {
            best.least_operators() <= operators
                && best.score().is_none_or(|s| s.operators > operators)
        };
        let probe = Probe {
            cycle,
            operators,
            effort,
            hint: hint.as_ref().map(|hint| &hint.1),
            wanted: &wanted,
        };
        match best.balancer.probe(tactic.kind, &probe, searcher)? {
            Verdict::Found(solution) => _ = best.offer(cycle, &solution),
            Verdict::Impossible => best.raise_bound(operators + 1),
            Verdict::Unknown if wanted() => return Ok(Turn::TryHarder),
            Verdict::Unknown => {}
            Verdict::Exhausted => return Ok(Turn::Retire),
        }
        Ok(Turn::Repeat)
    })
}

fn sample<B: Balancer>(best: &Best<B>, stage: &'static str) -> Sample {
    let operators = best.score().map(|score| score.operators as f64);
    Sample {
        best: operators,
        bound: Some(best.least_operators() as f64),
        ..Sample::of(stage, "operators")
    }
}
