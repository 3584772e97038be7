//! The sections of a table of risks and of a simulation.

use maud::{Markup, html};

use super::charts::{LEFT, scaled};
use super::markup::{section, table};
use super::svg::{Paint, ROW_HEIGHT, WIDTH, clipped, letters_in};
use crate::balance::simulation::{Distribution, Simulation};
use crate::balance::{Fragility, RiskTable};
use crate::line::Line;
use crate::line::text::decimal;
use crate::line::text::percent;
use crate::report::fragility;
use crate::report::precision::Precision;
use crate::report::{risks, simulation, summary};

const USUAL: &str = "#9cc7e4";
const MARKED: &str = "#f4cd7a";
/// A few columns are not spread over the whole page.
const LEAST_PLACES: usize = 6;
/// Room for the name of the vertical axis.
const TOP: f64 = 24.0;

struct Column {
    label: String,
    height: f64,
    /// The rows above it, from the top.
    notes: Vec<String>,
    is_marked: bool,
}

fn chart(columns: &[Column], across: &str, up: &str, height: f64) -> Markup {
    let most = columns.iter().map(|it| it.height).fold(1e-9, f64::max);
    let base = height - 36.0;
    let notes = columns.first().map_or(0, |it| it.notes.len()) as f64 * ROW_HEIGHT;
    let y = |value: f64| base - value / most * (base - TOP - notes);
    let pitch = (WIDTH - LEFT) / columns.len().max(LEAST_PLACES) as f64;
    let mut drawing = scaled(0.0, most, WIDTH, y);
    let longest = columns
        .iter()
        .map(|it| it.label.chars().count().min(12))
        .max();
    let every =
        (1..=columns.len()).find(|&it| letters_in(pitch * it as f64) > longest.unwrap_or(0));
    let every = every.unwrap_or(1);
    for (place, column) in columns.iter().enumerate() {
        let middle = LEFT + (place as f64 + 0.5) * pitch;
        let width = pitch - (0.1 * pitch).min(12.0);
        let top = y(column.height);
        let fill = if column.is_marked { MARKED } else { USUAL };
        drawing.rect(
            [middle - width / 2.0, top, width, base - top],
            Paint::fill(fill),
        );
        drawing.tooltip(&format!("{}: {}", column.label, decimal(column.height, 3)));
        if place % every == 0 {
            let label = clipped(&column.label, letters_in(pitch * every as f64));
            drawing.text(middle, base + 11.0, "middle", &label);
        }
        for (note, row) in column.notes.iter().rev().zip(1..) {
            let area = [
                middle - pitch / 2.0,
                top - f64::from(row) * ROW_HEIGHT - 2.0,
                pitch,
                ROW_HEIGHT,
            ];
            drawing.label(area, &[note]);
        }
    }
    drawing.text(
        LEFT + pitch * columns.len() as f64 / 2.0,
        base + 27.0,
        "middle",
        across,
    );
    drawing.text(LEFT, 10.0, "start", up);
    drawing.finish(height)
}

pub(super) fn fragility(line: &Line, result: &Fragility) -> Markup {
    let column = |name: &str, loss: f64, note: String| Column {
        label: name.into(),
        height: 100.0 * loss,
        notes: vec![note],
        is_marked: loss >= 1.0,
    };
    let stopped =
        fragility::without_plan(result).map(|(name, _)| column(name, 1.0, "no plan".into()));
    let slowed = result.rows[1..].iter().map(|row| {
        let (name, loss) = (
            result.absentee(row).unwrap_or_default(),
            fragility::loss(result, row),
        );
        column(name, loss, percent(loss))
    });
    let columns: Vec<Column> = stopped.chain(slowed).collect();
    let sentences = [
        fragility::sole_skills(line, result),
        fragility::trainings(line, result),
    ];
    let body = html! {
        ul { @for sentence in sentences.concat() { li { (sentence) "." } } }
        (chart(&columns, "who is away", "output lost, %", 240.0))
        (table(&fragility::absences(line, result), Precision::of_rows(line, &result.rows)))
    };
    section(fragility::TITLE, "", &body)
}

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
