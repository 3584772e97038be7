//! The incremental evaluator of smoothness: idle time by station and cycle, kept in step with a [`State`].

use super::state::State;
use crate::balance::goals::Score;
use crate::balance::{LoadRule, Smoothing};
use crate::line::MILLION;

/// Stands in for Z where an overload leaves it undefined; Z's own fraction is at most 2.
const UNDEFINED_Z: f64 = 3.0;

#[derive(Debug, Clone, Copy, Default)]
struct Sums {
    idle: f64,
    squares: f64,
}

#[derive(Debug, Clone, Copy, Default)]
struct Row {
    crew: usize,
    sums: Sums,
    deviation: f64,
    most_idle: f64,
    least_idle: f64,
}

/// Times are in grains, so that the sums of ordinary lines are whole numbers that floating point holds exactly.
#[derive(Default)]
pub(super) struct Grid {
    idle: Vec<f64>,
    rows: Vec<Row>,
    columns: Vec<Sums>,
    operators: usize,
    touched: Vec<usize>,
    overrun: Vec<f64>,
}

impl Sums {
    /// Σ (idle / total − 1/n)² over the n cells.
    fn unevenness(self, cells: f64) -> f64 {
        if self.idle > 1e-7 {
            (self.squares / (self.idle * self.idle) - 1.0 / cells).clamp(0.0, 1.0)
        } else {
            0.0
        }
    }
}

impl Grid {
    pub fn of(state: &State) -> Self {
        let mut grid = Self::default();
        grid.rebuild(state);
        grid
    }

    pub fn rebuild(&mut self, state: &State) {
        let cycles = state.problem.cycles;
        self.idle.clear();
        self.idle.resize(state.stations * cycles, 0.0);
        self.rows.resize(state.stations, Row::default());
        self.columns.clear();
        self.columns.resize(cycles, Sums::default());
        self.operators = state.totals.operators;
        (0..state.stations).for_each(|station| self.fill(state, station));
    }

    /// Follows the change that the state has settled but not yet committed.
    pub fn follow(&mut self, state: &State) {
        self.touched.clear();
        self.touched.extend(state.touched());
        self.catch_up(state);
    }

    /// Reverts the state, and with it the change last followed.
    pub fn revert(&mut self, state: &mut State) {
        state.revert();
        self.catch_up(state);
    }

    fn catch_up(&mut self, state: &State) {
        if self.operators != state.totals.operators || self.touched.len() >= state.stations {
            return self.rebuild(state);
        }
        (0..self.touched.len()).for_each(|index| self.fill(state, self.touched[index]));
    }

    fn fill(&mut self, state: &State, station: usize) {
        let (problem, post, sequence) = (state.problem, state.posts[station], state.sequence());
        let (cycles, grain, (front, back)) =
            (problem.cycles, problem.grain as f64, state.legs(station));
        let capacity = state.cycle * post.crew as i64;
        let fair_load =
            problem.total_work as f64 * post.crew as f64 / (self.operators * cycles) as f64;
        let fair_idle = (capacity as f64 - fair_load) / grain;
        let mut row = Row {
            crew: post.crew,
            most_idle: f64::MIN,
            least_idle: f64::MAX,
            ..Row::default()
        };
        let (mut f, mut b) = (
            (cycles - post.point) % cycles,
            (2 * cycles - post.point - post.gap) % cycles,
        );
        for (cell, column) in self.idle[station * cycles..]
            .iter_mut()
            .zip(&mut self.columns)
        {
            let idle = (capacity - front[sequence[f]] - back[sequence[b]]) as f64 / grain;
            column.idle += idle - *cell;
            column.squares += idle * idle - *cell * *cell;
            *cell = idle;
            row.sums.idle += idle;
            row.sums.squares += idle * idle;
            row.deviation += (idle - fair_idle).abs();
            (row.most_idle, row.least_idle) = (row.most_idle.max(idle), row.least_idle.min(idle));
            (f, b) = (
                if f + 1 == cycles { 0 } else { f + 1 },
                if b + 1 == cycles { 0 } else { b + 1 },
            );
        }
        self.rows[station] = row;
    }

    fn in_use(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| row.crew > 0)
    }

    /// The measure in the line's time unit; for Z, its fraction Cb + Cw.
    pub fn measure(&self, state: &State, smoothing: Smoothing) -> f64 {
        let unit = state.problem.grain as f64 / MILLION as f64;
        match smoothing {
            Smoothing::None => 0.0,
            Smoothing::Adw => self.in_use().map(|row| row.deviation).sum::<f64>() * unit,
            Smoothing::MaxIdle => {
                self.in_use()
                    .map(|row| row.most_idle)
                    .fold(f64::MIN, f64::max)
                    * unit
            }
            Smoothing::Z if self.in_use().any(|row| row.least_idle < 0.0) => UNDEFINED_Z,
            Smoothing::Z => {
                let (k, r) = (state.totals.stations as f64, self.columns.len() as f64);
                let scaled = |sum: f64, cells: f64, lines: f64| {
                    if cells > 1.0 {
                        sum * cells / (lines * (cells - 1.0))
                    } else {
                        0.0
                    }
                };
                scaled(self.in_use().map(|row| row.sums.unevenness(r)).sum(), r, k)
                    + scaled(
                        self.columns.iter().map(|column| column.unevenness(k)).sum(),
                        k,
                        r,
                    )
            }
        }
    }

    /// The root mean square of idle time, which gives a search on the longest idle time a slope to follow.
    pub fn typical_idle(&self, state: &State) -> f64 {
        let squares: f64 = self.rows.iter().map(|row| row.sums.squares).sum();
        (squares / self.idle.len() as f64).sqrt() * state.problem.grain as f64 / MILLION as f64
    }

    pub fn stoppage(&mut self, state: &State) -> f64 {
        self.overrun.clear();
        self.overrun.resize(self.columns.len(), 0.0);
        for (row, idle) in self
            .rows
            .iter()
            .zip(self.idle.chunks(self.columns.len()))
            .filter(|(row, _)| row.least_idle < 0.0)
        {
            self.overrun
                .iter_mut()
                .zip(idle)
                .for_each(|(most, idle)| *most = most.max(-idle / row.crew as f64));
        }
        // Rounded, so that equal stoppages tie and the next goal decides.
        (self.overrun.iter().sum::<f64>() * state.problem.grain as f64 * 64.0).round()
            / 64.0
            / MILLION as f64
    }

    pub fn score(&mut self, state: &State) -> Score {
        Score {
            cycle: state.cycle,
            operators: state.totals.operators,
            moved: state.totals.moved,
            stoppage: if state.problem.rule == LoadRule::Average {
                self.stoppage(state)
            } else {
                0.0
            },
            smoothing: self.measure(state, state.problem.smoothing),
            positions: 0,
        }
    }
}
