//! U and straight lines: the methods, and the tactics of `auto` and `exact`.

pub(super) mod anneal;
mod assignment;
mod beam;
mod exhaustive;
mod floor;
pub(super) mod genetic;
mod greedy;
mod grid;
mod homing;
mod neighbours;
mod packing;
mod patterns;
mod polish;
mod pool;
mod repair;
mod state;
#[cfg(test)]
pub(super) mod tests;

use std::sync::{Mutex, OnceLock};

use self::assignment::Assignment;
use self::beam::{Beam, Course, Graph, Pattern};
use self::exhaustive::Exhaustive;
use self::floor::Floor;
use self::grid::Grid;
use self::packing::Measure;
use self::pool::Pool;
use self::repair::{Repair, draft};
use self::state::State;
use super::goals::{Balancer, Best, Probe, Score, Tactic, Verdict};
use super::masks::MOST_TASKS;
use super::problem::Problem;
use super::{LoadRule, Plan};
use crate::search::{Flow, Method, Searcher, lock};

/// From this effort on, a beam search is dear enough to be worth a linear programme first.
const PRICING_EFFORT: u32 = 5;
/// Up to so many tasks, branch and bound has a fair chance of a proof, and so has the bound of a mixed-model U.
const SMALL_LINE: usize = 30;
const MEDIUM_LINE: usize = 100;
/// The moves of a quick smoothing: so many for each task, up to a limit.
const TIDYING_MOVES: (u64, u64) = (500, 50_000);

#[derive(Debug, Clone, Copy)]
pub(super) enum Kind {
    Beam(Course),
    Repair,
    Exhaustive,
}

pub(super) struct OneSided<'a> {
    pub problem: &'a Problem<'a>,
    graph: OnceLock<Graph>,
    /// The linear programme's measure at the last few capacities.
    priced: Mutex<Vec<(i64, Measure)>>,
    pool: Mutex<Pool>,
}

impl<'a> OneSided<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        Self {
            problem,
            graph: OnceLock::new(),
            priced: Mutex::default(),
            pool: Mutex::default(),
        }
    }

    fn graph(&self) -> &Graph {
        self.graph.get_or_init(|| Graph::new(self.problem))
    }

    /// The work itself first, then the other measures, strongest first.
    fn measures(&self, probe: &Probe<Assignment>, searcher: &mut Searcher) -> Flow<Vec<Measure>> {
        let (problem, graph) = (self.problem, self.graph());
        let work = Measure {
            sizes: graph.weight.clone(),
            capacity: graph.capacity(problem, probe.cycle),
        };
        let mut measures: Vec<Measure> = (1..=4).map(|parts| work.rounded(parts)).collect();
        if !problem.is_u() && problem.models > 1 && problem.rule != LoadRule::Average {
            let times = |model: usize| {
                graph
                    .task
                    .iter()
                    .map(|&task| problem.times(task)[model])
                    .collect()
            };
            measures.extend((0..problem.models).map(|model| Measure {
                sizes: times(model),
                capacity: probe.cycle,
            }));
        }
        let cache = || lock(&self.priced);
        let known = cache()
            .iter()
            .find(|(capacity, _)| *capacity == work.capacity)
            .map(|(_, measure)| measure.clone());
        // With many tasks to a station, packing wastes next to nothing and the programme has nothing to tell.
        if known.is_none()
            && probe.effort >= PRICING_EFFORT
            && problem.tasks() <= 5 * probe.operators
        {
            let priced = work.priced(searcher)?;
            let mut cache = cache();
            cache.truncate(15);
            cache.insert(0, (work.capacity, priced.clone()));
            measures.push(priced);
        }
        measures.extend(known);
        measures.sort_by(|a, b| b.fill().total_cmp(&a.fill()));
        measures.insert(0, work);
        Ok(measures)
    }

    fn beam(
        &self,
        course: Course,
        probe: &Probe<Assignment>,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<Assignment>> {
        let measures = self.measures(probe, searcher)?;
        searcher.spend(self.problem.tasks() as u64)?;
        if measures
            .iter()
            .any(|measure| measure.stations() > probe.operators)
        {
            return Ok(Verdict::Impossible);
        }
        if course == Course::Sequenced {
            return patterns::breed(self, &measures, probe, searcher);
        }
        let pattern = Pattern::at_random(self.problem.first_sequence(), 0, searcher);
        match Beam::new(self.problem, self.graph(), course, &measures, probe).run(
            &pattern,
            &[],
            probe,
            searcher,
        )? {
            // Each station fits under some sequence, so this bound can rise no further.
            Verdict::Found(_) if self.problem.sequence_matters() => Ok(Verdict::Exhausted),
            Verdict::Found(plan) => self.honour_zoning(plan, probe, searcher),
            verdict => Ok(verdict),
        }
    }

    /// The beam search knows nothing of zoning, so a plan that breaks it gets all stations to be repaired in.
    fn honour_zoning(
        &self,
        mut plan: Assignment,
        probe: &Probe<Assignment>,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<Assignment>> {
        plan.stations = plan.stations.max(self.problem.zoning.least_stations());
        if !State::new(self.problem, probe.cycle, &plan).is_feasible() {
            plan.stations = probe.operators.min(self.problem.tasks());
        }
        self.repair(&plan, probe, 0.5, searcher)
    }

    /// `heat` scales the first temperature.
    fn repair(
        &self,
        draft: &Assignment,
        probe: &Probe<Assignment>,
        heat: f64,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<Assignment>> {
        let mut state = State::new(self.problem, probe.cycle, draft);
        let moves = (self.problem.tasks() as u64 * 16) << probe.effort.min(13);
        let mut repair = Repair::new(probe.operators, moves);
        repair.hot *= heat;
        Ok(if repair.run(&mut state, probe.wanted, searcher)? {
            Verdict::Found(state.assignment())
        } else {
            Verdict::Unknown
        })
    }

    /// Whether the later goals have all reached their floor.
    fn is_perfect(&self, record: Score) -> bool {
        let problem = self.problem;
        let smoothing =
            Floor::default().complete(problem, record, problem.total_work, record.operators);
        let moved = problem
            .home
            .iter()
            .flatten()
            .filter(|(station, _)| *station >= record.operators)
            .count();
        !Score {
            moved,
            stoppage: 0.0,
            smoothing,
            ..record
        }
        .beats(&record)
    }
}

impl Balancer for OneSided<'_> {
    type Solution = Assignment;
    type Kind = Kind;

    fn problem(&self) -> &Problem<'_> {
        self.problem
    }

    fn least_operators(&self, cycle: i64) -> usize {
        self.problem.least_operators(cycle)
    }

    fn greedy(&self, cycle: i64, searcher: &mut Searcher) -> Option<Assignment> {
        let problem = self.problem;
        let old = problem.old_plan.map(|plan| {
            Assignment::at_home(
                problem,
                plan.stations.len().max(problem.zoning.least_stations()),
            )
        });
        let old = old
            .map(|old| State::new(problem, cycle, &old))
            .filter(State::is_feasible)
            .map(|state| state.assignment());
        let plans = old
            .into_iter()
            .chain(greedy::greedy(problem, cycle, searcher));
        plans.min_by_key(|plan| State::new(problem, cycle, plan).totals.operators)
    }

    fn tactics(&self) -> Vec<Tactic<Kind>> {
        let problem = self.problem;
        let tactic = |kind, stage, share, raises_bound| Tactic {
            kind,
            stage,
            share,
            raises_bound,
        };
        let beam = |course, share| tactic(Kind::Beam(course), "beam search", share, false);
        let bound = |course, share| tactic(Kind::Beam(course), "raising the bound", share, true);
        let mut tactics = match problem.is_u() {
            _ if problem.is_parallel() => vec![],
            true if problem.sequence_matters() => vec![
                beam(Course::Sequenced, 1.0),
                bound(
                    Course::Inward,
                    if problem.tasks() <= MEDIUM_LINE {
                        0.2
                    } else {
                        0.05
                    },
                ),
            ],
            true => vec![beam(Course::Inward, 1.0), bound(Course::Inward, 0.1)],
            false => vec![
                beam(Course::Forward, 1.0),
                beam(Course::Backward, 1.0),
                beam(Course::Narrower, 1.0),
                bound(Course::Narrower, 0.1),
            ],
        };
        // The others get the work where the beam search is blind, and a little besides.
        let is_blind = problem.is_parallel() || !problem.zoning.is_free();
        tactics.push(tactic(
            Kind::Repair,
            "annealing overload away",
            if is_blind { 0.4 } else { 0.05 },
            false,
        ));
        if (is_blind || problem.sequence_matters()) && problem.tasks() <= MOST_TASKS {
            let share = if problem.tasks() <= SMALL_LINE {
                0.5
            } else {
                0.1
            } / if is_blind { 1.0 } else { 5.0 };
            tactics.push(tactic(Kind::Exhaustive, "branch and bound", share, false));
        }
        tactics
    }

    fn probe(
        &self,
        kind: Kind,
        probe: &Probe<Assignment>,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<Assignment>> {
        match kind {
            Kind::Beam(course) => self.beam(course, probe, searcher),
            Kind::Repair => self.repair(
                &draft(
                    self.problem,
                    probe.cycle,
                    probe.operators,
                    probe.hint,
                    searcher,
                ),
                probe,
                1.0,
                searcher,
            ),
            Kind::Exhaustive => Exhaustive::new(
                self.problem,
                probe.cycle,
                probe.operators,
                2000 << probe.effort,
                searcher,
            )
            .find_any(),
        }
    }

    fn tidy(&self, best: &Best<Self>, searcher: &mut Searcher) -> Flow {
        let Some((record, plan)) = best.get() else {
            return Ok(());
        };
        let moves = (self.problem.tasks() as u64 * TIDYING_MOVES.0).min(TIDYING_MOVES.1);
        polish::polish(
            &mut State::new(self.problem, record.cycle, &plan),
            moves,
            best,
            searcher,
            |_, searcher| searcher.spend(0),
        )
    }

    fn smooth(&self, best: &Best<Self>, searcher: &mut Searcher) -> Flow {
        let problem = self.problem;
        for round in 0.. {
            let Some((record, plan)) = best.get() else {
                return searcher.spend(0);
            };
            if self.is_perfect(record) {
                break;
            }
            // Few moves are found by many fresh starts, and smoothness by long anneals.
            let doublings = if record.moved > 0 {
                (round / 6).min(4)
            } else {
                (round / 2).min(9)
            };
            let moves = (problem.tasks() as u64 * 100) << doublings;
            if record.moved > 0 && round % 3 != 2 {
                homing::anneal(record, &plan, 4 * moves, best, searcher)?;
            } else {
                let mut state = State::new(problem, record.cycle, &plan);
                polish::polish(&mut state, moves, best, searcher, |sample, searcher| {
                    searcher.step(sample)
                })?;
            }
            if searcher.index == 0
                && problem.tasks() <= MOST_TASKS
                && (problem.tasks() <= 24
                    || round < 9
                    || best.search.settings.method == Method::Exact)
            {
                let record = best.score().unwrap_or(record);
                let steps = if best.search.settings.method == Method::Exact {
                    200_000
                } else {
                    20_000
                } << round.min(40);
                if Exhaustive::new(problem, record.cycle, record.operators, steps, searcher)
                    .find_best(best)?
                {
                    best.raise_bound(record.operators);
                    break;
                }
            }
        }
        Ok(())
    }

    fn score(&self, cycle: i64, plan: &Assignment) -> Score {
        let state = State::new(self.problem, cycle, plan);
        if self.problem.has_later_goals() {
            Grid::of(&state).score(&state)
        } else {
            Score {
                cycle,
                operators: state.totals.operators,
                ..Score::default()
            }
        }
    }

    fn tighten(&self, cycle: i64, plan: &Assignment) -> i64 {
        State::new(self.problem, cycle, plan).shortest_cycle()
    }

    fn plan(&self, cycle: i64, plan: &Assignment) -> Plan {
        plan.to_plan(self.problem, cycle)
    }
}
