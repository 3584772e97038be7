//! The two halves of column generation for the cutting-stock programme: a revised simplex, and the
//! knapsack that finds the next pattern. A pattern is the number of items of each size in one bin.

/// Slightly uneven counts keep the simplex from stalling on ties.
const PERTURBATION: f64 = 1e-7;
/// A smaller entry is rounding noise, and no pivot.
const LEAST_PIVOT: f64 = 1e-9;

/// A basis of the programme: fewest bins, such that the patterns hold each size exactly as often as
/// it occurs.
pub(super) struct Basis {
    inverse: Vec<Vec<f64>>,
    used: Vec<f64>,
}

impl Basis {
    pub fn new(counts: &[i64]) -> Self {
        let rows = 0..counts.len();
        let unit = |row| {
            rows.clone()
                .map(|column| f64::from(u8::from(row == column)))
                .collect()
        };
        let perturbed = |(&count, row): (&i64, i32)| count as f64 + PERTURBATION * f64::from(row);
        Self {
            inverse: rows.clone().map(unit).collect(),
            used: counts.iter().zip(1..).map(perturbed).collect(),
        }
    }

    pub fn duals(&self) -> Vec<f64> {
        let mut duals = vec![0.0; self.used.len()];
        for row in &self.inverse {
            for (dual, entry) in duals.iter_mut().zip(row) {
                *dual += entry;
            }
        }
        duals
    }

    pub fn enter(&mut self, pattern: &[f64]) {
        let product = |row: &Vec<f64>| row.iter().zip(pattern).map(|(a, b)| a * b).sum();
        let direction: Vec<f64> = self.inverse.iter().map(product).collect();
        let ratio = |row: usize| self.used[row] / direction[row];
        let limiting = (0..pattern.len()).filter(|&row| direction[row] > LEAST_PIVOT);
        let Some(leaving) = limiting.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b))) else {
            return;
        };
        let step = ratio(leaving);
        let pivot_row = self.inverse[leaving]
            .iter()
            .map(|entry| entry / direction[leaving]);
        let pivot_row: Vec<f64> = pivot_row.collect();
        for (row, entries) in self.inverse.iter_mut().enumerate() {
            self.used[row] -= step * direction[row];
            for (entry, pivot) in entries.iter_mut().zip(&pivot_row) {
                *entry -= direction[row] * pivot;
            }
        }
        self.inverse[leaving] = pivot_row;
        self.used[leaving] = step;
    }
}

/// Finds the dearest pattern. Equal items come in bundles of 1, 2, 4 … so that any number can be
/// made up.
pub(super) struct Knapsack {
    /// Class, items and total size of each bundle.
    bundles: Vec<(usize, i64, usize)>,
    worth: Vec<i64>,
    taken: Vec<bool>,
}

impl Knapsack {
    pub fn new(sizes: &[i64], counts: &[i64], capacity: i64) -> Self {
        let mut bundles = Vec::new();
        for (class, (&size, &count)) in sizes.iter().zip(counts).enumerate() {
            let mut left = count.min(capacity / size);
            let mut items = 1;
            while left > 0 {
                bundles.push((class, items.min(left), (items.min(left) * size) as usize));
                left -= items;
                items *= 2;
            }
        }
        let width = capacity as usize + 1;
        Self {
            taken: vec![false; bundles.len() * width],
            bundles,
            worth: vec![0; width],
        }
    }

    pub fn cells(&self) -> usize {
        self.taken.len()
    }

    /// The pattern's worth, and the pattern.
    pub fn solve(&mut self, prices: &[i64]) -> (i64, Vec<f64>) {
        let width = self.worth.len();
        self.worth.fill(0);
        for (&(class, items, size), taken) in self.bundles.iter().zip(self.taken.chunks_mut(width))
        {
            for room in (size..width).rev() {
                let with = self.worth[room - size] + items * prices[class];
                taken[room] = with > self.worth[room];
                self.worth[room] = self.worth[room].max(with);
            }
        }
        let mut pattern = vec![0.0; prices.len()];
        let mut room = width - 1;
        let rows = self.bundles.iter().zip(self.taken.chunks(width));
        for (&(class, items, size), taken) in rows.rev() {
            if taken[room] {
                pattern[class] += items as f64;
                room -= size;
            }
        }
        (self.worth[width - 1], pattern)
    }
}
