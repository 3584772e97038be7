//! A line and its result with no one's name in them.

use rustc_hash::FxHashMap;

use crate::balance::{Balance, Plan};
use crate::line::Line;
use crate::solve::Outcome;

/// The words that make a station's label no name, together with a number.
const PLACE_WORDS: [&str; 7] = ["", "s", "st", "ws", "op", "station", "new"];

/// What stands for each name.
#[derive(Default)]
struct Substitutes(FxHashMap<String, String>);

/// Workers become "Person 1" and so on. A station is often called by its operator, so any label but a
/// number becomes "Place 1" and so on.
pub(crate) fn nameless(line: &Line, outcome: &Outcome) -> (Line, Outcome) {
    let (mut new, mut outcome) = (line.clone(), outcome.clone());
    let mut people = Substitutes::default();
    for (worker, number) in new.workers.iter_mut().zip(1..) {
        let name = std::mem::replace(&mut worker.name, format!("Person {number}"));
        people.0.insert(name, worker.name.clone());
    }
    let mut places = Substitutes::default();
    for (name, substitute) in &people.0 {
        places.0.entry(key(name)).or_insert(substitute.clone());
    }
    new.current_order.stations = line
        .current_stations()
        .iter()
        .map(|it| it.label.into())
        .collect();
    let labels = (new.current_order.stations.iter_mut())
        .chain(new.tasks.iter_mut().map(|task| &mut task.current))
        .chain(new.workers.iter_mut().map(|worker| &mut worker.current));
    labels.for_each(|label| places.hide_place(label));

    let mut plans: Vec<&mut Plan> = Vec::new();
    let mut balances: Vec<&mut Balance> = Vec::new();
    match &mut outcome {
        Outcome::Balance(balance) => balances.push(balance),
        Outcome::Staffing(table) => balances.extend(&mut table.rows),
        Outcome::Moves(table) => balances.extend(&mut table.rows),
        Outcome::Crossing(table) => balances.extend(&mut table.rows),
        Outcome::Risks(table) => balances.extend(&mut table.rows),
        Outcome::Simulation(result) => plans.push(&mut result.plan),
        Outcome::Fragility(result) => {
            let names = result.indispensable.iter_mut().chain(&mut result.undecided);
            let names = names.chain(result.sole_skills.iter_mut().map(|it| &mut it.worker));
            names.for_each(|name| people.hide_person(name));
            balances.extend(&mut result.rows);
            for training in &mut result.trainings {
                people.hide_person(&mut training.skill.worker);
                balances.push(&mut training.balance);
            }
        }
        Outcome::Stoppage(result) => {
            result
                .conveyor
                .iter_mut()
                .flatten()
                .for_each(|it| places.hide_place(&mut it.name));
        }
        Outcome::Level(_) => {}
    }
    for Balance { plan, before, .. } in balances {
        plans.extend(std::iter::once(plan).chain(before.as_deref_mut()));
    }
    for plan in plans {
        plan.absent
            .iter_mut()
            .for_each(|name| people.hide_person(name));
        for station in &mut plan.stations {
            places.hide_place(&mut station.name);
            station
                .worker
                .iter_mut()
                .for_each(|name| people.hide_person(name));
        }
    }
    (new, outcome)
}

fn key(label: &str) -> String {
    label.split_whitespace().collect::<String>().to_lowercase()
}

impl Substitutes {
    /// An old plan may have someone who has left since.
    fn hide_person(&mut self, name: &mut String) {
        let next = format!("Person {}", self.0.len() + 1);
        let substitute = self.0.entry(name.clone()).or_insert(next);
        name.clone_from(substitute);
    }

    fn hide_place(&mut self, label: &mut String) {
        let key = key(label);
        let letters: String = key.chars().filter(|c| c.is_alphabetic()).collect();
        if self.0.contains_key(&key) || !PLACE_WORDS.contains(&letters.as_str()) {
            let places = self.0.values().filter(|it| it.starts_with("Place")).count();
            label.clone_from(self.0.entry(key).or_insert(format!("Place {}", places + 1)));
        }
    }
}
