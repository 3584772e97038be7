//! Edits and changes by hand, and their undoing.

use std::rc::Rc;

use crate::error::{Result, refuse};
use crate::line::Line;
use crate::tui::app::{App, Screen};
use crate::tui::model::record::Record;
use crate::tui::screens::line;

/// The results on show before a change by hand.
struct Snapshot {
    shown: Vec<Rc<Record>>,
    unsaved: Option<Rc<Record>>,
    /// Whether the change also edited the line, as fixing a task does.
    edited_line: bool,
}

#[derive(Default)]
pub(in crate::tui) struct History {
    undo: Vec<Snapshot>,
    redo: Vec<Snapshot>,
}

impl History {
    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn forget(&mut self) {
        *self = Self::default();
    }
}

impl App {
    /// Edits the line. Returns whether it is any different.
    pub(in crate::tui) fn edit(
        &mut self,
        change: impl FnOnce(&mut Line) -> Result<()>,
    ) -> Result<bool> {
        let old = self.document.line.clone();
        let changed = self.document.edit(change)?;
        if changed {
            self.setup.follow(&old, &self.document.line);
            if self.screen == Screen::Line {
                self.history.forget();
            }
            self.keep_recovery_copy();
        }
        Ok(changed)
    }

    /// Shows a result that the user has made from another, in a way that can be undone.
    pub(in crate::tui) fn change_result(&mut self, record: Record, edited_line: bool) {
        self.history.undo.push(Snapshot {
            shown: self.sitting.shown.clone(),
            unsaved: self.unsaved_result.clone(),
            edited_line,
        });
        self.history.redo.clear();
        if record.by_hand {
            self.unsaved_result = Some(self.sitting.keep(record));
        } else {
            self.sitting.show(Rc::new(record));
        }
        self.keep_recovery_copy();
    }

    pub(super) fn travel(&mut self, back: bool) -> Result<()> {
        let History { undo, redo } = &mut self.history;
        let (from, to) = if back { (undo, redo) } else { (redo, undo) };
        if self.screen == Screen::Line {
            let Some(task) = self.document.travel(back) else {
                refuse!("there is no edit to {}", if back { "undo" } else { "redo" })
            };
            line::show_change(self, task);
            self.history.forget();
        } else {
            let Some(Snapshot {
                shown,
                unsaved,
                edited_line,
            }) = from.pop()
            else {
                refuse!(
                    "there is no change by hand to {}; the line's edits are undone on the Line screen",
                    if back { "undo" } else { "redo" }
                );
            };
            let (shown, unsaved) = (
                std::mem::replace(&mut self.sitting.shown, shown),
                std::mem::replace(&mut self.unsaved_result, unsaved),
            );
            to.push(Snapshot {
                shown,
                unsaved,
                edited_line,
            });
            if edited_line {
                self.document.travel(back);
            }
        }
        self.keep_recovery_copy();
        self.say(if back {
            "Undone. Ctrl-Y redoes it."
        } else {
            "Redone."
        });
        Ok(())
    }
}
