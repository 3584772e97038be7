//! The stoppage of a balanced line, which indexes only when its slowest station is done.
//!
//! The order repeats, so the first units meet the last ones on the line.

use std::ops::Range;

use super::cost::CostFunction;
use crate::balance::{Evaluation, Plan};
use crate::line::{Line, MILLION, Mix, Time};

/// A piece on which a station works.
struct Piece {
    /// Its model point, modulo the length of the order.
    point: usize,
    /// Its work on each model. An extra last model has the least, for bounds.
    work: Vec<i64>,
}

impl Piece {
    fn new(point: usize, work: &[Time], mix: &Mix) -> Self {
        let in_demand = mix.models.iter().map(|&model| work[model].millionths());
        let least = in_demand.clone().min().unwrap_or(0);
        Self {
            point: point % mix.total(),
            work: in_demand.chain([least]).collect(),
        }
    }
}

struct Station {
    pieces: Vec<Piece>,
    /// What its walking leaves.
    capacity: i64,
    operators: f64,
}

impl Station {
    fn work_per_operator(&self, model: usize) -> f64 {
        self.pieces
            .iter()
            .map(|piece| piece.work[model])
            .sum::<i64>() as f64
            / self.operators
    }

    fn can_overload(&self) -> bool {
        let heaviest = self
            .pieces
            .iter()
            .filter_map(|piece| piece.work.iter().max());
        heaviest.sum::<i64>() > self.capacity
    }

    /// How far it runs past the cycle time in this cycle; negative if it is done early.
    fn overrun(&self, sequence: &[usize], cycle: usize) -> f64 {
        let work = |piece: &Piece| {
            let place = if cycle >= piece.point {
                cycle - piece.point
            } else {
                cycle + sequence.len() - piece.point
            };
            piece.work[sequence[place]]
        };
        (self.pieces.iter().map(work).sum::<i64>() - self.capacity) as f64 / self.operators
    }
}

pub(super) struct IndexingLine {
    /// Only the stations that some order may overload; the others never stop the line.
    critical: Vec<Station>,
    work: Vec<Vec<f64>>,
    /// The last model point of a critical station.
    last_point: usize,
}

impl IndexingLine {
    pub fn new(line: &Line, plan: &Plan, evaluation: &Evaluation, mix: &Mix) -> Self {
        let station = |k: usize| Station {
            pieces: evaluation
                .pieces(line, k)
                .iter()
                .map(|(point, work)| Piece::new(*point, work, mix))
                .collect(),
            capacity: (plan.capacity(k) - evaluation.walking[k]).millionths(),
            operators: plan.stations[k].operators.max(1) as f64,
        };
        let mut stations: Vec<Station> = (0..plan.stations.len()).map(station).collect();
        let work_on = |model: usize| {
            let stations = stations.iter();
            stations
                .map(|station| station.work_per_operator(model))
                .collect()
        };
        let work = (0..mix.units.len()).map(work_on).collect();
        stations.retain(Station::can_overload);
        let pieces = stations.iter().flat_map(|station| &station.pieces);
        Self {
            last_point: pieces.map(|piece| piece.point).max().unwrap_or(0),
            critical: stations,
            work,
        }
    }

    fn stoppage(&self, sequence: &[usize], cycles: Range<usize>) -> f64 {
        let stop = |cycle: usize| {
            self.critical
                .iter()
                .map(|station| station.overrun(sequence, cycle))
                .fold(0.0, f64::max)
        };
        let millionths: f64 = cycles.map(|cycle| stop(cycle % sequence.len())).sum();
        millionths / MILLION as f64
    }
}

impl CostFunction for IndexingLine {
    fn measure(&self) -> &'static str {
        "stoppage"
    }

    fn cost(&self, sequence: &[usize], _: &mut Vec<i128>) -> f64 {
        self.stoppage(sequence, 0..sequence.len())
    }

    /// A unit counts only from its launch until it has passed the last critical station.
    fn cost_around(&self, sequence: &[usize], stretch: Range<usize>, _: &mut Vec<i128>) -> f64 {
        let end = (stretch.end + self.last_point).min(stretch.start + sequence.len());
        self.stoppage(sequence, stretch.start..end)
    }

    /// Each piece has the least work of any model at the open places, and less work on a piece never
    /// lengthens a cycle. This holds on straight lines and on U-lines, parallel stations included.
    fn bound(&self, sequence: &[usize], _: usize, scratch: &mut Vec<i128>) -> f64 {
        self.cost(sequence, scratch)
    }

    fn work(&self) -> Vec<Vec<f64>> {
        self.work.clone()
    }
}
