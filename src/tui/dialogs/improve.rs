//! The ways to improve today's line.

use std::rc::Rc;

use super::dialog::{Dialog, Response};
use super::window::{BORDER_WIDTH, window};
use crate::balance::{current_balance, current_plan};
use crate::error::{Result, refuse};
use crate::line::Line;
use crate::line::text::counted;
use crate::search::Method;
use crate::tui::action::{Action, ScreenId, VERTICAL};
use crate::tui::canvas::{Canvas, Hit, pointer, wrap};
use crate::tui::keymap::KeyHint;
use crate::tui::model::goal::Goal;
use crate::tui::model::setup::Setup;
use crate::tui::model::view::View;
use crate::tui::request::{Focus, Request, Requests};
use crate::tui::theme::{BOLD, FAINT, KEY, SELECTED};

const WIDTH: i32 = 66;
const INDENT: i32 = 4;
const WAYS: [&str; 3] = [
    "Within today's stations",
    "With the fewest operators",
    "Move by move",
];

pub(in crate::tui) struct Improve {
    explanations: [String; WAYS.len()],
    selected: usize,
}

impl Improve {
    pub fn new(view: View) -> Result<Self> {
        view.results.refuse_while_solving()?;
        let line = view.line();
        if !line.has_current_plan() {
            refuse!(
                "the line has no current plan to improve; give its tasks their stations, \
                 or solve and accept the plan with c on the Stations screen"
            );
        }
        let operators = counted(current_balance(line)?.metrics.operators, "operator");
        let takt = match line.cycle_time() {
            Ok(takt) => format!("the takt of {}", line.duration(takt.to_f64())),
            Err(_) => "a takt that you give".into(),
        };
        Ok(Self {
            explanations: [
                format!("The shortest cycle for {operators}, and then the fewest moves."),
                format!("As few as meet {takt}, and then the fewest moves."),
                format!("The shortest cycle for {operators} after each further move."),
            ],
            selected: 0,
        })
    }

    fn choose(way: usize, view: View) -> Result<Response> {
        let (line, setup) = (view.line(), view.setup);
        Ok(Response::Close(match way {
            0 => rebalance_today(line, setup, true)?,
            1 if line.cycle_time().is_err() => vec![Request::AskForTakt],
            1 => rebalance_today(line, setup, false)?,
            _ => solve(from_today(line, setup, Goal::Moves)?, Focus::Rows),
        }))
    }
}

pub(super) fn rebalance_today(
    line: &Line,
    setup: &Setup,
    keeps_operators: bool,
) -> Result<Requests> {
    let mut setup = from_today(line, setup, Goal::Rebalance)?;
    let today = setup.from.as_ref().filter(|_| keeps_operators);
    setup.kept_operators = today.map(|plan| plan.head_count());
    Ok(solve(setup, Focus::Plan))
}

fn from_today(line: &Line, setup: &Setup, goal: Goal) -> Result<Setup> {
    Ok(Setup {
        from: Some(Rc::new(current_plan(line)?)),
        ..as_it_stands(setup, goal)
    })
}

/// It is the line as it stands that is solved, whatever was tried for one run on the Solve screen.
pub(super) fn as_it_stands(setup: &Setup, goal: Goal) -> Setup {
    let mut setup = Setup {
        goal,
        settings: setup.settings.clone(),
        load_rule: setup.load_rule,
        max_run: setup.max_run,
        opening: setup.opening,
        day: setup.day.clone(),
        ..Setup::default()
    };
    setup.choose(Method::Auto);
    setup
}

pub(super) fn solve(setup: Setup, focus: Focus) -> Requests {
    vec![
        Request::Solve(Box::new(setup)),
        Request::Focus(focus),
        Request::Show(ScreenId::Stations),
    ]
}

impl Dialog for Improve {
    fn draw(&self, canvas: &mut Canvas) {
        let width = WIDTH.min(canvas.size().0 - BORDER_WIDTH);
        let rows = self
            .explanations
            .each_ref()
            .map(|it| wrap(it, width - INDENT));
        let height = rows.iter().map(|rows| rows.len() as i32 + 2).sum::<i32>() - 1;
        let mut canvas = window(canvas, "Improve today's line", width, height);
        let mut y = 0;
        for (way, (name, rows)) in WAYS.iter().zip(&rows).enumerate() {
            let is_selected = way == self.selected;
            canvas.hit([0, y, width, rows.len() as i32 + 1], Hit::Row(way));
            canvas.text(0, y, &format!("{}{}", pointer(is_selected), way + 1), KEY);
            canvas.text(INDENT, y, name, if is_selected { SELECTED } else { BOLD });
            for row in rows {
                y += 1;
                canvas.text(INDENT, y, row, FAINT);
            }
            y += 2;
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("1", "today's stations", Action::Answer('1')),
            KeyHint::new("2", "fewest operators", Action::Answer('2')),
            KeyHint::new("3", "by move", Action::Answer('3')),
            KeyHint::new("Enter", "solve", Action::Enter),
            KeyHint::new("Esc", "cancel", Action::Back),
        ]
    }

    fn act(&mut self, action: Action, view: View) -> Result<Response> {
        match action {
            Action::Answer('1') => Self::choose(0, view),
            Action::Answer('2') => Self::choose(1, view),
            Action::Answer('3') => Self::choose(2, view),
            Action::Enter => Self::choose(self.selected, view),
            _ => {
                let moved = action.step(self.selected, WAYS.len(), VERTICAL);
                self.selected = moved.unwrap_or(self.selected);
                Ok(Response::usual(action))
            }
        }
    }

    fn click(&mut self, hit: Hit, view: View) -> Result<Response> {
        match hit {
            Hit::Row(way) if way < WAYS.len() => Self::choose(way, view),
            _ => Ok(Response::Stay),
        }
    }
}
