//! The sections of a plan's page.

use maud::{Markup, html};
use rustc_hash::FxHashSet;

use super::markup::{form, section, table};
use super::yamazumi::{BARS_WITH_NAMES, Scale, Yamazumi};
use super::{combination, layout, sequence, timeline, work_chart};
use crate::balance::{Balance, Evaluation, Plan};
use crate::error::Result;
use crate::line::{Layout, Line, Time};
use crate::report::precision::Precision;
use crate::report::standing::{self, Change};
use crate::report::{equipment, risks, standard_work, tables, work_sheets};
use crate::sequence::stoppage::Timeline;

/// As many cycles of idle time as fit a page's width.
const CYCLES_PER_TABLE: usize = 20;
/// The page shows what someone might read; the workbook has more.
const MOST_IDLE_CYCLES: usize = 6 * CYCLES_PER_TABLE;
/// An idle time has the darkest shade from two thirds of the capacity on.
const SHADING: f64 = 1.5;
/// With more models, a chart for each would swamp the report.
const MOST_MODEL_CHARTS: usize = 6;
/// The height of a chart that shares the first page with the summary, and of two to a page.
const MAIN_CHART: f64 = 370.0;
const HALF_PAGE: f64 = 270.0;

struct Sections<'a> {
    line: &'a Line,
    plan: &'a Plan,
    evaluation: &'a Evaluation,
    precision: Precision,
}

pub(super) fn sections(line: &Line, balance: &Balance) -> Result<Markup> {
    let plan = &balance.plan;
    let evaluation = &Evaluation::of(line, plan)?;
    let change = Change::of(line, balance);
    let before = change
        .iter()
        .map(|it| Precision::of_plan(&it.before, &it.evaluation));
    let precision = before.fold(Precision::of_plan(plan, evaluation), Precision::max);
    let sections = Sections {
        line,
        plan,
        evaluation,
        precision,
    };
    let stations = table(&tables::stations(line, plan, evaluation), precision);
    let has_cycles = plan.sequence.len() > 1;
    let at_standard = line
        .has_workers()
        .then(|| Evaluation::at_standard(line, plan))
        .transpose()?;
    let for_the_wall = Sections {
        evaluation: at_standard.as_ref().unwrap_or(evaluation),
        ..sections
    };
    let sheets = html! { @for k in 0..plan.stations.len() { (for_the_wall.work_sheet(k)) } };
    Ok(html! {
        div.beside {
            @if let Some(change) = &change {
                @let page = tables::change(line, plan, evaluation, change);
                (section(&page.title, "", &table(&page, precision)))
            }
            @if let Some(page) = tables::moves(line, balance) {
                (section("Tasks to move", "", &table(&page, precision)))
            }
        }
        (sections.yamazumis(balance, change.as_ref()))
        // A standard work chart on one page shows the same, and more.
        @if !line.has_standard_work() || work_chart::pages(evaluation).len() > 1 {
            div.page { (layout::draw(line, plan, evaluation, precision)) }
        }
        div.whole { (section("Stations", "", &stations)) }
        div.beside.whole {
            @if let Some(page) = equipment::stations(line, plan, evaluation) {
                (section(&page.title, "A limit is for each operator.", &table(&page, precision)))
            }
            @if let Some(page) = equipment::to_buy(line, balance) {
                (section(&page.title, equipment::TO_BUY_NOTE, &table(&page, precision)))
            }
        }
        @if has_cycles {
            (sequence(&line.models, &plan.sequence))
            (sections.idle_map())
        }
        // One cycle shows nothing that the yamazumi does not, but for waiting across the line.
        @if has_cycles || plan.layout.is_two_sided() {
            (timeline(&line.models, Timeline::of_plan(line, plan)))
        }
        @if let Some(page) = standard_work::time_study(line) {
            @let note = "More: the further readings that give the mean to ±5% at 95% confidence.";
            (section(&page.title, note, &table(&page, precision)))
        }
        @if line.has_standard_work() { (for_the_wall.standard_work(balance)) }
        div.page { (section("Work sheets", "", &sheets)) }
    })
}

impl Sections<'_> {
    /// The three forms of standard work, in their usual order.
    fn standard_work(&self, balance: &Balance) -> Markup {
        let Self {
            line,
            plan,
            evaluation,
            precision,
        } = *self;
        let (forms, are_all) = standard_work::forms(line, balance, evaluation);
        html! {
            @if let Some(page) = standard_work::capacity(line, plan, evaluation) {
                @let body = html! { (table(&page, precision)) p.note { (standard_work::CAPACITY_NOTE) } };
                (form("Process capacity sheet", &standard_work::boxes(line, balance, Vec::new()), &body))
            }
            @for sheet in &forms { (combination::draw(line, sheet, precision)) }
            @if !are_all { p.note { "Only the first " (forms.len()) " combination tables are drawn." } }
            (work_chart::draw(line, balance, evaluation))
        }
    }

    fn by_value(&self, scale: &Scale) -> Markup {
        let chart = Yamazumi::mean(self.line, self.plan, self.evaluation).by_value();
        let note = "Below each bar stands the share of its load that adds value.";
        let body = html! { (chart.legend()) (chart.whole(scale, chart.stations(), MAIN_CHART)) };
        html! { div.whole { (section("Yamazumi by value class", note, &body)) } }
    }

    fn yamazumis(&self, balance: &Balance, change: Option<&Change>) -> Markup {
        let Self {
            line,
            plan,
            evaluation,
            ..
        } = *self;
        let mean = Yamazumi::mean(line, plan, evaluation);
        let before = change.map(|it| Yamazumi::mean(line, &it.before, &it.evaluation));
        let is_takt = balance.takt(line) == Some(plan.cycle_time)
            && standard_work::limit_name(line) == "takt";
        let scale = Scale {
            top: before.iter().map(Yamazumi::top).fold(mean.top(), f64::max),
            precision: self.precision,
            limit: if is_takt { "takt" } else { "cycle" },
            moved: balance
                .moves
                .iter()
                .flatten()
                .map(|it| it.id.as_str())
                .collect(),
        };
        let mut note = vec!["The bottleneck is amber."];
        if standing::is_mixed(plan) {
            note.insert(
                0,
                "Mean times, weighted by demand; a black tick is the worst cycle.",
            );
        }
        if evaluation.metrics.walking > Time::ZERO {
            note.push("Walking is grey.");
        }
        let spread = format!(
            "The violet spread ends at the time that is {}.",
            risks::spread_note(line, plan)
        );
        if evaluation.times_vary() {
            note.push(&spread);
        }
        if !scale.moved.is_empty() {
            note.push("Tasks that move are green.");
        }
        if plan.stations.iter().any(|station| station.operators > 1) {
            note.push("Times are per operator.");
        }
        let note = note.join(" ");
        let places = before
            .iter()
            .map(Yamazumi::stations)
            .fold(mean.stations(), usize::max);
        html! {
            @if let Some(before) = &before {
                div.whole {
                    (section("Yamazumi before", &note, &before.whole(&scale, places, HALF_PAGE)))
                    (section("Yamazumi after", "", &mean.whole(&scale, places, HALF_PAGE)))
                }
            } @else {
                (section("Yamazumi", &note, &mean.whole(&scale, places, MAIN_CHART)))
            }
            @if mean.stations() > BARS_WITH_NAMES {
                (section("Yamazumi in detail", "", &mean.in_parts(&scale, HALF_PAGE)))
            }
            @if line.has_value_classes() { (self.by_value(&scale)) }
            (self.by_model(&scale))
        }
    }

    fn by_model(&self, scale: &Scale) -> Markup {
        let models = self.evaluation.models();
        if !(2..=MOST_MODEL_CHARTS).contains(&models.len()) {
            return html! {};
        }
        let chart =
            |&model: &usize| Yamazumi::of_model(self.line, self.plan, self.evaluation, model);
        let charts: Vec<Yamazumi> = models.iter().map(chart).collect();
        let scale = Scale {
            top: charts.iter().map(Yamazumi::top).fold(0.0, f64::max),
            moved: FxHashSet::default(),
            ..*scale
        };
        let note = match self.plan.layout {
            Layout::U | Layout::TwoSidedU => {
                "A station on both legs has two units in hand in each cycle, so one model's bar \
                 may pass the line although no cycle is overloaded."
            }
            _ => "",
        };
        let body = html! {
            @for (chart, &model) in charts.iter().zip(&models) {
                h4 { (self.line.models[model].name) }
                (chart.whole(&scale, chart.stations(), HALF_PAGE))
            }
        };
        section("Yamazumi by model", note, &body)
    }

    fn idle_map(&self) -> Markup {
        let Self {
            plan, evaluation, ..
        } = *self;
        let shown: Vec<usize> = (0..plan.sequence.len().min(MOST_IDLE_CYCLES)).collect();
        let cell = |k: usize, r: usize| {
            let idle = plan.capacity(k) - evaluation.loads[k][r];
            let shade = (idle.to_f64() / plan.capacity(k).to_f64() * SHADING).clamp(0.0, 1.0);
            let style = format!("background:rgba(86,180,233,{shade:.2})");
            html! {
                td.number.over[idle < Time::ZERO] style=(style) {
                    (self.precision.time(idle.to_f64()))
                }
            }
        };
        let tables = html! {
            @for cycles in shown.chunks(CYCLES_PER_TABLE) {
                table.heat {
                    thead { tr { th { "Cycle" } @for r in cycles { th.number { (r + 1) } } } }
                    @for k in 0..plan.stations.len() {
                        tr { th { (plan.label(k)) } @for &r in cycles { (cell(k, r)) } }
                    }
                }
            }
        };
        let cut = if shown.len() < plan.sequence.len() {
            format!(" The first {MOST_IDLE_CYCLES} cycles are shown; the workbook has more.")
        } else {
            String::new()
        };
        let note = "By station and cycle. Darker is more idle; a negative time is an overload.";
        section("Idle time", &format!("{note}{cut}"), &tables)
    }

    fn work_sheet(&self, k: usize) -> Markup {
        let Self {
            line,
            plan,
            evaluation,
            precision,
        } = *self;
        let time = |time: Time| line.with_unit(precision.time(time.to_f64()));
        let operators = plan.stations[k].operators;
        let equipped = equipment::of_station(line, plan, evaluation, k);
        html! {
            div.sheet {
                h3 {
                    (plan.label(k))
                    @if !line.name.is_empty() { " · " (line.name) }
                }
                p.note {
                    "Cycle time " (time(plan.cycle_time)) ". "
                    @if line.has_workers() {
                        (standard_work::AT_STANDARD)
                    } @else {
                        "Heaviest cycle " (time(evaluation.peak_load(k))) "."
                        @if k + 1 == evaluation.metrics.bottleneck { " This is the line's bottleneck." }
                    }
                    @if operators != 1 {
                        " Each of the " (operators) " operators does all of these, "
                        "on one unit in " (operators) "."
                    }
                }
                @if !equipped.is_empty() { p { (equipped.join(" · ")) } }
                (table(&work_sheets::of_station(line, plan, evaluation, k), precision))
            }
        }
    }
}
