//! Starting, steering and ending searches and studies.

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use super::{App, Comparison};
use crate::error::{Error, ErrorKind, Result, refuse};
use crate::line::{Fault, Layout, Place};
use crate::report::summary;
use crate::search::{Command, Method, Progress};
use crate::solve::Outcome;
use crate::study::{Design, Study};
use crate::tui::action::ScreenId;
use crate::tui::model::background::News;
use crate::tui::model::fields::Field;
use crate::tui::model::goal::Goal;
use crate::tui::model::record::Record;
use crate::tui::model::setup::Setup;
use crate::tui::request::Focus;
use crate::tui::screens::best_screen;

/// Two layouts are solved in turn, so each gets only this long unless the user has set a limit.
const LAYOUT_TIME: Duration = Duration::from_secs(3);

impl App {
    pub(super) fn start_or_pause(&mut self) -> Result<()> {
        match self.work.results.live() {
            None => return self.solve_present_setup(false),
            Some(live) if live.paused => self.work.results.send(Command::Resume),
            Some(_) => self.work.results.send(Command::Pause),
        }
        Ok(())
    }

    pub(super) fn step(&mut self) -> Result<()> {
        if !self.work.results.is_solving() {
            return self.solve_present_setup(true);
        }
        self.work.results.send(Command::Step);
        Ok(())
    }

    /// Stops the search or, if none runs, the study.
    pub(super) fn stop(&mut self) {
        if let Some(comparison) = &mut self.comparison {
            comparison.second = None;
        }
        if self.work.results.is_solving() {
            self.work.results.send(Command::Stop);
        } else {
            self.work.background.stop_study();
        }
    }

    pub(super) fn reheat(&mut self) -> Result<()> {
        if !self.work.results.can_reheat() {
            refuse!("only a running anneal can be reheated");
        }
        self.work.results.send(Command::Reheat);
        if self.work.results.live().is_some_and(|live| live.paused) {
            self.say("Reheated. Space goes on from here, and . takes one step.");
        }
        Ok(())
    }

    pub(super) fn change_speed(&mut self, faster: bool) -> Result<()> {
        let view = self.view();
        if let Some(speed) = Field::Speed.nudged(view.setup, view.line(), faster) {
            self.set(Field::Speed, &speed)?;
        }
        self.say(format!("Speed: {}", self.work.setup.speed));
        Ok(())
    }

    pub(super) fn set(&mut self, field: Field, text: &str) -> Result<()> {
        let setup = &mut self.work.setup;
        field.set(setup, self.work.document.line(), text)?;
        let Some(live) = self.work.results.live() else {
            return Ok(());
        };
        match field {
            Field::Speed => self
                .work
                .results
                .send(Command::SlowMotion(setup.speed.rest())),
            Field::Parameter(parameter) if live.origin.setup.is_same_search(setup) => {
                let value = parameter.value(&setup.settings);
                self.work
                    .results
                    .send(Command::Set(parameter.name.into(), value));
                if let Some(when) = parameter.delay {
                    self.say(format!("{} acts {when}; h reheats now.", parameter.name));
                }
            }
            _ => self.say("That takes effect in the next search; x stops this one."),
        }
        Ok(())
    }

    pub(super) fn solve_with_auto(&mut self) -> Result<()> {
        self.work.results.refuse_while_solving()?;
        self.work.setup.choose(Method::Auto);
        self.solve_present_setup(false)
    }

    fn solve_present_setup(&mut self, paused: bool) -> Result<()> {
        let on_show = || self.work.results.plan().cloned().map(Rc::new);
        let mut setup = self.work.setup.clone();
        match setup.goal {
            goal if goal.moves_tasks() && self.work.document.line().has_current_plan() => {
                setup.from = None;
            }
            goal if goal.moves_tasks() => setup.from = on_show().or(setup.from),
            Goal::Simulate => setup.from = on_show(),
            Goal::Resequence => {
                setup.from = setup.from.or_else(on_show);
                self.work.setup.from.clone_from(&setup.from);
            }
            _ => {}
        }
        self.launch(&setup, paused)?;
        if matches!(self.screens.id(), ScreenId::Start | ScreenId::Line) {
            self.screens.show(ScreenId::Solve);
        }
        Ok(())
    }

    /// A line that cannot be solved takes the user to the cell at fault.
    pub(super) fn launch(&mut self, setup: &Setup, paused: bool) -> Result<()> {
        self.work.results.refuse_while_solving()?;
        if let Some(fault) = self.fault_in_the_way(setup)? {
            self.show_place(fault.place);
            return Err(fault.into());
        }
        self.work
            .results
            .start(self.work.document.line(), setup, paused)
    }

    /// Where the line contradicts itself, or lacks a cycle time that the goal needs.
    fn fault_in_the_way(&self, setup: &Setup) -> Result<Option<Fault>> {
        let document = &self.work.document;
        let line = setup.line(document.line())?;
        if setup.goal == Goal::Level {
            return Ok(None);
        }
        let needs_no_takt = match setup.goal {
            Goal::Cycle | Goal::Staffing | Goal::Moves | Goal::Simulate | Goal::Fragility => true,
            Goal::Rebalance => setup.operators_of_rebalance(&line).is_some(),
            _ => false,
        };
        let fault = line.faults().into_iter().next();
        if fault.is_some()
            || needs_no_takt
            || line.cycle_time().is_ok()
            || setup.cycle_time.is_some()
        {
            return Ok(fault);
        }
        if line.head_count().is_some() {
            return Ok(Some(Fault {
                place: Place::Pace,
                message: format!(
                    "the goal {} needs a cycle time; give one, or choose the goal {}",
                    setup.goal,
                    Goal::Cycle
                ),
            }));
        }
        let mut problems = document.problems().iter();
        Ok(problems
            .find(|problem| problem.place == Place::Pace)
            .cloned())
    }

    pub(super) fn make_table(&mut self, goal: Goal) -> Result<()> {
        let mut setup = self.work.setup.clone();
        setup.aim(goal);
        setup.smoothing = None;
        self.launch(&setup, false)?;
        self.screens.show(ScreenId::Stations);
        self.focus(Focus::Rows);
        Ok(())
    }

    /// Where operators walk, the answer depends on the crossing, and so is a table.
    pub(super) fn compare_layouts(&mut self) -> Result<()> {
        let view = self.view();
        if view.line().has_walking() && view.setup.goal != Goal::Cycle {
            return self.make_table(Goal::Crossing);
        }
        let layouts = if view
            .setup
            .layout
            .unwrap_or(view.line().layout)
            .is_two_sided()
        {
            [Layout::TwoSided, Layout::TwoSidedU]
        } else {
            [Layout::Straight, Layout::U]
        };
        let [straight, folded] = layouts.map(|layout| {
            let mut setup = view.setup.clone();
            setup.layout = Some(layout);
            if setup.goal != Goal::Cycle {
                setup.goal = Goal::Operators;
            }
            setup.choose(Method::Auto);
            setup.settings.time_limit.get_or_insert(LAYOUT_TIME);
            setup
        });
        self.launch(&straight, false)?;
        self.comparison = Some(Comparison {
            second: Some(folded),
        });
        self.screens.show(ScreenId::Runs);
        self.say("Solving the straight layout, then the U…");
        Ok(())
    }

    pub fn receive_progress(&mut self, progress: Progress<Outcome>) {
        self.work.results.receive(progress);
    }

    /// `None` stands for a solver thread that vanished.
    pub fn finish_search(&mut self, result: Option<Result<Outcome>>) {
        let result = result
            .unwrap_or_else(|| Err(Error::new(ErrorKind::Internal, "the solver could not run")));
        let outcome = self.record_and_go_on(result);
        self.show_error(outcome);
    }

    fn record_and_go_on(&mut self, result: Result<Outcome>) -> Result<()> {
        let comparison = self.comparison.take();
        let work = &mut self.work;
        let goal = work.results.live().map(|live| live.origin.setup.goal);
        let finished = work.results.finish(result, &work.setup);
        if goal == Some(Goal::Rebalance) {
            work.setup.end_rebalance(work.document.line());
        }
        let Some(record) = finished? else {
            return Ok(());
        };
        let closing = work.results.trace().closing(&record.outcome);
        work.results
            .receive(Progress::Samples(closing.into_iter().collect()));
        self.follow_line();
        self.keep_recovery_copy();
        self.focus(Focus::LastRun);
        self.focus(Focus::on(&record.outcome));
        match comparison.map(|comparison| comparison.second) {
            Some(Some(second)) => {
                self.launch(&second, false)?;
                self.comparison = Some(Comparison { second: None });
            }
            Some(None) if self.work.results.runs().len() > 1 => {
                self.focus(Focus::LastTwoRuns);
                self.message = None;
            }
            _ => self.announce(&record),
        }
        Ok(())
    }

    fn announce(&mut self, record: &Record) {
        let screen = match record.origin.setup.day_in_force() {
            Some(_) => ScreenId::Orders,
            None => best_screen(&record.outcome),
        };
        let way = if screen == self.screens.id() {
            String::new()
        } else {
            format!(" Press {} for the {screen}.", screen as usize)
        };
        // The Solve screen gives the answer itself, as do the screens of these results.
        let opens_with_it = matches!(
            record.outcome,
            Outcome::Risks(_) | Outcome::Simulation(_) | Outcome::Fragility(_)
        );
        if self.screens.id() == ScreenId::Solve || (opens_with_it && way.is_empty()) {
            return self.say(format!("Done.{way}"));
        }
        let headline = summary::headline(record.line(), &record.outcome);
        self.say(format!(
            "{headline} ({}).{way}",
            summary::proof(&record.outcome)
        ));
    }

    pub(super) fn start_study(
        &mut self,
        design: Design,
        file: Option<&Path>,
        response: Option<String>,
    ) -> Result<()> {
        let study = Study::new(design, (1, 1), file)?;
        let response = response.unwrap_or_else(|| study.main_figure());
        study.log.figure(&response)?;
        self.work.background.start_study(study, response);
        self.focus(Focus::Study);
        Ok(())
    }

    pub fn receive_news(&mut self, news: News) {
        match self.work.background.receive(news) {
            Ok(true) => self.say("The study is done. On the Runs screen, u uses its best setting."),
            outcome => self.show_error(outcome.map(drop)),
        }
    }
}
