//! Balancing a line and sequencing its models, together.
//!
//! ```
//! use taktline::balance::{self, Options};
//! use taktline::line::{Line, Model, Pace, Task};
//! use taktline::search::Settings;
//!
//! let mut line = Line::default();
//! line.pace = Some(Pace::CycleTime(10.into()));
//! line.models = vec![Model::new("Basic", 2), Model::new("Plus", 1)];
//! line.tasks = vec![
//!     Task::new("frame", [4, 5]),
//!     Task::new("motor", [9, 10]).after(["frame"]),
//!     Task::new("pack", [5, 4]).after(["motor"]),
//! ];
//!
//! let result = balance::solve(&line, &Options::default(), &Settings::default())?;
//! // On a U, the first operator also packs; a straight line would need three.
//! assert_eq!(result.metrics.operators, 2);
//! assert_eq!(result.plan.stations[0].back, ["pack"]);
//! assert!(result.optimal);
//! # Ok::<(), taktline::Error>(())
//! ```

mod audit;
mod bounds;
pub(crate) mod by_hand;
mod change;
pub(crate) mod combination;
pub(crate) mod conflicts;
mod crossing_table;
mod current;
mod diagnosis;
mod evaluation;
mod fragility;
mod goals;
mod identities;
mod known;
mod ladder;
mod levelling;
mod masks;
mod metrics;
mod move_table;
mod one_sided;
mod options;
mod overruns;
mod plan;
mod problem;
mod risk_table;
mod rules;
mod score;
mod sequences;
pub mod simulation;
mod solve;
mod staffing;
mod station;
#[cfg(test)]
pub(crate) mod tests;
mod two_sided;
pub(crate) mod yamazumi;

pub use audit::evaluate;
pub(crate) use crossing_table::run_crossing_table;
pub use crossing_table::{CrossingTable, crossing_table};
pub use current::current_plan;
pub(crate) use current::{current_balance, current_plan_notes, make_current};
pub use evaluation::Evaluation;
pub(crate) use evaluation::TimedTask;
pub(crate) use fragility::run_fragility;
pub use fragility::{Fragility, Skill, Training, fragility};
pub use metrics::Metrics;
pub(crate) use move_table::run_move_table;
pub use move_table::{MoveTable, move_table};
pub use options::{LoadRule, Options, Smoothing};
pub use plan::{Balance, Bound, Move, Placement, Plan, Station};
pub(crate) use risk_table::run_risk_table;
pub use risk_table::{RiskTable, risk_table};
pub(crate) use rules::refusal_of_layout;
pub use solve::solve;
pub(crate) use solve::{methods, run};
pub(crate) use staffing::{STAFFING_METHODS, run_staffing};
pub use staffing::{Staffing, staffing};
