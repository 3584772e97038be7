//! One module per screen. Each has its `State`, an `act` for keys, a `click` for the mouse, and a `draw`.

pub(super) mod line;
pub(super) mod runs;
pub(super) mod sequence;
pub(super) mod solve;
pub(super) mod start;
pub(super) mod stations;
pub(super) mod timeline;

use std::rc::Rc;

use super::app::{App, Screen};
use super::canvas::Canvas;
use super::keymap::Action;
use super::model::record::Record;
use crate::report::summary;
use crate::solve::Outcome;

pub(super) fn draw(app: &App, canvas: &mut Canvas) {
    match app.screen {
        Screen::Start => start::draw(app, canvas),
        Screen::Line => line::draw(app, canvas),
        Screen::Solve => solve::draw(app, canvas),
        Screen::Stations => stations::draw(app, canvas),
        Screen::Sequence => sequence::draw(app, canvas),
        Screen::Timeline => timeline::draw(app, canvas),
        Screen::Runs => runs::draw(app, canvas),
    }
}

/// Forgets every selection, when another line is opened.
pub(super) fn reset(app: &mut App) {
    (
        app.line,
        app.solve,
        app.stations,
        app.sequence,
        app.timeline,
    ) = Default::default();
}

/// The result that the present screen is about.
pub(super) fn record(app: &App) -> Option<&Rc<Record>> {
    let sitting = &app.sitting;
    match app.screen {
        Screen::Stations if app.stations.staffing => {
            sitting.latest(|outcome| matches!(outcome, Outcome::Staffing(_)))
        }
        Screen::Stations => sitting.plan(),
        Screen::Sequence => sitting.latest(|outcome| !matches!(outcome, Outcome::Staffing(_))),
        Screen::Timeline => {
            sitting.latest(|outcome| matches!(outcome, Outcome::Balance(_) | Outcome::Stoppage(_)))
        }
        Screen::Runs => sitting.runs.get(app.runs.selected),
        Screen::Start | Screen::Line | Screen::Solve => sitting.shown.last(),
    }
}

/// Whether one of the screen's own keys has anything to work on.
pub(super) fn is_offered(app: &App, action: Action) -> bool {
    let outcome = record(app).map(|record| &record.outcome);
    match (app.screen, action, outcome) {
        (Screen::Start | Screen::Line | Screen::Solve, ..)
        | (Screen::Runs, Action::Next | Action::Study, _) => true,
        (Screen::Stations, Action::Next, _) => app
            .sitting
            .latest(|outcome| matches!(outcome, Outcome::Staffing(_)))
            .is_some(),
        (Screen::Stations, _, Some(Outcome::Staffing(_))) => {
            matches!(action, Action::Left | Action::Enter)
        }
        (Screen::Stations, Action::Earlier | Action::Play, Some(Outcome::Balance(balance))) => {
            balance.plan.sequence.len() > 1
        }
        (Screen::Stations, Action::Fix, Some(Outcome::Balance(balance))) => {
            !balance.plan.layout.is_two_sided()
        }
        (Screen::Sequence, Action::Up | Action::Enter, _) => {
            matches!(outcome, Some(Outcome::Level(level)) if !level.frontier.is_empty())
        }
        (Screen::Timeline, Action::Compare, Some(Outcome::Balance(balance))) => {
            balance.start.is_some()
        }
        _ => outcome.is_some(),
    }
}

/// What to say beside a result: that it is out of date or still changing, or else what is proved.
pub(super) fn standing(app: &App, record: &Record) -> String {
    match &app.sitting.live {
        _ if record.is_stale(&app.document.line) => "stale: the line has changed".into(),
        Some(live) if live.origin.number == record.origin.number => "best so far".into(),
        _ => summary::proof(&record.outcome),
    }
}

/// A panel's title for a result. Staleness goes first, so that no width can cut it off.
pub(super) fn title(app: &App, record: &Record) -> String {
    let stale = if record.is_stale(&app.document.line) {
        "STALE · "
    } else {
        ""
    };
    format!(
        "{stale}{}",
        summary::headline(record.line(), &record.outcome)
    )
}
