//! The few pieces of HTML that every part of the page uses.

use crate::files::sheet::export::{Page, Value};
use crate::line::text::printable;

pub(super) fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// The title and the note are text; the body is markup.
pub(super) fn section(title: &str, note: &str, body: &str) -> String {
    let note = if note.is_empty() {
        String::new()
    } else {
        format!("<p class=\"note\">{}</p>", escape(note))
    };
    format!("<h2>{}</h2>{note}{body}", escape(title))
}

pub(super) fn table(page: &Page) -> String {
    let class = |value: Option<&Value>| {
        if matches!(value, Some(Value::Number(_))) {
            " class=\"number\""
        } else {
            ""
        }
    };
    let head = |(column, header): (usize, &String)| {
        format!(
            "<th{}>{}</th>",
            class(page.rows.first().and_then(|row| row.get(column))),
            escape(header)
        )
    };
    let cell =
        |value: &Value| format!("<td{}>{}</td>", class(Some(value)), escape(&value.shown(6)));
    let row = |row: &Vec<Value>| format!("<tr>{}</tr>\n", row.iter().map(cell).collect::<String>());
    let (heads, rows): (String, String) = (
        page.headers.iter().enumerate().map(head).collect(),
        page.rows.iter().map(row).collect(),
    );
    format!("<table><thead><tr>{heads}</tr></thead><tbody>{rows}</tbody></table>")
}
