//! Who does what when, and where the line stops: the data behind a Gantt chart.

use super::Stoppage;
use super::belt::{Belt, Happening, in_units};
use crate::balance::{Evaluation, Plan};
use crate::error::{Result, refuse};
use crate::line::Line;

/// More bars than this would take too much memory to be worth drawing.
const MOST_BARS: usize = 4_000_000;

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

/// The whole line stands still, because one station is not done with one unit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Halt {
    pub station: usize,
    pub unit: usize,
    pub start: f64,
    pub end: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Timeline {
    pub sequence: Vec<String>,
    pub cycle: f64,
    pub rows: Vec<Row>,
    /// By rising time.
    pub stops: Vec<Halt>,
}

impl Timeline {
    /// The result's conveyor under this order, which need not be the result's own.
    pub fn of_conveyor(line: &Line, result: &Stoppage, sequence: &[String]) -> Result<Self> {
        let line = result.line(line)?;
        check_size(2 * sequence.len() * line.conveyor.len())?;
        let belt = Belt::new(&line, usize::MAX)?;
        let mut rows: Vec<Row> = line
            .conveyor
            .iter()
            .map(|station| Row {
                name: station.name.clone(),
                bars: Vec::new(),
            })
            .collect();
        let mut stops = Vec::new();
        belt.run(
            &belt.mix.number(sequence)?,
            &mut Vec::new(),
            |happening| match happening {
                Happening::Stop {
                    unit,
                    station,
                    start,
                    end,
                } => {
                    stops.push(Halt {
                        station,
                        unit,
                        start: in_units(start),
                        end: in_units(end),
                    });
                }
                Happening::Work {
                    unit,
                    station,
                    start,
                    end,
                } => {
                    let bars = &mut rows[station].bars;
                    bars.push(Bar {
                        activity: Activity::Work(unit),
                        start: in_units(start),
                        end: in_units(end),
                    });
                    if belt.walks[station] > 0 && unit + 1 < sequence.len() {
                        bars.push(Bar {
                            activity: Activity::Walk,
                            start: in_units(end),
                            end: in_units(end + belt.walks[station]),
                        });
                    }
                }
            },
        );
        Ok(Self {
            sequence: sequence.to_vec(),
            cycle: in_units(belt.cycle),
            rows,
            stops,
        })
    }

    /// One pass of a balanced plan's sequence. A parallel station's work is shown divided among its operators.
    pub fn of_plan(line: &Line, plan: &Plan) -> Result<Self> {
        let (units, cycle) = (plan.sequence.len(), plan.cycle_time.to_f64());
        check_size(units * line.tasks.len() / 8 + 2 * units * plan.stations.len())?;
        let evaluation = Evaluation::of(line, plan)?;
        let mut rows: Vec<Row> = (0..plan.stations.len())
            .map(|k| Row {
                name: plan.label(k),
                bars: Vec::new(),
            })
            .collect();
        let (mut stops, mut clock) = (Vec::new(), 0.0);
        for r in 0..units {
            let mut slowest = Halt {
                station: 0,
                unit: 0,
                start: clock + cycle,
                end: clock + cycle,
            };
            for (station, timed_tasks) in evaluation.schedule(line, r).iter().enumerate() {
                let crew = plan.stations[station].operators.max(1) as f64;
                for leg in timed_tasks
                    .chunk_by(|a, b| a.placed.point == b.placed.point && a.end == b.start)
                {
                    let (unit, last) = (
                        (r + units - leg[0].placed.point % units) % units,
                        leg[leg.len() - 1].end,
                    );
                    let (start, end) = (
                        clock + leg[0].start.to_f64() / crew,
                        clock + last.to_f64() / crew,
                    );
                    rows[station].bars.push(Bar {
                        activity: Activity::Work(unit),
                        start,
                        end,
                    });
                    if last > plan.capacity(station) && end > slowest.end {
                        slowest = Halt {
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
        Ok(Self {
            sequence: plan.sequence.clone(),
            cycle,
            rows,
            stops,
        })
    }

    pub fn end(&self) -> f64 {
        self.rows
            .iter()
            .filter_map(|row| row.bars.last())
            .map(|bar| bar.end)
            .fold(self.cycle, f64::max)
    }

    /// The stoppage that each station causes.
    pub fn stoppage_by_station(&self) -> Vec<f64> {
        let mut caused = vec![0.0; self.rows.len()];
        self.stops
            .iter()
            .for_each(|stop| caused[stop.station] += stop.end - stop.start);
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
