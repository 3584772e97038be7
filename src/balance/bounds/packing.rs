//! Bin-packing bounds. Each gives the tasks new sizes under which no feasible station exceeds a
//! capacity, so that the sum of the sizes ÷ that capacity bounds the stations.
//!
//! They ignore precedence and the rules, which only forbid loads, so they hold on U and straight
//! lines under every load rule. They do not hold with crews, where capacities differ.

use super::cutting_stock::{Basis, Knapsack};
use crate::search::{Flow, Searcher};

/// The linear programme is solved on at most this many sizes and this fine a capacity, by rounding
/// sizes down.
const CLASSES: usize = 128;
const RESOLUTION: i64 = 2048;
/// Dual prices become whole numbers on this scale.
const PRICE_SCALE: f64 = 1_048_576.0;
/// An optimal price is at most one station. Early ones are cut off here, so that sums stay small.
const HIGHEST_PRICE: f64 = 4.0;
/// A pattern must be worth one station by more than this share to enter the basis.
const TOLERANCE: f64 = 1e-5;
/// The simplex gives up after so many pivots for each size.
const PIVOTS_PER_CLASS: usize = 12;
/// So many table cells take about as long as one evaluation elsewhere.
const CELLS_PER_EVALUATION: u64 = 32;

/// A bin-packing problem that relaxes the line.
#[derive(Debug, Clone)]
pub(in crate::balance) struct Packing {
    pub sizes: Vec<i64>,
    pub capacity: i64,
}

impl Packing {
    /// The bound before it is rounded up.
    pub fn fill(&self) -> f64 {
        self.sizes.iter().sum::<i64>() as f64 / self.capacity.max(1) as f64
    }

    pub fn least_stations(&self) -> usize {
        (self.sizes.iter().sum::<i64>() as u64).div_ceil(self.capacity.max(1) as u64) as usize
    }

    /// The dual feasible function u⁽ᵏ⁾ of Fekete and Schepers, with k = `parts`. It generalises
    /// counting halves (LB2) and thirds (LB3): sizes that fit a station still fit once rounded.
    pub fn rounded(&self, parts: i64) -> Self {
        let capacity = self.capacity.max(1);
        let size = |&size: &i64| {
            let (whole, rest) = (size * (parts + 1) / capacity, size * (parts + 1) % capacity);
            whole * if rest == 0 { parts } else { parts + 1 }
        };
        Self {
            sizes: self.sizes.iter().map(size).collect(),
            capacity: parts * (parts + 1),
        }
    }

    /// The dual prices of Gilmore and Gomory's cutting-stock programme, by column generation.
    ///
    /// The capacity is the worth of the dearest load, from an exact knapsack, so the bound is valid
    /// however far the simplex got.
    pub fn priced(&self, searcher: &mut Searcher) -> Flow<Self> {
        let shrink = |size: i64| {
            if self.capacity > RESOLUTION {
                size * RESOLUTION / self.capacity
            } else {
                size
            }
        };
        let mut distinct: Vec<i64> = self.sizes.iter().map(|&size| shrink(size)).collect();
        distinct.retain(|&size| size > 0);
        distinct.sort_unstable();
        distinct.dedup();
        let stride = distinct.len().div_ceil(CLASSES).max(1);
        // Each class has the least of its sizes.
        let classes: Vec<i64> = distinct.into_iter().step_by(stride).collect();
        let class_of = |size: i64| {
            classes
                .partition_point(|&least| least <= shrink(size))
                .checked_sub(1)
        };
        let mut counts = vec![0; classes.len()];
        for class in self.sizes.iter().filter_map(|&size| class_of(size)) {
            counts[class] += 1;
        }

        let mut knapsack = Knapsack::new(&classes, &counts, shrink(self.capacity));
        let mut basis = Basis::new(&counts);
        let mut best = Self {
            sizes: vec![0; classes.len()],
            capacity: 1,
        };
        let mut best_fill = 0.0;
        let cells = knapsack.cells() + 2 * classes.len() * classes.len();
        for _ in 0..PIVOTS_PER_CLASS * classes.len() {
            searcher.spend(cells as u64 / CELLS_PER_EVALUATION)?;
            let duals = basis.duals();
            let price = |dual: &f64| (dual.clamp(0.0, HIGHEST_PRICE) * PRICE_SCALE).round() as i64;
            let prices: Vec<i64> = duals.iter().map(price).collect();
            let (worth, mut pattern) = knapsack.solve(&prices);
            let total: i64 = prices
                .iter()
                .zip(&counts)
                .map(|(price, count)| price * count)
                .sum();
            let fill = total as f64 / worth.max(1) as f64;
            if fill > best_fill {
                best = Self {
                    sizes: prices,
                    capacity: worth.max(1),
                };
                best_fill = fill;
            }
            if worth as f64 <= PRICE_SCALE * (1.0 + TOLERANCE) {
                break;
            }
            for (count, _) in pattern
                .iter_mut()
                .zip(duals)
                .filter(|(_, dual)| *dual <= 0.0)
            {
                *count = 0.0;
            }
            basis.enter(&pattern);
        }
        let price = |&size: &i64| class_of(size).map_or(0, |class| best.sizes[class]);
        Ok(Self {
            sizes: self.sizes.iter().map(price).collect(),
            capacity: best.capacity,
        })
    }
}
