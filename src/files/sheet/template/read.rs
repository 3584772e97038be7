//! Reads a workbook that taktline wrote, text for text.
//!
//! Its tables may have been moved, and may have gained titles and columns of remarks. Where the
//! tasks have gained more than that, the general reader takes them, and the rest is read here.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::untouched::Places;
use super::{CONVEYOR, MARK, MODEL_HEADERS, MODELS, SETTINGS, TASKS, leading, settings};
use crate::error::{Error, Result, refuse};
use crate::files::sheet::account::name_rows;
use crate::files::sheet::cells::{Cell, Row, Sheet};
use crate::files::sheet::field_cells::read_cell;
use crate::files::sheet::lists::Ids;
use crate::files::sheet::numbers::{self, Times};
use crate::files::sheet::skills::{self, own};
use crate::files::sheet::words::{self, Meaning};
use crate::files::{Loaded, ROUNDED};
use crate::line::fields::{AFTER, Column, Field, ID, Kind, NAME, Record, TIMES, optional};
use crate::line::text::{excerpt, listing};
use crate::line::{ConveyorStation, Line, Model, Task, limits};

/// A table of the workbook, wherever it stands on its sheet.
struct Found<'a> {
    titles: &'a [Row],
    header: &'a Row,
    body: &'a [Row],
    /// The column of each header that was looked for.
    places: Vec<usize>,
}

fn find<'a>(parts: &'a [Rc<Sheet>], name: &str, headers: &[&str]) -> Option<Found<'a>> {
    let rows = &parts.iter().find(|sheet| sheet.name == name)?.rows;
    rows.iter().enumerate().find_map(|(index, header)| {
        let place = |wanted: &&str| {
            let mut cells = header.filled();
            cells
                .find(|cell| cell.text().eq_ignore_ascii_case(wanted))
                .map(Cell::column)
        };
        Some(Found {
            places: headers.iter().map(place).collect::<Option<_>>()?,
            titles: &rows[..index],
            header,
            body: &rows[index + 1..],
        })
    })
}

fn find_records<'a, R: Record>(parts: &'a [Rc<Sheet>], name: &str) -> Option<Found<'a>> {
    let headers: Vec<&str> = leading::<R>().map(|field| field.header).collect();
    find(parts, name, &headers)
}

fn on(sheet: &'static str) -> impl Fn(Error) -> Error {
    move |error| error.at(format!("sheet \"{sheet}\""))
}

/// `None` if the tasks need the general reader.
pub(in crate::files::sheet) fn read(parts: &[Rc<Sheet>]) -> Option<Result<Loaded>> {
    let tasks = find_records::<Task>(parts, TASKS)?;
    let mut reader = Reader::new(Loaded::default());
    if let Err(error) = reader.models(&find(parts, MODELS, &MODEL_HEADERS)?) {
        return Some(Err(on(MODELS)(error)));
    }
    let columns = Columns::find(&tasks, &reader.loaded.line.models).ok()?;
    let is_cut = parts
        .iter()
        .any(|sheet| sheet.name == TASKS && sheet.part.is_some());
    let places = Places {
        id: columns.places(ID)[0],
        name: columns.places(NAME)[0],
        after: columns.places(AFTER)[0],
        times: columns.places(TIMES),
    };
    if is_cut || !places.are_all_tasks(tasks.body) {
        return None;
    }
    let mut left_out: Vec<String> = columns.left_out(tasks.header).collect();
    let titles = name_rows(&tasks.titles.iter().collect::<Vec<_>>());
    left_out.extend((!titles.is_empty()).then(|| format!("{titles} (above the table)")));
    let is_added = |sheet: &&Rc<Sheet>| {
        ![TASKS, MODELS, SETTINGS, CONVEYOR].contains(&sheet.name.as_str())
            && !sheet.rows.is_empty()
            && !skills::is_named(sheet)
    };
    let added = parts
        .iter()
        .filter(is_added)
        .filter(|sheet| sheet.part.unwrap_or(1) == 1);
    left_out
        .extend(added.map(|sheet| format!("sheet \"{}\" (not taktline's)", excerpt(&sheet.name))));
    let notice = (!left_out.is_empty()).then(|| format!("left out: {}", listing(left_out)));
    reader.loaded.notices.extend(notice);
    let read = reader.tasks(tasks.body, &columns).map_err(on(TASKS));
    match read.and_then(|()| reader.rest(parts)) {
        Ok(loaded) => with_workers(parts, loaded),
        failed => Some(failed),
    }
}

/// `None` if there are skills that need the general reader.
fn with_workers(parts: &[Rc<Sheet>], mut loaded: Loaded) -> Option<Result<Loaded>> {
    let is_of_skills = |sheet: &&Rc<Sheet>| {
        ![TASKS, MODELS, SETTINGS, CONVEYOR].contains(&sheet.name.as_str())
            && skills::is_named(sheet)
    };
    if let Some(sheet) = parts.iter().find(is_of_skills) {
        match own::read(sheet, &loaded.line)? {
            Ok(workers) => loaded.line.workers = workers,
            Err(error) => return Some(Err(on(own::PEOPLE)(error))),
        }
    }
    Some(Ok(loaded))
}

/// Adds the settings and the conveyor to tasks that the general reader has taken.
pub(in crate::files::sheet) fn read_rest(parts: &[Rc<Sheet>], loaded: Loaded) -> Result<Loaded> {
    Reader::new(loaded).rest(parts)
}

/// The columns of a table, each with its place on the sheet.
struct Columns<R: 'static>(Vec<(Column<R>, usize)>);

impl<R: Record> Columns<R> {
    fn find(table: &Found, models: &[Model]) -> Result<Self> {
        let header = table.header;
        let places = table.places.iter().copied();
        let mut found: Vec<(Column<R>, usize)> = leading().map(Column::from).zip(places).collect();
        let cells = std::iter::once(header)
            .chain(table.body)
            .flat_map(|row| &row.cells);
        let mut rest: Vec<usize> = cells
            .map(Cell::column)
            .collect::<FxHashSet<_>>()
            .into_iter()
            .collect();
        rest.retain(|place| !table.places.contains(place));
        rest.sort_unstable();
        for field in optional::<R>() {
            // A model may be called like a field. The field's column is then the first of two.
            let is_alike = |name: &str| name.trim().eq_ignore_ascii_case(field.header);
            let namesakes = models.iter().filter(|model| is_alike(&model.name)).count();
            let headed: Vec<usize> = rest
                .iter()
                .copied()
                .filter(|&c| is_alike(header.text(c)))
                .collect();
            if headed.len() > namesakes {
                rest.retain(|&place| place != headed[0]);
                found.push((field.into(), headed[0]));
            }
        }
        let places = model_places(table, &rest, models)?;
        for field in R::FIELDS.iter().filter(|field| field.is_per_model()) {
            found.extend(field.columns(models.len()).zip(places.iter().copied()));
        }
        Ok(Self(found))
    }

    fn places(&self, field: &Field<R>) -> Vec<usize> {
        let of_field = self.0.iter().filter(|(column, _)| column.field == field);
        of_field.map(|&(_, place)| place).collect()
    }

    fn left_out(&self, header: &Row) -> impl Iterator<Item = String> {
        let is_taken = |cell: &&Cell| self.0.iter().any(|&(_, place)| place == cell.column());
        let added = header.filled().filter(move |cell| !is_taken(cell));
        added.map(|cell| format!("\"{}\" (not taktline's)", excerpt(cell.text())))
    }
}

/// The column of each model. A model and its column must be added or renamed together.
fn model_places(table: &Found, candidates: &[usize], models: &[Model]) -> Result<Vec<usize>> {
    let Found { header, body, .. } = *table;
    let may_matter = |column: usize| {
        let mut cells = body.iter().filter_map(|row| row.cell(column));
        match words::meaning(header.text(column)) {
            Some(meaning @ Meaning::Other(_)) => {
                [Meaning::MACHINE, Meaning::READINGS, Meaning::SPREAD].contains(&meaning)
            }
            Some(_) => true,
            None => header.text(column).is_empty() || cells.any(numbers::looks_numeric),
        }
    };
    let columns = || candidates.iter().copied();
    // Stray spaces and capitals are forgiven, unless they are what tells two models apart.
    let find = |model: &Model| {
        let is_alike = |&c: &usize| words::plain(header.text(c)) == words::plain(model.name.trim());
        (columns().find(|&c| header.raw(c) == model.name)).or_else(|| columns().find(is_alike))
    };
    let found: Vec<Option<usize>> = models.iter().map(find).collect();
    if let Some(column) = columns().find(|&c| !found.contains(&Some(c)) && may_matter(c)) {
        refuse!(
            "{}: \"{}\" is not on the sheet \"{MODELS}\"; add it there with its demand",
            header.place(column),
            excerpt(header.raw(column))
        );
    }
    match found.iter().position(Option::is_none) {
        Some(model) if !body.is_empty() => refuse!(
            "model \"{}\" has no column of times; add one with that header",
            models[model].name
        ),
        _ => Ok(found.into_iter().flatten().collect()),
    }
}

struct Reader {
    loaded: Loaded,
    times: Times,
}

impl Reader {
    fn new(loaded: Loaded) -> Self {
        Self {
            loaded,
            times: Times::new(std::iter::empty(), None, None),
        }
    }

    fn record<R: Record>(&mut self, row: &Row, columns: &Columns<R>) -> Result<R> {
        let mut record = R::default();
        let empty = Cell::default();
        let models = &self.loaded.line.models;
        for (column, place) in &columns.0 {
            let cell = row.cell(*place).unwrap_or(&empty);
            (cell.check())
                .and_then(|()| read_cell(column, &mut record, cell, models, &mut self.times))
                .map_err(|error| error.at(row.place(*place)))?;
        }
        Ok(record)
    }

    fn models(&mut self, table: &Found) -> Result<()> {
        let line = &mut self.loaded.line;
        let [name, place] = [table.places[0], table.places[1]];
        for row in table
            .body
            .iter()
            .filter(|row| row.cell(name).or(row.cell(place)).is_some())
        {
            let demand = row.cell(place).map_or(Ok(0), numbers::demand);
            let demand = demand.map_err(|error| error.at(row.place(place)))?;
            line.models.push(Model::new(row.raw(name), demand));
            line.within_limits()?;
        }
        Ok(())
    }

    fn tasks(&mut self, body: &[Row], columns: &Columns<Task>) -> Result<()> {
        limits::within(body.len(), limits::TASKS, "tasks")?;
        let id = columns.places(ID)[0];
        let times = columns.places(TIMES);
        let spelled: Vec<&str> = body.iter().map(|row| row.raw(id)).collect();
        let names = columns.places(NAME)[0];
        let ids = Ids::new(spelled.iter().copied()).or_by(body.iter().map(|row| row.text(names)));
        for (index, row) in body.iter().enumerate() {
            if let Some(&first) = times.first()
                && times.iter().all(|&c| words::is_no_time(row.text(c)))
            {
                let id = excerpt(spelled[index]);
                refuse!(
                    "{}: task {id} has no time; enter one, or 0",
                    row.place(first)
                );
            }
            let mut task = self.record(row, columns)?;
            // A list typed in since may be spelled more loosely than taktline writes it.
            let is_exact = |id: &String| ids.find(id).is_some_and(|found| spelled[found] == id);
            for (column, place) in &columns.0 {
                if let Kind::Ids(lens) = &column.field.kind
                    && !(lens.get)(&task).iter().all(is_exact)
                {
                    let references = ids
                        .resolve(row.text(*place), Some(index))
                        .map_err(|error| error.at(row.place(*place)))?;
                    if ids.has_doubtful_dash.get() {
                        refuse!(
                            "{}: list the tasks with commas between them",
                            row.place(*place)
                        );
                    }
                    *(lens.get_mut)(&mut task) = references
                        .into_iter()
                        .map(|found| found.map_or_else(|unknown| unknown, |t| spelled[t].into()))
                        .collect();
                }
            }
            self.loaded.line.tasks.push(task);
            self.loaded
                .origins
                .push(format!("sheet \"{TASKS}\", {}", row.name()));
        }
        Ok(())
    }

    /// The settings and the conveyor.
    fn rest(mut self, parts: &[Rc<Sheet>]) -> Result<Loaded> {
        read_settings(parts, &mut self.loaded.line, &mut self.times).map_err(on(SETTINGS))?;
        let is_filled = |sheet: &Rc<Sheet>| sheet.name == CONVEYOR && sheet.rows.len() > 1;
        match find_records::<ConveyorStation>(parts, CONVEYOR) {
            Some(table) => self.conveyor(&table).map_err(on(CONVEYOR))?,
            None if parts.iter().any(is_filled) => {
                let headers = listing(leading::<ConveyorStation>().map(|field| field.header));
                refuse!("sheet \"{CONVEYOR}\": the table needs the headers {headers}");
            }
            None => {}
        }
        self.loaded
            .notices
            .extend(self.times.rounded.then(|| ROUNDED.into()));
        Ok(self.loaded)
    }

    fn conveyor(&mut self, table: &Found) -> Result<()> {
        if table.body.is_empty() {
            return Ok(());
        }
        let columns = Columns::find(table, &self.loaded.line.models)?;
        for row in table.body {
            let station = self.record(row, &columns)?;
            self.loaded.line.conveyor.push(station);
            self.loaded.line.within_limits()?;
        }
        Ok(())
    }
}

/// The settings stand under their headers, or else from the mark on.
fn read_settings(parts: &[Rc<Sheet>], line: &mut Line, times: &mut Times) -> Result<()> {
    let Some(sheet) = parts.iter().find(|sheet| super::is_marked(sheet)) else {
        return Ok(());
    };
    let parts = std::slice::from_ref(sheet);
    let by_mark = || {
        let mark = find(parts, &sheet.name, &[MARK])?;
        let value = mark
            .header
            .filled()
            .find(|cell| cell.column() > mark.places[0])?;
        Some((
            &sheet.rows[mark.titles.len()..],
            vec![mark.places[0], value.column()],
        ))
    };
    let headed = find(parts, &sheet.name, &["Setting", "Value"]);
    let (rows, places) = (headed
        .map(|table| (table.body, table.places))
        .or_else(by_mark))
    .unwrap_or_default();
    let rows: Vec<Row> = rows.iter().map(|row| row.picked(&places)).collect();
    settings::read(&rows, line, times)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::sheet::{cells::delimited, template::write::page};
    use crate::line::fields::tests::{Specimen, filled, two_models};

    #[test]
    fn an_optional_field_has_a_column_only_where_it_is_used() {
        let models = two_models();
        assert!(page("", &[Specimen::default()], &models).headers.is_empty());

        let text = String::from_utf8(page("", &[filled::<Specimen>()], &models).delimited(b'\t'));
        let parts = [Rc::new(delimited::read(&text.unwrap()).unwrap())];
        let table = find(&parts, "", &[]).unwrap();
        let mut reader = Reader::new(Loaded::default());
        reader.loaded.line.models = models;
        let columns = Columns::<Specimen>::find(&table, &[]).unwrap();
        assert_eq!(reader.record(&table.body[0], &columns), Ok(filled()));
    }
}
