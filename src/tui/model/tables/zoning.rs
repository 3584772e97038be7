//! The Zoning table: the `together` groups, then the `apart` groups.

use crate::error::{Result, refuse};
use crate::line::text::excerpt;
use crate::line::{Line, list};

/// The list that holds a row, and the row's place in it.
pub(super) fn group(line: &mut Line, row: usize) -> (&mut Vec<Vec<String>>, usize) {
    match row.checked_sub(line.together.len()) {
        Some(place) if !line.apart.is_empty() => (&mut line.apart, place),
        _ => (&mut line.together, row),
    }
}

pub(super) fn rule(line: &Line, row: usize) -> &'static str {
    if row < line.together.len() {
        "together"
    } else {
        "apart"
    }
}

pub(super) fn members(line: &Line, row: usize) -> String {
    let group = line.together.iter().chain(&line.apart).nth(row);
    group.map(list::join).unwrap_or_default()
}

/// Takes any start of a rule's name, and returns the row to which the group moves.
pub(super) fn set_rule(line: &mut Line, row: usize, text: &str) -> Result<usize> {
    let is = |rule: &str| !text.is_empty() && rule.starts_with(&text.to_lowercase());
    if !is("together") && !is("apart") {
        refuse!(
            "\"{}\" is not a rule; write together or apart",
            excerpt(text)
        );
    }
    if is(rule(line, row)) {
        return Ok(row);
    }
    let (groups, place) = group(line, row);
    let ids = groups.remove(place);
    if is("together") {
        line.together.push(ids);
        Ok(line.together.len() - 1)
    } else {
        line.apart.push(ids);
        Ok(line.together.len() + line.apart.len() - 1)
    }
}
