//! The forms of a simulation and of a table of risks. Each is a single act, and leaves the goal as it is.

use super::goals::{setup_for, setup_from_plan};
use crate::balance::simulation::FEWEST_CYCLES;
use crate::error::Result;
use crate::line::Share;
use crate::tui::action::ScreenId;
use crate::tui::dialogs::form::{Blank, Form};
use crate::tui::model::fields::Field;
use crate::tui::model::goal::Goal;
use crate::tui::model::setup::Setup;
use crate::tui::model::view::View;
use crate::tui::request::{Focus, Request};

/// What is offered where the line says nothing of them.
const OFFERED_VARIATION: Share = Share::percent(10);
const OFFERED_CYCLES: u64 = 400;

pub(in crate::tui) fn simulate(view: View) -> Result<Form> {
    let mut setup = setup_from_plan(view, Goal::Simulate)?;
    setup.variation = setup.variation.or(setup.plan(view.line())?.variation);
    if setup.outline(view.line()).total_demand() < FEWEST_CYCLES {
        setup.cycles.get_or_insert(OFFERED_CYCLES);
    }
    let fields = &[Field::Variation, Field::Cycles, Field::Shifts, Field::Seed];
    Ok(form("Simulate this plan", view, setup, fields))
}

pub(in crate::tui) fn risks(view: View) -> Form {
    let setup = setup_for(view, Goal::Risks);
    form("How much do times vary?", view, setup, &[Field::Variation])
}

fn form(title: &'static str, view: View, mut setup: Setup, fields: &'static [Field]) -> Form {
    if !setup.times_vary(view.line()) {
        setup.variation = Some(OFFERED_VARIATION);
    }
    let line = setup.outline(view.line());
    let blank = |field: &Field| {
        Blank::new(
            field.label(),
            field.shown(&setup, &line),
            field.explanation(&setup, &line),
        )
    };
    let blanks = fields.iter().map(blank).collect();
    Form::new(title, "run", blanks, move |answers, view| {
        let (mut run, mut kept) = (Box::new(setup.clone()), Box::new(view.setup.clone()));
        for (field, answer) in fields.iter().zip(answers) {
            field
                .set(&mut run, view.line(), answer)
                .map_err(|error| error.at(field.label()))?;
        }
        kept.variation = run
            .variation
            .filter(|&it| Some(it) != view.line().variation);
        kept.shifts = run.shifts;
        kept.cycles = run.cycles.filter(|&it| it != line.total_demand());
        let (screen, focus) = match run.goal {
            Goal::Simulate => (ScreenId::Timeline, Focus::Plan),
            _ => (ScreenId::Stations, Focus::Rows),
        };
        Ok(vec![
            Request::Solve(run),
            Request::UseSetup(kept),
            Request::Show(screen),
            Request::Focus(focus),
        ])
    })
}
