//! Miltenburg's sequence: at each stage, the whole numbers of units nearest to those due.

use super::Task;
use crate::search::{Method, MethodInfo, Sample};

pub(super) const INFO: MethodInfo = MethodInfo {
    method: Method::Miltenburg,
    summary: "Miltenburg's rule: at each stage, stay as near as can be to the ideal mix. Ignores changeovers.",
    step: "stage",
    parameters: &[],
};

/// Where the nearest point would un-make a unit, the unit with the least variation over two stages bridges the gap.
pub(super) fn sequence(units: &[usize]) -> Vec<usize> {
    let total: i64 = units.iter().sum::<usize>() as i64;
    // Units ahead of those due, times the total.
    let (mut ahead, mut left) = (vec![0_i64; units.len()], units.to_vec());
    let mut sequence = Vec::with_capacity(total as usize);
    for _ in 0..total {
        ahead
            .iter_mut()
            .zip(units)
            .for_each(|(ahead, &due)| *ahead -= due as i64);
        let open = || (0..units.len()).filter(|&model| left[model] > 0);
        let greedy = open().min_by_key(|&model| ahead[model]).unwrap_or(0);
        let after =
            || (0..units.len()).map(|model| ahead[model] + if model == greedy { total } else { 0 });
        let is_nearest = after().max().unwrap_or(0) - after().min().unwrap_or(0) <= total;
        let model = if is_nearest {
            greedy
        } else {
            bridge(units, &ahead, &left, total)
        };
        ahead[model] += total;
        left[model] -= 1;
        sequence.push(model);
    }
    sequence
}

/// Making a model raises the variation by twice its lead, plus a constant, at this stage and at the next.
fn bridge(units: &[usize], ahead: &[i64], left: &[usize], total: i64) -> usize {
    let open = || (0..units.len()).filter(|&model| left[model] > 0);
    let later = |model: usize| ahead[model] - units[model] as i64;
    let first = open().min_by_key(|&model| later(model));
    let second = open()
        .filter(|&model| Some(model) != first)
        .min_by_key(|&model| later(model));
    let two_stages = |&model: &usize| {
        let other = if Some(model) == first { second } else { first }.map(later);
        let again = (left[model] > 1).then(|| later(model) + total);
        ahead[model] + later(model) + other.into_iter().chain(again).min().unwrap_or(0)
    };
    open().min_by_key(two_stages).unwrap_or(0)
}

/// Reports the finished sequence stage by stage, so that it can be watched. It proves nothing.
pub(super) fn show(task: &Task) -> bool {
    let sequence = task.sequence();
    task.search.on_one_thread(1.0, |searcher| {
        let (total, mut made) = (sequence.len() as f64, vec![0.0; task.units.len()]);
        for (stage, &model) in (1..).zip(&sequence) {
            made[model] += 1.0;
            let distances = made
                .iter()
                .zip(task.units)
                .map(|(made, &due)| made - f64::from(stage) * due as f64 / total);
            let current = Some(distances.map(|distance| distance * distance).sum());
            searcher.spend(1)?;
            searcher.step(Sample {
                current,
                ..Sample::of("placing units", "variation at each stage")
            })?;
        }
        Ok(())
    });
    false
}
