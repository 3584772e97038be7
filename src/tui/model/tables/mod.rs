//! A line as tables of text cells, and what typing into each cell does.

mod people;
mod records;
mod references;
mod settings;
mod tasks;
mod zoning;

pub(in crate::tui) use self::people::task as task_of_skill;
pub(super) use self::references::ids as listed_ids;
use self::settings::Setting;
use crate::error::{Result, refuse};
use crate::files::sheet::set_cell;
use crate::files::sheet::skills::own;
use crate::line::fields::{AFTER, Field, TIMES};
use crate::line::text::letters;
use crate::line::{ConveyorStation, Line, Model, Pace, Place, Task, Time};

pub(in crate::tui) type TaskField = Field<Task>;

const WINDOW: &Field<ConveyorStation> = Field::named("window");

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(in crate::tui) enum Table {
    #[default]
    Tasks,
    Models,
    Line,
    Zoning,
    Conveyor,
    People,
}

impl Table {
    pub const ALL: [Self; 6] = [
        Self::Tasks,
        Self::Models,
        Self::Line,
        Self::Zoning,
        Self::Conveyor,
        Self::People,
    ];

    /// The tables on offer while this one is in view. That of people is there only for a line with some.
    pub fn with_others(self, line: &Line) -> &'static [Self] {
        let lacks_people = self != Self::People && !line.has_workers();
        &Self::ALL[..Self::ALL.len() - usize::from(lacks_people)]
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Tasks => "Tasks",
            Self::Models => "Models",
            Self::Line => "Line",
            Self::Zoning => "Zoning",
            Self::Conveyor => "Conveyor",
            Self::People => "People",
        }
    }

    pub fn headers(self, line: &Line) -> Vec<&str> {
        match self {
            Self::Tasks => records::headers::<Task>(&line.models),
            Self::Models => vec!["Model", "Demand"],
            Self::Line => vec!["Setting", "Value"],
            Self::Zoning => vec!["Rule", "Tasks"],
            Self::Conveyor => records::headers::<ConveyorStation>(&line.models),
            Self::People => own::headers(line).collect(),
        }
    }

    /// The columns that are shown. An optional one is, if a task has it or it is among `added`.
    pub fn columns(self, line: &Line, added: &[&TaskField]) -> Vec<usize> {
        match self {
            Self::Tasks => tasks::columns(line, added),
            _ => (0..self.headers(line).len()).collect(),
        }
    }

    /// The field of a column of the Tasks table.
    pub fn task_field(line: &Line, column: usize) -> &'static TaskField {
        records::column(&line.models, column).field
    }

    pub fn rows(self, line: &Line) -> usize {
        match self {
            Self::Tasks => line.tasks.len(),
            Self::Models => line.models.len(),
            Self::Line => Setting::shown(line).len(),
            Self::Zoning => line.together.len() + line.apart.len(),
            Self::Conveyor => line.conveyor.len(),
            Self::People => line.workers.len(),
        }
    }

    pub fn is_numeric(self, line: &Line, column: usize) -> bool {
        match self {
            Self::Tasks => records::is_number::<Task>(&line.models, column),
            Self::Models | Self::People => column > 0,
            Self::Line | Self::Zoning => false,
            Self::Conveyor => records::is_number::<ConveyorStation>(&line.models, column),
        }
    }

    /// The model whose row or column the cell is in.
    pub fn model_at(self, line: &Line, row: usize, column: usize) -> Option<usize> {
        match self {
            Self::Tasks => records::model::<Task>(&line.models, column),
            Self::Models => Some(row).filter(|&row| row < line.models.len()),
            Self::Line | Self::Zoning | Self::People => None,
            Self::Conveyor => records::model::<ConveyorStation>(&line.models, column),
        }
    }

    pub fn explanation(self, line: &Line, row: usize, column: usize) -> &'static str {
        let models = &line.models;
        match self {
            Self::Tasks => match records::column::<Task>(models, column).field {
                field if field == AFTER => {
                    "The tasks that must be done first, by id or by name, separated by commas."
                }
                field => field.explanation,
            },
            Self::Models if column == 0 => "A product variant. Each gets a column of times.",
            Self::Models => "Units to make. A model with none takes no part in a solve.",
            Self::Line => Setting::shown(line)[row].explanation(),
            Self::Zoning if column == 0 => {
                "together: the tasks share a station. apart: no two of them do."
            }
            Self::Zoning => "The tasks, by id or by name, separated by commas.",
            Self::Conveyor => {
                records::column::<ConveyorStation>(models, column)
                    .field
                    .explanation
            }
            Self::People => people::explanation(column),
        }
    }

    pub fn text(self, line: &Line, row: usize, column: usize) -> String {
        if row >= self.rows(line) {
            return String::new();
        }
        let models = &line.models;
        match self {
            Self::Tasks => records::column(models, column).text(&line.tasks[row], models),
            Self::Models if column == 0 => models[row].name.clone(),
            Self::Models => models[row].demand.to_string(),
            Self::Line if column == 0 => Setting::shown(line)[row].label().into(),
            Self::Line => Setting::shown(line)[row].text(line),
            Self::Zoning if column == 0 => zoning::rule(line, row).into(),
            Self::Zoning => zoning::members(line, row),
            Self::Conveyor => records::column(models, column).text(&line.conveyor[row], models),
            Self::People => people::text(line, row, column),
        }
    }

    /// Types into a cell; in the row after the last, that adds a row.
    /// Returns the row, which only a change of rule moves.
    pub fn set(self, line: &mut Line, row: usize, column: usize, text: &str) -> Result<usize> {
        let text = text.trim();
        let is_new = row >= self.rows(line);
        if is_new && text.is_empty() {
            return Ok(row);
        } else if is_new {
            self.insert(line, row, None)?;
        }
        match self {
            Self::Tasks => tasks::set(line, row, column, text, is_new)?,
            Self::Models if column == 0 => rename_model(line, row, text)?,
            Self::Models if text.is_empty() => line.models[row].demand = 0,
            Self::Models => line.models[row].demand = Model::parse_demand(text)?,
            Self::Line if column == 0 => refuse!("type in the Value column"),
            Self::Line => Setting::shown(line)[row].set(line, text)?,
            Self::Zoning if column == 0 => return zoning::set_rule(line, row, text),
            Self::Zoning => {
                let ids = references::ids(line, text)?;
                let (groups, place) = zoning::group(line, row);
                groups[place] = ids;
            }
            Self::Conveyor => {
                let column = records::column(&line.models, column);
                set_cell(&column, &mut line.conveyor[row], text, &line.models)?;
            }
            Self::People => people::set(line, row, column, text)?,
        }
        Ok(row)
    }

    /// Adds a row at this place: an empty one, or a copy of another.
    pub fn insert(self, line: &mut Line, row: usize, copy_of: Option<usize>) -> Result<()> {
        let zeros = vec![Time::ZERO; line.models.len()];
        match self {
            Self::Tasks => {
                let known = line.task_index();
                let id = (line.tasks.len() + 1..usize::MAX)
                    .map(|n| n.to_string())
                    .find(|id| !known.contains_key(id.as_str()))
                    .unwrap_or_default();
                let task =
                    copy_of.map_or_else(|| Task::new("", zeros), |other| line.tasks[other].clone());
                if copy_of.is_some() {
                    people::copy_skills(line, &task.id, &id);
                }
                line.tasks.insert(row, Task { id, ..task });
            }
            Self::Models => {
                let name = (0..usize::MAX)
                    .map(letters)
                    .find(|name| line.model_index(name).is_err())
                    .unwrap_or_default();
                line.models.insert(
                    row,
                    Model::new(name, copy_of.map_or(1, |other| line.models[other].demand)),
                );
                line.edit_times_by_model(|times| {
                    times.insert(row, copy_of.map_or(Time::ZERO, |other| times[other]));
                });
                if copy_of.is_none() {
                    people::time_new_model(line, row);
                }
            }
            Self::People => people::insert(line, row, copy_of),
            Self::Line => refuse!("the settings are a fixed list"),
            Self::Zoning => {
                let (groups, place) = zoning::group(line, copy_of.unwrap_or(row));
                groups.insert(
                    place,
                    if copy_of.is_some() {
                        groups[place].clone()
                    } else {
                        Vec::new()
                    },
                );
            }
            Self::Conveyor => {
                let window = line
                    .conveyor
                    .last()
                    .map_or_else(|| line.cycle_time().unwrap_or_default(), |last| last.window);
                let station = copy_of.map_or_else(
                    || ConveyorStation::new("", window, zeros),
                    |other| line.conveyor[other].clone(),
                );
                line.conveyor.insert(
                    row,
                    ConveyorStation {
                        name: (line.conveyor.len() + 1).to_string(),
                        ..station
                    },
                );
            }
        }
        Ok(())
    }

    pub fn delete(self, line: &mut Line, row: usize) -> Result<()> {
        match self {
            Self::Tasks => tasks::delete(line, row),
            Self::Models if line.models.len() == 1 => refuse!("a line needs at least one model"),
            Self::Models => {
                line.models.remove(row);
                line.edit_times_by_model(|times| _ = times.remove(row));
            }
            Self::Line => refuse!("the settings are a fixed list; Del clears a value"),
            Self::Zoning => {
                let (groups, place) = zoning::group(line, row);
                groups.remove(place);
            }
            Self::Conveyor => _ = line.conveyor.remove(row),
            Self::People => _ = line.workers.remove(row),
        }
        Ok(())
    }

    pub fn swap(self, line: &mut Line, a: usize, b: usize) -> Result<()> {
        match self {
            Self::Tasks => line.tasks.swap(a, b),
            Self::Models => {
                line.models.swap(a, b);
                line.edit_times_by_model(|times| times.swap(a, b));
            }
            Self::Conveyor => line.conveyor.swap(a, b),
            Self::People => line.workers.swap(a, b),
            Self::Line | Self::Zoning => refuse!("the order of these rows makes no difference"),
        }
        Ok(())
    }

    /// The cell at which a problem is shown.
    pub fn cell_of(line: &Line, place: Place) -> (Self, usize, usize) {
        let setting = |setting: Setting| (Self::Line, setting.row(line), 1);
        let models = &line.models;
        match place {
            Place::Line | Place::Pace => setting(match line.pace {
                Some(Pace::AvailableTime(_)) => Setting::AvailableTime,
                Some(Pace::CycleTime(_)) | None => Setting::CycleTime,
            }),
            Place::Layout => setting(Setting::Layout),
            Place::Uptime => setting(Setting::Uptime),
            Place::Variation => setting(Setting::Variation),
            Place::Risk => setting(Setting::Risk),
            Place::ToolsPerStation => setting(Setting::ToolsPerStation),
            Place::ToolStock => setting(Setting::ToolStock),
            Place::Limits => setting(Setting::Limits),
            Place::Crossing => setting(Setting::Crossing),
            Place::Operators => setting(Setting::Operators),
            Place::Parallel => setting(Setting::Parallel),
            Place::ModelName(model) => (Self::Models, model, 0),
            Place::Demand(model) => (Self::Models, model, 1),
            Place::Task(task, field) => (Self::Tasks, task, records::place(models, field)),
            Place::TaskTime(task, model) => {
                (Self::Tasks, task, records::place(models, TIMES) + model)
            }
            Place::Together(group) => (Self::Zoning, group, 1),
            Place::Apart(group) => (Self::Zoning, line.together.len() + group, 1),
            Place::Window(station) => (Self::Conveyor, station, records::place(models, WINDOW)),
            Place::Worker(worker) => (Self::People, worker, 0),
        }
    }
}

fn rename_model(line: &mut Line, row: usize, name: &str) -> Result<()> {
    if name.is_empty() {
        refuse!("a model needs a name; Ctrl-K deletes the row");
    }
    if line.model_index(name).is_ok_and(|other| other != row) {
        refuse!("there is a model {name} already");
    }
    line.models[row].name = name.into();
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::fields::tests::filled_line;

    #[test]
    fn every_field_of_a_row_can_be_typed_as_it_is_shown() {
        let mut shown = filled_line();
        shown.tasks[1].apply_time_study(2);
        let mut typed = Line {
            models: shown.models.clone(),
            ..Line::default()
        };
        for table in [Table::Tasks, Table::Conveyor] {
            for row in 0..table.rows(&shown) {
                for column in 0..table.headers(&shown).len() {
                    let text = table.text(&shown, row, column);
                    table.set(&mut typed, row, column, &text).unwrap();
                }
            }
        }
        assert_eq!(typed, shown);
    }

    #[test]
    fn optional_columns_and_settings_are_shown_only_where_they_are_set_or_added() {
        let shown = |line: &Line, added: &[&TaskField]| {
            let headers = Table::Tasks.headers(line);
            let columns = Table::Tasks
                .columns(line, added)
                .into_iter()
                .map(|it| headers[it]);
            let settings = (0..Table::Line.rows(line)).map(|row| Table::Line.text(line, row, 0));
            let columns = columns.skip_while(|&it| it != "Station").map(String::from);
            let last: Vec<_> = columns
                .chain(settings.skip_while(|it| it != "Source"))
                .collect();
            last.join(" ")
        };
        let mut line = crate::balance::tests::kara10();
        assert_eq!(shown(&line, &[]), "Station Source");
        assert_eq!(
            shown(&line, &[Field::named("value")]),
            "Station Value Source"
        );
        line.tasks[1].current = "Anna".into();
        line.operators = Some(3);
        assert_eq!(shown(&line, &[]), "Station Today Source Operators");
        line.tasks[2].walk = 1.into();
        assert_eq!(
            shown(&line, &[]),
            "Station Today Walk Source Operators Crossing"
        );
    }
}
