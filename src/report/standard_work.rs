//! The tables and words of standard work, which the text, the page, the workbook and the screens share.

use super::summary::{self, Fact};
use crate::balance::combination::Combination;
use crate::balance::yamazumi::{Bar, Stacking};
use crate::balance::{Balance, Evaluation, Plan};
use crate::files::sheet::export::{Page, Value};
use crate::line::text::{Keyword, approximate, grouped, listing, percent};
use crate::line::{Line, Pace, Share, Task, Time, ValueClass};

/// More pages than this go on no wall.
pub(super) const MOST_COMBINATIONS: usize = 300;
/// Marks a task with a machine.
pub(crate) const MACHINE: &str = "▣";
pub(crate) const CAPACITY: &str = "Process capacity";
pub(super) const CAPACITY_NOTE: &str = "Completion is manual plus automatic time, for the slowest \
    model. Capacity is places × running time ÷ completion. Load is the time per piece against the cycle.";
/// What a sheet for the wall says on a line with workers.
pub(super) const AT_STANDARD: &str = "These are the standard times.";
pub(super) const VALUE: &str = "Value classes";

/// What the line that no load may pass is called. With an uptime it lies below the customer's takt.
pub(crate) fn limit_name(line: &Line) -> &'static str {
    match line.uptime {
        Some(uptime) if uptime < Share::ONE => "planned cycle",
        _ => "takt",
    }
}

/// The customer's takt, where an uptime sets it apart from the cycle that the plan was made for.
pub(crate) fn customer_takt(line: &Line, balance: &Balance) -> Option<Time> {
    line.uptime.filter(|&uptime| uptime < Share::ONE)?;
    let planned = balance.takt(line)?;
    if line.cycle_time() == Ok(planned) {
        return line.takt().ok();
    }
    let paced = Line {
        pace: Some(Pace::CycleTime(planned)),
        uptime: line.uptime,
        ..Line::default()
    };
    paced.takt().ok()
}

/// A plan's figures of standard work; none on a line without it.
pub(super) fn figures(line: &Line, balance: &Balance) -> Vec<Fact> {
    let Balance { plan, metrics, .. } = balance;
    let mut facts = Vec::new();
    if let Some((takt, uptime)) = customer_takt(line, balance).zip(line.uptime) {
        let planned = approximate(balance.takt(line).unwrap_or_default().to_f64());
        let takt = line.duration(takt.to_f64());
        facts.push((
            "Takt",
            format!("{takt} (planned cycle {planned} at {uptime} uptime)"),
        ));
    }
    if line.has_walking() || metrics.walking > Time::ZERO {
        let crossing = plan.crossing.or(line.crossing).unwrap_or_default();
        let remark = match plan.layout {
            crate::line::Layout::U => format!(" (crossing {})", line.duration(crossing.to_f64())),
            _ => String::new(),
        };
        facts.push(("Walking", line.duration(metrics.walking.to_f64()) + &remark));
    }
    if line.has_standard_work() {
        facts.push(("Pieces in process", metrics.work_in_process.to_string()));
    }
    facts.extend(value_added(line, balance).map(|share| ("Value added", percent(share))));
    facts
}

/// The share of all work and walking that adds value.
pub(super) fn value_added(line: &Line, Balance { plan, metrics, .. }: &Balance) -> Option<f64> {
    let demand = line
        .has_value_classes()
        .then(|| line.with_demand(&plan.demand).ok())??;
    let work = |task: &Task| -> f64 {
        let times = task.times.iter().zip(&demand);
        times
            .map(|(time, model)| time.to_f64() * model.demand as f64)
            .sum()
    };
    let units: f64 = demand.iter().map(|model| model.demand as f64).sum();
    let added = line
        .tasks
        .iter()
        .filter(|task| task.value == Some(ValueClass::Added));
    let all = line.tasks.iter().map(work).sum::<f64>() + metrics.walking.to_f64() * units;
    Some(added.map(work).fold(0.0, |sum, time| sum + time) / all.max(f64::MIN_POSITIVE))
}

pub(crate) fn class_name(class: Option<ValueClass>) -> &'static str {
    match class {
        Some(ValueClass::Added) => "Value added",
        Some(ValueClass::Necessary) => "Necessary",
        Some(ValueClass::Waste) => "Waste",
        None => "No class",
    }
}

/// The classes that the line's tasks have, and last `None` if some have none.
pub(crate) fn classes(line: &Line) -> Vec<Option<ValueClass>> {
    let all = ValueClass::ALL.iter().copied().map(Some).chain([None]);
    all.filter(|&class| line.tasks.iter().any(|task| task.value == class))
        .collect()
}

/// Each station's mean time for each operator, by value class.
pub(super) fn value_classes(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Option<Page> {
    let classes = line.has_value_classes().then(|| classes(line))?;
    let names = classes.iter().map(|&class| class_name(class));
    let headers = std::iter::once("Station")
        .chain(names)
        .chain(["Walking", "Value added %"]);
    let mut page = Page::new(VALUE, headers);
    for k in 0..plan.stations.len() {
        let bar = Bar::of(line, plan, evaluation, k, Stacking::Mean);
        let times = classes.iter().map(|&class| bar.time_of(line, class));
        let numbers = times.chain([bar.walking, 100.0 * bar.value_added(line)]);
        page.add(std::iter::once(plan.label(k).into()).chain(numbers.map(Value::from)));
    }
    Some(page)
}

/// The tasks with machines in the order of the flow: each one's station, and its place there.
pub(crate) fn machines(line: &Line, evaluation: &Evaluation) -> Vec<(usize, usize)> {
    let placed = |&(k, order): &(usize, usize)| &evaluation.placed_tasks[k][order];
    let stations = evaluation.placed_tasks.iter().enumerate();
    let all = stations.flat_map(|(k, tasks)| (0..tasks.len()).map(move |order| (k, order)));
    let mut machines: Vec<_> = all
        .filter(|it| line.tasks[placed(it).task].is_machine())
        .collect();
    machines.sort_by_key(|it| placed(it).point);
    machines
}

/// The process capacity sheet: what each machine can make, in the order of the flow, were it never to
/// wait for its operator. The manual time is that of the slowest model.
pub(crate) fn capacity(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Option<Page> {
    let models = evaluation.models();
    let machines = machines(line, evaluation);
    let task = |&(k, order): &(usize, usize)| &line.tasks[evaluation.placed_tasks[k][order].task];
    let pace = |machine| task(machine).machine_cycle(&models);
    let slowest = machines.iter().map(pace).max()?;
    let (span, span_name) = summary::span(line);
    let output = format!("Capacity {span_name}");
    let mut page = Page::new(
        CAPACITY,
        [
            "Step",
            "Station",
            "Task",
            "Name",
            "Machine",
            "Manual",
            "Auto",
            "Completion",
            "Places",
            "Per piece",
            &output,
            "Load %",
            "Remarks",
        ],
    );
    for (step, machine @ &(k, _)) in machines.iter().enumerate() {
        let (task, pace) = (task(machine), pace(machine));
        let completion = task.completion_time(&models);
        let remark = match pace {
            _ if pace > plan.cycle_time && line.has_workers() => "too slow at standard times",
            _ if pace > plan.cycle_time => "cannot keep up",
            _ if pace == slowest => "slowest",
            _ => "",
        };
        page.add([
            (step + 1).into(),
            plan.label(k).into(),
            task.id.as_str().into(),
            task.name.as_str().into(),
            task.tools.join(", ").into(),
            (completion - task.unattended).into(),
            task.unattended.into(),
            completion.into(),
            task.pieces_held().into(),
            pace.into(),
            (span * task.pieces_held() as f64 / completion.to_f64())
                .floor()
                .into(),
            (100.0 * pace.to_f64() / plan.cycle_time.to_f64()).into(),
            remark.into(),
        ]);
    }
    Some(page)
}

/// Each task that has readings, with what they come to.
pub(crate) fn time_study(line: &Line) -> Option<Page> {
    let headers = [
        "Task",
        "Name",
        "Readings",
        "Mean",
        "Rating",
        "Allowance",
        "Standard time",
        "Std dev",
        "More",
        "Odd reading",
    ];
    let mut page = Page::new("Time study", headers);
    let share = |share: Option<Share>| share.map_or(Value::Blank, |it| it.to_string().into());
    for task in &line.tasks {
        let Some(study) = task.time_study() else {
            continue;
        };
        let total: Time = task.readings.iter().copied().sum();
        page.add([
            task.id.as_str().into(),
            task.name.as_str().into(),
            task.readings.len().into(),
            (total.to_f64() / task.readings.len() as f64).into(),
            share(task.rating),
            share(task.allowance),
            study.time.into(),
            study.deviation.map_or(Value::Blank, Value::from),
            study.more_readings.map_or(Value::Blank, Value::from),
            study
                .odd
                .map_or(Value::Blank, |odd| task.readings[odd].into()),
        ]);
    }
    Some(page).filter(|page| !page.rows.is_empty())
}

/// A combination table, with the boxes at the head of its form.
pub(super) struct Form {
    pub table: Combination,
    pub boxes: Vec<Fact>,
    /// What the line at the end of the cycle is called.
    pub limit: &'static str,
    pub note: String,
}

/// The boxes that all three forms have, with `own` after the line's name.
pub(super) fn boxes(line: &Line, balance: &Balance, own: Vec<Fact>) -> Vec<Fact> {
    let time = |time: Time| line.duration(time.to_f64());
    let plan = &balance.plan;
    let mut boxes = Vec::from_iter((!line.name.is_empty()).then(|| ("Line", line.name.clone())));
    boxes.extend(own);
    if let Some(Pace::AvailableTime(available)) = line.pace {
        let units: u64 = plan.demand.iter().map(|model| model.demand).sum();
        boxes.push((
            "Demand",
            format!("{} in {}", grouped(units), line.with_unit(available)),
        ));
    }
    let takt = customer_takt(line, balance).or(balance.takt(line));
    boxes.extend(takt.map(|takt| ("Takt time", time(takt))));
    if takt != Some(plan.cycle_time) {
        boxes.push(("Planned cycle", time(plan.cycle_time)));
    }
    boxes
}

/// A form for each operator and model, up to [`MOST_COMBINATIONS`], and whether those are all.
pub(super) fn forms(line: &Line, balance: &Balance, evaluation: &Evaluation) -> (Vec<Form>, bool) {
    let plan = &balance.plan;
    let is_mixed = evaluation.models().len() > 1;
    let is_takt = limit_name(line) == "takt" && balance.takt(line) == Some(plan.cycle_time);
    let form = |k: usize, (table, models): (Combination, Vec<usize>)| {
        let names = listing(models.iter().map(|&model| &line.models[model].name));
        let mut own = vec![("Operator", plan.label(k))];
        own.extend(is_mixed.then_some(("Model", names)));
        let mut boxes = boxes(line, balance, own);
        boxes.push(("Operator's cycle", line.duration(table.end().to_f64())));
        let operators = plan.stations[k].operators;
        let mut notes = Vec::from_iter((operators > 1).then(|| {
            format!(
                "Each of the {operators} operators does all of this, on one unit in {operators}."
            )
        }));
        if table.waiting() < Time::ZERO && evaluation.peak_load(k) <= table.cycle {
            let note = "This model alone would not fit. In the launch sequence it meets lighter \
                        ones, and every cycle does.";
            notes.push(note.into());
        }
        notes.extend(line.has_workers().then(|| AT_STANDARD.into()));
        Form {
            table,
            boxes,
            limit: if is_takt && operators < 2 {
                "Takt"
            } else {
                "Cycle"
            },
            note: notes.join(" "),
        }
    };
    let of_station = |k: usize| {
        Combination::all(line, plan, evaluation, k)
            .into_iter()
            .map(move |it| (k, it))
    };
    let mut all = (0..plan.stations.len()).flat_map(of_station);
    let forms = (all.by_ref().take(MOST_COMBINATIONS)).map(|(k, table)| form(k, table));
    (forms.collect(), all.next().is_none())
}

/// A task at its place beside the U, in the standard work chart.
pub(super) struct Spot {
    pub task: usize,
    /// From the mouth of the U, within its station.
    pub column: usize,
    pub back: bool,
    /// Whether its leg's own piece is drawn at it.
    pub has_piece: bool,
}

/// A station's tasks in working order, and the columns that they take.
pub(super) fn spots(evaluation: &Evaluation, station: usize) -> (Vec<Spot>, usize) {
    let legs = || evaluation.placed_tasks[station].chunk_by(|a, b| a.back == b.back);
    let columns = legs().map(<[_]>::len).max().unwrap_or(0);
    let spots = legs().flat_map(|leg| {
        leg.iter().enumerate().map(move |(place, placed)| Spot {
            task: placed.task,
            column: if placed.back {
                leg.len() - 1 - place
            } else {
                place
            },
            back: placed.back,
            has_piece: place + 1 == leg.len(),
        })
    });
    (spots.collect(), columns.max(1))
}
