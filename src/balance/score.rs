//! The ranking of plans.

/// Smoothing measures that differ by less than this share differ by rounding alone.
const ROUNDING: f64 = 1e-10;

/// The goals in their order, compared field by field. A goal that is not asked for is zero.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) struct Score {
    pub cycle_time: i64,
    pub operators: usize,
    pub moved: usize,
    pub tool_copies: usize,
    /// In millionths.
    pub walking: i64,
    pub stoppage: f64,
    /// For Z, its fraction.
    pub smoothing: f64,
    pub positions: usize,
}

impl Score {
    /// Whether this is better by more than rounding could explain.
    pub fn beats(&self, other: &Self) -> bool {
        let handicap = ROUNDING * other.smoothing.abs().max(1.0);
        Self {
            smoothing: self.smoothing + handicap,
            ..*self
        } < *other
    }
}
