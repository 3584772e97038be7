//! Seeded random lines. A failure names its seed.

use super::*;
use crate::ErrorKind;
use crate::balance::{Bound, Metrics, Plan};

pub(super) const MEASURES: [Smoothing; 4] = [
    Smoothing::Z,
    Smoothing::Adw,
    Smoothing::MaxIdle,
    Smoothing::None,
];
pub(super) const ENOUGH: u64 = 100_000_000;

pub(super) fn small(seed: u64) -> Line {
    Shape {
        zoning: seed % 5 > 1,
        parallel: seed % 7 > 3,
        ..Shape::plain(
            [Layout::U, Layout::U, Layout::Straight][seed as usize / 12 % 3],
            5,
            3,
        )
    }
    .line(seed)
}

/// The goals after the operators, as whole numbers that compare in order.
fn later_goals(options: &Options, plan: &Plan, metrics: &Metrics) -> [i64; 6] {
    let smoothing = match options.smoothing {
        Some(Smoothing::Z) => metrics.z.unwrap_or(1e3),
        Some(Smoothing::Adw) => metrics.adw,
        Some(Smoothing::MaxIdle) => metrics.max_idle.to_f64(),
        _ => 0.0,
    };
    let moved = options.from.as_ref().map_or(0, |old| {
        brute_force::moves(old, plan, options.open_anywhere)
    });
    [
        moved as i64,
        metrics.tool_copies as i64,
        metrics.walking.millionths(),
        (metrics.stoppage * 1e7).round() as i64,
        (smoothing * 1e7).round() as i64,
        plan.positions as i64,
    ]
}

pub(super) type Goals = (usize, [i64; 6]);

pub(super) fn goals(options: &Options, plan: &Plan, metrics: &Metrics) -> Goals {
    (metrics.operators, later_goals(options, plan, metrics))
}

pub(super) fn optimum(line: &Line, options: &Options, most_positions: usize) -> Option<Goals> {
    let mut best = None;
    let mut visit = |plan: &Plan, evaluation: &crate::balance::Evaluation| {
        best = best
            .into_iter()
            .chain([goals(options, plan, &evaluation.metrics)])
            .min();
    };
    if line.layout.is_two_sided() {
        brute_force::two_sided(line, most_positions, &mut visit);
    } else {
        let keeps = |plan: &Plan| keeps_limits(options, plan);
        brute_force::one_sided_within(line, options.load_rule, &keeps, &mut visit);
    }
    best
}

fn keeps_limits(options: &Options, plan: &Plan) -> bool {
    let moves = |old| brute_force::moves(old, plan, options.open_anywhere);
    (options.from.as_ref().zip(options.max_moves)).is_none_or(|(old, most)| moves(old) <= most)
        && (options.max_run).is_none_or(|most| brute_force::longest_run(&plan.sequence) <= most)
}

pub(super) fn assert_proves(line: &Line, options: &Options, expected: Option<Goals>, seed: u64) {
    match solved(line, options, &budget(Method::Exact, ENOUGH)) {
        Ok(result) => assert_eq!(
            (
                Some(goals(options, &result.plan, &result.metrics)),
                result.optimal
            ),
            (expected, true),
            "seed {seed}"
        ),
        // A task whose walk or margin is too long for every crew is refused without a search.
        Err(error) if error.kind() == ErrorKind::Input && error.to_string().contains(" takes ") => {
            assert_eq!(expected, None, "seed {seed}");
        }
        Err(error) => assert_eq!(
            (error.kind(), expected),
            (ErrorKind::Impossible, None),
            "seed {seed}: {error}"
        ),
    }
}

#[test]
fn exact_equals_brute_force_and_no_method_beats_it() {
    assert_exact_equals_brute_force(small, 140);
}

pub(super) fn assert_exact_equals_brute_force(small: fn(u64) -> Line, lines: u64) {
    for seed in seeds(lines) {
        let line = small(seed);
        let options = options(load_rule(&line, seed), MEASURES[seed as usize % 4]);
        let expected = optimum(&line, &options, 0);
        assert_proves(&line, &options, expected, seed);
        let methods = [Method::Auto, Method::Anneal, Method::Genetic];
        for method in methods
            .into_iter()
            .take(if line.has_workers() { 1 } else { 3 })
        {
            let result = solved(
                &line,
                &options,
                &Settings {
                    threads: Some(2),
                    ..budget(method, 20_000)
                },
            );
            let (Ok(result), Some(expected)) = (&result, expected) else {
                assert!(
                    expected.is_none()
                        && result.is_err_and(|error| error.kind() != ErrorKind::Internal),
                    "seed {seed}, {method}"
                );
                continue;
            };
            let reached = goals(&options, &result.plan, &result.metrics);
            assert!(
                reached >= expected && (reached == expected || !result.optimal),
                "seed {seed}, {method}"
            );
            assert!(
                matches!(result.bound, Some(Bound::Operators(bound)) if bound <= expected.0),
                "seed {seed}, {method}"
            );
        }
    }
}

#[test]
fn bounds_and_dominance_rules_never_lose_the_optimum() {
    for layout in [Layout::Straight, Layout::U] {
        for seed in seeds(400) {
            let line = Shape::plain(layout, 13, 1).line(seed);
            let result = solved(
                &line,
                &options(LoadRule::EveryCycle, Smoothing::None),
                &budget(Method::Auto, ENOUGH),
            )
            .unwrap();
            assert_eq!(
                (result.metrics.operators, result.optimal),
                (brute_force::fewest_stations(&line), true),
                "{layout}, seed {seed}"
            );
            super::super::one_sided::tests::assert_each_direction_decides(
                &line,
                LoadRule::EveryCycle,
                result.metrics.operators,
                seed,
            );
        }
    }
}

#[test]
fn the_shortest_cycle_is_feasible_and_no_shorter_one_is() {
    assert_finds_the_shortest_cycle(small, 72);
}

pub(super) fn assert_finds_the_shortest_cycle(small: fn(u64) -> Line, lines: u64) {
    for seed in seeds(lines) {
        let mut line = small(seed);
        let operators = 1 + seed as usize % 5;
        let options = Options {
            operators: Some(operators),
            ..options(load_rule(&line, seed), MEASURES[seed as usize % 4])
        };
        let result = solved(&line, &options, &budget(Method::Exact, ENOUGH));
        let mut suffices = |cycle_time: Time| {
            line.pace = Some(Pace::CycleTime(cycle_time));
            cycle_time > Time::ZERO
                && optimum(&line, &options, 0).is_some_and(|best| best.0 <= operators)
        };
        let Ok(result) = result else {
            assert!(
                !suffices(1000.into()) && result.unwrap_err().kind() == ErrorKind::Impossible,
                "seed {seed}"
            );
            continue;
        };
        let cycle_time = result.plan.cycle_time;
        let at_that_cycle = Line {
            pace: Some(Pace::CycleTime(cycle_time)),
            ..small(seed)
        };
        let reached = goals(&options, &result.plan, &result.metrics);
        assert_eq!(
            Some(reached),
            optimum(&at_that_cycle, &options, 0),
            "seed {seed}"
        );
        assert!(
            result.optimal
                && result.metrics.operators <= operators
                && !suffices(cycle_time - Time::from_millionths(1)),
            "seed {seed}"
        );
        // Just below a task's time divided by a crew, the crew changes, and a shorter cycle may do
        // again.
        let breaks = small(seed)
            .tasks
            .into_iter()
            .flat_map(|task| task.times)
            .flat_map(|time| (1..=3).map(move |crew| (time.millionths() - 1) / crew));
        let mut shorter = breaks
            .map(Time::from_millionths)
            .filter(|&shorter| small(seed).parallel.is_some() && shorter < cycle_time)
            .take(12);
        assert!(!shorter.any(&mut suffices), "seed {seed}");
    }
}

#[test]
fn a_rebalance_moves_the_fewest_tasks() {
    assert_moves_the_fewest_tasks(small, 72);
}

pub(super) fn assert_moves_the_fewest_tasks(small: fn(u64) -> Line, lines: u64) {
    for seed in seeds(lines) {
        let mut line = small(seed);
        let mut options = options(load_rule(&line, seed), MEASURES[seed as usize % 4]);
        let Ok(old) = solved(
            &line,
            &Options {
                smoothing: Some(Smoothing::None),
                ..options.clone()
            },
            &budget(Method::Auto, ENOUGH),
        ) else {
            continue;
        };
        options.from = Some(old.plan);
        assert_eq!(
            solved(&line, &options, &budget(Method::Auto, 5_000))
                .unwrap()
                .moves,
            Some(vec![]),
            "seed {seed}"
        );
        let cycle_time = line.cycle_time().unwrap();
        line.pace = Some(Pace::CycleTime(
            cycle_time + Time::from_millionths(cycle_time.millionths() * (seed as i64 % 3) / 3),
        ));
        line.tasks[0] = Task {
            station: line.tasks[0].station,
            ..Task::new("0", vec![cycle_time; line.models.len()])
        };
        line.tasks[1].after = vec!["0".into()];
        assert_proves(&line, &options, optimum(&line, &options, 0), seed);
    }
}

#[test]
fn a_rebalance_for_a_head_count_ranks_cycle_time_then_operators_then_moves() {
    for seed in seeds(48) {
        let mut line = small(seed);
        let afresh = options(load_rule(&line, seed), MEASURES[seed as usize % 4]);
        let settings = budget(Method::Auto, ENOUGH);
        let Ok(old) = solved(&line, &afresh, &settings) else {
            continue;
        };
        let afresh = Options {
            operators: Some(old.metrics.operators + 1),
            ..afresh
        };
        let shortest = solved(&line, &afresh, &settings).unwrap().plan.cycle_time;
        let options = Options {
            from: Some(old.plan),
            ..afresh
        };
        let result = solved(&line, &options, &settings).unwrap();
        line.pace = Some(Pace::CycleTime(shortest));
        let reached = goals(&options, &result.plan, &result.metrics);
        assert_eq!(
            (result.plan.cycle_time, Some(reached), result.optimal),
            (shortest, optimum(&line, &options, 0), true),
            "seed {seed}"
        );
    }
}

#[test]
fn a_fixed_sequence_is_kept() {
    for seed in 0..60 {
        let line = Shape::plain(Layout::U, 8, 3).line(seed);
        let mix = crate::line::Mix::minimum_part_set(&line.models).unwrap();
        let sequence = mix.named(&[mix.batched(), mix.spread()].concat());
        for method in [Method::Auto, Method::Anneal, Method::Genetic] {
            let plan = solved(
                &line,
                &Options {
                    sequence: Some(sequence.clone()),
                    ..Options::default()
                },
                &budget(method, 5_000),
            )
            .unwrap()
            .plan;
            assert!(
                plan.fixed_sequence && plan.sequence == sequence,
                "seed {seed}, {method}"
            );
        }
    }
}

#[test]
fn two_sided_plans_equal_brute_force() {
    for seed in 0..48 {
        let layout = [Layout::TwoSided, Layout::TwoSidedU][seed as usize % 2];
        let models = 1 + seed as usize / 2 % 2;
        let line = Shape {
            zoning: seed % 3 == 0,
            ..Shape::plain(
                layout,
                if layout == Layout::TwoSided { 4 } else { 3 },
                models,
            )
        }
        .line(seed);
        let options = options(
            LoadRule::EveryCycle,
            [Smoothing::MaxIdle, Smoothing::None][seed as usize / 4 % 2],
        );
        // Brute force must be allowed at least the positions that the solver uses.
        let used = solve(&line, &options, &budget(Method::Exact, ENOUGH))
            .map_or(0, |result| result.plan.positions);
        assert_proves(
            &line,
            &options,
            optimum(&line, &options, used.max(line.tasks.len() + 1)),
            seed,
        );
    }
}

#[test]
fn larger_lines_get_valid_plans_from_every_method() {
    for seed in seeds(40) {
        let layout = [
            Layout::U,
            Layout::Straight,
            Layout::TwoSided,
            Layout::TwoSidedU,
        ][seed as usize % 4];
        let line = Shape {
            zoning: seed % 3 == 0,
            parallel: seed % 5 == 0 && !layout.is_two_sided(),
            ..Shape::plain(layout, 70, 3)
        }
        .line(seed);
        for info in crate::balance::methods(layout) {
            let operators = Some(line.tasks.len() / 3).filter(|_| info.method == Method::Exact);
            let outcome = solved(
                &line,
                &Options {
                    operators,
                    ..Options::default()
                },
                &budget(info.method, 10_000),
            );
            assert!(
                outcome
                    .as_ref()
                    .err()
                    .is_none_or(|error| seed % 3 == 0 && error.kind() != ErrorKind::Internal),
                "seed {seed}, {}: {outcome:?}",
                info.method
            );
        }
    }
}
