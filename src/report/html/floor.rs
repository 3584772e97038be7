//! The line drawn for the wall. A long one is cut into strips that each fit a page's width.

use super::markup::{escape, section};
use crate::balance::{Evaluation, Plan};
use crate::line::text::decimal;
use crate::line::{Layout, Line, Side};
use crate::report::summary;

const COLUMNS: usize = 6;

/// A cell of a strip: its CSS classes, how many rows it spans, and its markup.
fn cell(class: &str, rows: usize, content: &str) -> String {
    format!("<div class=\"{class}\" style=\"grid-row:span {rows}\">{content}</div>")
}

fn tasks(line: &Line, tasks: impl Iterator<Item = usize>) -> String {
    let task = |task: usize| {
        format!(
            "<div><b>{}</b> {}</div>",
            escape(&line.tasks[task].id),
            escape(&line.tasks[task].name)
        )
    };
    tasks.map(task).collect()
}

fn leg(class: &str, content: &str) -> String {
    cell(
        &format!(
            "leg {class}{}",
            if content.is_empty() { " empty" } else { "" }
        ),
        1,
        content,
    )
}

pub(super) fn draw(line: &Line, plan: &Plan, evaluation: &Evaluation) -> String {
    let (columns, rows, note) = match plan.layout {
        Layout::U => (
            one_sided(line, plan, evaluation),
            [1, 1, 1],
            "Work comes in at the top left, turns, and leaves at the bottom left. An orange link marks an operator who works on both legs.",
        ),
        Layout::Straight => (
            one_sided(line, plan, evaluation),
            [1, 1, 0],
            "Work flows from left to right.",
        ),
        Layout::TwoSided => (
            two_sided(line, plan, evaluation),
            [3, 0, 0],
            "Work flows from left to right, between the left side above and the right side below.",
        ),
        Layout::TwoSidedU => (
            two_sided(line, plan, evaluation),
            [3, 1, 3],
            "Work comes in at the top and returns at the bottom; the right sides face each other. Orange marks a shared operator.",
        ),
    };
    let per_strip = columns.len().div_ceil(columns.len().div_ceil(COLUMNS));
    let strip = |(index, strip): (usize, &[String])| {
        let labels = if index == 0 {
            ["In", "", "Out"]
        } else {
            ["…", "", "…"]
        };
        let ends: String = rows
            .iter()
            .zip(labels)
            .filter(|(rows, _)| **rows > 0)
            .map(|(&rows, label)| cell("end", rows, label))
            .collect();
        let template = format!(
            "grid-template:repeat({},auto)/28px repeat({per_strip},1fr)",
            rows.iter().sum::<usize>()
        );
        format!(
            "<div class=\"floor\" style=\"{template}\">{ends}{}</div>",
            strip.concat()
        )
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
    section(
        &title,
        note,
        &columns
            .chunks(per_strip)
            .enumerate()
            .map(strip)
            .collect::<String>(),
    )
}

fn one_sided(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Vec<String> {
    let column = |k: usize| {
        let [front, back] = [false, true].map(|back| {
            tasks(
                line,
                evaluation.placed_tasks[k]
                    .iter()
                    .filter(|placed| placed.back == back)
                    .map(|placed| placed.task),
            )
        });
        let crew = if plan.stations[k].operators > 1 {
            format!(" ×{}", plan.stations[k].operators)
        } else {
            String::new()
        };
        let post = format!(
            "<span><b>{}</b>{crew} · {}</span>",
            plan.label(k),
            escape(&line.with_unit(decimal(evaluation.mean_load(k), 1)))
        );
        match plan.layout {
            Layout::U if k + 1 == plan.stations.len() => cell(
                "leg turn",
                3,
                &format!("{front}<div class=\"post\">{post}</div>"),
            ),
            Layout::U => {
                leg("", &front)
                    + &cell(
                        if front.is_empty() || back.is_empty() {
                            "post"
                        } else {
                            "post cross"
                        },
                        1,
                        &post,
                    )
                    + &leg("back", &back)
            }
            _ => leg("", &front) + &cell("post", 1, &post),
        }
    };
    (0..plan.stations.len()).map(column).collect()
}

fn two_sided(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Vec<String> {
    let staff = plan.staff();
    let is_shared = |k: usize| plan.stations[k].workplaces().len() > 1;
    let workplace = |position: usize, side: Side, way: &str| match staff.get(&(position, side)) {
        Some(&k) => {
            let here = evaluation.placed_tasks[k]
                .iter()
                .filter(|placed| placed.point + 1 == position)
                .map(|placed| placed.task);
            leg(
                &format!("{way}{}", if is_shared(k) { " shared" } else { "" }),
                &format!("<div><u>Operator {}</u></div>{}", k + 1, tasks(line, here)),
            )
        }
        None => cell("", 1, ""),
    };
    let position = |position: usize, sides: [Side; 2], way: &str| {
        workplace(position, sides[0], way)
            + &cell("post", 1, &format!("<span>Position {position}</span>"))
            + &workplace(position, sides[1], way)
    };
    if plan.layout == Layout::TwoSided {
        return (1..=plan.positions)
            .map(|p| position(p, [Side::Left, Side::Right], ""))
            .collect();
    }
    let fold = |p: usize| {
        let (facing, crosses) = (
            plan.positions + 1 - p,
            staff.get(&(p, Side::Right)).is_some_and(|&k| is_shared(k)),
        );
        let back = if facing > p {
            position(facing, [Side::Right, Side::Left], "back")
        } else {
            cell("", 3, "")
        };
        position(p, [Side::Left, Side::Right], "")
            + &cell(if crosses { "post cross" } else { "post" }, 1, "")
            + &back
    };
    (1..=plan.positions.div_ceil(2)).map(fold).collect()
}
