//! The Stations screen: a plan cycle by cycle, changes to it by hand, and the staffing table.

mod moving;
mod view;

use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use self::moving::Moving;
pub(in crate::tui) use self::view::draw;
use crate::balance::Balance;
use crate::error::{Result, refuse};
use crate::line::Line;
use crate::solve::Outcome;
use crate::tui::app::App;
use crate::tui::canvas::{Hit, Scroll};
use crate::tui::dialogs::{Dialog, Notice};
use crate::tui::keymap::{Action, HORIZONTAL, VERTICAL};
use crate::tui::model::record::{Origin, Record};

const CYCLE_ON_SCREEN: Duration = Duration::from_millis(800);

#[derive(Default)]
pub(in crate::tui) struct State {
    station: usize,
    /// A task of the station, in working order.
    order: usize,
    cycle: usize,
    /// Set while the cycles play.
    pub next_cycle_at: Option<Instant>,
    pub moving: Option<Moving>,
    /// Whether the staffing table is in view instead of the plan.
    pub staffing: bool,
    row: usize,
    scrolls: [Scroll; 4],
}

impl State {
    /// The station, the task and the cycle, within what this plan has.
    fn within(&self, record: &Record) -> Option<(usize, usize, usize)> {
        let (plan, evaluation) = record.plan()?;
        let station = self.station.min(plan.stations.len() - 1);
        Some((
            station,
            self.order
                .min(evaluation.placed_tasks[station].len().checked_sub(1)?),
            self.cycle % plan.sequence.len(),
        ))
    }
}

impl App {
    pub(in crate::tui) fn play_next_cycle(&mut self) {
        self.stations.cycle += 1;
        self.stations.next_cycle_at = Some(Instant::now() + CYCLE_ON_SCREEN);
    }
}

pub(in crate::tui) fn act(app: &mut App, action: Action) -> Result<bool> {
    if app.stations.moving.is_some() {
        return moving::act(app, action);
    }
    if matches!(action, Action::Next) || (action == Action::Back && app.stations.staffing) {
        app.stations.staffing ^= true;
        return Ok(true);
    }
    let Some(record) = super::record(app).cloned() else {
        return Ok(false);
    };
    if let Outcome::Staffing(table) = &record.outcome {
        let row = app.stations.row.min(table.rows.len() - 1);
        match (action.step(row, table.rows.len(), VERTICAL), action) {
            (Some(moved), _) => app.stations.row = moved,
            (_, Action::Enter) => load_row(app, &record, &table.rows[row]),
            _ => return Ok(false),
        }
        return Ok(true);
    }
    let (Some((plan, evaluation)), Some((station, order, cycle))) =
        (record.plan(), app.stations.within(&record))
    else {
        return Ok(false);
    };
    let (state, cycles, tasks) = (&mut app.stations, plan.sequence.len(), |k: usize| {
        evaluation.placed_tasks[k].len()
    });
    (state.station, state.order, state.cycle) = (station, order, cycle);
    match (
        action.step(station, plan.stations.len(), HORIZONTAL),
        action,
    ) {
        (Some(moved), _) => (state.station, state.order) = (moved, 0),
        (_, Action::Up) if order == 0 && station > 0 => {
            (state.station, state.order) = (station - 1, tasks(station - 1) - 1);
        }
        (_, Action::Up) => state.order = order.saturating_sub(1),
        (_, Action::Down) if order + 1 == tasks(station) && station + 1 < plan.stations.len() => {
            (state.station, state.order) = (station + 1, 0);
        }
        (_, Action::Down) => state.order += 1,
        (_, Action::Earlier) => {
            (state.cycle, state.next_cycle_at) = ((cycle + cycles - 1) % cycles, None);
        }
        (_, Action::Later) => (state.cycle, state.next_cycle_at) = ((cycle + 1) % cycles, None),
        (_, Action::Play) if state.next_cycle_at.take().is_some() => {}
        (_, Action::Play) => app.play_next_cycle(),
        (_, Action::Enter) => {
            app.dialog = Some(Dialog::Notice(Notice::station(
                record.line(),
                plan,
                evaluation,
                station,
            )));
        }
        (_, Action::Move) => moving::begin(app)?,
        (_, Action::Fix) => fix(
            app,
            &record,
            station,
            evaluation.placed_tasks[station][order].task,
        )?,
        _ => return Ok(false),
    }
    Ok(true)
}

fn load_row(app: &mut App, table: &Record, row: &Balance) {
    app.change_result(table.with(Outcome::Balance(row.clone()), false), false);
    app.stations.staffing = false;
    app.setup.operators = row.metrics.operators;
    app.say(
        "This row's plan is not smoothed. To smooth it, solve with the goal shortest-cycle. Tab returns to the table.",
    );
}

pub(in crate::tui) fn click(app: &mut App, hit: Hit) -> Result<()> {
    let state = &mut app.stations;
    match hit {
        Hit::Target(target) => return moving::point_at(app, target, true),
        _ if state.moving.is_some() => {}
        Hit::Task(station, order) => (state.station, state.order) = (station, order),
        Hit::Cell(station, cycle) => {
            (state.station, state.order, state.cycle) = (station, 0, cycle);
        }
        Hit::Row(row) if std::mem::replace(&mut state.row, row) == row => {
            return act(app, Action::Enter).map(drop);
        }
        _ => {}
    }
    Ok(())
}

/// Dragging a task begins a move and chooses its place. The drop is only a preview, until a click or Enter.
pub(in crate::tui) fn drag(app: &mut App, hit: Hit) {
    let outcome = match (&app.stations.moving, hit) {
        (None, Hit::Task(..)) => moving::begin(app),
        (Some(_), Hit::Target(target)) => moving::point_at(app, target, false),
        (Some(_), Hit::Task(station, _)) => moving::point_at_station(app, station),
        _ => Ok(()),
    };
    app.complain(outcome);
}

fn refuse_if_stale(app: &App, record: &Record) -> Result<()> {
    app.refuse_while_solving()?;
    if record.is_stale(&app.document.line) {
        refuse!(
            "the line has changed since this plan was made; b rebalances it, and Space solves anew"
        );
    }
    Ok(())
}

/// Fixing a task edits the line, but the plan still fits it, so the plan does not go stale.
fn fix(app: &mut App, record: &Record, station: usize, task: usize) -> Result<()> {
    refuse_if_stale(app, record)?;
    let Some(balance) = record
        .balance()
        .filter(|balance| !balance.plan.layout.is_two_sided())
    else {
        refuse!("a two-sided line cannot have fixed stations")
    };
    let fixed = record.line().tasks[task]
        .station
        .is_none()
        .then_some(station + 1);
    let change = |line: &mut Line| line.tasks[task].station = fixed;
    app.edit(|line| {
        change(line);
        Ok(())
    })?;
    let mut line = record.line().clone();
    change(&mut line);
    let id = line.tasks[task].id.clone();
    let origin = Origin {
        document: app.document.line.clone(),
        line: Arc::new(line),
        setup: record.origin.setup.clone(),
        ..*record.origin
    };
    // A freed task may allow a better plan, so what was proved no longer is.
    let balance = if fixed.is_some() {
        balance.clone()
    } else {
        Balance {
            optimal: false,
            bound: None,
            ..balance.clone()
        }
    };
    app.change_result(
        Record::new(Rc::new(origin), Outcome::Balance(balance.clone()))
            .with(Outcome::Balance(balance), record.by_hand),
        true,
    );
    app.say(fixed.map_or_else(
        || format!("Task {id} is free again."),
        |k| format!("Task {id} is fixed to station {k}, and marked •. Space solves the rest."),
    ));
    Ok(())
}
