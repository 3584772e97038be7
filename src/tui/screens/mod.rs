//! The screens, one module each. This is the only file that knows them all.

mod line;
mod orders;
mod runs;
mod screen;
mod sequence;
mod solve;
mod start;
mod stations;
mod timeline;

pub(super) use self::screen::Screen;
use super::action::ScreenId;
use super::keymap::Context;
use super::model::view::View;
use super::request::Focus;
use super::scroll::{Scrolled, Scrolls};
use crate::line::text::Keyword;
use crate::solve::Outcome;

fn new(id: ScreenId) -> Scrolled<dyn Screen> {
    Scrolled::new(match id {
        ScreenId::Start => Box::<start::StartScreen>::default(),
        ScreenId::Line => Box::<line::LineScreen>::default(),
        ScreenId::Solve => Box::<solve::SolveScreen>::default(),
        ScreenId::Stations => Box::<stations::StationsScreen>::default(),
        ScreenId::Sequence => Box::<sequence::SequenceScreen>::default(),
        ScreenId::Timeline => Box::<timeline::TimelineScreen>::default(),
        ScreenId::Orders => Box::<orders::OrdersScreen>::default(),
        ScreenId::Runs => Box::<runs::RunsScreen>::default(),
    })
}

/// The screen that shows a result best.
pub(super) fn best_screen(outcome: &Outcome) -> ScreenId {
    match outcome {
        Outcome::Balance(balance) if balance.start.is_some() => ScreenId::Timeline,
        Outcome::Balance(_)
        | Outcome::Staffing(_)
        | Outcome::Moves(_)
        | Outcome::Crossing(_)
        | Outcome::Risks(_)
        | Outcome::Fragility(_) => ScreenId::Stations,
        Outcome::Level(_) => ScreenId::Sequence,
        Outcome::Stoppage(_) | Outcome::Simulation(_) => ScreenId::Timeline,
    }
}

/// Every screen, and which of them is in front.
pub(super) struct Screens {
    /// In the order of their ids.
    all: Vec<Scrolled<dyn Screen>>,
    id: ScreenId,
}

impl Default for Screens {
    fn default() -> Self {
        Self {
            all: ScreenId::ALL.iter().copied().map(new).collect(),
            id: ScreenId::Start,
        }
    }
}

impl Screens {
    pub fn id(&self) -> ScreenId {
        self.id
    }

    pub fn current(&self) -> &dyn Screen {
        &*self.all[self.id as usize].content
    }

    pub fn current_mut(&mut self) -> &mut dyn Screen {
        &mut *self.all[self.id as usize].content
    }

    pub fn scrolls(&self) -> &Scrolls {
        &self.all[self.id as usize].scrolls
    }

    pub fn set_scrolls(&mut self, scrolls: Scrolls) {
        self.all[self.id as usize].scrolls = scrolls;
    }

    /// The tables of keys that apply now, the innermost first.
    pub fn contexts(&self) -> Vec<Context> {
        self.current().mode().contexts(self.id)
    }

    pub fn show(&mut self, id: ScreenId) {
        self.current_mut().end_typing();
        self.current_mut().leave();
        self.id = id;
    }

    pub fn focus(&mut self, focus: Focus, view: View) {
        for screen in &mut self.all {
            screen.content.focus(focus, view);
        }
    }

    pub fn reset(&mut self, id: ScreenId) {
        self.all[id as usize] = new(id);
    }

    /// Forgets every selection within the line, when another is opened.
    pub fn forget_line(&mut self) {
        for &id in ScreenId::ALL {
            if !self.all[id as usize].content.outlives_line() {
                self.reset(id);
            }
        }
    }
}
