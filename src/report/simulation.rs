//! A simulation in words, and as tables.

use super::risks;
use super::summary::{self, Fact};
use crate::balance::simulation::{Distribution, Simulation};
use crate::files::sheet::export::{Page, Value};
use crate::line::Line;
use crate::line::text::{approximate, counted, decimal, excerpt, grouped};
use crate::report::standing::whole_percent;

pub(crate) const STATIONS: &str = "Who stops the line";
pub(crate) const STOPPAGE: &str = "Stoppage per shift";
pub(crate) const OUTPUT: &str = "Output per shift";
pub(super) const STATIONS_NOTE: &str = "Overruns are the cycles in which a station passes its capacity. \
    A stop is laid to the station that is the last to finish.";
pub(super) const OUTPUT_NOTE: &str =
    "The units that are done when the shift's planned time is over.";

pub(crate) fn headline(line: &Line, result: &Simulation) -> String {
    format!(
        "A mean shift stops for {} and makes {} of {}",
        line.duration(result.stoppage.mean),
        decimal(result.output.mean, 1),
        counted(result.cycles as usize, "unit")
    )
}

pub(crate) fn basis(result: &Simulation) -> String {
    format!("{} simulated", counted(result.shifts as usize, "shift"))
}

/// A station's share of all stoppage.
pub(crate) fn share(result: &Simulation, station: usize) -> f64 {
    (result.stations[station].stoppage / result.stoppage.mean.max(f64::MIN_POSITIVE)).min(1.0)
}

/// The station that stops the line for longest, if any does.
pub(crate) fn worst_station(result: &Simulation) -> Option<usize> {
    let stoppage = |k: usize| result.stations[k].stoppage;
    let worst = (0..result.stations.len())
        .rev()
        .max_by(|&a, &b| stoppage(a).total_cmp(&stoppage(b)));
    worst.filter(|&k| stoppage(k) > 0.0)
}

pub(crate) fn culprit(result: &Simulation) -> Option<String> {
    let k = worst_station(result)?;
    Some(format!(
        "{} causes {} of the stoppage, and overruns in {} of cycles",
        excerpt(&result.plan.label(k)),
        whole_percent(share(result, k)),
        risks::chance(result.stations[k].overruns)
    ))
}

pub(crate) fn figures(line: &Line, result: &Simulation) -> Vec<Fact> {
    let Simulation {
        stoppage, output, ..
    } = result;
    let planned = result.cycles as f64 * result.plan.cycle_time.to_f64();
    let share = risks::chance(stoppage.mean / planned);
    vec![
        (
            "Mean stoppage",
            format!("{} ({share} of the shift)", line.duration(stoppage.mean)),
        ),
        (
            "Bad shift",
            format!(
                "{} (one in twenty stops for longer)",
                line.duration(stoppage.p95)
            ),
        ),
        (
            "Mean output",
            format!(
                "{} (of {} planned)",
                decimal(output.mean, 1),
                grouped(result.cycles)
            ),
        ),
        (
            "Sure output",
            format!("{} (in nineteen shifts of twenty)", decimal(output.p5, 0)),
        ),
    ]
}

pub(super) fn circumstances(line: &Line, result: &Simulation) -> Vec<Fact> {
    let plan = &result.plan;
    let operators = plan
        .stations
        .iter()
        .map(|station| station.operators.max(1))
        .sum();
    let size = format!(
        "{} on a {}",
        counted(operators, "operator"),
        summary::layout(plan.layout)
    );
    let mut facts = vec![
        ("Plan", size),
        ("Cycle time", line.duration(plan.cycle_time.to_f64())),
    ];
    facts.extend(risks::variation(line, plan));
    let cycles = counted(result.cycles as usize, "cycle");
    let ending = match &result.run {
        Some(run) if run.stop != crate::search::Stop::Finished => {
            format!("; it {}", summary::stop(run.stop))
        }
        _ => String::new(),
    };
    let shifts = format!(
        "{} of {cycles}, seed {}{ending}",
        grouped(result.shifts),
        result.seed
    );
    facts.push(("Shifts", shifts));
    facts
}

pub(crate) fn stations(result: &Simulation) -> Page {
    let mut page = Page::new(STATIONS, ["Station", "Overruns %", "Stoppage", "Share %"]);
    for (k, station) in result.stations.iter().enumerate() {
        page.add([
            result.plan.label(k).into(),
            (100.0 * station.overruns).into(),
            station.stoppage.into(),
            (100.0 * share(result, k)).round().into(),
        ]);
    }
    page
}

/// What a bin is called: where it begins, or the whole numbers in it.
pub(crate) fn bin_label(distribution: &Distribution, bin: usize, are_whole: bool) -> String {
    let start = distribution.start(bin);
    match are_whole {
        true if distribution.bin > 1.0 => format!("{start}–{}", start + distribution.bin - 1.0),
        true => start.to_string(),
        false => approximate(start),
    }
}

/// The shifts by their stoppage, and by their output.
pub(super) fn histograms(result: &Simulation) -> [Page; 2] {
    let both = [
        (STOPPAGE, "Stoppage from", &result.stoppage),
        (OUTPUT, "Units from", &result.output),
    ];
    both.map(|(title, header, distribution)| {
        let mut page = Page::new(title, [header, "Shifts"]);
        for (bin, &count) in distribution.counts.iter().enumerate() {
            page.add([distribution.start(bin), count as f64].map(Value::from));
        }
        page
    })
}
