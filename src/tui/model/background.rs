//! Studies and scatters, which run beside the screens.

use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender, bounded};

use crate::error::Result;
use crate::line::Line;
use crate::report;
use crate::search::{Command, Settings};
use crate::solve::caught;
use crate::study::{Analysis, Scatter, Study};

/// Messages that may wait. Counts of runs beyond that are dropped, and results wait for room.
const BACKLOG: usize = 4;

pub(in crate::tui) enum News {
    RunsDone(usize),
    Studied(Result<Analysis>),
    Scattered(Arc<Line>, Result<Scatter>),
}

pub(in crate::tui) struct Studying {
    pub done: usize,
    pub total: usize,
    /// Dropping it ends the study.
    keep_going: Option<Sender<Command>>,
}

pub(in crate::tui) struct Findings {
    pub analysis: Analysis,
    pub text: Vec<String>,
}

pub(in crate::tui) struct Scattering {
    pub line: Arc<Line>,
    /// `None` until it is ready.
    pub scatter: Option<Result<Scatter>>,
}

pub(in crate::tui) struct Background {
    news: Receiver<News>,
    sender: Sender<News>,
    studying: Option<Studying>,
    findings: Option<Findings>,
    scattering: Option<Scattering>,
}

impl Default for Background {
    fn default() -> Self {
        let (sender, news) = bounded(BACKLOG);
        Self {
            news,
            sender,
            studying: None,
            findings: None,
            scattering: None,
        }
    }
}

impl Background {
    pub fn channel(&self) -> Receiver<News> {
        self.news.clone()
    }

    pub fn studying(&self) -> Option<&Studying> {
        self.studying.as_ref()
    }

    pub fn findings(&self) -> Option<&Findings> {
        self.findings.as_ref()
    }

    pub fn scattering(&self) -> Option<&Scattering> {
        self.scattering.as_ref()
    }

    pub fn start_study(&mut self, mut study: Study, response: String) {
        let (keep_going, cancel) = bounded(0);
        let sender = self.sender.clone();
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

    /// The runs that are done are still analysed.
    pub fn stop_study(&mut self) {
        if let Some(studying) = &mut self.studying {
            studying.keep_going = None;
        }
    }

    /// Does nothing if this line's scatter is ready or on its way.
    pub fn start_scatter(&mut self, line: Arc<Line>) {
        if self.scattering().is_some_and(|old| old.line == line) {
            return;
        }
        self.scattering = Some(Scattering {
            line: line.clone(),
            scatter: None,
        });
        let sender = self.sender.clone();
        std::thread::spawn(move || {
            let scatter = caught(|| Scatter::of(&line, Scatter::SAMPLES, &Settings::default()));
            _ = sender.send(News::Scattered(line, scatter));
        });
    }

    /// Returns whether there are new findings.
    pub fn receive(&mut self, news: News) -> Result<bool> {
        match news {
            News::RunsDone(done) => {
                if let Some(studying) = &mut self.studying {
                    studying.done = done;
                }
            }
            News::Scattered(line, scatter) => {
                if let Some(wanted) = self
                    .scattering
                    .as_mut()
                    .filter(|wanted| wanted.line == line)
                {
                    wanted.scatter = Some(scatter);
                }
            }
            News::Studied(analysis) => {
                self.studying = None;
                let analysis = analysis?;
                let text = report::study::findings(&analysis);
                self.findings = Some(Findings { analysis, text });
                return Ok(true);
            }
        }
        Ok(false)
    }
}
