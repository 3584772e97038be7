//! Live controls. The tests wait for messages, never for the clock.

use std::time::Duration;

use super::*;
use crate::balance::tests::{budget, kara10};
use crate::files::example;
use crate::search::{Command, Method, Sample, Stop};

fn stepped(line: Line, job: Job, method: Method) -> Solver {
    Solver::start_with(line, job, budget(method, u64::MAX), [Command::Pause])
}

/// Gives the commands, takes one step, and returns its sample.
fn step(solver: &Solver, number: u64, commands: &[Command]) -> Sample {
    for command in commands {
        solver.send(command.clone());
    }
    solver.send(Command::Step);
    let mut samples = solver
        .progress()
        .filter_map(|progress| {
            if let Progress::Samples(samples) = progress {
                Some(samples)
            } else {
                None
            }
        })
        .flatten();
    let sample = samples.find(|sample| sample.step >= number).unwrap();
    assert_eq!(sample.step, number);
    sample
}

#[test]
fn a_running_anneal_obeys_step_set_and_reheat() {
    let line = Line {
        pace: Some(crate::line::Pace::CycleTime(9.into())),
        ..kara10()
    };
    let solver = stepped(
        line,
        Job::Balance(balance::Options::default()),
        Method::Anneal,
    );
    let orders = [
        vec![],
        vec![],
        vec![Command::Set("cooling".into(), 0.5)],
        vec![Command::Set("cooling".into(), 7.0)],
        vec![Command::Reheat],
    ];
    let temperatures: Vec<f64> = orders
        .iter()
        .zip(1..)
        .map(|(commands, number)| step(&solver, number, commands).temperature.unwrap())
        .collect();
    assert_eq!(temperatures, [1000.0, 950.0, 475.0, 237.5, 1000.0]);
    solver.send(Command::Stop);
    assert_eq!(
        solver.wait().unwrap().run().unwrap().stop,
        Stop::Interrupted
    );
}

#[test]
fn every_method_of_every_problem_reports_steps_and_stops_with_a_valid_result() {
    let mut shift = example("level12").unwrap();
    shift.set_demand("50,21,20,19,7").unwrap();
    let balance = Job::Balance(balance::Options::default());
    let jobs = [
        (example("e-bike").unwrap(), balance.clone()),
        (example("p19").unwrap(), balance),
        (shift, Job::Level(level::Options::default())),
    ];
    for (line, job) in jobs.into_iter().chain([(
        example("van-trim").unwrap(),
        Job::Stoppage(stoppage::Options::default()),
    )]) {
        for info in job.methods(&line) {
            let solver = stepped(line.clone(), job.clone(), info.method);
            assert!(!step(&solver, 1, &[]).stage.is_empty());
            solver.send(Command::Stop);
            assert_eq!(
                check(&line, &solver.wait().unwrap()).unwrap().1,
                [""; 0],
                "{}",
                info.method
            );
        }
    }
}

#[test]
fn a_watcher_who_never_listens_neither_blocks_the_search_nor_changes_its_result() {
    let line = kara10();
    let job = Job::Balance(balance::Options::default());
    let settings = budget(Method::Anneal, u64::MAX);
    let watched = Solver::start_with(
        line.clone(),
        job.clone(),
        settings.clone(),
        [Command::SlowMotion(Duration::from_millis(2))],
    );
    assert_eq!(
        watched.wait().unwrap().figures(),
        job.solve(&line, &settings).unwrap().figures()
    );
}

#[test]
fn a_panic_in_the_search_comes_back_as_an_error() {
    let search = crate::search::Search::new(
        level::METHODS,
        &Settings {
            threads: Some(2),
            ..budget(Method::Auto, u64::MAX)
        },
    )
    .unwrap();
    let work = |searcher: &mut crate::search::Searcher| loop {
        assert!(searcher.index == 0, "a fault in the second thread");
        searcher.spend(1)?;
    };
    let outcome = solver::caught(|| {
        search.on_all_threads(1.0, work);
        Ok(())
    });
    assert!(
        outcome.is_err_and(|error| error.kind() == crate::ErrorKind::Internal
            && error.to_string().contains("a fault in the second thread"))
    );
}
