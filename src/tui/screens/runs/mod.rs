//! The Runs screen: every result since the program started, comparisons, and studies.

mod comparison;
mod figures;
mod list;
mod panes;

use std::rc::Rc;

use strum::{Display, IntoStaticStr, VariantArray};

use super::screen::Screen;
use crate::error::{Result, refuse};
use crate::line::text::Keyword;
use crate::report::study;
use crate::tui::action::{Action, ScreenId, VERTICAL};
use crate::tui::canvas::{Canvas, Hit};
use crate::tui::model::fields::neighbour;
use crate::tui::model::goal::Goal;
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::request::{Focus, Request, Requests};

/// The list's frame, its header and one run.
const LOWEST_LIST: i32 = 4;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
enum Pane {
    #[default]
    Curves,
    Comparison,
    Study,
    Scatter,
}

#[derive(Default)]
pub(super) struct RunsScreen {
    selected: usize,
    /// The run that the selected one is compared with.
    marked: Option<usize>,
    pane: Pane,
    /// The first row of the study's text in view.
    top: usize,
}

impl RunsScreen {
    fn open(&mut self, pane: Pane, view: View) -> Requests {
        self.pane = pane;
        if pane == Pane::Scatter && !view.line().conveyor.is_empty() {
            return vec![Request::Scatter];
        }
        Vec::new()
    }

    /// Marks the selected run, and selects the latest other one.
    fn compare(&mut self, count: usize) {
        self.marked = Some(self.selected);
        self.pane = Pane::Comparison;
        self.selected = if self.selected + 1 == count {
            self.selected.saturating_sub(1)
        } else {
            count - 1
        };
    }
}

impl Screen for RunsScreen {
    fn draw(&self, canvas: &mut Canvas, view: View) {
        let (width, height) = canvas.size();
        let runs = view.results.runs();
        let most = match self.pane {
            Pane::Study => LOWEST_LIST,
            _ => (height * 2 / 5).max(LOWEST_LIST),
        };
        let top = (runs.len() as i32 + 3).clamp(LOWEST_LIST, most);
        let mut inside = canvas.panel([0, 0, width, top], "Runs so far", "");
        list::draw(&mut inside, view, self.selected, self.marked);
        let mut inside = canvas.panel([0, top, width, height - top], "", "");
        match self.pane {
            Pane::Curves => panes::curves(&mut inside, runs, self.selected),
            Pane::Comparison => {
                let marked = self.marked.and_then(|marked| runs.get(marked));
                comparison::draw(&mut inside, marked.zip(runs.get(self.selected)));
            }
            Pane::Study => panes::study(&mut inside, view.background, self.top),
            Pane::Scatter => panes::scatter(&mut inside, view),
        }
        let names: Vec<String> = Pane::ALL.iter().map(Pane::to_string).collect();
        canvas.tabs(1, top, &names, self.pane as usize);
    }

    fn act(&mut self, action: Action, view: View) -> Result<Requests> {
        let count = view.results.runs().len();
        let (place, length) = match view.background.findings() {
            Some(findings) if self.pane == Pane::Study => (&mut self.top, findings.text.len()),
            _ => (&mut self.selected, count),
        };
        if let Some(moved) = action.step(*place, length, VERTICAL) {
            *place = moved;
            return Ok(Vec::new());
        }
        match (action, self.record(view)) {
            (Action::Next | Action::Previous, _) => {
                let pane = neighbour(Pane::ALL, self.pane, action == Action::Next);
                Ok(self.open(pane, view))
            }
            (Action::Compare, Some(_)) => {
                self.compare(count);
                Ok(Vec::new())
            }
            (Action::Enter, Some(record)) => restore(record, view),
            (Action::Adopt, _) => adopt_best_setting(view),
            _ => Ok(vec![Request::Global(action)]),
        }
    }

    fn shortcuts(&self) -> &'static [Action] {
        use Action::{Layouts, Report, SaveResult, Solve};
        &[Solve, Layouts, Report, SaveResult]
    }

    fn offers(&self, action: Action, view: View) -> bool {
        match action {
            Action::Next | Action::Study => true,
            Action::Adopt => view.background.findings().is_some(),
            _ => self.record(view).is_some(),
        }
    }

    fn record<'a>(&self, view: View<'a>) -> Option<&'a Rc<Record>> {
        view.results.runs().get(self.selected)
    }

    fn click(&mut self, hit: Hit, view: View) -> Result<Requests> {
        match hit {
            Hit::Row(row) if row < view.results.runs().len() => self.selected = row,
            Hit::Tab(tab) if tab < Pane::ALL.len() => return Ok(self.open(Pane::ALL[tab], view)),
            _ => {}
        }
        Ok(Vec::new())
    }

    fn focus(&mut self, focus: Focus, view: View) {
        let last = view.results.runs().len().saturating_sub(1);
        match focus {
            Focus::LastRun => self.selected = last,
            Focus::LastTwoRuns => {
                self.marked = last.checked_sub(1);
                self.selected = last;
                self.pane = Pane::Comparison;
            }
            Focus::Study => self.pane = Pane::Study,
            _ => {}
        }
    }

    fn outlives_line(&self) -> bool {
        true
    }
}

/// A stale run's settings may not suit the line any more, so they stay behind.
fn restore(record: &Rc<Record>, view: View) -> Result<Requests> {
    view.results.refuse_while_solving()?;
    let mut requests = vec![
        Request::Restore(record.clone()),
        Request::Say(format!("Restored run {}.", record.origin.number)),
    ];
    if !view.is_stale(record) {
        let mut setup = Box::new(record.origin.setup.clone());
        if setup.goal == Goal::Rebalance {
            setup.end_rebalance(view.line());
            setup.operators = view.setup.operators;
        }
        requests.push(Request::UseSetup(setup));
    }
    Ok(requests)
}

fn adopt_best_setting(view: View) -> Result<Requests> {
    let Some(findings) = view.background.findings() else {
        refuse!("there is no study yet; y starts one")
    };
    let mut settings = view.setup.settings.clone();
    findings.analysis.adopt_best(&mut settings);
    let methods = view.setup.methods(view.line());
    let Some(info) = methods.iter().find(|info| info.method == settings.method) else {
        refuse!("the study was of another goal; choose that goal on the Solve screen first");
    };
    settings.parameters.retain(|(name, value)| {
        info.parameter(name)
            .is_ok_and(|parameter| parameter.check(*value).is_ok())
    });
    let mut setup = Box::new(view.setup.clone());
    setup.choose(settings.method);
    setup.settings = settings;
    let best = study::best_setting(&findings.analysis);
    Ok(vec![
        Request::UseSetup(setup),
        Request::Say(format!("The settings are now {best}. Space runs them.")),
        Request::Show(ScreenId::Solve),
    ])
}
