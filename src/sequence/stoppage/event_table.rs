//! A conveyor's events with every look-up worked out, for the [vector lanes](super::lanes).
//!
//! Times are counted in *grains*, the greatest common divisor of all of them, so that they mostly
//! fit 32 bits. An event looks back only a little way, so finishing times and work live in two
//! small ring buffers, which stay in the cache.

use std::ops::{Add, Sub};

use super::conveyor::{Conveyor, Event};
use crate::line::gcd;

/// A time in grains. [`EventTable::new`] sees to it that no sum can overflow.
pub(super) trait LaneTime:
    Copy + Default + Ord + Add<Output = Self> + Sub<Output = Self> + Into<i64> + TryFrom<i128>
{
    /// The finish of work that does not exist: before any time, with room to subtract one.
    const LONG_AGO: Self;
}

impl LaneTime for i32 {
    const LONG_AGO: Self = Self::MIN / 2;
}

impl LaneTime for i64 {
    const LONG_AGO: Self = Self::MIN / 2;
}

/// One event.
#[derive(Clone, Copy)]
pub(super) struct Entry<T> {
    pub due: T,
    pub walk: T,
    /// The slots that hold three finishing times: of the work that this event begins, of the same
    /// unit at the station that it leaves, and of the previous unit at the station that it enters.
    pub own: u32,
    pub leaving: u32,
    pub previous: u32,
    /// The slot that holds the work that it begins.
    pub work: u32,
}

/// What all threads share.
pub(super) struct EventTable<'a, T> {
    pub events: &'a [Event],
    pub entries: Vec<Entry<T>>,
    /// For each unit, the event at which it enters the line; and last, the number of events.
    pub enters: Vec<usize>,
    /// For each unit, the event at which it leaves the line.
    pub leaves: Vec<usize>,
    /// By model, then boundary; the last boundary has no work.
    pub times: Vec<T>,
    pub boundaries: usize,
    /// The most events that one looks back over.
    pub reach: usize,
    /// The ring of finishing times, and one more slot that always holds [`LaneTime::LONG_AGO`].
    pub finish_slots: usize,
    /// A power of two, and no less than the units on the line at once.
    pub units_on_line: usize,
    /// In millionths.
    pub grain: i128,
}

impl<'a, T: LaneTime> EventTable<'a, T> {
    /// `None` if the times are too large for this type.
    pub fn new(conveyor: &'a Conveyor) -> Option<Self> {
        let grain = grain(conveyor);
        // The factor leaves room to subtract any time from `LONG_AGO`.
        T::try_from(2 * latest_time(conveyor)? / grain).ok()?;
        let grains = |time: i128| T::try_from(time / grain).unwrap_or_default();

        let events = &conveyor.events[..];
        let units = conveyor.mix.total();
        let boundaries = conveyor.windows.len() + 1;
        let mut index = vec![0; events.len()];
        for (e, event) in events.iter().enumerate() {
            index[event.unit * boundaries + event.boundary] = e;
        }
        let event_of = |unit: usize, boundary: usize| index[unit * boundaries + boundary];
        let looks_back_to = |&Event { unit, boundary, .. }: &Event| {
            let leaving = (boundary > 0).then(|| event_of(unit, boundary - 1));
            let has_previous = unit > 0 && boundary + 1 < boundaries;
            [leaving, has_previous.then(|| event_of(unit - 1, boundary))]
        };
        let reach = events
            .iter()
            .enumerate()
            .filter_map(|(e, event)| Some(e - looks_back_to(event).into_iter().flatten().min()?))
            .max()?;
        let ring = (reach + 1).next_power_of_two();
        let cycles_on_line = conveyor.windows.iter().sum::<i128>() / conveyor.cycle_time;
        let units_on_line = (cycles_on_line.min(units as i128) as usize + 2).next_power_of_two();

        let entry = |(e, event): (usize, &Event)| {
            let slot = |source: Option<usize>| source.map_or(ring, |source| source % ring) as u32;
            let [leaving, previous] = looks_back_to(event).map(slot);
            Entry {
                due: grains(event.due),
                walk: grains(conveyor.walks.get(event.boundary).copied().unwrap_or(0)),
                own: slot(Some(e)),
                leaving,
                previous,
                work: (event.unit % units_on_line * boundaries + event.boundary) as u32,
            }
        };
        let entering = (0..units).map(|unit| event_of(unit, 0));
        let leaving = (0..units).map(|unit| event_of(unit, boundaries - 1));
        Some(Self {
            events,
            entries: events.iter().enumerate().map(entry).collect(),
            enters: entering.chain([events.len()]).collect(),
            leaves: leaving.collect(),
            times: conveyor
                .times
                .iter()
                .flat_map(|times| times.iter().map(|&time| grains(time)).chain([T::default()]))
                .collect(),
            boundaries,
            reach,
            finish_slots: ring + 1,
            units_on_line,
            grain,
        })
    }

    pub fn times(&self, model: usize) -> &[T] {
        &self.times[model * self.boundaries..][..self.boundaries]
    }
}

fn grain(conveyor: &Conveyor) -> i128 {
    let times = conveyor.times.iter().flatten();
    let all = times.chain(&conveyor.windows).chain(&conveyor.walks);
    let cycle_time = conveyor.cycle_time as u64;
    i128::from(all.fold(cycle_time, |grain, &time| gcd(time as u64, grain)))
}

/// No order ends later: while the conveyor stands still, some worker works or walks.
fn latest_time(conveyor: &Conveyor) -> Option<i128> {
    let units = conveyor.mix.total() as i128;
    let busy = |station| conveyor.total_work(station) + conveyor.walks[station] * units;
    let longest_stoppage: i128 = (0..conveyor.windows.len()).map(busy).sum();
    Some(conveyor.events.last()?.due + longest_stoppage)
}
