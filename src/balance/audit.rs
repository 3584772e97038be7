//! The plain check of a plan: everything that it must keep, each breach told in one sentence.
//!
//! It shares no code with the station model, whose every result it judges.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Evaluation, LoadRule, Plan, rules};
use crate::error::Result;
use crate::line::text::{against, approximate, decimal, listing};
use crate::line::{Layout, Line, Side, Time};

struct Audit<'a> {
    line: &'a Line,
    plan: &'a Plan,
    evaluation: &'a Evaluation,

    found: Vec<String>,
}

/// Works out a plan's loads and figures, and lists every rule that it breaks.
///
/// # Errors
/// If the line is faulty, or the plan has no stations, no cycle time or a sequence of unknown
/// models.
pub fn evaluate(line: &Line, plan: &Plan) -> Result<Evaluation> {
    line.validate()?;
    let mut evaluation = Evaluation::of(line, plan)?;
    let mut violations = violations(line, plan, &evaluation);
    evaluation.violations.append(&mut violations);
    Ok(evaluation)
}

fn violations(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Vec<String> {
    let mut audit = Audit {
        line,
        plan,
        evaluation,
        found: Vec::new(),
    };
    if let Err(error) = plan.check_sequence(line) {
        audit.found.push(error.to_string());
    }
    audit.every_task_once();
    audit
        .found
        .extend(rules::violations(line, plan, evaluation));
    audit.precedence();
    if plan.layout.is_two_sided() {
        audit.workplaces();
    } else {
        audit.legs();
    }
    match plan.load_rule {
        LoadRule::None => {}
        _ if plan.layout.is_two_sided() => audit.finishing_times(),
        _ => audit.loads(),
    }
    audit.found
}

impl Audit<'_> {
    fn every_task_once(&mut self) {
        let index = self.line.task_index();
        let mut seen = FxHashSet::default();
        for (k, station) in self.plan.stations.iter().enumerate() {
            if station.ids().next().is_none() {
                self.found.push(format!("station {} has no task", k + 1));
            }
            for id in station.ids() {
                if !index.contains_key(id.as_str()) {
                    self.found.push(format!(
                        "station {} has task {id}, which the line does not",
                        k + 1
                    ));
                } else if !seen.insert(id) {
                    self.found.push(format!("task {id} is assigned twice"));
                }
            }
        }
        let missing = self
            .line
            .tasks
            .iter()
            .filter(|task| !seen.contains(&task.id));
        self.found
            .extend(missing.map(|task| format!("task {} is at no station", task.id)));
    }

    /// On a two-sided line the order within a position is a matter of waiting, not of precedence.
    fn precedence(&mut self) {
        let mut rank = FxHashMap::default();
        for (place, placed) in self.evaluation.placed_tasks.iter().flatten().enumerate() {
            let within = if self.plan.layout.is_two_sided() {
                0
            } else {
                place
            };
            rank.insert(
                self.line.tasks[placed.task].id.as_str(),
                (placed.point, within),
            );
        }
        for task in &self.line.tasks {
            let Some(here) = rank.get(task.id.as_str()) else {
                continue;
            };
            for other in task
                .after
                .iter()
                .filter(|id| rank.get(id.as_str()).is_some_and(|other| other > here))
            {
                self.found.push(format!(
                    "task {} comes before its predecessor {other}",
                    task.id
                ));
            }
        }
    }

    fn legs(&mut self) {
        for (k, station) in self.plan.stations.iter().enumerate() {
            if !station.tasks.is_empty() {
                self.found.push(format!(
                    "station {} has two-sided workplaces, but the line has one side",
                    k + 1
                ));
            }
            if !station.back.is_empty() && self.plan.layout == Layout::Straight {
                self.found.push(format!(
                    "station {} has a back leg, but the line is straight",
                    k + 1
                ));
            } else if !station.back.is_empty() && k + 1 == self.plan.stations.len() {
                self.found.push(format!(
                    "station {} is at the turn, which has no back leg",
                    k + 1
                ));
            }
        }
    }

    fn loads(&mut self) {
        let models = self.evaluation.models();
        let crews = rules::crews_needed(self.line, self.plan, self.evaluation);
        for (k, crew) in crews.into_iter().enumerate() {
            let capacity = self.plan.cycle_time.times(crew);
            let loads = &self.evaluation.loads[k];
            let excess = match self.plan.load_rule {
                LoadRule::AnyOrder => {
                    let heaviest =
                        |work: &[Time]| models.iter().map(|&m| work[m]).max().unwrap_or_default();
                    let worst: Time = self
                        .evaluation
                        .pieces(self.line, k)
                        .iter()
                        .map(|(_, work)| heaviest(work))
                        .chain([self.evaluation.walking[k]])
                        .sum();
                    (worst > capacity).then(|| format!("{worst} with its heaviest models"))
                }
                LoadRule::Average => {
                    let over: i128 = loads
                        .iter()
                        .map(|&load| i128::from((load - capacity).millionths()))
                        .sum();
                    (over > 0)
                        .then(|| format!("{} on average", decimal(self.evaluation.mean_load(k), 6)))
                }
                _ => loads
                    .iter()
                    .position(|&load| load > capacity)
                    .map(|r| format!("{} in cycle {}", loads[r], r + 1)),
            };
            if let Some(mut load) = excess {
                if self.evaluation.walking[k] > Time::ZERO {
                    load = format!("{load}, with {} of walking", self.evaluation.walking[k]);
                }
                self.found.push(format!(
                    "station {} is overloaded: {load}, against a capacity of {capacity}",
                    k + 1
                ));
            } else if let Some(load) = self.evaluation.too_risky(self.line, self.plan, k, capacity)
            {
                let risk = self.plan.risk_on(self.line).unwrap_or_default();
                let [chance, _] =
                    against(100.0 * load.chance_above(capacity), 100.0 * risk.to_f64());
                self.found.push(format!(
                    "station {} overruns too often: a load of {} with a deviation of {} exceeds \
                     {capacity} in {chance}% of cycles, against a risk of {risk}",
                    k + 1,
                    load.mean,
                    approximate(load.deviation())
                ));
            }
        }
    }

    fn workplaces(&mut self) {
        let index = self.line.task_index();
        let length = self.plan.positions;
        let mut taken = FxHashSet::default();
        for (k, station) in self.plan.stations.iter().enumerate() {
            if !station.front.is_empty() || !station.back.is_empty() || station.operators != 1 {
                self.found.push(format!(
                    "on a two-sided line, station {} must be one operator with workplaces",
                    k + 1
                ));
            }
            let places = station.workplaces();
            for &(position, side) in &places {
                if !(1..=length).contains(&position) || side == Side::Either {
                    self.found.push(format!(
                        "there is no workplace {side} of position {position}"
                    ));
                } else if !taken.insert((position, side)) {
                    self.found
                        .push(format!("two operators work {side} of position {position}"));
                }
            }
            let facing = match places[..] {
                [(p, Side::Right), (q, Side::Right)] => p.checked_add(q) == length.checked_add(1),
                _ => false,
            };
            if places.len() > 1 && !(facing && self.plan.layout == Layout::TwoSidedU) {
                let places = listing(
                    places
                        .iter()
                        .map(|(position, side)| format!("{position} {side}")),
                );
                self.found.push(format!(
                    "operator {} cannot cover the workplaces {places}",
                    k + 1
                ));
            }
            for placed in &station.tasks {
                let side = index
                    .get(placed.id.as_str())
                    .map_or(Side::Either, |&task| self.line.tasks[task].side);
                if side != Side::Either && side != placed.side {
                    self.found
                        .push(format!("task {} must be on the {side} side", placed.id));
                }
            }
        }
    }

    fn finishing_times(&mut self) {
        if self.plan.load_rule != LoadRule::EveryCycle {
            self.found.push(format!(
                "a two-sided line cannot have the load rule {}",
                self.plan.load_rule
            ));
        }
        let mut told = vec![false; self.plan.stations.len()];
        for r in 0..self.plan.sequence.len() {
            for (k, timed_tasks) in self.evaluation.schedule(self.line, r).iter().enumerate() {
                let Some(late) = timed_tasks
                    .iter()
                    .find(|timed| timed.end > self.plan.cycle_time && !told[k])
                else {
                    continue;
                };
                told[k] = true;
                let id = &self.line.tasks[late.placed.task].id;
                let end = late.end;
                let limit = self.plan.cycle_time;
                self.found.push(format!(
                    "operator {} is overloaded: task {id} ends at {end} of {limit} in cycle {}",
                    k + 1,
                    r + 1
                ));
            }
        }
    }
}
