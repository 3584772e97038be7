//! Opening, saving and leaving, with a question before anything is lost.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use crate::error::{Result, refuse};
use crate::files::sheet::{Book, Choices};
use crate::files::{self, Example, Format, Loaded, atomic};
use crate::line::{Line, Model, Pace, Place};
use crate::report;
use crate::solve::{Outcome, check};
use crate::tui::app::{App, Screen, sentences};
use crate::tui::dialogs::{Browser, Dialog, Form, Import, Purpose, Question};
use crate::tui::model::document::Document;
use crate::tui::model::record::Record;
use crate::tui::model::recovery::{Draft, Orphan};
use crate::tui::model::setup::Setup;
use crate::tui::screens::{self, line};

/// What comes once the present line has been saved or given up.
pub(in crate::tui) enum Next {
    Quit,
    New,
    Example(&'static Example),
    Open(PathBuf),
    Generated(Box<Line>),
}

impl App {
    pub(in crate::tui) fn has_unsaved_work(&self) -> bool {
        self.document.is_unsaved() || self.unsaved_result.is_some()
    }

    pub(in crate::tui) fn leave_for(&mut self, next: Next) -> Result<()> {
        if self.has_unsaved_work() {
            self.dialog = Some(Dialog::Question(Question::Unsaved(next)));
            return Ok(());
        }
        self.go_on(next)
    }

    /// Goes on without asking. If the next line cannot be read, the present one stays.
    pub(in crate::tui) fn go_on(&mut self, next: Next) -> Result<()> {
        match next {
            Next::Quit => {
                (self.quit, self.document, self.unsaved_result) = (true, Document::default(), None);
                self.keep_recovery_copy();
            }
            Next::New => {
                self.adopt(
                    Document::new(
                        Line {
                            models: vec![Model::new("A", 1)],
                            ..Line::default()
                        },
                        None,
                        None,
                    ),
                    false,
                );
                self.show(Screen::Line);
                self.line.in_table = true;
                self.say("Type an id, Tab, a name, Tab, a time … or paste a table. Ctrl-T goes on to the models and the cycle time.");
            }
            Next::Example(example) => self.adopt(
                Document::new(files::example(example.name)?, None, None),
                true,
            ),
            Next::Generated(line) => self.adopt(Document::new(*line, None, None), false),
            Next::Open(path) => self.open(&path, true)?,
        }
        Ok(())
    }

    fn adopt(&mut self, document: Document, is_example: bool) {
        self.setup = Setup::suited_to(&document.line, is_example);
        (self.document, self.has_line, self.unsaved_result) = (document, true, None);
        (
            self.sitting.live,
            self.sitting.shown,
            self.sitting.trace,
            self.queue,
        ) = Default::default();
        self.history.forget();
        screens::reset(self);
        self.keep_recovery_copy();
        self.show(Screen::Solve);
    }

    pub(in crate::tui) fn open_at_start(&mut self, path: &Path) -> Result<()> {
        match Example::at(path) {
            Some(example) => self.go_on(Next::Example(example)),
            None if self.has_line => self.open_result(path),
            None => self.open(path, false),
        }
    }

    /// A table goes through the import dialog if asked, or if it cannot be read without help.
    fn open(&mut self, path: &Path, review: bool) -> Result<()> {
        let in_file = |error: crate::Error| error.at(path.display());
        let (bytes, extension) = (
            files::read_bytes(path).map_err(in_file)?,
            files::extension(path),
        );
        if Format::of(&bytes, &extension) != Format::Sheet {
            self.take_in(
                files::parse(&bytes, &extension, &Choices::default()).map_err(in_file)?,
                path,
            );
            return Ok(());
        }
        let book = Book::read(&bytes).map_err(in_file)?;
        match book.interpret(&Choices::default()) {
            Ok(loaded) if !review || book.is_template() || loaded.line.tasks.is_empty() => {
                self.take_in(loaded, path);
            }
            Err(error) if book.is_template() => return Err(in_file(error)),
            _ => {
                self.dialog = Some(Dialog::Import(Box::new(
                    Import::new(book, path).map_err(in_file)?,
                )));
            }
        }
        Ok(())
    }

    pub(in crate::tui) fn take_in(&mut self, loaded: Loaded, path: &Path) {
        let (own, source) = if loaded.native {
            (Some(path.into()), None)
        } else {
            (None, Some(path.into()))
        };
        self.adopt(Document::new(loaded.line, own, source), false);
        let mut notices = loaded.notices;
        if let Some(problem) = self.document.problems.first().cloned() {
            line::go_to(self, problem.place);
            if problem.place == Place::Pace {
                self.dialog = Some(Dialog::Form(Form::pace(&self.document.line)));
            } else {
                notices.insert(0, problem.message);
            }
        }
        if !notices.is_empty() {
            self.say(sentences(&notices));
        }
    }

    /// Opens whichever of a line or a result the user has picked.
    pub(in crate::tui) fn open_picked(&mut self, path: PathBuf) -> Result<()> {
        match files::is_result(&path) {
            true if self.has_line => self.open_result(&path),
            true => refuse!("{} is a result; open its line first", path.display()),
            false => self.leave_for(Next::Open(path)),
        }
    }

    fn open_result(&mut self, path: &Path) -> Result<()> {
        self.refuse_while_solving()?;
        let outcome = files::read_result(path, &self.document.line)?;
        self.take_result(&outcome, false)
            .map_err(|error| error.at(path.display()))
    }

    /// A plan that no longer fits the line can still be the start of a rebalance.
    fn take_result(&mut self, outcome: &Outcome, by_hand: bool) -> Result<()> {
        let ((outcome, faults), document) = (
            check(&self.document.line, outcome)?,
            self.document.line.clone(),
        );
        let mut line = Line::clone(&document);
        if let Outcome::Balance(balance) = &outcome {
            self.setup.from = Some(Rc::new(balance.plan.clone()));
            (line.layout, line.pace) = (
                balance.plan.layout,
                Some(Pace::CycleTime(balance.plan.cycle_time)),
            );
        }
        if let Some(fault) = faults.first() {
            refuse!(
                "the result does not fit this line: {fault}{}",
                if matches!(outcome, Outcome::Balance(_)) {
                    "; b rebalances from it"
                } else {
                    ""
                }
            );
        }
        let mut setup = self.setup.clone();
        setup.settings.parameters.clear();
        let origin = self.sitting.origin(&document, Arc::new(line), setup, "");
        self.show(Self::screen_for(&outcome));
        self.stations.staffing = matches!(outcome, Outcome::Staffing(_));
        let record = self
            .sitting
            .keep(Record::new(origin, outcome.clone()).with(outcome, by_hand));
        if by_hand {
            self.unsaved_result = Some(record);
        }
        Ok(())
    }

    fn folder(&self) -> PathBuf {
        let beside = self
            .document
            .path
            .as_ref()
            .or(self.document.source.as_ref())
            .and_then(|path| std::path::absolute(path).ok());
        beside
            .and_then(|path| Some(path.parent()?.into()))
            .or_else(|| std::env::current_dir().ok())
            .unwrap_or_default()
    }

    /// A file name made of the line's own, with only the characters that every system allows.
    pub(in crate::tui) fn suggested_name(&self, ending: &str) -> String {
        let file = self
            .document
            .path
            .as_ref()
            .or(self.document.source.as_ref())
            .and_then(|path| path.file_stem());
        let title = file.map_or_else(
            || self.document.title().to_lowercase(),
            |stem| stem.to_string_lossy().into(),
        );
        let words: Vec<&str> = title
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| !word.is_empty())
            .take(6)
            .collect();
        format!(
            "{}{ending}",
            if words.is_empty() {
                "line".into()
            } else {
                words.join("-")
            }
        )
    }

    pub(super) fn browse_to_open(&mut self) {
        self.dialog = Some(Dialog::Browser(Browser::new(
            Purpose::Open,
            self.folder(),
            "",
        )));
    }

    pub(super) fn browse_to_save_line(&mut self, then: Option<Next>) {
        self.dialog = Some(Dialog::Browser(Browser::new(
            Purpose::SaveLine(then),
            self.folder(),
            &self.suggested_name(".json"),
        )));
    }

    pub(super) fn browse_to_export(&mut self, report: bool, then: Option<Next>) -> Result<()> {
        let record = if then.is_some() {
            self.unsaved_result.as_ref()
        } else {
            self.result_in_view()
        };
        let Some(record) = record.cloned() else {
            refuse!("there is no result yet; Space starts a search")
        };
        let kind = match record.outcome {
            Outcome::Balance(_) => "plan",
            Outcome::Staffing(_) => "staffing",
            Outcome::Level(_) | Outcome::Stoppage(_) => "sequence",
        };
        let name =
            self.suggested_name(&format!("-{kind}.{}", if report { "html" } else { "json" }));
        self.dialog = Some(Dialog::Browser(Browser::new(
            Purpose::Export(record, then),
            self.folder(),
            &name,
        )));
        Ok(())
    }

    pub(super) fn result_in_view(&self) -> Option<&Rc<Record>> {
        screens::record(self)
    }

    pub(super) fn save(&mut self) -> Result<()> {
        if self.document.is_unsaved()
            || self.screen == Screen::Line
            || self.result_in_view().is_none()
        {
            return self.save_line(None);
        }
        self.browse_to_export(false, None)
    }

    /// Saves whatever is unsaved, and then goes on.
    pub(in crate::tui) fn save_before(&mut self, next: Next) -> Result<()> {
        if self.document.is_unsaved() {
            self.save_line(Some(next))
        } else {
            self.browse_to_export(false, Some(next))
        }
    }

    fn save_line(&mut self, then: Option<Next>) -> Result<()> {
        let Some(path) = self.document.path.clone() else {
            self.browse_to_save_line(then);
            return Ok(());
        };
        self.write(&path, Purpose::SaveLine(then))
            .map_err(|(error, _)| {
                crate::Error::input(format!(
                    "{error}. Your edits are still here; Ctrl-A saves elsewhere"
                ))
            })
    }

    /// Refuses the file that the line was imported from and, for anything but the line, the line's own file.
    pub(in crate::tui) fn check_target(&self, path: &Path, purpose: &Purpose) -> Result<()> {
        let is = |own: &Option<PathBuf>| {
            own.as_ref()
                .is_some_and(|own| atomic::is_same_file(own, path))
        };
        if is(&self.document.source) {
            refuse!(
                "the line was imported from this file, which is never written over; choose another name"
            );
        }
        if is(&self.document.path) && !matches!(purpose, Purpose::SaveLine(_)) {
            refuse!("this is the line's own file; choose another name");
        }
        Ok(())
    }

    /// On a failure the purpose comes back, so that the user can try elsewhere.
    pub(in crate::tui) fn write(
        &mut self,
        path: &Path,
        purpose: Purpose,
    ) -> std::result::Result<(), (crate::Error, Purpose)> {
        let written = match &purpose {
            Purpose::Open => Ok(Vec::new()),
            Purpose::SaveLine(_) => files::write_line(path, &self.document.line),
            Purpose::Export(record, _) if report::is_format(&files::extension(path)) => {
                report::write(path, record.line(), &record.outcome).map(|()| Vec::new())
            }
            Purpose::Export(record, _) => {
                atomic::write(path, files::result_json(&record.outcome).as_bytes())
                    .map(|()| Vec::new())
            }
        };
        let lost = match written {
            Ok(lost) => lost,
            Err(error) => return Err((error, purpose)),
        };
        let extension = files::extension(path);
        let then = match purpose {
            Purpose::SaveLine(then) if matches!(extension.as_str(), "json" | "xlsx") => {
                self.document.path = Some(path.into());
                self.document.set_saved(true);
                then
            }
            Purpose::Export(record, then) if !report::is_format(&extension) => {
                self.unsaved_result
                    .take_if(|unsaved| unsaved.outcome == record.outcome);
                then
            }
            _ => None,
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
        let outcome = then.map_or(Ok(()), |next| self.leave_for(next));
        self.complain(outcome);
        Ok(())
    }

    fn draft(&self) -> Option<Draft> {
        let Document {
            line, path, source, ..
        } = &self.document;
        let result = self
            .unsaved_result
            .as_ref()
            .map(|record| record.outcome.clone());
        self.has_unsaved_work().then(|| Draft {
            line: line.clone(),
            result,
            path: absolute(path.as_deref()),
            source: absolute(source.as_deref()),
        })
    }

    pub(in crate::tui) fn keep_recovery_copy(&self) {
        self.recovery.keep(self.draft(), None);
    }

    pub(in crate::tui) fn offer_recovery(&mut self) {
        if let Some(orphan) = self.recovery.orphan() {
            self.dialog = Some(Dialog::Question(Question::Recover(
                Box::new(orphan),
                self.dialog.take().map(Box::new),
            )));
        }
    }

    pub(in crate::tui) fn recover(&mut self, orphan: Orphan) {
        let Draft {
            line,
            result,
            path,
            source,
        } = &orphan.draft;
        self.adopt(
            Document::new(Line::clone(line), path.clone(), source.clone()),
            false,
        );
        self.document.set_saved(false);
        self.show(Screen::Line);
        self.say("Recovered. Ctrl-S saves it.");
        let outcome = result
            .clone()
            .map_or(Ok(()), |result| self.take_result(&result, true));
        self.complain(outcome);
        self.recovery.keep(self.draft(), Some(orphan));
    }

    /// The program is ending, perhaps unasked: even a half-typed cell goes into the recovery copy.
    pub(in crate::tui) fn close(&mut self) {
        _ = self.accept_typing();
    }
}

fn absolute(path: Option<&Path>) -> Option<PathBuf> {
    std::path::absolute(path?).ok()
}
