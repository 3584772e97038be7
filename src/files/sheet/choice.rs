//! The third step of reading: the choice among the candidate readings.
//!
//! Each answer to each question is a candidate. Where all the answers to a question give the same
//! line, nobody need be asked. Where they differ, the user chooses.

use std::rc::Rc;

use super::cells::Sheet;
use super::choices::{Choices, Question, RowChoices};
use super::reading::Reading;
use super::review::Review;
use super::survey::{Other, Survey, upright};
use super::table::Table;
use super::{Book, account, conveyor, demand, pace, precedence, skills, tasks, template};
use crate::error::{Error, Result};
use crate::files::Loaded;
use crate::line::text::listing;
use crate::line::{Layout, Line, Side};

/// Fails only on a choice that names nothing in the book, or on a table far past the limits.
pub(super) fn review(book: &Book, choices: &Choices) -> Result<Review> {
    let turned =
        |part: &Rc<Sheet>| upright(part, &Choices::default()).unwrap_or_else(|_| part.clone());
    let sheets: Vec<Rc<Sheet>> = book.parts.iter().map(turned).collect();
    let survey = Survey::new(book, &sheets);
    let (mut review, questions) = candidate(&survey, choices)?;
    let line = review.outcome.as_ref().ok().map(|loaded| &loaded.line);
    let gives_another_line = |more: &Choices| {
        let other = candidate(&survey, &choices.and(more)).and_then(|(other, _)| other.outcome);
        line.is_none() || other.ok().map(|loaded| loaded.line).as_ref() != line
    };
    // The first answer is the reading at hand. A lone answer asks whether that is right at all.
    let matters = |question: &Question| match &question.answers[..] {
        [_] => line.is_some(),
        answers => answers
            .iter()
            .skip(1)
            .any(|answer| gives_another_line(&answer.choices)),
    };
    let question = questions.into_iter().find(matters);
    review.question = question;
    Ok(review)
}

/// The reading that these choices lead to, with every question that is still open.
fn candidate(survey: &Survey, choices: &Choices) -> Result<(Review, Vec<Question>)> {
    let book = survey.book;
    let (part, rivals) = survey.choose(choices)?;
    let sheet = upright(&book.parts[part], choices)?;
    let table = Table::find(&sheet, &RowChoices::of(choices)?);
    let place = (book.own_parts > 1).then(|| book.name_of(part));
    let in_place = |error| place.iter().fold(error, Error::at);
    table.check_length().map_err(in_place)?;
    let mut others = survey.others(part, choices)?;
    let station_rows = conveyor::has_station_rows(&table).filter(|_| choices.columns.is_empty());
    let mut reading = match station_rows {
        Some(station_rows) => conveyor::reading(&table, station_rows),
        None => Reading::of(&table, choices, &survey.demands).map_err(in_place)?,
    };
    let outcome = match station_rows {
        Some(station_rows) => {
            conveyor::read(&mut reading, station_rows, &mut others).map_err(in_place)
        }
        None => line(survey, &mut reading, &mut others, choices, place.as_deref()),
    };
    let outcome = outcome.and_then(|mut loaded| {
        read_skills(book, part, &mut reading, &mut loaded.line, choices)?;
        if let Some(place) = &place {
            for origin in &mut loaded.origins {
                *origin = format!("{place}, {origin}");
            }
            let hidden = if sheet.is_hidden {
                ", which is hidden"
            } else {
                ""
            };
            loaded.notices[0] = format!("{place}{hidden}: {}", loaded.notices[0]);
        }
        loaded.notices.extend(account::left_out(&reading, &others));
        let accounts = loaded.notices.len();
        loaded.notices.append(&mut reading.notices);
        loaded.notices.extend(book.notices.iter().cloned());
        loaded.line.within_limits()?;
        Ok((loaded, accounts))
    });
    if let Some(place) = &place {
        for question in &mut reading.questions {
            if !question.doubt.starts_with("sheet") {
                question.doubt = format!("{place}: {}", question.doubt);
            }
        }
    }
    let questions = rivals
        .into_iter()
        .chain(reading.questions.drain(..))
        .collect();
    Ok((
        Review::new(part, sheet.clone(), reading, outcome),
        questions,
    ))
}

/// Takes the workers from a table beside the `chosen` one.
fn read_skills(
    book: &Book,
    chosen: usize,
    reading: &mut Reading,
    line: &mut Line,
    choices: &Choices,
) -> Result<()> {
    let mut parts = book.skills_parts(choices)?;
    parts.retain(|&part| part != chosen);
    let told = choices.skills.as_deref();
    let is_wanted = |&part: &usize| match told {
        Some(sheet) => sheet != Choices::NONE,
        None => !book.parts[part].is_hidden,
    };
    let wanted: Vec<usize> = parts.iter().copied().filter(is_wanted).collect();
    match book.first_matrix(&wanted, line, choices)? {
        Some(mut matrix) => {
            reading.questions.extend(matrix.question.take());
            reading.notices.extend(matrix.give_to(line));
        }
        None if told.is_some_and(|sheet| sheet != Choices::NONE) => {
            return Err(skills::no_matrix(line).at("--skills"));
        }
        None if parts.is_empty() => {}
        None => {
            let names = listing(parts.iter().map(|&part| book.name_of(part)));
            reading.notices.push(format!(
                "left out: {names} (not read as the skills for these tasks)"
            ));
        }
    }
    Ok(())
}

/// The fourth step. `place` names the tasks' table, if there are others.
fn line(
    survey: &Survey,
    reading: &mut Reading,
    others: &mut [Other],
    choices: &Choices,
    place: Option<&str>,
) -> Result<Loaded> {
    let in_place = |error| place.iter().fold(error, Error::at);
    let mut tasks = tasks::read(reading, choices).map_err(in_place)?;
    precedence::read(reading, &mut tasks, others, choices, place)?;
    let demand = demand::read(reading, &mut tasks, &survey.demands, others)?;
    let mut loaded = tasks.loaded;
    loaded
        .notices
        .push(account::roles(reading, loaded.line.tasks.len()));
    reading
        .notices
        .extend(tasks::assignment::read(&mut loaded.line, others));
    if survey.book.is_template {
        loaded = template::read_rest(&survey.book.parts, loaded)?;
    } else if loaded
        .line
        .tasks
        .iter()
        .any(|task| task.side != Side::Either)
    {
        loaded.line.layout = Layout::TwoSided;
        let notice = "tasks have sides, so the layout is two-sided; --layout changes that";
        reading.notices.push(notice.into());
    }
    if loaded.line.pace.is_none() {
        pace::read(
            reading,
            &mut loaded.line,
            &tasks.times.reader,
            others,
            demand,
        );
    }
    pace::read_uptime_and_crossing(reading, &mut loaded.line);
    super::labelled::read_limits(reading, &mut loaded.line);
    Ok(loaded)
}
