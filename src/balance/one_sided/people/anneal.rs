//! Simulated annealing of tasks, workers and the sequence together, at a fixed number of stations.
//!
//! It is ours, and has no parameters. It lowers one goal, and holds those that outrank it within limits.
//! Overload, breaches and a limit that is passed are faults, at a price that rises while the plan has any,
//! and falls while it has none. It proves nothing.

use crate::balance::one_sided::idle_table::IdleTable;
use crate::balance::one_sided::state::State;
use crate::balance::problem::{Place, Problem};
use crate::balance::score::Score;
use crate::balance::station::Team;
use crate::balance::{LoadRule, Smoothing};
use crate::search::cooling::between;
use crate::search::{Flow, Searcher};

/// The first and the last temperature, in a goal's usual steps. For any plan, those are mean tasks.
const TEMPERATURES: [f64; 2] = [0.5, 0.03];
/// The first price of a fault, its range, and its factor after a sweep with faults and one without.
const PRICE: f64 = 3.0;
const PRICES: [f64; 2] = [0.5, 100.0];
const PRICE_FACTORS: [f64; 2] = [1.1, 0.9];
/// The shares of the moves that change a worker, the sequence, or the working order, and of the others
/// that swap two tasks or bring one home.
const RESTAFFING: f64 = 0.08;
const RESEQUENCING: f64 = 0.04;
const REORDERING: f64 = 0.1;
const SWAPS: f64 = 0.5;
const HOMING: f64 = 0.3;
/// So many moves are tried to learn the usual step of smoothness.
const TRIALS: usize = 60;
/// While it seeks any plan, work counts for so much of an overload, so that tasks drift to those who are
/// quick at them.
const THRIFT: f64 = 0.15;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Aim {
    AnyPlan,
    Moves,
    Copies,
    Walking,
    Stoppage,
    Smoothness,
}

impl Aim {
    /// The later goals that may still fall, in their order.
    pub fn open(problem: &Problem, record: Score) -> Vec<Self> {
        let Score {
            cycle_time,
            operators,
            ..
        } = record;
        let aims = [
            (
                Self::Moves,
                record.moved > problem.least_moves(cycle_time, operators),
            ),
            (
                Self::Copies,
                record.tool_copies > problem.least_copies(cycle_time),
            ),
            (
                Self::Walking,
                record.walking > problem.least_walking(operators),
            ),
            (Self::Stoppage, record.stoppage > 0.0),
            (Self::Smoothness, problem.smoothing != Smoothing::None),
        ];
        aims.into_iter()
            .filter(|aim| aim.1)
            .map(|aim| aim.0)
            .collect()
    }

    pub fn stage(self) -> &'static str {
        match self {
            Self::AnyPlan => "annealing overload away",
            Self::Moves => "keeping tasks in place",
            Self::Copies => "sharing the tools",
            Self::Walking => "shortening the walks",
            Self::Stoppage | Self::Smoothness => "smoothing",
        }
    }
}

/// Called with each feasible plan that is the run's best, and with none after each sweep. Returns whether
/// to go on.
type Watcher<'w> = &'w mut dyn FnMut(Option<&State>, &mut Searcher) -> Flow<bool>;

pub(super) struct Anneal {
    pub aim: Aim,
    pub limits: Score,
    pub moves: u64,
    /// Scales the first temperature.
    pub heat: f64,
}

struct Walk<'a> {
    state: State<'a>,
    /// Kept only for the goals that need it.
    table: Option<IdleTable>,
    scratch: Vec<usize>,
}

impl Anneal {
    /// The plan's faults, and its goal.
    fn rate(&self, Walk { state, table, .. }: &mut Walk) -> (f64, f64) {
        let (problem, totals, limits) = (state.problem, &state.totals, &self.limits);
        let mean = problem.mean_time();
        let score = table
            .as_mut()
            .map(|table| table.score(state))
            .unwrap_or_default();
        let mut faults =
            totals.overload as f64 / mean / overloads_per_station(problem) + totals.breaches as f64;
        let goals = [
            (Aim::Moves, totals.moved as f64, limits.moved as f64),
            (
                Aim::Copies,
                totals.tool_copies as f64,
                limits.tool_copies as f64,
            ),
            (
                Aim::Walking,
                totals.walking as f64 / mean,
                limits.walking as f64 / mean,
            ),
            (Aim::Stoppage, score.stoppage, limits.stoppage),
            (Aim::Smoothness, score.smoothing, 0.0),
        ];
        if self.aim == Aim::AnyPlan {
            let work = state.work() as f64 / problem.cycles as f64 / mean;
            return (
                faults + totals.moved.saturating_sub(limits.moved) as f64,
                THRIFT * work,
            );
        }
        for (aim, value, limit) in goals {
            if aim == self.aim {
                return (faults, value);
            }
            faults += (value - limit).max(0.0);
        }
        (faults, 0.0)
    }

    /// The median change of the goal between feasible neighbours, where its steps are not whole.
    fn usual_step(&self, walk: &mut Walk, searcher: &mut Searcher) -> f64 {
        let (_, goal) = self.rate(walk);
        let mut steps = Vec::new();
        for _ in (0..TRIALS).filter(|_| self.aim >= Aim::Walking) {
            if walk.step(searcher) {
                let step = (self.rate(walk).1 - goal).abs();
                steps.extend((step > 0.0 && walk.state.totals.overload == 0).then_some(step));
                walk.revert();
            }
        }
        steps.sort_by(f64::total_cmp);
        let otherwise = if self.aim >= Aim::Walking {
            goal.max(1e-6) / TRIALS as f64
        } else {
            1.0
        };
        steps.get(steps.len() / 2).copied().unwrap_or(otherwise)
    }

    pub fn run(&self, state: State, searcher: &mut Searcher, watch: Watcher) -> Flow {
        let sweep = state.problem.tasks() as u64;
        let table = (self.aim >= Aim::Stoppage).then(|| IdleTable::of(&state));
        let mut walk = Walk {
            state,
            table,
            scratch: Vec::new(),
        };
        let (mut faults, mut goal) = self.rate(&mut walk);
        let mut least = if faults == 0.0 { goal } else { f64::MAX };
        if faults == 0.0 && !watch(Some(&walk.state), searcher)? {
            return Ok(());
        }
        let unit = self.usual_step(&mut walk, searcher);
        let mut price = if self.aim == Aim::AnyPlan { 1.0 } else { PRICE };
        let [hot, cold] = TEMPERATURES;
        let sweeps = self.moves.div_ceil(sweep);
        for done in 0..sweeps {
            let temperature = between(
                (hot * self.heat).max(cold),
                cold,
                done as f64 / sweeps as f64,
            );
            for _ in 0..sweep {
                searcher.spend(1)?;
                if !walk.step(searcher) {
                    continue;
                }
                let new = self.rate(&mut walk);
                let rise = price * (new.0 - faults) + (new.1 - goal) / unit;
                let is_best = new.0 == 0.0 && new.1 < least;
                if !is_best && rise > 0.0 && !searcher.chance(libm::exp(-rise / temperature)) {
                    walk.revert();
                    continue;
                }
                walk.state.commit();
                (faults, goal) = new;
                if is_best {
                    least = goal;
                    if !watch(Some(&walk.state), searcher)? {
                        return Ok(());
                    }
                }
            }
            if self.aim != Aim::AnyPlan {
                price =
                    (price * PRICE_FACTORS[usize::from(faults == 0.0)]).clamp(PRICES[0], PRICES[1]);
            }
            if !watch(None, searcher)? {
                break;
            }
        }
        Ok(())
    }
}

/// About how many times the station model counts one overload: once for each pair of models.
fn overloads_per_station(problem: &Problem) -> f64 {
    let is_summed = problem.load_rule() == LoadRule::EveryCycle && problem.margins().is_none();
    if is_summed {
        (problem.models as f64).sqrt()
    } else {
        1.0
    }
}

impl Walk<'_> {
    /// Makes a random move, which is settled but not committed. False if nothing has changed.
    fn step(&mut self, searcher: &mut Searcher) -> bool {
        let has_moved = self.try_move(searcher);
        if let Some(table) = self.table.as_mut().filter(|_| has_moved) {
            table.follow(&self.state);
        }
        has_moved
    }

    fn try_move(&mut self, searcher: &mut Searcher) -> bool {
        let state = &mut self.state;
        let problem = state.problem;
        if searcher.chance(RESTAFFING) {
            let station = searcher.below(state.stations());
            let worker = searcher.below(problem.team().map_or(1, Team::size));
            let is_new = state.loads[station].worker() != Some(worker);
            if is_new {
                state.restaff(station, worker);
            }
            return is_new;
        } else if problem.may_resequence() && searcher.chance(RESEQUENCING) {
            return state.resequence_within_limits(&mut self.scratch, searcher);
        } else if problem.order_matters() && searcher.chance(REORDERING) {
            return state.reorder_at_random(searcher);
        }
        let task = searcher.below(problem.tasks());
        if let Some(home) = state.home_if_away(task).filter(|_| searcher.chance(HOMING)) {
            let leg = problem.old_place[task]
                .filter(|_| problem.is_u())
                .map_or(0, |old| old.leg);
            let slot = Place::new(home, leg).slot(state.stations());
            let (earliest, latest) = state.window(task);
            if (earliest..=latest).contains(&slot) {
                state.relocate(task, slot);
                state.settle();
                return true;
            }
        }
        state.move_at_random(task, searcher.chance(SWAPS), searcher)
    }

    fn revert(&mut self) {
        match &mut self.table {
            Some(table) => table.revert(&mut self.state),
            None => self.state.revert(),
        }
    }
}
