//! Today's stations, from the labels that the tasks carry.

use rustc_hash::FxHashMap;

use super::Line;

/// A station or an operator of the line as it runs today.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct CurrentStation<'a> {
    /// As its first task spells it.
    pub label: &'a str,
    /// Places in [`Line::tasks`], in the order of that list.
    pub tasks: Vec<usize>,
}

/// What labels cannot say of a plan that was accepted as the current one. Each part is passed over
/// once an edit has made it wrong.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct CurrentOrder {
    /// The labels, in the order of the flow.
    pub stations: Vec<String>,
    /// The ids of the tasks on the back leg of a U.
    pub back: Vec<String>,
    /// All ids in working order, where machines make that matter.
    pub tasks: Vec<String>,
    /// The launch order, by model name.
    pub sequence: Vec<String>,
}

impl CurrentOrder {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl CurrentStation<'_> {
    /// Every run of digits in its label, so that "Line 2, St 10" follows "Line 2, St 9".
    pub fn numbers(&self) -> Vec<u64> {
        let runs = self.label.split(|c: char| !c.is_ascii_digit());
        runs.filter_map(|digits| digits.parse().ok()).collect()
    }
}

impl Line {
    pub(crate) fn has_current_plan(&self) -> bool {
        let mut labels = self.tasks.iter().map(|task| task.current.trim());
        labels.any(|label| !label.is_empty())
    }

    /// The stations in the order of the flow: as recorded, if all are; by the numbers in their
    /// labels where each has one and no two are alike; and else as they first appear. Gaps in the
    /// numbers are closed.
    ///
    /// Labels that differ only in case or spacing are one station. A task with no label is in none.
    pub(crate) fn current_stations(&self) -> Vec<CurrentStation<'_>> {
        let mut stations = Vec::new();
        let mut known = FxHashMap::default();
        for (t, task) in self.tasks.iter().enumerate() {
            let label = task.current.trim();
            if label.is_empty() {
                continue;
            }
            let station = *known.entry(plain(label)).or_insert_with(|| {
                stations.push(CurrentStation {
                    label,
                    tasks: Vec::new(),
                });
                stations.len() - 1
            });
            stations[station].tasks.push(t);
        }
        let recorded = self.current_order.stations.iter();
        let places: FxHashMap<String, usize> = recorded.map(|it| plain(it)).zip(0..).collect();
        if known.keys().all(|label| places.contains_key(label)) {
            stations.sort_by_cached_key(|station| places[&plain(station.label)]);
            return stations;
        }
        let mut numbered: Vec<_> = stations.iter().map(CurrentStation::numbers).collect();
        numbered.sort_unstable();
        numbered.dedup();
        if numbered.len() == stations.len() && numbered.iter().all(|found| !found.is_empty()) {
            stations.sort_by_cached_key(CurrentStation::numbers);
        }
        stations
    }

    /// With no cycle time to meet, a rebalance seeks the shortest one for the line's head count,
    /// or else for today's.
    pub(crate) fn head_count_for_rebalance(&self) -> Option<usize> {
        let today = || Some(self.current_stations().len()).filter(|&stations| stations > 0);
        self.operators
            .or(self.head_count())
            .or_else(today)
            .filter(|_| self.pace.is_none())
    }
}

/// Lower case with no spaces, but for one between two numbers: "1 2" is not "12".
fn plain(label: &str) -> String {
    let mut plain = String::new();
    for word in label.split_whitespace() {
        if plain.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
            plain.push(' ');
        }
        plain.push_str(&word.to_lowercase());
    }
    plain
}

#[cfg(test)]
mod tests {
    use crate::line::{Line, Task};

    /// Each station as its label and its tasks, from the labels of tasks 0, 1, 2 …
    fn stations(labels: &str) -> String {
        let task = |label: &str| Task {
            current: label.into(),
            ..Task::default()
        };
        let line = Line {
            tasks: labels.split('|').map(task).collect(),
            ..Line::default()
        };
        let stations = line.current_stations();
        assert_eq!(line.has_current_plan(), !stations.is_empty());
        let shown = stations.iter().map(|s| format!("{}{:?}", s.label, s.tasks));
        shown.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn stations_go_by_their_numbers_or_else_as_they_appear() {
        for (labels, expected) in [
            ("St 10|St 2|st2| ST  10 ", "St 2[1, 2] St 10[0, 3]"),
            ("30|10| |20", "10[1] 20[3] 30[0]"),
            ("L2-10|L2-9|L1-11", "L1-11[2] L2-9[1] L2-10[0]"),
            ("Zoë|Anna|ZOË", "Zoë[0, 2] Anna[1]"),
            ("2|Packing|1", "2[0] Packing[1] 1[2]"),
            ("2L|1R|1L", "2L[0] 1R[1] 1L[2]"),
            ("12|1 2", "1 2[1] 12[0]"),
            ("| ", ""),
        ] {
            assert_eq!(stations(labels), expected);
        }
    }
}
