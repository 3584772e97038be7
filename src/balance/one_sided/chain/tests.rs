//! The chain's own figures against the plain evaluator, and its forecasts against what happens.

use super::*;
use crate::balance::one_sided::OneSided;
use crate::balance::one_sided::tests::with_searcher;
use crate::balance::problem::Problem;
use crate::balance::tests::{LOAD_RULES, Shape};
use crate::balance::{Options, evaluate};
use crate::line::Layout;

/// Runs `test` on a chain from a greedy plan of a random line.
fn with_chain(
    seed: u64,
    has_rules: bool,
    load_rule: LoadRule,
    test: impl FnOnce(Chain, &mut Searcher),
) {
    let shape = Shape {
        zoning: has_rules,
        parallel: has_rules && seed % 5 < 2,
        walking: seed % 7 < 3,
        machines: has_rules && seed % 11 < 5,
        ..Shape::plain([Layout::U, Layout::Straight][seed as usize / 9 % 2], 16, 3)
    };
    let mut line = shape.line(seed);
    // More cycles than one vector holds.
    line.models[0].demand += seed % 4 * 4;
    let measures = [Smoothing::Z, Smoothing::Adw, Smoothing::MaxIdle];
    let options = Options {
        load_rule,
        smoothing: Some(measures[seed as usize / 3 % 3]),
        ..Options::default()
    };
    let problem = Problem::new(&line, &options).unwrap();
    let cycle_time = line.cycle_time().unwrap().millionths();
    with_searcher(seed, |searcher| {
        let draft = OneSided::new(&problem).draft(cycle_time, problem.tasks(), None, searcher);
        let plan = crate::balance::one_sided::greedy::greedy(&problem, cycle_time, searcher);
        let state = State::new(&problem, cycle_time, &plan.unwrap_or(draft));
        let aim = Aim {
            operators: state.totals.operators,
            most_moved: usize::MAX,
            most_copies: usize::MAX,
            most_walking: state.totals.walking,
            roughness: Roughness::Loads,
            move_cost: 0.0,
            focus: 0.3,
            shifts: 0.3,
            keeps_sequence: false,
        };
        let mut chain = Chain::new(state, aim, searcher);
        chain.set_prices(30.0, 30.0);
        chain.soften(seed as f64 % 2.0 / 2.0);
        test(chain, searcher);
    });
}

fn assert_near(fast: f64, plain: f64, seed: u64) {
    assert!(
        (fast - plain).abs() < 1e-3 * plain.abs().max(1.0),
        "seed {seed}: {fast} against {plain}"
    );
}

#[test]
fn a_feasible_chain_has_the_figures_of_the_plain_evaluator() {
    let mut compared = 0;
    for seed in 0..180 {
        let load_rule = LOAD_RULES[seed as usize % 3];
        with_chain(seed, seed % 2 == 0, load_rule, |mut chain, searcher| {
            let problem = chain.state.problem;
            for _ in 0..12 {
                chain.sweep(0.5, searcher).unwrap();
                if !chain.is_feasible() {
                    continue;
                }
                let plan = (chain.state.assignment()).to_plan(problem, chain.state.cycle_time);
                let plain = evaluate(problem.line, &plan).unwrap();
                assert!(plain.violations.is_empty(), "seed {seed}");
                let (metrics, score) = (plain.metrics, chain.score());
                let measure = match problem.smoothing {
                    Smoothing::Z => metrics.z.map(|z| z - metrics.operators as f64),
                    Smoothing::Adw => Some(metrics.adw),
                    _ => Some(metrics.max_idle.to_f64()),
                };
                assert_near(score.stoppage, metrics.stoppage, seed);
                if let Some(measure) = measure {
                    assert_near(score.smoothing, measure, seed);
                    compared += 1;
                }
            }
        });
    }
    assert!(compared > 500, "{compared}");
}

#[test]
fn a_forecast_comes_true_if_the_model_points_stay() {
    let mut compared = 0;
    for seed in 0..90 {
        with_chain(seed, false, LoadRule::EveryCycle, |mut chain, searcher| {
            chain.sweep(0.5, searcher).unwrap();
            for _ in 0..200 {
                let Some(exchange) = chain.draw(Bits(searcher.rng.random())) else {
                    continue;
                };
                let points = |state: &State| -> Vec<_> {
                    let slots = 0..2 * state.stations();
                    slots.map(|slot| state.tasks_at(slot).is_empty()).collect()
                };
                let ends = [exchange.task.from, exchange.task.to];
                let stations = ends.map(|slot| chain.state.station_at(slot));
                let (before, energy) = (points(&chain.state), chain.energy());
                if stations[0] == stations[1] {
                    continue;
                }
                let detours = chain.state.detours_after(&exchange);
                let (walking, most) = (chain.state.totals.walking, chain.aim.most_walking);
                let excess = chain.excess_walking(walking + detours[0] + detours[1])
                    - chain.excess_walking(walking);
                let forecast = excess * chain.breach_price
                    + chain.table.forecast_overload(&exchange, stations, detours)
                    + chain.table.forecast_measure(stations);
                let operators = chain.state.totals.operators;
                if chain.state.exchange(&exchange, searcher)
                    && chain.decide(f64::INFINITY, operators)
                    && chain.aim.most_walking == most
                    && points(&chain.state) == before
                {
                    assert_near(energy + forecast, chain.energy(), seed);
                    compared += 1;
                }
            }
        });
    }
    assert!(compared > 1000, "{compared}");
}
