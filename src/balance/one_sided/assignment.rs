//! A one-sided plan by numbers.

use crate::balance::problem::Problem;
use crate::balance::{Plan, Station};

/// A station, from 0, and one of its legs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::balance) struct Leg {
    pub station: usize,
    pub back: bool,
}

impl Leg {
    pub fn new(station: usize, back: bool) -> Self {
        Self { station, back }
    }

    /// The leg's place along the path of a line with so many stations.
    pub fn slot(self, stations: usize) -> usize {
        if self.back {
            2 * stations - 1 - self.station
        } else {
            self.station
        }
    }

    pub fn at(slot: usize, stations: usize) -> Self {
        if slot < stations {
            Self::new(slot, false)
        } else {
            Self::new(2 * stations - 1 - slot, true)
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(in crate::balance) struct Assignment {
    pub stations: usize,
    /// Each task's leg.
    pub legs: Vec<Leg>,
    pub sequence: Vec<usize>,
}

impl Assignment {
    /// Closes up empty stations, and makes the station at the turn a single leg.
    pub fn compact(mut legs: Vec<Leg>, sequence: Vec<usize>) -> Self {
        let mut number = vec![0; legs.iter().map(|leg| leg.station + 1).max().unwrap_or(0)];
        legs.iter().for_each(|leg| number[leg.station] = 1);
        let mut stations = 0;
        for used in &mut number {
            stations += std::mem::replace(used, stations);
        }
        for leg in &mut legs {
            leg.station = number[leg.station];
            leg.back &= leg.station + 1 < stations;
        }
        Self {
            stations,
            legs,
            sequence,
        }
    }

    /// Joins a station with the next one.
    pub fn merged(&self, station: usize) -> Self {
        let join = |leg: &Leg| Leg::new(leg.station - usize::from(leg.station > station), leg.back);
        Self {
            stations: self.stations - 1,
            legs: self.legs.iter().map(join).collect(),
            sequence: self.sequence.clone(),
        }
    }

    /// The work of each station with the next, over one pass of the sequence.
    pub fn pair_work(&self, problem: &Problem) -> Vec<i128> {
        let mut work = vec![0; self.stations];
        self.legs
            .iter()
            .zip(&problem.work)
            .for_each(|(leg, task_work)| work[leg.station] += task_work);
        work.windows(2).map(|pair| pair[0] + pair[1]).collect()
    }

    /// The old plan of a rebalance, squeezed into so many stations and put in order where precedence has changed.
    pub fn at_home(problem: &Problem, stations: usize) -> Self {
        let mut slots = vec![0; problem.tasks()];
        for task in 0..problem.tasks() {
            let home = problem.home[task]
                .map(|(k, back)| Leg::new(k.min(stations - 1), back && problem.is_u()));
            let earliest = problem.graph.predecessors[task]
                .iter()
                .map(|&other| slots[other])
                .max()
                .unwrap_or(0);
            slots[task] = home.map_or(0, |leg| leg.slot(stations)).max(earliest);
        }
        Self {
            stations,
            legs: slots.iter().map(|&slot| Leg::at(slot, stations)).collect(),
            sequence: problem.first_sequence(),
        }
    }

    pub fn to_plan(&self, problem: &Problem, cycle: i64) -> Plan {
        let mut stations = vec![Station::default(); self.stations];
        for (task, leg) in self.legs.iter().enumerate() {
            let station = &mut stations[leg.station];
            station.operators = station
                .operators
                .max(problem.crew(problem.longest[task], cycle));
            if leg.back {
                &mut station.back
            } else {
                &mut station.front
            }
            .push(problem.id(task));
        }
        Plan {
            stations,
            ..problem.empty_plan(cycle, &self.sequence)
        }
    }
}
