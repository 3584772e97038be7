//! Launch sequences for a balance to try.

use super::problem::Problem;
use crate::search::Searcher;

/// Up to this length a sequence is searched unit by unit. In a longer one, a single swap hardly
/// ever removes a pair of models from a station, so only campaigns are worth trying.
pub(super) const SHORT_SEQUENCE: usize = 24;
/// The most models that take turns in one campaign.
const WIDEST_CAMPAIGN: usize = 3;

/// A random sequence of a kind in which stations see few distinct pairs of models.
pub(super) fn promising_sequence(problem: &Problem, searcher: &mut Searcher) -> Vec<usize> {
    if let Some(sequence) = &problem.fixed_sequence {
        return sequence.clone();
    }
    if problem.cycles <= SHORT_SEQUENCE && searcher.chance(0.5) {
        let mut sequence = problem.mix.batched();
        searcher.shuffle(&mut sequence);
        return sequence;
    }
    // Campaigns: one model in a block, or a few that take turns until one of them runs out.
    let widest = if searcher.chance(0.5) {
        1
    } else {
        WIDEST_CAMPAIGN
    };
    let mut left = problem.mix.units.clone();
    let mut models: Vec<usize> = (0..problem.models).collect();
    let mut sequence = Vec::with_capacity(problem.cycles);
    while !models.is_empty() {
        searcher.shuffle(&mut models);
        let campaign = &models[..models.len().min(1 + searcher.below(widest))];
        while campaign.iter().all(|&model| left[model] > 0) {
            campaign.iter().for_each(|&model| left[model] -= 1);
            sequence.extend(campaign);
        }
        models.retain(|&model| left[model] > 0);
    }
    sequence
}

/// The first of the sequences to enumerate. Rotating one changes nothing, so a unit of the rarest
/// model stays in front.
pub(super) fn first_rotation(problem: &Problem) -> Vec<usize> {
    let rarest = (0..problem.models)
        .min_by_key(|&model| problem.mix.units[model])
        .unwrap_or(0);
    let mut sequence = problem.mix.batched();
    let first = sequence
        .iter()
        .position(|&model| model == rarest)
        .unwrap_or(0);
    sequence[..=first].rotate_right(1);
    sequence
}
