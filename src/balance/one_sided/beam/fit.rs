//! Whether one more task fits a mixed-model station.
//!
//! Times are whole numbers held as `f64`: exact up to our limits, and compared in vectors by every processor.

use std::array::from_fn;

use super::graph::Graph;
use crate::balance::problem::Problem;

const WIDTH: usize = 6;

/// A figure for each of so many models. A row of chunks covers them all.
type Chunk = [f64; WIDTH];

#[derive(Clone, Copy, Default)]
struct Legs {
    work: [Chunk; 2],
    /// The time left on each leg for each model.
    room: [Chunk; 2],
}

pub(in crate::balance::one_sided) struct Fit {
    models: usize,
    chunks: usize,
    cycle: f64,
    /// A row for each task.
    times: Vec<Chunk>,
    units: Vec<f64>,
    /// For each leg and model, a row: the cycle for the models that it meets on the other leg, else infinity.
    limits: [Vec<Chunk>; 2],
    /// Whether the station may have the sequence that suits it best.
    any_sequence: bool,
    /// A row for the empty station, and one after each task added.
    stack: Vec<Legs>,
    top: usize,
}

impl Fit {
    /// Until [`Self::meet`] is called, each station may have the sequence that suits it best.
    pub fn new(problem: &Problem, graph: &Graph, cycle: i64) -> Self {
        let (models, chunks) = (problem.models, problem.models.div_ceil(WIDTH));
        let chunk = |task: usize, chunk: usize| -> Chunk {
            from_fn(|lane| {
                problem
                    .times(task)
                    .get(chunk * WIDTH + lane)
                    .map_or(0.0, |&time| time as f64)
            })
        };
        let cycle = cycle as f64;
        Self {
            models,
            chunks,
            cycle,
            times: graph
                .task
                .iter()
                .flat_map(|&task| (0..chunks).map(move |index| chunk(task, index)))
                .collect(),
            units: problem
                .mix
                .units
                .iter()
                .map(|&units| units as f64)
                .collect(),
            limits: [(); 2].map(|()| vec![[cycle; WIDTH]; models * chunks]),
            any_sequence: true,
            stack: vec![
                Legs {
                    room: [[cycle; WIDTH]; 2],
                    ..Legs::default()
                };
                chunks
            ],
            top: 0,
        }
    }

    /// Sets the (front model, back model) pairs that meet. Each model must occur on each leg.
    pub fn meet(&mut self, pairs: impl Iterator<Item = (usize, usize)>) {
        self.any_sequence = false;
        self.limits
            .iter_mut()
            .for_each(|limits| limits.fill([f64::INFINITY; WIDTH]));
        for (front, back) in pairs {
            for (limits, (own, other)) in self.limits.iter_mut().zip([(front, back), (back, front)])
            {
                limits[own * self.chunks + other / WIDTH][other % WIDTH] = self.cycle;
            }
        }
    }

    #[inline]
    pub fn admits(&self, task: usize, leg: usize) -> bool {
        let within = |chunk: usize| {
            let (times, room) = (
                &self.times[task * self.chunks + chunk],
                &self.stack[self.top + chunk].room[leg & 1],
            );
            (0..WIDTH)
                .map(|lane| u32::from(times[lane] > room[lane]))
                .sum::<u32>()
                == 0
        };
        // The first chunk stands apart because it is nearly always the only one.
        (within(0) && (1..self.chunks).all(within))
            || (self.any_sequence && self.can_be_paired(task, leg))
    }

    /// Hall's condition: for each model, the units at least as heavy on this leg find enough partners on the other.
    fn can_be_paired(&self, task: usize, leg: usize) -> bool {
        let (legs, times) = (
            &self.stack[self.top..][..self.chunks],
            &self.times[task * self.chunks..][..self.chunks],
        );
        legs.iter().zip(times).all(|(own_legs, own_times)| {
            let load: Chunk = from_fn(|lane| own_legs.work[leg & 1][lane] + own_times[lane]);
            let mut unmatched = [0.0; WIDTH];
            for (model, &units) in self.units.iter().enumerate() {
                let (work, lane) = (&legs[model / WIDTH].work, model % WIDTH);
                let (rival, room) = (
                    work[leg & 1][lane] + times[model / WIDTH][lane],
                    self.cycle - work[!leg & 1][lane],
                );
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
        let (chunks, leg, other) = (self.chunks, leg & 1, !leg & 1);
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
            let mut room = [self.cycle; WIDTH];
            for model in 0..self.models {
                let (limits, work) = (
                    &self.limits[leg][model * chunks + chunk],
                    new[model / WIDTH].work[leg][model % WIDTH],
                );
                room = from_fn(|lane| {
                    if limits[lane] - work < room[lane] {
                        limits[lane] - work
                    } else {
                        room[lane]
                    }
                });
            }
            new[chunk].room[other] = from_fn(|lane| room[lane] - new[chunk].work[other][lane]);
        }
    }

    /// Takes out the task added last.
    #[inline]
    pub fn remove(&mut self) {
        self.top -= self.chunks;
    }
}
