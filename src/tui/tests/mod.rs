//! The screens, driven by keys and read as text.

mod dialogs;
mod editing;
mod importing;
mod input;
mod orders;
mod people;
mod plans;
mod reference;
mod robustness;
mod saving;
mod solving;
mod standard_work;
mod stations;
mod today;
mod variation;

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::app::App;

use super::model::recovery::Recovery;
use super::model::setup::Setup;
use super::model::view::View;
use super::request::Request;
use super::theme::Theme;
use crate::balance::Balance;
use crate::search::Method;

const FAN_LINE: &str = include_str!("../../../instances/fan-line.csv");

struct Driver {
    app: App,
    theme: Theme,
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
            app: App::new(Recovery::default(), true),
            theme: Theme {
                colour: true,
                ascii: false,
            },
            size: (80, 24),
        }
    }

    /// A built-in line or a file, set to solve at once and the same way every time.
    fn with(line: impl AsRef<std::path::Path>) -> Self {
        let mut driver = Self::new();
        driver.app.open_at_start(line.as_ref()).unwrap();
        driver.set_up(|setup| {
            setup.choose(Method::Auto);
            setup.settings = crate::balance::tests::budget(Method::Auto, 1_000_000);
            // With so few evaluations, not every seed finds e-bike's eight operators.
            setup.settings.seed = 3;
        });
        driver
    }

    fn view(&self) -> View<'_> {
        self.app.view()
    }

    fn request(&mut self, request: Request) {
        self.app.carry_out(vec![request]).unwrap();
    }

    fn set_up(&mut self, change: impl FnOnce(&mut Setup)) {
        let mut setup = Box::new(self.view().setup.clone());
        change(&mut setup);
        self.request(Request::UseSetup(setup));
    }

    /// Keys by their names in the key table; any other word is typed.
    fn press(&mut self, keys: &str) -> &mut Self {
        for word in keys.split(' ') {
            let typed = || {
                word.chars()
                    .map(|character| KeyCode::Char(character).into())
                    .collect()
            };
            for key in key(word).map_or_else(typed, |key| vec![key]) {
                self.app.handle(Event::Key(key));
            }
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
        while let Some(live) = self.view().results.live() {
            let (_, result) = live.channels();
            self.app.finish_search(result.recv().ok());
        }
        loop {
            let background = self.view().background;
            let is_scattering = background
                .scattering()
                .is_some_and(|it| it.scatter.is_none());
            if background.studying().is_none() && !is_scattering {
                break;
            }
            let news = background.channel().recv().unwrap();
            self.app.receive_news(news);
        }
        self
    }

    fn buffer(&mut self) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.size.0, self.size.1));
        let drawing = self.app.draw(&mut buffer, self.theme);
        self.app.remember(drawing);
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

    fn balance(&self) -> &Balance {
        let record = self.view().results.latest_balance();
        record.and_then(|it| it.balance()).unwrap()
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(
            !screen.contains(text),
            "{text:?} is on the screen:\n{screen}"
        );
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        self.spot(text);
        self
    }
}
