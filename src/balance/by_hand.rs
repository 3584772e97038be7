//! Changing a plan by hand: moving one task, or letting two people change places.

use super::{Balance, Evaluation, LoadRule, Placement, Plan, Station, evaluate, rules};
use crate::error::{Result, refuse};
use crate::line::{Layout, Line, Precedence, Side, Time, Worker};

/// Where a task can be put.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Leg { station: usize, back: bool },
    Workplace { position: usize, side: Side },
}

/// Every place on the line, in the order of the flow. The last front leg is a new station at the
/// turn.
pub(crate) fn targets(plan: &Plan) -> Vec<Target> {
    if plan.layout.is_two_sided() {
        let sides =
            |position| [Side::Left, Side::Right].map(|side| Target::Workplace { position, side });
        return (1..=plan.positions).flat_map(sides).collect();
    }
    let stations = plan.stations.len();
    let back_legs = if plan.layout == Layout::U {
        stations - 1
    } else {
        0
    };
    let front = (0..=stations).map(|station| Target::Leg {
        station,
        back: false,
    });
    front
        .chain((0..back_legs).rev().map(|station| Target::Leg {
            station,
            back: true,
        }))
        .collect()
}

pub(crate) fn place_of(plan: &Plan, id: &str) -> Option<Target> {
    plan.stations.iter().enumerate().find_map(|(k, station)| {
        match station.tasks.iter().find(|task| task.id == id) {
            Some(task) => Some(Target::Workplace {
                position: task.position,
                side: task.side,
            }),
            None => station.ids().any(|other| other == id).then(|| Target::Leg {
                station: k,
                back: station.back.iter().any(|b| b == id),
            }),
        }
    })
}

/// The plan with the task, and any that `together` ties to it, at the target.
///
/// An overload is allowed: the plan then has the load rule `none`, and gets `load_rule` back once
/// it fits again. Any other broken rule is the error.
pub(crate) fn move_task(
    line: &Line,
    plan: &Plan,
    load_rule: LoadRule,
    id: &str,
    target: Target,
) -> Result<(Balance, Evaluation)> {
    let index = line.task_index();
    let zones = line.zones();
    let Some(&task) = index.get(id) else {
        refuse!("the line has no task {id}")
    };
    let changes_station = match (place_of(plan, id), target) {
        (Some(Target::Leg { station: from, .. }), Target::Leg { station, .. }) => from != station,
        _ => true,
    };
    let moves = |other: usize| other == task || (changes_station && zones[other] == zones[task]);
    let order = Precedence::of(line).order().unwrap_or_default();
    let mut rank = vec![0; line.tasks.len()];
    for (place, &task) in order.iter().enumerate() {
        rank[task] = place;
    }

    let mut moved = Plan {
        load_rule: LoadRule::None,
        ..plan.clone()
    };
    let goes = |id: &String| index.get(id.as_str()).is_some_and(|&other| moves(other));
    let receiver = receiver(&mut moved, target);
    for station in &mut moved.stations {
        station.front.retain(|id| !goes(id));
        station.back.retain(|id| !goes(id));
        station.tasks.retain(|task| !goes(&task.id));
    }
    let ids = order
        .iter()
        .filter(|&&other| moves(other))
        .map(|&other| line.tasks[other].id.clone());
    let rank_of = |id: &String| index.get(id.as_str()).map(|&task| rank[task]);
    match target {
        Target::Leg { back, .. } if line.has_machines() => {
            for id in ids {
                insert_where_lightest(line, &mut moved, receiver, back, id)?;
            }
        }
        Target::Leg { back, .. } => {
            let station = &mut moved.stations[receiver];
            let leg = if back {
                &mut station.back
            } else {
                &mut station.front
            };
            leg.extend(ids);
            leg.sort_by_key(rank_of);
        }
        Target::Workplace { position, side } => {
            let working_order = |task: &Placement| (task.position, rank_of(&task.id));
            let tasks = &mut moved.stations[receiver].tasks;
            tasks.extend(ids.map(|id| Placement { id, position, side }));
            tasks.sort_by_key(working_order);
            // Only a deadlock is reported at this stage, and one order for all operators cannot
            // have one.
            if !Evaluation::of(line, &moved)?.violations.is_empty() {
                for station in &mut moved.stations {
                    station.tasks.sort_by_key(working_order);
                }
            }
        }
    }
    moved
        .stations
        .retain(|station| station.ids().next().is_some());
    if let Some(turn) = moved.stations.last_mut() {
        turn.front.append(&mut turn.back);
    }
    moved.name_new_stations(&plan.stations);
    if matches!(target, Target::Leg { station, .. } if station == plan.stations.len()) {
        staff_last_station(line, &mut moved)?;
    }
    judge(line, moved, load_rule)
}

/// A new station gets the fastest of those who are free and can do its tasks.
fn staff_last_station(line: &Line, plan: &mut Plan) -> Result<()> {
    let Some(last) = plan.stations.last().filter(|_| line.has_workers()) else {
        return Ok(());
    };
    let tasks = (line.tasks.iter()).filter(|task| last.ids().any(|id| *id == task.id));
    let able = (plan.spare_workers(line)).filter(|it| tasks.clone().all(|task| it.can_do(task)));
    let work = |worker: &&Worker| -> Time {
        (tasks.clone().flat_map(|task| worker.times_for(task))).sum()
    };
    let Some(name) = able.min_by_key(work).map(|worker| worker.name.clone()) else {
        refuse!("no one who is free can do that at a new station");
    };
    if let Some(last) = plan.stations.last_mut() {
        last.worker = Some(name);
    }
    Ok(())
}

/// The plan with this worker at station `k`. Whoever stood there takes their place, if they had one.
/// Overloads and broken rules are as in [`move_task`].
pub(crate) fn swap_workers(
    line: &Line,
    plan: &Plan,
    load_rule: LoadRule,
    k: usize,
    name: &str,
) -> Result<(Balance, Evaluation)> {
    let mut swapped = Plan {
        load_rule: LoadRule::None,
        ..plan.clone()
    };
    if let Some(other) = plan.station_of_worker(name) {
        swapped.stations[other]
            .worker
            .clone_from(&plan.stations[k].worker);
    }
    swapped.stations[k].worker = Some(name.into());
    judge(line, swapped, load_rule)
}

/// Machines make the working order matter. So the leg keeps its own, and the task goes where the
/// precedence allows and the station's heaviest cycle is lightest; of equal places, the last.
fn insert_where_lightest(
    line: &Line,
    plan: &mut Plan,
    k: usize,
    back: bool,
    id: String,
) -> Result<()> {
    let index = line.task_index();
    let follows = |a: &String, b: &String| {
        index
            .get(a.as_str())
            .is_some_and(|&it| line.tasks[it].after.contains(b))
    };
    let leg: fn(&mut Station) -> &mut Vec<String> = if back {
        |station| &mut station.back
    } else {
        |station| &mut station.front
    };
    let others = leg(&mut plan.stations[k]).clone();
    let first = others
        .iter()
        .rposition(|it| follows(&id, it))
        .map_or(0, |it| it + 1);
    let last = (others.iter().position(|it| follows(it, &id))).unwrap_or(others.len());
    let is_machine = |it: &String| {
        index
            .get(it.as_str())
            .is_some_and(|&it| line.tasks[it].is_machine())
    };
    // Between two machines, a task without one has the same piece wherever it stands.
    let places = (first..last).filter(|&place| is_machine(&id) || is_machine(&others[place]));
    let places: Vec<usize> = places.filter(|_| line.models.len() > 1).collect();
    let mut best = (Time::from_millionths(i64::MAX), last);
    for &place in places.iter().chain(places.first().map(|_| &last)) {
        leg(&mut plan.stations[k]).insert(place, id.clone());
        let peak = Evaluation::of(line, plan)?.peak_load(k);
        leg(&mut plan.stations[k]).remove(place);
        if peak <= best.0 {
            best = (peak, place);
        }
    }
    leg(&mut plan.stations[k]).insert(best.1, id);
    Ok(())
}

/// The station that works at the target, which is added if there is none.
fn receiver(plan: &mut Plan, target: Target) -> usize {
    let (place, exists) = match target {
        Target::Leg { station, .. } => (station, station < plan.stations.len()),
        Target::Workplace { position, side } => {
            match plan
                .stations
                .iter()
                .position(|s| s.workplaces().contains(&(position, side)))
            {
                Some(operator) => (operator, true),
                None => (
                    plan.stations
                        .iter()
                        .filter(|s| s.workplaces().first() < Some(&(position, side)))
                        .count(),
                    false,
                ),
            }
        }
    };
    if !exists {
        plan.stations.insert(
            place,
            Station {
                operators: 1,
                ..Station::default()
            },
        );
    }
    place
}

fn judge(line: &Line, mut plan: Plan, load_rule: LoadRule) -> Result<(Balance, Evaluation)> {
    // The crews come first, since limits and the stock of tools go by them.
    let loads = Evaluation::of(line, &plan)?;
    rules::assign_crews(line, &mut plan, &loads);
    if let Some(violation) = evaluate(line, &plan)?.violations.first() {
        refuse!("{violation}");
    }
    let evaluation = evaluate(
        line,
        &Plan {
            load_rule,
            ..plan.clone()
        },
    )?;
    if evaluation.violations.is_empty() {
        plan.load_rule = load_rule;
    }
    Ok((
        Balance::unproved(plan, evaluation.metrics.clone()),
        evaluation,
    ))
}
