//! Writes a line as one table, or as a workbook.

use super::{CONVEYOR, DEMAND, MODEL_HEADERS, MODELS, TASKS, leading, settings};
use crate::error::{Result, refuse};
use crate::files::lost_parts;
use crate::files::sheet::export::{self, Page, Value};
use crate::files::sheet::field_cells;
use crate::files::sheet::skills::own;
use crate::line::fields::{Column, Record, optional};
use crate::line::{Layout, Line, Model, Side};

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
    page(TASKS, &line.tasks, &line.models)
}

fn conveyor_page(line: &Line) -> Page {
    page(CONVEYOR, &line.conveyor, &line.models)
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
    let mut row = vec![Value::from(DEMAND)];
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
    let mut models = Page::new(MODELS, MODEL_HEADERS);
    for model in &line.models {
        models.add([model.name.as_str().into(), demand(model)]);
    }
    let mut pages = vec![
        tasks_page(line),
        models,
        settings::page(line),
        conveyor_page(line),
    ];
    pages.extend(line.has_workers().then(|| own::page(line)));
    export::workbook(&pages, |_| Ok(())).and_then(export::readable)
}
