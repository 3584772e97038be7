//! A result in a few words, the same on every screen and page.

use super::varied::Varied;
use super::{crossings, equipment, risks, simulation, standard_work, standing};
use crate::balance::{
    Balance, Bound, CrossingTable, Fragility, LoadRule, MoveTable, Plan, RiskTable, Smoothing,
    Staffing,
};
use crate::line::text::{against, approximate, counted, decimal, grouped, listing, percent};
use crate::line::{Layout, Line, Model, Share, Time};
use crate::search::{Run, Stop};
use crate::sequence::level::Level;
use crate::sequence::stoppage::{Objective, Stoppage};
use crate::solve::Outcome;

pub(crate) fn layout(layout: Layout) -> &'static str {
    match layout {
        Layout::U => "U-line",
        Layout::Straight => "straight line",
        Layout::TwoSided => "two-sided line",
        Layout::TwoSidedU => "two-sided U-line",
    }
}

/// A figure's name for people, from its name in JSON.
pub(crate) fn label(figure: &str) -> String {
    match figure {
        "z" | "adw" => figure.to_uppercase(),
        _ => figure.replace(['_', '-'], " "),
    }
}

/// The plan's cycle time, with enough decimals to be seen below a load that exceeds it.
fn cycle_time(line: &Line, Balance { plan, metrics, .. }: &Balance) -> String {
    let cycle_time = plan.cycle_time.to_f64();
    let takt = line.cycle_time().map_or(cycle_time, Time::to_f64);
    let [above_takt, _] = against(cycle_time, takt);
    let [_, below_load] = against(metrics.max_load, cycle_time);
    line.with_unit(std::cmp::max_by_key(above_takt, below_load, String::len))
}

/// "8 operators on a U-line, cycle time 155 s".
pub(super) fn size(line: &Line, balance: &Balance) -> String {
    format!(
        "{} on a {}, cycle time {}",
        counted(balance.metrics.operators, "operator"),
        layout(balance.plan.layout),
        cycle_time(line, balance)
    )
}

/// The plan's size or, where it may be overloaded, its stoppage.
pub(crate) fn answer(line: &Line, balance: &Balance) -> String {
    let Balance { plan, metrics, .. } = balance;
    if plan.load_rule != LoadRule::None || (plan.sequence.len() == 1 && balance.start.is_none()) {
        return size(line, balance);
    }
    format!(
        "{}, stoppage {} in {}",
        counted(metrics.operators, "operator"),
        line.duration(metrics.stoppage),
        counted(plan.sequence.len(), "unit")
    )
}

pub(crate) fn headline(line: &Line, outcome: &Outcome) -> String {
    match outcome {
        Outcome::Balance(balance) => {
            let station = standing::bottleneck_label(&balance.plan, &balance.metrics);
            format!("{}, bottleneck {station}", answer(line, balance))
        }
        Outcome::Staffing(Staffing { rows, .. }) | Outcome::Moves(MoveTable { rows, .. }) => {
            let varied = Varied::among(rows);
            let [first, last] =
                [rows.first(), rows.last()].map(|row| row.map_or(0, |row| varied.count(row)));
            let span = match counted(last, varied.noun()) {
                last if rows.len() == 1 && varied == Varied::Moves => last,
                last => format!("{first} to {last}"),
            };
            let most = rows.iter().map(|row| row.metrics.operators).max();
            match most.filter(|_| varied == Varied::Moves) {
                Some(most) => format!("Cycle times of {} for {span}", counted(most, "operator")),
                None => format!("Cycle times for {span}"),
            }
        }
        Outcome::Crossing(table) => crossings::verdict(line, table),
        Outcome::Risks(table) => risks::verdict(table),
        Outcome::Fragility(result) => super::fragility::verdict(result),
        Outcome::Simulation(result) => simulation::headline(line, result),
        Outcome::Level(level) => {
            format!(
                "{}, usage variation {}",
                counted(level.metrics.changeovers, "changeover"),
                decimal(level.metrics.usage_variation, 4)
            )
        }
        Outcome::Stoppage(result) if result.objective == Objective::Stoppage => {
            format!(
                "Stoppage {} in {}",
                line.duration(result.metrics.stoppage),
                counted(result.sequence.len(), "unit")
            )
        }
        Outcome::Stoppage(result) => {
            let aim = format!(
                "{} {}",
                label(&result.objective.to_string()),
                decimal(result.metrics.of(result.objective), 2)
            );
            format!("Stoppage {}, {aim}", line.duration(result.metrics.stoppage))
        }
    }
}

/// What is proved, and no more.
pub(crate) fn proof(outcome: &Outcome) -> String {
    match limits(outcome) {
        Some(limits) => format!("with {limits}, {}", proof_within_limits(outcome)),
        None => proof_within_limits(outcome),
    }
}

/// The user's limits on a plan, beyond which a better one may exist.
pub(crate) fn limits(outcome: &Outcome) -> Option<String> {
    let (moves, run) = match outcome {
        Outcome::Balance(balance) => (balance.max_moves, balance.max_run),
        _ => (None, outcome.rows()?.first()?.max_run),
    };
    let moves = moves.map(|most| counted(most, "move"));
    let run = run.map(|most| format!("{most} in a row"));
    let limits: Vec<String> = moves.into_iter().chain(run).collect();
    (!limits.is_empty()).then(|| format!("at most {}", limits.join(" and ")))
}

fn proof_within_limits(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Staffing(Staffing { rows, .. }) | Outcome::Moves(MoveTable { rows, .. }) => {
            let varied = Varied::among(rows);
            let proved = rows.iter().filter(|row| row.meets_bound()).count();
            let count = rows.len();
            let has_gap = !rows.is_sorted_by(|a, b| varied.count(a) + 1 == varied.count(b));
            // Neither a full count of proofs nor a missing row may pass for the last word.
            if !outcome.is_optimal() && (proved == count || has_gap) {
                format!("unfinished; {proved} of {count} cycle times proved")
            } else {
                format!("{proved} of {count} cycle times proved shortest")
            }
        }
        Outcome::Fragility(result) if !outcome.is_optimal() => {
            let proved = result.rows.iter().filter(|row| row.meets_bound()).count();
            format!(
                "{proved} of {} cycle times proved; the best training found",
                result.rows.len()
            )
        }
        Outcome::Crossing(_) | Outcome::Fragility(_) if outcome.is_optimal() => "proved".into(),
        Outcome::Risks(_) if outcome.is_optimal() => "risks proved lowest".into(),
        Outcome::Simulation(result) => simulation::basis(result),
        _ if outcome.is_optimal() && !outcome.frozen().is_empty() => {
            "proved optimal after the frozen units".into()
        }
        _ if outcome.is_optimal() => "proved optimal".into(),
        Outcome::Balance(balance) => match (balance.bound, balance.meets_bound()) {
            (Some(Bound::Operators(_)), true)
                if balance
                    .moves
                    .as_ref()
                    .is_some_and(|moves| !moves.is_empty()) =>
            {
                "fewest operators proved; fewer moves may do".into()
            }
            (Some(Bound::Operators(_)), true) if balance.metrics.tool_copies > 0 => {
                "fewest operators proved; a leaner or smoother plan may exist".into()
            }
            (Some(Bound::Operators(_)), true)
                if balance.plan.layout == Layout::U && balance.metrics.walking > Time::ZERO =>
            {
                "fewest operators proved; less walking may do".into()
            }
            (Some(Bound::Operators(_)), true) => {
                "fewest operators proved; a smoother plan may exist".into()
            }
            (Some(Bound::CycleTime(_)), true)
                if balance.smoothing == Some(Smoothing::None)
                    && balance.moves.is_none()
                    && balance.metrics.tool_copies == 0
                    && balance.metrics.walking == Time::ZERO =>
            {
                "shortest cycle proved; fewer operators may do".into()
            }
            (Some(Bound::CycleTime(_)), true) => {
                "shortest cycle proved; a leaner or smoother plan may exist".into()
            }
            (Some(Bound::Operators(least)), false) => {
                format!(
                    "not proved: the lower bound is {}",
                    counted(least, "operator")
                )
            }
            (Some(Bound::CycleTime(least)), false) => {
                let [_, least] = against(balance.plan.cycle_time.to_f64(), least.to_f64());
                format!("not proved: the lower bound is a cycle of {least}")
            }
            (None, _) if balance.run.is_none() => "set by hand".into(),
            (None, _) => "best found, not proved".into(),
        },
        _ if outcome.run().is_none() && outcome.rows().is_none() => "a given order".into(),
        _ => "best found, not proved".into(),
    }
}

pub(crate) fn stop(stop: Stop) -> &'static str {
    match stop {
        Stop::Proved => "ended with a proof",
        Stop::Finished => "ran to its end",
        Stop::TimeLimit => "reached the time limit",
        Stop::Evaluations => "used its evaluations",
        Stop::Memory => "reached the memory cap",
        Stop::Interrupted => "was stopped",
        Stop::Stalled => "had stopped improving",
    }
}

fn search(run: &Run) -> String {
    format!(
        "{}, seed {}, {} after {} s and {} evaluations",
        run.method,
        run.seed,
        stop(run.stop),
        decimal(run.seconds, 3),
        grouped(run.evaluations)
    )
}

fn demand(models: &[Model]) -> String {
    listing(
        models
            .iter()
            .filter(|model| model.demand > 0)
            .map(|model| format!("{} {}", model.name, grouped(model.demand))),
    )
}

/// The time over which output is counted, and its name: the line's available time, or else an hour.
/// Only the uptime's share of it counts.
pub(crate) fn span(line: &Line) -> (f64, String) {
    let (time, name) = match (line.pace, line.time_unit.as_str()) {
        (Some(crate::line::Pace::AvailableTime(time)), _) => {
            (time.to_f64(), format!("in {}", line.with_unit(time)))
        }
        (_, "s" | "sec" | "seconds") => (3600.0, "per hour".into()),
        (_, "min" | "minutes") => (60.0, "per hour".into()),
        (_, "h" | "hours") => (1.0, "per hour".into()),
        _ => (1000.0, format!("in {}", line.with_unit(1000))),
    };
    (time * line.uptime.map_or(1.0, Share::to_f64), name)
}

/// The units that the plan makes in that time, and its name.
pub(crate) fn output(line: &Line, plan: &Plan) -> (f64, String) {
    let (span, name) = span(line);
    (span / plan.cycle_time.to_f64(), name)
}

/// A figure or a circumstance: its name, and its value.
pub(super) type Fact = (&'static str, String);

/// A plan's figures, the most telling first, and then the circumstances.
pub(crate) fn facts(line: &Line, outcome: &Outcome) -> Vec<Fact> {
    [plan_figures(line, outcome), circumstances(line, outcome)].concat()
}

/// All other facts than [`plan_figures`].
pub(super) fn circumstances(line: &Line, outcome: &Outcome) -> Vec<Fact> {
    let mut facts = match outcome {
        Outcome::Balance(balance) => balance_facts(line, balance),
        Outcome::Staffing(Staffing { rows, .. })
        | Outcome::Moves(MoveTable { rows, .. })
        | Outcome::Fragility(Fragility { rows, .. }) => rows.first().map_or_else(Vec::new, |row| {
            let facts = [
                ("Demand", demand(&row.plan.demand)),
                ("Layout", layout(row.plan.layout).into()),
            ];
            facts.into_iter().chain(absent(&row.plan)).collect()
        }),
        Outcome::Crossing(CrossingTable { rows, .. }) | Outcome::Risks(RiskTable { rows, .. }) => {
            rows.first().map_or_else(Vec::new, |row| {
                let facts = [
                    ("Cycle time", cycle_time(line, row)),
                    ("Demand", demand(&row.plan.demand)),
                ];
                facts
                    .into_iter()
                    .chain(risks::variation(line, &row.plan))
                    .collect()
            })
        }
        Outcome::Simulation(result) => return simulation::circumstances(line, result),
        Outcome::Level(level) => level_facts(level),
        Outcome::Stoppage(result) => stoppage_facts(line, result),
    };
    facts.extend(outcome.run().map(|run| ("Search", search(run))));
    facts
}

/// Z can rank a plan with one heavy station as the smoother, so it comes after the figures that
/// cannot. A remark on a figure follows it in brackets.
pub(super) fn plan_figures(line: &Line, outcome: &Outcome) -> Vec<Fact> {
    let balance = match outcome {
        Outcome::Balance(balance) => balance,
        Outcome::Simulation(result) => return simulation::figures(line, result),
        _ => return Vec::new(),
    };
    let Balance { plan, metrics, .. } = balance;
    let efficiency = standing::efficiency(plan, metrics);
    let remark = if metrics.max_load > plan.cycle_time.to_f64() {
        "at the bottleneck's pace".into()
    } else {
        format!("balance delay {}", percent(metrics.balance_delay()))
    };
    let z = metrics.z.map(|z| decimal(z, 4));
    let mut adw = line.duration(metrics.adw);
    if plan.sequence.len() > 1 {
        adw = format!(
            "{adw} ({} per cycle)",
            line.duration(balance.adw_per_cycle())
        );
    }
    let mut figures = vec![("Efficiency", format!("{} ({remark})", percent(efficiency)))];
    figures.extend(risks::figure(line, balance));
    figures.extend(standard_work::figures(line, balance));
    figures.extend(equipment::figure(line, balance));
    figures.extend([
        ("Loads", standing::loads(line, plan, metrics)),
        ("Smoothness index", line.duration(metrics.smoothness_index)),
        ("Bottleneck", standing::bottleneck_label(plan, metrics)),
        ("Z", z.unwrap_or_else(|| "undefined (an overload)".into())),
        ("ADW", adw),
    ]);
    figures
}

/// A single model has no order to speak of.
pub(crate) fn evenness_of_order(Balance { plan, metrics, .. }: &Balance) -> Option<Fact> {
    (metrics.longest_run < plan.sequence.len()).then(|| {
        let usage = decimal(metrics.usage_variation, 4);
        (
            "Usage variation",
            format!("{usage} (longest run {})", metrics.longest_run),
        )
    })
}

fn balance_facts(line: &Line, balance: &Balance) -> Vec<Fact> {
    let Balance { plan, metrics, .. } = balance;
    let max_idle = line.duration(metrics.max_idle.to_f64());
    let mut facts = Vec::from_iter(evenness_of_order(balance));
    facts.push(("Max idle", format!("{max_idle} (the unbalance time)")));
    if metrics.stoppage > 0.0 || plan.load_rule == LoadRule::None {
        facts.push(("Stoppage", line.duration(metrics.stoppage)));
    }
    facts.extend(improvement(balance.improvement(), balance.start));
    if let Some(moves) = &balance.moves {
        facts.push(("Tasks moved", moves.len().to_string()));
    }
    if !balance.pareto.is_empty() {
        let points = balance
            .pareto
            .iter()
            .map(|(operators, idle)| (operators, approximate(idle.to_f64())))
            .map(|(operators, idle)| format!("{operators} operators with max idle {idle}"));
        facts.push(("Pareto set", listing(points)));
    }
    let size = if plan.layout.is_two_sided() {
        ("Positions", plan.positions.to_string())
    } else {
        ("Stations", metrics.stations.to_string())
    };
    facts.extend([
        ("Cycle time", cycle_time(line, balance)),
        size,
        ("Demand", demand(&plan.demand)),
        ("Load rule", plan.load_rule.to_string()),
    ]);
    facts.extend(risks::variation(line, plan));
    facts.extend(absent(plan));
    let spare = listing(plan.spare_workers(line).map(|worker| &worker.name));
    facts.extend((!spare.is_empty()).then_some(("Free", spare)));
    facts
}

fn absent(plan: &Plan) -> Option<Fact> {
    (!plan.absent.is_empty()).then(|| ("Absent", listing(&plan.absent)))
}

fn level_facts(level: &Level) -> Vec<Fact> {
    let usage = decimal(level.weights.0, 4);
    let changeover = decimal(level.weights.1, 4);
    let mut facts = vec![
        ("Demand", demand(&level.demand)),
        ("Weights", format!("usage {usage}, changeover {changeover}")),
        ("Objective", decimal(level.metrics.objective, 4)),
    ];
    if !level.frontier.is_empty() {
        let points = counted(level.frontier.len(), "point");
        let kind = if level.frontier_exact {
            "exact"
        } else {
            "approximate: the best orders found"
        };
        facts.push(("Frontier", format!("{points}, {kind}")));
    }
    facts
}

fn stoppage_facts(line: &Line, result: &Stoppage) -> Vec<Fact> {
    let metrics = &result.metrics;
    let mut facts = vec![
        ("Demand", demand(&result.demand)),
        ("Cycle time", line.duration(result.cycle_time.to_f64())),
        ("Utility work", line.duration(metrics.utility_work)),
        (
            "Workload deviation",
            approximate(metrics.workload_deviation),
        ),
    ];
    facts.extend(improvement(result.improvement(), result.start));
    facts
}

fn improvement(share: Option<f64>, start: Option<f64>) -> Option<Fact> {
    let share = percent(share?);
    let start = approximate(start?);
    Some((
        "Improvement",
        format!("{share} on the starting order's {start}"),
    ))
}

/// A message or a label as the start of a sentence.
pub(crate) fn capital(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

pub(crate) fn sentence(text: &str) -> String {
    format!("{}.", capital(text).trim_end_matches('.'))
}
