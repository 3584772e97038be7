//! Forms that ask for a few of the Solve screen's settings, then solve and show the result.

use std::rc::Rc;

use crate::error::{Result, refuse};
use crate::tui::action::ScreenId;
use crate::tui::dialogs::form::{Blank, Form};
use crate::tui::model::day::Day;
use crate::tui::model::fields::{Field, number};
use crate::tui::model::goal::Goal;
use crate::tui::model::setup::Setup;
use crate::tui::model::view::View;
use crate::tui::request::{Focus, Request};

pub(in crate::tui) fn rebalance(view: View) -> Result<Form> {
    let title = "Rebalance with the fewest moves";
    let setup = setup_from_plan(view, Goal::Rebalance)?;
    let fields = &[Field::Demand, Field::CycleTime, Field::MaxMoves];
    Ok(form(title, view, setup, fields, ScreenId::Stations))
}

pub(in crate::tui) fn resequence(view: View) -> Result<Form> {
    if view.line().conveyor.is_empty() || view.results.plan().is_some() {
        let title = "Order today's demand on this plan";
        let setup = setup_from_plan(view, Goal::Resequence)?;
        let fields = &[Field::Demand, Field::CycleTime, Field::Window];
        return Ok(form(title, view, setup, fields, ScreenId::Timeline));
    }
    let title = "Order today's demand on the conveyor";
    let setup = setup_for(view, Goal::Stoppage);
    let fields = &[Field::Demand, Field::CycleTime, Field::Window, Field::Walk];
    Ok(form(title, view, setup, fields, ScreenId::Timeline))
}

pub(in crate::tui) fn level(view: View) -> Form {
    let setup = setup_for(view, Goal::Level);
    let fields = &[Field::Weights, Field::Demand];
    form("Level the demand", view, setup, fields, ScreenId::Sequence)
}

/// For today's orders. `Goal::Stoppage` stands for the plan on show too.
pub(in crate::tui) fn day(view: View, goal: Goal) -> Result<Form> {
    view.results.refuse_while_solving()?;
    let Some(day) = view.setup.day.clone() else {
        refuse!("there are no orders yet; paste a list, or open one with Enter")
    };
    let (title, setup) = match goal {
        Goal::Level => ("Sequence for an even mix", setup_for(view, goal)),
        _ if view.results.plan().is_some() => (
            "Sequence for the fewest stops on this plan",
            setup_from_plan(view, Goal::Resequence)?,
        ),
        _ if view.line().conveyor.is_empty() => {
            refuse!("stops depend on the stations; balance the line first on Solve (2), or press v")
        }
        _ => (
            "Sequence for the fewest stops on the conveyor",
            setup_for(view, goal),
        ),
    };
    let line = setup.outline(view.line());
    let mut blanks = vec![
        Blank::new(
            "Already started",
            day.started,
            "So many of the list's first orders are on the line, and stay first.",
        ),
        Blank::new(
            "First launch",
            &day.start,
            "A time of day, such as 06:00. If empty, times count from the first launch.",
        ),
    ];
    let weights = Field::Weights;
    let offered = weights.shown(&setup, &line);
    if goal == Goal::Level {
        blanks.push(Blank::new(
            weights.label(),
            &offered,
            weights.explanation(&setup, &line),
        ));
    }
    Ok(Form::new(title, "solve", blanks, move |answers, view| {
        let day = Day {
            started: number(answers[0]).map_err(|error| error.at("Already started"))?,
            start: answers[1].into(),
            ..day.clone()
        };
        day.clock(view.line())
            .map_err(|error| error.at("First launch"))?;
        let mut setup = Box::new(setup.clone());
        if let Some(answer) = answers.get(2).filter(|answer| **answer != offered) {
            weights
                .set(&mut setup, view.line(), answer)
                .map_err(|error| error.at(weights.label()))?;
        }
        setup.demand = Some(day.demand());
        setup.day = Some(day);
        Ok(vec![
            Request::Solve(setup.clone()),
            Request::UseSetup(setup),
        ])
    }))
}

pub(super) fn setup_for(view: View, goal: Goal) -> Setup {
    let mut setup = view.setup.clone();
    setup.aim(goal);
    setup
}

pub(super) fn setup_from_plan(view: View, goal: Goal) -> Result<Setup> {
    view.results.refuse_while_solving()?;
    let mut setup = setup_for(view, goal);
    if let Some(plan) = view.results.plan() {
        setup.from = Some(Rc::new(plan.clone()));
    }
    let layout = setup.plan(view.line())?.layout;
    if layout.is_two_sided() {
        refuse!("this works on u and straight plans, not on two-sided ones");
    }
    setup.layout = (layout != view.line().layout).then_some(layout);
    Ok(setup)
}

fn form(
    title: &'static str,
    view: View,
    setup: Setup,
    fields: &'static [Field],
    screen: ScreenId,
) -> Form {
    let line = setup.outline(view.line());
    let offered: Vec<String> = fields
        .iter()
        .map(|field| field.shown(&setup, &line))
        .collect();
    let blanks = fields
        .iter()
        .zip(&offered)
        .map(|(field, value)| Blank::new(field.label(), value, field.explanation(&setup, &line)))
        .collect();
    Form::new(title, "solve", blanks, move |answers, view| {
        let mut setup = Box::new(setup.clone());
        for ((field, answer), offered) in fields.iter().zip(answers).zip(&offered) {
            // A value left as offered is no change: a cycle time that follows from the demand
            // goes on following it.
            if answer != offered {
                field
                    .set(&mut setup, view.line(), answer)
                    .map_err(|error| error.at(field.label()))?;
            }
        }
        Ok(vec![
            Request::Solve(setup.clone()),
            Request::UseSetup(setup),
            Request::Focus(Focus::Plan),
            Request::Show(screen),
        ])
    })
}
