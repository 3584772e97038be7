//! Changes to an order: one at a time for the paper's methods, and in batches for `auto`.

use std::ops::Range;

use crate::search::Searcher;

/// Candidates in a batch, on every machine, so that a seed gives the same result whatever the vector width.
pub(super) const LANES: usize = 16;
const LONGEST_BLOCK: usize = 5;
/// The chances that a block is sure to be one unit, that it is swapped rather than shifted, and that a swap goes anywhere.
const SINGLE: f64 = 0.3;
const SWAP: f64 = 0.9;
const FAR: f64 = 0.4;

/// A random place that has a unit after it, if any has.
pub(super) fn neighbours<T>(sequence: &[T], searcher: &mut Searcher) -> usize {
    searcher
        .below(sequence.len())
        .min(sequence.len().saturating_sub(2))
}

pub(super) fn swap_neighbours<T>(sequence: &mut [T], place: usize) {
    sequence.swap(place, (place + 1).min(sequence.len() - 1));
}

/// Candidate orders: for each place that any of them changes, rising, the model there in each.
#[derive(Default)]
pub(super) struct Batch(pub Vec<(usize, [u16; LANES])>);

impl Batch {
    /// One random block of the stretch, and for each lane another place to take it to or to swap it with.
    #[inline]
    pub fn draw(&mut self, sequence: &[usize], stretch: Range<usize>, searcher: &mut Searcher) {
        let (offset, units, sequence) = (stretch.start, stretch.len(), &sequence[stretch]);
        let longest = if searcher.chance(SINGLE) {
            1
        } else {
            (units / 3).clamp(1, LONGEST_BLOCK)
        };
        let length = 1 + searcher.below(longest);
        let (from, places) = (searcher.below(units - length + 1), units - length + 1);
        let swap = searcher.chance(SWAP);
        // Taking a block far shifts everything between, which is dear to evaluate; a swap changes two stretches only.
        let near = if swap && searcher.chance(FAR) {
            searcher.below(places)
        } else {
            (from + searcher.below(4 * LANES)).saturating_sub(2 * LANES)
        };
        let first = near
            .saturating_sub(LANES / 2)
            .min(places.saturating_sub(LANES));
        let to: [usize; LANES] = std::array::from_fn(|lane| (first + lane).min(places - 1));
        let (start, end) = (from.min(first), from.max(to[LANES - 1]) + length);
        self.0.clear();
        if swap {
            let changed = |&place: &usize| {
                (from..from + length).contains(&place)
                    || (first..to[LANES - 1] + length).contains(&place)
            };
            let stretches = (start..(start + LANES + length).min(end))
                .chain((start + LANES + length).max(end.saturating_sub(LANES + length))..end);
            self.0.extend(stretches.filter(changed).map(|place| {
                (
                    offset + place,
                    to.map(|to| sequence[swapped(place, from, to, length)] as u16),
                )
            }));
        } else {
            self.0.extend((start..end).map(|place| {
                (
                    offset + place,
                    to.map(|to| sequence[shifted(place, from, to, length)] as u16),
                )
            }));
        }
    }

    pub fn apply(&self, lane: usize, sequence: &mut [usize]) {
        self.0
            .iter()
            .for_each(|&(place, models)| sequence[place] = models[lane].into());
    }
}

/// Where the unit at a place comes from, once a block has been taken from one place to another.
#[inline]
fn shifted(place: usize, from: usize, to: usize, length: usize) -> usize {
    if place.wrapping_sub(to) < length {
        return place - to + from;
    }
    let among_others = if place < to { place } else { place - length };
    if among_others < from {
        among_others
    } else {
        among_others + length
    }
}

/// The same for a swap of two blocks, which are shortened where they would overlap.
#[inline]
fn swapped(place: usize, from: usize, to: usize, length: usize) -> usize {
    let length = length.min(from.abs_diff(to));
    match (place.wrapping_sub(from), place.wrapping_sub(to)) {
        (offset, _) if offset < length => to + offset,
        (_, offset) if offset < length => from + offset,
        _ => place,
    }
}
