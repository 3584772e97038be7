//! The forms themselves, and what each requests with its answers.

mod goals;
mod levels;
mod line;
mod study;
mod takt;
mod variation;

pub(in crate::tui) use self::goals::{day, level, rebalance, resequence};
pub(in crate::tui) use self::levels::levels;
pub(in crate::tui) use self::line::{find, generate, pace};
pub(in crate::tui) use self::study::study;
pub(in crate::tui) use self::takt::takt_to_improve;
pub(in crate::tui) use self::variation::{risks, simulate};
