//! The Timeline screen: where the line stops, and why.

mod cursor;
mod draw;
mod headline;
mod shifts;
#[cfg(test)]
mod tests;

use std::rc::Rc;
use std::time::{Duration, Instant};

use self::cursor::Cursor;
use self::draw::Picture;
use super::screen::Screen;
use crate::balance::simulation::Simulation;
use crate::error::Result;
use crate::sequence::stoppage::Timeline;
use crate::solve::Outcome;
use crate::tui::action::{Action, VERTICAL};
use crate::tui::canvas::{Canvas, Hit};
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::request::{Request, Requests};

/// A shift of 400 cycles plays in under a minute.
const CYCLE_ON_SCREEN: Duration = Duration::from_millis(120);

/// One shift of a simulation, in view in place of them all.
struct Shift {
    /// The number of the simulation's run.
    run: usize,
    /// Counted from 0.
    index: u64,
    timeline: Timeline,
    /// Set while it plays.
    next_cycle_at: Option<Instant>,
}

#[derive(Default)]
pub(super) struct TimelineScreen {
    /// Once it has been moved, with the number of the run in which that was.
    moved: Option<(usize, Cursor)>,
    /// Whether the starting order is drawn too.
    is_comparing: bool,
    shift: Option<Shift>,
    /// In the list of a simulation's stations.
    station: usize,
}

impl TimelineScreen {
    fn cursor(&self, record: &Record, timeline: &Timeline) -> Cursor {
        match self.moved {
            Some((run, cursor)) if run == record.origin.number => cursor,
            _ => Cursor::opening(timeline),
        }
    }

    fn shift(&self, record: &Record) -> Option<&Shift> {
        let is_of_record = |shift: &&Shift| shift.run == record.origin.number;
        self.shift
            .as_ref()
            .filter(is_of_record)
            .filter(|_| record.simulation().is_some())
    }

    fn timeline<'a>(&'a self, record: &'a Record) -> Result<&'a Timeline> {
        self.shift(record)
            .map_or_else(|| record.timeline(), |shift| Ok(&shift.timeline))
    }

    fn open_shift(&mut self, record: &Record, simulation: &Simulation, index: u64) -> Result<()> {
        let run = record.origin.number;
        let timeline = Timeline::of_shift(record.line(), simulation, index)?;
        self.moved = Some((run, Cursor::opening(&timeline)));
        self.shift = Some(Shift {
            run,
            index,
            timeline,
            next_cycle_at: None,
        });
        Ok(())
    }

    /// Returns whether the action is one of a simulation's own.
    fn act_on_shifts(
        &mut self,
        action: Action,
        record: &Record,
        simulation: &Simulation,
    ) -> Result<bool> {
        let open = self.shift(record).map(|shift| shift.index);
        let was_playing = open.is_some() && self.next_tick().is_some();
        self.leave();
        match (action, open) {
            (Action::Next | Action::Back, Some(_)) => self.shift = None,
            (Action::NextShift, Some(index)) => {
                self.open_shift(record, simulation, (index + 1) % simulation.shifts)?;
            }
            (Action::PreviousShift, Some(index)) => {
                self.open_shift(
                    record,
                    simulation,
                    index.checked_sub(1).unwrap_or(simulation.shifts - 1),
                )?;
            }
            (Action::Next | Action::Enter | Action::NextShift, None) => {
                self.open_shift(record, simulation, 0)?;
            }
            (Action::Play, _) if was_playing => {}
            (Action::Play, _) => {
                let is_under_way = |it: &Timeline| self.cursor(record, it).moment() < it.end();
                if !self.timeline(record).is_ok_and(is_under_way) {
                    self.open_shift(record, simulation, open.unwrap_or(0))?;
                    self.moved = Some((record.origin.number, Cursor::default()));
                }
                self.tick();
            }
            (_, Some(_)) => return Ok(false),
            (_, None) => match action.step(self.station, simulation.stations.len(), VERTICAL) {
                Some(station) => self.station = station,
                None => return Ok(false),
            },
        }
        Ok(true)
    }
}

impl Screen for TimelineScreen {
    fn draw(&self, canvas: &mut Canvas, view: View) {
        let record = self.record(view);
        let Some((record, (_, models))) = record.zip(record.and_then(|record| record.sequence()))
        else {
            let advice = "No timeline yet. Press Space to balance the line or to sequence its \
                          conveyor; w then orders today's demand.";
            return canvas.framed("Timeline", "").hint(view.hint(advice));
        };
        let shift = self.shift(record);
        if let (Some(simulation), None) = (record.simulation(), shift) {
            let station = self.station.min(simulation.stations.len() - 1);
            return shifts::draw(canvas, view, record, simulation, station);
        }
        let timeline = match self.timeline(record) {
            Ok(timeline) => timeline,
            Err(error) => return canvas.framed("Timeline", "").hint(&error.to_string()),
        };
        let picture = Picture {
            record,
            models,
            timeline,
            starting: self
                .is_comparing
                .then(|| record.starting_timeline().ok())
                .flatten(),
            cursor: &self.cursor(record, timeline),
            shift: shift.map_or(0, |shift| shift.index),
            is_playing: self.next_tick().is_some(),
        };
        picture.draw(canvas, view);
    }

    fn act(&mut self, action: Action, view: View) -> Result<Requests> {
        let record = self.record(view);
        if let Some((record, simulation)) = record.and_then(|it| Some((it, it.simulation()?)))
            && self.act_on_shifts(action, record, simulation)?
        {
            return Ok(Vec::new());
        }
        let Some((record, Ok(timeline))) = record.map(|record| (record, self.timeline(record)))
        else {
            return Ok(vec![Request::Global(action)]);
        };
        let mut cursor = self.cursor(record, timeline);
        if cursor.act(action, timeline)? {
            self.moved = Some((record.origin.number, cursor));
            return Ok(Vec::new());
        }
        if action != Action::Compare {
            return Ok(vec![Request::Global(action)]);
        }
        if !self.is_comparing {
            record.starting_timeline()?;
        }
        self.is_comparing = !self.is_comparing;
        Ok(Vec::new())
    }

    fn shortcuts(&self) -> &'static [Action] {
        use Action::{Report, Resequence, SaveResult, Simulate, Solve};
        &[Solve, Resequence, Simulate, Report, SaveResult]
    }

    fn minor_keys(&self) -> &'static [Action] {
        &[Action::SaveResult, Action::PageUp, Action::Resequence]
    }

    fn offers(&self, action: Action, view: View) -> bool {
        let Some(record) = self.record(view) else {
            return false;
        };
        match (action, &record.outcome) {
            (Action::Next | Action::Play, Outcome::Simulation(_)) => true,
            (_, Outcome::Simulation(_)) => {
                action != Action::Compare && self.shift(record).is_some()
            }
            (Action::Next | Action::Play | Action::NextShift, _) => false,
            (Action::Compare, Outcome::Balance(balance)) => balance.start.is_some(),
            _ => true,
        }
    }

    fn record<'a>(&self, view: View<'a>) -> Option<&'a Rc<Record>> {
        view.results.latest_of(|outcome| {
            matches!(
                outcome,
                Outcome::Balance(_) | Outcome::Stoppage(_) | Outcome::Simulation(_)
            )
        })
    }

    fn click(&mut self, hit: Hit, view: View) -> Result<Requests> {
        let record = self.record(view);
        let Some((record, Ok(timeline))) = record.map(|record| (record, self.timeline(record)))
        else {
            return Ok(Vec::new());
        };
        let mut cursor = self.cursor(record, timeline);
        match hit {
            Hit::Moment(row, moment) => cursor.point_at(row, moment),
            Hit::Row(index) => cursor.go_to_stop(index, timeline),
            _ => return Ok(Vec::new()),
        }
        self.moved = Some((record.origin.number, cursor));
        Ok(Vec::new())
    }

    fn leave(&mut self) {
        if let Some(shift) = &mut self.shift {
            shift.next_cycle_at = None;
        }
    }

    fn next_tick(&self) -> Option<Instant> {
        self.shift.as_ref()?.next_cycle_at
    }

    fn tick(&mut self) {
        if let (Some(shift), Some((_, cursor))) = (&mut self.shift, &mut self.moved) {
            let goes_on = cursor.advance(&shift.timeline);
            shift.next_cycle_at = goes_on.then(|| Instant::now() + CYCLE_ON_SCREEN);
        }
    }
}
