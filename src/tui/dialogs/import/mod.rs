//! Shows how a table is read, asks what is in doubt, and lets the user change any role.

mod draw;
mod verdict;

use std::path::PathBuf;

use crossterm::event::KeyEvent;

use super::Browser;
use super::dialog::{Dialog, Response};
use crate::error::{Result, refuse};
use crate::files::sheet::{Assumption, Book, Choices, Review, Role};
use crate::files::{self, Loaded};
use crate::line::fields::STATION;
use crate::tui::action::{Action, HORIZONTAL, VERTICAL};
use crate::tui::canvas::{Canvas, Hit};
use crate::tui::keymap::KeyHint;
use crate::tui::model::fields::neighbour;
use crate::tui::model::view::View;
use crate::tui::model::wording::error_without_flags;
use crate::tui::request::Request;

/// The roles that have a key of their own. [`NEXT_ROLE`] goes through them all.
const ROLE_KEYS: [(char, &str, Role); 8] = [
    ('i', "id", Role::Id),
    ('n', "name", Role::Name),
    ('t', "time", Role::Time),
    ('p', "predecessors", Role::After),
    ('s', "successors", Role::Before),
    ('c', "current", Role::CURRENT),
    ('f', "fixed", Role::Attribute(STATION)),
    ('x', "leave out", Role::Ignored),
];
const NEXT_ROLE: char = 'r';
const ROW_IN_OR_OUT: char = ' ';
const HEADER: char = 'h';
const ORDER: char = 'o';
const ARCS_FILE: char = 'a';
const TURN: char = 'w';
const ENCODING: char = 'e';
const ENCODINGS: [&str; 11] = [
    "utf-8",
    "windows-1252",
    "windows-1250",
    "windows-1251",
    "windows-1254",
    "macintosh",
    "cp850",
    "gbk",
    "big5",
    "shift_jis",
    "euc-kr",
];

pub(in crate::tui) enum Source {
    /// The bytes are kept for another encoding.
    File(PathBuf, Vec<u8>),
    /// The rows go into the open line.
    Paste,
}

/// All that the user has said, which Ctrl-Z takes back a step at a time.
#[derive(Clone)]
struct State {
    book: Book,
    choices: Choices,
}

pub(in crate::tui) struct Import {
    source: Source,
    state: State,
    earlier: Vec<State>,
    review: Review,
    verdict: verdict::Verdict,
    row: usize,
    column: usize,
    /// While the user picks a file of precedence.
    browser: Option<Browser>,
}

impl Import {
    /// `review` is that of the book with these choices.
    pub fn new(source: Source, book: Book, choices: Choices, review: Review) -> Result<Self> {
        if review.columns.is_empty() {
            refuse!("the file has no table");
        }
        Ok(Self {
            source,
            verdict: verdict::of(&review, &choices),
            state: State { book, choices },
            earlier: Vec::new(),
            row: review.first_task(),
            // Most questions are about the times, which may stand far to the right.
            column: (review.question.as_ref())
                .and(review.column_of(Role::Time))
                .unwrap_or(0),
            review,
            browser: None,
        })
    }

    fn show(&mut self, state: State) -> Result<State> {
        let review = state.book.review(&state.choices)?;
        if (review.part, review.is_turned()) != (self.review.part, self.review.is_turned()) {
            self.row = review.first_task();
            self.column = 0;
        }
        self.row = self.row.min(review.rows().saturating_sub(1));
        self.column = self.column.min(review.columns.len().saturating_sub(1));
        self.verdict = verdict::of(&review, &state.choices);
        self.review = review;
        Ok(std::mem::replace(&mut self.state, state))
    }

    fn change(&mut self, change: impl FnOnce(&mut State)) -> Result<()> {
        let mut state = self.state.clone();
        change(&mut state);
        let old = self.show(state)?;
        self.earlier.push(old);
        Ok(())
    }

    /// A word about rows or columns is about the table in view, whichever is likeliest after it.
    fn change_table(&mut self, change: impl FnOnce(&mut Choices)) -> Result<()> {
        let part = self.review.part;
        self.change(|state| {
            state.choices = state.choices.and(&state.book.choice_of(part));
            change(&mut state.choices);
        })
    }

    fn give_role(&mut self, role: Role) -> Result<()> {
        let columns = self.review.with_role(self.column, role);
        self.change_table(|choices| choices.columns = columns)
    }

    fn role(&self) -> Role {
        let column = self.review.columns.get(self.column);
        column.map_or(Role::Ignored, |column| column.taken.role)
    }

    fn take_row_in_or_out(&mut self) -> Result<()> {
        let row = self.review.row(self.row);
        if row.is_header {
            refuse!("this row has the headers; {HEADER} makes it a row like the others");
        }
        let choice = Choices::row(row.is_left_out, &row.label);
        self.change_table(|choices| *choices = choices.and(&choice))
    }

    fn move_header(&mut self) -> Result<()> {
        let row = Some(self.row).filter(|&row| !self.review.row(row).is_header);
        let choice = self.review.with_header(row);
        self.change_table(|choices| {
            choices.columns.clear();
            *choices = choices.and(&choice);
        })
    }

    fn turn(&mut self) -> Result<()> {
        let side = if self.review.is_turned() {
            Assumption::TasksDown
        } else {
            Assumption::TasksAcross
        };
        self.change_table(|choices| {
            choices.columns.clear();
            choices.rows.clear();
            choices.assume.push(side);
        })
    }

    fn next_table(&mut self, forward: bool) -> Result<()> {
        let tables = self.state.book.tables();
        let part = (self.review.part + if forward { 1 } else { tables - 1 }) % tables;
        self.change(|state| {
            state.choices = Choices {
                encoding: state.choices.encoding.take(),
                is_addition: state.choices.is_addition,
                ..state.book.choice_of(part)
            };
        })
    }

    /// Goes from the precedence as found to the order of the list, then to none, and back.
    fn next_precedence(&mut self) -> Result<()> {
        let next = match self.state.choices.precedence.as_deref() {
            Some(Choices::ORDER) if self.verdict.lacks_precedence => None,
            Some(Choices::ORDER) => Some(Choices::NONE),
            Some(Choices::NONE) => None,
            _ => Some(Choices::ORDER),
        };
        self.change(|state| state.choices.precedence = next.map(String::from))
    }

    /// The text of a file, if its encoding can matter.
    fn encoded(&self) -> Option<&[u8]> {
        match &self.source {
            Source::File(_, bytes) if self.review.is_text() && !bytes.is_ascii() => Some(bytes),
            _ => None,
        }
    }

    /// Passes over the encodings that the file cannot be in, and ends with the guess again.
    fn next_encoding(&mut self, bytes: &[u8]) -> Result<()> {
        let now = self.state.choices.encoding.as_deref();
        let place = ENCODINGS.iter().position(|&name| Some(name) == now);
        let later = ENCODINGS[place.map_or(0, |place| place + 1)..].iter();
        let mut names = later.copied().map(Some).chain([None]);
        let read = |name| Some((name, Book::read(bytes, name).ok()?));
        let Some((name, book)) = names.find_map(read) else {
            return Ok(());
        };
        self.change(|state| {
            state.book.set_tables(book);
            state.choices.encoding = name.map(String::from);
        })
    }

    fn answer(&mut self, digit: char) -> Result<()> {
        let answers = self.review.question.iter().flat_map(|it| &it.answers);
        let Some((answer, _)) = answers.zip('1'..='9').find(|&(_, key)| key == digit) else {
            return Ok(());
        };
        let more = answer.choices.clone();
        self.change(|state| state.choices = state.choices.and(&more))
    }

    fn press(&mut self, key: char, view: View) -> Result<()> {
        let role = ROLE_KEYS.iter().find(|role| role.0 == key);
        match (key, role) {
            ('1'..='9', _) => self.answer(key),
            _ if self.review.columns.is_empty() => Ok(()),
            (_, Some(&(.., role))) => self.give_role(role),
            (NEXT_ROLE, _) => self.give_role(neighbour(&Role::all(), self.role(), true)),
            (ROW_IN_OR_OUT, _) => self.take_row_in_or_out(),
            (HEADER, _) => self.move_header(),
            (ORDER, _) => self.next_precedence(),
            (TURN, _) => self.turn(),
            (ENCODING, _) => match self.encoded().map(<[u8]>::to_vec) {
                Some(bytes) => self.next_encoding(&bytes),
                None => Ok(()),
            },
            (ARCS_FILE, _) => {
                let folder = match &self.source {
                    Source::File(path, _) => std::path::absolute(path).ok(),
                    Source::Paste => None,
                };
                let folder = folder.and_then(|path| Some(path.parent()?.into()));
                let folder = folder.unwrap_or_else(|| view.document.folder());
                self.browser = Some(Browser::to_pick(folder, "Open the file of precedence"));
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn import(&self, view: View) -> Result<Response> {
        if let Some(question) = &self.review.question {
            match question.answers.len() {
                1 => refuse!("press 1 if that reading is right, or mend the sheet"),
                count => refuse!("answer the question first, with a key from 1 to {count}"),
            }
        }
        let outcome = self.review.outcome.clone();
        let loaded = outcome.map_err(|error| error_without_flags(&error))?;
        // The dialog has shown the notices.
        let loaded = Loaded {
            notices: Vec::new(),
            ..loaded
        };
        Ok(Response::Close(match &self.source {
            Source::File(path, _) => vec![Request::Import(Box::new(loaded), path.clone())],
            Source::Paste => Request::to_paste(&loaded, view.document)?,
        }))
    }

    fn follow_browser(&mut self, response: Response) -> Result<Response> {
        let (Response::Close(requests) | Response::Submit(requests)) = response else {
            return Ok(Response::Stay);
        };
        if let [Request::Open(path)] = &requests[..] {
            let file = files::read_precedence(path, self.state.choices.encoding.as_deref())?;
            self.change_table(|choices| choices.precedence = None)?;
            let mut state = self.state.clone();
            state.book.set_precedence(Some(file));
            self.show(state)?;
        } else if !requests.is_empty() {
            return Ok(Response::Close(requests));
        }
        self.browser = None;
        Ok(Response::Stay)
    }
}

impl Dialog for Import {
    fn draw(&self, canvas: &mut Canvas) {
        match &self.browser {
            Some(browser) => browser.draw(canvas),
            None => draw::dialog(self, canvas),
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        if let Some(browser) = &self.browser {
            return browser.keys();
        }
        let letter = |key: char, label| KeyHint::new(key, label, Action::Answer(key));
        let order = match self.state.choices.precedence.as_deref() {
            Some(Choices::ORDER) => "any order",
            Some(Choices::NONE) => "precedence as found",
            _ => "keep order",
        };
        let has_tables = self.state.book.tables() > 1;
        let keys = [
            Some(KeyHint::new("Enter", "import", Action::Enter)),
            Some(KeyHint::new("Esc", "cancel", Action::Back)),
            Some(KeyHint::new("←→↑↓", "choose", Action::Right)),
            Some(KeyHint::new(
                "Space",
                "row in/out",
                Action::Answer(ROW_IN_OR_OUT),
            )),
            Some(letter(HEADER, "header")),
            has_tables.then(|| KeyHint::new("Tab", "next table", Action::Next)),
            Some(letter(ORDER, order)),
            Some(letter(ARCS_FILE, "precedence file")),
            Some(letter(TURN, "turn")),
            self.encoded().map(|_| letter(ENCODING, "encoding")),
            (!self.earlier.is_empty()).then(|| KeyHint::new("Ctrl-Z", "undo", Action::Undo)),
        ];
        keys.into_iter().flatten().collect()
    }

    fn act(&mut self, action: Action, view: View) -> Result<Response> {
        if let Some(browser) = &mut self.browser {
            let response = browser.act(action, view)?;
            return self.follow_browser(response);
        }
        match action {
            Action::Left | Action::Right => {
                let moved = action.step(self.column, self.review.columns.len(), HORIZONTAL);
                self.column = moved.unwrap_or(self.column);
            }
            Action::Next | Action::Previous => self.next_table(action == Action::Next)?,
            Action::Answer(key) => self.press(key.to_ascii_lowercase(), view)?,
            Action::Undo => {
                if let Some(state) = self.earlier.pop() {
                    self.show(state)?;
                }
            }
            Action::Enter => return self.import(view),
            _ => {
                let moved = action.step(self.row, self.review.rows(), VERTICAL);
                self.row = moved.unwrap_or(self.row);
            }
        }
        Ok(Response::usual(action))
    }

    /// A click on a row's number takes it in or out, and one on the chosen role goes to the next.
    fn click(&mut self, hit: Hit, view: View) -> Result<Response> {
        if let Some(browser) = &mut self.browser {
            let response = browser.click(hit, view)?;
            return self.follow_browser(response);
        }
        let rows = self.review.rows();
        let columns = self.review.columns.len();
        match hit {
            Hit::Tab(column) if column == self.column => self.press(NEXT_ROLE, view)?,
            Hit::Tab(column) if column < columns => self.column = column,
            Hit::Cell(row, column) if row < rows && column < columns => {
                self.row = row;
                self.column = column;
            }
            Hit::Row(row) if row < rows => {
                self.row = row;
                self.press(ROW_IN_OR_OUT, view)?;
            }
            _ => {}
        }
        Ok(Response::Stay)
    }

    fn take_key(&mut self, key: KeyEvent) -> bool {
        (self.browser.as_mut()).is_some_and(|browser| browser.take_key(key))
    }

    fn paste(&mut self, text: &str) -> bool {
        (self.browser.as_mut()).is_some_and(|browser| browser.paste(text))
    }
}
