//! What has been proved, goal by goal. "Optimal" follows from this and from nothing else.
//!
//! Each fact names the cycle time and the operators that it is about. So it stays true when the
//! best plan changes, and simply stops applying.

use crate::balance::score::Score;

/// What is given, and so what is asked for first.
#[derive(Debug, Clone, Copy)]
pub(in crate::balance) enum Question {
    FewestOperators { cycle_time: i64 },
    ShortestCycle { operators: usize },
}

/// The goals of the ranking, in its order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::balance) enum Goal {
    CycleTime,
    Operators,
    /// Tasks moved, tool copies, walking, stoppage, smoothing and positions: one search proves them together.
    Later,
}

impl Goal {
    pub const ALL: [Self; 3] = [Self::CycleTime, Self::Operators, Self::Later];
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Proofs {
    question: Question,
    has_later_goals: bool,
    /// No plan that answers the question has a shorter cycle. `i64::MAX` if there is no plan.
    pub least_cycle_time: i64,
    /// The same with one operator fewer than the question allows.
    pub least_cycle_time_with_fewer: i64,
    /// At this cycle time, no plan has fewer than so many operators.
    least_operators: (i64, usize),
    /// At this cycle time and with so many operators, no plan beats the best one.
    later_goals: Option<(i64, usize)>,
}

impl Proofs {
    pub fn new(question: Question, has_later_goals: bool) -> Self {
        let least_cycle_time = match question {
            Question::FewestOperators { cycle_time } => cycle_time,
            Question::ShortestCycle { .. } => 1,
        };
        Self {
            question,
            has_later_goals,
            least_cycle_time,
            least_cycle_time_with_fewer: 1,
            least_operators: (least_cycle_time, 1),
            later_goals: None,
        }
    }

    pub fn least_operators(&self, cycle_time: i64) -> usize {
        match self.question {
            Question::ShortestCycle { operators }
                if cycle_time < self.least_cycle_time_with_fewer =>
            {
                operators
            }
            _ if self.least_operators.0 == cycle_time => self.least_operators.1,
            _ => 1,
        }
    }

    pub fn raise_least_operators(&mut self, cycle_time: i64, operators: usize) {
        self.least_operators = (cycle_time, operators.max(self.least_operators(cycle_time)));
    }

    pub fn prove_later_goals(&mut self, score: Score) {
        self.later_goals = Some((score.cycle_time, score.operators));
    }

    /// Whether no plan that equals the best one on the earlier goals beats it on this one.
    pub fn settle(&self, goal: Goal, best: Score) -> bool {
        let least_operators = self.least_operators(best.cycle_time);
        debug_assert!(
            best.cycle_time >= self.least_cycle_time && best.operators >= least_operators,
            "the plan {best:?} contradicts {self:?}"
        );
        match goal {
            Goal::CycleTime => best.cycle_time == self.least_cycle_time,
            Goal::Operators => best.operators == least_operators,
            Goal::Later => {
                !self.has_later_goals || self.later_goals == Some((best.cycle_time, best.operators))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_proof_does_not_outlive_the_plan_that_it_is_about() {
        let score = |cycle_time, operators| Score {
            cycle_time,
            operators,
            ..Score::default()
        };
        let mut proofs = Proofs::new(Question::ShortestCycle { operators: 5 }, true);
        proofs.least_cycle_time = 9;
        proofs.raise_least_operators(10, 4);
        proofs.prove_later_goals(score(10, 5));
        let settled = |score| Goal::ALL.map(|goal| proofs.settle(goal, score));
        assert_eq!(settled(score(10, 5)), [false, false, true]);
        assert_eq!(settled(score(10, 4)), [false, true, false]);
        assert_eq!(settled(score(9, 4)), [true, false, false]);
    }
}
