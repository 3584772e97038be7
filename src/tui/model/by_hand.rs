//! Trying a change by hand on a result's plan, and judging it.

use super::record::Record;
use crate::balance::{Balance, Evaluation, LoadRule, Plan};
use crate::error::{Result, refuse};
use crate::line::Line;
use crate::line::text::against;
use crate::report::risks;

impl Record {
    /// The plan after a change by hand, beside the plan that it replaces if there is one.
    pub fn try_by_hand(
        &self,
        change: impl FnOnce(&Line, &Plan, LoadRule) -> Result<(Balance, Evaluation)>,
    ) -> Result<(Balance, Evaluation)> {
        let Some(balance) = self.balance() else {
            refuse!("there is no plan")
        };
        let line = self.line();
        // A cycle time that was sought is no limit to anyone; the takt is.
        let plan = Plan {
            cycle_time: balance.takt(line).unwrap_or(balance.plan.cycle_time),
            ..balance.plan.clone()
        };
        let (changed, evaluation) = change(line, &plan, self.rule())?;
        let before = (balance.before.as_deref()).or(self.is_today().then_some(&plan));
        Ok(match before {
            Some(before) => (
                changed.compared_with(line, before, balance.was.is_some()),
                evaluation,
            ),
            None => (changed, evaluation),
        })
    }

    /// A station's load, as far as the plan's rule goes by it.
    pub fn ruled_load(&self, evaluation: &Evaluation, station: usize) -> f64 {
        match self.rule() {
            LoadRule::Average => evaluation.mean_load(station),
            _ => evaluation.peak_load(station).to_f64(),
        }
    }

    /// What is wrong with a change by hand to these stations. An overload elsewhere, as on many a line
    /// today, is not its doing.
    pub fn overload(
        &self,
        stations: impl IntoIterator<Item = usize>,
        (balance, evaluation): &(Balance, Evaluation),
    ) -> Option<String> {
        let (line, plan) = (self.line(), &balance.plan);
        let first = evaluation.violations.first()?;
        if plan.layout.is_two_sided() || self.balance()?.plan.load_rule != LoadRule::None {
            return Some(first.clone());
        }
        stations.into_iter().find_map(|station| {
            let load = self.ruled_load(evaluation, station);
            let capacity = plan.capacity(station).to_f64();
            let [shown, limit] = against(load, capacity);
            let (label, shown) = (plan.label(station), line.with_unit(shown));
            if load > capacity {
                return Some(format!("{label} takes {shown} against {limit}"));
            }
            let risk = plan.risk_on(line)?;
            let chance = risks::chance(evaluation.overrun_risk(plan, station));
            (!evaluation.keeps_risk(line, plan, station)).then(|| {
                format!("{label} overruns in {chance} of cycles, against a risk of {risk}")
            })
        })
    }
}
