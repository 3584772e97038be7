//! Chooses the bin-packing relaxations by which the beam search prunes.

use std::sync::Mutex;

use super::assignment::Assignment;
use super::beam::{Graph, lifted};
use crate::balance::LoadRule;
use crate::balance::bounds::Packing;
use crate::balance::goals::Probe;
use crate::balance::problem::Problem;
use crate::search::{Flow, Searcher, lock};

/// Dual feasible functions with up to so many parts are tried.
const MOST_PARTS: i64 = 4;
/// From this effort on, a beam search is dear enough to be worth a linear programme first.
const PRICING_EFFORT: u32 = 5;
/// With more tasks to a station, packing wastes next to nothing and the programme tells nothing.
const MOST_TASKS_PER_STATION: usize = 5;
/// The search for a shortest cycle comes back to about so many capacities.
const CAPACITIES_KEPT: usize = 16;

/// Tasks are lifted at every so many steps of effort, each time with the steps of so many times a
/// beam's width, on lines of up to so many tasks.
const EFFORT_PER_LIFTING: u32 = 4;
const LIFTING_STEPS: u64 = 4000;
const MOST_LIFTING_EFFORT: u32 = 8;
const MOST_LIFTED_TASKS: usize = 1000;

/// So many steps find a load's greatest variance to a small part of a percent. Each errs upwards, and
/// the margin is lowered by this share besides, for the rounding of its sums.
const BISECTIONS: usize = 12;
const ROUNDING: f64 = 1e-9;

#[derive(Default)]
pub(super) struct Packings {
    /// The linear programme's prices at the last few capacities.
    priced: Mutex<Vec<(i64, Packing)>>,
    /// The lifted sizes, with their cycle time and effort.
    lifted: Mutex<Option<(i64, u32, Packing)>>,
}

fn mean_times(problem: &Problem, graph: &Graph, cycle_time: i64) -> Packing {
    Packing {
        sizes: graph.weight.clone(),
        capacity: graph.capacity(problem.capacity(1, cycle_time)),
    }
}

/// The same with each task's least share of a margin.
///
/// A load of mean variance V needs a margin of z·√V, which is the sum of z·v ÷ √V over its tasks. No
/// load with the task has a larger V than a fractional knapsack of variances allows.
fn with_margins(
    problem: &Problem,
    graph: &Graph,
    cycle_time: i64,
    work: &Packing,
) -> Option<Packing> {
    let margins = problem.margins()?;
    let cycles = problem.cycles as f64;
    let item = |task: usize| {
        (
            problem.work[task] as f64 / cycles,
            margins.mean_variance(task) as f64,
        )
    };
    let mut items: Vec<(f64, f64)> = (0..problem.tasks())
        .map(item)
        .filter(|it| it.1 > 0.0)
        .collect();
    items.sort_by(|a, b| (b.1 / b.0).total_cmp(&(a.1 / a.0)));
    let mut sums = vec![(0.0, 0.0)];
    for (index, (time, variance)) in items.iter().enumerate() {
        sums.push((sums[index].0 + time, sums[index].1 + variance));
    }
    let most_in = |room: f64| {
        let whole = sums.partition_point(|sum| sum.0 <= room).checked_sub(1)?;
        let part = items
            .get(whole)
            .map_or(0.0, |it| it.1 / it.0 * (room - sums[whole].0));
        Some(sums[whole].1 + part)
    };
    let size = |(&own, &task): (&i64, &usize)| {
        let (time, variance) = item(task);
        if variance == 0.0 {
            return own;
        }
        let room = cycle_time as f64 - time;
        let (mut low, mut high) = (variance, variance + most_in(room).unwrap_or(0.0));
        for _ in 0..BISECTIONS {
            let middle = (low * high).sqrt();
            if most_in(room - margins.exactly(middle)).is_some_and(|more| variance + more >= middle)
            {
                low = middle;
            } else {
                high = middle;
            }
        }
        let share = margins.exactly(high) * variance / high * (1.0 - ROUNDING);
        own + graph.capacity((share * cycles) as i128).min(work.capacity)
    };
    Some(Packing {
        sizes: work.sizes.iter().zip(&graph.task).map(size).collect(),
        capacity: work.capacity,
    })
}

/// The same with the least share of a station that each task's walking takes. A station on one leg walks
/// each length a second time; one on both legs loses two crossings, which its tasks share by weight.
fn with_detours(problem: &Problem, graph: &Graph, work: &Packing) -> Option<Packing> {
    let walking = problem.station_model.walking.as_ref()?;
    let weight = |time: i64| graph.capacity(problem.capacity(1, time));
    let across = work.capacity - weight(2 * walking.crossing);
    let size = |(&own, &task): (&i64, &usize)| {
        let on_one_leg = own + weight(walking.lengths[task]);
        if on_one_leg > across || across <= 0 {
            return on_one_leg;
        }
        let share = i128::from(own) * i128::from(work.capacity) / i128::from(across);
        on_one_leg.min(share as i64)
    };
    Some(Packing {
        sizes: work.sizes.iter().zip(&graph.task).map(size).collect(),
        capacity: work.capacity,
    })
}

impl Packings {
    /// Adds the [`lifted`] sizes of a mixed-model U, if the effort is worth it.
    pub fn lift(
        &self,
        problem: &Problem,
        graph: &Graph,
        probe: &Probe<Assignment>,
        searcher: &mut Searcher,
    ) -> Flow {
        let cycle_time = probe.cycle_time;
        let effort = (probe.effort - probe.effort % EFFORT_PER_LIFTING).min(MOST_LIFTING_EFFORT);
        let is_known = |it: &(i64, u32, Packing)| it.0 == cycle_time && it.1 >= effort;
        if effort == 0
            || problem.has_crews()
            || problem.order_matters()
            || problem.tasks() > MOST_LIFTED_TASKS
            || lock(&self.lifted).as_ref().is_some_and(is_known)
        {
            return Ok(());
        }
        let work = mean_times(problem, graph, cycle_time);
        let steps = LIFTING_STEPS << effort;
        let packing = lifted(problem, graph, &work, cycle_time, steps, searcher)?;
        *lock(&self.lifted) = Some((cycle_time, effort, packing));
        Ok(())
    }

    /// The mean-times line first, then the others, strongest first. Sizes are by the graph's
    /// numbers. With crews there is only the first, and only its total is a bound.
    pub fn at(
        &self,
        problem: &Problem,
        graph: &Graph,
        probe: &Probe<Assignment>,
        searcher: &mut Searcher,
    ) -> Flow<Vec<Packing>> {
        let work = mean_times(problem, graph, probe.cycle_time);
        // Margins differ between two cycle times of one capacity.
        let key = problem
            .margins()
            .map_or(work.capacity, |_| probe.cycle_time);
        if problem.has_crews() {
            return Ok(vec![work]);
        }
        let risky = with_margins(problem, graph, probe.cycle_time, &work);
        let walked = with_detours(problem, graph, risky.as_ref().unwrap_or(&work)).or(risky);
        let strongest = walked.as_ref().unwrap_or(&work);
        let rounded = (1..=MOST_PARTS).map(|parts| strongest.rounded(parts));
        let mut packings: Vec<Packing> = rounded.chain(walked.clone()).collect();
        for amounts in problem.rules().amounts() {
            let limited = Packing {
                sizes: graph
                    .task
                    .iter()
                    .map(|&task| amounts.of_task[task])
                    .collect(),
                capacity: amounts.limit,
            };
            packings.extend([limited.rounded(1), limited.rounded(2), limited]);
        }
        // On a straight line every station must hold each model whole, unless it has several pieces.
        let is_whole = !problem.is_u() && !problem.sequence_matters();
        if is_whole && problem.models > 1 && problem.load_rule() != LoadRule::Average {
            packings.extend((0..problem.models).map(|model| {
                Packing {
                    sizes: graph
                        .task
                        .iter()
                        .map(|&task| problem.times(task)[model])
                        .collect(),
                    capacity: probe.cycle_time,
                }
            }));
        }
        let lifted = lock(&self.lifted).clone();
        packings.extend(lifted.filter(|it| it.0 == probe.cycle_time).map(|it| it.2));
        let known = lock(&self.priced)
            .iter()
            .find(|known| known.0 == key)
            .map(|k| k.1.clone());
        if let Some(priced) = known {
            packings.push(priced);
        } else if probe.effort >= PRICING_EFFORT
            && problem.tasks() <= MOST_TASKS_PER_STATION * probe.operators
        {
            let priced = strongest.priced(searcher)?;
            let mut cache = lock(&self.priced);
            cache.insert(0, (key, priced.clone()));
            cache.truncate(CAPACITIES_KEPT);
            packings.push(priced);
        }
        packings.sort_by(|a, b| b.fill().total_cmp(&a.fill()));
        packings.insert(0, work);
        Ok(packings)
    }
}
