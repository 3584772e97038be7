//! Questions asked before anything could be lost.

use std::path::PathBuf;

use super::{Browser, Dialog, Keys, window};
use crate::error::Result;
use crate::line::text::counted;
use crate::tui::actions::files::Next;
use crate::tui::app::App;
use crate::tui::canvas::{Canvas, Hit, wrap};
use crate::tui::keymap::Action;
use crate::tui::model::recovery::Orphan;
use crate::tui::theme::{KEY, PLAIN};

pub(in crate::tui) enum Question {
    Unsaved(Next),
    Overwrite(PathBuf, Box<Browser>),
    /// With the dialog that was waiting at the start, if any.
    Recover(Box<Orphan>, Option<Box<Dialog>>),
}

impl Question {
    pub(super) fn keys(&self) -> Keys {
        match self {
            Self::Unsaved(_) => vec![
                ("s", "save", Action::Answer('s')),
                ("d", "discard", Action::Answer('d')),
                ("Esc", "go back", Action::Back),
            ],
            Self::Overwrite(..) => {
                vec![
                    ("y", "replace it", Action::Answer('y')),
                    ("Esc", "choose another name", Action::Back),
                ]
            }
            Self::Recover(..) => vec![
                ("Enter", "recover", Action::Enter),
                ("d", "discard", Action::Answer('d')),
                ("Esc", "decide next time", Action::Back),
            ],
        }
    }

    pub(super) fn act(self, app: &mut App, action: Action) -> Result<()> {
        match (self, action) {
            (Self::Unsaved(next), Action::Answer('s' | 'S') | Action::Save) => {
                return app.save_before(next);
            }
            (Self::Unsaved(next), Action::Answer('d' | 'D')) => return app.go_on(next),
            (Self::Overwrite(path, browser), Action::Answer('y' | 'Y')) => {
                return browser.write(app, &path);
            }
            (Self::Overwrite(_, browser), Action::Back | Action::Answer('n' | 'N')) => {
                app.dialog = Some(Dialog::Browser(*browser));
            }
            (Self::Recover(orphan, _), Action::Enter | Action::Answer('r' | 'y')) => {
                app.recover(*orphan);
            }
            (Self::Recover(orphan, waiting), Action::Answer('d' | 'D')) => {
                orphan.discard();
                app.dialog = waiting.map(|dialog| *dialog);
            }
            (Self::Recover(_, waiting), Action::Back) => app.dialog = waiting.map(|dialog| *dialog),
            (Self::Recover(..), Action::Quit | Action::Answer('q')) => {
                return app.leave_for(Next::Quit);
            }
            (Self::Unsaved(_), Action::Back) => {}
            (question, _) => app.dialog = Some(Dialog::Question(question)),
        }
        Ok(())
    }

    pub(super) fn draw(&self, app: &App, canvas: &mut Canvas) {
        let (title, text) = match self {
            Self::Unsaved(_) if app.document.is_unsaved() => (
                "Unsaved changes",
                format!(
                    "\"{}\" has changes that are not saved.",
                    app.document.title()
                ),
            ),
            Self::Unsaved(_) => (
                "Unsaved changes",
                "The result that you changed by hand is not saved.".into(),
            ),
            Self::Overwrite(path, _) => (
                "Replace the file?",
                format!("{} exists already.", path.display()),
            ),
            Self::Recover(orphan, _) => {
                let (line, file) = (
                    &orphan.draft.line,
                    orphan.draft.path.as_ref().or(orphan.draft.source.as_ref()),
                );
                let name = file.map_or_else(
                    || {
                        if line.name.is_empty() {
                            "a new line".into()
                        } else {
                            line.name.clone()
                        }
                    },
                    |file| file.display().to_string(),
                );
                (
                    "Recover unsaved work?",
                    format!(
                        "taktline ended with unsaved changes to {name} ({}).",
                        counted(line.tasks.len(), "task")
                    ),
                )
            }
        };
        let width = 56.min(canvas.size().0 - 4);
        let mut canvas = window(canvas, title, width, wrap(&text, width).len() as i32 + 2);
        let (mut x, y) = (0, canvas.paragraph(0, 0, &text, PLAIN) + 1);
        for (key, label, action) in self.keys() {
            let end = canvas.text(x, y, key, KEY);
            let end = canvas.text(end + 1, y, label, PLAIN);
            canvas.hit([x, y, end - x, 1], Hit::Action(action));
            x = end + 3;
        }
    }
}
