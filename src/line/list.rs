//! A list of ids or names as one text, such as a cell.

use std::fmt::Display;

pub(crate) const SEPARATORS: [char; 12] = [
    ',', ';', '/', '|', '+', '&', '\n', '，', '、', '・', '；', '\t',
];

/// Splits at separators outside double quotes.
pub(crate) fn split(text: &str) -> Vec<String> {
    let mut parts = Vec::new();
    let mut part = String::new();
    let mut quoted = false;
    let mut was_quoted = false;
    let mut characters = text.chars().chain([',']).peekable();
    while let Some(c) = characters.next() {
        match c {
            '"' if quoted && characters.next_if_eq(&'"').is_some() => part.push('"'),
            '"' if quoted => quoted = false,
            '"' if part.trim().is_empty() && !was_quoted => {
                part.clear();
                quoted = true;
                was_quoted = true;
            }
            _ if SEPARATORS.contains(&c) && (!quoted || characters.peek().is_none()) => {
                let done = std::mem::take(&mut part);
                if std::mem::take(&mut was_quoted) {
                    parts.push(done);
                } else if !done.trim().is_empty() {
                    parts.push(done.trim().to_owned());
                }
            }
            _ if was_quoted && !quoted && c == ' ' => {}
            _ => part.push(c),
        }
    }
    parts
}

/// `shelf=2, lift=12.5`.
pub(crate) fn join_named<'a, T: Display>(
    entries: impl IntoIterator<Item = (&'a String, T)>,
) -> String {
    // A space at the end gets the entry quotes, within which a name keeps its own spaces.
    let end = |name: &str| if name.trim() == name { "" } else { " " };
    join(
        entries
            .into_iter()
            .map(|(name, value)| format!("{name}={value}{}", end(name))),
    )
}

/// The inverse of [`split`].
pub(crate) fn join(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let written = |item: &str| {
        let needs_quotes = item.is_empty()
            || item.trim() != item
            || item.contains(SEPARATORS)
            || item.contains('"');
        if needs_quotes {
            format!("\"{}\"", item.replace('"', "\"\""))
        } else {
            item.to_owned()
        }
    };
    let items = items.into_iter().map(|item| written(item.as_ref()));
    items.collect::<Vec<_>>().join(", ")
}
