//! Analysis of variance, with sequential (type I) sums of squares. In a balanced design their order
//! makes no difference.
//!
//! Each term's indicator columns are made orthogonal to all earlier ones, by Gram and Schmidt. Its
//! sum of squares is the part of the responses that lies along the columns that are left.

use statrs::distribution::{ContinuousCDF, FisherSnedecor};

/// Below this share of the responses' own, a sum of squares is rounding and not variation.
const NOISE: f64 = 1e-20;
/// A column that is left shorter than this lay along the earlier ones, but for rounding.
const SHORTEST_COLUMN: f64 = 1e-6;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Source {
    pub name: String,
    /// Zero where earlier terms already explain this one, as aliases in a fractional design do.
    pub freedom: usize,
    pub squares: f64,
    /// F and p, if there is any residual variation to compare with.
    pub test: Option<(f64, f64)>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Takes the direction out of the vector, and returns how much of it there was.
fn remove(vector: &mut [f64], direction: &[f64]) -> f64 {
    let along = dot(vector, direction);
    for (value, unit) in vector.iter_mut().zip(direction) {
        *value -= along * unit;
    }
    along
}

/// Each term is a name and, for every observation, the number of its group. The last source is the
/// residual.
pub(super) fn anova(responses: &[f64], terms: &[(String, Vec<usize>)]) -> Vec<Source> {
    let count = responses.len();
    let mut basis = vec![vec![1.0 / (count as f64).sqrt(); count]];
    let mut residual = responses.to_vec();
    remove(&mut residual, &basis[0]);
    let noise = NOISE * dot(responses, responses);
    let mut sources = Vec::new();
    for (name, groups) in terms {
        let before = basis.len();
        let mut squares = 0.0;
        for group in 0..=groups.iter().copied().max().unwrap_or(0) {
            let mut column: Vec<f64> = groups
                .iter()
                .map(|&own| f64::from(u8::from(own == group)))
                .collect();
            for direction in &basis {
                remove(&mut column, direction);
            }
            let length = dot(&column, &column).sqrt();
            if length > SHORTEST_COLUMN {
                column.iter_mut().for_each(|value| *value /= length);
                squares += remove(&mut residual, &column).powi(2);
                basis.push(column);
            }
        }
        sources.push(Source {
            name: name.clone(),
            freedom: basis.len() - before,
            squares,
            test: None,
        });
    }
    let freedom = count.saturating_sub(basis.len());
    let squares = dot(&residual, &residual);
    for source in sources.iter_mut().filter(|_| squares > noise) {
        let f = source.squares / source.freedom as f64 / (squares / freedom as f64);
        source.test = FisherSnedecor::new(source.freedom as f64, freedom as f64)
            .ok()
            .map(|distribution| (f, distribution.sf(f)));
    }
    sources.push(Source {
        name: "residual".into(),
        freedom,
        squares,
        test: None,
    });
    sources
}
