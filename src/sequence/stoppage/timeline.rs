//! Who does what when, and where the line stops: the data behind a Gantt chart.

use super::Stoppage;
use super::conveyor::{Conveyor, Interval, in_units};
use crate::balance::simulation::{PacedLine, Simulation};
use crate::balance::{Evaluation, Plan, TimedTask};
use crate::error::{Result, refuse};
use crate::line::{Line, Time};

/// More bars than this would take too much memory to be worth drawing.
const MOST_BARS: usize = 4_000_000;
/// The task times of a shift that can be drawn anew between two frames.
const MOST_OF_SHIFT: usize = 200_000;
/// The tasks of a leg make one bar, but each must be timed: so many count as one bar.
const TASKS_PER_BAR: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Activity {
    /// On the unit at this place in the sequence.
    Work(usize),
    Walk,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Bar {
    pub activity: Activity,
    pub start: f64,
    pub end: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Row {
    pub name: String,
    /// By rising time. Between them the worker waits.
    pub bars: Vec<Bar>,
}

impl Row {
    fn new(name: String) -> Self {
        Self {
            name,
            bars: Vec::new(),
        }
    }

    fn push(&mut self, activity: Activity, start: f64, end: f64) {
        self.bars.push(Bar {
            activity,
            start,
            end,
        });
    }
}

/// The whole line stands still, because one station is not done with one unit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LineStop {
    pub station: usize,
    pub unit: usize,
    pub start: f64,
    pub end: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Timeline {
    pub sequence: Vec<String>,
    pub cycle_time: f64,
    pub rows: Vec<Row>,
    /// By rising time.
    pub stops: Vec<LineStop>,
}

impl Timeline {
    /// The result's conveyor under this order, which need not be the result's own.
    pub fn of_conveyor(line: &Line, result: &Stoppage, sequence: &[String]) -> Result<Self> {
        let line = result.line(line)?;
        check_size(2 * sequence.len() * line.conveyor.len())?;
        let conveyor = Conveyor::new(&line, usize::MAX)?;
        let names = line.conveyor.iter().map(|station| station.name.clone());
        let mut rows: Vec<Row> = names.map(Row::new).collect();
        let mut stops = Vec::new();
        let observe = |interval: Interval| {
            let Interval { unit, station, .. } = interval;
            let start = in_units(interval.start);
            let end = in_units(interval.end);
            if interval.is_stop {
                stops.push(LineStop {
                    station,
                    unit,
                    start,
                    end,
                });
                return;
            }
            rows[station].push(Activity::Work(unit), start, end);
            let walk = conveyor.walks[station];
            if walk > 0 && unit + 1 < sequence.len() {
                rows[station].push(Activity::Walk, end, in_units(interval.end + walk));
            }
        };
        conveyor.stoppage(&conveyor.mix.number(sequence)?, &mut Vec::new(), observe);
        Ok(Self {
            sequence: sequence.to_vec(),
            cycle_time: in_units(conveyor.cycle_time),
            rows,
            stops,
        })
    }

    /// One pass of a balanced plan's sequence. A parallel station's work is shown divided among its
    /// operators.
    pub fn of_plan(line: &Line, plan: &Plan) -> Result<Self> {
        let tasks = line.tasks.len();
        let of_tasks = if line.has_standard_work() {
            2 * tasks
        } else {
            tasks / TASKS_PER_BAR
        };
        check_size(plan.sequence.len() * (of_tasks + 2 * plan.stations.len()))?;
        let evaluation = Evaluation::of(line, plan)?;
        let cycles = (0..plan.sequence.len()).map(|cycle| evaluation.schedule(line, cycle));
        Ok(Self::of_cycles(plan, plan.sequence.clone(), cycles))
    }

    /// The cycles that [`Self::of_shift`] has: of a very long shift, only the first.
    pub fn cycles_of_shift(line: &Line, simulation: &Simulation) -> usize {
        let most = (MOST_OF_SHIFT / (line.tasks.len() + simulation.plan.stations.len())).max(1);
        simulation.cycles.min(most as u64) as usize
    }

    /// One shift of a simulation, counted from 0.
    pub fn of_shift(line: &Line, simulation: &Simulation, shift: u64) -> Result<Self> {
        let plan = &simulation.plan;
        let cycles = Self::cycles_of_shift(line, simulation);
        let evaluation = Evaluation::of(line, plan)?;
        let paced = PacedLine::new(line, plan, simulation.seed)?;
        let schedule = |(cycle, times): (usize, Vec<Time>)| {
            let mut schedule = evaluation.schedule(line, cycle % plan.sequence.len());
            let mut times = times.into_iter();
            for tasks in &mut schedule {
                let mut clock = Time::ZERO;
                for (timed, time) in tasks.iter_mut().zip(&mut times) {
                    (timed.start, timed.end) = (clock, clock + time);
                    clock = timed.end + timed.placed.walk;
                }
            }
            schedule
        };
        let units = plan.sequence.iter().cycle();
        let units = units.take(cycles.next_multiple_of(plan.sequence.len()));
        let schedules = (0..cycles).zip(paced.times(shift)).map(schedule);
        Ok(Self::of_cycles(plan, units.cloned().collect(), schedules))
    }

    fn of_cycles(
        plan: &Plan,
        sequence: Vec<String>,
        schedules: impl Iterator<Item = Vec<Vec<TimedTask>>>,
    ) -> Self {
        let units = sequence.len();
        let cycle_time = plan.cycle_time.to_f64();
        let mut rows: Vec<Row> = (0..plan.stations.len())
            .map(|k| Row::new(plan.label(k)))
            .collect();
        let mut stops = Vec::new();
        let mut clock = 0.0;
        for (cycle, schedule) in schedules.enumerate() {
            let mut slowest = LineStop {
                station: 0,
                unit: 0,
                start: clock + cycle_time,
                end: clock + cycle_time,
            };
            for (station, timed_tasks) in schedule.iter().enumerate() {
                let operators = plan.stations[station].operators.max(1) as f64;
                for leg in timed_tasks
                    .chunk_by(|a, b| a.placed.point == b.placed.point && a.end == b.start)
                {
                    let unit = (cycle + units - leg[0].placed.point % units) % units;
                    let last = leg[leg.len() - 1];
                    let finish = last.end + last.placed.walk;
                    let [start, done, end] =
                        [leg[0].start, last.end, finish].map(|at| clock + at.to_f64() / operators);
                    rows[station].push(Activity::Work(unit), start, done);
                    if finish > last.end {
                        rows[station].push(Activity::Walk, done, end);
                    }
                    if finish > plan.capacity(station) && end > slowest.end {
                        slowest = LineStop {
                            station,
                            unit,
                            end,
                            ..slowest
                        };
                    }
                }
            }
            stops.extend((slowest.end > slowest.start).then_some(slowest));
            clock = slowest.end;
        }
        Self {
            sequence,
            cycle_time,
            rows,
            stops,
        }
    }

    pub fn end(&self) -> f64 {
        self.rows
            .iter()
            .filter_map(|row| row.bars.last())
            .map(|bar| bar.end)
            .fold(self.cycle_time, f64::max)
    }

    /// The stoppage that each station causes.
    pub fn stoppage_by_station(&self) -> Vec<f64> {
        let mut caused = vec![0.0; self.rows.len()];
        for stop in &self.stops {
            caused[stop.station] += stop.end - stop.start;
        }
        caused
    }

    pub fn stoppage(&self) -> f64 {
        self.stoppage_by_station().iter().sum()
    }
}

fn check_size(bars: usize) -> Result<()> {
    if bars > MOST_BARS {
        refuse!("this timeline has too many bars to draw; sequence a smaller demand");
    }
    Ok(())
}
