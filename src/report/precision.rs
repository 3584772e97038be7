//! How many decimals a table shows: as few as a person would give, but enough to show an overload.

use crate::balance::{Balance, Evaluation, Plan};
use crate::files::sheet::export::{Page, Value};
use crate::line::text::{FINEST_PLACES, decimal, places_of};
use crate::line::{Line, Time};
use crate::sequence::stoppage::Timeline;

/// The decimals of a result's times. They are the same in all its tables, so that those compare.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Precision(usize);

impl Default for Precision {
    fn default() -> Self {
        Self(2)
    }
}

impl Precision {
    /// Four digits of the cycle time, and as many more as it takes to show each time that exceeds
    /// its limit, and the difference.
    fn telling(cycle_time: f64, times_and_limits: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let mut excesses: Vec<[f64; 2]> = times_and_limits.into_iter().collect();
        excesses.retain(|[time, limit]| time > limit);
        let shows_all = |&places: &usize| {
            let shown = |time: f64| decimal(time, places);
            let shows = |&[time, limit]: &[f64; 2]| {
                shown(time) != shown(limit) && shown(time - limit) != "0"
            };
            excesses.iter().all(shows)
        };
        let mut candidates = places_of(cycle_time)..FINEST_PLACES;
        Self(candidates.find(shows_all).unwrap_or(FINEST_PLACES))
    }

    pub fn of_plan(plan: &Plan, evaluation: &Evaluation) -> Self {
        let of_station = |k: usize| {
            let capacity = plan.capacity(k);
            let overloads = evaluation.loads[k].iter().filter(|&&load| load > capacity);
            let least = overloads.min().map_or(0.0, |load| load.to_f64());
            let crew = plan.stations[k].operators.max(1) as f64;
            [
                least,
                evaluation.mean_load(k),
                evaluation.peak_load(k).to_f64(),
            ]
            .map(|load| {
                let per_operator = [load / crew, capacity.to_f64() / crew];
                [[load, capacity.to_f64()], per_operator]
            })
        };
        let loads = (0..plan.stations.len()).flat_map(of_station).flatten();
        Self::telling(plan.cycle_time.to_f64(), loads)
    }

    pub fn of_timeline(timeline: &Timeline) -> Self {
        let stops = timeline.stops.iter().map(|stop| stop.end - stop.start);
        let shortest = stops.reduce(f64::min).map(|length| [length, 0.0]);
        Self::telling(timeline.cycle_time, shortest)
    }

    /// No row may seem to hold the takt, or the next row's cycle time, if it does not.
    pub fn of_rows(line: &Line, rows: &[Balance]) -> Self {
        let times = || rows.iter().map(|row| row.plan.cycle_time.to_f64());
        let takt = line.cycle_time().unwrap_or(Time::MAX).to_f64();
        let against_next = times()
            .zip(times().skip(1).chain([0.0]))
            .map(<[f64; 2]>::from);
        let pairs = times().map(|time| [time, takt]).chain(against_next);
        // The output and the efficiency share these decimals, and want no more than two.
        Self::telling(times().next_back().unwrap_or(takt).max(10.0), pairs)
    }

    /// Every decimal of a crossing, which rounded up would not hold.
    pub fn of_crossings(rows: &[Balance]) -> Self {
        let crossings = rows.iter().filter_map(|row| row.plan.crossing);
        let places = |time: Time| time.to_string().split('.').nth(1).map_or(0, str::len);
        Self(crossings.map(places).fold(1, usize::max))
    }

    /// Both digits of the lowest risk, as a percentage.
    pub const OF_RISKS: Self = Self(3);

    pub fn time(self, time: f64) -> String {
        decimal(time, self.0)
    }

    /// The decimals that these numbers share: none that all of them leave at zero, and enough for
    /// three digits of the largest, which need not be a time.
    pub fn places(self, numbers: impl Iterator<Item = f64> + Clone) -> usize {
        let largest = numbers.clone().map(f64::abs).fold(0.0, f64::max);
        let most = self.0.max(places_of(largest).saturating_sub(1));
        let needed = |number: f64| decimal(number, most).split('.').nth(1).map_or(0, str::len);
        let fractions = numbers.filter(|number| number.fract() != 0.0);
        fractions.map(needed).max().unwrap_or(0)
    }

    /// The decimals of each column.
    pub fn columns(self, page: &Page) -> Vec<usize> {
        let of_column = |column: usize| {
            let values = page.rows.iter().map(move |row| row.get(column));
            self.places(values.filter_map(|value| match value {
                Some(Value::Number(number)) => Some(*number),
                _ => None,
            }))
        };
        (0..page.headers.len()).map(of_column).collect()
    }
}

/// A cell with exactly so many decimals, so that the points of a column line up.
pub(super) fn cell(value: &Value, places: usize) -> String {
    match value {
        Value::Number(number) => format!("{number:.places$}"),
        other => other.shown(places),
    }
}
