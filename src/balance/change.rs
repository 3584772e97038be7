//! A plan beside the one that it replaces: the stations' names, and the tasks that move.

use rustc_hash::{FxHashMap, FxHashSet};

use super::identities::identities;
use super::{Balance, LoadRule, Move, Plan, Station};
use crate::line::{Line, Mix};

impl Balance {
    /// The same result as a change from an old plan, whose stations hand on their names. If they
    /// have none, and stations have opened or closed among them, their old numbers become names.
    pub(crate) fn replacing(mut self, line: &Line, old: &Plan, open_anywhere: bool) -> Self {
        let count = self.plan.stations.len();
        let by_number: Vec<_> = (0..count)
            .map(|k| Some(k).filter(|&k| k < old.stations.len()))
            .collect();
        let pairs = self.plan.changes_since(old).map(|(_, from, to)| (from, to));
        let anywhere = open_anywhere.then(|| identities(pairs, old.stations.len(), count));
        let moves = |was: &[Option<usize>]| self.plan.moves(old, |from, to| was[to] == Some(from));
        let shifted = anywhere.filter(|was| moves(was).len() < moves(&by_number).len());
        let was = shifted.as_ref().unwrap_or(&by_number);
        self.moves = Some(moves(was));
        for (station, was) in self.plan.stations.iter_mut().zip(was) {
            station.name = match was.map(|was| (was, old.stations[was].name.as_str())) {
                Some((was, "")) if shifted.is_some() => (was + 1).to_string(),
                Some((_, name)) => name.into(),
                None => String::new(),
            };
        }
        self.plan.name_new_stations(&old.stations);
        self.was = open_anywhere.then(|| was.iter().map(|was| was.map(|k| k + 1)).collect());
        self.before = Some(Box::new(old.under_conditions_of(&self.plan, line)));
        self
    }

    /// The same result with its moves since an old plan, once its stations have their names.
    pub(crate) fn compared_with(self, line: &Line, old: &Plan, open_anywhere: bool) -> Self {
        if open_anywhere && self.plan.stations.iter().all(|it| it.name.is_empty()) {
            return self.replacing(line, old, true);
        }
        let stations = 0..self.plan.stations.len();
        let was = open_anywhere.then(|| {
            let numbers = (0..old.stations.len()).map(|k| (old.place_name(k), k + 1));
            let numbers: FxHashMap<String, usize> = numbers.collect();
            let was = stations.map(|k| numbers.get(&self.plan.place_name(k)).copied());
            was.collect::<Vec<_>>()
        });
        Self {
            moves: Some(match &was {
                Some(was) => self.plan.moves(old, |from, to| was[to] == Some(from + 1)),
                None => self.plan.moves_since(old),
            }),
            was,
            before: Some(Box::new(old.under_conditions_of(&self.plan, line))),
            ..self
        }
    }
}

impl Plan {
    /// The tasks of both plans whose station differs: by its name if it has one in both, and else
    /// by its number.
    pub(crate) fn moves_since(&self, old: &Self) -> Vec<Move> {
        self.moves(old, |from, to| {
            match [&old.stations[from].name, &self.stations[to].name] {
                [was, is] if was.is_empty() || is.is_empty() => from == to,
                [was, is] => was == is,
            }
        })
    }

    /// `is_same` tells whether an old station and a new one, each from 0, are the same.
    fn moves(&self, old: &Self, is_same: impl Fn(usize, usize) -> bool) -> Vec<Move> {
        let changes = self.changes_since(old);
        let moved = changes.filter(|&(_, from, to)| !is_same(from, to));
        moved
            .map(|(id, from, to)| Move {
                id: id.clone(),
                from: from + 1,
                to: to + 1,
            })
            .collect()
    }

    /// Each task of both plans, with its old station and its new one.
    fn changes_since<'a>(
        &'a self,
        old: &'a Self,
    ) -> impl Iterator<Item = (&'a String, usize, usize)> {
        let was = old.station_of();
        let stations = self.stations.iter().enumerate();
        let placed = stations.flat_map(|(k, station)| station.ids().map(move |id| (id, k)));
        placed.filter_map(move |(id, k)| Some((id, *was.get(id.as_str())?, k)))
    }

    /// These stations at another plan's cycle time and demand. They keep their launch order if it
    /// still makes that mix, and else get an even one.
    fn under_conditions_of(&self, other: &Self, line: &Line) -> Self {
        let mut plan = Self {
            cycle_time: other.cycle_time,
            crossing: other.crossing,
            variation: other.variation,
            risk: other.risk,
            load_rule: LoadRule::None,
            demand: other.demand.clone(),
            fixed_sequence: false,
            ..self.clone()
        };
        if plan.check_sequence(line).is_err() {
            plan.sequence = Mix::minimum_part_set(&other.demand)
                .map_or_else(|_| other.sequence.clone(), |mix| mix.named(&mix.spread()));
        }
        plan
    }

    /// Where stations have names, one at the end that has none goes on from the number of the one
    /// before it ("St 20", "St 30", then "St 40"). Any other is called new. None takes the name of
    /// an old station.
    pub(super) fn name_new_stations(&mut self, old: &[Station]) {
        let Some(last_named) = self.stations.iter().rposition(|it| !it.name.is_empty()) else {
            return;
        };
        let names = self.stations.iter().chain(old).map(|it| it.name.clone());
        let numbers = (1..).zip(old).filter(|(_, it)| it.name.is_empty());
        let numbers = numbers.map(|(number, _): (usize, _)| number.to_string());
        let mut taken: FxHashSet<String> = names.chain(numbers).collect();
        for k in 0..self.stations.len() {
            if !self.stations[k].name.is_empty() {
                continue;
            }
            let back = |steps: usize| numbered(&self.stations[k.checked_sub(steps)?].name);
            let next = back(1).filter(|_| k > last_named).map(|(stem, last)| {
                let step = back(2).filter(|earlier| earlier.0 == stem);
                let step = step.and_then(|(_, earlier)| last.checked_sub(earlier));
                format!("{stem}{}", u64::from(last) + u64::from(step.unwrap_or(1)))
            });
            let new = (1..=taken.len() + 1).map(|number| format!("New {number}"));
            let name = next.into_iter().chain(new).find(|it| !taken.contains(it));
            self.stations[k].name = name.unwrap_or_default();
            taken.insert(self.stations[k].name.clone());
        }
    }
}

/// What stands before the number at the end of a name, and that number.
fn numbered(name: &str) -> Option<(&str, u32)> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, name[stem.len()..].parse().ok()?))
}

#[cfg(test)]
mod tests {
    use crate::balance::{Plan, Station};

    #[test]
    fn new_stations_are_named_like_the_old() {
        for (old, expected) in [
            ("||", "S1|S2|S3"),
            ("10|20||", "S10|S20|S30|S40"),
            ("St 1|", "St 1|St 2"),
            ("Anna|Ben||", "Anna|Ben|New 1|New 2"),
            ("10||20|", "S10|New 1|S20|S21"),
            ("3|2|", "S3|S2|New 1"),
        ] {
            let station = |name: &str| Station {
                name: name.into(),
                ..Station::default()
            };
            let mut plan = Plan {
                stations: old.split('|').map(station).collect(),
                ..Plan::default()
            };
            plan.name_new_stations(&[]);
            let labels: Vec<_> = (0..plan.stations.len()).map(|k| plan.label(k)).collect();
            assert_eq!(labels.join("|"), expected);
        }
    }
}
