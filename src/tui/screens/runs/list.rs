//! The list of runs.

use crate::line::text::decimal;
use crate::report::{standing, summary};
use crate::search::Settings;
use crate::solve::Outcome;
use crate::tui::canvas::{Canvas, Hit, pointer};
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::theme::{self, BOLD, FAINT, PLAIN, SELECTED};
use crate::tui::widgets::brief;

const HEADERS: [&str; 5] = ["Method", "Result", "Bottleneck", "Seconds", "Note"];
/// In a narrower list, the bottleneck gives its room to the method and the result.
const WIDTH_FOR_BOTTLENECK: i32 = 70;

pub(super) fn draw(canvas: &mut Canvas, view: View, selected: usize, marked: Option<usize>) {
    let (width, height) = canvas.size();
    let runs = view.results.runs();
    if runs.is_empty() {
        let advice = "No runs yet. Space starts one, and every result is listed here.";
        return canvas.hint(view.hint(advice));
    }
    let seconds = width - 15;
    let bottleneck = seconds
        - if width < WIDTH_FOR_BOTTLENECK {
            0
        } else {
            width / 6
        };
    let result_edge = 6 + (bottleneck - 6) * 3 / 7;
    let edges = [6, result_edge, bottleneck, seconds, width - 7, width + 1];
    for (edge, header) in edges.windows(2).zip(HEADERS) {
        canvas.cell(edge[0], 0, edge[1] - edge[0] - 1, header, BOLD);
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
    let seconds = run.map(|run| brief(run.seconds, 5)).unwrap_or_default();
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
        bottleneck(record),
        seconds,
        note.into(),
    ]
}

fn bottleneck(record: &Record) -> String {
    record.balance().map_or_else(String::new, |balance| {
        let station = standing::bottleneck_label(&balance.plan, &balance.metrics);
        let load = record.line().duration(balance.metrics.max_load);
        format!("{station}, {load}")
    })
}

/// The result in the fewest words.
fn result(record: &Record) -> String {
    let line = record.line();
    match &record.outcome {
        Outcome::Balance(balance) if balance.start.is_none() => {
            let (plan, metrics) = (&balance.plan, &balance.metrics);
            let efficiency = standing::whole_percent(standing::efficiency(plan, metrics));
            let figures = match (record.origin.figure, &balance.moves, metrics.z) {
                ("cycle_time", ..) => format!("cycle {}", line.duration(plan.cycle_time.to_f64())),
                (_, Some(moves), _) => format!("{efficiency}, {} moved", moves.len()),
                ("z", _, Some(z)) => format!("{efficiency}, Z {}", decimal(z, 4)),
                _ => efficiency,
            };
            format!("{} op., {}, {figures}", metrics.operators, plan.layout)
        }
        Outcome::Balance(balance) => {
            format!("stoppage {}", line.duration(balance.metrics.stoppage))
        }
        Outcome::Staffing(_) => "staffing table".into(),
        Outcome::Moves(_) => "what moves buy".into(),
        Outcome::Crossing(_) => "table of crossings".into(),
        Outcome::Fragility(_) => "table of absences".into(),
        Outcome::Risks(_) => "table of risks".into(),
        outcome => {
            let figures = outcome.figures();
            let &(name, value) = figures
                .iter()
                .find(|figure| figure.0 == record.origin.figure)
                .unwrap_or(&figures[0]);
            let value = match name {
                "stoppage" | "utility_work" => line.duration(value),
                _ => brief(value, 8),
            };
            format!("{} {value}", summary::label(name))
        }
    }
}
