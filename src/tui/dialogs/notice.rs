//! Text to read: the help, a station in detail, or the tasks that move.

use ratatui::style::Style;

use super::dialog::{Dialog, Response};
use super::window::{BORDER_HEIGHT, BORDER_WIDTH, window};
use crate::balance::{Evaluation, Plan};
use crate::error::{Result, refuse};
use crate::line::Line;
use crate::line::text::{against, counted};
use crate::report::{equipment, risks, standing, text, work_sheets};
use crate::tui::action::{Action, ScreenId, VERTICAL};
use crate::tui::canvas::{Canvas, LEAST_HEIGHT, LEAST_WIDTH, fit, width_of, wrap};
use crate::tui::keymap::{self, BINDINGS, Context, KeyHint};
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::theme::{BOLD, FAINT, KEY, PLAIN};

const KEYS_WIDTH: i32 = 22;
/// A station's loads are wrapped to fit a window of 80 columns.
const LOADS_WIDTH: i32 = 66;
/// Nobody reads further, and a sequence can be very long.
const MOST_LOADS: usize = 500;
/// The columns of a task and of a station in the list of moves, at most.
const MOVE_WIDTHS: [i32; 2] = [38, 15];
const WORDS: [(&str, &str); 16] = [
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
    ("bottleneck ◀", "The station with the highest mean load"),
    (
        "smoothness index",
        "How far the loads lie below the bottleneck's; 0 is even",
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
    ("7▣ ~~~", "Task 7 starts a machine; the operator walks"),
    (
        "crossing",
        "The time to walk from one leg of the U to the other",
    ),
    (
        "risk ░░░",
        "The chance that a station overruns in a cycle; its spread",
    ),
];

enum Item {
    Heading(String),
    Key(String, &'static str),
    Text(String),
}

/// A row on the screen: text in a style, and what stands in the second column.
type Row = (String, Style, String);

pub(in crate::tui) struct Notice {
    title: String,
    items: Vec<Item>,
    top: usize,
    /// The size of the canvas. Keys can come before the first drawing tells it.
    room: (i32, i32),
}

impl Notice {
    fn new(title: String, items: Vec<Item>) -> Self {
        Self {
            title,
            items,
            top: 0,
            room: (LEAST_WIDTH, LEAST_HEIGHT),
        }
    }

    /// The keys of the innermost context come first, then the words, then all other keys.
    pub fn help(screen: ScreenId, mut contexts: Vec<Context>) -> Self {
        if screen == ScreenId::Line {
            contexts.insert(1, Context::Cells);
        }
        contexts.extend(BINDINGS.iter().map(|binding| binding.context));
        let mut items = Vec::new();
        for (index, &context) in contexts.iter().enumerate() {
            if contexts[..index].contains(&context) {
                continue;
            }
            items.push(Item::Heading(context.title()));
            for binding in keymap::bindings(&[context]) {
                items.push(Item::Key(binding.all_keys(), binding.help));
            }
            if index == 0 {
                items.push(Item::Heading("Words and marks".into()));
                items.extend(WORDS.map(|(word, meaning)| Item::Key(word.into(), meaning)));
            }
        }
        Self::new("Keys and words".into(), items)
    }

    pub fn station(line: &Line, plan: &Plan, evaluation: &Evaluation, station: usize) -> Self {
        let sheet = text::table(&work_sheets::of_station(line, plan, evaluation, station));
        let mut items: Vec<Item> = sheet.into_iter().map(Item::Text).collect();
        let mut remarks = equipment::of_station(line, plan, evaluation, station);
        if evaluation.times_vary() {
            remarks.push(format!(
                "Overruns in {} of cycles at worst, with a standard deviation of {}",
                risks::chance(evaluation.overrun_risk(plan, station)),
                line.duration(evaluation.riskiest(plan, station).deviation())
            ));
        }
        items.extend((!remarks.is_empty()).then(|| Item::Text(String::new())));
        items.extend(
            remarks
                .iter()
                .flat_map(|it| wrap(it, LOADS_WIDTH))
                .map(Item::Text),
        );
        items.push(Item::Heading(format!(
            "Load in each cycle, against a capacity of {}",
            line.duration(plan.capacity(station).to_f64())
        )));
        let loads = evaluation.loads[station].iter().take(MOST_LOADS);
        let capacity = plan.capacity(station).to_f64();
        let loads: Vec<String> = loads
            .map(|load| against(load.to_f64(), capacity)[0].clone())
            .collect();
        items.extend(
            wrap(&loads.join("  "), LOADS_WIDTH)
                .into_iter()
                .map(Item::Text),
        );
        let kind = if plan.layout.is_two_sided() {
            "Operator"
        } else {
            "Station"
        };
        let title = match plan.stations[station].name.as_str() {
            "" => format!("{kind} {}", station + 1),
            _ => plan.label(station),
        };
        Self::new(title, items)
    }

    pub fn moves(record: &Record) -> Result<Self> {
        let balance = record.balance().filter(|balance| balance.moves.is_some());
        let Some(balance) = balance else {
            refuse!("this plan replaces no other; i improves today's, and b rebalances this one");
        };
        let moved = standing::moved_tasks(record.line(), balance);
        if moved.is_empty() {
            refuse!("no task moves");
        }
        let cells = moved.iter().map(|it| {
            [
                format!("{} {}", it.id, it.name),
                it.from.clone(),
                it.to.clone(),
            ]
        });
        let mut rows = vec![["Task", "From", "To"].map(String::from)];
        rows.extend(cells);
        let widths = [0, 1].map(|column| {
            let widest = rows.iter().map(|row| width_of(&row[column])).max();
            widest.unwrap_or(0).min(MOVE_WIDTHS[column])
        });
        let padded = |text: &str, width: i32| {
            let text = fit(text, width);
            format!(
                "{text}{}",
                " ".repeat((width + 2 - width_of(&text)) as usize)
            )
        };
        let items = rows.iter().enumerate().map(|(index, [task, from, to])| {
            let text = [padded(task, widths[0]), padded(from, widths[1]), to.clone()].concat();
            if index == 0 {
                Item::Heading(text)
            } else {
                Item::Text(text)
            }
        });
        let title = format!("{} to move", counted(moved.len(), "task"));
        Ok(Self::new(title, items.collect()))
    }

    /// The width of the text on a canvas so wide, and its rows.
    fn wrapped(&self, canvas_width: i32) -> (i32, Vec<Row>) {
        let needed = self.items.iter().map(|item| match item {
            Item::Key(_, help) => KEYS_WIDTH + width_of(help),
            Item::Text(text) | Item::Heading(text) => width_of(text.trim_end()),
        });
        let needed = needed.chain([width_of(&self.title) + 2]);
        let width = needed.max().unwrap_or(0).min(canvas_width - BORDER_WIDTH);
        let mut rows = Vec::new();
        for item in &self.items {
            match item {
                Item::Heading(text) => {
                    if !rows.is_empty() {
                        rows.push(Row::default());
                    }
                    rows.push((text.clone(), BOLD, String::new()));
                }
                Item::Text(text) => rows.push((text.trim_end().into(), PLAIN, String::new())),
                Item::Key(keys, help) => {
                    let keys = wrap(keys, KEYS_WIDTH - 1);
                    let help = wrap(help, width - KEYS_WIDTH);
                    for index in 0..keys.len().max(help.len()) {
                        let part = |parts: &[String]| parts.get(index).cloned().unwrap_or_default();
                        rows.push((part(&keys), KEY, part(&help)));
                    }
                }
            }
        }
        (width, rows)
    }
}

/// The furthest that so many rows can scroll in a box of this height.
fn last_top(rows: usize, height: i32) -> usize {
    rows.saturating_sub(height.max(1) as usize)
}

impl Dialog for Notice {
    fn draw(&self, canvas: &mut Canvas) {
        let (width, rows) = self.wrapped(canvas.size().0);
        let mut canvas = window(canvas, &self.title, width, rows.len() as i32);
        let (_, height) = canvas.size();
        let last_top = last_top(rows.len(), height);
        for ((left, style, right), y) in rows.iter().skip(self.top.min(last_top)).zip(0..height) {
            canvas.text(0, y, left, *style);
            canvas.text(KEYS_WIDTH, y, right, PLAIN);
        }
        if self.top < last_top {
            canvas.right(width, height - 1, " ↓ more", FAINT);
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("↑↓", "scroll", Action::Down),
            KeyHint::new("Esc", "close", Action::Back),
        ]
    }

    fn act(&mut self, action: Action, _: View) -> Result<Response> {
        if matches!(
            action,
            Action::Enter | Action::Help | Action::Answer('q' | '?')
        ) {
            return Ok(Response::usual(Action::Back));
        }
        let (width, height) = self.room;
        let last_top = last_top(self.wrapped(width).1.len(), height - BORDER_HEIGHT);
        self.top = action
            .step(self.top, last_top + 1, VERTICAL)
            .unwrap_or(self.top);
        Ok(Response::usual(action))
    }

    fn resize(&mut self, room: (i32, i32)) {
        self.room = room;
    }
}
