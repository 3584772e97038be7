//! What a line can have besides times and precedence, which the editor shows only on request.

use super::dialog::{Dialog, Response};
use super::window::{BORDER_WIDTH, window};
use crate::error::Result;
use crate::line::fields::{
    ALLOWED_STATIONS, CURRENT, DEVIATION, OF_A_STUDY, PLACES, TOOLS, UNATTENDED, USES, VALUE, WALK,
};
use crate::line::{Line, Place, Share};
use crate::tui::action::{Action, VERTICAL};
use crate::tui::canvas::{Canvas, Hit, pointer};
use crate::tui::keymap::KeyHint;
use crate::tui::model::tables::TaskField;
use crate::tui::model::view::View;
use crate::tui::request::{Focus, Request};
use crate::tui::theme::{BOLD, FAINT, SELECTED};

const WIDTH: i32 = 68;
const NAME_WIDTH: i32 = 14;

#[derive(Clone, Copy)]
enum Addition {
    Columns(&'static [&'static TaskField]),
    /// A row of the Line table, with an edit that gives it a value that changes nothing.
    Setting(Place, fn(&mut Line)),
    People,
}

const CHOICES: &[(&str, &str, Addition)] = {
    use Addition::{Columns, People, Setting};
    &[
        ("Walk", "The time to walk along each task", Columns(&[WALK])),
        (
            "Machine",
            "Time that runs unattended, and the pieces held",
            Columns(&[UNATTENDED, PLACES]),
        ),
        (
            "Value",
            "Value added, necessary or waste",
            Columns(&[VALUE]),
        ),
        (
            "Time study",
            "Stopwatch readings, with a rating and an allowance",
            Columns(&OF_A_STUDY),
        ),
        (
            "Std dev",
            "How much a task's time varies",
            Columns(&[DEVIATION]),
        ),
        (
            "Tools",
            "What a task needs; the Line table has the stock",
            Columns(&[TOOLS]),
        ),
        (
            "Uses",
            "Space, strain …; the Line table has the limits",
            Columns(&[USES]),
        ),
        (
            "Allowed",
            "The stations to which a task may go",
            Columns(&[ALLOWED_STATIONS]),
        ),
        ("Today", "Who does each task now", Columns(&[CURRENT])),
        (
            "People",
            "A table of who can do which task, and how fast",
            People,
        ),
        (
            "Crossing",
            "For the line: the time to walk across the U",
            Setting(Place::Crossing, |line| {
                _ = line.crossing.get_or_insert_default();
            }),
        ),
        (
            "Variation",
            "For the line: how much times vary, and the risk",
            Setting(Place::Variation, |line| {
                _ = line.variation.get_or_insert_default();
            }),
        ),
        (
            "Uptime",
            "For the line: the share of time in which it runs",
            Setting(Place::Uptime, |line| {
                _ = line.uptime.get_or_insert(Share::ONE);
            }),
        ),
    ]
};

#[derive(Default)]
pub(in crate::tui) struct AddColumn {
    selected: usize,
}

fn choose(choice: usize, view: View) -> Result<Response> {
    Ok(Response::Close(match CHOICES[choice].2 {
        Addition::Columns(fields) => vec![Request::Focus(Focus::Columns(fields))],
        Addition::People => vec![Request::Focus(Focus::Place(Place::Worker(0)))],
        Addition::Setting(place, set) => {
            let edit = view.document.edited(|line| {
                set(line);
                Ok(())
            })?;
            vec![edit.into(), Request::Focus(Focus::Place(place))]
        }
    }))
}

impl Dialog for AddColumn {
    fn draw(&self, canvas: &mut Canvas) {
        let width = WIDTH.min(canvas.size().0 - BORDER_WIDTH);
        let mut canvas = window(canvas, "Add a column", width, CHOICES.len() as i32);
        let (_, height) = canvas.size();
        let visible = (canvas.scrolls()).visible("choices", self.selected, CHOICES.len(), height);
        for (choice, y) in visible.zip(0..) {
            let (name, meaning, _) = CHOICES[choice];
            let is_selected = choice == self.selected;
            let style = if is_selected { SELECTED } else { BOLD };
            canvas.text(0, y, &format!("{}{name}", pointer(is_selected)), style);
            canvas.text(NAME_WIDTH, y, meaning, FAINT);
            canvas.hit([0, y, width, 1], Hit::Row(choice));
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("↑↓", "choose", Action::Down),
            KeyHint::new("Enter", "add", Action::Enter),
            KeyHint::new("Esc", "cancel", Action::Back),
        ]
    }

    fn act(&mut self, action: Action, view: View) -> Result<Response> {
        if action == Action::Enter {
            return choose(self.selected, view);
        }
        let moved = action.step(self.selected, CHOICES.len(), VERTICAL);
        self.selected = moved.unwrap_or(self.selected);
        Ok(Response::usual(action))
    }

    fn click(&mut self, hit: Hit, view: View) -> Result<Response> {
        match hit {
            Hit::Row(choice) if choice < CHOICES.len() => choose(choice, view),
            _ => Ok(Response::Stay),
        }
    }
}
