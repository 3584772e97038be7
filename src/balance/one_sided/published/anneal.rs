//! The two-level simulated annealing of Kara, Özcan and Peker: start with a station for each task,
//! merge the two neighbours with the least work, anneal on ADW until the plan is feasible, and
//! merge again. When that fails, smooth the last feasible plan and try once more.
//!
//! The parameters are the paper's: `t0`, `t-min` and `cooling`, the `moves` at each temperature,
//! and the chances `p1` to `p3` of its Figure 1. The paper has no rules but capacity. Under rules
//! it starts from a plan that obeys them, and makes only merges and moves that do. Walking and
//! machines count in its loads, but it does not search the working order within a leg.

use super::decoding::{decode, one_task_per_station};
use super::metropolis::{Chain, metropolis};
use crate::balance::Smoothing;
use crate::balance::goals::{Best, first_plan};
use crate::balance::one_sided::OneSided;
use crate::balance::one_sided::assignment::Assignment;
use crate::balance::one_sided::idle_table::IdleTable;
use crate::balance::one_sided::state::State;
use crate::balance::problem::Problem;
use crate::error::Result;
use crate::search::cooling::Schedule;
use crate::search::{Flow, Method, MethodInfo, Parameter, Sample, Searcher};

const COOLING: Schedule = Schedule::new(1000.0, 1.0, 0.95);
const MOVES: Parameter = Parameter::count(
    "moves",
    10,
    [1, 1_000_000],
    "Moves tried at each temperature.",
);
const P1: Parameter = Parameter::chance(
    "p1",
    0.9,
    "Chance that a move changes the balance rather than the sequence.",
);
const P2: Parameter = Parameter::chance(
    "p2",
    0.5,
    "Chance that a change of balance swaps two tasks rather than moving one.",
);
const P3: Parameter = Parameter::chance(
    "p3",
    0.5,
    "Chance that a change of sequence swaps two units rather than moving one.",
);

pub(in crate::balance) const INFO: MethodInfo = MethodInfo {
    method: Method::Anneal,
    summary: "Kara's annealing: merges two stations, then anneals until the loads fit again.",
    step: "temperature step",
    parameters: &[COOLING.rate, COOLING.start, COOLING.end, MOVES, P1, P2, P3],
};

/// How often a move is drawn again because precedence or a rule forbids it.
const REDRAWS: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Until {
    Feasible,
    Frozen,
}

struct Annealer<'a> {
    best: &'a Best<'a, OneSided<'a>>,
    state: State<'a>,
    table: IdleTable,
    scratch: Vec<usize>,
    until: Until,
    /// The ADW of the last commit, of the change being weighed, and of the run's best plan.
    current: f64,
    proposed: f64,
    record: f64,
    /// The feasible plan of this anneal with the least ADW.
    found: Option<(f64, Assignment)>,
}

pub(in crate::balance) fn run<'a>(best: &'a Best<'a, OneSided<'a>>, cycle_time: i64) -> Result<()> {
    let problem = best.balancer.problem;
    if problem.rules().restricts || !problem.fits_task_by_task(cycle_time) {
        first_plan(best, cycle_time)?;
    }
    best.search.on_one_thread(1.0, |searcher| {
        let start = best
            .get()
            .map_or_else(|| random_start(problem, searcher), |(_, plan)| plan);
        best.offer(cycle_time, &start);
        let state = State::new(problem, cycle_time, &start);
        let record = IdleTable::of(&state).measure(&state, Smoothing::Adw);
        let mut annealer = Annealer {
            best,
            state,
            table: IdleTable::default(),
            scratch: Vec::new(),
            until: Until::Feasible,
            current: 0.0,
            proposed: 0.0,
            record,
            found: None,
        };
        annealer.shrink(start, searcher)
    });
    Ok(())
}

/// Step 0.
fn random_start(problem: &Problem, searcher: &mut Searcher) -> Assignment {
    let mut priorities: Vec<usize> = (0..problem.tasks()).collect();
    searcher.shuffle(&mut priorities);
    let mut start = one_task_per_station(problem, &decode(problem, &priorities));
    if problem.fixed_sequence.is_none() {
        searcher.shuffle(&mut start.sequence);
    }
    start
}

impl Annealer<'_> {
    /// Steps 1, 2, 10 and 14.
    fn shrink(&mut self, mut feasible: Assignment, searcher: &mut Searcher) -> Flow {
        let mut smoothed = false;
        loop {
            if self.merge(&feasible, searcher)?
                && let Some(smaller) = self.anneal(Until::Feasible, searcher)?
            {
                feasible = smaller;
                smoothed = false;
            } else if smoothed {
                return Ok(());
            } else {
                self.state.reset(&feasible);
                feasible = self.anneal(Until::Frozen, searcher)?.unwrap_or(feasible);
                smoothed = true;
            }
        }
    }

    /// Joins the two adjacent stations with the least work that the rules let join.
    fn merge(&mut self, feasible: &Assignment, searcher: &mut Searcher) -> Flow<bool> {
        let work = feasible.pair_work(self.state.problem);
        let mut pairs: Vec<usize> = (0..work.len()).collect();
        pairs.sort_by_key(|&station| work[station]);
        for station in pairs {
            searcher.spend(1)?;
            let merged = feasible.merged(station);
            self.state
                .reset(&Assignment::compact(merged.places, merged.sequence));
            if self.state.totals.breaches == 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Steps 3 to 13. Returns the feasible plan with the least ADW that it saw.
    fn anneal(&mut self, until: Until, searcher: &mut Searcher) -> Flow<Option<Assignment>> {
        self.until = until;
        self.table.rebuild(&self.state);
        self.current = self.weigh();
        let stage = match until {
            Until::Feasible => "fitting one station fewer",
            Until::Frozen => "smoothing",
        };
        let mut next = Some(searcher.value(&COOLING.start));
        while let Some(temperature) = next {
            let moves = searcher.count_of(&MOVES);
            let accepted = metropolis(self, temperature, moves, searcher)?;
            if self.is_done() {
                break;
            }
            let sample = Sample::of(stage, "ADW").costs(self.current, self.record);
            searcher.step(sample.annealing(temperature, accepted, moves))?;
            next = COOLING.cool(temperature, searcher);
        }
        Ok(self.found.take().map(|(_, plan)| plan))
    }

    /// The ADW of the plan at hand, which is kept if it is the best feasible one, for this anneal
    /// or for the whole run.
    fn weigh(&mut self) -> f64 {
        let state = &self.state;
        let adw = self.table.measure(state, Smoothing::Adw);
        if state.is_feasible() {
            let score = self.table.score(state);
            if self.best.offer_scored(score, || state.assignment()) {
                self.record = adw;
            }
            if self.found.as_ref().is_none_or(|(least, _)| adw < *least) {
                self.found = Some((adw, state.assignment()));
            }
        }
        adw
    }

    /// Figure 1.
    fn change(&mut self, searcher: &mut Searcher) -> bool {
        let state = &mut self.state;
        if !searcher.chance(searcher.value(&P1)) && state.may_resequence() {
            state.resequence_at_random(searcher.value(&P3), &mut self.scratch, searcher);
            return true;
        }
        let swap = searcher.chance(searcher.value(&P2));
        (0..REDRAWS).any(|_| {
            let task = searcher.below(state.problem.tasks());
            let slot = state.slot[task];
            let tasks_there = state.tasks_at(slot).len();
            // A swap with an empty leg would be a move, and upset the paper's share of each.
            let allowed = state.move_at_random(task, swap, searcher)
                && (!swap || state.tasks_at(slot).len() == tasks_there)
                && state.totals.breaches == 0
                && state.totals.stations == state.stations();
            if !allowed {
                state.revert();
            }
            allowed
        })
    }
}

impl Chain for Annealer<'_> {
    fn energy(&self) -> f64 {
        self.current
    }

    fn propose(&mut self, searcher: &mut Searcher) -> Option<f64> {
        self.change(searcher).then(|| {
            self.table.follow(&self.state);
            self.proposed = self.weigh();
            self.proposed
        })
    }

    fn commit(&mut self) {
        self.state.commit();
        self.current = self.proposed;
    }

    fn revert(&mut self) {
        self.table.revert(&mut self.state);
    }

    fn is_done(&self) -> bool {
        self.until == Until::Feasible && self.found.is_some()
    }
}
