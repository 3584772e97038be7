//! The line's name and cycle time, the solver's state, and the tabs.

use ratatui::style::Style;

use crate::line::Time;
use crate::line::text::{Keyword, decimal};
use crate::report::summary;
use crate::tui::action::{Action, ScreenId};
use crate::tui::canvas::{Canvas, Hit, fit, width_of};
use crate::tui::model::setup::Speed;
use crate::tui::model::view::View;
use crate::tui::screens::Screens;
use crate::tui::theme::{ALARM, BOLD, FAINT, GOOD, KEY, PLAIN, SELECTED};

pub(super) const ROWS: i32 = 2;
/// In a narrower window, only the present tab has its name.
const WIDTH_FOR_NAMES: i32 = 77;
const SHORTEST_TITLE: i32 = 6;

pub(super) fn draw(canvas: &mut Canvas, view: View, screens: &Screens) {
    let (width, _) = canvas.size();
    let x = canvas.text(1, 0, "taktline", KEY) + 2;
    if !view.document.is_open() {
        canvas.text(
            x,
            0,
            "balance and sequence mixed-model assembly lines",
            FAINT,
        );
        return;
    }
    let (state, style) = solver_state(view, screens);
    canvas.right(width - 1, 0, &state, style);
    title(
        &mut canvas.part([0, 0, width - width_of(&state) - 2, 1]),
        x,
        view,
    );
    tabs(canvas, screens.id());
}

fn solver_state(view: View, screens: &Screens) -> (String, Style) {
    let results = view.results;
    let record = screens.current().record(view).or(results.latest());
    match (results.live(), view.background.studying(), record) {
        (Some(live), ..) if live.paused => ("paused".into(), ALARM),
        (Some(_), ..) if view.setup.speed != Speed::Full => ("solving in slow motion".into(), KEY),
        (Some(_), ..) => {
            let seconds = results.trace().latest.map_or(0.0, |sample| sample.seconds);
            (format!("solving {} s", decimal(seconds, 1)), KEY)
        }
        (_, Some(study), _) => (format!("study {}/{}", study.done, study.total), KEY),
        (.., Some(record)) if view.is_stale(record) => ("result is stale".into(), ALARM),
        (.., Some(record)) if record.outcome.is_optimal() => {
            let proof = if !record.outcome.frozen().is_empty() {
                "the rest is optimal"
            } else if summary::limits(&record.outcome).is_some() {
                "optimal within limits"
            } else {
                "proved optimal"
            };
            (proof.into(), GOOD)
        }
        (.., Some(record)) if record.is_today() => ("today".into(), PLAIN),
        (.., Some(_)) => ("done".into(), PLAIN),
        _ => ("ready".into(), FAINT),
    }
}

fn title(canvas: &mut Canvas, x: i32, view: View) {
    let cycle_time = match view.setup.cycle_time(view.line()) {
        Some(time) => format!(
            " · cycle {}{}",
            view.line().duration(time.to_f64()),
            takt(view, time)
        ),
        None => " · no cycle time".into(),
    };
    let unsaved = if view.has_unsaved_work() {
        "  ● unsaved"
    } else {
        ""
    };
    let room = canvas.size().0 - x - width_of(&cycle_time) - width_of(unsaved);
    let x = canvas.text(
        x,
        0,
        &fit(&view.document.title(), room.max(SHORTEST_TITLE)),
        BOLD,
    );
    let x = canvas.text(x, 0, &cycle_time, PLAIN);
    canvas.text(x, 0, unsaved, ALARM);
}

/// The customer's takt, where an uptime sets it apart from the cycle.
fn takt(view: View, cycle_time: Time) -> String {
    let line = view.setup.outline(view.line());
    match line.takt() {
        Ok(takt) if line.uptime.is_some() && takt != cycle_time => {
            format!(" · takt {}", line.duration(takt.to_f64()))
        }
        _ => String::new(),
    }
}

fn tabs(canvas: &mut Canvas, current: ScreenId) {
    let has_names = canvas.size().0 >= WIDTH_FOR_NAMES;
    let mut x = 0;
    for &screen in &ScreenId::ALL[1..] {
        let number = screen as usize;
        let end = if screen == current {
            canvas.text(x, 1, &format!("▸{number} {screen} "), SELECTED)
        } else {
            let name = if has_names {
                format!(" {screen}")
            } else {
                String::new()
            };
            let end = canvas.text(x + 1, 1, &number.to_string(), KEY);
            canvas.text(end, 1, &name, PLAIN) + 1
        };
        canvas.hit([x, 1, end - x, 1], Hit::Action(Action::Show(screen)));
        x = end + 1;
    }
}
