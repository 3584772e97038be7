//! The incremental evaluator of smoothness: idle time by station and cycle, kept in step with a
//! [`State`].

use super::state::State;
use crate::balance::score::Score;
use crate::balance::{LoadRule, Smoothing};
use crate::line::MILLION;

/// Stands in for Z where an overload leaves it undefined; Z's own fraction is at most 2.
const UNDEFINED_Z: f64 = 3.0;
/// Less idle time than this, in grains, is what rounding has left of none.
const NO_IDLE: f64 = 1e-7;
/// Stoppage is rounded to so many parts of a millionth, so that equal stoppages tie and the next
/// goal decides.
const STOPPAGE_PARTS: f64 = 64.0;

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

/// A row for each station and a column for each cycle. Times are in grains, so that the sums of
/// ordinary lines are whole numbers that floating point holds exactly.
#[derive(Default)]
pub(super) struct IdleTable {
    idle: Vec<f64>,
    rows: Vec<Row>,
    columns: Vec<Sums>,
    /// These two decide each station's fair load.
    operators: usize,
    total_load: i128,
    touched: Vec<usize>,
    overrun: Vec<f64>,
}

/// Over one pass of the sequence. Only ADW minds that it depends on who does what.
fn total_load(state: &State) -> i128 {
    let problem = state.problem;
    let total = problem.total_load(state.totals.walking);
    if problem.team().is_none() || problem.smoothing != Smoothing::Adw {
        return total;
    }
    total - problem.total_work + state.work()
}

impl Sums {
    /// Σ (idle / total − 1/n)² over the n cells.
    fn unevenness(self, cells: f64) -> f64 {
        if self.idle > NO_IDLE {
            (self.squares / (self.idle * self.idle) - 1.0 / cells).clamp(0.0, 1.0)
        } else {
            0.0
        }
    }
}

impl IdleTable {
    pub fn of(state: &State) -> Self {
        let mut table = Self::default();
        table.rebuild(state);
        table
    }

    pub fn rebuild(&mut self, state: &State) {
        let cycles = state.problem.cycles;
        self.idle.clear();
        self.idle.resize(state.stations() * cycles, 0.0);
        self.rows.resize(state.stations(), Row::default());
        self.columns.clear();
        self.columns.resize(cycles, Sums::default());
        self.operators = state.totals.operators;
        self.total_load = total_load(state);
        (0..state.stations()).for_each(|station| self.fill(state, station));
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
        if (self.operators, self.total_load) != (state.totals.operators, total_load(state))
            || self.touched.len() >= state.stations()
        {
            return self.rebuild(state);
        }
        (0..self.touched.len()).for_each(|index| self.fill(state, self.touched[index]));
    }

    fn fill(&mut self, state: &State, station: usize) {
        let problem = state.problem;
        let cycles = problem.cycles;
        let grain = problem.grain as f64;
        let status = state.status[station];
        let load = &state.loads[station];
        let sequence = state.sequence();
        let capacity = state.capacity(station);
        let fair_load =
            self.total_load as f64 * status.crew as f64 / (self.operators * cycles) as f64;
        let fair_idle = (capacity as f64 - fair_load) / grain;
        let mut row = Row {
            crew: status.crew,
            most_idle: f64::MIN,
            least_idle: f64::MAX,
            ..Row::default()
        };
        // The units on the two legs, by their place in the sequence.
        let mut front = (cycles - status.point) % cycles;
        let mut back = (2 * cycles - status.point - status.gap) % cycles;
        let next = |unit: usize| if unit + 1 == cycles { 0 } else { unit + 1 };
        for (cell, column) in self.idle[station * cycles..]
            .iter_mut()
            .zip(&mut self.columns)
        {
            let idle = (capacity - load.time_in(sequence, front, back)) as f64 / grain;
            column.idle += idle - *cell;
            column.squares += idle * idle - *cell * *cell;
            *cell = idle;
            row.sums.idle += idle;
            row.sums.squares += idle * idle;
            row.deviation += (idle - fair_idle).abs();
            row.most_idle = row.most_idle.max(idle);
            row.least_idle = row.least_idle.min(idle);
            front = next(front);
            back = next(back);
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
                let stations = state.totals.stations as f64;
                let cycles = self.columns.len() as f64;
                let scaled = |sum: f64, cells: f64, lines: f64| {
                    if cells > 1.0 {
                        sum * cells / (lines * (cells - 1.0))
                    } else {
                        0.0
                    }
                };
                let of_rows = self.in_use().map(|row| row.sums.unevenness(cycles)).sum();
                let of_columns = self
                    .columns
                    .iter()
                    .map(|sums| sums.unevenness(stations))
                    .sum();
                scaled(of_rows, cycles, stations) + scaled(of_columns, stations, cycles)
            }
        }
    }

    pub fn stoppage(&mut self, state: &State) -> f64 {
        self.overrun.clear();
        self.overrun.resize(self.columns.len(), 0.0);
        let rows = self.rows.iter().zip(self.idle.chunks(self.columns.len()));
        for (row, idle) in rows.filter(|(row, _)| row.least_idle < 0.0) {
            for (most, idle) in self.overrun.iter_mut().zip(idle) {
                *most = most.max(-idle / row.crew as f64);
            }
        }
        let millionths = self.overrun.iter().sum::<f64>() * state.problem.grain as f64;
        (millionths * STOPPAGE_PARTS).round() / STOPPAGE_PARTS / MILLION as f64
    }

    pub fn score(&mut self, state: &State) -> Score {
        let may_stop = state.problem.load_rule() == LoadRule::Average;
        Score {
            cycle_time: state.cycle_time,
            operators: state.totals.operators,
            moved: state.totals.moved,
            tool_copies: state.totals.tool_copies,
            walking: state.totals.walking,
            stoppage: if may_stop { self.stoppage(state) } else { 0.0 },
            smoothing: self.measure(state, state.problem.smoothing),
            positions: 0,
        }
    }
}
