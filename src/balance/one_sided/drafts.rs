//! Plans that keep precedence and nothing else, for an anneal to start from.

use super::OneSided;
use super::assignment::Assignment;
use super::state::State;
use crate::balance::problem::{Place, Problem};
use crate::balance::sequences::{SHORT_SEQUENCE, promising_sequence};
use crate::balance::station::{BACK, FRONT};
use crate::search::Searcher;

/// The chance that a draft owes nothing to the best plan, which may be in a dead end.
const FRESH: f64 = 0.2;
/// The chance that one more old station closes, and one more opens elsewhere.
const RELOCATION: f64 = 0.15;
/// The chance that a draft gets a new sequence. A long one changes little in an anneal, so it needs
/// more.
const NEW_SHORT_SEQUENCE: f64 = 0.2;
const NEW_LONG_SEQUENCE: f64 = 0.5;
/// In choosing a fixed task's leg, the work that it waits for on each counts by at least this share.
const LEAST_LEG_WEIGHT: f64 = 0.4;

impl OneSided<'_> {
    /// A plan of about the right size: the hint with light stations merged, or else a new one.
    pub(super) fn draft(
        &self,
        cycle_time: i64,
        operators: usize,
        hint: Option<&Assignment>,
        searcher: &mut Searcher,
    ) -> Assignment {
        let problem = self.problem;
        let properties = problem.rules().properties;
        let least = properties.least_stations;
        let has_hint = hint.is_some();
        if problem.limits_moves() {
            let draft = near_old_plan(problem, cycle_time, operators, hint, searcher);
            return with_any_sequence(problem, draft, searcher);
        }
        let Some(hint) = hint.filter(|_| !searcher.chance(FRESH)) else {
            let most = operators.min(problem.tasks()).max(least);
            let fewest = problem.least_operators(cycle_time).min(most);
            let spare = searcher.below(most - fewest + 1);
            let stations = if has_hint && !problem.has_crews() {
                most
            } else {
                fewest + searcher.below(spare + 1)
            };
            return self.cut_evenly(stations, searcher);
        };
        let mut draft = hint.clone();
        // With crews, an operator can go with a station or without.
        let spare_one = usize::from(problem.has_crews() && searcher.chance(0.5));
        let stations = (hint.stations - spare_one).min(operators).max(least);
        while draft.stations > stations {
            let work = draft.pair_work(problem);
            // The required stations must keep their numbers.
            let first = properties.required_stations.saturating_sub(1);
            let choices = work.len() - first;
            let tournament = (0..choices.div_ceil(2)).map(|_| first + searcher.below(choices));
            draft = draft.merged(tournament.min_by_key(|&station| work[station]).unwrap_or(0));
        }
        // With operators to spare, as when the cycle time is the goal, new stations start empty at
        // the turn.
        if !problem.has_crews() || searcher.chance(0.5) {
            let used = State::new(problem, cycle_time, &draft).totals.operators;
            draft.stations = (draft.stations + operators.saturating_sub(used)).min(problem.tasks());
        }
        with_any_sequence(problem, draft, searcher)
    }

    /// Each task goes where its midpoint falls along the path, or as near as the fixed tasks allow.
    /// One is added to each, so that tasks of no time spread.
    fn cut_evenly(&self, stations: usize, searcher: &mut Searcher) -> Assignment {
        let problem = self.problem;
        let slots = if problem.is_u() {
            2 * stations - 1
        } else {
            stations
        };
        let total = problem.total_work + problem.tasks() as i128;
        let mut done = 0;
        let ranges = self.ranges(stations, slots - 1, searcher);
        let places = problem
            .work
            .iter()
            .zip(ranges)
            .map(|(work, (first, last))| {
                done += work + 1;
                let slot = ((done - work / 2 - 1) * slots as i128 / total) as usize;
                // The turn has one leg, so the slot of its other one is passed over.
                let slot = slot + usize::from(slot >= stations);
                Place::at(slot.clamp(first, last), stations)
            });
        Assignment {
            stations,
            places: places.collect(),
            sequence: promising_sequence(problem, searcher),
        }
    }

    /// Each task's first and last slot, once each numbered task has a station and a leg. Both rise along every link.
    ///
    /// An anneal cannot take a fixed task to its other leg, since that is the way of all its
    /// relatives around the turn. So it goes on the one where it mostly waits for less work.
    fn ranges(
        &self,
        stations: usize,
        last_slot: usize,
        searcher: &mut Searcher,
    ) -> Vec<(usize, usize)> {
        let problem = self.problem;
        let last_slot = last_slot + usize::from(problem.is_u());
        let mut ranges = vec![(0, last_slot); problem.tasks()];
        let graph = &problem.graph;
        let mut choose = |task: usize| {
            let all = problem.rules().stations(task);
            match &all[..all.partition_point(|&station| station < stations)] {
                [] => None,
                [only] => Some(*only),
                several => Some(several[searcher.below(several.len())]),
            }
        };
        let chosen: Vec<Option<usize>> = (0..problem.tasks()).map(&mut choose).collect();
        let choices = |task: usize| {
            let station = chosen[task]?;
            let legs = [FRONT, if problem.is_u() { BACK } else { FRONT }];
            Some(legs.map(|leg| Place::new(station, leg).slot(stations)))
        };
        let last_of = |ranges: &[(usize, usize)], task: usize| {
            let successors = graph.successors[task].iter();
            successors.fold(ranges[task].1, |last, &next| last.min(ranges[next].1))
        };
        for task in (0..problem.tasks()).rev() {
            let last = last_of(&ranges, task);
            ranges[task].1 = match choices(task) {
                Some([_, back]) if back <= last => back,
                Some([front, _]) => front.min(last),
                None => last,
            };
        }
        for task in 0..problem.tasks() {
            let predecessors = graph.predecessors[task].iter();
            let first = predecessors.fold(0, |first, &other| first.max(ranges[other].0));
            ranges[task].0 = first;
            if let Some([front, back]) = choices(task) {
                let [before, after] = self.graph().work_waited_for(task).map(|work| {
                    work * (LEAST_LEG_WEIGHT + (1.0 - LEAST_LEG_WEIGHT) * searcher.uniform())
                });
                let wanted = if front >= first && before <= after {
                    front
                } else {
                    back
                };
                let slot = wanted.clamp(first, ranges[task].1);
                ranges[task] = (slot, slot);
            }
        }
        for task in (0..problem.tasks()).rev() {
            ranges[task].1 = last_of(&ranges, task);
        }
        ranges
    }
}

fn with_any_sequence(
    problem: &Problem,
    mut draft: Assignment,
    searcher: &mut Searcher,
) -> Assignment {
    let chance = if problem.cycles > SHORT_SEQUENCE {
        NEW_LONG_SEQUENCE
    } else {
        NEW_SHORT_SEQUENCE
    };
    if problem.sequence_matters() && searcher.chance(chance) {
        draft.sequence = promising_sequence(problem, searcher);
    }
    draft
}

/// Under a limit on moves: the hint, if it is small enough, or the old plan.
fn near_old_plan(
    problem: &Problem,
    cycle_time: i64,
    operators: usize,
    hint: Option<&Assignment>,
    searcher: &mut Searcher,
) -> Assignment {
    if let Some(hint) = hint.filter(|hint| hint.stations <= operators && searcher.chance(0.5)) {
        return hint.clone();
    }
    let old_stations = problem.old_plan.map_or(0, |plan| plan.stations.len());
    // Each new station needs a task that has moved, or that the old plan lacks.
    let homeless = problem.old_place.iter().filter(|old| old.is_none()).count();
    let most = (old_stations + problem.most_moves + homeless).min(operators.min(problem.tasks()));
    let fewest = if problem.has_crews() {
        1
    } else {
        problem.least_operators(cycle_time)
    };
    let usual = old_stations.max(fewest).min(most);
    let stations = match searcher.below(3) {
        0 => most,
        1 if problem.has_crews() => 1 + searcher.below(most),
        1 => usual,
        _ => usual + searcher.below(most - usual + 1),
    };
    old_plan(
        problem,
        stations.max(problem.rules().properties.least_stations),
        searcher,
    )
}

/// The old plan of a rebalance with so many stations. Where they may open and close anywhere, new
/// ones tend to open beside much work, and light ones to close.
pub(super) fn old_plan(problem: &Problem, stations: usize, searcher: &mut Searcher) -> Assignment {
    let old_stations = problem.old_plan.map_or(0, |plan| plan.stations.len());
    if !problem.open_anywhere || old_stations == 0 {
        return Assignment::of_old_plan(problem, stations, |old| old);
    }
    let mut work = vec![0; old_stations];
    for (old, task_work) in problem.old_place.iter().zip(&problem.work) {
        if let Some(old) = old {
            work[old.station] += task_work;
        }
    }
    let draw = |work: &[i128], sign: i128, searcher: &mut Searcher| {
        let rivals = 1 << searcher.below(work.len().ilog2() as usize + 3);
        let tournament = (0..rivals).map(|_| searcher.below(work.len()));
        tournament.max_by_key(|&k| sign * work[k]).unwrap_or(0)
    };
    // Each old station's number in the draft.
    let mut number: Vec<usize> = (0..old_stations).collect();
    let is_relocating = stations.min(old_stations) > 1 && searcher.chance(RELOCATION);
    while work.len() > stations.min(old_stations) - usize::from(is_relocating) {
        let closed = draw(&work, -1, searcher);
        let first = closed.saturating_sub(searcher.below(2)).min(work.len() - 2);
        let second = work.remove(first + 1);
        work[first] += second;
        (number.iter_mut()).for_each(|number| *number -= usize::from(*number > first));
    }
    while work.len() < stations {
        let heavy = draw(&work, 1, searcher);
        let opened = heavy + searcher.below(2);
        work[heavy] /= 2;
        work.insert(opened, work[heavy]);
        (number.iter_mut()).for_each(|number| *number += usize::from(*number >= opened));
    }
    Assignment::of_old_plan(problem, stations, |old| number[old])
}
