//! Which models a crossover station holds at once, one on each leg.
//!
//! Feasibility depends on the sequence through nothing else, so judging a station costs a step for
//! each distinct pair rather than for each cycle.

use super::{BACK, FRONT, Load};

/// The (front model, back model) of each cycle, when the back leg lies `gap` model points after the
/// front leg, modulo the sequence's length.
#[inline]
pub(super) fn by_cycle(sequence: &[usize], gap: usize) -> impl Iterator<Item = (usize, usize)> {
    let (early, late) = sequence.split_at(sequence.len() - gap);
    sequence
        .iter()
        .copied()
        .zip(late.iter().chain(early).copied())
}

/// A sequence, with the distinct pairs at each gap, found on first use.
#[derive(Debug, Clone, Default)]
pub(in crate::balance) struct ModelPairs {
    sequence: Vec<usize>,
    models: usize,
    pairs: Vec<Vec<(u16, u16)>>,
    known_gaps: Vec<usize>,
    /// All false between calls.
    seen: Vec<bool>,
}

impl ModelPairs {
    pub fn new(sequence: &[usize], models: usize) -> Self {
        Self {
            sequence: sequence.to_vec(),
            models,
            pairs: vec![Vec::new(); sequence.len()],
            known_gaps: Vec::new(),
            seen: vec![false; models * models],
        }
    }

    pub fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    pub fn set_sequence(&mut self, sequence: &[usize]) {
        if self.sequence != sequence {
            self.sequence.copy_from_slice(sequence);
            for gap in self.known_gaps.drain(..) {
                self.pairs[gap].clear();
            }
        }
    }

    /// The distinct pairs of [`by_cycle`].
    #[inline]
    pub fn at(&mut self, gap: usize) -> &[(u16, u16)] {
        if self.pairs[gap].is_empty() {
            self.find(gap);
        }
        &self.pairs[gap]
    }

    fn find(&mut self, gap: usize) {
        for (front, back) in by_cycle(&self.sequence, gap) {
            if !std::mem::replace(&mut self.seen[front * self.models + back], true) {
                self.pairs[gap].push((front as u16, back as u16));
            }
        }
        for &(front, back) in &self.pairs[gap] {
            self.seen[usize::from(front) * self.models + usize::from(back)] = false;
        }
        self.known_gaps.push(gap);
    }
}

/// Finds a lower bound on a load's peak under any sequence.
///
/// Over one pass, each unit is once on each leg, so a sequence matches the units with each other.
/// The matching with the least peak joins the heaviest front unit with the lightest back unit, and
/// so on: uncrossing two other pairs never raises the greater of their sums.
#[derive(Default)]
pub(in crate::balance) struct BestPairing {
    /// For each leg, each model's work and its units not yet matched.
    legs: [Vec<(i64, usize)>; 2],
}

impl BestPairing {
    pub(super) fn peak(&mut self, load: &Load, units: &[usize]) -> i64 {
        for leg in [FRONT, BACK] {
            self.legs[leg].clear();
            self.legs[leg].extend(load.work(leg).iter().copied().zip(units.iter().copied()));
        }
        let [front, back] = &mut self.legs;
        front.sort_unstable_by_key(|&(work, _)| -work);
        back.sort_unstable_by_key(|&(work, _)| work);
        let (mut f, mut b) = (0, 0);
        let mut peak = 0;
        while f < units.len() {
            peak = peak.max(front[f].0 + back[b].0);
            let matched = front[f].1.min(back[b].1);
            front[f].1 -= matched;
            back[b].1 -= matched;
            f += usize::from(front[f].1 == 0);
            b += usize::from(back[b].1 == 0);
        }
        peak
    }
}
