//! The Solve screen: the question and its answer, and below them the settings, the search's curves,
//! and the best result so far.

mod curves;
mod preview;
mod question;
mod settings;

use crossterm::event::KeyEvent;

use super::screen::{Screen, paste_orders};
use crate::error::{Result, refuse};
use crate::line::text::Keyword;
use crate::tui::action::{Action, VERTICAL};
use crate::tui::canvas::{Canvas, Hit};
use crate::tui::keymap::Mode;
use crate::tui::model::fields::Field;
use crate::tui::model::goal::Goal;
use crate::tui::model::view::View;
use crate::tui::request::{Request, Requests};
use crate::tui::widgets::entry::Entry;

/// The goals, and three rows of answer.
const QUESTION_ROWS: i32 = 4;
/// A framed line seen from above, with one side and with two.
const PREVIEW_ROWS: [i32; 2] = [7, 9];

#[derive(Default)]
pub(super) struct SolveScreen {
    selected: usize,
    typing: Option<Entry>,
}

impl SolveScreen {
    /// The goal, the settings that it and the method have, and the place of the selected one.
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
        let (fields, index) = self.fields(view);
        let typing = self.typing.as_ref();
        let top = QUESTION_ROWS.min(height / 3);
        let typed_goal = typing.filter(|_| index == 0);
        let area = [0, 0, width, top];
        question::draw(&mut canvas.part(area), view, index == 0, typed_goal);

        let height = height - top;
        let left = if width >= 120 { 34 } else { 28.min(width / 2) };
        let charts = if height >= 30 {
            height * 2 / 5 + 2
        } else {
            let plan = view.results.plan();
            let layout = plan.map_or(view.line().layout, |plan| plan.layout);
            (height - PREVIEW_ROWS[usize::from(layout.is_two_sided())]).max(height * 2 / 5 + 1)
        };
        let area = [0, top, left, height];
        settings::draw(&mut canvas.part(area), view, &fields, index, typing);
        let area = [left, top, width - left, charts];
        curves::draw(&mut canvas.part(area), view.results);
        let area = [left, top + charts, width - left, height - charts];
        preview::draw(&mut canvas.part(area), view);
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
            (_, Action::Published) => return choose_published(view),
            _ => return Ok(vec![Request::Global(action)]),
        }
        Ok(Vec::new())
    }

    fn shortcuts(&self) -> &'static [Action] {
        use Action::{Improve, Report, SaveResult, Slower, Solve, SolveAuto, Step, Team};
        &[
            Solve, Team, Improve, Step, Slower, SolveAuto, Report, SaveResult,
        ]
    }

    fn minor_keys(&self) -> &'static [Action] {
        use Action::{Enter, Published, SaveResult, Slower, Step};
        &[SaveResult, Step, Slower, Enter, Published]
    }

    fn offers(&self, action: Action, view: View) -> bool {
        action != Action::Published
            || (!view.results.is_solving() && view.setup.next_published(view.line()).is_some())
    }

    fn mode(&self) -> Mode {
        if self.typing.is_some() {
            Mode::Typing
        } else {
            Mode::Normal
        }
    }

    fn click(&mut self, hit: Hit, _: View) -> Result<Requests> {
        match hit {
            Hit::Row(row) => self.selected = row,
            Hit::Tab(tab) if tab < Goal::ALL.len() => {
                self.selected = 0;
                return Ok(vec![Request::Set(Field::Goal, Goal::ALL[tab].to_string())]);
            }
            _ => {}
        }
        Ok(Vec::new())
    }

    fn paste(&mut self, text: &str, view: View) -> Result<Requests> {
        let Some(entry) = &mut self.typing else {
            return Ok(paste_orders(text, view));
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

fn choose_published(view: View) -> Result<Requests> {
    view.results.refuse_while_solving()?;
    let Some(info) = view.setup.next_published(view.line()) else {
        refuse!("the papers have no other method for this question");
    };
    Ok(vec![
        Request::Set(Field::Method, info.method.to_string()),
        Request::Say(format!("{} Space runs it.", info.summary)),
    ])
}
