//! Boxes that open over a screen and take all keys until they close.

mod browser;
mod form;
mod import;
mod notice;
mod question;

pub(super) use browser::{Browser, Purpose};
use crossterm::event::KeyEvent;
pub(super) use form::Form;
pub(super) use import::Import;
pub(super) use notice::Notice;
pub(super) use question::Question;
use ratatui::widgets::BorderType;

use super::actions::files::Next;
use super::app::App;
use super::canvas::{Canvas, Hit, fit};
use super::keymap::Action;
use super::theme::{ACCENT, BOLD};
use super::widgets::entry::Entry;
use crate::error::Result;

pub(super) enum Dialog {
    Notice(Notice),
    Question(Question),
    Form(Form),
    Browser(Browser),
    Import(Box<Import>),
}

/// The keys of a dialog, for the footer.
type Keys = Vec<(&'static str, &'static str, Action)>;

impl Dialog {
    fn entry(&mut self) -> Option<&mut Entry> {
        match self {
            Self::Form(form) => Some(form.entry()),
            Self::Browser(browser) => Some(browser.entry()),
            _ => None,
        }
    }

    /// Returns whether the key was text for the dialog.
    pub fn take_key(&mut self, key: KeyEvent) -> bool {
        let taken = self.entry().is_some_and(|entry| entry.take_key(key));
        if let (true, Self::Browser(browser)) = (taken, self) {
            browser.typed();
        }
        taken
    }

    pub fn paste(&mut self, text: &str) {
        self.entry().into_iter().for_each(|entry| entry.paste(text));
        if let Self::Browser(browser) = self {
            browser.typed();
        }
    }

    /// The dialog has been taken from the app, and puts itself back if it is to stay open.
    pub fn act(self, app: &mut App, action: Action) -> Result<()> {
        match (self, action) {
            (Self::Question(question), _) => question.act(app, action),
            (_, Action::Back) => Ok(()),
            (_, Action::Quit) => app.leave_for(Next::Quit),
            (Self::Notice(notice), _) => {
                app.dialog = notice.act(action).map(Self::Notice);
                Ok(())
            }
            (Self::Form(form), _) => form.act(app, action),
            (Self::Browser(browser), _) => browser.act(app, action),
            (Self::Import(import), _) => import.act(app, action),
        }
    }

    pub fn click(mut self, app: &mut App, hit: Hit) -> Result<()> {
        let again = match (&mut self, hit) {
            (Self::Form(form), Hit::Row(row)) => {
                form.selected = row;
                false
            }
            (Self::Browser(browser), Hit::Row(row)) => browser.select(row),
            (Self::Import(import), Hit::Cell(_, column)) => {
                std::mem::replace(&mut import.column, column) == column
            }
            _ => false,
        };
        match self {
            Self::Browser(_) if again => self.act(app, Action::Enter),
            Self::Import(_) if again => self.act(app, Action::Down),
            _ => {
                app.dialog = Some(self);
                Ok(())
            }
        }
    }

    pub fn keys(&self) -> Keys {
        match self {
            Self::Notice(_) => vec![
                ("↑↓", "scroll", Action::Down),
                ("Esc", "close", Action::Back),
            ],
            Self::Question(question) => question.keys(),
            Self::Form(form) => form.keys(),
            Self::Browser(browser) => browser.keys(),
            Self::Import(import) => import.keys(),
        }
    }

    pub fn draw(&self, app: &App, canvas: &mut Canvas) {
        match self {
            Self::Notice(notice) => notice.draw(canvas),
            Self::Question(question) => question.draw(app, canvas),
            Self::Form(form) => form.draw(canvas),
            Self::Browser(browser) => browser.draw(canvas),
            Self::Import(import) => import.draw(canvas),
        }
    }
}

/// Draws a centred box whose inside is at most this large, and returns the inside.
fn window<'a>(canvas: &'a mut Canvas, title: &str, width: i32, height: i32) -> Canvas<'a> {
    let (all_width, all_height) = canvas.size();
    let (width, height) = ((width + 4).min(all_width), (height + 2).min(all_height));
    let (x, y) = ((all_width - width) / 2, (all_height - height) / 2);
    // A narrow margin would show only scraps of the screen behind.
    let margin = if x < 8 { x + 1 } else { 1 };
    canvas.clear([x - margin, y, width + 2 * margin, height]);
    canvas.border([x, y, width, height], BorderType::Double, ACCENT);
    canvas.text(x + 2, y, &format!(" {} ", fit(title, width - 6)), BOLD);
    canvas.part([x + 2, y + 1, width - 4, height - 2])
}
