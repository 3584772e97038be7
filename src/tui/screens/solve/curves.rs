//! The live charts: cost, temperature and acceptance.

use ratatui::style::Style;

use crate::line::text::{decimal, grouped};
use crate::report::summary;
use crate::search::Sample;
use crate::tui::app::App;
use crate::tui::canvas::Canvas;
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

pub(super) fn draw(app: &App, canvas: &mut Canvas) {
    let ((width, height), trace) = (canvas.size(), &app.sitting.trace);
    let Some(latest) = trace.latest else {
        let hint = match (&app.sitting.live, app.sitting.shown.last()) {
            (Some(_), _) => "Searching…",
            (_, Some(_)) => {
                "The result came with no steps to chart. To watch a search, choose another method."
            }
            _ => {
                "Press Space to start. The search is drawn here as it runs, and you can change its parameters meanwhile."
            }
        };
        return canvas.panel([0, 0, width, height], "Search", "").hint(hint);
    };
    let origin = app.sitting.live.as_ref().map(|live| &live.origin).or(app
        .sitting
        .runs
        .last()
        .map(|record| &record.origin));
    let step = origin.map_or("step", |origin| origin.setup.method(&origin.line).step);
    let effort = format!(
        "{step} {} · {} evaluations",
        grouped(latest.step),
        grouped(latest.evaluations)
    );
    let ended = app
        .sitting
        .runs
        .last()
        .and_then(|record| record.outcome.run())
        .filter(|_| app.sitting.live.is_none());
    let title = ended.map_or_else(
        || summary::capital(latest.stage),
        |run| format!("{} {}", run.method, summary::stop(run.stop)),
    );
    let remark = if width < 70 {
        format!("{step} {}", grouped(latest.step))
    } else {
        effort
    };
    let mut canvas = canvas.panel([0, 0, width, height], &title, &remark);
    let (width, height) = canvas.size();
    let points = |read: Reading| -> Vec<(f64, f64)> {
        trace
            .samples
            .iter()
            .chain([&latest])
            .filter_map(|sample| Some((sample.step as f64, read(sample)?)))
            .collect()
    };
    let mut x = canvas.text(1, 0, &summary::capital(latest.measure), BOLD);
    for (name, value, style) in COSTS
        .iter()
        .filter_map(|(name, read, style)| Some((name, read(&latest)?, style)))
    {
        x = canvas.text(x + 2, 0, &format!("{name} {}", brief(value, 8)), *style);
    }
    let costs = COSTS.map(|(name, read, style)| {
        if name == "now" {
            Series::dots(points(read), style)
        } else {
            Series::curve(points(read), style)
        }
    });
    let Some(temperature) = trace
        .samples
        .iter()
        .chain([&latest])
        .rev()
        .find_map(|sample| sample.temperature)
    else {
        return chart::draw(&mut canvas.part([0, 1, width, height - 1]), &costs, step);
    };
    let split = width * 11 / 20;
    chart::draw(
        &mut canvas.part([0, 1, split - 1, height - 1]),
        &costs,
        step,
    );
    let accepted = latest.acceptance.map_or("–".into(), |share| {
        format!("{}%", decimal(100.0 * share, 0))
    });
    let (top, tall) = (i32::from(x + 1 >= split || width < 80), height >= 14);
    let lower = if tall { height / 2 + 1 } else { height };
    canvas.text(
        split,
        top,
        &format!("Temperature {}", brief(temperature, 7)),
        WARM.patch(BOLD),
    );
    canvas.text(
        split,
        if tall { lower } else { top + 1 },
        &format!("Moves accepted {accepted}"),
        if tall { BOLD } else { PLAIN },
    );
    let first = top + if tall { 1 } else { 2 };
    chart::draw(
        &mut canvas.part([split, first, width - split, lower - first]),
        &[Series::curve(points(|sample| sample.temperature), WARM)],
        step,
    );
    let shares = [Series::dots(
        points(|sample| Some(100.0 * sample.acceptance?)),
        ACCENT,
    )];
    chart::draw(
        &mut canvas.part([split, lower + 1, width - split, height - lower - 1]),
        &shares,
        step,
    );
}
