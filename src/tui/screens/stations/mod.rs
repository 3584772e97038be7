//! The Stations screen: a plan and its loads, changes to it by hand, and the tables of plans.

mod draw;
mod edits;
mod equipment;
mod forms;
mod moving;
mod panes;
mod views;

use std::rc::Rc;
use std::time::{Duration, Instant};

use self::draw::Picture;
use self::moving::Moving;
use self::views::{Bars, Pane, Views};
use super::screen::Screen;
use crate::balance::Balance;
use crate::error::Result;
use crate::report::standing::is_mixed;
use crate::report::{crossings, fragility, risks};
use crate::solve::Outcome;
use crate::tui::action::{Action, HORIZONTAL, VERTICAL};
use crate::tui::canvas::{Canvas, Hit};
use crate::tui::keymap::Mode;
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::request::{Focus, Request, Requests};
use crate::tui::widgets::plan_cycle::PlanCycle;
use crate::tui::widgets::table_of_plans;

/// Long enough to read the loads of a cycle while the cycles play.
const CYCLE_ON_SCREEN: Duration = Duration::from_millis(800);

#[derive(Default)]
pub(super) struct StationsScreen {
    station: usize,
    /// A task of the station, in working order.
    order: usize,
    cycle: usize,
    views: Views,
    /// Set while the cycles play.
    next_cycle_at: Option<Instant>,
    moving: Option<Moving>,
    /// Whether the latest table is in view instead of the plan.
    shows_table: bool,
    table_row: usize,
}

impl StationsScreen {
    /// The record's plan, with the selection brought within what it has.
    fn shown<'a>(&self, record: &'a Record) -> Option<PlanCycle<'a>> {
        let (plan, evaluation) = record.plan()?;
        let station = self.station.min(plan.stations.len() - 1);
        let order = self
            .order
            .min(evaluation.placed_tasks[station].len().checked_sub(1)?);
        Some(PlanCycle {
            line: record.line(),
            plan,
            evaluation,
            cycle: self.cycle % plan.sequence.len(),
            selected: Some((station, order)),
            moves: record.balance()?.moves.as_deref(),
        })
    }

    fn select(&mut self, station: usize, order: usize) {
        self.station = station;
        self.order = order;
    }

    fn step_to_cycle(&mut self, cycle: usize) {
        self.cycle = cycle;
        self.next_cycle_at = None;
        self.views.bars = Bars::Cycle;
    }

    /// Steps through the models if one is shown, and else through the cycles.
    fn step(&mut self, shown: PlanCycle, is_forward: bool) {
        let next =
            |place: usize, count: usize| (place + if is_forward { 1 } else { count - 1 }) % count;
        if self.views.bars == Bars::Model || self.views.pane == Pane::Combination {
            self.views.model = next(self.views.model, shown.evaluation.models().len());
        } else {
            self.step_to_cycle(next(shown.cycle, shown.plan.sequence.len()));
        }
    }

    fn act_on_plan(&mut self, action: Action, record: &Rc<Record>, view: View) -> Result<Requests> {
        let Some(
            shown @ PlanCycle {
                selected: Some((station, order)),
                cycle,
                ..
            },
        ) = self.shown(record)
        else {
            return Ok(vec![Request::Global(action)]);
        };
        self.select(station, order);
        self.cycle = cycle;
        self.views = self.views.for_plan(shown);
        let stations = shown.plan.stations.len();
        let tasks = |station: usize| shown.evaluation.placed_tasks[station].len();
        match (action.step(station, stations, HORIZONTAL), action) {
            (Some(moved), _) => self.select(moved, 0),
            (_, Action::Up) if order == 0 && station > 0 => {
                self.select(station - 1, tasks(station - 1) - 1);
            }
            (_, Action::Up) => self.order = order.saturating_sub(1),
            (_, Action::Down) if order + 1 == tasks(station) && station + 1 < stations => {
                self.select(station + 1, 0);
            }
            (_, Action::Down) => self.order += 1,
            (_, Action::Earlier | Action::Later) => self.step(shown, action == Action::Later),
            (_, Action::NextBars) => {
                self.next_cycle_at = None;
                self.views.next_bars(shown);
            }
            (_, Action::NextPane) => self.views.next_pane(shown),
            (_, Action::StandardWork) => self.views.next_form(shown)?,
            (_, Action::Equipment) => self.views.toggle_equipment(shown)?,
            (_, Action::Moves) => return Ok(vec![Request::ListMoves(record.clone())]),
            (_, Action::MakeCurrent) => return edits::accept(record, view),
            (_, Action::Play) if self.next_cycle_at.is_some() => self.next_cycle_at = None,
            (_, Action::Play) => self.tick(),
            (_, Action::Enter) => {
                return Ok(vec![Request::InspectStation(record.clone(), station)]);
            }
            (_, Action::Move) => self.begin_move(view)?,
            (_, Action::Swap) => {
                edits::refuse_if_unsettled(record, view)?;
                return Ok(vec![Request::AskWhoToSwap(record.clone(), station)]);
            }
            (_, Action::Fix) => {
                return edits::fix(record, station, shown.task(station, order), view);
            }
            _ => return Ok(vec![Request::Global(action)]),
        }
        Ok(Vec::new())
    }

    fn act_on_table(
        &mut self,
        action: Action,
        record: &Record,
        rows: &[Balance],
        view: View,
    ) -> Requests {
        let row = self.table_row.min(rows.len() - 1);
        if let Some(moved) = action.step(row, rows.len(), VERTICAL) {
            self.table_row = moved;
            return Vec::new();
        }
        if action != Action::Enter {
            return vec![Request::Global(action)];
        }
        let balance = rows[row].clone();
        let mut setup = Box::new(view.setup.clone());
        setup.operators = balance.metrics.operators;
        let message = if balance.moves.is_some() {
            "This is the row's plan. Tab returns to the table."
        } else if matches!(record.outcome, Outcome::Crossing(_)) {
            "This is the row's plan, at the longest crossing that it bears. Tab returns to the table."
        } else if matches!(record.outcome, Outcome::Risks(_)) {
            "This is the row's plan, at the lowest risk that it keeps. Tab returns to the table."
        } else if matches!(record.outcome, Outcome::Fragility(_)) {
            "This is the row's plan, balanced afresh; T stays close to today's. Tab returns to the table."
        } else {
            "This row's plan is not smoothed. To smooth it, solve with the goal \
             shortest-cycle. Tab returns to the table."
        };
        vec![
            Request::ChangeResult {
                record: Box::new(record.with(Outcome::Balance(balance), false)),
                edited_line: false,
            },
            Request::Focus(Focus::Plan),
            Request::UseSetup(setup),
            Request::Say(message.into()),
        ]
    }

    fn begin_move(&mut self, view: View) -> Result<()> {
        if let Some(record) = self.record(view).filter(|_| !self.shows_table) {
            edits::refuse_if_unsettled(record, view)?;
            let task = self.shown(record).and_then(PlanCycle::selected_task);
            self.moving = task.and_then(|task| Moving::begin(record.clone(), task.id.clone()));
        }
        Ok(())
    }

    /// Makes the move. If its place breaks a rule, the user goes on choosing.
    fn end_move(&mut self) -> Result<Requests> {
        let mut requests = Vec::new();
        if let Some(moving) = self.moving.as_ref().filter(|moving| !moving.is_at_start()) {
            let done = moving.carry_out()?;
            self.select(done.station, done.order);
            requests.push(Request::ChangeResult {
                record: Box::new(done.record),
                edited_line: false,
            });
            requests.push(Request::Say(done.message));
        }
        self.moving = None;
        Ok(requests)
    }

    fn hint(&self, view: View) -> &'static str {
        view.hint(if self.shows_table {
            "No staffing table yet. \
             Press t to find the shortest cycle for each number of operators."
        } else if view.line().tasks.is_empty() {
            "This line has no tasks, so it has no stations to balance. \
             Add tasks on the Line screen (1)."
        } else {
            "No plan yet. Press Space to balance the line, or Ctrl-O to open a saved plan."
        })
    }
}

impl Screen for StationsScreen {
    fn draw(&self, canvas: &mut Canvas, view: View) {
        let Some(record) = self.record(view) else {
            let title = if self.shows_table {
                "Staffing"
            } else {
                "Stations"
            };
            return canvas.framed(title, "").hint(self.hint(view));
        };
        if let Some(rows) = record.outcome.rows() {
            let row = self.table_row.min(rows.len() - 1);
            let title = match record.outcome {
                // Its headline is the first sentence inside.
                Outcome::Crossing(_) => view.named(record, crossings::TITLE.into()),
                Outcome::Risks(_) => view.named(record, risks::TITLE.into()),
                Outcome::Fragility(_) => view.named(record, fragility::TITLE.into()),
                _ => view.title(record),
            };
            let mut inside = canvas.framed(&title, &view.status(record));
            table_of_plans::draw(&mut inside, record.line(), &record.outcome, Some(row));
        } else if let Some((shown, balance)) = self.shown(record).zip(record.balance()) {
            let picture = Picture {
                record,
                balance,
                shown,
                views: self.views.for_plan(shown),
                moving: self.moving.as_ref(),
                is_playing: self.next_cycle_at.is_some(),
            };
            picture.draw(canvas, view);
        }
    }

    fn act(&mut self, action: Action, view: View) -> Result<Requests> {
        match (&mut self.moving, action) {
            (Some(moving), Action::Left | Action::Right | Action::Up | Action::Down) => {
                moving.choose_beside(action);
            }
            (Some(_), Action::Enter) => return self.end_move(),
            (Some(_), Action::Back) => self.moving = None,
            (Some(_), _) => {
                self.moving = None;
                return Ok(vec![Request::Global(action)]);
            }
            (None, Action::Next) => self.shows_table = !self.shows_table,
            (None, Action::Back) if self.shows_table => self.shows_table = false,
            (None, _) => {
                return match self
                    .record(view)
                    .map(|record| (record, record.outcome.rows()))
                {
                    Some((record, Some(rows))) => Ok(self.act_on_table(action, record, rows, view)),
                    Some((record, _)) => self.act_on_plan(action, record, view),
                    None => Ok(vec![Request::Global(action)]),
                };
            }
        }
        Ok(Vec::new())
    }

    fn shortcuts(&self) -> &'static [Action] {
        use Action::{
            Fragility, Improve, Layouts, Rebalance, Report, Resequence, Risks, SaveResult,
            Simulate, Solve, Staffing, Team,
        };
        &[
            Solve, Improve, Resequence, Rebalance, Staffing, Layouts, Simulate, Risks, Report,
            SaveResult, Team, Fragility,
        ]
    }

    fn minor_keys(&self) -> &'static [Action] {
        use Action::{
            Earlier, Enter, Fix, Left, Play, Rebalance, SaveResult, Slower, Staffing, Step,
        };
        &[
            SaveResult, Play, Step, Slower, Fix, Enter, Earlier, Staffing, Rebalance, Left,
        ]
    }

    fn offers(&self, action: Action, view: View) -> bool {
        match (action, self.record(view).map(|record| &record.outcome)) {
            (Action::Next, _) => view.results.latest_table().is_some(),
            (_, Some(outcome)) if outcome.rows().is_some() => {
                matches!(action, Action::Left | Action::Enter)
            }
            (Action::Earlier | Action::Play, Some(Outcome::Balance(balance))) => {
                balance.plan.sequence.len() > 1
            }
            (Action::NextBars, Some(Outcome::Balance(balance))) => {
                balance.moves.is_some()
                    || is_mixed(&balance.plan)
                    || view.line().has_value_classes()
            }
            (Action::StandardWork, outcome) => outcome.is_some() && view.line().has_standard_work(),
            (Action::Swap, outcome) => outcome.is_some() && view.line().has_workers(),
            (Action::Equipment, outcome) => outcome.is_some() && view.line().has_equipment(),
            (Action::Moves, Some(Outcome::Balance(balance))) => balance
                .moves
                .as_ref()
                .is_some_and(|moves| !moves.is_empty()),
            (Action::MakeCurrent, Some(Outcome::Balance(balance))) => {
                let is_open = |record: &Rc<Record>| {
                    edits::refuse_if_unsettled(record, view).is_ok() && !edits::is_current(record)
                };
                !balance.plan.layout.is_two_sided() && self.record(view).is_some_and(is_open)
            }
            (Action::Fix, Some(Outcome::Balance(balance))) => !balance.plan.layout.is_two_sided(),
            (_, outcome) => outcome.is_some(),
        }
    }

    fn record<'a>(&self, view: View<'a>) -> Option<&'a Rc<Record>> {
        if self.shows_table {
            view.results.latest_table()
        } else {
            view.results.latest_balance()
        }
    }

    fn mode(&self) -> Mode {
        if self.moving.is_some() {
            Mode::Moving
        } else {
            Mode::Normal
        }
    }

    /// A click on the place or the row that is chosen already does what Enter does.
    fn click(&mut self, hit: Hit, view: View) -> Result<Requests> {
        match (&mut self.moving, hit) {
            (Some(moving), Hit::Target(target)) if target == moving.chosen() => {
                return self.end_move();
            }
            (Some(moving), Hit::Target(target)) => moving.choose(target),
            (None, Hit::Task(station, order)) => self.select(station, order),
            (None, Hit::Cell(station, cycle)) => {
                self.select(station, 0);
                self.step_to_cycle(cycle);
            }
            (None, Hit::Row(row)) if row == self.table_row => {
                return self.act(Action::Enter, view);
            }
            (None, Hit::Row(row)) => self.table_row = row,
            _ => {}
        }
        Ok(Vec::new())
    }

    /// Dragging a task begins a move and chooses its place. The drop is only a preview, until a
    /// click or Enter.
    fn drag(&mut self, hit: Hit, view: View) -> Result<Requests> {
        match (&mut self.moving, hit) {
            (None, Hit::Task(..)) => self.begin_move(view)?,
            (Some(moving), Hit::Target(target)) => moving.choose(target),
            (Some(moving), Hit::Task(station, _)) => moving.choose_station(station),
            _ => {}
        }
        Ok(Vec::new())
    }

    fn focus(&mut self, focus: Focus, _: View) {
        match focus {
            Focus::Plan => {
                self.shows_table = false;
                // A new plan opens on what has changed, and never on the bars of an old one.
                if self.views.pane == Pane::Line {
                    self.views.pane = Pane::Change;
                }
                if self.views.bars == Bars::Before {
                    self.views.bars = Bars::Mean;
                }
            }
            Focus::Rows => self.shows_table = true,
            _ => {}
        }
    }

    fn leave(&mut self) {
        self.moving = None;
        self.next_cycle_at = None;
    }

    fn next_tick(&self) -> Option<Instant> {
        self.next_cycle_at
    }

    fn tick(&mut self) {
        self.views.bars = Bars::Cycle;
        self.cycle += 1;
        self.next_cycle_at = Some(Instant::now() + CYCLE_ON_SCREEN);
    }
}
