//! The questions that the screens can ask of a line.

use std::str::FromStr;

use strum::{Display, IntoStaticStr, VariantArray};

use crate::error::{Error, Result};
use crate::line::Line;
use crate::line::text::parse_keyword;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub(in crate::tui) enum Goal {
    #[default]
    #[strum(serialize = "fewest-operators")]
    Operators,
    #[strum(serialize = "shortest-cycle")]
    Cycle,
    #[strum(serialize = "fewest-moves")]
    Rebalance,
    Staffing,
    #[strum(serialize = "what-moves-buy")]
    Moves,
    Level,
    Stoppage,
    #[strum(serialize = "re-sequence")]
    Resequence,
    Crossing,
    Risks,
    Simulate,
    Fragility,
}

impl FromStr for Goal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.trim().eq_ignore_ascii_case("rebalance") {
            return Ok(Self::Rebalance);
        }
        parse_keyword(text, "a goal")
    }
}

impl Goal {
    pub(super) fn orders_a_day(self) -> bool {
        matches!(self, Self::Level | Self::Stoppage | Self::Resequence)
    }

    pub fn makes_a_table(self) -> bool {
        matches!(
            self,
            Self::Staffing | Self::Moves | Self::Crossing | Self::Risks | Self::Fragility
        )
    }

    /// Whether it starts from where the tasks are.
    pub fn moves_tasks(self) -> bool {
        matches!(self, Self::Rebalance | Self::Moves)
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::Operators => "The fewest operators for the cycle time, then the smoothest loads.",
            Self::Cycle => "The shortest cycle that a given number of operators can hold.",
            Self::Rebalance => {
                "The fewest operators, moving the fewest tasks from the line's current plan, \
                 or else from the last one."
            }
            Self::Staffing => "The shortest cycle for each number of operators.",
            Self::Moves => "The shortest cycle for today's operators, with each further move.",
            Self::Crossing => {
                "The operators of a U for each time to cross it, beside the straight line's."
            }
            Self::Risks => {
                "The lowest risk, and the output to expect, for each number of operators."
            }
            Self::Simulate => "Run the plan on show for many shifts, with times that vary.",
            Self::Fragility => {
                "What each person's absence costs, and the training that helps most."
            }
            Self::Level => "An order of the demand with even rates and few changeovers.",
            Self::Stoppage => "An order of the demand that stops the conveyor least.",
            Self::Resequence => {
                "Keep the last plan's stations, and order today's demand to stop least."
            }
        }
    }

    /// The question that a line asks by itself.
    pub fn of(line: &Line) -> Self {
        match (
            line.tasks.is_empty(),
            line.conveyor.is_empty(),
            line.models.len(),
        ) {
            (true, false, _) => Self::Stoppage,
            (true, true, 2..) => Self::Level,
            _ if line.head_count().is_some() => Self::Cycle,
            _ => Self::Operators,
        }
    }
}
