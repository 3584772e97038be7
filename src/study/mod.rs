//! Repeated runs and their statistics, and generators of lines to run them on.

mod analysis;
mod anova;
mod design;
pub(crate) mod generate;
mod ledger;
mod runner;
mod scatter;
#[cfg(test)]
mod tests;

pub(crate) use analysis::Analysis;
pub(crate) use design::{Design, Subject};
pub(crate) use ledger::Ledger;
pub(crate) use runner::Study;
pub(crate) use scatter::Scatter;
