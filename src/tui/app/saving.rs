//! Saving lines, results and reports, and keeping the recovery copy.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::App;
use crate::error::{Error, Result, refuse};
use crate::files::{self, SavedPlan};
use crate::line::text::listing;
use crate::report;
use crate::solve::Outcome;
use crate::tui::dialogs::{Browser, ChangedOnDisk};
use crate::tui::model::record::Record;
use crate::tui::model::recovery::Draft;
use crate::tui::request::{Content, Next, Save};

impl App {
    /// Saves the line with its plans. A workbook holds none, so another name is asked for then.
    pub(super) fn save_line(&mut self, then: Option<Next>) -> Result<()> {
        let needs_json =
            !self.plans_to_save().is_empty() || !self.view().line().current_order.is_empty();
        let path = self.work.document.path().map(PathBuf::from);
        let Some(path) = path.filter(|path| !needs_json || files::extension(path) != "xlsx") else {
            self.browse_to_save_line(then);
            return Ok(());
        };
        let content = Content::Line;
        self.write_or_ask(Save { content, then }, &path)
            .map_err(|error| with_way_out(&error))
    }

    pub(super) fn write_or_ask(&mut self, save: Save, path: &Path) -> Result<()> {
        if self.work.document.conflicts_with(path) {
            self.open_dialog(ChangedOnDisk::new(save, path, &free_name_beside(path)));
            return Ok(());
        }
        self.write(save, path)
    }

    pub(super) fn overwrite(&mut self, save: Save, path: &Path) -> Result<()> {
        self.write(save, path).map_err(|error| with_way_out(&error))
    }

    /// The new file becomes the line's own.
    pub(super) fn keep_both(&mut self, save: Save, path: &Path) -> Result<()> {
        self.overwrite(save, &free_name_beside(path))
    }

    pub(super) fn browse_to_save_line(&mut self, then: Option<Next>) {
        let content = Content::Line;
        self.browse_to_save(Save { content, then }, ".json");
    }

    pub(super) fn browse_to_export(
        &mut self,
        record: Option<Rc<Record>>,
        ending: &str,
    ) -> Result<()> {
        let Some(record) = record else {
            refuse!("there is no result yet; Space starts a search")
        };
        let kind = match record.outcome {
            Outcome::Balance(_) => "plan",
            Outcome::Staffing(_) => "staffing",
            Outcome::Moves(_) => "moves",
            Outcome::Crossing(_) => "crossing",
            Outcome::Risks(_) => "risks",
            Outcome::Fragility(_) => "fragility",
            Outcome::Simulation(_) => "simulation",
            Outcome::Level(_) | Outcome::Stoppage(_) => "sequence",
        };
        let content = Content::Result(record);
        self.browse_to_save(
            Save {
                content,
                then: None,
            },
            &format!("-{kind}{ending}"),
        );
        Ok(())
    }

    pub(super) fn browse_to_save_launch_list(&mut self) -> Result<()> {
        let Some(record) = self.result_in_view() else {
            refuse!("there is no launch order yet; paste orders, and sequence them with w or v")
        };
        record.launch_list()?;
        let content = Content::LaunchList(record);
        self.browse_to_save(
            Save {
                content,
                then: None,
            },
            "-launch.xlsx",
        );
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

    fn plans_to_save(&self) -> Vec<SavedPlan> {
        let view = self.view();
        view.all_plans(self.screens.current().record(view))
    }

    /// What waits for the save goes ahead only if the file holds all of the work.
    fn write(&mut self, save: Save, path: &Path) -> Result<()> {
        let extension = files::extension(path);
        let mut remarks = Vec::new();
        let holds_all = match &save.content {
            Content::Line => {
                let plans = self.plans_to_save();
                let lost = files::write_line_and_plans(path, self.work.document.line(), &plans)?;
                if !lost.is_empty() {
                    let lost = lost.join(", nor ");
                    remarks.push(format!("It cannot hold {lost}; save as .json too."));
                }
                let holds_all = lost.is_empty() && matches!(extension.as_str(), "json" | "xlsx");
                if holds_all {
                    let new = &plans[self.work.document.plans().len()..];
                    if !new.is_empty() {
                        let names = listing(new.iter().map(|plan| format!("\"{}\"", plan.name)));
                        remarks.push(format!("It keeps the result as {names}; o renames it."));
                    }
                    self.work.document.set_plans(plans);
                    self.work.document.mark_saved(path);
                    self.work.recent.note(path);
                }
                holds_all
            }
            Content::LaunchList(record) => {
                record.launch_list()?.write(path)?;
                false
            }
            Content::Result(record) if report::is_format(&extension) => {
                remarks = report::save(path, record.line(), &record.outcome)?;
                false
            }
            Content::Result(record) => {
                files::write_result(path, &record.outcome, self.work.document.file())?;
                self.work.results.mark_filed(record.clone());
                true
            }
        };
        self.keep_recovery_copy();
        remarks.insert(0, format!("Saved {}.", path.display()));
        self.say(remarks.join(" "));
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
            plans: view.all_plans(None),
            path: absolute(view.document.path()),
            on_disk: view.document.on_disk(),
            source: absolute(view.document.source()),
        })
    }

    pub(super) fn keep_recovery_copy(&self) {
        self.recovery.keep(self.draft(), None);
    }
}

fn with_way_out(error: &Error) -> Error {
    Error::input(format!(
        "{error}. Your edits are still here; Ctrl-A saves elsewhere"
    ))
}

/// For `line.json`, the first of `line-2.json`, `line-3.json` … that nothing has, not even a link.
fn free_name_beside(path: &Path) -> PathBuf {
    let extension = files::extension(path);
    // A line can be opened from a file of any name, but its ending decides how it is written.
    let extension = if extension == "xlsx" { "xlsx" } else { "json" };
    let mut number = 2;
    loop {
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{number}.{extension}"));
        let beside = path.with_file_name(name);
        if beside.symlink_metadata().is_err() {
            return beside;
        }
        number += 1;
    }
}
