//! What the Line screen lists as it is typed.

use crate::balance::conflicts::{Conditions, conflicts};
use crate::balance::refusal_of_layout;
use crate::line::fields::{ID, TIMES, UNATTENDED, WALK};
use crate::line::{Fault, Line, Place, Time};

/// The line's faults, whatever else keeps it from being solved, and last its warnings.
pub(super) fn problems(line: &Line) -> Vec<Fault> {
    let mut problems = line.faults();
    let is_sound = problems.is_empty();
    let mut add = |place, message: &str| {
        problems.push(Fault {
            place,
            message: message.into(),
        });
    };
    // Without a takt, a team is asked for its shortest cycle.
    let needs_pace = !((line.tasks.is_empty() || line.has_workers()) && line.conveyor.is_empty());
    if line.total_demand() == 0 {
        add(
            Place::Demand(0),
            "no model has any demand; give at least one a demand above 0",
        );
    } else if line.cycle_time().is_err() && needs_pace {
        add(
            Place::Pace,
            "the line needs a cycle time, or the available time for the whole demand",
        );
    }
    for (s, station) in line.conveyor.iter().enumerate() {
        if station.window.millionths() == 0 {
            add(
                Place::Window(s),
                &format!("conveyor station {} needs a window", station.name),
            );
        }
    }
    let cycle_time = line.cycle_time().ok();
    let fastest = &*line.at_fastest();
    let too_long = cycle_time.map_or_else(Vec::new, |time| tasks_longer_than(line, fastest, time));
    if is_sound {
        let conditions = Conditions {
            // A task that is too long would be told again of its station.
            cycle_time: cycle_time.filter(|_| too_long.is_empty()),
            most_operators: line.head_count(),
            ..Conditions::default()
        };
        problems.extend(conflicts(fastest, conditions));
    }
    problems.extend(too_long);
    if is_sound {
        problems.extend(of_the_floor(line, fastest));
        problems.extend(of_the_team(line));
    }
    problems.extend(line.warnings());
    problems
}

fn tasks_longer_than(line: &Line, fastest: &Line, cycle_time: Time) -> Vec<Fault> {
    let advice = if line.has_workers() {
        ", even for the fastest who is present; split it"
    } else {
        "; split it, or allow parallel stations"
    };
    let tasks = fastest.tasks.iter().filter(|_| line.parallel.is_none());
    let too_long = tasks.enumerate().filter_map(|(t, task)| {
        let is_too_long = |&m: &usize| line.models[m].demand > 0 && task.time(m) > cycle_time;
        Some(Fault {
            place: Place::TaskTime(t, (0..line.models.len()).find(is_too_long)?),
            message: format!(
                "task {} takes longer than the cycle time of {cycle_time}{advice}",
                task.id
            ),
        })
    });
    too_long.collect()
}

/// A layout that lacks what the line has, machines that fall behind, and tasks that their walk or their
/// deviation makes too long.
fn of_the_floor(line: &Line, fastest: &Line) -> Vec<Fault> {
    let mut found = Vec::new();
    let mut add = |place, message| found.push(Fault { place, message });
    if let Some(message) = refusal_of_layout(line, line.layout) {
        add(Place::Layout, message);
    }
    let Ok(cycle_time) = line.cycle_time() else {
        return found;
    };
    let models = line.models_in_demand();
    for (t, task) in fastest.tasks.iter().enumerate() {
        if let Some(message) = line.falls_behind(task, &models, cycle_time) {
            add(Place::Task(t, UNATTENDED), message);
        }
        let too_risky = models
            .iter()
            .find_map(|&model| line.too_risky(task, model, cycle_time));
        if let Some(message) = too_risky.filter(|_| line.parallel.is_none()) {
            add(Place::Task(t, TIMES), message);
        }
        let time = task.completion_time(&models) - task.unattended;
        if line.parallel.is_none() && time <= cycle_time && time + task.walk.times(2) > cycle_time {
            add(
                Place::Task(t, WALK),
                task.walks_too_far(time, "", cycle_time),
            );
        }
    }
    found
}

/// The tasks that no one present can do.
fn of_the_team(line: &Line) -> impl Iterator<Item = Fault> {
    line.tasks.iter().enumerate().filter_map(|(t, task)| {
        Some(Fault {
            message: line.lacks_skill_for(task)?,
            place: Place::Task(t, ID),
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::balance::tests::kara10;
    use crate::line::Model;

    #[test]
    fn a_conflict_and_a_model_without_work_are_listed_at_their_cells() {
        let mut line = kara10();
        assert_eq!(problems(&line), []);
        line.together = vec![["1", "4", "7", "8"].map(String::from).into()];
        line.models.push(Model::new("D", 1));
        let places: Vec<Place> = problems(&line).iter().map(|it| it.place).collect();
        assert_eq!(places, [Place::Together(0), Place::TaskTime(0, 3)]);
    }

    #[test]
    fn a_slow_machine_a_long_walk_and_a_two_sided_layout_are_listed_at_their_cells() {
        let mut line = crate::files::example("gear-cell").unwrap();
        assert_eq!(problems(&line), []);
        line.layout = crate::line::Layout::TwoSided;
        line.tasks[0].unattended = 100.into();
        line.tasks[2].walk = 15.into();
        let places: Vec<Place> = problems(&line).iter().map(|it| it.place).collect();
        assert_eq!(
            places,
            [
                Place::Layout,
                Place::Task(0, UNATTENDED),
                Place::Task(2, WALK)
            ]
        );
    }
}
