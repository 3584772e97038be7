//! Tools, limits and allowed stations, alone and with every other rule.

use super::properties::assert_exact_equals_brute_force;
use super::properties::{assert_finds_the_shortest_cycle, assert_moves_the_fewest_tasks};
use super::*;
use crate::balance::by_hand::{Target, move_task};
use crate::balance::{Plan, Station};

pub(super) fn add_equipment(line: &mut Line, rng: &mut Rng) {
    let tools = ["press", "hoist", "driver"];
    let tasks = line.tasks.len();
    for task in &mut line.tasks {
        task.tools = tools
            .iter()
            .filter(|_| rng.random_bool(0.25))
            .map(|&it| it.into())
            .collect();
        task.uses
            .insert("space".into(), rng.random_range(0..4).into());
        if task.station.is_none() && rng.random_bool(0.15) {
            task.allowed_stations = (1..=tasks + 1).filter(|_| rng.random_bool(0.55)).collect();
        }
    }
    line.tools_per_station = rng.random_bool(0.4).then(|| rng.random_range(1..=2));
    line.limits.extend(
        rng.random_bool(0.6)
            .then(|| ("space".into(), rng.random_range(3..8).into())),
    );
    for tool in tools {
        line.tool_stock.extend(
            rng.random_bool(0.3)
                .then(|| (tool.into(), rng.random_range(1..=2))),
        );
    }
}

fn equipped(seed: u64) -> Line {
    Shape {
        zoning: seed % 5 > 2,
        parallel: seed % 7 > 4,
        walking: seed % 11 > 7,
        machines: seed % 13 > 9,
        risk: seed % 17 > 11,
        equipment: true,
        ..Shape::plain(
            [Layout::U, Layout::U, Layout::Straight][seed as usize / 12 % 3],
            5,
            3,
        )
    }
    .line(seed)
}

/// A straight chain of tasks that take 4 of a cycle of 10, each with the tools of one word.
fn chain(tools: &[&str]) -> Line {
    let task = |(t, tools): (usize, &&str)| Task {
        tools: tools.split_whitespace().map(String::from).collect(),
        ..Task::new(letters(t), [4]).after(t.checked_sub(1).map(letters))
    };
    Line {
        layout: Layout::Straight,
        pace: Some(Pace::CycleTime(10.into())),
        models: vec![Model::new("A", 1)],
        tasks: tools.iter().enumerate().map(task).collect(),
        ..Line::default()
    }
}

fn refusal(line: &Line) -> String {
    let error = solve(line, &Options::default(), &budget(Method::Auto, 1_000_000));
    error.unwrap_err().to_string()
}

#[test]
fn every_method_keeps_all_rules_at_once_and_exact_equals_brute_force() {
    assert_exact_equals_brute_force(equipped, 108);
}

#[test]
fn the_shortest_cycle_keeps_them() {
    assert_finds_the_shortest_cycle(equipped, 48);
}

#[test]
fn a_rebalance_ranks_moves_before_copies() {
    assert_moves_the_fewest_tasks(equipped, 36);
}

#[test]
fn a_stock_can_cost_an_operator_and_fewer_copies_outrank_smoothness() {
    let mut line = chain(&["", "press", "press", ""]);
    let figures = |line: &Line| {
        let metrics = solved(line, &Options::default(), &Settings::default())
            .unwrap()
            .metrics;
        (metrics.operators, metrics.tool_copies)
    };
    assert_eq!(figures(&line), (2, 2));
    line.tool_stock.insert("press".into(), 1);
    assert_eq!(figures(&line), (3, 1));
    assert_eq!(
        figures(&chain(&["press", "press", "", "hoist", "hoist"])),
        (3, 2)
    );
}

#[test]
fn what_shows_without_a_search_is_named_with_its_tasks() {
    let edited = |edit: fn(&mut Line)| {
        let mut line = chain(&["press", "press hoist", "press"]);
        edit(&mut line);
        refusal(&line)
    };
    for (message, words) in [
        (
            edited(|line| line.tools_per_station = Some(1)),
            "task B needs 2 tools (hoist, press)",
        ),
        (
            edited(|line| _ = line.tool_stock.insert("press".into(), 1)),
            "the stock of 1 of press is too small for tasks A, B, C: 12, against a cycle time of 10",
        ),
        (
            edited(|line| {
                line.tasks[2].uses.insert("space".into(), 5.into());
                line.limits.insert("space".into(), 4.into());
            }),
            "task C uses 5 of space, against a limit of 4",
        ),
        (
            edited(|line| {
                line.tasks
                    .iter_mut()
                    .for_each(|it| it.allowed_stations = vec![1]);
            }),
            "tasks A, B, C must fit station 1",
        ),
        (
            edited(|line| line.layout = Layout::TwoSided),
            "cannot have tools",
        ),
    ] {
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn what_only_a_search_shows_is_narrowed_to_the_rules_that_conflict() {
    let mut line = chain(&["press", "hoist", "press", "driver", "driver"]);
    line.tasks
        .iter_mut()
        .for_each(|task| task.times = vec![3.into()]);
    line.tool_stock = [("press".into(), 1), ("driver".into(), 1)].into();
    line.tools_per_station = Some(1);
    line.tasks[4].allowed_stations = vec![2, 3, 4];
    line.apart = vec![vec!["A".into(), "E".into()]];
    assert_eq!(
        refusal(&line),
        "proved impossible: at a cycle time of 10, no plan keeps the stock of 1 of press and the \
         limit of 1 tool for a station at once; without the stock of 1 of press there is a plan"
    );
}

#[test]
fn a_move_by_hand_says_which_rule_it_breaks() {
    let moved = |edit: fn(&mut Line)| {
        let mut line = chain(&["press", "press", "hoist"]);
        edit(&mut line);
        let plan = Plan::new(
            &line,
            [Station::new(["A", "B"]), Station::new(["C"])],
            ["A"],
        )
        .unwrap();
        let target = Target::Leg {
            station: 1,
            back: false,
        };
        move_task(&line, &plan, LoadRule::EveryCycle, "B", target)
            .err()
            .unwrap()
            .to_string()
    };
    for (message, words) in [
        (
            moved(|line| line.tools_per_station = Some(1)),
            "station 2 has 2 tools (hoist, press)",
        ),
        (
            moved(|line| _ = line.tool_stock.insert("press".into(), 1)),
            "needs 2 of press (at stations 1, 2)",
        ),
        (
            moved(|line| line.tasks[1].allowed_stations = vec![1, 3]),
            "only at stations 1, 3, not at 2",
        ),
        (
            moved(|line| {
                line.tasks[1..]
                    .iter_mut()
                    .for_each(|it| _ = it.uses.insert("space".into(), 2.into()));
                line.limits.insert("space".into(), 3.into());
            }),
            "station 2 uses 4 of space, against a limit of 3",
        ),
    ] {
        assert!(message.contains(words), "{message}");
    }
}
