//! All that a screen or a dialog may read of the application.

use super::background::Background;
use super::document::Document;
use super::record::Record;
use super::results::Results;
use super::setup::Setup;
use crate::line::Line;
use crate::report::summary;

#[derive(Clone, Copy)]
pub(in crate::tui) struct View<'a> {
    pub document: &'a Document,
    pub setup: &'a Setup,
    pub results: &'a Results,
    pub background: &'a Background,
}

impl<'a> View<'a> {
    /// The line as it is being edited.
    pub fn line(self) -> &'a Line {
        self.document.line()
    }

    pub fn has_unsaved_work(self) -> bool {
        self.document.is_unsaved() || self.results.unsaved().is_some()
    }

    pub fn is_stale(self, record: &Record) -> bool {
        record.is_stale(self.document.line())
    }

    /// The remark beside a result: that it is stale or still changing, or else what is proved.
    pub fn status(self, record: &Record) -> String {
        match self.results.live() {
            _ if self.is_stale(record) => "stale: the line has changed".into(),
            Some(live) if live.origin.number == record.origin.number => "best so far".into(),
            _ => summary::proof(&record.outcome),
        }
    }

    /// A panel's title for a result.
    pub fn title(self, record: &Record) -> String {
        self.marked_if_stale(record, &summary::headline(record.line(), &record.outcome))
    }

    /// The mark goes first, so that no width can cut it off.
    pub fn marked_if_stale(self, record: &Record, title: &str) -> String {
        let mark = if self.is_stale(record) {
            "STALE · "
        } else {
            ""
        };
        format!("{mark}{title}")
    }

    /// What a screen with no result says: how to get one, unless one is on its way.
    pub fn hint(self, advice: &'static str) -> &'static str {
        if self.results.is_solving() {
            "Searching…"
        } else {
            advice
        }
    }
}
