//! The two-level annealing of Kara, Özcan and Peker: merge two stations, then anneal on ADW until the plan is feasible.

use super::OneSided;
use super::assignment::Assignment;
use super::genetic::{decode, one_task_per_station};
use super::grid::Grid;
use super::state::State;
use crate::balance::Smoothing;
use crate::balance::goals::{Best, first_plan};
use crate::error::Result;
use crate::search::cooling::{Schedule, accepts};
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
    step: "level",
    parameters: &[COOLING.rate, COOLING.start, COOLING.end, MOVES, P1, P2, P3],
};

/// How often a move is drawn again because precedence or zoning forbids it.
const REDRAWS: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Until {
    Feasible,
    Frozen,
}

struct Annealer<'a> {
    best: &'a Best<'a, OneSided<'a>>,
    state: State<'a>,
    grid: Grid,
    scratch: Vec<usize>,
}

pub(in crate::balance) fn run<'a>(best: &'a Best<'a, OneSided<'a>>, cycle: i64) -> Result<()> {
    let problem = best.balancer.problem;
    if !problem.zoning.is_free() {
        first_plan(best, cycle)?;
    }
    best.search.on_one_thread(1.0, |searcher| {
        let start = best.get().map_or_else(
            || {
                let mut priorities: Vec<usize> = (0..problem.tasks()).collect();
                searcher.shuffle(&mut priorities);
                let mut start = one_task_per_station(problem, &decode(problem, &priorities));
                if problem.fixed_sequence.is_none() {
                    searcher.shuffle(&mut start.sequence);
                }
                start
            },
            |(_, start)| start,
        );
        best.offer(cycle, &start);
        let state = State::new(problem, cycle, &start);
        Annealer {
            best,
            grid: Grid::of(&state),
            state,
            scratch: Vec::new(),
        }
        .shrink(start, searcher)
    });
    Ok(())
}

impl Annealer<'_> {
    /// Steps 1, 2, 10 and 14 of the paper.
    fn shrink(&mut self, mut feasible: Assignment, searcher: &mut Searcher) -> Flow {
        let mut smoothed = false;
        loop {
            let merged = if self.merge(&feasible, searcher)? {
                self.anneal(Until::Feasible, searcher)?
            } else {
                None
            };
            if let Some(smaller) = merged {
                (feasible, smoothed) = (smaller, false);
            } else if smoothed {
                return Ok(());
            } else {
                self.state.load(&feasible);
                feasible = self.anneal(Until::Frozen, searcher)?.unwrap_or(feasible);
                smoothed = true;
            }
        }
    }

    /// Joins the two adjacent stations with the least work that zoning lets join.
    fn merge(&mut self, feasible: &Assignment, searcher: &mut Searcher) -> Flow<bool> {
        let work = feasible.pair_work(self.state.problem);
        let mut pairs: Vec<usize> = (0..work.len()).collect();
        pairs.sort_by_key(|&station| work[station]);
        for station in pairs {
            searcher.spend(1)?;
            self.state.load(&feasible.merged(station));
            self.state.load(&self.state.assignment());
            if self.state.totals.clashes == 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Steps 3 to 13. Returns the feasible plan with the least ADW that it saw.
    fn anneal(&mut self, until: Until, searcher: &mut Searcher) -> Flow<Option<Assignment>> {
        self.grid.rebuild(&self.state);
        let mut current = self.grid.measure(&self.state, Smoothing::Adw);
        let (mut least, mut found) = (current, None);
        self.note(current, &mut found);
        let stage = if until == Until::Feasible {
            "fitting one station fewer"
        } else {
            "smoothing"
        };
        let mut level = Some(searcher.value(&COOLING.start));
        while let Some(temperature) = level {
            let (moves, mut accepted) = (searcher.count_of(&MOVES), 0);
            for _ in 0..moves {
                if until == Until::Feasible && found.is_some() {
                    return Ok(found.map(|(_, plan)| plan));
                }
                searcher.spend(1)?;
                if !self.change(searcher) {
                    continue;
                }
                self.grid.follow(&self.state);
                let next = self.grid.measure(&self.state, Smoothing::Adw);
                self.note(next, &mut found);
                if accepts(searcher, next - current, temperature) {
                    self.state.commit();
                    (current, least, accepted) = (next, least.min(next), accepted + 1);
                } else {
                    self.grid.revert(&mut self.state);
                }
            }
            searcher.step(Sample::of(stage, "ADW").costs(current, least).annealing(
                temperature,
                accepted,
                moves,
            ))?;
            level = COOLING.cool(temperature, searcher);
        }
        Ok(found.map(|(_, plan)| plan))
    }

    /// Keeps the plan at hand if it is the best feasible one, for this anneal or for the whole run.
    fn note(&mut self, adw: f64, found: &mut Option<(f64, Assignment)>) {
        if self.state.is_feasible() {
            self.best
                .offer_scored(self.grid.score(&self.state), || self.state.assignment());
            if found.as_ref().is_none_or(|(least, _)| adw < *least) {
                *found = Some((adw, self.state.assignment()));
            }
        }
    }

    /// The paper's Figure 1.
    fn change(&mut self, searcher: &mut Searcher) -> bool {
        let state = &mut self.state;
        if !searcher.chance(searcher.value(&P1)) && state.may_resequence() {
            state.resequence_at_random(searcher.value(&P3), &mut self.scratch, searcher);
            return true;
        }
        let swap = searcher.chance(searcher.value(&P2));
        (0..REDRAWS).any(|_| {
            let task = searcher.below(state.problem.tasks());
            let (slot, company) = (state.slot[task], state.members[state.slot[task]].len());
            // A swap with an empty leg would be a move, and upset the paper's share of each.
            let moved = state.move_at_random(task, swap, searcher)
                && (!swap || state.members[slot].len() == company);
            let allowed =
                moved && state.totals.clashes == 0 && state.totals.stations == state.stations;
            if !allowed {
                state.revert();
            }
            allowed
        })
    }
}
