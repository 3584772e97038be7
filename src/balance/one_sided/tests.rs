//! The fast parts against the plain evaluator, and each tactic alone against the others.

use super::*;
use crate::balance::station::{BestPairing, ModelPairs, Order, Room};
use crate::balance::tests::{Shape, budget, load_rule, seeds};
use crate::balance::{LoadRule, Options, Smoothing, evaluate, methods};
use crate::line::{Layout, Line};
use crate::search::{Method, Search, Settings};

/// Enough for a complete search of a small line.
const EFFORT: u32 = 20;

pub(super) fn with_searcher<R>(seed: u64, work: impl FnOnce(&mut Searcher) -> R) -> R {
    let settings = Settings {
        seed,
        ..budget(Method::Auto, u64::MAX)
    };
    let search = Search::new(methods(Layout::U), &settings).unwrap();
    search
        .on_one_thread(1.0, |searcher| Ok(work(searcher)))
        .unwrap()
}

fn question(problem: &Problem, operators: usize) -> Probe<'static, Assignment> {
    let cycle_time = problem.line.cycle_time().unwrap().millionths();
    Probe {
        cycle_time,
        operators,
        effort: EFFORT,
        hint: None,
        wanted: &|| true,
    }
}

/// One pass with every bound, and no repair after it.
fn beam_alone(
    balancer: &OneSided,
    direction: Direction,
    probe: &Probe<Assignment>,
    searcher: &mut Searcher,
) -> Verdict<Assignment> {
    let problem = balancer.problem;
    if problem.sequence_matters() {
        (balancer
            .packings
            .lift(problem, balancer.graph(), probe, searcher))
        .unwrap();
    }
    let packings = balancer
        .packings
        .at(problem, balancer.graph(), probe, searcher)
        .unwrap();
    let configuration = Configuration::at_random(problem.first_sequence(), 0, searcher);
    let beam = Beam::new(
        problem,
        balancer.graph(),
        direction,
        &packings,
        &configuration,
        probe,
    );
    beam.run(searcher).unwrap()
}

/// Each complete beam search finds a valid plan with the fewest operators, and rules out one fewer.
/// Where it relaxes the problem, it must at least not rule out the optimum.
pub(in crate::balance) fn assert_each_direction_decides(
    line: &Line,
    load_rule: LoadRule,
    optimum: usize,
    seed: u64,
) {
    let options = Options {
        load_rule,
        ..Options::default()
    };
    let problem = Problem::new(line, &options).unwrap();
    let balancer = OneSided::new(&problem);
    let (seeking, bounding) = balancer.directions();
    let relaxes = bounding.only_bounds(&problem);
    let directions = if relaxes { &[bounding] } else { seeking };
    with_searcher(seed, |searcher| {
        for &direction in directions {
            let probe = question(&problem, optimum);
            let Verdict::Found(plan) = beam_alone(&balancer, direction, &probe, searcher) else {
                panic!("{direction:?} misses the optimum, seed {seed}");
            };
            // The tasks of the last station may be tied so that none can be at the turn alone.
            if relaxes || (problem.has_detours() && !problem.rules().is_empty()) {
                continue;
            }
            let is_filled = |plan: &Assignment| {
                (0..plan.stations).all(|k| plan.places.iter().any(|place| place.station == k))
            };
            if is_filled(&plan) {
                let plain = evaluate(line, &plan.to_plan(&problem, probe.cycle_time)).unwrap();
                assert_eq!(
                    (plain.violations, plain.metrics.operators),
                    (vec![], optimum),
                    "{direction:?}, seed {seed}"
                );
            }
            if optimum > 1 {
                match beam_alone(
                    &balancer,
                    direction,
                    &question(&problem, optimum - 1),
                    searcher,
                ) {
                    Verdict::Impossible => {}
                    Verdict::Found(plan) if !is_filled(&plan) => {}
                    _ => panic!("{direction:?} does not rule out one fewer, seed {seed}"),
                }
            }
        }
    });
}

#[test]
fn under_every_rule_the_beam_agrees_with_exhaustive_search() {
    let mut with_rules = 0;
    for seed in seeds(12_000) {
        let layout = [Layout::U, Layout::Straight][seed as usize % 2];
        let (risk, equipment) = (seed % 19 < 7, seed % 23 < 9);
        // These rules leave many lines without a plan, which takes long to prove.
        let tasks = if risk || equipment { 7 } else { 9 };
        let shape = Shape {
            zoning: seed % 5 > 0,
            parallel: seed % 7 > 2,
            walking: seed % 13 < 6,
            machines: seed % 17 < 5,
            risk,
            equipment,
            ..Shape::plain(layout, tasks, if seed % 11 < 4 { 1 } else { 3 })
        };
        let line = shape.line(seed);
        let options = Options {
            load_rule: load_rule(&line, seed),
            ..Options::default()
        };
        let problem = Problem::new(&line, &options).unwrap();
        let balancer = OneSided::new(&problem);
        let most = problem.most_operators(line.cycle_time().unwrap().millionths());
        let optimum = with_searcher(seed, |searcher| {
            (1..=most).find(|&operators| {
                let verdict =
                    balancer.probe(Kind::Exhaustive, &question(&problem, operators), searcher);
                matches!(verdict, Ok(Verdict::Found(_)))
            })
        });
        if let Some(optimum) = optimum {
            assert_each_direction_decides(&line, options.load_rule, optimum, seed);
            with_rules += usize::from(!problem.rules().is_empty());
        }
    }
    assert!(with_rules > 3000, "{with_rules}");
}

#[test]
fn lifting_and_refuting_never_rule_out_the_optimum_and_often_one_fewer() {
    let (mut by_lifting, mut by_refuting) = (0, 0);
    for seed in seeds(3000) {
        let shape = Shape {
            walking: seed % 7 < 3,
            zoning: seed % 4 == 0,
            ..Shape::plain(Layout::U, 8, 3)
        };
        let mut line = shape.line(seed);
        line.models[0].demand += seed % 3;
        let options = Options {
            level_sequence: seed % 5 == 0,
            ..Options::default()
        };
        let problem = Problem::new(&line, &options).unwrap();
        if !problem.sequence_matters() {
            continue;
        }
        let balancer = OneSided::new(&problem);
        with_searcher(seed, |searcher| {
            let Some(optimum) = (1..=problem.tasks()).find(|&operators| {
                let probe = question(&problem, operators);
                matches!(
                    balancer.probe(Kind::Exhaustive, &probe, searcher),
                    Ok(Verdict::Found(_))
                )
            }) else {
                return;
            };
            let (graph, probe) = (balancer.graph(), question(&problem, optimum));
            let bound = |searcher: &mut Searcher| {
                let packings = balancer
                    .packings
                    .at(&problem, graph, &probe, searcher)
                    .unwrap();
                (packings.iter().map(Packing::least_stations).max(), packings)
            };
            let (plain, _) = bound(searcher);
            balancer
                .packings
                .lift(&problem, graph, &probe, searcher)
                .unwrap();
            let (lifted, packings) = bound(searcher);
            assert!(lifted <= Some(optimum), "seed {seed}");
            by_lifting += usize::from(lifted > plain);
            let refutes = |probe: &Probe<Assignment>, searcher: &mut Searcher| {
                let verdict = balancer
                    .refuting
                    .search(&balancer, &packings, probe, searcher);
                matches!(verdict, Ok(Verdict::Impossible))
            };
            assert!(!refutes(&probe, searcher), "seed {seed}");
            let fewer = question(&problem, optimum.max(2) - 1);
            let relaxed = beam_alone(&balancer, Direction::Inward, &fewer, searcher);
            by_refuting +=
                usize::from(matches!(relaxed, Verdict::Found(_)) && refutes(&fewer, searcher));
        });
    }
    assert!(
        by_lifting > 50 && by_refuting > 10,
        "{by_lifting}, {by_refuting}"
    );
}

#[test]
fn under_one_sequence_the_beam_obeys_the_rules_up_to_the_turn() {
    let mut plans = 0;
    for seed in 0..600 {
        let line = Shape {
            zoning: true,
            parallel: true,
            ..Shape::plain(Layout::U, 14, 3)
        }
        .line(seed);
        let options = Options::default();
        let problem = Problem::new(&line, &options).unwrap();
        if !problem.sequence_matters() {
            continue;
        }
        let balancer = OneSided::new(&problem);
        let cycle_time = line.cycle_time().unwrap().millionths();
        let probe = Probe {
            effort: 4,
            ..question(&problem, problem.least_operators(cycle_time) + 2)
        };
        let verdict = with_searcher(seed, |s| {
            beam_alone(&balancer, Direction::Sequenced, &probe, s)
        });
        if let Verdict::Found(plan) = verdict {
            // The last loads may have been spread over a station for each point left.
            let state = State::new(&problem, cycle_time, &plan);
            let whole = &state.status[..plan.stations.saturating_sub(2 * problem.cycles)];
            assert!(
                whole.iter().all(|status| status.breaches == 0),
                "seed {seed}"
            );
            plans += usize::from(state.is_feasible() && !problem.rules().is_empty());
        }
    }
    assert!(plans > 50, "{plans}");
}

#[test]
fn the_vector_room_agrees_with_the_station_model_for_few_and_many_models() {
    let mut fitted = 0;
    for seed in 0..600_usize {
        let line = Shape::plain(Layout::U, 9, 2 + seed % 19).line(seed as u64);
        let options = Options::default();
        let problem = Problem::new(&line, &options).unwrap();
        let model = &problem.station_model;
        let cycle_time = line.cycle_time().unwrap().millionths();
        let capacity = cycle_time * (1 + seed as i64 / 2 % 2);
        let gap = seed % problem.cycles;
        let has_sequence = seed % 2 == 0;
        let mut pairs = ModelPairs::new(&problem.first_sequence(), problem.models);
        let mut pairing = BestPairing::default();
        let mut room = Room::new(model, &(0..problem.tasks()).collect::<Vec<_>>(), cycle_time);
        if has_sequence {
            room.set_pairs(
                pairs
                    .at(gap)
                    .iter()
                    .map(|&(front, back)| (front.into(), back.into())),
            );
        }
        room.set_capacity(capacity);
        let mut load = model.empty_load(0);
        for task in 0..problem.tasks() {
            let leg = (seed >> 2 >> task) % 2;
            model.add(&mut load, task, leg);
            let order = if has_sequence {
                Order::Given(&mut pairs, gap)
            } else {
                Order::Best(&mut pairing)
            };
            let fits = model.fits(&load, capacity, order);
            assert_eq!(room.fits(task, leg), fits, "seed {seed}");
            if fits {
                room.add(task, leg);
                fitted += 1;
            } else {
                model.remove_last(&mut load, leg);
            }
        }
    }
    assert!(fitted > 1000);
}

#[test]
fn the_linear_programme_sees_what_counting_does_not() {
    // No station of 10 holds a 7 and a 4, or three 4s, so these 33 need five stations, not four.
    let work = Packing {
        sizes: vec![7, 7, 7, 4, 4, 4],
        capacity: 10,
    };
    let priced = with_searcher(1, |searcher| work.priced(searcher)).unwrap();
    assert_eq!((work.least_stations(), priced.least_stations()), (4, 5));
}

#[test]
fn incremental_evaluation_equals_plain_evaluation_after_every_move() {
    for seed in 0..120 {
        let layout = [Layout::U, Layout::U, Layout::Straight][seed as usize / 3 % 3];
        let shape = Shape {
            zoning: seed % 2 == 0,
            parallel: seed % 5 < 2,
            walking: seed % 7 < 3,
            machines: seed % 11 < 5,
            risk: seed % 13 < 5,
            equipment: seed % 17 < 7,
            ..Shape::plain(layout, 12, 3)
        };
        let line = shape.line(seed);
        let options = Options {
            load_rule: load_rule(&line, seed),
            ..Options::default()
        };
        let problem = Problem::new(&line, &options).unwrap();
        let cycle_time = line.cycle_time().unwrap().millionths();
        with_searcher(seed, |searcher| {
            let start = OneSided::new(&problem).draft(cycle_time, problem.tasks(), None, searcher);
            let mut state = State::new(&problem, cycle_time, &start);
            let mut table = IdleTable::of(&state);
            for _ in 0..200 {
                let task = searcher.below(problem.tasks());
                match searcher.below(6) {
                    5 if problem.order_matters() && state.reorder_at_random(searcher) => {}
                    0 => state.resequence_at_random(0.5, &mut Vec::new(), searcher),
                    kind if state.move_at_random(task, kind > 2, searcher) => {}
                    _ => continue,
                }
                table.follow(&state);
                assert_agrees(&state, &mut table, seed);
                if searcher.chance(0.5) {
                    state.commit();
                } else {
                    table.revert(&mut state);
                }
                assert_agrees(&state, &mut table, seed);
            }
        });
    }
}

fn assert_agrees(state: &State, table: &mut IdleTable, seed: u64) {
    let problem = state.problem;
    let plan = state.assignment().to_plan(problem, state.cycle_time);
    let plain = evaluate(problem.line, &plan).unwrap();
    let metrics = &plain.metrics;
    let totals = state.totals;
    assert_eq!(
        (totals.operators, totals.stations),
        (metrics.operators, metrics.stations),
        "seed {seed}"
    );
    let walking = if problem.has_detours() {
        metrics.walking.millionths()
    } else {
        0
    };
    assert_eq!(totals.walking, walking, "seed {seed}");
    let recounted = state
        .loads
        .iter()
        .zip(&state.status)
        .map(|(load, status)| problem.rules().breaches(load, status.crew));
    assert!(
        recounted.eq(state.status.iter().map(|status| status.breaches)),
        "seed {seed}"
    );
    // Closing up empty stations renumbers them and joins the legs at the turn, which can only help.
    let fresh = State::new(problem, state.cycle_time, &state.assignment());
    assert_eq!(
        fresh.is_feasible(),
        plain.violations.is_empty(),
        "seed {seed}: {:?}",
        plain.violations
    );
    assert!(fresh.is_feasible() || !state.is_feasible(), "seed {seed}");
    assert!(
        problem.load_rule() == LoadRule::AnyOrder || totals.overload == fresh.totals.overload,
        "seed {seed}"
    );
    let z = metrics.z.map(|z| {
        (
            table.measure(state, Smoothing::Z),
            z - metrics.operators as f64,
        )
    });
    let others = [
        (table.measure(state, Smoothing::Adw), metrics.adw),
        (
            table.measure(state, Smoothing::MaxIdle),
            metrics.max_idle.to_f64(),
        ),
        (table.stoppage(state), metrics.stoppage),
    ];
    for (fast, plain) in z.into_iter().chain(others) {
        assert!(
            (fast - plain).abs() < 1e-7,
            "seed {seed}: {fast} against {plain}"
        );
    }
}
