//! Decides which column of a task table is which, by its header where that is known and else by its content.

use std::str::FromStr;

use strum::{Display, IntoStaticStr, VariantArray};

use super::lists::Ids;
use super::numbers::{looks_numeric, magnitude};
use super::table::Table;
use super::words::{self, Meaning};
use crate::error::{Error, Result, refuse};
use crate::line::text::{letters, listing, parse_keyword};

/// The first columns of the tables that taktline writes. The rest are models, whatever they are called.
pub(super) const OWN_HEADERS: [&str; 5] = [
    "Task",
    "Description",
    "Predecessors",
    "Side",
    "Fixed station",
];
const OWN_ROLES: [Role; 5] = [Role::Id, Role::Name, Role::After, Role::Side, Role::Station];
/// How many rows are looked at to judge a column.
const SAMPLE: usize = 300;

/// What a column is taken for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Role {
    #[strum(serialize = "ignore")]
    Ignored,
    Id,
    Name,
    Time,
    After,
    Before,
    Side,
    Station,
}

impl FromStr for Role {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_keyword(text, "a kind of column")
    }
}

impl Role {
    pub fn label(self) -> &'static str {
        match self {
            Self::Ignored => "ignored",
            Self::Id => "task id",
            Self::Name => "name",
            Self::Time => "time",
            Self::After => "predecessors",
            Self::Before => "successors",
            Self::Side => "side",
            Self::Station => "fixed station",
        }
    }
}

pub(super) struct Guess<'a> {
    table: &'a Table<'a>,
    pub roles: Vec<Option<Role>>,
    /// Roles that the user has settled, so that no other column gets them.
    settled: Vec<Role>,
}

/// How well a column's cells name the tasks of an id column.
#[derive(Default, Clone, Copy)]
struct Links {
    earlier: usize,
    later: usize,
    broken: usize,
    rows_without: usize,
}

impl<'a> Guess<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        Self {
            table,
            roles: vec![None; table.headers.len()],
            settled: Vec::new(),
        }
    }

    /// Takes choices such as `id=Op,time=Basic,time=Plus,after=none`. A column is a header, a letter or a number;
    /// `@B` is the letter even where another column has that header.
    pub fn settle(&mut self, choices: &str) -> Result<()> {
        let mut role = None;
        for choice in choices
            .split(',')
            .map(str::trim)
            .filter(|choice| !choice.is_empty())
        {
            let (named, columns) = choice
                .split_once('=')
                .map_or((None, choice), |(role, columns)| {
                    (Some(role), columns.trim())
                });
            role = named
                .map(|name| {
                    if name == "times" {
                        Ok(Role::Time)
                    } else {
                        name.parse()
                    }
                })
                .transpose()?
                .or(role);
            let Some(role) = role else {
                refuse!("write the columns as id=…,time=…,after=…")
            };
            self.settled.push(role);
            let parts: Vec<&str> = if self.column_named(columns).is_some() {
                vec![columns]
            } else {
                columns.split('+').collect()
            };
            for part in parts.into_iter().map(str::trim) {
                match self.column_named(part) {
                    Some(column) => self.roles[column] = Some(role),
                    None if words::is_nothing(part) => {}
                    None => refuse!(
                        "there is no column \"{part}\"; the table has {}",
                        listing(self.columns().map(|c| self.table.title(c)))
                    ),
                }
            }
        }
        Ok(())
    }

    fn column_named(&self, name: &str) -> Option<usize> {
        let all = || 0..self.roles.len();
        let by_header = all().find(|&c| {
            !name.is_empty() && words::plain(&self.table.headers[c]) == words::plain(name)
        });
        by_header.or_else(|| {
            all().find(|&c| {
                letters(c).eq_ignore_ascii_case(name.trim_start_matches('@'))
                    || (c + 1).to_string() == name
            })
        })
    }

    /// The columns that have a header or any content.
    fn columns(&self) -> impl Iterator<Item = usize> {
        (0..self.roles.len()).filter(|&c| {
            !self.table.headers[c].is_empty()
                || self.table.body.iter().any(|row| !row.text(c).is_empty())
        })
    }

    fn open(&self) -> Vec<usize> {
        self.columns()
            .filter(|&column| self.roles[column].is_none())
            .collect()
    }

    fn having(&self, role: Role) -> Vec<usize> {
        (0..self.roles.len())
            .filter(|&column| self.roles[column] == Some(role))
            .collect()
    }

    fn assign(&mut self, role: Role, columns: impl IntoIterator<Item = usize>) {
        if !self.settled.contains(&role) {
            columns
                .into_iter()
                .for_each(|column| _ = self.roles[column].get_or_insert(role));
        }
    }

    fn either(&self, what: &str, flag: &str, columns: &[usize]) -> Error {
        let (titles, first) = (
            columns
                .iter()
                .map(|&c| self.table.title(c))
                .collect::<Vec<_>>()
                .join(" or "),
            letters(columns[0]),
        );
        Error::input(format!(
            "{what} could be {titles}; say which, as in --columns {flag}={first}"
        ))
    }

    /// Fills in the roles as far as it can. On an error they hold a fair guess for the user to correct.
    pub fn complete(&mut self) -> Result<()> {
        let table = self.table;
        if table.headers.starts_with(&OWN_HEADERS.map(String::from)) {
            OWN_ROLES
                .into_iter()
                .zip(0..)
                .for_each(|(role, column)| self.assign(role, [column]));
            let is_model = |&column: &usize| {
                self.has_demand(column)
                    || table.cells(column).next().is_none()
                    || self.is_numeric(column)
            };
            let models: Vec<usize> = self.open().into_iter().filter(is_model).collect();
            self.assign(Role::Time, models);
            return Ok(());
        }
        if !self.settled.contains(&Role::After) && !self.settled.contains(&Role::Before) {
            self.assign(Role::After, table.columns_meaning(Meaning::Predecessors));
            self.assign(Role::Before, table.columns_meaning(Meaning::Successors));
        }
        self.assign(
            Role::Station,
            table
                .columns_meaning(Meaning::FixedStation)
                .filter(|&c| table.cells(c).all(looks_numeric))
                .take(1),
        );
        self.assign(
            Role::Side,
            table
                .columns_meaning(Meaning::Side)
                .filter(|&c| table.cells(c).any(|cell| words::side(cell.text()).is_ok()))
                .take(1),
        );
        let id = self.choose_id()?;
        let links = self.find_links(id);
        let times = self.choose_times(id);
        let is_text = |&c: &usize| !self.is_numeric(c) && table.cells(c).next().is_some();
        let named =
            self.open()
                .into_iter()
                .filter(is_text)
                .min_by_key(|&c| match table.meanings[c] {
                    Some(Meaning::Name) => 0,
                    Some(Meaning::Id) => 1,
                    _ => 2,
                });
        self.assign(
            Role::Name,
            named
                .filter(|&c| matches!(table.meanings[c], Some(Meaning::Name | Meaning::Id) | None)),
        );
        links.and(times)
    }

    fn is_numeric(&self, column: usize) -> bool {
        let cells = || self.table.cells(column).take(SAMPLE);
        2 * cells().filter(|cell| looks_numeric(cell)).count() > cells().count()
    }

    fn has_demand(&self, column: usize) -> bool {
        self.table
            .row_labelled(Meaning::Demand)
            .and_then(|row| row.cells.get(column))
            .is_some_and(looks_numeric)
    }

    fn ids(&self, column: usize) -> Ids<'a> {
        Ids::new(self.table.body.iter().map(|row| row.text(column)))
    }

    fn links(&self, ids: &Ids, id_column: usize, column: usize) -> Links {
        let mut links = Links::default();
        for row in self.table.body.iter().take(SAMPLE) {
            let own = ids.find(row.text(id_column));
            let references = ids.resolve(row.text(column), own).unwrap_or_default();
            links.rows_without += usize::from(references.is_empty());
            for reference in references {
                match reference.ok().map(|task| Some(task).cmp(&own)) {
                    Some(std::cmp::Ordering::Less) => links.earlier += 1,
                    Some(std::cmp::Ordering::Greater) => links.later += 1,
                    _ => links.broken += 1,
                }
            }
        }
        links
    }

    /// Columns of unknown meaning that list tasks. Some task must come first, so such a column has a gap.
    fn link_columns(&self, id_column: usize) -> Vec<(usize, Links)> {
        let ids = self.ids(id_column);
        let unknown = self.open().into_iter().filter(|&c| {
            c != id_column
                && matches!(
                    self.table.meanings[c],
                    None | Some(Meaning::Id | Meaning::From | Meaning::To)
                )
        });
        let judged = unknown
            .filter(|&c| !self.has_demand(c))
            .map(|column| (column, self.links(&ids, id_column, column)));
        judged
            .filter(|(_, links)| {
                links.rows_without > 0 && links.earlier + links.later > 3 * links.broken
            })
            .collect()
    }

    /// The column that the precedence lists refer to; failing that, the first that can tell the rows apart.
    fn choose_id(&mut self) -> Result<usize> {
        if let Some(&column) = self.having(Role::Id).first() {
            return Ok(column);
        }
        let (table, lists) = (
            self.table,
            [self.having(Role::After), self.having(Role::Before)].concat(),
        );
        let may_be_id = |&c: &usize| {
            matches!(
                table.meanings[c],
                None | Some(Meaning::Id | Meaning::Name | Meaning::Model)
            )
        };
        let candidates: Vec<usize> = self.open().into_iter().filter(may_be_id).take(6).collect();
        let merit = |&column: &usize| {
            let ids = self.ids(column);
            let named: Vec<Links> = lists
                .iter()
                .map(|&list| self.links(&ids, column, list))
                .collect();
            let links = if lists.is_empty() && column < 4 {
                self.link_columns(column)
                    .into_iter()
                    .map(|found| found.1)
                    .collect()
            } else {
                named
            };
            let resolved: usize = links.iter().map(|links| links.earlier + links.later).sum();
            let tells_apart = 3 * ids.len() > table.body.len().min(3 * SAMPLE);
            (
                resolved,
                tells_apart,
                table.meanings[column] == Some(Meaning::Id),
                std::cmp::Reverse(column),
            )
        };
        let mut ranked: Vec<_> = candidates.iter().map(merit).collect();
        ranked.sort_unstable_by(|a, b| b.cmp(a));
        let Some(best) = ranked.first() else {
            refuse!("no column holds task ids; name one, as in --columns id=A")
        };
        self.roles[best.3.0] = Some(Role::Id);
        let differs = |other: usize| {
            table
                .body
                .iter()
                .any(|row| row.text(other) != row.text(best.3.0))
        };
        match ranked.get(1).filter(|next| {
            best.0 > 0
                && (next.0, next.1, next.2) == (best.0, best.1, best.2)
                && best.2
                && differs(next.3.0)
        }) {
            Some(next) => Err(self.either(
                "the ids that the precedence refers to",
                "id",
                &[best.3.0, next.3.0],
            )),
            None => Ok(best.3.0),
        }
    }

    fn find_links(&mut self, id: usize) -> Result<()> {
        let is_links = |role: &Role| matches!(role, Role::After | Role::Before);
        if self
            .roles
            .iter()
            .flatten()
            .chain(&self.settled)
            .any(is_links)
        {
            return Ok(());
        }
        let found = self.link_columns(id);
        let Some(&(column, _)) = found.first() else {
            return Ok(());
        };
        let role = |links: &Links| {
            if links.earlier >= links.later {
                Role::After
            } else {
                Role::Before
            }
        };
        found
            .iter()
            .for_each(|(column, links)| self.roles[*column] = Some(role(links)));
        if found
            .iter()
            .all(|(_, links)| links.earlier == 0 || links.later == 0)
        {
            return Ok(());
        }
        let (title, letter) = (self.table.title(column), letters(column));
        refuse!(
            "{title} could list predecessors or successors; say which, with --columns after={letter} or --columns before={letter}"
        )
    }

    fn choose_times(&mut self, id: usize) -> Result<()> {
        if self.settled.contains(&Role::Time) {
            return Ok(());
        }
        let table = self.table;
        let header = |column: usize| table.headers[column].as_str();
        let keep = |columns: &[usize], test: &dyn Fn(usize) -> bool| {
            columns
                .iter()
                .copied()
                .filter(|&c| test(c))
                .collect::<Vec<_>>()
        };
        let narrow = |columns: Vec<usize>, test: &dyn Fn(usize) -> bool| {
            Some(keep(&columns, test))
                .filter(|kept| !kept.is_empty())
                .unwrap_or(columns)
        };
        let open = self.open();
        let demanded = keep(&open, &|c| {
            self.has_demand(c) && !words::is_summary(header(c))
        });
        let timed = keep(&open, &|c| table.meanings[c] == Some(Meaning::Time));
        let unknown = keep(&open, &|c| {
            matches!(table.meanings[c], None | Some(Meaning::Model)) && self.is_numeric(c)
        });
        let ids = self.ids(id);
        if keep(&unknown, &|c| {
            ids.find(header(c)).is_some()
                && table.cells(c).all(|cell| matches!(cell.text(), "0" | "1"))
        })
        .len()
            > 2
        {
            refuse!(
                "the precedence is a matrix; list each task's predecessors in one column instead"
            );
        }
        let modelled = keep(&unknown, &|c| table.meanings[c] == Some(Meaning::Model));
        let by_demand = demanded.len() > 1;
        // A least and a greatest time are a study's range, but a lone "Max" may be a model.
        let is_range = keep(&timed, &|c| words::is_extreme(header(c))).len() > 1;
        let columns = match () {
            () if by_demand => keep(&open, &|c| {
                demanded.contains(&c)
                    || (unknown.contains(&c)
                        && (demanded[0]..demanded[demanded.len() - 1]).contains(&c))
            }),
            () if modelled.len() > 1 => modelled,
            () if !timed.is_empty() => narrow(narrow(timed, &|c| self.is_numeric(c)), &|c| {
                !is_range || !words::is_extreme(header(c)) || words::is_summary(header(c))
            }),
            () => narrow(unknown, &|c| !self.counts_rows(c)),
        };
        self.assign(Role::Time, columns.iter().copied());
        let kinds = keep(&columns, &|c| {
            let is_kind = words::is_qualifier(header(c)) || words::is_extreme(header(c));
            words::is_summary(header(c)) || (table.meanings[c] == Some(Meaning::Time) && is_kind)
        });
        let unnamed = columns.iter().all(|&c| table.meanings[c].is_none());
        match columns.len() {
            0 => refuse!("no column holds times; name one, as in --columns time=C"),
            1 => Ok(()),
            _ if by_demand || (kinds.is_empty() && (!unnamed || self.are_alike(&columns))) => {
                Ok(())
            }
            _ => {
                let all = columns
                    .iter()
                    .map(|&c| letters(c))
                    .collect::<Vec<_>>()
                    .join("+");
                refuse!(
                    "{}, or --columns time={all} if each is a model",
                    self.either("the time", "time", &columns)
                )
            }
        }
    }

    /// Whether the column runs 1, 2, 3 or 10, 20, 30.
    fn counts_rows(&self, column: usize) -> bool {
        let values: Vec<f64> = self
            .table
            .cells(column)
            .take(SAMPLE)
            .filter_map(magnitude)
            .collect();
        values.len() > 2
            && values
                .iter()
                .zip(1..)
                .all(|(value, n)| (value - values[0] * f64::from(n)).abs() < 1e-9)
    }

    /// Models of one product take about as long; a time and a grade do not.
    fn are_alike(&self, columns: &[usize]) -> bool {
        let mean = |&column: &usize| {
            let values: Vec<f64> = self
                .table
                .cells(column)
                .take(SAMPLE)
                .filter_map(magnitude)
                .filter(|&value| value > 0.0)
                .collect();
            (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
        };
        let means: Vec<f64> = columns.iter().filter_map(mean).collect();
        means.iter().all(|a| means.iter().all(|b| *a <= 3.0 * b))
    }
}
