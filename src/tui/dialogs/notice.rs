//! Text to read: the help, or a station in detail.

use super::window;
use crate::balance::{Evaluation, Plan};
use crate::line::Line;
use crate::report::{tables, text};
use crate::tui::app::{App, Screen};
use crate::tui::canvas::{Canvas, width_of, wrap};
use crate::tui::keymap::{self, Action, BINDINGS, Context, VERTICAL};
use crate::tui::theme::{BOLD, FAINT, KEY, PLAIN};

const KEYS_WIDTH: i32 = 22;
const WORDS: [(&str, &str); 11] = [
    ("takt", "The cycle time: the time between two units"),
    (
        "yamazumi",
        "Each station's work, stacked by task against the takt",
    ),
    (
        "cycle",
        "One launch: every work piece moves on by one point",
    ),
    (
        "front, back",
        "A station's legs, on the way to the U's turn and from it",
    ),
    (
        "Z",
        "Operators, plus the unevenness of idle time; lower is smoother",
    ),
    ("ADW", "How far all loads lie from the mean load, summed"),
    ("lower bound", "No plan can do better than this"),
    (
        "usage variation",
        "How far the mix strays from even rates, summed",
    ),
    (
        "stale",
        "The line has been edited since this result was made",
    ),
    (
        "7• 7*",
        "Task 7 is fixed to its station; was moved by a rebalance",
    ),
    ("S3×2 S3!", "Station 3 has two operators; is overloaded"),
];

enum Row {
    Heading(String),
    Key(String, &'static str),
    Text(String),
}

pub(in crate::tui) struct Notice {
    title: String,
    rows: Vec<Row>,
    top: usize,
    /// The furthest that the last drawing could scroll.
    last_top: std::cell::Cell<usize>,
}

impl Notice {
    fn new(title: impl Into<String>, rows: Vec<Row>) -> Self {
        Self {
            title: title.into(),
            rows,
            top: 0,
            last_top: usize::MAX.into(),
        }
    }

    /// This screen's own keys come first, then the words, then all other keys.
    pub fn help(app: &App) -> Self {
        let mut contexts = app.contexts();
        if app.screen == Screen::Line {
            contexts.insert(1, Context::Cells);
        }
        let mut rows = Vec::new();
        let mut listed = Vec::new();
        for context in contexts
            .into_iter()
            .chain(BINDINGS.iter().map(|binding| binding.context))
        {
            if !listed.contains(&context) {
                listed.push(context);
                rows.push(Row::Heading(context.title()));
                rows.extend(
                    keymap::bindings(&[context])
                        .map(|binding| Row::Key(binding.all_keys(), binding.help)),
                );
                if listed.len() == 1 {
                    rows.push(Row::Heading("Words and marks".into()));
                    rows.extend(WORDS.map(|(word, meaning)| Row::Key(word.into(), meaning)));
                }
            }
        }
        Self::new("Keys and words", rows)
    }

    pub fn station(line: &Line, plan: &Plan, evaluation: &Evaluation, station: usize) -> Self {
        let mut rows: Vec<Row> = text::table(&tables::work_sheet(line, plan, evaluation, station))
            .into_iter()
            .map(Row::Text)
            .collect();
        let loads: Vec<String> = evaluation.loads[station]
            .iter()
            .take(500)
            .map(ToString::to_string)
            .collect();
        rows.push(Row::Heading(format!(
            "Load in each cycle, against a capacity of {}",
            line.with_unit(plan.capacity(station))
        )));
        rows.extend(wrap(&loads.join("  "), 66).into_iter().map(Row::Text));
        Self::new(
            format!(
                "{} {}",
                if plan.layout.is_two_sided() {
                    "Operator"
                } else {
                    "Station"
                },
                station + 1
            ),
            rows,
        )
    }

    /// `None` once it is closed.
    pub(super) fn act(self, action: Action) -> Option<Self> {
        match action.step(
            self.top,
            self.last_top
                .get()
                .saturating_add(1)
                .min(4 * self.rows.len()),
            VERTICAL,
        ) {
            Some(top) => Some(Self { top, ..self }),
            None if matches!(
                action,
                Action::Enter | Action::Help | Action::Answer('q' | '?')
            ) =>
            {
                None
            }
            None => Some(self),
        }
    }

    pub(super) fn draw(&self, canvas: &mut Canvas) {
        let widest = |row: &Row| {
            if let Row::Key(_, help) = row {
                KEYS_WIDTH + width_of(help)
            } else {
                0
            }
        };
        let texts = self.rows.iter().filter_map(|row| {
            if let Row::Text(text) | Row::Heading(text) = row {
                Some(width_of(text.trim_end()))
            } else {
                None
            }
        });
        let width = self
            .rows
            .iter()
            .map(widest)
            .chain(texts)
            .max()
            .unwrap_or(0)
            .min(canvas.size().0 - 4);
        let mut lines = Vec::new();
        for row in &self.rows {
            match row {
                Row::Heading(text) => lines.extend(
                    [
                        (String::new(), PLAIN, String::new()),
                        (text.clone(), BOLD, String::new()),
                    ]
                    .into_iter()
                    .skip(usize::from(lines.is_empty())),
                ),
                Row::Text(text) => lines.push((text.trim_end().into(), PLAIN, String::new())),
                Row::Key(keys, help) => {
                    let (keys, help) = (wrap(keys, KEYS_WIDTH - 1), wrap(help, width - KEYS_WIDTH));
                    let part = |parts: &[String], index: usize| {
                        parts.get(index).cloned().unwrap_or_default()
                    };
                    lines.extend(
                        (0..keys.len().max(help.len()))
                            .map(|index| (part(&keys, index), KEY, part(&help, index))),
                    );
                }
            }
        }
        let mut canvas = window(canvas, &self.title, width, lines.len() as i32);
        let height = canvas.size().1;
        self.last_top
            .set(lines.len().saturating_sub(height.max(1) as usize));
        for ((left, style, right), y) in lines
            .iter()
            .skip(self.top.min(self.last_top.get()))
            .zip(0..height)
        {
            canvas.text(0, y, left, *style);
            canvas.text(KEYS_WIDTH, y, right, PLAIN);
        }
        if self.top < self.last_top.get() {
            canvas.right(width, height - 1, " ↓ more", FAINT);
        }
    }
}
