//! The sentences with which a report opens.

use super::{crossings, risks, simulation, standing, summary};
use crate::balance::{Balance, Plan, current_plan};
use crate::line::Line;
use crate::line::text::{approximate, excerpt};
use crate::sequence::stoppage::Timeline;
use crate::solve::Outcome;

pub(super) struct Opening {
    pub headline: String,
    /// What is proved of the headline.
    pub proof: Option<String>,
    pub second: Option<String>,
}

impl Opening {
    /// A search is asked a question, so its answer comes first. Of a plan that was given, the news
    /// is its bottleneck.
    pub fn of(line: &Line, outcome: &Outcome) -> Self {
        let answer = |headline: String, second: Option<String>| Self {
            headline,
            proof: Some(summary::proof(outcome)),
            second,
        };
        match outcome {
            Outcome::Balance(balance) if is_given(balance) => {
                let is_current = |plan: Plan| plan.stations == balance.plan.stations;
                let origin = if current_plan(line).is_ok_and(is_current) {
                    "The current plan"
                } else {
                    "Set by hand"
                };
                Self {
                    headline: standing::bottleneck(line, balance),
                    proof: None,
                    second: Some(format!("{origin}: {}", summary::size(line, balance))),
                }
            }
            Outcome::Balance(balance) => answer(
                summary::answer(line, balance),
                Some(standing::bottleneck(line, balance)),
            ),
            Outcome::Stoppage(result) => {
                let timeline = Timeline::of_conveyor(line, result, &result.sequence).ok();
                let second = timeline.and_then(|timeline| worst_station(line, &timeline));
                answer(summary::headline(line, outcome), second)
            }
            Outcome::Crossing(table) => answer(
                crossings::verdict(line, table),
                crossings::at_own_crossing(line, table),
            ),
            Outcome::Risks(table) => answer(risks::verdict(table), risks::at_own_risk(line, table)),
            Outcome::Simulation(result) => answer(
                simulation::headline(line, result),
                simulation::culprit(result),
            ),
            _ => answer(summary::headline(line, outcome), None),
        }
    }
}

fn is_given(balance: &Balance) -> bool {
    balance.run.is_none() && balance.bound.is_none() && balance.start.is_none()
}

/// A conveyor's bottleneck is the station that stops it for longest.
fn worst_station(line: &Line, timeline: &Timeline) -> Option<String> {
    let caused = timeline.stoppage_by_station().into_iter().enumerate();
    let (station, time) = caused.rev().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let name = excerpt(&timeline.rows[station].name);
    let is_number = name.bytes().all(|c| c.is_ascii_digit());
    (time > 0.0).then(|| {
        format!(
            "{}{name} is the bottleneck: it causes {} of the {} of stoppage",
            if is_number { "Station " } else { "" },
            approximate(time),
            line.duration(timeline.stoppage())
        )
    })
}
