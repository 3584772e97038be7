//! The edits of the line that a plan leads to. The plan still fits, so it does not go stale.

use crate::balance::make_current;
use crate::error::{Result, refuse};
use crate::solve::Outcome;
use crate::tui::model::document::Edit;
use crate::tui::model::record::{Record, take_conditions};
use crate::tui::model::view::View;
use crate::tui::request::{Request, Requests};

/// A plan cannot be changed by hand while a search may replace it, or once it is stale.
pub(super) fn refuse_if_unsettled(record: &Record, view: View) -> Result<()> {
    view.results.refuse_while_solving()?;
    if view.is_stale(record) {
        refuse!(
            "the line has changed since this plan was made; b rebalances it, and Space solves anew"
        );
    }
    Ok(())
}

pub(super) fn fix(record: &Record, station: usize, task: usize, view: View) -> Result<Requests> {
    refuse_if_unsettled(record, view)?;
    let Some(balance) = record.balance().filter(|it| !it.plan.layout.is_two_sided()) else {
        refuse!("a two-sided line cannot have fixed stations")
    };
    let old = &record.line().tasks[task];
    let fixed = old.station.is_none().then_some(station + 1);
    let edit = view.document.edited(|line| {
        line.tasks[task].station = fixed;
        Ok(())
    })?;
    let mut record = record.carried_to(edit.line(), edit.line().digest());
    let id = &old.id;
    if fixed.is_some() {
        let label = balance.plan.label(station);
        let message =
            format!("Task {id} is fixed to {label}, and marked •. Space solves the rest.");
        return Ok(together(edit, record, message));
    }
    // A freed task may allow a better plan, so what was proved no longer is.
    if let Outcome::Balance(balance) = &mut record.outcome {
        (balance.optimal, balance.bound) = (false, None);
    }
    Ok(together(edit, record, format!("Task {id} is free again.")))
}

/// Whether the line's tasks and workers are at this plan's stations today.
pub(super) fn is_current(record: &Record) -> bool {
    let Some((plan, evaluation)) = record.plan() else {
        return false;
    };
    let line = &record.origin.document;
    let tasks = &line.tasks;
    let mut stations = evaluation.placed_tasks.iter().enumerate();
    record.is_today()
        || stations.all(|(k, placed)| {
            let mut names = vec![plan.place_name(k), plan.stations[k].name.clone()];
            if let Some(worker) = plan.stations[k]
                .worker
                .as_ref()
                .and_then(|it| line.worker(it))
            {
                names = vec![
                    if worker.current.is_empty() {
                        &worker.name
                    } else {
                        &worker.current
                    }
                    .clone(),
                ];
            }
            let mut labels = placed.iter().map(|placed| &tasks[placed.task].current);
            labels.all(|label| !label.is_empty() && names.contains(label))
        })
}

/// The line also takes the demand and the takt that the plan was made for, unless they were only
/// those of one day's orders.
pub(super) fn accept(record: &Record, view: View) -> Result<Requests> {
    refuse_if_unsettled(record, view)?;
    let Some(balance) = record.balance().filter(|_| !record.is_today()) else {
        refuse!("this is the current plan already; i improves it");
    };
    let edit = view.document.edited(|line| {
        if balance.start.is_none() {
            take_conditions(line, balance);
        }
        make_current(line, &balance.plan)
    })?;
    let (old, new) = (view.line(), edit.line());
    if *old == **new {
        refuse!("this is the current plan already");
    }
    let also = if (old.pace, &old.models) == (new.pace, &new.models) {
        ""
    } else {
        ", with its demand and takt"
    };
    let message = format!("This is now the current plan{also}. Ctrl-S saves; Ctrl-Z undoes it.");
    let record = record.carried_to(new, new.digest());
    Ok(together(edit, record, message))
}

fn together(edit: Edit, record: Record, message: String) -> Requests {
    vec![
        edit.into(),
        Request::ChangeResult {
            record: Box::new(record),
            edited_line: true,
        },
        Request::Say(message),
    ]
}
