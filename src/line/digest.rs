//! A digest of all in a line that a result depends on, so that a saved plan knows its line again.
//!
//! It is saved in files, so the same line must give the same digest in every release: whatever is
//! added to a line counts only where it is set.

use std::fmt::{self, Display, Write};

use super::fields::{CURRENT, Column, Kind, NAME, OF_A_STUDY, Record, VALUE};
use super::{Line, Model, Share, Time, Worker, list};

/// FNV-1a, written out because the hashers of libraries may change between releases.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Digest(u64);

impl Default for Digest {
    fn default() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }
}

impl Digest {
    const PRIME: u64 = 0x0100_0000_01b3;

    pub fn of(text: &str) -> Self {
        Self::default().with_bytes(text.as_bytes())
    }

    pub fn parse(text: &str) -> Option<Self> {
        u64::from_str_radix(text.strip_prefix('x')?, 16)
            .ok()
            .map(Self)
    }

    fn with_bytes(self, bytes: &[u8]) -> Self {
        let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(Self::PRIME);
        Self(bytes.iter().fold(self.0, step))
    }

    fn add(&mut self, fact: impl Display) {
        _ = writeln!(self, "{fact}");
    }

    fn of_record<R: Record>(record: &R, models: &[Model]) -> Self {
        let mut digest = Self::default();
        let is_label = |name| {
            let mut labels = [NAME, CURRENT, VALUE].into_iter().chain(OF_A_STUDY);
            labels.any(|label| label.name == name)
        };
        for field in R::FIELDS.iter().filter(|field| !is_label(field.name)) {
            if let Kind::Times(lens) = &field.kind {
                for time in (lens.get)(record) {
                    digest = digest.with_bytes(&time.millionths().to_le_bytes());
                }
            } else if field.is_set(record) {
                digest.add(field.name);
                digest.add(Column::from(field).text(record, models));
            }
        }
        digest
    }
}

impl Write for Digest {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        *self = self.with_bytes(text.as_bytes());
        Ok(())
    }
}

/// The letter keeps a spreadsheet from reading it as a number.
impl Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "x{:016x}", self.0)
    }
}

impl Line {
    /// A text for each setting of variation and equipment, and each worker, that the line has.
    pub(crate) fn floor_facts(&self) -> Vec<String> {
        let mut facts = Vec::new();
        facts.extend(self.variation.map(|share| format!("variation {share}")));
        facts.extend(self.risk.map(|share| format!("risk {share}")));
        facts.extend(
            self.tools_per_station
                .map(|most| format!("tools per station {most}")),
        );
        facts.extend(
            self.tool_stock
                .iter()
                .map(|(tool, copies)| format!("stock {copies} {tool}")),
        );
        facts.extend(
            self.limits
                .iter()
                .map(|(name, most)| format!("limit {most} {name}")),
        );
        for worker in &self.workers {
            let Worker {
                name,
                efficiency,
                times,
                absent,
                ..
            } = worker;
            let efficiency = efficiency.unwrap_or(Share::ONE);
            let cannot = list::join(&worker.cannot);
            let times = times.iter().map(|(id, times)| {
                format!("{id}={}", list::join(times.iter().map(Time::to_string)))
            });
            facts.push(format!(
                "worker {absent} {efficiency} {name}; {cannot}; {}",
                list::join(times)
            ));
        }
        facts
    }

    /// Names, the order of the tasks, the current plan, value classes and readings play no part in it.
    pub(crate) fn digest(&self) -> Digest {
        let mut digest = Digest::default();
        digest.add(self.layout);
        digest.add(self.cycle_time().unwrap_or_default());
        for model in &self.models {
            digest.add(&model.name);
            digest.add(model.demand);
        }
        let tasks = self.tasks.iter();
        let tasks = tasks.map(|task| Digest::of_record(task, &self.models).0);
        digest.add(tasks.fold(0, u64::wrapping_add));
        for (name, groups) in [("together", &self.together), ("apart", &self.apart)] {
            for group in groups {
                digest.add(name);
                group.iter().for_each(|id| digest.add(id));
            }
        }
        for (name, count) in [
            ("parallel", self.parallel),
            ("operators", self.head_count()),
        ] {
            if let Some(count) = count {
                digest.add(format_args!("{name} {count}"));
            }
        }
        if let Some(crossing) = self.crossing.filter(|&time| time > Time::ZERO) {
            digest.add(format_args!("crossing {crossing}"));
        }
        for fact in self.floor_facts() {
            digest.add(fact);
        }
        for station in &self.conveyor {
            digest.add(Digest::of_record(station, &self.models));
        }
        digest
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::{Layout, Pace, Task};

    fn line() -> Line {
        Line {
            pace: Some(Pace::CycleTime(10.into())),
            models: vec![Model::new("A", 2), Model::new("B", 1)],
            tasks: vec![Task::new("a", [4, 5]), Task::new("b", [6, 3]).after(["a"])],
            ..Line::default()
        }
    }

    fn after(edit: fn(&mut Line)) -> Digest {
        let mut line = line();
        edit(&mut line);
        line.digest()
    }

    #[test]
    fn only_what_a_result_depends_on_counts() {
        let same: [fn(&mut Line); 7] = [
            |line| line.crossing = Some(Time::ZERO),
            |line| line.tasks[0].readings = vec![4.into()],
            |line| line.name = "Fans".into(),
            |line| line.tasks[0].name = "Frame".into(),
            |line| line.tasks[0].current = "Anna".into(),
            |line| line.tasks.reverse(),
            |line| line.pace = Some(Pace::AvailableTime(30.into())),
        ];
        let other: [fn(&mut Line); 15] = [
            |line| line.risk = "5%".parse().ok(),
            |line| line.tools_per_station = Some(2),
            |line| _ = line.tool_stock.insert("press".into(), 1),
            |line| _ = line.limits.insert("space".into(), 1.into()),
            |line| line.crossing = Some(1.into()),
            |line| line.tasks[0].walk = 1.into(),
            |line| line.tasks[0].times.reverse(),
            |line| line.tasks[1].after.clear(),
            |line| line.tasks[1].station = Some(1),
            |line| line.tasks.truncate(1),
            |line| line.models[1].demand = 2,
            |line| line.pace = Some(Pace::CycleTime(11.into())),
            |line| line.layout = Layout::Straight,
            |line| line.apart = vec![vec!["a".into(), "b".into()]],
            |line| line.parallel = Some(0),
        ];
        let digest = line().digest();
        assert_eq!(same.map(after), [digest; 7]);
        assert!(!other.map(after).contains(&digest));
    }

    #[test]
    fn it_never_changes() {
        // The first is a test vector of FNV-1a.
        assert_eq!(Digest::of("a").to_string(), "xaf63dc4c8601ec8c");
        assert_eq!(Some(line().digest()), Digest::parse("x4aba47b882eba865"));
    }
}
