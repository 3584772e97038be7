//! The best result so far, in small.

use crate::line::text::counted;
use crate::report::summary;
use crate::solve::Outcome;
use crate::tui::app::App;
use crate::tui::canvas::{Canvas, Scroll};
use crate::tui::model::record::Record;
use crate::tui::model::setup::least_operators;
use crate::tui::screens::{standing, title};
use crate::tui::theme::{BOLD, FAINT, PLAIN};
use crate::tui::widgets::floor::{self, View};
use crate::tui::widgets::{brief, idle_map, staffing, strip};

pub(super) fn draw(app: &App, canvas: &mut Canvas) {
    let (width, height) = canvas.size();
    let Some(record) = app.sitting.shown.last() else {
        let line = &app.document.line;
        let size = if line.tasks.is_empty() {
            counted(line.total_demand() as usize, "unit")
        } else {
            counted(line.tasks.len(), "task")
        };
        let least = least_operators(line)
            .filter(|_| !line.tasks.is_empty())
            .map(|least| format!(", and at least {}", counted(least, "operator")));
        let hint = format!(
            "{size}, {}{}. The best result so far is drawn here.",
            counted(line.models.len(), "model"),
            least.unwrap_or_default()
        );
        return canvas
            .panel([0, 0, width, height], "Best result", "")
            .hint(&hint);
    };
    let mut canvas = canvas.panel(
        [0, 0, width, height],
        &title(app, record),
        &standing(app, record),
    );
    let (width, height) = canvas.size();
    match (&record.outcome, record.plan(), record.sequence()) {
        (Outcome::Staffing(table), ..) => {
            staffing::draw(&mut canvas, record.line(), table, None, &Scroll::default());
        }
        (_, Some((plan, evaluation)), _) => plan_in_small(
            &mut canvas,
            record,
            View {
                line: record.line(),
                plan,
                evaluation,
                cycle: 0,
                selected: None,
                moves: None,
            },
        ),
        (.., Some((sequence, models))) => {
            let rows = strip::rows(sequence, models, width).min(height - 3).max(1);
            strip::draw(
                &mut canvas.part([0, 0, width, rows]),
                sequence,
                models,
                &[],
                &Scroll::default(),
            );
            facts(&mut canvas.part([0, rows + 1, width, height]), record);
        }
        _ => {}
    }
    canvas.ignore_mouse();
}

fn facts(canvas: &mut Canvas, record: &Record) {
    let mut facts = summary::facts(record.line(), &record.outcome);
    facts.sort_by_key(|(name, _)| !matches!(*name, "Improvement" | "Objective"));
    for ((name, value), y) in facts.iter().zip(0..) {
        let x = canvas.text(1, y, name, FAINT);
        canvas.text(x + 1, y, value, PLAIN);
    }
}

fn plan_in_small(canvas: &mut Canvas, record: &Record, view: View) {
    let ((width, height), stations) = (canvas.size(), view.plan.stations.len());
    let (metrics, two_sided) = (&view.evaluation.metrics, view.plan.layout.is_two_sided());
    let smoothness = metrics.z.filter(|_| !two_sided).map_or_else(
        || format!("max idle {}", metrics.max_idle),
        |z| format!("Z {}", brief(z, 8)),
    );
    let bound = match record.balance().and_then(|balance| balance.bound) {
        Some(crate::balance::Bound::Operators(least)) => format!(" · lower bound {least}"),
        Some(crate::balance::Bound::CycleTime(least)) => format!(" · lower bound {least}"),
        None => String::new(),
    };
    let figures = format!(
        "{smoothness} · efficiency {}%{bound}",
        brief(100.0 * metrics.efficiency, 4)
    );
    let rich = height >= floor::height(view.plan, 1) + 7;
    let top = if rich {
        floor::height(view.plan, if height >= 24 && !two_sided { 2 } else { 1 })
    } else {
        height - i32::from(!two_sided || height > 7)
    };
    floor::draw(&mut canvas.part([0, 0, width, top]), view, None, &|_| None);
    canvas.text(1, top, &figures, PLAIN);
    if rich {
        let (mut map, rows) = (
            canvas.part([0, top + 1, width, height - top - 1]),
            (height - top - 2) as usize,
        );
        let shown = if stations > rows { rows - 1 } else { stations };
        map.text(1, 0, "Idle", BOLD);
        (0..shown)
            .zip(1..)
            .for_each(|(k, y)| _ = map.text(1, y, &view.plan.label(k), BOLD));
        idle_map::draw(
            &mut map.part([6, 0, width - 6, height]),
            view,
            0..shown,
            None,
        );
        if shown < stations {
            map.text(
                1,
                rows as i32,
                &format!("and {} more on the Stations screen", stations - shown),
                FAINT,
            );
        }
    }
}
