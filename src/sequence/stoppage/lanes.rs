//! Evaluates the stoppage of several orders at once, one in each vector lane.
//!
//! The recurrence is that of the [plain evaluator](super::conveyor). Events come in the same order
//! for every sequence, so all lanes run the same instructions. A run starts at the first changed
//! unit, and stops once every lane is back *in step*: no changed unit is on the line, and each
//! worker lags as he does under the current order. From there on the same stops follow.

#![allow(
    clippy::inline_always,
    reason = "only inlined code takes on the instruction set of `run_all`"
)]

use std::array::from_fn;
use std::ops::Range;

use multiversion::multiversion;

use super::conveyor::in_units;
use super::event_table::{EventTable, LaneTime};
use super::moves::{Candidates, Change, LANES};

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Vector<T>([T; LANES]);

/// The current order, with what each of its events came to.
pub(super) struct Lanes<'a, T> {
    table: &'a EventTable<'a, T>,
    pub sequence: Vec<usize>,
    /// The stop that each event causes, and when the work begun at it ends, less all stoppage up to
    /// then. Being relative, neither changes when an earlier part of the order does.
    stops: Vec<T>,
    ends: Vec<T>,
    /// The rings of finishing times and of work.
    finish: Vec<Vector<T>>,
    work: Vec<Vector<T>>,
    /// The ring of finishing times for the current order alone.
    replay_finish: Vec<T>,
    /// The events that the last candidates ran through.
    visited: Vec<Range<usize>>,
}

impl<'a, T: LaneTime> Lanes<'a, T> {
    pub fn new(table: &'a EventTable<'a, T>, sequence: Vec<usize>) -> Self {
        let events = table.entries.len();
        let mut lanes = Self {
            table,
            sequence,
            stops: vec![T::default(); events],
            ends: vec![T::default(); events],
            finish: vec![Vector([T::LONG_AGO; LANES]); table.finish_slots],
            work: vec![Vector([T::default(); LANES]); table.units_on_line * table.boundaries],
            replay_finish: vec![T::LONG_AGO; table.finish_slots],
            visited: Vec::new(),
        };
        lanes.replay(0..events);
        lanes
    }

    /// The stoppage of the current order.
    pub fn stoppage(&self) -> f64 {
        let grains: i64 = total(&self.stops).into();
        in_units(i128::from(grains) * self.table.grain)
    }

    /// How much each candidate's stoppage exceeds the current order's.
    pub fn rises(&mut self, candidates: &Candidates) -> [f64; LANES] {
        let grain = in_units(self.table.grain);
        run_all(self, candidates).map(|rise| rise.into() as f64 * grain)
    }

    /// Makes one of the candidates last evaluated the current order.
    pub fn adopt(&mut self, candidates: &Candidates, lane: usize) {
        candidates.apply(lane, &mut self.sequence);
        for run in 0..self.visited.len() {
            self.replay(self.visited[run].clone());
        }
    }

    pub fn restart(&mut self, sequence: &[usize]) {
        self.sequence.copy_from_slice(sequence);
        self.replay(0..self.stops.len());
    }

    /// The slots and finishing times that events from `next` on may look back to, with the stoppage
    /// so far taken as zero.
    #[inline(always)]
    fn recent<'b>(
        table: &'b EventTable<T>,
        stops: &'b [T],
        ends: &'b [T],
        next: usize,
    ) -> impl Iterator<Item = (usize, T)> {
        (next.saturating_sub(table.reach)..next)
            .rev()
            .scan(T::default(), move |stopped, e| {
                let finish = ends[e] + *stopped;
                *stopped = *stopped - stops[e];
                Some((table.entries[e].own as usize, finish))
            })
    }

    /// Works out these events anew for the current order.
    fn replay(&mut self, events: Range<usize>) {
        let table = self.table;
        let finish = &mut self.replay_finish[..];
        for (slot, time) in Self::recent(table, &self.stops, &self.ends, events.start) {
            finish[slot] = time;
        }
        let records = self.stops[events.clone()]
            .iter_mut()
            .zip(&mut self.ends[events.clone()]);
        let mut stopped = T::default();
        for ((entry, event), (stop, end)) in table.entries[events.clone()]
            .iter()
            .zip(&table.events[events])
            .zip(records)
        {
            let before = stopped;
            stopped = stopped.max(finish[entry.leaving as usize] - entry.due);
            let start = (entry.due + stopped).max(finish[entry.previous as usize] + entry.walk);
            let work = table.times[self.sequence[event.unit] * table.boundaries + event.boundary];
            finish[entry.own as usize] = start + work;
            *stop = stopped - before;
            *end = start + work - stopped;
        }
    }

    /// Loads a unit's work into every lane: that of these models, or else of the current order.
    /// Few models differ between lanes, so each is blended in whole.
    #[inline(always)]
    fn load_work(&mut self, unit: usize, models: Option<&[u16; LANES]>) {
        let table = self.table;
        debug_assert!(table.units_on_line.is_power_of_two());
        let first_slot = (unit & (table.units_on_line - 1)) * table.boundaries;
        let work = &mut self.work[first_slot..][..table.boundaries];
        let first = models.map_or(self.sequence[unit], |models| models[0].into());
        for (work, &time) in work.iter_mut().zip(table.times(first)) {
            *work = Vector([time; LANES]);
        }
        let Some(models) = models else { return };
        let lanes_of = |model: u16| {
            (0..LANES).fold(0_u16, |mask, lane| {
                mask | u16::from(models[lane] == model) << lane
            })
        };
        let mut unloaded = !lanes_of(models[0]);
        while unloaded != 0 {
            let lane = unloaded.trailing_zeros() as usize;
            let model = models[lane];
            let mask = lanes_of(model);
            let cells = work.iter_mut().zip(table.times(model.into()));
            if mask.is_power_of_two() {
                for (work, &time) in cells {
                    work.0[lane] = time;
                }
            } else {
                for (work, &time) in cells {
                    *work = Vector(from_fn(|lane| {
                        if models[lane] == model {
                            time
                        } else {
                            work.0[lane]
                        }
                    }));
                }
            }
            unloaded &= !mask;
        }
    }

    /// Runs from the first of the changes until the lanes are in step again, and adds to `rises`.
    /// Returns the changes that are left.
    #[inline(always)]
    fn run<'b>(&mut self, mut changes: &'b [Change], rises: &mut [T; LANES]) -> &'b [Change] {
        let table = self.table;
        let first = changes[0].place;
        let start = table.enters[first];
        for (slot, time) in Self::recent(table, &self.stops, &self.ends, start) {
            self.finish[slot] = Vector([time; LANES]);
        }
        let still_on_line = |&unit: &usize| table.leaves[unit] > start;
        for unit in (0..first).rev().take_while(still_on_line) {
            self.load_work(unit, None);
        }
        let mut stopped = [T::default(); LANES];
        let mut changed_until = 0;
        let mut end = start;
        for unit in first..self.sequence.len() {
            let change = changes.split_first().filter(|(next, _)| next.place == unit);
            self.load_work(unit, change.map(|(change, _)| &change.models));
            if let Some((_, rest)) = change {
                changes = rest;
                changed_until = table.leaves[unit];
            }
            end = table.enters[unit + 1];
            let finish = &mut self.finish[..];
            let work = &self.work[..];
            // A copy that nothing borrows stays in a register.
            let mut so_far = stopped;
            for &entry in &table.entries[table.enters[unit]..end] {
                let leaving = finish[entry.leaving as usize].0;
                let previous = finish[entry.previous as usize].0;
                let work = work[entry.work as usize].0;
                let mut own = [T::default(); LANES];
                for lane in 0..LANES {
                    so_far[lane] = later(so_far[lane], leaving[lane] - entry.due);
                    own[lane] =
                        later(entry.due + so_far[lane], previous[lane] + entry.walk) + work[lane];
                }
                finish[entry.own as usize] = Vector(own);
            }
            stopped = so_far;
            #[expect(
                clippy::unnecessary_fold,
                reason = "without an early exit, this is one vector comparison"
            )]
            let in_step = |(slot, time): (usize, T)| {
                (0..LANES).fold(true, |all, lane| {
                    all && (finish[slot].0[lane] - stopped[lane] == time)
                })
            };
            if end > changed_until && Self::recent(table, &self.stops, &self.ends, end).all(in_step)
            {
                break;
            }
        }
        let current = total(&self.stops[start..end]);
        *rises = from_fn(|lane| rises[lane] + stopped[lane] - current);
        self.visited.push(start..end);
        changes
    }
}

#[inline(always)]
fn total<T: LaneTime>(stops: &[T]) -> T {
    stops.iter().fold(T::default(), |sum, &stop| sum + stop)
}

#[inline]
fn later<T: LaneTime>(a: T, b: T) -> T {
    if a > b { a } else { b }
}

/// Compiled once for each instruction set, and chosen at run time. NEON is always there on 64-bit
/// ARM.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2", "x86_64+sse4.2"))]
fn run_all<T: LaneTime>(lanes: &mut Lanes<'_, T>, candidates: &Candidates) -> [T; LANES] {
    let mut changes = &candidates.changes[..];
    let mut rises = [T::default(); LANES];
    lanes.visited.clear();
    while !changes.is_empty() {
        changes = lanes.run(changes, &mut rises);
    }
    rises
}
