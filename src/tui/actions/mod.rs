//! The actions that work on every screen.

pub(super) mod files;
pub(super) mod history;
mod solving;

use super::app::{App, Screen};
use super::dialogs::{Dialog, Form, Notice};
use super::keymap::Action;
use super::model::fields::Field;
use super::screens::{self, solve};
use crate::error::{Result, refuse};
use crate::search::Command;
use crate::solve::Outcome;
use files::Next;

impl App {
    pub(super) fn act_anywhere(&mut self, action: Action) -> Result<()> {
        (self.stations.moving, self.sequence.swap_with) = (None, None);
        match action {
            Action::Help => self.dialog = Some(Dialog::Notice(Notice::help(self))),
            Action::Quit => self.leave_for(Next::Quit)?,
            Action::New => self.leave_for(Next::New)?,
            Action::Open => self.browse_to_open(),
            Action::Generate => self.dialog = Some(Dialog::Form(Form::generate())),
            Action::Mouse => {
                self.mouse = !self.mouse;
                self.say(if self.mouse {
                    "The mouse is on."
                } else {
                    "The mouse is off, so the terminal can select text."
                });
            }
            _ if !self.has_line => self.say("Choose an example, or open or begin a line, first."),
            Action::Show(screen) => self.show(screen),
            Action::Back => self.show(match self.screen {
                Screen::Solve | Screen::Line => Screen::Start,
                _ => Screen::Solve,
            }),
            Action::Solve => self.start_or_pause()?,
            Action::SolveAuto => self.solve_with_auto()?,
            Action::Step => self.step()?,
            Action::Stop => self.stop(),
            Action::Reheat if self.is_offered(action) => self.sitting.send(Command::Reheat),
            Action::Reheat => refuse!("only a running anneal can be reheated"),
            Action::Slower | Action::Faster => {
                solve::nudge(self, Field::Speed, action == Action::Faster)?;
                self.say(format!("Speed: {}", self.setup.speed));
            }
            Action::Staffing => self.make_staffing_table()?,
            Action::Layouts => self.compare_layouts()?,
            Action::Rebalance => self.dialog = Some(Dialog::Form(Form::rebalance(self)?)),
            Action::Resequence => self.dialog = Some(Dialog::Form(Form::resequence(self)?)),
            Action::Level => self.dialog = Some(Dialog::Form(Form::level(self))),
            Action::Study => self.dialog = Some(Dialog::Form(Form::study(self)?)),
            Action::Save => self.save()?,
            Action::SaveAs => self.browse_to_save_line(None),
            Action::SaveResult => self.browse_to_export(false, None)?,
            Action::Report => self.browse_to_export(true, None)?,
            Action::Undo | Action::Redo => self.travel(action == Action::Undo)?,
            _ => {}
        }
        Ok(())
    }

    pub(super) fn show(&mut self, screen: Screen) {
        (self.screen, self.typing, self.line.in_table) = (screen, None, false);
        (
            self.stations.moving,
            self.stations.next_cycle_at,
            self.sequence.swap_with,
        ) = (None, None, None);
    }

    /// Whether the footer should offer the action now.
    pub(super) fn is_offered(&self, action: Action) -> bool {
        let (running, plan) = (
            self.sitting.live.is_some(),
            self.sitting.plan().and_then(|record| record.balance()),
        );
        let one_sided_plan = plan.is_some_and(|balance| !balance.plan.layout.is_two_sided());
        let (line, on) = (&self.document.line, |screens: &[Screen]| {
            screens.contains(&self.screen)
        });
        match action {
            Action::Quit | Action::Help => true,
            Action::Solve => self.screen != Screen::Start,
            Action::Step | Action::Slower => running || on(&[Screen::Solve]),
            Action::Stop => running || self.background.studying.is_some(),
            Action::Reheat => {
                running
                    && self
                        .sitting
                        .trace
                        .latest
                        .is_some_and(|sample| sample.temperature.is_some())
            }
            Action::SolveAuto => {
                !running
                    && on(&[Screen::Solve])
                    && self.setup.settings.method != crate::search::Method::Auto
            }
            Action::Resequence => {
                !running
                    && (one_sided_plan || !line.conveyor.is_empty())
                    && on(&[Screen::Stations, Screen::Timeline])
            }
            Action::Rebalance => {
                !running && one_sided_plan && on(&[Screen::Stations, Screen::Line])
            }
            Action::Staffing => !running && !line.tasks.is_empty() && on(&[Screen::Stations]),
            Action::Layouts => !running && !line.tasks.is_empty() && on(&[Screen::Runs]),
            Action::Level => !running && on(&[Screen::Sequence]),
            Action::Report | Action::SaveResult => {
                !running && self.result_in_view().is_some() && !on(&[Screen::Start, Screen::Line])
            }
            Action::Save => self.document.is_unsaved(),
            Action::Undo => {
                if self.screen == Screen::Line {
                    self.document.can_undo()
                } else {
                    self.history.can_undo() && !self.is_moving()
                }
            }
            Action::NextProblem => !self.document.problems.is_empty(),
            Action::Adopt => self.background.findings.is_some(),
            _ => {
                self.dialog.is_some()
                    || self.typing.is_some()
                    || self.is_moving()
                    || screens::is_offered(self, action)
            }
        }
    }

    /// The screen that shows a result best.
    pub(super) fn screen_for(outcome: &Outcome) -> Screen {
        match outcome {
            Outcome::Balance(balance) if balance.start.is_some() => Screen::Timeline,
            Outcome::Balance(_) | Outcome::Staffing(_) => Screen::Stations,
            Outcome::Level(_) => Screen::Sequence,
            Outcome::Stoppage(_) => Screen::Timeline,
        }
    }
}
