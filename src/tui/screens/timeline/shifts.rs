//! All shifts of a simulation: how stoppage and output fell, and who stops the line.

use crate::balance::simulation::{Distribution, Simulation};
use crate::line::Line;
use crate::line::text::{approximate, counted, decimal};
use crate::report::{risks, simulation};
use crate::tui::canvas::{Canvas, fit, pointer, width_of};
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::theme::{ACCENT, BOLD, FAINT, PLAIN, SELECTED, WARM};

const EIGHTHS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
const WIDEST_BIN: i32 = 6;
const HIGHEST_HISTOGRAM: i32 = 16;
const WIDEST_LABEL: i32 = 12;
/// In a narrower window the stations stand alone.
const WIDTH_FOR_BOTH: i32 = 64;

pub(super) fn draw(
    canvas: &mut Canvas,
    view: View,
    record: &Record,
    result: &Simulation,
    selected: usize,
) {
    let (width, height) = canvas.size();
    let line = record.line();
    let headline = view.named(record, simulation::headline(line, result));
    let mut top = canvas.paragraph(1, 0, &format!("{headline}."), BOLD);
    if let Some(culprit) = simulation::culprit(result) {
        top = canvas.paragraph(1, top, &format!("{culprit}."), PLAIN);
    }
    let left = if width < WIDTH_FOR_BOTH { 0 } else { width / 2 };
    let shifts = counted(result.shifts as usize, "shift");
    let rows = ((height - top) / 2).min(HIGHEST_HISTOGRAM);
    if left > 0 {
        let bad = format!(
            " 1 shift in 20 above {} ",
            line.duration(result.stoppage.p95)
        );
        let sure = format!(
            " 19 shifts in 20 make {} or more ",
            decimal(result.output.p5, 0)
        );
        for (title, distribution, remark, y) in [
            (simulation::STOPPAGE, &result.stoppage, bad, top),
            (simulation::OUTPUT, &result.output, sure, top + rows),
        ] {
            histogram(
                &mut canvas.panel([0, y, left, rows], title, ""),
                distribution,
            );
            canvas.text(1, y + rows - 1, &fit(&remark, left - 2), PLAIN);
        }
    }
    let mut inside = canvas.panel(
        [left, top, width - left, 2 * rows],
        simulation::STATIONS,
        &shifts,
    );
    stations(&mut inside, line, result, selected);
}

/// The bin with the median stands out, and the last row has the least, the median and the most.
fn histogram(canvas: &mut Canvas, distribution: &Distribution) {
    let (width, height) = canvas.size();
    let counts = &distribution.counts;
    let pitch = ((width - 2) / counts.len().max(1) as i32).clamp(1, WIDEST_BIN);
    let left = ((width - pitch * counts.len() as i32) / 2).max(0);
    let most = counts.iter().copied().max().unwrap_or(0).max(1) as f64;
    let median = distribution.median_bin();
    for ((bin, &count), place) in counts.iter().enumerate().zip(0..) {
        let eighths = (count as f64 / most * f64::from(8 * (height - 1))).ceil() as i32;
        let style = if bin == median { WARM } else { ACCENT };
        for row in 0..height - 1 {
            let symbol = EIGHTHS[(eighths - 8 * row).clamp(0, 8) as usize];
            canvas.fill(left + place * pitch, height - 2 - row, pitch, symbol, style);
        }
    }
    let [least, middle, highest] =
        [distribution.min, distribution.median, distribution.max].map(approximate);
    let centre = |bin: usize, text: &str| {
        let x = left + bin as i32 * pitch + (pitch - width_of(text)) / 2;
        x.min(width - width_of(text)).max(0)
    };
    let from = centre(median, &middle);
    let to = canvas.text(from, height - 1, &middle, WARM);
    let (first, last) = (
        centre(0, &least),
        centre(counts.len().saturating_sub(1), &highest),
    );
    if first + width_of(&least) < from {
        canvas.text(first, height - 1, &least, FAINT);
    }
    if last > to {
        canvas.text(last, height - 1, &highest, FAINT);
    }
}

fn stations(canvas: &mut Canvas, line: &Line, result: &Simulation, selected: usize) {
    let (width, height) = canvas.size();
    let count = result.stations.len();
    let visible = canvas
        .scrolls()
        .visible("stations", selected, count, height - 1);
    let label = |k: usize| fit(&result.plan.label(k), WIDEST_LABEL);
    let left = 1 + visible
        .clone()
        .map(|k| width_of(&label(k)))
        .max()
        .unwrap_or(0);
    let right = canvas.text(left, 0, "  Overruns  Stoppage", BOLD) + 1;
    let worst = simulation::worst_station(result);
    let most = worst.map_or(1.0, |k| result.stations[k].stoppage);
    for (k, y) in visible.zip(1..) {
        let station = result.stations[k];
        let name = format!("{}{}", pointer(k == selected), label(k));
        canvas.text(0, y, &name, if k == selected { SELECTED } else { BOLD });
        let stoppage = line.with_unit(decimal(station.stoppage, if most < 10.0 { 3 } else { 1 }));
        canvas.text(
            left,
            y,
            &format!("{:>10}{stoppage:>10}", risks::chance(station.overruns)),
            PLAIN,
        );
        let length = station.stoppage / most * f64::from(width - right - 1);
        canvas.fill(
            right,
            y,
            length.round() as i32,
            "■",
            if worst == Some(k) { WARM } else { ACCENT },
        );
    }
}
