//! Pause, single steps and slow motion, with a clock that stands still meanwhile.

use std::time::{Duration, Instant};

#[derive(Debug)]
pub(super) struct Gate {
    pub paused: bool,
    /// Steps that may still be taken while paused.
    pub steps: u32,
    /// The length of a rest in slow motion.
    pub rest: Duration,
    pub resting: bool,
    elapsed: Duration,
    running_since: Option<Instant>,
}

impl Gate {
    pub fn new() -> Self {
        let running_since = Some(Instant::now());
        Self {
            paused: false,
            steps: 0,
            rest: Duration::ZERO,
            resting: false,
            elapsed: Duration::ZERO,
            running_since,
        }
    }

    pub fn pause(&mut self) {
        self.paused = true;
        self.steps = 0;
    }

    pub fn resume(&mut self) {
        self.paused = false;
        self.steps = 0;
    }

    /// Lets one more step through, and then holds.
    pub fn allow_step(&mut self) {
        self.paused = true;
        self.steps = self.steps.saturating_add(1);
    }

    pub fn is_closed(&self) -> bool {
        self.resting || self.is_held()
    }

    /// Paused, with no step to take.
    pub fn is_held(&self) -> bool {
        self.paused && self.steps == 0
    }

    /// Changes the gate, and stops or starts the clock to match.
    pub fn update(&mut self, change: impl FnOnce(&mut Self)) {
        self.elapsed = self.elapsed();
        change(self);
        self.running_since = (!self.is_closed()).then(Instant::now);
    }

    pub fn elapsed(&self) -> Duration {
        self.elapsed
            + self
                .running_since
                .map_or(Duration::ZERO, |since| since.elapsed())
    }
}
