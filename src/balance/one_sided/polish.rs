//! Anneals the later goals of a feasible plan: moves, stoppage and smoothness.

use super::OneSided;
use super::grid::Grid;
use super::state::State;
use crate::balance::goals::{Best, Score};
use crate::balance::{LoadRule, Smoothing};
use crate::search::cooling::{accepts, between};
use crate::search::{Flow, Sample, Searcher};

const LEVELS: u64 = 48;
/// The last temperature, relative to the first.
const COLD: f64 = 0.003;

struct Polish<'a, 'b> {
    state: &'b mut State<'a>,
    grid: Grid,
    operators: usize,
    scratch: Vec<usize>,
}

/// One anneal of so many moves. Every improvement goes to `best`, and every level to `report`.
pub(super) fn polish(
    state: &mut State,
    moves: u64,
    best: &Best<OneSided>,
    searcher: &mut Searcher,
    report: fn(Sample, &mut Searcher) -> Flow,
) -> Flow {
    let mut polish = Polish {
        grid: Grid::of(state),
        operators: state.totals.operators,
        scratch: Vec::new(),
        state,
    };
    let mut score = polish.grid.score(polish.state);
    best.offer(score.cycle, &polish.state.assignment());
    let typical_rise = polish.typical_rise(score, searcher)?;
    let hot = typical_rise * between(1.0, 0.05, searcher.uniform());
    // A task moved away must outweigh smoothness in the end, yet be possible on the way.
    let energy = |polish: &Polish, score: Score| {
        polish.roughness(score) + score.moved as f64 * typical_rise * 0.5
    };
    let mut level = 0;
    while level < LEVELS {
        let temperature = between(hot, hot * COLD, level as f64 / (LEVELS - 1) as f64);
        polish.grid.rebuild(polish.state);
        let (mut current, mut record) = (energy(&polish, score), best.score().unwrap_or(score));
        let (tries, mut accepted) = (moves.div_ceil(LEVELS) as usize, 0);
        for _ in 0..tries {
            let Some(next) = polish.propose(searcher)? else {
                continue;
            };
            let next_energy = energy(&polish, next);
            if next.operators < polish.operators
                || accepts(searcher, next_energy - current, temperature)
            {
                (score, current, polish.operators) = (next, next_energy, next.operators);
                polish.state.commit();
                accepted += 1;
                if score < record {
                    best.offer(score.cycle, &polish.state.assignment());
                    record = score;
                }
            } else {
                polish.grid.revert(polish.state);
            }
        }
        report(
            sample(polish.state, score, record).annealing(temperature, accepted, tries),
            searcher,
        )?;
        level = if searcher.take_reheat() { 0 } else { level + 1 };
    }
    Ok(())
}

impl Polish<'_, '_> {
    /// Makes a random change and scores it, unless it is infeasible.
    fn propose(&mut self, searcher: &mut Searcher) -> Flow<Option<Score>> {
        searcher.spend(1)?;
        let state = &mut *self.state;
        let (draw, task) = (searcher.below(64), searcher.below(state.problem.tasks()));
        let changed = if draw >= 56 && state.may_resequence() {
            state.resequence_at_random(0.5, &mut self.scratch, searcher);
            true
        } else if draw < 32 {
            state.move_homeward(task, draw & 1 == 0, searcher)
        } else {
            state.move_at_random(task, draw & 1 == 0, searcher)
        };
        if !changed || !state.is_feasible_with(self.operators) {
            state.revert();
            return Ok(None);
        }
        self.grid.follow(state);
        Ok(Some(self.grid.score(state)))
    }

    fn roughness(&self, score: Score) -> f64 {
        let problem = self.state.problem;
        let slope = if problem.smoothing == Smoothing::MaxIdle {
            self.grid.typical_idle(self.state)
        } else {
            0.0
        };
        let weight = if problem.rule == LoadRule::Average {
            0.01
        } else {
            1.0
        };
        score.stoppage + (score.smoothing + slope) * weight
    }

    /// The mean size of a change, which sets the scale of the temperature.
    fn typical_rise(&mut self, score: Score, searcher: &mut Searcher) -> Flow<f64> {
        let (start, mut sum, mut count) = (self.roughness(score), 0.0, 0);
        for _ in 0..2000 {
            let Some(next) = self.propose(searcher)? else {
                continue;
            };
            let change = (self.roughness(next) - start).abs();
            self.grid.revert(self.state);
            sum += change;
            count += i32::from(change > 1e-12);
            if count == 50 {
                break;
            }
        }
        Ok(if count == 0 {
            1.0
        } else {
            sum / f64::from(count)
        })
    }
}

fn sample(state: &State, current: Score, best: Score) -> Sample {
    let problem = state.problem;
    let (measure, of): (_, fn(Score) -> f64) = match problem.smoothing {
        _ if problem.old_plan.is_some() && best.moved > 0 => {
            ("tasks moved", |score| score.moved as f64)
        }
        _ if best.stoppage > 0.0 => ("stoppage", |score| score.stoppage),
        Smoothing::Z => ("Z", |score| score.operators as f64 + score.smoothing),
        Smoothing::Adw => ("ADW", |score| score.smoothing),
        Smoothing::MaxIdle => ("max idle", |score| score.smoothing),
        Smoothing::None => ("operators", |score| score.operators as f64),
    };
    Sample::of("smoothing", measure).costs(of(current), of(best))
}
