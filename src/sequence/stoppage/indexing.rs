//! The stoppage of a balanced line, which indexes only when its slowest station is done.

use std::ops::Range;

use super::landscape::Landscape;
use crate::balance::{Evaluation, Plan, evaluate};
use crate::error::{Result, refuse};
use crate::line::{Line, MILLION, Mix};

struct Station {
    /// Each leg's model point, and its work on each model. An extra last model has the least, for bounds.
    legs: Vec<(usize, Vec<i64>)>,
    capacity: i64,
    crew: f64,
}

pub(super) struct Indexed {
    /// Only the stations that some order overloads.
    critical: Vec<Station>,
    work: Vec<Vec<f64>>,
    last_point: usize,
}

/// Evaluates a plan that must break no rule.
pub(super) fn fitting(line: &Line, plan: &Plan) -> Result<Evaluation> {
    let evaluation = evaluate(line, plan)?;
    if let Some(violation) = evaluation.violations.first() {
        refuse!(
            "the plan does not fit this line: {violation}; rebalance it first (balance --from)"
        );
    }
    Ok(evaluation)
}

impl Indexed {
    pub fn new(line: &Line, plan: &Plan, mix: &Mix) -> Result<Self> {
        let evaluation = fitting(line, plan)?;
        let station = |k: usize| {
            let leg = |(point, work): (usize, Vec<crate::line::Time>)| {
                let mut work: Vec<i64> = mix
                    .models
                    .iter()
                    .map(|&model| work[model].millionths())
                    .collect();
                work.push(work.iter().copied().min().unwrap_or(0));
                (point % mix.total(), work)
            };
            let crew = plan.stations[k].operators.max(1) as f64;
            Station {
                legs: evaluation.legs(line, k).into_iter().map(leg).collect(),
                capacity: plan.capacity(k).millionths(),
                crew,
            }
        };
        let mut stations: Vec<Station> = (0..plan.stations.len()).map(station).collect();
        let on = |station: &Station, model: usize| {
            station.legs.iter().map(|leg| leg.1[model]).sum::<i64>() as f64 / station.crew
        };
        let work = (0..mix.units.len())
            .map(|model| stations.iter().map(|station| on(station, model)).collect())
            .collect();
        stations.retain(|station| {
            station
                .legs
                .iter()
                .filter_map(|leg| leg.1.iter().max())
                .sum::<i64>()
                > station.capacity
        });
        let last_point = stations
            .iter()
            .flat_map(|station| &station.legs)
            .map(|leg| leg.0)
            .max()
            .unwrap_or(0);
        Ok(Self {
            critical: stations,
            work,
            last_point,
        })
    }

    fn stoppage(&self, sequence: &[usize], cycles: Range<usize>) -> f64 {
        let overrun = |station: &Station, cycle: usize| {
            let model_at = |point: usize| {
                sequence[if cycle >= point {
                    cycle - point
                } else {
                    cycle + sequence.len() - point
                }]
            };
            (station
                .legs
                .iter()
                .map(|(point, work)| work[model_at(*point)])
                .sum::<i64>()
                - station.capacity) as f64
                / station.crew
        };
        let stop = |cycle: usize| {
            self.critical
                .iter()
                .map(|station| overrun(station, cycle))
                .fold(0.0, f64::max)
        };
        cycles
            .map(|cycle| stop(cycle % sequence.len()))
            .sum::<f64>()
            / MILLION as f64
    }
}

impl Landscape for Indexed {
    fn measure(&self) -> &'static str {
        "stoppage"
    }

    fn cost(&self, sequence: &[usize], _: &mut Vec<i128>) -> f64 {
        self.stoppage(sequence, 0..sequence.len())
    }

    fn cost_around(&self, sequence: &[usize], stretch: Range<usize>, _: &mut Vec<i128>) -> f64 {
        self.stoppage(
            sequence,
            stretch.start..(stretch.end + self.last_point).min(stretch.start + sequence.len()),
        )
    }

    fn bound(&self, sequence: &[usize], _: usize, scratch: &mut Vec<i128>) -> f64 {
        self.cost(sequence, scratch)
    }

    fn work(&self) -> Vec<Vec<f64>> {
        self.work.clone()
    }
}
