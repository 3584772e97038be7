//! The incremental evaluator of a level schedule.
//!
//! Usage variation is a constant plus one term for each unit, which depends only on its model, its rank among that
//! model's units, and its place (Kubiak and Sethi). So a change costs only as much as the stretch that it touches.

/// A unit's term, times the total demand. Ranks and places count from 0.
#[inline]
pub(super) fn term(demand: usize, total: usize, rank: usize, place: usize) -> i64 {
    (demand * place * (place + 1)) as i64 - (total * (2 * rank + 1) * place) as i64
}

/// Usage variation times the square of the total demand, and changeovers, in time proportional to the units.
pub(super) fn measures(units: &[usize], sequence: &[usize]) -> (i128, usize) {
    let (total, mut made) = (sequence.len() as i128, vec![0; units.len()]);
    let due_squares: i128 = units.iter().map(|&due| (due as i128).pow(2)).sum();
    let (mut made_squares, mut products, mut usage) = (0, 0, 0);
    for (stage, &model) in (1..).zip(sequence) {
        made_squares += 2 * made[model] + 1;
        made[model] += 1;
        products += units[model] as i128;
        usage += total * total * made_squares - 2 * total * stage * products
            + stage * stage * due_squares;
    }
    (
        usage,
        sequence
            .windows(2)
            .filter(|pair| pair[0] != pair[1])
            .count(),
    )
}

pub(super) fn objective(units: &[usize], sequence: &[usize], weights: (f64, f64)) -> f64 {
    let (usage, changeovers) = measures(units, sequence);
    weights.0 * (usage as f64 / (sequence.len() as f64 * sequence.len() as f64))
        + weights.1 * changeovers as f64
}

pub(super) struct Order<'a> {
    units: &'a [usize],
    weights: (f64, f64),
    pub sequence: Vec<usize>,
    ranks: Vec<usize>,
    /// The stretch last weighed: where it starts, and its new models and ranks.
    start: usize,
    models: Vec<usize>,
    new_ranks: Vec<usize>,
    next_rank: Vec<usize>,
}

impl<'a> Order<'a> {
    pub fn new(units: &'a [usize], weights: (f64, f64), sequence: Vec<usize>) -> Self {
        let mut next_rank = vec![0; units.len()];
        let rank = |&model: &usize| {
            next_rank[model] += 1;
            next_rank[model] - 1
        };
        let ranks = sequence.iter().map(rank).collect();
        Self {
            units,
            weights,
            sequence,
            ranks,
            start: 0,
            models: Vec::new(),
            new_ranks: Vec::new(),
            next_rank,
        }
    }

    /// How much the objective would rise if the stretch were rearranged so.
    pub fn weigh(
        &mut self,
        stretch: std::ops::Range<usize>,
        rearrange: impl FnOnce(&mut [usize]),
    ) -> f64 {
        let (total, old) = (self.sequence.len(), &self.sequence[stretch.clone()]);
        self.start = stretch.start;
        self.models.clear();
        self.models.extend_from_slice(old);
        rearrange(&mut self.models);
        let mut usage = 0;
        for place in stretch.clone().rev() {
            let (model, rank) = (self.sequence[place], self.ranks[place]);
            self.next_rank[model] = rank;
            usage = i64::wrapping_sub(usage, term(self.units[model], total, rank, place));
        }
        self.new_ranks.clear();
        for (place, &model) in stretch.clone().zip(&self.models) {
            self.new_ranks.push(self.next_rank[model]);
            usage =
                usage.wrapping_add(term(self.units[model], total, self.next_rank[model], place));
            self.next_rank[model] += 1;
        }
        let (before, after) = (
            stretch
                .start
                .checked_sub(1)
                .map(|place| self.sequence[place]),
            self.sequence.get(stretch.end),
        );
        let changeovers = |models: &[usize]| {
            let edges = usize::from(before.is_some_and(|m| m != models[0]))
                + usize::from(after.is_some_and(|m| Some(m) != models.last()));
            (edges + models.windows(2).filter(|pair| pair[0] != pair[1]).count()) as f64
        };
        self.weights.0 * usage as f64 / total as f64
            + self.weights.1 * (changeovers(&self.models) - changeovers(old))
    }

    /// Makes the change last weighed.
    pub fn commit(&mut self) {
        self.sequence[self.start..][..self.models.len()].copy_from_slice(&self.models);
        self.ranks[self.start..][..self.models.len()].copy_from_slice(&self.new_ranks);
    }
}
