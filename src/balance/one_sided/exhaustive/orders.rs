//! Every working order of a balance's stations, under one sequence.
//!
//! Only the machines between two tasks matter, so the tasks between two machines come in rising
//! order. A station's order moves no model point of another, so each must first have one that fits.

use super::Exhaustive;
use crate::balance::masks::{Branch, Exit, mask, members, tick};
use crate::balance::station::{BACK, FRONT};

type Then<'t, E> = &'t mut dyn FnMut(&mut E) -> Branch;

impl Exhaustive<'_, '_, '_> {
    pub(super) fn try_orders(&mut self) -> Branch {
        if !self.problem.order_matters() {
            return self.weigh();
        }
        let stations = 0..self.state.stations();
        let (open, settled): (Vec<_>, Vec<_>) =
            stations.partition(|&station| self.state.loads[station].has_machines());
        if settled.iter().any(|&it| self.state.status[it].overload > 0) {
            return Ok(());
        }
        for &station in &open {
            match self.each_order(station, &mut |_| Err(Exit::Found)) {
                Err(Exit::Found) => {}
                none_fits => return none_fits,
            }
        }
        self.combine(&open)
    }

    fn combine(&mut self, stations: &[usize]) -> Branch {
        match stations.split_first() {
            Some((&first, rest)) => self.each_order(first, &mut |this| this.combine(rest)),
            None => self.weigh(),
        }
    }

    /// Goes on with each order in which the station fits.
    fn each_order(&mut self, station: usize, then: Then<Self>) -> Branch {
        let load = &self.state.loads[station];
        let left = [FRONT, BACK].map(|leg| mask(load.on_leg(leg).iter().copied()));
        self.go_on(station, &mut Vec::new(), left, u64::MAX, then)
    }

    /// `allowed` has the tasks that may come next, besides any machine.
    fn go_on(
        &mut self,
        station: usize,
        order: &mut Vec<usize>,
        left: [u64; 2],
        allowed: u64,
        then: Then<Self>,
    ) -> Branch {
        tick(self.searcher, self.last_step)?;
        let Some(leg) = left.iter().position(|&tasks| tasks != 0) else {
            self.state.reorder(station, order.iter().copied().zip(0..));
            self.state.commit();
            let fits = self.state.status[station].overload == 0;
            return if fits { then(self) } else { Ok(()) };
        };
        let model = &self.problem.station_model;
        let machines = mask(members(left[leg]).filter(|&task| model.held(task) > 0));
        let choices = match machines {
            0 => 1 << left[leg].trailing_zeros(),
            _ => left[leg] & (allowed | machines),
        };
        for task in members(choices) {
            if self.masks.predecessors[task] & left[leg] != 0 {
                continue;
            }
            let mut rest = left;
            rest[leg] &= !(1 << task);
            let allowed = if model.held(task) > 0 || rest[leg] == 0 {
                u64::MAX
            } else {
                self.masks.beyond(task, false)
            };
            order.push(task);
            self.go_on(station, order, rest, allowed, then)?;
            order.pop();
        }
        Ok(())
    }
}
