//! Evaluates a batch of orders at once, one in each vector lane.
//!
//! Events come in the same order for every sequence, so all lanes run the same instructions. A run starts at the
//! first changed unit, and stops once every lane is back in step with the current order.

#![allow(
    clippy::inline_always,
    reason = "only inlined code takes on the instruction set of `run_batch`"
)]

use std::array::from_fn;
use std::ops::{Add, Range, Sub};

use multiversion::multiversion;

use super::belt::{Belt, Event, in_units};
use super::moves::{Batch, LANES};
use crate::line::gcd;

/// A time in grains. The type is chosen so that no sum can overflow.
pub(super) trait Lane:
    Copy + Default + Ord + Add<Output = Self> + Sub<Output = Self> + Into<i64> + TryFrom<i128> + Sync
{
    const LONG_AGO: Self;
}

impl Lane for i32 {
    const LONG_AGO: Self = Self::MIN / 2;
}

impl Lane for i64 {
    const LONG_AGO: Self = Self::MIN / 2;
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Vector<T>([T; LANES]);

/// An event with its look-ups worked out. Finishing times and work live in small rings, which stay in the cache.
#[derive(Clone, Copy)]
struct Step<T> {
    due: T,
    walk: T,
    /// The ring slots of this event, of the same unit's previous station, and of this station's previous unit.
    own: u32,
    leaving: u32,
    previous: u32,
    work: u32,
}

/// What all threads share.
pub(super) struct Programme<T> {
    steps: Vec<Step<T>>,
    /// For each unit, the event at which it enters the line, and the one at which it leaves.
    enters: Vec<usize>,
    leaves: Vec<usize>,
    /// By model, then boundary; the last boundary has no work.
    times: Vec<T>,
    boundaries: usize,
    /// The furthest that an event looks back.
    reach: usize,
    /// The most units on the line at once, as a power of two.
    on_line: usize,
    grain: i128,
}

impl<T: Lane> Programme<T> {
    /// `None` if the times are too large for this lane type.
    pub fn new(belt: &Belt) -> Option<Self> {
        let (units, boundaries) = (belt.mix.total(), belt.windows.len() + 1);
        let all_times = belt
            .times
            .iter()
            .flatten()
            .chain(&belt.windows)
            .chain(&belt.walks)
            .chain([&belt.cycle]);
        let grain = i128::from(all_times.fold(0, |grain, &time| gcd(time as u64, grain)));
        let work: i128 = (0..boundaries - 1)
            .map(|m| belt.total_work(m) + belt.walks[m] * units as i128)
            .sum();
        T::try_from(2 * (work + belt.events.last()?.due) / grain).ok()?;
        let grains = |time: i128| T::try_from(time / grain).unwrap_or_default();

        let mut index = vec![0; belt.events.len()];
        belt.events
            .iter()
            .enumerate()
            .for_each(|(e, event)| index[event.unit * boundaries + event.boundary] = e);
        let sources = |&Event { unit, boundary, .. }: &Event| {
            let here = unit * boundaries + boundary;
            [
                (boundary > 0).then(|| index[here - 1]),
                (unit > 0 && boundary + 1 < boundaries).then(|| index[here - boundaries]),
            ]
        };
        let reach = belt
            .events
            .iter()
            .enumerate()
            .filter_map(|(e, event)| Some(e - sources(event).into_iter().flatten().min()?))
            .max()?;
        let ring = (reach + 1).next_power_of_two();
        let on_line =
            ((belt.windows.iter().sum::<i128>() / belt.cycle).min(units as i128) as usize + 2)
                .next_power_of_two();
        let step = |(e, event): (usize, &Event)| {
            let [leaving, previous] =
                sources(event).map(|source| source.map_or(ring, |source| source % ring) as u32);
            let (walk, work) = (
                belt.walks.get(event.boundary).copied().unwrap_or(0),
                event.unit % on_line * boundaries + event.boundary,
            );
            Step {
                due: grains(event.due),
                walk: grains(walk),
                own: (e % ring) as u32,
                leaving,
                previous,
                work: work as u32,
            }
        };
        Some(Self {
            steps: belt.events.iter().enumerate().map(step).collect(),
            enters: (0..units)
                .map(|unit| index[unit * boundaries])
                .chain([belt.events.len()])
                .collect(),
            leaves: (0..units)
                .map(|unit| index[unit * boundaries + boundaries - 1])
                .collect(),
            times: belt
                .times
                .iter()
                .flat_map(|times| times.iter().map(|&time| grains(time)).chain([T::default()]))
                .collect(),
            boundaries,
            reach,
            on_line,
            grain,
        })
    }

    fn times(&self, model: usize) -> &[T] {
        &self.times[model * self.boundaries..][..self.boundaries]
    }
}

/// The current order, with what each of its events came to.
pub(super) struct Lanes<'a, T> {
    programme: &'a Programme<T>,
    belt: &'a Belt,
    pub sequence: Vec<usize>,
    /// The stop that each event causes, and when the work begun at it ends, less all stoppage up to then.
    /// Being relative, neither changes when an earlier part of the order does.
    stops: Vec<T>,
    ends: Vec<T>,
    finish: Vec<Vector<T>>,
    work: Vec<Vector<T>>,
    single: Vec<T>,
    /// The events that the last batch ran through.
    visited: Vec<Range<usize>>,
}

impl<'a, T: Lane> Lanes<'a, T> {
    pub fn new(programme: &'a Programme<T>, belt: &'a Belt, sequence: Vec<usize>) -> Self {
        let (events, slots) = (
            programme.steps.len(),
            (programme.reach + 1).next_power_of_two() + 1,
        );
        let mut lanes = Self {
            programme,
            belt,
            sequence,
            stops: vec![T::default(); events],
            ends: vec![T::default(); events],
            finish: vec![Vector([T::LONG_AGO; LANES]); slots],
            work: vec![Vector([T::default(); LANES]); programme.on_line * programme.boundaries],
            single: vec![T::LONG_AGO; slots],
            visited: Vec::new(),
        };
        lanes.replay(0..events);
        lanes
    }

    /// How much each candidate's stoppage exceeds the current order's.
    pub fn rises(&mut self, batch: &Batch) -> [f64; LANES] {
        let grain = in_units(self.programme.grain);
        run_batch(self, batch).map(|rise| rise.into() as f64 * grain)
    }

    /// Makes a candidate of the last batch the current order.
    pub fn adopt(&mut self, batch: &Batch, lane: usize) {
        batch.apply(lane, &mut self.sequence);
        (0..self.visited.len()).for_each(|run| self.replay(self.visited[run].clone()));
    }

    pub fn restart(&mut self, sequence: &[usize]) {
        self.sequence.copy_from_slice(sequence);
        self.replay(0..self.stops.len());
    }

    /// The finishing times that events from `next` on may look back to, with the stoppage so far taken as zero.
    #[inline(always)]
    fn recent<'b>(
        programme: &'b Programme<T>,
        stops: &'b [T],
        ends: &'b [T],
        next: usize,
    ) -> impl Iterator<Item = (usize, T)> {
        (next.saturating_sub(programme.reach)..next)
            .rev()
            .scan(T::default(), move |stopped, e| {
                let finish = ends[e] + *stopped;
                *stopped = *stopped - stops[e];
                Some((programme.steps[e].own as usize, finish))
            })
    }

    fn replay(&mut self, events: Range<usize>) {
        let (programme, finish, mut stopped) = (self.programme, &mut self.single[..], T::default());
        Self::recent(programme, &self.stops, &self.ends, events.start)
            .for_each(|(slot, time)| finish[slot] = time);
        let records = self.stops[events.clone()]
            .iter_mut()
            .zip(&mut self.ends[events.clone()]);
        for ((step, event), (stop, end)) in programme.steps[events.clone()]
            .iter()
            .zip(&self.belt.events[events])
            .zip(records)
        {
            let before = stopped;
            stopped = stopped.max(finish[step.leaving as usize] - step.due);
            let start = (step.due + stopped).max(finish[step.previous as usize] + step.walk);
            finish[step.own as usize] = start
                + programme.times
                    [self.sequence[event.unit] * programme.boundaries + event.boundary];
            (*stop, *end) = (stopped - before, finish[step.own as usize] - stopped);
        }
    }

    /// Lays out a unit's work in every lane. Few models differ between lanes, so each is blended in whole.
    #[inline(always)]
    fn lay_out(&mut self, unit: usize, models: Option<&[u16; LANES]>) {
        let programme = self.programme;
        let work = &mut self.work[(unit & (programme.on_line - 1)) * programme.boundaries..]
            [..programme.boundaries];
        let first = models.map_or(self.sequence[unit], |models| models[0].into());
        work.iter_mut()
            .zip(programme.times(first))
            .for_each(|(work, &time)| *work = Vector([time; LANES]));
        let Some(models) = models else { return };
        let lanes_of = |model: u16| {
            (0..LANES).fold(0_u16, |mask, lane| {
                mask | u16::from(models[lane] == model) << lane
            })
        };
        let mut open = !lanes_of(models[0]);
        while open != 0 {
            let (lane, model) = (
                open.trailing_zeros() as usize,
                models[open.trailing_zeros() as usize],
            );
            let (mask, cells) = (
                lanes_of(model),
                work.iter_mut().zip(programme.times(model.into())),
            );
            if mask.is_power_of_two() {
                cells.for_each(|(work, &time)| work.0[lane] = time);
            } else {
                cells.for_each(|(work, &time)| {
                    *work = Vector(from_fn(|lane| {
                        if models[lane] == model {
                            time
                        } else {
                            work.0[lane]
                        }
                    }));
                });
            }
            open &= !mask;
        }
    }

    /// Runs from the first of the changes until the lanes are in step again. Returns the changes that are left.
    #[inline(always)]
    fn run<'b>(
        &mut self,
        mut changes: &'b [(usize, [u16; LANES])],
        rises: &mut [T; LANES],
    ) -> &'b [(usize, [u16; LANES])] {
        let (programme, first) = (self.programme, changes[0].0);
        let start = programme.enters[first];
        Self::recent(programme, &self.stops, &self.ends, start)
            .for_each(|(slot, time)| self.finish[slot] = Vector([time; LANES]));
        (0..first)
            .rev()
            .take_while(|&unit| programme.leaves[unit] > start)
            .for_each(|unit| self.lay_out(unit, None));
        let (mut stopped, mut changed_until, mut end) = ([T::default(); LANES], 0, start);
        for unit in first..self.sequence.len() {
            let change = changes.split_first().filter(|(change, _)| change.0 == unit);
            self.lay_out(unit, change.map(|(change, _)| &change.1));
            if let Some((_, rest)) = change {
                (changes, changed_until) = (rest, programme.leaves[unit]);
            }
            end = programme.enters[unit + 1];
            let (finish, work) = (&mut self.finish[..], &self.work[..]);
            // A copy that nothing borrows stays in a register.
            let mut so_far = stopped;
            for &step in &programme.steps[programme.enters[unit]..end] {
                let (leaving, previous, work) = (
                    finish[step.leaving as usize].0,
                    finish[step.previous as usize].0,
                    work[step.work as usize].0,
                );
                let mut own = [T::default(); LANES];
                for lane in 0..LANES {
                    so_far[lane] = later(so_far[lane], leaving[lane] - step.due);
                    own[lane] =
                        later(step.due + so_far[lane], previous[lane] + step.walk) + work[lane];
                }
                finish[step.own as usize] = Vector(own);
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
            if end > changed_until
                && Self::recent(programme, &self.stops, &self.ends, end).all(in_step)
            {
                break;
            }
        }
        let current = self.stops[start..end]
            .iter()
            .fold(T::default(), |sum, &stop| sum + stop);
        *rises = from_fn(|lane| rises[lane] + stopped[lane] - current);
        self.visited.push(start..end);
        changes
    }
}

#[inline]
fn later<T: Lane>(a: T, b: T) -> T {
    if a > b { a } else { b }
}

/// Compiled once for each instruction set, and chosen at run time. NEON is always there on 64-bit ARM.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2", "x86_64+sse4.2"))]
fn run_batch<T: Lane>(lanes: &mut Lanes<'_, T>, batch: &Batch) -> [T; LANES] {
    let (mut changes, mut rises) = (&batch.0[..], [T::default(); LANES]);
    lanes.visited.clear();
    while !changes.is_empty() {
        changes = lanes.run(changes, &mut rises);
    }
    rises
}
