//! The curves, the study and the scatter.

use std::rc::Rc;

use crate::balance::Balance;
use crate::report::varied::Varied;
use crate::report::{study, summary};
use crate::solve::Outcome;
use crate::study::Scatter;
use crate::tui::canvas::{Canvas, wrap};
use crate::tui::model::background::{Background, Studying};
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::theme::{self, ACCENT, BOLD, FAINT, PLAIN};
use crate::tui::widgets::brief;
use crate::tui::widgets::chart::{self, Series};
use crate::tui::widgets::table_of_plans;

/// More curves than this cannot be told apart.
const MOST_CURVES: usize = 8;
/// Where the logarithmic time axis begins.
const SOONEST: f64 = 1e-4;

/// The selected run, over the latest others that measure the same thing on the same line.
pub(super) fn curves(canvas: &mut Canvas, runs: &[Rc<Record>], selected: usize) {
    let selected = runs.get(selected);
    if let Some(record) = selected.filter(|it| {
        matches!(
            it.outcome,
            Outcome::Risks(_) | Outcome::Crossing(_) | Outcome::Fragility(_)
        )
    }) {
        table_of_plans::draw(canvas, record.line(), &record.outcome, None);
        return canvas.ignore_mouse();
    }
    if let Some(rows) = selected.and_then(|record| record.outcome.rows()) {
        return table(canvas, rows);
    }
    let Some(selected) = selected.filter(|record| !record.curve.is_empty()) else {
        return canvas
            .hint("The curves of searches are overlaid here: the best result against time.");
    };
    let alike = runs.iter().rev().filter(|run| {
        run.origin.figure == selected.origin.figure
            && run.origin.document == selected.origin.document
    });
    let runs: Vec<_> = alike
        .filter(|run| run.origin.number != selected.origin.number)
        .take(MOST_CURVES - 1)
        .chain([selected])
        .collect();
    // Searches start far above where they end, so the scale keeps near the ends, where runs differ.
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

/// A table has no one figure that improves with time, so its curve is the table itself.
fn table(canvas: &mut Canvas, rows: &[Balance]) {
    let varied = Varied::among(rows);
    let axis = varied.header().to_lowercase();
    let (width, height) = canvas.size();
    let point = |row: &Balance| (varied.count(row) as f64, row.plan.cycle_time.to_f64());
    let points = |is_proved: bool| {
        rows.iter()
            .filter(|row| row.meets_bound() == is_proved)
            .map(point)
            .collect()
    };
    let series = [
        Series::curve(rows.iter().map(point).collect(), FAINT),
        Series::marks(points(false), PLAIN, '?'),
        Series::marks(points(true), ACCENT, '•'),
    ];
    let caption = format!("Cycle time against {axis}: • is proved shortest, ? is not.");
    canvas.text(1, 0, &caption, FAINT);
    let area = [0, 1, width, height - 1];
    chart::draw(&mut canvas.part(area), &series, &axis);
}

pub(super) fn study(canvas: &mut Canvas, background: &Background, top: usize) {
    match (background.studying(), background.findings()) {
        (Some(studying), _) => progress(canvas, studying),
        (_, Some(found)) => findings(canvas, &found.text, top),
        _ => canvas.hint(
            "Press y to study methods and parameters on this line: \
             many runs, their means, and which factors matter.",
        ),
    }
}

fn progress(canvas: &mut Canvas, studying: &Studying) {
    let (width, height) = canvas.size();
    let &Studying { done, total, .. } = studying;
    let text = format!("{done} of {total} runs. Press x to stop and see those done.");
    canvas.centred(0, height / 2 - 1, width, &text, PLAIN);
    let filled = (width - 4) * done as i32 / total.max(1) as i32;
    canvas.fill(2, height / 2, width - 4, "░", FAINT);
    canvas.fill(2, height / 2, filled, "█", ACCENT);
}

fn findings(canvas: &mut Canvas, text: &[String], top: usize) {
    let (width, height) = canvas.size();
    // Only the verdict is a sentence; the rest are tables.
    let mut rows = wrap(&text[0], width - 2);
    rows.extend_from_slice(&text[1..]);
    let verdict = rows.iter().position(String::is_empty).unwrap_or(1);
    let first = top.min(rows.len().saturating_sub(height as usize));
    for (index, y) in (first..rows.len()).zip(0..height) {
        let is_heading = index < verdict || rows[index - 1].is_empty();
        canvas.text(
            1,
            y,
            rows[index].trim_end(),
            if is_heading { BOLD } else { PLAIN },
        );
    }
    if first + (height as usize) < rows.len() {
        canvas.right(width, height - 1, " ↓ more", FAINT);
    }
}

pub(super) fn scatter(canvas: &mut Canvas, view: View) {
    let scattering = view.background.scattering();
    let of_this_line = scattering.filter(|scattering| scattering.line == *view.document.line());
    match of_this_line.map(|scattering| &scattering.scatter) {
        None => canvas.hint(
            "For a line with a conveyor, this plots stoppage against utility work \
             and against workload deviation.",
        ),
        Some(None) => canvas.hint("Evaluating orders…"),
        Some(Some(Err(error))) => canvas.hint(&error.to_string()),
        Some(Some(Ok(scatter))) => plots(canvas, scatter),
    }
}

fn plots(canvas: &mut Canvas, scatter: &Scatter) {
    let (width, height) = canvas.size();
    let orders = study::orders(scatter);
    let caption = format!("Stoppage over {orders}. With r near 1, the measure foretells it.");
    canvas.text(1, 0, &caption, FAINT);
    for (proxy, x) in Scatter::PROXIES.into_iter().zip([0, width / 2]) {
        let mut half = canvas.part([x, 1, width / 2 - 1, height - 1]);
        let name = summary::label(&proxy.to_string());
        let title = format!(
            "{}: {}",
            summary::capital(&name),
            study::correlation(scatter, proxy)
        );
        half.text(1, 0, &title, BOLD);
        let dots = [Series::dots(scatter.pairs(proxy), ACCENT)];
        chart::draw(
            &mut half.part([0, 1, width / 2 - 1, height - 2]),
            &dots,
            &name,
        );
    }
}
