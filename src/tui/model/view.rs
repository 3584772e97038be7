//! All that a screen or a dialog may read of the application.

use std::path::PathBuf;
use std::rc::Rc;

use super::background::Background;
use super::document::Document;
use super::record::Record;
use super::results::Results;
use super::setup::Setup;
use crate::files::SavedPlan;
use crate::line::Line;
use crate::line::text::excerpt;
use crate::report::summary;
use crate::solve::Outcome;

#[derive(Clone, Copy)]
pub(in crate::tui) struct View<'a> {
    pub document: &'a Document,
    pub setup: &'a Setup,
    pub results: &'a Results,
    pub background: &'a Background,
    /// The files last opened or saved, the latest first.
    pub recent: &'a [PathBuf],
}

impl<'a> View<'a> {
    /// The line as it is being edited.
    pub fn line(self) -> &'a Line {
        self.document.line()
    }

    pub fn has_unsaved_work(self) -> bool {
        self.document.is_unsaved() || self.unkept().next().is_some()
    }

    pub fn saved_plan(self, record: &Record) -> Option<&'a SavedPlan> {
        let mut plans = self.document.plans().iter();
        plans.rfind(|plan| record.is_saved_as(plan))
    }

    /// Whether the result is among the line's plans, or in a file of its own.
    pub fn is_kept(self, record: &Record) -> bool {
        record.is_today() || self.saved_plan(record).is_some() || self.results.is_filed(record)
    }

    /// The results on show that it would be a loss to leave. A table or a day's order is
    /// a passing question, unless it was made by hand or is all that the line is for.
    pub fn unkept(self) -> impl Iterator<Item = &'a Rc<Record>> {
        self.results.shown().iter().filter(move |record| {
            let is_plan = record.balance().is_some();
            (is_plan || record.is_by_hand() || self.line().tasks.is_empty())
                && !self.is_kept(record)
        })
    }

    /// The saved plans, and after them the unkept results and this one, under names of our choosing.
    pub fn all_plans(self, also: Option<&'a Rc<Record>>) -> Vec<SavedPlan> {
        let mut plans = self.document.plans().to_vec();
        for record in self.unkept().chain(also.filter(|it| !self.is_kept(it))) {
            if !plans.iter().any(|plan| record.is_saved_as(plan)) {
                plans.push(record.saved_as(free_name(&plans, &record.outcome)));
            }
        }
        plans
    }

    pub fn is_stale(self, record: &Record) -> bool {
        record.is_stale(self.document)
    }

    /// The remark beside a result: that it is stale or still changing, or else what is proved.
    pub fn status(self, record: &Record) -> String {
        match self.results.live() {
            _ if self.is_stale(record) => "stale: the line has changed".into(),
            Some(live) if live.origin.number == record.origin.number => "best so far".into(),
            _ if record.is_today() => "the current plan".into(),
            _ => summary::proof(&record.outcome),
        }
    }

    /// A panel's title for a result.
    pub fn title(self, record: &Record) -> String {
        self.named(record, summary::headline(record.line(), &record.outcome))
    }

    /// The headline after the result's name, if it has one.
    pub fn named(self, record: &Record, headline: String) -> String {
        let title = match self.saved_plan(record) {
            _ if record.is_today() => format!("Today · {headline}"),
            Some(plan) => format!("{} · {headline}", excerpt(&plan.name)),
            None => headline,
        };
        self.marked_if_stale(record, &title)
    }

    /// The mark goes first, so that no width can cut it off.
    pub fn marked_if_stale(self, record: &Record, title: &str) -> String {
        let mark = if self.is_stale(record) {
            "STALE · "
        } else {
            ""
        };
        format!("{mark}{title}")
    }

    /// What a screen with no result says: how to get one, unless one is on its way.
    pub fn hint(self, advice: &'static str) -> &'static str {
        if self.results.is_solving() {
            "Searching…"
        } else {
            advice
        }
    }
}

/// "Plan 3" after "Plan 2", whatever has become of "Plan 1".
pub(in crate::tui) fn free_name(plans: &[SavedPlan], outcome: &Outcome) -> String {
    let word = match outcome {
        Outcome::Balance(balance) if balance.start.is_none() => "Plan",
        Outcome::Staffing(_) => "Staffing",
        Outcome::Moves(_) => "Moves",
        Outcome::Crossing(_) => "Crossing",
        Outcome::Risks(_) => "Risks",
        Outcome::Fragility(_) => "Fragility",
        Outcome::Simulation(_) => "Simulation",
        _ => "Sequence",
    };
    let number = |plan: &SavedPlan| {
        let name = plan.name.to_lowercase();
        let rest = name.trim().strip_prefix(&word.to_lowercase())?;
        rest.trim().parse::<u32>().ok()
    };
    let last = plans.iter().filter_map(number).max().unwrap_or(0);
    format!("{word} {}", u64::from(last) + 1)
}
