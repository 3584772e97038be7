//! The lines that are built into the program.

use crate::error::{Result, refuse};
use crate::line::Line;
use crate::line::text::{excerpt, listing};

pub(crate) struct Example {
    pub name: &'static str,
    pub summary: &'static str,
    /// The command that suits it.
    pub command: &'static str,
    pub json: &'static str,
}

macro_rules! examples {
    ($($name:literal, $command:literal, $summary:literal;)*) => {
        &[$(Example {
            name: $name,
            summary: $summary,
            command: $command,
            json: include_str!(concat!("../../instances/", $name, ".json")),
        },)*]
    };
}

pub(crate) const EXAMPLES: &[Example] = examples! {
    "e-bike", "balance", "An invented e-bike U-line: 40 tasks, 4 models";
    "kara10", "balance", "The papers' U-line: 10 tasks, 3 models";
    "kara10-parallel", "balance", "kara10 with parallel stations and zoning";
    "gear-cell", "balance", "An invented cell with walking and two machines";
    "pump-cell", "balance", "An invented cell for 3 models, with time studies";
    "mower-line", "balance", "An invented line with varying times, tools, limits";
    "shirt-line", "balance", "An invented sewing line with 9 people and their skills";
    "p19", "balance", "A two-sided U-line with shared operators";
    "tamura7", "stoppage", "A conveyor: 7 units, 6 stations";
    "tamura7-long", "stoppage", "The same with longer windows";
    "van-trim", "stoppage", "An invented trim conveyor: 60 vans, 8 stations";
    "level12", "level", "A demand to level: 12 units of 5 models";
};

impl Example {
    /// The example that a path stands for, if no file has that name.
    pub fn at(path: &std::path::Path) -> Option<&'static Self> {
        EXAMPLES
            .iter()
            .find(|example| path.as_os_str() == example.name && !path.is_file())
    }

    /// Whether an example's line was made up, rather than taken from a paper. Its source says so.
    #[cfg(feature = "tui")]
    pub fn is_invented(line: &Line) -> bool {
        line.source.starts_with("Invented")
    }

    pub fn named(name: &str) -> Result<&'static Self> {
        match EXAMPLES
            .iter()
            .find(|example| example.name == name.trim_end_matches(".json"))
        {
            Some(example) => Ok(example),
            None => refuse!(
                "there is no example \"{}\"; choose from {}",
                excerpt(name),
                listing(EXAMPLES.iter().map(|e| e.name))
            ),
        }
    }
}

/// A built-in line, by the name that `taktline examples` lists.
///
/// # Errors
/// If there is none of that name.
pub fn example(name: &str) -> Result<Line> {
    Ok(super::line_json::read(Example::named(name)?.json)?.line)
}
