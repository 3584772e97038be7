//! A task on a leg, and sets of tasks as rows of words.

/// A task, by the graph's number, on a leg.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Pick(u16);

impl Pick {
    #[inline]
    pub fn new(task: usize, leg: usize) -> Self {
        debug_assert!(task < 1 << 15 && leg < 2);
        Self((task << 1 | leg) as u16)
    }

    #[inline]
    pub fn task(self) -> usize {
        usize::from(self.0 >> 1)
    }

    #[inline]
    pub fn leg(self) -> usize {
        usize::from(self.0 & 1)
    }
}

/// A partial plan's tasks: those placed, and those ready at each end.
#[derive(Clone, Copy)]
pub(super) struct Sets<'a> {
    pub placed: &'a [u64],
    pub ready: [&'a [u64]; 2],
}

#[inline]
pub(super) fn has(set: &[u64], task: usize) -> bool {
    set[task >> 6] >> (task & 63) & 1 != 0
}

#[inline]
pub(super) fn flip(set: &mut [u64], task: usize) {
    set[task >> 6] ^= 1 << (task & 63);
}

pub(super) fn count(set: &[u64]) -> u32 {
    set.iter().map(|word| word.count_ones()).sum()
}
