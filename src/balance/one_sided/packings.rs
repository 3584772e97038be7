//! Chooses the bin-packing relaxations by which the beam search prunes.

use std::sync::Mutex;

use super::assignment::Assignment;
use super::beam::Graph;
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

/// The linear programme's prices at the last few capacities.
#[derive(Default)]
pub(super) struct Packings(Mutex<Vec<(i64, Packing)>>);

impl Packings {
    /// The mean-times line first, then the others, strongest first. Sizes are by the graph's
    /// numbers. With crews there is only the first, and only its total is a bound.
    pub fn at(
        &self,
        problem: &Problem,
        graph: &Graph,
        probe: &Probe<Assignment>,
        searcher: &mut Searcher,
    ) -> Flow<Vec<Packing>> {
        let capacity = graph.capacity(problem.capacity(1, probe.cycle_time));
        let work = Packing {
            sizes: graph.weight.clone(),
            capacity,
        };
        if problem.has_crews() {
            return Ok(vec![work]);
        }
        let mut packings: Vec<Packing> =
            (1..=MOST_PARTS).map(|parts| work.rounded(parts)).collect();
        // On a straight line every station must hold each model whole.
        if !problem.is_u() && problem.models > 1 && problem.load_rule() != LoadRule::Average {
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
        let known = lock(&self.0)
            .iter()
            .find(|known| known.0 == capacity)
            .map(|k| k.1.clone());
        if let Some(priced) = known {
            packings.push(priced);
        } else if probe.effort >= PRICING_EFFORT
            && problem.tasks() <= MOST_TASKS_PER_STATION * probe.operators
        {
            let priced = work.priced(searcher)?;
            let mut cache = lock(&self.0);
            cache.insert(0, (capacity, priced.clone()));
            cache.truncate(CAPACITIES_KEPT);
            packings.push(priced);
        }
        packings.sort_by(|a, b| b.fill().total_cmp(&a.fill()));
        packings.insert(0, work);
        Ok(packings)
    }
}
