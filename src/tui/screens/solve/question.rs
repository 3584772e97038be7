//! The top of the screen: the question to choose, and its answer in words.

use ratatui::style::Style;

use crate::balance::{Balance, Smoothing};
use crate::line::Line;
use crate::line::text::{counted, decimal};
use crate::report::{crossings, risks, standard_work, standing, summary};
use crate::tui::canvas::{Canvas, Hit, pointer, width_of, wrap};
use crate::tui::model::goal::Goal;
use crate::tui::model::record::{Record, Source};
use crate::tui::model::setup::least_operators;
use crate::tui::model::view::View;
use crate::tui::theme::{BOLD, FAINT, MARKED, PLAIN, SELECTED};
use crate::tui::widgets::entry::Entry;

/// The goals that are always in view. The others share one place unless there is room for all.
const QUESTIONS: usize = 3;

fn title(goal: Goal) -> &'static str {
    match goal {
        Goal::Operators => "Fewest operators",
        Goal::Cycle => "Shortest cycle",
        Goal::Rebalance => "Fewest moves",
        Goal::Staffing => "Staffing table",
        Goal::Moves => "What moves buy",
        Goal::Level => "Level order",
        Goal::Stoppage => "Least stoppage",
        Goal::Resequence => "Re-sequence",
        Goal::Crossing => crossings::TITLE,
        Goal::Risks => risks::TITLE,
        Goal::Simulate => "Simulate",
        Goal::Fragility => "Fragility",
    }
}

pub(super) fn draw(canvas: &mut Canvas, view: View, is_selected: bool, typing: Option<&Entry>) {
    let (width, _) = canvas.size();
    match typing {
        Some(entry) => {
            let x = canvas.text(1, 0, "Goal", BOLD) + 1;
            entry.draw(canvas, x, 0, width - x - 1);
        }
        None => goals(canvas, view, is_selected),
    }
    let sentences = match answering(view) {
        Some(record) => answer(view, record),
        None => question(view),
    };
    let mut y = 1;
    for (text, style) in sentences {
        for row in wrap(&text, width - 2) {
            canvas.text(1, y, &row, style);
            y += 1;
        }
    }
}

/// A click on a goal is a [`Hit::Tab`] with its place among all goals.
fn goals(canvas: &mut Canvas, view: View, is_selected: bool) {
    let (width, _) = canvas.size();
    let all = view.setup.goals(view.line());
    let place = all
        .iter()
        .position(|&goal| goal == view.setup.goal)
        .unwrap_or(0);
    let tab = |index: usize| (title(all[index]), index);
    let next_other = Some(place + 1).filter(|next| (QUESTIONS..all.len()).contains(next));
    let more = ("More ›", next_other.unwrap_or(QUESTIONS));
    let other = (place >= QUESTIONS).then(|| tab(place));
    let forms = [
        (0..all.len()).map(tab).collect(),
        (0..QUESTIONS).map(tab).chain(other).chain([more]).collect(),
    ];
    let fits = |tabs: &Vec<(&str, usize)>| {
        tabs.iter().map(|tab| width_of(tab.0) + 3).sum::<i32>() <= width
    };
    let alone = || vec![tab(place), (more.0, (place + 1) % all.len())];
    let mut x = 0;
    for (name, index) in forms.into_iter().find(fits).unwrap_or_else(alone) {
        let style = match index == place {
            true if is_selected => SELECTED,
            true => MARKED,
            false => PLAIN,
        };
        let end = canvas.text(x, 0, &format!("{}{name} ", pointer(index == place)), style);
        canvas.hit([x, 0, end - x, 1], Hit::Tab(all[index] as usize));
        x = end + 1;
    }
}

/// The result on show, if a search found it for the question that is chosen.
pub(super) fn answering(view: View<'_>) -> Option<&Record> {
    let record = view.results.latest()?;
    let (asked, chosen) = (record.origin.setup.goal, view.setup.goal);
    // A rebalance hands the choice back to the line's own goal as it ends.
    let fits = asked == chosen || (asked == Goal::Rebalance && chosen == Goal::of(view.line()));
    (fits && matches!(record.source, Source::Search)).then_some(record)
}

fn question(view: View) -> Vec<(String, Style)> {
    let line = view.line();
    let takt = match view.setup.cycle_time(line) {
        Some(time) => format!(
            "a {} of {}",
            standard_work::limit_name(line),
            line.duration(time.to_f64())
        ),
        None => "the takt".into(),
    };
    let question = match view.setup.goal {
        Goal::Operators => {
            let least = least_operators(line)
                .filter(|_| !line.tasks.is_empty())
                .filter(|_| view.setup.cycle_time.is_none() && view.setup.demand.is_none())
                .map(|least| format!(" The work calls for at least {least}."));
            format!(
                "How few operators can hold {takt}?{}",
                least.unwrap_or_default()
            )
        }
        Goal::Cycle => format!(
            "How short a cycle can {} hold?",
            counted(view.setup.operators, "operator")
        ),
        Goal::Rebalance if !line.has_current_plan() => {
            format!("How few tasks of the last plan must move for the fewest operators at {takt}?")
        }
        Goal::Rebalance if view.setup.cycle_time(line).is_none() => {
            "How few tasks must move for the shortest cycle of today's operators?".into()
        }
        Goal::Rebalance => format!("How few tasks must move for the fewest operators at {takt}?"),
        Goal::Staffing => "How short a cycle can each number of operators hold?".into(),
        Goal::Moves => "How much shorter a cycle does each further move buy?".into(),
        Goal::Crossing => "How long may crossing take before a U saves no one?".into(),
        Goal::Risks => "How low a risk does each further operator buy?".into(),
        Goal::Simulate => {
            "How long does the plan on show stop in a shift, and who stops it?".into()
        }
        Goal::Fragility => "Whose absence costs most, and which training would help?".into(),
        Goal::Level => "Which order of the demand has even rates and few changeovers?".into(),
        Goal::Stoppage => "Which order of the demand stops the conveyor least?".into(),
        Goal::Resequence => "Which order of today's demand stops the last plan least?".into(),
    };
    let advice = view.hint("Press Space for the answer, or ← → for another question.");
    let on_show = view.results.latest().and_then(|record| {
        let bottleneck = standing::bottleneck(record.line(), record.balance()?);
        Some((
            view.marked_if_stale(record, &format!("{bottleneck}.")),
            FAINT,
        ))
    });
    [(question, BOLD), (advice.into(), PLAIN)]
        .into_iter()
        .chain(on_show)
        .collect()
}

fn answer(view: View, record: &Record) -> Vec<(String, Style)> {
    let Some(balance) = record.balance() else {
        let headline = view.title(record);
        let status = summary::sentence(&view.status(record));
        return vec![(format!("{headline}."), BOLD), (status, PLAIN)];
    };
    let moves = match balance.moves.as_deref() {
        Some([]) => ", with no task moved".into(),
        Some(moves) => format!(", with {} moved", counted(moves.len(), "task")),
        None => String::new(),
    };
    let headline = view.named(record, summary::answer(record.line(), balance));
    let bottleneck = standing::bottleneck(record.line(), balance);
    vec![
        (format!("{headline}{moves}."), BOLD),
        (format!("{bottleneck}."), PLAIN),
        (evenness(record.line(), balance), PLAIN),
    ]
}

/// What anyone can read comes before the measure that the search smoothed.
fn evenness(line: &Line, balance: &Balance) -> String {
    let metrics = &balance.metrics;
    let measure = match (balance.smoothing, metrics.z) {
        (Some(Smoothing::Z), Some(z)) => format!(" · Z {}", decimal(z, 4)),
        (Some(Smoothing::Adw), _) => format!(" · ADW {}", line.duration(metrics.adw)),
        (Some(Smoothing::MaxIdle), _) => {
            format!(" · max idle {}", line.duration(metrics.max_idle.to_f64()))
        }
        _ => String::new(),
    };
    format!(
        "Loads {} · smoothness index {}{measure}",
        standing::loads(line, &balance.plan, metrics),
        line.duration(metrics.smoothness_index)
    )
}
