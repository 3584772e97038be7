//! Changes to an order: one at a time for the paper's methods, and many at once for `auto`.

use std::ops::Range;

use crate::search::Searcher;

/// The candidates of a move. It is the same on every machine, so that a seed gives the same result
/// whatever the vector width.
pub(super) const LANES: usize = 16;

/// A block keeps together a few units that suit each other; a long one seldom suits a new place.
const LONGEST_BLOCK: usize = 5;
/// The chance that a block is one unit for sure, which keeps the finest moves the most common.
const SINGLE_CHANCE: f64 = 0.3;
/// The chance of a swap rather than a shift. A shift changes every place between its ends, which is
/// dear to evaluate; a swap changes two stretches only.
const SWAP_CHANCE: f64 = 0.9;
/// The chance that a swap goes anywhere, to carry work between distant parts of the order.
const FAR_CHANCE: f64 = 0.4;
/// Any other move goes about this far at most, so that it is cheap to evaluate.
const NEAR: usize = 2 * LANES;

/// The first place of a random pair of adjacent units. As in the paper, a draw of the last place
/// stands for the last pair.
pub(super) fn adjacent_pair<T>(sequence: &[T], searcher: &mut Searcher) -> usize {
    searcher
        .below(sequence.len())
        .min(sequence.len().saturating_sub(2))
}

pub(super) fn swap_adjacent<T>(sequence: &mut [T], place: usize) {
    sequence.swap(place, (place + 1).min(sequence.len() - 1));
}

/// The model at one place in each candidate.
pub(super) struct Change {
    pub place: usize,
    pub models: [u16; LANES],
}

/// The neighbours of an order that one move chooses among, one to a lane.
#[derive(Default)]
pub(super) struct Candidates {
    /// Every place that any of them changes, rising.
    pub changes: Vec<Change>,
}

impl Candidates {
    /// Draws one block of the stretch, and a row of places, one to a lane, to take it to or to swap
    /// it with.
    #[inline]
    pub fn draw(&mut self, sequence: &[usize], stretch: Range<usize>, searcher: &mut Searcher) {
        let offset = stretch.start;
        let sequence = &sequence[stretch];
        let longest = if searcher.chance(SINGLE_CHANCE) {
            1
        } else {
            // A third leaves room for two blocks, and a choice of places.
            (sequence.len() / 3).clamp(1, LONGEST_BLOCK)
        };
        let length = 1 + searcher.below(longest);
        let places = sequence.len() - length + 1;
        let from = searcher.below(places);
        let swap = searcher.chance(SWAP_CHANCE);
        let middle = if swap && searcher.chance(FAR_CHANCE) {
            searcher.below(places)
        } else {
            (from + searcher.below(2 * NEAR)).saturating_sub(NEAR)
        };
        let first = middle
            .saturating_sub(LANES / 2)
            .min(places.saturating_sub(LANES));
        let to: [usize; LANES] = std::array::from_fn(|lane| (first + lane).min(places - 1));
        let start = from.min(first);
        let end = from.max(to[LANES - 1]) + length;
        self.changes.clear();
        if swap {
            let changed = |&place: &usize| {
                (from..from + length).contains(&place)
                    || (first..to[LANES - 1] + length).contains(&place)
            };
            // The block lies at one end and the row of places at the other, so the rest is skipped.
            let head = start..(start + LANES + length).min(end);
            let tail = (start + LANES + length).max(end.saturating_sub(LANES + length))..end;
            let change = |place| Change {
                place: offset + place,
                models: to.map(|to| sequence[swapped(place, from, to, length)] as u16),
            };
            self.changes
                .extend(head.chain(tail).filter(changed).map(change));
        } else {
            self.changes.extend((start..end).map(|place| Change {
                place: offset + place,
                models: to.map(|to| sequence[shifted(place, from, to, length)] as u16),
            }));
        }
        debug_assert!(self.changes.is_sorted_by(|a, b| a.place < b.place));
    }

    /// From the first place that may change to the last.
    pub fn stretch(&self) -> Range<usize> {
        self.changes[0].place..self.changes[self.changes.len() - 1].place + 1
    }

    pub fn apply(&self, lane: usize, sequence: &mut [usize]) {
        for change in &self.changes {
            sequence[change.place] = change.models[lane].into();
        }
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
