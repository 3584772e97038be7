//! Asks the station model whether a load fits, where the beam search's own sums cannot tell.

use super::machines::MachineUse;
use crate::balance::station::{BACK, BestPairing, Load, ModelPairs, Order, StationModel};

pub(super) struct Trial {
    pub load: Load,
    pub pairs: ModelPairs,
    /// Whether the pass keeps to the sequence of `pairs`. Otherwise each load may have its best.
    pub has_sequence: bool,
    pub pairing: BestPairing,
    /// The distance between the station's legs, if its back leg has no machine.
    pub gap: usize,
}

impl Trial {
    /// With one more task on a leg.
    pub fn fits(
        &mut self,
        model: &StationModel,
        (task, leg): (usize, usize),
        capacity: i64,
        machine_use: MachineUse,
    ) -> bool {
        if self.has_sequence && machine_use == MachineUse::Ignored {
            let pairs = self.pairs.at(self.gap);
            if let Some(fits) = model.keeps_risk_with(&self.load, (task, leg), capacity, pairs) {
                return fits;
            }
        }
        let cycles = self.pairs.sequence().len();
        model.add(&mut self.load, task, leg);
        let mut gap = self.gap;
        if machine_use == MachineUse::Tried {
            model.arrange(&mut self.load, false, &[]);
            gap = (gap + cycles - self.load.held(BACK) % cycles) % cycles;
        }
        let fits = match machine_use {
            MachineUse::Owed => model.mean(&self.load) <= capacity,
            _ if self.has_sequence => {
                model.fits(&self.load, capacity, Order::Given(&mut self.pairs, gap))
            }
            _ => model.fits(&self.load, capacity, Order::Best(&mut self.pairing)),
        };
        model.remove_last(&mut self.load, leg);
        fits
    }
}
