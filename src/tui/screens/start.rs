//! The start screen: examples, and the ways to bring one's own line.

use crate::error::Result;
use crate::files::EXAMPLES;
use crate::tui::actions::files::Next;
use crate::tui::app::App;
use crate::tui::canvas::{Canvas, Hit, Scroll};
use crate::tui::keymap::{Action, VERTICAL};
use crate::tui::theme::{ACCENT, BOLD, FAINT, PLAIN, SELECTED};

const OWN: [(&str, &str, Action); 3] = [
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
const PITCH: [&str; 3] = [
    "Who does which task, and in what order are models launched?",
    "Pick an example, press Space, and watch the search.",
    "Then bring your own line.",
];

#[derive(Default)]
pub(in crate::tui) struct State {
    selected: usize,
    scroll: Scroll,
}

pub(in crate::tui) fn act(app: &mut App, action: Action) -> Result<bool> {
    let selected = app.start.selected;
    match (
        action.step(selected, EXAMPLES.len() + OWN.len(), VERTICAL),
        action,
        EXAMPLES.get(selected),
    ) {
        (Some(moved), ..) => app.start.selected = moved,
        (_, Action::Enter, Some(example)) => app.leave_for(Next::Example(example))?,
        (_, Action::Enter, None) => app.act_anywhere(OWN[selected - EXAMPLES.len()].2)?,
        _ => return Ok(false),
    }
    Ok(true)
}

pub(in crate::tui) fn click(app: &mut App, hit: Hit) -> Result<()> {
    match hit {
        Hit::Row(row) if std::mem::replace(&mut app.start.selected, row) == row => {
            act(app, Action::Enter).map(drop)
        }
        _ => Ok(()),
    }
}

pub(in crate::tui) fn draw(app: &App, canvas: &mut Canvas) {
    let (width, height) = canvas.size();
    let mut canvas = canvas.part([
        ((width - 84) / 2).max(1),
        ((height - 21) / 3).max(0),
        84.min(width - 2),
        height,
    ]);
    let top = if height >= 19 && width >= 78 { 4 } else { 0 };
    for (y, (picture, pitch)) in (0..top).zip(PICTURE.iter().zip(PITCH)) {
        canvas.text(0, y, picture, ACCENT);
        canvas.text(
            25,
            y,
            if y == 0 && width < 86 {
                "Who does which task, and which model comes next?"
            } else {
                pitch
            },
            if y == 0 { BOLD } else { PLAIN },
        );
    }
    let examples = EXAMPLES
        .iter()
        .map(|example| (example.name, example.summary));
    let mut rows: Vec<(Option<usize>, &str, &str)> = examples
        .chain(OWN.map(|own| (own.0, own.1)))
        .enumerate()
        .map(|(index, row)| (Some(index), row.0, row.1))
        .collect();
    rows.splice(
        EXAMPLES.len()..EXAMPLES.len(),
        [(None, "", ""), (None, "Your own line", "")],
    );
    rows.insert(0, (None, "Examples", ""));
    let place = rows
        .iter()
        .position(|row| row.0 == Some(app.start.selected))
        .unwrap_or(0);
    for (&(index, name, summary), y) in rows
        [app.start.scroll.window(place, rows.len(), height - top)]
    .iter()
    .zip(top..)
    {
        let Some(index) = index else {
            canvas.text(0, y, name, BOLD);
            continue;
        };
        let is_selected = index == app.start.selected;
        canvas.cell(
            0,
            y,
            19,
            &format!(" {} {name}", if is_selected { "▸" } else { " " }),
            if is_selected { SELECTED } else { ACCENT },
        );
        canvas.text(20, y, summary, if is_selected { PLAIN } else { FAINT });
        canvas.hit([0, y, width, 1], Hit::Row(index));
    }
}
