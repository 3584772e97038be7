//! Boxes that open over a screen and take all keys until they close.

mod add_column;
mod browser;
mod dialog;
mod form;
pub(super) mod forms;
mod import;
mod improve;
mod notice;
mod plans;
mod questions;
mod skills;
mod swap;
mod team;
mod window;

pub(super) use self::add_column::AddColumn;
pub(super) use self::browser::Browser;
pub(super) use self::dialog::{Dialog, Response};
#[cfg(test)]
pub(super) use self::form::Form;
pub(super) use self::import::{Import, Source};
pub(super) use self::improve::Improve;
pub(super) use self::notice::Notice;
pub(super) use self::plans::Plans;
pub(super) use self::questions::{ChangedOnDisk, Recover, Unsaved};
pub(super) use self::skills::SkillsQuestion;
pub(super) use self::swap::Swap;
pub(super) use self::team::Team;
