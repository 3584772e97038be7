//! Moving a task by hand: where it may go, and what each place would do.

use std::rc::Rc;
use std::time::{Duration, Instant};

use ratatui::style::Style;

use crate::balance::by_hand::{self, Target};
use crate::balance::{Balance, Evaluation, Station};
use crate::error::Result;
use crate::line::Layout;
use crate::report::{standing, summary};
use crate::solve::Outcome;
use crate::tui::action::Action;
use crate::tui::model::record::Record;
use crate::tui::theme::{ALARM, FAINT, GOOD, SELECTED};
use crate::tui::widgets::plan_cycle::PlanCycle;

/// On a large line, only the places nearest the chosen one can be judged before a key must answer.
const JUDGING_TIME: Duration = Duration::from_millis(20);

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Fits,
    Overloads,
    Illegal,
}

pub(super) struct Moving {
    record: Rc<Record>,
    id: String,
    /// With their verdicts, once they have been judged.
    targets: Vec<(Target, Option<Verdict>)>,
    /// Where the task was.
    start: Target,
    chosen: Target,
    /// The plan with the task at the chosen place, or the rule that this breaks.
    preview: Result<(Balance, Evaluation)>,
}

/// A move that has been made.
pub(super) struct Moved {
    pub record: Record,
    /// Where the task now is.
    pub station: usize,
    pub order: usize,
    pub message: String,
}

/// A place's column and row in the drawing.
fn spot(target: Target, record: &Record) -> (usize, usize) {
    let folded = record
        .balance()
        .map(|balance| &balance.plan)
        .filter(|plan| plan.layout == Layout::TwoSidedU);
    match (target, folded) {
        (Target::Leg { station, back }, _) => (station, usize::from(back)),
        (Target::Workplace { position, side }, Some(plan)) if 2 * position > plan.positions + 1 => {
            (plan.positions + 1 - position, 3 - side as usize)
        }
        (Target::Workplace { position, side }, _) => (position, side as usize),
    }
}

impl Moving {
    pub fn begin(record: Rc<Record>, id: String) -> Option<Self> {
        let plan = &record.balance()?.plan;
        let start = by_hand::place_of(plan, &id)?;
        let mut moving = Self {
            targets: by_hand::targets(plan)
                .into_iter()
                .map(|target| (target, None))
                .collect(),
            preview: Self::try_at(&record, &id, start),
            record,
            id,
            start,
            chosen: start,
        };
        moving.judge_nearest();
        Some(moving)
    }

    fn try_at(record: &Record, id: &str, target: Target) -> Result<(Balance, Evaluation)> {
        record.try_by_hand(|line, plan, rule| by_hand::move_task(line, plan, rule, id, target))
    }

    fn overload(record: &Record, id: &str, moved: &(Balance, Evaluation)) -> Option<String> {
        record.overload(moved.0.plan.find(id).map(|(station, _)| station), moved)
    }

    pub fn chosen(&self) -> Target {
        self.chosen
    }

    pub fn is_at_start(&self) -> bool {
        self.chosen == self.start
    }

    pub fn choose(&mut self, target: Target) {
        if target != self.chosen {
            self.chosen = target;
            self.preview = Self::try_at(&self.record, &self.id, target);
            self.judge_nearest();
        }
    }

    fn judge_nearest(&mut self) {
        let began = Instant::now();
        let (column, _) = spot(self.chosen, &self.record);
        self.targets
            .sort_by_key(|(other, _)| spot(*other, &self.record).0.abs_diff(column));
        let unjudged = self
            .targets
            .iter_mut()
            .filter(|(_, verdict)| verdict.is_none());
        for (target, verdict) in unjudged.take_while(|_| began.elapsed() < JUDGING_TIME) {
            *verdict = Some(match Self::try_at(&self.record, &self.id, *target) {
                Ok(moved) if Self::overload(&self.record, &self.id, &moved).is_none() => {
                    Verdict::Fits
                }
                Ok(_) => Verdict::Overloads,
                Err(_) => Verdict::Illegal,
            });
        }
    }

    /// Chooses the station's best place for the task.
    pub fn choose_station(&mut self, station: usize) {
        let places = self
            .record
            .balance()
            .and_then(|balance| balance.plan.stations.get(station))
            .map(Station::workplaces)
            .unwrap_or_default();
        let here = self.targets.iter().filter(|(target, _)| match *target {
            Target::Leg { station: k, .. } => k == station,
            Target::Workplace { position, side } => places.contains(&(position, side)),
        });
        if let Some(&(target, _)) = here.min_by_key(|(_, verdict)| (verdict.is_none(), *verdict)) {
            self.choose(target);
        }
    }

    /// Chooses the nearest place in the direction of an arrow.
    pub fn choose_beside(&mut self, action: Action) {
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
        let nearest = ahead.min_by_key(|&(_, (c, r))| (c.abs_diff(column), r.abs_diff(row)));
        if let Some((target, _)) = nearest {
            self.choose(target);
        }
    }

    /// Fails if the chosen place breaks a rule.
    pub fn carry_out(&self) -> Result<Moved> {
        let preview = self.preview.clone()?;
        let overload = Self::overload(&self.record, &self.id, &preview);
        let (balance, _) = preview;
        let (station, order) = balance.plan.find(&self.id).unwrap_or_default();
        let moved = format!("Moved {} to {}.", self.id, balance.plan.label(station));
        let message = match overload {
            Some(overload) => {
                format!("{moved} Now {overload}, so the line will stop. Ctrl-Z undoes it.")
            }
            None => format!("{moved} Ctrl-Z undoes it; f fixes it there."),
        };
        let record = self.record.with(Outcome::Balance(balance), true);
        Ok(Moved {
            record,
            station,
            order,
            message,
        })
    }

    /// The same cycle with the task at the chosen place, unless that breaks a rule.
    pub fn preview<'a>(&'a self, shown: PlanCycle<'a>) -> Option<PlanCycle<'a>> {
        let (balance, evaluation) = self.preview.as_ref().ok()?;
        Some(PlanCycle {
            plan: &balance.plan,
            evaluation,
            selected: balance.plan.find(&self.id),
            moves: balance.moves.as_deref(),
            ..shown
        })
    }

    pub fn mark(&self, target: Target) -> Option<(&'static str, Style)> {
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
    pub fn effect(&self) -> (String, Style) {
        match &self.preview {
            _ if self.is_at_start() => (
                format!(
                    "Move {}: ✓ fits, ! overloads, ✕ breaks a rule. Choose with the arrows.",
                    self.id
                ),
                GOOD,
            ),
            Err(error) => (format!("✕ Not here: {error}"), ALARM),
            Ok(moved) => {
                if let Some(overload) = Self::overload(&self.record, &self.id, moved) {
                    return (format!("! {}", summary::sentence(&overload)), ALARM);
                }
                let standing = standing::bottleneck(self.record.line(), &moved.0);
                (format!("✓ Fits. {standing}"), GOOD)
            }
        }
    }
}
