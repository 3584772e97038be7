//! The workbook's Line sheet: a row for each setting, with its name and then its value.

use super::{MARK, SETTINGS};
use crate::error::{Result, refuse};
use crate::files::json;
use crate::files::sheet::cells::Row;
use crate::files::sheet::export::{Page, Value};
use crate::files::sheet::field_cells::{amounts, copies, optional_count};
use crate::files::sheet::numbers::Times;
use crate::line::text::excerpt;
use crate::line::{Line, Pace, Share, Time, list};

/// `rows` are those below the headers.
pub(super) fn read(rows: &[Row], line: &mut Line, times: &mut Times) -> Result<()> {
    for row in rows {
        if let Some(value) = row.cell(1).filter(|cell| !cell.raw.is_empty()) {
            set(row, &value.raw, line, times)
                .map_err(|error| error.at(format!("row {}", row.number)))?;
        }
    }
    Ok(())
}

fn set(row: &Row, value: &str, line: &mut Line, times: &mut Times) -> Result<()> {
    let mut time = || {
        row.given(1)
            .map_or(Ok(Time::ZERO), |cell| times.read(cell))
            .map_err(|error| error.at(row.place(1)))
    };
    match row.text(0) {
        MARK if value == json::FORMAT.to_string() => {}
        MARK => refuse!(
            "the workbook has format {value}, but this taktline reads format {}; \
             upgrade taktline",
            json::FORMAT
        ),
        "Name" => line.name = value.into(),
        "Source" => line.source = value.into(),
        "Time unit" => line.time_unit = value.into(),
        "Layout" => line.layout = value.parse()?,
        "Cycle time" | "Available time" if line.pace.is_some() => {
            refuse!("there is both a cycle time and an available time; keep one")
        }
        "Cycle time" => line.pace = Some(Pace::CycleTime(time()?)),
        "Available time" => line.pace = Some(Pace::AvailableTime(time()?)),
        "Uptime" => line.uptime = Some(Share::parse_typed(value, Share::ONE)?),
        "Crossing" => line.crossing = Some(time()?),
        "Variation" => line.variation = Some(Share::parse_variation(value)?),
        "Risk" => line.risk = Some(Share::parse_risk(value)?),
        "Tools per station" => {
            line.tools_per_station = optional_count(value.trim(), "a number of tools")?;
        }
        "Tool stock" => line.tool_stock.extend(copies(value)?),
        "Limits" => line.limits.extend(amounts(value)?),
        "Operators" => line.operators = Some(operators(value)?),
        "Parallel" => line.parallel = Some(operators(value)?),
        "Together" => line.together.push(list::split(value)),
        "Apart" => line.apart.push(list::split(value)),
        key => refuse!("\"{}\" is not a setting", excerpt(key)),
    }
    Ok(())
}

fn operators(value: &str) -> Result<usize> {
    let count = value.trim().parse();
    count.or_else(|_| refuse!("\"{}\" is not a number of operators", excerpt(value)))
}

pub(super) fn page(line: &Line) -> Page {
    let (cycle_time, available) = match line.pace {
        Some(Pace::CycleTime(time)) => (time.into(), Value::Blank),
        Some(Pace::AvailableTime(time)) => (Value::Blank, time.into()),
        None => (Value::Blank, Value::Blank),
    };
    let mut page = Page::new(SETTINGS, ["Setting", "Value", "Help"]);
    let mut add = |key: &str, value: Value, help: &str| page.add([key.into(), value, help.into()]);
    add(MARK, (json::FORMAT as f64).into(), "Leave this as it is.");
    add("Name", line.name.as_str().into(), "");
    add("Source", line.source.as_str().into(), "");
    add(
        "Time unit",
        line.time_unit.as_str().into(),
        "A label only, such as s or min.",
    );
    add(
        "Layout",
        line.layout.to_string().into(),
        "u, straight, two-sided or two-sided-u.",
    );
    add("Cycle time", cycle_time, "Give this or the available time.");
    add(
        "Available time",
        available,
        "The time in which the whole demand must be made.",
    );
    if let Some(uptime) = line.uptime {
        let help = "The share of the available time in which the line really runs.";
        add("Uptime", uptime.to_string().into(), help);
    }
    if line.has_walking() || line.crossing.is_some() {
        let help = "The time to walk from one leg of the U to the other.";
        add(
            "Crossing",
            line.crossing.map_or(Value::Blank, Value::from),
            help,
        );
    }
    for (key, value, help) in of_the_floor(line) {
        add(key, value, help);
    }
    if let Some(operators) = line.operators {
        let help = "With no cycle time, a balance seeks the shortest cycle for so many.";
        add("Operators", operators.into(), help);
    }
    add(
        "Parallel",
        line.parallel.map_or(Value::Blank, Value::from),
        "Empty forbids parallel stations; 0 allows them; more adds operators.",
    );
    for (key, groups) in [("Together", &line.together), ("Apart", &line.apart)] {
        for group in groups {
            page.add([key.into(), list::join(group).into()]);
        }
        let help = "Task ids, separated by commas. Add a row for each group.";
        page.add([key.into(), Value::Blank, help.into()]);
    }
    page
}

/// The settings of variation and equipment that the line has, or that its tasks call for.
fn of_the_floor(line: &Line) -> Vec<(&'static str, Value, &'static str)> {
    let share = |share: Option<Share>| share.map_or(Value::Blank, |it| it.to_string().into());
    let (varies, has_tools) = (line.times_vary(), line.has_tools());
    let rows = [
        (
            "Variation",
            share(line.variation),
            varies,
            "Standard deviation ÷ time, for tasks with no deviation.",
        ),
        (
            "Risk",
            share(line.risk),
            varies,
            "The accepted chance that a station overruns in a cycle.",
        ),
        (
            "Tools per station",
            line.tools_per_station.map_or(Value::Blank, Value::from),
            has_tools,
            "The most kinds of tool at one station.",
        ),
        (
            "Tool stock",
            list::join_named(&line.tool_stock).into(),
            has_tools,
            "As in press=2, oven=1.",
        ),
        (
            "Limits",
            list::join_named(&line.limits).into(),
            !line.used_names().is_empty(),
            "The most for each operator, as in space=8.",
        ),
    ];
    let rows = rows.into_iter();
    let shown = rows.filter(|(_, value, is_due, _)| *is_due || !value.shown(0).is_empty());
    shown
        .map(|(key, value, _, help)| (key, value, help))
        .collect()
}
