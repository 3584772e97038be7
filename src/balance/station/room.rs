//! [`StationModel::fits`] in vector form, for a search that asks it of every candidate task.
//!
//! It keeps the time left on each leg for each model, so that one comparison of vectors answers.
//! Times are whole numbers held as `f64`: exact up to our limits, and compared in vectors by every
//! processor.

use std::array::from_fn;

use super::StationModel;

/// Three 128-bit vectors, which hold the models of nearly every line.
const LANES: usize = 6;

/// A figure for each of so many models. A row of chunks covers them all.
type Chunk = [f64; LANES];

#[derive(Clone, Copy, Default)]
struct Legs {
    work: [Chunk; 2],
    /// The time left on each leg for each model.
    room: [Chunk; 2],
}

pub(in crate::balance) struct Room {
    models: usize,
    chunks: usize,
    capacity: f64,
    /// A row for each task.
    times: Vec<Chunk>,
    units: Vec<f64>,
    /// For each leg and model, a row: the capacity for the models that it is paired with on the
    /// other leg, else infinity.
    limits: [Vec<Chunk>; 2],
    /// Whether the station may have the sequence that suits it best.
    best_order: bool,
    /// A row for the empty station, and one after each task added.
    stack: Vec<Legs>,
    top: usize,
}

impl Room {
    /// A task is known by its place in `tasks`. Until [`Self::set_pairs`] is called, the answers
    /// are those for [`super::Order::Best`].
    pub fn new(model: &StationModel, tasks: &[usize], capacity: i64) -> Self {
        let models = model.units.len();
        let chunks = models.div_ceil(LANES);
        let chunk = |task: usize, chunk: usize| -> Chunk {
            let time = |lane| model.times(task).get(chunk * LANES + lane);
            from_fn(|lane| time(lane).map_or(0.0, |&time| time as f64))
        };
        let row = |&task: &usize| (0..chunks).map(move |index| chunk(task, index));
        let capacity = capacity as f64;
        Self {
            models,
            chunks,
            capacity,
            times: tasks.iter().flat_map(row).collect(),
            units: model.units.iter().map(|&units| units as f64).collect(),
            limits: [(); 2].map(|()| vec![[capacity; LANES]; models * chunks]),
            best_order: true,
            stack: vec![
                Legs {
                    room: [[capacity; LANES]; 2],
                    ..Legs::default()
                };
                chunks
            ],
            top: 0,
        }
    }

    pub fn set_capacity(&mut self, capacity: i64) {
        debug_assert_eq!(self.top, 0, "the station must be empty");
        self.capacity = capacity as f64;
        for limit in self
            .limits
            .iter_mut()
            .flatten()
            .flatten()
            .filter(|limit| limit.is_finite())
        {
            *limit = self.capacity;
        }
        for legs in &mut self.stack[..self.chunks] {
            legs.room = [[self.capacity; LANES]; 2];
        }
    }

    /// Sets the (front model, back model) pairs that occur. Each model must occur on each leg.
    pub fn set_pairs(&mut self, pairs: impl Iterator<Item = (usize, usize)>) {
        debug_assert_eq!(self.top, 0, "the station must be empty");
        self.best_order = false;
        for limits in &mut self.limits {
            limits.fill([f64::INFINITY; LANES]);
        }
        for (front, back) in pairs {
            let views = [(front, back), (back, front)];
            for (limits, (own, other)) in self.limits.iter_mut().zip(views) {
                limits[own * self.chunks + other / LANES][other % LANES] = self.capacity;
            }
        }
    }

    #[inline]
    pub fn fits(&self, task: usize, leg: usize) -> bool {
        self.fits_beside(task, leg, 0.0)
    }

    /// The same for a station that would then have this detour.
    #[inline]
    pub fn fits_beside(&self, task: usize, leg: usize, detour: f64) -> bool {
        let within = |chunk: usize| {
            let times = &self.times[task * self.chunks + chunk];
            let room = &self.stack[self.top + chunk].room[leg & 1];
            (0..LANES)
                .map(|lane| u32::from(times[lane] > room[lane] - detour))
                .sum::<u32>()
                == 0
        };
        // The first chunk stands apart because it is nearly always the only one.
        (within(0) && (1..self.chunks).all(within))
            || (self.best_order && self.can_be_paired(task, leg, detour))
    }

    /// Hall's condition: for each model, the units at least as heavy on this leg find enough
    /// partners on the other.
    fn can_be_paired(&self, task: usize, leg: usize, detour: f64) -> bool {
        let legs = &self.stack[self.top..][..self.chunks];
        let times = &self.times[task * self.chunks..][..self.chunks];
        legs.iter().zip(times).all(|(own_legs, own_times)| {
            let load: Chunk = from_fn(|lane| own_legs.work[leg & 1][lane] + own_times[lane]);
            let mut unmatched = [0.0; LANES];
            for (model, &units) in self.units.iter().enumerate() {
                let work = &legs[model / LANES].work;
                let lane = model % LANES;
                let rival = work[leg & 1][lane] + times[model / LANES][lane];
                let room = self.capacity - detour - work[!leg & 1][lane];
                let units_if = |holds: bool| if holds { units } else { 0.0 };
                unmatched = from_fn(|lane| {
                    unmatched[lane] + units_if(rival >= load[lane]) - units_if(load[lane] <= room)
                });
            }
            unmatched
                .iter()
                .map(|&units| u32::from(units > 0.0))
                .sum::<u32>()
                == 0
        })
    }

    #[inline]
    pub fn add(&mut self, task: usize, leg: usize) {
        let chunks = self.chunks;
        // The masks spare the bounds checks.
        let (leg, other) = (leg & 1, !leg & 1);
        self.top += chunks;
        if self.stack.len() == self.top {
            self.stack.resize(self.top + chunks, Legs::default());
        }
        let (old, new) = self.stack[self.top - chunks..][..2 * chunks].split_at_mut(chunks);
        for ((new, old), times) in new.iter_mut().zip(&*old).zip(&self.times[task * chunks..]) {
            new.work[leg] = from_fn(|lane| old.work[leg][lane] + times[lane]);
            new.room[leg] = from_fn(|lane| old.room[leg][lane] - times[lane]);
            new.work[other] = old.work[other];
        }
        for chunk in 0..chunks {
            let mut room = [self.capacity; LANES];
            for model in 0..self.models {
                let limits = &self.limits[leg][model * chunks + chunk];
                let work = new[model / LANES].work[leg][model % LANES];
                room = from_fn(|lane| {
                    let left = limits[lane] - work;
                    if left < room[lane] { left } else { room[lane] }
                });
            }
            new[chunk].room[other] = from_fn(|lane| room[lane] - new[chunk].work[other][lane]);
        }
    }

    #[inline]
    pub fn remove_last(&mut self) {
        self.top -= self.chunks;
    }
}
