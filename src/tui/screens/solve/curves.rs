//! The live charts: cost, temperature and acceptance.

use ratatui::style::Style;

use crate::line::text::{decimal, grouped};
use crate::report::summary;
use crate::search::Sample;
use crate::tui::canvas::Canvas;
use crate::tui::model::results::Results;
use crate::tui::model::trace::Trace;
use crate::tui::theme::{ACCENT, BOLD, FAINT, GOOD, PLAIN, WARM};
use crate::tui::widgets::brief;
use crate::tui::widgets::chart::{self, Series};

type Reading = fn(&Sample) -> Option<f64>;

const COSTS: [(&str, Reading, Style); 4] = [
    ("now", |sample| sample.current, FAINT),
    ("mean", |sample| sample.mean, WARM),
    ("best", |sample| sample.best, ACCENT),
    ("bound", |sample| sample.bound, GOOD),
];

pub(super) fn draw(canvas: &mut Canvas, results: &Results) {
    let trace = results.trace();
    let Some(latest) = trace.latest else {
        return canvas.framed("Search", "").hint(hint(results));
    };
    let last_run = results.runs().last();
    let (origin, ended) = match results.live() {
        Some(live) => (Some(&live.origin), None),
        None => (
            last_run.map(|run| &run.origin),
            last_run.and_then(|run| run.outcome.run()),
        ),
    };
    let step = origin.map_or("step", |origin| origin.setup.method(&origin.line).step);
    let title = match ended {
        Some(run) => format!("{} {}", run.method, summary::stop(run.stop)),
        None => summary::capital(latest.stage),
    };
    let steps = format!("{step} {}", grouped(latest.step));
    let effort = if canvas.size().0 < 70 {
        steps
    } else {
        format!("{steps} · {} evaluations", grouped(latest.evaluations))
    };
    let mut canvas = canvas.framed(&title, &effort);
    let (width, height) = canvas.size();
    let mut x = canvas.text(1, 0, &summary::capital(latest.measure), BOLD);
    for (name, read, style) in COSTS {
        if let Some(value) = read(&latest) {
            x = canvas.text(x + 2, 0, &format!("{name} {}", brief(value, 8)), style);
        }
    }
    let costs = COSTS.map(|(name, read, style)| match name {
        "now" => Series::dots(points(trace, read), style),
        _ => Series::curve(points(trace, read), style),
    });
    let Some(temperature) = samples(trace).rev().find_map(|sample| sample.temperature) else {
        return chart::draw(&mut canvas.part([0, 1, width, height - 1]), &costs, step);
    };
    let split = width * 11 / 20;
    chart::draw(
        &mut canvas.part([0, 1, split - 1, height - 1]),
        &costs,
        step,
    );
    // The costs' figures may need the whole of the first row.
    let top = i32::from(x + 1 >= split || width < 80);
    annealing(
        &mut canvas.part([split, 0, width - split, height]),
        top,
        trace,
        temperature,
        step,
    );
}

fn hint(results: &Results) -> &'static str {
    if results.is_solving() {
        "Searching…"
    } else if results.latest().is_some() {
        "The result came with no steps to chart. To watch a search, choose another method."
    } else {
        "Press Space to start. The search is drawn here as it runs, \
         and you can change its parameters meanwhile."
    }
}

fn samples(trace: &Trace) -> impl DoubleEndedIterator<Item = &Sample> {
    trace.samples.iter().chain(&trace.latest)
}

fn points(trace: &Trace, read: Reading) -> Vec<(f64, f64)> {
    samples(trace)
        .filter_map(|sample| Some((sample.step as f64, read(sample)?)))
        .collect()
}

/// The temperature and, where there is room for a second chart, the share of moves accepted.
fn annealing(canvas: &mut Canvas, top: i32, trace: &Trace, temperature: f64, step: &str) {
    let (width, height) = canvas.size();
    let share = trace.latest.and_then(|latest| latest.acceptance);
    let share = share.map_or("–".into(), |share| {
        format!("{}%", decimal(100.0 * share, 0))
    });
    let accepted = format!("Moves accepted {share}");
    let temperatures = [Series::curve(
        points(trace, |sample| sample.temperature),
        WARM,
    )];
    canvas.text(
        0,
        top,
        &format!("Temperature {}", brief(temperature, 7)),
        WARM.patch(BOLD),
    );
    if height < 14 {
        canvas.text(0, top + 1, &accepted, PLAIN);
        let area = [0, top + 2, width, height - top - 2];
        return chart::draw(&mut canvas.part(area), &temperatures, step);
    }
    let middle = height / 2 + 1;
    chart::draw(
        &mut canvas.part([0, top + 1, width, middle - top - 1]),
        &temperatures,
        step,
    );
    canvas.text(0, middle, &accepted, BOLD);
    let shares = [Series::dots(
        points(trace, |sample| Some(100.0 * sample.acceptance?)),
        ACCENT,
    )];
    chart::draw(
        &mut canvas.part([0, middle + 1, width, height - middle - 1]),
        &shares,
        step,
    );
}
