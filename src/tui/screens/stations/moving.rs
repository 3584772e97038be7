//! Moving a task by hand: where it may go, and what each place would do.

use std::rc::Rc;
use std::time::{Duration, Instant};

use ratatui::style::Style;

use crate::balance::by_hand::{self, Target};
use crate::balance::{Balance, Evaluation};
use crate::error::Result;
use crate::line::text::decimal;
use crate::report::summary;
use crate::solve::Outcome;
use crate::tui::app::App;
use crate::tui::keymap::Action;
use crate::tui::model::record::Record;
use crate::tui::theme::{ALARM, FAINT, GOOD, SELECTED};

/// On a large line, only the places nearest the chosen one can be judged before a key must answer.
const JUDGING_TIME: Duration = Duration::from_millis(20);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Fits,
    Overloads,
    Illegal,
}

pub(in crate::tui) struct Moving {
    record: Rc<Record>,
    pub(super) id: String,
    targets: Vec<(Target, Option<Verdict>)>,
    home: Target,
    pub(super) chosen: Target,
    /// The plan with the task at the chosen place, or the rule that this breaks.
    pub(super) preview: Result<(Balance, Evaluation)>,
}

/// A place's column and row in the drawing.
fn spot(target: Target, record: &Record) -> (usize, usize) {
    let folded = record
        .balance()
        .map(|balance| &balance.plan)
        .filter(|plan| plan.layout == crate::line::Layout::TwoSidedU);
    match (target, folded) {
        (Target::Leg { station, back }, _) => (station, usize::from(back)),
        (Target::Workplace { position, side }, Some(plan)) if 2 * position > plan.positions + 1 => {
            (plan.positions + 1 - position, 3 - side as usize)
        }
        (Target::Workplace { position, side }, _) => (position, side as usize),
    }
}

impl Moving {
    fn try_at(record: &Record, id: &str, target: Target) -> Result<(Balance, Evaluation)> {
        let plan = record
            .balance()
            .map(|balance| &balance.plan)
            .ok_or_else(|| crate::Error::input("there is no plan"))?;
        by_hand::move_task(record.line(), plan, record.rule(), id, target)
    }

    fn choose(&mut self, target: Target) {
        (self.chosen, self.preview) = (target, Self::try_at(&self.record, &self.id, target));
        let (start, column) = (Instant::now(), spot(target, &self.record).0);
        self.targets
            .sort_by_key(|(other, _)| spot(*other, &self.record).0.abs_diff(column));
        for (target, verdict) in self
            .targets
            .iter_mut()
            .filter(|(_, verdict)| verdict.is_none())
            .take_while(|_| start.elapsed() < JUDGING_TIME)
        {
            *verdict = Some(match Self::try_at(&self.record, &self.id, *target) {
                Ok((_, evaluation)) if evaluation.violations.is_empty() => Verdict::Fits,
                Ok(_) => Verdict::Overloads,
                Err(_) => Verdict::Illegal,
            });
        }
    }

    /// The nearest place in the direction of an arrow.
    fn beside(&self, action: Action) -> Option<Target> {
        let (column, row) = spot(self.chosen, &self.record);
        let spots = self
            .targets
            .iter()
            .map(|(target, _)| (*target, spot(*target, &self.record)));
        let ahead = spots.filter(|&(_, (c, r))| match action {
            Action::Left => c < column,
            Action::Right => c > column,
            Action::Up => r < row,
            _ => r > row,
        });
        ahead
            .min_by_key(|&(_, (c, r))| (c.abs_diff(column), r.abs_diff(row)))
            .map(|(target, _)| target)
    }

    pub(super) fn mark(&self, target: Target) -> Option<(&'static str, Style)> {
        let (_, verdict) = self.targets.iter().find(|(other, _)| *other == target)?;
        let (marks, style) = match verdict {
            Some(Verdict::Fits) => ([" ✓ ", "▸✓ "], GOOD),
            Some(Verdict::Overloads) => ([" ! ", "▸! "], ALARM),
            Some(Verdict::Illegal) => ([" ✕ ", "▸✕ "], FAINT),
            None => (["", "▸  "], FAINT),
        };
        Some(if target == self.chosen {
            (marks[1], SELECTED)
        } else {
            (marks[0], style)
        })
    }

    /// What the chosen place would do.
    pub(super) fn effect(&self) -> (String, Style) {
        match &self.preview {
            _ if self.chosen == self.home => (
                format!(
                    "Move {}: ✓ fits, ! overloads, ✕ breaks a rule. Choose with the arrows.",
                    self.id
                ),
                GOOD,
            ),
            Err(error) => (format!("✕ Not here: {error}"), ALARM),
            Ok((_, evaluation)) if !evaluation.violations.is_empty() => (
                format!("! {}", summary::sentence(&evaluation.violations[0])),
                ALARM,
            ),
            Ok((balance, _)) => {
                let figures = |balance: &Balance| {
                    format!(
                        "{} operators, ADW {}",
                        balance.metrics.operators,
                        decimal(balance.metrics.adw, 1)
                    )
                };
                (
                    format!(
                        "✓ Fits: {} (now {})",
                        figures(balance),
                        self.record.balance().map(figures).unwrap_or_default()
                    ),
                    GOOD,
                )
            }
        }
    }
}

pub(super) fn begin(app: &mut App) -> Result<()> {
    let Some(record) = app
        .sitting
        .plan()
        .filter(|_| !app.stations.staffing)
        .cloned()
    else {
        return Ok(());
    };
    super::refuse_if_stale(app, &record)?;
    let (Some((plan, evaluation)), Some((station, order, _))) =
        (record.plan(), app.stations.within(&record))
    else {
        return Ok(());
    };
    let id = record.line().tasks[evaluation.placed_tasks[station][order].task]
        .id
        .clone();
    let Some(home) = by_hand::place_of(plan, &id) else {
        return Ok(());
    };
    let (targets, preview) = (
        by_hand::targets(plan)
            .into_iter()
            .map(|target| (target, None))
            .collect(),
        Moving::try_at(&record, &id, home),
    );
    app.stations
        .moving
        .insert(Moving {
            record,
            id,
            targets,
            home,
            chosen: home,
            preview,
        })
        .choose(home);
    Ok(())
}

pub(super) fn act(app: &mut App, action: Action) -> Result<bool> {
    let Some(moving) = &mut app.stations.moving else {
        return Ok(false);
    };
    match action {
        Action::Left | Action::Right | Action::Up | Action::Down => {
            moving
                .beside(action)
                .into_iter()
                .for_each(|target| moving.choose(target));
        }
        Action::Enter if moving.chosen != moving.home => commit(app)?,
        Action::Enter | Action::Back => app.stations.moving = None,
        _ => return Ok(false),
    }
    Ok(true)
}

/// A click on the place already chosen makes the move.
pub(super) fn point_at(app: &mut App, target: Target, may_commit: bool) -> Result<()> {
    match &mut app.stations.moving {
        Some(moving) if moving.chosen != target => moving.choose(target),
        Some(_) if may_commit => return act(app, Action::Enter).map(drop),
        _ => {}
    }
    Ok(())
}

/// The station's best place for the task.
pub(super) fn point_at_station(app: &mut App, station: usize) -> Result<()> {
    let Some(moving) = &app.stations.moving else {
        return Ok(());
    };
    let places = moving
        .record
        .balance()
        .and_then(|balance| balance.plan.stations.get(station))
        .map(crate::balance::Station::workplaces)
        .unwrap_or_default();
    let here = moving.targets.iter().filter(|(target, _)| match *target {
        Target::Leg { station: k, .. } => k == station,
        Target::Workplace { position, side } => places.contains(&(position, side)),
    });
    here.min_by_key(|(_, verdict)| verdict.map_or(3, |verdict| verdict as u8))
        .map(|(target, _)| *target)
        .map_or(Ok(()), |target| point_at(app, target, false))
}

fn commit(app: &mut App) -> Result<()> {
    let Some(moving) = &app.stations.moving else {
        return Ok(());
    };
    let (balance, evaluation) = moving.preview.clone()?;
    let (station, order) = balance.plan.find(&moving.id).unwrap_or_default();
    let moved = format!("Moved {} to {}.", moving.id, balance.plan.label(station));
    let record = moving.record.with(Outcome::Balance(balance), true);
    (
        app.stations.moving,
        app.stations.station,
        app.stations.order,
    ) = (None, station, order);
    app.change_result(record, false);
    app.say(match evaluation.violations.first() {
        Some(overload) => {
            format!("{moved} Now {overload}, so the line will stop. Ctrl-Z undoes it.")
        }
        None => format!("{moved} Ctrl-Z undoes it; f fixes it there."),
    });
    Ok(())
}
