//! Idle time by station and cycle, with the two things that an anneal weighs: overload at each
//! station's price, and a [measure](super::measure) of smoothness.
//!
//! It only steers, so single precision will do. Times are in a unit of about one cycle that is a
//! power of two of grains, which keeps those of ordinary lines exact.

use wide::f32x8;

use super::measure::{ColumnSums, LANES, RowSums, positive, sum};
use crate::balance::one_sided::neighbours::Exchange;
use crate::balance::one_sided::state::State;
use crate::balance::{LoadRule, Smoothing};
use crate::line::MILLION;

/// Beyond this, the tasks' times by cycle would not stay in any cache.
const MOST_TIMES: usize = 1 << 21;

#[derive(Debug, Clone, Copy, Default)]
struct Row {
    /// What an overload of one unit in one cycle costs.
    price: f32,
    /// Summed over the cycles.
    overload: f32,
    fair_idle: f32,
    /// Its part in the measure, in the soft form and in the true one.
    term: f64,
    true_term: f64,
}

#[derive(Clone)]
pub(super) struct Table {
    smoothing: Smoothing,
    cycles: usize,
    /// In millionths.
    pub unit: f64,
    /// For each vector of a row: 1 for each cycle, and 0 for the lanes left over.
    is_cycle: Vec<f32x8>,
    idle: Vec<f32x8>,
    rows: Vec<Row>,
    columns: Vec<ColumnSums>,
    /// For each slot, the unit that it holds in the first cycle.
    first_unit: Vec<usize>,
    /// Each task's times along two passes of the sequence, and last a task of no time. Empty if
    /// they would take too much room.
    times: Vec<f32>,
    /// The two rows of the exchange last forecast.
    forecast: Vec<[f32x8; 2]>,
    /// Whether a station's overload is that of its cycles.
    overloads_by_cycle: bool,
    /// The load on one unit that the stations are to share. It acts from the next [`Self::rebuild`].
    pub mean_load: f64,
    operators: usize,
    stations: usize,
    /// One over the cycles, and over the stations.
    even: [f32; 2],
    /// What turns the terms of the rows, and of the columns, into the measure.
    scales: [f64; 2],
    terms: f64,
    true_terms: f64,
    /// As in [`RowSums::term`]. It acts from the next [`Self::rebuild`].
    pub softness: f32,
    /// In the line's time unit; for Z, its fraction.
    pub measure: f64,
    pub priced_overload: f64,
}

impl Table {
    pub fn new(state: &State, smoothing: Smoothing, memory: usize) -> Self {
        let problem = state.problem;
        let cycles = problem.cycles;
        let width = cycles.div_ceil(LANES);
        let is_cycle = |chunk: usize| {
            f32x8::from_array(std::array::from_fn(|lane| {
                f32::from(chunk * LANES + lane < cycles)
            }))
        };
        let times = (problem.tasks() + 1) * (2 * cycles + LANES);
        let has_room = times <= MOST_TIMES.min(memory / (2 * size_of::<f32>()));
        let grains = ((state.cycle_time / problem.grain) as u64).next_power_of_two();
        let mut table = Self {
            smoothing,
            cycles,
            unit: grains as f64 * problem.grain as f64,
            is_cycle: (0..width).map(is_cycle).collect(),
            idle: vec![f32x8::ZERO; state.stations() * width],
            rows: vec![Row::default(); state.stations()],
            columns: vec![ColumnSums::default(); width],
            first_unit: vec![0; 2 * state.stations()],
            times: vec![0.0; if has_room { times } else { 0 }],
            forecast: vec![[f32x8::ZERO; 2]; width],
            overloads_by_cycle: match problem.load_rule() {
                _ if problem.margins().is_some() => false,
                LoadRule::EveryCycle => true,
                LoadRule::AnyOrder if !problem.is_u() && !problem.order_matters() => true,
                _ => problem.models == 1,
            },
            mean_load: problem.mean_load(state.totals.walking),
            operators: 0,
            stations: 0,
            even: [0.0; 2],
            scales: [0.0; 2],
            terms: 0.0,
            true_terms: 0.0,
            softness: 0.0,
            measure: 0.0,
            priced_overload: 0.0,
        };
        table.rebuild(state);
        table.follow_sequence(state);
        table
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.times[..]) + size_of_val(&self.idle[..])
    }

    pub fn price(&self, station: usize) -> f64 {
        self.rows[station].price.into()
    }

    /// The priced overload follows at the next [`Self::rebuild`].
    pub fn set_price(&mut self, station: usize, price: f64) {
        self.rows[station].price = price as f32;
    }

    #[inline]
    fn measure_of(&self, terms: f64, column_terms: f32x8) -> f64 {
        match self.smoothing {
            Smoothing::MaxIdle => terms.max(0.0).sqrt().sqrt().sqrt() * self.scales[0],
            Smoothing::Z => terms * self.scales[0] + f64::from(sum(column_terms)) * self.scales[1],
            _ => terms * self.scales[0],
        }
    }

    /// The measure itself, where another stands in for it. The plan must be feasible.
    pub fn true_measure(&self) -> f64 {
        if self.smoothing != Smoothing::MaxIdle {
            return self.measure + (self.true_terms - self.terms) * self.scales[0];
        }
        let longest = self.idle.iter().fold(f32x8::ZERO, |a, &b| a.fast_max(b));
        f64::from(longest.to_array().into_iter().fold(0.0, f32::max)) * self.scales[0]
    }

    pub fn stoppage(&self, state: &State) -> f64 {
        let width = self.is_cycle.len();
        let overrun = |chunk: usize| {
            let rows = self.idle.chunks_exact(width).zip(&state.status);
            let overruns = rows.map(|(idle, status)| idle[chunk] / -(status.crew.max(1) as f32));
            f64::from(sum(overruns.fold(f32x8::ZERO, f32x8::fast_max)))
        };
        (0..width).map(overrun).sum::<f64>() * self.unit / MILLION as f64
    }

    pub fn can_forecast(&self) -> bool {
        !self.times.is_empty()
    }

    /// Call it before the next forecast once the sequence has changed.
    pub fn follow_sequence(&mut self, state: &State) {
        let problem = state.problem;
        let rows = self.times.chunks_exact_mut(2 * self.cycles + LANES);
        for (task, row) in rows.take(problem.tasks()).enumerate() {
            let times = problem.times(task);
            for (time, &model) in row.iter_mut().zip(state.sequence()) {
                *time = (times[model] as f64 / self.unit) as f32;
            }
            row.copy_within(..self.cycles, self.cycles);
        }
    }

    /// Starts afresh, since running sums drift. The prices stay.
    pub fn rebuild(&mut self, state: &State) {
        self.idle.fill(f32x8::ZERO);
        self.columns.fill(ColumnSums::default());
        for row in &mut self.rows {
            (row.overload, row.term, row.true_term) = (0.0, 0.0, 0.0);
        }
        (self.priced_overload, self.terms, self.true_terms) = (0.0, 0.0, 0.0);
        self.operators = state.totals.operators;
        self.stations = state.totals.stations;
        let (cycles, stations) = (self.cycles as f64, self.stations as f64);
        self.even = [cycles, stations].map(|count| count.recip() as f32);
        let scale = |cells: f64, lines: f64| {
            if cells > 1.0 {
                cells / (lines * (cells - 1.0))
            } else {
                0.0
            }
        };
        self.scales = match self.smoothing {
            Smoothing::Z => [scale(cycles, stations), scale(stations, cycles)],
            _ => [self.unit / MILLION as f64, 0.0],
        };
        (0..state.stations()).for_each(|station| self.fill(state, station));
        self.sum_up();
    }

    /// Catches up with a change to these stations.
    #[inline]
    pub fn follow(&mut self, state: &State, touched: &[usize]) {
        let totals = &state.totals;
        if (self.operators, self.stations) != (totals.operators, totals.stations)
            || touched.len() >= state.stations()
        {
            return self.rebuild(state);
        }
        touched
            .iter()
            .for_each(|&station| self.fill(state, station));
        self.sum_up();
    }

    #[inline]
    fn sum_up(&mut self) {
        let mut column_terms = f32x8::ZERO;
        if self.smoothing == Smoothing::Z {
            for column in &self.columns {
                column_terms += column.terms(self.even[1]);
            }
        }
        self.measure = self.measure_of(self.terms, column_terms);
    }

    fn fill(&mut self, state: &State, station: usize) {
        let cycles = self.cycles;
        let width = self.is_cycle.len();
        let status = state.status[station];
        let (load, sequence) = (&state.loads[station], state.sequence());
        let capacity = state.capacity(station);
        let per_unit = self.unit.recip();
        let fair_load = self.mean_load * status.crew as f64 / self.operators as f64;
        let fair_idle = ((capacity as f64 - fair_load) * per_unit) as f32;
        let earlier =
            |unit: usize, steps: usize| unit + if unit < steps { cycles } else { 0 } - steps;
        let mut front = earlier(0, status.point);
        let mut back = earlier(front, status.gap);
        self.first_unit[station] = front;
        self.first_unit[2 * state.stations() - 1 - station] = back;
        let next = |unit: usize| if unit + 1 == cycles { 0 } else { unit + 1 };
        let mut sums = RowSums::default();
        let mut overload = f32x8::ZERO;
        for chunk in 0..width {
            let mut cells = [0.0; LANES];
            for cell in cells.iter_mut().take(cycles - chunk * LANES) {
                let idle = capacity - load.time_in(sequence, front, back);
                *cell = (idle as f64 * per_unit) as f32;
                (front, back) = (next(front), next(back));
            }
            let idle = f32x8::from_array(cells);
            let old = std::mem::replace(&mut self.idle[station * width + chunk], idle);
            self.columns[chunk] = self.columns[chunk].replaced(old, idle);
            sums.add(self.smoothing, idle, self.is_cycle[chunk] * fair_idle);
            overload += positive(-idle);
        }
        let row = &mut self.rows[station];
        let new = Row {
            overload: if self.overloads_by_cycle {
                sum(overload)
            } else {
                (status.overload as f64 * per_unit) as f32 * cycles as f32
            },
            term: sums.term(self.smoothing, self.even[0], fair_idle, self.softness),
            true_term: sums.term(self.smoothing, self.even[0], fair_idle, 0.0),
            fair_idle,
            ..*row
        };
        self.priced_overload +=
            f64::from(row.price) * (f64::from(new.overload) - f64::from(row.overload));
        self.terms += new.term - row.term;
        self.true_terms += new.true_term - row.true_term;
        *row = new;
    }

    /// What an exchange between two stations would add to the priced overload, were the model points
    /// and the crews to stay. Under a load rule that does not go by cycles, it hopes that both
    /// stations then fit. `detours` is as in [`State::detours_after`].
    #[inline]
    pub fn forecast_overload(
        &mut self,
        exchange: &Exchange,
        [a, b]: [usize; 2],
        detours: [i64; 2],
    ) -> f64 {
        let [more_a, more_b] = if detours == [0; 2] {
            [0.0; 2]
        } else {
            detours.map(|detour| (detour as f64 / self.unit) as f32)
        };
        let width = self.is_cycle.len();
        let stride = 2 * self.cycles + LANES;
        let start = |task: usize, slot: usize| task * stride + self.first_unit[slot];
        let Exchange { task, partner } = *exchange;
        let (leaves_a, joins_b) = (start(task.task, task.from), start(task.task, task.to));
        let (leaves_b, joins_a) = (
            start(partner.task, partner.from),
            start(partner.task, partner.to),
        );
        let (row_a, row_b) = (self.rows[a], self.rows[b]);
        let mut priced = f32x8::ZERO;
        for (chunk, (new, &is_cycle)) in self.forecast.iter_mut().zip(&self.is_cycle).enumerate() {
            let times = |start: usize| {
                let times = self.times[start + chunk * LANES..].first_chunk();
                times.copied().map_or(f32x8::ZERO, f32x8::from_array)
            };
            let idle_a = self.idle[a * width + chunk]
                + (times(leaves_a) - times(joins_a) - more_a) * is_cycle;
            let idle_b = self.idle[b * width + chunk]
                + (times(leaves_b) - times(joins_b) - more_b) * is_cycle;
            priced -= idle_a.fast_min(f32x8::ZERO) * row_a.price;
            priced -= idle_b.fast_min(f32x8::ZERO) * row_b.price;
            *new = [idle_a, idle_b];
        }
        let priced = if self.overloads_by_cycle {
            sum(priced)
        } else {
            0.0
        };
        f64::from(priced - (row_a.price * row_a.overload + row_b.price * row_b.overload))
    }

    /// What the exchange last forecast would add to the measure.
    #[inline]
    pub fn forecast_measure(&self, [a, b]: [usize; 2]) -> f64 {
        let (width, smoothing) = (self.is_cycle.len(), self.smoothing);
        let (row_a, row_b) = (&self.rows[a], &self.rows[b]);
        let (mut sums_a, mut sums_b) = (RowSums::default(), RowSums::default());
        let mut column_terms = f32x8::ZERO;
        for (chunk, (&[idle_a, idle_b], &is_cycle)) in
            self.forecast.iter().zip(&self.is_cycle).enumerate()
        {
            sums_a.add(smoothing, idle_a, is_cycle * row_a.fair_idle);
            sums_b.add(smoothing, idle_b, is_cycle * row_b.fair_idle);
            if smoothing == Smoothing::Z {
                let column = self.columns[chunk].replaced(self.idle[a * width + chunk], idle_a);
                let column = column.replaced(self.idle[b * width + chunk], idle_b);
                column_terms += column.terms(self.even[1]);
            }
        }
        let term = |sums: RowSums, row: &Row| {
            sums.term(smoothing, self.even[0], row.fair_idle, self.softness)
        };
        let new_terms = term(sums_a, row_a) + term(sums_b, row_b);
        let terms = self.terms + new_terms - (row_a.term + row_b.term);
        self.measure_of(terms, column_terms) - self.measure
    }
}
