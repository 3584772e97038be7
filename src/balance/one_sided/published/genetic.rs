//! The priority-based genetic algorithm of Hamzadayı's thesis, chapter 4.
//!
//! A chromosome is a priority for each task, and decodes to a list of tasks. Its fitness is the
//! best Z of a short anneal that cuts the list into stations and varies the sequence. Selection is
//! by roulette with one elite, crossover by weight mapping, and mutation by a swap.
//!
//! The parameters are the thesis's: `population`, `generations`, `crossover` and `mutation`; and
//! for the anneal `t0`, `t-min`, `cooling`, `moves`, `p1` and `p2`. A cut that breaks a rule counts
//! as infeasible. Walking and machines count in its loads, but it does not search the working order
//! within a leg.

use std::ops::Range;

use super::decoding::{cut_at_random, decode, one_task_per_station};
use crate::balance::Smoothing;
use crate::balance::goals::{Best, first_plan};
use crate::balance::one_sided::OneSided;
use crate::balance::one_sided::assignment::Assignment;
use crate::balance::one_sided::idle_table::IdleTable;
use crate::balance::one_sided::state::State;
use crate::balance::problem::Problem;
use crate::balance::score::Score;
use crate::error::Result;
use crate::line::MILLION;
use crate::search::cooling::{Schedule, accepts};
use crate::search::moves::swap_or_shift;
use crate::search::selection::{Breeding, Roulette};
use crate::search::{Flow, Method, MethodInfo, Parameter, Sample, Searcher};

const BREEDING: Breeding = Breeding::new(100, 100, 0.95, 0.2);
const COOLING: Schedule = Schedule::new(100.0, 1.0, 0.95).within_a_step();
const MOVES: Parameter = Parameter::count(
    "moves",
    2,
    [1, 100_000],
    "Moves at each temperature of the fitness anneal.",
);
const P1: Parameter = Parameter::chance(
    "p1",
    0.75,
    "Chance that a move cuts the task list anew rather than changing the sequence.",
);
const P2: Parameter = Parameter::chance(
    "p2",
    0.5,
    "Chance that a change of sequence swaps two units rather than moving one.",
);

pub(in crate::balance) const INFO: MethodInfo = MethodInfo {
    method: Method::Genetic,
    summary: "Hamzadayı's genetic algorithm: breeds task priorities, and rates each by a short \
              anneal. For small lines.",
    step: "generation",
    parameters: &[
        BREEDING.population,
        BREEDING.generations,
        BREEDING.crossover,
        BREEDING.mutation,
        COOLING.rate,
        COOLING.start,
        COOLING.end,
        MOVES,
        P1,
        P2,
    ],
};

/// Stoppage ranks before smoothing, so it weighs so many times as much in the fitness.
const STOPPAGE_WEIGHT: f64 = 10.0;

/// A cost, and the priority of each task that led to it.
type Individual = (f64, Vec<usize>);

struct Breeder<'a> {
    best: &'a Best<'a, OneSided<'a>>,
    state: State<'a>,
    table: IdleTable,
    current: Assignment,
    trial: Assignment,
    /// No plan has fewer stations.
    least_stations: usize,
    /// The score of each individual rated since the last report.
    rated: Vec<Score>,
}

pub(in crate::balance) fn run<'a>(best: &'a Best<'a, OneSided<'a>>, cycle_time: i64) -> Result<()> {
    let problem = best.balancer.problem;
    // Random cuts may never obey the rules, or not in time, so a plan that does is kept in reserve.
    let reserve = if problem.rules().restricts || !problem.fits_task_by_task(cycle_time) {
        let aside = Best::new(best.balancer, best.search, best.question);
        first_plan(&aside, cycle_time)?;
        aside.get().map(|(_, plan)| plan).unwrap_or_default()
    } else {
        one_task_per_station(problem, &(0..problem.tasks()).collect::<Vec<_>>())
    };
    let operators = best.least_operators();
    let extra_operators = problem.most_operators(cycle_time) - problem.tasks();
    let least_stations = operators
        .div_ceil(problem.largest_crew(cycle_time))
        .max(operators.saturating_sub(extra_operators))
        .max(problem.rules().properties.least_stations);
    let mut breeder = Breeder {
        best,
        state: State::new(problem, cycle_time, &reserve),
        table: IdleTable::default(),
        current: reserve.clone(),
        trial: reserve.clone(),
        least_stations,
        rated: Vec::new(),
    };
    best.search
        .on_one_thread(1.0, |searcher| breeder.evolve(searcher));
    if best.score().is_none() {
        best.offer(cycle_time, &reserve);
    }
    Ok(())
}

impl Breeder<'_> {
    fn evolve(&mut self, searcher: &mut Searcher) -> Flow {
        let problem = self.state.problem;
        let mut population: Vec<Individual> = Vec::new();
        for _ in 0..searcher.count_of(&BREEDING.population) {
            let mut priorities: Vec<usize> = (0..problem.tasks()).collect();
            searcher.shuffle(&mut priorities);
            population.push(self.rate(priorities, searcher)?);
        }
        for generation in 0.. {
            population.sort_by(|a, b| a.0.total_cmp(&b.0));
            let costs = || population.iter().map(|individual| individual.0);
            searcher.step(self.report())?;
            if generation >= searcher.count_of(&BREEDING.generations) {
                break;
            }
            let roulette = Roulette::new(costs().map(|cost| 1.0 / cost));
            let mut next = vec![population[0].clone()];
            let mutate = |child: &mut [usize], searcher: &mut Searcher| {
                child.swap(searcher.below(child.len()), searcher.below(child.len()));
            };
            for child in
                BREEDING.offspring(&population, &roulette, map_weights, mutate, searcher)?
            {
                next.push(self.rate(child, searcher)?);
            }
            population = next;
        }
        Ok(())
    }

    /// The fitness is no figure of a plan, so a watcher gets the plans' own measure.
    fn report(&mut self) -> Sample {
        let (_, of) = self.best.later_goal();
        let sample = self.best.sample("breeding", None);
        Sample {
            best: sample.best,
            ..sample.population(self.rated.drain(..).map(of))
        }
    }

    /// Raises the number of stations, from a lower bound, until an anneal sees a feasible plan.
    fn rate(&mut self, priorities: Vec<usize>, searcher: &mut Searcher) -> Flow<Individual> {
        let list = decode(self.state.problem, &priorities);
        for stations in self.least_stations..=list.len() {
            let cost = self.anneal(&list, stations, searcher)?;
            if cost.is_finite() {
                return Ok((cost, priorities));
            }
        }
        Ok((f64::INFINITY, priorities))
    }

    /// Section 4.3.5, with step 8 updating the current solution. Each move makes a whole new plan,
    /// so there is nothing to revert.
    fn anneal(&mut self, list: &[usize], stations: usize, searcher: &mut Searcher) -> Flow<f64> {
        let problem = self.state.problem;
        self.current.stations = stations;
        self.trial.stations = stations;
        self.current.sequence = problem.first_sequence();
        cut_at_random(problem, list, &mut self.current, searcher);
        let balance_chance = searcher.value(&P1);
        let swap_chance = searcher.value(&P2);
        let moves = searcher.count_of(&MOVES);
        let mut current = f64::INFINITY;
        let mut least = f64::INFINITY;
        let mut fittest = None;
        let mut next = Some(searcher.value(&COOLING.start));
        while let Some(temperature) = next {
            for _ in 0..moves {
                searcher.spend(1)?;
                self.trial.sequence.copy_from_slice(&self.current.sequence);
                if searcher.chance(balance_chance) || !self.state.may_resequence() {
                    cut_at_random(problem, list, &mut self.trial, searcher);
                } else {
                    self.trial.places.copy_from_slice(&self.current.places);
                    swap_or_shift(&mut self.trial.sequence, swap_chance, searcher);
                }
                self.state.reset(&self.trial);
                if !self.state.is_feasible() {
                    continue;
                }
                self.table.rebuild(&self.state);
                let score = self.table.score(&self.state);
                let cost = cost(problem, score);
                if cost < least {
                    least = cost;
                    fittest = Some(score);
                    self.best.offer_scored(score, || self.state.assignment());
                }
                if accepts(searcher, cost - current, temperature) {
                    current = cost;
                    std::mem::swap(&mut self.current, &mut self.trial);
                }
            }
            next = COOLING.cool(temperature, searcher);
        }
        self.rated.extend(fittest);
        Ok(least)
    }
}

/// Z, as in the thesis. Another measure is squeezed below 1, to take the place of Z's fraction.
fn cost(problem: &Problem, score: Score) -> f64 {
    if problem.smoothing == Smoothing::Z {
        return score.operators as f64 + score.smoothing;
    }
    let time = score.stoppage * STOPPAGE_WEIGHT + score.smoothing.abs();
    let cycles = time * MILLION as f64 / score.cycle_time as f64;
    score.operators as f64 + cycles / (1.0 + cycles)
}

/// Weight-mapping crossover: each parent's segment keeps its values, but takes the rank order of
/// the other's.
fn map_weights(a: &mut [usize], b: &mut [usize], segment: Range<usize>) {
    let by_rank = |genes: &[usize]| {
        let mut places: Vec<_> = segment.clone().map(|place| (genes[place], place)).collect();
        places.sort_unstable();
        places
    };
    for ((a_value, a_place), (b_value, b_place)) in by_rank(a).into_iter().zip(by_rank(b)) {
        a[b_place] = a_value;
        b[a_place] = b_value;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crossover_swaps_rank_orders_within_the_segment() {
        let (mut a, mut b) = ([2, 1, 7, 4, 5, 3, 6], [3, 7, 2, 6, 5, 1, 4]);
        map_weights(&mut a, &mut b, 2..5);
        assert_eq!((a, b), ([2, 1, 4, 7, 5, 3, 6], [3, 7, 6, 2, 5, 1, 4]));
    }
}
