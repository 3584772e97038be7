//! The tasks that the next station could take, and the sums of weights that they can make.
//!
//! Each task hangs under the last of the tasks that it waits for, and these trees are listed depth
//! first. So leaving a task out skips one stretch of the list, and the sums that the rest can make
//! follow from a subset-sum table over that list. The table forgets a task's other predecessors and
//! the rules, so it may allow a sum too many, but never one too few.

use super::graph::Graph;
use super::picks::{Pick, Sets, has};
use crate::balance::masks::members;
use crate::balance::station::{BACK, FRONT};

/// Above this capacity, or this many words in all, only the largest sum is worked out.
const FINEST_CAPACITY: i64 = 1 << 15;
const MOST_WORDS: usize = 1 << 15;

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub weight: i64,
    pub pick: Pick,
    /// Whether it waits for a task outside its own branch.
    waits_elsewhere: bool,
    /// The first candidate that does not hang under it.
    pub skip: u32,
}

/// A task that is not ready yet, at one end.
#[derive(Clone, Copy, Default)]
struct Waiting {
    /// The call of [`Candidates::collect`] in which it was last met.
    round: u64,
    /// How many of the tasks that it waits for are not yet listed.
    unlisted: usize,
    /// The capacity less the heaviest chain of those that are.
    room: i64,
}

pub(super) struct Candidates {
    pub list: Vec<Candidate>,
    /// The weight of all candidates from each on.
    total_from: Vec<i64>,
    /// For each candidate, a bit for every sum that it and the later ones can make.
    sums: Vec<u64>,
    /// The length of a row of `sums`; zero if they are not worked out.
    words: usize,
    waiting: Vec<[Waiting; 2]>,
    round: u64,
}

impl Candidates {
    pub fn new(tasks: usize) -> Self {
        Self {
            list: Vec::new(),
            total_from: Vec::new(),
            sums: Vec::new(),
            words: 0,
            waiting: vec![Default::default(); tasks],
            round: 0,
        }
    }

    pub fn collect(&mut self, graph: &Graph, sets: Sets, ends: [bool; 2], capacity: i64) {
        self.list.clear();
        self.round += 1;
        for (word, (&front, &back)) in sets.ready[FRONT].iter().zip(sets.ready[BACK]).enumerate() {
            let ready = [
                if ends[FRONT] { front } else { 0 },
                if ends[BACK] { back } else { 0 },
            ];
            for bit in members(ready[FRONT] | ready[BACK]) {
                for end in [FRONT, BACK]
                    .into_iter()
                    .filter(|&end| ready[end] >> bit & 1 != 0)
                {
                    self.add(
                        graph,
                        sets.placed,
                        Pick::new(word * 64 + bit, end),
                        false,
                        capacity,
                    );
                }
            }
        }
        self.total_from.clear();
        self.total_from.resize(self.list.len() + 1, 0);
        for index in (0..self.list.len()).rev() {
            self.total_from[index] = self.total_from[index + 1] + self.list[index].weight;
        }
        self.words = 0;
    }

    /// Lists a task and the tree under it. `room` is as in [`Waiting`].
    fn add(&mut self, graph: &Graph, placed: &[u64], pick: Pick, waits_elsewhere: bool, room: i64) {
        let (task, end) = (pick.task(), pick.leg());
        let weight = graph.weight[task];
        let room = room - weight;
        if room < 0 {
            return;
        }
        let index = self.list.len();
        self.list.push(Candidate {
            weight,
            pick,
            waits_elsewhere,
            skip: 0,
        });
        let is_unplaced = |task: &&u16| !has(placed, usize::from(**task));
        for &next in graph.waits_for[1 - end][task].iter().filter(is_unplaced) {
            let next = usize::from(next);
            let waiting = &mut self.waiting[next][end];
            let is_first = waiting.round != self.round;
            if is_first {
                let unlisted = graph.waits_for[end][next]
                    .iter()
                    .filter(is_unplaced)
                    .count();
                *waiting = Waiting {
                    round: self.round,
                    unlisted,
                    room,
                };
            }
            waiting.unlisted -= 1;
            waiting.room = waiting.room.min(room);
            if waiting.unlisted == 0 {
                let room = waiting.room;
                self.add(graph, placed, Pick::new(next, end), !is_first, room);
            }
        }
        self.list[index].skip = self.list.len() as u32;
    }

    /// Returns whether the table was small enough to be worked out.
    pub fn work_out_sums(&mut self, capacity: i64) -> bool {
        // One word of zeros before each row spares the shift a special case.
        let words = capacity.min(FINEST_CAPACITY) as usize / 64 + 2;
        let count = self.list.len();
        if capacity > FINEST_CAPACITY || words * count > MOST_WORDS {
            return false;
        }
        self.words = words;
        self.sums
            .resize(self.sums.len().max(words * (count + 1)), 0);
        self.sums[count * words..][..words].fill(0);
        self.sums[count * words + 1] = 1;
        for (index, candidate) in self.list.iter().enumerate().rev() {
            let (row, later) = self.sums[index * words..].split_at_mut(words);
            // Without it, the sums after its tree; with it, those of the next row, shifted.
            row.copy_from_slice(&later[(candidate.skip as usize - index - 1) * words..][..words]);
            let (whole, bits) = (candidate.weight as usize / 64, candidate.weight as u32 % 64);
            let shifted = row[1 + whole..]
                .iter_mut()
                .zip(&later[..words])
                .zip(&later[1..words]);
            for ((word, low), high) in shifted {
                *word |= high << bits | low >> 1 >> (63 - bits);
            }
        }
        true
    }

    /// Whether the candidates from this one on might add up to something from `least` to `most`.
    #[inline]
    pub fn may_reach(&self, index: usize, least: i64, most: i64) -> bool {
        if least <= 0 || least > most || least > self.total_from[index] || self.words == 0 {
            return least.max(0) <= most.min(self.total_from[index]);
        }
        let row = &self.sums[index * self.words + 1..];
        let (first, last) = (least as usize / 64, most as usize / 64);
        let (from, to) = (u64::MAX << (least % 64), u64::MAX >> (63 - most % 64));
        if first == last {
            row[first] & from & to != 0
        } else {
            row[first] & from != 0
                || row[last] & to != 0
                || row[first + 1..last].iter().any(|&word| word != 0)
        }
    }
}

impl Candidate {
    /// For a candidate whose own branch is placed.
    #[inline]
    pub fn is_ready(&self, graph: &Graph, placed: &[u64]) -> bool {
        !self.waits_elsewhere || graph.is_ready(placed, self.pick.task(), self.pick.leg())
    }
}
