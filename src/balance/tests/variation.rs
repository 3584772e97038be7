//! Times that vary.

use super::properties::assert_exact_equals_brute_force;
use super::properties::{assert_finds_the_shortest_cycle, assert_moves_the_fewest_tasks};
use super::*;
use crate::balance::{Plan, Station, risk_table};
use crate::line::Share;
use crate::search::Stop;

/// Each task keeps the risk by itself, unless it needs a crew.
pub(super) fn add_risk(line: &mut Line, rng: &mut Rng) {
    line.risk = Some(Share::percent([1, 5, 20, 40][rng.random_range(0..4)]));
    line.variation = Some(Share::percent(rng.random_range(0..25)));
    let (cycle_time, models) = (line.cycle_time().unwrap(), line.models.len());
    for t in 0..line.tasks.len() {
        if rng.random_bool(0.5) {
            let deviation =
                |_| Time::from_millionths(cycle_time.millionths() * rng.random_range(0..20) / 100);
            line.tasks[t].deviation = (0..models).map(deviation).collect();
        }
        if (0..models).any(|m| line.too_risky(&line.tasks[t], m, cycle_time).is_some()) {
            line.tasks[t].deviation = vec![Time::ZERO; models];
        }
    }
}

fn risky(seed: u64) -> Line {
    Shape {
        zoning: seed % 5 > 3,
        parallel: seed % 7 > 5,
        walking: seed % 11 > 7,
        machines: seed % 13 > 8,
        risk: true,
        ..Shape::plain(
            [Layout::U, Layout::U, Layout::Straight][seed as usize / 12 % 3],
            5,
            3,
        )
    }
    .line(seed)
}

fn gear_cell(risk: &str) -> Line {
    Line {
        variation: Some(Share::percent(10)),
        risk: risk.parse().ok(),
        ..crate::files::example("gear-cell").unwrap()
    }
}

#[test]
fn the_gear_cell_has_its_known_answer() {
    let result = solved(&gear_cell("5%"), &Options::default(), &Settings::default()).unwrap();
    let metrics = &result.metrics;
    assert_eq!(
        (metrics.operators, metrics.walking, result.optimal),
        (4, 16.into(), true)
    );
    assert!((metrics.z.unwrap() - 4.134_667).abs() < 1e-6 && metrics.overrun_risk <= Some(0.05));
}

#[test]
fn the_riskiest_models_need_not_be_the_heaviest() {
    let mut line = Line {
        pace: Some(Pace::CycleTime(20.into())),
        risk: Some(Share::percent(5)),
        models: vec![Model::new("A", 1), Model::new("B", 1)],
        tasks: vec![
            Task::new("in", [9, 8]),
            Task::new("turn", [1, 1]),
            Task::new("out", [8, 9]),
        ],
        ..Line::default()
    };
    line.tasks[0].deviation = vec![Time::ZERO, "1.8".parse().unwrap()];
    line.tasks[2].deviation = vec!["1.8".parse().unwrap(), Time::ZERO];
    let stations = [Station::new(["in"]).back(["out"]), Station::new(["turn"])];
    let mut plan = Plan::new(&line, stations, ["A", "B"]).unwrap();
    // The sequence pairs equal models: 17 with a deviation of 1.8, or 1.67 of them below 20.
    let evaluation = evaluate(&line, &plan).unwrap();
    assert!(evaluation.violations.is_empty());
    assert!((evaluation.metrics.overrun_risk.unwrap() - 0.047_790).abs() < 1e-6);
    // B with A is the lightest pair, at 16, but its deviation is 2.546.
    plan.load_rule = LoadRule::AnyOrder;
    let violations = evaluate(&line, &plan).unwrap().violations;
    assert!(
        violations[0].contains("a load of 16 with a deviation of 2.546"),
        "{violations:?}"
    );
}

#[test]
fn what_cannot_keep_a_risk_is_refused_with_the_way_out() {
    let refusal = |line: &Line, rule| {
        let error = solve(line, &options(rule, Smoothing::None), &Settings::default());
        error.unwrap_err().to_string()
    };
    let mut line = gear_cell("5%");
    assert!(refusal(&line, LoadRule::Average).contains("use every-cycle or any-order"));
    assert!(refusal(&gear_cell("50%"), LoadRule::EveryCycle).contains("below 50%"));
    line.tasks[5].deviation = vec![10.into()];
    // 24 + 1.644854 × 10.
    let message = refusal(&line, LoadRule::EveryCycle);
    assert!(
        message.contains("task 6 takes 24") && message.ends_with("40.448537"),
        "{message}"
    );
}

#[test]
fn every_method_keeps_the_risk_and_exact_equals_brute_force() {
    assert_exact_equals_brute_force(risky, 72);
}

#[test]
fn the_shortest_cycle_has_its_margin_to_the_last_decimal() {
    assert_finds_the_shortest_cycle(risky, 36);
}

#[test]
fn a_rebalance_keeps_the_risk() {
    assert_moves_the_fewest_tasks(risky, 24);
}

#[test]
fn each_row_of_a_risk_table_has_the_lowest_risk_of_its_head_count() {
    let mut rows = 0;
    for seed in seeds(24) {
        let line = risky(seed);
        let Ok(table) = risk_table(
            &line,
            &Options::default(),
            &budget(Method::Exact, 50_000_000),
        ) else {
            continue;
        };
        assert_eq!(table.run.unwrap().stop, Stop::Proved, "seed {seed}");
        for row in &table.rows {
            assert_eq!(
                evaluate(&line, &row.plan).unwrap().violations,
                [""; 0],
                "seed {seed}"
            );
            let mut lowest = 1.0_f64;
            let by_means = Line {
                risk: None,
                ..line.clone()
            };
            let has_as_many = |plan: &Plan| plan.head_count() == row.metrics.operators;
            brute_force::one_sided_within(
                &by_means,
                LoadRule::EveryCycle,
                &has_as_many,
                &mut |_, it| {
                    lowest = lowest.min(it.metrics.overrun_risk.unwrap());
                },
            );
            // A step is at most a tenth of its risk.
            let found = row.metrics.overrun_risk.unwrap();
            assert!(
                found <= (1.1 * lowest).max(1e-4),
                "seed {seed}: {found} against {lowest}"
            );
            rows += 1;
        }
    }
    assert!(rows > 20, "{rows}");
}
