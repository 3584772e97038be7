//! A result's tables, which the text, the page, the workbook and the CSV all draw on.

use std::cmp::Reverse;

use super::fit::note_cut;
use super::precision::Precision;
use super::standing::{self, Change};
use super::varied::Varied;
use super::{crossings, equipment, risks, simulation, standard_work, summary, work_sheets};
use crate::balance::yamazumi::{Bar, Stacking};
use crate::balance::{Balance, Evaluation, MoveTable, Plan, Staffing, Station};
use crate::error::{Error, Result};
use crate::files::sheet::export::{Page, Value};
use crate::line::text::{against, excerpt};
use crate::line::{Line, Time};
use crate::sequence::level::Level;
use crate::sequence::stoppage::Timeline;
use crate::solve::Outcome;

/// A table of idle times or of stops is cut here, far beyond what anyone reads.
const MOST_CELLS: usize = 1_000_000;
/// As much of a frontier's sequences as fits a row of text.
pub(super) const SHOWN_UNITS: usize = 24;

#[derive(Default)]
pub(super) struct Tables {
    /// The main table first.
    pub pages: Vec<Page>,
    /// A sentence for each table that is cut short or left out.
    pub cuts: Vec<String>,
    pub precision: Precision,
}

impl Tables {
    fn add_start(&mut self, mut page: Page, all: usize, things: &str) {
        self.cuts.extend(note_cut(&mut page, all, things));
        self.pages.push(page);
    }

    fn add_stops(&mut self, timeline: &Timeline) {
        self.add_start(stops(timeline), timeline.stops.len(), "stops");
    }

    fn leave_out_stops(&mut self, cause: &Error) {
        self.cuts.push(format!("The stops are left out: {cause}."));
    }
}

pub(super) fn all(line: &Line, outcome: &Outcome) -> Result<Tables> {
    let mut tables = Tables::default();
    match outcome {
        Outcome::Balance(balance) => {
            let plan = &balance.plan;
            let evaluation = Evaluation::of(line, plan)?;
            tables.precision = Precision::of_plan(plan, &evaluation);
            tables.pages = vec![
                work_sheets::all(line, plan, &evaluation),
                stations(line, plan, &evaluation),
            ];
            tables.add_start(idle(plan, &evaluation), plan.sequence.len(), "cycles");
            tables.pages.push(sequence(&plan.sequence));
            tables.pages.extend(moves(line, balance));
            tables
                .pages
                .extend(standard_work::capacity(line, plan, &evaluation));
            tables
                .pages
                .extend(standard_work::value_classes(line, plan, &evaluation));
            tables.pages.extend(standard_work::time_study(line));
            tables
                .pages
                .extend(equipment::stations(line, plan, &evaluation));
            tables.pages.extend(equipment::to_buy(line, balance));
            match Timeline::of_plan(line, plan) {
                Ok(timeline) if !timeline.stops.is_empty() => tables.add_stops(&timeline),
                Err(cause) if balance.metrics.stoppage > 0.0 => tables.leave_out_stops(&cause),
                _ => {}
            }
        }
        Outcome::Staffing(Staffing { rows, .. }) | Outcome::Moves(MoveTable { rows, .. }) => {
            tables.precision = Precision::of_rows(line, rows);
            tables.pages.push(cycle_times(line, rows));
            tables.pages.extend(moves_of_rows(line, rows));
        }
        Outcome::Crossing(table) => {
            tables.precision = Precision::of_crossings(&table.rows);
            tables.pages.push(crossings::page(table));
        }
        Outcome::Risks(table) => {
            tables.precision = Precision::OF_RISKS;
            tables.pages.push(risks::page(line, table));
        }
        Outcome::Fragility(result) => {
            tables.precision = Precision::of_rows(line, &result.rows);
            tables.pages = vec![
                super::fragility::absences(line, result),
                super::fragility::findings(line, result),
            ];
        }
        Outcome::Simulation(result) => {
            tables.pages.push(simulation::stations(result));
            tables.pages.extend(simulation::histograms(result));
        }
        Outcome::Level(level) => {
            tables.pages.push(sequence(&level.sequence));
            tables.pages.extend(frontier(level, usize::MAX));
        }
        Outcome::Stoppage(result) => {
            tables.pages.push(sequence(&result.sequence));
            match Timeline::of_conveyor(line, result, &result.sequence) {
                Ok(timeline) => {
                    tables.precision = Precision::of_timeline(&timeline);
                    tables.pages.push(causes(&timeline));
                    tables.add_stops(&timeline);
                }
                Err(cause) => tables.leave_out_stops(&cause),
            }
        }
    }
    Ok(tables)
}

pub(super) fn stations(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Page {
    let two_sided = plan.layout.is_two_sided();
    let [first, second] = if two_sided {
        ["Workplace", "Tasks"]
    } else {
        ["Front", "Back"]
    };
    let mut page = Page::new(
        "Stations",
        [
            "Station",
            "Operators",
            "Mean load",
            "Peak load",
            "Capacity",
            first,
            second,
        ],
    );
    // A list of work often has words for ids, which spaces alone would run together.
    let mut ids = plan.stations.iter().flat_map(Station::ids);
    let between = if ids.any(|id| id.contains(' ')) {
        ", "
    } else {
        " "
    };
    for (k, station) in plan.stations.iter().enumerate() {
        let workplaces: Vec<String> = station
            .workplaces()
            .iter()
            .map(|(position, side)| format!("{position} {side}"))
            .collect();
        let tasks = if two_sided {
            [
                workplaces.join(" + "),
                station.ids().cloned().collect::<Vec<_>>().join(between),
            ]
        } else {
            [station.front.join(between), station.back.join(between)]
        };
        let loads = [
            evaluation.mean_load(k).into(),
            evaluation.peak_load(k).into(),
            plan.capacity(k).into(),
        ];
        page.add(
            [plan.label(k).into(), station.operators.into()]
                .into_iter()
                .chain(loads)
                .chain(tasks.map(Value::from)),
        );
    }
    add_overloads(&mut page, plan, evaluation);
    let mut add = |header: &str, value: &dyn Fn(usize) -> Value| {
        let column = page.headers.len() - 2;
        page.headers.insert(column, header.into());
        (page.rows.iter_mut().enumerate()).for_each(|(k, row)| row.insert(column, value(k)));
    };
    if evaluation.metrics.walking > Time::ZERO {
        add("Walking", &|k| evaluation.walking[k].into());
    }
    if evaluation.times_vary() {
        add("Std dev", &|k| {
            evaluation.riskiest(plan, k).deviation().into()
        });
        add("Overrun %", &|k| {
            (100.0 * evaluation.overrun_risk(plan, k)).into()
        });
    }
    if line.has_value_classes() {
        let bar = |k: usize| Bar::of(line, plan, evaluation, k, Stacking::Mean);
        add("Value added %", &|k| {
            (100.0 * bar(k).value_added(line)).round().into()
        });
    }
    page
}

/// By how much a station's worst cycle exceeds its capacity.
fn overload(plan: &Plan, evaluation: &Evaluation, k: usize) -> Option<Time> {
    Some(evaluation.peak_load(k) - plan.capacity(k)).filter(|&time| time > Time::ZERO)
}

/// A column after the capacity, for a plan that has any.
fn add_overloads(stations: &mut Page, plan: &Plan, evaluation: &Evaluation) {
    const COLUMN: usize = 5;
    let overload = |k: usize| overload(plan, evaluation, k);
    if (0..plan.stations.len()).any(|k| overload(k).is_some()) {
        stations.headers.insert(COLUMN, "Over by".into());
        for (k, row) in stations.rows.iter_mut().enumerate() {
            row.insert(COLUMN, overload(k).map_or(Value::Blank, Value::from));
        }
    }
}

fn idle(plan: &Plan, evaluation: &Evaluation) -> Page {
    let stations = 0..plan.stations.len();
    let mut page = Page::new(
        "Idle time",
        ["Cycle".into(), "Launched".into()]
            .into_iter()
            .chain(stations.clone().map(|k| plan.label(k))),
    );
    for (r, model) in plan
        .sequence
        .iter()
        .enumerate()
        .take(MOST_CELLS / stations.len())
    {
        let idle = stations
            .clone()
            .map(|k| (plan.capacity(k) - evaluation.loads[k][r]).into());
        page.add(
            [(r + 1).into(), model.as_str().into()]
                .into_iter()
                .chain(idle),
        );
    }
    page
}

fn sequence(sequence: &[String]) -> Page {
    let mut page = Page::new("Sequence", ["Unit", "Model"]);
    for (unit, model) in sequence.iter().enumerate() {
        page.add([(unit + 1).into(), model.as_str().into()]);
    }
    page
}

pub(super) fn moves(line: &Line, balance: &Balance) -> Option<Page> {
    let mut page = Page::new("Moves", ["Task", "Name", "From station", "To station"]);
    for moved in standing::moved_tasks(line, balance) {
        page.add([moved.id, moved.name, &moved.from, &moved.to].map(Value::from));
    }
    Some(page).filter(|page| !page.rows.is_empty())
}

/// A rebalance's figures in words. Mean loads can hide why the old plan would not do, so its worst
/// overload is among them.
pub(super) fn change(line: &Line, plan: &Plan, evaluation: &Evaluation, change: &Change) -> Page {
    let mut page = Page::new("Before and after", ["", "Before", "After"]);
    for row in &change.figures {
        page.add(row.iter().map(|text| text.as_str().into()));
    }
    let both = [(&change.before, &change.evaluation), (plan, evaluation)];
    let overloads = both.map(|(plan, evaluation)| {
        let over = |k: usize| Some((overload(plan, evaluation, k)?, Reverse(k)));
        let (time, Reverse(k)) = (0..plan.stations.len()).filter_map(over).max()?;
        let time = line.duration(time.to_f64());
        Some(format!("{}, by {time}", excerpt(&plan.label(k))))
    });
    if overloads.iter().any(Option::is_some) {
        let [old, new] = overloads.map(|overload| overload.unwrap_or("none".into()));
        page.add(["Worst overload".into(), old.into(), new.into()]);
    }
    page
}

/// What must move for each row of a table of moves.
pub(super) fn moves_of_rows(line: &Line, rows: &[Balance]) -> Option<Page> {
    let mut page = Page::new("Tasks to move", ["Moves", "Task", "Name", "From", "To"]);
    for row in rows {
        for task in standing::moved_tasks(line, row) {
            page.add([
                Varied::Moves.count(row).into(),
                task.id.into(),
                task.name.into(),
                task.from.into(),
                task.to.into(),
            ]);
        }
    }
    Some(page).filter(|page| !page.rows.is_empty())
}

/// A staffing table, or a table of moves.
pub(super) fn cycle_times(line: &Line, rows: &[Balance]) -> Page {
    let varied = Varied::among(rows);
    let span = rows.first().map(|row| summary::output(line, &row.plan).1);
    let span = span.unwrap_or_default();
    let mut page = Page::new(
        varied.title(),
        [
            varied.header(),
            "Cycle time",
            &format!("Units {span}"),
            "Efficiency %",
            "Shortest?",
        ],
    );
    for row in rows {
        let proof = match row.bound {
            Some(crate::balance::Bound::CycleTime(least)) if !row.meets_bound() => {
                let [_, least] = against(row.plan.cycle_time.to_f64(), least.to_f64());
                format!("bound {least}")
            }
            _ if row.meets_bound() => "proved".into(),
            _ => String::new(),
        };
        page.add([
            varied.count(row).into(),
            row.plan.cycle_time.into(),
            summary::output(line, &row.plan).0.into(),
            (row.metrics.efficiency * 100.0).into(),
            proof.into(),
        ]);
    }
    page
}

pub(super) fn frontier(level: &Level, most_units: usize) -> Option<Page> {
    let mut page = Page::new("Frontier", ["Changeovers", "Usage variation", "Sequence"]);
    for point in &level.frontier {
        let more = if point.sequence.len() > most_units {
            " …"
        } else {
            ""
        };
        page.add([
            point.changeovers.into(),
            point.usage_variation.into(),
            (point.sequence[..point.sequence.len().min(most_units)].join(" ") + more).into(),
        ]);
    }
    Some(page).filter(|page| !page.rows.is_empty())
}

pub(super) fn causes(timeline: &Timeline) -> Page {
    let mut page = Page::new("Stoppage by station", ["Station", "Stops", "Stoppage"]);
    for (station, (row, stoppage)) in timeline
        .rows
        .iter()
        .zip(timeline.stoppage_by_station())
        .enumerate()
    {
        page.add([
            row.name.as_str().into(),
            timeline
                .stops
                .iter()
                .filter(|stop| stop.station == station)
                .count()
                .into(),
            stoppage.into(),
        ]);
    }
    page
}

pub(super) fn stops(timeline: &Timeline) -> Page {
    let mut page = Page::new("Stops", ["At", "For", "Station", "Unit", "Model"]);
    for stop in timeline.stops.iter().take(MOST_CELLS / page.headers.len()) {
        let station = timeline.rows[stop.station].name.as_str();
        let model = timeline.sequence[stop.unit].as_str();
        page.add([
            stop.start.into(),
            (stop.end - stop.start).into(),
            station.into(),
            (stop.unit + 1).into(),
            model.into(),
        ]);
    }
    page
}
