//! The line drawn from above. A long one is cut into strips that each fit a page's width.

use maud::{Markup, html};

use super::markup::section;
use crate::balance::{Evaluation, Plan};
use crate::line::text::decimal;
use crate::line::{Layout, Line, Side};
use crate::report::summary;

/// As many as leave room for task names on A4 landscape.
const COLUMNS_PER_STRIP: usize = 6;

/// A cell of a strip: its CSS classes, how many rows it spans, and what it holds.
fn cell(class: &str, rows: usize, content: &Markup) -> Markup {
    html! {
        div class=(class) style={ "grid-row:span " (rows) } { (content) }
    }
}

fn blank(rows: usize) -> Markup {
    cell("", rows, &html! {})
}

fn task_list(line: &Line, tasks: &[usize]) -> Markup {
    html! {
        @for &task in tasks {
            div { b { (line.tasks[task].id) } " " (line.tasks[task].name) }
        }
    }
}

/// The cell between the legs; `crosses` draws a link from one to the other.
fn aisle(crosses: bool, content: &Markup) -> Markup {
    cell(
        if crosses { "station cross" } else { "station" },
        1,
        content,
    )
}

pub(super) fn draw(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Markup {
    // How many rows the way in, the aisle and the way out take.
    let (rows, note) = match plan.layout {
        Layout::U => (
            [1, 1, 1],
            "Work comes in at the top left, turns, and leaves at the bottom left. \
             An orange link marks an operator who works on both legs.",
        ),
        Layout::Straight => ([1, 1, 0], "Work flows from left to right."),
        Layout::TwoSided => (
            [3, 0, 0],
            "Work flows from left to right, between the left side above and the right side below.",
        ),
        Layout::TwoSidedU => (
            [3, 1, 3],
            "Work comes in at the top and returns at the bottom; the right sides face each other. \
             Orange marks a shared operator.",
        ),
    };
    let columns = if plan.layout.is_two_sided() {
        two_sided(line, plan, evaluation)
    } else {
        one_sided(line, plan, evaluation)
    };
    let per_strip = columns
        .len()
        .div_ceil(columns.len().div_ceil(COLUMNS_PER_STRIP));
    let height: usize = rows.iter().sum();
    let grid = format!("grid-template:repeat({height},auto)/28px repeat({per_strip},1fr)");
    let strips = html! {
        @for (index, strip) in columns.chunks(per_strip).enumerate() {
            @let ends = if index == 0 { ["In", "", "Out"] } else { ["…", "", "…"] };
            div.layout style=(grid) {
                @for (rows, end) in rows.into_iter().zip(ends).filter(|&(rows, _)| rows > 0) {
                    (cell("end", rows, &html! { (end) }))
                }
                @for column in strip { (column) }
            }
        }
    };
    let name = if line.name.is_empty() {
        "The line"
    } else {
        &line.name
    };
    let title = format!(
        "{name}: {}, cycle time {}",
        summary::layout(plan.layout),
        line.with_unit(plan.cycle_time)
    );
    section(&title, note, &strips)
}

fn one_sided(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Vec<Markup> {
    let leg = |class: &str, tasks: &[usize]| {
        let empty = if tasks.is_empty() { " empty" } else { "" };
        cell(&format!("{class}{empty}"), 1, &task_list(line, tasks))
    };
    let column = |k: usize| {
        let [front, back] = [false, true].map(|back| {
            let on_leg = evaluation.placed_tasks[k]
                .iter()
                .filter(|placed| placed.back == back);
            on_leg.map(|placed| placed.task).collect::<Vec<_>>()
        });
        let operators = plan.stations[k].operators;
        let label = html! {
            span {
                b { (plan.label(k)) }
                @if operators > 1 { " ×" (operators) }
                " · " (line.with_unit(decimal(evaluation.mean_load(k), 1)))
            }
        };
        let is_u = plan.layout == Layout::U;
        if is_u && k + 1 == plan.stations.len() {
            let turn = html! { (task_list(line, &front)) div.station { (label) } };
            return cell("leg turn", 3, &turn);
        }
        html! {
            (leg("leg", &front))
            (aisle(is_u && !front.is_empty() && !back.is_empty(), &label))
            @if is_u { (leg("leg back", &back)) }
        }
    };
    (0..plan.stations.len()).map(column).collect()
}

fn two_sided(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Vec<Markup> {
    let staff = plan.staff();
    let is_shared = |k: usize| plan.stations[k].workplaces().len() > 1;
    let workplace = |position: usize, side: Side, class: &str| {
        let Some(&k) = staff.get(&(position, side)) else {
            return blank(1);
        };
        let here = evaluation.placed_tasks[k]
            .iter()
            .filter(|placed| placed.point + 1 == position);
        let tasks: Vec<usize> = here.map(|placed| placed.task).collect();
        let shared = if is_shared(k) { " shared" } else { "" };
        let content = html! { div { u { "Operator " (k + 1) } } (task_list(line, &tasks)) };
        cell(&format!("{class}{shared}"), 1, &content)
    };
    let position = |position: usize, [upper, lower]: [Side; 2], class: &str| {
        html! {
            (workplace(position, upper, class))
            (aisle(false, &html! { span { "Position " (position) } }))
            (workplace(position, lower, class))
        }
    };
    let front = |p: usize| position(p, [Side::Left, Side::Right], "leg");
    if plan.layout == Layout::TwoSided {
        return (1..=plan.positions).map(front).collect();
    }
    let facing_pair = |p: usize| {
        let facing = plan.positions + 1 - p;
        let crosses = staff.get(&(p, Side::Right)).is_some_and(|&k| is_shared(k));
        html! {
            (front(p))
            (aisle(crosses, &html! {}))
            @if facing > p {
                (position(facing, [Side::Right, Side::Left], "leg back"))
            } @else {
                (blank(3))
            }
        }
    };
    (1..=plan.positions.div_ceil(2)).map(facing_pair).collect()
}
