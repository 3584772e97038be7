//! U and straight lines: the tactics of `auto` and `exact`, and the papers' methods.
//!
//! | Tactic | Finds plans | Proves | Lines |
//! |---|---|---|---|
//! | [`beam`] | yes | yes; where the sequence or the working order matters, only a bound | all |
//! | [`sequencing`] | yes | no | mixed-model U under `every-cycle` |
//! | [`refuting`] | seldom | yes | the same, with few sequences |
//! | [`repair`] | yes | no | all |
//! | [`exhaustive`] | yes | yes | up to 64 tasks |
//!
//! A line with workers has the tactics of [`people`] in place of all but the last.

mod assignment;
mod beam;
mod chain;
mod drafts;
mod elite;
mod exhaustive;
mod greedy;
mod idle_table;
mod later_goals;
mod neighbours;
mod packings;
mod people;
pub(super) mod published;
mod rebalance;
mod refuting;
mod repair;
mod sequencing;
mod smoothing;
mod state;
mod stayers;
#[cfg(test)]
pub(super) mod tests;

use std::sync::{Mutex, OnceLock};

use self::assignment::Assignment;
use self::beam::{Beam, Configuration, Direction, Graph};
use self::elite::Elite;
use self::exhaustive::Exhaustive;
use self::idle_table::IdleTable;
use self::packings::Packings;
use self::people::People;
use self::refuting::Refuting;
use self::repair::Repair;
use self::state::State;
use super::bounds::Packing;
use super::goals::{Balancer, Best, Probe, Representation, Tactic, Verdict};
use super::masks::MOST_TASKS;
use super::problem::Problem;
use super::score::Score;
use super::sequences::promising_sequence;
use super::{LoadRule, Plan};
use crate::search::{Flow, Searcher};

/// Up to so many tasks, branch and bound has a fair chance of a proof.
const SMALL_LINE: usize = 30;
/// Up to so many tasks, so has the bound of a mixed-model U.
const MEDIUM_LINE: usize = 100;

// The shares of the tactics, beside 1 for each beam search that seeks plans.
const BOUND_SHARE: f64 = 0.1;
const MEDIUM_MIXED_BOUND_SHARE: f64 = 0.2;
const LARGE_MIXED_BOUND_SHARE: f64 = 0.05;
/// Rules take dominance away from the beam search, and a sequence is only guessed by it, so the others
/// then get more.
const REPAIR_SHARE: f64 = 0.05;
const REPAIR_SHARE_UNDER_RULES: f64 = 0.4;
/// A margin makes each move of a repair dearer.
const REPAIR_SHARE_UNDER_RISK: f64 = 0.2;
/// The beam search knows nothing of an old plan, so it seldom keeps a limit on moves.
const CAPPED_BEAM_SHARE: f64 = 0.05;
const SMALL_EXHAUSTIVE_SHARE: f64 = 0.1;
const MEDIUM_EXHAUSTIVE_SHARE: f64 = 0.02;
const EXHAUSTIVE_FACTOR_UNDER_RULES: f64 = 5.0;

/// A repair has so many moves for each task at no effort. Past this effort, fresh starts pay
/// better.
const REPAIR_MOVES_PER_TASK: u64 = 16;
const MOST_REPAIR_EFFORT: u32 = 13;
/// A plan from the beam search lacks little, so its repair starts cooler.
const FINISHING_HEAT: f64 = 0.5;
/// The steps of branch and bound at no effort.
const EXHAUSTIVE_STEPS: u64 = 2000;

#[derive(Debug, Clone, Copy)]
pub(super) enum Kind {
    Beam(Direction),
    Repair,
    Exhaustive,
    People(people::Kind),
}

pub(super) struct OneSided<'a> {
    pub problem: &'a Problem<'a>,
    graph: OnceLock<Graph>,
    packings: Packings,
    elite: Mutex<Elite>,
    refuting: Refuting,
    /// Of the workers' time, as in [`people`].
    prices: OnceLock<Vec<f32>>,
}

impl<'a> OneSided<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        Self {
            problem,
            graph: OnceLock::new(),
            packings: Packings::default(),
            elite: Mutex::default(),
            refuting: Refuting::default(),
            prices: OnceLock::new(),
        }
    }

    fn graph(&self) -> &Graph {
        self.graph.get_or_init(|| Graph::new(self.problem))
    }

    fn beam(
        &self,
        direction: Direction,
        probe: &Probe<Assignment>,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<Assignment>> {
        let problem = self.problem;
        if direction.only_bounds(problem) {
            self.packings.lift(problem, self.graph(), probe, searcher)?;
        }
        let packings = self.packings.at(problem, self.graph(), probe, searcher)?;
        searcher.spend(problem.tasks() as u64)?;
        let least = packings
            .iter()
            .map(Packing::least_stations)
            .max()
            .unwrap_or(0);
        if least > probe.operators && !problem.has_crews() {
            return Ok(Verdict::Impossible);
        }
        if direction == Direction::Sequenced {
            return sequencing::search(self, &packings, probe, searcher);
        }
        if self.refuting.has_begun(probe) {
            return self.refute(&packings, probe, searcher);
        }
        let sequence = if problem.order_matters() {
            promising_sequence(problem, searcher)
        } else {
            problem.first_sequence()
        };
        let configuration = Configuration::at_random(sequence, 0, searcher);
        let beam = Beam::new(
            problem,
            self.graph(),
            direction,
            &packings,
            &configuration,
            probe,
        );
        match beam.run(searcher)? {
            // Each station fits under some sequence, so only the sequences can tell more.
            Verdict::Found(_) if direction.only_bounds(problem) => {
                self.refute(&packings, probe, searcher)
            }
            // A feasible plan passes at once. One with an empty numbered station needs the repair.
            Verdict::Found(plan) => self.repair(&plan, probe, FINISHING_HEAT, searcher),
            verdict => Ok(verdict),
        }
    }

    fn refute(
        &self,
        packings: &[Packing],
        probe: &Probe<Assignment>,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<Assignment>> {
        let verdict = self.refuting.search(self, packings, probe, searcher)?;
        let Verdict::Found(plan) = verdict else {
            return Ok(verdict);
        };
        Ok(match self.repair(&plan, probe, FINISHING_HEAT, searcher)? {
            Verdict::Unknown => Verdict::Exhausted,
            verdict => verdict,
        })
    }

    /// `heat` scales the first temperature.
    fn repair(
        &self,
        draft: &Assignment,
        probe: &Probe<Assignment>,
        heat: f64,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<Assignment>> {
        let state = State::new(self.problem, probe.cycle_time, draft);
        let least_moves = self.problem.tasks() as u64 * REPAIR_MOVES_PER_TASK;
        let moves = least_moves << probe.effort.min(MOST_REPAIR_EFFORT);
        let repair = Repair {
            operators: probe.operators,
            moves,
            heat,
        };
        let found = repair.run(state, probe.wanted, searcher)?;
        Ok(found.map_or(Verdict::Unknown, Verdict::Found))
    }

    /// The directions in which the beam search seeks plans, and the one that raises the bound.
    fn directions(&self) -> (&'static [Direction], Direction) {
        use Direction::{Backward, Bidirectional, Forward, Inward, Sequenced};
        let problem = self.problem;
        let is_u = problem.is_u();
        let (seeking, bounding): (&[Direction], _) = if is_u && problem.sequence_matters() {
            (&[Sequenced], Inward)
        } else if is_u {
            (&[Inward], Inward)
        } else if problem.rules().properties.numbered_stations > 0 {
            // A station filled from the end has no number yet.
            (&[Forward], Forward)
        } else {
            (&[Forward, Backward, Bidirectional], Bidirectional)
        };
        if problem.order_matters() && problem.load_rule() != LoadRule::Average {
            (seeking, Direction::Unordered { is_u })
        } else {
            (seeking, bounding)
        }
    }
}

impl Representation for OneSided<'_> {
    type Solution = Assignment;

    fn problem(&self) -> &Problem<'_> {
        self.problem
    }

    fn least_operators(&self, cycle_time: i64) -> usize {
        self.problem.least_operators(cycle_time)
    }

    fn score(&self, cycle_time: i64, plan: &Assignment) -> Score {
        let state = State::new(self.problem, cycle_time, plan);
        if self.problem.has_later_goals() {
            IdleTable::of(&state).score(&state)
        } else {
            Score {
                cycle_time,
                operators: state.totals.operators,
                ..Score::default()
            }
        }
    }

    fn tighten(&self, cycle_time: i64, plan: &Assignment) -> i64 {
        State::new(self.problem, cycle_time, plan).shortest_cycle_time()
    }

    fn levelled(&self, cycle_time: i64, plan: &Assignment, effort: usize) -> Assignment {
        let problem = self.problem;
        let mut state = State::new(problem, cycle_time, plan);
        let mut table = IdleTable::of(&state);
        let record = table.score(&state);
        let is_as_good = |sequence: &[usize]| {
            state.resequence(sequence);
            state.commit();
            state.is_feasible() && {
                table.rebuild(&state);
                !record.beats(&table.score(&state))
            }
        };
        let test_cost = plan.stations * problem.cycles;
        Assignment {
            sequence: problem.levelled(plan.sequence.clone(), is_as_good, test_cost, effort),
            ..plan.clone()
        }
    }

    fn plan(&self, cycle_time: i64, plan: &Assignment) -> Plan {
        plan.to_plan(self.problem, cycle_time)
    }

    fn solution(&self, plan: &Plan) -> Option<Assignment> {
        Assignment::of_plan(self.problem, plan)
    }
}

impl Balancer for OneSided<'_> {
    type Kind = Kind;

    fn greedy(&self, cycle_time: i64, searcher: &mut Searcher) -> Option<Assignment> {
        let problem = self.problem;
        if let Some(people) = People::of(self) {
            return people.greedy(cycle_time, searcher);
        }
        let least = problem.rules().properties.least_stations;
        let old = problem.old_plan.map(|plan| plan.stations.len().max(least));
        let old = old.map(|stations| Assignment::of_old_plan(problem, stations, |old| old));
        let plans = old
            .into_iter()
            .chain(greedy::greedy(problem, cycle_time, searcher));
        let states = plans.map(|plan| State::new(problem, cycle_time, &plan));
        let feasible = states.filter(State::is_feasible);
        let plans = feasible.map(|state| (state.totals.operators, state.assignment()));
        let allowed = plans.filter(|(_, plan)| plan.moved(problem) <= problem.most_moves);
        allowed.min_by_key(|it| it.0).map(|(_, plan)| plan)
    }

    fn tactics(&self) -> Vec<Tactic<Kind>> {
        let problem = self.problem;
        if let Some(people) = People::of(self) {
            return people.tactics();
        }
        let tries_orders = problem.order_matters() && problem.load_rule() != LoadRule::Average;
        let has_rules = !problem.rules().is_empty() || tries_orders;
        let seek = |kind, stage, share| Tactic {
            kind,
            stage,
            share,
            raises_bound: false,
        };
        let (directions, bounding) = self.directions();
        let is_capped = problem.limits_moves();
        let share = if is_capped { CAPPED_BEAM_SHARE } else { 1.0 };
        let beam = |&direction| seek(Kind::Beam(direction), "beam search", share);
        let mut tactics: Vec<_> = directions.iter().map(beam).collect();

        let share = match problem.tasks() {
            _ if !problem.sequence_matters() => BOUND_SHARE,
            ..=MEDIUM_LINE => MEDIUM_MIXED_BOUND_SHARE,
            _ => LARGE_MIXED_BOUND_SHARE,
        };
        let bound = seek(Kind::Beam(bounding), "raising the bound", share);
        tactics.push(Tactic {
            raises_bound: true,
            ..bound
        });

        let share = if is_capped {
            1.0
        } else if !has_rules && problem.margins().is_some() {
            REPAIR_SHARE_UNDER_RISK
        } else if has_rules || problem.sequence_matters() {
            REPAIR_SHARE_UNDER_RULES
        } else {
            REPAIR_SHARE
        };
        tactics.push(seek(Kind::Repair, "annealing overload away", share));

        // On other lines the beam search is complete by itself, and far faster.
        if (has_rules || is_capped || problem.sequence_matters()) && problem.tasks() <= MOST_TASKS {
            let is_small = problem.tasks() <= SMALL_LINE;
            let share = if is_small {
                SMALL_EXHAUSTIVE_SHARE
            } else {
                MEDIUM_EXHAUSTIVE_SHARE
            };
            let factor = if has_rules || is_capped {
                EXHAUSTIVE_FACTOR_UNDER_RULES
            } else {
                1.0
            };
            tactics.push(seek(Kind::Exhaustive, "branch and bound", share * factor));
        }
        tactics
    }

    fn probe(
        &self,
        kind: Kind,
        probe: &Probe<Assignment>,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<Assignment>> {
        let Probe {
            cycle_time,
            operators,
            ..
        } = *probe;
        let problem = self.problem;
        let most_moves = problem.most_moves;
        if problem.limits_moves() && problem.least_moves(cycle_time, operators) > most_moves {
            return Ok(Verdict::Impossible);
        }
        let verdict = match kind {
            Kind::Beam(direction) => self.beam(direction, probe, searcher),
            Kind::Repair => {
                let draft = self.draft(cycle_time, operators, probe.hint, searcher);
                self.repair(&draft, probe, 1.0, searcher)
            }
            Kind::People(kind) => People::of(self)
                .map_or(Ok(Verdict::Exhausted), |it| it.probe(kind, probe, searcher)),
            Kind::Exhaustive => {
                let steps = EXHAUSTIVE_STEPS << probe.effort;
                Exhaustive::new(problem, cycle_time, operators, steps, searcher).find_any()
            }
        };
        verdict.map(|verdict| match verdict {
            // Closing up an empty station may have renumbered the others.
            Verdict::Found(plan) if plan.moved(problem) > most_moves => Verdict::Unknown,
            verdict => verdict,
        })
    }

    fn tidy(&self, best: &Best<Self>, searcher: &mut Searcher) -> Flow {
        match People::of(self) {
            Some(_) => Ok(()),
            None => later_goals::tidy(best, searcher),
        }
    }

    fn smooth(&self, best: &Best<Self>, searcher: &mut Searcher) -> Flow {
        match People::of(self) {
            Some(people) => people.pursue(best, searcher),
            None => later_goals::pursue(best, searcher),
        }
    }
}
