//! Population annealing of a plan's tool copies, of its walking, or of its stoppage and smoothness (after Hukushima and Iba).
//!
//! The sequence and the legs freeze long before the tasks do, and then decide what can be reached.
//! So several [`Chain`]s cool side by side, and the worse ones give way to copies of the better. They
//! share their prices, so that their energies compare. On a tight line they may all freeze where no
//! feasible plan is, so the best plan of any thread joins them now and then.
//!
//! It has no parameters, and proves nothing. Temperatures and prices are in units of the leading
//! chain's roughness for each station, since that can fall a hundredfold. The constants come from a
//! random search on generated lines of 30 to 300 tasks.

use super::OneSided;
use super::chain::{Aim, Chain, Roughness, last_tolerated};
use super::state::State;
use crate::balance::goals::Best;
use crate::search::cooling::between;
use crate::search::{Flow, Sample, Searcher};

/// Prices change, and the population is culled and reported, so many times in an anneal.
const STAGES: u64 = 64;
/// The first and the last temperature, for so many tasks to a station and so many sweeps. More
/// tasks make finer steps, and a longer anneal can afford to melt more.
const TEMPERATURES: [f64; 2] = [2.5, 0.07];
const USUAL_TASKS: f64 = 5.0;
const USUAL_SWEEPS: f64 = 1e4;
const HEAT_BY_LENGTH: f64 = 0.1;
/// From this share of the anneal on, the temperature falls by this factor besides.
const QUENCH: (f64, f64) = (0.9, 0.2);
/// How far the unit follows the leader's roughness in one stage.
const FOLLOWING: f64 = 0.2;
/// The softness of Z at the start. It is gone when the quench begins.
const SOFTNESS: f64 = 0.5;
/// Full stations seldom take a task without giving one.
const SHIFTS: f64 = 0.1;

/// The population grows from one at so many sweeps, with this power of them, up to a limit. Finer
/// steps leave fewer dead ends, and so need fewer chains.
const SWEEPS_OF_ONE: f64 = 400.0;
const GROWTH: f64 = 0.7;
const MOST_CHAINS: usize = 64;
/// The share of the chains that give way in each stage.
const CULLED: f64 = 0.1;
/// The best plan joins once in so many stages, but not the first time, when it would only melt.
const STAGES_PER_VISIT: u64 = 6;

/// The range of the price of an overload. It starts at the least.
const OVERLOAD_PRICES: [f64; 2] = [22.0, 300.0];
/// For this share of the anneal the price rises from this part of the least, so that long tasks too
/// can move. That pays only with several chains, on a line short enough to settle again.
const MELT: (f64, f64) = (0.12, 0.05);
const LEAST_MELTED_CHAINS: f64 = 4.0;
const MOST_MELTED_TASKS: usize = 100;
/// The first and the least price of a breach; and the same for a plan that must keep its fewest
/// moves or copies, or its least walking, to which it hardly finds back.
const BREACH_PRICES: [[f64; 2]; 2] = [[3.0, 0.1], [1e3, 20.0]];
/// This share of the stations may be overloaded at first, and so many stations in the end.
const FIRST_TOLERATED: f64 = 0.75;
const LAST_OVERLOADED: f64 = 1.6;
/// The tolerance falls with this power of the share done, and so early.
const TIGHTENING: f64 = 0.75;
/// A station's price goes by its own overloads to this degree, and else by those of all.
const OWN_WEIGHT: f64 = 0.2;

/// How long an anneal is, and what it may change.
#[derive(Clone, Copy, Default)]
pub(super) struct Course {
    pub moves: u64,
    pub roughness: Roughness,
    pub keeps_sequence: bool,
    /// The share of the budget at which it is to be cold. Then `moves` is only an estimate.
    pub until: Option<f64>,
}

/// A figure for the overload of each station, and one for breaches: their prices, or in how many
/// sweeps they were there.
struct Faults {
    overloads: Vec<f64>,
    breaches: f64,
}

struct Population<'a, 'b> {
    best: &'b Best<'b, OneSided<'a>>,
    /// Each with its mean energy in the last stage, the lowest first.
    chains: Vec<(f64, Chain<'a>)>,
    prices: Faults,
    least_breach_price: f64,
    faults: Faults,
}

/// One anneal. Every improvement goes to `best`, and every temperature to `report`.
pub(super) fn anneal<'a>(
    state: State<'a>,
    course: Course,
    best: &Best<OneSided<'a>>,
    searcher: &mut Searcher,
    report: fn(Sample, &mut Searcher) -> Flow,
) -> Flow {
    let stations = state.stations() as f64;
    let fineness = state.slot.len() as f64 / (USUAL_TASKS * stations);
    let per_roughness = 1.0 / (fineness.sqrt() * stations);
    let is_short = state.slot.len() <= MOST_MELTED_TASKS;
    let chain = chain_from(state, course.roughness, course.keeps_sequence, searcher);
    let first_roughness = chain.roughness().max(f64::EPSILON);
    let mut roughness = first_roughness;
    let sweep_length = chain.sweep_length();
    let sweeps = course.moves.div_ceil(sweep_length).max(1) as f64;
    let [hot, cold] = TEMPERATURES;
    let hot = hot * libm::pow(sweeps / USUAL_SWEEPS, HEAT_BY_LENGTH);
    let most_chains = (searcher.memory() / (2 * chain.bytes())).clamp(1, MOST_CHAINS);
    let first_size = libm::pow(sweeps / (SWEEPS_OF_ONE * fineness.max(1.0)), GROWTH);
    let first_size = first_size.clamp(1.0, most_chains as f64);
    let mut population = Population::new(best, chain, first_size, roughness * per_roughness);
    let mut each_stage = sweeps / STAGES as f64;
    let mut stage = 0;
    while stage < STAGES {
        let share = stage as f64 / STAGES as f64;
        let quench = between(1.0, QUENCH.1, (share - QUENCH.0) / (1.0 - QUENCH.0));
        let temperature = roughness * per_roughness * between(hot, cold, share) * quench;
        let size = between(first_size, 1.0, share * share).round() as usize;
        population.chains.truncate(size);
        if stage > STAGES_PER_VISIT && stage.is_multiple_of(STAGES_PER_VISIT) {
            population.admit_best(searcher);
        }
        let size = population.chains.len() as u64;
        let each = ((each_stage / size as f64 + searcher.uniform()) as u64).max(1);
        let softness = SOFTNESS * (1.0 - share / QUENCH.0).max(0.0);
        if is_short && first_size >= LEAST_MELTED_CHAINS && share < MELT.0 {
            let price = OVERLOAD_PRICES[0] * between(MELT.1, 1.0, share / MELT.0);
            (population.prices.overloads).fill(price * roughness * per_roughness);
        }
        let started = searcher.used();
        let accepted = population.sweep(each, temperature, softness, searcher)?;
        if let Some(until) = course.until {
            let now = searcher.used();
            let wanted = (until - now) / (STAGES - stage) as f64;
            let affordable = wanted * (each * size) as f64 / (now - started);
            each_stage = affordable.min(2.0 * each_stage.max(1.0));
        }
        population.cull(searcher);
        let leader = &population.chains[0].1;
        let name = match course.roughness {
            Roughness::Copies => "sharing the tools",
            Roughness::Detours => "shortening the walks",
            _ => "smoothing",
        };
        let sample = best.sample(name, Some(leader.score()));
        roughness +=
            (leader.roughness().clamp(f64::EPSILON, first_roughness) - roughness) * FOLLOWING;
        population.adapt_prices(share, each * size, roughness * per_roughness);
        let tried = (sweep_length * each * size) as usize;
        report(sample.annealing(temperature, accepted, tried), searcher)?;
        stage = if searcher.take_reheat() { 0 } else { stage + 1 };
    }
    Ok(())
}

fn chain_from<'a>(
    state: State<'a>,
    roughness: Roughness,
    keeps_sequence: bool,
    searcher: &Searcher,
) -> Chain<'a> {
    let aim = Aim {
        operators: state.totals.operators,
        most_moved: state.totals.moved,
        most_copies: match roughness {
            Roughness::Copies => usize::MAX,
            _ => state.totals.tool_copies,
        },
        most_walking: match roughness {
            Roughness::Loads => state.totals.walking,
            _ => i64::MAX,
        },
        roughness,
        move_cost: 0.0,
        focus: 0.0,
        shifts: SHIFTS,
        keeps_sequence,
    };
    Chain::new(state, aim, searcher)
}

impl<'a, 'b> Population<'a, 'b> {
    fn new(best: &'b Best<'b, OneSided<'a>>, chain: Chain<'a>, size: f64, unit: f64) -> Self {
        let faults = |overload: f64, breaches: f64| Faults {
            overloads: vec![overload; chain.state.stations()],
            breaches,
        };
        let problem = chain.state.problem;
        let limits_walking = problem.has_detours() && chain.aim.most_walking < i64::MAX;
        let limits_copies = problem.tools().is_some() && chain.aim.most_copies < usize::MAX;
        let [breach, least_breach_price] = BREACH_PRICES
            [usize::from(problem.old_plan.is_some() || limits_walking || limits_copies)];
        Self {
            best,
            prices: faults(unit * OVERLOAD_PRICES[0], unit * breach),
            least_breach_price,
            faults: faults(0.0, 0.0),
            chains: vec![(0.0, chain); size.round() as usize],
        }
    }

    fn admit_best(&mut self, searcher: &Searcher) {
        let Chain {
            state: own, aim, ..
        } = &self.chains[0].1;
        if let Some((score, plan)) = self.best.get()
            && (plan.stations, score.cycle_time) == (own.stations(), own.cycle_time)
        {
            let state = State::new(own.problem, own.cycle_time, &plan);
            let chain = chain_from(state, aim.roughness, aim.keeps_sequence, searcher);
            self.chains.push((0.0, chain));
        }
    }

    /// Gives each chain so many sweeps, and returns the changes taken.
    fn sweep(
        &mut self,
        sweeps: u64,
        temperature: f64,
        softness: f64,
        searcher: &mut Searcher,
    ) -> Flow<usize> {
        let mut accepted = 0;
        let faults = &mut self.faults;
        faults.overloads.fill(0.0);
        faults.breaches = 0.0;
        for (energy, chain) in &mut self.chains {
            chain.use_prices(&self.prices.overloads, self.prices.breaches);
            chain.soften(softness);
            *energy = 0.0;
            let flow = (1..=sweeps).try_for_each(|sweep| {
                accepted += chain.sweep(temperature, searcher)?;
                // Later sweeps tell more of where it will be.
                *energy += chain.energy() * sweep as f64;
                for (count, status) in faults.overloads.iter_mut().zip(&chain.state.status) {
                    *count += f64::from(status.overload > 0);
                }
                faults.breaches += f64::from(chain.breaches() > 0.0);
                Ok(())
            });
            if (self.best.score()).is_none_or(|record| chain.record() < record)
                && let Some(found) = chain.take_found()
            {
                self.best.offer(chain.state.cycle_time, &found);
            }
            flow?;
        }
        Ok(accepted)
    }

    fn cull(&mut self, searcher: &mut Searcher) {
        let chains = &mut self.chains;
        let size = chains.len();
        chains.sort_by(|a, b| a.0.total_cmp(&b.0));
        let replaced = (size as f64 * CULLED + searcher.uniform()) as usize;
        for rank in 0..replaced.min(size / 2) {
            chains[size - 1 - rank] = chains[rank].clone();
        }
        chains.sort_by(|a, b| a.0.total_cmp(&b.0));
    }

    /// After so many sweeps, raises the price of each fault that was there more often than is
    /// tolerated at this share of the anneal, and lowers the others.
    fn adapt_prices(&mut self, share: f64, sweeps: u64, unit: f64) {
        let stations = self.prices.overloads.len() as f64;
        let last = last_tolerated(LAST_OVERLOADED, self.prices.overloads.len());
        let tolerated =
            between(FIRST_TOLERATED, last, libm::pow(share, TIGHTENING)) * sweeps as f64;
        let factor = |count: f64| libm::exp((count - tolerated) / (count + tolerated));
        let mean = self.faults.overloads.iter().sum::<f64>() / stations;
        let [least, most] = OVERLOAD_PRICES.map(|price| price * unit);
        for (price, count) in self.prices.overloads.iter_mut().zip(&self.faults.overloads) {
            let count = OWN_WEIGHT * count + (1.0 - OWN_WEIGHT) * mean;
            *price = (*price * factor(count)).clamp(least, most);
        }
        let breach = self.prices.breaches * factor(self.faults.breaches);
        self.prices.breaches = breach.max(self.least_breach_price * unit);
    }
}
