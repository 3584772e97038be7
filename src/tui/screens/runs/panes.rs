//! The curves, the study and the scatter.

use crate::report::{study, summary};
use crate::study::Scatter;
use crate::tui::app::App;
use crate::tui::canvas::{Canvas, wrap};
use crate::tui::theme::{self, ACCENT, BOLD, FAINT, PLAIN};
use crate::tui::widgets::brief;
use crate::tui::widgets::chart::{self, Series};

const MOST_CURVES: usize = 8;
/// Where the logarithmic time axis begins.
const SOONEST: f64 = 1e-4;

/// The selected run, over the latest others that measure the same thing on the same line.
pub(super) fn curves(app: &App, canvas: &mut Canvas) {
    let Some(selected) = app
        .sitting
        .runs
        .get(app.runs.selected)
        .filter(|record| !record.curve.is_empty())
    else {
        return canvas
            .hint("The curves of searches are overlaid here: the best result against time.");
    };
    let alike = app.sitting.runs.iter().rev().filter(|run| {
        run.origin.figure == selected.origin.figure
            && run.origin.document == selected.origin.document
    });
    let runs: Vec<_> = alike
        .filter(|run| run.origin.number != selected.origin.number)
        .take(MOST_CURVES - 1)
        .chain([selected])
        .collect();
    // Searches start far above where they end, so the scale is kept near the ends, where runs differ.
    let ends = || runs.iter().filter_map(|run| Some(run.curve.last()?.1));
    let (least, most) = (ends().fold(f64::MAX, f64::min), ends().fold(0.0, f64::max));
    let ceiling = most + (2.0 * (most - least)).max(0.5 * most);
    let mut series = Vec::new();
    for run in &runs {
        let points: Vec<(f64, f64)> = run
            .curve
            .iter()
            .map(|&(seconds, figure)| (seconds.max(SOONEST).log10(), figure.min(ceiling)))
            .collect();
        let steps = points
            .iter()
            .zip(points.iter().skip(1))
            .flat_map(|(&from, to)| [from, (to.0, from.1)]);
        series.push(Series::curve(
            steps.chain(points.last().copied()).collect(),
            theme::curve(run.origin.number),
        ));
        let digit = char::from_digit(run.origin.number as u32 % 10, 10).unwrap_or('•');
        series.push(Series::marks(
            points.last().copied().into_iter().collect(),
            theme::curve(run.origin.number).patch(BOLD),
            digit,
        ));
    }
    let (width, height) = canvas.size();
    canvas.text(
        1,
        0,
        &format!(
            "Best {} against time. Each curve ends in its run's number.",
            summary::label(selected.origin.figure)
        ),
        FAINT,
    );
    chart::draw_with(
        &mut canvas.part([0, 1, width, height - 1]),
        &series,
        "seconds, log scale",
        |power| brief(10_f64.powf(power), 6),
    );
}

pub(super) fn study(app: &App, canvas: &mut Canvas, top: usize) {
    let (width, height) = canvas.size();
    match (&app.background.studying, &app.background.findings) {
        (Some(study), _) => {
            canvas.centred(
                0,
                height / 2 - 1,
                width,
                &format!("{} of {} runs. Press x to stop and see those done.", study.done, study.total),
                PLAIN,
            );
            canvas.fill(2, height / 2, width - 4, "░", FAINT);
            canvas.fill(2, height / 2, (width - 4) * study.done as i32 / study.total.max(1) as i32, "█", ACCENT);
        }
        (_, Some((_, text))) => {
            // Only the verdict is a sentence; the rest are tables.
            let text: Vec<String> = wrap(&text[0], width - 2).into_iter().chain(text[1..].iter().cloned()).collect();
            let verdict = text.iter().position(String::is_empty).unwrap_or(1);
            let first = top.min(text.len().saturating_sub(height.max(0) as usize));
            for (index, y) in (first..text.len()).zip(0..height) {
                canvas.text(
                    1,
                    y,
                    text[index].trim_end(),
                    if index < verdict || text[index - 1].is_empty() { BOLD } else { PLAIN },
                );
            }
            if first + (height as usize) < text.len() {
                canvas.right(width, height - 1, " ↓ more", FAINT);
            }
        }
        _ => canvas.hint(
            "Press y to study methods and parameters on this line: many runs, their means, and which factors matter.",
        ),
    }
}

pub(super) fn scatter(app: &App, canvas: &mut Canvas) {
    let (width, height) = canvas.size();
    match app.background.scatter.as_ref().filter(|(line, _)| *line == app.document.line) {
        None => canvas.hint(
            "For a line with a conveyor, this plots stoppage against utility work and against workload deviation.",
        ),
        Some((_, None)) => canvas.hint("Evaluating orders…"),
        Some((_, Some(Err(error)))) => canvas.hint(&error.to_string()),
        Some((_, Some(Ok(scatter)))) => {
            canvas.text(
                1,
                0,
                &format!("Stoppage over {}. With r near 1, the measure foretells it.", study::orders(scatter)),
                FAINT,
            );
            for (proxy, x) in Scatter::PROXIES.into_iter().zip([0, width / 2]) {
                let (mut half, name) =
                    (canvas.part([x, 1, width / 2 - 1, height - 1]), summary::label(&proxy.to_string()));
                half.text(1, 0, &format!("{}: {}", summary::capital(&name), study::correlation(scatter, proxy)), BOLD);
                chart::draw(
                    &mut half.part([0, 1, width / 2 - 1, height - 2]),
                    &[Series::dots(scatter.pairs(proxy), ACCENT)],
                    &name,
                );
            }
        }
    }
}
