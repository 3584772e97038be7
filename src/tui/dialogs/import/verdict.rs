//! What the import dialog says of the line that the roles give.

use ratatui::style::Style;

use super::{ARCS_FILE, ORDER};
use crate::files::Loaded;
use crate::files::sheet::{Choices, Review, UNLINKED};
use crate::line::text::counted;
use crate::report::summary::sentence;
use crate::tui::model::wording::{sentences, without_flags};
use crate::tui::theme::{ALARM, GOOD, PLAIN, WARM};

pub(super) struct Verdict {
    /// The weightiest first.
    pub paragraphs: Vec<(String, Style)>,
    /// Whether the table has no precedence of its own.
    pub lacks_precedence: bool,
}

pub(super) fn of(review: &Review, choices: &Choices) -> Verdict {
    let is_unlinked = review.remarks().iter().any(|remark| remark == UNLINKED);
    let has_links = (review.columns.iter()).any(|column| column.taken.role.is_precedence());
    let paragraphs = match &review.outcome {
        Ok(loaded) => about_line(loaded, review.remarks(), choices),
        Err(error) => {
            let error = sentence(&without_flags(&error.to_string()));
            vec![(format!("✕ {error}"), ALARM)]
        }
    };
    Verdict {
        paragraphs,
        lacks_precedence: is_unlinked || !has_links,
    }
}

fn about_line(loaded: &Loaded, remarks: &[String], choices: &Choices) -> Vec<(String, Style)> {
    let (warnings, notes): (Vec<String>, Vec<String>) = (remarks.iter().cloned())
        .map(|remark| match remark.as_str() {
            UNLINKED => format!(
                "warning: no precedence was found, so the tasks may be done in any order. \
                 Press {ORDER} to keep the order of the list, or {ARCS_FILE} to read a file of it"
            ),
            _ => remark,
        })
        .partition(|remark| remark.starts_with("warning"));
    // Added rows may name tasks that only the open line has.
    let fault = loaded.validate().err().filter(|_| !choices.is_addition);
    let fault = fault.map(|fault| format!("{fault}; that can be mended after the import"));
    let paragraphs = [
        (format!("✓ {}", contents(loaded)), GOOD),
        (sentences(fault.as_slice()), ALARM),
        (sentences(&warnings), WARM),
        (sentences(&notes), PLAIN),
    ];
    let said = paragraphs.into_iter().filter(|(text, _)| !text.is_empty());
    said.collect()
}

/// The sum of the times is there because it is the figure that a user knows by heart.
fn contents(loaded: &Loaded) -> String {
    let line = &loaded.line;
    let links: usize = line.tasks.iter().map(|task| task.after.len()).sum();
    let stations = line.current_stations().len();
    if line.tasks.is_empty() {
        let stations = counted(line.conveyor.len(), "conveyor station");
        return format!("{stations}, {}", counted(line.models.len(), "model"));
    }
    let parts = [
        Some(counted(line.tasks.len(), "task")),
        Some(counted(line.models.len(), "model")),
        Some(counted(links, "precedence link")),
        (stations > 0).then(|| format!("{} today", counted(stations, "station"))),
        line.has_workers()
            .then(|| counted(line.workers.len(), "worker")),
        (line.models.len() == 1).then(|| format!("total work {}", line.with_unit(line.work(0)))),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
