//! Asks what the cells of a skills matrix mean.

use super::dialog::{Dialog, Response};
use super::window::{BORDER_WIDTH, window};
use crate::error::Result;
use crate::files::sheet::{Book, Choices, Question};
use crate::report::summary::{capital, sentence};
use crate::tui::action::{Action, VERTICAL};
use crate::tui::canvas::{Canvas, Hit, pointer, wrap};
use crate::tui::keymap::KeyHint;
use crate::tui::model::view::View;
use crate::tui::request::Request;
use crate::tui::theme::{BOLD, KEY, PLAIN, SELECTED};

const WIDTH: i32 = 72;
const INDENT: i32 = 3;
const OWN_LEVELS: &str = "Other levels: say what each means";

pub(in crate::tui) struct SkillsQuestion {
    book: Book,
    choices: Choices,
    question: Question,
    /// The question's answers, and after them [`OWN_LEVELS`] if it is about levels.
    readings: Vec<String>,
    selected: usize,
}

impl SkillsQuestion {
    pub fn new(book: Book, choices: Choices, question: Question) -> Self {
        let is_about_levels = !question.answers[0].choices.skill_levels.is_empty();
        let readings = question.answers.iter().map(|it| capital(&it.reading));
        Self {
            readings: readings
                .chain(is_about_levels.then(|| OWN_LEVELS.into()))
                .collect(),
            book,
            choices,
            question,
            selected: 0,
        }
    }

    fn choose(&self, reading: usize) -> Response {
        let (book, answers) = (self.book.clone(), &self.question.answers);
        Response::Submit(vec![match answers.get(reading) {
            _ if reading >= self.readings.len() => return Response::Stay,
            Some(answer) => Request::ReadSkills(book, Box::new(self.choices.and(&answer.choices))),
            None => {
                let choices = [self.choices.clone(), answers[0].choices.clone()];
                Request::AskForLevels(book, Box::new(choices))
            }
        }])
    }
}

impl Dialog for SkillsQuestion {
    fn draw(&self, canvas: &mut Canvas) {
        let width = WIDTH.min(canvas.size().0 - BORDER_WIDTH);
        let doubt = sentence(&self.question.doubt);
        let readings: Vec<_> = self
            .readings
            .iter()
            .map(|it| wrap(it, width - INDENT))
            .collect();
        let rows = wrap(&doubt, width).len() + 1 + readings.iter().map(Vec::len).sum::<usize>();
        let mut canvas = window(canvas, "What does the matrix say?", width, rows as i32);
        let mut y = canvas.paragraph(0, 0, &doubt, BOLD) + 1;
        for (index, rows) in readings.iter().enumerate() {
            let is_selected = index == self.selected;
            canvas.hit([0, y, width, rows.len() as i32], Hit::Row(index));
            canvas.text(0, y, &format!("{}{}", pointer(is_selected), index + 1), KEY);
            for row in rows {
                canvas.text(INDENT, y, row, if is_selected { SELECTED } else { PLAIN });
                y += 1;
            }
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("↑↓", "choose", Action::Down),
            KeyHint::new("Enter", "read it so", Action::Enter),
            KeyHint::new("Esc", "cancel", Action::Back),
        ]
    }

    fn act(&mut self, action: Action, _: View) -> Result<Response> {
        Ok(match action {
            Action::Answer(digit @ '1'..='9') => self.choose(digit as usize - '1' as usize),
            Action::Enter => self.choose(self.selected),
            _ => {
                let moved = action.step(self.selected, self.readings.len(), VERTICAL);
                self.selected = moved.unwrap_or(self.selected);
                Response::usual(action)
            }
        })
    }

    fn click(&mut self, hit: Hit, _: View) -> Result<Response> {
        Ok(match hit {
            Hit::Row(reading) => self.choose(reading),
            _ => Response::Stay,
        })
    }
}
