//! Orders that `auto` builds outright, to anneal the best of them.

use super::landscape::{Landscape, Task};
use crate::search::{Flow, Searcher};

/// A heap is tried with a light unit at every second place, at every third, and so on up to this.
const SPARSEST: usize = 4;

pub(super) fn rate<L: Landscape>(task: &Task<L>, searcher: &mut Searcher) -> Flow {
    let scratch = &mut Vec::new();
    task.rate(&task.start, scratch, searcher)?;
    task.rate(&task.mix.spread(), scratch, searcher)?;
    let heaviness = |work: &Vec<f64>| {
        work.iter().copied().fold(0.0, f64::max) + work.iter().sum::<f64>() / work.len() as f64
    };
    let (heaviness, mut units): (Vec<f64>, _) = (
        task.landscape.work().iter().map(heaviness).collect(),
        task.start.clone(),
    );
    units.sort_by(|&a, &b| heaviness[b].total_cmp(&heaviness[a]));
    (2..=SPARSEST).try_for_each(|every| {
        task.rate(&heaped(&units, every), scratch, searcher)
            .map(drop)
    })
}

/// One stop helps every station, so overloads cost least when they come together. This puts the heaviest units
/// in the middle, with one of the lightest at every so many places to let the workers catch up.
fn heaped(heaviest_first: &[usize], every: usize) -> Vec<usize> {
    let (mut units, mut halves) = (heaviest_first.iter().copied(), [Vec::new(), Vec::new()]);
    for count in 0..heaviest_first.len() {
        let (half, distance) = (count % 2, count / 2);
        let is_light = (distance + 1 - half) % every == 0;
        halves[half].extend(if is_light {
            units.next_back()
        } else {
            units.next()
        });
    }
    halves[0].iter().rev().chain(&halves[1]).copied().collect()
}
