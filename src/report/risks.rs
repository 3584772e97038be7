//! Risks in words, and a table of risks as a table.

use super::summary::{self, Fact};
use crate::balance::{Balance, Plan, RiskTable};
use crate::files::sheet::export::Page;
use crate::line::text::{counted, decimal, places_of};
use crate::line::{Line, Share};

pub(crate) const TITLE: &str = "What operators buy";
pub(crate) const NOTE: &str = "The risk is the chance that the most exposed station overruns in a cycle. \
    Stoppage and output are simulated.";
/// A smaller chance is not worth its digits.
const LEAST_CHANCE: f64 = 1e-4;

/// A chance as a percentage, with two digits.
pub(crate) fn chance(chance: f64) -> String {
    if chance > 0.0 && chance < LEAST_CHANCE {
        return "<0.01%".into();
    }
    let percent = 100.0 * chance;
    format!(
        "{}%",
        decimal(percent, places_of(percent).saturating_sub(2))
    )
}

/// What a yamazumi's spread reaches to.
pub(crate) fn spread_note(line: &Line, plan: &Plan) -> String {
    format!("passed in {} of cycles", plan.shown_risk(line))
}

pub(super) fn figure(line: &Line, Balance { plan, metrics, .. }: &Balance) -> Option<Fact> {
    let remark = match plan.risk_on(line) {
        Some(risk) => format!("{risk} accepted"),
        None => "balanced by mean times".into(),
    };
    Some((
        "Overrun risk",
        format!("{} ({remark})", chance(metrics.overrun_risk?)),
    ))
}

pub(super) fn variation(line: &Line, plan: &Plan) -> Option<Fact> {
    let variation = plan
        .variation_on(line)
        .filter(|_| !plan.layout.is_two_sided());
    variation.map(|variation| ("Variation", variation.to_string()))
}

/// The risk that a row keeps, or else the one that it runs.
pub(crate) fn of_row(row: &Balance) -> f64 {
    let kept = row.plan.risk.map(Share::to_f64).filter(|&risk| risk > 0.0);
    kept.or(row.metrics.overrun_risk).unwrap_or(0.0)
}

/// The units that each row is to make in [`summary::span`], with its stops.
pub(crate) fn outputs(line: &Line, table: &RiskTable) -> Vec<f64> {
    let span = summary::span(line).0;
    let rows = table.rows.iter().zip(&table.stoppage);
    rows.map(|(row, stoppage)| span / (row.plan.cycle_time.to_f64() + stoppage))
        .collect()
}

pub(crate) fn verdict(table: &RiskTable) -> String {
    let risk = |row: &Balance| chance(of_row(row));
    let operators = |row: &Balance| counted(row.metrics.operators, "operator");
    match &table.rows[..] {
        [] => String::new(),
        [only] => format!("The risk is {} with {}", risk(only), operators(only)),
        [first, .., last] => format!(
            "The risk falls from {} with {} to {} with {}",
            risk(first),
            operators(first),
            risk(last),
            last.metrics.operators
        ),
    }
}

/// The first row that keeps the line's own risk.
pub(crate) fn own_row(line: &Line, table: &RiskTable) -> Option<usize> {
    let own = line.risk?.to_f64();
    table.rows.iter().position(|row| of_row(row) <= own)
}

pub(crate) fn at_own_risk(line: &Line, table: &RiskTable) -> Option<String> {
    let operators = counted(
        table.rows[own_row(line, table)?].metrics.operators,
        "operator",
    );
    Some(format!(
        "This line's risk of {} takes {operators}",
        line.risk?
    ))
}

pub(crate) fn page(line: &Line, table: &RiskTable) -> Page {
    let output = format!("Units {}", summary::span(line).1);
    let mut page = Page::new(
        TITLE,
        [
            "Operators",
            "Risk %",
            "Stoppage per cycle",
            &output,
            "Efficiency %",
        ],
    );
    let tenths = |number: f64| (number * 10.0).round() / 10.0;
    for ((row, &stoppage), output) in table
        .rows
        .iter()
        .zip(&table.stoppage)
        .zip(outputs(line, table))
    {
        page.add([
            row.metrics.operators.into(),
            (100.0 * of_row(row)).into(),
            stoppage.into(),
            tenths(output).into(),
            tenths(100.0 * row.metrics.efficiency).into(),
        ]);
    }
    page
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chance_has_two_digits_and_is_never_rounded_to_nothing() {
        let texts = [0.5, 0.0412, 0.000_123, 1e-9, 0.0].map(chance);
        assert_eq!(texts, ["50%", "4.1%", "0.012%", "<0.01%", "0%"]);
    }
}
