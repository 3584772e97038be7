//! A mixed-model U: searches for the sequence, and the gaps between legs, under which the beam search does best.

use super::OneSided;
use super::assignment::Assignment;
use super::beam::{Beam, Course, Pattern};
use super::packing::Measure;
use super::state::State;
use crate::balance::goals::{Probe, Verdict};
use crate::balance::meetings::{SHORT_SEQUENCE, promising_sequence};
use crate::balance::problem::Problem;
use crate::search::moves::swap_or_shift;
use crate::search::{Flow, Worker};

/// A pattern, and the plan that it led to, with that plan's overload.
struct Trial {
    pattern: Pattern,
    plan: Assignment,
    overload: i128,
}

/// Spends half of the effort on many narrow passes, each varying a good pattern, and half on wide ones for the best.
pub(super) fn breed(
    balancer: &OneSided,
    measures: &[Measure],
    probe: &Probe<Assignment>,
    worker: &mut Worker,
) -> Flow<Verdict<Assignment>> {
    let problem = balancer.problem;
    let effort = probe.effort.min(14);
    let narrow = effort / 4;
    let scouts = 1 << (effort - narrow);
    let mut trials: Vec<Trial> = Vec::new();
    for pass in 0..scouts + if effort > 3 { 4 } else { 0 } {
        let (pattern, effort) = match trials.get(pass - scouts.min(pass)).filter(|_| pass >= scouts) {
            Some(trial) => (trial.pattern.clone(), effort - 3),
            None => (vary(problem, &trials, probe, worker), narrow),
        };
        let beam_probe = Probe { effort, ..*probe };
        worker.spend(problem.tasks() as u64)?;
        let verdict = Beam::new(problem, balancer.graph(), Course::Sequenced, measures, &beam_probe).run(
            &pattern,
            &beam_probe,
            worker,
        )?;
        if let Verdict::Found(plan) = verdict {
            let state = State::new(problem, probe.cycle, &plan);
            if state.totals.overload == 0 {
                return balancer.repair(
                    &Assignment {
                        stations: if state.is_feasible() {
                            plan.stations
                        } else {
                            probe.operators.min(problem.tasks())
                        },
                        ..plan
                    },
                    probe,
                    0.5,
                    worker,
                );
            }
            let trial = Trial { pattern, overload: state.totals.overload, plan };
            if pass < scouts {
                trials.insert(trials.partition_point(|other| other.overload <= trial.overload), trial);
                trials.truncate(8);
            } else if let found @ Verdict::Found(_) =
                balancer.repair(&trial.plan, &Probe { effort: effort.saturating_sub(1), ..*probe }, 0.3, worker)?
            {
                return Ok(found);
            }
        }
        if !(probe.wanted)() {
            break;
        }
    }
    Ok(Verdict::Unknown)
}

fn vary(problem: &Problem, trials: &[Trial], probe: &Probe<Assignment>, worker: &mut Worker) -> Pattern {
    let choices = problem.cycles.min(probe.operators);
    let (spread, fresh) = (1 + worker.below(choices), trials.len() < 4 || worker.chance(0.25));
    let singles = worker.below(spread);
    if fresh {
        let known = probe.hint.filter(|_| worker.chance(0.2)).map(|hint| hint.sequence.clone());
        return Pattern::at_random(known.unwrap_or_else(|| promising_sequence(problem, worker)), singles, worker);
    }
    let among = 1 + worker.below(trials.len());
    let mut pattern = trials[worker.below(among)].pattern.clone();
    match worker.below(4) {
        0 => pattern.singles = singles,
        1 => {
            pattern.leanings =
                pattern.leanings.map(|leaning| if worker.chance(0.4) { worker.uniform() } else { leaning });
        }
        _ if problem.cycles <= SHORT_SEQUENCE && problem.fixed_sequence.is_none() => {
            swap_or_shift(&mut pattern.sequence, 0.5, worker);
        }
        _ => pattern.singles = (pattern.singles + [1, choices - 1][worker.below(2)]) % choices,
    }
    pattern
}
