//! The Markov chain that all our anneals run: a plan that may pass through overloads and breaches,
//! each at a price.
//!
//! Full stations leave no feasible way from one plan to another, so nothing but precedence is
//! forbidden. Each station has its own price of overload, which rises while it is overloaded and
//! falls while it is not: strategic oscillation, with the weights of a breakout search.
//!
//! Most changes are refused, so each is first forecast from the [`Table`] without being made. One
//! that passes is made on the [`State`], which alone knows the rules and says what is feasible.

mod draw;
mod measure;
mod table;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use rand::RngExt;

use self::draw::{Bits, Windows};
use self::table::Table;
use super::assignment::Assignment;
use super::neighbours::Exchange;
use super::state::State;
use crate::balance::masks::members;
use crate::balance::score::Score;
use crate::balance::station::Tools;
use crate::balance::{LoadRule, Smoothing};
use crate::line::MILLION;
use crate::search::{Flow, Searcher};

/// Under the `average` rule stoppage ranks first, so smoothness gets only this weight beside it.
const WEIGHT_BESIDE_STOPPAGE: f64 = 0.01;
/// A sweep tries so many changes for each task, and at least so many.
const TRIES_PER_TASK: usize = 8;
const LEAST_TRIES: usize = 64;
/// A sweep tries a change of the sequence for every other unit, up to so many.
const MOST_RESEQUENCINGS: usize = 64;
/// In a sequence longer than this, one unit counts for less, so it is annealed as much colder.
const USUAL_CYCLES: f64 = 16.0;
/// Where the working order matters, one change of it is tried for so many of the tasks.
const TRIES_PER_REORDERING: u64 = 4;
/// A change is taken to gain at most this share of one station's roughness. One whose overload costs
/// more is refused before its smoothness is forecast.
const HOPE: f64 = 0.15;
/// To fill or empty a leg changes the models at all stations outside it. With more than so many, that
/// is ever dearer to judge and ever less likely to pay.
const RENUMBERED_STATIONS: f64 = 48.0;
/// What a state holds for each task, about.
const BYTES_PER_TASK: usize = 128;
/// No price gets more than so many times the first, or less than as small a share of it.
const PRICE_RANGE: f64 = 1e4;

/// The Metropolis rule takes a rise of up to so many temperatures with equal chance for each. They
/// are the quantiles of the exponential distribution, which spare a logarithm for each change.
static ALLOWANCES: LazyLock<[f64; 1 << ALLOWANCE_BITS]> = LazyLock::new(|| {
    std::array::from_fn(|rank| -libm::log((rank as f64 + 0.5) / f64::from(1 << ALLOWANCE_BITS)))
});
const ALLOWANCE_BITS: u32 = 10;

/// The share of the stations that may be overloaded at the end of an anneal: so many, but a small part
/// of a short line.
pub(super) fn last_tolerated(overloaded: f64, stations: usize) -> f64 {
    (overloaded / stations as f64).min(0.3)
}

/// The pace for [`Chain::adapt_prices`]: the usual one, or what makes the total in so few sweeps.
pub(super) fn pace((usual, total): (f64, f64), sweeps: u64) -> f64 {
    usual.max(total / sweeps as f64).min(1.0)
}

/// What a chain lowers besides its faults and its moves.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Roughness {
    Nothing,
    Copies,
    Detours,
    /// Stoppage and smoothness.
    #[default]
    Loads,
}

/// What a chain seeks, and what it counts as a breach.
#[derive(Debug, Clone, Copy)]
pub(super) struct Aim {
    pub operators: usize,
    pub most_moved: usize,
    pub most_copies: usize,
    /// As a score has it.
    pub most_walking: i64,
    pub roughness: Roughness,
    /// What each task away from its old station costs.
    pub move_cost: f64,
    /// The share of changes that begin with a task that is away, or at a station in trouble.
    pub focus: f64,
    /// The share of changes in which no task comes back.
    pub shifts: f64,
    pub keeps_sequence: bool,
}

impl Aim {
    /// Whether it improves a plan that already has its operators.
    #[inline]
    fn polishes(&self) -> bool {
        self.roughness != Roughness::Nothing
    }
}

#[derive(Clone)]
pub(super) struct Chain<'a> {
    pub state: State<'a>,
    pub aim: Aim,
    table: Table,
    windows: Windows,
    /// The tasks that [`Aim::focus`] speaks of, as of the start of the sweep.
    suspects: Vec<usize>,
    has_stoppage: bool,
    /// So much walking above the most counts as one breach.
    stride: f64,
    pub breach_price: f64,
    /// The first price of an overload of the table's unit in one cycle, and of a breach.
    first_prices: [f64; 2],
    energy: f64,
    /// The best feasible plan so far; its slots, priorities and sequence, if nobody has taken it yet.
    record: Score,
    found: Option<(Vec<usize>, Vec<i32>, Vec<usize>)>,
    touched: Vec<usize>,
    scratch: Vec<usize>,
}

impl<'a> Chain<'a> {
    pub fn new(state: State<'a>, aim: Aim, searcher: &Searcher) -> Self {
        let problem = state.problem;
        let smooths = aim.roughness == Roughness::Loads;
        let smoothing = if smooths {
            problem.smoothing
        } else {
            Smoothing::None
        };
        let has_stoppage =
            smooths && problem.load_rule() == LoadRule::Average && problem.models > 1;
        let crossing = (problem.station_model.walking.as_ref()).map_or(0, |it| it.crossing);
        let mut chain = Self {
            stride: ((problem.length / problem.tasks() as i64)
                .max(crossing)
                .max(1)) as f64,
            table: Table::new(&state, smoothing, searcher.memory()),
            windows: Windows::of(&state),
            state,
            aim,
            suspects: Vec::new(),
            has_stoppage,
            breach_price: 0.0,
            first_prices: [0.0; 2],
            energy: 0.0,
            record: Score {
                cycle_time: i64::MAX,
                ..Score::default()
            },
            found: None,
            touched: Vec::new(),
            scratch: Vec::new(),
        };
        chain.note_record();
        chain
    }

    /// Sets what an overload of one mean task time in every cycle costs, and what a breach does.
    pub fn set_prices(&mut self, overload: f64, breach: f64) {
        let problem = self.state.problem;
        let price = overload * self.table.unit / problem.mean_time() / problem.cycles as f64;
        (0..self.state.stations()).for_each(|station| self.table.set_price(station, price));
        self.breach_price = breach;
        self.first_prices = [price, breach];
    }

    /// Raises the price of each fault that the plan has, and lowers the others. They settle where
    /// each fault is there for the `tolerated` share of the time. `pace` is the logarithm of the
    /// ratio between the two factors.
    pub fn adapt_prices(&mut self, tolerated: f64, pace: f64) {
        let factors = [-tolerated, 1.0 - tolerated].map(|share| libm::exp(share * pace));
        let adapted = |price: f64, first: f64, is_amiss: bool| {
            (price * factors[usize::from(is_amiss)]).clamp(first / PRICE_RANGE, first * PRICE_RANGE)
        };
        let [overload, breach] = self.first_prices;
        for (station, status) in self.state.status.iter().enumerate() {
            let price = adapted(self.table.price(station), overload, status.overload > 0);
            self.table.set_price(station, price);
        }
        self.breach_price = adapted(self.breach_price, breach, self.breaches() > 0.0);
    }

    /// As [`Self::set_prices`], with a price for each station.
    pub fn use_prices(&mut self, overloads: &[f64], breach: f64) {
        let problem = self.state.problem;
        let unit = self.table.unit / problem.mean_time() / problem.cycles as f64;
        for (station, price) in overloads.iter().enumerate() {
            self.table.set_price(station, price * unit);
        }
        self.breach_price = breach;
    }

    /// From 0 for the measure itself to 1 for its [soft form](measure).
    pub fn soften(&mut self, softness: f64) {
        self.table.softness = softness as f32;
    }

    pub fn bytes(&self) -> usize {
        self.table.bytes() + self.state.slot.len() * BYTES_PER_TASK
    }

    /// The changes that one sweep tries.
    pub fn sweep_length(&self) -> u64 {
        (self.state.problem.tasks() * TRIES_PER_TASK).max(LEAST_TRIES) as u64
    }

    /// Tries so many changes of tasks, and a few of the sequence, and returns how many it took.
    pub fn sweep(&mut self, temperature: f64, searcher: &mut Searcher) -> Flow<usize> {
        if self.aim.focus > 0.0 {
            self.list_suspects();
        }
        sweep(self, temperature, searcher)
    }

    pub fn is_feasible(&self) -> bool {
        self.state.is_feasible_with(self.aim.operators)
            && self.state.totals.moved <= self.aim.most_moved
            && self.state.totals.tool_copies <= self.aim.most_copies
            && self.state.totals.walking <= self.aim.most_walking
    }

    /// The best feasible plan so far, unless it has been taken before.
    pub fn take_found(&mut self) -> Option<Assignment> {
        let (slots, priorities, sequence) = self.found.take()?;
        Some(self.state.assignment_of(&slots, &priorities, sequence))
    }

    pub fn record(&self) -> Score {
        self.record
    }

    /// The plan at hand, as if it were feasible.
    pub fn score(&self) -> Score {
        Score {
            cycle_time: self.state.cycle_time,
            operators: self.state.totals.operators,
            moved: self.state.totals.moved,
            tool_copies: self.state.totals.tool_copies,
            walking: self.state.totals.walking,
            stoppage: self.stoppage(),
            smoothing: self.table.true_measure(),
            positions: 0,
        }
    }

    /// The part of the energy that is no price.
    #[inline]
    pub fn roughness(&self) -> f64 {
        if self.aim.roughness == Roughness::Copies {
            return self.state.totals.tool_copies as f64;
        }
        if self.aim.roughness == Roughness::Detours {
            return (self.state.totals.walking - self.state.problem.length) as f64 / MILLION as f64;
        }
        let weight = if self.has_stoppage {
            WEIGHT_BESIDE_STOPPAGE
        } else {
            1.0
        };
        self.stoppage() + self.table.measure * weight
    }

    #[inline]
    fn stoppage(&self) -> f64 {
        if self.has_stoppage {
            self.table.stoppage(&self.state)
        } else {
            0.0
        }
    }

    #[inline]
    pub fn breaches(&self) -> f64 {
        let totals = &self.state.totals;
        totals.breaches_with(self.aim.operators)
            + (totals.moved.saturating_sub(self.aim.most_moved)
                + totals.tool_copies.saturating_sub(self.aim.most_copies)) as f64
            + self.excess_walking(totals.walking)
    }

    /// In breaches. The least excess is one, or it would cost next to nothing.
    #[inline]
    fn excess_walking(&self, walking: i64) -> f64 {
        if walking <= self.aim.most_walking {
            return 0.0;
        }
        1.0 + (walking - self.aim.most_walking) as f64 / self.stride
    }

    #[inline]
    pub fn energy(&self) -> f64 {
        self.roughness()
            + self.table.priced_overload
            + self.breaches() * self.breach_price
            + self.state.totals.moved as f64 * self.aim.move_cost
    }

    fn list_suspects(&mut self) {
        let state = &self.state;
        let minds_moves = self.aim.move_cost > 0.0 || self.aim.most_moved < usize::MAX;
        self.suspects.clear();
        if let Some(tools) = state.problem.tools() {
            let users = members(state.short_tools()).flat_map(|tool| &tools.users[tool]);
            self.suspects.extend(users);
        }
        for (load, status) in state.loads.iter().zip(&state.status) {
            let is_in_trouble = status.overload > 0 || status.breaches > 0;
            if is_in_trouble || (minds_moves && state.totals.moved > 0) {
                let is_suspect = |&task: &usize| is_in_trouble || state.is_moved(task);
                self.suspects.extend(load.tasks().filter(is_suspect));
            }
        }
    }

    /// About the least that the exchange can add to the energy. It is exact for a plain line, if no
    /// leg is filled or emptied.
    #[inline]
    fn is_promising(&mut self, exchange: &Exchange, allowance: f64, hope: f64) -> bool {
        let state = &self.state;
        let Exchange { task, partner } = *exchange;
        let stations = [state.station_at(task.from), state.station_at(task.to)];
        let is_swap = partner.task < state.slot.len();
        let opens_or_closes =
            || state.loads[stations[1]].is_empty() || state.loads[stations[0]].len() == 1;
        if stations[0] == stations[1] || (!is_swap && opens_or_closes()) {
            return true;
        }
        let mut rise = 0.0;
        let mut detours = [0; 2];
        if !state.problem.station_model.is_additive {
            if stations.iter().any(|&it| state.loads[it].has_machines()) {
                return true;
            }
            detours = state.detours_after(exchange);
            let (walking, more) = (state.totals.walking, detours[0] + detours[1]);
            let excess = self.excess_walking(walking + more) - self.excess_walking(walking);
            rise += excess * self.breach_price;
            if self.aim.roughness == Roughness::Detours {
                rise += more as f64 / MILLION as f64;
            }
            if let Some(margins) = state.problem.margins() {
                let overloads = state.mean_overloads_after(margins, exchange, detours);
                let priced = |it: usize| overloads[it] * self.table.price(stations[it]);
                rise += (priced(0) + priced(1)) * state.problem.cycles as f64 / self.table.unit;
            }
        }
        if let Some(tools) = state.problem.tools() {
            rise += self.forecast_copies(tools, exchange);
        }
        let rules = state.problem.rules();
        if rules.restricts {
            let has_mates = |task| !rules.mates(task).is_empty();
            if rules.has_mates && (has_mates(task.task) || (is_swap && has_mates(partner.task))) {
                return true;
            }
            let breaches = state.status[stations[0]].breaches + state.status[stations[1]].breaches;
            rise -= breaches as f64 * self.breach_price;
        }
        if state.problem.old_plan.is_some() {
            let moved = state.moved_after(exchange);
            let excess = |moved: usize| moved.saturating_sub(self.aim.most_moved) as f64;
            rise += (moved as f64 - state.totals.moved as f64) * self.aim.move_cost
                + (excess(moved) - excess(state.totals.moved)) * self.breach_price;
        }
        rise += self.table.forecast_overload(exchange, stations, detours);
        rise <= allowance + hope
            && (!self.aim.polishes() || rise + self.table.forecast_measure(stations) <= allowance)
    }

    /// It hopes that an exchange of tools whose stock is short ends the shortage.
    fn forecast_copies(&self, tools: &Tools, exchange: &Exchange) -> f64 {
        let state = &self.state;
        let tasks = [exchange.task.task, exchange.partner.task].into_iter();
        let mut tasks = tasks
            .filter(|&task| task < state.slot.len() && tools.has_any(task))
            .peekable();
        if tasks.peek().is_none() {
            return 0.0;
        }
        let (copies, more) = (state.totals.tool_copies, state.more_copies(tools, exchange));
        let excess = |copies: usize| copies.saturating_sub(self.aim.most_copies) as f64;
        let relief = if tools.stocked_of(tasks) == 0 {
            0
        } else {
            state.totals.shortage
        };
        let breaches = excess(copies.wrapping_add_signed(more)) - excess(copies) - relief as f64;
        let is_roughness = self.aim.roughness == Roughness::Copies;
        breaches * self.breach_price + if is_roughness { more as f64 } else { 0.0 }
    }

    /// Keeps the change that the state has settled if it adds no more than `allowance`.
    #[inline]
    fn decide(&mut self, allowance: f64, operators: usize) -> bool {
        self.touched.clear();
        self.touched.extend(self.state.touched());
        self.table.follow(&self.state, &self.touched);
        let energy = self.energy();
        // With fewer operators the measure is another, and is not to be bought with overloads.
        let is_taken = if self.aim.polishes() && self.state.totals.operators < operators {
            self.is_feasible()
        } else {
            energy - self.energy <= allowance
        };
        if !is_taken {
            self.state.revert();
            self.table.follow(&self.state, &self.touched);
            return false;
        }
        self.windows.follow(&self.state);
        self.state.commit();
        self.energy = energy;
        self.note_record();
        true
    }

    #[inline]
    fn note_record(&mut self) {
        if !self.is_feasible() {
            return;
        }
        if matches!(self.aim.roughness, Roughness::Detours | Roughness::Loads) {
            self.aim.most_copies = self.state.totals.tool_copies;
        }
        let walking = self.state.totals.walking;
        if self.aim.roughness == Roughness::Loads && walking < self.aim.most_walking {
            self.aim.most_walking = walking;
            self.table.mean_load = self.state.problem.mean_load(walking);
            self.table.rebuild(&self.state);
            self.energy = self.energy();
        }
        let score = self.score();
        if score.beats(&self.record) {
            self.record = score;
            let (slots, priorities, sequence) = self.found.get_or_insert_default();
            slots.clone_from(&self.state.slot);
            priorities.clone_from(&self.state.priorities);
            self.state.sequence().clone_into(sequence);
            if self.aim.polishes() {
                self.aim.operators = score.operators;
            }
        }
    }
}

fn sweep(chain: &mut Chain<'_>, temperature: f64, searcher: &mut Searcher) -> Flow<usize> {
    let problem = chain.state.problem;
    let allowances = &*ALLOWANCES;
    let forecasts = chain.table.can_forecast() && !chain.has_stoppage && !problem.has_crews();
    chain.table.rebuild(&chain.state);
    chain.energy = chain.energy();
    let mut taken = 0;
    let hope = HOPE * chain.roughness().max(0.0) / chain.state.stations() as f64;
    let renumbering_chance = (RENUMBERED_STATIONS / chain.state.stations() as f64).powi(2);
    for _ in 0..chain.sweep_length() {
        searcher.spend(1)?;
        let mut bits = Bits(searcher.rng.random());
        let allowance = allowances[bits.take(ALLOWANCE_BITS)] * temperature;
        let Some(exchange) = chain.draw(bits) else {
            continue;
        };
        if forecasts && !chain.is_promising(&exchange, allowance, hope) {
            continue;
        }
        if renumbering_chance < 1.0
            && chain.state.may_renumber(&exchange)
            && !searcher.chance(renumbering_chance)
        {
            continue;
        }
        let operators = chain.state.totals.operators;
        if chain.state.exchange(&exchange, searcher) {
            taken += usize::from(chain.decide(allowance, operators));
        }
    }
    if problem.order_matters() {
        for _ in 0..chain.sweep_length() / TRIES_PER_REORDERING {
            searcher.spend(1)?;
            if chain.state.reorder_at_random(searcher) {
                let allowance = allowances[searcher.below(allowances.len())] * temperature;
                chain.decide(allowance, chain.state.totals.operators);
            }
        }
    }
    let is_of_use = chain.aim.roughness == Roughness::Loads || problem.sequence_matters();
    if is_of_use && !chain.aim.keeps_sequence && chain.state.may_resequence() {
        let mut has_changed = false;
        let temperature = temperature * (USUAL_CYCLES / problem.cycles as f64).min(1.0);
        for _ in 0..problem.cycles.div_ceil(2).min(MOST_RESEQUENCINGS) {
            searcher.spend(chain.state.stations() as u64)?;
            let allowance = allowances[searcher.below(allowances.len())] * temperature;
            let operators = chain.state.totals.operators;
            has_changed |= chain
                .state
                .resequence_within_limits(&mut chain.scratch, searcher)
                && chain.decide(allowance, operators);
        }
        if has_changed {
            chain.table.follow_sequence(&chain.state);
        }
    }
    Ok(taken)
}
