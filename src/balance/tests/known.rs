//! The papers' answers, and the messages for lines that cannot be solved.

use super::*;
use crate::ErrorKind;
use crate::balance::by_hand::{Target, move_task};
use crate::balance::{Plan, Station};
use crate::files::example;

const DEMANDS: [&str; 6] = ["1,1,1", "2,1,2", "2,2,1", "2,3,2", "4,2,3", "5,4,2"];

fn proved(name: &str, smoothing: Smoothing) -> [Balance; 6] {
    DEMANDS.map(|demand| {
        let mut line = example(name).unwrap();
        line.set_demand(demand).unwrap();
        let result = solved(
            &line,
            &options(LoadRule::EveryCycle, smoothing),
            &budget(Method::Auto, 200_000_000),
        )
        .unwrap();
        assert!(result.optimal, "{name} {demand}");
        result
    })
}

fn thesis_plan() -> Plan {
    let ids = |ids: &str| ids.split_whitespace().map(String::from).collect();
    let station = |(front, back)| Station {
        front: ids(front),
        back: ids(back),
        operators: 1,
        ..Station::default()
    };
    let stations = [("1 3", ""), ("4 5", "10"), ("2 6", "9"), ("7 8", "")]
        .map(station)
        .into();
    Plan {
        cycle_time: 12.into(),
        demand: kara10().models,
        stations,
        sequence: ids("B A B C A"),
        ..Plan::default()
    }
}

#[test]
fn proves_the_twelve_optimal_z_values() {
    let z =
        |name| proved(name, Smoothing::Z).map(|result| format!("{:.6}", result.metrics.z.unwrap()));
    assert_eq!(
        z("kara10"),
        [
            "4.958636", "4.475465", "4.425097", "5.076657", "4.265484", "4.274660"
        ]
    );
    assert_eq!(
        z("kara10-parallel"),
        [
            "6.315777", "6.545229", "6.485313", "7.151772", "7.149552", "7.132462"
        ]
    );
}

#[test]
fn proves_the_six_optimal_adw_values() {
    let adw = proved("kara10", Smoothing::Adw).map(|result| format!("{:.4}", result.metrics.adw));
    assert_eq!(
        adw,
        [
            "27.0000", "45.6000", "41.6000", "59.3143", "70.5000", "89.0909"
        ]
    );
}

#[test]
fn the_final_plan_of_the_thesis_has_its_printed_idle_times() {
    let evaluation = evaluate(&kara10(), &thesis_plan()).unwrap();
    let idle: Vec<String> = evaluation
        .loads
        .iter()
        .map(|loads| {
            loads
                .iter()
                .map(|&load| (Time::from(12) - load).to_string())
                .collect()
        })
        .collect();
    assert_eq!(idle, ["25225", "13151", "00665", "17010"]);
    assert_eq!(
        format!(
            "{:.4} {:.1}",
            evaluation.metrics.z.unwrap(),
            evaluation.metrics.adw
        ),
        "4.4251 41.6"
    );
    assert_eq!(evaluation.violations, [""; 0]);
}

fn z_of(name: &str, method: Method, seed: u64, evaluations: u64) -> f64 {
    let settings = Settings {
        seed,
        ..budget(method, evaluations)
    };
    let result = solved(&example(name).unwrap(), &Options::default(), &settings);
    result.unwrap().metrics.z.unwrap()
}

#[test]
fn the_annealing_of_kara_reaches_four_stations() {
    assert!((1..=5).any(|seed| z_of("kara10", Method::Anneal, seed, u64::MAX) < 5.0));
}

/// A whole run is slow. Of seeds 1 to 5, all reach the first result, and only the third the second.
#[test]
fn the_genetic_algorithm_reaches_the_results_of_the_thesis() {
    let runs = [("kara10", 500_000), ("kara10-parallel", u64::MAX)];
    let z = |(name, evaluations)| format!("{:.4}", z_of(name, Method::Genetic, 3, evaluations));
    assert_eq!(runs.map(z), ["4.4251", "6.4853"]);
}

#[test]
fn sharing_saves_an_operator_on_p19() {
    for (layout, expected) in [
        (Layout::TwoSided, "12 2.9 81.81"),
        (Layout::TwoSidedU, "11 1.9 89.24"),
    ] {
        for method in [Method::Auto, Method::Anneal] {
            let result = solved(
                &Line {
                    layout,
                    ..example("p19").unwrap()
                },
                &Options::default(),
                &budget(method, 100_000_000),
            )
            .unwrap();
            let metrics = result.metrics;
            assert_eq!(
                format!(
                    "{} {} {:.2}",
                    metrics.operators,
                    metrics.max_idle,
                    100.0 * metrics.efficiency
                ),
                expected
            );
            assert_eq!(result.optimal, method == Method::Auto);
        }
    }
}

#[test]
fn with_parallel_stations_a_longer_cycle_can_need_more_operators() {
    let tasks = vec![
        Task::new("a", [4]),
        Task::new("b", [11]).after(["a"]),
        Task::new("c", [4]).after(["b"]),
    ];
    let line = Line {
        layout: Layout::Straight,
        models: vec![Model::new("A", 1)],
        tasks,
        parallel: Some(0),
        ..Line::default()
    };
    let operators = [10, 11].map(|cycle| {
        let line = Line {
            pace: Some(Pace::CycleTime(cycle.into())),
            ..line.clone()
        };
        solved(&line, &Options::default(), &budget(Method::Auto, 1_000_000))
            .unwrap()
            .metrics
            .operators
    });
    assert_eq!(operators, [2, 3]);
    let shortest = solved(
        &line,
        &Options {
            operators: Some(2),
            ..Options::default()
        },
        &budget(Method::Auto, 1_000_000),
    )
    .unwrap();
    assert_eq!(
        (shortest.plan.cycle_time.to_string(), shortest.optimal),
        ("9.5".into(), true)
    );
}

#[test]
fn spare_operators_go_before_a_shortest_cycle_is_called_optimal() {
    // The 12 sets the cycle time. Longest first needs five stations for it, and four suffice.
    let times = [12, 6, 6, 5, 5, 4, 4, 3, 3];
    let chain = |task: usize| (task == 2).then_some("8");
    let task = |(task, time): (usize, u32)| Task::new(task.to_string(), [time]).after(chain(task));
    let line = Line {
        layout: Layout::Straight,
        models: vec![Model::new("A", 1)],
        tasks: times.into_iter().enumerate().map(task).collect(),
        ..Line::default()
    };
    let options = Options {
        operators: Some(9),
        ..options(LoadRule::EveryCycle, Smoothing::None)
    };
    let outcome = |evaluations| {
        let result = solved(&line, &options, &budget(Method::Auto, evaluations)).unwrap();
        (
            result.plan.cycle_time,
            result.metrics.operators,
            result.optimal,
        )
    };
    assert_eq!(outcome(1), (12.into(), 5, false));
    assert_eq!(outcome(2_000), (12.into(), 4, true));
}

#[test]
fn the_largest_times_do_not_overflow() {
    let third: Time = "333333333.333333".parse().unwrap();
    let tasks = ["a", "b", "c"]
        .map(|id| Task::new(id, [third, third - Time::from_millionths(1)]))
        .into();
    let line = Line {
        pace: Some(Pace::CycleTime(third + third)),
        models: vec![Model::new("A", 49_999), Model::new("B", 50_001)],
        tasks,
        ..Line::default()
    };
    assert_eq!(
        solved(&line, &Options::default(), &budget(Method::Auto, 200))
            .unwrap()
            .metrics
            .operators,
        2
    );
}

#[test]
fn one_seed_and_budget_give_one_result() {
    let run = || {
        solved(
            &example("e-bike").unwrap(),
            &Options::default(),
            &budget(Method::Auto, 400_000),
        )
        .map(|result| (result.plan, result.run.unwrap().evaluations))
    };
    assert_eq!(run(), run());
}

fn refusal(change: impl FnOnce(&mut Line, &mut Options, &mut Settings)) -> (ErrorKind, String) {
    let mut line = kara10();
    let mut options = Options::default();
    let mut settings = budget(Method::Auto, 10_000_000);
    change(&mut line, &mut options, &mut settings);
    solve(&line, &options, &settings)
        .map(drop)
        .map_err(|error| (error.kind(), error.to_string()))
        .unwrap_err()
}

#[test]
fn what_cannot_be_solved_is_refused_by_name() {
    let cases = [
        (
            refusal(|line, _, _| line.pace = Some(Pace::CycleTime(8.into()))),
            ErrorKind::Input,
            "task 7 takes 9 for model A",
        ),
        (
            refusal(|line, _, _| line.set_demand("0,0,0").unwrap()),
            ErrorKind::Input,
            "no model has any demand",
        ),
        (
            refusal(|line, _, _| line.set_demand("99999,2,1").unwrap()),
            ErrorKind::Input,
            "limit of 100,000",
        ),
        (
            refusal(|_, options, _| options.load_rule = LoadRule::None),
            ErrorKind::Input,
            "load rule none",
        ),
        (
            refusal(|_, options, settings| {
                options.operators = Some(3);
                settings.method = Method::Genetic;
            }),
            ErrorKind::Input,
            "genetic cannot",
        ),
        (
            refusal(|line, _, _| (line.layout, line.parallel) = (Layout::TwoSided, Some(0))),
            ErrorKind::Input,
            "parallel stations",
        ),
        (
            refusal(|_, _, settings| settings.memory = 100),
            ErrorKind::Input,
            "memory cap",
        ),
        (
            refusal(|line, _, _| {
                line.layout = Layout::Straight;
                line.tasks[9].station = Some(1);
            }),
            ErrorKind::Impossible,
            "proved impossible: station 1 would take",
        ),
        (
            refusal(|line, _, settings| {
                line.tasks[6].station = Some(2);
                settings.evaluations = Some(1);
            }),
            ErrorKind::NotFound,
            "may exist",
        ),
    ];
    for ((kind, message), expected, words) in cases {
        assert!(
            kind == expected && message.contains(words),
            "{kind:?}: {message}"
        );
    }
}

#[test]
fn a_move_by_hand_may_overload_but_not_break_precedence() {
    let move_to = |plan: &Plan, id, station, back| {
        move_task(
            &kara10(),
            plan,
            LoadRule::EveryCycle,
            id,
            Target::Leg { station, back },
        )
        .map(|moved| moved.0.plan)
    };
    assert_eq!(
        move_to(&thesis_plan(), "7", 0, false)
            .unwrap_err()
            .to_string(),
        "task 7 comes before its predecessor 6"
    );
    let overloaded = move_to(&thesis_plan(), "2", 0, false).unwrap();
    assert_eq!(overloaded.load_rule, LoadRule::None);
    assert_eq!(move_to(&overloaded, "2", 2, false).unwrap(), thesis_plan());
}

#[test]
fn every_broken_rule_is_listed() {
    let mut line = kara10();
    let mut plan = thesis_plan();
    line.apart = vec![vec!["7".into(), "8".into()]];
    line.tasks[0].station = Some(2);
    plan.stations[2].front = vec!["6".into(), "ghost".into()];
    plan.stations[1].front.reverse();
    plan.cycle_time = 11.into();
    plan.sequence[0] = "C".into();
    let violations = evaluate(&line, &plan).unwrap().violations.join("\n");
    for words in [
        "does not match the demand",
        "task ghost",
        "task 2 is at no station",
        "must be apart",
        "fixed to station 2",
        "5 comes before its predecessor 4",
        "overloaded",
    ] {
        assert!(
            violations.contains(words),
            "{words} is not in:\n{violations}"
        );
    }
}
