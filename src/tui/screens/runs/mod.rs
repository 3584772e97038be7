//! The Runs screen: every result of this sitting, comparisons between them, and studies.

mod comparison;
mod panes;

use strum::{Display, IntoStaticStr, VariantArray};

use crate::error::{Result, refuse};
use crate::line::text::{Keyword, decimal};
use crate::report::{study, summary};
use crate::solve::Outcome;
use crate::tui::app::{App, Screen};
use crate::tui::canvas::{Canvas, Hit, Scroll};
use crate::tui::keymap::{Action, VERTICAL};
use crate::tui::model::fields::neighbour;
use crate::tui::model::record::Record;
use crate::tui::theme::{self, BOLD, FAINT, PLAIN, SELECTED};
use crate::tui::widgets::brief;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
pub(in crate::tui) enum Pane {
    #[default]
    Curves,
    Comparison,
    Study,
    Scatter,
}

#[derive(Default)]
pub(in crate::tui) struct State {
    pub selected: usize,
    /// The run that the selected one is compared with.
    marked: Option<usize>,
    pub pane: Pane,
    /// The first row of the study's text in view.
    top: usize,
    scroll: Scroll,
}

pub(in crate::tui) fn act(app: &mut App, action: Action) -> Result<bool> {
    let (state, count) = (&mut app.runs, app.sitting.runs.len());
    let findings = app
        .background
        .findings
        .as_ref()
        .filter(|_| state.pane == Pane::Study);
    let (place, length) = if let Some((_, text)) = findings {
        (&mut state.top, text.len())
    } else {
        (&mut state.selected, count)
    };
    match (action.step(*place, length, VERTICAL), action) {
        (Some(moved), _) => *place = moved,
        (_, Action::Next | Action::Previous) => {
            open_pane(
                app,
                neighbour(Pane::ALL, app.runs.pane, action == Action::Next),
            );
        }
        (_, Action::Compare) if count > 0 => {
            (state.marked, state.pane) = (Some(state.selected), Pane::Comparison);
            state.selected = if state.selected + 1 == count {
                state.selected.saturating_sub(1)
            } else {
                count - 1
            };
        }
        (_, Action::Enter) if count > 0 => restore(app)?,
        (_, Action::Adopt) => adopt(app)?,
        _ => return Ok(false),
    }
    Ok(true)
}

fn open_pane(app: &mut App, pane: Pane) {
    app.runs.pane = pane;
    if pane == Pane::Scatter && !app.document.line.conveyor.is_empty() {
        app.background.scatter(app.document.line.clone());
    }
}

fn restore(app: &mut App) -> Result<()> {
    app.refuse_while_solving()?;
    let record = app.sitting.runs[app.runs.selected].clone();
    if !record.is_stale(&app.document.line) {
        app.setup = record.origin.setup.clone();
    }
    app.stations.staffing = matches!(record.outcome, Outcome::Staffing(_));
    app.show(App::screen_for(&record.outcome));
    app.say(format!("Restored run {}.", record.origin.number));
    app.sitting.show(record);
    Ok(())
}

fn adopt(app: &mut App) -> Result<()> {
    let Some((analysis, _)) = &app.background.findings else {
        refuse!("there is no study yet; y starts one")
    };
    let mut settings = app.setup.settings.clone();
    analysis.adopt_best(&mut settings);
    let Some(info) = app
        .setup
        .methods(&app.document.line)
        .iter()
        .find(|info| info.method == settings.method)
    else {
        refuse!("the study was of another goal; choose that goal on the Solve screen first");
    };
    settings.parameters.retain(|(name, value)| {
        info.parameter(name)
            .is_ok_and(|parameter| parameter.check(*value).is_ok())
    });
    app.setup.choose(settings.method);
    app.setup.settings = settings;
    app.say(format!(
        "The settings are now {}. Space runs them.",
        study::best_setting(analysis)
    ));
    app.show(Screen::Solve);
    Ok(())
}

pub(in crate::tui) fn compare_last_two(app: &mut App) {
    let count = app.sitting.runs.len();
    (app.runs.marked, app.runs.selected, app.runs.pane) =
        (Some(count - 2), count - 1, Pane::Comparison);
    app.message = None;
}

pub(in crate::tui) fn click(app: &mut App, hit: Hit) {
    match hit {
        Hit::Row(row) => app.runs.selected = row,
        Hit::Tab(pane) => open_pane(app, Pane::ALL[pane]),
        _ => {}
    }
}

pub(in crate::tui) fn draw(app: &App, canvas: &mut Canvas) {
    let ((width, height), state) = (canvas.size(), &app.runs);
    let most = if state.pane == Pane::Study {
        4
    } else {
        (height * 2 / 5).max(4)
    };
    let top = (app.sitting.runs.len().max(1) as i32 + 3).min(most);
    list(
        app,
        &mut canvas.panel([0, 0, width, top], "Runs of this sitting", ""),
    );
    let mut inside = canvas.panel([0, top, width, height - top], "", "");
    match state.pane {
        Pane::Curves => panes::curves(app, &mut inside),
        Pane::Comparison => comparison::draw(
            &mut inside,
            state
                .marked
                .and_then(|marked| app.sitting.runs.get(marked))
                .zip(app.sitting.runs.get(state.selected)),
        ),
        Pane::Study => panes::study(app, &mut inside, state.top),
        Pane::Scatter => panes::scatter(app, &mut inside),
    }
    let names: Vec<String> = Pane::ALL.iter().map(Pane::to_string).collect();
    canvas.tabs(1, top, &names, state.pane as usize);
}

/// The result in the fewest words.
fn result(record: &Record) -> String {
    match &record.outcome {
        Outcome::Balance(balance) if balance.start.is_none() => {
            let metrics = &balance.metrics;
            let second = match record.origin.figure {
                "cycle_time" => format!("cycle {}", balance.plan.cycle_time),
                _ => metrics
                    .z
                    .filter(|_| !balance.plan.layout.is_two_sided())
                    .map_or_else(
                        || format!("idle {}", metrics.max_idle),
                        |z| format!("Z {}", decimal(z, 4)),
                    ),
            };
            format!(
                "{} op., {}, {second}",
                metrics.operators, balance.plan.layout
            )
        }
        Outcome::Balance(balance) => format!("stoppage {}", brief(balance.metrics.stoppage, 8)),
        Outcome::Staffing(_) => "staffing table".into(),
        outcome => {
            let figures = outcome.figures();
            let (name, value) = figures
                .iter()
                .find(|figure| figure.0 == record.origin.figure)
                .unwrap_or(&figures[0]);
            format!("{} {}", summary::label(name), brief(*value, 8))
        }
    }
}

fn list(app: &App, canvas: &mut Canvas) {
    let ((width, height), runs) = (canvas.size(), &app.sitting.runs);
    if runs.is_empty() {
        return canvas.hint(if app.sitting.live.is_some() {
            "Searching…"
        } else {
            "No runs yet. Space starts one, and every result is listed here."
        });
    }
    let columns = [6, width * 2 / 5, width - 18, width - 9];
    columns
        .iter()
        .zip(["Method", "Result", "Seconds", "Note"])
        .for_each(|(&x, header)| _ = canvas.text(x, 0, header, BOLD));
    for (index, y) in app
        .runs
        .scroll
        .window(app.runs.selected, runs.len(), height - 1)
        .zip(1..)
    {
        let (record, is_selected) = (&runs[index], index == app.runs.selected);
        let (style, stale) = (
            if is_selected { SELECTED } else { PLAIN },
            record.is_stale(&app.document.line),
        );
        let pointer = match () {
            () if is_selected => "▸",
            () if app.runs.marked == Some(index) => "◆",
            () => " ",
        };
        canvas.cell(
            0,
            y,
            width,
            &format!("{pointer}{:>3}", record.origin.number),
            style,
        );
        canvas.text(
            4,
            y,
            "━",
            if is_selected {
                style
            } else {
                theme::curve(record.origin.number)
            },
        );
        let note = if stale {
            "stale"
        } else if record.outcome.is_optimal() {
            "optimal"
        } else {
            ""
        };
        let seconds = record
            .outcome
            .run()
            .map(|run| brief(run.seconds, 6))
            .unwrap_or_default();
        let seed = record
            .outcome
            .run()
            .filter(|run| run.seed != 1)
            .map(|run| format!(" seed {}", run.seed))
            .unwrap_or_default();
        for (place, text) in [
            record.method() + &seed,
            result(record),
            seconds,
            note.into(),
        ]
        .iter()
        .enumerate()
        {
            let end = columns.get(place + 1).copied().unwrap_or(width + 1);
            canvas.cell(
                columns[place],
                y,
                end - columns[place] - 1,
                text,
                if stale && !is_selected { FAINT } else { style },
            );
        }
        canvas.hit([0, y, width, 1], Hit::Row(index));
    }
}
