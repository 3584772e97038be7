//! `auto`: a proof for a few units; for more, annealing with block moves, in vector lanes where the cost allows.

use super::chain::Chain;
use super::landscape::{Landscape, Task};
use super::lanes::{Lanes, Programme};
use super::moves::{Batch, LANES};
use super::walker::{Plain, Walker};
use super::{exact, starts};
use crate::search::cooling::between;
use crate::search::{Flow, Method, MethodInfo, Sample, Searcher};

pub(super) const INFO: MethodInfo = MethodInfo {
    method: Method::Auto,
    summary: "Our best: proves a few units; anneals more with block moves, in vector lanes on all cores.",
    step: "round",
    parameters: &[],
};

/// Branch and bound is tried up to this many distinct orders.
const PROVABLE_ORDERS: f64 = 5e8;
const BATCHES_PER_LEVEL: usize = 256;
/// The first and last temperature, as shares of a typical change in cost.
const HOT: f64 = 0.25;
const COLD: f64 = 0.025;

/// Returns whether the best order is proved optimal.
pub(super) fn run<L: Landscape>(task: &Task<L>) -> bool {
    let search = task.search;
    if task.mix.orders() <= PROVABLE_ORDERS && exact::run(task, 0.6) {
        return true;
    }
    search.on_one_thread(1.0, |searcher| starts::rate(task, searcher));
    let belt = task.landscape.belt();
    let narrow = belt.and_then(|belt| Some((belt, Programme::<i32>::new(belt)?)));
    let wide = belt
        .filter(|_| narrow.is_none())
        .and_then(|belt| Some((belt, Programme::<i64>::new(belt)?)));
    let chains = Chain::for_threads(&task.sequence(), search.settings.effective_threads());
    search.on_all_threads(1.0, |searcher| {
        let chain = &chains[searcher.index % chains.len()];
        let from = searcher.used();
        let progress = |searcher: &mut Searcher| (searcher.used() - from) / (1.0 - from).max(1e-9);
        match (&narrow, &wide) {
            (Some((belt, programme)), _) => {
                anneal(
                    task,
                    Lanes::new(programme, belt, task.sequence()),
                    chain,
                    progress,
                    searcher,
                )?;
            }
            (_, Some((belt, programme))) => {
                anneal(
                    task,
                    Lanes::new(programme, belt, task.sequence()),
                    chain,
                    progress,
                    searcher,
                )?;
            }
            _ => anneal(task, Plain::new(task), chain, progress, searcher)?,
        }
        while !task.is_at_floor() {
            searcher.spend(LANES as u64)?;
        }
        Ok(())
    });
    task.is_at_floor()
}

/// A short anneal, to give branch and bound something to beat.
pub(super) fn warm_up<L: Landscape>(task: &Task<L>, searcher: &mut Searcher) -> Flow {
    starts::rate(task, searcher)?;
    let (start, length) = (
        searcher.spent(),
        (task.start.len() * task.start.len() * 200).min(400_000) as f64,
    );
    let chain = Chain::new(task.sequence(), 1);
    anneal(
        task,
        Plain::new(task),
        &chain,
        |searcher| (searcher.spent() - start) as f64 / length,
        searcher,
    )
}

/// Draws the next order from each batch with Boltzmann's weights, and cools as `progress` goes from 0 to 1.
fn anneal<L: Landscape>(
    task: &Task<L>,
    mut walker: impl Walker,
    chain: &Chain,
    progress: impl Fn(&mut Searcher) -> f64,
    searcher: &mut Searcher,
) -> Flow {
    let (mut batch, mut scratch) = (Batch::default(), Vec::new());
    let (mut best, mut stretch) = (walker.sequence().to_vec(), 0..0);
    let scale = typical_rise(&mut walker, &mut batch, searcher)?;
    loop {
        let share = progress(searcher);
        if share >= 1.0 || task.is_at_floor() {
            return Ok(());
        }
        best.copy_from_slice(walker.sequence());
        stretch = chain.exchange(&mut best, stretch, searcher);
        if best != walker.sequence() {
            walker.restart(&best);
        }
        let mut current = task.rate(&best, &mut scratch, searcher)?;
        let (temperature, mut accepted, mut least) =
            (scale * between(HOT, COLD, share), 0, current);
        let level = (0..BATCHES_PER_LEVEL).try_for_each(|_| {
            batch.draw(walker.sequence(), stretch.clone(), searcher);
            let (rises, weighed) = walker.weigh(&batch, searcher);
            if let Some(lane) = choose(&rises, temperature, searcher) {
                walker.adopt(&batch, lane);
                (current, accepted) = (current + rises[lane], accepted + 1);
                if current < least - 1e-7 {
                    least = current;
                    best.copy_from_slice(walker.sequence());
                }
            }
            searcher.spend(weighed)
        });
        if least < task.least() {
            task.rate(&best, &mut scratch, searcher)?;
        }
        level?;
        let sample =
            Sample::of("annealing blocks", task.landscape.measure()).costs(current, task.least());
        searcher.step(Sample {
            bound: Some(task.floor),
            ..sample.annealing(temperature, accepted, BATCHES_PER_LEVEL)
        })?;
    }
}

/// One of the candidates, or `None` to stay.
#[inline]
fn choose(rises: &[f64; LANES], temperature: f64, searcher: &mut Searcher) -> Option<usize> {
    let least = rises.iter().copied().fold(0.0, f64::min);
    let weight = |rise: f64| {
        if rise - least < 12.0 * temperature {
            libm::exp((least - rise) / temperature)
        } else {
            0.0
        }
    };
    let weights = rises.map(weight);
    let mut mark = searcher.uniform() * (weights.iter().sum::<f64>() + weight(0.0));
    weights.iter().position(|weight| {
        mark -= weight;
        mark < 0.0
    })
}

/// The median size of a change in cost, which sets the scale of the temperature.
fn typical_rise(walker: &mut impl Walker, batch: &mut Batch, searcher: &mut Searcher) -> Flow<f64> {
    let mut sizes = Vec::new();
    for _ in 0..64 {
        batch.draw(walker.sequence(), 0..walker.sequence().len(), searcher);
        let (rises, weighed) = walker.weigh(batch, searcher);
        sizes.extend(
            rises
                .iter()
                .map(|rise| rise.abs())
                .filter(|size| size.is_finite() && *size > 1e-9),
        );
        searcher.spend(weighed)?;
    }
    sizes.sort_by(f64::total_cmp);
    Ok(sizes.get(sizes.len() / 2).copied().unwrap_or(1.0))
}
