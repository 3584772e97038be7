//! The Solve screen: the settings, the search's curves, and the best result so far.

mod curves;
mod preview;

use crate::error::Result;
use crate::search::Command;
use crate::tui::app::App;
use crate::tui::canvas::{Canvas, Hit, Scroll, fit, width_of, wrap};
use crate::tui::keymap::{Action, VERTICAL};
use crate::tui::model::fields::Field;
use crate::tui::theme::{ACCENT, FAINT, PLAIN, SELECTED};
use crate::tui::widgets::entry::Entry;

#[derive(Default)]
pub(in crate::tui) struct State {
    selected: usize,
    scroll: Scroll,
}

fn selected(app: &App) -> (usize, Vec<Field>) {
    let fields = app.setup.fields(&app.document.line);
    (app.solve.selected.min(fields.len() - 1), fields)
}

pub(in crate::tui) fn act(app: &mut App, action: Action) -> Result<bool> {
    let (index, fields) = selected(app);
    match (action.step(index, fields.len(), VERTICAL), action) {
        (Some(moved), _) => app.solve.selected = moved,
        (_, Action::Next | Action::Previous) => {
            return act(
                app,
                if action == Action::Next {
                    Action::Down
                } else {
                    Action::Up
                },
            );
        }
        (_, Action::Left | Action::Right) => nudge(app, fields[index], action == Action::Right)?,
        (_, Action::Enter) => type_into(app, fields[index]),
        _ => return Ok(false),
    }
    Ok(true)
}

fn type_into(app: &mut App, field: Field) {
    app.typing = Some(Entry::offering(
        &field.value(&app.setup, &app.setup.outline(&app.document.line)),
    ));
}

pub(in crate::tui) fn click(app: &mut App, hit: Hit) {
    if let Hit::Row(row) = hit {
        app.solve.selected = row;
    }
}

pub(in crate::tui) fn nudge(app: &mut App, field: Field, up: bool) -> Result<()> {
    let Some(text) = field.nudged(&app.setup, &app.document.line, up) else {
        type_into(app, field);
        return Ok(());
    };
    set(app, field, &text)
}

pub(in crate::tui) fn accept(app: &mut App, text: &str) -> Result<()> {
    let (index, fields) = selected(app);
    set(app, fields[index], text)
}

fn set(app: &mut App, field: Field, text: &str) -> Result<()> {
    field.set(&mut app.setup, &app.document.line, text)?;
    let Some(live) = &app.sitting.live else {
        return Ok(());
    };
    let (running, setup) = (&live.origin.setup, &app.setup);
    match field {
        Field::Speed => live.solver.send(Command::SlowMotion(setup.speed.rest())),
        Field::Parameter(parameter)
            if (running.goal, running.settings.method) == (setup.goal, setup.settings.method) =>
        {
            live.solver.send(Command::Set(
                parameter.name.into(),
                parameter.value(&setup.settings),
            ));
        }
        _ => app.say("That takes effect in the next search; x stops this one."),
    }
    Ok(())
}

pub(in crate::tui) fn draw(app: &App, canvas: &mut Canvas) {
    let (width, height) = canvas.size();
    let left = if width >= 120 { 34 } else { 28.min(width / 2) };
    let charts = if height >= 34 {
        height * 2 / 5
    } else {
        (height - 9).max(height / 2)
    };
    settings(app, canvas, [0, 0, left, height]);
    curves::draw(app, &mut canvas.part([left, 0, width - left, charts]));
    preview::draw(
        app,
        &mut canvas.part([left, charts, width - left, height - charts]),
    );
}

fn settings(app: &App, canvas: &mut Canvas, area: [i32; 4]) {
    let ((index, fields), line) = (selected(app), app.setup.outline(&app.document.line));
    let mut canvas = canvas.panel(
        area,
        "Settings",
        if app.sitting.live.is_some() {
            "• acts live"
        } else {
            ""
        },
    );
    let (width, height) = canvas.size();
    let explanation = wrap(&fields[index].explanation(&app.setup, &line), width - 1);
    let room =
        (height - 1 - (explanation.len() as i32).max(5)).clamp(height.min(3), fields.len() as i32);
    let visible = app.solve.scroll.window(index, fields.len(), room);
    for (row, y) in visible.clone().zip(0..) {
        let (field, is_selected) = (fields[row], row == index);
        let live = if field.is_live() && app.sitting.live.is_some() {
            " •"
        } else {
            ""
        };
        let style = if is_selected { SELECTED } else { PLAIN };
        canvas.cell(
            0,
            y,
            width,
            &format!(
                "{}{}{live}",
                if is_selected { "▸" } else { " " },
                field.label()
            ),
            style,
        );
        canvas.hit([0, y, width, 1], Hit::Row(row));
        let start = width_of(field.label()) + width_of(live) + 2;
        let value = Some(field.value(&app.setup, &line))
            .filter(|value| !value.is_empty())
            .unwrap_or_else(|| "–".into());
        match &app.typing {
            Some(entry) if is_selected => entry.draw(&mut canvas, start, y, width - start),
            _ if is_selected && field.nudged(&app.setup, &line, true).is_some() => {
                let text = format!("‹{}›", fit(&value, width - start - 2));
                canvas.right(width, y, &text, style);
                canvas.hit(
                    [width - width_of(&text) - 1, y, 2, 1],
                    Hit::Action(Action::Left),
                );
                canvas.hit([width - 2, y, 2, 1], Hit::Action(Action::Right));
            }
            _ => canvas.right(
                width - 1,
                y,
                &fit(&value, width - start - 1),
                if is_selected { style } else { ACCENT },
            ),
        }
    }
    canvas.fill(0, room, width, "─", FAINT);
    if visible.end < fields.len() {
        canvas.right(
            width - 1,
            room,
            &format!(" ↓ {} more ", fields.len() - visible.end),
            FAINT,
        );
    }
    explanation
        .iter()
        .zip(room + 1..)
        .for_each(|(row, y)| _ = canvas.text(1, y, row, PLAIN));
}
