//! The terminal interface.

mod actions;
mod app;
mod canvas;
mod dialogs;
mod events;
mod frame;
mod keymap;
mod model;
mod screens;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod widgets;

use std::io::IsTerminal;
use std::process::ExitCode;

use self::app::App;
use self::model::recovery::Recovery;
use self::terminal::Session;
use self::theme::Theme;
use crate::cli::Screens;
use crate::error::{Error, Result, refuse};

pub(crate) fn run(screens: &Screens) -> Result<ExitCode> {
    if !std::io::stdin().is_terminal() || !std::io::stdout().is_terminal() {
        refuse!(
            "the screens need a terminal; in a script use taktline balance, staffing, level or stoppage (see taktline --help)"
        );
    }
    let theme = Theme {
        colour: std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
        ascii: screens.ascii,
    };
    let mut app = App::new(theme, Recovery::start(Recovery::usual_folder()));
    app.mouse = !screens.no_mouse;
    for path in screens.file.iter().chain(&screens.result) {
        app.open_at_start(path)?;
    }
    app.offer_recovery();
    let signals = events::signals();
    let outcome =
        Session::start().and_then(|mut session| events::run(&mut app, &mut session, &signals));
    app.close();
    outcome.map_err(|error| Error::input(format!("the terminal failed: {error}")))
}
