//! Finds the columns of sides, fixed stations and the cycle time.

use super::{BY_HEADER, Guess, SAMPLE};
use crate::files::sheet::choices::Question;
use crate::files::sheet::field_cells::set_cell;
use crate::files::sheet::numbers::looks_numeric;
use crate::files::sheet::role::Role;
use crate::files::sheet::words::{self, Meaning};
use crate::line::fields::{self, CURRENT, Field, Kind, OF_THE_FLOOR, SIDE};
use crate::line::{Side, Task};

/// A longer word under "Side" or "Direction" may be about something else, as "front" is.
const LONGEST_INITIALS: usize = 3;

/// The task that has this cell in this field, if the field takes it.
pub(super) fn task_with(field: &'static Field<Task>, text: &str) -> Option<Task> {
    let mut task = Task::default();
    set_cell(&field.into(), &mut task, text, &[])
        .ok()
        .map(|()| task)
}

impl Guess<'_> {
    /// A bad cell under such a header is an error later, and no reason to leave the column out.
    pub(super) fn take_attributes(&mut self) {
        for field in fields::attributes()
            .rev()
            .filter(|&field| field != CURRENT && !OF_THE_FLOOR.contains(&field))
        {
            let holds_it = |column: usize| {
                let mut cells = self.table.cells(column);
                // "Direction" heads other things too.
                !matches!(field.kind, Kind::Word(_))
                    || cells.any(|cell| task_with(field, cell.text()).is_some())
            };
            let role = Role::Attribute(field);
            let columns =
                self.open(|c| self.meaning(c) == Some(Meaning::Field(field.name)) && holds_it(c));
            if self.having(role).is_empty() {
                self.take(role, columns.first().copied(), BY_HEADER);
            }
        }
        self.ask_of_unknown_sides();
        self.take_cycle_time();
    }

    /// Under a header of sides, a few initials such as G and D are sides in some language.
    fn ask_of_unknown_sides(&mut self) {
        let has_initials = |column: usize| {
            let mut cells = self.table.cells(column);
            self.meaning(column) == Some(Meaning::Field(SIDE.name))
                && !self.is_empty(column)
                && cells.all(|cell| {
                    !looks_numeric(cell) && cell.text().chars().count() <= LONGEST_INITIALS
                })
        };
        let role = Role::Attribute(SIDE);
        let columns = self.open(has_initials);
        if !columns.is_empty() && self.having(role).is_empty() && !self.settled.contains(&role) {
            let doubt = format!(
                "{} seems to give sides, but not as left, right or either",
                self.titles(&columns)
            );
            let answer = ("a line with no sides", self.choice(Role::Ignored, &columns));
            self.questions.push(Question::new(doubt, [answer]));
        }
    }

    /// Under "Cycle time" stand the tasks' times, unless they are all one and there are others.
    fn take_cycle_time(&mut self) {
        let is_pace = |column: usize| {
            let numbers = self.numbers(column);
            let has_rival = || {
                let may_be_time = |c| {
                    matches!(
                        self.meaning(c),
                        None | Some(Meaning::Time | Meaning::Station | Meaning::OPERATOR)
                    )
                };
                !self
                    .open(|c| c != column && may_be_time(c) && self.is_numeric(c))
                    .is_empty()
                    || !self.having(Role::Time).is_empty()
            };
            matches!(self.meaning(column), Some(Meaning::Takt | Meaning::Time))
                && words::pace_label(self.header(column)).is_some()
                && !numbers.is_empty()
                && numbers
                    .iter()
                    .all(|number| (number - numbers[0]).abs() < 1e-9)
                && self.table.body.len() > 1
                && has_rival()
        };
        let column = self.open(is_pace).first().copied();
        self.take(
            Role::CycleTime,
            column,
            "by its header, and it has one value",
        );
    }

    pub(super) fn take_sides_by_content(&mut self) {
        let holds_sides = |column: usize| {
            let cells = self.table.cells(column).take(SAMPLE);
            let sides = cells.map(|cell| Some(task_with(SIDE, cell.text())?.side));
            // Tasks may be called L and R, but a list of predecessors would then name A too.
            sides.collect::<Option<Vec<Side>>>().is_some_and(|sides| {
                sides.len() > 2 && sides.contains(&Side::Left) && sides.contains(&Side::Right)
            })
        };
        let columns = self.open(|column| self.meaning(column).is_none() && holds_sides(column));
        if self.having(Role::Attribute(SIDE)).is_empty() {
            self.take(
                Role::Attribute(SIDE),
                columns.first().copied(),
                "its cells are sides",
            );
        }
    }
}
