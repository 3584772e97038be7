//! Zoning: the tasks of a `together` group share a station, and no two of an `apart` group do.
//!
//! On a two-sided line it applies to each operator.

use rustc_hash::FxHashSet;

use super::{Built, Definition, Tasks};
use crate::balance::masks::mask;
use crate::balance::station::{Freedom, Load, Properties, Rule};
use crate::balance::{Evaluation, Plan};
use crate::line::Line;
use crate::line::text::listing;

pub(super) const DEFINITION: Definition = Definition {
    build: |tasks| Ok(build(tasks)),
    violations,
};

struct Zoning {
    /// The `together` groups, merged where they overlap.
    zones: Vec<Vec<usize>>,
    zone_of: Vec<Option<usize>>,
    /// The `apart` groups of each task, in rising order.
    apart_groups: Vec<Vec<usize>>,
    /// The same modulo 64, as bits: tasks that share no bit share no group.
    apart_bits: Vec<u64>,
    largest_apart_group: usize,
}

fn build(tasks: &Tasks) -> Built {
    let line = tasks.line;
    let count = tasks.listed_at.len();
    let leaders = line.zones();
    let mut zones = vec![Vec::new(); count];
    for (task, &listed) in tasks.listed_at.iter().enumerate() {
        zones[leaders[listed]].push(task);
    }
    zones.retain(|zone| zone.len() > 1);
    if zones.is_empty() && line.apart.is_empty() {
        return None;
    }
    let mut zone_of = vec![None; count];
    for (zone, members) in zones.iter().enumerate() {
        for &task in members {
            zone_of[task] = Some(zone);
        }
    }
    let index = line.task_index();
    let mut apart_groups = vec![Vec::new(); count];
    for (group, ids) in line.apart.iter().enumerate() {
        for id in ids {
            apart_groups[tasks.number[index[id.as_str()]]].push(group);
        }
    }
    let bits = |groups: &Vec<usize>| mask(groups.iter().map(|group| group % 64));
    let apart_bits = apart_groups.iter().map(bits).collect();
    let largest_apart_group = line.apart.iter().map(Vec::len).max().unwrap_or(0);
    Some(Box::new(Zoning {
        zones,
        zone_of,
        apart_groups,
        apart_bits,
        largest_apart_group,
    }))
}

impl Zoning {
    /// The `apart` groups that hold both tasks.
    fn conflicts(&self, task: usize, other: usize) -> usize {
        if self.apart_bits[task] & self.apart_bits[other] == 0 {
            return 0;
        }
        let shared = |group: &&usize| self.apart_groups[other].binary_search(group).is_ok();
        self.apart_groups[task].iter().filter(shared).count()
    }
}

impl Rule for Zoning {
    fn name(&self) -> &'static str {
        "the zoning"
    }

    /// The pairs that are wrongly joined, and those that are wrongly split. A split pair breaches
    /// both its stations.
    fn breaches(&self, load: &Load, _crew: usize) -> usize {
        let mut breaches = 0;
        let mut groups_seen = 0;
        for (place, task) in load.tasks().enumerate() {
            if let Some(zone) = self.zone_of[task] {
                let is_missing = |&&mate: &&usize| mate != task && !load.contains(mate);
                breaches += self.zones[zone].iter().filter(is_missing).count();
            }
            if groups_seen & self.apart_bits[task] != 0 {
                let earlier = load.tasks().take(place);
                breaches += earlier
                    .map(|other| self.conflicts(task, other))
                    .sum::<usize>();
            }
            groups_seen |= self.apart_bits[task];
        }
        breaches
    }

    fn admits(&self, load: &Load, task: usize, _crew: usize) -> bool {
        self.apart_groups[task].is_empty()
            || load.tasks().all(|other| self.conflicts(task, other) == 0)
    }

    fn freedom(&self, task: usize, _cycle_time: i64) -> Freedom {
        if self.zone_of[task].is_some() {
            Freedom::Tied
        } else if self.apart_groups[task].is_empty() {
            Freedom::Free
        } else {
            Freedom::Movable
        }
    }

    fn properties(&self) -> Properties {
        Properties {
            ignores_legs: true,
            least_stations: self.largest_apart_group,
            ..Properties::default()
        }
    }

    fn mates(&self, task: usize) -> &[usize] {
        self.zone_of[task].map_or(&[], |zone| &self.zones[zone])
    }
}

fn violations(line: &Line, plan: &Plan, _: &Evaluation) -> Vec<String> {
    let station_of = plan.station_of();
    let stations = |group: &[String]| -> Vec<usize> {
        group
            .iter()
            .filter_map(|id| station_of.get(id.as_str()).copied())
            .collect()
    };
    let distinct = |group: &[String]| stations(group).iter().collect::<FxHashSet<_>>().len();
    let mut found = Vec::new();
    for group in line.together.iter().filter(|group| distinct(group) > 1) {
        found.push(format!(
            "tasks {} must be together at one station",
            listing(group)
        ));
    }
    for group in line
        .apart
        .iter()
        .filter(|group| distinct(group) < stations(group).len())
    {
        found.push(format!(
            "tasks {} must be apart, each at its own station",
            listing(group)
        ));
    }
    found
}
