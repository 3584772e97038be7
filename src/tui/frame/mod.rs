//! What surrounds every screen: the header, the tabs, the message and the footer.

mod footer;
mod header;

use ratatui::buffer::Buffer;

use super::canvas::{Canvas, Hits, LEAST_HEIGHT, LEAST_WIDTH, wrap};
use super::dialogs::Dialog;
use super::model::view::View;
use super::screens::Screens;
use super::scroll::{Scrolled, Scrolls};
use super::theme::{ALARM, BOLD, PLAIN};

pub(super) struct Message {
    pub text: String,
    pub is_error: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub view: View<'a>,
    pub screens: &'a Screens,
    pub dialog: Option<&'a Scrolled<dyn Dialog>>,
    pub message: Option<&'a Message>,
}

/// Where things came to lie. Drawing changes no state: it returns this.
#[derive(Default)]
pub(super) struct Drawing {
    pub hits: Hits,
    pub screen_scrolls: Scrolls,
    /// The dialog's scrolls, and the width and height that it had to fit in.
    pub dialog: Option<(Scrolls, (i32, i32))>,
}

impl Frame<'_> {
    pub fn draw(self, buffer: &mut Buffer) -> Drawing {
        let mut drawing = Drawing {
            screen_scrolls: self.screens.scrolls().clone(),
            ..Drawing::default()
        };
        let mut canvas = Canvas::new(buffer, &mut drawing.hits, &mut drawing.screen_scrolls);
        let (width, height) = canvas.size();
        if width < LEAST_WIDTH || height < LEAST_HEIGHT {
            self.ask_for_room(&mut canvas);
            return drawing;
        }
        header::draw(&mut canvas, self.view, self.screens);
        let bottom = height - footer::ROWS;
        let mut message = self
            .message
            .map_or_else(Vec::new, |message| wrap(&message.text, width - 4));
        message.truncate(height as usize / 4);
        let message_top = bottom - message.len() as i32;
        let body = [0, header::ROWS, width, bottom - header::ROWS];
        self.screens
            .current()
            .draw(&mut canvas.part(body), self.view);
        if let Some(dialog) = self.dialog {
            canvas.ignore_mouse();
            let mut scrolls = dialog.scrolls.clone();
            let mut layer = canvas.layer([0, 1, width, message_top - 1], &mut scrolls);
            let room = layer.size();
            dialog.content.draw(&mut layer);
            drawing.dialog = Some((scrolls, room));
        }
        self.draw_message(&mut canvas, message_top, &message);
        let mut footer = canvas.part([0, bottom, width, footer::ROWS]);
        match self.dialog {
            Some(dialog) => footer::draw_for_dialog(&mut footer, &*dialog.content),
            None => footer::draw_for_screen(&mut footer, self.view, self.screens),
        }
        drawing
    }

    fn ask_for_room(self, canvas: &mut Canvas) {
        let dialog = if self.dialog.is_some() {
            " A dialog is open: Esc closes it."
        } else {
            ""
        };
        let text = format!(
            "Enlarge the window to {LEAST_WIDTH}×{LEAST_HEIGHT} or more. Ctrl-Q quits.{dialog}"
        );
        canvas.paragraph(0, 0, &text, PLAIN);
    }

    fn draw_message(self, canvas: &mut Canvas, top: i32, rows: &[String]) {
        let is_error = self.message.is_some_and(|message| message.is_error);
        let (mark, style) = if is_error {
            ("✕", ALARM)
        } else {
            ("»", BOLD)
        };
        for (y, row) in (top..).zip(rows) {
            let mark = if y == top { mark } else { " " };
            canvas.clear([0, y, canvas.size().0, 1]);
            canvas.text(1, y, &format!("{mark} {row}"), style);
        }
    }
}
