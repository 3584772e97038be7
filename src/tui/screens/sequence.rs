//! The Sequence screen: the launch order, each model's drift, and the frontier of a level schedule.

use crate::error::Result;
use crate::line::Model;
use crate::line::text::{counted, decimal};
use crate::report::summary;
use crate::sequence::level::{self, Level};
use crate::solve::Outcome;
use crate::tui::app::App;
use crate::tui::canvas::{Canvas, Hit, Scroll};
use crate::tui::keymap::{Action, HORIZONTAL, VERTICAL};
use crate::tui::model::record::Record;
use crate::tui::theme::{self, ACCENT, ALARM, BOLD, FAINT, PLAIN, SELECTED};
use crate::tui::widgets::chart::{self, Series};
use crate::tui::widgets::{brief, strip};

/// More curves than this cannot be told apart.
const MOST_CURVES: usize = 6;

#[derive(Default)]
pub(in crate::tui) struct State {
    unit: usize,
    /// The unit that is to change places with the chosen one.
    pub swap_with: Option<usize>,
    point: Option<usize>,
    scrolls: [Scroll; 2],
}

/// The chosen point of the frontier; at first, the one nearest the result.
fn point(state: &State, level: &Level) -> usize {
    let nearest = || {
        level
            .frontier
            .partition_point(|point| point.changeovers < level.metrics.changeovers)
    };
    state
        .point
        .unwrap_or_else(nearest)
        .min(level.frontier.len().saturating_sub(1))
}

pub(in crate::tui) fn act(app: &mut App, action: Action) -> Result<bool> {
    let Some(record) = super::record(app).cloned() else {
        return Ok(false);
    };
    let Some((sequence, _)) = record.sequence() else {
        return Ok(false);
    };
    let (unit, state) = (app.sequence.unit.min(sequence.len() - 1), &mut app.sequence);
    let frontier = match &record.outcome {
        Outcome::Level(level) if !level.frontier.is_empty() && state.swap_with.is_none() => {
            Some((level, point(state, level)))
        }
        _ => None,
    };
    match (
        action.step(unit, sequence.len(), HORIZONTAL),
        action,
        state.swap_with,
        frontier,
    ) {
        (Some(moved), ..) => state.unit = moved,
        (_, Action::Up | Action::Down, _, Some((level, point))) => {
            state.point = action.step(point, level.frontier.len(), VERTICAL);
        }
        (_, Action::Enter, _, Some((level, point))) => {
            reorder(app, &record, level.frontier[point].sequence.clone(), false)?;
        }
        (_, Action::Up | Action::Down, ..) => {}
        (_, Action::Move, ..) => {
            app.refuse_while_solving()?;
            app.sequence.swap_with = Some(unit);
        }
        (_, Action::Back, Some(_), _) => state.swap_with = None,
        (_, Action::Enter, Some(other), _) => {
            state.swap_with = None;
            reorder(app, &record, swapped(sequence, unit, other), true)?;
        }
        _ => return Ok(false),
    }
    Ok(true)
}

fn swapped(sequence: &[String], a: usize, b: usize) -> Vec<String> {
    let mut sequence = sequence.to_vec();
    let last = sequence.len() - 1;
    sequence.swap(a.min(last), b.min(last));
    sequence
}

fn reorder(app: &mut App, record: &Record, sequence: Vec<String>, by_hand: bool) -> Result<()> {
    app.refuse_while_solving()?;
    if record.sequence().is_some_and(|(old, _)| old != sequence) {
        let changed = record.with(record.reordered(sequence)?, by_hand);
        app.say(format!(
            "Now {}. Ctrl-Z undoes it.",
            summary::headline(changed.line(), &changed.outcome).to_lowercase()
        ));
        app.change_result(changed, false);
    }
    Ok(())
}

pub(in crate::tui) fn click(app: &mut App, hit: Hit) {
    match hit {
        Hit::Unit(unit) => app.sequence.unit = unit,
        Hit::Row(point) => app.sequence.point = Some(point),
        _ => {}
    }
}

pub(in crate::tui) fn draw(app: &App, canvas: &mut Canvas) {
    let ((width, height), state) = (canvas.size(), &app.sequence);
    let Some((record, (sequence, models))) =
        super::record(app).and_then(|record| Some((record, record.sequence()?)))
    else {
        let hint = "No launch order yet. Press v to level the demand, or Space to solve the goal set on the Solve screen.";
        return canvas.panel([0, 0, width, height], "Sequence", "").hint(
            if app.sitting.live.is_some() {
                "Searching…"
            } else {
                hint
            },
        );
    };
    let unit = state.unit.min(sequence.len() - 1);
    let top = strip::rows(sequence, models, width - 2).min(height / 3) + 3;
    let mut inside = canvas.panel(
        [0, 0, width, top],
        &super::title(app, record),
        &super::standing(app, record),
    );
    let marked: Vec<usize> = state.swap_with.into_iter().chain([unit]).collect();
    strip::draw(
        &mut inside.part([0, 0, width - 2, top - 3]),
        sequence,
        models,
        &marked,
        &state.scrolls[0],
    );
    let place = format!(
        "Unit {} of {}: {}",
        unit + 1,
        sequence.len(),
        sequence[unit]
    );
    let effect = |other: usize| {
        record
            .reordered(swapped(sequence, unit, other))
            .map(|outcome| summary::headline(record.line(), &outcome))
            .unwrap_or_default()
    };
    match state.swap_with {
        Some(other) if other == unit => {
            _ = inside.text(
                1,
                top - 3,
                &format!("{place}. Choose the unit to swap it with."),
                BOLD,
            );
        }
        Some(other) => {
            _ = inside.text(
                1,
                top - 3,
                &format!(
                    "Swap units {} and {} → {}",
                    other + 1,
                    unit + 1,
                    effect(other)
                ),
                BOLD,
            );
        }
        None => {
            let x = inside.text(1, top - 3, &place, BOLD);
            strip::legend(&mut inside, x + 3, top - 3, models);
        }
    }
    let level = if let Outcome::Level(level) = &record.outcome {
        Some(level)
    } else {
        None
    };
    let right = if level.is_some() {
        (width * 2 / 5).max(30).min(width / 2)
    } else {
        0
    };
    drift(
        &mut canvas.part([0, top, width - right, height - top]),
        sequence,
        models,
        unit,
    );
    level.into_iter().for_each(|level| {
        frontier(
            app,
            &mut canvas.part([width - right, top, right, height - top]),
            level,
        );
    });
}

/// A chart for each model where there is room; else the chosen unit's model over the others.
fn drift(canvas: &mut Canvas, sequence: &[String], models: &[Model], unit: usize) {
    let (width, height) = canvas.size();
    let chosen = strip::model_index(models, &sequence[unit]);
    let mut shown: Vec<usize> = (0..models.len())
        .filter(|&model| models[model].demand > 0 && model != chosen)
        .take(MOST_CURVES - 1)
        .collect();
    shown.push(chosen);
    let curve = |model: usize| level::drift(sequence, &models[model].name);
    let points = |model: usize| {
        curve(model)
            .into_iter()
            .zip(0..)
            .map(|(ahead, stage)| (f64::from(stage), ahead))
            .step_by(sequence.len().div_ceil(600))
            .collect()
    };
    let ahead = curve(chosen)[unit + 1];
    let remark = format!(
        "{} is {} {}",
        models[chosen].name,
        decimal(ahead.abs(), 2),
        if ahead < 0.0 { "behind" } else { "ahead" }
    );
    let mut canvas = canvas.panel(
        [0, 0, width, height],
        if width > 70 {
            "Drift: units ahead of the ideal rate"
        } else {
            "Drift from ideal rate"
        },
        &remark,
    );
    let ((width, height), cursor) = (canvas.size(), || {
        Series::marks(vec![((unit + 1) as f64, ahead)], ALARM, '◆')
    });
    let each = height / shown.len() as i32;
    if each < 5 {
        let mut series: Vec<Series> = shown
            .iter()
            .map(|&model| {
                Series::curve(
                    points(model),
                    if model == chosen {
                        theme::curve(model)
                    } else {
                        FAINT
                    },
                )
            })
            .collect();
        series.push(cursor());
        return chart::draw(&mut canvas, &series, "units launched");
    }
    shown.sort_unstable();
    let most = shown
        .iter()
        .flat_map(|&model| curve(model))
        .fold(0.1, |most: f64, ahead| most.max(ahead.abs()));
    let most = (most * 10.0).ceil() / 10.0;
    for (&model, place) in shown.iter().zip(0..) {
        let mut series = vec![
            Series::marks(vec![(0.0, -most), (0.0, most)], FAINT, ' '),
            Series::curve(points(model), theme::curve(model)),
        ];
        series.extend((model == chosen).then(cursor));
        chart::draw(
            &mut canvas.part([11, place * each, width - 11, each]),
            &series,
            "units launched",
        );
        canvas.cell(
            1,
            place * each + each / 2 - 1,
            9,
            &models[model].name,
            theme::tint(model),
        );
    }
}

fn frontier(app: &App, canvas: &mut Canvas, level: &Level) {
    let (width, height) = canvas.size();
    let title = match (level.frontier.is_empty(), level.frontier_exact) {
        (true, _) => "Frontier",
        (_, true) => "Frontier (exact)",
        _ => "Frontier (approximate)",
    };
    let weights = format!(
        "weights {}, {}",
        brief(level.weights.0, 6),
        brief(level.weights.1, 6)
    );
    let mut canvas = canvas.panel(
        [0, 0, width, height],
        title,
        &format!("{} · {weights}", counted(level.frontier.len(), "point")),
    );
    if level.frontier.is_empty() {
        return canvas.hint("The frontier appears when the search ends.");
    }
    let ((width, height), chosen) = (canvas.size(), point(&app.sequence, level));
    let rows = (level.frontier.len() as i32).min((height - 1) / 2);
    canvas.text(0, 0, " Changeovers  Usage variation", BOLD);
    for (index, y) in app.sequence.scrolls[1]
        .window(chosen, level.frontier.len(), rows)
        .zip(1..)
    {
        let point = &level.frontier[index];
        let is_current = point.changeovers == level.metrics.changeovers
            && (point.usage_variation - level.metrics.usage_variation).abs() < 1e-9;
        let text = format!(
            "{}{:>11}  {:>10} {}",
            if index == chosen { "▸" } else { " " },
            point.changeovers,
            brief(point.usage_variation, 8),
            if is_current { "now" } else { "" }
        );
        canvas.cell(
            0,
            y,
            width.min(29),
            &text,
            if index == chosen { SELECTED } else { PLAIN },
        );
        canvas.hit([0, y, width, 1], Hit::Row(index));
    }
    let points: Vec<(f64, f64)> = level
        .frontier
        .iter()
        .map(|point| (point.changeovers as f64, point.usage_variation))
        .collect();
    let series = [
        Series::marks(points.clone(), ACCENT, '•'),
        Series::marks(vec![points[chosen]], ALARM, '◆'),
    ];
    chart::draw(
        &mut canvas.part([0, rows + 1, width, height - rows - 1]),
        &series,
        "changeovers",
    );
}
