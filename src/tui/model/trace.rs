//! The samples of the running or the last search, thinned out to a bounded number.

use crate::search::Sample;

/// Points kept for a chart. Beyond that, every other one goes.
const MOST_POINTS: usize = 1500;

#[derive(Default)]
pub(in crate::tui) struct Trace {
    /// Those since the search last changed what it measures.
    pub samples: Vec<Sample>,
    pub latest: Option<Sample>,
    /// The least number of steps between two samples kept.
    spacing: u64,
    /// The best figure against seconds.
    pub(super) curve: Vec<(f64, f64)>,
}

impl Trace {
    pub(super) fn add(&mut self, sample: Sample) {
        let previous = self.latest.replace(sample);
        if previous.is_some_and(|previous| previous.measure != sample.measure) {
            self.samples.clear();
            self.spacing = 0;
        }
        if self
            .samples
            .last()
            .is_none_or(|last| sample.step > last.step + self.spacing)
        {
            self.samples.push(sample);
        }
        if thin(&mut self.samples) {
            self.spacing = (sample.step - self.samples[0].step) / self.samples.len() as u64;
        }
        if let Some(best) = sample.record
            && self
                .curve
                .last()
                .is_none_or(|last| last.1.total_cmp(&best).is_ne())
        {
            self.curve.push((sample.seconds, best));
            thin(&mut self.curve);
        }
    }
}

fn thin<T: Copy>(points: &mut Vec<T>) -> bool {
    let full = points.len() > MOST_POINTS;
    if full {
        *points = points.iter().copied().step_by(2).collect();
    }
    full
}
