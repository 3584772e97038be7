//! Where a team is fragile, in words and as tables.

use super::summary;
use crate::balance::{Balance, Fragility, Training};
use crate::files::sheet::export::{Page, Value};
use crate::line::text::{excerpt, listed, listing};
use crate::line::{Line, Task};
use crate::search::Stop;

pub(crate) const TITLE: &str = "Where the team is fragile";
pub(super) const ABSENCES: &str = "Absences";
pub(crate) const NO_ONE: &str = "(no one)";

/// The share of the whole team's output that this plan loses.
pub(crate) fn loss(result: &Fragility, row: &Balance) -> f64 {
    1.0 - result.rows[0].plan.cycle_time.to_f64() / row.plan.cycle_time.to_f64()
}

pub(crate) fn shown_loss(loss: f64) -> String {
    format!("{:.1}%", 100.0 * loss)
}

pub(crate) fn verdict(result: &Fragility) -> String {
    let names = |names: &[String]| {
        names
            .iter()
            .map(|it| excerpt(it).into_owned())
            .collect::<Vec<_>>()
    };
    let any_of = |all: &[String]| match &names(all)[..] {
        [first, second] => format!("{first} or {second}"),
        [only] => only.clone(),
        names => format!("any one of {}", listing(names)),
    };
    let costliest = result.rows.get(1).filter(|row| loss(result, row) > 0.0);
    match costliest {
        _ if !result.indispensable.is_empty() => {
            format!("The line stops without {}", any_of(&result.indispensable))
        }
        _ if !result.undecided.is_empty() => {
            format!(
                "In the time allowed, no plan was found without {}",
                any_of(&result.undecided)
            )
        }
        Some(row) => format!(
            "The costliest absence is that of {}: {} of the output",
            excerpt(result.absentee(row).unwrap_or_default()),
            shown_loss(loss(result, row))
        ),
        None => "No single absence costs any output".into(),
    }
}

fn task(line: &Line, id: &str) -> String {
    let task = line.tasks.iter().find(|task| task.id == id);
    task.map_or_else(|| excerpt(id).into(), Task::title)
}

/// A sentence for each training, or for the lack of any.
pub(crate) fn trainings(line: &Line, result: &Fragility) -> Vec<String> {
    let time = |it: &Balance| line.duration(it.plan.cycle_time.to_f64());
    let sentence = |training: &Training| {
        let Training { skill, balance } = training;
        let day = match result.absentee(balance) {
            Some(name) => format!("without {}", excerpt(name)),
            None => "today".into(),
        };
        let effect = match result.untrained(training) {
            Some(old) => format!(
                "the cycle {day} falls from {} to {}",
                time(old),
                time(balance)
            ),
            None => format!("the line then runs {day}, at {}", time(balance)),
        };
        format!(
            "Train {} on task {}: {effect}",
            excerpt(&skill.worker),
            task(line, &skill.task)
        )
    };
    match &result.run {
        Some(run) if result.trainings.is_empty() && run.stop == Stop::Proved => {
            vec!["No single training helps".into()]
        }
        Some(_) if result.trainings.is_empty() => {
            vec!["No single training was found to help".into()]
        }
        _ => result.trainings.iter().map(sentence).collect(),
    }
}

/// A sentence for each person who alone can do a task.
pub(crate) fn sole_skills(line: &Line, result: &Fragility) -> Vec<String> {
    let mut skills: Vec<_> = result.sole_skills.iter().collect();
    skills.sort_by_key(|skill| &skill.worker);
    let of_each = skills.chunk_by(|a, b| a.worker == b.worker).map(|skills| {
        let tasks = listed("task", skills.iter().map(|skill| task(line, &skill.task)));
        format!("Only {} can do {tasks}", excerpt(&skills[0].worker))
    });
    of_each.collect()
}

/// Each absence that leaves no plan, and how sure that is.
pub(crate) fn without_plan(result: &Fragility) -> impl Iterator<Item = (&str, &'static str)> {
    let proved = result
        .indispensable
        .iter()
        .map(|it| (it.as_str(), "the line stops"));
    proved.chain(
        result
            .undecided
            .iter()
            .map(|it| (it.as_str(), "no plan found")),
    )
}

pub(crate) fn misses_takt(line: &Line, row: &Balance) -> bool {
    line.cycle_time()
        .is_ok_and(|takt| row.plan.cycle_time > takt)
}

pub(super) fn absences(line: &Line, result: &Fragility) -> Page {
    let output = format!("Units {}", summary::span(line).1);
    let mut page = Page::new(
        ABSENCES,
        [
            "Away",
            "Loss %",
            "Cycle time",
            &output,
            "Operators",
            "Remarks",
        ],
    );
    let tenths = |number: f64| Value::from((number * 10.0).round() / 10.0);
    let cells = |row: &Balance| {
        let remarks = [
            ("misses the takt", misses_takt(line, row)),
            ("not proved", !row.meets_bound()),
        ];
        let remarks: Vec<&str> = remarks
            .into_iter()
            .filter_map(|(it, holds)| holds.then_some(it))
            .collect();
        [
            result.absentee(row).unwrap_or(NO_ONE).into(),
            tenths(100.0 * loss(result, row)),
            row.plan.cycle_time.into(),
            tenths(summary::output(line, &row.plan).0),
            row.metrics.operators.into(),
            remarks.join(", ").into(),
        ]
    };
    page.add(cells(&result.rows[0]));
    for (name, remark) in without_plan(result) {
        let [loss, output] = [100.0, 0.0].map(Value::from);
        page.add([
            name.into(),
            loss,
            Value::Blank,
            output,
            Value::Blank,
            remark.into(),
        ]);
    }
    result.rows[1..].iter().for_each(|row| page.add(cells(row)));
    page
}

pub(super) fn findings(line: &Line, result: &Fragility) -> Page {
    let mut page = Page::new("Skills and training", ["Skills and training"]);
    for sentence in sole_skills(line, result)
        .into_iter()
        .chain(trainings(line, result))
    {
        page.add([sentence.into()]);
    }
    page
}
