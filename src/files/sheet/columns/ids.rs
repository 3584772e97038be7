//! Finds the column of ids, and the columns that refer to them.

use std::cmp::{Ordering, Reverse};

use super::{Guess, SAMPLE};
use crate::error::{Result, refuse};
use crate::files::sheet::Role;
use crate::files::sheet::lists::Ids;
use crate::files::sheet::words::Meaning;
use crate::line::text::letters;

/// Ids stand near the left, and each candidate costs a pass over the lists.
const ID_CANDIDATES: usize = 6;
/// With no header to name the lists, every column is tried against a candidate, so fewer are.
const ID_CANDIDATES_WITHOUT_LISTS: usize = 4;

/// How well a column's cells name the tasks of an id column.
#[derive(Default, Clone, Copy)]
struct Links {
    earlier: usize,
    later: usize,
    broken: usize,
    rows_without: usize,
}

/// How much a column looks like the ids, the weightiest evidence first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    resolved_links: usize,
    tells_rows_apart: bool,
    is_headed_so: bool,
}

impl<'a> Guess<'a> {
    pub(super) fn ids(&self, column: usize) -> Ids<'a> {
        Ids::new(self.table.body.iter().map(|row| row.text(column)))
    }

    fn links(&self, ids: &Ids, id_column: usize, column: usize) -> Links {
        let mut links = Links::default();
        for row in self.table.body.iter().take(SAMPLE) {
            let row_task = ids.find(row.text(id_column));
            let references = ids.resolve(row.text(column), row_task).unwrap_or_default();
            links.rows_without += usize::from(references.is_empty());
            for reference in references {
                match reference.ok().map(|task| Some(task).cmp(&row_task)) {
                    Some(Ordering::Less) => links.earlier += 1,
                    Some(Ordering::Greater) => links.later += 1,
                    _ => links.broken += 1,
                }
            }
        }
        links
    }

    /// Columns of unknown meaning that list tasks. Some task comes first, so each has a gap.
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

    fn merit(&self, column: usize) -> Merit {
        let ids = self.ids(column);
        let lists = [self.having(Role::After), self.having(Role::Before)].concat();
        let links: Vec<Links> = if lists.is_empty() && column < ID_CANDIDATES_WITHOUT_LISTS {
            let found = self.link_columns(column).into_iter();
            found.map(|(_, links)| links).collect()
        } else {
            let judge = |&list: &usize| self.links(&ids, column, list);
            lists.iter().map(judge).collect()
        };
        Merit {
            resolved_links: links.iter().map(|links| links.earlier + links.later).sum(),
            tells_rows_apart: 3 * ids.len() > self.table.body.len().min(3 * SAMPLE),
            is_headed_so: self.table.meanings[column] == Some(Meaning::Id),
        }
    }

    /// The column that the lists refer to; failing that, the first that can tell the rows apart.
    pub(super) fn choose_id(&mut self) -> Result<usize> {
        if let Some(&column) = self.having(Role::Id).first() {
            return Ok(column);
        }
        let table = self.table;
        let may_be_id = |&c: &usize| {
            matches!(
                table.meanings[c],
                None | Some(Meaning::Id | Meaning::Name | Meaning::Model)
            )
        };
        let candidates = self
            .open()
            .into_iter()
            .filter(may_be_id)
            .take(ID_CANDIDATES);
        let mut ranked: Vec<(Merit, usize)> = candidates.map(|c| (self.merit(c), c)).collect();
        ranked.sort_by_key(|&(merit, _)| Reverse(merit));
        let Some(&(merit, best)) = ranked.first() else {
            refuse!("no column holds task ids; name one, as in --columns id=A")
        };
        self.roles[best] = Some(Role::Id);
        if let Some(&(next_merit, next)) = ranked.get(1)
            && next_merit == merit
            && merit.resolved_links > 0
            && merit.is_headed_so
            && table
                .body
                .iter()
                .any(|row| row.text(next) != row.text(best))
        {
            let what = "the ids that the precedence refers to";
            return Err(self.either(what, "id", &[best, next]));
        }
        Ok(best)
    }

    pub(super) fn find_links(&mut self, id: usize) -> Result<()> {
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
        for (column, links) in &found {
            self.roles[*column] = Some(role(links));
        }
        if found
            .iter()
            .all(|(_, links)| links.earlier == 0 || links.later == 0)
        {
            return Ok(());
        }
        let title = self.table.title(column);
        let letter = letters(column);
        refuse!(
            "{title} could list predecessors or successors; say which, \
             with --columns after={letter} or --columns before={letter}"
        )
    }
}
