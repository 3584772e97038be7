//! The rules of the shop floor, one to a file.
//!
//! Each file states its rule twice: as a [`Rule`] for the searches, and in plain words for
//! `check`, moves by hand and the last look at every result. The two share no code, so that each
//! tests the other.

mod allowed;
mod fixed;
mod layout;
mod limits;
mod parallel;
mod skills;
mod standard_work;
mod tools;
mod zoning;

pub(super) use layout::RISK_ON_AVERAGE;
pub(crate) use layout::refusal_of_layout;
pub(super) use parallel::{assign_crews, crew_for, crews_needed};

use super::station::{Rule, Rules, Team, Tools};
use super::{Evaluation, Plan};
use crate::error::Result;
use crate::line::Line;

const ALL: &[Definition] = &[
    layout::DEFINITION,
    zoning::DEFINITION,
    fixed::DEFINITION,
    allowed::DEFINITION,
    limits::DEFINITION,
    tools::DEFINITION,
    skills::DEFINITION,
    parallel::DEFINITION,
    standard_work::DEFINITION,
];

/// A rule, or `None` for a line that does not use it.
type Built = Option<Box<dyn Rule>>;

struct Definition {
    /// Refuses by name a line whose layout cannot have the rule.
    build: fn(&Tasks) -> Result<Built>,
    /// A sentence for each breach in a plan, which may be faulty in any other way too.
    violations: fn(&Line, &Plan, &Evaluation) -> Vec<String>,
}

/// A valid line's tasks, as the searches number them.
pub(super) struct Tasks<'a> {
    pub line: &'a Line,
    /// Where each task stands in [`Line::tasks`], and the inverse.
    pub listed_at: &'a [usize],
    pub number: &'a [usize],
    /// Each task's longest manual time over the models in demand.
    pub longest: &'a [i64],
    pub tools: Option<&'a Tools>,
    pub team: Option<&'a Team>,
}

/// The rules that the line uses.
pub(super) fn of(tasks: &Tasks) -> Result<Rules> {
    let built = ALL
        .iter()
        .filter_map(|rule| (rule.build)(tasks).transpose());
    Ok(Rules::new(
        built.collect::<Result<_>>()?,
        tasks.listed_at.len(),
    ))
}

pub(super) fn violations(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Vec<String> {
    ALL.iter()
        .flat_map(|rule| (rule.violations)(line, plan, evaluation))
        .collect()
}
