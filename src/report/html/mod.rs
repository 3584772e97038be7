//! A result as one page that needs nothing else and prints well.
//!
//! It is built with `maud`, which escapes every text that goes in.

mod charts;
mod columns;
mod combination;
mod floor;
mod fragility;
mod layout;
mod markup;
mod plan;
mod svg;
mod variation;
mod work_chart;
mod yamazumi;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use self::markup::{section, table};
use super::opening::Opening;
use super::precision::Precision;
use super::varied::Varied;
use super::{crossings, summary, tables};
use crate::balance::{Balance, MoveTable, Staffing};
use crate::error::Result;
use crate::line::text::{counted, printable};
use crate::line::{Line, Model};
use crate::sequence::level::Level;
use crate::sequence::stoppage::Timeline;
use crate::solve::Outcome;

/// A second row of them would push the yamazumi off the first page.
const LARGE_FIGURES: usize = 7;
/// The page shows what someone might read; the workbook has more.
const MOST_STOPS: usize = 300;

pub(super) fn page(line: &Line, outcome: &Outcome) -> Result<String> {
    let title = if line.name.is_empty() {
        "Assembly line"
    } else {
        &line.name
    };
    let sections = match outcome {
        Outcome::Balance(balance) => plan::sections(line, balance)?,
        Outcome::Staffing(Staffing { rows, .. }) | Outcome::Moves(MoveTable { rows, .. }) => {
            cycle_times(line, rows)
        }
        Outcome::Crossing(result) => {
            let note = "The fewest operators of the U, in blue, beside those of the straight line, in orange.";
            let chart =
                charts::staircase(crossings::staircase(line, result), "crossing", "operators");
            let rows = table(
                &crossings::page(result),
                Precision::of_crossings(&result.rows),
            );
            section("Is a U worth it?", note, &html! { (chart) (rows) })
        }
        Outcome::Risks(result) => variation::risks(line, result),
        Outcome::Fragility(result) => fragility::sections(line, result),
        Outcome::Simulation(result) => variation::simulation(line, result),
        Outcome::Level(result) => level(result),
        Outcome::Stoppage(result) => html! {
            (sequence(&result.demand, &result.sequence))
            (timeline(&result.demand, Timeline::of_conveyor(line, result, &result.sequence)))
        },
    };
    let opening = Opening::of(line, outcome);
    let mut figures = summary::plan_figures(line, outcome);
    let lesser = figures.split_off(figures.len().min(LARGE_FIGURES));
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width";
                title { (title) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                h1 { (title) }
                p.lead {
                    b { (opening.headline) }
                    @if let Some(proof) = opening.proof { " (" (proof) ")" }
                    @if let Some(second) = opening.second { br; (second) }
                }
                div.figures {
                    @for (name, value) in &figures {
                        (figure(name, value))
                    }
                }
                dl {
                    @for (name, value) in lesser.into_iter().chain(summary::circumstances(line, outcome)) {
                        div { dt { (name) } dd { (value) } }
                    }
                }
                (sections)
            }
        }
    };
    // Escaping leaves control characters, which would reorder a row or act on a terminal.
    Ok(format!("{}\n", printable(&page.into_string())))
}

/// A figure in large type, with its remark below it.
fn figure(name: &str, value: &str) -> Markup {
    let remarked = value.strip_suffix(')').and_then(|it| it.rsplit_once(" ("));
    let (value, remark) = remarked.unwrap_or((value, ""));
    html! { div { small { (name) } b { (value) } small { (remark) } } }
}

fn cycle_times(line: &Line, rows: &[Balance]) -> Markup {
    let varied = Varied::among(rows);
    let point = |row: &Balance| (varied.count(row) as f64, summary::output(line, &row.plan).0);
    let page = tables::cycle_times(line, rows);
    let counts = varied.header().to_lowercase();
    let chart = charts::dotted(rows.iter().map(point).collect(), &counts, &page.headers[2]);
    html! {
        (section(&page.title, "", &html! { (chart) (table(&page, Precision::of_rows(line, rows))) }))
        @if let Some(moves) = tables::moves_of_rows(line, rows) {
            (section(&moves.title, "", &table(&moves, Precision::default())))
        }
    }
}

fn level(level: &Level) -> Markup {
    let note = "Units that each model is ahead of its ideal rate, or behind.";
    let frontier = level.frontier.iter();
    let points = frontier.map(|point| (point.changeovers as f64, point.usage_variation));
    html! {
        (sequence(&level.demand, &level.sequence))
        (section("Drift", note, &charts::drift(level)))
        @if let Some(page) = tables::frontier(level, tables::SHOWN_UNITS) {
            @let chart = charts::dotted(points.collect(), "changeovers", "usage variation");
            (section("Frontier", "", &html! { (chart) (table(&page, Precision::default())) }))
        }
    }
}

fn sequence(models: &[Model], sequence: &[String]) -> Markup {
    let units = html! {
        div.units {
            @for (unit, model) in sequence.iter().enumerate() {
                span style={ "background:" (charts::tint(models, model)) } {
                    small { (unit + 1) } (model)
                }
            }
        }
    };
    section("Launch sequence", "", &units)
}

fn timeline(models: &[Model], timeline: Result<Timeline>) -> Markup {
    let timeline = match timeline {
        Ok(timeline) => timeline,
        Err(error) => return section("Timeline", &error.to_string(), &html! {}),
    };
    let note = "Work is coloured by model and numbered by unit; grey is walking, white is waiting. \
                An orange band is a stop, framed at its cause.";
    let mut stops = tables::stops(&timeline);
    stops.rows.truncate(MOST_STOPS);
    let cut = match timeline.stops.len() {
        0..=MOST_STOPS => String::new(),
        all => format!("The first {MOST_STOPS} of {}.", counted(all, "stop")),
    };
    html! {
        (section("Timeline", note, &charts::gantt(models, &timeline)))
        @if !timeline.stops.is_empty() {
            @let precision = Precision::of_timeline(&timeline);
            div.beside {
                (section("Stoppage by station", "", &table(&tables::causes(&timeline), precision)))
                (section("Stops", &cut, &table(&stops, precision)))
            }
        }
    }
}
