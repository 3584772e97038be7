//! The form that starts a study of methods and parameters.

use crate::error::{Result, refuse};
use crate::line::text::{decimal, listing};
use crate::search::{Method, Parameter, Settings};
use crate::study::{Design, Subject};
use crate::tui::dialogs::form::{Blank, Form};
use crate::tui::model::fields::{Field, number};
use crate::tui::model::view::View;
use crate::tui::request::{Request, Requests};

/// The study that is offered takes 20 seconds at most: two parameters at two values each.
const OFFERED_PARAMETERS: usize = 2;
const OFFERED_SEEDS: u64 = 5;
const OFFERED_SECONDS: u64 = 1;
/// The second value offered, as a share of the default. Cooling by a half would end a run at once.
const LOWER_SHARE: f64 = 0.5;
const LOWER_COOLING_SHARE: f64 = 0.8;

pub(in crate::tui) fn study(view: View) -> Result<Form> {
    if view.setup.goal.makes_a_table() {
        refuse!("a table cannot be studied; choose another goal");
    } else if view.background.studying().is_some() {
        refuse!("a study is running; x stops it");
    }
    let methods = view.setup.methods(view.line());
    let offered = std::iter::once(view.setup.method(view.line()))
        .chain(methods)
        .find(|info| !info.parameters.is_empty())
        .unwrap_or(&methods[0]);
    let parameters = offered.parameters.iter().take(OFFERED_PARAMETERS);
    let factors: Vec<String> = parameters.map(offered_factor).collect();
    let mut names: Vec<&str> = methods
        .iter()
        .flat_map(|info| info.parameters)
        .map(|parameter| parameter.name)
        .collect();
    names.sort_unstable();
    names.dedup();
    let names = names.join(", ");
    let methods = listing(methods.iter().map(|info| info.method));
    let blanks = vec![
        Blank::new(
            "Methods",
            offered.method,
            format!("Separated by commas: {methods}."),
        ),
        Blank::new(
            "Parameters",
            factors.join(" "),
            format!("Each with its levels, separated by spaces. There are: {names}."),
        ),
        Blank::new("Seeds", OFFERED_SEEDS, "Runs of each setting."),
        Blank::new("Time limit", OFFERED_SECONDS, "Seconds for each run."),
        Blank::new(
            "Fraction",
            0,
            "0 runs every combination. With two levels of each factor, 1 runs a half, 2 a quarter.",
        ),
        Blank::new(
            "Figure",
            "",
            "What to analyse, such as operators, adw or seconds. Empty is what the goal minimises.",
        ),
        Blank::new(
            "CSV file",
            "",
            "If named, each run is appended to it at once, and a stopped study resumes from it.",
        ),
    ];
    Ok(Form::new(
        "Study methods and parameters",
        "start",
        blanks,
        start,
    ))
}

/// The parameter at its default, and at a lower value.
fn offered_factor(parameter: &Parameter) -> String {
    let share = if parameter.name == "cooling" {
        LOWER_COOLING_SHARE
    } else {
        LOWER_SHARE
    };
    let low = parameter.default * share;
    let low = if parameter.whole { low.ceil() } else { low };
    format!(
        "{}={},{}",
        parameter.name,
        decimal(low, 2),
        parameter.default
    )
}

fn start(answers: &[&str], view: View) -> Result<Requests> {
    let mut setup = view.setup.clone();
    Field::TimeLimit.set(&mut setup, view.line(), answers[3])?;
    let line = setup.line(view.line())?;
    let design = Design {
        subjects: vec![Subject {
            name: view.document.title(),
            job: setup.job(&line)?,
            line,
        }],
        methods: answers[0]
            .split(',')
            .map(str::parse::<Method>)
            .collect::<Result<_>>()?,
        parameters: answers[1]
            .split_whitespace()
            .map(Design::parse_levels)
            .collect::<Result<_>>()?,
        seeds: number(answers[2])?,
        fraction: number(answers[4])?,
        settings: Settings {
            parameters: Vec::new(),
            ..setup.settings
        },
    };
    let given = |index: usize| Some(answers[index]).filter(|answer| !answer.is_empty());
    Ok(vec![Request::Study {
        design: Box::new(design),
        response: given(5).map(Into::into),
        file: given(6).map(Into::into),
    }])
}
