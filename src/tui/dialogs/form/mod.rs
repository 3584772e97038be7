//! A few questions in a box, answered by typing.

mod kinds;

use super::{Dialog, Keys, window};
use crate::error::Result;
use crate::tui::app::App;
use crate::tui::canvas::{Canvas, Hit, wrap};
use crate::tui::keymap::{Action, VERTICAL};
use crate::tui::theme::{ACCENT, BOLD, FAINT, PLAIN};
use crate::tui::widgets::entry::Entry;

const LABEL_WIDTH: i32 = 17;

struct Blank {
    label: &'static str,
    entry: Entry,
    explanation: String,
}

impl Blank {
    fn new(
        label: &'static str,
        value: impl std::fmt::Display,
        explanation: impl Into<String>,
    ) -> Self {
        Self {
            label,
            entry: Entry::offering(&value.to_string()),
            explanation: explanation.into(),
        }
    }
}

/// Acts on the answers, which come in the order of the blanks.
type Submit = Box<dyn Fn(&mut App, &[&str]) -> Result<()>>;

pub(in crate::tui) struct Form {
    title: &'static str,
    verb: &'static str,
    blanks: Vec<Blank>,
    pub(super) selected: usize,
    submit: Submit,
}

impl Form {
    fn new(
        title: &'static str,
        verb: &'static str,
        blanks: Vec<Blank>,
        submit: impl Fn(&mut App, &[&str]) -> Result<()> + 'static,
    ) -> Self {
        Self {
            title,
            verb,
            blanks,
            selected: 0,
            submit: Box::new(submit),
        }
    }

    pub(super) fn entry(&mut self) -> &mut Entry {
        &mut self.blanks[self.selected].entry
    }

    pub(super) fn keys(&self) -> Keys {
        let mut keys = vec![
            ("Enter", self.verb, Action::Enter),
            ("Esc", "cancel", Action::Back),
        ];
        keys.splice(
            1..1,
            (self.blanks.len() > 1).then_some(("Tab ↑↓", "next field", Action::Next)),
        );
        keys
    }

    pub(super) fn act(mut self, app: &mut App, action: Action) -> Result<()> {
        let (count, screen, mut outcome) = (self.blanks.len(), app.screen, Ok(()));
        match action {
            Action::Next => self.selected = (self.selected + 1) % count,
            Action::Previous => self.selected = (self.selected + count - 1) % count,
            Action::Enter => {
                outcome = (self.submit)(
                    app,
                    &self
                        .blanks
                        .iter()
                        .map(|blank| blank.entry.text().trim())
                        .collect::<Vec<_>>(),
                );
                // An error may also have taken the user to the cell at fault.
                if outcome.is_ok() || app.screen != screen {
                    return outcome;
                }
            }
            _ => {
                self.selected = action
                    .step(self.selected, count, VERTICAL)
                    .unwrap_or(self.selected);
            }
        }
        app.dialog = Some(Dialog::Form(self));
        outcome
    }

    pub(super) fn draw(&self, canvas: &mut Canvas) {
        let (width, count) = (68.min(canvas.size().0 - 4), self.blanks.len() as i32);
        let notes = self
            .blanks
            .iter()
            .map(|blank| wrap(&blank.explanation, width).len() as i32)
            .max()
            .unwrap_or(0);
        let mut canvas = window(canvas, self.title, width, count + 1 + notes);
        let hidden = (self.selected as i32 + 1 - canvas.size().1).max(0);
        for ((row, blank), y) in self.blanks.iter().enumerate().zip(-hidden..) {
            if row == self.selected {
                canvas.text(0, y, &format!("▸{}", blank.label), BOLD);
                blank
                    .entry
                    .draw(&mut canvas, LABEL_WIDTH, y, width - LABEL_WIDTH);
            } else {
                canvas.text(1, y, blank.label, PLAIN);
                canvas.text(LABEL_WIDTH, y, blank.entry.text(), ACCENT);
            }
            canvas.hit([0, y, width, 1], Hit::Row(row));
        }
        canvas.paragraph(0, count + 1, &self.blanks[self.selected].explanation, FAINT);
    }
}
