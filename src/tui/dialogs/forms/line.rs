//! Forms about the line itself.

use crate::error::{Result, refuse};
use crate::line::text::listing;
use crate::line::{Line, Pace, Time};
use crate::study::generate::Recipe;
use crate::tui::action::ScreenId;
use crate::tui::dialogs::form::{Blank, Form};
use crate::tui::model::fields::{Field, number};
use crate::tui::model::setup::Setup;
use crate::tui::model::view::View;
use crate::tui::request::{Next, Request, Requests};

pub(in crate::tui) fn find(sought: &str) -> Form {
    let explanation = "Looks through this table, in any letter case. F3 finds the next.";
    let blanks = vec![Blank::new("Text", sought, explanation)];
    Form::new("Find", "find", blanks, |answers, _| {
        Ok(vec![Request::Find(answers[0].into())])
    })
}

/// What a table of tasks mostly lacks.
pub(in crate::tui) fn pace(line: &Line) -> Form {
    let unit = if line.time_unit.is_empty() {
        "the unit of the tasks"
    } else {
        &line.time_unit
    };
    let models = listing(line.models.iter().map(|model| &model.name));
    let blanks = vec![
        Blank::new(
            "Available time",
            "",
            format!("The length of the shift, in {unit}. With the demand, it sets the cycle time."),
        ),
        Blank::new(
            "Demand",
            Field::Demand.value(&Setup::default(), line),
            format!("Units of {models} to make in that time."),
        ),
        Blank::new(
            "Cycle time",
            "",
            format!(
                "The takt, in {unit}, if you know it. It takes the place of the available time."
            ),
        ),
    ];
    Form::new("Set the pace of the line", "accept", blanks, set_pace)
}

fn set_pace(answers: &[&str], view: View) -> Result<Requests> {
    let pace = match (answers[0], answers[2]) {
        ("", "") => refuse!("type the available time or the cycle time"),
        (available, "") => Pace::AvailableTime(Time::parse_typed(available)?),
        (_, cycle_time) => Pace::CycleTime(Time::parse_typed(cycle_time)?),
    };
    let edit = view.document.edited(|line| {
        line.pace = Some(pace);
        line.set_demand(answers[1])?;
        line.cycle_time().map(drop)
    })?;
    Ok(vec![
        edit.into(),
        Request::Reset(ScreenId::Line),
        Request::ShowProblemOrSolve,
    ])
}

pub(in crate::tui) fn generate() -> Form {
    let usual = Recipe::DEFAULT;
    let blanks = vec![
        Blank::new(
            "Kind",
            usual.kind,
            "mixed: a mixed-model line. type1, type2, car: \
             a conveyor whose times vary by product, by station, or by options.",
        ),
        Blank::new("Tasks", usual.tasks, "For a mixed-model line: 1 to 10,000."),
        Blank::new(
            "Models",
            usual.models,
            "For a mixed-model line: 1 to 1,000.",
        ),
        Blank::new(
            "Order strength",
            usual.order_strength,
            "For a mixed-model line: the share of all pairs of tasks \
             that precedence orders, 0 to 1.",
        ),
        Blank::new(
            "Units",
            usual.units,
            "For a conveyor: 1 to 1,000, each a model of its own.",
        ),
        Blank::new("Stations", usual.stations, "For a conveyor: 1 to 1,000."),
        Blank::new(
            "Sigma-p",
            usual.sigma_p,
            "For a conveyor: the variation between products, 0 to 1.",
        ),
        Blank::new(
            "Sigma-s",
            usual.sigma_s,
            "For a conveyor: the variation between stations, 0 to 1.",
        ),
        Blank::new(
            "Allowance",
            usual.allowance,
            "For a conveyor: a window is the mean time plus so many standard deviations.",
        ),
        Blank::new("Seed", usual.seed, "The same seed gives the same line."),
    ];
    Form::new(
        "Generate a random line",
        "generate",
        blanks,
        |answers, _| {
            let recipe = Recipe {
                kind: answers[0].parse()?,
                tasks: number(answers[1])?,
                models: number(answers[2])?,
                order_strength: number(answers[3])?,
                units: number(answers[4])?,
                stations: number(answers[5])?,
                sigma_p: number(answers[6])?,
                sigma_s: number(answers[7])?,
                allowance: number(answers[8])?,
                seed: number(answers[9])?,
            };
            let line = Box::new(recipe.line()?);
            Ok(vec![Request::Leave(Next::Generated(line))])
        },
    )
}
