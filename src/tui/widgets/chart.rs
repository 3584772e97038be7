//! Curves and scatters, with the ends of both axes labelled.

use ratatui::style::Style;
use ratatui::symbols::Marker;
use ratatui::widgets::{Axis, Chart, Dataset, GraphType};

use super::brief;
use crate::tui::canvas::{Canvas, width_of};
use crate::tui::theme::FAINT;

pub(in crate::tui) struct Series {
    pub points: Vec<(f64, f64)>,
    pub style: Style,
    pub joined: bool,
    /// A symbol for each point, in place of fine dots, so that not only colour tells series apart.
    pub symbol: Option<char>,
}

impl Series {
    pub fn curve(points: Vec<(f64, f64)>, style: Style) -> Self {
        Self {
            points,
            style,
            joined: true,
            symbol: None,
        }
    }

    pub fn dots(points: Vec<(f64, f64)>, style: Style) -> Self {
        Self {
            joined: false,
            ..Self::curve(points, style)
        }
    }

    pub fn marks(points: Vec<(f64, f64)>, style: Style, symbol: char) -> Self {
        Self {
            symbol: Some(symbol),
            ..Self::dots(points, style)
        }
    }
}

fn bounds(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let [least, most] = values
        .filter(|value| value.is_finite())
        .fold([f64::MAX, f64::MIN], |[least, most], value| {
            [least.min(value), most.max(value)]
        });
    match most - least {
        span if span > 1e-9 * most.abs() => [least, most],
        span if span >= 0.0 => [
            if least >= 0.0 {
                (least - 1.0).max(0.0)
            } else {
                least - 1.0
            },
            most + 1.0,
        ],
        _ => [0.0, 1.0],
    }
}

/// `across` names the horizontal axis.
pub(in crate::tui) fn draw(canvas: &mut Canvas, series: &[Series], across: &str) {
    draw_with(canvas, series, across, |value| brief(value, 6));
}

pub(in crate::tui) fn draw_with(
    canvas: &mut Canvas,
    series: &[Series],
    across: &str,
    label: impl Fn(f64) -> String,
) {
    let (width, height) = canvas.size();
    let all = || series.iter().flat_map(|series| &series.points);
    let (x, y) = (
        bounds(all().map(|point| point.0)),
        bounds(all().map(|point| point.1)),
    );
    let ticks = [
        (0, y[1]),
        (height - 2, y[0]),
        (
            (height - 2) / 2,
            y[1] - (y[1] - y[0]) * f64::from((height - 2) / 2) / f64::from(height - 2),
        ),
    ];
    // Three digits of the span tell the ticks apart; more are noise.
    let step = 10_f64.powf((y[1] - y[0]).log10().floor() - 2.0);
    let ticks: Vec<(i32, String)> = ticks
        .iter()
        .take(if height > 8 { 3 } else { 2 })
        .map(|&(row, value)| (row, brief((value / step).round() * step, 6)))
        .collect();
    let left = ticks
        .iter()
        .map(|tick| width_of(&tick.1))
        .max()
        .unwrap_or(0);
    if width < left + 6 || height < 3 {
        return;
    }
    for row in 0..height - 1 {
        let has_tick = ticks.iter().any(|tick| tick.0 == row);
        canvas.text(left, row, if has_tick { "┤" } else { "│" }, FAINT);
    }
    for (row, text) in &ticks {
        canvas.right(left, *row, text, FAINT);
    }
    let ends = x.map(label);
    canvas.fill(left, height - 1, width - left, "─", FAINT);
    canvas.text(left, height - 1, &format!("└{} ", ends[0]), FAINT);
    canvas.right(width, height - 1, &format!(" {}", ends[1]), FAINT);
    if width_of(across) + 2 * width_of(&ends[0]).max(width_of(&ends[1])) + 6 < width - left {
        canvas.centred(
            left,
            height - 1,
            width - left,
            &format!(" {across} "),
            FAINT,
        );
    }
    let datasets = series
        .iter()
        .filter(|series| series.symbol.is_none())
        .map(|series| {
            let kind = if series.joined && series.points.len() > 1 {
                GraphType::Line
            } else {
                GraphType::Scatter
            };
            Dataset::default()
                .marker(Marker::Braille)
                .graph_type(kind)
                .style(series.style)
                .data(&series.points)
        });
    let chart = Chart::new(datasets.collect())
        .x_axis(Axis::default().bounds(x))
        .y_axis(Axis::default().bounds(y));
    canvas.render([left + 1, 0, width - left - 1, height - 1], chart);
    let cell = |value: f64, [least, most]: [f64; 2], cells: i32| {
        ((value - least) / (most - least) * (f64::from(cells) - 0.5)) as i32
    };
    for (series, symbol) in series
        .iter()
        .filter_map(|series| Some((series, series.symbol?.to_string())))
    {
        for point in &series.points {
            canvas.text(
                left + 1 + cell(point.0, x, width - left - 1),
                height - 2 - cell(point.1, y, height - 1),
                &symbol,
                series.style,
            );
        }
    }
}
