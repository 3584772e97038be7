//! Analysis of variance, with sequential sums of squares. In a balanced design their order makes no difference.

use statrs::distribution::{ContinuousCDF, FisherSnedecor};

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
    vector
        .iter_mut()
        .zip(direction)
        .for_each(|(value, unit)| *value -= along * unit);
    along
}

/// Each term is a name and, for every observation, the number of its group. The last source is the residual.
pub(super) fn anova(responses: &[f64], terms: &[(String, Vec<usize>)]) -> Vec<Source> {
    let count = responses.len();
    let mut basis = vec![vec![1.0 / (count as f64).sqrt(); count]];
    let mut residual = responses.to_vec();
    remove(&mut residual, &basis[0]);
    // Below this, a sum of squares is rounding and not variation.
    let noise = 1e-20 * dot(responses, responses);
    let mut sources = Vec::new();
    for (name, groups) in terms {
        let (before, mut squares) = (basis.len(), 0.0);
        for group in 0..=groups.iter().copied().max().unwrap_or(0) {
            let mut column: Vec<f64> = groups
                .iter()
                .map(|&own| f64::from(u8::from(own == group)))
                .collect();
            basis
                .iter()
                .for_each(|direction| _ = remove(&mut column, direction));
            let length = dot(&column, &column).sqrt();
            if length > 1e-6 {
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
    let (freedom, squares) = (count.saturating_sub(basis.len()), dot(&residual, &residual));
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
