//! What stands beside a task table: a list of arcs, a list of demands, a cycle time.

use super::cells::Row;
use super::lists::Ids;
use super::numbers::{self, Times, looks_numeric};
use super::table::{Table, is_pace};
use super::tasks::{ids_of, link};
use super::words::{self, Meaning};
use crate::error::{Result, refuse};
use crate::files::Loaded;
use crate::line::Pace;

/// A longer sheet is a table of something else, where a cycle time would be another line's.
const SETTINGS_ROWS: usize = 40;
/// Room for the demand of every model, below any title.
const DEMAND_ROWS: usize = 2000;

/// Adds what the other sheets, and the remarks on the chosen one, say about the line.
pub(super) fn read(tables: &[Table], chosen: usize, loaded: &mut Loaded) -> Result<()> {
    let main = &tables[chosen];
    let others = || {
        tables
            .iter()
            .enumerate()
            .filter(|(sheet, _)| *sheet != chosen)
            .map(|(_, table)| table)
    };
    let unlinked = |loaded: &Loaded| {
        loaded.line.tasks.len() > 1 && loaded.line.tasks.iter().all(|task| task.after.is_empty())
    };
    let mut has_demand = main.row_labelled(Meaning::Demand).is_some()
        || (loaded.line.tasks.is_empty() && main.meanings.contains(&Some(Meaning::Demand)));
    for table in others() {
        let says_arcs = table.meanings.contains(&Some(Meaning::From))
            && table.meanings.contains(&Some(Meaning::To));
        if unlinked(loaded) || (says_arcs && !loaded.line.tasks.is_empty()) {
            add_arcs(table, loaded)?;
        }
        has_demand = has_demand || (loaded.line.models.len() > 1 && add_demand(table, loaded)?);
    }
    let plain_sheets = others().filter(|table| {
        table.sheet.rows.len() < SETTINGS_ROWS && !table.meanings.contains(&Some(Meaning::Id))
    });
    add_pace(
        main.remarks
            .iter()
            .copied()
            .chain(plain_sheets.flat_map(|table| &table.sheet.rows)),
        loaded,
    );
    if unlinked(loaded) {
        loaded.notices.push(
            "warning: no precedence was found, so the tasks may be done in any order; \
             --columns after=… names its column"
                .into(),
        );
    }
    if !has_demand && loaded.line.models.len() > 1 {
        loaded.notices.push(
            "no demand was found, so the models are taken as equal; --demand changes that".into(),
        );
    }
    Ok(())
}

/// The columns of the earlier and the later task, if the table is a list of arcs between these ids.
fn arc_columns(table: &Table, ids: &Ids) -> Option<[usize; 2]> {
    let find = |meaning| table.columns_meaning(meaning).next();
    let earlier = find(Meaning::From).or(find(Meaning::Predecessors));
    let later = find(Meaning::To).or(find(Meaning::Successors));
    let filled: Vec<usize> = (0..table.headers.len())
        .filter(|&column| table.cells(column).next().is_some())
        .collect();
    let other = |known: usize| {
        find(Meaning::Id).or_else(|| filled.iter().copied().find(|&column| column != known))
    };
    let columns = match (earlier, later, &filled[..]) {
        _ if find(Meaning::Time).is_some() => return None,
        (Some(earlier), Some(later), _) => return Some([earlier, later]),
        (Some(earlier), None, _) => return Some([earlier, other(earlier)?]),
        (None, Some(later), _) => return Some([other(later)?, later]),
        (None, None, &[earlier, later]) if find(Meaning::Demand).is_none() => [earlier, later],
        _ => return None,
    };
    let is_arc = |row: &&&Row| {
        columns
            .iter()
            .all(|&column| ids.find(row.text(column)).is_some())
    };
    (5 * table.body.iter().filter(is_arc).count() > 4 * table.body.len()).then_some(columns)
}

fn add_arcs(table: &Table, loaded: &mut Loaded) -> Result<()> {
    let names = ids_of(&loaded.line.tasks);
    let ids = Ids::new(names.iter().map(String::as_str));
    let Some(columns) = arc_columns(table, &ids) else {
        return Ok(());
    };
    for row in table
        .body
        .iter()
        .filter(|row| columns.iter().all(|&column| !row.text(column).is_empty()))
    {
        let place =
            |column: usize| format!("sheet \"{}\", {}", table.sheet.name, row.place(column));
        let [earlier, later] = columns.map(|column| {
            let tasks = ids
                .resolve(row.text(column), None)
                .map_err(|error| error.at(place(column)))?;
            tasks
                .into_iter()
                .collect::<std::result::Result<Vec<usize>, _>>()
                .or_else(|unknown| refuse!("{}: {unknown} is no task", place(column)))
        });
        let earlier = earlier?;
        for task in later? {
            for &before in &earlier {
                link(&mut loaded.line.tasks[task], Ok(before), &names);
            }
        }
    }
    let [earlier, later] = columns.map(|column| table.title(column));
    loaded.notices.push(format!(
        "read the precedence from sheet \"{}\": {earlier} comes before {later}",
        table.sheet.name
    ));
    Ok(())
}

/// Takes the demand from rows that each have a model's name and a number, if every model has one.
fn add_demand(table: &Table, loaded: &mut Loaded) -> Result<bool> {
    let says_demand = |row: &Row| {
        row.filled()
            .any(|(_, cell)| words::meaning(cell.text()) == Some(Meaning::Demand))
    };
    let rows = || table.sheet.rows.iter().take(DEMAND_ROWS);
    if words::meaning(&table.sheet.name) != Some(Meaning::Demand) && !rows().any(says_demand) {
        return Ok(false);
    }
    let mut demands = Vec::new();
    for model in &loaded.line.models {
        let names_it = |row: &&Row| {
            row.filled()
                .next()
                .is_some_and(|(_, cell)| cell.text().eq_ignore_ascii_case(&model.name))
        };
        let only_number = |row: &Row| {
            Some(row.filled().nth(1)?.0)
                .filter(|&column| row.filled().count() == 2 && looks_numeric(&row.cells[column]))
        };
        let column = |row: &Row| {
            table
                .columns_meaning(Meaning::Demand)
                .next()
                .or_else(|| only_number(row))
        };
        let Some((row, column)) = rows()
            .filter(names_it)
            .find_map(|row| Some((row, column(row)?)))
        else {
            return Ok(false);
        };
        demands.push(
            row.cells
                .get(column)
                .map_or(Ok(0), numbers::demand)
                .map_err(|error| error.at(row.place(column)))?,
        );
    }
    for (model, demand) in loaded.line.models.iter_mut().zip(demands) {
        model.demand = demand;
    }
    Ok(true)
}

/// Takes a cycle time or an available time from a labelled cell, if its unit is the tasks'.
fn add_pace<'a>(rows: impl Iterator<Item = &'a Row>, loaded: &mut Loaded) {
    let mut rows: Vec<&Row> = rows.filter(|row| is_pace(row)).collect();
    let is_available = |row: &Row| {
        row.filled()
            .next()
            .is_some_and(|(_, label)| words::is_available_time(label.text()))
    };
    rows.sort_by_key(|row| is_available(row));
    let Some(row) = rows.first() else { return };
    let cells: Vec<_> = row.filled().map(|(_, cell)| cell).collect();
    let unit = words::unit_of(cells[0].text().trim_end_matches(':'))
        .or_else(|| words::unit(cells.get(2)?.text()));
    let mut times = Times::new(std::iter::once(cells[1]), None, unit);
    let label = cells[0].text();
    let number = row.number;
    match times.read(cells[1]) {
        // An available time is mostly in another unit than the tasks, so it must state its unit.
        Ok(time)
            if times.unit.map_or(!is_available(row), |unit| {
                unit == loaded.line.time_unit || loaded.line.time_unit.is_empty()
            }) =>
        {
            loaded.line.pace = Some(if is_available(row) {
                Pace::AvailableTime(time)
            } else {
                Pace::CycleTime(time)
            });
            loaded
                .notices
                .push(format!("took \"{label}\" = {time} from row {number}"));
        }
        _ => loaded.notices.push(format!(
            "ignored \"{label}\" in row {number}, since it may not be in the unit of the times"
        )),
    }
}
