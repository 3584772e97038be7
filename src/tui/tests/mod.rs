//! The screens, driven by keys and read as text.

mod editing;
mod reference;
mod robustness;
mod solving;

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::app::App;
use super::frame;
use super::model::recovery::Recovery;
use super::theme::Theme;

struct Driver {
    app: App,
    size: (u16, u16),
}

fn key(name: &str) -> Option<KeyEvent> {
    let held = [
        ("Ctrl-", KeyModifiers::CONTROL),
        ("Alt-", KeyModifiers::ALT),
        ("Shift-", KeyModifiers::SHIFT),
    ];
    let (name, modifiers) = held
        .iter()
        .find_map(|(prefix, modifier)| Some((name.strip_prefix(prefix)?, *modifier)))
        .unwrap_or((name, KeyModifiers::NONE));
    let code = match name {
        "↑" => KeyCode::Up,
        "↓" => KeyCode::Down,
        "←" => KeyCode::Left,
        "→" => KeyCode::Right,
        "Enter" => KeyCode::Enter,
        "Tab" => KeyCode::Tab,
        "Esc" => KeyCode::Esc,
        "Del" => KeyCode::Delete,
        "Ins" => KeyCode::Insert,
        "Backspace" => KeyCode::Backspace,
        "PgUp" => KeyCode::PageUp,
        "PgDn" => KeyCode::PageDown,
        "Home" => KeyCode::Home,
        "End" => KeyCode::End,
        "Space" => KeyCode::Char(' '),
        _ if modifiers == KeyModifiers::CONTROL => KeyCode::Char(name.to_lowercase().parse().ok()?),
        _ => name
            .parse()
            .map(KeyCode::Char)
            .ok()
            .or_else(|| Some(KeyCode::F(name.strip_prefix('F')?.parse().ok()?)))?,
    };
    Some(KeyEvent::new(code, modifiers))
}

impl Driver {
    fn new() -> Self {
        Self {
            app: App::new(
                Theme {
                    colour: true,
                    ascii: false,
                },
                Recovery::default(),
            ),
            size: (80, 24),
        }
    }

    /// A built-in line or a file, set to solve at once and the same way every time.
    fn with(line: impl AsRef<std::path::Path>) -> Self {
        let mut driver = Self::new();
        driver.app.open_at_start(line.as_ref()).unwrap();
        driver.app.setup.choose(crate::search::Method::Auto);
        driver.app.setup.settings =
            crate::balance::tests::budget(crate::search::Method::Auto, 1_000_000);
        driver
    }

    /// Keys by their names in the key table; any other word is typed.
    fn press(&mut self, keys: &str) -> &mut Self {
        for word in keys.split(' ') {
            let typed = || {
                word.chars()
                    .map(|character| KeyCode::Char(character).into())
                    .collect()
            };
            key(word)
                .map_or_else(typed, |key| vec![key])
                .into_iter()
                .for_each(|key| _ = self.app.handle(Event::Key(key)));
        }
        self
    }

    fn paste(&mut self, text: &str) -> &mut Self {
        self.app.handle(Event::Paste(text.into()));
        self
    }

    fn mouse(&mut self, kind: MouseEventKind, (column, row): (u16, u16)) -> &mut Self {
        self.app.handle(Event::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
        self
    }

    fn spot(&mut self, text: &str) -> (u16, u16) {
        let screen = self.screen();
        let found = screen
            .lines()
            .zip(0..)
            .find_map(|(line, row)| Some((line[..line.find(text)?].chars().count() as u16, row)));
        found.unwrap_or_else(|| panic!("{text:?} is not on the screen:\n{screen}"))
    }

    /// Waits for every search and study to end.
    fn settle(&mut self) -> &mut Self {
        while let Some(live) = &self.app.sitting.live {
            let result = live.solver.result.recv().ok();
            self.app.finish(result);
        }
        while self.app.background.studying.is_some()
            || matches!(self.app.background.scatter, Some((_, None)))
        {
            let news = self.app.background.news.recv().unwrap();
            self.app.hear(news);
        }
        self
    }

    fn buffer(&mut self) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.size.0, self.size.1));
        self.app.hits = frame::draw(&self.app, &mut buffer);
        buffer
    }

    fn screen(&mut self) -> String {
        self.buffer()
            .content
            .chunks(self.size.0.into())
            .map(|row| {
                row.iter()
                    .map(ratatui::buffer::Cell::symbol)
                    .collect::<String>()
                    + "\n"
            })
            .collect()
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        self.spot(text);
        self
    }
}
