//! A simulation's figures, both ways.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::balance::Plan;
use crate::balance::simulation::{Distribution, Simulation, StationFigures};
use crate::error::{Error, Result, refuse};
use crate::files::json::values::Whole;
use crate::files::json::{FORMAT, number};
use crate::search::Run;

/// Without its plan and its run.
pub(super) fn write(result: &Simulation) -> Value {
    let distribution = |it: &Distribution| {
        json!({
            "mean": number(it.mean),
            "min": number(it.min),
            "p5": number(it.p5),
            "median": number(it.median),
            "p95": number(it.p95),
            "max": number(it.max),
            "bin": number(it.bin),
            "counts": it.counts,
        })
    };
    let station = |it: &StationFigures| json!({"overruns": number(it.overruns), "stoppage": number(it.stoppage)});
    json!({
        "format": FORMAT,
        "kind": "simulation",
        "cycles": result.cycles,
        "shifts": result.shifts,
        "seed": result.seed,
        "stoppage": distribution(&result.stoppage),
        "output": distribution(&result.output),
        "stations": result.stations.iter().map(station).collect::<Value>(),
    })
}

#[derive(Deserialize)]
#[serde(remote = "Distribution")]
struct RawDistribution {
    mean: f64,
    min: f64,
    p5: f64,
    median: f64,
    p95: f64,
    max: f64,
    bin: f64,
    counts: Vec<u64>,
}

#[derive(Deserialize)]
struct RawStation {
    overruns: f64,
    stoppage: f64,
}

#[derive(Deserialize)]
struct RawSimulation {
    cycles: Whole<u64>,
    shifts: Whole<u64>,
    seed: Whole<u64>,
    #[serde(with = "RawDistribution")]
    stoppage: Distribution,
    #[serde(with = "RawDistribution")]
    output: Distribution,
    stations: Vec<RawStation>,
}

/// `figures` has the fields of [`write`].
pub(super) fn read(figures: Value, plan: Plan, run: Option<Run>) -> Result<Simulation> {
    let raw: RawSimulation = serde_path_to_error::deserialize(figures)
        .map_err(|error| Error::input(error.to_string()))?;
    if raw.cycles.0 == 0 || raw.shifts.0 == 0 {
        refuse!("a simulation has at least one shift of one cycle");
    }
    if ![&raw.stoppage, &raw.output]
        .iter()
        .all(|it| it.is_of(raw.shifts.0))
    {
        refuse!("the counts of the simulation's bins do not add up to its shifts");
    }
    let station = |RawStation { overruns, stoppage }| StationFigures { overruns, stoppage };
    Ok(Simulation {
        plan,
        cycles: raw.cycles.0,
        shifts: raw.shifts.0,
        seed: raw.seed.0,
        stoppage: raw.stoppage,
        output: raw.output,
        stations: raw.stations.into_iter().map(station).collect(),
        run,
    })
}
