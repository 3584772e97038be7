//! Two results side by side.

use std::rc::Rc;

use crate::balance::Balance;
use crate::line::Layout;
use crate::line::text::{counted, decimal};
use crate::report::summary;
use crate::tui::canvas::Canvas;
use crate::tui::model::record::Record;
use crate::tui::theme::{BOLD, FAINT, GOOD, PLAIN};
use crate::tui::widgets::brief;

/// More would not fit on any screen.
const MOST_MOVES: usize = 400;

pub(super) fn draw(canvas: &mut Canvas, pair: Option<(&Rc<Record>, &Rc<Record>)>) {
    let Some((a, b)) = pair.filter(|(a, b)| !Rc::ptr_eq(a, b)) else {
        return canvas.hint(
            "Mark one run with c, then choose another with the arrows. \
             Or press l to compare the U with a straight line.",
        );
    };
    let plans = a.balance().zip(b.balance());
    let mut y = plans
        .and_then(|(a, b)| saving(a, b))
        .map_or(0, |text| canvas.paragraph(1, 0, &text, GOOD));
    for (end, text) in [
        (32, format!("◆ run {}", a.origin.number)),
        (44, format!("▸ run {}", b.origin.number)),
        (56, "change".into()),
    ] {
        canvas.right(end, y, &text, BOLD);
    }
    let theirs = b.outcome.figures();
    for (name, first) in a.outcome.figures() {
        let Some(&(_, second)) = theirs.iter().find(|figure| figure.0 == name) else {
            continue;
        };
        let (scale, unit) = if name == "efficiency" {
            (100.0, " %")
        } else {
            (1.0, "")
        };
        y += 1;
        canvas.text(1, y, &format!("{}{unit}", summary::label(name)), PLAIN);
        canvas.right(32, y, &brief(first * scale, 9), PLAIN);
        canvas.right(44, y, &brief(second * scale, 9), PLAIN);
        canvas.right(
            56,
            y,
            &format!(
                "{}{}",
                if second > first { "+" } else { "" },
                brief((second - first) * scale, 9)
            ),
            FAINT,
        );
    }
    let differences = match (plans, a.sequence().zip(b.sequence())) {
        (Some((a, b)), _) if a.plan.stations != b.plan.stations => {
            let moves = b.plan.moves_since(&a.plan);
            let listed: Vec<String> = moves
                .iter()
                .take(MOST_MOVES)
                .map(|moved| format!("{}\u{a0}{}→{}", moved.id, moved.from, moved.to))
                .collect();
            format!(
                "{} at another station: {}",
                counted(moves.len(), "task"),
                listed.join(", ")
            )
        }
        (_, Some(((a, _), (b, _)))) => format!(
            "The launch orders differ at {}.",
            counted(
                a.iter().zip(b).filter(|(a, b)| a != b).count() + a.len().abs_diff(b.len()),
                "place"
            )
        ),
        _ => return,
    };
    canvas.paragraph(
        1,
        y + 1 + i32::from(canvas.size().1 > 14),
        &differences,
        PLAIN,
    );
}

/// What the U saves, if the two plans are a straight line and its U.
fn saving(straight: &Balance, folded: &Balance) -> Option<String> {
    let layouts = (straight.plan.layout, folded.plan.layout);
    if !matches!(
        layouts,
        (Layout::Straight, Layout::U) | (Layout::TwoSided, Layout::TwoSidedU)
    ) {
        return None;
    }
    let operators = straight
        .metrics
        .operators
        .saturating_sub(folded.metrics.operators);
    let cycle_time = straight.plan.cycle_time - folded.plan.cycle_time;
    let saved = match operators {
        _ if cycle_time.millionths() > 0 => {
            format!("{} of cycle time", decimal(cycle_time.to_f64(), 6))
        }
        0 => "no operator".into(),
        _ => counted(operators, "operator"),
    };
    let proof = if straight.meets_bound() && folded.meets_bound() {
        "both proved"
    } else {
        "as far as the searches got"
    };
    Some(format!(
        "The U saves {saved} over the straight line ({proof})."
    ))
}
