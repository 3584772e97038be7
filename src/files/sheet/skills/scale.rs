//! What the cells of a matrix mean.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::grid::Grid;
use super::own::pace;
use crate::error::{Result, refuse};
use crate::files::sheet::cells::Cell;
use crate::files::sheet::choices::{Assumption, Choices, Question, pairs};
use crate::files::sheet::numbers::{Times, looks_numeric, magnitude};
use crate::files::sheet::words::{self, is_cross, plain};
use crate::line::text::{excerpt, listing};
use crate::line::{Line, Share, Time};

/// Whole numbers up to this may be levels.
const HIGHEST_LEVEL: f64 = 5.0;
/// The usual scales of levels that are no numbers, each from its lowest.
const LEVELS: [&[&str]; 2] = [&["i", "l", "u", "o"], &["◔", "◑", "◕", "●"]];
/// What people's efficiencies mostly are, and their own times against the standard.
const USUAL_PACES: RangeInclusive<f64> = 0.3..=1.5;
const USUAL_TIMES: RangeInclusive<f64> = 0.5..=3.0;
/// A reading fits if this share of the numbers is usual for it.
const FITTING: f64 = 0.9;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Skill {
    Cannot,
    Can,
    Pace(Share),
    Time(Time),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Numbers {
    /// 1 and 0.
    Marks,
    Percentages,
    Times,
}

pub(super) struct Scale {
    /// By their plain text. They hold over all else.
    levels: BTreeMap<String, Skill>,
    numbers: Numbers,
    /// A cross is a tick, unless something else is.
    cross: Option<Skill>,
    blank: Option<Skill>,
    times: Times,
}

/// A spreadsheet may write the level 4 as 4.0.
fn level_of(text: &str) -> String {
    plain(text).trim_end_matches(".0").into()
}

fn levels(choices: &Choices) -> Result<BTreeMap<String, Skill>> {
    let level = |(level, meaning): (&str, &str)| {
        let skill = match words::can_do(meaning) {
            _ if level.is_empty() => refuse!("write the levels as 1=no,2=75%,3=yes"),
            Some(true) => Skill::Can,
            Some(false) => Skill::Cannot,
            None => Skill::Pace(pace(meaning)?),
        };
        Ok((level_of(level), skill))
    };
    let levels: Result<_> = pairs(&choices.skill_levels).map(level).collect();
    levels.map_err(|error| error.at("the skill levels"))
}

/// The ways in which plants use their levels, given from the lowest.
fn readings_of(levels: &[&str]) -> Vec<(String, Choices)> {
    let reading = |lowest: &[&str]| {
        let meanings = lowest.iter().chain(std::iter::repeat(&"yes"));
        let pairs = levels
            .iter()
            .zip(meanings)
            .map(|(level, it)| format!("{level}={it}"));
        Choices {
            skill_levels: pairs.collect(),
            ..Choices::default()
        }
    };
    let (first, second) = (levels[0], levels[1]);
    vec![
        (
            format!("levels: {first} cannot yet, {second} works at 75%, the others at standard"),
            reading(&["no", "75%"]),
        ),
        (
            format!("levels: {first} works at 50%, {second} at 75%, the others at standard"),
            reading(&["50%", "75%"]),
        ),
        (
            format!("levels: {first} cannot yet, the others work at standard"),
            reading(&["no"]),
        ),
        ("levels that all work at standard".into(), reading(&[])),
    ]
}

impl Scale {
    /// With a question, it is the scale of the first answer.
    pub fn of(grid: &Grid, line: &Line, choices: &Choices) -> Result<(Self, Option<Question>)> {
        let levels = levels(choices)?;
        let filled = grid.cells().filter_map(|(cell, task)| Some((cell?, task)));
        let open = filled
            .clone()
            .filter(|it| !levels.contains_key(&level_of(it.0.text())));
        let sizes = open.clone().filter(|it| looks_numeric(it.0));
        let sizes = sizes.filter_map(|(cell, task)| Some((magnitude(cell)?, task)));
        let sizes: Vec<(f64, usize)> = sizes.filter(|it| it.0 != 0.0).collect();
        let texts: BTreeSet<String> = open.clone().map(|it| level_of(it.0.text())).collect();
        let told = choices.side([Assumption::OwnTimes, Assumption::Percentages]);
        let (numbers, question) = match told {
            Some(Assumption::OwnTimes) => (Numbers::Times, None),
            Some(_) => (Numbers::Percentages, None),
            None => numbers(&sizes, &texts, line),
        };
        let mut scale = Self {
            times: Times::new(open.map(|it| it.0), grid.separator, None),
            levels,
            numbers,
            cross: None,
            blank: None,
        };
        let question = match question.filter(|_| choices.skill_levels.is_empty()) {
            Some(question) => Some(question),
            None => scale.settle_marks(grid, choices),
        };
        match question {
            Some(question) => {
                let (scale, _) = Self::of(grid, line, &choices.and(&question.answers[0].choices))?;
                Ok((scale, Some(question)))
            }
            None => Ok((scale, None)),
        }
    }

    /// Decides what a cross and a blank mean, by what else there is.
    fn settle_marks(&mut self, grid: &Grid, choices: &Choices) -> Option<Question> {
        let (mut has_yes, mut has_no, mut has_cross) = (false, false, false);
        let mut able = BTreeSet::new();
        for (cell, task) in grid.cells() {
            match cell.map(|cell| (is_cross(cell.text()), self.read(Some(cell)))) {
                Some((true, _)) if !self.levels.contains_key("x") => has_cross = true,
                Some((_, Ok(Skill::Cannot))) => has_no = true,
                Some(_) => {
                    has_yes = true;
                    able.insert(task);
                }
                None => {}
            }
        }
        self.cross = has_cross.then_some(if has_yes { Skill::Cannot } else { Skill::Can });
        if grid.cells().all(|it| it.0.is_some()) {
            return None;
        }
        let is_sparse = has_yes && self.numbers != Numbers::Marks && able.len() < grid.tasks.len();
        // Below the lowest level there is only "cannot".
        let says_both =
            self.levels.is_empty() && ((has_yes && (has_no || has_cross)) || (has_no && has_cross));
        self.blank = Some(
            match choices.side([Assumption::BlankCan, Assumption::BlankCannot]) {
                Some(Assumption::BlankCan) => Skill::Can,
                None if says_both || is_sparse => {
                    return Some(Question::new(
                        "a blank in the skills matrix could mean two things".into(),
                        [
                            (
                                "cannot do the task",
                                Choices::assuming(Assumption::BlankCannot),
                            ),
                            (
                                "can do it, as usual",
                                Choices::assuming(Assumption::BlankCan),
                            ),
                        ],
                    ));
                }
                None if !has_yes && !has_cross && self.levels.is_empty() => Skill::Can,
                _ => Skill::Cannot,
            },
        );
        None
    }

    pub fn read(&mut self, cell: Option<&Cell>) -> Result<Skill> {
        let Some(cell) = cell.filter(|cell| !cell.text().is_empty()) else {
            return Ok(self.blank.unwrap_or(Skill::Cannot));
        };
        cell.check()?;
        let text = cell.text();
        let is_number = looks_numeric(cell);
        let size = magnitude(cell).filter(|_| is_number);
        Ok(
            match (self.levels.get(&level_of(text)), words::can_do(text)) {
                (Some(&level), _) => level,
                _ if is_cross(text) => self.cross.unwrap_or(Skill::Can),
                _ if size == Some(0.0) || text.trim_end_matches([' ', '%']) == "0" => Skill::Cannot,
                (_, Some(true)) => Skill::Can,
                (_, Some(false)) => Skill::Cannot,
                _ if text.ends_with('%') => Skill::Pace(pace(text)?),
                _ if is_number && self.numbers == Numbers::Percentages => Skill::Pace(pace(text)?),
                _ if is_number && self.numbers == Numbers::Times => {
                    Skill::Time(self.times.read(cell)?)
                }
                _ if size == Some(1.0) && self.levels.is_empty() => Skill::Can,
                _ => refuse!(
                    "\"{0}\" is no mark, percentage, time or known level; mend it, \
                 or say what it means, as in --skill-levels {0}=80%",
                    excerpt(text)
                ),
            },
        )
    }

    pub fn describe(&self) -> String {
        let meaning = |skill: Skill| match skill {
            Skill::Cannot => "cannot".into(),
            Skill::Pace(pace) => pace.to_string(),
            Skill::Can | Skill::Time(_) => "can".into(),
        };
        let kind = match self.numbers {
            Numbers::Marks if self.levels.is_empty() => "marks",
            Numbers::Marks => "levels",
            Numbers::Percentages => "percentages of the standard pace",
            Numbers::Times => "own times",
        };
        let levels = self
            .levels
            .iter()
            .map(|(level, &skill)| (level.as_str(), Some(skill)));
        let marks = levels.chain([("x", self.cross), ("a blank", self.blank)]);
        let marks = marks.filter_map(|(mark, it)| Some(format!("{mark} is {}", meaning(it?))));
        std::iter::once(kind.into())
            .chain(marks)
            .collect::<Vec<String>>()
            .join(", ")
    }
}

/// What the numbers are, going by their sizes. `texts` are all cells, and `sizes` the numbers but 0.
fn numbers(
    sizes: &[(f64, usize)],
    texts: &BTreeSet<String>,
    line: &Line,
) -> (Numbers, Option<Question>) {
    let as_times = (
        "each person's own times".to_owned(),
        Choices::assuming(Assumption::OwnTimes),
    );
    for scale in LEVELS {
        if scale[..3].iter().any(|&level| texts.contains(level)) {
            let doubt = format!("the skills matrix has the levels {}", listing(scale));
            return (
                Numbers::Marks,
                Some(Question::new(doubt, readings_of(scale))),
            );
        }
    }
    let most = sizes.iter().map(|it| it.0).fold(0.0, f64::max);
    if texts.iter().any(|text| text.ends_with('%')) {
        return (Numbers::Percentages, None);
    } else if most <= HIGHEST_LEVEL && sizes.iter().all(|it| it.0.fract() == 0.0) {
        let levels = &["1", "2", "3", "4", "5"][..(most as usize).max(2)];
        let doubt =
            format!("the skills matrix has numbers up to {most}, which could mean several things");
        let answers = readings_of(levels).into_iter().chain([as_times]);
        return (
            Numbers::Marks,
            (most > 1.0).then(|| Question::new(doubt, answers)),
        );
    }
    let fits = |is_usual: &dyn Fn(f64, usize) -> bool| {
        sizes.iter().filter(|it| is_usual(it.0, it.1)).count() as f64
            >= FITTING * sizes.len() as f64
    };
    let standard = |task: usize| {
        line.tasks[task]
            .times
            .iter()
            .max()
            .map_or(0.0, |it| it.to_f64())
    };
    let are_times = fits(&|size, task| USUAL_TIMES.contains(&(size / standard(task))));
    let are_paces = [1.0, 100.0]
        .iter()
        .any(|whole| fits(&|size, _| USUAL_PACES.contains(&(size / whole))));
    let as_paces = (
        "percentages of the standard pace".into(),
        Choices::assuming(Assumption::Percentages),
    );
    match (are_times, are_paces) {
        (true, false) => (Numbers::Times, None),
        (false, true) => (Numbers::Percentages, None),
        _ => {
            let doubt = "the numbers of the skills matrix could be times or percentages".into();
            (
                Numbers::Times,
                Some(Question::new(doubt, [as_times, as_paces])),
            )
        }
    }
}
