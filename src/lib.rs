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
//! | The shortest cycle for each count of tasks moved | [`balance::move_table`] |
//! | The longest crossing at which a U saves operators | [`balance::crossing_table`] |
//! | The lowest risk for each head count | [`balance::risk_table`] |
//! | What each worker's absence costs | [`balance::fragility`] |
//! | Shifts of a plan, with times that vary | [`balance::simulation::simulate`] |
//! | An even mix with few changeovers | [`sequence::level::solve`] |
//! | The least stoppage of a conveyor | [`sequence::stoppage::solve`] |
//! | The least stoppage of a balanced line | [`sequence::stoppage::resequence`] |
//! | The loads and broken rules of a [`balance::Plan`] of your own | [`balance::evaluate`] |
//!
//! To watch a search or steer it while it runs, start it with [`solve::Solver`].
//!
//! The default features `cli` and `tui` are the `taktline` program: its commands and its screens.
//! The library is whole without them, so depend on it with `default-features = false`.

#![cfg_attr(
    not(feature = "tui"),
    allow(
        dead_code,
        unused_imports,
        reason = "some crate-private items serve only the program; \
                  the default build finds those that serve nothing"
    )
)]

// Each module imports only from those above it.
mod error;

pub mod line;

pub mod search;

pub mod balance;

pub mod sequence;

pub mod solve;

#[cfg(feature = "cli")]
mod study;

pub mod files;

pub mod report;

#[cfg(feature = "cli")]
mod cli;

#[cfg(feature = "tui")]
mod tui;

#[cfg(test)]
mod docs;

pub use error::{Error, ErrorKind, Result};

/// The `taktline` program. It is no part of the library's promise:
/// it prints, and installs signal handlers.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub fn main() -> std::process::ExitCode {
    cli::report_failure(|| match cli::run()? {
        cli::Next::Exit(status) => Ok(status),
        #[cfg(feature = "tui")]
        cli::Next::Open(screens) => tui::run(&screens),
        #[cfg(not(feature = "tui"))]
        cli::Next::Open(_) => Err(Error::input(
            "this taktline was built without the screens (the feature \"tui\"); \
             give a command, as --help lists them",
        )),
    })
}
