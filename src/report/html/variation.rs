//! The sections of a table of risks and of a simulation.

use maud::{Markup, html};

use super::columns::{Column, chart};
use super::markup::{section, table};
use crate::balance::RiskTable;
use crate::balance::simulation::{Distribution, Simulation};
use crate::line::Line;
use crate::line::text::decimal;
use crate::report::precision::Precision;
use crate::report::{risks, simulation, summary};

pub(super) fn risks(line: &Line, result: &RiskTable) -> Markup {
    let own = risks::own_row(line, result);
    let rows = result
        .rows
        .iter()
        .zip(risks::outputs(line, result))
        .enumerate();
    let columns: Vec<Column> = rows
        .map(|(index, (row, output))| Column {
            label: row.metrics.operators.to_string(),
            height: 100.0 * risks::of_row(row),
            notes: vec![
                format!("{} units", decimal(output, 1)),
                risks::chance(risks::of_row(row)),
            ],
            is_marked: own == Some(index),
        })
        .collect();
    let up = format!("risk %, and units {}", summary::span(line).1);
    let body = html! {
        (chart(&columns, "operators", &up, 300.0))
        (table(&risks::page(line, result), Precision::OF_RISKS))
    };
    section(risks::TITLE, risks::NOTE, &body)
}

/// The bin with the median is marked.
fn histogram(distribution: &Distribution, are_whole: bool, across: &str) -> Markup {
    let column = |(bin, &count): (usize, &u64)| Column {
        label: simulation::bin_label(distribution, bin, are_whole),
        height: count as f64,
        notes: Vec::new(),
        is_marked: bin == distribution.median_bin(),
    };
    let columns: Vec<Column> = distribution.counts.iter().enumerate().map(column).collect();
    chart(&columns, across, "shifts", 165.0)
}

pub(super) fn simulation(line: &Line, result: &Simulation) -> Markup {
    let worst = simulation::worst_station(result);
    let column = |k: usize| Column {
        label: result.plan.label(k),
        height: result.stations[k].stoppage,
        notes: vec![risks::chance(result.stations[k].overruns)],
        is_marked: worst == Some(k),
    };
    let columns: Vec<Column> = (0..result.stations.len()).map(column).collect();
    let stations = html! {
        (chart(&columns, "station", "stoppage per shift, and overruns", 260.0))
        (table(&simulation::stations(result), Precision::default()))
    };
    let stoppage = histogram(
        &result.stoppage,
        false,
        line.with_unit("stoppage,").trim_end_matches(','),
    );
    html! {
        div.whole { (section(simulation::STOPPAGE, "The median shift is in the amber column.", &stoppage)) }
        div.whole {
            (section(simulation::OUTPUT, simulation::OUTPUT_NOTE, &histogram(&result.output, true, "units")))
        }
        div.whole { (section(simulation::STATIONS, simulation::STATIONS_NOTE, &stations)) }
    }
}
