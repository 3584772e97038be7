//! The station model: what a station holds, how long that takes, and whether it is allowed.
//!
//! Every search builds a [`Load`] up and takes it down through the [`StationModel`], and asks the
//! model whether it fits. None adds up a station's time for itself, or knows a [`Rule`] by name.
//! The beam search alone prunes with sums of its own, which are tested against the model.
//!
//! A load's time has three sources, each in one place: [`StationModel::add`] chooses a task's
//! times, [`Load::time`] turns work into the time of one cycle, and [`ModelPairs`] says which
//! models a station holds at once. [`walking`] and [`machines`] add to the last two.

mod load;
mod machines;
mod pairs;
mod room;
mod rule;
mod walking;

pub(super) use load::{BACK, FRONT, Load};
pub(super) use machines::Machines;
pub(super) use pairs::{BestPairing, ModelPairs};
pub(super) use room::Room;
pub(super) use rule::{Freedom, Properties, Rule, Rules};
pub(super) use walking::Walking;

use super::LoadRule;

/// The launch order under which a load is judged. Only the load rule `every-cycle` cares.
pub(super) enum Order<'a> {
    /// The order that suits the station least: what fits then fits always.
    Worst,
    /// The order that suits it best: what does not fit then never does, in any working order.
    Best(&'a mut BestPairing),
    /// One sequence, with the station's legs so many model points apart.
    Given(&'a mut ModelPairs, usize),
}

/// What decides whether a load is allowed. Times are in millionths.
pub(super) struct StationModel {
    pub load_rule: LoadRule,
    pub rules: Rules,
    pub walking: Option<Walking>,
    pub machines: Option<Machines>,
    /// Whether it has neither, so that a load's time is the sum of its legs' work.
    pub is_additive: bool,
    /// The units of each model in one pass of the sequence, and their sum.
    units: Vec<usize>,
    cycles: usize,
    /// A row for each task.
    times: Vec<i64>,
}

impl StationModel {
    pub fn new(load_rule: LoadRule, rules: Rules, units: Vec<usize>, times: Vec<i64>) -> Self {
        Self {
            load_rule,
            rules,
            walking: None,
            machines: None,
            is_additive: true,
            cycles: units.iter().sum(),
            units,
            times,
        }
    }

    pub fn with(self, walking: Option<Walking>, machines: Option<Machines>) -> Self {
        Self {
            is_additive: walking.is_none() && machines.is_none(),
            walking,
            machines,
            ..self
        }
    }

    /// The pieces that the task's machine holds, where that changes any load.
    #[inline]
    pub fn held(&self, task: usize) -> usize {
        self.machines.as_ref().map_or(0, |it| it.held[task])
    }

    /// The detour of a station with this task alone.
    pub fn own_detour(&self, task: usize) -> i64 {
        self.walking.as_ref().map_or(0, |it| it.lengths[task])
    }

    /// A task's time for each model, with the [`walking`] that it takes wherever it is.
    #[inline]
    pub fn times(&self, task: usize) -> &[i64] {
        &self.times[task * self.units.len()..][..self.units.len()]
    }

    pub fn empty_load(&self, station: usize) -> Load {
        Load::new(station, self.units.len())
    }

    /// Puts a task last on a leg, whether or not it fits.
    #[inline]
    pub fn add(&self, load: &mut Load, task: usize, leg: usize) {
        load.push(task, leg, self.times(task));
        if !self.is_additive {
            load.lengths[leg] += self.own_detour(task);
            load.held[leg] += self.held(task);
            self.follow(load);
        }
    }

    /// Takes out the task at this place of a leg. The leg's last task takes the place.
    #[inline]
    pub fn remove(&self, load: &mut Load, leg: usize, place: usize) {
        let task = load.on_leg(leg)[place];
        load.swap_remove(leg, place, self.times(task));
        if !self.is_additive {
            load.lengths[leg] -= self.own_detour(task);
            load.held[leg] -= self.held(task);
            self.follow(load);
        }
    }

    fn follow(&self, load: &mut Load) {
        load.detour = self.walking.as_ref().map_or(0, |it| it.detour_of(load));
        load.pieces.clear();
    }

    /// Gives the load its place and its working order: a priority for each task of the line, or none.
    /// Until its tasks change, its time is then exact. Before, it is that of a station before the
    /// turn with one piece to a leg.
    #[inline]
    pub fn arrange(&self, load: &mut Load, is_turn: bool, priorities: &[i32]) {
        if self.is_additive {
            return;
        }
        load.is_turn = is_turn;
        self.follow(load);
        if let Some(machines) = self.machines.as_ref().filter(|_| load.has_machines()) {
            machines.arrange(load, priorities, &self.times, self.cycles);
        }
    }

    #[inline]
    pub fn remove_last(&self, load: &mut Load, leg: usize) {
        self.remove(load, leg, load.on_leg(leg).len() - 1);
    }

    /// Whether an operator of a two-sided line, who has no legs, may have these tasks. `scratch`
    /// saves an allocation.
    pub fn obeys(&self, tasks: impl Iterator<Item = usize>, scratch: &mut Load) -> bool {
        if !self.rules.restricts {
            return true;
        }
        scratch.clear();
        tasks.for_each(|task| self.add(scratch, task, FRONT));
        self.rules.breaches(scratch) == 0
    }

    /// The operators of a station; none if it is empty. Its capacity is a cycle time for each.
    #[inline]
    pub fn crew(&self, load: &Load, cycle_time: i64) -> usize {
        if !self.rules.properties.sets_crews {
            return usize::from(!load.is_empty());
        }
        let legs = [FRONT, BACK].map(|leg| load.on_leg(leg));
        let crews = legs.iter().filter(|tasks| !tasks.is_empty());
        crews
            .map(|tasks| self.rules.crew(tasks, cycle_time))
            .max()
            .unwrap_or(0)
    }

    /// The time that the load rule holds against the capacity. It never falls as tasks are added,
    /// unless they bring a machine.
    #[inline]
    pub fn peak(&self, load: &Load, order: Order) -> i64 {
        match (self.load_rule, order) {
            (LoadRule::Average, _) => self.mean(load),
            // With several pieces, a heavy model at one task can meet a light one at the next.
            (LoadRule::EveryCycle, Order::Best(_)) if load.has_machines() => self.mean(load),
            (LoadRule::EveryCycle, Order::Given(pairs, gap)) if load.has_machines() => {
                times_by_cycle(load, pairs.sequence(), gap).fold(0, i64::max)
            }
            (LoadRule::EveryCycle, Order::Given(pairs, gap)) => {
                let times = pairs
                    .at(gap)
                    .iter()
                    .map(|&(f, b)| load.time(f.into(), b.into()));
                times.max().unwrap_or(0)
            }
            (LoadRule::EveryCycle, Order::Best(pairing)) => {
                pairing.peak(load, &self.units) + load.detour
            }
            _ => load.longest_time(),
        }
    }

    /// The mean time, rounded up. No load rule allows more than the capacity.
    #[inline]
    pub fn mean(&self, load: &Load) -> i64 {
        let work = |leg| weighted(load.work(leg), &self.units);
        ceil(work(FRONT) + work(BACK), self.cycles as i128) + load.detour
    }

    #[inline]
    pub fn fits(&self, load: &Load, capacity: i64, order: Order) -> bool {
        load.longest_time() <= capacity || self.peak(load, order) <= capacity
    }

    /// As [`Self::fits`] under `every-cycle`, for a sequence that is looked at only once, and a load
    /// without machines.
    #[inline]
    pub fn fits_sequence(
        &self,
        load: &Load,
        capacity: i64,
        sequence: &[usize],
        gap: usize,
    ) -> bool {
        debug_assert_eq!(self.load_rule, LoadRule::EveryCycle);
        pairs::by_cycle(sequence, gap).all(|(front, back)| load.time(front, back) <= capacity)
    }

    /// By how much the load does not fit. Under `every-cycle` each pair of models adds its own
    /// excess, so that a local search is rewarded for every one that it mends.
    #[inline]
    pub fn overload(&self, load: &Load, capacity: i64, pairs: &mut ModelPairs, gap: usize) -> i64 {
        if self.load_rule != LoadRule::EveryCycle {
            return (self.peak(load, Order::Worst) - capacity).max(0);
        }
        if load.has_machines() {
            let times = times_by_cycle(load, pairs.sequence(), gap);
            return times.fold(0, |sum, time| sum.saturating_add((time - capacity).max(0)));
        }
        let excess = |&(f, b): &(u16, u16)| (load.time(f.into(), b.into()) - capacity).max(0);
        pairs
            .at(gap)
            .iter()
            .map(excess)
            .fold(0, i64::saturating_add)
    }

    /// The shortest cycle time at which a load fits with the crew that it has at `cycle_time`.
    pub fn shortest_cycle_time(&self, load: &Load, cycle_time: i64, order: Order) -> i64 {
        let crew = self.crew(load, cycle_time);
        let mut low = ceil(self.peak(load, order).into(), crew.max(1) as i128).max(1);
        // A crew only grows as the cycle time falls, so bisection finds where it first does.
        let mut high = if self.rules.properties.sets_crews {
            cycle_time
        } else {
            low
        };
        while low < high {
            let middle = low.midpoint(high);
            if self.crew(load, middle) == crew {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        low
    }
}

/// The load's time in each cycle, when its legs begin `gap` model points apart.
fn times_by_cycle(load: &Load, sequence: &[usize], gap: usize) -> impl Iterator<Item = i64> {
    let cycles = sequence.len();
    let backs = (cycles - gap..cycles).chain(0..cycles - gap);
    (backs.enumerate()).map(move |(front, back)| load.time_in(sequence, front, back))
}

/// The work of one pass of the sequence, from the work on each model.
#[inline]
pub(super) fn weighted(times: &[i64], units: &[usize]) -> i128 {
    times
        .iter()
        .zip(units)
        .map(|(&time, &units)| i128::from(time) * units as i128)
        .sum()
}

pub(super) fn ceil(amount: i128, divisor: i128) -> i64 {
    ((amount + divisor - 1) / divisor) as i64
}
