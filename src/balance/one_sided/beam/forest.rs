//! The tasks that the next station could take, and the loads that they can add up to.
//!
//! Each task hangs under the last of the tasks that it waits for, and the forest is listed depth first. So leaving a task
//! out skips one stretch of the list, and the sums that the rest can make follow from a knapsack over that list.

use super::graph::{BACK, FRONT, Graph};
use super::loads::{Pick, has, is_ready};
use crate::balance::masks::members;

/// Above this capacity, or this many words in all, only the largest sum is worked out.
const FINEST_CAPACITY: i64 = 1 << 15;
const MOST_WORDS: usize = 1 << 15;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub weight: i64,
    pub pick: Pick,
    /// Whether it waits for a task outside its own branch.
    pub has_other_needs: bool,
    /// The first entry that does not hang under it.
    pub skip: u32,
}

pub(super) struct Forest {
    pub entries: Vec<Entry>,
    /// The weight of all entries from each on.
    heaviest: Vec<i64>,
    /// For each entry, a bit for every sum that it and the later ones can make. Empty if not worked out.
    sums: Vec<u64>,
    words: usize,
    /// For each task and end met in this round: the tasks that it still waits for, and their heaviest chain.
    met: Vec<[(u64, usize, i64); 2]>,
    round: u64,
}

impl Forest {
    pub fn new(tasks: usize) -> Self {
        Self {
            entries: Vec::new(),
            heaviest: Vec::new(),
            sums: Vec::new(),
            words: 0,
            met: vec![[(0, 0, 0); 2]; tasks],
            round: 0,
        }
    }

    pub fn grow(
        &mut self,
        graph: &Graph,
        [placed, front, back]: [&[u64]; 3],
        ends: [bool; 2],
        capacity: i64,
    ) {
        self.entries.clear();
        self.round += 1;
        for (word, (&front, &back)) in front.iter().zip(back).enumerate() {
            let ready = [
                if ends[FRONT] { front } else { 0 },
                if ends[BACK] { back } else { 0 },
            ];
            for bit in members(ready[FRONT] | ready[BACK]) {
                for end in [FRONT, BACK]
                    .into_iter()
                    .filter(|&end| ready[end] >> bit & 1 != 0)
                {
                    self.hang(
                        graph,
                        placed,
                        Pick::new(word * 64 + bit, end),
                        false,
                        capacity,
                    );
                }
            }
        }
        self.heaviest.clear();
        self.heaviest.resize(self.entries.len() + 1, 0);
        (0..self.entries.len()).rev().for_each(|index| {
            self.heaviest[index] = self.heaviest[index + 1] + self.entries[index].weight;
        });
        self.words = 0;
    }

    /// `room` is the capacity less the heaviest chain of tasks that this one waits for.
    fn hang(
        &mut self,
        graph: &Graph,
        placed: &[u64],
        pick: Pick,
        has_other_needs: bool,
        room: i64,
    ) {
        let (task, end, index) = (pick.task(), pick.leg(), self.entries.len());
        let room = room - graph.weight[task];
        if room < 0 {
            return;
        }
        self.entries.push(Entry {
            weight: graph.weight[task],
            pick,
            has_other_needs,
            skip: 0,
        });
        for next in graph.needs[1 - end][task]
            .iter()
            .map(|&next| usize::from(next))
            .filter(|&next| !has(placed, next))
        {
            let (round, waiting, least_room) = &mut self.met[next][end];
            let is_first = *round != self.round;
            if is_first {
                let needs = graph.needs[end][next]
                    .iter()
                    .filter(|&&other| !has(placed, other.into()));
                (*round, *waiting, *least_room) = (self.round, needs.count(), room);
            }
            (*waiting, *least_room) = (*waiting - 1, room.min(*least_room));
            if *waiting == 0 {
                let room = *least_room;
                self.hang(graph, placed, Pick::new(next, end), !is_first, room);
            }
        }
        self.entries[index].skip = self.entries.len() as u32;
    }

    /// Returns whether the table was small enough to be worked out.
    pub fn work_out_sums(&mut self, capacity: i64) -> bool {
        // One word of zeros before each row spares the shift a special case.
        let (words, count) = (
            capacity.min(FINEST_CAPACITY) as usize / 64 + 2,
            self.entries.len(),
        );
        if capacity > FINEST_CAPACITY || words * count > MOST_WORDS {
            return false;
        }
        self.words = words;
        self.sums
            .resize(self.sums.len().max(words * (count + 1)), 0);
        self.sums[count * words..][..words].fill(0);
        self.sums[count * words + 1] = 1;
        for (index, entry) in self.entries.iter().enumerate().rev() {
            let (row, later) = self.sums[index * words..].split_at_mut(words);
            let (whole, bits) = (entry.weight as usize / 64, entry.weight as u32 % 64);
            row.copy_from_slice(&later[(entry.skip as usize - index - 1) * words..][..words]);
            for ((word, low), high) in row[1 + whole..]
                .iter_mut()
                .zip(&later[..words])
                .zip(&later[1..words])
            {
                *word |= high << bits | low >> 1 >> (63 - bits);
            }
        }
        true
    }

    /// Whether the entries from this one on might add up to something from `least` to `most`.
    #[inline]
    pub fn may_reach(&self, index: usize, least: i64, most: i64) -> bool {
        if least <= 0 || least > most || least > self.heaviest[index] || self.words == 0 {
            return least.max(0) <= most.min(self.heaviest[index]);
        }
        let (row, first, last) = (
            &self.sums[index * self.words + 1..],
            least as usize / 64,
            most as usize / 64,
        );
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

impl Entry {
    #[inline]
    pub fn is_ready(&self, graph: &Graph, placed: &[u64]) -> bool {
        !self.has_other_needs || is_ready(graph, placed, self.pick.task(), self.pick.leg())
    }
}
