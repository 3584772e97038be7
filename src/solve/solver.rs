//! A search on its own threads, with a channel each way.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crossbeam_channel::{Receiver, Sender, bounded, unbounded};

use super::{Job, Outcome};
use crate::error::{Error, ErrorKind, Result};
use crate::line::Line;
use crate::search::{Command, Link, Progress, Settings};

/// Messages that may wait for a slow watcher. When they do, the search goes on and thins out its
/// samples.
const BACKLOG: usize = 16;
/// A frame sends its samples and a preview.
const MESSAGES_PER_FRAME: usize = 2;

/// A running search. Dropping it stops the search.
#[derive(Debug)]
pub struct Solver {
    commands: Sender<Command>,
    pub(crate) progress: Receiver<Progress<Outcome>>,
    /// A channel of its own, so that a full backlog cannot lose it.
    pub(crate) result: Receiver<Result<Outcome>>,
}

impl Solver {
    /// Starts a job in the background.
    pub fn start(line: Line, job: Job, settings: Settings) -> Self {
        Self::start_with(line, job, settings, [])
    }

    /// Starts a job that obeys these commands before its first step.
    pub(crate) fn start_with(
        line: Line,
        job: Job,
        settings: Settings,
        first: impl IntoIterator<Item = Command>,
    ) -> Self {
        let (commands, orders) = unbounded();
        let (news, progress) = bounded(BACKLOG);
        let (finish, result) = bounded(1);
        for command in first {
            _ = commands.send(command);
        }
        // If no thread can be had, the result channel closes, and `wait` says so.
        _ = std::thread::Builder::new().spawn(move || {
            let link = Link {
                commands: &orders,
                has_room: &|| news.len() + MESSAGES_PER_FRAME <= BACKLOG,
                send: &|message| _ = news.try_send(message),
            };
            _ = finish.send(caught(|| job.run(&line, &settings, Some(&link))));
        });
        Self {
            commands,
            progress,
            result,
        }
    }

    /// Steers the search. A command to a finished search does nothing.
    pub fn send(&self, command: Command) {
        _ = self.commands.send(command);
    }

    /// Yields news as it comes, until the search ends.
    pub fn progress(&self) -> impl Iterator<Item = Progress<Outcome>> {
        self.progress.iter()
    }

    /// Waits for the result.
    ///
    /// # Errors
    /// As [`Job::solve`]. A panic in the search is returned as an error too.
    pub fn wait(self) -> Result<Outcome> {
        self.result
            .recv()
            .unwrap_or_else(|_| Err(failure("its thread could not run")))
    }
}

/// Turns a panic into an error.
pub(crate) fn caught<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        Err(failure(text.unwrap_or("no cause given")))
    })
}

fn failure(cause: &str) -> Error {
    Error::new(
        ErrorKind::Internal,
        format!("the solver failed ({cause}); please report this"),
    )
}
