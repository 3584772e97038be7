//! The plans that a line file keeps by name.

use std::sync::Arc;

use crate::balance::{Balance, CrossingTable, Evaluation, MoveTable, Staffing, Station};
use crate::error::{Result, refuse};
use crate::line::text::{excerpt, listing};
use crate::line::{Digest, Line};
use crate::solve::{Outcome, check};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct SavedPlan {
    pub name: String,
    /// The line that it was made for, if that is known.
    pub made_for: Option<Digest>,
    /// As it was made, whatever has become of the line.
    pub outcome: Arc<Outcome>,
}

/// A saved plan on the line as it now stands.
pub(crate) struct Reopened {
    /// With its true figures. If it is stale, it has no proofs, and no tasks that are gone.
    pub outcome: Outcome,
    pub is_stale: bool,
}

impl SavedPlan {
    /// Letter case does not tell names apart.
    pub fn is_called(&self, name: &str) -> bool {
        self.name.trim().to_lowercase() == name.trim().to_lowercase()
    }

    pub fn named<'a>(plans: &'a [Self], name: &str) -> Result<&'a Self> {
        match plans.iter().find(|plan| plan.is_called(name)) {
            Some(plan) => Ok(plan),
            None => refuse!(
                "there is no such file, and no saved plan of that name; the line keeps {}",
                listing(plans.iter().map(|it| format!("\"{}\"", excerpt(&it.name))))
            ),
        }
    }

    /// Fails if the line has changed so much that the plan has no figures on it.
    pub fn reopen(&self, line: &Line) -> Result<Reopened> {
        let (truth, faults) = check(line, &self.outcome)?;
        if faults.is_empty() && self.made_for == Some(line.digest()) {
            return Ok(Reopened {
                outcome: truth,
                is_stale: false,
            });
        }
        let mut outcome = truth;
        match &mut outcome {
            Outcome::Balance(balance) => refit(balance, line)?,
            Outcome::Staffing(Staffing { rows, run })
            | Outcome::Moves(MoveTable { rows, run })
            | Outcome::Crossing(CrossingTable { rows, run }) => {
                *run = None;
                rows.iter_mut().try_for_each(|row| refit(row, line))?;
            }
            Outcome::Risks(_) | Outcome::Simulation(_) => {
                refuse!("its figures were simulated on the line as it was; run it again")
            }
            Outcome::Fragility(_) => refuse!("it is about the team as it was; run it again"),
            Outcome::Level(level) => level.optimal = false,
            Outcome::Stoppage(stoppage) => (stoppage.optimal, stoppage.start) = (false, None),
        }
        // The figures are now the true ones, so a fault of an order is that it has none.
        if let Outcome::Level(_) | Outcome::Stoppage(_) = outcome
            && let Some(fault) = check(line, &outcome)?.1.first()
        {
            refuse!("{fault}");
        }
        Ok(Reopened {
            outcome,
            is_stale: true,
        })
    }
}

fn refit(balance: &mut Balance, line: &Line) -> Result<()> {
    let known = line.task_index();
    let is_known = |id: &String| known.contains_key(id.as_str());
    let stations = &mut balance.plan.stations;
    for station in &mut *stations {
        station.front.retain(is_known);
        station.back.retain(is_known);
        station.tasks.retain(|task| is_known(&task.id));
    }
    stations.retain(|station| station.ids().next().is_some());
    let Some(Station { front, back, .. }) = stations.last_mut() else {
        refuse!("the line has none of its tasks any more");
    };
    front.append(back);
    let metrics = Evaluation::of(line, &balance.plan)?.metrics;
    let refitted = Balance {
        run: balance.run.take(),
        ..Balance::unproved(balance.plan.clone(), metrics)
    };
    *balance = match balance.before.take() {
        Some(before) => refitted.compared_with(line, &before, balance.was.is_some()),
        None => refitted,
    };
    Ok(())
}
