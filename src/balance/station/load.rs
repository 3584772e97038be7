//! The tasks of one station, and their work.

use super::machines::Pieces;

/// Indexes the two legs of a station, and the two ends from which a line can be filled.
pub(in crate::balance) const FRONT: usize = 0;
pub(in crate::balance) const BACK: usize = 1;

/// A station load, in the literature's sense: the set of tasks at a station.
///
/// Only the [`super::StationModel`] adds and removes tasks, since it knows their times.
#[derive(Debug, Clone)]
pub(in crate::balance) struct Load {
    /// The station's number, from 0. It can be trusted only below
    /// [`super::Properties::numbered_stations`].
    pub station: usize,
    pub(super) worker: Option<usize>,
    /// Where the rows of that worker begin in the model's tables.
    pub(super) first_row: usize,
    /// For each leg: its tasks, in no order, and their work on each model.
    tasks: [Vec<usize>; 2],
    work: [Vec<i64>; 2],
    /// Whether it is at the turn of a U, where its two legs are one.
    pub(super) is_turn: bool,
    /// The length of each leg, and the [detour](super::walking) that follows.
    pub(super) lengths: [i64; 2],
    pub(super) detour: i64,
    /// The pieces that each leg's machines hold.
    pub(super) held: [usize; 2],
    /// For each leg, a row as in [`super::Margins`]; empty without a risk.
    pub(super) variance: [Vec<i64>; 2],
    /// Empty unless it has machines and has been [arranged](super::StationModel::arrange).
    pub(super) pieces: Pieces,
}

impl Load {
    pub(super) fn new(station: usize, models: usize, has_margins: bool) -> Self {
        Self {
            station,
            worker: None,
            first_row: 0,
            tasks: Default::default(),
            work: [vec![0; models], vec![0; models]],
            is_turn: false,
            lengths: [0; 2],
            detour: 0,
            held: [0; 2],
            variance: [(); 2].map(|()| vec![0; if has_margins { models + 1 } else { 0 }]),
            pieces: Pieces::default(),
        }
    }

    pub fn clear(&mut self) {
        self.tasks.iter_mut().for_each(Vec::clear);
        self.work.iter_mut().for_each(|work| work.fill(0));
        self.is_turn = false;
        self.lengths = [0; 2];
        self.detour = 0;
        self.held = [0; 2];
        self.variance
            .iter_mut()
            .for_each(|variance| variance.fill(0));
        self.pieces.clear();
    }

    #[inline]
    pub fn worker(&self) -> Option<usize> {
        self.worker
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.tasks[FRONT].len() + self.tasks[BACK].len()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn tasks(&self) -> impl Iterator<Item = usize> {
        self.tasks[FRONT].iter().chain(&self.tasks[BACK]).copied()
    }

    /// The task at this place among [`Self::tasks`].
    #[inline]
    pub fn task(&self, place: usize) -> usize {
        let leg = usize::from(place >= self.tasks[FRONT].len());
        self.tasks[leg][place - leg * self.tasks[FRONT].len()]
    }

    #[inline]
    pub fn on_leg(&self, leg: usize) -> &[usize] {
        &self.tasks[leg]
    }

    #[inline]
    pub fn contains(&self, task: usize) -> bool {
        self.tasks().any(|other| other == task)
    }

    #[inline]
    pub fn detour(&self) -> i64 {
        self.detour
    }

    #[inline]
    pub fn has_machines(&self) -> bool {
        self.held != [0; 2]
    }

    /// The pieces that the leg's machines hold.
    #[inline]
    pub fn held(&self, leg: usize) -> usize {
        self.held[leg]
    }

    /// The station's time in a cycle in which its legs hold these models, and no others.
    #[inline]
    pub fn time(&self, front_model: usize, back_model: usize) -> i64 {
        self.work[FRONT][front_model] + self.work[BACK][back_model] + self.detour
    }

    /// The station's time in a cycle in which the first task of each leg has the unit at this place
    /// in the sequence.
    #[inline]
    pub fn time_in(&self, sequence: &[usize], front: usize, back: usize) -> i64 {
        if self.pieces.is_empty() {
            self.time(sequence[front], sequence[back])
        } else {
            self.pieces.work_in(sequence, [front, back]) + self.detour
        }
    }

    /// The greatest time under any models.
    #[inline]
    pub(super) fn longest_time(&self) -> i64 {
        if !self.pieces.is_empty() {
            return self.pieces.heaviest() + self.detour;
        }
        let heaviest = |leg: usize| self.work[leg].iter().copied().max().unwrap_or(0);
        heaviest(FRONT) + heaviest(BACK) + self.detour
    }

    #[inline]
    pub(super) fn work(&self, leg: usize) -> &[i64] {
        &self.work[leg]
    }

    #[inline]
    pub(super) fn push(&mut self, task: usize, leg: usize, times: &[i64]) {
        self.tasks[leg].push(task);
        for (work, time) in self.work[leg].iter_mut().zip(times) {
            *work += time;
        }
    }

    #[inline]
    pub(super) fn swap_remove(&mut self, leg: usize, place: usize, times: &[i64]) {
        self.tasks[leg].swap_remove(place);
        for (work, time) in self.work[leg].iter_mut().zip(times) {
            *work -= time;
        }
    }
}
