//! What the passes over a mixed-model U have learnt: which patterns come nearest, and which tasks are hard to place.

use super::beam::Pattern;
use super::state::State;
use crate::balance::meetings::{SHORT_SEQUENCE, promising_sequence};
use crate::balance::problem::Problem;
use crate::search::Searcher;
use crate::search::moves::swap_or_shift;

const PATTERNS_KEPT: usize = 20;
/// Until so many are known, and then with this chance, a pattern is drawn afresh rather than varied.
const PATTERNS_TO_VARY: usize = 4;
const FRESH: f64 = 0.4;
/// The prices are a running mean over about so many passes.
const MEMORY: f64 = 50.0;

#[derive(Default)]
pub(super) struct Pool {
    /// The cycle time and the operators for which the patterns were rated.
    question: (i64, usize),
    /// Each with the peak load left for its last station, the least first. No two have the same meetings.
    patterns: Vec<(i64, Pattern)>,
    /// Each task's share of the idle time at its stations, in stations: the sequential value correction of cutting stock.
    pub prices: Vec<f64>,
    passes: f64,
}

impl Pool {
    /// Ratings hold for one question only. Prices carry over.
    pub fn turn_to(&mut self, cycle: i64, operators: usize) {
        if std::mem::replace(&mut self.question, (cycle, operators)) != self.question {
            self.patterns.clear();
        }
    }

    pub fn ranked(&self, place: usize) -> Option<Pattern> {
        self.patterns.get(place).map(|(_, pattern)| pattern.clone())
    }

    /// Keeps the pattern if the plan, whose last station is overloaded, came near enough.
    pub fn rate(&mut self, pattern: Pattern, state: &State) {
        let peak = last_peak(state);
        let same = |other: &Pattern| {
            (other.singles, &other.sequence) == (pattern.singles, &pattern.sequence)
        };
        self.patterns
            .retain(|(rating, other)| *rating < peak || !same(other));
        if !self.patterns.iter().any(|(_, other)| same(other)) {
            self.patterns.insert(
                self.patterns.partition_point(|(rating, _)| *rating < peak),
                (peak, pattern),
            );
            self.patterns.truncate(PATTERNS_KEPT);
        }
    }

    pub fn correct_prices(&mut self, state: &State) {
        let problem = state.problem;
        self.prices.resize(problem.tasks(), 0.0);
        self.passes = (self.passes + 1.0).min(MEMORY);
        for station in 0..state.stations {
            let work = state
                .tasks_at(station)
                .map(|task| problem.work[task])
                .sum::<i128>() as f64;
            let taken = if station + 1 == state.stations {
                last_peak(state)
            } else {
                state.cycle
            };
            let idle = (taken as f64 - work / problem.cycles as f64) / state.cycle as f64;
            for task in state.tasks_at(station) {
                let share = idle * problem.work[task] as f64 / work.max(1.0);
                self.prices[task] += (share - self.prices[task]) / self.passes;
            }
        }
    }

    /// A pattern to try: a new one, or a good one with one thing changed. `known` is the best plan's sequence.
    pub fn vary(
        &self,
        problem: &Problem,
        known: Option<&Vec<usize>>,
        searcher: &mut Searcher,
    ) -> Pattern {
        let choices = problem.cycles.min(self.question.1);
        // Few stations of a good plan have one leg only.
        let most = 1 + searcher.below(choices);
        let singles = searcher.below(most);
        if self.patterns.len() < PATTERNS_TO_VARY || searcher.chance(FRESH) {
            let known = known.filter(|_| searcher.chance(0.2)).cloned();
            return Pattern::at_random(
                known.unwrap_or_else(|| promising_sequence(problem, searcher)),
                singles,
                searcher,
            );
        }
        let among = 1 + searcher.below(self.patterns.len());
        let mut pattern = self.patterns[searcher.below(among)].1.clone();
        match searcher.below(4) {
            0 => pattern.singles = singles,
            1 => {
                pattern.leanings = pattern.leanings.map(|leaning| {
                    if searcher.chance(0.4) {
                        searcher.uniform()
                    } else {
                        leaning
                    }
                });
            }
            _ if problem.cycles <= SHORT_SEQUENCE && problem.fixed_sequence.is_none() => {
                swap_or_shift(&mut pattern.sequence, 0.5, searcher);
            }
            _ => {
                pattern.singles = (pattern.singles + [1, choices - 1][searcher.below(2)]) % choices;
            }
        }
        pattern
    }
}

fn last_peak(state: &State) -> i64 {
    state
        .legs(state.stations - 1)
        .0
        .iter()
        .copied()
        .max()
        .unwrap_or(0)
}
