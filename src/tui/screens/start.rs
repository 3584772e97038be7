//! The start screen: recent files, examples, and the ways to bring one's own line.

use std::path::Path;

use super::screen::Screen;
use crate::error::Result;
use crate::files::{EXAMPLES, Example};
use crate::tui::action::{Action, VERTICAL};
use crate::tui::canvas::{Canvas, Hit, pointer, width_of};
use crate::tui::model::view::View;
use crate::tui::request::{Next, Request, Requests};
use crate::tui::theme::{ACCENT, BOLD, FAINT, PLAIN, SELECTED};

const WIDEST: i32 = 84;
const NAME_WIDTH: i32 = 19;
const INTRODUCTION_ROWS: i32 = 4;
/// The others are shown on request, so that the first screen stays short.
const FIRST_EXAMPLES: [&str; 5] = ["e-bike", "kara10", "p19", "van-trim", "level12"];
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
    /// Among the rows that can be chosen.
    selected: usize,
    has_all_examples: bool,
}

#[derive(Clone, Copy)]
enum Choice<'a> {
    Recent(&'a Path),
    Example(&'static Example),
    MoreExamples,
    Own(Action),
}

/// Without a choice, it is a heading.
#[derive(Default)]
struct Row<'a> {
    choice: Option<Choice<'a>>,
    name: String,
    summary: String,
}

impl Screen for StartScreen {
    fn draw(&self, canvas: &mut Canvas, view: View) {
        let (width, height) = canvas.size();
        let rows = rows(view, self.has_all_examples);
        let has_introduction = height > rows.len() as i32 + INTRODUCTION_ROWS && width >= 78;
        let top = if has_introduction {
            INTRODUCTION_ROWS
        } else {
            0
        };
        let x = ((width - WIDEST) / 2).max(1);
        let y = ((height - top - rows.len() as i32 - 3) / 3).max(0);
        let mut canvas = canvas.part([x, y, WIDEST.min(width - 2), height]);
        if has_introduction {
            introduction(&mut canvas);
        }
        let places: Vec<usize> = (0..rows.len())
            .filter(|&row| rows[row].choice.is_some())
            .collect();
        let selected = places[self.selected.min(places.len() - 1)];
        let visible = canvas
            .scrolls()
            .visible("rows", selected, rows.len(), height - top);
        for (place, y) in visible.zip(top..) {
            let row = &rows[place];
            let Ok(index) = places.binary_search(&place) else {
                canvas.text(0, y, &row.name, BOLD);
                continue;
            };
            let (name_style, style) = if place == selected {
                (SELECTED, PLAIN)
            } else {
                (ACCENT, FAINT)
            };
            let name = format!(" {} {}", pointer(place == selected), row.name);
            let name_width = width_of(&name).clamp(NAME_WIDTH, 2 * NAME_WIDTH);
            canvas.cell(0, y, name_width, &name, name_style);
            canvas.text(name_width + 1, y, &row.summary, style);
            canvas.hit([0, y, width, 1], Hit::Row(index));
        }
    }

    fn act(&mut self, action: Action, view: View) -> Result<Requests> {
        let choices: Vec<Choice> = rows(view, self.has_all_examples)
            .iter()
            .filter_map(|row| row.choice)
            .collect();
        let selected = self.selected.min(choices.len() - 1);
        if let Some(moved) = action.step(selected, choices.len(), VERTICAL) {
            self.selected = moved;
            return Ok(Vec::new());
        }
        Ok(vec![match (action, choices[selected]) {
            (Action::Enter, Choice::Recent(file)) => Request::Leave(Next::Open(file.into())),
            (Action::Enter, Choice::Example(example)) => Request::Leave(Next::Example(example)),
            (Action::Enter, Choice::MoreExamples) => {
                self.has_all_examples = true;
                return Ok(Vec::new());
            }
            (Action::Enter, Choice::Own(action)) => Request::Global(action),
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
            Hit::Row(row) => self.selected = row,
            _ => {}
        }
        Ok(Vec::new())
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

fn rows(view: View<'_>, has_all_examples: bool) -> Vec<Row<'_>> {
    let row = |choice, name: &str, summary: &str| Row {
        choice: Some(choice),
        name: name.into(),
        summary: summary.into(),
    };
    let recent = view.recent.iter().map(|file| {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let folder = file.parent().unwrap_or(file).to_string_lossy();
        row(Choice::Recent(file), &name, &folder)
    });
    let examples = |are_first: bool| {
        let examples = EXAMPLES
            .iter()
            .filter(move |it| FIRST_EXAMPLES.contains(&it.name) == are_first);
        examples.map(|it| row(Choice::Example(it), it.name, it.summary))
    };
    let more = if has_all_examples {
        examples(false).collect()
    } else {
        let summary = "With walking, machines, varying times, tools or people";
        vec![row(Choice::MoreExamples, "More…", summary)]
    };
    let own = OWN_LINE.map(|(name, summary, action)| row(Choice::Own(action), name, summary));
    let mut rows = Vec::new();
    for (heading, group) in [
        ("Recent", recent.collect()),
        ("Examples", examples(true).chain(more).collect()),
        ("Your own line", Vec::from(own)),
    ] {
        if !group.is_empty() {
            rows.extend((!rows.is_empty()).then(Row::default));
            rows.push(Row {
                name: heading.into(),
                ..Row::default()
            });
            rows.extend(group);
        }
    }
    rows
}
