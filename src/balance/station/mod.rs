//! The station model: what a station holds, how long that takes, and whether it is allowed.
//!
//! Every search builds a [`Load`] up and takes it down through the [`StationModel`], and asks the
//! model whether it fits. None adds up a station's time for itself, or knows a [`Rule`] by name.
//! The beam search alone prunes with sums of its own, which are tested against the model.
//!
//! A load's time has three sources, each in one place: [`StationModel::add`] chooses a task's
//! times, [`Load::time`] turns work into the time of one cycle, and [`ModelPairs`] says which
//! models a station holds at once. [`walking`] and [`machines`] add to the last two. Under a
//! risk, a load needs a [margin](margins) besides its time.

mod load;
mod machines;
mod margins;
mod pairs;
mod room;
mod rule;
mod team;
mod tools;
mod walking;

pub(super) use load::{BACK, FRONT, Load};
pub(super) use machines::Machines;
pub(super) use margins::Margins;
pub(super) use pairs::{BestPairing, ModelPairs};
pub(super) use room::Room;
pub(super) use rule::{Amounts, Freedom, Properties, Rule, Rules};
pub(super) use team::Team;
pub(super) use tools::Tools;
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
    pub margins: Option<Margins>,
    /// Whether it has none of these, so that a load needs the sum of its legs' work.
    pub is_additive: bool,
    pub tools: Option<Tools>,
    pub team: Option<Team>,
    /// The units of each model in one pass of the sequence, and their sum.
    units: Vec<usize>,
    cycles: usize,
    /// A row for each task; with a [`Team`], a block of such rows for each worker too.
    times: Vec<i64>,
}

impl StationModel {
    pub fn new(load_rule: LoadRule, rules: Rules, units: Vec<usize>, times: Vec<i64>) -> Self {
        Self {
            load_rule,
            rules,
            walking: None,
            machines: None,
            margins: None,
            is_additive: true,
            tools: None,
            team: None,
            cycles: units.iter().sum(),
            units,
            times,
        }
    }

    pub fn with(
        self,
        walking: Option<Walking>,
        machines: Option<Machines>,
        margins: Option<Margins>,
        tools: Option<Tools>,
        team: Option<Team>,
    ) -> Self {
        Self {
            is_additive: walking.is_none() && machines.is_none() && margins.is_none(),
            walking,
            machines,
            margins,
            tools,
            team,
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
        Load::new(station, self.units.len(), self.margins.is_some())
    }

    /// The row of a worker's times for a task, which stands in for the task's number in [`Self::times`].
    #[inline]
    pub fn row(&self, worker: usize, task: usize) -> usize {
        let blocks = 1 + self.team.as_ref().map_or(0, Team::size);
        (worker + 1) * (self.times.len() / self.units.len() / blocks) + task
    }

    /// Gives the station a worker. Its tasks stay in their places.
    pub fn staff(&self, load: &mut Load, worker: usize) {
        let tasks: Vec<(usize, usize)> = [FRONT, BACK]
            .into_iter()
            .flat_map(|leg| load.on_leg(leg).iter().map(move |&task| (task, leg)))
            .collect();
        load.clear();
        (load.worker, load.first_row) = (Some(worker), self.row(worker, 0));
        tasks
            .into_iter()
            .for_each(|(task, leg)| self.add(load, task, leg));
    }

    /// For each task, the shortest cycle with which its machine keeps up under the load's worker. Empty
    /// where that is the same for all.
    pub fn machine_cycles(&self, load: &Load) -> impl Iterator<Item = i64> {
        let team = self.team.as_ref().filter(|team| team.has_machines());
        let staffed = team.zip(load.worker).into_iter();
        staffed.flat_map(|(team, worker)| {
            load.tasks()
                .map(move |task| team.machine_cycle(worker, task))
        })
    }

    /// The load's work in one pass of the sequence.
    #[inline]
    pub fn work(&self, load: &Load) -> i128 {
        weighted(load.work(FRONT), &self.units) + weighted(load.work(BACK), &self.units)
    }

    /// Puts a task last on a leg, whether or not it fits.
    #[inline]
    pub fn add(&self, load: &mut Load, task: usize, leg: usize) {
        load.push(task, leg, self.times(load.first_row + task));
        if !self.is_additive {
            load.lengths[leg] += self.own_detour(task);
            load.held[leg] += self.held(task);
            self.add_variances(load, task, leg, 1);
            self.follow(load);
        }
    }

    /// Takes out the task at this place of a leg. The leg's last task takes the place.
    #[inline]
    pub fn remove(&self, load: &mut Load, leg: usize, place: usize) {
        let task = load.on_leg(leg)[place];
        load.swap_remove(leg, place, self.times(load.first_row + task));
        if !self.is_additive {
            load.lengths[leg] -= self.own_detour(task);
            load.held[leg] -= self.held(task);
            self.add_variances(load, task, leg, -1);
            self.follow(load);
        }
    }

    #[inline]
    fn add_variances(&self, load: &mut Load, task: usize, leg: usize, sign: i64) {
        if let Some(margins) = &self.margins {
            for (sum, variance) in load.variance[leg]
                .iter_mut()
                .zip(margins.variances(load.first_row + task))
            {
                *sum += sign * variance;
            }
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
            machines.arrange(load, priorities, self);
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
        self.rules.breaches(scratch, 1) == 0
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
        if let Some(margins) = &self.margins {
            return self.peak_with(margins, load, order);
        }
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

    /// For the best order it is only a lower bound.
    fn peak_with(&self, margins: &Margins, load: &Load, order: Order) -> i64 {
        match (self.load_rule, order) {
            (LoadRule::EveryCycle, Order::Best(_)) => self.mean(load),
            (LoadRule::EveryCycle, Order::Given(pairs, gap)) => {
                fold_needs(margins, load, pairs, gap, i64::max).0
            }
            _ => margins.worst(load),
        }
    }

    /// The mean time, rounded up, with the least margin. No load rule allows more than the capacity.
    #[inline]
    pub fn mean(&self, load: &Load) -> i64 {
        let work = self.work(load);
        match &self.margins {
            None => ceil(work, self.cycles as i128) + load.detour,
            // Its two roundings must not add up to more than those of any one cycle.
            Some(margins) => {
                (work as f64 / self.cycles as f64) as i64
                    + load.detour
                    + margins.on_average(load, 0)
            }
        }
    }

    #[inline]
    pub fn fits(&self, load: &Load, capacity: i64, order: Order) -> bool {
        match &self.margins {
            None => load.longest_time() <= capacity || self.peak(load, order) <= capacity,
            Some(margins) => self.fits_with(margins, load, capacity, order),
        }
    }

    /// As [`Self::fits`] with one more task, but far quicker than to add it. `None` unless the load has
    /// a margin, and these pairs of models alone decide.
    #[inline]
    pub fn keeps_risk_with(
        &self,
        load: &Load,
        (task, leg): (usize, usize),
        capacity: i64,
        pairs: &[(u16, u16)],
    ) -> Option<bool> {
        let is_paired = self.load_rule == LoadRule::EveryCycle && self.walking.is_none();
        let margins = (self.margins.as_ref())
            .filter(|_| is_paired && !load.has_machines() && self.held(task) == 0)?;
        let row = load.first_row + task;
        let (times, variances) = (self.times(row), margins.variances(row));
        Some(pairs.iter().all(|&(front, back)| {
            let models = [usize::from(front), usize::from(back)];
            let own = models[leg & 1];
            let variance = load.variance[FRONT][models[FRONT]] + load.variance[BACK][models[BACK]];
            load.time(models[FRONT], models[BACK])
                + times[own]
                + margins.of(variance + variances[own])
                <= capacity
        }))
    }

    fn fits_with(&self, margins: &Margins, load: &Load, capacity: i64, order: Order) -> bool {
        let most = margins.most_needed(load);
        if most <= capacity || self.units.len() == 1 {
            return most <= capacity;
        }
        let is_paired = self.load_rule == LoadRule::EveryCycle && !load.has_machines();
        let may_choose = is_paired && matches!(order, Order::Best(_));
        self.peak_with(margins, load, order) <= capacity
            && (!may_choose || margins.can_be_paired(load, capacity, &self.units))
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
        let mut pairs = pairs::by_cycle(sequence, gap);
        match &self.margins {
            None => pairs.all(|(front, back)| load.time(front, back) <= capacity),
            Some(margins) => pairs.all(|(front, back)| margins.need(load, front, back) <= capacity),
        }
    }

    /// By how much the load does not fit. Under `every-cycle` each pair of models adds its own
    /// excess, so that a local search is rewarded for every one that it mends. With margins it is the
    /// mean of those.
    #[inline]
    pub fn overload(&self, load: &Load, capacity: i64, pairs: &mut ModelPairs, gap: usize) -> i64 {
        if self.load_rule != LoadRule::EveryCycle {
            return (self.peak(load, Order::Worst) - capacity).max(0);
        }
        if let Some(margins) = &self.margins {
            let add = |sum: i64, need: i64| sum.saturating_add((need - capacity).max(0));
            let (excess, cases) = fold_needs(margins, load, pairs, gap, add);
            return (excess as u64).div_ceil(cases as u64) as i64;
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

/// The place in the sequence of each leg's first piece, in each cycle.
fn units_by_cycle(cycles: usize, gap: usize) -> impl Iterator<Item = (usize, usize)> {
    (cycles - gap..cycles).chain(0..cycles - gap).enumerate()
}

/// The load's time in each cycle, when its legs begin `gap` model points apart.
fn times_by_cycle(load: &Load, sequence: &[usize], gap: usize) -> impl Iterator<Item = i64> {
    let units = units_by_cycle(sequence.len(), gap);
    units.map(move |(front, back)| load.time_in(sequence, front, back))
}

/// Folds what the load needs in each case that the sequence brings, from 0, and counts the cases.
#[inline]
fn fold_needs(
    margins: &Margins,
    load: &Load,
    pairs: &mut ModelPairs,
    gap: usize,
    fold: impl Fn(i64, i64) -> i64,
) -> (i64, usize) {
    if load.has_machines() {
        let sequence = pairs.sequence();
        let units = units_by_cycle(sequence.len(), gap);
        let needs = units.map(|(front, back)| margins.need_in(load, sequence, front, back));
        return (needs.fold(0, fold), sequence.len());
    }
    let pairs = pairs.at(gap);
    let needs = pairs
        .iter()
        .map(|&(f, b)| margins.need(load, f.into(), b.into()));
    (needs.fold(0, fold), pairs.len())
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
