//! A lower bound on the smoothing measure, from the mean loads of the stations closed so far.
//!
//! It holds on U and straight lines under every rule, for plans with exactly the record's cycle
//! time, operators and walking. A station's work here includes its walking.
//!
//! - ADW: a station's deviations over the cycles add up to at least the deviation of their sum.
//! - Longest idle time: a station's longest is at least its mean.
//! - Z: with one cycle only, its fraction is a function of the sum of squared idle times.
//!
//! All three are convex in the loads, so the open stations do best by sharing the remaining work
//! evenly. With crews their number is unknown, and they add nothing.

use crate::balance::Smoothing;
use crate::balance::problem::Problem;
use crate::balance::score::Score;
use crate::line::MILLION;

/// Sums over the closed stations, in millionths.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::balance) struct SmoothingBound {
    deviation: f64,
    squares: f64,
    most_idle: f64,
}

impl SmoothingBound {
    /// With one more station, which has so much work in one pass of the sequence.
    pub fn with(self, problem: &Problem, record: Score, work: i128, crew: usize) -> Self {
        self.with_many(problem, record, work as f64, crew, 1)
    }

    fn with_many(
        self,
        problem: &Problem,
        record: Score,
        work: f64,
        crew: usize,
        count: usize,
    ) -> Self {
        let fair =
            problem.total_load(record.walking) as f64 * crew as f64 / record.operators as f64;
        let idle = record.cycle_time as f64 * crew as f64 - work / problem.cycles as f64;
        Self {
            deviation: self.deviation + (work - fair).abs() * count as f64,
            squares: self.squares + idle * idle * count as f64,
            most_idle: if count == 0 {
                self.most_idle
            } else {
                self.most_idle.max(idle)
            },
        }
    }

    /// The bound once the work left is spread over the operators left, as evenly as whole grains
    /// allow.
    pub fn complete(
        self,
        problem: &Problem,
        record: Score,
        work_left: i128,
        operators_left: usize,
    ) -> f64 {
        // With a team, not even the total work is known beforehand.
        if problem.team().is_some() {
            return 0.0;
        }
        let mut all = self;
        if operators_left > 0 && !problem.has_crews() {
            let grain = problem.grain as f64;
            let grains = work_left / i128::from(problem.grain);
            let each = (grains / operators_left as i128) as f64;
            let over = (grains % operators_left as i128) as usize;
            all = all.with_many(problem, record, each * grain, 1, operators_left - over);
            all = all.with_many(problem, record, (each + 1.0) * grain, 1, over);
        }
        let stations = record.operators as f64;
        let idle = record.cycle_time as f64 * stations - problem.total_load(record.walking) as f64;
        let bounds_z = problem.cycles == 1 && !problem.has_crews() && stations > 1.0 && idle > 0.0;
        match problem.smoothing {
            Smoothing::Adw => all.deviation / MILLION as f64,
            Smoothing::MaxIdle => all.most_idle / MILLION as f64,
            Smoothing::Z if bounds_z => {
                (all.squares / (idle * idle) - 1.0 / stations) * stations / (stations - 1.0)
            }
            Smoothing::Z | Smoothing::None => 0.0,
        }
    }
}
