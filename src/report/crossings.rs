//! A table of crossings in words, and as a table.

use crate::balance::{Balance, CrossingTable, Station};
use crate::files::sheet::export::{Page, Value};
use crate::line::text::{counted, decimal, places_of};
use crate::line::{Layout, Line, Time};

pub(crate) const TITLE: &str = "Is a U worth it";

/// Whether no operator of the plan crosses, so that the crossing may be anything.
fn bears_any(row: &Balance) -> bool {
    let crosses = |it: &Station| !it.front.is_empty() && !it.back.is_empty();
    !row.plan.stations.iter().any(crosses)
}

/// The longest crossing that the row bears, unless it bears any.
pub(crate) fn longest(row: &Balance) -> Option<Time> {
    row.plan.crossing.filter(|_| !bears_any(row))
}

/// Never rounded up, since the row would not hold there.
pub(crate) fn rounded_down(line: &Line, crossing: Time) -> String {
    let places = places_of(crossing.to_f64());
    let step = 10_i64.pow(6 - places as u32);
    let time = Time::from_millionths(crossing.millionths() / step * step);
    line.with_unit(decimal(time.to_f64(), places))
}

fn saved(table: &CrossingTable, row: &Balance) -> usize {
    let straight = table.rows.last().map_or(0, |it| it.metrics.operators);
    straight.saturating_sub(row.metrics.operators)
}

/// The break-even in a sentence.
pub(crate) fn verdict(line: &Line, table: &CrossingTable) -> String {
    let straight = table.rows.last().map_or(0, |it| it.metrics.operators);
    let Some(row) = table.rows.iter().nth_back(1) else {
        let operators = counted(straight, "operator");
        return format!("A U saves no one: like the straight line, it takes {operators}");
    };
    let saves = format!("A U saves {} of {straight} operators", saved(table, row));
    match longest(row) {
        None => format!("{saves} at any crossing"),
        Some(Time::ZERO) => format!("{saves} only if crossing takes no time"),
        Some(time) => format!(
            "{saves} up to a crossing of {}, and no one beyond",
            rounded_down(line, time)
        ),
    }
}

/// The row for the line's own crossing, if it has one.
pub(crate) fn own_row(line: &Line, table: &CrossingTable) -> Option<usize> {
    let own = line.crossing?;
    (table.rows.iter()).position(|row| longest(row).is_none_or(|longest| own <= longest))
}

/// What holds at the line's own crossing.
pub(crate) fn at_own_crossing(line: &Line, table: &CrossingTable) -> Option<String> {
    let row = &table.rows[own_row(line, table)?];
    let saved = match saved(table, row) {
        0 => "saves no one".into(),
        saved => format!("saves {saved}"),
    };
    Some(format!(
        "At this line's crossing of {} it takes {}, and {saved}",
        line.with_unit(line.crossing?),
        counted(row.metrics.operators, "operator")
    ))
}

pub(crate) fn layout(row: &Balance) -> &'static str {
    if row.plan.layout == Layout::U {
        "U"
    } else {
        "straight"
    }
}

pub(super) fn page(table: &CrossingTable) -> Page {
    let headers = [
        "Crossing up to",
        "Operators",
        "Layout",
        "Saved",
        "Efficiency %",
    ];
    let mut page = Page::new(TITLE, headers);
    for row in &table.rows {
        page.add([
            longest(row).map_or("any".into(), Value::from),
            row.metrics.operators.into(),
            layout(row).into(),
            saved(table, row).into(),
            (row.metrics.efficiency * 100.0).into(),
        ]);
    }
    page
}

/// The U's operators against the crossing, as the corners of a staircase that ends on the straight
/// line's.
pub(crate) fn staircase(line: &Line, table: &CrossingTable) -> Vec<(f64, f64)> {
    let longest_shown = table
        .rows
        .iter()
        .filter_map(longest)
        .chain(line.crossing)
        .max();
    let cycle_time = table
        .rows
        .first()
        .map_or(1.0, |row| row.plan.cycle_time.to_f64());
    let end = (1.5 * longest_shown.unwrap_or_default().to_f64()).max(cycle_time / 10.0);
    let mut from = 0.0;
    let steps = table.rows.iter().flat_map(|row| {
        let to = longest(row).map_or(end, Time::to_f64);
        let operators = row.metrics.operators as f64;
        [
            (std::mem::replace(&mut from, to), operators),
            (to, operators),
        ]
    });
    steps.collect()
}
