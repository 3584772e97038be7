//! Time studies: from a task's stopwatch readings to its standard time, and how far to trust it.

use super::text::{approximate, counted};
use super::{MILLION, Share, Task, Time};

/// The mean is to be known to within this share of itself, at 95% confidence.
const ACCURACY: f64 = 0.05;
/// Student's t at 97.5% for 1 to 5 degrees of freedom. From there on, a series is as good.
const FIRST_QUANTILES: [f64; 5] = [12.706_205, 4.302_653, 3.182_446, 2.776_445, 2.570_582];
const NORMAL_QUANTILE: f64 = 1.959_964;

/// A reading is odd if its modified z-score (Iglewicz and Hoaglin) is above this, and it is this
/// share away from the median. The share keeps a steady task's slight differences from counting.
const ODD_SCORE: f64 = 3.5;
const ODD_SHARE: f64 = 0.25;
/// The median absolute deviation of a standard normal distribution.
const NORMAL_MAD: f64 = 0.6745;
/// With fewer readings, nothing tells which one is odd.
const LEAST_TO_COMPARE: usize = 3;

/// What a task's readings come to.
///
/// ```
/// use taktline::line::{Share, Task};
///
/// let mut task = Task::new("frame", [0]);
/// task.readings = [22, 24, 25, 27, 22].map(Into::into).to_vec();
/// task.rating = Some(Share::percent(110));
/// task.allowance = Some(Share::percent(15));
/// let study = task.time_study().unwrap();
/// assert_eq!(study.time.to_string(), "30.36");
/// assert_eq!(study.more_readings, Some(10));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct TimeStudy {
    /// The standard time: mean × rating × (1 + allowance).
    pub time: Time,
    /// The sample standard deviation, scaled alike. One reading has none.
    pub deviation: Option<Time>,
    /// How many more it takes to know the mean to ±5% at 95% confidence, by Student's t, if they
    /// spread like these. One reading does not tell.
    pub more_readings: Option<usize>,
    /// The place of the reading that lies far from the others, if one does.
    pub odd: Option<usize>,
}

impl Task {
    /// `None` if the task has no readings.
    pub fn time_study(&self) -> Option<TimeStudy> {
        let count = self.readings.len();
        let readings = || self.readings.iter().map(|it| i128::from(it.millionths()));
        let total = readings().reduce(|a, b| a + b)?;
        let rating = self.rating.unwrap_or(Share::ONE).millionths();
        let allowed = MILLION + self.allowance.unwrap_or_default().millionths();
        let factor = i128::from(rating) * i128::from(allowed);
        let divisor = count as i128 * i128::from(MILLION * MILLION);
        let time = total.saturating_mul(factor).saturating_add(divisor / 2) / divisor;

        let mean = total as f64 / count as f64;
        let squares: f64 = readings().map(|it| (it as f64 - mean).powi(2)).sum();
        let spread = (count > 1).then(|| (squares / (count - 1) as f64).sqrt());
        let scaled = |spread: f64| spread * factor as f64 / (MILLION * MILLION) as f64;
        Some(TimeStudy {
            time: Time::from_millionths(time.try_into().unwrap_or(i64::MAX)),
            deviation: spread.map(|it| Time::from_millionths(scaled(it).round() as i64)),
            more_readings: spread.map(|it| readings_needed(count, it / mean.max(1.0)) - count),
            odd: odd_one(&self.readings),
        })
    }

    /// Takes the time and the deviation from the readings, if there are any. A model that skips the
    /// task goes on skipping it, unless all do.
    pub fn apply_time_study(&mut self, models: usize) {
        let Some(study) = self.time_study() else {
            return;
        };
        self.times.resize(models, Time::ZERO);
        let is_new = self.times.iter().all(|&time| time == Time::ZERO);
        let done = self
            .times
            .iter_mut()
            .filter(|it| is_new || **it > Time::ZERO);
        done.for_each(|time| *time = study.time);
        self.deviation = (study.deviation).map_or_else(Vec::new, |it| vec![it; models]);
    }

    /// What the user should know of the readings: "5 readings, 10 more for ±5%; 48 is odd".
    pub(crate) fn study_note(&self) -> Option<String> {
        let study = self.time_study()?;
        let verdict = match study.more_readings {
            None => "too few to judge".into(),
            Some(0) => "enough for ±5% at 95% confidence".into(),
            Some(more) => format!("{more} more for ±5% at 95% confidence"),
        };
        let odd = study.odd.map(|odd| {
            let reading = approximate(self.readings[odd].to_f64());
            format!("; {reading} is far from the others")
        });
        let readings = counted(self.readings.len(), "reading");
        Some(format!("{readings}, {verdict}{}", odd.unwrap_or_default()))
    }
}

/// The fewest readings, from `taken` on, whose confidence interval is narrow enough.
fn readings_needed(taken: usize, variation: f64) -> usize {
    let needed = |quantile: f64| (quantile * variation / ACCURACY).powi(2);
    let least = taken.max(needed(NORMAL_QUANTILE) as usize);
    let suffice = |&count: &usize| count as f64 >= needed(student(count - 1));
    (least..usize::MAX).find(suffice).unwrap_or(least)
}

/// Student's t at 97.5%, by the Cornish–Fisher series (Abramowitz and Stegun, 26.7.5).
fn student(freedom: usize) -> f64 {
    if let Some(&quantile) = FIRST_QUANTILES.get(freedom - 1) {
        return quantile;
    }
    let z = |power: i32| NORMAL_QUANTILE.powi(power);
    let terms = [
        z(1),
        (z(3) + z(1)) / 4.0,
        (5.0 * z(5) + 16.0 * z(3) + 3.0 * z(1)) / 96.0,
        (3.0 * z(7) + 19.0 * z(5) + 17.0 * z(3) - 15.0 * z(1)) / 384.0,
    ];
    (terms.iter().rev()).fold(0.0, |sum, term| term + sum / freedom as f64)
}

fn odd_one(readings: &[Time]) -> Option<usize> {
    if readings.len() < LEAST_TO_COMPARE {
        return None;
    }
    let middle = median(readings.iter().map(|it| it.to_f64()).collect());
    let distances: Vec<f64> = (readings.iter().map(|it| (it.to_f64() - middle).abs())).collect();
    let limit = (ODD_SCORE * median(distances.clone()) / NORMAL_MAD).max(ODD_SHARE * middle);
    let farthest = (0..readings.len()).max_by(|&a, &b| distances[a].total_cmp(&distances[b]));
    farthest.filter(|&place| distances[place] > limit)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn studied(readings: &[u32]) -> Task {
        Task {
            readings: readings.iter().map(|&it| it.into()).collect(),
            ..Task::default()
        }
    }

    #[test]
    fn time_and_deviation_are_scaled_alike_and_a_skipping_model_still_skips() {
        let mut task = Task {
            times: vec![1.into(), Time::ZERO],
            rating: Some(Share::percent(110)),
            allowance: Some(Share::percent(15)),
            ..studied(&[22, 24, 25, 27, 22])
        };
        task.apply_time_study(2);
        // √4.5 × 1.1 × 1.15.
        assert_eq!(task.deviation[0].to_string(), "2.68347");
        assert_eq!(task.times, ["30.36".parse().unwrap(), Time::ZERO]);
    }

    #[test]
    fn the_series_gives_the_tables_quantiles() {
        for (freedom, printed) in [(6, 2.447), (10, 2.228), (14, 2.145), (30, 2.042)] {
            assert!((student(freedom) - printed).abs() < 2e-3, "{freedom}");
        }
    }

    #[test]
    fn more_readings_are_asked_for_until_the_interval_is_narrow_enough() {
        let more = |readings: &[u32]| studied(readings).time_study().unwrap().more_readings;
        // With s = 2.121 about 24, the half-width is 1.225 for 14 readings and 1.175 for 15.
        assert_eq!(more(&[22, 24, 25, 27, 22]), Some(10));
        assert_eq!(more(&[50, 50, 51, 49]), Some(0));
        assert_eq!([more(&[0, 0]), more(&[9])], [Some(0), None]);
    }

    #[test]
    fn only_a_reading_far_from_the_others_is_odd() {
        for (readings, odd) in [
            (&[22, 24, 48, 25, 23][..], Some(2)),
            (&[30, 31, 3], Some(2)),
            (&[10, 10, 10, 10, 11], None),
            (&[10, 12, 13, 15, 10], None),
            (&[10, 20, 30, 40, 50], None),
            (&[10, 40], None),
        ] {
            let study = studied(readings).time_study().unwrap();
            assert_eq!(study.odd, odd, "{readings:?}");
        }
    }
}
