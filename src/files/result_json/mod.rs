//! Results, as `--json` prints them.

mod read;
mod simulation;
#[cfg(test)]
mod tests;
mod write;

pub(super) use read::{RawResult, read};
pub use write::write;
pub(super) use write::{saved, write_with};
