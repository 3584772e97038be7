//! The event loop. It sleeps until a key, a signal, a solver or a study has something to say.

use std::io;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, at, bounded, never, select_biased};
use crossterm::event::Event;

use super::app::App;
use super::frame::Drawing;
use super::terminal::Session;
use super::theme::Theme;

/// A flood of input is drawn at least this often.
const LONGEST_BURST: Duration = Duration::from_millis(30);
/// Events that may wait before the input thread does.
const INPUT_BACKLOG: usize = 1024;
/// Shells report an end by a signal as this plus the signal's number.
const SIGNAL_EXIT: u8 = 128;

/// The numbers of the signals that ask the program to end.
#[cfg(unix)]
pub(super) fn signals() -> Receiver<i32> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])
    else {
        return never();
    };
    let (sender, receiver) = bounded(1);
    std::thread::spawn(move || signals.forever().try_for_each(|signal| sender.send(signal)));
    receiver
}

#[cfg(not(unix))]
pub(super) fn signals() -> Receiver<i32> {
    never()
}

/// The thread may stay blocked on a closed terminal; nothing waits for it.
fn input() -> Receiver<Event> {
    let (sender, receiver) = bounded(INPUT_BACKLOG);
    std::thread::spawn(move || {
        std::iter::from_fn(|| crossterm::event::read().ok())
            .try_for_each(|event| sender.send(event))
    });
    receiver
}

pub(super) fn run(
    app: &mut App,
    session: &mut Session,
    theme: Theme,
    signals: &Receiver<i32>,
) -> io::Result<ExitCode> {
    let input = input();
    let mut changed = true;
    while !app.has_quit() {
        if changed {
            session.set_mouse(app.uses_mouse())?;
            let mut drawing = Drawing::default();
            session
                .terminal
                .draw(|frame| drawing = app.draw(frame.buffer_mut(), theme))?;
            app.remember(drawing);
        }
        changed = true;
        let view = app.view();
        let (progress, result) = match view.results.live() {
            Some(live) => live.channels(),
            None => (never(), never()),
        };
        let news = view.background.channel();
        let tick = app.next_tick().map_or_else(never, at);
        select_biased! {
            recv(signals) -> signal => {
                return Ok(ExitCode::from(SIGNAL_EXIT + signal.unwrap_or(0) as u8));
            }
            recv(input) -> event => match event {
                Ok(event) => changed = handle_burst(app, event, &input),
                Err(_) => return Ok(ExitCode::FAILURE),
            },
            recv(result) -> result => app.finish_search(result.ok()),
            recv(progress) -> message => match message {
                Ok(first) => {
                    for message in std::iter::once(first).chain(progress.try_iter()) {
                        app.receive_progress(message);
                    }
                }
                Err(_) => app.finish_search(result.recv().ok()),
            },
            recv(news) -> news => {
                if let Ok(news) = news {
                    app.receive_news(news);
                }
            }
            recv(tick) -> _ => app.tick(),
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// Handles an event and those that wait behind it. Returns whether anything may look different.
fn handle_burst(app: &mut App, first: Event, input: &Receiver<Event>) -> bool {
    let start = Instant::now();
    let mut changed = app.handle(first);
    while !app.has_quit()
        && start.elapsed() < LONGEST_BURST
        && let Ok(event) = input.try_recv()
    {
        changed |= app.handle(event);
    }
    changed
}
