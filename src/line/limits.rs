//! The largest inputs that taktline takes.

use crate::error::{Result, refuse};
use crate::line::text::grouped;

pub(crate) const TASKS: usize = 10_000;
pub(crate) const SAVED_PLANS: usize = 1_000;
pub(crate) const MODELS: usize = 1_000;
pub(crate) const UNITS: usize = 100_000;
pub(crate) const CONVEYOR_STATIONS: usize = 1_000;
pub(crate) const FILE_BYTES: u64 = 64 << 20;
/// Of one task's time study, and of its machine.
pub(crate) const READINGS: usize = 1_000;
pub(crate) const PLACES: usize = 100_000;
/// A set of them is 128 bits.
pub(crate) const WORKERS: usize = 128;
/// Only parallel stations can call for more operators than there are tasks.
pub(crate) const OPERATORS: usize = 1_000_000;
/// Keeps a station's capacity, operators × cycle time, within 64 bits.
pub(crate) const EXTRA_OPERATORS: usize = 1_000;
/// Keeps total demand within 64 bits, and each demand exact as a JSON number.
pub(crate) const DEMAND: u64 = 1_000_000_000_000;

/// Refuses a count that is past its limit.
pub(crate) fn within(count: usize, limit: usize, what: &str) -> Result<()> {
    if count > limit {
        refuse!(
            "{} {what} are more than the limit of {}",
            grouped(count as u64),
            grouped(limit as u64)
        );
    }
    Ok(())
}
