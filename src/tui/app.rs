//! The state of the screens, and the way from an event to an action.

use std::rc::Rc;

use crossterm::event::{Event, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use strum::{Display, IntoStaticStr, VariantArray};

use super::actions::history::History;
use super::canvas::{Hit, Hits};
use super::dialogs::Dialog;
use super::keymap::{self, Action, Context};
use super::model::background::Background;
use super::model::document::Document;
use super::model::record::Record;
use super::model::recovery::Recovery;
use super::model::setup::Setup;
use super::model::sitting::Sitting;
use super::screens::{line, runs, sequence, solve, start, stations, timeline};
use super::theme::Theme;
use super::widgets::entry::Entry;
use crate::error::Result;
use crate::report::summary;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
pub(super) enum Screen {
    #[default]
    Start,
    Line,
    Solve,
    Stations,
    Sequence,
    Timeline,
    Runs,
}

pub(super) struct Message {
    pub text: String,
    pub is_error: bool,
}

/// A reader's notices for the screens, without the flags that they name for the commands.
pub(super) fn sentences(notices: &[String]) -> String {
    let sentence =
        |notice: &String| summary::sentence(notice.split("; --").next().unwrap_or(notice));
    notices.iter().map(sentence).collect::<Vec<_>>().join(" ")
}

pub(super) struct App {
    pub theme: Theme,
    pub mouse: bool,
    pub quit: bool,
    pub screen: Screen,
    pub dialog: Option<Dialog>,
    pub message: Option<Message>,
    /// The text being typed into a cell or a setting.
    pub typing: Option<Entry>,
    pub hits: Hits,

    pub document: Document,
    /// Whether a line has been opened or begun.
    pub has_line: bool,
    pub setup: Setup,
    pub sitting: Sitting,
    pub history: History,
    /// A result that was changed by hand, until it is saved.
    pub unsaved_result: Option<Rc<Record>>,
    /// Runs that wait for the present one, and where to go when the last ends.
    pub queue: Vec<Setup>,
    pub afterwards: Option<Screen>,
    pub background: Background,
    pub recovery: Recovery,

    pub start: start::State,
    pub line: line::State,
    pub solve: solve::State,
    pub stations: stations::State,
    pub sequence: sequence::State,
    pub timeline: timeline::State,
    pub runs: runs::State,
}

impl App {
    pub fn new(theme: Theme, recovery: Recovery) -> Self {
        Self {
            theme,
            mouse: true,
            quit: false,
            screen: Screen::Start,
            dialog: None,
            message: None,
            typing: None,
            hits: Vec::new(),
            document: Document::default(),
            has_line: false,
            setup: Setup::default(),
            sitting: Sitting::default(),
            history: History::default(),
            unsaved_result: None,
            queue: Vec::new(),
            afterwards: None,
            background: Background::default(),
            recovery,
            start: start::State::default(),
            line: line::State::default(),
            solve: solve::State::default(),
            stations: stations::State::default(),
            sequence: sequence::State::default(),
            timeline: timeline::State::default(),
            runs: runs::State::default(),
        }
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.message = Some(Message {
            text: text.into(),
            is_error: false,
        });
    }

    pub fn complain(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            self.message = Some(Message {
                text: error.to_string(),
                is_error: true,
            });
        }
    }

    pub fn is_moving(&self) -> bool {
        self.stations.moving.is_some() || self.sequence.swap_with.is_some()
    }

    /// The tables of keys that apply now, the innermost first.
    pub fn contexts(&self) -> Vec<Context> {
        match self.screen {
            _ if self.dialog.is_some() => vec![Context::Dialog, Context::Always],
            _ if self.typing.is_some() => vec![Context::Typing, Context::Always],
            _ if self.is_moving() => vec![Context::Moving, Context::Always],
            Screen::Line if self.line.in_table => vec![Context::Cells, Context::Always],
            screen => vec![Context::On(screen), Context::Screens, Context::Always],
        }
    }

    /// Returns whether anything may look different.
    pub fn handle(&mut self, event: Event) -> bool {
        let outcome = match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.press(key),
            Event::Paste(text) => self.paste(&text),
            Event::Mouse(mouse)
                if self.mouse
                    && !matches!(mouse.kind, MouseEventKind::Moved | MouseEventKind::Up(_)) =>
            {
                self.point(mouse)
            }
            Event::Resize(..) => Ok(()),
            _ => return false,
        };
        self.complain(outcome);
        if let Some(error) = self.recovery.failure() {
            self.complain(Err(error.at("no recovery copy can be kept, so save often")));
        }
        true
    }

    fn press(&mut self, key: KeyEvent) -> Result<()> {
        self.message = None;
        if self.dialog.is_none()
            && self.typing.is_none()
            && self.screen == Screen::Line
            && self.line.in_table
            && keymap::typed(key).is_some()
        {
            self.typing = Some(Entry::default());
        }
        let taken = match (&mut self.dialog, &mut self.typing) {
            (Some(dialog), _) => dialog.take_key(key),
            (_, Some(entry)) => entry.take_key(key),
            _ => false,
        };
        let answer = keymap::typed(key)
            .filter(|_| self.dialog.is_some())
            .map(Action::Answer);
        // An arrow that the text being typed does not take moves on, as in a spreadsheet.
        let cells =
            (self.typing.is_some() && self.screen == Screen::Line).then_some(Context::Cells);
        let contexts: Vec<Context> = self.contexts().into_iter().chain(cells).collect();
        answer
            .or_else(|| keymap::action(&contexts, key))
            .filter(|_| !taken)
            .map_or(Ok(()), |action| self.act(action))
    }

    fn paste(&mut self, text: &str) -> Result<()> {
        self.message = None;
        match (&mut self.dialog, &mut self.typing) {
            (Some(dialog), _) => dialog.paste(text),
            (_, Some(entry)) => entry.paste(text),
            _ if self.screen == Screen::Line => return line::paste(self, text),
            _ => self.say("To paste cells, go to the Line screen with 1."),
        }
        Ok(())
    }

    fn point(&mut self, mouse: MouseEvent) -> Result<()> {
        let under = self
            .hits
            .iter()
            .rfind(|(area, _)| area.contains((mouse.column, mouse.row).into()))
            .map(|(_, hit)| *hit);
        match (mouse.kind, under) {
            (MouseEventKind::ScrollUp, _) if self.typing.is_none() => self.act(Action::Up),
            (MouseEventKind::ScrollDown, _) if self.typing.is_none() => self.act(Action::Down),
            (MouseEventKind::Drag(MouseButton::Left), Some(hit))
                if self.dialog.is_none() && self.screen == Screen::Stations =>
            {
                stations::drag(self, hit);
                Ok(())
            }
            (MouseEventKind::Down(MouseButton::Left), Some(hit)) => {
                self.message = None;
                self.click(hit)
            }
            _ => Ok(()),
        }
    }

    fn click(&mut self, hit: Hit) -> Result<()> {
        if let Hit::Action(action) = hit {
            return self.act(action);
        }
        if let Some(dialog) = self.dialog.take() {
            return dialog.click(self, hit);
        }
        self.accept_typing()?;
        match self.screen {
            Screen::Start => return start::click(self, hit),
            Screen::Stations => return stations::click(self, hit),
            Screen::Line => line::click(self, hit),
            Screen::Solve => solve::click(self, hit),
            Screen::Sequence => sequence::click(self, hit),
            Screen::Timeline => timeline::click(self, hit),
            Screen::Runs => runs::click(self, hit),
        }
        Ok(())
    }

    /// Puts the text being typed where it belongs. Text that does not fit there stays open, to be corrected.
    pub fn accept_typing(&mut self) -> Result<()> {
        let Some(text) = self.typing.as_ref().map(|entry| entry.text().to_owned()) else {
            return Ok(());
        };
        if self.screen == Screen::Line {
            line::accept(self, &text)
        } else {
            solve::accept(self, &text)
        }?;
        self.typing = None;
        Ok(())
    }

    /// The screen has the first say, then the actions that work everywhere.
    pub fn act(&mut self, action: Action) -> Result<()> {
        if let Some(dialog) = self.dialog.take() {
            return dialog.act(self, action);
        }
        if action == Action::Back && self.typing.take().is_some() {
            return Ok(());
        }
        let was_typing = self.typing.is_some();
        if let Err(error) = self.accept_typing() {
            if action != Action::Quit {
                return Err(error);
            }
            self.typing = None;
        }
        let done = match self.screen {
            Screen::Start => start::act(self, action)?,
            Screen::Line => line::act(self, action)?,
            Screen::Solve => (was_typing && action == Action::Enter) || solve::act(self, action)?,
            Screen::Stations => stations::act(self, action)?,
            Screen::Sequence => sequence::act(self, action)?,
            Screen::Timeline => timeline::act(self, action)?,
            Screen::Runs => runs::act(self, action)?,
        };
        if done {
            Ok(())
        } else {
            self.act_anywhere(action)
        }
    }
}
