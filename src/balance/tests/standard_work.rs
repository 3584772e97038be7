//! Walking and machines: known answers, and the searches against brute force.

use super::properties::*;
use super::*;
use crate::balance::by_hand::{Target, move_task};
use crate::balance::{Plan, Station, crossing_table, current_plan, make_current};
use crate::search::Stop;

pub(super) fn gear_cell() -> Line {
    crate::files::example("gear-cell").unwrap()
}

pub(super) fn walked(seed: u64) -> Line {
    Shape {
        zoning: seed % 5 > 2,
        parallel: seed % 7 > 4,
        walking: seed % 11 > 1,
        machines: seed % 13 > 2,
        ..Shape::plain(
            [Layout::U, Layout::U, Layout::Straight][seed as usize / 12 % 3],
            5,
            3,
        )
    }
    .line(seed)
}

fn refusal(line: &Line) -> String {
    let result = solve(line, &Options::default(), &budget(Method::Auto, ENOUGH));
    result.unwrap_err().to_string()
}

#[test]
fn the_gear_cell_has_its_known_answers() {
    for (layout, crossing, operators, walking, z) in [
        (Layout::U, "0", 3, 8, 3.157_025),
        (Layout::U, "1", 3, 12, 3.020_408),
        (Layout::U, "2", 3, 14, 3.28),
        (Layout::U, "2.000001", 4, 12, 4.101_856),
        (Layout::Straight, "2", 4, 12, 4.101_856),
    ] {
        let line = Line {
            layout,
            crossing: crossing.parse().ok(),
            ..gear_cell()
        };
        let result = solved(&line, &Options::default(), &budget(Method::Auto, ENOUGH)).unwrap();
        let metrics = result.metrics;
        assert_eq!(
            (metrics.operators, metrics.walking, result.optimal),
            (operators, walking.into(), true),
            "crossing {crossing}"
        );
        assert!((metrics.z.unwrap() - z).abs() < 1e-6, "crossing {crossing}");
        if walking == 14 {
            assert!((metrics.efficiency - 0.841_667).abs() < 1e-6);
            assert_eq!(metrics.work_in_process, 7);
        }
    }
    let options = Options {
        operators: Some(2),
        ..Options::default()
    };
    let result = solved(&gear_cell(), &options, &budget(Method::Auto, ENOUGH)).unwrap();
    assert_eq!((result.plan.cycle_time, result.optimal), (59.into(), true));
}

#[test]
fn a_task_after_a_machine_gets_an_older_piece_so_the_working_order_matters() {
    let mut line = Line {
        pace: Some(Pace::CycleTime(10.into())),
        models: vec![Model::new("A", 1), Model::new("B", 1)],
        tasks: vec![Task::new("fit", [8, 1]), Task::new("press", [8, 1])],
        ..Line::default()
    };
    line.tasks[1].unattended = 2.into();
    for (order, loads) in [(["fit", "press"], [16, 2]), (["press", "fit"], [9, 9])] {
        let plan = Plan::new(&line, [Station::new(order)], ["A", "B"]).unwrap();
        let evaluation = evaluate(&line, &plan).unwrap();
        assert_eq!(evaluation.loads[0], loads.map(Time::from));
        assert_eq!(evaluation.metrics.work_in_process, 2);
    }
    let result = solved(&line, &Options::default(), &budget(Method::Auto, ENOUGH)).unwrap();
    assert_eq!(result.plan.stations[0].front, ["press", "fit"]);
}

#[test]
fn what_cannot_work_is_refused_with_the_task_and_the_way_out() {
    let edited = |edit: fn(&mut Line)| {
        let mut line = gear_cell();
        edit(&mut line);
        refusal(&line)
    };
    for (message, words) in [
        (
            edited(|line| line.tasks[3].places = None),
            ["task 4 cannot keep up", "give it 2 places"],
        ),
        (
            edited(|line| line.tasks[5].walk = 10.into()),
            ["task 6 takes 22, and its own walk", "cycle time to 42"],
        ),
        (
            edited(|line| line.layout = Layout::TwoSided),
            ["two-sided layout cannot have walking", "task 1"],
        ),
        (
            edited(|line| line.tasks[1].places = Some(0)),
            ["task 2 has places", "1 to"],
        ),
    ] {
        assert!(words.iter().all(|it| message.contains(it)), "{message}");
    }
}

#[test]
fn every_method_honours_them_and_exact_equals_brute_force() {
    assert_exact_equals_brute_force(walked, 100);
}

#[test]
fn the_shortest_cycle_counts_walking_and_machines() {
    assert_finds_the_shortest_cycle(walked, 48);
}

#[test]
fn a_rebalance_ranks_moves_before_walking() {
    assert_moves_the_fewest_tasks(walked, 48);
}

#[test]
fn a_crossing_table_ends_once_its_passes_spend_nothing() {
    let mut tasks =
        [[16, 2, 11], [35, 1, 15], [9, 0, 14]].map(|times| Task::new(times[0].to_string(), times));
    for (task, walk) in tasks.iter_mut().zip([500_000, 2_000_000, 1_000_000]) {
        task.walk = Time::from_millionths(walk);
    }
    (tasks[2].after, tasks[2].places, tasks[2].unattended) = (vec!["35".into()], Some(3), 8.into());
    let line = Line {
        pace: Some(Pace::CycleTime(30.into())),
        models: vec![Model::new("A", 1), Model::new("B", 3), Model::new("C", 1)],
        tasks: tasks.into(),
        parallel: Some(0),
        ..Line::default()
    };
    let table = crossing_table(&line, &Options::default(), &budget(Method::Auto, 300)).unwrap();
    assert_ne!(table.run.unwrap().stop, Stop::Proved);
}

#[test]
fn each_row_of_a_crossing_table_holds_up_to_its_crossing_and_no_further() {
    let mut rows = 0;
    for seed in seeds(150) {
        let mut line = Shape {
            zoning: seed % 4 == 0,
            walking: seed % 5 > 0,
            machines: seed % 7 < 2,
            ..Shape::plain(Layout::U, 9, 1 + seed as usize % 2)
        }
        .line(seed);
        // A U saves operators where the order of the tasks is tight.
        for task in 1..line.tasks.len() {
            line.tasks[task].after.push((task - 1).to_string());
        }
        let options = options(LOAD_RULES[seed as usize % 3], Smoothing::None);
        let settings = budget(Method::Auto, ENOUGH);
        let fewest = |layout: Layout, crossing: Option<Time>| {
            let line = Line {
                layout,
                crossing,
                ..line.clone()
            };
            solved(&line, &options, &settings)
                .ok()
                .map(|it| it.metrics.operators)
        };
        let Ok(table) = crossing_table(&line, &options, &settings) else {
            assert_eq!(fewest(Layout::Straight, None), None, "seed {seed}");
            continue;
        };
        assert_eq!(table.run.unwrap().stop, Stop::Proved, "seed {seed}");
        let counts: Vec<_> = table
            .rows
            .iter()
            .map(|it| Some(it.metrics.operators))
            .collect();
        assert_eq!(counts[0], fewest(Layout::U, None), "seed {seed}");
        assert_eq!(
            counts[counts.len() - 1],
            fewest(Layout::Straight, None),
            "seed {seed}"
        );
        for (row, pair) in table.rows.iter().zip(counts.windows(2)) {
            assert!(
                evaluate(&line, &row.plan).unwrap().violations.is_empty(),
                "seed {seed}"
            );
            let crossing = row.plan.crossing.unwrap();
            let beyond = crossing + Time::from_millionths(1);
            assert_eq!(fewest(Layout::U, Some(crossing)), pair[0], "seed {seed}");
            if crossing < row.plan.cycle_time {
                assert_eq!(fewest(Layout::U, Some(beyond)), pair[1], "seed {seed}");
            }
            rows += 1;
        }
    }
    assert!(rows > 20, "{rows}");
}

#[test]
fn a_move_by_hand_and_the_current_plan_keep_the_working_order() {
    let mut line = Line {
        pace: Some(Pace::CycleTime(10.into())),
        models: vec![Model::new("A", 1), Model::new("B", 1)],
        tasks: vec![Task::new("fit", [8, 1]), Task::new("press", [8, 1])],
        ..Line::default()
    };
    line.tasks[1].unattended = 2.into();
    let plan = Plan::new(
        &line,
        [Station::new(["press"]), Station::new(["fit"])],
        ["A", "B"],
    );
    let target = Target::Leg {
        station: 0,
        back: false,
    };
    let (moved, _) = move_task(&line, &plan.unwrap(), LoadRule::EveryCycle, "fit", target).unwrap();
    assert_eq!(moved.plan.stations[0].front, ["press", "fit"]);
    assert_eq!(moved.plan.load_rule, LoadRule::EveryCycle);
    make_current(&mut line, &moved.plan).unwrap();
    assert_eq!(
        current_plan(&line).unwrap().stations[0].front,
        ["press", "fit"]
    );
}
