//! What a user should know of the current plan, in their own names for its stations.

use super::Current;
use crate::balance::{Evaluation, LoadRule, Plan, rules};
use crate::line::text::{decimal, excerpt, listing};
use crate::line::{Layout, Line, Time};

/// A mean has six decimals, of which a person wants few unless the time is small.
const MEAN_DECIMALS: usize = 2;

/// A note for each thing that is wrong with the line's current plan, or that was assumed of it.
/// There are none for a line that is faulty or has no current plan.
pub(crate) fn current_plan_notes(line: &Line) -> Vec<String> {
    let is_usable = line.has_current_plan() && line.validate().is_ok();
    let Some(current) = is_usable.then(|| Current::of(line)).flatten() else {
        return Vec::new();
    };
    let mut notes = match line.cycle_time() {
        _ if line.total_demand() == 0 => vec![],
        Ok(cycle_time) => current.overloads(cycle_time).into(),
        Err(_) => vec![current.fullest()],
    };
    notes.push(current.missing_tasks());
    if line.layout.is_two_sided() {
        let unchecked = "the current plan has no positions, so its precedence was not checked";
        notes.push(Some(unchecked.into()));
    } else {
        notes.extend(current.precedence());
        notes.push(current.broken_rules());
        notes.push(current.numbering());
    }
    notes.into_iter().flatten().collect()
}

/// The items, cut short, unless there are none.
fn any(items: impl IntoIterator<Item = String>) -> Option<String> {
    Some(listing(items)).filter(|list| !list.is_empty())
}

impl Current<'_> {
    fn name(&self, station: usize) -> String {
        let label = excerpt(self.stations[station].label);
        if label.contains(char::is_alphabetic) {
            label.into()
        } else {
            format!("station {label}")
        }
    }

    fn models_in_demand(&self) -> impl Iterator<Item = usize> {
        self.line.models_in_demand().into_iter()
    }

    fn is_mixed(&self) -> bool {
        self.models_in_demand().count() > 1
    }

    /// What a load is, since there is no launch order yet.
    fn measure(&self) -> &'static str {
        if self.is_mixed() {
            " (by the demand-weighted mean)"
        } else {
            ""
        }
    }

    fn mean(&self, time: Time) -> String {
        if self.is_mixed() && time > Time::from(1) {
            self.line.with_unit(decimal(time.to_f64(), MEAN_DECIMALS))
        } else {
            self.line.with_unit(time)
        }
    }

    fn fullest(&self) -> Option<String> {
        let loads = self.mean_loads().into_iter().enumerate();
        let (station, load) = loads.rev().max_by_key(|&(_, load)| load)?;
        Some(format!(
            "the fullest station of the current plan is {}, with {}{}",
            self.name(station),
            self.mean(load),
            self.measure()
        ))
    }

    fn capacity(&self, station: usize, cycle_time: Time) -> Time {
        let times = self.models_in_demand().flat_map(|m| self.times(station, m));
        let longest = times.max().unwrap_or_default();
        cycle_time.times(rules::crew_for(self.line, longest, cycle_time))
    }

    /// The stations that are overloaded on average, and those that are only by some model.
    fn overloads(&self, cycle_time: Time) -> [Option<String>; 2] {
        let mut on_average = Vec::new();
        let mut by_model = Vec::new();
        for (k, mean) in self.mean_loads().into_iter().enumerate() {
            let capacity = self.capacity(k, cycle_time);
            let load = |m: usize| (self.times(k, m).sum::<Time>() + self.walking(k), m);
            let (peak, model) = self.models_in_demand().map(load).max().unwrap_or_default();
            if mean > capacity {
                on_average.push(format!(
                    "{} by {}",
                    self.name(k),
                    self.mean(mean - capacity)
                ));
            } else if peak > capacity {
                by_model.push(format!(
                    "{} by {} on {}",
                    self.name(k),
                    self.line.with_unit(peak - capacity),
                    excerpt(&self.line.models[model].name)
                ));
            }
        }
        let limit = self.line.with_unit(cycle_time);
        let over = format!("the current plan is over the cycle time of {limit}");
        [
            any(on_average).map(|list| format!("{over}{}: {list}", self.measure())),
            any(by_model).map(|list| format!("{over} on some models only: {list}")),
        ]
    }

    fn missing_tasks(&self) -> Option<String> {
        let tasks = self.line.tasks.iter().zip(&self.legs.station_of);
        let missing = tasks.filter(|(_, station)| station.is_none());
        any(missing.map(|(task, _)| format!("task {}", excerpt(&task.id))))
            .map(|list| format!("the current plan has no station for {list}"))
    }

    fn placed(&self, task: usize) -> String {
        let station = self.legs.station_of[task].unwrap_or_default();
        let id = excerpt(&self.line.tasks[task].id);
        format!("{id} ({})", self.name(station))
    }

    /// The links that are broken, and those that hold only on a U.
    fn precedence(&self) -> [Option<String>; 2] {
        let links = |is_back: bool, relation: &str| {
            let links = self.legs.backward_links.iter();
            any(links
                .filter(|&&(task, _)| self.legs.is_back[task] == is_back)
                .map(|&(task, earlier)| {
                    format!(
                        "task {} {relation} {}",
                        self.placed(task),
                        self.placed(earlier)
                    )
                }))
        };
        [
            links(false, "stands before its predecessor")
                .map(|list| format!("the current plan breaks the precedence: {list}")),
            links(true, "follows").map(|list| {
                format!(
                    "the current plan was read as a U, since on a {} line it would break the \
                     precedence: {list} on the way back",
                    Layout::Straight
                )
            }),
        ]
    }

    /// Zoning and fixed stations ask only who does what, so any cycle time and order will do.
    fn broken_rules(&self) -> Option<String> {
        let plan = Plan {
            layout: self.line.layout,
            cycle_time: Time::MAX,
            load_rule: LoadRule::None,
            stations: self.plan_stations(),
            sequence: vec![self.line.models.first()?.name.clone()],
            ..Plan::default()
        };
        let evaluation = Evaluation::of(self.line, &plan).ok()?;
        any(rules::violations(self.line, &plan, &evaluation))
            .map(|list| format!("the current plan breaks the line's rules: {list}"))
    }

    /// Results and fixed stations go by number, which is no secret where it is the label's own.
    fn numbering(&self) -> Option<String> {
        let numbered = || (1..).zip(&self.stations);
        if numbered().all(|(number, station)| station.numbers() == [number]) {
            return None;
        }
        let list = numbered().map(|(k, station)| format!("S{k} is {}", excerpt(station.label)));
        Some(format!(
            "the current stations are numbered in this order: {}",
            listing(list)
        ))
    }
}
