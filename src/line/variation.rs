//! Times that vary: each task's deviation, and the normal chance that a sum of them overruns.

use std::f64::consts::FRAC_1_SQRT_2;

use super::faults::Faults;
use super::text::{against, approximate, excerpt};
use super::{Line, MILLION, Place, Share, Task, Time};
use crate::error::Result;

pub(crate) const MOST_VARIATION: Share = Share::percent(300);
/// At an even chance, a station needs no margin.
pub(crate) const EVEN_CHANCE: Share = Share::percent(50);
/// No risk that six decimals can say lies so many deviations out.
const FARTHEST: f64 = 8.0;

/// The chance that a normal time exceeds its mean by more than `slack`.
pub(crate) fn overrun_chance(slack: f64, deviation: f64) -> f64 {
    if deviation > 0.0 {
        0.5 * libm::erfc(slack / deviation * FRAC_1_SQRT_2)
    } else {
        f64::from(slack < 0.0)
    }
}

/// The deviations of slack that hold the chance of an overrun to this risk: the normal quantile
/// of 1 − risk, by bisection.
pub(crate) fn safety_factor(risk: Share) -> f64 {
    let (mut low, mut high) = (0.0, FARTHEST);
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = f64::midpoint(low, high);
        if overrun_chance(middle, 1.0) > risk.to_f64() {
            low = middle;
        } else {
            high = middle;
        }
    }
    high
}

impl Share {
    /// As typed: 0.1, 10 or 10%.
    pub(crate) fn parse_variation(text: &str) -> Result<Self> {
        Self::parse_typed(text, Self::ONE)
    }

    /// As typed: 0.05, 5 or 5%. A bare 1 is 1%, since no risk is a certainty.
    pub(crate) fn parse_risk(text: &str) -> Result<Self> {
        Self::parse_typed(text, Self::percent(99))
    }
}

impl Task {
    /// Its standard deviation for one model, in millionths. A model that skips it has none.
    pub(crate) fn spread(&self, model: usize, variation: Option<Share>) -> f64 {
        match self.time(model) {
            Time::ZERO => 0.0,
            time if self.deviation.is_empty() => {
                time.millionths() as f64 * variation.unwrap_or_default().to_f64()
            }
            _ => (self.deviation.get(model)).map_or(0.0, |it| it.millionths() as f64),
        }
    }
}

impl Line {
    pub(crate) fn times_vary(&self) -> bool {
        self.times_vary_with(self.variation)
    }

    /// The same with another variation than its own.
    pub(crate) fn times_vary_with(&self, variation: Option<Share>) -> bool {
        let varies = |task: &Task| (0..task.times.len()).any(|m| task.spread(m, variation) > 0.0);
        self.tasks.iter().any(varies)
    }

    /// Why the task cannot keep the risk at a station of its own though its mean time fits, and the
    /// ways out; `None` if that is not so.
    pub(crate) fn too_risky(&self, task: &Task, model: usize, cycle_time: Time) -> Option<String> {
        let risk = self.risk?;
        let time = task.time(model) + task.walk.times(2);
        let deviation = task.spread(model, self.variation);
        let margin = Time::from_millionths((safety_factor(risk) * deviation).ceil() as i64);
        if time > cycle_time || time + margin <= cycle_time {
            return None;
        }
        let whose = match self.models.len() {
            1 => String::new(),
            _ => format!(" for model {}", excerpt(&self.models[model].name)),
        };
        let chance = overrun_chance((cycle_time - time).millionths() as f64, deviation);
        let [chance, _] = against(100.0 * chance, 100.0 * risk.to_f64());
        Some(format!(
            "task {} takes {time}{whose} with a deviation of {}, so by itself it overruns the cycle \
             time of {cycle_time} in {chance}% of cycles, against a risk of {risk}; split the task, \
             accept more risk or raise the cycle time to {}",
            excerpt(&task.id),
            approximate(deviation / MILLION as f64),
            time + margin
        ))
    }

    pub(super) fn variation_faults(&self, faults: &mut Faults) {
        if let Some(variation) = self.variation.filter(|&it| it > MOST_VARIATION) {
            let message = format!(
                "the variation is {variation}; it must be at most {MOST_VARIATION}, as in 0.1 or \"10%\""
            );
            faults.add(Place::Variation, message);
        }
        if let Some(risk) = (self.risk).filter(|&it| it == Share::default() || it >= EVEN_CHANCE) {
            let message = format!(
                "the risk is {risk}; it must be above 0 and below 50%, as in 0.05 or \"5%\""
            );
            faults.add(Place::Risk, message);
        }
    }

    pub(super) fn variation_warnings(&self, warnings: &mut Faults) {
        if self.risk.is_some() && !self.tasks.is_empty() && !self.times_vary() {
            let message =
                "the line has a risk, but no time varies; give a variation, or deviations";
            warnings.add(Place::Risk, message.into());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_safety_factor_is_the_tables_quantile() {
        for (risk, printed) in [
            ("0.05", 1.644_853_627),
            ("0.01", 2.326_347_874),
            ("0.2", 0.841_621_234),
            ("0.000001", 4.753_424_309),
        ] {
            let factor = safety_factor(risk.parse().unwrap());
            assert!((factor - printed).abs() < 1e-9, "{risk}: {factor}");
        }
    }

    #[test]
    fn a_tasks_own_deviation_holds_and_a_skipping_model_has_none() {
        let mut task = Task::new("a", [20, 0]);
        let spreads = |task: &Task| [0, 1].map(|m| task.spread(m, Some(Share::percent(10))) as i64);
        assert_eq!(spreads(&task), [2_000_000, 0]);
        task.deviation = vec![3.into(); 2];
        assert_eq!(spreads(&task), [3_000_000, 0]);
        task.deviation = vec![Time::ZERO; 2];
        assert_eq!(spreads(&task), [0, 0]);
    }
}
