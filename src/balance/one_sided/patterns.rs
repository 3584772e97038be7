//! A mixed-model U: searches for the sequence, and the gaps between legs, under which the beam search does best.

use super::OneSided;
use super::assignment::Assignment;
use super::beam::{Beam, Course};
use super::packing::Measure;
use super::state::State;
use crate::balance::goals::{Probe, Verdict};
use crate::search::{Flow, Searcher, lock};

/// Past this effort, more turns pay better than wider ones.
const MOST_EFFORT: u32 = 14;
/// The share of the effort that goes into each scout's width rather than into their number.
const SCOUT_WIDTH: f64 = 0.45;
/// The best few patterns get a wide pass, with so many steps less than the whole effort.
const FINALISTS: usize = 2;
const FINALIST_SAVING: u32 = 2;
/// A finalist's near miss is annealed briefly and coolly, since it seldom needs much or gains from more.
const REPAIR_SAVING: u32 = 3;
const REPAIR_HEAT: f64 = 0.3;

/// Many narrow passes scout for good patterns, and then the best get wide ones.
pub(super) fn breed(
    balancer: &OneSided,
    measures: &[Measure],
    probe: &Probe<Assignment>,
    searcher: &mut Searcher,
) -> Flow<Verdict<Assignment>> {
    let (problem, effort) = (balancer.problem, probe.effort.min(MOST_EFFORT));
    let pool = || {
        let mut pool = lock(&balancer.pool);
        pool.turn_to(probe.cycle, probe.operators);
        pool
    };
    let narrow = (f64::from(effort) * SCOUT_WIDTH) as u32;
    let (scouts, wide) = (
        1_usize << (effort - narrow),
        effort.saturating_sub(FINALIST_SAVING),
    );
    for turn in
        (0..scouts + if wide > narrow { FINALISTS } else { 0 }).take_while(|_| (probe.wanted)())
    {
        let finalist = turn
            .checked_sub(scouts)
            .and_then(|place| pool().ranked(place));
        let (effort, is_scout) = if finalist.is_some() {
            (wide, false)
        } else {
            (narrow, true)
        };
        let pattern = finalist.unwrap_or_else(|| {
            pool().vary(problem, probe.hint.map(|hint| &hint.sequence), searcher)
        });
        let (pass, prices) = (Probe { effort, ..*probe }, pool().prices.clone());
        searcher.spend(problem.tasks() as u64)?;
        let beam = Beam::new(
            problem,
            balancer.graph(),
            Course::Sequenced,
            measures,
            &pass,
        );
        let Verdict::Found(plan) = beam.run(&pattern, &prices, &pass, searcher)? else {
            continue;
        };
        let state = State::new(problem, probe.cycle, &plan);
        if state.totals.overload == 0 {
            return balancer.honour_zoning(plan, probe, searcher);
        } else if is_scout {
            let mut pool = pool();
            pool.correct_prices(&state);
            pool.rate(pattern, &state);
            continue;
        }
        let brief = Probe {
            effort: effort.saturating_sub(REPAIR_SAVING),
            ..*probe
        };
        if let found @ Verdict::Found(_) = balancer.repair(&plan, &brief, REPAIR_HEAT, searcher)? {
            return Ok(found);
        }
    }
    Ok(Verdict::Unknown)
}
