//! Carries out requests, and the actions that work on every screen.

use std::rc::Rc;

use super::App;
use crate::error::Result;
use crate::line::Place;
use crate::solve::Outcome;
use crate::tui::action::{Action, ScreenId};
use crate::tui::dialogs::{AddColumn, Improve, Notice, Plans, Swap, Team, forms};
use crate::tui::model::goal::Goal;
use crate::tui::model::history::Direction;
use crate::tui::model::record::Record;
use crate::tui::request::{Focus, Next, Request, Requests};
use crate::tui::screens::best_screen;

impl App {
    pub fn carry_out(&mut self, requests: Requests) -> Result<()> {
        let mut requests = requests.into_iter();
        let outcome = requests.try_for_each(|request| self.carry_out_one(request));
        self.follow_line();
        // A dialog whose request has failed comes back, and the result goes on waiting for it.
        if outcome.is_ok() && self.dialogs.is_empty() {
            self.result_without_line = None;
        }
        outcome
    }

    fn carry_out_one(&mut self, request: Request) -> Result<()> {
        match request {
            Request::Global(action) => self.act_globally(action)?,
            Request::Say(text) => self.say(text),
            Request::Show(screen) => self.screens.show(screen),
            Request::ShowProblemOrSolve => match self.work.document.problems().first() {
                Some(problem) => self.show_place(problem.place),
                None => self.screens.show(ScreenId::Solve),
            },
            Request::Focus(focus) => self.focus(focus),
            Request::Reset(screen) => self.screens.reset(screen),
            Request::AskWhatToFind(text) => self.open_dialog(forms::find(&text)),
            Request::Find(text) => self.ask_screen(|screen, view| screen.find(&text, view))?,
            Request::InspectStation(record, station) => {
                if let Some((plan, evaluation)) = record.plan() {
                    self.open_dialog(Notice::station(record.line(), plan, evaluation, station));
                }
            }
            Request::ListMoves(record) => self.open_dialog(Notice::moves(&record)?),
            Request::AskWhoToSwap(record, station) => self.open_dialog(Swap::new(record, station)?),
            Request::AskForTakt => self.open_dialog(forms::takt_to_improve(self.view().line())),
            Request::Edit(edit) => self.edit(*edit),
            Request::ChangeResult {
                record,
                edited_line,
            } => self.change_result(*record, edited_line),
            Request::Restore(record) => {
                self.show_outcome(&record.outcome);
                self.work.results.show(record);
            }
            Request::ShowToday => self.show_today()?,
            Request::WelcomeToday => self.welcome_today(),
            Request::ShowSaved(plan) => self.show_saved(&plan)?,
            Request::SetPlans(plans) => self.set_plans(plans),
            Request::Set(field, text) => self.set(field, &text)?,
            Request::UseSetup(mut setup) => {
                // The settings of a run from before the orders came must not take them away.
                setup.day = setup.day.or(self.work.setup.day.take());
                self.work.setup = *setup;
            }
            Request::Solve(setup) => self.launch(&setup, false)?,
            Request::Study {
                design,
                file,
                response,
            } => {
                self.start_study(*design, file.as_deref(), response)?;
            }
            Request::Scatter => self
                .work
                .background
                .start_scatter(self.work.document.line().clone()),
            Request::Leave(next) => self.leave(next)?,
            Request::SaveAndLeave(next) => self.save_line(Some(next))?,
            Request::DiscardAndLeave(next) => self.leave_unasked(next)?,
            Request::Open(path) => self.open_line_or_result(path)?,
            Request::PasteOrders(text) => self.paste_orders(&text)?,
            Request::AskForSkills => self.browse_for_skills(),
            Request::OpenSkills(path) => self.open_skills(path)?,
            Request::ReadSkills(book, choices) => self.read_skills(book, *choices)?,
            Request::AskForLevels(book, choices) => self.open_dialog(forms::levels(book, *choices)),
            Request::AskAboutDay(goal) => self.open_dialog(forms::day(self.view(), goal)?),
            Request::Import(loaded, path) => self.use_loaded(*loaded, &path),
            Request::ReviewPaste(book, choices) => self.review_paste(book, *choices)?,
            Request::Write(save, path) => self.write_or_ask(save, &path)?,
            Request::Overwrite(save, path) => self.overwrite(save, &path)?,
            Request::KeepBoth(save, path) => self.keep_both(save, &path)?,
            Request::Recover(orphan) => self.recover(*orphan),
            Request::DiscardRecoveryCopy(orphan) => orphan.discard(),
        }
        Ok(())
    }

    fn act_globally(&mut self, action: Action) -> Result<()> {
        match action {
            Action::Help => {
                self.open_dialog(Notice::help(self.screens.id(), self.screens.contexts()));
            }
            Action::Quit => self.leave(Next::Quit)?,
            Action::New => self.leave(Next::New)?,
            Action::Open => self.browse_to_open(),
            Action::Generate => self.open_dialog(forms::generate()),
            Action::Mouse => {
                self.uses_mouse = !self.uses_mouse;
                self.say(if self.uses_mouse {
                    "The mouse is on."
                } else {
                    "The mouse is off, so the terminal can select text."
                });
            }
            _ if !self.work.document.is_open() => {
                self.say("Choose an example, or open or begin a line, first.");
            }
            Action::Show(screen) => self.screens.show(screen),
            Action::Back => self.screens.show(match self.screens.id() {
                ScreenId::Solve | ScreenId::Line => ScreenId::Start,
                _ => ScreenId::Solve,
            }),
            Action::Solve => self.start_or_pause()?,
            Action::SolveAuto => self.solve_with_auto()?,
            Action::Step => self.step()?,
            Action::Stop => self.stop(),
            Action::Reheat => self.reheat()?,
            Action::Slower | Action::Faster => self.change_speed(action == Action::Faster)?,
            Action::Staffing => self.make_table(Goal::Staffing)?,
            Action::Layouts => self.compare_layouts()?,
            Action::Risks if self.work.setup.times_vary(self.work.document.line()) => {
                self.make_table(Goal::Risks)?;
            }
            Action::Risks => self.open_dialog(forms::risks(self.view())),
            Action::Simulate => self.open_dialog(forms::simulate(self.view())?),
            Action::Team | Action::Fragility if !self.view().line().has_workers() => {
                self.invite_people();
            }
            Action::Team => self.open_dialog(Team::new(self.view())?),
            Action::Fragility => self.make_table(Goal::Fragility)?,
            Action::Improve => self.open_dialog(Improve::new(self.view())?),
            Action::AddColumn => self.open_dialog(AddColumn::default()),
            Action::Plans => {
                self.open_dialog(Plans::new(self.view(), self.result_in_view().as_ref()));
            }
            Action::Rebalance => self.open_dialog(forms::rebalance(self.view())?),
            Action::Resequence => self.open_dialog(forms::resequence(self.view())?),
            Action::Level => self.open_dialog(forms::level(self.view())),
            Action::Study => self.open_dialog(forms::study(self.view())?),
            Action::Save => self.save_line(None)?,
            Action::SaveAs => self.browse_to_save_line(None),
            Action::SaveResult => self.browse_to_export(self.result_in_view(), ".json")?,
            Action::Report => self.browse_to_export(self.result_in_view(), ".html")?,
            Action::NamelessReport => {
                let record = self
                    .result_in_view()
                    .map(|record| Rc::new(record.nameless()));
                self.browse_to_export(record, "-no-names.html")?;
            }
            Action::Export => self.browse_to_save_launch_list()?,
            Action::Undo => self.undo_or_redo(Direction::Undo)?,
            Action::Redo => self.undo_or_redo(Direction::Redo)?,
            _ => {}
        }
        Ok(())
    }

    pub(super) fn result_in_view(&self) -> Option<Rc<Record>> {
        self.screens.current().record(self.view()).cloned()
    }

    pub(super) fn focus(&mut self, focus: Focus) {
        self.screens.focus(focus, self.work.view());
    }

    pub(super) fn show_place(&mut self, place: Place) {
        self.screens.show(ScreenId::Line);
        self.focus(Focus::Place(place));
    }

    pub(super) fn show_outcome(&mut self, outcome: &Outcome) {
        self.screens.show(best_screen(outcome));
        self.focus(Focus::on(outcome));
    }
}
