//! The forms on screen: the combination table, the machines' capacity, and the stations' equipment.

use super::equipment;
use super::views::{Pane, Views};
use crate::report::standing::is_mixed;
use crate::report::{standard_work, text};
use crate::tui::canvas::{Canvas, Hit, pointer, width_of};
use crate::tui::theme::{BOLD, PLAIN, SELECTED};
use crate::tui::widgets::combination::CombinationTable;
use crate::tui::widgets::plan_cycle::PlanCycle;

const FRAME: i32 = 2;
/// The columns of the capacity sheet that a narrow window does without, the first before the others.
const MINOR_COLUMNS: [&str; 7] = [
    "Step",
    "Completion",
    "Machine",
    "Remarks",
    "Per piece",
    "Places",
    "Name",
];

pub(super) enum Form<'a> {
    Combination(CombinationTable<'a>),
    Capacity(PlanCycle<'a>),
    Equipment(PlanCycle<'a>),
}

impl<'a> Form<'a> {
    pub fn of(shown: PlanCycle<'a>, views: Views) -> Option<Self> {
        match views.pane {
            Pane::Combination => Some(Self::Combination(CombinationTable::of(
                shown,
                shown.selected?.0,
                views.model(shown),
            ))),
            Pane::Capacity => Some(Self::Capacity(shown)),
            Pane::Equipment => Some(Self::Equipment(shown)),
            _ => None,
        }
    }

    /// The rows that it needs for any station, so that nothing jumps.
    pub fn rows(&self) -> i32 {
        FRAME
            + match self {
                Self::Combination(table) => table.rows(),
                Self::Equipment(shown) => equipment::rows(*shown),
                Self::Capacity(shown) => {
                    standard_work::machines(shown.line, shown.evaluation).len() as i32 + 1
                }
            }
    }

    /// `mark` goes before the title, and `limit` names the end of the cycle.
    pub fn draw(&self, canvas: &mut Canvas, mark: &str, limit: &str) {
        match self {
            Self::Combination(table) => {
                let PlanCycle { line, plan, .. } = table.shown;
                let model = if is_mixed(plan) {
                    format!(" · model {}, ] next", line.models[table.model].name)
                } else {
                    String::new()
                };
                let station = table.shown.label(table.station);
                let title = format!("{mark}Combination table · {station}{model}");
                table.draw(&mut canvas.framed(&title, "← → operator"), limit);
                let bottom = canvas.size().1 - 1;
                CombinationTable::draw_key(canvas, bottom);
            }
            Self::Equipment(shown) => equipment::draw(canvas, mark, *shown),
            Self::Capacity(shown) => {
                let title = format!("{mark}{}", standard_work::CAPACITY);
                capacity(&mut canvas.framed(&title, ""), *shown);
            }
        }
    }
}

fn capacity(canvas: &mut Canvas, shown: PlanCycle) {
    let (width, height) = canvas.size();
    let Some(mut page) = standard_work::capacity(shown.line, shown.plan, shown.evaluation) else {
        return;
    };
    let mut rows = text::short_table(&page);
    for minor in MINOR_COLUMNS {
        let column = page.headers.iter().position(|header| header == minor);
        if let Some(column) = column.filter(|_| width_of(&rows[0]) > width) {
            page.headers.remove(column);
            page.rows.iter_mut().for_each(|row| _ = row.remove(column));
            rows = text::short_table(&page);
        }
    }
    canvas.text(1, 0, rows[0].trim_end(), BOLD);
    let machines = standard_work::machines(shown.line, shown.evaluation);
    let at_station = machines.iter().position(|&(k, _)| shown.is_selected(k));
    let selected = machines.iter().position(|&it| shown.selected == Some(it));
    let kept_in_view = selected.or(at_station).unwrap_or(0);
    let visible = (canvas.scrolls()).visible("capacity", kept_in_view, machines.len(), height - 1);
    for (index, y) in visible.zip(1..) {
        let (station, order) = machines[index];
        let is_selected = selected == Some(index);
        let text = format!("{}{}", pointer(is_selected), rows[index + 1].trim_end());
        canvas.text(0, y, &text, if is_selected { SELECTED } else { PLAIN });
        canvas.hit([0, y, width, 1], Hit::Task(station, order));
    }
}
