//! The search that runs, the runs that are done, and the results on show.

use std::mem::discriminant;
use std::rc::Rc;
use std::sync::Arc;

use crossbeam_channel::Receiver;

use super::document::Document;
use super::goal::Goal;
use super::history::{Direction, History};
use super::record::{Origin, Record, Source};
use super::setup::Setup;
use super::trace::Trace;
use crate::balance::{Balance, Plan};
use crate::error::{Result, refuse};
use crate::line::Line;
use crate::search::{Command, Progress, Settings};
use crate::solve::{Job, Outcome, Solver};

/// The search that runs.
pub(in crate::tui) struct Live {
    solver: Solver,
    pub origin: Rc<Origin>,
    pub paused: bool,
}

impl Live {
    /// Where its progress and its result arrive.
    pub fn channels(&self) -> (Receiver<Progress<Outcome>>, Receiver<Result<Outcome>>) {
        (self.solver.progress.clone(), self.solver.result.clone())
    }
}

/// The results on show before or after a change by hand.
struct Snapshot {
    shown: Vec<Rc<Record>>,
    /// Whether the change also edited the line, as fixing a task does.
    edited_line: bool,
}

#[derive(Default)]
pub(in crate::tui) struct Results {
    live: Option<Live>,
    trace: Trace,
    runs: Vec<Rc<Record>>,
    /// The latest result of each kind, the most recent last.
    shown: Vec<Rc<Record>>,
    /// The results that have been written to files of their own.
    filed: Vec<Rc<Record>>,
    history: History<Snapshot>,
    started: usize,
}

impl Results {
    pub fn live(&self) -> Option<&Live> {
        self.live.as_ref()
    }

    pub fn is_solving(&self) -> bool {
        self.live.is_some()
    }

    pub fn refuse_while_solving(&self) -> Result<()> {
        if self.is_solving() {
            refuse!("a search is running; wait for it, or stop it with x");
        }
        Ok(())
    }

    pub fn can_reheat(&self) -> bool {
        self.is_solving()
            && self
                .trace
                .latest
                .is_some_and(|sample| sample.temperature.is_some())
    }

    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    pub fn runs(&self) -> &[Rc<Record>] {
        &self.runs
    }

    pub fn shown(&self) -> &[Rc<Record>] {
        &self.shown
    }

    pub fn is_filed(&self, record: &Record) -> bool {
        matches!(record.source, Source::File)
            || self.filed.iter().any(|it| it.outcome == record.outcome)
    }

    /// The most recent result on show.
    pub fn latest(&self) -> Option<&Rc<Record>> {
        self.shown.last()
    }

    pub fn latest_of(&self, wanted: impl Fn(&Outcome) -> bool) -> Option<&Rc<Record>> {
        self.shown.iter().rfind(|record| wanted(&record.outcome))
    }

    pub fn latest_balance(&self) -> Option<&Rc<Record>> {
        self.latest_of(|outcome| matches!(outcome, Outcome::Balance(_)))
    }

    pub fn latest_table(&self) -> Option<&Rc<Record>> {
        self.latest_of(|outcome| outcome.rows().is_some())
    }

    /// The plan on show.
    pub fn plan(&self) -> Option<&Plan> {
        Some(&self.latest_balance()?.balance()?.plan)
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    /// Builds a run's job and starts it. Every run of the screens begins here.
    pub fn start(&mut self, document: &Arc<Line>, setup: &Setup, paused: bool) -> Result<()> {
        debug_assert!(!self.is_solving(), "one search runs at a time");
        let mut setup = setup.clone();
        let method = setup.method(document).method;
        if method != setup.settings.method {
            setup.choose(method);
        }
        let frozen = setup
            .day_in_force()
            .map(|day| day.orders.frozen(day.started));
        let mut settings = Settings {
            frozen: frozen.transpose()?.unwrap_or_default(),
            ..setup.settings.clone()
        };
        // A search's budget would cut the shifts short.
        if setup.goal == Goal::Simulate {
            (settings.time_limit, settings.evaluations) = (None, None);
        }
        let line = setup.line(document)?;
        let job = self.with_known_plans(setup.job(&line)?);
        let figure = job.main_figure(&line);
        let shared_line = if line == **document {
            document.clone()
        } else {
            Arc::new(line.clone())
        };
        let first_commands = [Command::SlowMotion(setup.speed.rest())]
            .into_iter()
            .chain(paused.then_some(Command::Step));
        self.started += 1;
        self.live = Some(Live {
            solver: Solver::start_with(line, job, settings, first_commands),
            origin: Rc::new(Origin {
                number: self.started,
                document: document.clone(),
                line: shared_line,
                made_for: Some(document.digest()),
                setup,
                figure,
            }),
            paused,
        });
        self.trace = Trace::default();
        Ok(())
    }

    /// A staffing table starts from every plan found so far, and a balance from the tables' rows,
    /// so that the two agree. Balances do not start from each other, so that runs can be compared.
    fn with_known_plans(&self, mut job: Job) -> Job {
        let outcomes = || self.runs.iter().map(|record| &record.outcome);
        let rows = outcomes().flat_map(|outcome| match outcome {
            Outcome::Staffing(table) => &table.rows[..],
            _ => &[],
        });
        let balances = self.runs.iter().filter_map(|record| record.balance());
        let plan = |balance: &Balance| balance.plan.clone();
        match &mut job {
            Job::Staffing(options) => options.known = rows.chain(balances).map(plan).collect(),
            Job::Balance(options) => options.known = rows.map(plan).collect(),
            Job::Moves(_)
            | Job::Crossing(_)
            | Job::Risks(_)
            | Job::Fragility(_)
            | Job::Simulate(_)
            | Job::Level(_)
            | Job::Stoppage(_)
            | Job::Resequence(_) => {}
        }
        job
    }

    /// Steers the search, if one runs.
    pub fn send(&mut self, command: Command) {
        let Some(live) = &mut self.live else { return };
        match command {
            Command::Pause | Command::Step => live.paused = true,
            Command::Resume => live.paused = false,
            _ => {}
        }
        live.solver.send(command);
    }

    pub fn receive(&mut self, progress: Progress<Outcome>) {
        match (progress, &self.live) {
            (Progress::Samples(samples), _) => {
                for sample in samples {
                    self.trace.add(sample);
                }
            }
            (Progress::Best(best), Some(live)) => {
                self.show(Rc::new(Record::new(live.origin.clone(), best)));
            }
            (Progress::Best(_), None) => {}
        }
    }

    /// Ends the live search. Its record has the parameters as they stand in `setup`.
    pub fn finish(&mut self, result: Result<Outcome>, setup: &Setup) -> Result<Option<Rc<Record>>> {
        let Some(live) = &self.live else {
            return Ok(None);
        };
        let mut origin = Origin::clone(&live.origin);
        let (waiting, _) = live.channels();
        for progress in waiting.try_iter() {
            self.receive(progress);
        }
        self.live = None;
        if origin.setup.is_same_search(setup) {
            origin
                .setup
                .settings
                .parameters
                .clone_from(&setup.settings.parameters);
        }
        let mut record = Record::new(Rc::new(origin), result?);
        let figures = record.outcome.figures();
        let figure = figures
            .iter()
            .find(|(name, _)| *name == record.origin.figure);
        if let (Some(&(_, figure)), Some(run)) = (figure, record.outcome.run()) {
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
        self.forget_changes();
        Ok(Some(self.add(record)))
    }

    /// Lists a result under a number of its own, and shows it. One change by hand takes the place
    /// of the one before, and a saved plan that is opened again that of its earlier self.
    pub fn add(&mut self, mut record: Record) -> Rc<Record> {
        let is_earlier_self = |run: &Rc<Record>| match (&run.source, &record.source) {
            (Source::Hand, Source::Hand) => run.origin.number == record.origin.number,
            (Source::Saved(_), Source::Saved(plan)) => run.is_saved_as(plan),
            _ => false,
        };
        let earlier = self.runs.iter().position(is_earlier_self);
        let number = match (earlier, &record.source) {
            (Some(run), _) => self.runs[run].origin.number,
            (None, Source::Search) => record.origin.number,
            (None, _) => {
                self.started += 1;
                self.started
            }
        };
        Rc::make_mut(&mut record.origin).number = number;
        let record = Rc::new(record);
        match earlier {
            Some(run) => self.runs[run] = record.clone(),
            None => self.runs.push(record.clone()),
        }
        self.show(record.clone());
        record
    }

    /// Brings the results on show up to date with the line. Those that an edit has made stale stay
    /// as they were.
    pub fn follow(&mut self, document: &Document, setup: &Setup) {
        let has_today = || document.line().has_current_plan();
        self.shown
            .retain(|record| !record.is_today() || has_today());
        for record in self.shown.iter_mut().filter(|it| !it.is_on(document)) {
            let digest = document.digest();
            let fresh = match &record.source {
                Source::Today => Record::today(document, setup).ok(),
                _ if !record.is_stale(document) => Some(record.carried_to(document.line(), digest)),
                Source::Saved(plan) if plan.made_for == Some(digest) => {
                    Record::reopened(document, setup, plan).ok()
                }
                _ => None,
            };
            if let Some(mut fresh) = fresh {
                Rc::make_mut(&mut fresh.origin).number = record.origin.number;
                *record = Rc::new(fresh);
            }
        }
    }

    pub fn hide(&mut self, is_gone: impl Fn(&Record) -> bool) {
        self.shown.retain(|record| !is_gone(record));
    }

    pub fn show(&mut self, record: Rc<Record>) {
        self.shown
            .retain(|other| discriminant(&other.outcome) != discriminant(&record.outcome));
        self.shown.push(record);
    }

    /// Shows a result that the user has made from another, in a way that can be undone.
    pub fn change(&mut self, record: Record, edited_line: bool) {
        self.history.record(Snapshot {
            shown: self.shown.clone(),
            edited_line,
        });
        if record.is_by_hand() {
            self.add(record);
        } else {
            self.show(Rc::new(record));
        }
    }

    /// Returns whether the change also edited the line.
    pub fn undo_or_redo(&mut self, direction: Direction) -> Result<bool> {
        let swap = |mut snapshot: Snapshot| {
            std::mem::swap(&mut self.shown, &mut snapshot.shown);
            snapshot
        };
        match self.history.go(direction, swap) {
            Some(snapshot) => Ok(snapshot.edited_line),
            None => refuse!(
                "there is no change by hand to {direction}; \
                 the line's edits are undone on the Line screen"
            ),
        }
    }

    /// The changes made so far can no longer be undone.
    pub fn forget_changes(&mut self) {
        self.history = History::default();
    }

    pub fn mark_filed(&mut self, record: Rc<Record>) {
        self.filed.push(record);
    }

    /// Ends the search and shows nothing. Only the list of runs outlives a line.
    pub fn forget_line(&mut self) {
        *self = Self {
            runs: std::mem::take(&mut self.runs),
            started: self.started,
            ..Self::default()
        };
    }
}
