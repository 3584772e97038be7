//! Every public item of release 0.1, used as a program outside the crate uses it.
//!
//! Programs written for that release must go on compiling, so nothing here is ever changed to suit
//! the library. Types are spelled out so that a change to one is noticed.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use std::time::Duration;

use taktline::balance::{
    self, Balance, Bound, Evaluation, LoadRule, Move, Placement, Plan, Smoothing, Staffing, Station,
};
use taktline::files::{self, Loaded};
use taktline::line::{ConveyorStation, Layout, Line, Model, Pace, Side, Task, Time};
use taktline::search::{Command, Method, Progress, Run, Sample, Settings, Stop};
use taktline::sequence::level::{self, FrontierPoint, Level, Weights};
use taktline::sequence::stoppage::{self, Objective, Stoppage};
use taktline::solve::{Job, Outcome, Solver, check};
use taktline::{Error, ErrorKind, Result, report};

/// Compiles only if the type has these traits, and can be shared between threads.
macro_rules! assert_traits {
    ($($type:ty),*: $($traits:tt)*) => {
        const _: () = {
            const fn has<T: Debug + Send + Sync + UnwindSafe + RefUnwindSafe + $($traits)*>() {}
            $(has::<$type>();)*
        };
    };
}

assert_traits!(Time, Side: Copy + Default + Display + FromStr<Err = Error> + Hash + Ord);
assert_traits!(Layout, LoadRule, Method, Objective: Default);
assert_traits!(Bound, ErrorKind, Pace: Copy + Eq);
assert_traits!(Weights: Copy + Default + Display + FromStr<Err = Error> + PartialEq);
assert_traits!(Sample, level::Metrics, stoppage::Metrics: Copy + Default + PartialEq);
assert_traits!(ConveyorStation, Station, Task: Clone + Default + Eq);
assert_traits!(Model, Move, Placement: Clone + Eq);
assert_traits!(Line, Loaded, Plan, Settings, balance::Metrics: Clone + Default + PartialEq);
assert_traits!(balance::Options, level::Options, stoppage::Options: Clone + Default + PartialEq);
assert_traits!(Balance, FrontierPoint, Level, Staffing, Stoppage: Clone + PartialEq);
assert_traits!(Command, Job, Outcome, Run: Clone + PartialEq);
assert_traits!(Evaluation, Progress<Outcome>: Clone);
assert_traits!(Solver: Sized);
assert_traits!(Error: std::error::Error + Clone + Eq);

fn assert_words<K>(variants: &[K], words: &str)
where
    K: Copy + Debug + Display + Eq + FromStr<Err = Error> + Hash,
{
    let shown: Vec<String> = variants.iter().map(K::to_string).collect();
    assert_eq!(shown.join(" "), words);
    for (&variant, word) in variants.iter().zip(shown) {
        assert_eq!(word.to_uppercase().replace('-', "_").parse(), Ok(variant));
        assert_eq!(format!("{variant:>20}"), format!("{word:>20}"));
    }
    assert_eq!("?".parse::<K>().unwrap_err().kind(), ErrorKind::Input);
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-5, "{found} for {expected}");
}

fn names(text: &str) -> Vec<String> {
    text.split(' ').map(String::from).collect()
}

fn settings() -> Settings {
    let mut settings = Settings::default();
    settings.method = Method::Auto;
    settings.parameters = Vec::<(String, f64)>::new();
    settings.seed = 7_u64;
    settings.time_limit = None::<Duration>;
    settings.evaluations = Some(200_000_u64);
    settings.threads = Some(1_usize);
    settings.memory = 1_usize << 28;
    settings
}

/// Three tasks in a row, which two operators can do on a U, and three on a straight line.
fn small_line() -> Line {
    let mut frame = Task::new("frame", [4, 5]);
    frame.name = String::from("Mount the frame");
    frame.side = Side::Left;
    frame.station = None::<usize>;
    let mut paint = ConveyorStation::new("paint", Time::from(12), [11, 8]);
    paint.walk = Time::ZERO;
    let mut line = Line::default();
    line.name = String::from("Scooters");
    line.source = String::from("Invented");
    line.time_unit = String::from("s");
    line.layout = Layout::U;
    line.pace = Some(Pace::AvailableTime(30.into()));
    line.models = vec![Model::new("Basic", 2), Model::new("Plus", 1)];
    line.tasks = vec![
        frame,
        Task::new("motor", [9, 10]).after(["frame"]),
        Task::new("pack", [5, 4]).after(["motor"]),
    ];
    line.together = Vec::<Vec<String>>::new();
    line.apart = vec![names("motor pack")];
    line.parallel = None::<usize>;
    line.conveyor = vec![paint];
    line
}

#[test]
fn enums_have_their_words() {
    use Layout::{Straight, TwoSided, TwoSidedU, U};
    use LoadRule::{AnyOrder, Average, EveryCycle};
    use Method::{Anneal, Auto, Exact, Genetic, GoalChasing, Miltenburg, Tabu};
    use Objective::{UtilityWork, WorkloadDeviation};
    use Smoothing::{Adw, MaxIdle, Z};
    use Stop::{Evaluations, Finished, Interrupted, Memory, Proved, TimeLimit};

    assert_words(
        &[U, Straight, TwoSided, TwoSidedU],
        "u straight two-sided two-sided-u",
    );
    assert_words(
        &[Side::Left, Side::Right, Side::Either],
        "left right either",
    );
    assert_words(
        &[EveryCycle, AnyOrder, Average, LoadRule::None],
        "every-cycle any-order average none",
    );
    assert_words(&[Z, Adw, MaxIdle, Smoothing::None], "z adw max-idle none");
    assert_words(
        &[Auto, Exact, Anneal, Genetic, Tabu, GoalChasing, Miltenburg],
        "auto exact anneal genetic tabu goal-chasing miltenburg",
    );
    assert_words(
        &[
            Proved,
            Finished,
            TimeLimit,
            Evaluations,
            Memory,
            Interrupted,
        ],
        "proved finished time-limit evaluations memory interrupted",
    );
    assert_words(
        &[Objective::Stoppage, UtilityWork, WorkloadDeviation],
        "stoppage utility-work workload-deviation",
    );
    assert_eq!("normalised".parse(), Ok(Weights::Normalised));
}

#[test]
fn times_are_exact() -> Result<()> {
    const TENTH: Time = Time::from_millionths(100_000);
    const MILLIONTHS: i64 = Time::MAX.millionths();
    let mut time = TENTH + "0.2".parse()?;
    time += Time::from(1_u32);
    assert_eq!((time - TENTH).to_string(), "1.2");
    assert_near([time, TENTH].into_iter().sum::<Time>().to_f64(), 1.4);
    assert_eq!(MILLIONTHS.to_string(), "1000000000000000");
    Ok(())
}

#[test]
fn a_line_is_built_and_saved() -> Result<()> {
    let line = small_line();
    assert_eq!(line.cycle_time()?, 10.into());
    let Model { name, demand, .. } = &line.models[0];
    assert_eq!((name.as_str(), *demand), ("Basic", 2_u64));
    let Task {
        id, times, after, ..
    } = line.tasks[1].clone();
    assert_eq!((id.as_str(), after), ("motor", names("frame")));
    assert_eq!(times, vec![Time::from(9), Time::from(10)]);
    let ConveyorStation {
        name,
        window,
        times,
        ..
    } = line.conveyor[0].clone();
    assert_eq!((name.as_str(), window), ("paint", Time::from(12)));
    assert_eq!(times, vec![Time::from(11), Time::from(8)]);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("line.xlsx");
    let lost: Vec<String> = files::write_line(&path, &line)?;
    let loaded: Loaded = files::read_line(&path)?;
    assert_eq!(
        (loaded.line, loaded.notices, lost),
        (line, Vec::<String>::new(), Vec::new())
    );
    Ok(())
}

#[test]
fn a_line_is_balanced_and_rebalanced() -> Result<()> {
    let mut line = small_line();
    let mut options = balance::Options::default();
    options.load_rule = LoadRule::AnyOrder;
    options.smoothing = Some(Smoothing::Adw);
    options.sequence = Some(names("Basic Plus Basic"));
    let result: Balance = balance::solve(&line, &options, &settings())?;
    assert!(result.optimal);
    assert_eq!(result.bound, Some(Bound::Operators(2)));
    assert_eq!(result.smoothing, Some(Smoothing::Adw));
    assert_eq!(result.pareto, Vec::<(usize, Time)>::new());

    let plan: &Plan = &result.plan;
    assert_eq!((plan.layout, plan.cycle_time), (Layout::U, 10.into()));
    assert_eq!(
        (plan.load_rule, plan.positions),
        (LoadRule::AnyOrder, 0_usize)
    );
    assert_eq!(plan.demand, line.models);
    assert_eq!(plan.sequence, names("Basic Plus Basic"));
    assert!(plan.fixed_sequence);
    let Station {
        front,
        back,
        operators,
        ..
    } = plan.stations[0].clone();
    assert_eq!(
        (front, back, operators),
        (names("frame"), names("pack"), 1_usize)
    );

    let metrics: &balance::Metrics = &result.metrics;
    assert_eq!((metrics.stations, metrics.operators), (2_usize, 2_usize));
    assert_eq!(metrics.max_idle, Time::from(2));
    assert_near(metrics.efficiency, 55.0 / 60.0);
    assert_near(metrics.balance_delay(), 5.0 / 60.0);
    assert_near(metrics.stoppage, 0.0);
    assert_near(metrics.adw, 10.0 / 3.0);
    assert!(metrics.z.is_some_and(|z: f64| z > 2.0));

    let run: &Run = result.run.as_ref().unwrap();
    assert_eq!(
        (run.method, run.seed, run.stop),
        (Method::Auto, 7_u64, Stop::Proved)
    );
    assert!((0.0_f64..=run.seconds).contains(&run.best_at) && run.evaluations <= 200_000_u64);

    let evaluation: Evaluation = balance::evaluate(&line, plan)?;
    assert_eq!(evaluation.violations, Vec::<String>::new());
    assert_eq!(evaluation.loads[1].iter().copied().sum::<Time>(), 28.into());
    assert_eq!(evaluation.metrics, result.metrics);

    line.layout = Layout::Straight;
    options.from = Some(result.plan);
    let moves: Vec<Move> = balance::solve(&line, &options, &settings())?.moves.unwrap();
    let Move { id, from, to, .. } = &moves[0];
    assert_eq!((id.as_str(), *from, *to), ("pack", 1_usize, 3_usize));
    Ok(())
}

#[test]
fn other_goals_and_layouts_are_solved() -> Result<()> {
    let mut line = small_line();
    let mut options = balance::Options::default();
    options.operators = Some(2_usize);
    let staffing: Staffing = balance::staffing(&line, &options, &settings())?;
    assert_eq!(staffing.run.map(|run: Run| run.seed), Some(7));
    let rows: Vec<Balance> = staffing.rows;
    assert_eq!(
        rows.last().unwrap().bound,
        Some(Bound::CycleTime(10.into()))
    );

    line.layout = Layout::TwoSided;
    line.apart.clear();
    let plan = balance::solve(&line, &balance::Options::default(), &settings())?.plan;
    let mut tasks = plan.stations.iter().flat_map(|station| &station.tasks);
    let frame: &Placement = tasks.find(|task| task.id == "frame").unwrap();
    assert_eq!((frame.position, frame.side), (1_usize, Side::Left));

    line = small_line();
    options.operators = Some(1);
    let error: Error = balance::solve(&line, &options, &settings()).unwrap_err();
    let status = match error.kind() {
        ErrorKind::Impossible => 1,
        ErrorKind::NotFound | ErrorKind::Input | ErrorKind::Internal => 2,
        _ => 3,
    };
    assert_eq!(status, 1, "{error}");
    Ok(())
}

#[test]
fn a_demand_is_levelled() -> Result<()> {
    let demand = [Model::new("A", 2), Model::new("B", 2)];
    let mut options = level::Options::default();
    options.weights = Weights::Given(1.0, 2.0);
    options.frontier = true;
    options.sequence = None::<Vec<String>>;
    let result: Level = level::solve(&demand, &options, &settings())?;
    assert_eq!(
        (result.demand, result.weights),
        (demand.to_vec(), (1.0_f64, 2.0_f64))
    );
    assert!(result.optimal && result.frontier_exact);
    assert_eq!(result.run.map(|run: Run| run.seed), Some(7));
    let metrics: level::Metrics = result.metrics;
    assert_near(metrics.objective, 5.0);
    assert_near(
        metrics.usage_variation + 2.0 * metrics.changeovers as f64,
        5.0,
    );
    let sequence: Vec<String> = result.sequence;
    assert_eq!(sequence.len(), 4);
    let batched: &FrontierPoint = &result.frontier[0];
    assert_eq!(batched.changeovers, 1_usize);
    assert_near(batched.usage_variation, 3.0);
    assert_eq!(batched.sequence[0], batched.sequence[1]);
    Ok(())
}

#[test]
fn a_conveyor_and_a_plan_are_sequenced() -> Result<()> {
    let line = files::example("tamura7")?;
    let mut options = stoppage::Options::default();
    options.objective = Objective::Stoppage;
    options.sequence = Some(names("1 2 3 4 5 6 7"));
    options.conveyor = None::<Vec<ConveyorStation>>;
    let given: Stoppage = stoppage::solve(&line, &options, &settings())?;
    let metrics: stoppage::Metrics = given.metrics;
    assert_near(metrics.stoppage, 217.0);
    assert!(metrics.utility_work > 0.0_f64 && metrics.workload_deviation > 0.0_f64);
    assert_eq!(
        (given.start, given.improvement()),
        (Some(217.0_f64), Some(0.0_f64))
    );
    assert_eq!(
        (given.cycle_time, given.objective),
        (line.cycle_time()?, Objective::Stoppage)
    );
    assert_eq!(
        (given.demand, Some(given.sequence)),
        (line.models, options.sequence)
    );
    assert_eq!((given.conveyor, given.run), (options.conveyor, None::<Run>));
    assert!(!given.optimal);

    let mut line = small_line();
    line.layout = Layout::Straight;
    line.pace = Some(Pace::CycleTime(10.into()));
    let plan = balance::solve(&line, &balance::Options::default(), &settings())?.plan;
    let conveyor: Vec<ConveyorStation> = stoppage::conveyor_of(&line, &plan, 12.into())?;
    assert_eq!(conveyor[1].times, line.tasks[1].times);
    let again: Balance = stoppage::resequence(&line, &plan, &settings())?;
    assert_eq!(
        (again.start, again.improvement()),
        (Some(0.0_f64), Some(0.0_f64))
    );
    Ok(())
}

#[test]
fn every_job_is_solved_saved_checked_and_reported() -> Result<()> {
    let line = small_line();
    let plan = balance::solve(&line, &balance::Options::default(), &settings())?.plan;
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("result.json");
    let page = folder.path().join("result.html");
    for job in [
        Job::Balance(balance::Options::default()),
        Job::Staffing(balance::Options::default()),
        Job::Level(level::Options::default()),
        Job::Stoppage(stoppage::Options::default()),
        Job::Resequence(plan),
    ] {
        let outcome: Outcome = job.solve(&line, &settings())?;
        assert!(matches!(
            (&job, &outcome),
            (
                Job::Balance(_) | Job::Resequence(_),
                Outcome::Balance(Balance { .. })
            ) | (Job::Staffing(_), Outcome::Staffing(Staffing { .. }))
                | (Job::Level(_), Outcome::Level(Level { .. }))
                | (Job::Stoppage(_), Outcome::Stoppage(Stoppage { .. }))
        ));
        assert_eq!(outcome.run().map(|run: &Run| run.seed), Some(7));
        let json: String = files::result_json(&outcome);
        std::fs::write(&saved, json).unwrap();
        let read: Outcome = files::read_result(&saved, &line)?;
        assert_eq!(read.is_optimal(), outcome.is_optimal());
        let (truth, faults): (Outcome, Vec<String>) = check(&line, &read)?;
        assert_eq!(faults, [""; 0]);
        report::write(&page, &line, &truth)?;
        assert!(
            std::fs::read_to_string(&page)
                .unwrap()
                .contains("<h1>Scooters</h1>")
        );
    }
    Ok(())
}

#[test]
fn a_running_search_is_steered_and_watched() -> Result<()> {
    let mut settings = settings();
    settings.method = Method::Anneal;
    let job = Job::Level(level::Options::default());
    let solver = Solver::start(files::example("level12")?, job, settings);
    for command in [
        Command::Pause,
        Command::Step,
        Command::Set(String::from("cooling"), 0.9),
        Command::Reheat,
        Command::SlowMotion(Duration::ZERO),
        Command::Resume,
    ] {
        solver.send(command);
    }
    let mut samples: Vec<Sample> = Vec::new();
    for progress in solver.progress() {
        match progress {
            Progress::Samples(more) => samples.extend(more),
            Progress::Best(outcome) => assert!(matches!(outcome, Outcome::Level(_))),
            _ => {}
        }
    }
    solver.send(Command::Stop);
    let outcome: Outcome = solver.wait()?;
    let run = outcome.run().unwrap();
    assert!(!samples.is_empty());
    for sample in samples {
        let counts: [u64; 2] = [sample.step, sample.evaluations];
        let words: [&'static str; 2] = [sample.stage, sample.measure];
        let Sample {
            current,
            best,
            mean,
            bound,
            temperature,
            acceptance,
            seconds,
            ..
        } = sample;
        let figures: [Option<f64>; 7] = [
            current,
            best,
            mean,
            bound,
            temperature,
            acceptance,
            Some(seconds),
        ];
        assert!(counts.iter().all(|&count| count <= run.evaluations));
        assert!(!words.contains(&""));
        assert!(figures.iter().flatten().all(|&figure| figure >= 0.0));
    }
    Ok(())
}
