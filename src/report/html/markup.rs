//! The few pieces of HTML that every part of the page uses.

use maud::{Markup, html};

use crate::files::sheet::export::{Page, Value};

pub(super) fn section(title: &str, note: &str, body: &Markup) -> Markup {
    html! {
        h2 { (title) }
        @if !note.is_empty() {
            p.note { (note) }
        }
        (body)
    }
}

pub(super) fn table(page: &Page) -> Markup {
    let class = |value: &Value| matches!(value, Value::Number(_)).then_some("number");
    let header_class = |column: usize| class(page.rows.first()?.get(column)?);
    html! {
        table {
            thead {
                tr {
                    @for (column, header) in page.headers.iter().enumerate() {
                        th class=[header_class(column)] { (header) }
                    }
                }
            }
            tbody {
                @for row in &page.rows {
                    tr {
                        @for value in row {
                            td class=[class(value)] { (value.shown(6)) }
                        }
                    }
                }
            }
        }
    }
}
