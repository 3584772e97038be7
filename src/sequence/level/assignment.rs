//! The least usage variation, changeovers aside, as an assignment of units to places (Kubiak and Sethi).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::order::term;
use crate::line::gcd;
use crate::search::{Flow, Searcher};

#[derive(Clone, Copy)]
struct Unit {
    model: usize,
    rank: usize,
    /// The place where its term is least.
    ideal: usize,
}

/// Shortest augmenting paths. A unit's term rises on both sides of its ideal place and prices never fall,
/// so each scan can stop early, and no table of costs is needed.
struct Assignment<'a> {
    demand: &'a [usize],
    units: Vec<Unit>,
    holder: Vec<Option<usize>>,
    price: Vec<i64>,
    distance: Vec<i64>,
    /// The place from which each place was reached; itself, if straight from the new unit.
    via: Vec<usize>,
    reached: Vec<usize>,
    queue: BinaryHeap<Reverse<(i64, usize)>>,
    nearest_free: (i64, usize),
}

/// Repeating the best order of the minimum part set is optimal (Kubiak), so only that is solved.
pub(super) fn solve(demand: &[usize], searcher: &mut Searcher) -> Flow<Vec<usize>> {
    let repeats = demand
        .iter()
        .fold(0, |divisor, &units| gcd(divisor, units as u64)) as usize;
    let demand: Vec<usize> = demand.iter().map(|units| units / repeats).collect();
    let total: usize = demand.iter().sum();
    let ideal =
        |model: usize, rank: usize| (total * (2 * rank + 1) / (2 * demand[model])).min(total - 1);
    let mut units: Vec<Unit> = (0..demand.len())
        .flat_map(|model| {
            (0..demand[model]).map(move |rank| Unit {
                model,
                rank,
                ideal: ideal(model, rank),
            })
        })
        .collect();
    units.sort_by_key(|unit| Reverse(demand[unit.model]));
    let mut assignment = Assignment {
        demand: &demand,
        units,
        holder: vec![None; total],
        price: vec![0; total],
        distance: vec![i64::MAX; total],
        via: vec![0; total],
        reached: Vec::new(),
        queue: BinaryHeap::new(),
        nearest_free: (0, 0),
    };
    (0..total).try_for_each(|unit| assignment.add(unit, searcher))?;
    Ok(assignment
        .holder
        .iter()
        .flatten()
        .map(|&unit| assignment.units[unit].model)
        .collect::<Vec<_>>()
        .repeat(repeats))
}

impl Assignment<'_> {
    fn cost(&self, unit: usize, place: usize) -> i64 {
        let Unit { model, rank, .. } = self.units[unit];
        term(self.demand[model], self.holder.len(), rank, place)
    }

    fn add(&mut self, unit: usize, searcher: &mut Searcher) -> Flow {
        self.nearest_free = (i64::MAX, 0);
        self.scan(unit, 0, None);
        while let Some(Reverse((distance, place))) = self
            .queue
            .pop()
            .filter(|next| next.0.0 < self.nearest_free.0)
        {
            if let Some(holder) = self.holder[place].filter(|_| distance == self.distance[place]) {
                searcher.spend(1)?;
                self.scan(
                    holder,
                    distance - self.cost(holder, place) - self.price[place],
                    Some(place),
                );
            }
        }
        let (longest, mut place) = self.nearest_free;
        while self.via[place] != place {
            self.holder[place] = self.holder[self.via[place]];
            place = self.via[place];
        }
        self.holder[place] = Some(unit);
        for place in self.reached.drain(..) {
            self.price[place] +=
                (longest - std::mem::replace(&mut self.distance[place], i64::MAX)).max(0);
        }
        self.queue.clear();
        Ok(())
    }

    fn scan(&mut self, unit: usize, offset: i64, from: Option<usize>) {
        let ideal = self.units[unit].ideal;
        let mut sides = [Some(ideal), ideal.checked_sub(1)];
        while sides != [None; 2] {
            for (side, step) in sides.iter_mut().zip([1, -1]) {
                *side = side.filter(|&place| {
                    place < self.holder.len()
                        && offset + self.cost(unit, place) < self.nearest_free.0
                });
                let Some(place) = *side else { continue };
                let distance = offset + self.cost(unit, place) + self.price[place];
                if distance < self.distance[place] {
                    if self.distance[place] == i64::MAX {
                        self.reached.push(place);
                    }
                    (self.distance[place], self.via[place]) = (distance, from.unwrap_or(place));
                    match self.holder[place] {
                        Some(_) => self.queue.push(Reverse((distance, place))),
                        None => self.nearest_free = (distance, place),
                    }
                }
                *side = place.checked_add_signed(step);
            }
        }
    }
}
