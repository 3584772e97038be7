use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::lanes::{Lane, Lanes, Programme};
use super::moves::{Batch, LANES};
use super::*;
use crate::balance::tests::{budget, kara10};
use crate::files::example;
use crate::line::{Layout, Pace};
use crate::search::Rng;
use crate::search::moves::next_permutation;

/// Windows are shorter and longer than the cycle, and some walks and times are zero.
fn random_line(seed: u64, most_units: u64, unit: u32) -> Line {
    let rng = &mut Rng::seed_from_u64(seed);
    let models: Vec<Model> = (0..rng.random_range(1..=4))
        .map(|m| Model::new(m.to_string(), rng.random_range(1..=most_units)))
        .collect();
    let station = |_| {
        let mut time = |most: u32| Time::from(rng.random_range(0..=most) * unit);
        let (window, walk) = (time(24) + Time::from(unit), time(2));
        ConveyorStation {
            walk,
            ..ConveyorStation::new("", window, models.iter().map(|_| time(14)))
        }
    };
    let conveyor = (0..=(seed % 5)).map(station).collect();
    // The odd unit keeps large times from sharing a divisor.
    Line {
        pace: Some(Pace::CycleTime((9 * unit + 1).into())),
        models,
        conveyor,
        ..Line::default()
    }
}

/// Moves the belt and the workers one time unit after another, with no formula shared with the evaluator.
fn simulate(line: &Line, sequence: &[usize]) -> i64 {
    #[derive(Clone, Default)]
    struct Worker {
        finished: usize,
        work_left: Option<i64>,
        walk_left: i64,
    }
    let whole = |time: Time| time.millionths() / 1_000_000;
    let starts: Vec<i64> = (0..=line.conveyor.len())
        .map(|m| {
            line.conveyor[..m]
                .iter()
                .map(|station| whole(station.window))
                .sum()
        })
        .collect();
    let (mut workers, mut belt, mut stopped) = (vec![Worker::default(); line.conveyor.len()], 0, 0);
    while workers
        .iter()
        .any(|worker| worker.finished < sequence.len())
    {
        let place = |unit: usize| belt - unit as i64 * whole(line.cycle_time().unwrap());
        // At one boundary at one moment, earlier units move first; a later one waits for their stop to end.
        let mut blocked_from = usize::MAX;
        for (unit, &model) in sequence.iter().enumerate() {
            for (m, worker) in workers
                .iter_mut()
                .enumerate()
                .filter(|(_, worker)| worker.finished == unit)
            {
                let has_entered =
                    place(unit) > starts[m] || (place(unit) == starts[m] && unit < blocked_from);
                if worker.work_left.is_none() && worker.walk_left == 0 && has_entered {
                    worker.work_left = Some(whole(line.conveyor[m].times[model]));
                }
                if worker.work_left == Some(0) {
                    *worker = Worker {
                        finished: unit + 1,
                        work_left: None,
                        walk_left: whole(line.conveyor[m].walk),
                    };
                } else if place(unit) == starts[m + 1] {
                    blocked_from = blocked_from.min(unit);
                }
            }
        }
        for worker in &mut workers {
            *worker = Worker {
                work_left: worker.work_left.map(|left| left - 1),
                walk_left: (worker.walk_left - 1).max(0),
                ..*worker
            };
        }
        *if blocked_from == usize::MAX {
            &mut belt
        } else {
            &mut stopped
        } += 1;
    }
    stopped
}

#[test]
fn the_evaluation_agrees_with_a_simulation_and_with_the_timeline() {
    for seed in 0..1500 {
        let line = random_line(seed, 3, 1);
        let mix = Mix::whole(&line.models).unwrap();
        let mut sequence = mix.batched();
        sequence.shuffle(&mut Rng::seed_from_u64(seed));
        let result = solve(
            &line,
            &Options {
                sequence: Some(mix.named(&sequence)),
                ..Options::default()
            },
            &Settings::default(),
        )
        .unwrap();
        let timeline = Timeline::of_conveyor(&line, &result, &result.sequence).unwrap();
        assert_eq!(
            [result.metrics.stoppage, timeline.stoppage()].map(|total| total as i64),
            [simulate(&line, &sequence); 2],
            "seed {seed}"
        );
    }
}

fn all_costs(line: &Line, objective: Objective) -> Vec<f64> {
    let belt = Belt::new(line, usize::MAX).unwrap();
    let (mut sequence, mut costs) = (belt.mix.batched(), Vec::new());
    while costs.is_empty() || next_permutation(&mut sequence) {
        costs.push(belt.metrics(&sequence).of(objective));
    }
    costs
}

#[test]
fn finds_and_proves_the_known_answers() {
    let mut without_walks = example("tamura7").unwrap();
    without_walks
        .conveyor
        .iter_mut()
        .for_each(|station| station.walk = Time::ZERO);
    for (line, expected) in [
        (example("tamura7").unwrap(), "217 168 325"),
        (without_walks, "209 168 313"),
        (example("tamura7-long").unwrap(), "52 0 85"),
    ] {
        let worst = all_costs(&line, Objective::Stoppage)
            .into_iter()
            .fold(0.0, f64::max);
        for method in [Method::Auto, Method::Exact] {
            let result = solve(&line, &Options::default(), &budget(method, 10_000_000)).unwrap();
            assert_eq!(
                (
                    format!(
                        "{} {} {worst}",
                        result.start.unwrap(),
                        result.metrics.stoppage
                    ),
                    result.optimal
                ),
                (expected.into(), true)
            );
        }
    }
}

#[test]
fn exact_equals_brute_force_and_no_method_beats_it() {
    for seed in 0..150 {
        let (line, objective) = (
            random_line(seed, 2, 1),
            [
                Objective::Stoppage,
                Objective::UtilityWork,
                Objective::WorkloadDeviation,
            ][seed as usize % 3],
        );
        let optimum = all_costs(&line, objective)
            .into_iter()
            .fold(f64::MAX, f64::min);
        for method in METHODS.iter().map(|info| info.method) {
            let evaluations = if method == Method::Exact {
                10_000_000
            } else {
                500
            };
            let result = solve(
                &line,
                &Options {
                    objective,
                    ..Options::default()
                },
                &budget(method, evaluations),
            )
            .unwrap();
            let gap = result.metrics.of(objective) - optimum;
            assert!(
                gap > -1e-7
                    && (gap < 1e-7 || !result.optimal)
                    && (result.optimal || method != Method::Exact),
                "seed {seed}, {method}"
            );
            assert!(
                Mix::whole(&line.models)
                    .unwrap()
                    .number(&result.sequence)
                    .is_ok()
            );
        }
    }
}

fn assert_lanes_agree<T: Lane>(belt: &Belt, programme: &Programme<T>, seed: u64) {
    let search = Search::new(
        METHODS,
        &Settings {
            seed,
            ..budget(Method::Auto, u64::MAX)
        },
    )
    .unwrap();
    let (mut lanes, mut batch) = (
        Lanes::new(programme, belt, belt.mix.spread()),
        Batch::default(),
    );
    search.on_one_thread(1.0, |searcher| {
        for _ in 0..30 {
            let skipped = searcher.below(lanes.sequence.len()) / 2;
            batch.draw(&lanes.sequence, skipped..lanes.sequence.len(), searcher);
            let current = belt.metrics(&lanes.sequence).stoppage;
            for (lane, rise) in lanes.rises(&batch).into_iter().enumerate() {
                let mut candidate = lanes.sequence.clone();
                batch.apply(lane, &mut candidate);
                assert!(
                    belt.mix.number(&belt.mix.named(&candidate)).is_ok(),
                    "seed {seed}"
                );
                assert!(
                    (belt.metrics(&candidate).stoppage - current - rise).abs() < 1e-3,
                    "seed {seed}"
                );
            }
            lanes.adopt(&batch, searcher.below(LANES));
        }
        Ok(())
    });
}

#[test]
fn vector_lanes_equal_the_plain_evaluator_for_small_and_large_times() {
    let mut widened = 0;
    for seed in 0..120 {
        let belt = Belt::new(
            &random_line(seed, 40, if seed % 2 == 0 { 1 } else { 10_000_000 }),
            usize::MAX,
        )
        .unwrap();
        if let Some(programme) = Programme::<i32>::new(&belt) {
            assert_lanes_agree(&belt, &programme, seed);
        } else {
            assert_lanes_agree(&belt, &Programme::<i64>::new(&belt).unwrap(), seed);
            widened += 1;
        }
    }
    assert!((40..=60).contains(&widened));
}

#[test]
fn threads_that_share_an_order_keep_to_their_stretches_and_lose_no_change() {
    let search = Search::new(METHODS, &budget(Method::Auto, u64::MAX)).unwrap();
    let mut expected: Vec<usize> = (0..500).collect();
    let chains = super::chain::Chain::for_threads(&expected, 3);
    let (mut threads, mut visited) = (vec![(expected.clone(), 0..0); 3], vec![false; 500]);
    search.on_one_thread(1.0, |searcher| {
        for _ in 0..300 {
            let (sequence, stretch) = &mut threads[searcher.below(3)];
            expected[stretch.clone()].copy_from_slice(&sequence[stretch.clone()]);
            *stretch = chains[0].exchange(sequence, stretch.clone(), searcher);
            assert_eq!(*sequence, expected);
            searcher.shuffle(&mut sequence[stretch.clone()]);
            visited[stretch.clone()].fill(true);
        }
        Ok(())
    });
    expected.sort_unstable();
    assert!(chains.len() == 1 && expected.into_iter().eq(0..500) && !visited.contains(&false));
}

#[test]
fn the_methods_of_the_paper_use_its_budget() {
    let evaluations = |method| {
        solve(
            &example("van-trim").unwrap(),
            &Options::default(),
            &budget(method, u64::MAX),
        )
        .unwrap()
        .run
        .unwrap()
        .evaluations
    };
    // The starting order comes on top, and the elite is not evaluated again.
    assert_eq!(
        [Method::Anneal, Method::Tabu, Method::Genetic].map(evaluations),
        [16_001, 16_001, 40 + 39 * 400]
    );
}

#[test]
fn a_plan_is_resequenced_for_the_least_stoppage() {
    let plan = crate::balance::solve(
        &kara10(),
        &crate::balance::Options::default(),
        &budget(Method::Auto, 10_000_000),
    )
    .unwrap()
    .plan;
    let mut today = Line {
        pace: Some(Pace::CycleTime(10.into())),
        ..kara10()
    };
    today.set_demand("2,3,2").unwrap();
    let result = resequence(&today, &plan, &budget(Method::Auto, 10_000_000)).unwrap();
    let mix = Mix::whole(&today.models).unwrap();
    let (mut sequence, mut least) = (mix.batched(), f64::MAX);
    while next_permutation(&mut sequence) {
        least = least.min(
            evaluate(
                &today,
                &Plan {
                    sequence: mix.named(&sequence),
                    ..result.plan.clone()
                },
            )
            .unwrap()
            .metrics
            .stoppage,
        );
    }
    assert!(result.optimal && least > 0.0 && (result.metrics.stoppage - least).abs() < 1e-9);
    assert_eq!(
        (&result.plan.stations, result.plan.load_rule),
        (&plan.stations, LoadRule::None)
    );
    assert!((Timeline::of_plan(&today, &result.plan).unwrap().stoppage() - least).abs() < 1e-9);
}

#[test]
fn only_a_straight_plan_becomes_a_conveyor() {
    let plan = |layout| {
        crate::balance::solve(
            &Line { layout, ..kara10() },
            &crate::balance::Options::default(),
            &budget(Method::Auto, 1_000_000),
        )
        .unwrap()
        .plan
    };
    assert!(conveyor_of(&kara10(), &plan(Layout::U), 14.into()).is_err());
    let stations = conveyor_of(&kara10(), &plan(Layout::Straight), 14.into()).unwrap();
    assert_eq!(
        stations
            .iter()
            .map(|station| station.times[1])
            .sum::<Time>(),
        kara10().work(1)
    );
}
