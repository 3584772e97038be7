//! The forms themselves, and what each does with its answers.

use std::path::Path;

use super::{Blank, Form};
use crate::error::{Result, refuse};
use crate::line::text::{decimal, listing};
use crate::line::{Line, Pace, Time};
use crate::search::{Method, Settings};
use crate::study::generate::Recipe;
use crate::study::{Design, Study, Subject};
use crate::tui::actions::files::Next;
use crate::tui::app::{App, Screen};
use crate::tui::model::fields::{Field, number};
use crate::tui::model::setup::{Goal, Setup};
use crate::tui::screens::line;
use crate::tui::screens::runs::Pane;

impl Form {
    pub fn find(sought: &str) -> Self {
        Self::new(
            "Find",
            "find",
            vec![Blank::new(
                "Text",
                sought,
                "Looks through this table, in any letter case. F3 finds the next.",
            )],
            |app, answers| {
                app.line.sought = answers[0].into();
                line::find_next(app)
            },
        )
    }

    /// What a table of tasks mostly lacks.
    pub fn pace(line: &Line) -> Self {
        let (unit, setup) = (
            if line.time_unit.is_empty() {
                "the unit of the tasks"
            } else {
                &line.time_unit
            },
            Setup::default(),
        );
        let blanks = vec![
            Blank::new(
                "Available time",
                "",
                format!(
                    "The length of the shift, in {unit}. With the demand, it sets the cycle time."
                ),
            ),
            Blank::new(
                "Demand",
                Field::Demand.value(&setup, line),
                format!(
                    "Units of {} to make in that time.",
                    listing(line.models.iter().map(|model| &model.name))
                ),
            ),
            Blank::new(
                "Cycle time",
                "",
                format!(
                    "The takt, in {unit}, if you know it. It takes the place of the available time."
                ),
            ),
        ];
        Self::new(
            "Set the pace of the line",
            "accept",
            blanks,
            |app, answers| {
                let pace = match (answers[0], answers[2]) {
                    ("", "") => refuse!("type the available time or the cycle time"),
                    (available, "") => Pace::AvailableTime(Time::parse_typed(available)?),
                    (_, cycle) => Pace::CycleTime(Time::parse_typed(cycle)?),
                };
                app.edit(|line| {
                    line.pace = Some(pace);
                    line.set_demand(answers[1])?;
                    line.cycle_time().map(drop)
                })?;
                app.line = line::State::default();
                match app.document.problems.first() {
                    Some(problem) => line::go_to(app, problem.place),
                    None => app.show(Screen::Solve),
                }
                Ok(())
            },
        )
    }

    /// Asks for a few of the Solve screen's settings, then solves and shows the result's screen.
    fn goal(
        title: &'static str,
        app: &App,
        setup: Setup,
        fields: &'static [Field],
        screen: Screen,
    ) -> Self {
        let line = setup.outline(&app.document.line);
        let offered: Vec<String> = fields
            .iter()
            .map(|field| field.value(&setup, &line))
            .collect();
        let blanks = fields
            .iter()
            .zip(&offered)
            .map(|(field, value)| {
                Blank::new(field.label(), value, field.explanation(&setup, &line))
            })
            .collect();
        Self::new(title, "solve", blanks, move |app, answers| {
            let mut setup = setup.clone();
            // A value left as offered is no change: a cycle time that follows from the demand goes on following it.
            for (field, answer) in fields
                .iter()
                .zip(answers)
                .zip(&offered)
                .filter(|((_, answer), offered)| *answer != offered)
                .map(|(pair, _)| pair)
            {
                field
                    .set(&mut setup, &app.document.line, answer)
                    .map_err(|error| error.at(field.label()))?;
            }
            app.launch(&setup, false)?;
            (app.setup, app.stations.staffing) = (setup, false);
            app.show(screen);
            Ok(())
        })
    }

    fn from_plan(app: &App, goal: Goal) -> Result<Setup> {
        app.refuse_while_solving()?;
        let mut setup = Setup {
            from: app.plan_on_show().or(app.setup.from.clone()),
            ..app.setup.clone()
        };
        setup.aim(goal);
        setup.layout = setup
            .from
            .as_ref()
            .map(|plan| plan.layout)
            .filter(|&layout| layout != app.document.line.layout);
        if setup.plan()?.layout.is_two_sided() {
            refuse!("this works on u and straight plans, not on two-sided ones");
        }
        Ok(setup)
    }

    pub fn rebalance(app: &App) -> Result<Self> {
        Ok(Self::goal(
            "Rebalance with the fewest moves",
            app,
            Self::from_plan(app, Goal::Rebalance)?,
            &[Field::Demand, Field::Cycle],
            Screen::Stations,
        ))
    }

    pub fn resequence(app: &App) -> Result<Self> {
        if app.document.line.conveyor.is_empty() || app.sitting.plan().is_some() {
            let fields = &[Field::Demand, Field::Cycle, Field::Window];
            return Ok(Self::goal(
                "Order today's demand on this plan",
                app,
                Self::from_plan(app, Goal::Resequence)?,
                fields,
                Screen::Timeline,
            ));
        }
        let mut setup = app.setup.clone();
        setup.aim(Goal::Stoppage);
        Ok(Self::goal(
            "Order today's demand on the conveyor",
            app,
            setup,
            &[Field::Demand, Field::Cycle, Field::Window, Field::Walk],
            Screen::Timeline,
        ))
    }

    pub fn level(app: &App) -> Self {
        let mut setup = app.setup.clone();
        setup.aim(Goal::Level);
        Self::goal(
            "Level the demand",
            app,
            setup,
            &[Field::Weights, Field::Demand],
            Screen::Sequence,
        )
    }

    pub fn generate() -> Self {
        let usual = Recipe::DEFAULT;
        let blanks = vec![
            Blank::new(
                "Kind",
                usual.kind,
                "mixed: a mixed-model line. type1, type2, car: a conveyor whose times vary by product, by station, or by options.",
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
                "For a mixed-model line: the share of all pairs of tasks that precedence orders, 0 to 1.",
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
        Self::new(
            "Generate a random line",
            "generate",
            blanks,
            |app, answers| {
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
                app.leave_for(Next::Generated(Box::new(recipe.line()?)))
            },
        )
    }

    pub fn study(app: &App) -> Result<Self> {
        if app.setup.goal == Goal::Staffing {
            refuse!("a staffing table cannot be studied; choose another goal");
        } else if app.background.studying.is_some() {
            refuse!("a study is running; x stops it");
        }
        let methods = app.setup.methods(&app.document.line);
        let chosen =
            Some(app.setup.method(&app.document.line)).filter(|info| !info.parameters.is_empty());
        let info = chosen
            .or(methods.iter().find(|info| !info.parameters.is_empty()))
            .unwrap_or(&methods[0]);
        let lowered = |p: &crate::search::Parameter| {
            let low = p.default * if p.name == "cooling" { 0.8 } else { 0.5 };
            if p.whole { low.ceil() } else { low }
        };
        let levels: Vec<String> = info
            .parameters
            .iter()
            .take(2)
            .map(|p| format!("{}={},{}", p.name, decimal(lowered(p), 2), p.default))
            .collect();
        let mut names: Vec<&str> = methods
            .iter()
            .flat_map(|info| info.parameters)
            .map(|parameter| parameter.name)
            .collect();
        names.sort_unstable();
        names.dedup();
        let blanks = vec![
            Blank::new(
                "Methods",
                info.method,
                format!(
                    "Separated by commas: {}.",
                    listing(methods.iter().map(|info| info.method))
                ),
            ),
            Blank::new(
                "Parameters",
                levels.join(" "),
                format!(
                    "Each with its levels, separated by spaces. There are: {}.",
                    names.join(", ")
                ),
            ),
            Blank::new("Seeds", 5, "Runs of each setting."),
            Blank::new("Time limit", 1, "Seconds for each run."),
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
        Ok(Self::new(
            "Study methods and parameters",
            "start",
            blanks,
            start_study,
        ))
    }
}

fn start_study(app: &mut App, answers: &[&str]) -> Result<()> {
    let mut setup = app.setup.clone();
    Field::TimeLimit.set(&mut setup, &app.document.line, answers[3])?;
    let line = setup.line(&app.document.line)?;
    let design = Design {
        subjects: vec![Subject {
            name: app.document.title(),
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
    let study = Study::new(
        design,
        (1, 1),
        Some(Path::new(answers[6])).filter(|_| !answers[6].is_empty()),
    )?;
    let response = if answers[5].is_empty() {
        study.main_figure()
    } else {
        answers[5].into()
    };
    study.log.figure(&response)?;
    app.background.study(study, response);
    app.runs.pane = Pane::Study;
    Ok(())
}
