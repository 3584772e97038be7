//! Tables as people keep them: CSV, TSV, xlsx, xls and ods.

mod cells;
mod columns;
mod conveyor;
mod delimited;
pub(crate) mod export;
mod field_cells;
mod lists;
mod numbers;
mod other_sheets;
mod role;
mod table;
mod tasks;
mod template;
#[cfg(test)]
mod tests;
mod words;
mod workbook;

pub(crate) use field_cells::{optional_count, set_cell};
pub(crate) use role::Role;
pub(super) use template::{write_delimited, write_workbook};
pub(super) use workbook::is_workbook;

use self::cells::Sheet;
use self::columns::Guess;
use self::table::Table;
use self::words::Meaning;
use super::{Loaded, decode};
use crate::error::{Error, Result, refuse};
use crate::line::text::listing;

/// As many as a tall terminal shows.
const PREVIEW_ROWS: usize = 60;

/// What the user has said about how to read a table.
#[derive(Debug, Clone, Default)]
pub(crate) struct Choices {
    /// A sheet's name, or its number from 1.
    pub sheet: Option<String>,
    /// As in `id=A,time=C,after=D`.
    pub columns: Option<String>,
}

/// The sheets of one file.
pub(crate) struct Book {
    sheets: Vec<Sheet>,
    /// In a text file, each row's number and how many fields it had.
    widths: Vec<(usize, usize)>,
    notice: Option<String>,
}

/// The top of a table, with the roles that its columns would get.
pub(crate) struct Preview {
    pub headers: Vec<String>,
    pub rows: Vec<(usize, Vec<String>)>,
    pub roles: Vec<Role>,
}

impl Book {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        if is_workbook(bytes) {
            return Ok(Self {
                sheets: workbook::read(bytes)?,
                widths: Vec::new(),
                notice: None,
            });
        }
        let (text, notice) = decode::text(bytes)?;
        let (sheet, widths) = delimited::read(&text)?;
        Ok(Self {
            sheets: vec![sheet],
            widths,
            notice,
        })
    }

    pub fn sheet_names(&self) -> Vec<&str> {
        self.sheets
            .iter()
            .map(|sheet| sheet.name.as_str())
            .collect()
    }

    /// Whether taktline wrote it, so that there are no columns to choose.
    pub fn is_template(&self) -> bool {
        template::read(&self.sheets).is_some()
    }

    pub fn has_header(&self) -> bool {
        self.sheets
            .first()
            .is_some_and(|sheet| Table::find(sheet).header_row.is_some())
    }

    pub fn interpret(&self, choices: &Choices) -> Result<Loaded> {
        if let Some(loaded) = template::read(&self.sheets)
            .filter(|_| choices.sheet.is_none() && choices.columns.is_none())
        {
            return loaded;
        }
        let tables: Vec<Table> = self.sheets.iter().map(Table::find).collect();
        let chosen = match &choices.sheet {
            Some(name) => self.sheet_named(name)?,
            None => match likeliest(&tables)[..] {
                [only] => only,
                [] => refuse!("the file is empty"),
                ref several => {
                    let names = listing(
                        several
                            .iter()
                            .map(|&sheet| format!("\"{}\"", self.sheets[sheet].name)),
                    );
                    refuse!("the sheets {names} could each be the line; choose one with --sheet");
                }
            },
        };
        let on_sheet = |error: Error| {
            if self.sheets.len() > 1 {
                error.at(format!("sheet \"{}\"", self.sheets[chosen].name))
            } else {
                error
            }
        };
        let mut loaded = self
            .read_table(&tables[chosen], choices.columns.as_deref())
            .map_err(on_sheet)?;
        loaded.line.within_limits()?;
        if self.sheets.len() > 1 {
            let name = &self.sheets[chosen].name;
            for origin in &mut loaded.origins {
                *origin = format!("sheet \"{name}\", {origin}");
            }
            loaded.notices[0] = format!("sheet \"{name}\": {}", loaded.notices[0]);
        }
        other_sheets::read(&tables, chosen, &mut loaded)?;
        loaded.notices.extend(self.notice.clone());
        Ok(loaded)
    }

    fn sheet_named(&self, name: &str) -> Result<usize> {
        let by_number = name
            .parse::<usize>()
            .ok()
            .and_then(|number| number.checked_sub(1))
            .filter(|&index| index < self.sheets.len());
        let found = self
            .sheets
            .iter()
            .position(|sheet| words::plain(sheet.name.trim()) == words::plain(name.trim()))
            .or(by_number);
        found.ok_or_else(|| {
            Error::input(format!(
                "there is no sheet \"{name}\"; the file has {}",
                listing(self.sheet_names().iter().map(|name| format!("\"{name}\"")))
            ))
        })
    }

    fn read_table(&self, table: &Table, columns: Option<&str>) -> Result<Loaded> {
        if table.body.is_empty() {
            refuse!("there is no table with rows of tasks");
        }
        let allowed = self
            .widths
            .iter()
            .find(|(row, _)| Some(*row) == table.header_row)
            .map_or(usize::MAX, |(_, width)| *width);
        if let Some(row) = table
            .body
            .iter()
            .find(|row| row.filled().any(|(column, _)| column >= allowed))
        {
            refuse!(
                "row {}: there are more cells than headers; \
                 put a list or a decimal comma in quotes, as in \"4,6\"",
                row.number
            );
        }
        if let Some(station_rows) = conveyor::has_station_rows(table).filter(|_| columns.is_none())
        {
            return conveyor::read(table, station_rows);
        }
        let mut guess = Guess::new(table);
        guess.settle(columns.unwrap_or_default())?;
        guess.complete()?;
        tasks::read(table, &roles(&guess))
    }

    /// The sheet to show first.
    pub fn likeliest_sheet(&self) -> usize {
        likeliest(&self.sheets.iter().map(Table::find).collect::<Vec<_>>())
            .first()
            .copied()
            .unwrap_or(0)
    }

    pub fn preview(&self, sheet: usize) -> Option<Preview> {
        let table = Table::find(self.sheets.get(sheet)?);
        let mut guess = Guess::new(&table);
        // Even a guess that ends in doubt is a fair start for the user to correct.
        _ = guess.complete();
        let row = |row: &&cells::Row| {
            (
                row.number,
                (0..table.headers.len())
                    .map(|column| row.text(column).to_owned())
                    .collect(),
            )
        };
        Some(Preview {
            headers: table.headers.clone(),
            rows: table.body.iter().take(PREVIEW_ROWS).map(row).collect(),
            roles: roles(&guess),
        })
    }
}

fn roles(guess: &Guess) -> Vec<Role> {
    guess
        .roles
        .iter()
        .map(|role| role.unwrap_or(Role::Ignored))
        .collect()
}

/// How much a sheet looks like a line, the weightiest evidence first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Empty,
    /// Arcs, demands or remarks.
    NoTimes,
    Timed {
        is_linked: bool,
        has_task_headers: bool,
        is_conveyor: bool,
        has_distinct_ids: bool,
    },
}

impl Likeness {
    fn of(table: &Table) -> Self {
        let mut guess = Guess::new(table);
        _ = guess.complete();
        let has = |role| guess.roles.contains(&Some(role));
        if table.body.is_empty() {
            return Self::Empty;
        } else if !has(Role::Time) || table.body.len() == 1 {
            return Self::NoTimes;
        }
        let id = guess.roles.iter().position(|&role| role == Some(Role::Id));
        let ids = lists::Ids::new(table.body.iter().map(|row| row.text(id.unwrap_or(0))));
        let means = |meaning| table.meanings.contains(&Some(meaning));
        let is_conveyor = conveyor::has_station_rows(table).is_some();
        Self::Timed {
            is_linked: has(Role::After) || has(Role::Before),
            has_task_headers: (means(Meaning::Time) || means(Meaning::Id)) && !is_conveyor,
            is_conveyor,
            has_distinct_ids: ids.len() == table.body.len(),
        }
    }
}

/// The sheets that look most like a line.
fn likeliest(tables: &[Table]) -> Vec<usize> {
    if tables.len() == 1 {
        return vec![0];
    }
    let likeness: Vec<Likeness> = tables.iter().map(Likeness::of).collect();
    let best = likeness.iter().copied().max().unwrap_or(Likeness::Empty);
    let sheets = (0..tables.len()).filter(|&sheet| likeness[sheet] == best);
    match best {
        Likeness::Empty => Vec::new(),
        Likeness::NoTimes => sheets.take(1).collect(),
        Likeness::Timed { .. } => sheets.collect(),
    }
}
