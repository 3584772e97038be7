//! Balance and sequence mixed-model assembly lines, above all U-lines.
//!
//! Describe a [`line::Line`] or read one with [`files::read_line`], then solve one of the problems.
//! [`balance`], [`sequence::level`], [`sequence::stoppage`], [`solve`] and [`files`] begin with
//! a working example.
//!
//! | Problem | Function |
//! |---|---|
//! | Stations and launch sequence together | [`balance::solve`] |
//! | The shortest cycle for each head count | [`balance::staffing`] |
//! | An even mix with few changeovers | [`sequence::level::solve`] |
//! | The least stoppage of a conveyor | [`sequence::stoppage::solve`] |
//! | The least stoppage of a balanced line | [`sequence::stoppage::resequence`] |
//! | The loads and broken rules of a [`balance::Plan`] of your own | [`balance::evaluate`] |
//!
//! To watch a search or steer it while it runs, start it with [`solve::Solver`].

// Each module imports only from those above it.
mod error;

pub mod line;

pub mod search;

pub mod balance;

pub mod sequence;

pub mod solve;

mod study;

pub mod files;

pub mod report;

mod cli;

mod tui;

#[cfg(test)]
mod docs;

pub use error::{Error, ErrorKind, Result};

/// The `taktline` program. It is no part of the library's promise:
/// it prints, and installs signal handlers.
#[doc(hidden)]
pub fn main() -> std::process::ExitCode {
    cli::report_failure(|| match cli::run()? {
        cli::Next::Exit(status) => Ok(status),
        cli::Next::Open(screens) => tui::run(&screens),
    })
}
