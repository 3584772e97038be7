//! The evaluators on one core. Each figure counts candidates, so the plain and the fast ones can be
//! compared.

use divan::Bencher;
use divan::counter::ItemsCount;
use taktline::balance;
use taktline::files::read_line;
use taktline::line::{ConveyorStation, Line, Model, Pace};
use taktline::search::{Method, Settings};
use taktline::sequence::{level, stoppage};

const EVALUATIONS: u64 = 200_000;

fn main() {
    divan::main();
}

fn settings(method: Method) -> Settings {
    let mut settings = Settings::default();
    settings.method = method;
    settings.evaluations = Some(EVALUATIONS);
    settings.threads = Some(1);
    settings
}

/// An invented conveyor of 50 different units and 10 stations, too tight to run without a stop.
fn conveyor() -> Line {
    let mut line = Line::default();
    line.pace = Some(Pace::CycleTime(500.into()));
    line.models = (0..50)
        .map(|unit| Model::new(format!("U{unit}"), 1))
        .collect();
    let times = |station: u32| {
        (0..50).map(move |unit: u32| 400 + (unit * unit * 37 + station * (unit + 3) * 101) % 200)
    };
    line.conveyor = (0..10)
        .map(|m| ConveyorStation::new(format!("S{m}"), 600.into(), times(m)))
        .collect();
    line
}

/// Tabu search evaluates every order with the plain evaluator, and `auto` in vector lanes.
#[divan::bench(args = [Method::Tabu, Method::Auto], sample_count = 10)]
fn stoppage(bencher: Bencher, method: Method) {
    let line = conveyor();
    let settings = settings(method);
    let solve = || {
        stoppage::solve(&line, &stoppage::Options::default(), &settings)
            .unwrap()
            .run
            .unwrap()
            .evaluations
    };
    bencher.counter(ItemsCount::new(solve())).bench(solve);
}

#[divan::bench(sample_count = 10)]
fn level_incremental(bencher: Bencher) {
    let demand: Vec<_> = (1..=20)
        .map(|model| Model::new(format!("M{model}"), model))
        .collect();
    let settings = settings(Method::Anneal);
    let solve = || {
        level::solve(&demand, &level::Options::default(), &settings)
            .unwrap()
            .run
            .unwrap()
            .evaluations
    };
    bencher.counter(ItemsCount::new(solve())).bench(solve);
}

#[divan::bench(sample_count = 10)]
fn balance_incremental(bencher: Bencher) {
    let line = read_line("instances/e-bike.json").unwrap().line;
    let settings = settings(Method::Anneal);
    let solve = || {
        balance::solve(&line, &balance::Options::default(), &settings)
            .unwrap()
            .run
            .unwrap()
            .evaluations
    };
    bencher.counter(ItemsCount::new(solve())).bench(solve);
}
