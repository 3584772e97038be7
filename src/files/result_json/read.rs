//! Reads a result. Unknown fields are passed over: later releases and other tools may add some.

use std::sync::Arc;

use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

use super::simulation;
use crate::balance::simulation::Simulation;
use crate::balance::{
    Balance, Bound, CrossingTable, Fragility, LoadRule, Metrics, Move, MoveTable, Placement, Plan,
    RiskTable, Skill, Smoothing, Staffing, Station, Training,
};
use crate::error::{Error, Result, refuse};
use crate::files::json::records::{Raw, Resolver};
use crate::files::json::values::{ByName, Capped, Decimal, Demand, Part, Text, Whole, Word};
use crate::files::{SavedPlan, json};
use crate::line::limits::{CONVEYOR_STATIONS, TASKS, UNITS, WORKERS};
use crate::line::{ConveyorStation, Digest, Layout, Line, MILLION, Model, Side, Time};
use crate::search::{Method, Run, Stop};
use crate::sequence::level::{self, FrontierPoint, Level};
use crate::sequence::stoppage::{self, Objective, Stoppage};
use crate::solve::Outcome;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(in crate::files) struct RawResult {
    kind: String,
    /// These two belong to a plan in a line file. Elsewhere, they may be anything.
    name: Value,
    made_for: Value,
    layout: Option<Word<Layout>>,
    cycle_time: Option<Decimal>,
    crossing: Option<Decimal>,
    variation: Option<Part>,
    risk: Option<Part>,
    absent: Capped<Text, WORKERS>,
    load_rule: Option<Word<LoadRule>>,
    smooth: Option<Word<Smoothing>>,
    objective: Option<Word<Objective>>,
    demand: Option<ByName<Demand>>,
    positions: Whole<u32>,
    stations: Capped<RawStation, TASKS>,
    sequence: Capped<Text, UNITS>,
    fixed_sequence: bool,
    frozen: Capped<Text, UNITS>,
    max_moves: Option<Whole>,
    max_run: Option<Whole>,
    metrics: RawMetrics,
    bound: RawBound,
    optimal: bool,
    moves: Option<Vec<RawMove>>,
    before: Option<RawBefore>,
    pareto: Vec<RawMetrics>,
    weights: Option<RawWeights>,
    frontier: Vec<RawPoint>,
    frontier_exact: bool,
    conveyor: Option<Capped<Raw<ConveyorStation>, CONVEYOR_STATIONS>>,
    start: Option<f64>,
    rows: Capped<RawResult, TASKS>,
    run: Option<RawRun>,
    stoppage_per_cycle: Option<f64>,
    indispensable: Capped<Text, WORKERS>,
    undecided: Capped<Text, WORKERS>,
    sole_skills: Capped<RawSkill, TASKS>,
    trainings: Capped<RawSkill, WORKERS>,
    /// These are a simulation's. Elsewhere, they may be anything.
    cycles: Value,
    shifts: Value,
    seed: Value,
    stoppage: Value,
    output: Value,
    plan: Value,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct RawStation {
    name: Text,
    front: Capped<Text, TASKS>,
    back: Capped<Text, TASKS>,
    tasks: Capped<RawPlacement, TASKS>,
    operators: Option<Whole<u32>>,
    worker: Option<Text>,
    #[serde(deserialize_with = "present")]
    was: Was,
    /// These too are a simulation's.
    overruns: Value,
    stoppage: Value,
}

/// A null is not the same as no `was` at all.
#[derive(Default, Clone, Copy, PartialEq, Eq)]
enum Was {
    #[default]
    Unsaid,
    New,
    Station(usize),
}

fn present<'de, D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Was, D::Error> {
    let number = Option::<Whole>::deserialize(deserializer)?;
    Ok(number.map_or(Was::New, |number| Was::Station(number.0)))
}

#[derive(Deserialize)]
struct RawBefore {
    layout: Word<Layout>,
    stations: Capped<RawStation, TASKS>,
    sequence: Capped<Text, UNITS>,
}

#[derive(Deserialize)]
struct RawPlacement {
    id: Text,
    position: Whole<u32>,
    side: Word<Side>,
}

/// A figure that is left out reads as "not a number", or as the largest count.
#[derive(Deserialize)]
#[serde(default)]
struct RawMetrics {
    stations: Whole,
    operators: Whole,
    changeovers: Whole,
    z: Option<f64>,
    #[serde(deserialize_with = "signed_time")]
    max_idle: Time,
    adw: f64,
    efficiency: f64,
    stoppage: f64,
    bottleneck: Whole,
    min_load: f64,
    max_load: f64,
    smoothness_index: f64,
    free_cycle: f64,
    longest_run: Whole,
    #[serde(deserialize_with = "signed_time")]
    walking: Time,
    work_in_process: Whole,
    tool_copies: Whole,
    overrun_risk: Option<f64>,
    usage_variation: f64,
    objective: f64,
    utility_work: f64,
    workload_deviation: f64,
}

impl Default for RawMetrics {
    fn default() -> Self {
        let count = Whole(usize::MAX);
        let figure = f64::NAN;
        Self {
            stations: count,
            operators: count,
            changeovers: count,
            z: Some(figure),
            max_idle: Time::from_millionths(i64::MAX),
            adw: figure,
            efficiency: figure,
            stoppage: figure,
            bottleneck: count,
            min_load: figure,
            max_load: figure,
            smoothness_index: figure,
            free_cycle: figure,
            longest_run: count,
            walking: Time::from_millionths(i64::MAX),
            work_in_process: count,
            tool_copies: count,
            overrun_risk: None,
            usage_variation: figure,
            objective: figure,
            utility_work: figure,
            workload_deviation: figure,
        }
    }
}

fn signed_time<'de, D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Time, D::Error> {
    Ok(Time::from_millionths(
        (f64::deserialize(deserializer)? * MILLION as f64).round() as i64,
    ))
}

#[derive(Default, Deserialize)]
struct RawBound {
    operators: Option<Whole>,
    cycle_time: Option<Decimal>,
}

#[derive(Deserialize)]
struct RawMove {
    id: Text,
    from: Whole,
    to: Whole,
}

/// With a plan, it is a training.
#[derive(Deserialize)]
struct RawSkill {
    worker: Text,
    task: Text,
    plan: Option<Box<RawResult>>,
}

#[derive(Deserialize)]
struct RawWeights {
    usage: f64,
    changeover: f64,
}

#[derive(Deserialize)]
struct RawPoint {
    changeovers: Whole,
    usage_variation: f64,
    sequence: Capped<Text, UNITS>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct RawRun {
    method: String,
    seed: Whole<u64>,
    seconds: f64,
    best_at: f64,
    evaluations: Whole<u64>,
    stop: String,
}

pub(in crate::files) fn read(text: &str, line: &Line) -> Result<Outcome> {
    if json::head(text)?.is_none() {
        refuse!("this is no result, since it has no \"kind\"; save one with --json or -o");
    }
    outcome(json::parse(text)?, line)
}

fn outcome(mut raw: RawResult, line: &Line) -> Result<Outcome> {
    let kind = std::mem::take(&mut raw.kind);
    Ok(match kind.as_str() {
        "balance" => Outcome::Balance(raw.balance(line)?),
        "level" => Outcome::Level(raw.level(line)?),
        "stoppage" => Outcome::Stoppage(raw.stoppage(line)?),
        "simulation" => Outcome::Simulation(raw.simulation(line)?),
        "staffing" | "moves" | "crossing" | "risks" | "fragility" if raw.rows.0.is_empty() => {
            refuse!("the {kind} table has no rows")
        }
        "fragility" => Outcome::Fragility(fragility(raw, line)?),
        "staffing" | "moves" | "crossing" | "risks" => {
            let run = raw.run();
            let stoppage: Option<_> = raw
                .rows
                .0
                .iter()
                .map(|row| row.stoppage_per_cycle)
                .collect();
            let rows = raw.rows.0.into_iter().map(|row| row.balance(line));
            let rows = rows.collect::<Result<_>>()?;
            match kind.as_str() {
                "moves" => Outcome::Moves(MoveTable { rows, run }),
                "crossing" => Outcome::Crossing(CrossingTable { rows, run }),
                "risks" => match stoppage {
                    Some(stoppage) => Outcome::Risks(RiskTable {
                        rows,
                        stoppage,
                        run,
                    }),
                    None => refuse!("a row of the table has no \"stoppage_per_cycle\""),
                },
                _ => Outcome::Staffing(Staffing { rows, run }),
            }
        }
        _ => refuse!(
            "\"{kind}\" is not a kind of result; \
             the kinds are balance, staffing, moves, crossing, risks, fragility, simulation, level \
             and stoppage"
        ),
    })
}

fn fragility(mut raw: RawResult, line: &Line) -> Result<Fragility> {
    let skill = |it: RawSkill| Skill {
        worker: it.worker.0,
        task: it.task.0,
    };
    let training = |mut it: RawSkill| match it.plan.take() {
        Some(plan) => Ok(Training {
            balance: plan.balance(line)?,
            skill: skill(it),
        }),
        None => refuse!("a training has no \"plan\""),
    };
    Ok(Fragility {
        run: raw.run(),
        rows: raw
            .rows
            .0
            .into_iter()
            .map(|row| row.balance(line))
            .collect::<Result<_>>()?,
        indispensable: raw.indispensable.strings(),
        undecided: raw.undecided.strings(),
        sole_skills: raw.sole_skills.0.into_iter().map(skill).collect(),
        trainings: raw
            .trainings
            .0
            .into_iter()
            .map(training)
            .collect::<Result<_>>()?,
    })
}

impl RawStation {
    fn station(self) -> Station {
        let placement = |task: RawPlacement| Placement {
            id: task.id.0,
            position: task.position.0 as usize,
            side: task.side.0,
        };
        Station {
            name: self.name.0,
            front: self.front.strings(),
            back: self.back.strings(),
            tasks: self.tasks.0.into_iter().map(placement).collect(),
            operators: self.operators.map_or(1, |count| count.0 as usize),
            worker: self.worker.map(|name| name.0),
        }
    }
}

impl RawMetrics {
    fn of_balance(&self) -> Metrics {
        Metrics {
            stations: self.stations.0,
            operators: self.operators.0,
            z: self.z,
            adw: self.adw,
            efficiency: self.efficiency,
            max_idle: self.max_idle,
            stoppage: self.stoppage,
            bottleneck: self.bottleneck.0,
            min_load: self.min_load,
            max_load: self.max_load,
            smoothness_index: self.smoothness_index,
            free_cycle: self.free_cycle,
            usage_variation: self.usage_variation,
            longest_run: self.longest_run.0,
            walking: self.walking,
            work_in_process: self.work_in_process.0,
            tool_copies: self.tool_copies.0,
            overrun_risk: self.overrun_risk,
        }
    }
}

impl RawResult {
    /// The plan at this place in a line file's list.
    pub fn saved(self, index: usize, line: &Line) -> Result<SavedPlan> {
        let name = match &self.name {
            Value::String(name) => name.clone(),
            Value::Null => format!("Plan {}", index + 1),
            other => other.to_string(),
        };
        Ok(SavedPlan {
            name,
            made_for: self.made_for.as_str().and_then(Digest::parse),
            outcome: Arc::new(outcome(self, line)?),
        })
    }

    fn run(&mut self) -> Option<Run> {
        let RawRun {
            method,
            seed,
            seconds,
            best_at,
            evaluations,
            stop,
        } = self.run.take()?;
        Some(Run {
            method: method.parse::<Method>().ok()?,
            seed: seed.0,
            seconds,
            best_at,
            evaluations: evaluations.0,
            stop: stop.parse::<Stop>().ok()?,
        })
    }

    fn demand(&mut self, line: &Line) -> Vec<Model> {
        let given = self.demand.take().filter(|demand| !demand.0.is_empty());
        given.map_or_else(
            || line.models.clone(),
            |demand| {
                demand
                    .0
                    .into_iter()
                    .map(|(name, units)| Model::new(name, units.0))
                    .collect()
            },
        )
    }

    fn cycle_time(&self, line: &Line) -> Result<Time> {
        self.cycle_time
            .map_or_else(|| line.cycle_time(), |time| Ok(time.0))
    }

    fn balance(mut self, line: &Line) -> Result<Balance> {
        let run = self.run();
        let demand = self.demand(line);
        let cycle_time = self.cycle_time(line)?;
        let stations = |raw: Capped<RawStation, TASKS>| -> Vec<Station> {
            raw.0.into_iter().map(RawStation::station).collect()
        };
        let said = || self.stations.0.iter().map(|station| station.was);
        let number = |was| {
            if let Was::Station(number) = was {
                Some(number)
            } else {
                None
            }
        };
        let was = said()
            .any(|was| was != Was::Unsaid)
            .then(|| said().map(number).collect());
        let crossing = self.crossing.map(|time| time.0);
        let (variation, risk) = (self.variation.map(|it| it.0), self.risk.map(|it| it.0));
        let before = self.before.map(|before| Plan {
            layout: before.layout.0,
            cycle_time,
            crossing,
            variation,
            risk,
            load_rule: LoadRule::None,
            demand: demand.clone(),
            stations: stations(before.stations),
            sequence: before.sequence.strings(),
            ..Plan::default()
        });
        Ok(Balance {
            plan: Plan {
                layout: self.layout.map_or(line.layout, |layout| layout.0),
                cycle_time,
                crossing,
                variation,
                risk,
                absent: self.absent.strings(),
                load_rule: self.load_rule.map_or(LoadRule::EveryCycle, |rule| rule.0),
                demand,
                stations: stations(self.stations),
                positions: self.positions.0 as usize,
                sequence: self.sequence.strings(),
                fixed_sequence: self.fixed_sequence,
            },
            metrics: self.metrics.of_balance(),
            was,
            max_moves: self.max_moves.map(|most| most.0),
            max_run: self.max_run.map(|most| most.0),
            before: before.map(Box::new),
            bound: self
                .bound
                .cycle_time
                .map(|time| Bound::CycleTime(time.0))
                .or(self.bound.operators.map(|least| Bound::Operators(least.0))),
            optimal: self.optimal,
            smoothing: self.smooth.map(|smoothing| smoothing.0),
            moves: self.moves.map(|moves| {
                moves
                    .into_iter()
                    .map(|RawMove { id, from, to }| Move {
                        id: id.0,
                        from: from.0,
                        to: to.0,
                    })
                    .collect()
            }),
            pareto: self
                .pareto
                .iter()
                .map(|point| (point.operators.0, point.max_idle))
                .collect(),
            start: self.start,
            frozen: self.frozen.strings(),
            run,
        })
    }

    fn simulation(mut self, line: &Line) -> Result<Simulation> {
        let run = self.run();
        let plan: Self = serde_path_to_error::deserialize(self.plan)
            .map_err(|error| Error::input(error.to_string()).at("the simulation's plan"))?;
        let station = |it: RawStation| json!({"overruns": it.overruns, "stoppage": it.stoppage});
        let figures = json!({
            "cycles": self.cycles,
            "shifts": self.shifts,
            "seed": self.seed,
            "stoppage": self.stoppage,
            "output": self.output,
            "stations": self.stations.0.into_iter().map(station).collect::<Value>(),
        });
        simulation::read(figures, plan.balance(line)?.plan, run)
    }

    fn level(mut self, line: &Line) -> Result<Level> {
        let run = self.run();
        let demand = self.demand(line);
        let Some(weights) = self.weights else {
            refuse!("the result has no \"weights\"")
        };
        let RawMetrics {
            usage_variation,
            changeovers: Whole(changeovers),
            objective,
            ..
        } = self.metrics;
        let point = |p: RawPoint| FrontierPoint {
            changeovers: p.changeovers.0,
            usage_variation: p.usage_variation,
            sequence: p.sequence.strings(),
        };
        Ok(Level {
            demand,
            weights: (weights.usage, weights.changeover),
            sequence: self.sequence.strings(),
            metrics: level::Metrics {
                usage_variation,
                changeovers,
                objective,
            },
            optimal: self.optimal,
            frozen: self.frozen.strings(),
            frontier: self.frontier.into_iter().map(point).collect(),
            frontier_exact: self.frontier_exact,
            run,
        })
    }

    fn stoppage(mut self, line: &Line) -> Result<Stoppage> {
        let run = self.run();
        let mut demand = self.demand(line);
        let cycle_time = self.cycle_time(line)?;
        if self.conveyor.is_some() {
            // Its stations may have times for models that its demand leaves out. A model that the
            // line has lost is for the check to find, so that a stale plan can still be read.
            demand = line.with_demand(&demand).unwrap_or(demand);
        }
        let RawMetrics {
            stoppage,
            utility_work,
            workload_deviation,
            ..
        } = self.metrics;
        Ok(Stoppage {
            conveyor: self
                .conveyor
                .map(|stations| Resolver::new(&demand).conveyor(stations.0))
                .transpose()?,
            demand,
            cycle_time,
            objective: self
                .objective
                .map_or(Objective::Stoppage, |objective| objective.0),
            sequence: self.sequence.strings(),
            metrics: stoppage::Metrics {
                stoppage,
                utility_work,
                workload_deviation,
            },
            start: self.start,
            optimal: self.optimal,
            frozen: self.frozen.strings(),
            run,
        })
    }
}
