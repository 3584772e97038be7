//! Writes a line as one table, or as a workbook.

use super::{MARK, MODEL_HEADERS, leading};
use crate::error::{Result, refuse};
use crate::files::sheet::export::{self, Page, Value};
use crate::files::sheet::field_cells;
use crate::files::{json, lost_parts};
use crate::line::fields::{Column, Record, optional};
use crate::line::{Layout, Line, Model, Pace, Side, list};

pub(super) fn page<R: Record>(title: &str, records: &[R], models: &[Model]) -> Page {
    let in_use = optional().filter(|field| records.iter().any(|record| field.is_set(record)));
    let per_model = R::FIELDS.iter().filter(|field| field.is_per_model());
    let columns: Vec<Column<R>> = leading()
        .chain(in_use)
        .chain(per_model)
        .flat_map(|field| field.columns(models.len()))
        .collect();
    let headers = columns.iter().map(|column| {
        if column.field.is_per_model() {
            &models[column.model].name
        } else {
            column.field.header
        }
    });
    let mut page = Page::new(title, headers);
    for record in records {
        let cell = |column| field_cells::cell(column, record, models);
        page.add(columns.iter().map(cell));
    }
    page
}

fn tasks_page(line: &Line) -> Page {
    page("Tasks", &line.tasks, &line.models)
}

fn conveyor_page(line: &Line) -> Page {
    page("Conveyor", &line.conveyor, &line.models)
}

fn demand(model: &Model) -> Value {
    Value::Number(model.demand as f64)
}

/// One plain table, with the demand in its last row.
pub(crate) fn write_delimited(line: &Line, separator: u8) -> Result<(Vec<u8>, Vec<String>)> {
    let mut page = match (line.tasks.is_empty(), line.conveyor.is_empty()) {
        (false, _) => tasks_page(line),
        (true, false) => conveyor_page(line),
        (true, true) => refuse!(
            "a table needs tasks or conveyor stations, and this line has neither; \
             write .json or .xlsx"
        ),
    };
    let mut row = vec![Value::from("Demand")];
    row.resize(page.headers.len() - line.models.len(), Value::Blank);
    row.extend(line.models.iter().map(demand));
    page.add(row);
    let implied = if line.tasks.iter().any(|task| task.side != Side::Either) {
        Layout::TwoSided
    } else {
        Layout::U
    };
    let lost = [
        ("the cycle time", line.pace.is_some()),
        ("the layout", line.layout != implied),
    ];
    Ok((page.delimited(separator), lost_parts(line, lost)))
}

pub(crate) fn write_workbook(line: &Line) -> Result<Vec<u8>> {
    let mut models = Page::new("Models", MODEL_HEADERS);
    for model in &line.models {
        models.add([model.name.as_str().into(), demand(model)]);
    }
    let pages = [
        tasks_page(line),
        models,
        settings_page(line),
        conveyor_page(line),
    ];
    export::workbook(&pages, |_| Ok(()))
}

fn settings_page(line: &Line) -> Page {
    let (cycle_time, available) = match line.pace {
        Some(Pace::CycleTime(time)) => (time.into(), Value::Blank),
        Some(Pace::AvailableTime(time)) => (Value::Blank, time.into()),
        None => (Value::Blank, Value::Blank),
    };
    let mut page = Page::new("Line", ["Setting", "Value", "Help"]);
    let mut add = |key: &str, value: Value, help: &str| page.add([key.into(), value, help.into()]);
    add(MARK, (json::FORMAT as f64).into(), "Leave this as it is.");
    add("Name", line.name.as_str().into(), "");
    add("Source", line.source.as_str().into(), "");
    add(
        "Time unit",
        line.time_unit.as_str().into(),
        "A label only, such as s or min.",
    );
    add(
        "Layout",
        line.layout.to_string().into(),
        "u, straight, two-sided or two-sided-u.",
    );
    add("Cycle time", cycle_time, "Give this or the available time.");
    add(
        "Available time",
        available,
        "The time in which the whole demand must be made.",
    );
    add(
        "Parallel",
        line.parallel.map_or(Value::Blank, Value::from),
        "Empty forbids parallel stations; 0 allows them; more adds operators.",
    );
    for (key, groups) in [("Together", &line.together), ("Apart", &line.apart)] {
        for group in groups {
            page.add([key.into(), list::join(group).into()]);
        }
        let help = "Task ids, separated by commas. Add a row for each group.";
        page.add([key.into(), Value::Blank, help.into()]);
    }
    page
}
