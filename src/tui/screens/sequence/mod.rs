//! The Sequence screen: the launch order, each model's drift, and the frontier of a level schedule.

mod drift;
mod frontier;

use std::rc::Rc;

use super::screen::Screen;
use crate::error::Result;
use crate::report::summary;
use crate::sequence::level::Level;
use crate::solve::Outcome;
use crate::tui::action::{Action, HORIZONTAL, VERTICAL};
use crate::tui::canvas::{Canvas, Hit};
use crate::tui::keymap::Mode;
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::request::{Request, Requests};
use crate::tui::theme::BOLD;
use crate::tui::widgets::strip;

#[derive(Default)]
pub(super) struct SequenceScreen {
    unit: usize,
    /// The unit that is to change places with the chosen one.
    swap_with: Option<usize>,
    point: Option<usize>,
}

impl SequenceScreen {
    /// The chosen point of the frontier; at first, the one nearest the result.
    fn point(&self, level: &Level) -> usize {
        let changeovers = level.metrics.changeovers;
        let nearest = || {
            level
                .frontier
                .partition_point(|point| point.changeovers < changeovers)
        };
        self.point
            .unwrap_or_else(nearest)
            .min(level.frontier.len().saturating_sub(1))
    }

    /// The chosen unit, or what swapping it would do.
    fn caption(&self, record: &Record, sequence: &[String], unit: usize) -> String {
        let place = format!(
            "Unit {} of {}: {}",
            unit + 1,
            sequence.len(),
            sequence[unit]
        );
        match self.swap_with {
            None => place,
            Some(other) if other == unit => format!("{place}. Choose the unit to swap it with."),
            Some(other) => {
                let effect = record
                    .reordered(swapped(sequence, unit, other))
                    .map_or_else(
                        |error| error.to_string(),
                        |it| summary::headline(record.line(), &it),
                    );
                format!("Swap units {} and {} → {effect}", other + 1, unit + 1)
            }
        }
    }

    /// Any other action ends a swap.
    fn pass_on(&mut self, action: Action) -> Requests {
        self.swap_with = None;
        vec![Request::Global(action)]
    }
}

impl Screen for SequenceScreen {
    fn draw(&self, canvas: &mut Canvas, view: View) {
        let (width, height) = canvas.size();
        let record = self.record(view);
        let Some((record, (sequence, models))) =
            record.zip(record.and_then(|record| record.sequence()))
        else {
            let advice = "No launch order yet. Press v to level the demand, \
                          or Space to solve the goal set on the Solve screen.";
            return canvas.framed("Sequence", "").hint(view.hint(advice));
        };
        let unit = self.unit.min(sequence.len() - 1);
        let rows = strip::rows(sequence, models, width - 2).min(height / 3);
        let top = rows + 3;
        let mut inside = canvas.panel(
            [0, 0, width, top],
            &view.title(record),
            &view.status(record),
        );
        let marked: Vec<usize> = self.swap_with.into_iter().chain([unit]).collect();
        strip::draw(
            &mut inside.part([0, 0, width - 2, rows]),
            sequence,
            models,
            &marked,
        );
        let x = inside.text(1, rows, &self.caption(record, sequence, unit), BOLD);
        if self.swap_with.is_none() {
            strip::legend(&mut inside, x + 3, rows, models);
        }
        let mut split = width;
        if let Outcome::Level(level) = &record.outcome {
            split -= (width * 2 / 5).max(30).min(width / 2);
            let area = [split, top, width - split, height - top];
            frontier::draw(&mut canvas.part(area), level, self.point(level));
        }
        let evenness = record.balance().and_then(summary::evenness_of_order);
        drift::draw(
            &mut canvas.part([0, top, split, height - top]),
            sequence,
            models,
            unit,
            evenness.as_ref().map(|(_, text)| text.as_str()),
        );
    }

    fn act(&mut self, action: Action, view: View) -> Result<Requests> {
        let record = self.record(view);
        let Some((record, (sequence, _))) = record.zip(record.and_then(|record| record.sequence()))
        else {
            return Ok(self.pass_on(action));
        };
        let unit = self.unit.min(sequence.len() - 1);
        if let Some(moved) = action.step(unit, sequence.len(), HORIZONTAL) {
            self.unit = moved;
            return Ok(Vec::new());
        }
        match (action, self.swap_with, with_frontier(record)) {
            (Action::Up | Action::Down, None, Some(level)) => {
                self.point = action.step(self.point(level), level.frontier.len(), VERTICAL);
            }
            (Action::Up | Action::Down, ..) => {}
            (Action::Enter, None, Some(level)) => {
                let order = level.frontier[self.point(level)].sequence.clone();
                return reorder(record, order, false, view);
            }
            (Action::Enter, Some(other), _) => {
                self.swap_with = None;
                return reorder(record, swapped(sequence, unit, other), true, view);
            }
            (Action::Move, ..) => {
                view.results.refuse_while_solving()?;
                self.swap_with = Some(unit);
            }
            (Action::Back, Some(_), _) => self.swap_with = None,
            _ => return Ok(self.pass_on(action)),
        }
        Ok(Vec::new())
    }

    fn shortcuts(&self) -> &'static [Action] {
        use Action::{Level, Report, SaveResult, Solve};
        &[Solve, Level, Report, SaveResult]
    }

    fn offers(&self, action: Action, view: View) -> bool {
        self.record(view).is_some_and(|record| {
            !matches!(action, Action::Up | Action::Enter) || with_frontier(record).is_some()
        })
    }

    fn record<'a>(&self, view: View<'a>) -> Option<&'a Rc<Record>> {
        view.results
            .latest_of(|outcome| !outcome.sequence().is_empty())
    }

    fn mode(&self) -> Mode {
        if self.swap_with.is_some() {
            Mode::Moving
        } else {
            Mode::Normal
        }
    }

    fn click(&mut self, hit: Hit, _: View) -> Result<Requests> {
        match hit {
            Hit::Unit(unit) => self.unit = unit,
            Hit::Row(point) => self.point = Some(point),
            _ => {}
        }
        Ok(Vec::new())
    }

    fn leave(&mut self) {
        self.swap_with = None;
    }
}

/// The record's level schedule, if it is one and has a frontier.
fn with_frontier(record: &Record) -> Option<&Level> {
    match &record.outcome {
        Outcome::Level(level) if !level.frontier.is_empty() => Some(level),
        _ => None,
    }
}

fn swapped(sequence: &[String], a: usize, b: usize) -> Vec<String> {
    let mut sequence = sequence.to_vec();
    let last = sequence.len() - 1;
    sequence.swap(a.min(last), b.min(last));
    sequence
}

fn reorder(record: &Record, sequence: Vec<String>, by_hand: bool, view: View) -> Result<Requests> {
    view.results.refuse_while_solving()?;
    if record.sequence().is_none_or(|(old, _)| old == sequence) {
        return Ok(Vec::new());
    }
    let record = Box::new(record.with(record.reordered(sequence)?, by_hand));
    let headline =
        summary::headline(record.line(), &record.outcome).replacen("Stoppage", "stoppage", 1);
    Ok(vec![
        Request::ChangeResult {
            record,
            edited_line: false,
        },
        Request::Say(format!("Now {headline}. Ctrl-Z undoes it.")),
    ])
}
