//! One order that several threads anneal together, each in a stretch that no other touches.
//!
//! A change acts on the units near it, so on a long order this does the work of one thread that is
//! so many times as fast.

use std::ops::Range;
use std::sync::Mutex;

use crate::search::{Searcher, lock};

/// A thread's stretch is at least this long, or its moves would have too little choice.
const SHORTEST_STRETCH: usize = 80;

pub(super) struct SharedOrder {
    threads: usize,
    state: Mutex<State>,
}

struct State {
    sequence: Vec<usize>,
    taken: Vec<Range<usize>>,
}

impl SharedOrder {
    pub fn new(sequence: Vec<usize>, threads: usize) -> Self {
        Self {
            threads,
            state: Mutex::new(State {
                sequence,
                taken: Vec::new(),
            }),
        }
    }

    /// As few orders as give each thread a stretch. Thread `t` works on order `t % orders`.
    pub fn for_threads(sequence: &[usize], threads: usize) -> Vec<Self> {
        let orders = threads.div_ceil((sequence.len() / (2 * SHORTEST_STRETCH)).max(1));
        (0..orders)
            .map(|order| Self::new(sequence.to_vec(), (threads - order).div_ceil(orders)))
            .collect()
    }

    /// Hands in a thread's work on its stretch, brings its order up to date, and gives it another
    /// stretch.
    pub fn exchange(
        &self,
        sequence: &mut [usize],
        done: Range<usize>,
        searcher: &mut Searcher,
    ) -> Range<usize> {
        let units = sequence.len();
        if self.threads == 1 {
            return 0..units;
        }
        let mut state = lock(&self.state);
        state.sequence[done.clone()].copy_from_slice(&sequence[done.clone()]);
        sequence.copy_from_slice(&state.sequence);
        state.taken.retain(|taken| *taken != done);
        debug_assert!(state.taken.len() < self.threads);
        // With half of the order free, some gap always holds another stretch.
        let length = units / (2 * self.threads);
        loop {
            // Stretches overhang the ends, so that the first and last units get their turns too.
            let end = length / 2 + searcher.below(units + 1);
            let stretch = end.saturating_sub(length)..end.min(units);
            if state
                .taken
                .iter()
                .all(|taken| taken.end <= stretch.start || stretch.end <= taken.start)
            {
                state.taken.push(stretch.clone());
                return stretch;
            }
        }
    }
}
