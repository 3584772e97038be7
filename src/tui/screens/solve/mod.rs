//! The Solve screen: the settings, the search's curves, and the best result so far.

mod curves;
mod preview;
mod settings;

use crossterm::event::KeyEvent;

use super::screen::{Screen, no_place_to_paste};
use crate::error::Result;
use crate::tui::action::{Action, VERTICAL};
use crate::tui::canvas::{Canvas, Hit};
use crate::tui::keymap::Mode;
use crate::tui::model::fields::Field;
use crate::tui::model::view::View;
use crate::tui::request::{Request, Requests};
use crate::tui::widgets::entry::Entry;

#[derive(Default)]
pub(super) struct SolveScreen {
    selected: usize,
    typing: Option<Entry>,
}

impl SolveScreen {
    /// The settings that the goal and the method have, and the place of the selected one.
    fn fields(&self, view: View) -> (Vec<Field>, usize) {
        let fields = view.setup.fields(view.line());
        let index = self.selected.min(fields.len() - 1);
        (fields, index)
    }

    fn begin_typing(&mut self, field: Field, view: View) {
        let value = field.value(view.setup, &view.setup.outline(view.line()));
        self.typing = Some(Entry::offering(&value));
    }
}

impl Screen for SolveScreen {
    fn draw(&self, canvas: &mut Canvas, view: View) {
        let (width, height) = canvas.size();
        let left = if width >= 120 { 34 } else { 28.min(width / 2) };
        let charts = if height >= 34 {
            height * 2 / 5
        } else {
            (height - 9).max(height / 2)
        };
        let (fields, index) = self.fields(view);
        let typing = self.typing.as_ref();
        settings::draw(
            &mut canvas.part([0, 0, left, height]),
            view,
            &fields,
            index,
            typing,
        );
        curves::draw(
            &mut canvas.part([left, 0, width - left, charts]),
            view.results,
        );
        preview::draw(
            &mut canvas.part([left, charts, width - left, height - charts]),
            view,
        );
    }

    fn act(&mut self, action: Action, view: View) -> Result<Requests> {
        let (fields, index) = self.fields(view);
        let field = fields[index];
        match (action.step(index, fields.len(), VERTICAL), action) {
            (Some(moved), _) => self.selected = moved,
            (_, Action::Next) => return self.act(Action::Down, view),
            (_, Action::Previous) => return self.act(Action::Up, view),
            (_, Action::Left | Action::Right) => {
                match field.nudged(view.setup, view.line(), action == Action::Right) {
                    Some(text) => return Ok(vec![Request::Set(field, text)]),
                    None => self.begin_typing(field, view),
                }
            }
            (_, Action::Enter) => self.begin_typing(field, view),
            _ => return Ok(vec![Request::Global(action)]),
        }
        Ok(Vec::new())
    }

    fn shortcuts(&self) -> &'static [Action] {
        use Action::{Report, SaveResult, Slower, Solve, SolveAuto, Step};
        &[Solve, Step, Slower, SolveAuto, Report, SaveResult]
    }

    fn mode(&self) -> Mode {
        if self.typing.is_some() {
            Mode::Typing
        } else {
            Mode::Normal
        }
    }

    fn click(&mut self, hit: Hit, _: View) -> Result<Requests> {
        if let Hit::Row(row) = hit {
            self.selected = row;
        }
        Ok(Vec::new())
    }

    fn paste(&mut self, text: &str, _: View) -> Result<Requests> {
        let Some(entry) = &mut self.typing else {
            return Ok(no_place_to_paste());
        };
        entry.paste(text);
        Ok(Vec::new())
    }

    fn take_key(&mut self, key: KeyEvent) -> bool {
        self.typing
            .as_mut()
            .is_some_and(|entry| entry.take_key(key))
    }

    fn accept_typing(&mut self, view: View) -> Result<Requests> {
        let Some(entry) = &self.typing else {
            return Ok(Vec::new());
        };
        let (fields, index) = self.fields(view);
        Ok(vec![Request::Set(fields[index], entry.text().into())])
    }

    fn end_typing(&mut self) {
        self.typing = None;
    }
}
