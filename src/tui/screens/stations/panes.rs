//! The text that stands with the yamazumi.

use crate::balance::Balance;
use crate::line::Time;
use crate::line::text::{approximate, counted};
use crate::report::standard_work::MACHINE;
use crate::report::{standing, summary};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Hit, fit, width_of};
use crate::tui::model::record::Record;
use crate::tui::theme::{self, BOLD, FAINT, KEY, PLAIN};
use crate::tui::widgets::plan_cycle::PlanCycle;

/// No row is wide enough for the times of more models.
const MOST_MODELS: usize = 20;
const WIDEST_FIGURE: i32 = 20;
const WIDEST_STATION: i32 = 8;
const NARROWEST_MOVES: i32 = 18;
const WIDEST_MOVES: i32 = 44;

/// The selected task, with its time for each model and, after a rebalance, where it came from.
pub(super) fn task_row(canvas: &mut Canvas, shown: PlanCycle, balance: &Balance) {
    let Some(task) = shown.selected_task() else {
        return;
    };
    let name = format!("{} {}", task.id, fit(&task.name, canvas.size().0 / 3));
    let mut x = canvas.text(1, 0, name.trim_end(), BOLD);
    if task.station.is_some() {
        x = canvas.text(x, 0, " (• fixed here)", PLAIN);
    }
    if let Some(moved) = shown.move_of(task) {
        let old = balance.before.as_deref().unwrap_or(shown.plan);
        let from = old.label(moved.from.saturating_sub(1));
        x = canvas.text(x, 0, &format!(" (* from {from})"), PLAIN);
    }
    let duration = |time: Time| shown.line.duration(time.to_f64());
    if shown.line.models.len() == 1 {
        x = canvas.text(x + 2, 0, &duration(task.time(0)), PLAIN);
    } else {
        for model in shown.evaluation.models().into_iter().take(MOST_MODELS) {
            x = canvas.text(x + 1, 0, &shown.line.models[model].name, theme::tint(model));
            x = canvas.text(x + 1, 0, &approximate(task.time(model).to_f64()), PLAIN);
        }
    }
    if task.is_machine() {
        let places = match task.pieces_held() {
            1 => String::new(),
            places => format!(" in {places} places"),
        };
        let text = format!(" · {MACHINE} runs {}{places}", duration(task.unattended));
        x = canvas.text(x, 0, &text, PLAIN);
    }
    if task.walk > Time::ZERO {
        x = canvas.text(x, 0, &format!(" · walk {}", duration(task.walk)), PLAIN);
    }
    let allowed =
        (!task.allowed_stations.is_empty()).then(|| format!("only {}", task.where_allowed()));
    let uses = task
        .uses
        .iter()
        .map(|(name, amount)| format!("{name} {amount}"));
    for text in task.tools.iter().cloned().chain(uses).chain(allowed) {
        x = canvas.text(x, 0, &format!(" · {text}"), PLAIN);
    }
}

pub(super) fn figures(canvas: &mut Canvas, record: &Record) {
    let (width, height) = canvas.size();
    let mut facts = summary::facts(record.line(), &record.outcome);
    facts.retain(|fact| fact.0 != "Search");
    // The figures come first, and have the longer remarks.
    let split = width * 3 / 5;
    for (facts, (x, end)) in
        (facts.chunks(height.max(1) as usize)).zip([(0, split), (split, width)])
    {
        let mut column = canvas.part([x, 0, end - x, height]);
        let left = facts.iter().map(|fact| width_of(fact.0)).max().unwrap_or(0) + 3;
        for ((name, value), y) in facts.iter().zip(0..) {
            column.text(1, y, name, FAINT);
            column.text(left, y, value, PLAIN);
        }
    }
}

/// The figures before and after, and beside them the tasks that move.
pub(super) fn change(canvas: &mut Canvas, record: &Record, balance: &Balance) {
    let (width, height) = canvas.size();
    let mut x = 1;
    if let Some(change) = record.change() {
        for (column, (header, style)) in [("", FAINT), ("Before", PLAIN), ("After", BOLD)]
            .into_iter()
            .enumerate()
        {
            let texts = change.figures.iter().map(|figure| figure[column].as_str());
            let widest = texts.clone().chain([header]).map(width_of).max();
            let widest = widest.unwrap_or(0).min(WIDEST_FIGURE);
            canvas.text(x, 0, header, FAINT);
            for (text, y) in texts.zip(1..) {
                canvas.text(x, y, &fit(text, widest), style);
            }
            x += widest + 2;
        }
    }
    if width - x >= NARROWEST_MOVES {
        moves(&mut canvas.part([x, 0, width - x, height]), record, balance);
    }
}

fn moves(canvas: &mut Canvas, record: &Record, balance: &Balance) {
    let (width, height) = canvas.size();
    let moved = standing::moved_tasks(record.line(), balance);
    let rows = (height - 1).max(1) as usize;
    let columns = (width / WIDEST_MOVES).max(1);
    let listed = &moved[..moved.len().min(rows * columns as usize)];
    let heading = match moved.len() {
        0 => "No task moves".into(),
        count => format!("{} to move", counted(count, "task")),
    };
    let end = canvas.text(0, 0, &heading, FAINT);
    if listed.len() < moved.len() {
        let end = canvas.text(end + 2, 0, "e", KEY);
        canvas.text(end + 1, 0, "all", PLAIN);
    }
    canvas.hit([0, 0, width, height], Hit::Action(Action::Moves));
    let pitch = (width / columns).min(WIDEST_MOVES);
    let way = |it: &standing::MovedTask| {
        format!(
            "{} → {}",
            fit(&it.from, WIDEST_STATION),
            fit(&it.to, WIDEST_STATION)
        )
    };
    let widest = listed
        .iter()
        .map(|it| width_of(&way(it)))
        .max()
        .unwrap_or(0);
    for (index, task) in listed.iter().enumerate() {
        let (x, y) = ((index / rows) as i32 * pitch, 1 + (index % rows) as i32);
        let name = if task.name.is_empty() {
            task.id
        } else {
            task.name
        };
        canvas.text(x, y, &way(task), BOLD);
        canvas.text(x + widest + 1, y, &fit(name, pitch - widest - 2), PLAIN);
    }
}
