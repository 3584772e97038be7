//! The few pieces of HTML that every part of the page uses.

use maud::{Markup, html};

use crate::files::sheet::export::{Page, Value};
use crate::report::precision::{self, Precision};
use crate::report::summary::Fact;

pub(super) fn section(title: &str, note: &str, body: &Markup) -> Markup {
    html! {
        section {
            h2 { (title) }
            @if !note.is_empty() {
                p.note { (note) }
            }
            (body)
        }
    }
}

/// A page for the wall: its title, a row of boxes that ends with two to fill in by hand, and the rest.
pub(super) fn form(title: &str, boxes: &[Fact], body: &Markup) -> Markup {
    html! {
        section.form {
            h2 { (title) }
            div.boxes {
                @for (name, value) in boxes { div { small { (name) } b { (value) } } }
                @for name in ["Date", "Approved by"] { div.blank { small { (name) } } }
            }
            (body)
        }
    }
}

/// A column with nothing in it is left out.
pub(super) fn table(page: &Page, precision: Precision) -> Markup {
    let places = precision.columns(page);
    let values = |column: usize| page.rows.iter().filter_map(move |row| row.get(column));
    let is_filled = |value: &Value| *value != Value::Blank && *value != "".into();
    let columns = (0..page.headers.len()).filter(|&column| values(column).any(is_filled));
    let columns: Vec<usize> = columns.collect();
    let class = |value: &Value| matches!(value, Value::Number(_)).then_some("number");
    let header_class = |column: usize| values(column).find_map(class);
    html! {
        table {
            thead {
                tr {
                    @for &column in &columns {
                        th class=[header_class(column)] { (page.headers[column]) }
                    }
                }
            }
            tbody {
                @for row in &page.rows {
                    tr {
                        @for &column in &columns {
                            @let value = row.get(column).unwrap_or(&Value::Blank);
                            td class=[class(value)] { (precision::cell(value, places[column])) }
                        }
                    }
                }
            }
        }
    }
}
