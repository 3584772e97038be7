//! The list of runs.

use crate::line::text::decimal;
use crate::report::summary;
use crate::search::Settings;
use crate::solve::Outcome;
use crate::tui::canvas::{Canvas, Hit, pointer};
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::theme::{self, BOLD, FAINT, PLAIN, SELECTED};
use crate::tui::widgets::brief;

const HEADERS: [&str; 4] = ["Method", "Result", "Seconds", "Note"];

pub(super) fn draw(canvas: &mut Canvas, view: View, selected: usize, marked: Option<usize>) {
    let (width, height) = canvas.size();
    let runs = view.results.runs();
    if runs.is_empty() {
        let advice = "No runs yet. Space starts one, and every result is listed here.";
        return canvas.hint(view.hint(advice));
    }
    let edges = [6, width * 2 / 5, width - 18, width - 9, width + 1];
    for (x, header) in edges.into_iter().zip(HEADERS) {
        canvas.text(x, 0, header, BOLD);
    }
    let visible = canvas
        .scrolls()
        .visible("runs", selected, runs.len(), height - 1);
    for (index, y) in visible.zip(1..) {
        let record = &runs[index];
        let number = record.origin.number;
        let is_selected = index == selected;
        let is_stale = view.is_stale(record);
        let style = |usual| if is_selected { SELECTED } else { usual };
        let mark = if marked == Some(index) && !is_selected {
            "◆"
        } else {
            pointer(is_selected)
        };
        canvas.cell(0, y, width, &format!("{mark}{number:>3}"), style(PLAIN));
        canvas.text(4, y, "━", style(theme::curve(number)));
        let style = style(if is_stale { FAINT } else { PLAIN });
        for (edge, text) in edges.windows(2).zip(cells(record, is_stale)) {
            canvas.cell(edge[0], y, edge[1] - edge[0] - 1, &text, style);
        }
        canvas.hit([0, y, width, 1], Hit::Row(index));
    }
}

fn cells(record: &Record, is_stale: bool) -> [String; HEADERS.len()] {
    let run = record.outcome.run();
    let seed = run
        .filter(|run| run.seed != Settings::default().seed)
        .map(|run| format!(" seed {}", run.seed))
        .unwrap_or_default();
    let seconds = run.map(|run| brief(run.seconds, 6)).unwrap_or_default();
    let note = if is_stale {
        "stale"
    } else if record.outcome.is_optimal() {
        "optimal"
    } else {
        ""
    };
    [
        record.method() + &seed,
        result(record),
        seconds,
        note.into(),
    ]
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
