//! The application. It owns the model, the screens and the dialogs, passes input to the one in
//! front, and carries out what that requests.

mod editing;
mod input;
mod opening;
mod orders;
mod people;
mod plans;
mod requests;
mod saving;
mod solving;

use std::path::PathBuf;
use std::time::Instant;

use ratatui::buffer::Buffer;

use super::canvas::Hits;
use super::dialogs::Dialog;
use super::frame::{Drawing, Frame, Message};
use super::model::background::Background;
use super::model::document::Document;
use super::model::recent::Recent;
use super::model::recovery::Recovery;
use super::model::results::Results;
use super::model::setup::Setup;
use super::model::view::View;
use super::screens::Screens;
use super::scroll::Scrolled;
use super::theme::Theme;
use crate::error::Result;

/// What a [`View`] shows. It is apart from the screens, so that one can change while it reads this.
#[derive(Default)]
struct Workspace {
    document: Document,
    setup: Setup,
    results: Results,
    background: Background,
    recent: Recent,
}

impl Workspace {
    fn view(&self) -> View<'_> {
        View {
            document: &self.document,
            setup: &self.setup,
            results: &self.results,
            background: &self.background,
            recent: self.recent.files(),
        }
    }
}

/// Two runs, one after the other, that end in a comparison.
struct Comparison {
    /// `None` once it has started, or been called off.
    second: Option<Setup>,
}

pub(super) struct App {
    work: Workspace,
    comparison: Option<Comparison>,
    /// A result's file, while a dialog finds or imports its line.
    result_without_line: Option<PathBuf>,
    recovery: Recovery,
    screens: Screens,
    /// The last is in front. Any other waits unseen for it to close.
    dialogs: Vec<Scrolled<dyn Dialog>>,
    message: Option<Message>,
    hits: Hits,
    uses_mouse: bool,
    has_quit: bool,
}

impl App {
    pub fn new(recovery: Recovery, uses_mouse: bool) -> Self {
        Self {
            work: Workspace {
                recent: Recent::kept_in(recovery.folder()),
                ..Workspace::default()
            },
            comparison: None,
            result_without_line: None,
            recovery,
            screens: Screens::default(),
            dialogs: Vec::new(),
            message: None,
            hits: Hits::new(),
            uses_mouse,
            has_quit: false,
        }
    }

    pub fn view(&self) -> View<'_> {
        self.work.view()
    }

    pub fn uses_mouse(&self) -> bool {
        self.uses_mouse
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// All that is drawn.
    pub fn frame(&self) -> Frame<'_> {
        Frame {
            view: self.view(),
            screens: &self.screens,
            dialog: self.dialogs.last(),
            message: self.message.as_ref(),
        }
    }

    pub fn draw(&self, buffer: &mut Buffer, theme: Theme) -> Drawing {
        let drawing = self.frame().draw(buffer);
        theme.apply(buffer);
        drawing
    }

    /// Keeps what the user now sees, for the mouse and for the next drawing.
    pub fn remember(&mut self, drawing: Drawing) {
        self.hits = drawing.hits;
        self.screens.set_scrolls(drawing.screen_scrolls);
        if let (Some(dialog), Some((scrolls, room))) = (self.dialogs.last_mut(), drawing.dialog) {
            dialog.scrolls = scrolls;
            dialog.content.resize(room);
        }
    }

    /// When the screen next changes by itself.
    pub fn next_tick(&self) -> Option<Instant> {
        self.screens.current().next_tick()
    }

    pub fn tick(&mut self) {
        self.screens.current_mut().tick();
    }

    fn open_dialog(&mut self, dialog: impl Dialog) {
        self.dialogs = vec![Scrolled::new(Box::new(dialog))];
    }

    fn say(&mut self, text: impl Into<String>) {
        self.message = Some(Message {
            text: text.into(),
            is_error: false,
        });
    }

    fn show_error(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            self.message = Some(Message {
                text: error.to_string(),
                is_error: true,
            });
        }
    }
}
