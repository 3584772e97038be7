//! What a balance is asked to achieve.

use super::Plan;
use crate::line::Layout;
use crate::line::text::keywords;

keywords! {
    /// When a station counts as overloaded.
    #[derive(Default)]
    pub enum LoadRule as "a load rule" {
        /// Its load must fit in every cycle of the chosen sequence.
        #[default]
        EveryCycle = "every-cycle",
        /// Its load must fit whatever order is launched.
        AnyOrder = "any-order",
        /// Its mean load must fit.
        Average = "average",
        /// Never. This marks a plan that was overloaded by hand or re-sequenced, and cannot be solved for.
        None = "none",
    }
}

keywords! {
    /// How to choose among the plans that meet the first goal.
    pub enum Smoothing as "a smoothing measure" {
        /// Even idle time between stations and between cycles.
        Z = "z",
        /// The least absolute deviation of workloads.
        Adw = "adw",
        /// The shortest longest idle time.
        MaxIdle = "max-idle",
        /// Take any.
        None = "none",
    }
}

/// The goal and the rules of a balance. Layout, cycle time and demand are the line's own.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Seek the shortest cycle for at most this many operators, instead of the fewest operators.
    pub operators: Option<usize>,
    /// When a station counts as overloaded.
    pub load_rule: LoadRule,
    /// If not set: `z`; `adw` under the `average` rule; `max-idle` on a two-sided line.
    pub smoothing: Option<Smoothing>,
    /// Keep this launch order, by model name.
    pub sequence: Option<Vec<String>>,
    /// Move as few tasks as possible away from their stations in this plan.
    pub from: Option<Plan>,
}

impl Options {
    pub(crate) fn smoothing_on(&self, layout: Layout) -> Smoothing {
        self.smoothing.unwrap_or(match self.load_rule {
            _ if layout.is_two_sided() => Smoothing::MaxIdle,
            LoadRule::Average => Smoothing::Adw,
            _ => Smoothing::Z,
        })
    }
}
