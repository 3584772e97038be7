//! Pictures and controls that more than one screen uses.

pub(super) mod chart;
pub(super) mod entry;

pub(super) mod combination;
mod crossings;
mod cycle_times;
mod fragility;
pub(super) mod gantt;
pub(super) mod idle_map;
pub(super) mod plan_cycle;
mod risks;
mod scale;
pub(super) mod stops;
pub(super) mod strip;
pub(super) mod table_of_plans;
pub(super) mod top_view;
pub(super) mod yamazumi;

use crate::line::text::decimal;

/// A number in at most so many characters, giving up decimals first.
pub(super) fn brief(number: f64, width: usize) -> String {
    if number != 0.0 && number.abs() < 0.001 && number.abs() > 1e-9 {
        return format!("{number:.0e}");
    }
    let scaled = |(factor, suffix): (f64, &'static str)| {
        (0..=4)
            .rev()
            .map(move |places| format!("{}{suffix}", decimal(number / factor, places)))
    };
    let mut forms = [(1.0, ""), (1e3, "k"), (1e6, "M"), (1e9, "G"), (1e12, "T")]
        .into_iter()
        .flat_map(scaled);
    forms
        .find(|text| {
            text.len() <= width && (!text.starts_with('0') || text.ends_with(char::is_numeric))
        })
        .unwrap_or_else(|| format!("{number:.0e}"))
}
