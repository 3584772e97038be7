//! Bin-packing bounds. Each gives the tasks new sizes under which no feasible station exceeds a capacity.

use crate::search::{Flow, Searcher};

/// The linear programme is solved on at most this many sizes and this fine a capacity, by rounding sizes down.
const CLASSES: usize = 128;
const RESOLUTION: i64 = 2048;
/// Dual prices become whole numbers on this scale.
const PRICE_SCALE: f64 = 1_048_576.0;

#[derive(Debug, Clone)]
pub(super) struct Measure {
    pub sizes: Vec<i64>,
    pub capacity: i64,
}

impl Measure {
    pub fn fill(&self) -> f64 {
        self.sizes.iter().sum::<i64>() as f64 / self.capacity.max(1) as f64
    }

    pub fn stations(&self) -> usize {
        (self.sizes.iter().sum::<i64>() as u64).div_ceil(self.capacity.max(1) as u64) as usize
    }

    /// The dual feasible functions of Fekete and Schepers, which generalise counting halves and thirds.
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

    /// The dual prices of Gilmore and Gomory's linear programme, by column generation.
    ///
    /// The capacity comes from an exact knapsack, so the measure is valid however far the simplex got.
    pub fn priced(&self, searcher: &mut Searcher) -> Flow<Self> {
        let shrink = |size: i64| {
            if self.capacity > RESOLUTION {
                size * RESOLUTION / self.capacity
            } else {
                size
            }
        };
        let mut distinct: Vec<i64> = self
            .sizes
            .iter()
            .map(|&size| shrink(size))
            .filter(|&size| size > 0)
            .collect();
        distinct.sort_unstable();
        distinct.dedup();
        let floors: Vec<i64> = distinct
            .iter()
            .copied()
            .step_by(distinct.len().div_ceil(CLASSES).max(1))
            .collect();
        let class_of = |size: i64| {
            floors
                .partition_point(|&floor| floor <= shrink(size))
                .checked_sub(1)
        };
        let mut counts = vec![0; floors.len()];
        self.sizes
            .iter()
            .filter_map(|&size| class_of(size))
            .for_each(|class| counts[class] += 1);

        let mut knapsack = Knapsack::new(&floors, &counts, shrink(self.capacity));
        let mut basis = Basis::new(&counts);
        let (mut best, mut best_fill) = ((vec![0; floors.len()], 1), 0.0);
        for _ in 0..12 * floors.len() {
            searcher.spend((knapsack.taken.len() + 2 * floors.len() * floors.len()) as u64 / 32)?;
            let duals = basis.duals();
            let prices: Vec<i64> = duals
                .iter()
                .map(|dual| (dual.clamp(0.0, 4.0) * PRICE_SCALE).round() as i64)
                .collect();
            let (worth, mut column) = knapsack.solve(&prices);
            let fill = prices
                .iter()
                .zip(&counts)
                .map(|(price, count)| price * count)
                .sum::<i64>() as f64
                / worth.max(1) as f64;
            if fill > best_fill {
                (best, best_fill) = ((prices, worth), fill);
            }
            if worth as f64 <= PRICE_SCALE * (1.0 + 1e-5) {
                break;
            }
            column
                .iter_mut()
                .zip(duals)
                .filter(|(_, dual)| *dual <= 0.0)
                .for_each(|(count, _)| *count = 0.0);
            basis.enter(&column);
        }
        let sizes = self
            .sizes
            .iter()
            .map(|&size| class_of(size).map_or(0, |class| best.0[class]))
            .collect();
        Ok(Self {
            sizes,
            capacity: best.1.max(1),
        })
    }
}

/// A basis of the programme: fewest stations, such that the patterns hold each size exactly as often as it occurs.
struct Basis {
    inverse: Vec<Vec<f64>>,
    used: Vec<f64>,
}

impl Basis {
    fn new(counts: &[i64]) -> Self {
        let unit = |row| {
            (0..counts.len())
                .map(|column| f64::from(u8::from(row == column)))
                .collect()
        };
        // Slightly uneven counts keep the simplex from stalling on ties.
        let used = counts
            .iter()
            .zip(1..)
            .map(|(&count, row)| count as f64 + 1e-7 * f64::from(row))
            .collect();
        Self {
            inverse: (0..counts.len()).map(unit).collect(),
            used,
        }
    }

    fn duals(&self) -> Vec<f64> {
        let mut duals = vec![0.0; self.used.len()];
        self.inverse.iter().for_each(|row| {
            duals
                .iter_mut()
                .zip(row)
                .for_each(|(dual, entry)| *dual += entry);
        });
        duals
    }

    fn enter(&mut self, column: &[f64]) {
        let direction: Vec<f64> = self
            .inverse
            .iter()
            .map(|row| row.iter().zip(column).map(|(a, b)| a * b).sum())
            .collect();
        let ratio = |row: usize| self.used[row] / direction[row];
        let limiting = (0..column.len()).filter(|&row| direction[row] > 1e-9);
        let Some(leaving) = limiting.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b))) else {
            return;
        };
        let step = ratio(leaving);
        let pivot: Vec<f64> = self.inverse[leaving]
            .iter()
            .map(|entry| entry / direction[leaving])
            .collect();
        for (row, entries) in self.inverse.iter_mut().enumerate() {
            self.used[row] -= step * direction[row];
            entries
                .iter_mut()
                .zip(&pivot)
                .for_each(|(entry, pivot)| *entry -= direction[row] * pivot);
        }
        (self.inverse[leaving], self.used[leaving]) = (pivot, step);
    }
}

/// The dearest load of one station. Equal items come in bundles of 1, 2, 4 … so that any number can be made up.
struct Knapsack {
    /// Class, items and total size of each bundle.
    bundles: Vec<(usize, i64, usize)>,
    worth: Vec<i64>,
    taken: Vec<bool>,
}

impl Knapsack {
    fn new(sizes: &[i64], counts: &[i64], capacity: i64) -> Self {
        let mut bundles = Vec::new();
        for (class, (&size, &count)) in sizes.iter().zip(counts).enumerate() {
            let (mut left, mut items) = (count.min(capacity / size), 1);
            while left > 0 {
                bundles.push((class, items.min(left), (items.min(left) * size) as usize));
                (left, items) = (left - items, items * 2);
            }
        }
        let cells = capacity as usize + 1;
        Self {
            taken: vec![false; bundles.len() * cells],
            bundles,
            worth: vec![0; cells],
        }
    }

    fn solve(&mut self, prices: &[i64]) -> (i64, Vec<f64>) {
        let cells = self.worth.len();
        self.worth.fill(0);
        for (&(class, items, size), taken) in self.bundles.iter().zip(self.taken.chunks_mut(cells))
        {
            for room in (size..cells).rev() {
                let with = self.worth[room - size] + items * prices[class];
                taken[room] = with > self.worth[room];
                self.worth[room] = self.worth[room].max(with);
            }
        }
        let (mut column, mut room) = (vec![0.0; prices.len()], cells - 1);
        for (&(class, items, size), taken) in
            self.bundles.iter().zip(self.taken.chunks(cells)).rev()
        {
            if taken[room] {
                column[class] += items as f64;
                room -= size;
            }
        }
        (self.worth[cells - 1], column)
    }
}
