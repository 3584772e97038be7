//! The start screen: examples, and the ways to bring one's own line.

use super::screen::Screen;
use crate::error::Result;
use crate::files::EXAMPLES;
use crate::tui::action::{Action, VERTICAL};
use crate::tui::canvas::{Canvas, Hit, pointer};
use crate::tui::model::view::View;
use crate::tui::request::{Next, Request, Requests};
use crate::tui::theme::{ACCENT, BOLD, FAINT, PLAIN, SELECTED};

const WIDEST: i32 = 84;
const NAME_WIDTH: i32 = 19;
const OWN_LINE: [(&str, &str, Action); 3] = [
    (
        "Open…",
        "A spreadsheet (xlsx, xls, ods, CSV) or a line file",
        Action::Open,
    ),
    ("New line", "Type or paste your tasks", Action::New),
    (
        "Generate…",
        "A random line or conveyor of any size",
        Action::Generate,
    ),
];
const PICTURE: [&str; 3] = [
    " in ▶─■───■───■───■──╮",
    "      │   │       │  ■",
    "out ◀─■───■───────■──╯",
];
const INTRODUCTION: [&str; 3] = [
    "Who does which task, and in what order are models launched?",
    "Pick an example, press Space, and watch the search.",
    "Then bring your own line.",
];

#[derive(Default)]
pub(super) struct StartScreen {
    /// Among the examples, and then the ways to one's own line.
    selected: usize,
}

impl Screen for StartScreen {
    fn draw(&self, canvas: &mut Canvas, _: View) {
        let (width, height) = canvas.size();
        let x = ((width - WIDEST) / 2).max(1);
        let y = ((height - 21) / 3).max(0);
        let mut canvas = canvas.part([x, y, WIDEST.min(width - 2), height]);
        let has_introduction = height >= 19 && width >= 78;
        if has_introduction {
            introduction(&mut canvas);
        }
        let top = if has_introduction { 4 } else { 0 };
        let rows = rows();
        let place = rows
            .iter()
            .position(|row| row.0 == Some(self.selected))
            .unwrap_or(0);
        let visible = canvas
            .scrolls()
            .visible("rows", place, rows.len(), height - top);
        for (&(index, name, summary), y) in rows[visible].iter().zip(top..) {
            let Some(index) = index else {
                canvas.text(0, y, name, BOLD);
                continue;
            };
            let is_selected = index == self.selected;
            let name = format!(" {} {name}", pointer(is_selected));
            canvas.cell(
                0,
                y,
                NAME_WIDTH,
                &name,
                if is_selected { SELECTED } else { ACCENT },
            );
            canvas.text(
                NAME_WIDTH + 1,
                y,
                summary,
                if is_selected { PLAIN } else { FAINT },
            );
            canvas.hit([0, y, width, 1], Hit::Row(index));
        }
    }

    fn act(&mut self, action: Action, _: View) -> Result<Requests> {
        if let Some(moved) = action.step(self.selected, EXAMPLES.len() + OWN_LINE.len(), VERTICAL) {
            self.selected = moved;
            return Ok(Vec::new());
        }
        Ok(vec![match (action, EXAMPLES.get(self.selected)) {
            (Action::Enter, Some(example)) => Request::Leave(Next::Example(example)),
            (Action::Enter, None) => Request::Global(OWN_LINE[self.selected - EXAMPLES.len()].2),
            _ => Request::Global(action),
        }])
    }

    fn shortcuts(&self) -> &'static [Action] {
        &[]
    }

    /// A click on the selected row opens it.
    fn click(&mut self, hit: Hit, view: View) -> Result<Requests> {
        match hit {
            Hit::Row(row) if row == self.selected => return self.act(Action::Enter, view),
            Hit::Row(row) => self.selected = row.min(EXAMPLES.len() + OWN_LINE.len() - 1),
            _ => {}
        }
        Ok(Vec::new())
    }

    fn outlives_line(&self) -> bool {
        true
    }
}

fn introduction(canvas: &mut Canvas) {
    let mut sentences = INTRODUCTION;
    if canvas.size().0 < WIDEST {
        sentences[0] = "Who does which task, and which model comes next?";
    }
    for (y, (picture, sentence)) in (0..).zip(PICTURE.iter().zip(sentences)) {
        canvas.text(0, y, picture, ACCENT);
        canvas.text(25, y, sentence, if y == 0 { BOLD } else { PLAIN });
    }
}

/// Each row's place among the choices, if it is not a heading; its name; and its summary.
fn rows() -> Vec<(Option<usize>, &'static str, &'static str)> {
    let mut rows = vec![(None, "Examples", "")];
    for (index, example) in EXAMPLES.iter().enumerate() {
        rows.push((Some(index), example.name, example.summary));
    }
    rows.extend([(None, "", ""), (None, "Your own line", "")]);
    for (index, (name, summary, _)) in (EXAMPLES.len()..).zip(OWN_LINE) {
        rows.push((Some(index), name, summary));
    }
    rows
}
