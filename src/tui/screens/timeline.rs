//! The Timeline screen: where the line stops, and why.

use std::ops::Range;

use crate::error::{Result, refuse};
use crate::line::Line;
use crate::line::text::{counted, decimal, percent};
use crate::sequence::stoppage::{Activity, Timeline};
use crate::tui::app::App;
use crate::tui::canvas::{Canvas, Hit, Scroll};
use crate::tui::keymap::Action;
use crate::tui::theme::{ALARM, BOLD, FAINT, OVERLOAD, PLAIN, WARM};
use crate::tui::widgets::gantt::{self, Gantt};
use crate::tui::widgets::{stops, strip};

/// The cycles in view before any zoom.
const CYCLES_IN_VIEW: f64 = 14.0;
const ZOOM_STEP: f64 = 1.6;

#[derive(Default)]
pub(in crate::tui) struct State {
    row: usize,
    /// The cursor's time, and the time at the left edge.
    moment: f64,
    start: f64,
    zoom: i32,
    comparing: bool,
    scrolls: [Scroll; 2],
}

impl State {
    fn length(&self, timeline: &Timeline) -> f64 {
        (timeline.end().min(CYCLES_IN_VIEW * timeline.cycle_time) / ZOOM_STEP.powi(self.zoom))
            .min(timeline.end())
    }

    fn span(&self, timeline: &Timeline) -> Range<f64> {
        let start = self
            .start
            .min(timeline.end() - self.length(timeline))
            .max(0.0);
        start..start + self.length(timeline)
    }

    fn centre(&mut self, timeline: &Timeline) {
        self.start = self.moment - self.length(timeline) / 2.0;
    }

    fn go_to(&mut self, moment: f64, timeline: &Timeline) {
        self.moment = moment;
        if !self.span(timeline).contains(&moment) {
            self.centre(timeline);
        }
    }
}

pub(in crate::tui) fn act(app: &mut App, action: Action) -> Result<bool> {
    let Some(record) = super::record(app).cloned() else {
        return Ok(false);
    };
    let Ok(timeline) = record.timeline(false) else {
        return Ok(false);
    };
    let state = &mut app.timeline;
    state.row = state.row.min(timeline.rows.len() - 1);
    let (moment, span) = (state.moment, state.span(timeline));
    let mut middles = timeline.rows[state.row]
        .bars
        .iter()
        .filter(|bar| bar.end > bar.start)
        .map(|bar| bar.start.midpoint(bar.end));
    let mut stops = timeline
        .stops
        .iter()
        .map(|stop| (stop.station, stop.start.midpoint(stop.end)));
    match action {
        Action::Up => state.row = state.row.saturating_sub(1),
        Action::Down => state.row += 1,
        Action::Left => state.go_to(
            middles.rfind(|&middle| middle < moment).unwrap_or(moment),
            timeline,
        ),
        Action::Right => state.go_to(
            middles.find(|&middle| middle > moment).unwrap_or(moment),
            timeline,
        ),
        Action::First => state.go_to(middles.next().unwrap_or(0.0), timeline),
        Action::Last => state.go_to(middles.next_back().unwrap_or(0.0), timeline),
        Action::PageUp | Action::PageDown => {
            state.start = span.start
                + (span.end - span.start) * if action == Action::PageUp { -0.8 } else { 0.8 };
            state.moment =
                (moment + state.span(timeline).start - span.start).clamp(0.0, timeline.end());
        }
        Action::ZoomIn | Action::ZoomOut => {
            let whole_in_view = span.end - span.start >= timeline.end();
            state.zoom = (state.zoom
                + if action == Action::ZoomIn {
                    1
                } else {
                    -i32::from(!whole_in_view)
                })
            .min(14);
            state.centre(timeline);
        }
        Action::Earlier | Action::Later => {
            let next = if action == Action::Later {
                stops.clone().find(|stop| stop.1 > moment).or(stops.next())
            } else {
                stops
                    .clone()
                    .rfind(|stop| stop.1 < moment)
                    .or(stops.next_back())
            };
            let Some((station, middle)) = next else {
                refuse!("the line never stops in this order")
            };
            state.row = station;
            state.go_to(middle, timeline);
        }
        Action::Compare => {
            state.comparing = !state.comparing
                && record
                    .timeline(true)
                    .as_ref()
                    .map_err(Clone::clone)
                    .map(|_| true)?;
        }
        _ => return Ok(false),
    }
    Ok(true)
}

pub(in crate::tui) fn click(app: &mut App, hit: Hit) {
    let record = super::record(app).cloned();
    match (hit, record.as_ref().map(|record| record.timeline(false))) {
        (Hit::Moment(row, moment), _) => (app.timeline.row, app.timeline.moment) = (row, moment),
        (Hit::Row(index), Some(Ok(timeline))) if index < timeline.stops.len() => {
            let stop = timeline.stops[index];
            app.timeline.row = stop.station;
            app.timeline.go_to(stop.start.midpoint(stop.end), timeline);
        }
        _ => {}
    }
}

pub(in crate::tui) fn draw(app: &App, canvas: &mut Canvas) {
    let ((width, height), state) = (canvas.size(), &app.timeline);
    let shown = super::record(app)
        .and_then(|record| Some((record, record.sequence()?.1, record.timeline(false))));
    let (record, models, timeline) = match shown {
        Some((record, models, Ok(timeline))) => (record, models, timeline),
        Some((.., Err(error))) => {
            return canvas
                .panel([0, 0, width, height], "Timeline", "")
                .hint(&error.to_string());
        }
        None => {
            let hint = "No timeline yet. Press Space to balance the line or to sequence its conveyor; w then orders today's demand.";
            return canvas.panel([0, 0, width, height], "Timeline", "").hint(
                if app.sitting.live.is_some() {
                    "Searching…"
                } else {
                    hint
                },
            );
        }
    };
    let (line, before) = (
        record.line(),
        state
            .comparing
            .then(|| record.timeline(true).as_ref().ok())
            .flatten(),
    );
    let (row, span, below) = (
        state.row.min(timeline.rows.len() - 1),
        state.span(timeline),
        3,
    );
    // The list of stops takes the rows that the chart can spare, with or without gaps between its own.
    let spare = |pitch: i32| {
        Some(height - below - pitch * timeline.rows.len() as i32 - 3).filter(|&rows| rows >= 5)
    };
    let listed = spare(2)
        .or(spare(1))
        .filter(|_| before.is_none())
        .unwrap_or(0);
    let each = (height - below - listed) / if before.is_some() { 2 } else { 1 };
    let rows = state.scrolls[0].window(row, timeline.rows.len(), each - 3);
    let total = |timeline: &Timeline| {
        format!(
            "{} in {}",
            line.with_unit(decimal(timeline.stoppage(), 4)),
            counted(timeline.stops.len(), "stop")
        )
    };
    let stale = if record.is_stale(&app.document.line) {
        "STALE · "
    } else {
        ""
    };
    let title = format!(
        "{stale}Stoppage {}, {}",
        total(timeline),
        counted(timeline.sequence.len(), "unit")
    );
    let gantt = Gantt {
        timeline,
        models,
        span: span.clone(),
        rows: rows.clone(),
        cursor: Some((row, state.moment)),
    };
    gantt.draw(&mut canvas.panel([0, 0, width, each], &title, &super::standing(app, record)));
    if rows.len() < timeline.rows.len() {
        canvas.text(
            2,
            each - 1,
            &format!(
                " stations {}–{} of {} ",
                rows.start + 1,
                rows.end,
                timeline.rows.len()
            ),
            FAINT,
        );
    }
    if let Some(before) = before {
        let saved = if before.stoppage() > 0.0 {
            format!(
                "the new order saves {}",
                percent(1.0 - timeline.stoppage() / before.stoppage())
            )
        } else {
            String::new()
        };
        let mut inside = canvas.panel(
            [0, each, width, height - below - each],
            &format!("Starting order: {}", total(before)),
            &saved,
        );
        Gantt {
            timeline: before,
            cursor: None,
            ..gantt
        }
        .draw(&mut inside);
        inside.ignore_mouse();
    }
    if listed > 0 {
        let mut inside = canvas.panel([0, each, width, listed], "Stops", "");
        stops::draw(
            &mut inside,
            line,
            timeline,
            (state.moment, stop_at(timeline, row, state.moment)),
            &state.scrolls[1],
        );
        if timeline.stops.is_empty() {
            inside.hint("The line never stops in this order. Press w to try another demand or a faster cycle.");
        }
    }
    gantt::overview(canvas, height - 3, timeline, &span);
    let (text, is_stop) = reading(line, timeline, row, state.moment);
    canvas.text(1, height - 2, &text, if is_stop { ALARM } else { BOLD });
    let mut x = 1;
    for (symbol, style, meaning) in [
        ("✕", OVERLOAD, "cause"),
        ("┊", WARM, "stop"),
        ("‹", PLAIN, "walk"),
        ("·", FAINT, "wait"),
    ] {
        x = canvas.text(x, height - 1, symbol, style);
        x = canvas.text(x + 1, height - 1, meaning, FAINT) + 1;
    }
    strip::legend(canvas, x + 1, height - 1, models);
}

fn stop_at(timeline: &Timeline, row: usize, moment: f64) -> Option<usize> {
    timeline
        .stops
        .iter()
        .position(|stop| stop.station == row && (stop.start..stop.end).contains(&moment))
}

/// The exact times of what lies under the cursor, and whether that is a stop.
fn reading(line: &Line, timeline: &Timeline, row: usize, moment: f64) -> (String, bool) {
    let (name, bars) = (
        stops::named("Station", &timeline.rows[row].name),
        &timeline.rows[row].bars,
    );
    let times = |start: f64, end: f64| {
        format!(
            "{} to {} ({})",
            decimal(start, 6),
            decimal(end, 6),
            line.with_unit(decimal(end - start, 6))
        )
    };
    if let Some(index) = stop_at(timeline, row, moment) {
        let stop = timeline.stops[index];
        return (
            format!(
                "Stop {}: {}: {}",
                index + 1,
                stops::cause(timeline, index),
                times(stop.start, stop.end)
            ),
            true,
        );
    }
    let next = bars.partition_point(|bar| bar.end <= moment);
    let text = match bars.get(next) {
        Some(bar) if bar.start > moment => {
            format!(
                "{name} waits: {}",
                times(
                    next.checked_sub(1).map_or(0.0, |before| bars[before].end),
                    bar.start
                )
            )
        }
        Some(bar) => match bar.activity {
            Activity::Work(index) => {
                format!(
                    "{name} works on {}: {}",
                    stops::unit(timeline, index, bar.start),
                    times(bar.start, bar.end)
                )
            }
            Activity::Walk => format!("{name} walks back: {}", times(bar.start, bar.end)),
        },
        None => format!("{name} has finished"),
    };
    (text, false)
}
