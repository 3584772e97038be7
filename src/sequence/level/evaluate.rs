//! The plain evaluator of a level schedule.

/// How level an order is.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// The sum, over stages and models, of the squared distance between units made and units due.
    pub usage_variation: f64,
    /// Neighbours that differ.
    pub changeovers: usize,
    /// The weighted sum of the two.
    pub objective: f64,
}

impl Metrics {
    pub(super) fn of(units: &[usize], sequence: &[usize], weights: (f64, f64)) -> Self {
        let total = sequence.len() as i64;
        let (usage_weight, changeover_weight) = weights;
        let mut made = vec![0; units.len()];
        let mut squares = 0;
        for (stage, &model) in (1..).zip(sequence) {
            made[model] += 1;
            // Multiplied by the total, each distance is a whole number.
            squares += made
                .iter()
                .zip(units)
                .map(|(made, &due)| i128::from(made * total - stage * due as i64).pow(2))
                .sum::<i128>();
        }
        let usage_variation = squares as f64 / (total * total) as f64;
        let changeovers = sequence
            .windows(2)
            .filter(|pair| pair[0] != pair[1])
            .count();
        Self {
            usage_variation,
            changeovers,
            objective: usage_weight * usage_variation + changeover_weight * changeovers as f64,
        }
    }
}

/// How many units a model is ahead of its ideal rate, before the first stage and after each.
pub(crate) fn drift(sequence: &[String], model: &str) -> Vec<f64> {
    let rate = sequence.iter().filter(|unit| *unit == model).count() as f64 / sequence.len() as f64;
    let after_each = sequence.iter().scan(0.0, |ahead, unit| {
        *ahead += f64::from(u8::from(unit == model)) - rate;
        Some(*ahead)
    });
    std::iter::once(0.0).chain(after_each).collect()
}
