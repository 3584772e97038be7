//! Where a team is fragile: what to train, a bar for what each absence costs, and the tasks that only
//! one can do.

use crate::balance::{Balance, Fragility};
use crate::line::Line;
use crate::report::fragility::{self, NO_ONE};
use crate::tui::canvas::{Canvas, Hit, pointer, width_of, wrap};
use crate::tui::theme::{ACCENT, ALARM, BOLD, FAINT, GOOD, PLAIN, SELECTED, WARM};

const WIDEST_NAME: i32 = 24;
const LONGEST_BAR: i32 = 40;
const MISSES: &str = "misses the takt";

enum Row<'a> {
    /// With its place among the result's rows.
    Plan(usize, &'a Balance),
    NoPlan(&'static str),
}

pub(in crate::tui) fn draw(
    canvas: &mut Canvas,
    line: &Line,
    result: &Fragility,
    selected: Option<usize>,
) {
    let (width, height) = canvas.size();
    let mut y = 0;
    // Without a selection this is the preview, above which the verdict stands already.
    if selected.is_some() {
        y = canvas.paragraph(1, y, &format!("{}.", fragility::verdict(result)), BOLD);
    }
    for training in fragility::trainings(line, result) {
        let style = if result.trainings.is_empty() {
            PLAIN
        } else {
            GOOD
        };
        y = canvas.paragraph(1, y, &format!("{training}."), style);
    }
    let skills = fragility::sole_skills(line, result).into_iter();
    let skills: Vec<String> = skills
        .flat_map(|it| wrap(&format!("{it}."), width - 2))
        .collect();
    let plans = result.rows.iter().enumerate();
    let mut rows: Vec<(&str, Row)> = plans
        .map(|(index, it)| (result.absentee(it).unwrap_or(NO_ONE), Row::Plan(index, it)))
        .collect();
    rows.splice(
        1..1,
        fragility::without_plan(result).map(|(name, why)| (name, Row::NoPlan(why))),
    );
    let wanted = rows.len() as i32 + 1;
    let room = height - y - (skills.len() as i32).min((height - y) / 3);
    let gap = i32::from(room > wanted + 1);
    let table_rows = wanted.min(room);
    y += gap;
    table(
        &mut canvas.part([0, y, width, table_rows]),
        line,
        result,
        &rows,
        selected,
    );
    for (text, y) in skills.iter().zip(y + table_rows + gap..) {
        canvas.text(1, y, text, PLAIN);
    }
}

fn table(
    canvas: &mut Canvas,
    line: &Line,
    result: &Fragility,
    rows: &[(&str, Row)],
    selected: Option<usize>,
) {
    let (width, height) = canvas.size();
    let longest = rows.iter().map(|row| width_of(row.0)).max().unwrap_or(0);
    let x = longest.min(WIDEST_NAME).min(width / 4) + 2;
    canvas.text(1, 0, "Away", BOLD);
    let left = canvas.text(x, 0, "     Cycle  Proved  People   Loss", BOLD) + 2;
    let room = (width - left - MISSES.len() as i32 - 2).clamp(1, LONGEST_BAR);
    let losses = result.rows.iter().map(|row| fragility::loss(result, row));
    let most = losses.fold(f64::MIN_POSITIVE, f64::max);
    let is_selected = |row: &Row| matches!(row, Row::Plan(index, _) if selected == Some(*index));
    let place = rows.iter().position(|row| is_selected(&row.1)).unwrap_or(0);
    let visible = (canvas.scrolls()).visible("absences", place, rows.len(), height - 1);
    for ((name, row), y) in rows[visible].iter().zip(1..) {
        let style = if is_selected(row) { SELECTED } else { PLAIN };
        canvas.cell(
            0,
            y,
            x,
            &format!("{}{name}", pointer(is_selected(row))),
            style,
        );
        let (index, balance) = match *row {
            Row::Plan(index, balance) => (index, balance),
            Row::NoPlan(why) => {
                canvas.right(left - 2, y, why, ALARM);
                continue;
            }
        };
        let loss = fragility::loss(result, balance);
        let proved = if balance.meets_bound() { "yes" } else { "no" };
        let cycle = line.duration(balance.plan.cycle_time.to_f64());
        let text = format!(
            "{cycle:>10}  {proved:>6}  {:>6}  {:>5}",
            balance.metrics.operators,
            fragility::shown_loss(loss)
        );
        canvas.text(x, y, &text, style);
        let length = (loss / most * f64::from(room)).round() as i32;
        let (symbol, style) = if length > 0 {
            ("■", ACCENT)
        } else {
            ("·", FAINT)
        };
        canvas.fill(left, y, length.max(1), symbol, style);
        if fragility::misses_takt(line, balance) {
            canvas.text(left + length.max(1) + 1, y, MISSES, WARM);
        }
        canvas.hit([0, y, width, 1], Hit::Row(index));
    }
}
