//! Against cases with closed forms.

use super::*;
use crate::balance::Station;
use crate::line::{Layout, Model, Pace, Share, Task};
use crate::sequence::stoppage::Timeline;

/// A straight line with one task at each station, whose time is exponential with a mean of 10.
fn exponential(stations: usize) -> (Line, Options) {
    let line = Line {
        layout: Layout::Straight,
        pace: Some(Pace::CycleTime(10.into())),
        variation: Some(Share::ONE),
        models: vec![Model::new("A", 100)],
        tasks: (0..stations)
            .map(|it| Task::new(it.to_string(), [10]))
            .collect(),
        ..Line::default()
    };
    let each = line
        .tasks
        .iter()
        .map(|task| Station::new([task.id.as_str()]));
    let plan = Plan::new(&line, each, ["A"]).unwrap();
    (line, Options::new(plan))
}

fn on(threads: usize) -> Settings {
    Settings {
        threads: Some(threads),
        ..Settings::default()
    }
}

#[track_caller]
fn assert_within(share: f64, found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= share * expected,
        "{found} against {expected}"
    );
}

#[test]
fn exponential_stations_overrun_and_stop_the_line_as_the_formulas_say() {
    let chance = (-1.0_f64).exp();
    // The mean of the greatest overrun is the integral of 1 − (1 − e^(−t/10))^n from 10 on.
    for (stations, stop) in [
        (1, 10.0 * chance),
        (2, 20.0 * chance - 5.0 * chance * chance),
    ] {
        let (line, options) = exponential(stations);
        let result = simulate(&line, &options, &on(2)).unwrap();
        assert_eq!((result.cycles, result.shifts), (100, 1000));
        assert_within(0.02, result.stoppage.mean, 100.0 * stop);
        for station in &result.stations {
            assert_within(0.02, station.overruns, chance);
            assert_within(0.03, station.stoppage, 100.0 * stop / stations as f64);
        }
    }
}

#[test]
fn the_percentile_of_a_shift_of_one_cycle_is_the_exponentials() {
    let (line, mut options) = exponential(1);
    (options.cycles, options.shifts) = (Some(1), 200_000);
    let result = simulate(&line, &options, &on(2)).unwrap();
    assert_within(0.02, result.stoppage.p95, 10.0 * 20.0_f64.ln() - 10.0);
    assert_within(0.01, result.output.mean, 1.0 - (-1.0_f64).exp());
    assert_eq!(result.stoppage.counts.iter().sum::<u64>(), 200_000);
}

#[test]
fn two_tasks_add_up_to_an_erlang_time_that_a_crew_shares_and_walking_shortens() {
    let (mut line, mut options) = exponential(2);
    line.tasks[0].walk = 1.into();
    options.plan.stations = vec![Station::new(["0", "1"])];
    options.plan.stations[0].operators = 2;
    options.plan.cycle_time = 11.into();
    let result = simulate(&line, &options, &on(1)).unwrap();
    // 20 is left for the work: P = (1 + 2) e^−2, and the mean excess is 10 (2 + 2) e^−2.
    assert_within(0.02, result.stations[0].overruns, 3.0 * (-2.0_f64).exp());
    assert_within(
        0.03,
        result.stoppage.mean,
        100.0 * 40.0 * (-2.0_f64).exp() / 2.0,
    );
}

#[test]
fn times_that_do_not_vary_stop_the_line_as_the_plain_evaluator_says() {
    let line = crate::balance::tests::kara10();
    let stations = [
        Station::new(["1", "2", "3"]).back(["10"]),
        Station::new(["4", "5", "6", "7", "8", "9"]),
    ];
    let plan = Plan::new(&line, stations, ["A", "B", "A", "C", "B"]).unwrap();
    let plain = evaluate(&line, &plan).unwrap().metrics.stoppage;
    let result = simulate(&line, &Options::new(plan), &on(2)).unwrap();
    assert_within(1e-12, result.stoppage.max, 20.0 * plain);
    assert_within(1e-12, result.stoppage.min, 20.0 * plain);
}

#[test]
fn the_seed_decides_the_result_and_the_threads_do_not() {
    let (line, options) = exponential(7);
    let with = |settings: &Settings| Simulation {
        run: None,
        ..simulate(&line, &options, settings).unwrap()
    };
    assert_eq!(with(&on(1)), with(&on(3)));
    assert_ne!(
        with(&on(1)).stoppage,
        with(&Settings { seed: 2, ..on(1) }).stoppage
    );
}

#[test]
fn the_timeline_of_a_shift_has_the_simulations_stops() {
    let (line, mut options) = exponential(3);
    options.shifts = 1;
    let result = simulate(&line, &options, &on(1)).unwrap();
    let timeline = Timeline::of_shift(&line, &result, 0).unwrap();
    for (caused, station) in timeline
        .stoppage_by_station()
        .into_iter()
        .zip(&result.stations)
    {
        assert_within(1e-6, caused, station.stoppage);
    }
}
