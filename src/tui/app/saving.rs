//! Saving lines, results and reports, and keeping the recovery copy.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::App;
use crate::error::{Error, Result, refuse};
use crate::files::{self, atomic};
use crate::report;
use crate::solve::Outcome;
use crate::tui::action::ScreenId;
use crate::tui::dialogs::Browser;
use crate::tui::model::record::Record;
use crate::tui::model::recovery::Draft;
use crate::tui::request::{Content, Next, Save};

impl App {
    /// Saves the line if it has changes or is in view, and else the result.
    pub(super) fn save(&mut self) -> Result<()> {
        let record = self.result_in_view();
        if self.work.document.is_unsaved()
            || self.screens.id() == ScreenId::Line
            || record.is_none()
        {
            self.save_line(None)
        } else {
            self.browse_to_export(record, "json", None)
        }
    }

    pub(super) fn save_and_leave(&mut self, next: Next) -> Result<()> {
        if self.work.document.is_unsaved() {
            self.save_line(Some(next))
        } else {
            self.browse_to_export(self.work.results.unsaved().cloned(), "json", Some(next))
        }
    }

    fn save_line(&mut self, then: Option<Next>) -> Result<()> {
        let Some(path) = self.work.document.path().map(PathBuf::from) else {
            self.browse_to_save_line(then);
            return Ok(());
        };
        let content = Content::Line;
        self.write(Save { content, then }, &path).map_err(|error| {
            Error::input(format!(
                "{error}. Your edits are still here; Ctrl-A saves elsewhere"
            ))
        })
    }

    pub(super) fn browse_to_save_line(&mut self, then: Option<Next>) {
        let content = Content::Line;
        self.browse_to_save(Save { content, then }, ".json");
    }

    pub(super) fn browse_to_export(
        &mut self,
        record: Option<Rc<Record>>,
        extension: &str,
        then: Option<Next>,
    ) -> Result<()> {
        let Some(record) = record else {
            refuse!("there is no result yet; Space starts a search")
        };
        let kind = match record.outcome {
            Outcome::Balance(_) => "plan",
            Outcome::Staffing(_) => "staffing",
            Outcome::Level(_) | Outcome::Stoppage(_) => "sequence",
        };
        let content = Content::Result(record);
        self.browse_to_save(Save { content, then }, &format!("-{kind}.{extension}"));
        Ok(())
    }

    fn browse_to_save(&mut self, save: Save, ending: &str) {
        let document = &self.work.document;
        self.open_dialog(Browser::to_save(
            save,
            document.folder(),
            &document.suggested_name(ending),
        ));
    }

    /// What waits for the save goes ahead only if the file holds all of the work.
    pub(super) fn write(&mut self, save: Save, path: &Path) -> Result<()> {
        let extension = files::extension(path);
        let mut lost = Vec::new();
        let holds_all = match &save.content {
            Content::Line => {
                lost = files::write_line(path, self.work.document.line())?;
                let holds_all = matches!(extension.as_str(), "json" | "xlsx");
                if holds_all {
                    self.work.document.mark_saved(path);
                }
                holds_all
            }
            Content::Result(record) if report::is_format(&extension) => {
                report::write(path, record.line(), &record.outcome)?;
                false
            }
            Content::Result(record) => {
                atomic::write(path, files::result_json(&record.outcome).as_bytes())?;
                self.work.results.mark_saved(record);
                true
            }
        };
        self.keep_recovery_copy();
        let loss = if lost.is_empty() {
            String::new()
        } else {
            format!(
                " It cannot hold {}; save as .json too.",
                lost.join(", nor ")
            )
        };
        self.say(format!("Saved {}.{loss}", path.display()));
        if let Some(next) = save.then.filter(|_| holds_all) {
            // The save has succeeded, whatever becomes of this.
            let outcome = self.leave(next);
            self.show_error(outcome);
        }
        Ok(())
    }

    /// The unsaved work, if there is any.
    pub(super) fn draft(&self) -> Option<Draft> {
        let view = self.view();
        let absolute = |path: Option<&Path>| std::path::absolute(path?).ok();
        view.has_unsaved_work().then(|| Draft {
            line: view.document.line().clone(),
            result: view.results.unsaved().map(|record| record.outcome.clone()),
            path: absolute(view.document.path()),
            source: absolute(view.document.source()),
        })
    }

    pub(super) fn keep_recovery_copy(&self) {
        self.recovery.keep(self.draft(), None);
    }
}
