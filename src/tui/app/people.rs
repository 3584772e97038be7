//! Taking in a skills matrix.

use std::path::PathBuf;

use super::App;
use crate::error::Result;
use crate::files;
use crate::files::sheet::{Book, Choices};
use crate::line::Place;
use crate::tui::dialogs::{Browser, SkillsQuestion};
use crate::tui::model::wording::{error_without_flags, sentences};
use crate::tui::request::Request;

impl App {
    pub(super) fn invite_people(&mut self) {
        self.show_place(Place::Worker(0));
        self.say("The line has no people yet. Type their names, paste a skills matrix, or open one with Ctrl-O.");
    }

    pub(super) fn browse_for_skills(&mut self) {
        let browser = Browser::to_pick(self.work.document.folder(), "Open a skills matrix");
        self.open_dialog(browser.requesting(Request::OpenSkills));
    }

    pub(super) fn open_skills(&mut self, path: PathBuf) -> Result<()> {
        if files::extension(&path) == "json" {
            return self.open_line_or_result(path);
        }
        self.read_skills(files::read_skills(&path, None)?, Choices::default())
    }

    pub(super) fn read_skills(&mut self, book: Book, choices: Choices) -> Result<()> {
        let matrix = book.matrix(self.view().line(), &choices);
        let mut matrix = matrix.map_err(|error| error_without_flags(&error))?;
        if let Some(question) = matrix.question.take() {
            self.open_dialog(SkillsQuestion::new(book, choices, question));
            return Ok(());
        }
        let mut notices = Vec::new();
        let edit = self.work.document.edited(|line| {
            notices = matrix.give_to(line);
            Ok(())
        })?;
        notices.push("Ctrl-Z undoes it".into());
        self.edit(edit);
        self.show_place(Place::Worker(0));
        self.say(sentences(&notices));
        Ok(())
    }
}
