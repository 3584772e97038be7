//! The plain evaluator's part on times that vary. Task times are independent, and a load is normal.

use super::{Evaluation, LoadRule, Plan};
use crate::line::variation::{overrun_chance, safety_factor};
use crate::line::{Line, MILLION, Share, Time};

/// A margin is taken to fit if it does but for this share, which is the rounding of its root.
const ROUNDING: f64 = 1e-12;

/// A load's mean, and its standard deviation in millionths.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Spread {
    pub mean: Time,
    deviation: f64,
}

impl Spread {
    /// In the line's unit.
    pub fn deviation(self) -> f64 {
        self.deviation / MILLION as f64
    }

    pub fn chance_above(self, capacity: Time) -> f64 {
        overrun_chance((capacity - self.mean).millionths() as f64, self.deviation)
    }

    fn keeps(self, capacity: Time, risk: Share) -> bool {
        let margin = safety_factor(risk) * self.deviation * (1.0 - ROUNDING);
        margin <= (capacity - self.mean).millionths() as f64
    }
}

impl Evaluation {
    pub(super) fn add_variation(&mut self, line: &Line, plan: &Plan) {
        if plan.layout.is_two_sided() || !line.times_vary_with(plan.variation_on(line)) {
            return;
        }
        let of_station = |k: usize| {
            let pieces = self.variances(line, plan, k);
            let in_cycle = |r: usize| {
                let variances = pieces
                    .iter()
                    .map(|(point, it)| it[self.model_at(*point, r)]);
                variances.sum::<f64>().sqrt()
            };
            (0..self.sequence.len()).map(in_cycle).collect()
        };
        self.deviations = (0..plan.stations.len()).map(of_station).collect();
        let chances = (0..plan.stations.len()).map(|k| self.overrun_risk(plan, k));
        self.metrics.overrun_risk = Some(chances.fold(0.0, f64::max));
    }

    /// As [`Self::pieces`], with variances.
    fn variances(&self, line: &Line, plan: &Plan, station: usize) -> Vec<(usize, Vec<f64>)> {
        let variation = plan.variation_on(line);
        let pieces = self.placed_tasks[station].chunk_by(|a, b| a.point == b.point);
        let variances = pieces.map(|piece| {
            let tasks = || piece.iter().map(|placed| self.task(line, placed.task));
            let of = |m: usize| tasks().map(|task| task.spread(m, variation).powi(2)).sum();
            (piece[0].point, (0..line.models.len()).map(of).collect())
        });
        variances.collect()
    }

    pub(crate) fn times_vary(&self) -> bool {
        !self.deviations.is_empty()
    }

    pub(crate) fn spread(&self, station: usize, cycle: usize) -> Spread {
        Spread {
            mean: self.loads[station][cycle],
            deviation: self.deviations.get(station).map_or(0.0, |it| it[cycle]),
        }
    }

    /// The load of the cycle in which the station is likeliest to overrun.
    pub(crate) fn riskiest(&self, plan: &Plan, station: usize) -> Spread {
        let spreads = (0..self.sequence.len()).map(|cycle| self.spread(station, cycle));
        likeliest_above(spreads, plan.capacity(station))
    }

    pub(crate) fn overrun_risk(&self, plan: &Plan, station: usize) -> f64 {
        (self.riskiest(plan, station)).chance_above(plan.capacity(station))
    }

    /// Whether the station keeps the plan's risk, if it has one, under the plan's load rule.
    pub(crate) fn keeps_risk(&self, line: &Line, plan: &Plan, station: usize) -> bool {
        self.too_risky(line, plan, station, plan.capacity(station))
            .is_none()
    }

    /// The load that breaks the plan's risk, if any does.
    pub(super) fn too_risky(
        &self,
        line: &Line,
        plan: &Plan,
        station: usize,
        capacity: Time,
    ) -> Option<Spread> {
        let risk = plan.risk_on(line).filter(|_| self.times_vary())?;
        let spreads = match plan.load_rule {
            LoadRule::AnyOrder => self.under_any_order(line, plan, station),
            _ => (0..self.sequence.len())
                .map(|cycle| self.spread(station, cycle))
                .collect(),
        };
        Some(likeliest_above(spreads.into_iter(), capacity)).filter(|it| !it.keeps(capacity, risk))
    }

    /// The loads for every choice of models, but for those that another equals or exceeds in both
    /// mean and deviation.
    fn under_any_order(&self, line: &Line, plan: &Plan, station: usize) -> Vec<Spread> {
        let models = self.models();
        let mut loads = vec![Spread {
            mean: self.walking[station],
            deviation: 0.0,
        }];
        let pieces = self.pieces(line, station).into_iter();
        for ((_, work), (_, variances)) in pieces.zip(self.variances(line, plan, station)) {
            let with = |load: &Spread, m: usize| Spread {
                mean: load.mean + work[m],
                deviation: (load.deviation.powi(2) + variances[m]).sqrt(),
            };
            let all = loads
                .iter()
                .flat_map(|load| models.iter().map(|&m| with(load, m)));
            loads = all.collect();
            loads.sort_by(|a, b| {
                b.mean
                    .cmp(&a.mean)
                    .then(b.deviation.total_cmp(&a.deviation))
            });
            loads.dedup_by(|later, kept| later.deviation <= kept.deviation);
        }
        loads
    }
}

/// It goes by the slack in deviations, since chances far out all round to 0.
fn likeliest_above(spreads: impl Iterator<Item = Spread>, capacity: Time) -> Spread {
    let slack = |it: &Spread| {
        let slack = (capacity - it.mean).millionths() as f64;
        if slack == 0.0 && it.deviation == 0.0 {
            f64::MAX
        } else {
            slack / it.deviation
        }
    };
    let likeliest = spreads.min_by(|a, b| slack(a).total_cmp(&slack(b)).then(b.mean.cmp(&a.mean)));
    likeliest.unwrap_or_default()
}
