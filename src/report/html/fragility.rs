//! The section of a team's fragility.

use maud::{Markup, html};

use super::columns::{Column, chart};
use super::markup::{section, table};
use crate::balance::Fragility;
use crate::line::Line;
use crate::report::fragility;
use crate::report::precision::Precision;

pub(super) fn sections(line: &Line, result: &Fragility) -> Markup {
    let column = |name: &str, loss: f64, note: String| Column {
        label: name.into(),
        height: 100.0 * loss,
        notes: vec![note],
        is_marked: loss >= 1.0,
    };
    let stopped =
        fragility::without_plan(result).map(|(name, _)| column(name, 1.0, "no plan".into()));
    let slowed = result.rows[1..].iter().map(|row| {
        let (name, loss) = (
            result.absentee(row).unwrap_or_default(),
            fragility::loss(result, row),
        );
        column(name, loss, fragility::shown_loss(loss))
    });
    let columns: Vec<Column> = stopped.chain(slowed).collect();
    let sentences = [
        fragility::sole_skills(line, result),
        fragility::trainings(line, result),
    ];
    let body = html! {
        ul { @for sentence in sentences.concat() { li { (sentence) "." } } }
        (chart(&columns, "who is away", "output lost, %", 240.0))
        (table(&fragility::absences(line, result), Precision::of_rows(line, &result.rows)))
    };
    section(fragility::TITLE, "", &body)
}
