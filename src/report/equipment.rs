//! The tables and words of equipment: each station's tools and its use of each limit, and the tools to buy.

use std::collections::{BTreeMap, BTreeSet};

use super::summary::{Fact, capital};
use crate::balance::{Balance, Evaluation, Plan};
use crate::files::sheet::export::{Page, Value};
use crate::line::text::{counted, excerpt, listing};
use crate::line::{Line, Time};

pub(crate) const TITLE: &str = "Equipment";
pub(crate) const TO_BUY: &str = "Tools to buy";
pub(super) const TO_BUY_NOTE: &str = "A station needs a copy of each of its tools for each operator. \
    Owned is the stock or else, in a rebalance, what the old plan had.";
/// More columns fit no page. Those with a limit come first.
const MOST_USES: usize = 12;

/// What tasks use, as far as tables show it.
pub(crate) fn uses(line: &Line) -> Vec<&str> {
    let mut names = Vec::from_iter(line.used_names());
    names.sort_by_key(|&name| !line.limits.contains_key(name));
    names.truncate(MOST_USES);
    names
}

fn limit(line: &Line, plan: &Plan, station: usize, name: &str) -> Option<Time> {
    Some(
        line.limits
            .get(name)?
            .times(plan.stations[station].operators.max(1)),
    )
}

/// "Tools: press, drill (2 of 3)", and whether they are too many.
pub(crate) fn tools_at(line: &Line, evaluation: &Evaluation, k: usize) -> Option<(String, bool)> {
    let tools = Some(evaluation.tools(line, k)).filter(|tools| !tools.is_empty())?;
    let most = line.tools_per_station;
    let count = most.map(|most| format!(" ({} of {most})", tools.len()));
    let names = listing(tools.iter().map(|tool| excerpt(tool)));
    let text = format!("Tools: {names}{}", count.unwrap_or_default());
    Some((text, most.is_some_and(|most| tools.len() > most)))
}

/// "space 7 of 8" for each use, and whether that is too much.
pub(crate) fn uses_at(
    line: &Line,
    plan: &Plan,
    evaluation: &Evaluation,
    k: usize,
) -> Vec<(String, bool)> {
    let of_use = |name: &str| {
        let (used, most) = (evaluation.used(line, k, name), limit(line, plan, k, name));
        let of = most.map(|most| format!(" of {most}")).unwrap_or_default();
        (
            format!("{} {used}{of}", excerpt(name)),
            most.is_some_and(|most| used > most),
        )
    };
    uses(line).into_iter().map(of_use).collect()
}

/// Both, for an operator's sheet.
pub(crate) fn of_station(
    line: &Line,
    plan: &Plan,
    evaluation: &Evaluation,
    k: usize,
) -> Vec<String> {
    let both = tools_at(line, evaluation, k)
        .into_iter()
        .chain(uses_at(line, plan, evaluation, k));
    both.map(|(text, _)| capital(&text)).collect()
}

/// A row for each station, on a line with tools or uses.
pub(crate) fn stations(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Option<Page> {
    let uses = uses(line);
    let limited = |name: &str, most: Option<String>| match most {
        Some(most) => format!("{name} (limit {most})"),
        None => name.into(),
    };
    let headers =
        (uses.iter()).map(|&name| limited(name, line.limits.get(name).map(Time::to_string)));
    let tools = line
        .has_tools()
        .then(|| limited("Tools", line.tools_per_station.map(|it| it.to_string())));
    let headers: Vec<String> = std::iter::once("Station".into())
        .chain(headers)
        .chain(tools)
        .collect();
    let mut page = Page::new(TITLE, headers);
    for k in 0..plan.stations.len() {
        let used = uses
            .iter()
            .map(|name| evaluation.used(line, k, name).into());
        let tools = Vec::from_iter(evaluation.tools(line, k)).join(", ");
        let row = std::iter::once(plan.label(k).into())
            .chain(used)
            .chain([tools.into()]);
        page.add(row.take(page.headers.len()));
    }
    Some(page).filter(|page| page.headers.len() > 1)
}

/// Each tool's stations, and its copies.
pub(crate) fn copies<'a>(
    line: &'a Line,
    plan: &Plan,
) -> BTreeMap<&'a str, (BTreeSet<usize>, usize)> {
    let station_of = plan.station_of();
    let of_tool = |(tool, tasks): (&'a str, Vec<usize>)| {
        let stations = tasks
            .iter()
            .filter_map(|&task| station_of.get(line.tasks[task].id.as_str()));
        let stations: BTreeSet<usize> = stations.copied().collect();
        let copies = stations
            .iter()
            .map(|&k| plan.stations[k].operators.max(1))
            .sum();
        (tool, (stations, copies))
    };
    line.tool_users().into_iter().map(of_tool).collect()
}

pub(crate) fn to_buy(line: &Line, balance: &Balance) -> Option<Page> {
    let plan = &balance.plan;
    let before = balance.before.as_ref().map(|before| copies(line, before));
    let mut page = Page::new(TO_BUY, ["Tool", "Copies", "Owned", "To buy", "Stations"]);
    for (tool, (stations, copies)) in copies(line, plan) {
        let had = before.as_ref().map(|before| before[tool].1);
        let owned = line.tool_stock.get(tool).copied().or(had);
        page.add([
            tool.into(),
            copies.into(),
            owned.map_or(Value::Blank, Value::from),
            copies.saturating_sub(owned.unwrap_or(0)).into(),
            listing(stations.into_iter().map(|k| plan.label(k))).into(),
        ]);
    }
    Some(page).filter(|page| !page.rows.is_empty())
}

pub(super) fn figure(line: &Line, balance: &Balance) -> Option<Fact> {
    let kinds = Some(line.tool_users().len()).filter(|&kinds| kinds > 0)?;
    let kinds = counted(kinds, "kind");
    Some((
        "Tool copies",
        format!("{} (of {kinds})", balance.metrics.tool_copies),
    ))
}
