//! Results as plain text.

use unicode_width::UnicodeWidthStr;

use super::opening::Opening;
use super::precision::{self, Precision};
use super::standing::Change;
use super::summary::Fact;
use super::{crossings, equipment, fragility, risks, simulation, standard_work, summary, tables};
use crate::balance::{Balance, Evaluation, MoveTable, Staffing};
use crate::error::Result;
use crate::files::sheet::export::{Page, Value};
use crate::line::Line;
use crate::line::text::printable;
use crate::sequence::stoppage::Timeline;
use crate::solve::Outcome;

const WIDTH: usize = 100;
const LABEL_WIDTH: usize = 20;
/// What a table of cycle times leaves of the width.
const LONGEST_BAR: f64 = 30.0;

pub(crate) fn outcome(line: &Line, outcome: &Outcome) -> Result<String> {
    let title = if line.name.is_empty() {
        String::new()
    } else {
        format!("{}: ", line.name)
    };
    let opening = Opening::of(line, outcome);
    let proof = opening.proof.map(|proof| format!(" ({proof})"));
    let mut rows = vec![format!(
        "{title}{}{}",
        opening.headline,
        proof.unwrap_or_default()
    )];
    rows.extend(opening.second);
    let mut blocks = vec![rows, labelled(&summary::plan_figures(line, outcome))];
    let sequence: &[String] = match outcome {
        Outcome::Balance(balance) => {
            blocks.extend(plan_tables(line, balance)?);
            &balance.plan.sequence
        }
        Outcome::Staffing(Staffing { rows, .. }) | Outcome::Moves(MoveTable { rows, .. }) => {
            let page = with_bars(tables::cycle_times(line, rows), 2, "Output");
            blocks.push(rounded(&page, Precision::of_rows(line, rows)));
            &[]
        }
        Outcome::Crossing(table) => {
            blocks.push(rounded(
                &crossings::page(table),
                Precision::of_crossings(&table.rows),
            ));
            &[]
        }
        Outcome::Risks(table) => {
            let page = with_bars(risks::page(line, table), 1, "Risk");
            blocks.push(rounded(&page, Precision::OF_RISKS));
            &[]
        }
        Outcome::Fragility(result) => {
            let page = with_bars(fragility::absences(line, result), 1, "Loss");
            blocks.push(rounded(&page, Precision::of_rows(line, &result.rows)));
            blocks.push(table(&fragility::findings(line, result)).split_off(1));
            &[]
        }
        Outcome::Simulation(result) => {
            let stations = with_bars(simulation::stations(result), 2, "");
            let histograms = simulation::histograms(result).map(|page| with_bars(page, 1, ""));
            blocks.extend([&stations].into_iter().chain(&histograms).map(short_table));
            &[]
        }
        Outcome::Level(level) => {
            let frontier = tables::frontier(level, tables::SHOWN_UNITS);
            blocks.extend(frontier.map(|page| rounded(&page, Precision::default())));
            &level.sequence
        }
        Outcome::Stoppage(result) => {
            let timeline = Timeline::of_conveyor(line, result, &result.sequence);
            blocks.extend(timeline.iter().map(causes));
            &result.sequence
        }
    };
    let circumstances = labelled(&summary::circumstances(line, outcome));
    blocks.push([wrapped("Sequence", sequence), circumstances].concat());
    blocks.retain(|block| !block.is_empty());
    Ok(joined(&blocks.join(&String::new())))
}

fn labelled(facts: &[Fact]) -> Vec<String> {
    let row = |(name, value): &Fact| format!("{name:LABEL_WIDTH$}{value}");
    facts.iter().map(row).collect()
}

fn plan_tables(line: &Line, balance: &Balance) -> Result<Vec<Vec<String>>> {
    let plan = &balance.plan;
    let evaluation = Evaluation::of(line, plan)?;
    let change =
        Change::of(line, balance).map(|change| tables::change(line, plan, &evaluation, &change));
    let pages = change.into_iter().chain(tables::moves(line, balance));
    let pages = pages.chain([tables::stations(line, plan, &evaluation)]);
    let pages = pages.chain(standard_work::capacity(line, plan, &evaluation).map(briefly));
    let pages = pages.chain(equipment::stations(line, plan, &evaluation));
    let pages = pages.chain(equipment::to_buy(line, balance));
    let precision = Precision::of_plan(plan, &evaluation);
    let mut blocks: Vec<_> = pages.map(|page| rounded(&page, precision)).collect();
    // In a single cycle, the one stop is the bottleneck's overload.
    if balance.metrics.stoppage > 0.0 && plan.sequence.len() > 1 {
        blocks.extend(Timeline::of_plan(line, plan).iter().map(causes));
    }
    Ok(blocks)
}

/// A process capacity sheet without what only its printed form has room for.
pub(crate) fn briefly(mut sheet: Page) -> Page {
    for header in ["Step", "Machine", "Completion"] {
        if let Some(column) = sheet.headers.iter().position(|it| it == header) {
            sheet.headers.remove(column);
            sheet.rows.iter_mut().for_each(|row| _ = row.remove(column));
        }
    }
    sheet
}

fn causes(timeline: &Timeline) -> Vec<String> {
    rounded(&tables::causes(timeline), Precision::of_timeline(timeline))
}

pub(crate) fn joined(rows: &[String]) -> String {
    rows.iter()
        .flat_map(|row| [printable(row.trim_end()), "\n".into()])
        .collect()
}

/// Adds a bar for each number in the column.
fn with_bars(mut page: Page, column: usize, header: &str) -> Page {
    let size = |row: &[Value]| {
        if let Value::Number(size) = row[column] {
            size
        } else {
            0.0
        }
    };
    let most = page
        .rows
        .iter()
        .map(|row| size(row))
        .fold(f64::MIN_POSITIVE, f64::max);
    page.headers.push(header.into());
    for row in &mut page.rows {
        let length = (size(row) / most * LONGEST_BAR).round() as usize;
        row.push("#".repeat(length).into());
    }
    page
}

fn wrapped(label: &str, words: &[String]) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    for word in words {
        match rows.last_mut() {
            Some(row) if row.width() + word.width() < WIDTH => row.extend([" ", word]),
            last => {
                let label = if last.is_none() { label } else { "" };
                rows.push(format!("{label:LABEL_WIDTH$}{word}"));
            }
        }
    }
    rows
}

/// With numbers as they are, but for means.
pub(crate) fn table(page: &Page) -> Vec<String> {
    aligned(page, |value, column| {
        let is_mean = page.headers[column].starts_with("Mean");
        value.shown(if is_mean { 2 } else { 6 })
    })
}

/// With no more decimals than a person would give.
pub(crate) fn short_table(page: &Page) -> Vec<String> {
    rounded(page, Precision::default())
}

fn rounded(page: &Page, precision: Precision) -> Vec<String> {
    let places = precision.columns(page);
    aligned(page, |value, column| precision::cell(value, places[column]))
}

/// Numbers to the right, text to the left. A column with nothing in it is left out.
fn aligned(page: &Page, shown: impl Fn(&Value, usize) -> String) -> Vec<String> {
    let mut rows = vec![String::new(); page.rows.len() + 1];
    for (column, header) in page.headers.iter().enumerate() {
        let values = || {
            page.rows
                .iter()
                .map(|row| row.get(column).unwrap_or(&Value::Blank))
        };
        let texts: Vec<String> = std::iter::once(header.clone())
            .chain(values().map(|value| printable(&shown(value, column)).into()))
            .collect();
        if texts[1..].iter().all(String::is_empty) {
            continue;
        }
        let width = texts.iter().map(|text| text.width()).max().unwrap_or(0);
        let numeric = values().any(|value| matches!(value, Value::Number(_)));
        for (row, text) in rows.iter_mut().zip(&texts) {
            let gap = " ".repeat(width - text.width());
            row.extend(if numeric {
                [&gap, text.as_str(), "  "]
            } else {
                [text, gap.as_str(), "  "]
            });
        }
    }
    rows
}
