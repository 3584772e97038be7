//! Asks the station model whether a load is allowed, where mean times and skills cannot tell.
//!
//! A pass that has a judge proves nothing: it guesses the sequence and the gaps between legs, or else asks
//! that a load fit under any. What it gets wrong, and the stock of tools, are left to an anneal.

use super::loads::Pick;
use crate::balance::problem::Problem;
use crate::balance::station::{FRONT, Load, ModelPairs, Order};

pub(super) struct Judge<'a> {
    problem: &'a Problem<'a>,
    cycle_time: i64,
    load: Load,
    /// `None` if a load must fit under any sequence.
    pairs: Option<ModelPairs>,
    gap: usize,
    /// The tasks with the last station at which each may be.
    deadlines: Vec<(usize, usize)>,
}

impl<'a> Judge<'a> {
    pub fn new(problem: &'a Problem<'a>, cycle_time: i64, sequence: Option<&[usize]>) -> Self {
        let deadline = |task: usize| Some((task, problem.rules().latest_station(task)?));
        Self {
            problem,
            cycle_time,
            load: problem.station_model.empty_load(0),
            pairs: sequence.map(|sequence| ModelPairs::new(sequence, problem.models)),
            gap: 0,
            deadlines: (0..problem.tasks()).filter_map(deadline).collect(),
        }
    }

    pub fn open(&mut self, station: usize, gap: usize, worker: usize) {
        self.load.station = station;
        self.gap = gap;
        self.problem.station_model.staff(&mut self.load, worker);
    }

    /// A straight line has front legs only, whichever end it is filled from.
    fn leg(&self, pick: Pick) -> usize {
        if self.problem.is_u() {
            pick.end.into()
        } else {
            FRONT
        }
    }

    pub fn admits(&mut self, pick: Pick) -> bool {
        let model = &self.problem.station_model;
        if !model.rules.admits(&self.load, pick.task.into(), 1) {
            return false;
        }
        self.toggle(pick, true);
        let order =
            (self.pairs.as_mut()).map_or(Order::Worst, |pairs| Order::Given(pairs, self.gap));
        let fits = model.fits(&self.load, self.cycle_time, order);
        self.toggle(pick, false);
        fits
    }

    pub fn toggle(&mut self, pick: Pick, takes: bool) {
        let (model, leg) = (&self.problem.station_model, self.leg(pick));
        if takes {
            model.add(&mut self.load, pick.task.into(), leg);
        } else {
            model.remove_last(&mut self.load, leg);
        }
    }

    pub fn accepts(&self, is_placed: &[bool]) -> bool {
        let is_met = |&(task, last): &(usize, usize)| is_placed[task] || last > self.load.station;
        self.problem.rules().breaches(&self.load, 1) == 0 && self.deadlines.iter().all(is_met)
    }
}
