use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::event_table::{EventTable, LaneTime};
use super::indexing::IndexingLine;
use super::lanes::Lanes;
use super::moves::{Candidates, LANES};
use super::shared_order::SharedOrder;
use super::*;
use crate::balance::tests::{budget, kara10};
use crate::balance::{LoadRule, Plan, evaluate};
use crate::files::example;
use crate::line::{Layout, Mix};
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
        let window = time(24) + Time::from(unit);
        let walk = time(2);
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

/// Moves the conveyor and the workers one time unit after another, with no formula shared with the
/// evaluator.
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
    let mut workers = vec![Worker::default(); line.conveyor.len()];
    let mut travelled = 0;
    let mut stopped = 0;
    while workers
        .iter()
        .any(|worker| worker.finished < sequence.len())
    {
        let place = |unit: usize| travelled - unit as i64 * whole(line.cycle_time().unwrap());
        // At one boundary at one moment, earlier units move first; a later one waits for their stop
        // to end.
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
        if blocked_from == usize::MAX {
            travelled += 1;
        } else {
            stopped += 1;
        }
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
    let conveyor = Conveyor::new(line, usize::MAX).unwrap();
    let mut sequence = conveyor.mix.batched();
    let mut costs = Vec::new();
    while costs.is_empty() || next_permutation(&mut sequence) {
        costs.push(conveyor.metrics(&sequence).of(objective));
    }
    costs
}

#[test]
fn finds_and_proves_the_known_answers() {
    let mut without_walks = example("tamura7").unwrap();
    for station in &mut without_walks.conveyor {
        station.walk = Time::ZERO;
    }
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
        let line = random_line(seed, 2, 1);
        let objective = Objective::VARIANTS[seed as usize % 3];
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

/// Checks the bound itself: the anneal finds the optimum of a small line, so a search would hide a
/// bound that is too high.
fn assert_bounds_hold(objective: &impl CostFunction, mix: &Mix, case: &str) {
    let scratch = &mut Vec::new();
    let mut sequence = mix.batched();
    loop {
        let cost = objective.cost(&sequence, scratch);
        let mut beginning = sequence.clone();
        for filled in (0..sequence.len()).rev() {
            beginning[filled] = mix.units.len();
            let bound = objective.bound(&beginning, filled, scratch);
            assert!(
                bound <= cost,
                "{case}: {bound} for {beginning:?}, above {cost}"
            );
        }
        if !next_permutation(&mut sequence) {
            return;
        }
    }
}

#[test]
fn no_bound_exceeds_the_cost_of_an_order_that_it_covers() {
    for seed in 0..100 {
        let conveyor = Conveyor::new(&random_line(seed, 2, 1), usize::MAX).unwrap();
        for &objective in Objective::VARIANTS {
            let case = format!("seed {seed}, {objective}");
            assert_bounds_hold(
                &ConveyorCost::new(&conveyor, objective),
                &conveyor.mix,
                &case,
            );
        }
    }
    for name in ["kara10", "kara10-parallel"] {
        let mut line = example(name).unwrap();
        let options = crate::balance::Options::default();
        let balance = crate::balance::solve(&line, &options, &budget(Method::Auto, 100_000));
        line.set_demand("2,3,2").unwrap();
        line.pace = Some(Pace::CycleTime(5.into()));
        let plan = starting_plan(&line, &balance.unwrap().plan).unwrap();
        let mix = Mix::whole(&line.models).unwrap();
        let evaluation = evaluate(&line, &plan).unwrap();
        assert!(evaluation.metrics.stoppage > 0.0);
        assert_bounds_hold(
            &IndexingLine::new(&line, &plan, &evaluation, &mix),
            &mix,
            name,
        );
    }
}

fn assert_lanes_agree<T: LaneTime>(conveyor: &Conveyor, table: &EventTable<T>, seed: u64) {
    let search = Search::new(
        METHODS,
        &Settings {
            seed,
            ..budget(Method::Auto, u64::MAX)
        },
    )
    .unwrap();
    let mut lanes = Lanes::new(table, conveyor.mix.spread());
    let mut candidates = Candidates::default();
    search.on_one_thread(1.0, |searcher| {
        for _ in 0..30 {
            let skipped = searcher.below(lanes.sequence.len()) / 2;
            candidates.draw(&lanes.sequence, skipped..lanes.sequence.len(), searcher);
            let current = conveyor.metrics(&lanes.sequence).stoppage;
            assert_eq!(lanes.stoppage().to_bits(), current.to_bits(), "seed {seed}");
            for (lane, rise) in lanes.rises(&candidates).into_iter().enumerate() {
                let mut candidate = lanes.sequence.clone();
                candidates.apply(lane, &mut candidate);
                assert!(
                    conveyor.mix.number(&conveyor.mix.named(&candidate)).is_ok(),
                    "seed {seed}"
                );
                assert!(
                    (conveyor.metrics(&candidate).stoppage - current - rise).abs() < 1e-3,
                    "seed {seed}"
                );
            }
            lanes.adopt(&candidates, searcher.below(LANES));
        }
        Ok(())
    });
}

#[test]
fn vector_lanes_equal_the_plain_evaluator_for_small_and_large_times() {
    let mut widened = 0;
    for seed in 0..120 {
        let conveyor = Conveyor::new(
            &random_line(seed, 40, if seed % 2 == 0 { 1 } else { 10_000_000 }),
            usize::MAX,
        )
        .unwrap();
        if let Some(table) = EventTable::<i32>::new(&conveyor) {
            assert_lanes_agree(&conveyor, &table, seed);
        } else {
            assert_lanes_agree(&conveyor, &EventTable::<i64>::new(&conveyor).unwrap(), seed);
            widened += 1;
        }
    }
    assert!((40..=60).contains(&widened));
}

#[test]
fn threads_that_share_an_order_keep_to_their_stretches_and_lose_no_change() {
    let search = Search::new(METHODS, &budget(Method::Auto, u64::MAX)).unwrap();
    let mut expected: Vec<usize> = (0..500).collect();
    let orders = SharedOrder::for_threads(&expected, 3);
    let mut threads = vec![(expected.clone(), 0..0); 3];
    let mut visited = vec![false; 500];
    search.on_one_thread(1.0, |searcher| {
        for _ in 0..300 {
            let (sequence, stretch) = &mut threads[searcher.below(3)];
            expected[stretch.clone()].copy_from_slice(&sequence[stretch.clone()]);
            *stretch = orders[0].exchange(sequence, stretch.clone(), searcher);
            assert_eq!(*sequence, expected);
            searcher.shuffle(&mut sequence[stretch.clone()]);
            visited[stretch.clone()].fill(true);
        }
        Ok(())
    });
    expected.sort_unstable();
    assert!(orders.len() == 1 && expected.into_iter().eq(0..500) && !visited.contains(&false));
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
    let mut sequence = mix.batched();
    let mut least = f64::MAX;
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
