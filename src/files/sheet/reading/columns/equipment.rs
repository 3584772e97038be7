//! Finds the columns of tools, of what tasks use, and of allowed stations.

use super::attributes::task_with;
use super::{BY_HEADER, Guess};
use crate::files::sheet::role::Role;
use crate::files::sheet::words::{self, Meaning};
use crate::line::Time;
use crate::line::fields::{ALLOWED_STATIONS, TOOLS, USES};

impl Guess<'_> {
    /// It comes early, since its header and its cells would pass for today's stations.
    pub(super) fn take_allowed_stations(&mut self) {
        let columns = self.open(|column| words::names_allowed_stations(self.header(column)));
        let has_numbers = |&column: &usize| {
            let mut tasks = self
                .table
                .cells(column)
                .filter_map(|it| task_with(ALLOWED_STATIONS, it.text()));
            tasks.any(|task| ALLOWED_STATIONS.is_set(&task))
        };
        let numbered: Vec<usize> = columns.iter().copied().filter(has_numbers).collect();
        self.take_one(ALLOWED_STATIONS, &numbered);
        self.take(
            Role::Ignored,
            columns,
            "allowed stations, but no numbers of them",
        );
    }

    pub(super) fn take_equipment(&mut self) {
        let tools = self.open(|column| {
            let header = self.header(column);
            let mut cells = self.table.cells(column);
            self.meaning(column) == Some(Meaning::MACHINE)
                && !words::names_time(header)
                && (!self.is_numeric(column) || words::names_which(header))
                && cells.any(|cell| words::tick(cell.text()).is_none())
        });
        if self.has_sides() {
            self.take(Role::Ignored, tools, "a two-sided line takes no tools");
        } else {
            self.take(
                Role::Attribute(TOOLS),
                tools,
                "by its header, and its cells are names",
            );
        }
        let holds_amounts = |column: usize| {
            let mut cells = self.table.cells(column);
            self.meaning(column) == Some(Meaning::USES)
                && !words::is_summary(self.header(column))
                && !self.is_empty(column)
                && cells.all(|cell| {
                    let text = cell.text();
                    words::is_no_time(text)
                        || Time::parse_typed(text).is_ok()
                        || task_with(USES, text).is_some()
                })
        };
        let uses = self.open(holds_amounts);
        self.take(Role::Attribute(USES), uses, BY_HEADER);
    }
}
