//! What a line says of equipment: tools and their stock, limits, and allowed stations.

use std::collections::{BTreeMap, BTreeSet};

use super::faults::Faults;
use super::fields::{ALLOWED_STATIONS, TOOLS, USES};
use super::text::{excerpt, listed, suggestion};
use super::{Line, Place, Task, Time};

impl Task {
    pub(crate) fn use_of(&self, name: &str) -> Time {
        self.uses.get(name).copied().unwrap_or_default()
    }

    /// `station` counts from 1.
    pub(crate) fn is_allowed_at(&self, station: usize) -> bool {
        self.allowed_stations.is_empty() || self.allowed_stations.contains(&station)
    }

    /// "station 2" or "stations 2, 3".
    pub(crate) fn where_allowed(&self) -> String {
        listed(
            "station",
            self.allowed_stations.iter().map(usize::to_string),
        )
    }
}

impl Line {
    pub(crate) fn has_tools(&self) -> bool {
        self.tasks.iter().any(|task| !task.tools.is_empty())
    }

    /// Whether a station has tools or uses to list.
    pub(crate) fn has_equipment(&self) -> bool {
        self.has_tools() || self.tasks.iter().any(|task| !task.uses.is_empty())
    }

    pub(crate) fn has_allowed_stations(&self) -> bool {
        (self.tasks.iter()).any(|task| !task.allowed_stations.is_empty())
    }

    /// Whether anything of equipment can rule a plan out.
    pub(crate) fn limits_equipment(&self) -> bool {
        self.tools_per_station.is_some()
            || !(self.tool_stock.is_empty() && self.limits.is_empty())
            || self.has_allowed_stations()
    }

    /// Each tool, with the tasks that need it by their place in the list.
    pub(crate) fn tool_users(&self) -> BTreeMap<&str, Vec<usize>> {
        let mut users: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for (t, task) in self.tasks.iter().enumerate() {
            for tool in &task.tools {
                let tasks = users.entry(tool).or_default();
                tasks.extend((tasks.last() != Some(&t)).then_some(t));
            }
        }
        users
    }

    /// All that some task uses, limited or not.
    pub(crate) fn used_names(&self) -> BTreeSet<&str> {
        let names = self.tasks.iter().flat_map(|task| task.uses.keys());
        names.map(String::as_str).collect()
    }

    pub(super) fn equipment_faults(&self, faults: &mut Faults) {
        if self.tools_per_station == Some(0) {
            let message = "tools_per_station is 0; give at least 1, or leave it out";
            faults.add(Place::ToolsPerStation, message.into());
        }
        for (name, limit) in &self.limits {
            if !(Time::ZERO..=Time::MAX).contains(limit) {
                let message = format!(
                    "the limit of {} is outside 0 to 1,000,000,000",
                    excerpt(name)
                );
                faults.add(Place::Limits, message);
            }
        }
        let mut totals: BTreeMap<&str, Time> = BTreeMap::new();
        for (t, task) in self.tasks.iter().enumerate() {
            let mut add = |field, fault: &str| {
                faults.add(
                    Place::Task(t, field),
                    format!("task {} {fault}", excerpt(&task.id)),
                );
            };
            if task.tools.iter().any(|tool| tool.trim().is_empty()) {
                add(TOOLS, "has a tool with no name");
            }
            if task.allowed_stations.contains(&0) {
                add(
                    ALLOWED_STATIONS,
                    "is allowed at station 0; stations count from 1",
                );
            } else if let Some(fixed) = task.station.filter(|&it| !task.is_allowed_at(it)) {
                let allowed = task.where_allowed();
                add(
                    ALLOWED_STATIONS,
                    &format!("is fixed to station {fixed}, but allowed only at {allowed}"),
                );
            }
            for (name, &amount) in &task.uses {
                let total = totals.entry(name).or_default();
                if *total <= Time::MAX && *total + amount > Time::MAX {
                    add(
                        USES,
                        &format!("takes the total of {} above 1,000,000,000", excerpt(name)),
                    );
                }
                *total += amount;
            }
        }
    }

    /// A name that no task has is likely to be mistyped, and then limits nothing.
    pub(super) fn equipment_warnings(&self, warnings: &mut Faults) {
        let (tools, uses) = (self.tool_users(), self.used_names());
        let mut spellings = BTreeMap::new();
        for (tool, tasks) in &tools {
            if let Some(other) = spellings.insert(tool.trim().to_lowercase(), tool) {
                let [tool, other] = [tool, other].map(|name| excerpt(name));
                let message = format!(
                    "\"{tool}\" and \"{other}\" count as two tools; spell them alike if they are one"
                );
                warnings.add(Place::Task(tasks[0], TOOLS), message);
            }
        }
        for tool in self
            .tool_stock
            .keys()
            .filter(|it| !tools.contains_key(it.as_str()))
        {
            let hint = suggestion(tool, tools.keys().copied());
            let message = format!(
                "\"{}\" is in stock, but no task needs it{hint}",
                excerpt(tool)
            );
            warnings.add(Place::ToolStock, message);
        }
        for name in self.limits.keys().filter(|it| !uses.contains(it.as_str())) {
            let hint = suggestion(name, uses.iter().copied());
            let message = format!(
                "\"{}\" has a limit, but no task uses it{hint}",
                excerpt(name)
            );
            warnings.add(Place::Limits, message);
        }
    }
}
