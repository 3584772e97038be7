//! A one-sided plan by numbers.

use crate::balance::problem::{Place, Problem};
use crate::balance::station::{BACK, FRONT};
use crate::balance::{Plan, Station};

impl Place {
    pub(super) fn new(station: usize, leg: usize) -> Self {
        Self {
            station,
            leg,
            ..Self::default()
        }
    }

    /// The place's rank along the path of a line with so many stations, empty legs counted.
    #[inline]
    pub(super) fn slot(self, stations: usize) -> usize {
        if self.leg == BACK {
            2 * stations - 1 - self.station
        } else {
            self.station
        }
    }

    #[inline]
    pub(super) fn at(slot: usize, stations: usize) -> Self {
        Self::new(
            slot.min(2 * stations - 1 - slot),
            usize::from(slot >= stations),
        )
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(in crate::balance) struct Assignment {
    pub stations: usize,
    /// Each task's place.
    pub places: Vec<Place>,
    pub sequence: Vec<usize>,
}

impl Assignment {
    /// Closes up empty stations, and makes the station at the turn a single leg.
    pub fn compact(mut places: Vec<Place>, sequence: Vec<usize>) -> Self {
        let mut number = vec![
            0;
            places
                .iter()
                .map(|place| place.station + 1)
                .max()
                .unwrap_or(0)
        ];
        places.iter().for_each(|place| number[place.station] = 1);
        let mut stations = 0;
        for used in &mut number {
            stations += std::mem::replace(used, stations);
        }
        for place in &mut places {
            place.station = number[place.station];
            if place.station + 1 == stations {
                place.leg = FRONT;
            }
        }
        Self {
            stations,
            places,
            sequence,
        }
    }

    /// The tasks that are away from their stations in the old plan.
    pub fn moved(&self, problem: &Problem) -> usize {
        let homes = problem.homes(&self.places, self.stations);
        let pairs = homes.iter().zip(&self.places);
        pairs
            .filter(|(home, place)| home.is_some_and(|home| home != place.station))
            .count()
    }

    /// Joins a station with the next one.
    pub fn merged(&self, station: usize) -> Self {
        let join = |place: &Place| Place {
            station: place.station - usize::from(place.station > station),
            ..*place
        };
        Self {
            stations: self.stations - 1,
            places: self.places.iter().map(join).collect(),
            sequence: self.sequence.clone(),
        }
    }

    /// The work of each station with the next, over one pass of the sequence.
    pub fn pair_work(&self, problem: &Problem) -> Vec<i128> {
        let mut work = vec![0; self.stations];
        for (place, task_work) in self.places.iter().zip(&problem.work) {
            work[place.station] += task_work;
        }
        work.windows(2).map(|pair| pair[0] + pair[1]).collect()
    }

    /// The old plan of a rebalance, squeezed into so many stations, and put in order where
    /// precedence has changed. `number` gives each old station's new number.
    pub fn of_old_plan(
        problem: &Problem,
        stations: usize,
        number: impl Fn(usize) -> usize,
    ) -> Self {
        let mut slots = vec![0; problem.tasks()];
        for task in 0..problem.tasks() {
            let old = problem.old_place[task].map_or(0, |place| {
                let leg = if problem.is_u() { place.leg } else { FRONT };
                Place::new(number(place.station).min(stations - 1), leg).slot(stations)
            });
            let predecessors = problem.graph.predecessors[task].iter();
            slots[task] = predecessors
                .map(|&other| slots[other])
                .fold(old, usize::max);
        }
        let place = |(&slot, old): (&usize, &Option<Place>)| Place {
            priority: old.map_or(0, |old| old.priority),
            ..Place::at(slot, stations)
        };
        Self {
            stations,
            places: slots.iter().zip(&problem.old_place).map(place).collect(),
            sequence: problem.first_sequence(),
        }
    }

    /// `None` if the plan lacks a task.
    pub fn of_plan(problem: &Problem, plan: &Plan) -> Option<Self> {
        Some(Self {
            stations: plan.stations.len(),
            places: problem.places_in(plan).into_iter().collect::<Option<_>>()?,
            sequence: problem.sequence_like(Some(plan)),
        })
    }

    /// The tasks, with those of each leg in the order in which they are done.
    fn working_order(&self, problem: &Problem) -> Vec<usize> {
        let mut tasks: Vec<usize> = (0..self.places.len()).collect();
        if let Some(machines) = &problem.station_model.machines {
            let slot = |task: &usize| self.places[*task].slot(self.stations);
            let mut order = Vec::new();
            tasks.sort_by_key(slot);
            for leg in tasks.chunk_by_mut(|a, b| slot(a) == slot(b)) {
                let priority = |task: usize| self.places[task].priority;
                machines.sort(leg.iter().copied(), priority, &mut order);
                (leg.iter_mut().zip(&order)).for_each(|(task, next)| *task = next.1);
            }
        }
        tasks
    }

    pub fn to_plan(&self, problem: &Problem, cycle_time: i64) -> Plan {
        let mut stations = vec![
            Station {
                operators: 0,
                ..Station::default()
            };
            self.stations
        ];
        for task in self.working_order(problem) {
            let place = self.places[task];
            let station = &mut stations[place.station];
            station.operators = station.operators.max(problem.crew(task, cycle_time));
            if let Some(team) = problem.team() {
                station
                    .worker
                    .get_or_insert_with(|| team.names[usize::from(place.worker)].clone());
            }
            let leg = if place.leg == BACK {
                &mut station.back
            } else {
                &mut station.front
            };
            leg.push(problem.id(task));
        }
        Plan {
            stations,
            ..problem.empty_plan(cycle_time, &self.sequence)
        }
    }
}
