//! A study's finished runs, and the CSV file that each is appended to.
//!
//! The columns are the factors, then `seed`, `setup` and `stop`, then the figures.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use rustc_hash::FxHashSet;

use crate::error::{Error, Result, refuse};
use crate::line::limits;
use crate::line::text::{decimal, excerpt, guarded, listing, unguarded};

/// The columns between the factors and the figures.
const MIDDLE: [&str; 3] = ["seed", "setup", "stop"];
/// Three more than a time has, so that an analysis of the file agrees with that of the runs.
const DECIMALS: usize = 9;
/// A long study outgrows the limit on other files.
const MOST_BYTES: u64 = 4 * limits::FILE_BYTES;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Entry {
    pub levels: Vec<String>,
    pub seed: u64,
    /// A fingerprint of the line, the goal and the budget.
    pub setup: String,
    pub stop: String,
    /// Absent where undefined, or where the run found nothing.
    pub figures: Vec<Option<f64>>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct RunLog {
    pub factors: Vec<String>,
    pub figures: Vec<String>,
    pub entries: Vec<Entry>,
}

fn csv_row(fields: impl IntoIterator<Item = String>) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    // Writing to memory cannot fail.
    _ = writer.write_record(fields);
    writer.into_inner().unwrap_or_default()
}

impl Entry {
    pub(super) fn row(&self) -> Vec<u8> {
        let figures = self.figures.iter().map(|figure| {
            figure
                .map(|figure| decimal(figure, DECIMALS))
                .unwrap_or_default()
        });
        let middle = [self.seed.to_string(), self.setup.clone(), self.stop.clone()];
        csv_row(
            self.levels
                .iter()
                .map(|level| guarded(level))
                .chain(middle)
                .chain(figures),
        )
    }
}

impl RunLog {
    fn header(&self) -> Vec<u8> {
        csv_row(
            self.factors
                .iter()
                .cloned()
                .chain(MIDDLE.map(String::from))
                .chain(self.figures.iter().cloned()),
        )
    }

    /// Where the named figure stands in each entry.
    pub fn figure(&self, name: &str) -> Result<usize> {
        match self
            .figures
            .iter()
            .position(|figure| *figure == name.replace('-', "_"))
        {
            Some(figure) => Ok(figure),
            None => refuse!(
                "the runs have no figure \"{}\"; choose from {}",
                excerpt(name),
                listing(&self.figures)
            ),
        }
    }

    pub fn to_csv(&self) -> Vec<u8> {
        self.entries.iter().fold(self.header(), |mut bytes, entry| {
            bytes.extend(entry.row());
            bytes
        })
    }

    /// A last row with no line ending was cut short by a kill, and is left out.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let unreadable =
            |error: csv::Error| Error::input(format!("this is not the CSV of a study: {error}"));
        let mut reader = csv::Reader::from_reader(whole_rows(bytes));
        let header: Vec<String> = reader
            .headers()
            .map_err(unreadable)?
            .iter()
            .map(String::from)
            .collect();
        let Some(split) = header
            .windows(MIDDLE.len())
            .position(|middle| middle == MIDDLE)
            .filter(|_| header.starts_with(&["file".into(), "method".into()]))
        else {
            refuse!(
                "this is not the CSV of a study, which has the columns file, method, …, seed, \
                 setup and stop"
            );
        };
        let mut log = Self {
            factors: header[..split].to_vec(),
            figures: header[split + MIDDLE.len()..].to_vec(),
            entries: Vec::new(),
        };
        for (row, record) in (2..).zip(reader.records()) {
            let record = record.map_err(unreadable)?;
            let number = |field: &str| {
                if field.is_empty() {
                    Some(None)
                } else {
                    field
                        .parse::<f64>()
                        .ok()
                        .filter(|n| n.is_finite())
                        .map(Some)
                }
            };
            let figures = record.iter().skip(split + MIDDLE.len()).map(number);
            let Some((seed, figures)) = record[split].parse().ok().zip(figures.collect()) else {
                refuse!("row {row}: the seed and the figures must be numbers");
            };
            let levels = record
                .iter()
                .take(split)
                .map(|level| unguarded(level).into())
                .collect();
            log.entries.push(Entry {
                levels,
                seed,
                setup: record[split + 1].into(),
                stop: record[split + 2].into(),
                figures,
            });
        }
        Ok(log)
    }

    /// Adds the other's runs that this one lacks.
    pub fn merge(&mut self, other: Self) -> Result<()> {
        if (&self.factors, &self.figures) != (&other.factors, &other.figures) {
            refuse!("it holds a study with other columns; name another file");
        }
        self.check_setups(
            other
                .entries
                .iter()
                .map(|entry| (&entry.levels[0], &entry.setup)),
        )?;
        let mut seen: FxHashSet<_> = self
            .entries
            .iter()
            .map(|entry| (entry.levels.clone(), entry.seed))
            .collect();
        self.entries.extend(
            other
                .entries
                .into_iter()
                .filter(|entry| seen.insert((entry.levels.clone(), entry.seed))),
        );
        Ok(())
    }

    pub(super) fn check_setups<'a>(
        &self,
        mut setups: impl Iterator<Item = (&'a String, &'a String)>,
    ) -> Result<()> {
        let known: rustc_hash::FxHashMap<_, _> = self
            .entries
            .iter()
            .map(|entry| (&entry.levels[0], &entry.setup))
            .collect();
        match setups.find(|(file, setup)| known.get(file).is_some_and(|known| known != setup)) {
            Some((file, _)) => {
                refuse!("its runs of {file} had another line, goal or budget; name another file")
            }
            None => Ok(()),
        }
    }

    /// Takes in the runs that the file already has, and leaves it ready for more.
    pub(super) fn resume(&mut self, path: &Path) -> Result<File> {
        let mut file = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(path)
            .map_err(unwritable)?;
        let mut bytes = Vec::new();
        (&mut file)
            .take(MOST_BYTES)
            .read_to_end(&mut bytes)
            .map_err(unwritable)?;
        if bytes.is_empty() {
            file.write_all(&self.header()).map_err(unwritable)?;
        } else {
            self.merge(Self::parse(&bytes)?)?;
            File::options()
                .write(true)
                .open(path)
                .and_then(|file| file.set_len(whole_rows(&bytes).len() as u64))
                .map_err(unwritable)?;
        }
        Ok(file)
    }
}

fn whole_rows(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes
        .iter()
        .rposition(|&byte| byte == b'\n')
        .map_or(0, |last| last + 1)]
}

#[expect(
    clippy::needless_pass_by_value,
    reason = "made to be passed to map_err"
)]
pub(super) fn unwritable(error: std::io::Error) -> Error {
    Error::input(format!("cannot write the results: {error}"))
}
