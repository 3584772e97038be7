//! Wording that several screens and dialogs share.

use crate::report::summary;

/// A reader's notices for the screens, without the flags that they name for the commands.
pub(in crate::tui) fn sentences(notices: &[String]) -> String {
    let sentence =
        |notice: &String| summary::sentence(notice.split("; --").next().unwrap_or(notice));
    notices.iter().map(sentence).collect::<Vec<_>>().join(" ")
}
