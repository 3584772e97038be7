//! Repeated runs and their statistics, and generators of lines to run them on.
//!
//! Here a *level* is a value of a factor, as in the design of experiments.

mod analysis;
mod anova;
mod design;
mod factorial;
pub(crate) mod generate;
mod run_log;
mod runner;
mod scatter;
#[cfg(test)]
mod tests;

pub(crate) use analysis::{Analysis, Effect};
pub(crate) use design::{Design, Subject};
pub(crate) use run_log::RunLog;
pub(crate) use runner::Study;
pub(crate) use scatter::Scatter;
