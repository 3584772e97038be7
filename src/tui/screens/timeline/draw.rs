//! Draws the Timeline screen.

use super::cursor::Cursor;
use super::headline::headline;
use crate::balance::simulation::Simulation;
use crate::line::text::{against, counted, grouped, percent};
use crate::line::{Line, Model};
use crate::sequence::stoppage::{Activity, Timeline};
use crate::tui::canvas::Canvas;
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::theme::{ALARM, BOLD, FAINT, GOOD, OVERLOAD, PLAIN, WARM};
use crate::tui::widgets::gantt::{self, Gantt};
use crate::tui::widgets::{stops, strip};

/// In a low window the headline gives way to so many rows of the chart.
const FEWEST_STATIONS: i32 = 2;
/// The overview, the reading and the legend.
const BOTTOM_ROWS: i32 = 3;
/// A chart's frame and its time axis.
const CHART_MARGIN: i32 = 3;
const LOWEST_LIST: i32 = 5;

pub(super) struct Picture<'a> {
    pub record: &'a Record,
    pub models: &'a [Model],
    pub timeline: &'a Timeline,
    /// The starting order, while it is compared with.
    pub starting: Option<&'a Timeline>,
    pub cursor: &'a Cursor,
    /// Of a simulation, counted from 0.
    pub shift: u64,
    pub is_playing: bool,
}

impl Picture<'_> {
    pub fn draw(&self, canvas: &mut Canvas, view: View) {
        let (width, height) = canvas.size();
        let headline = headline(self.record.line(), self.timeline);
        let style = if self.timeline.stops.is_empty() {
            GOOD
        } else {
            BOLD
        };
        let spare = (height - BOTTOM_ROWS - CHART_MARGIN - FEWEST_STATIONS).max(0);
        let top = canvas.paragraph(1, 0, &headline, style).min(spare);
        canvas.clear([0, top, width, height - top]);
        self.draw_panes(&mut canvas.part([0, top, width, height - top]), view);
    }

    fn draw_panes(&self, canvas: &mut Canvas, view: View) {
        let (width, height) = canvas.size();
        let timeline = self.timeline;
        let bottom = height - BOTTOM_ROWS;
        let split = match self.starting {
            Some(_) => bottom / 2,
            None => bottom - self.list_rows(bottom),
        };
        let row = self.cursor.row(timeline);
        let gantt = Gantt {
            timeline,
            line: self.record.line(),
            models: self.models,
            span: self.cursor.span(timeline),
            rows: canvas
                .scrolls()
                .visible("rows", row, timeline.rows.len(), split - CHART_MARGIN),
            cursor: Some((row, self.cursor.moment())),
        };
        self.draw_chart(&mut canvas.part([0, 0, width, split]), &gantt, view);
        let mut lower = canvas.part([0, split, width, bottom - split]);
        match self.starting {
            Some(starting) => self.draw_starting_order(&mut lower, starting, gantt),
            None if split < bottom => self.draw_stops(&mut lower),
            None => {}
        }
        gantt::overview(canvas, bottom, timeline, &self.cursor.span(timeline));
        let (text, is_stop) = reading(self.record.line(), timeline, self.cursor);
        canvas.text(1, bottom + 1, &text, if is_stop { ALARM } else { BOLD });
        legend(canvas, bottom + 2, self.models);
    }

    /// The list of stops takes the rows that the chart can spare, with gaps or else without.
    fn list_rows(&self, room: i32) -> i32 {
        [2, 1]
            .into_iter()
            .map(|pitch| room - pitch * self.timeline.rows.len() as i32 - CHART_MARGIN)
            .find(|&rows| rows >= LOWEST_LIST)
            .unwrap_or(0)
    }

    fn stoppage(&self, timeline: &Timeline) -> String {
        let time = self.record.line().duration(timeline.stoppage());
        format!("{time} in {}", counted(timeline.stops.len(), "stop"))
    }

    /// While it plays, the stoppage is that up to the cursor.
    fn title_of_shift(&self, simulation: &Simulation) -> String {
        let line = self.record.line();
        let cycles = Timeline::cycles_of_shift(line, simulation);
        let first = if (cycles as u64) < simulation.cycles {
            "its first "
        } else {
            ""
        };
        let shift = format!(
            "Shift {}, {first}{}",
            grouped(self.shift + 1),
            counted(cycles, "cycle")
        );
        if !self.is_playing {
            return format!("{shift}: {}", self.stoppage(self.timeline));
        }
        let past = self
            .timeline
            .stops
            .iter()
            .take_while(|stop| stop.start <= self.cursor.moment());
        let (count, time) = past.fold((0, 0.0), |(count, time), it| {
            (count + 1, time + it.end - it.start)
        });
        format!(
            "{shift} ▶ {} in {} so far",
            line.duration(time),
            counted(count, "stop")
        )
    }

    fn draw_chart(&self, canvas: &mut Canvas, gantt: &Gantt, view: View) {
        let units = counted(self.timeline.sequence.len(), "unit");
        let stoppage = self.stoppage(self.timeline);
        let title = match self.record.simulation() {
            Some(simulation) => self.title_of_shift(simulation),
            None => format!("Stoppage {stoppage}, {units}"),
        };
        let title = view.marked_if_stale(self.record, &title);
        gantt.draw(&mut canvas.framed(&title, &view.status(self.record)));
        let count = self.timeline.rows.len();
        if gantt.rows.len() < count {
            let part = format!(
                " stations {}–{} of {count} ",
                gantt.rows.start + 1,
                gantt.rows.end
            );
            canvas.text(2, canvas.size().1 - 1, &part, FAINT);
        }
    }

    fn draw_starting_order(&self, canvas: &mut Canvas, starting: &Timeline, gantt: Gantt) {
        let saved = if starting.stoppage() > 0.0 {
            let share = 1.0 - self.timeline.stoppage() / starting.stoppage();
            format!("the new order saves {}", percent(share))
        } else {
            String::new()
        };
        let title = format!("Starting order: {}", self.stoppage(starting));
        let mut inside = canvas.framed(&title, &saved);
        let gantt = Gantt {
            timeline: starting,
            cursor: None,
            ..gantt
        };
        gantt.draw(&mut inside);
        inside.ignore_mouse();
    }

    fn draw_stops(&self, canvas: &mut Canvas) {
        let mut inside = canvas.framed("Stops", "");
        let chosen = self.cursor.stop(self.timeline);
        stops::draw(
            &mut inside,
            self.record.line(),
            self.timeline,
            self.cursor.moment(),
            chosen,
        );
        if self.timeline.stops.is_empty() {
            inside.hint("None. Press w to try another demand or a faster cycle.");
        }
    }
}

fn legend(canvas: &mut Canvas, y: i32, models: &[Model]) {
    let mut x = 1;
    for (symbol, style, meaning) in [
        ("✕", OVERLOAD, "cause"),
        ("┊", WARM, "stop"),
        ("‹", PLAIN, "walk"),
        ("·", FAINT, "wait"),
    ] {
        x = canvas.text(x, y, symbol, style);
        x = canvas.text(x + 1, y, meaning, FAINT) + 1;
    }
    strip::legend(canvas, x + 1, y, models);
}

/// The times of what lies under the cursor, and whether that is a stop.
fn reading(line: &Line, timeline: &Timeline, cursor: &Cursor) -> (String, bool) {
    let row = cursor.row(timeline);
    let moment = cursor.moment();
    let name = stops::named("Station", &timeline.rows[row].name);
    let bars = &timeline.rows[row].bars;
    let times = |start: f64, end: f64| {
        let length = line.duration(end - start);
        let [end, start] = against(end, start);
        format!("{start} to {end} ({length})")
    };
    if let Some(index) = cursor.stop(timeline) {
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
