//! The chosen row and moment of a timeline, and the time in view around them.

use std::ops::Range;

use crate::error::{Result, refuse};
use crate::sequence::stoppage::Timeline;
use crate::tui::action::Action;

/// The cycles in view before any zoom.
const CYCLES_IN_VIEW: f64 = 14.0;
const ZOOM_STEP: f64 = 1.6;
/// By then a fiftieth of a cycle fills the view.
const MOST_ZOOM: i32 = 14;
/// A page leaves some of the old view in sight.
const PAGE: f64 = 0.8;

#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    row: usize,
    moment: f64,
    /// The time at the left edge.
    start: f64,
    zoom: i32,
}

impl Cursor {
    /// On the first stop, if there is one.
    pub fn opening(timeline: &Timeline) -> Self {
        let mut cursor = Self::default();
        cursor.go_to_stop(0, timeline);
        cursor
    }

    pub fn row(&self, timeline: &Timeline) -> usize {
        self.row.min(timeline.rows.len() - 1)
    }

    pub fn moment(&self) -> f64 {
        self.moment
    }

    /// The time in view.
    pub fn span(&self, timeline: &Timeline) -> Range<f64> {
        let start = self
            .start
            .min(timeline.end() - self.length(timeline))
            .max(0.0);
        start..start + self.length(timeline)
    }

    fn length(&self, timeline: &Timeline) -> f64 {
        let unzoomed = timeline.end().min(CYCLES_IN_VIEW * timeline.cycle_time);
        (unzoomed / ZOOM_STEP.powi(self.zoom)).min(timeline.end())
    }

    /// The stop under the cursor.
    pub fn stop(&self, timeline: &Timeline) -> Option<usize> {
        let row = self.row(timeline);
        let mut stops = timeline.stops.iter();
        stops.position(|stop| stop.station == row && (stop.start..stop.end).contains(&self.moment))
    }

    /// Goes to a place that is in view.
    pub fn point_at(&mut self, row: usize, moment: f64) {
        self.row = row;
        self.moment = moment;
    }

    pub fn go_to_stop(&mut self, index: usize, timeline: &Timeline) {
        if let Some(stop) = timeline.stops.get(index) {
            self.row = stop.station;
            self.go_to(stop.start.midpoint(stop.end), timeline);
        }
    }

    /// A cycle on, or to the next stop if that comes sooner. Returns whether there is more to come.
    pub fn advance(&mut self, timeline: &Timeline) -> bool {
        let later = (self.moment + timeline.cycle_time).min(timeline.end());
        let next = timeline
            .stops
            .partition_point(|stop| stop.start <= self.moment);
        self.moment = later;
        if let Some(stop) = timeline.stops.get(next).filter(|stop| stop.start <= later) {
            self.point_at(stop.station, stop.start.midpoint(stop.end));
        }
        self.start = self.moment - PAGE * self.length(timeline);
        later < timeline.end()
    }

    /// Returns whether the action is a move.
    pub fn act(&mut self, action: Action, timeline: &Timeline) -> Result<bool> {
        self.row = self.row(timeline);
        let moment = self.moment;
        let mut middles = timeline.rows[self.row]
            .bars
            .iter()
            .filter(|bar| bar.end > bar.start)
            .map(|bar| bar.start.midpoint(bar.end));
        match action {
            Action::Up => self.row = self.row.saturating_sub(1),
            Action::Down => self.row += 1,
            Action::Left => {
                self.go_to(middles.rfind(|&at| at < moment).unwrap_or(moment), timeline);
            }
            Action::Right => {
                self.go_to(middles.find(|&at| at > moment).unwrap_or(moment), timeline);
            }
            Action::First => self.go_to(middles.next().unwrap_or(0.0), timeline),
            Action::Last => self.go_to(middles.next_back().unwrap_or(0.0), timeline),
            Action::PageUp => self.pan(-PAGE, timeline),
            Action::PageDown => self.pan(PAGE, timeline),
            Action::ZoomIn => self.zoom_by(1, timeline),
            Action::ZoomOut => {
                let span = self.span(timeline);
                let is_whole_in_view = span.end - span.start >= timeline.end();
                self.zoom_by(if is_whole_in_view { 0 } else { -1 }, timeline);
            }
            Action::Earlier | Action::Later => self.jump(action == Action::Later, timeline)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn go_to(&mut self, moment: f64, timeline: &Timeline) {
        self.moment = moment;
        if !self.span(timeline).contains(&moment) {
            self.centre(timeline);
        }
    }

    fn centre(&mut self, timeline: &Timeline) {
        self.start = self.moment - self.length(timeline) / 2.0;
    }

    fn pan(&mut self, share: f64, timeline: &Timeline) {
        let old = self.span(timeline);
        self.start = old.start + (old.end - old.start) * share;
        self.moment =
            (self.moment + self.span(timeline).start - old.start).clamp(0.0, timeline.end());
    }

    fn zoom_by(&mut self, steps: i32, timeline: &Timeline) {
        self.zoom = (self.zoom + steps).min(MOST_ZOOM);
        self.centre(timeline);
    }

    /// To the next stop or the one before, round in a ring.
    fn jump(&mut self, later: bool, timeline: &Timeline) -> Result<()> {
        let Some(last) = timeline.stops.len().checked_sub(1) else {
            refuse!("the line never stops in this order")
        };
        let mut middles = timeline
            .stops
            .iter()
            .map(|stop| stop.start.midpoint(stop.end));
        let index = if later {
            middles.position(|at| at > self.moment).unwrap_or(0)
        } else {
            middles.rposition(|at| at < self.moment).unwrap_or(last)
        };
        self.go_to_stop(index, timeline);
        Ok(())
    }
}
