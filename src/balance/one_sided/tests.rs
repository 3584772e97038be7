//! The fast parts against the plain evaluator, and each tactic alone against the others.

use super::*;
use crate::balance::meetings::{Meetings, Pairing};
use crate::balance::tests::{Shape, budget};
use crate::balance::{Options, Smoothing, evaluate, methods};
use crate::line::{Layout, Line};
use crate::search::Search;

fn with_searcher<R>(seed: u64, work: impl FnOnce(&mut Searcher) -> R) -> R {
    let settings = crate::search::Settings {
        seed,
        ..budget(Method::Auto, u64::MAX)
    };
    Search::new(methods(Layout::U), &settings)
        .unwrap()
        .on_one_thread(1.0, |searcher| Ok(work(searcher)))
        .unwrap()
}

fn decide(
    balancer: &OneSided,
    kind: Kind,
    operators: usize,
    searcher: &mut Searcher,
) -> Verdict<Assignment> {
    let cycle = balancer.problem.line.cycle_time().unwrap().millionths();
    balancer
        .probe(
            kind,
            &Probe {
                cycle,
                operators,
                effort: 20,
                hint: None,
                wanted: &|| true,
            },
            searcher,
        )
        .unwrap()
}

/// Each complete beam search, alone and with every bound, finds the optimum and rules out one station fewer.
pub(in crate::balance) fn assert_each_course_decides(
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
    let courses: &[Course] = if problem.is_u() {
        &[Course::Inward]
    } else {
        &[Course::Forward, Course::Backward, Course::Narrower]
    };
    with_searcher(seed, |searcher| {
        for &course in courses {
            assert!(
                matches!(
                    decide(&balancer, Kind::Beam(course), optimum, searcher),
                    Verdict::Found(_)
                ),
                "{course:?}, seed {seed}"
            );
            assert!(
                matches!(
                    decide(&balancer, Kind::Beam(course), optimum - 1, searcher),
                    Verdict::Impossible
                ),
                "{course:?}, seed {seed}"
            );
        }
    });
}

#[test]
fn with_several_models_the_beam_agrees_with_exhaustive_search() {
    for seed in 0..3000 {
        let line = Shape::plain([Layout::U, Layout::Straight][seed as usize % 2], 9, 3).line(seed);
        let options = Options {
            load_rule: [LoadRule::EveryCycle, LoadRule::AnyOrder, LoadRule::Average]
                [seed as usize % 3],
            ..Options::default()
        };
        let problem = Problem::new(&line, &options).unwrap();
        let balancer = OneSided::new(&problem);
        let optimum = with_searcher(seed, |searcher| {
            (1..=9).find(|&operators| {
                matches!(
                    decide(&balancer, Kind::Exhaustive, operators, searcher),
                    Verdict::Found(_)
                )
            })
        })
        .unwrap();
        if problem.sequence_matters() {
            let (cycle, graph) = (line.cycle_time().unwrap().millionths(), balancer.graph());
            let probe = Probe {
                cycle,
                operators: optimum,
                effort: 20,
                hint: None,
                wanted: &|| true,
            };
            let pattern = Pattern {
                sequence: problem.first_sequence(),
                singles: 0,
                leanings: [0.5; 7],
            };
            let relaxed = with_searcher(seed, |searcher| {
                Beam::new(
                    &problem,
                    graph,
                    Course::Inward,
                    &balancer.measures(&probe, searcher)?,
                    &probe,
                )
                .run(&pattern, &[], &probe, searcher)
            });
            assert!(
                matches!(relaxed, Ok(Verdict::Found(_))),
                "the bound exceeds the optimum, seed {seed}"
            );
        } else {
            assert_each_course_decides(&line, options.load_rule, optimum, seed);
        }
    }
}

#[test]
fn the_vector_fit_agrees_with_whole_numbers_for_few_and_many_models() {
    let mut admitted = 0;
    for seed in 0..600 {
        let (line, options) = (
            Shape::plain(Layout::U, 9, 2 + seed as usize % 19).line(seed),
            Options::default(),
        );
        let problem = Problem::new(&line, &options).unwrap();
        let (graph, cycle) = (
            Graph::new(&problem),
            line.cycle_time().unwrap().millionths(),
        );
        let (mut fit, mut work) = (
            beam::Fit::new(&problem, &graph, cycle),
            [(); 2].map(|()| vec![0; problem.models]),
        );
        let mut meetings = Meetings::new(&problem.first_sequence(), problem.models);
        let pairs = meetings
            .at(seed as usize % problem.cycles)
            .iter()
            .map(|&(f, b)| (usize::from(f), usize::from(b)));
        if seed % 2 == 0 {
            fit.meet(pairs.clone());
        }
        for (task, leg) in (0..problem.tasks())
            .rev()
            .map(|task| (task, (seed as usize >> 1 >> task) % 2))
        {
            let mut with = work.clone();
            with[leg]
                .iter_mut()
                .zip(problem.times(graph.task[task]))
                .for_each(|(work, time)| *work += time);
            let peak = match seed % 2 {
                0 => pairs
                    .clone()
                    .map(|(f, b)| with[0][f] + with[1][b])
                    .max()
                    .unwrap(),
                _ => Pairing::default().peak(
                    with[0].iter().copied(),
                    with[1].iter().copied(),
                    &problem.mix.units,
                ),
            };
            assert_eq!(fit.admits(task, leg), peak <= cycle, "seed {seed}");
            if peak <= cycle {
                fit.add(task, leg);
                (work, admitted) = (with, admitted + 1);
            }
        }
    }
    assert!(admitted > 1000);
}

#[test]
fn the_linear_programme_sees_what_counting_does_not() {
    // No station of 10 holds a 7 and a 4, or three 4s, so these 33 units of work need five stations, not four.
    let work = Measure {
        sizes: vec![7, 7, 7, 4, 4, 4],
        capacity: 10,
    };
    assert_eq!(
        (
            work.stations(),
            with_searcher(1, |searcher| work.priced(searcher))
                .unwrap()
                .stations()
        ),
        (4, 5)
    );
}

#[test]
fn incremental_evaluation_equals_plain_evaluation_after_every_move() {
    for seed in 0..120 {
        let shape = Shape {
            zoning: seed % 2 == 0,
            parallel: seed % 5 < 2,
            ..Shape::plain(
                [Layout::U, Layout::U, Layout::Straight][seed as usize / 3 % 3],
                12,
                3,
            )
        };
        let (line, load_rule) = (
            shape.line(seed),
            [LoadRule::EveryCycle, LoadRule::AnyOrder, LoadRule::Average][seed as usize % 3],
        );
        let options = Options {
            load_rule,
            ..Options::default()
        };
        let (problem, cycle) = (
            Problem::new(&line, &options).unwrap(),
            line.cycle_time().unwrap().millionths(),
        );
        with_searcher(seed, |searcher| {
            let mut state = State::new(
                &problem,
                cycle,
                &draft(&problem, cycle, problem.tasks(), None, searcher),
            );
            let (mut grid, mut scratch) = (Grid::of(&state), Vec::new());
            for _ in 0..200 {
                match searcher.below(5) {
                    0 => state.resequence_at_random(0.5, &mut scratch, searcher),
                    kind if state.move_at_random(
                        searcher.below(problem.tasks()),
                        kind > 2,
                        searcher,
                    ) => {}
                    _ => continue,
                }
                grid.follow(&state);
                assert_agrees(&state, &mut grid, seed);
                if searcher.chance(0.5) {
                    state.commit();
                } else {
                    grid.revert(&mut state);
                }
                assert_agrees(&state, &mut grid, seed);
            }
        });
    }
}

fn assert_agrees(state: &State, grid: &mut Grid, seed: u64) {
    let problem = state.problem;
    let plain = evaluate(
        problem.line,
        &state.assignment().to_plan(problem, state.cycle),
    )
    .unwrap();
    let (metrics, fresh) = (
        &plain.metrics,
        State::new(problem, state.cycle, &state.assignment()),
    );
    assert_eq!(
        (state.totals.operators, state.totals.stations),
        (metrics.operators, metrics.stations),
        "seed {seed}"
    );
    // Closing up empty stations renumbers them and joins the legs at the turn, which can only help.
    assert!(
        fresh.is_feasible() == plain.violations.is_empty()
            && (fresh.is_feasible() || !state.is_feasible()),
        "seed {seed}: {:?}",
        plain.violations
    );
    assert!(
        problem.rule == LoadRule::AnyOrder || state.totals.overload == fresh.totals.overload,
        "seed {seed}"
    );
    let z = metrics.z.map(|z| {
        (
            grid.measure(state, Smoothing::Z),
            z - metrics.operators as f64,
        )
    });
    let others = [
        (grid.measure(state, Smoothing::Adw), metrics.adw),
        (
            grid.measure(state, Smoothing::MaxIdle),
            metrics.max_idle.to_f64(),
        ),
    ];
    for (fast, plain) in z
        .into_iter()
        .chain(others)
        .chain([(grid.stoppage(state), metrics.stoppage)])
    {
        assert!(
            (fast - plain).abs() < 1e-7,
            "seed {seed}: {fast} against {plain}"
        );
    }
}
