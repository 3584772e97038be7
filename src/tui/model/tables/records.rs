//! The tables of tasks and of conveyor stations, whose columns follow from their fields.

use crate::line::Model;
use crate::line::fields::{Column, Field, Kind, Record};

pub(super) fn headers<R: Record>(models: &[Model]) -> Vec<&str> {
    let columns = R::FIELDS
        .iter()
        .flat_map(|field| field.columns(models.len()));
    let header = |column: Column<R>| {
        if column.field.is_per_model() {
            &models[column.model].name
        } else {
            column.field.title
        }
    };
    columns.map(header).collect()
}

/// The column at this place; past the end, the last field's.
pub(super) fn column<R: Record>(models: &[Model], mut place: usize) -> Column<R> {
    for field in R::FIELDS {
        match place.checked_sub(field.width(models.len())) {
            Some(rest) => place = rest,
            None => {
                return Column {
                    field,
                    model: place,
                };
            }
        }
    }
    Column::from(&R::FIELDS[R::FIELDS.len() - 1])
}

/// The place of the field's first column.
pub(super) fn place<R: Record>(models: &[Model], field: &Field<R>) -> usize {
    let earlier = R::FIELDS.iter().take_while(|&other| other != field);
    earlier.map(|other| other.width(models.len())).sum()
}

pub(super) fn is_number<R: Record>(models: &[Model], place: usize) -> bool {
    matches!(
        column::<R>(models, place).field.kind,
        Kind::Time(_) | Kind::Times(_) | Kind::TimeOrTimes(_) | Kind::Share(..) | Kind::Count(..)
    )
}

/// The model whose column is at this place.
pub(super) fn model<R: Record>(models: &[Model], place: usize) -> Option<usize> {
    let column = column::<R>(models, place);
    column.field.is_per_model().then_some(column.model)
}
