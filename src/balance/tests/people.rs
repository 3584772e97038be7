//! Workers, alone and with every other rule.

use super::properties::{ENOUGH, assert_exact_equals_brute_force, assert_proves, optimum};
use super::properties::{assert_finds_the_shortest_cycle, assert_moves_the_fewest_tasks};
use super::*;
use crate::balance::by_hand::{Target, move_task, swap_workers};
use crate::balance::{Plan, Station, fragility};
use crate::error::ErrorKind;
use crate::line::{Share, Worker};
use crate::search::Stop;

pub(super) fn add_workers(line: &mut Line, unit: i64, rng: &mut Rng) {
    for w in 0..rng.random_range(2..=5) {
        let mut worker = Worker::new(format!("W{w}"));
        worker.absent = w > 1 && rng.random_bool(0.2);
        worker.efficiency = (rng.random_bool(0.5))
            .then(|| Share::percent([70, 90, 125, 200][rng.random_range(0..4)]));
        for task in &line.tasks {
            if rng.random_bool(0.15) {
                worker.cannot.insert(task.id.clone());
            } else if rng.random_bool(0.3) {
                let time = |_| Time::from_millionths(rng.random_range(0..8) * unit);
                let times = task.times.iter().map(time).collect();
                worker.times.insert(task.id.clone(), times);
            }
        }
        line.workers.push(worker);
    }
}

pub(super) fn staffed(seed: u64) -> Line {
    Shape {
        zoning: seed % 5 > 3,
        walking: seed % 7 > 4,
        machines: seed % 11 > 8,
        risk: seed % 13 > 10,
        equipment: seed % 17 > 13,
        workers: true,
        ..Shape::plain(
            [Layout::U, Layout::U, Layout::Straight][seed as usize / 12 % 3],
            5,
            3,
        )
    }
    .line(seed)
}

/// A chain of three tasks of 4. Anna does all at standard, Ben takes twice as long, and Cem cannot do
/// the last two.
pub(super) fn trio() -> Line {
    let mut workers = ["Anna", "Ben", "Cem"].map(Worker::new);
    workers[1].efficiency = Some(Share::percent(50));
    workers[2].cannot = ["B".into(), "C".into()].into();
    let task = |t: usize| Task::new(letters(t), [4]).after(t.checked_sub(1).map(letters));
    Line {
        layout: Layout::Straight,
        models: vec![Model::new("A", 1)],
        tasks: (0..3).map(task).collect(),
        workers: workers.into(),
        ..Line::default()
    }
}

#[test]
fn every_rule_holds_with_workers_and_exact_equals_brute_force() {
    assert_exact_equals_brute_force(staffed, 72);
}

#[test]
fn the_shortest_cycle_is_that_of_the_best_team() {
    assert_finds_the_shortest_cycle(staffed, 24);
}

#[test]
fn a_rebalance_keeps_the_skills() {
    assert_moves_the_fewest_tasks(staffed, 24);
}

#[test]
fn after_an_absence_the_fewest_tasks_move() {
    for seed in seeds(36) {
        let mut line = staffed(seed);
        let mut options = options(load_rule(&line, seed), Smoothing::None);
        let Ok(old) = solved(&line, &options, &budget(Method::Auto, ENOUGH)) else {
            continue;
        };
        let away = &old.plan.stations[seed as usize % old.plan.stations.len()];
        line.set_absent(away.worker.as_ref().unwrap()).unwrap();
        options.from = Some(old.plan);
        options.open_anywhere = seed % 2 == 0;
        let expected = optimum(&line, &options, 0);
        // A task that is now too slow by itself is refused by name, like any that is too long.
        let first = solved(&line, &options, &budget(Method::Auto, 1));
        if first.is_err_and(|error| error.kind() == ErrorKind::Input) {
            assert_eq!(expected, None, "seed {seed}");
        } else {
            assert_proves(&line, &options, expected, seed);
        }
    }
}

/// The shortest cycle of a line with one model, over the sets of tasks done and of workers used.
fn shortest_cycle(line: &Line) -> i64 {
    let graph = crate::line::Precedence::of(line);
    let has = |set: usize, tasks: &[usize]| tasks.iter().all(|task| set >> task & 1 == 1);
    let workers: Vec<_> = line.present().collect();
    let tasks = line.tasks.len();
    // For each state, the pairs of the heaviest closed station and the open one's load.
    let mut open = vec![(0_usize, 0_usize, usize::MAX, 0, 0)];
    for _ in 0..tasks {
        let mut next = Vec::new();
        for &(done, used, at, peak, load) in &open {
            let is_ready = |&t: &usize| {
                done >> t & 1 == 0
                    && (has(done, &graph.predecessors[t])
                        || (line.layout == Layout::U && has(done, &graph.successors[t])))
            };
            for t in (0..tasks).filter(is_ready) {
                for (w, worker) in workers.iter().enumerate() {
                    if worker.can_do(&line.tasks[t]) && (w == at || used >> w & 1 == 0) {
                        let time = worker.times_for(&line.tasks[t]).next().unwrap();
                        let load = time.millionths() + if w == at { load } else { 0 };
                        next.push((done | 1 << t, used | 1 << w, w, load.max(peak), load));
                    }
                }
            }
        }
        next.sort_unstable();
        next.dedup_by(|b, a| (a.0, a.1, a.2) == (b.0, b.1, b.2) && a.4 <= b.4);
        open = next;
    }
    open.iter().map(|it| it.3).min().unwrap_or(i64::MAX)
}

#[test]
fn the_beam_search_never_loses_the_optimum() {
    for seed in seeds(80) {
        let shape = Shape {
            workers: true,
            ..Shape::plain([Layout::Straight, Layout::U][seed as usize % 2], 9, 1)
        };
        let line = shape.line(seed);
        let options = Options {
            operators: Some(line.workers.len()),
            ..options(LoadRule::EveryCycle, Smoothing::None)
        };
        let found = solved(&line, &options, &budget(Method::Auto, ENOUGH));
        let cycle_time = found.map_or(i64::MAX, |it| it.plan.cycle_time.millionths());
        assert_eq!(cycle_time, shortest_cycle(&line).max(1), "seed {seed}");
    }
}

#[test]
fn each_absence_and_the_best_trainings_equal_exhaustive_search() {
    let (mut stopped, mut trained) = (0, 0);
    for seed in seeds(40) {
        let shape = Shape {
            workers: true,
            ..Shape::plain([Layout::Straight, Layout::U][seed as usize % 2], 6, 1)
        };
        let line = shape.line(seed);
        let shortest = |line: &Line| shortest_cycle(line).max(1);
        let Ok(result) = fragility(&line, &Options::default(), &budget(Method::Auto, ENOUGH))
        else {
            assert_eq!(shortest(&line), i64::MAX, "seed {seed}");
            continue;
        };
        assert_eq!(
            result.run.as_ref().unwrap().stop,
            Stop::Proved,
            "seed {seed}"
        );
        let without = |name: Option<&str>| {
            let mut line = line.clone();
            line.workers
                .retain(|worker| Some(worker.name.as_str()) != name);
            line
        };
        for row in &result.rows {
            let expected = shortest(&without(result.absentee(row)));
            assert_eq!(row.plan.cycle_time.millionths(), expected, "seed {seed}");
        }
        for name in &result.indispensable {
            assert_eq!(shortest(&without(Some(name))), i64::MAX, "seed {seed}");
            stopped += 1;
        }
        assert_eq!(
            result.rows.len() + result.indispensable.len(),
            line.present().count() + 1
        );
        let with_any_training = |line: Line| {
            let each =
                (0..line.workers.len()).flat_map(|w| line.tasks.iter().map(move |task| (w, task)));
            let each = each.map(|(w, task)| {
                let mut line = line.clone();
                line.workers[w].train(&task.id);
                shortest(&line)
            });
            each.fold(shortest(&line), i64::min)
        };
        let mut today = result.rows[0].plan.cycle_time;
        for training in &result.trainings {
            let (absentee, cycle_time) = (
                result.absentee(&training.balance),
                training.balance.plan.cycle_time,
            );
            assert_eq!(
                cycle_time.millionths(),
                with_any_training(without(absentee)),
                "seed {seed}"
            );
            today = absentee.map_or(cycle_time, |_| today);
            trained += 1;
        }
        assert_eq!(
            today.millionths(),
            with_any_training(line.clone()),
            "seed {seed}"
        );
    }
    assert!(stopped > 5 && trained > 20, "{stopped} {trained}");
}

#[test]
fn a_task_that_no_one_present_can_do_is_named_with_those_who_could() {
    let mut line = trio();
    let answer = |line: &Line| solved(line, &Options::default(), &Settings::default());
    assert_eq!(answer(&line).unwrap().plan.cycle_time, 8.into());
    line.set_absent("anna, Ben").unwrap();
    assert_eq!(
        answer(&line).unwrap_err().to_string(),
        "proved impossible: no one present can do task B; of those who are absent, Anna, Ben could"
    );
}

#[test]
fn by_hand_people_change_places_and_a_new_station_gets_someone_who_is_free() {
    let line = Line {
        pace: Some(Pace::CycleTime(8.into())),
        ..trio()
    };
    let at = |name: &str, tasks: &[&str]| Station {
        worker: Some(name.into()),
        ..Station::new(tasks.iter().copied())
    };
    let plan = Plan::new(&line, [at("Ben", &["A"]), at("Anna", &["B", "C"])], ["A"]).unwrap();
    let swap = |k, name| swap_workers(&line, &plan, LoadRule::EveryCycle, k, name);
    let (swapped, evaluation) = swap(0, "Anna").unwrap();
    assert_eq!(evaluation.loads, [[4.into()], [16.into()]]);
    assert_eq!(swapped.plan.load_rule, LoadRule::None);
    assert_eq!(swap(0, "Cem").unwrap().1.loads, [[4.into()], [8.into()]]);
    let refusal = swap(1, "Cem").err().unwrap().to_string();
    assert_eq!(refusal, "Cem cannot do tasks B, C");

    let plan = Plan::new(&line, [at("Anna", &["A", "B", "C"])], ["A"]).unwrap();
    let new_station = Target::Leg {
        station: 1,
        back: false,
    };
    let (moved, _) = move_task(&line, &plan, LoadRule::EveryCycle, "C", new_station).unwrap();
    assert_eq!(moved.plan.label(1), "S2 Ben");
}
