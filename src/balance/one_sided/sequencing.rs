//! A mixed-model U: searches for the sequence, and the gaps between legs, under which the beam
//! search does best.
//!
//! It is ours, and has no parameters. Many narrow passes try configurations from an [`Elite`] pool,
//! each rated by the overload left for its last station. The best few then get wide passes, and
//! their near misses a short repair. It proves nothing.
//!
//! [`Elite`]: super::elite::Elite

use super::OneSided;
use super::assignment::Assignment;
use super::beam::{Beam, Direction};
use super::state::State;
use crate::balance::bounds::Packing;
use crate::balance::goals::{Probe, Verdict};
use crate::search::{Flow, Searcher, lock};

/// Past this effort, more turns pay better than wider ones.
const MOST_EFFORT: u32 = 14;
/// The share of the effort that goes into the width of the narrow passes, not into their number.
const NARROW_SHARE: f64 = 0.45;
/// So many configurations get a wide pass, with so many steps less than the whole effort.
const WIDE_PASSES: usize = 2;
const WIDE_SAVING: u32 = 2;
/// A near miss is annealed briefly and coolly, since it seldom needs much or gains from more.
const REPAIR_SAVING: u32 = 3;
const REPAIR_HEAT: f64 = 0.3;

pub(super) fn search(
    balancer: &OneSided,
    packings: &[Packing],
    probe: &Probe<Assignment>,
    searcher: &mut Searcher,
) -> Flow<Verdict<Assignment>> {
    let problem = balancer.problem;
    let elite = || {
        let mut elite = lock(&balancer.elite);
        elite.turn_to(probe.cycle_time, probe.operators);
        elite
    };
    let effort = probe.effort.min(MOST_EFFORT);
    let narrow = (f64::from(effort) * NARROW_SHARE) as u32;
    let wide = effort.saturating_sub(WIDE_SAVING);
    let narrow_passes = 1_usize << (effort - narrow);
    let passes = narrow_passes + if wide > narrow { WIDE_PASSES } else { 0 };
    let known = probe.hint.map(|hint| &hint.sequence[..]);
    for pass in (0..passes).take_while(|_| (probe.wanted)()) {
        let chosen = pass
            .checked_sub(narrow_passes)
            .and_then(|rank| elite().ranked(rank));
        let is_wide = chosen.is_some();
        let configuration = chosen.unwrap_or_else(|| elite().vary(problem, known, searcher));
        let pass = Probe {
            effort: if is_wide { wide } else { narrow },
            ..*probe
        };
        searcher.spend(problem.tasks() as u64)?;
        let beam = Beam::new(
            problem,
            balancer.graph(),
            Direction::Sequenced,
            packings,
            &configuration,
            &pass,
        );
        let Verdict::Found(plan) = beam.run(searcher)? else {
            continue;
        };
        let state = State::new(problem, probe.cycle_time, &plan);
        if state.is_feasible_with(probe.operators) {
            return Ok(Verdict::Found(state.assignment()));
        }
        if !is_wide {
            elite().learn(configuration, &state);
        }
        // With no overload, only a rule at the last station or an empty station is amiss.
        if is_wide || state.totals.overload == 0 {
            let brief = Probe {
                effort: pass.effort.saturating_sub(REPAIR_SAVING),
                ..*probe
            };
            if let found @ Verdict::Found(_) =
                balancer.repair(&plan, &brief, REPAIR_HEAT, searcher)?
            {
                return Ok(found);
            }
        }
    }
    Ok(Verdict::Unknown)
}
