//! Whether one more task fits a mixed-model station.

use super::graph::{BACK, FRONT, Graph};
use crate::balance::meetings::Pairing;
use crate::balance::problem::Problem;

pub(super) struct Fit<'a> {
    units: &'a [usize],
    models: usize,
    cycle: i64,
    times: Vec<i64>,
    /// The (front model, back model) pairs that meet. With none, each station may have the sequence that suits it best.
    pub pairs: Vec<(u16, u16)>,
    work: [Vec<i64>; 2],
    /// For each task added so far, the time left on each leg for each model.
    room: Vec<i64>,
    top: usize,
    counts: [usize; 2],
    pairing: Pairing,
}

impl<'a> Fit<'a> {
    pub fn new(problem: &'a Problem, graph: &Graph, cycle: i64, pairs: Vec<(u16, u16)>) -> Self {
        let models = problem.models;
        Self {
            units: &problem.mix.units,
            models,
            cycle,
            times: graph.task.iter().flat_map(|&task| problem.times(task)).copied().collect(),
            pairs,
            work: [vec![0; models], vec![0; models]],
            room: vec![cycle; 2 * models],
            top: 0,
            counts: [0; 2],
            pairing: Pairing::default(),
        }
    }

    #[inline]
    pub fn admits(&mut self, task: usize, leg: usize) -> bool {
        let times = &self.times[task * self.models..][..self.models];
        if times.iter().zip(&self.room[self.top + leg * self.models..]).any(|(time, room)| time > room) {
            return false;
        }
        let with_task = self.work[leg].iter().zip(times).map(|(work, time)| work + time);
        !self.pairs.is_empty()
            || self.counts[1 - leg] == 0
            || self.pairing.peak(with_task, self.work[1 - leg].iter().copied(), self.units) <= self.cycle
    }

    #[inline]
    pub fn add(&mut self, task: usize, leg: usize) {
        let models = self.models;
        self.work[leg].iter_mut().zip(&self.times[task * models..]).for_each(|(work, time)| *work += time);
        self.counts[leg] += 1;
        self.top += 2 * models;
        if self.room.len() == self.top {
            self.room.resize(self.top + 2 * models, 0);
        }
        let (front_room, back_room) = self.room[self.top..][..2 * models].split_at_mut(models);
        let (front, back) = (&self.work[FRONT][..models], &self.work[BACK][..models]);
        for model in 0..models {
            (front_room[model], back_room[model]) = (self.cycle - front[model], self.cycle - back[model]);
        }
        for (f, b) in self.pairs.iter().map(|&(f, b)| (usize::from(f), usize::from(b))) {
            let left = self.cycle - front[f] - back[b];
            front_room[f] = front_room[f].min(left);
            back_room[b] = back_room[b].min(left);
        }
    }

    #[inline]
    pub fn remove(&mut self, task: usize, leg: usize) {
        self.work[leg].iter_mut().zip(&self.times[task * self.models..]).for_each(|(work, time)| *work -= time);
        self.counts[leg] -= 1;
        self.top -= 2 * self.models;
    }
}
