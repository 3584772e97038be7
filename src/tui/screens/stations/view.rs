//! Draws the Stations screen.

use crate::balance::LoadRule;
use crate::balance::by_hand::{self, Target};
use crate::line::text::decimal;
use crate::report::summary;
use crate::solve::Outcome;
use crate::tui::app::App;
use crate::tui::canvas::{Canvas, fit, width_of, wrap};
use crate::tui::model::record::Record;
use crate::tui::screens::{self, standing, title};
use crate::tui::theme::{self, BOLD, FAINT, PLAIN};
use crate::tui::widgets::floor::{self, View};
use crate::tui::widgets::{brief, idle_map, staffing, yamazumi};

pub(in crate::tui) fn draw(app: &App, canvas: &mut Canvas) {
    let ((width, height), state) = (canvas.size(), &app.stations);
    let Some(record) = screens::record(app) else {
        let hint = match (state.staffing, app.sitting.live.is_some()) {
            (_, true) => "Searching…",
            (true, _) => {
                "No staffing table yet. Press t to find the shortest cycle for each number of operators."
            }
            _ if app.document.line.tasks.is_empty() => {
                "This line has no tasks, so it has no stations to balance. Add tasks on the Line screen (1)."
            }
            _ => "No plan yet. Press Space to balance the line, or Ctrl-O to open a saved plan.",
        };
        return canvas
            .panel(
                [0, 0, width, height],
                if state.staffing {
                    "Staffing"
                } else {
                    "Stations"
                },
                "",
            )
            .hint(hint);
    };
    if let Outcome::Staffing(table) = &record.outcome {
        let mut canvas = canvas.panel(
            [0, 0, width, height],
            &title(app, record),
            &standing(app, record),
        );
        return staffing::draw(
            &mut canvas,
            record.line(),
            table,
            Some(state.row.min(table.rows.len() - 1)),
            &state.scrolls[3],
        );
    }
    let (Some((plan, evaluation)), Some((station, order, cycle))) =
        (record.plan(), state.within(record))
    else {
        return;
    };
    let moves = record
        .balance()
        .and_then(|balance| balance.moves.as_deref());
    let view = View {
        line: record.line(),
        plan,
        evaluation,
        cycle,
        selected: Some((station, order)),
        moves,
    };
    let facts = if height >= 34 { 7 } else { 0 };
    let bars = (plan.stations.len() as i32 + 3).min((height - facts) / 2);
    let most_rows = evaluation
        .placed_tasks
        .iter()
        .map(Vec::len)
        .max()
        .unwrap_or(1)
        .min(if plan.layout.is_two_sided() { 3 } else { 7 }) as i32;
    let top = (height - facts - bars - 1)
        .min(floor::height(plan, most_rows) + 2)
        .max(floor::height(plan, 1) + 2)
        .min(height - 4);
    draw_floor(app, &mut canvas.part([0, 0, width, top]), record, view);
    let effect = state.moving.as_ref().map(super::Moving::effect);
    let rows = effect
        .as_ref()
        .map_or(1, |(text, _)| wrap(text, width - 2).len().min(3) as i32);
    match effect {
        Some((text, style)) => {
            _ = canvas
                .part([0, top, width, rows])
                .paragraph(1, 0, &text, style);
        }
        None => task_row(&mut canvas.part([0, top, width, 1]), view, station, order),
    }
    let preview = state
        .moving
        .as_ref()
        .and_then(|moving| Some((moving, moving.preview.as_ref().ok()?)));
    let after = preview.map(|(moving, (balance, evaluation))| View {
        plan: &balance.plan,
        evaluation,
        selected: balance.plan.find(&moving.id),
        ..view
    });
    loads(
        app,
        &mut canvas.part([0, top + rows, width, height - facts - top - rows]),
        after.unwrap_or(view),
        after.is_some(),
    );
    if facts > 0 {
        figures(
            &mut canvas.panel([0, height - facts, width, facts], "Figures", ""),
            record,
        );
    }
}

fn draw_floor(app: &App, canvas: &mut Canvas, record: &Record, view: View) {
    let ((width, height), state) = (canvas.size(), &app.stations);
    let overloaded = if view.plan.load_rule == LoadRule::None && record.by_hand {
        "OVERLOADED · "
    } else {
        ""
    };
    let mut inside = canvas.panel(
        [0, 0, width, height],
        &format!("{overloaded}{}", title(app, record)),
        &standing(app, record),
    );
    let own_place = view.selected.and_then(|(k, order)| {
        by_hand::place_of(
            view.plan,
            &view.line.tasks[view.evaluation.placed_tasks[k][order].task].id,
        )
    });
    let focus = state
        .moving
        .as_ref()
        .map(|moving| moving.chosen)
        .or(own_place)
        .unwrap_or(Target::Leg {
            station: 0,
            back: false,
        });
    floor::draw(
        &mut inside,
        view,
        Some((&state.scrolls[0], focus)),
        &|target| state.moving.as_ref()?.mark(target),
    );
    let metrics = &view.evaluation.metrics;
    let moved = view
        .moves
        .map(|moves| format!(" · {} moved (*)", moves.len()))
        .unwrap_or_default();
    let z = metrics
        .z
        .map(|z| format!(" · Z {}", decimal(z, 4)))
        .unwrap_or_default();
    let figures = format!(
        " efficiency {}%{z} · max idle {}{moved} ",
        decimal(100.0 * metrics.efficiency, 1),
        brief(metrics.max_idle.to_f64(), 5)
    );
    canvas
        .part([1, height - 1, width - 2, 1])
        .right(width - 2, 0, &figures, PLAIN);
    let legend = " one operator, both legs ";
    let crosses = view
        .plan
        .stations
        .iter()
        .any(|station| !station.front.is_empty() && !station.back.is_empty());
    if crosses && width_of(legend) + width_of(&figures) + 5 < width {
        let x = canvas.text(2, height - 1, " │", theme::WARM);
        canvas.text(x, height - 1, legend, FAINT);
    }
}

/// The selected task, with its time for each model and, after a rebalance, where it came from.
fn task_row(canvas: &mut Canvas, view: View, station: usize, order: usize) {
    let task = &view.line.tasks[view.evaluation.placed_tasks[station][order].task];
    let fixed = if task.station.is_some() {
        " (• fixed here)"
    } else {
        ""
    };
    let mut x = canvas.text(
        1,
        0,
        &format!("{} {}", task.id, fit(&task.name, canvas.size().0 / 3)),
        BOLD,
    );
    x = canvas.text(x, 0, fixed, PLAIN);
    if let Some(moved) = view
        .moves
        .unwrap_or_default()
        .iter()
        .find(|moved| moved.id == task.id)
    {
        x = canvas.text(
            x,
            0,
            &format!(
                " (* from {})",
                view.plan.label(moved.from.saturating_sub(1))
            ),
            PLAIN,
        );
    }
    for model in view.evaluation.models().into_iter().take(20) {
        x = canvas.text(x + 1, 0, &view.line.models[model].name, theme::tint(model));
        x = canvas.text(x + 1, 0, &task.time(model).to_string(), PLAIN);
    }
}

fn loads(app: &App, canvas: &mut Canvas, view: View, is_preview: bool) {
    let ((width, height), state, cycles) = (canvas.size(), &app.stations, view.plan.sequence.len());
    let map_width = (idle_map::full_width(view) + 2).clamp(13, (width * 2 / 5).max(13));
    let stations = state.scrolls[1].window(
        view.selected.map_or(0, |selected| selected.0),
        view.plan.stations.len(),
        height - 3,
    );
    let playing = if state.next_cycle_at.is_some() {
        " ▶"
    } else {
        ""
    };
    let cycle = if cycles > 1 {
        format!(", cycle {} of {cycles}{playing}", view.cycle + 1)
    } else {
        String::new()
    };
    let title = format!(
        "{}{cycle}",
        if is_preview {
            "After the move"
        } else {
            "Yamazumi"
        }
    );
    let all = view.plan.stations.len();
    let part =
        (stations.len() < all).then(|| format!("{}–{} of {all}", stations.start + 1, stations.end));
    let legend = view
        .plan
        .layout
        .is_two_sided()
        .then(|| "░ forced wait".to_owned());
    let remark = legend
        .into_iter()
        .chain(part)
        .collect::<Vec<_>>()
        .join(" · ");
    yamazumi::draw(
        &mut canvas.panel([0, 0, width - map_width, height], &title, &remark),
        view,
        stations.clone(),
    );
    let title = if cycles > 1 && map_width > 22 {
        "Idle time by cycle"
    } else {
        "Idle time"
    };
    idle_map::draw(
        &mut canvas.panel([width - map_width, 0, map_width, height], title, ""),
        view,
        stations,
        Some(&state.scrolls[2]),
    );
}

fn figures(canvas: &mut Canvas, record: &Record) {
    let (width, height) = canvas.size();
    for ((name, value), place) in summary::facts(record.line(), &record.outcome)
        .iter()
        .filter(|fact| fact.0 != "Search")
        .zip(0..)
    {
        let mut column = canvas.part([place / height * (width / 2), place % height, width / 2, 1]);
        column.text(1, 0, name, FAINT);
        column.text(14, 0, value, PLAIN);
    }
}
