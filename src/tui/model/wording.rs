//! Wording that several screens and dialogs share.

use crate::error::Error;
use crate::line::Line;
use crate::report::summary;

/// What leads up to a flag in a reader's advice.
const BEFORE_FLAGS: [&str; 3] = [" with --", ", as in --", ", or --"];

/// A reader's notices for the screens.
pub(in crate::tui) fn sentences(notices: &[String]) -> String {
    let sentence = |notice: &String| summary::sentence(&without_flags(notice));
    notices.iter().map(sentence).collect::<Vec<_>>().join(" ")
}

pub(in crate::tui) fn error_without_flags(error: &Error) -> Error {
    Error::input(without_flags(&error.to_string()))
}

/// A reader's message without the flags that it names for the commands.
pub(in crate::tui) fn without_flags(message: &str) -> String {
    let clauses = message.split("; ").filter(|it| !it.starts_with("--"));
    let clauses = clauses.map(|clause| {
        let ends = BEFORE_FLAGS.iter().filter_map(|words| clause.find(words));
        &clause[..ends.min().unwrap_or(clause.len())]
    });
    clauses.collect::<Vec<_>>().join("; ")
}

pub(in crate::tui) fn attendance(line: &Line) -> String {
    format!(
        "{} of {} present",
        line.present().count(),
        line.workers.len()
    )
}
