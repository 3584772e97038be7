//! The event loop. It sleeps until a key, a signal, a solver or a study has something to say.

use std::io;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, at, bounded, never, select_biased};

use super::app::App;
use super::frame;
use super::terminal::Session;

/// A flood of input is drawn at least this often.
const LONGEST_BURST: Duration = Duration::from_millis(30);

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
fn input() -> Receiver<crossterm::event::Event> {
    let (sender, receiver) = bounded(1024);
    std::thread::spawn(move || {
        std::iter::from_fn(|| crossterm::event::read().ok())
            .try_for_each(|event| sender.send(event))
    });
    receiver
}

pub(super) fn run(
    app: &mut App,
    session: &mut Session,
    signals: &Receiver<i32>,
) -> io::Result<ExitCode> {
    let (input, mut changed) = (input(), true);
    while !app.quit {
        if changed {
            session.set_mouse(app.mouse)?;
            let mut hits = Vec::new();
            session
                .terminal
                .draw(|frame| hits = frame::draw(app, frame.buffer_mut()))?;
            app.hits = hits;
        }
        changed = true;
        let solver = app.sitting.live.as_ref().map(|live| &live.solver);
        let (progress, result) = solver.map_or_else(
            || (never(), never()),
            |solver| (solver.progress.clone(), solver.result.clone()),
        );
        let (news, tick) = (
            app.background.news.clone(),
            app.stations.next_cycle_at.map_or_else(never, at),
        );
        select_biased! {
            recv(signals) -> signal => return Ok(ExitCode::from(128 + signal.unwrap_or(0) as u8)),
            recv(input) -> event => {
                let Ok(event) = event else { return Ok(ExitCode::FAILURE) };
                let start = Instant::now();
                changed = app.handle(event);
                while let Some(event) = (!app.quit && start.elapsed() < LONGEST_BURST).then(|| input.try_recv().ok()).flatten() {
                    changed |= app.handle(event);
                }
            }
            recv(result) -> result => app.finish(result.ok()),
            recv(progress) -> message => match message {
                Ok(message) => std::iter::once(message).chain(progress.try_iter()).for_each(|message| app.sitting.hear(message)),
                Err(_) => app.finish(result.recv().ok()),
            },
            recv(news) -> news => news.into_iter().for_each(|news| app.hear(news)),
            recv(tick) -> _ => app.play_next_cycle(),
        }
    }
    Ok(ExitCode::SUCCESS)
}
