//! The searches of this sitting: the one that runs, those that are done, and the results on show.

use std::mem::discriminant;
use std::rc::Rc;
use std::sync::Arc;

use super::record::{Origin, Record};
use super::setup::Setup;
use crate::error::Result;
use crate::line::Line;
use crate::search::{Command, Progress, Sample};
use crate::solve::{Outcome, Solver};

/// Points kept for a chart. Beyond that, every other one goes.
const MOST_POINTS: usize = 1500;

/// The samples of the running or the last search.
#[derive(Default)]
pub(in crate::tui) struct Trace {
    /// Those since the search last changed what it measures.
    pub samples: Vec<Sample>,
    pub latest: Option<Sample>,
    /// The least number of steps between two samples kept.
    spacing: u64,
    curve: Vec<(f64, f64)>,
}

impl Trace {
    fn add(&mut self, sample: Sample) {
        if self
            .latest
            .replace(sample)
            .is_some_and(|last| last.measure != sample.measure)
        {
            (self.samples, self.spacing) = Default::default();
        }
        if self
            .samples
            .last()
            .is_none_or(|last| sample.step > last.step + self.spacing)
        {
            self.samples.push(sample);
        }
        if thin(&mut self.samples) {
            self.spacing = (sample.step - self.samples[0].step) / self.samples.len() as u64;
        }
        if let Some(record) = sample.record.filter(|&record| {
            self.curve
                .last()
                .is_none_or(|last| last.1.total_cmp(&record).is_ne())
        }) {
            self.curve.push((sample.seconds, record));
            thin(&mut self.curve);
        }
    }
}

fn thin<T: Copy>(points: &mut Vec<T>) -> bool {
    let full = points.len() > MOST_POINTS;
    if full {
        *points = points.iter().copied().step_by(2).collect();
    }
    full
}

pub(in crate::tui) struct Live {
    pub solver: Solver,
    pub origin: Rc<Origin>,
    pub paused: bool,
}

#[derive(Default)]
pub(in crate::tui) struct Sitting {
    pub live: Option<Live>,
    pub trace: Trace,
    pub runs: Vec<Rc<Record>>,
    /// The latest result of each kind, the most recent last.
    pub shown: Vec<Rc<Record>>,
    started: usize,
}

impl Sitting {
    pub fn origin(
        &mut self,
        document: &Arc<Line>,
        line: Arc<Line>,
        setup: Setup,
        figure: &'static str,
    ) -> Rc<Origin> {
        self.started += 1;
        Rc::new(Origin {
            number: self.started,
            document: document.clone(),
            line,
            setup,
            figure,
        })
    }

    pub fn start(&mut self, document: &Arc<Line>, setup: &Setup, paused: bool) -> Result<()> {
        let mut setup = setup.clone();
        if setup.method(document).method != setup.settings.method {
            setup.choose(setup.method(document).method);
        }
        let line = setup.line(document)?;
        let job = setup.job(&line)?;
        let first = [Command::SlowMotion(setup.speed.rest())]
            .into_iter()
            .chain(paused.then_some(Command::Step));
        let (figure, settings) = (job.main_figure(&line), setup.settings.clone());
        let origin = self.origin(
            document,
            if line == **document {
                document.clone()
            } else {
                Arc::new(line.clone())
            },
            setup,
            figure,
        );
        self.live = Some(Live {
            solver: Solver::start_with(line, job, settings, first),
            origin,
            paused,
        });
        self.trace = Trace::default();
        Ok(())
    }

    pub fn send(&self, command: Command) {
        if let Some(live) = &self.live {
            live.solver.send(command);
        }
    }

    pub fn hear(&mut self, progress: Progress<Outcome>) {
        match (progress, &self.live) {
            (Progress::Samples(samples), _) => samples
                .into_iter()
                .for_each(|sample| self.trace.add(sample)),
            (Progress::Best(best), Some(live)) => {
                self.show(Rc::new(Record::new(live.origin.clone(), best)));
            }
            (Progress::Best(_), None) => {}
        }
    }

    /// Ends the live search. Its record has the parameters as they stood at the end.
    pub fn finish(&mut self, result: Result<Outcome>, setup: &Setup) -> Result<Option<Rc<Record>>> {
        let waiting: Vec<_> = self
            .live
            .iter()
            .flat_map(|live| live.solver.progress.try_iter())
            .collect();
        waiting.into_iter().for_each(|progress| self.hear(progress));
        let Some(Live { origin, .. }) = self.live.take() else {
            return Ok(None);
        };
        let mut used = origin.setup.clone();
        if (setup.goal, setup.settings.method) == (used.goal, used.settings.method) {
            used.settings
                .parameters
                .clone_from(&setup.settings.parameters);
        }
        let origin = Origin {
            setup: used,
            document: origin.document.clone(),
            line: origin.line.clone(),
            ..*origin
        };
        let mut record = Record::new(Rc::new(origin), result?);
        let figure = record
            .outcome
            .figures()
            .into_iter()
            .find(|(name, _)| *name == record.origin.figure);
        if let (Some((_, figure)), Some(run)) = (figure, record.outcome.run()) {
            let earlier = self
                .trace
                .curve
                .iter()
                .copied()
                .filter(|point| point.0 < run.best_at);
            record.curve = earlier
                .chain([(run.best_at, figure), (run.seconds, figure)])
                .collect();
        }
        Ok(Some(self.keep(record)))
    }

    /// Lists a result and shows it. One change by hand takes the place of the one before.
    pub fn keep(&mut self, record: Record) -> Rc<Record> {
        let record = Rc::new(record);
        self.runs.pop_if(|last| {
            last.by_hand && record.by_hand && last.origin.number == record.origin.number
        });
        self.runs.push(record.clone());
        self.show(record.clone());
        record
    }

    pub fn show(&mut self, record: Rc<Record>) {
        self.shown
            .retain(|other| discriminant(&other.outcome) != discriminant(&record.outcome));
        self.shown.push(record);
    }

    pub fn latest(&self, wanted: impl Fn(&Outcome) -> bool) -> Option<&Rc<Record>> {
        self.shown.iter().rfind(|record| wanted(&record.outcome))
    }

    pub fn plan(&self) -> Option<&Rc<Record>> {
        self.latest(|outcome| matches!(outcome, Outcome::Balance(_)))
    }
}
