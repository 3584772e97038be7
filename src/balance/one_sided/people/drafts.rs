//! Plans for an anneal to start from. They keep precedence, and may break anything else.

use super::People;
use crate::balance::one_sided::assignment::Assignment;
use crate::balance::problem::Place;
use crate::balance::sequences::promising_sequence;
use crate::balance::station::FRONT;
use crate::search::Searcher;

/// The chance that a draft owes nothing to the best plan.
const FRESH: f64 = 0.2;

impl People<'_> {
    /// For each of so many stations, the one of the old plan that it is. Where stations may close
    /// anywhere, those of absent workers are the likeliest to.
    pub(super) fn old_stations(
        self,
        stations: usize,
        searcher: &mut Searcher,
    ) -> Vec<Option<usize>> {
        let Some(old) = self.problem.old_plan else {
            return Vec::new();
        };
        let mut was: Vec<Option<usize>> = (0..old.stations.len()).map(Some).collect();
        while self.problem.open_anywhere && was.len() > stations {
            let is_vacant =
                |it: &Option<usize>| it.is_some_and(|k| self.problem.worker_at(old, k).is_none());
            let vacant = was
                .iter()
                .position(is_vacant)
                .filter(|_| searcher.chance(0.5));
            was.remove(vacant.unwrap_or_else(|| searcher.below(was.len())));
        }
        while self.problem.open_anywhere && was.len() < stations {
            was.insert(searcher.below(was.len() + 1), None);
        }
        was.resize(stations, None);
        was
    }

    /// With just so many stations, some of which may be empty.
    pub(super) fn draft(
        self,
        stations: usize,
        hint: Option<&Assignment>,
        is_near_old_plan: bool,
        searcher: &mut Searcher,
    ) -> Assignment {
        let problem = self.problem;
        let mut workers = vec![None; stations];
        let mut draft = match (problem.old_plan, hint) {
            (Some(old), _) if is_near_old_plan => {
                let was = self.old_stations(stations, searcher);
                workers = was
                    .iter()
                    .map(|&was| problem.worker_at(old, was?))
                    .collect();
                let number = |old: usize| was.iter().rposition(|it| it.is_some_and(|it| it <= old));
                Assignment::of_old_plan(problem, stations, |old| number(old).unwrap_or(0))
            }
            (_, Some(hint)) if !searcher.chance(FRESH) => {
                let mut draft = hint.clone();
                while draft.stations > stations {
                    draft = draft.merged(searcher.below(draft.stations - 1));
                }
                for place in &draft.places {
                    workers[place.station] = Some(usize::from(place.worker));
                }
                Assignment { stations, ..draft }
            }
            _ => Assignment {
                stations,
                places: (0..problem.tasks())
                    .map(|task| Place::new(task * stations / problem.tasks(), FRONT))
                    .collect(),
                sequence: promising_sequence(problem, searcher),
            },
        };
        let mut used = 0;
        for worker in &mut workers {
            // A faulty old plan may have someone twice.
            *worker = worker.filter(|&it| used >> it & 1 == 0);
            used |= worker.map_or(0, |it| 1_u128 << it);
        }
        let mut free: Vec<usize> = self.team.free(used).collect();
        searcher.shuffle(&mut free);
        let workers: Vec<_> = workers
            .into_iter()
            .map(|worker| worker.or_else(|| free.pop()))
            .collect();
        for place in &mut draft.places {
            place.worker = workers[place.station].unwrap_or(0) as u8;
        }
        draft
    }
}
