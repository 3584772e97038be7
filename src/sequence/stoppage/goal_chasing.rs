//! Goal chasing: each next unit is the one that keeps every station's work nearest its mean rate (equation 25).

use super::landscape::{Landscape, Task};
use crate::search::{Flow, Method, MethodInfo, Sample, Searcher};

pub(super) const INFO: MethodInfo = MethodInfo {
    method: Method::GoalChasing,
    summary: "Toyota's goal chasing: one pass that levels each station's work. It never looks at stoppage.",
    step: "unit",
    parameters: &[],
};

pub(super) fn run<L: Landscape>(task: &Task<L>, searcher: &mut Searcher) -> Flow {
    let (work, mut left) = (task.landscape.work(), task.mix.units.clone());
    let total = |station: usize| {
        work.iter()
            .zip(&left)
            .map(|(times, &units)| times[station] * units as f64)
            .sum::<f64>()
    };
    let rates: Vec<f64> = (0..work[0].len())
        .map(|station| total(station) / task.start.len() as f64)
        .collect();
    let (mut behind, mut sequence) = (vec![0.0; rates.len()], Vec::new());
    while sequence.len() < task.start.len() {
        behind
            .iter_mut()
            .zip(&rates)
            .for_each(|(behind, rate)| *behind += rate);
        let deviation = |model: usize| {
            behind
                .iter()
                .zip(&work[model])
                .map(|(due, time)| (due - time) * (due - time))
                .sum::<f64>()
        };
        let open = (0..left.len())
            .filter(|&model| left[model] > 0)
            .map(|model| (deviation(model), model));
        let Some((deviation, model)) = open.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            break;
        };
        behind
            .iter_mut()
            .zip(&work[model])
            .for_each(|(behind, time)| *behind -= time);
        left[model] -= 1;
        sequence.push(model);
        searcher.step(Sample {
            current: Some(deviation),
            ..Sample::of("placing units", "deviation at each unit")
        })?;
    }
    task.rate(&sequence, &mut Vec::new(), searcher).map(drop)
}
