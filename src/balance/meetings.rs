//! Which models meet at a crossover station. Feasibility depends on the sequence through nothing else.

use crate::balance::problem::Problem;
use crate::search::Searcher;

/// Up to this length a sequence is searched unit by unit. In a longer one, a single swap hardly ever
/// removes a meeting, so only sequences with a pattern are worth trying.
pub(super) const SHORT_SEQUENCE: usize = 24;

/// A sequence, with the distinct (front model, back model) pairs at each gap, found on first use.
#[derive(Debug, Clone, Default)]
pub(super) struct Meetings {
    sequence: Vec<usize>,
    models: usize,
    pairs: Vec<Vec<(u16, u16)>>,
    known: Vec<usize>,
    seen: Vec<bool>,
}

impl Meetings {
    pub fn new(sequence: &[usize], models: usize) -> Self {
        let pairs = vec![Vec::new(); sequence.len()];
        Self {
            sequence: sequence.to_vec(),
            models,
            pairs,
            known: Vec::new(),
            seen: vec![false; models * models],
        }
    }

    pub fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    pub fn set_sequence(&mut self, sequence: &[usize]) {
        if self.sequence != sequence {
            self.sequence.copy_from_slice(sequence);
            self.known.drain(..).for_each(|gap| self.pairs[gap].clear());
        }
    }

    /// The pairs that meet when the back leg lies `gap` points after the front leg, modulo the sequence's length.
    #[inline]
    pub fn at(&mut self, gap: usize) -> &[(u16, u16)] {
        if self.pairs[gap].is_empty() {
            self.find(gap);
        }
        &self.pairs[gap]
    }

    fn find(&mut self, gap: usize) {
        let (early, late) = self.sequence.split_at(self.sequence.len() - gap);
        for (&front, &back) in self.sequence.iter().zip(late.iter().chain(early)) {
            if !std::mem::replace(&mut self.seen[front * self.models + back], true) {
                self.pairs[gap].push((front as u16, back as u16));
            }
        }
        for &(front, back) in &self.pairs[gap] {
            self.seen[usize::from(front) * self.models + usize::from(back)] = false;
        }
        self.known.push(gap);
    }
}

/// A random sequence of a kind in which few pairs meet.
pub(super) fn promising_sequence(problem: &Problem, searcher: &mut Searcher) -> Vec<usize> {
    if let Some(sequence) = &problem.fixed_sequence {
        return sequence.clone();
    }
    let mut left = problem.mix.units.clone();
    let mut models: Vec<usize> = (0..problem.models).collect();
    let mut sequence = Vec::with_capacity(problem.cycles);
    if problem.cycles <= SHORT_SEQUENCE && searcher.chance(0.5) {
        sequence = problem.mix.batched();
        searcher.shuffle(&mut sequence);
        return sequence;
    }
    // Campaigns: one model in a block, or a few that take turns until one of them runs out.
    let widest = if searcher.chance(0.5) { 1 } else { 3 };
    while !models.is_empty() {
        searcher.shuffle(&mut models);
        let pattern: Vec<usize> = models
            .iter()
            .copied()
            .take(1 + searcher.below(widest))
            .collect();
        while pattern.iter().all(|&model| left[model] > 0) {
            pattern.iter().for_each(|&model| left[model] -= 1);
            sequence.extend(&pattern);
        }
        models.retain(|&model| left[model] > 0);
    }
    sequence
}

/// The least peak load of two legs under any sequence: the heaviest front model meets the lightest back model,
/// and so on, unit by unit.
#[derive(Default)]
pub(super) struct Pairing {
    front: Vec<(i64, usize)>,
    back: Vec<(i64, usize)>,
}

impl Pairing {
    pub fn peak(
        &mut self,
        front: impl Iterator<Item = i64>,
        back: impl Iterator<Item = i64>,
        units: &[usize],
    ) -> i64 {
        self.front.clear();
        self.back.clear();
        self.front.extend(front.zip(units.iter().copied()));
        self.back.extend(back.zip(units.iter().copied()));
        self.front.sort_unstable_by_key(|&(load, _)| -load);
        self.back.sort_unstable_by_key(|&(load, _)| load);
        let (mut f, mut b, mut peak) = (0, 0, 0);
        while f < units.len() {
            peak = peak.max(self.front[f].0 + self.back[b].0);
            let met = self.front[f].1.min(self.back[b].1);
            self.front[f].1 -= met;
            self.back[b].1 -= met;
            f += usize::from(self.front[f].1 == 0);
            b += usize::from(self.back[b].1 == 0);
        }
        peak
    }
}

/// The first of the sequences to enumerate. Rotating one changes nothing, so a unit of the rarest model stays in front.
pub(super) fn first_rotation(problem: &Problem) -> Vec<usize> {
    let rarest = (0..problem.models)
        .min_by_key(|&model| problem.mix.units[model])
        .unwrap_or(0);
    let mut sequence = problem.mix.batched();
    let first = sequence
        .iter()
        .position(|&model| model == rarest)
        .unwrap_or(0);
    sequence[..=first].rotate_right(1);
    sequence
}
