//! A row per station: work by model, walking, waiting, and each stop across all rows.

use std::ops::Range;

use super::{brief, strip};
use crate::line::Model;
use crate::report::axis::ticks;
use crate::sequence::stoppage::{Activity, Timeline};
use crate::tui::canvas::{Canvas, Hit, fit, width_of};
use crate::tui::theme::{self, ALARM, BOLD, FAINT, KEY, MARKED, OVERLOAD, PLAIN, SELECTED, WARM};

const TOTAL_WIDTH: i32 = 8;

pub(in crate::tui) struct Gantt<'a> {
    pub timeline: &'a Timeline,
    pub models: &'a [Model],
    /// The time in view.
    pub span: Range<f64>,
    pub rows: Range<usize>,
    /// A row, and a moment in it.
    pub cursor: Option<(usize, f64)>,
}

impl Gantt<'_> {
    /// The first row is the time axis. A station takes two rows where there is room for a gap.
    pub fn draw(&self, canvas: &mut Canvas) {
        let ((width, height), timeline) = (canvas.size(), self.timeline);
        let left = timeline
            .rows
            .iter()
            .map(|row| width_of(&row.name))
            .max()
            .unwrap_or(0)
            .min(12)
            + 2;
        let columns = (width - left - TOTAL_WIDTH).max(1);
        let per_column = (self.span.end - self.span.start) / f64::from(columns);
        let x = |time: f64| {
            left + ((time - self.span.start) / per_column)
                .round()
                .clamp(0.0, f64::from(columns)) as i32
        };
        for tick in ticks(self.span.start, self.span.end, (columns / 9) as usize)
            .filter(|&tick| x(tick) + 5 < left + columns)
        {
            canvas.text(x(tick), 0, &format!("▏{}", brief(tick, 7)), FAINT);
        }
        canvas.right(width, 0, "caused", FAINT);
        let first_stop = timeline
            .stops
            .partition_point(|stop| stop.end <= self.span.start);
        let stops = &timeline.stops[first_stop
            ..timeline
                .stops
                .partition_point(|stop| stop.start < self.span.end)
                .max(first_stop)];
        let (caused, letters) = (
            timeline.stoppage_by_station(),
            strip::letters_needed(self.models),
        );
        let pitch = if height > 2 * self.rows.len() as i32 {
            2
        } else {
            1
        };
        let stop_columns = |start: f64, end: f64| {
            let from = x(start).min(left + columns - 1);
            from..x(end).max(from + 1)
        };
        let mut stopped = vec![false; (left + columns) as usize];
        stops
            .iter()
            .flat_map(|stop| stop_columns(stop.start, stop.end))
            .for_each(|column| stopped[column as usize] = true);
        for (station, y) in self.rows.clone().zip((1..).step_by(pitch)) {
            let (row, cursor) = (
                &timeline.rows[station],
                self.cursor
                    .filter(|cursor| cursor.0 == station)
                    .map(|cursor| cursor.1),
            );
            canvas.text(
                0,
                y,
                &fit(
                    &format!("{}{}", if cursor.is_some() { "▸" } else { " " }, row.name),
                    left - 1,
                ),
                if cursor.is_some() { SELECTED } else { BOLD },
            );
            canvas.fill(left, y, columns, "·", FAINT);
            let first = row.bars.partition_point(|bar| bar.end <= self.span.start);
            let mut grounds = vec![WARM; (left + columns) as usize];
            for bar in row.bars[first..]
                .iter()
                .take_while(|bar| bar.start < self.span.end)
                .filter(|bar| x(bar.end) > x(bar.start))
            {
                let (from, to) = (x(bar.start), x(bar.end));
                let Activity::Work(unit) = bar.activity else {
                    canvas.fill(from, y, to - from, "‹", PLAIN);
                    continue;
                };
                let name = &timeline.sequence[unit];
                let forms = [
                    format!("▏{name} #{}", unit + 1),
                    format!("▏{name}"),
                    format!("▏{}", name.chars().take(letters).collect::<String>()),
                    "▏".into(),
                ];
                let (text, tint) = (
                    forms.iter().find(|form| width_of(form) <= to - from),
                    theme::tint(strip::model_index(self.models, name)),
                );
                let is_chosen = cursor.is_some_and(|moment| (bar.start..bar.end).contains(&moment));
                canvas.cell(
                    from,
                    y,
                    to - from,
                    text.map_or("", String::as_str),
                    if is_chosen { tint.patch(MARKED) } else { tint },
                );
                grounds[from as usize..to as usize].fill(tint);
            }
            for column in (left..left + columns).filter(|&column| stopped[column as usize]) {
                canvas.text(column, y, "┊", grounds[column as usize]);
                (1..pitch as i32).for_each(|below| _ = canvas.text(column, y + below, "┊", WARM));
            }
            for stop in stops.iter().filter(|stop| stop.station == station) {
                stop_columns(stop.start, stop.end)
                    .for_each(|column| _ = canvas.text(column, y, "✕", OVERLOAD));
            }
            (0..columns).for_each(|column| {
                canvas.hit(
                    [left + column, y, 1, 1],
                    Hit::Moment(
                        station,
                        self.span.start + (f64::from(column) + 0.5) * per_column,
                    ),
                );
            });
            canvas.right(
                width,
                y,
                &brief(caused[station], 7),
                if caused[station] > 0.0 { ALARM } else { FAINT },
            );
        }
        if let Some((_, moment)) = self.cursor.filter(|cursor| self.span.contains(&cursor.1)) {
            canvas.text(x(moment).min(left + columns - 1), 0, "▼", KEY);
        }
    }
}

/// The whole run in one row: how much the line stops when, with the part in view between brackets.
pub(in crate::tui) fn overview(
    canvas: &mut Canvas,
    y: i32,
    timeline: &Timeline,
    span: &Range<f64>,
) {
    let (left, end) = (canvas.text(0, y, " whole ", FAINT) + 1, timeline.end());
    let columns = (canvas.size().0 - left - 2).max(1) as usize;
    let column = |time: f64| ((time / end * columns as f64) as usize).min(columns - 1);
    let mut stopped = vec![0.0; columns];
    timeline
        .stops
        .iter()
        .for_each(|stop| stopped[column(stop.start)] += stop.end - stop.start);
    let most = stopped.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    for (x, &time) in (left..).zip(&stopped) {
        canvas.text(
            x,
            y,
            ["─", "▂", "▄", "▆", "█"][(time / most * 4.0).ceil() as usize],
            if time > 0.0 { WARM } else { FAINT },
        );
    }
    canvas.text(left + column(span.start) as i32 - 1, y, "[", KEY);
    canvas.text(left + column(span.end) as i32 + 1, y, "]", KEY);
}
