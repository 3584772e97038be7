//! Starting, steering and ending searches and studies.

use std::rc::Rc;
use std::time::Duration;

use crate::error::{Error, ErrorKind, Result, refuse};
use crate::line::Layout;
use crate::report::{self, summary};
use crate::search::{Command, Method};
use crate::solve::Outcome;
use crate::tui::app::{App, Screen};
use crate::tui::model::background::News;
use crate::tui::model::setup::{Goal, Setup};
use crate::tui::screens::{line, runs};

/// Two layouts are solved one after the other, so each gets only this long unless the user has set a limit.
const LAYOUT_TIME: Duration = Duration::from_secs(3);

impl App {
    pub(super) fn start_or_pause(&mut self) -> Result<()> {
        let Some(live) = &mut self.sitting.live else {
            return self.solve_present_setup(false);
        };
        live.paused = !live.paused;
        live.solver.send(if live.paused {
            Command::Pause
        } else {
            Command::Resume
        });
        Ok(())
    }

    pub(super) fn step(&mut self) -> Result<()> {
        let Some(live) = &mut self.sitting.live else {
            return self.solve_present_setup(true);
        };
        live.paused = true;
        live.solver.send(Command::Step);
        Ok(())
    }

    pub(super) fn stop(&mut self) {
        self.queue.clear();
        self.sitting.send(Command::Stop);
        if let Some(studying) = self
            .background
            .studying
            .as_mut()
            .filter(|_| self.sitting.live.is_none())
        {
            studying.keep_going = None;
        }
    }

    pub(super) fn solve_with_auto(&mut self) -> Result<()> {
        self.refuse_while_solving()?;
        self.setup.choose(Method::Auto);
        self.solve_present_setup(false)
    }

    fn solve_present_setup(&mut self, paused: bool) -> Result<()> {
        if self.setup.goal == Goal::Rebalance
            || (self.setup.goal == Goal::Resequence && self.setup.from.is_none())
        {
            self.setup.from = self.plan_on_show().or(self.setup.from.take());
        }
        self.launch(&self.setup.clone(), paused)?;
        if matches!(self.screen, Screen::Start | Screen::Line) {
            self.show(Screen::Solve);
        }
        Ok(())
    }

    pub(in crate::tui) fn plan_on_show(&self) -> Option<Rc<crate::balance::Plan>> {
        Some(Rc::new(self.sitting.plan()?.balance()?.plan.clone()))
    }

    pub(in crate::tui) fn refuse_while_solving(&self) -> Result<()> {
        if self.sitting.live.is_some() {
            refuse!("a search is running; wait for it, or stop it with x");
        }
        Ok(())
    }

    /// A line that contradicts itself, or lacks its cycle time, takes the user to the cell at fault.
    pub(in crate::tui) fn launch(&mut self, setup: &Setup, paused: bool) -> Result<()> {
        self.refuse_while_solving()?;
        let line = setup.line(&self.document.line)?;
        let needs_pace = !matches!(setup.goal, Goal::Cycle | Goal::Staffing | Goal::Level)
            && line.cycle_time().is_err()
            && setup.cycle.is_none();
        let fault = line
            .faults()
            .into_iter()
            .next()
            .filter(|_| setup.goal != Goal::Level);
        let missing = || {
            self.document
                .problems
                .iter()
                .find(|problem| problem.place == crate::line::Place::Pace)
                .filter(|_| needs_pace)
                .cloned()
        };
        if let Some(fault) = fault.or_else(missing) {
            line::go_to(self, fault.place);
            return Err(fault.into());
        }
        self.afterwards = None;
        self.sitting.start(&self.document.line, setup, paused)
    }

    pub(super) fn make_staffing_table(&mut self) -> Result<()> {
        let mut setup = self.setup.clone();
        setup.aim(Goal::Staffing);
        setup.smoothing = None;
        self.launch(&setup, false)?;
        self.show(Screen::Stations);
        self.stations.staffing = true;
        Ok(())
    }

    pub(super) fn compare_layouts(&mut self) -> Result<()> {
        let two_sided = self
            .setup
            .layout
            .unwrap_or(self.document.line.layout)
            .is_two_sided();
        let layouts = if two_sided {
            [Layout::TwoSided, Layout::TwoSidedU]
        } else {
            [Layout::Straight, Layout::U]
        };
        let [straight, folded] = layouts.map(|layout| {
            let mut setup = Setup {
                layout: Some(layout),
                ..self.setup.clone()
            };
            setup.goal = if setup.goal == Goal::Cycle {
                Goal::Cycle
            } else {
                Goal::Operators
            };
            setup.choose(Method::Auto);
            setup.settings.time_limit.get_or_insert(LAYOUT_TIME);
            setup
        });
        self.launch(&straight, false)?;
        (self.queue, self.afterwards) = (vec![folded], Some(Screen::Runs));
        self.show(Screen::Runs);
        self.say("Solving the straight layout, then the U…");
        Ok(())
    }

    /// `None` stands for a solver thread that vanished.
    pub(in crate::tui) fn finish(&mut self, result: Option<Result<Outcome>>) {
        let result = result
            .unwrap_or_else(|| Err(Error::new(ErrorKind::Internal, "the solver could not run")));
        let (afterwards, next) = (self.afterwards.take(), self.queue.pop());
        let outcome = self.sitting.finish(result, &self.setup).and_then(|record| {
            let Some(record) = record else { return Ok(()) };
            self.history.forget();
            self.runs.selected = self.sitting.runs.len() - 1;
            self.stations.staffing = matches!(record.outcome, Outcome::Staffing(_));
            if let Some(next) = next {
                self.launch(&next, false)?;
                self.afterwards = afterwards;
            } else if afterwards == Some(Screen::Runs) && self.sitting.runs.len() > 1 {
                runs::compare_last_two(self);
            } else {
                let screen = Self::screen_for(&record.outcome);
                let way = if screen == self.screen {
                    String::new()
                } else {
                    format!(" Press {} for the {screen}.", screen as usize)
                };
                self.say(format!(
                    "{} ({}).{way}",
                    summary::headline(record.line(), &record.outcome),
                    summary::proof(&record.outcome)
                ));
            }
            Ok(())
        });
        self.complain(outcome);
    }

    pub(in crate::tui) fn hear(&mut self, news: News) {
        let background = &mut self.background;
        match news {
            News::RunsDone(done) => background
                .studying
                .iter_mut()
                .for_each(|studying| studying.done = done),
            News::Scattered(line, scatter) => {
                if let Some((_, slot)) = background
                    .scatter
                    .as_mut()
                    .filter(|(wanted, _)| *wanted == line)
                {
                    *slot = Some(scatter);
                }
            }
            News::Studied(analysis) => {
                background.studying = None;
                let outcome = analysis.map(|analysis| {
                    let text = report::study::findings(&analysis);
                    self.say("The study is done. On the Runs screen, u uses its best setting.");
                    self.background.findings = Some((analysis, text));
                });
                self.complain(outcome);
            }
        }
    }
}
