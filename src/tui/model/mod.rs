//! What the screens show and change, with no drawing and no keys.

pub(super) mod background;
mod by_hand;
pub(super) mod day;
pub(super) mod document;
pub(super) mod fields;
pub(super) mod fingerprint;
pub(super) mod goal;
pub(super) mod history;
pub(super) mod merge;
mod problems;
pub(super) mod recent;
pub(super) mod record;
pub(super) mod recovery;
pub(super) mod results;
pub(super) mod setup;
pub(super) mod tables;
pub(super) mod trace;
pub(super) mod view;
pub(super) mod wording;
