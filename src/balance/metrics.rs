//! The figures of a plan, from its loads.

use crate::line::{MILLION, Time, longest_run};
use crate::search::level_order::scaled_usage;

/// How good a plan is.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// The number of stations.
    pub stations: usize,
    /// The number of operators.
    pub operators: usize,
    /// Operators plus the unevenness of idle time between cycles and between stations. None if a
    /// load is too high.
    pub z: Option<f64>,
    /// The absolute deviation of workloads from their mean, over all stations and cycles.
    pub adw: f64,
    /// Work ÷ (operators × cycle time). Walking is part of a load, but is no work.
    pub efficiency: f64,
    /// The longest idle time of any station in any cycle: the unbalance time.
    pub max_idle: Time,
    /// How long the line waits for its slowest station, over one pass of the sequence.
    pub stoppage: f64,
    /// The first station with the highest mean load per operator, counted from 1.
    pub bottleneck: usize,
    /// The lowest mean load per operator of any station.
    pub min_load: f64,
    /// The highest: that of the bottleneck.
    pub max_load: f64,
    /// Moodie and Young's: the root of the summed squares of each station's distance from the
    /// highest mean load.
    pub smoothness_index: f64,
    /// The mean cycle, if each lasts only as long as its slowest station works.
    pub free_cycle: f64,
    /// How far the launch order strays from an even rate for each model, as in a level schedule.
    pub usage_variation: f64,
    /// The most units of one model in a row, counting on into the sequence's next pass.
    pub longest_run: usize,
    /// The time that all stations walk in one cycle.
    pub walking: Time,
    /// The pieces on the line: one on each leg with work, and those that machines hold.
    pub work_in_process: usize,
    /// The tools of all stations, with a copy for each operator.
    pub tool_copies: usize,
    /// The highest chance that a station overruns in a cycle, if its time is normal. `None` where
    /// times do not vary, and on a two-sided line.
    pub overrun_risk: Option<f64>,
}

impl Metrics {
    /// `loads[k][r]` is the load of station k in cycle r, and `crews[k]` its operators.
    pub(crate) fn of(
        loads: &[Vec<Time>],
        crews: &[usize],
        cycle_time: Time,
        sequence: &[usize],
        walking: Time,
        work_in_process: usize,
    ) -> Self {
        let mut units = vec![0; sequence.iter().max().map_or(0, |last| last + 1)];
        sequence.iter().for_each(|&model| units[model] += 1);
        let stations = loads.len();
        let cycles = loads[0].len();
        let operators = crews.iter().sum::<usize>();
        let cells = || (0..stations).flat_map(|k| (0..cycles).map(move |r| (k, r)));
        let load = |k: usize, r: usize| i128::from(loads[k][r].millionths());
        let idle = |k: usize, r: usize| cycle_time.times(crews[k]) - loads[k][r];

        let work: i128 = cells().map(|(k, r)| load(k, r)).sum();
        let shares = (operators * cycles) as i128;
        let deviation: i128 = cells()
            .map(|(k, r)| (load(k, r) * shares - crews[k] as i128 * work).abs())
            .sum();
        let overloaded = cells().any(|(k, r)| idle(k, r) < Time::ZERO);
        let between_cycles = unevenness(stations, cycles, idle);
        let between_stations = unevenness(cycles, stations, |r, k| idle(k, r));
        let overrun = |r: usize| {
            (0..stations)
                .map(|k| -idle(k, r).to_f64() / crews[k] as f64)
                .fold(0.0, f64::max)
        };
        let total = |k: usize| (0..cycles).map(|r| load(k, r)).sum::<i128>();
        let mean = |k: usize| total(k) as f64 / (crews[k] * cycles) as f64 / MILLION as f64;
        let means: Vec<f64> = (0..stations).map(mean).collect();
        let max_load = means.iter().copied().fold(0.0, f64::max);
        let squares = means.iter().map(|mean| (max_load - mean).powi(2));
        let slowest = |r: usize| {
            (0..stations)
                .map(|k| loads[k][r].to_f64() / crews[k] as f64)
                .fold(0.0, f64::max)
        };
        Self {
            stations,
            operators,
            z: (!overloaded).then_some(operators as f64 + between_cycles + between_stations),
            adw: deviation as f64 / shares as f64 / MILLION as f64,
            efficiency: (work - i128::from(walking.millionths()) * cycles as i128) as f64
                / shares as f64
                / cycle_time.millionths() as f64,
            max_idle: cells().map(|(k, r)| idle(k, r)).max().unwrap_or_default(),
            stoppage: (0..cycles).map(overrun).sum::<f64>().abs(),
            bottleneck: 1 + means.iter().position(|&mean| mean >= max_load).unwrap_or(0),
            min_load: means.iter().copied().fold(max_load, f64::min),
            max_load,
            smoothness_index: squares.sum::<f64>().sqrt(),
            free_cycle: (0..cycles).map(slowest).sum::<f64>() / cycles as f64,
            usage_variation: scaled_usage(&units, sequence) as f64 / (cycles as f64).powi(2),
            longest_run: longest_run(sequence),
            walking,
            work_in_process,
            tool_copies: 0,
            overrun_risk: None,
        }
    }

    /// The share of paid time that is not work.
    pub fn balance_delay(&self) -> f64 {
        1.0 - self.efficiency
    }
}

/// 0 when every row of idle times is even, 1 when each row's idle time sits in one cell.
fn unevenness(rows: usize, columns: usize, idle: impl Fn(usize, usize) -> Time) -> f64 {
    if columns == 1 {
        return 0.0;
    }
    let n = columns as f64;
    let squares = |row: usize| {
        let total: f64 = (0..columns).map(|column| idle(row, column).to_f64()).sum();
        let deviations = (0..columns).map(|column| idle(row, column).to_f64() / total - 1.0 / n);
        if total > 0.0 {
            deviations.map(|d| d * d).sum()
        } else {
            0.0
        }
    };
    (0..rows).map(squares).sum::<f64>() * n / (rows as f64 * (n - 1.0))
}
