//! What each level of a skills matrix means at this plant.

use crate::files::sheet::{Book, Choices};
use crate::tui::dialogs::form::{Blank, Form};
use crate::tui::request::Request;

pub(in crate::tui) fn levels(book: Book, [choices, offered]: [Choices; 2]) -> Form {
    let explanation = "For each level: no, yes for the standard pace, or a pace such as 75%.";
    let blanks = vec![Blank::new(
        "Levels",
        offered.skill_levels.join(", "),
        explanation,
    )];
    Form::new(
        "What do the levels mean?",
        "read",
        blanks,
        move |answers, _| {
            let choices = Choices {
                skill_levels: vec![answers[0].into()],
                ..choices.clone()
            };
            Ok(vec![Request::ReadSkills(book.clone(), Box::new(choices))])
        },
    )
}
