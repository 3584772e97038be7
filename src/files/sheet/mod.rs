//! Tables as people keep them: CSV, TSV, xlsx, xls and ods.
//!
//! A misread gives a confident plan for the wrong line, so reading takes four separate steps:
//!
//! 1. [`cells`]: the cells as they are, with what is hidden and merged. [`table`] cuts each sheet
//!    into its tables and finds their headers.
//! 2. [`reading`]: a role for every row and column, each on some evidence, and a question wherever
//!    the evidence does not decide. [`survey`] does the same among the tables.
//! 3. [`choice`]: each answer is tried, and a question is put only if the lines differ.
//! 4. [`tasks`], [`precedence`], [`demand`] and [`pace`]: the line. [`account`] then lists whatever
//!    has no role, with the reason.
//!
//! [`skills`] reads the people of the line, from another of its tables or from a file of their own.
//!
//! A workbook that taktline wrote is read text for text by [`template`], for as long as it has
//! kept its shape.

mod account;
pub(super) mod cells;
mod choice;
pub(super) mod choices;
mod conveyor;
mod demand;
pub(crate) mod export;
mod field_cells;
mod labelled;
mod lists;
pub(super) mod numbers;
mod pace;
mod precedence;
mod reading;
mod review;
pub(super) mod role;
pub(crate) mod skills;
mod survey;
pub(super) mod table;
mod tasks;
mod template;
#[cfg(test)]
mod tests;
pub(super) mod words;

use std::rc::Rc;

pub(super) use self::cells::workbook::is_workbook;
use self::cells::{Sheet, delimited, workbook};
pub(crate) use self::choices::{Assumption, Choices, Question};
pub(crate) use self::field_cells::{amounts, copies, optional_count, set_cell};
pub(crate) use self::precedence::UNLINKED;
pub(crate) use self::review::Review;
pub(crate) use self::role::Role;
pub(super) use self::template::{write_delimited, write_workbook};
use super::{Loaded, decode};
use crate::error::{Result, refuse};
use crate::line::text::{excerpt, listing};

/// The tables of one file, and of the file with its precedence.
#[derive(Clone)]
pub(crate) struct Book {
    parts: Vec<Rc<Sheet>>,
    /// How many of them are the first file's.
    own_parts: usize,
    precedence_file: String,
    /// Whether taktline wrote it.
    is_template: bool,
    notices: Vec<String>,
}

impl Book {
    /// `encoding` is the one that the user has named for a text.
    pub fn read(bytes: &[u8], encoding: Option<&str>) -> Result<Self> {
        let (sheets, notice) = Self::sheets(bytes, encoding)?;
        Ok(Self::of(sheets, notice))
    }

    /// A file of skills, whose sheets are not cut into tables.
    pub fn read_whole(bytes: &[u8], encoding: Option<&str>) -> Result<Self> {
        let (sheets, notice) = Self::sheets(bytes, encoding)?;
        let mut book = Self::of(Vec::new(), notice);
        book.own_parts = sheets.len();
        book.parts = sheets.into_iter().map(Rc::new).collect();
        Ok(book)
    }

    fn sheets(bytes: &[u8], encoding: Option<&str>) -> Result<(Vec<Sheet>, Option<String>)> {
        if is_workbook(bytes) {
            return workbook::read(bytes);
        }
        let (text, notice) = decode::text_in(bytes, encoding)?;
        Ok((vec![delimited::read(&text)?], notice))
    }

    fn of(sheets: Vec<Sheet>, notice: Option<String>) -> Self {
        let is_template = sheets.iter().any(template::is_marked);
        let parts = sheets.into_iter().flat_map(|sheet| {
            if (is_template && template::is_fixed(&sheet))
                || template::is_saved_text(&sheet)
                || words::names_skills(&sheet.name)
            {
                vec![sheet]
            } else {
                table::parts::split(sheet)
            }
        });
        let parts: Vec<_> = parts.map(Rc::new).collect();
        Self {
            own_parts: parts.len(),
            parts,
            precedence_file: String::new(),
            is_template,
            notices: Vec::from_iter(notice),
        }
    }

    /// Takes the precedence from another file, which messages call by this name; or from none.
    pub fn set_precedence(&mut self, file: Option<(Self, String)>) {
        self.parts.truncate(self.own_parts);
        if let Some((book, name)) = file {
            self.parts.extend(book.parts);
            self.precedence_file = name;
        }
    }

    /// Takes the tables of the first file anew, and keeps the file of precedence.
    pub fn set_tables(&mut self, mut book: Self) {
        book.parts.extend(self.parts.drain(self.own_parts..));
        book.precedence_file = std::mem::take(&mut self.precedence_file);
        *self = book;
    }

    /// How many tables the first file has.
    pub fn tables(&self) -> usize {
        self.own_parts
    }

    /// The line of a workbook that is still as taktline wrote it.
    pub fn as_written(&self) -> Option<Result<Loaded>> {
        (self.is_template && self.parts.len() == self.own_parts)
            .then(|| template::read(&self.parts))?
    }

    /// The line, or else the question or the fault that stands in its way.
    pub fn interpret(&self, choices: &Choices) -> Result<Loaded> {
        let is_untold = *choices
            == Choices {
                encoding: choices.encoding.clone(),
                ..Choices::default()
            };
        match is_untold.then(|| self.as_written()).flatten() {
            Some(loaded) => loaded,
            None => self.review(choices)?.into_line(),
        }
    }

    pub fn review(&self, choices: &Choices) -> Result<Review> {
        choice::review(self, choices)
    }

    /// What a message calls a table.
    pub fn name_of(&self, part: usize) -> String {
        let sheet = &self.parts[part];
        let file = (part >= self.own_parts).then(|| self.precedence_file.clone());
        let name = (!sheet.name.is_empty()).then(|| format!("sheet \"{}\"", excerpt(&sheet.name)));
        let corner = sheet
            .part
            .and(sheet.corner())
            .map(|cell| format!("the table at {cell}"));
        let names: Vec<String> = [file, name, corner].into_iter().flatten().collect();
        if names.is_empty() {
            "the table".into()
        } else {
            names.join(", ")
        }
    }

    /// The choices that pick a table.
    pub fn choice_of(&self, part: usize) -> Choices {
        let sheet = &self.parts[part];
        Choices {
            sheet: (!sheet.name.is_empty()).then(|| sheet.name.clone()),
            table: sheet.part,
            ..Choices::default()
        }
    }

    /// The tables of the sheet with this name, or with this number from 1.
    fn parts_named(&self, name: &str) -> Result<Vec<usize>> {
        let own = &self.parts[..self.own_parts];
        let mut sheets: Vec<&str> = own.iter().map(|part| part.name.as_str()).collect();
        sheets.dedup();
        let is_called_so = |sheet: &&&str| words::plain(sheet.trim()) == words::plain(name.trim());
        let by_number = || sheets.get(name.parse::<usize>().ok()?.checked_sub(1)?);
        let exact = sheets.iter().find(|sheet| **sheet == name);
        let Some(found) = exact
            .or_else(|| sheets.iter().find(is_called_so))
            .or_else(by_number)
        else {
            let names = listing(sheets.iter().map(|sheet| format!("\"{sheet}\"")));
            refuse!("there is no sheet \"{name}\"; the file has {names}");
        };
        Ok((0..own.len())
            .filter(|&part| own[part].name == *found)
            .collect())
    }

    /// In a workbook that taktline wrote, the tables that may have the tasks.
    fn template_tasks(&self) -> Option<Vec<usize>> {
        let others = || (0..self.own_parts).filter(|&part| !template::is_fixed(&self.parts[part]));
        self.is_template.then(|| {
            self.parts_named(template::TASKS)
                .unwrap_or_else(|_| others().collect())
        })
    }
}

/// The rows of cells that a spreadsheet has put on the clipboard. Empty rows are among them.
pub(crate) fn pasted_rows(text: &str) -> Result<Vec<Vec<String>>> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    delimited::records(&text, '\t')
}
