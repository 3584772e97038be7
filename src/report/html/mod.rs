//! A result as one page that needs nothing else and prints well.

mod charts;
mod floor;
mod markup;

use self::markup::{escape, section, table};
use super::{summary, tables};
use crate::balance::{Balance, Evaluation, Plan};
use crate::error::Result;
use crate::line::text::{counted, decimal};
use crate::line::{Line, Model, Time};
use crate::sequence::stoppage::Timeline;
use crate::solve::Outcome;

/// The idle map shows so many cycles to a table, and so many tables; the workbook has them all.
const IDLE_MAP: (usize, usize) = (20, 6);
const MOST_STOPS: usize = 300;

pub(super) fn page(line: &Line, outcome: &Outcome) -> Result<String> {
    let title = escape(if line.name.is_empty() {
        "Assembly line"
    } else {
        &line.name
    });
    let facts: Vec<String> = summary::facts(line, outcome)
        .iter()
        .map(|(name, value)| format!("<dt>{name}</dt><dd>{}</dd>", escape(value)))
        .collect();
    let mut parts = vec![format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\
         <title>{title}</title><style>\n{}</style></head><body>\n<h1>{title}</h1>\n<p class=\"lead\"><b>{}</b> ({})</p>\n<dl>{}</dl>",
        include_str!("style.css"),
        escape(&summary::headline(line, outcome)),
        summary::proof(outcome),
        facts.concat(),
    )];
    match outcome {
        Outcome::Balance(balance) => parts.extend(plan(line, balance)?),
        Outcome::Staffing(staffing) => {
            let points: Vec<_> = staffing
                .rows
                .iter()
                .map(|row| {
                    (
                        row.metrics.operators as f64,
                        summary::output(line, &row.plan).0,
                    )
                })
                .collect();
            let page = tables::staffing(line, staffing);
            parts.push(section(
                "Staffing",
                "",
                &(charts::curves(
                    &[(points, charts::INK)],
                    "operators",
                    &page.headers[2],
                    true,
                ) + &table(&page)),
            ));
        }
        Outcome::Level(level) => {
            parts.push(sequence(&level.demand, &level.sequence));
            parts.push(section(
                "Drift",
                "Units that each model is ahead of its ideal rate, or behind.",
                &charts::drift(level),
            ));
            let points: Vec<_> = level
                .frontier
                .iter()
                .map(|point| (point.changeovers as f64, point.usage_variation))
                .collect();
            let chart = || {
                charts::curves(
                    &[(points, charts::INK)],
                    "changeovers",
                    "usage variation",
                    true,
                )
            };
            parts.extend(
                tables::frontier(level)
                    .map(|page| section("Frontier", "", &(chart() + &table(&page)))),
            );
        }
        Outcome::Stoppage(result) => {
            parts.push(sequence(&result.demand, &result.sequence));
            parts.extend(timeline(
                &result.demand,
                Timeline::of_conveyor(line, result, &result.sequence),
            ));
        }
    }
    Ok(parts.join("\n") + "\n</body></html>\n")
}

fn plan(line: &Line, balance: &Balance) -> Result<Vec<String>> {
    let (plan, evaluation) = (&balance.plan, Evaluation::of(line, &balance.plan)?);
    let mut parts = vec![sequence(&line.models, &plan.sequence)];
    parts.push(section(
        "Yamazumi",
        "Mean work stacked by task. The black tick is the heaviest cycle; the orange line is the capacity.",
        &charts::yamazumi(line, plan, &evaluation),
    ));
    parts.extend(tables::moves(balance).map(|page| section("Tasks to move", "", &table(&page))));
    parts.push(format!(
        "<div class=\"wall\">{}</div>",
        floor::draw(line, plan, &evaluation)
    ));
    parts.push(idle_map(plan, &evaluation));
    parts.extend(timeline(&line.models, Timeline::of_plan(line, plan)));
    let sheets: Vec<String> = (0..plan.stations.len())
        .map(|k| work_sheet(line, plan, &evaluation, k))
        .collect();
    parts.push(format!(
        "<div class=\"wall\">{}</div>",
        section("Work sheets", "", &sheets.join("\n"))
    ));
    Ok(parts)
}

fn sequence(models: &[Model], sequence: &[String]) -> String {
    let unit = |(unit, model): (usize, &String)| {
        format!(
            "<span style=\"background:{}\"><small>{}</small>{}</span>",
            charts::tint(models, model),
            unit + 1,
            escape(model)
        )
    };
    section(
        "Launch sequence",
        "",
        &format!(
            "<div class=\"units\">{}</div>",
            sequence.iter().enumerate().map(unit).collect::<String>()
        ),
    )
}

fn idle_map(plan: &Plan, evaluation: &Evaluation) -> String {
    let shown: Vec<usize> = (0..plan.sequence.len().min(IDLE_MAP.0 * IDLE_MAP.1)).collect();
    let cell = |k: usize, r: usize| {
        let idle = plan.capacity(k) - evaluation.loads[k][r];
        let shade = (idle.to_f64() / plan.capacity(k).to_f64() * 1.5).clamp(0.0, 1.0);
        format!(
            "<td class=\"number{}\" style=\"background:rgba(86,180,233,{shade:.2})\">{}</td>",
            if idle < Time::ZERO { " over" } else { "" },
            decimal(idle.to_f64(), 2)
        )
    };
    let block = |cycles: &[usize]| {
        let heads: Vec<String> = cycles
            .iter()
            .map(|r| format!("<th class=\"number\">{}</th>", r + 1))
            .collect();
        let row = |k: usize| {
            format!(
                "<tr><th>{}</th>{}</tr>",
                plan.label(k),
                cycles.iter().map(|&r| cell(k, r)).collect::<String>()
            )
        };
        format!(
            "<table class=\"heat\"><thead><tr><th>Cycle</th>{}</tr></thead>{}</table>",
            heads.concat(),
            (0..plan.stations.len()).map(row).collect::<String>()
        )
    };
    let cut = if shown.len() < plan.sequence.len() {
        format!(
            " The first {} cycles are shown; the workbook has more.",
            shown.len()
        )
    } else {
        String::new()
    };
    section(
        "Idle time",
        &format!("By station and cycle. Darker is more idle; a negative time is an overload.{cut}"),
        &shown.chunks(IDLE_MAP.0).map(block).collect::<String>(),
    )
}

fn timeline(models: &[Model], timeline: Result<Timeline>) -> Vec<String> {
    let timeline = match timeline {
        Ok(timeline) => timeline,
        Err(error) => return vec![section("Timeline", &error.to_string(), "")],
    };
    let note = "Work is coloured by model and numbered by unit; grey is walking, white is waiting. An orange band is a stop, framed at its cause.";
    let mut parts = vec![section("Timeline", note, &charts::gantt(models, &timeline))];
    if !timeline.stops.is_empty() {
        let mut stops = tables::stops(&timeline);
        let note = if stops.rows.len() > MOST_STOPS {
            format!(
                "The first {MOST_STOPS} of {}.",
                counted(timeline.stops.len(), "stop")
            )
        } else {
            String::new()
        };
        stops.rows.truncate(MOST_STOPS);
        parts.extend([
            section(
                "Stoppage by station",
                "",
                &table(&tables::causes(&timeline)),
            ),
            section("Stops", &note, &table(&stops)),
        ]);
    }
    parts
}

fn work_sheet(line: &Line, plan: &Plan, evaluation: &Evaluation, k: usize) -> String {
    let page = tables::work_sheet(line, plan, evaluation, k);
    let crew = match plan.stations[k].operators {
        1 => String::new(),
        operators => format!(
            " Each of the {operators} operators does all of these, on one unit in {operators}."
        ),
    };
    let kind = if plan.layout.is_two_sided() {
        "Operator"
    } else {
        "Station"
    };
    let note = format!(
        "Cycle time {}. Heaviest cycle {}.{crew}",
        line.with_unit(plan.cycle_time),
        line.with_unit(evaluation.peak_load(k))
    );
    let name = if line.name.is_empty() {
        String::new()
    } else {
        format!(" · {}", escape(&line.name))
    };
    format!(
        "<div class=\"sheet\"><h3>{kind} {}{name}</h3><p class=\"note\">{}</p>{}</div>",
        k + 1,
        escape(&note),
        table(&page)
    )
}
