//! Each station's work in one cycle, stacked by task, against the takt line.

use std::ops::Range;

use super::brief;
use super::plan_cycle::PlanCycle;
use crate::line::Time;
use crate::tui::canvas::{Canvas, Hit, pointer, width_of};
use crate::tui::theme::{self, ALARM, BOLD, FAINT, MARKED, PLAIN, SELECTED, WARM};

const LOAD_WIDTH: i32 = 7;

/// The first row is the scale. A parallel station's work is divided among its operators, so that
/// one takt line serves all.
pub(in crate::tui) fn draw(canvas: &mut Canvas, shown: PlanCycle, stations: Range<usize>) {
    let PlanCycle {
        line,
        plan,
        evaluation,
        cycle,
        selected,
        ..
    } = shown;
    let operators = |k: usize| plan.stations[k].operators.max(1) as f64;
    let schedule = evaluation.schedule(line, cycle);
    let end = |k: usize| {
        schedule[k]
            .iter()
            .map(|timed| timed.end)
            .fold(evaluation.peak_load(k), Time::max)
            .to_f64()
            / operators(k)
    };
    let longest = stations
        .clone()
        .map(end)
        .fold(plan.cycle_time.to_f64(), f64::max);
    let left = width_of(&plan.label(plan.stations.len() - 1)) + 2;
    let room = canvas.size().0 - left - LOAD_WIDTH - 1;
    let x = |time: f64| left + (time / longest * f64::from(room)).round() as i32;
    let takt = x(plan.cycle_time.to_f64());
    canvas.text(left, 0, "0", FAINT);
    canvas.right(
        takt + 1,
        0,
        &format!("takt {}┐", brief(plan.cycle_time.to_f64(), 7)),
        WARM,
    );
    canvas.right(canvas.size().0, 0, "load", FAINT);
    for (k, y) in stations.zip(1..) {
        let is_selected = shown.is_selected(k);
        canvas.text(
            0,
            y,
            &format!("{}{}", pointer(is_selected), plan.label(k)),
            if is_selected { SELECTED } else { BOLD },
        );
        canvas.hit([0, y, canvas.size().0, 1], Hit::Task(k, 0));
        let mut reached = left;
        let mut free_at = Time::ZERO;
        for (order, timed) in schedule[k].iter().enumerate() {
            let (from, to) = (
                x(timed.start.to_f64() / operators(k)),
                x(timed.end.to_f64() / operators(k)),
            );
            if timed.start > free_at {
                canvas.fill(reached, y, from - reached, "░", FAINT);
            }
            let id = shown.marked_id(timed.placed.task);
            let text = if width_of(&id) < to - from {
                format!("▏{id}")
            } else {
                "▏".into()
            };
            let tint = theme::tint(timed.model);
            canvas.cell(
                from,
                y,
                to - from,
                &text,
                if selected == Some((k, order)) {
                    tint.patch(MARKED)
                } else {
                    tint
                },
            );
            canvas.hit([from, y, to - from, 1], Hit::Task(k, order));
            reached = to;
            free_at = timed.end;
        }
        let over =
            shown.is_overloaded(k) || (plan.layout.is_two_sided() && free_at > plan.cycle_time);
        if reached <= takt {
            canvas.text(takt, y, "│", WARM);
        } else {
            canvas.fill(takt, y, reached - takt, "»", theme::OVERLOAD);
        }
        let load = format!(
            "{}{}",
            if over { "!" } else { "" },
            brief(evaluation.loads[k][cycle].to_f64(), 6)
        );
        canvas.right(canvas.size().0, y, &load, if over { ALARM } else { PLAIN });
    }
}
