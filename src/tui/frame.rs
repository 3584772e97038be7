//! What surrounds every screen: the header, the tabs, the message and the footer.

use ratatui::buffer::Buffer;

use super::app::{App, Screen};
use super::canvas::{Canvas, Hit, Hits, fit, width_of, wrap};
use super::keymap::{self, Action, Context};
use super::model::setup::Speed;
use super::screens;
use super::theme::{ACCENT, ALARM, BOLD, FAINT, GOOD, KEY, PLAIN, SELECTED};
use crate::line::text::{Keyword, decimal};

const SMALLEST: (i32, i32) = (40, 12);
const FOOTER_ROWS: i32 = 2;

/// Returns what lies where, for the mouse.
pub(super) fn draw(app: &App, buffer: &mut Buffer) -> Hits {
    let mut hits = Hits::new();
    let mut canvas = Canvas::new(buffer, &mut hits);
    let (width, height) = canvas.size();
    if width < SMALLEST.0 || height < SMALLEST.1 {
        let question = if app.dialog.is_some() {
            " A dialog is open: Esc closes it."
        } else {
            ""
        };
        canvas.paragraph(
            0,
            0,
            &format!(
                "Enlarge the window to {}×{} or more. Ctrl-Q quits.{question}",
                SMALLEST.0, SMALLEST.1
            ),
            PLAIN,
        );
    } else {
        header(app, &mut canvas);
        let rows = app
            .message
            .as_ref()
            .map(|message| wrap(&message.text, width - 4))
            .unwrap_or_default();
        let (shown, bottom) = (
            rows.len().min(height as usize / 4) as i32,
            height - FOOTER_ROWS,
        );
        screens::draw(app, &mut canvas.part([0, 2, width, bottom - 2]));
        if let Some(dialog) = &app.dialog {
            canvas.ignore_mouse();
            dialog.draw(app, &mut canvas.part([0, 1, width, bottom - 1 - shown]));
        }
        for (y, row) in (bottom - shown..bottom).zip(&rows) {
            let (mark, style) = if app.message.as_ref().is_some_and(|message| message.is_error) {
                ("✕", ALARM)
            } else {
                ("»", BOLD)
            };
            canvas.clear([0, y, width, 1]);
            canvas.text(
                1,
                y,
                &format!("{} {row}", if y == bottom - shown { mark } else { " " }),
                style,
            );
        }
        footer(app, &mut canvas.part([0, bottom, width, FOOTER_ROWS]));
    }
    app.theme.apply(buffer);
    hits
}

fn header(app: &App, canvas: &mut Canvas) {
    let (width, _) = canvas.size();
    let x = canvas.text(1, 0, "taktline", KEY) + 2;
    if !app.has_line {
        canvas.text(
            x,
            0,
            "balance and sequence mixed-model assembly lines",
            FAINT,
        );
        return;
    }
    let seconds = decimal(
        app.sitting
            .trace
            .latest
            .map_or(0.0, |sample| sample.seconds),
        1,
    );
    let (state, style) = match (
        &app.sitting.live,
        &app.background.studying,
        screens::record(app).or(app.sitting.shown.last()),
    ) {
        (Some(live), ..) if live.paused => ("paused".into(), ALARM),
        (Some(_), ..) if app.setup.speed != Speed::Full => ("solving in slow motion".into(), KEY),
        (Some(_), ..) => (format!("solving {seconds} s"), KEY),
        (_, Some(study), _) => (format!("study {}/{}", study.done, study.total), KEY),
        (.., Some(record)) if record.is_stale(&app.document.line) => {
            ("result is stale".into(), ALARM)
        }
        (.., Some(record)) if record.outcome.is_optimal() => ("proved optimal".into(), GOOD),
        (.., Some(_)) => ("done".into(), PLAIN),
        _ => ("ready".into(), FAINT),
    };
    canvas.right(width - 1, 0, &state, style);
    let line = &app.document.line;
    let cycle = app
        .setup
        .pace(line)
        .map_or("no cycle time".into(), |cycle| {
            format!("cycle {}", line.with_unit(cycle))
        });
    let unsaved = if app.has_unsaved_work() {
        "  ● unsaved"
    } else {
        ""
    };
    let mut canvas_left = canvas.part([0, 0, width - width_of(&state) - 2, 1]);
    let room = canvas_left.size().0 - x - width_of(&cycle) - width_of(unsaved) - 3;
    let x = canvas_left.text(x, 0, &fit(&app.document.title(), room.max(6)), BOLD);
    let x = canvas_left.text(x, 0, &format!(" · {cycle}"), PLAIN);
    canvas_left.text(x, 0, unsaved, ALARM);

    let mut x = 0;
    for &screen in &Screen::ALL[1..] {
        let name = if width < 66 && screen != app.screen {
            String::new()
        } else {
            format!(" {screen}")
        };
        let start = x;
        if screen == app.screen {
            x = canvas.text(x, 1, &format!("▸{}{name} ", screen as usize), SELECTED);
        } else {
            x = canvas.text(x + 1, 1, &(screen as usize).to_string(), KEY);
            x = canvas.text(x, 1, &name, PLAIN) + 1;
        }
        canvas.hit([start, 1, x - start, 1], Hit::Action(Action::Show(screen)));
        x += 1;
    }
}

/// The keys that work now. Help and quit keep their place at the end, whatever else has to be left out.
fn footer(app: &App, canvas: &mut Canvas) {
    let contexts = app.contexts();
    let label = |label: &'static str| match (&app.sitting.live, label) {
        (Some(live), "solve") => {
            if live.paused {
                "resume"
            } else {
                "pause"
            }
        }
        _ => label,
    };
    let offered = keymap::bindings(&contexts)
        .filter(|binding| !binding.label.is_empty() && app.is_offered(binding.keys[0].1));
    let offered = offered
        .filter(|binding| !(binding.keys[0].0 == "F1" && contexts.contains(&Context::Screens)));
    let mut items: Vec<(String, &str, Action)> = match &app.dialog {
        Some(dialog) => dialog
            .keys()
            .into_iter()
            .map(|(keys, label, action)| (keys.into(), label, action))
            .collect(),
        None => offered
            .map(|binding| {
                (
                    binding.short_keys(),
                    label(binding.label),
                    binding.keys[0].1,
                )
            })
            .collect(),
    };
    let last: Vec<_> = items
        .extract_if(.., |item| matches!(item.2, Action::Help | Action::Quit))
        .collect();
    let size = |(keys, label, _): &(String, &str, Action)| width_of(keys) + width_of(label) + 3;
    let (width, reserved) = (canvas.size().0, last.iter().map(size).sum::<i32>());
    let mut put = |x: i32, y: i32, item: &(String, &str, Action)| {
        let end = canvas.text(x, y, &item.0, KEY);
        canvas.text(
            end + 1,
            y,
            item.1,
            if app.dialog.is_some() { ACCENT } else { PLAIN },
        );
        canvas.hit([x, y, size(item) - 2, 1], Hit::Action(item.2));
        x + size(item)
    };
    let (mut ends, limits) = ([1, 1], [width + 2, width - reserved + 1]);
    for item in &items {
        if let Some(y) = (0..ends.len()).find(|&y| ends[y] + size(item) <= limits[y]) {
            ends[y] = put(ends[y], y as i32, item);
        }
    }
    last.iter()
        .fold(width - reserved + 1, |x, item| put(x, 1, item));
}
