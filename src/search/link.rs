//! The messages between a running search and whoever watches it.

use std::time::Duration;

use crossbeam_channel::Receiver;

/// An order to a running search.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Command {
    /// Hold still. The time limit does not run meanwhile.
    Pause,
    /// Go on after a pause.
    Resume,
    /// Go on for one temperature step, generation or iteration, then pause.
    Step,
    /// End with the best result so far.
    Stop,
    /// Rest this long after each step; zero is full speed. Rests do not count towards the time
    /// limit.
    SlowMotion(Duration),
    /// Give the named parameter a new value. An unknown name or a value out of range is passed
    /// over.
    Set(String, f64),
    /// Return to the starting temperature. The last step is sent again with it, so that even a
    /// paused search shows the change.
    Reheat,
}

/// News from a running search.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Progress<T> {
    /// The steps since the last message, thinned out if there were many. A long step is repeated as
    /// time goes on.
    Samples(Vec<Sample>),
    /// A better result than any sent before.
    Best(T),
}

/// The state of a search at the end of a step.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// Steps taken so far.
    pub step: u64,
    /// Time spent searching.
    pub seconds: f64,
    /// Candidates evaluated so far.
    pub evaluations: u64,
    /// What the search is doing, in a few words.
    pub stage: &'static str,
    /// What `current`, `best`, `mean` and `bound` measure.
    pub measure: &'static str,
    /// The cost of the solution at hand.
    pub current: Option<f64>,
    /// The cost of the best result so far.
    pub best: Option<f64>,
    /// The mean cost of a population.
    pub mean: Option<f64>,
    /// A proven lower bound on the cost.
    pub bound: Option<f64>,
    /// The temperature of an annealer.
    pub temperature: Option<f64>,
    /// The share of this step's moves that were taken.
    pub acceptance: Option<f64>,
    /// The problem's main figure for the best result so far, whatever the method itself measures.
    pub(crate) record: Option<f64>,
    /// The share of its work that is done, where the job has a known end.
    pub(crate) done: Option<f64>,
}

impl Sample {
    pub(crate) fn of(stage: &'static str, measure: &'static str) -> Self {
        Self {
            stage,
            measure,
            ..Self::default()
        }
    }

    pub(crate) fn costs(self, current: f64, best: f64) -> Self {
        let finite = |cost: f64| cost.is_finite().then_some(cost);
        Self {
            current: finite(current),
            best: finite(best),
            ..self
        }
    }

    /// The best and the mean of the finite costs.
    pub(crate) fn population(self, costs: impl Iterator<Item = f64>) -> Self {
        let costs: Vec<f64> = costs.filter(|cost| cost.is_finite()).collect();
        let best = costs.iter().copied().reduce(f64::min);
        Self {
            best,
            mean: best.map(|_| costs.iter().sum::<f64>() / costs.len() as f64),
            ..self
        }
    }

    pub(crate) fn annealing(self, temperature: f64, accepted: usize, tried: usize) -> Self {
        Self {
            temperature: Some(temperature),
            acceptance: Some(accepted as f64 / tried.max(1) as f64),
            ..self
        }
    }
}

/// The search's end of the two channels.
pub(crate) struct Link<'a, T> {
    pub commands: &'a Receiver<Command>,
    /// Whether a frame's messages would be taken without waiting.
    pub has_room: &'a (dyn Fn() -> bool + Sync),
    pub send: &'a (dyn Fn(Progress<T>) + Sync),
}

/// Samples waiting to be sent. When it fills up it keeps every other one, so a fast run still has a
/// whole curve.
#[derive(Default)]
pub(super) struct Backlog {
    samples: Vec<Sample>,
    /// One step in 2 to this power is kept.
    thinning: u32,
    /// The newest sample, if it was not kept.
    latest: Option<Sample>,
    last_taken: Option<Sample>,
    heat: Heat,
}

/// What is known of the anneal under way.
#[derive(Clone, Copy, Default)]
struct Heat {
    first: f64,
    last: Option<f64>,
    /// The temperature shown for a reheat, until the next step ends.
    reheated: Option<f64>,
}

impl Backlog {
    /// More points than a chart has room for.
    const MOST: usize = 512;
    /// Often enough that the watcher's clock is seen to run.
    const HEARTBEAT_SECONDS: f64 = 0.2;

    /// A step that was under way when it was reheated ends at the new temperature.
    pub fn push(&mut self, mut sample: Sample, awaits_reheat: bool) {
        let heat = &mut self.heat;
        if let Some(hot) = heat.reheated.take().filter(|_| awaits_reheat) {
            sample.temperature = sample.temperature.and(Some(hot));
        }
        if sample.temperature > heat.last {
            heat.first = sample.temperature.unwrap_or_default();
        }
        heat.last = sample.temperature;
        if !sample.step.is_multiple_of(1 << self.thinning) {
            self.latest = Some(sample);
            return;
        }
        self.latest = None;
        self.samples.push(sample);
        if self.samples.len() >= Self::MOST {
            self.thinning += 1;
            self.samples
                .retain(|sample| sample.step.is_multiple_of(1 << self.thinning));
        }
    }

    /// Repeats the last step at `start`, or else at the temperature with which the anneal began.
    pub fn reheat(&mut self, start: Option<f64>) {
        let newest = self.latest.or(self.samples.last().copied());
        let last = newest.or(self.last_taken);
        if let Some(last) = last.filter(|last| last.temperature.is_some()) {
            self.heat.reheated = start.or(Some(self.heat.first));
            self.latest = Some(Sample {
                temperature: self.heat.reheated,
                ..last
            });
        }
    }

    pub fn take(&mut self) -> Vec<Sample> {
        let Self {
            mut samples,
            latest,
            last_taken,
            heat,
            ..
        } = std::mem::take(self);
        self.heat = heat;
        samples.extend(latest);
        self.last_taken = samples.last().copied().or(last_taken);
        samples
    }

    /// The last sample again with a new time, to show that a long step is still going on.
    pub fn heartbeat(&mut self, seconds: f64, evaluations: u64) -> Option<Sample> {
        let last = self
            .last_taken
            .as_mut()
            .filter(|last| seconds > last.seconds + Self::HEARTBEAT_SECONDS)?;
        last.seconds = seconds;
        last.evaluations = evaluations;
        Some(*last)
    }
}
