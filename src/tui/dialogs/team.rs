//! Who is here today, and what to ask of those who are.

use std::rc::Rc;

use super::dialog::{Dialog, Response};
use super::improve::{as_it_stands, solve};
use super::window::{BORDER_HEIGHT, BORDER_WIDTH, window};
use crate::balance::current_plan;
use crate::error::{Result, refuse};
use crate::line::Line;
use crate::report::summary::sentence;
use crate::tui::action::{Action, VERTICAL};
use crate::tui::canvas::{Canvas, Hit, fit, pointer, width_of, wrap};
use crate::tui::keymap::KeyHint;
use crate::tui::model::goal::Goal;
use crate::tui::model::view::View;
use crate::tui::model::wording::attendance;
use crate::tui::request::Focus;
use crate::tui::theme::{ALARM, BOLD, FAINT, KEY, PLAIN, SELECTED};

const WIDTH: i32 = 66;
const WIDEST_NAME: i32 = 28;
const TICK: char = ' ';
const SHORTEST_CYCLE: char = '1';
const FEWEST_PEOPLE: char = '2';
const FRAGILITY: char = '3';
/// The notice has at least these, so that the box keeps its size from tick to tick.
const NOTICE_ROWS: usize = 2;

pub(in crate::tui) struct Team {
    /// With the ticks so far.
    line: Line,
    /// Why no plan can be made for those present.
    lack: Option<String>,
    /// What a new plan stays close to.
    start: Option<&'static str>,
    selected: usize,
}

impl Team {
    pub fn new(view: View) -> Result<Self> {
        view.results.refuse_while_solving()?;
        let line = view.line().clone();
        let on_show = view.results.plan().map(|_| "the plan on show");
        Ok(Self {
            lack: lack(&line),
            start: line
                .has_current_plan()
                .then_some("the current plan")
                .or(on_show),
            line,
            selected: 0,
        })
    }

    fn tick(&mut self) {
        self.line.workers[self.selected].absent ^= true;
        self.lack = lack(&self.line);
    }

    fn ask(&self, question: char, view: View) -> Result<Response> {
        let line = &self.line;
        if let Some(lack) = &self.lack {
            refuse!("{lack}");
        } else if question == FEWEST_PEOPLE && line.cycle_time().is_err() {
            refuse!("the fewest people need a takt; give the line one on the Line screen");
        }
        let edit = view.document.edited(|edited| {
            edited.workers.clone_from(&line.workers);
            Ok(())
        })?;
        let from = if line.has_current_plan() {
            Some(current_plan(line)?)
        } else {
            view.results.plan().cloned()
        };
        let (goal, focus) = match question {
            FRAGILITY => (Goal::Fragility, Focus::Rows),
            _ if from.is_some() => (Goal::Rebalance, Focus::Plan),
            FEWEST_PEOPLE => (Goal::Operators, Focus::Plan),
            _ => (Goal::Cycle, Focus::Plan),
        };
        let mut setup = as_it_stands(view.setup, goal);
        setup.operators = line.present().count();
        setup.kept_operators = Some(setup.operators).filter(|_| question == SHORTEST_CYCLE);
        setup.from = from.map(Rc::new);
        let mut requests = solve(setup, focus);
        requests.insert(0, edit.into());
        Ok(Response::Close(requests))
    }

    fn questions(&self) -> [(char, String); 3] {
        let takt = match self.line.cycle_time() {
            Ok(takt) => format!("the takt of {}", self.line.duration(takt.to_f64())),
            Err(_) => "a takt, once the line has one".into(),
        };
        [
            (
                SHORTEST_CYCLE,
                "The shortest cycle for those present".into(),
            ),
            (FEWEST_PEOPLE, format!("The fewest people for {takt}")),
            (FRAGILITY, "Where this team is fragile".into()),
        ]
    }

    /// In as many columns as it takes to show everyone, or as fit.
    fn draw_people(&self, canvas: &mut Canvas) {
        let (width, height) = canvas.size();
        let workers = &self.line.workers;
        let longest = workers
            .iter()
            .map(|it| width_of(&it.name))
            .max()
            .unwrap_or(0);
        let name_width = longest.min(WIDEST_NAME);
        let pitch = name_width + width_of(" [x]  absent ");
        let rows = height.max(1) as usize;
        let (column, count) = (self.selected / rows, workers.len().div_ceil(rows));
        let columns = (canvas.scrolls()).visible("team", column, count, (width / pitch).max(1));
        if columns.end < count {
            canvas.right(width, height - 1, "›", BOLD);
        }
        let shown = workers.iter().enumerate().skip(columns.start * rows);
        for (place, (index, worker)) in shown.take(columns.len() * rows).enumerate() {
            let (x, y) = ((place / rows) as i32 * pitch, (place % rows) as i32);
            let is_selected = index == self.selected;
            let mark = if worker.absent { 'x' } else { ' ' };
            let name = fit(&worker.name, name_width);
            let text = format!("{}[{mark}] {name}", pointer(is_selected));
            let end = canvas.text(x, y, &text, if is_selected { SELECTED } else { PLAIN });
            canvas.text(end + 1, y, if worker.absent { "absent" } else { "" }, ALARM);
            canvas.hit([x, y, pitch, 1], Hit::Row(index));
        }
    }
}

fn lack(line: &Line) -> Option<String> {
    if line.present().next().is_none() {
        return Some("everyone is absent".into());
    }
    line.tasks
        .iter()
        .find_map(|task| line.lacks_skill_for(task))
}

impl Dialog for Team {
    fn draw(&self, canvas: &mut Canvas) {
        let (all_width, all_height) = canvas.size();
        let width = WIDTH.min(all_width - BORDER_WIDTH);
        let (notice, style) = match (&self.lack, self.start) {
            (Some(lack), _) => (format!("! {}", sentence(lack)), ALARM),
            (None, Some(start)) => (
                format!("As few tasks of {start} move as the answer allows."),
                FAINT,
            ),
            (None, None) => (String::new(), FAINT),
        };
        let questions = self.questions();
        let below = (1 + questions.len() + wrap(&notice, width).len().max(NOTICE_ROWS)) as i32;
        let rows = (self.line.workers.len() as i32)
            .min(all_height - BORDER_HEIGHT - below)
            .max(1);
        let title = format!("Who is absent? {}", attendance(&self.line));
        let mut canvas = window(canvas, &title, width, rows + below);
        self.draw_people(&mut canvas.part([0, 0, width, rows]));
        for ((key, question), y) in questions.iter().zip(rows + 1..) {
            canvas.text(1, y, &key.to_string(), KEY);
            canvas.text(3, y, question, BOLD);
            canvas.hit([0, y, width, 1], Hit::Action(Action::Answer(*key)));
        }
        canvas.paragraph(0, rows + 1 + questions.len() as i32, &notice, style);
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("↑↓", "choose", Action::Down),
            KeyHint::new("Space", "tick", Action::Answer(TICK)),
            KeyHint::new("1 Enter", "shortest cycle", Action::Enter),
            KeyHint::new("2", "fewest people", Action::Answer(FEWEST_PEOPLE)),
            KeyHint::new("3", "fragility", Action::Answer(FRAGILITY)),
            KeyHint::new("Esc", "cancel", Action::Back),
        ]
    }

    fn act(&mut self, action: Action, view: View) -> Result<Response> {
        match action {
            Action::Answer(TICK | 'x') => self.tick(),
            Action::Answer(key @ (SHORTEST_CYCLE | FEWEST_PEOPLE | FRAGILITY)) => {
                return self.ask(key, view);
            }
            Action::Enter => return self.ask(SHORTEST_CYCLE, view),
            _ => {
                let moved = action.step(self.selected, self.line.workers.len(), VERTICAL);
                self.selected = moved.unwrap_or(self.selected);
            }
        }
        Ok(Response::usual(action))
    }

    fn click(&mut self, hit: Hit, _: View) -> Result<Response> {
        if let Hit::Row(worker) = hit
            && worker < self.line.workers.len()
        {
            self.selected = worker;
            self.tick();
        }
        Ok(Response::Stay)
    }
}
