//! Studies and scatters, which run beside the screens.

use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender, bounded};

use crate::error::Result;
use crate::line::Line;
use crate::search::{Command, Settings};
use crate::solve::caught;
use crate::study::{Analysis, Scatter, Study};

pub(in crate::tui) enum News {
    RunsDone(usize),
    Studied(Result<Analysis>),
    Scattered(Arc<Line>, Result<Scatter>),
}

pub(in crate::tui) struct Studying {
    pub done: usize,
    pub total: usize,
    /// Dropping it ends the study.
    pub keep_going: Option<Sender<Command>>,
}

pub(in crate::tui) struct Background {
    pub news: Receiver<News>,
    sender: Sender<News>,
    pub studying: Option<Studying>,
    /// The analysis, and its text.
    pub findings: Option<(Analysis, Vec<String>)>,
    /// The line that it is for, and the scatter once it is ready.
    pub scatter: Option<(Arc<Line>, Option<Result<Scatter>>)>,
}

impl Default for Background {
    fn default() -> Self {
        let (sender, news) = bounded(4);
        Self {
            news,
            sender,
            studying: None,
            findings: None,
            scatter: None,
        }
    }
}

impl Background {
    pub fn study(&mut self, mut study: Study, response: String) {
        let ((keep_going, cancel), sender) = (bounded(0), self.sender.clone());
        self.studying = Some(Studying {
            done: study.log.entries.len(),
            total: study.total(),
            keep_going: Some(keep_going),
        });
        std::thread::spawn(move || {
            let analysis = caught(|| {
                study.run(&cancel, |done| _ = sender.try_send(News::RunsDone(done)))?;
                Analysis::of(&study.log, &response)
            });
            _ = sender.send(News::Studied(analysis));
        });
    }

    pub fn scatter(&mut self, line: Arc<Line>) {
        if self.scatter.as_ref().is_none_or(|(old, _)| *old != line) {
            self.scatter = Some((line.clone(), None));
            let sender = self.sender.clone();
            std::thread::spawn(move || {
                _ = sender.send(News::Scattered(
                    line.clone(),
                    caught(|| Scatter::of(&line, Scatter::SAMPLES, &Settings::default())),
                ));
            });
        }
    }
}
