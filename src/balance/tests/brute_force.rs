//! Slow and simple solvers that share nothing with the real ones but the plain evaluator.

use std::collections::HashMap;

use crate::balance::{Evaluation, LoadRule, Placement, Plan, Station, evaluate};
use crate::line::{Layout, Line, Mix, Precedence, Side};
use crate::search::moves::next_permutation;

fn empty_plan(line: &Line, load_rule: LoadRule) -> Plan {
    Plan {
        layout: line.layout,
        cycle_time: line.cycle_time().unwrap(),
        load_rule,
        demand: line.models.clone(),
        ..Plan::default()
    }
}

/// Every way to give each task one of so many places, none before its predecessors'.
fn placements(
    predecessors: &[Vec<usize>],
    places: usize,
    chosen: &mut Vec<usize>,
    visit: &mut dyn FnMut(&[usize]),
) {
    let Some(earlier) = predecessors.get(chosen.len()) else {
        return visit(chosen);
    };
    for place in earlier
        .iter()
        .map(|&other| chosen[other])
        .max()
        .unwrap_or(0)..places
    {
        chosen.push(place);
        placements(predecessors, places, chosen, visit);
        chosen.pop();
    }
}

fn with_each_sequence(line: &Line, plan: &mut Plan, visit: &mut dyn FnMut(&Plan, &Evaluation)) {
    let mix = Mix::minimum_part_set(&line.models).unwrap();
    let mut sequence = mix.batched();
    loop {
        plan.sequence = mix.named(&sequence);
        let evaluation = evaluate(line, plan).unwrap();
        if evaluation.violations.is_empty() {
            visit(plan, &evaluation);
        }
        if !next_permutation(&mut sequence[1..]) {
            return;
        }
    }
}

/// On a mixed line with machines, every order of every leg. Ids must rise along the list.
fn with_each_order(line: &Line, plan: &mut Plan, visit: &mut dyn FnMut(&Plan, &Evaluation)) {
    let advance = |leg: &mut Vec<String>| {
        let mut numbers: Vec<usize> = leg.iter().map(|id| id.parse().unwrap()).collect();
        let is_new = next_permutation(&mut numbers);
        if !is_new {
            numbers.sort_unstable();
        }
        *leg = numbers.iter().map(usize::to_string).collect();
        is_new
    };
    loop {
        with_each_sequence(line, plan, visit);
        let mut legs = (plan.stations.iter_mut()).flat_map(|it| [&mut it.front, &mut it.back]);
        if line.models.len() == 1 || !line.has_machines() || !legs.any(advance) {
            return;
        }
    }
}

/// Every way to give the stations from `k` on a worker who can do their tasks.
fn with_each_team(
    line: &Line,
    plan: &mut Plan,
    k: usize,
    visit: &mut dyn FnMut(&Plan, &Evaluation),
) {
    if k == plan.stations.len() || !line.has_workers() {
        return with_each_order(line, plan, visit);
    }
    for worker in line.present() {
        let name = Some(worker.name.clone());
        if plan.stations[..k].iter().all(|it| it.worker != name)
            && plan.stations[k].ids().all(|id| !worker.cannot.contains(id))
        {
            plan.stations[k].worker = name;
            with_each_team(line, plan, k + 1, visit);
        }
    }
}

/// Every valid plan of a U or a straight line with the fewest operators, and some with more.
pub(super) fn one_sided(line: &Line, rule: LoadRule, visit: &mut dyn FnMut(&Plan, &Evaluation)) {
    one_sided_within(line, rule, &|_| true, visit);
}

/// The same among the plans that keep a limit.
pub(super) fn one_sided_within(
    line: &Line,
    rule: LoadRule,
    keeps_limit: &dyn Fn(&Plan) -> bool,
    visit: &mut dyn FnMut(&Plan, &Evaluation),
) {
    let predecessors = Precedence::of(line).predecessors;
    let cycle_time = line.cycle_time().unwrap().millionths() as u64;
    let mut fewest = usize::MAX;
    for count in 1..=line.tasks.len() {
        // Each station has an operator.
        if count > fewest || (line.has_workers() && count > line.present().count()) {
            return;
        }
        let visit = &mut |plan: &Plan, evaluation: &Evaluation| {
            if keeps_limit(plan) {
                fewest = fewest.min(evaluation.metrics.operators);
                visit(plan, evaluation);
            }
        };
        let legs = if line.layout == Layout::U {
            2 * count - 1
        } else {
            count
        };
        placements(&predecessors, legs, &mut Vec::new(), &mut |chosen| {
            let mut stations = vec![
                Station {
                    operators: 1,
                    ..Station::default()
                };
                count
            ];
            for (task, &leg) in line.tasks.iter().zip(chosen) {
                let station = &mut stations[if leg < count { leg } else { legs - 1 - leg }];
                if leg < count {
                    &mut station.front
                } else {
                    &mut station.back
                }
                .push(task.id.clone());
                let least = (task.times.iter().max().unwrap().millionths() as u64)
                    .div_ceil(cycle_time) as usize;
                station.operators = station.operators.max(
                    line.parallel
                        .filter(|_| least > 1)
                        .map_or(1, |extra| least + extra),
                );
            }
            if stations
                .iter()
                .all(|station| station.ids().next().is_some())
            {
                let mut plan = Plan {
                    stations,
                    ..empty_plan(line, rule)
                };
                with_each_team(line, &mut plan, 0, visit);
            }
        });
    }
}

/// Every valid two-sided plan of up to so many positions: each workplace for each task, each
/// working order, each sharing.
pub(super) fn two_sided(
    line: &Line,
    most_positions: usize,
    visit: &mut dyn FnMut(&Plan, &Evaluation),
) {
    let predecessors = Precedence::of(line).predecessors;
    let tasks = line.tasks.len();
    for positions in 1..=most_positions {
        placements(&predecessors, positions, &mut Vec::new(), &mut |chosen| {
            for sides in 0..1 << tasks {
                let side = |task: usize| [Side::Left, Side::Right][sides >> task & 1];
                if (0..tasks)
                    .any(|task| ![Side::Either, side(task)].contains(&line.tasks[task].side))
                {
                    continue;
                }
                let staffed = |position: usize| {
                    (0..tasks).any(|task| (chosen[task], side(task)) == (position, Side::Right))
                };
                let folds: Vec<usize> = (0..positions / 2)
                    .filter(|&p| {
                        line.layout == Layout::TwoSidedU && staffed(p) && staffed(positions - 1 - p)
                    })
                    .collect();
                for sharing in 0..1 << folds.len() {
                    let is_shared = |position: usize| {
                        folds.iter().enumerate().any(|(bit, &p)| {
                            sharing >> bit & 1 == 1 && position == positions - 1 - p
                        })
                    };
                    let mut operators: Vec<((usize, Side), Vec<usize>)> = Vec::new();
                    for (task, &position) in chosen.iter().enumerate().take(tasks) {
                        let side = side(task);
                        let home = (
                            if side == Side::Right && is_shared(position) {
                                positions - 1 - position
                            } else {
                                position
                            },
                            side,
                        );
                        match operators.iter_mut().find(|operator| operator.0 == home) {
                            Some(operator) => operator.1.push(task),
                            None => operators.push((home, vec![task])),
                        }
                    }
                    loop {
                        let placement = |&task: &usize| Placement {
                            id: line.tasks[task].id.clone(),
                            position: chosen[task] + 1,
                            side: side(task),
                        };
                        let stations = operators.iter().map(|(_, tasks)| Station {
                            tasks: tasks.iter().map(placement).collect(),
                            operators: 1,
                            ..Station::default()
                        });
                        with_each_sequence(
                            line,
                            &mut Plan {
                                stations: stations.collect(),
                                positions,
                                ..empty_plan(line, LoadRule::EveryCycle)
                            },
                            visit,
                        );
                        if !operators
                            .iter_mut()
                            .any(|operator| next_permutation(&mut operator.1))
                        {
                            break;
                        }
                    }
                }
            }
        });
    }
}

/// The fewest stations of a single-model line, by dynamic programming over the sets of tasks
/// placed.
pub(super) fn fewest_stations(line: &Line) -> usize {
    fn least(
        line: &Line,
        graph: &Precedence,
        placed: u32,
        room: i64,
        known: &mut HashMap<(u32, i64), usize>,
    ) -> usize {
        if let Some(&stations) = known.get(&(placed, room)) {
            return stations;
        }
        let done = |tasks: &[usize]| tasks.iter().all(|task| placed >> task & 1 == 1);
        let ready = (0..line.tasks.len()).filter(|&t| {
            placed >> t & 1 == 0
                && (done(&graph.predecessors[t])
                    || (line.layout == Layout::U && done(&graph.successors[t])))
        });
        let stations = ready.map(|task| match line.tasks[task].times[0].millionths() {
            time if time <= room => least(line, graph, placed | 1 << task, room - time, known),
            time => {
                1 + least(
                    line,
                    graph,
                    placed | 1 << task,
                    line.cycle_time().unwrap().millionths() - time,
                    known,
                )
            }
        });
        let stations = stations.min().unwrap_or(0);
        known.insert((placed, room), stations);
        stations
    }
    least(line, &Precedence::of(line), 0, -1, &mut HashMap::new())
}

/// The tasks that move, by trying every way to tell which stations are the old ones.
pub(super) fn moves(old: &Plan, new: &Plan, open_anywhere: bool) -> usize {
    fn shared(old: &Station, new: &Station) -> usize {
        old.ids().filter(|&id| new.ids().any(|it| it == id)).count()
    }
    fn most_kept(old: &[Station], new: &[Station]) -> usize {
        let ([first_old, later_old @ ..], [first_new, later_new @ ..]) = (old, new) else {
            return 0;
        };
        (shared(first_old, first_new) + most_kept(later_old, later_new))
            .max(most_kept(later_old, new))
            .max(most_kept(old, later_new))
    }
    let (old, new) = (&old.stations, &new.stations);
    let kept = if open_anywhere {
        most_kept(old, new)
    } else {
        old.iter().zip(new).map(|(old, new)| shared(old, new)).sum()
    };
    old.iter().flat_map(Station::ids).count() - kept
}

/// The most units of one model in a row, over two passes. One model alone makes no run.
pub(super) fn longest_run(sequence: &[String]) -> usize {
    let twice = [sequence, sequence].concat();
    let runs = twice.chunk_by(|a, b| a == b).map(<[String]>::len);
    runs.filter(|&run| run < twice.len()).max().unwrap_or(0)
}
