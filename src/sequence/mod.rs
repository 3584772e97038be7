//! Ordering a day's units.

pub mod level;
pub mod stoppage;
