//! What each task would cost the workers who are left.
//!
//! Give each worker's time a price. A task then costs at least its cheapest price × time, and the workers
//! left can pay no more than their prices × the cycle time. That is the Lagrangian bound of scheduling on
//! unrelated machines, and holds for any prices. With equal ones, it is the bound by each task's fastest
//! remaining worker.
//!
//! Precedence seldom lets a task have its cheapest worker, though. So nodes are ranked by an estimate
//! that also weighs the second cheapest, the third and so on, each less than the one before.

use super::People;
use crate::balance::LoadRule;
use crate::balance::problem::Problem;
use crate::balance::station::{Team, weighted};

/// The weight of a task that a worker cannot do within the cycle.
pub(super) const UNABLE: i64 = i64::MAX;
/// Costs are whole multiples of one over this, so that their sums are exact up to [`EXACT_SUMS`].
const QUANTA: f64 = 16_384.0;
pub(super) const EXACT_SUMS: f64 = 1024.0;
/// No capacity has more units.
const MOST_UNITS: i128 = 1 << 40;

/// Prices are adapted so many times, each by this power of a worker's share of the work. A task is
/// shared out by this power of its costs.
const PRICE_ROUNDS: usize = 40;
const PRICE_STEP: f64 = 0.1;
const SHARPNESS: i32 = 6;
const PRICE_RANGE: f64 = 50.0;

fn work(problem: &Problem, worker: usize, task: usize) -> Option<i128> {
    let model = &problem.station_model;
    let can_do = problem.can_do(worker, task);
    can_do.then(|| weighted(model.times(model.row(worker, task)), &problem.mix.units))
}

/// Prices under which all workers would be about equally busy, were each task to go to the cheapest.
/// Their mean is 1.
pub(super) fn prices(problem: &Problem, team: &Team) -> Vec<f32> {
    let workers = team.size();
    let times = |task: usize| {
        (0..workers).map(move |worker| work(problem, worker, task).map(|it| it as f64 + 1.0))
    };
    let times: Vec<Option<f64>> = (0..problem.tasks()).flat_map(times).collect();
    let mut prices = vec![1.0; workers];
    for _ in 0..PRICE_ROUNDS {
        let mut loads = vec![0.0; workers];
        for row in times.chunks(workers) {
            let costs = || {
                row.iter()
                    .zip(&prices)
                    .map(|(time, price)| time.map_or(f64::MAX, |it| it * price))
            };
            let least = costs().fold(f64::MAX, f64::min);
            let shares =
                || costs().map(|cost| (0..SHARPNESS).fold(1.0, |share, _| share * least / cost));
            let total: f64 = shares().sum();
            for ((load, time), share) in loads.iter_mut().zip(row).zip(shares()) {
                *load += time.unwrap_or(0.0) * share / total;
            }
        }
        let mean_load = loads.iter().sum::<f64>() / workers as f64;
        for (price, load) in prices.iter_mut().zip(loads) {
            *price *= libm::pow((load / mean_load).clamp(0.2, 5.0), PRICE_STEP);
        }
        let mean = prices.iter().sum::<f64>() / workers as f64;
        prices
            .iter_mut()
            .for_each(|it| *it = (*it / mean).max(PRICE_RANGE.recip()));
    }
    prices
        .into_iter()
        .map(|price| ((price * QUANTA).ceil() / QUANTA) as f32)
        .collect()
}

/// The times of one cycle time.
pub(super) struct Rates<'a> {
    prices: &'a [f32],
    /// The workers by their prices, falling.
    dearest: Vec<usize>,
    /// A row for each worker: each task's mean time, rounded down.
    weights: Vec<i64>,
    pub capacity: i64,
    /// For each task, those who can do it with what they cost, rising.
    offers: Vec<Vec<(f32, u8)>>,
}

/// What the tasks left cost the others, for each worker who may take the next station.
#[derive(Default)]
pub(super) struct Costs {
    /// A row for each task, with a column for each worker.
    pub least: Vec<f32>,
    pub likely: Vec<f32>,
    /// The sums of the columns.
    pub all_least: Vec<f64>,
    pub all_likely: Vec<f32>,
    left: Vec<(f32, u8)>,
}

/// How an estimate weighs the workers.
pub(super) struct Weighing {
    /// The weights of the cheapest, the next and so on; and their sums from the start.
    weights: Vec<f32>,
    sums: Vec<f32>,
    /// What someone who cannot do a task counts for, in cycles.
    inability: f32,
}

impl Weighing {
    /// Each worker weighs so many times as much as the one before.
    pub fn new(workers: usize, decay: f32, inability: f32) -> Self {
        // Far smaller weights would be subnormal numbers, which are slow.
        let next = |&weight: &f32| Some(if weight > 1e-6 { weight * decay } else { 0.0 });
        let weights: Vec<f32> = std::iter::successors(Some(1.0), next)
            .take(workers + 1)
            .collect();
        let sums = (0..=workers)
            .map(|count| weights[..count].iter().sum())
            .collect();
        Self {
            weights,
            sums,
            inability,
        }
    }
}

impl<'a> Rates<'a> {
    pub fn new(people: People<'a>, cycle_time: i64) -> Self {
        let People {
            problem,
            team,
            prices,
        } = people;
        let model = &problem.station_model;
        let whole = problem.capacity(1, cycle_time);
        let unit = i128::from(problem.grain).max(whole / MOST_UNITS + 1);
        let capacity = (whole / unit) as i64;
        let mut offers = vec![Vec::new(); problem.tasks()];
        let mut weights = Vec::with_capacity(team.size() * problem.tasks());
        for (worker, &price) in prices.iter().enumerate() {
            for (task, offers) in offers.iter_mut().enumerate() {
                let times = model.times(model.row(worker, task));
                let fits = |&work: &i128| {
                    work <= whole
                        && team.machine_cycle(worker, task) <= cycle_time
                        && (problem.load_rule() == LoadRule::Average
                            || times.iter().all(|&it| it <= cycle_time))
                };
                let weight = work(problem, worker, task)
                    .filter(fits)
                    .map(|work| (work / unit) as i64);
                let quanta = |weight: i64| {
                    i128::from(weight) * (f64::from(price) * QUANTA) as i128
                        / i128::from(capacity.max(1))
                };
                offers.extend(weight.map(|it| ((quanta(it) as f64 / QUANTA) as f32, worker as u8)));
                weights.push(weight.unwrap_or(UNABLE));
            }
        }
        offers
            .iter_mut()
            .for_each(|it| it.sort_by(|a, b| a.0.total_cmp(&b.0)));
        let mut dearest: Vec<usize> = (0..team.size()).collect();
        dearest.sort_by(|&a, &b| prices[b].total_cmp(&prices[a]));
        Self {
            prices,
            dearest,
            weights,
            capacity,
            offers,
        }
    }

    pub fn weights(&self, worker: usize) -> &[i64] {
        &self.weights[worker * self.offers.len()..][..self.offers.len()]
    }

    /// The most that so many of the workers not used can pay.
    pub fn means(&self, used: u128, stations: usize) -> f64 {
        let free = self
            .dearest
            .iter()
            .filter(|&&worker| used >> worker & 1 == 0);
        free.take(stations)
            .map(|&worker| f64::from(self.prices[worker]))
            .sum()
    }

    /// Works the costs out for a node that has so many stations after the next. A task that none of the
    /// others can do costs more than they can pay.
    pub fn cost(
        &self,
        open: &[usize],
        used: u128,
        later: usize,
        weighing: &Weighing,
        costs: &mut Costs,
    ) {
        let workers = self.prices.len();
        let Costs {
            least,
            likely,
            all_least,
            all_likely,
            left,
        } = costs;
        least.resize(self.offers.len() * workers, 0.0);
        likely.resize(least.len(), 0.0);
        all_least.clear();
        all_least.resize(workers, 0.0);
        all_likely.clear();
        all_likely.resize(workers, 0.0);
        let beyond = self.means(used, later) as f32 + 1.0;
        let others = workers - used.count_ones() as usize - 1;
        let Weighing {
            weights,
            sums,
            inability,
        } = weighing;
        let scale = sums[others].max(1.0).recip();
        let unable = |able: usize| inability * (sums[others] - sums[able.min(others)]);
        for &task in open {
            let least = &mut least[task * workers..][..workers];
            let likely = &mut likely[task * workers..][..workers];
            left.clear();
            if later > 0 {
                left.extend(
                    self.offers[task]
                        .iter()
                        .filter(|offer| used >> offer.1 & 1 == 0),
                );
            }
            if let Some(&(cheapest, who)) = left.first() {
                let all: f32 = left
                    .iter()
                    .zip(weights)
                    .map(|(offer, weight)| offer.0 * weight)
                    .sum();
                least.fill(cheapest);
                likely.fill((all + unable(left.len())) * scale);
                // Without one of them, those who are dearer move up a place.
                let mut sum = all + unable(left.len() - 1);
                for (place, &(cost, worker)) in left.iter().enumerate().rev() {
                    sum -= cost * weights[place];
                    likely[usize::from(worker)] = sum * scale;
                    sum += cost * weights[place.saturating_sub(1)];
                }
                least[usize::from(who)] = left.get(1).map_or(beyond, |offer| offer.0);
                if left.len() == 1 {
                    likely[usize::from(who)] = beyond;
                }
            } else {
                least.fill(beyond);
                likely.fill(beyond);
            }
            (all_least.iter_mut().zip(&*least)).for_each(|(sum, &cost)| *sum += f64::from(cost));
            (all_likely.iter_mut().zip(&*likely)).for_each(|(sum, cost)| *sum += cost);
        }
    }
}
