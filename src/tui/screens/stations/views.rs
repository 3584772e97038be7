//! What the user has chosen to see of a plan.

use crate::balance::yamazumi::Stacking;
use crate::error::{Result, refuse};
use crate::report::standing::is_mixed;
use crate::tui::widgets::plan_cycle::PlanCycle;

/// What the yamazumi shows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Bars {
    #[default]
    Mean,
    /// The mean of the plan that this one replaces.
    Before,
    /// The mean, coloured by value class.
    Value,
    Worst,
    Model,
    Cycle,
}

/// What stands with the yamazumi.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Pane {
    #[default]
    Change,
    Line,
    Idle,
    Figures,
    Combination,
    Capacity,
    Equipment,
    Nothing,
}

/// A choice that the plan has no use for falls back to the first that it has.
#[derive(Clone, Copy, Default)]
pub(super) struct Views {
    pub bars: Bars,
    pub pane: Pane,
    /// A place among the models that the plan launches.
    pub model: usize,
}

impl Views {
    pub fn all_bars(shown: PlanCycle) -> Vec<Bars> {
        let mut all = vec![Bars::Mean];
        all.extend(shown.moves.map(|_| Bars::Before));
        all.extend(shown.line.has_value_classes().then_some(Bars::Value));
        if is_mixed(shown.plan) {
            all.extend([Bars::Worst, Bars::Model, Bars::Cycle]);
        }
        all
    }

    pub fn all_panes(shown: PlanCycle) -> Vec<Pane> {
        let mut all = Vec::from_iter(shown.moves.map(|_| Pane::Change));
        all.extend([Pane::Line, Pane::Idle, Pane::Figures]);
        all.extend(Self::forms(shown));
        all.extend(shown.line.has_equipment().then_some(Pane::Equipment));
        all.push(Pane::Nothing);
        all
    }

    /// The forms of standard work that the line has anything for.
    fn forms(shown: PlanCycle) -> impl Iterator<Item = Pane> {
        let combination = shown.line.has_standard_work().then_some(Pane::Combination);
        combination
            .into_iter()
            .chain(shown.line.has_machines().then_some(Pane::Capacity))
    }

    /// After the last form comes the line from above.
    pub fn next_form(&mut self, shown: PlanCycle) -> Result<()> {
        if !shown.line.has_standard_work() {
            refuse!(
                "this line has neither walking nor machines; Ctrl-U on the Line screen adds them"
            );
        }
        let all: Vec<Pane> = [Pane::Line].into_iter().chain(Self::forms(shown)).collect();
        self.pane = after(&all, self.pane, 1);
        Ok(())
    }

    pub fn toggle_equipment(&mut self, shown: PlanCycle) -> Result<()> {
        if !shown.line.has_equipment() {
            refuse!("no task has tools or uses; Ctrl-U on the Line screen adds them");
        }
        self.pane = after(&[Pane::Line, Pane::Equipment], self.pane, 1);
        Ok(())
    }

    /// The model that the bars by model and the combination table show.
    pub fn model(self, shown: PlanCycle) -> usize {
        let models = shown.evaluation.models();
        models[self.model % models.len()]
    }

    /// The choices that hold for this plan.
    pub fn for_plan(self, shown: PlanCycle) -> Self {
        Self {
            bars: after(&Self::all_bars(shown), self.bars, 0),
            pane: after(&Self::all_panes(shown), self.pane, 0),
            model: self.model % shown.evaluation.models().len(),
        }
    }

    pub fn next_bars(&mut self, shown: PlanCycle) {
        self.bars = after(&Self::all_bars(shown), self.bars, 1);
    }

    pub fn next_pane(&mut self, shown: PlanCycle) {
        self.pane = after(&Self::all_panes(shown), self.pane, 1);
    }

    pub fn stacking(self, shown: PlanCycle) -> Stacking {
        match self.bars {
            // With one model every cycle is the mean, and a cycle also shows the forced waits.
            Bars::Mean | Bars::Before | Bars::Value if !is_mixed(shown.plan) => Stacking::Cycle(0),
            Bars::Mean | Bars::Before | Bars::Value => Stacking::Mean,
            Bars::Worst => Stacking::Worst,
            Bars::Model => Stacking::Model(self.model(shown)),
            Bars::Cycle => Stacking::Cycle(shown.cycle),
        }
    }
}

fn after<T: Copy + PartialEq>(all: &[T], chosen: T, steps: usize) -> T {
    let place = all.iter().position(|&it| it == chosen).unwrap_or(0);
    all[(place + steps) % all.len()]
}
