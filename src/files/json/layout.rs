//! Lays JSON out so that saved files compare well.

use serde_json::Value;

use crate::line::text::acts_on_terminal;

/// One row for each field, and one for each object in a list.
pub(in crate::files) fn layout(document: &Value) -> String {
    let mut text = String::new();
    write_value(document, 0, &mut text);
    text + "\n"
}

fn write_value(value: &Value, depth: usize, text: &mut String) {
    match value {
        Value::Object(map) => {
            let entries = map.iter().map(|(key, value)| (Some(key), value));
            text.push('{');
            write_entries(entries, depth, depth == 0, text);
            text.push('}');
        }
        Value::Array(list) => {
            let spread = depth == 1 && list.first().is_some_and(Value::is_object);
            text.push('[');
            write_entries(list.iter().map(|value| (None, value)), depth, spread, text);
            text.push(']');
        }
        Value::String(string) => write_string(string, text),
        scalar => text.push_str(&scalar.to_string()),
    }
}

/// With `spread`, each entry gets a row of its own.
fn write_entries<'a>(
    entries: impl Iterator<Item = (Option<&'a String>, &'a Value)>,
    depth: usize,
    spread: bool,
    text: &mut String,
) {
    for (index, (key, value)) in entries.enumerate() {
        if index > 0 {
            text.push_str(if spread { "," } else { ", " });
        }
        if spread {
            text.extend(["\n", &"  ".repeat(depth + 1)]);
        }
        if let Some(key) = key {
            write_string(key, text);
            text.push_str(": ");
        }
        write_value(value, depth + 1, text);
    }
    if spread {
        text.extend(["\n", &"  ".repeat(depth)]);
    }
}

/// JSON allows some control characters raw, but this text may go to a terminal.
fn write_string(string: &str, text: &mut String) {
    for character in Value::from(string).to_string().chars() {
        if acts_on_terminal(character) {
            text.extend([format!("\\u{:04x}", u32::from(character))]);
        } else {
            text.push(character);
        }
    }
}
