//! A result as a workbook, with a chart that the spreadsheet draws itself.

mod combination;
mod form;
mod work_chart;

use rust_xlsxwriter::{
    Chart, ChartFormat, ChartLine, ChartSolidFill, ChartType, Format, FormatAlign, Workbook,
    XlsxError,
};

use super::figures::{self, Figure, Style};
use super::fit::fit;
use super::opening::Opening;
use super::precision::Precision;
use super::standing::Change;
use super::tables::Tables;
use super::varied::Varied;
use super::{Report, crossings, risks, simulation, standard_work, summary, tables};
use crate::balance::simulation::Simulation;
use crate::balance::yamazumi::{Bar, Stacking};
use crate::balance::{Balance, Evaluation, Plan};
use crate::error::Result;
use crate::files::sheet::export::{self, Page, Value};
use crate::line::{Line, Share, Time};
use crate::solve::Outcome;

/// A chart takes at most 255 series, so a station's further tasks are summed in the last.
const MOST_LAYERS: usize = 60;
/// Below more rows a chart would be out of view, so it goes beside them.
const ROWS_ABOVE_CHART: u32 = 14;
const WALKING: &str = "Walking";
const SPREAD: &str = "Spread";
const YAMAZUMI: &str = "Yamazumi";
const YAMAZUMI_BEFORE: &str = "Yamazumi before";

type Formatted = std::result::Result<(), XlsxError>;

/// A sheet with a figure to a row, and the style of each row.
struct Figures {
    page: Page,
    styles: Vec<Style>,
}

impl Figures {
    fn new<const N: usize>(title: &str, headers: [&str; N]) -> Self {
        Self {
            page: Page::new(title, headers),
            styles: Vec::new(),
        }
    }

    fn add(&mut self, name: &str, values: impl IntoIterator<Item = Value>, style: Style) {
        self.page.add(std::iter::once(name.into()).chain(values));
        self.styles.push(style);
    }
}

pub(super) fn workbook(line: &Line, outcome: &Outcome) -> Result<Report> {
    let Tables {
        mut pages,
        mut cuts,
        mut precision,
    } = tables::all(line, outcome)?;
    let mut figures = vec![summary_sheet(line, outcome)];
    let mut for_the_wall = None;
    if let Outcome::Balance(balance) = outcome {
        let evaluation = Evaluation::of(line, &balance.plan)?;
        pages.push(yamazumi(YAMAZUMI, line, &balance.plan, &evaluation));
        if let Some(change) = Change::of(line, balance) {
            let Change {
                before, evaluation, ..
            } = &change;
            precision = precision.max(Precision::of_plan(before, evaluation));
            pages.push(yamazumi(YAMAZUMI_BEFORE, line, before, evaluation));
            figures.push(change_sheet(line, balance, &change));
        }
        if line.has_standard_work() {
            let evaluation = Evaluation::at_standard(line, &balance.plan)?;
            let (forms, are_all) = standard_work::forms(line, balance, &evaluation);
            let count = forms.len();
            cuts.extend(
                (!are_all).then(|| format!("Only the first {count} combination tables are drawn.")),
            );
            for_the_wall = Some((balance, evaluation, forms));
        }
    }
    pages.splice(..0, figures.iter().map(|sheet| sheet.page.clone()));
    cuts.extend(pages.iter_mut().flat_map(fit));
    for cut in &cuts {
        pages[0].add(["Not shown".into(), cut.as_str().into()]);
    }
    let bytes = export::workbook(&pages, |book| {
        for sheet in &figures {
            format_rows(book, sheet, precision)?;
        }
        for page in &pages[figures.len()..] {
            format_columns(book, page, precision)?;
            add_chart(book, page)?;
        }
        if let Some((balance, evaluation, forms)) = &for_the_wall {
            if let Ok(sheet) = book.worksheet_from_name(standard_work::CAPACITY) {
                form::set_up_page(sheet)
                    .set_print_gridlines(true)
                    .set_header("&L&B&14Process capacity sheet");
            }
            combination::add(book, line, forms, precision)?;
            work_chart::add(book, line, balance, evaluation)?;
        }
        Ok(())
    })?;
    Ok(Report { bytes, cuts })
}

fn summary_sheet(line: &Line, outcome: &Outcome) -> Figures {
    let mut sheet = Figures::new("Summary", ["Item", "Value"]);
    let opening = Opening::of(line, outcome);
    for (name, text) in [
        ("Line", Some(line.name.clone())),
        ("Result", Some(opening.headline)),
        ("", opening.second),
        ("Proof", opening.proof),
        ("Time unit", Some(line.time_unit.clone())),
    ] {
        if let Some(text) = text {
            sheet.add(name, [text.into()], Style::Plain);
        }
    }
    let plain = |(name, value): (&str, f64)| Figure {
        name: summary::capital(&summary::label(name)),
        value: value.into(),
        style: Style::Plain,
    };
    let figures = match outcome {
        Outcome::Balance(balance) => figures::of_plan(line, &balance.plan, &balance.metrics),
        Outcome::Simulation(Simulation {
            stoppage, output, ..
        }) => {
            let figures = [
                ("Mean stoppage", stoppage.mean),
                ("Stoppage, 95th percentile", stoppage.p95),
                ("Mean output", output.mean),
                ("Output, 5th percentile", output.p5),
            ];
            figures.map(plain).into()
        }
        _ => outcome.figures().into_iter().map(plain).collect(),
    };
    for Figure { name, value, style } in figures {
        sheet.add(&name, [value], style);
    }
    if let Outcome::Balance(balance) = outcome {
        for (name, figure, style) in [
            (
                "Crossing",
                balance.plan.crossing.map(Time::to_f64),
                Style::Plain,
            ),
            (
                "Takt",
                standard_work::customer_takt(line, balance).map(Time::to_f64),
                Style::Plain,
            ),
            (
                "Risk",
                balance.plan.risk_on(line).map(Share::to_f64),
                Style::Share,
            ),
            ("Uptime", line.uptime.map(Share::to_f64), Style::Share),
            (
                "Value added",
                standard_work::value_added(line, balance),
                Style::Share,
            ),
        ] {
            figure
                .into_iter()
                .for_each(|figure| sheet.add(name, [figure.into()], style));
        }
    }
    for (name, text) in summary::circumstances(line, outcome) {
        let number = match outcome {
            Outcome::Stoppage(result) if name == "Cycle time" => Some(result.cycle_time.to_f64()),
            _ => text.parse::<f64>().ok().filter(|number| number.is_finite()),
        };
        if sheet.page.rows.iter().all(|row| row[0] != name.into()) {
            sheet.add(
                name,
                [number.map_or(text.into(), Value::from)],
                Style::Plain,
            );
        }
    }
    sheet
}

fn change_sheet(line: &Line, balance: &Balance, change: &Change) -> Figures {
    let mut sheet = Figures::new("Before and after", ["Item", "Before", "After"]);
    let before = figures::of_plan(line, &change.before, &change.evaluation.metrics);
    let after = figures::of_plan(line, &balance.plan, &balance.metrics);
    for (old, new) in before.into_iter().zip(after) {
        sheet.add(&new.name, [old.value, new.value], new.style);
    }
    sheet
}

/// A cell keeps its whole value, and only shows so many decimals.
fn decimals(places: usize) -> Format {
    Format::new().set_num_format(format!("{:.places$}", 0.0))
}

fn format_columns(book: &mut Workbook, page: &Page, precision: Precision) -> Formatted {
    let sheet = book.worksheet_from_name(&page.title)?;
    for (column, places) in (0..).zip(precision.columns(page)) {
        let is_number = |row: &Vec<Value>| matches!(row.get(column), Some(Value::Number(_)));
        if page.rows.iter().any(is_number) {
            sheet.set_column_format(column as u16, &decimals(places))?;
        }
    }
    Ok(())
}

fn format_rows(book: &mut Workbook, figures: &Figures, precision: Precision) -> Formatted {
    let sheet = book.worksheet_from_name(&figures.page.title)?;
    for ((row, values), style) in (1..).zip(&figures.page.rows).zip(&figures.styles) {
        for (column, value) in (0..).zip(values) {
            let format = match (value, style) {
                (Value::Number(_), Style::Share) => Format::new().set_num_format("0.0%"),
                (Value::Number(_), Style::Fine) => decimals(4),
                (Value::Number(number), _) => decimals(precision.places([*number].into_iter())),
                _ => continue,
            };
            sheet.set_cell_format(row, column, &format.set_align(FormatAlign::Left))?;
        }
    }
    Ok(())
}

fn yamazumi(title: &str, line: &Line, plan: &Plan, evaluation: &Evaluation) -> Page {
    let layers = evaluation
        .placed_tasks
        .iter()
        .map(Vec::len)
        .max()
        .unwrap_or(0)
        .min(MOST_LAYERS);
    let mut page = Page::new(
        title,
        ["Station".into(), "Capacity".into()]
            .into_iter()
            .chain((1..=layers).map(|n| format!("Mean time of task {n}"))),
    );
    let has_walking = evaluation.metrics.walking > Time::ZERO;
    page.headers.extend(has_walking.then(|| WALKING.into()));
    for (k, mut times) in evaluation.mean_times(line).into_iter().enumerate() {
        if times.len() > layers {
            let rest = times.drain(layers - 1..).sum();
            times.push(rest);
            page.headers[layers + 1] = format!("Mean time of task {layers} and all later ones");
        }
        page.add(
            [plan.label(k).into(), plan.capacity(k).into()]
                .into_iter()
                .chain(times.into_iter().map(Value::from)),
        );
        if has_walking {
            page.rows[k].resize(layers + 2, Value::Blank);
            page.rows[k].push(evaluation.walking[k].into());
        }
    }
    if evaluation.times_vary() {
        for (k, row) in page.rows.iter_mut().enumerate() {
            let bar = Bar::of(line, plan, evaluation, k, Stacking::Mean);
            let spread = bar.reach.map_or(0.0, |reach| reach - bar.load);
            row.resize(page.headers.len(), Value::Blank);
            row.push((spread * plan.stations[k].operators.max(1) as f64).into());
        }
        page.headers.push(SPREAD.into());
    }
    page
}

/// The kind of a page's chart, its columns and its name.
fn chart_of(page: &Page) -> Option<(ChartType, std::ops::Range<usize>, &str)> {
    let title = page.title.as_str();
    Some(match title {
        YAMAZUMI | YAMAZUMI_BEFORE => (
            ChartType::ColumnStacked,
            2..page.headers.len(),
            "Mean work by station, stacked by task",
        ),
        "Staffing" => (
            ChartType::ColumnStacked,
            1..2,
            "Cycle time by number of operators",
        ),
        _ if title == Varied::Moves.title() => (
            ChartType::ColumnStacked,
            1..2,
            "Cycle time by number of tasks moved",
        ),
        crossings::TITLE => (
            ChartType::ColumnStacked,
            1..2,
            "Operators by the longest crossing",
        ),
        risks::TITLE => (
            ChartType::ColumnStacked,
            1..2,
            "Risk % by number of operators",
        ),
        super::fragility::ABSENCES => (
            ChartType::ColumnStacked,
            1..2,
            "Output lost without each person, in %",
        ),
        simulation::STOPPAGE | simulation::OUTPUT => (ChartType::ColumnStacked, 1..2, title),
        simulation::STATIONS => (
            ChartType::ColumnStacked,
            2..3,
            "Stoppage per shift, by station",
        ),
        standard_work::VALUE => (
            ChartType::ColumnStacked,
            1..page.headers.len() - 1,
            "Mean time by value class",
        ),
        "Stoppage by station" => (ChartType::ColumnStacked, 2..3, title),
        "Frontier" => (
            ChartType::ScatterStraightWithMarkers,
            1..2,
            "Usage variation against changeovers",
        ),
        _ => return None,
    })
}

fn add_chart(book: &mut Workbook, page: &Page) -> Formatted {
    let title = page.title.as_str();
    let last = page.rows.len() as u32;
    let Some((kind, columns, name)) = chart_of(page) else {
        return Ok(());
    };
    let mut chart = Chart::new(kind);
    for column in columns.map(|column| column as u16) {
        let series = chart
            .add_series()
            .set_categories((title, 1, 0, last, 0))
            .set_values((title, 1, column, last, column))
            .set_name((title, 0, column));
        if kind == ChartType::ColumnStacked {
            let colour = match page.headers[usize::from(column)].as_str() {
                WALKING => "#9AA5B1",
                SPREAD => "#D9C6EC",
                "Value added" => "#009E73",
                "Necessary" => "#F0E442",
                "Waste" => "#D55E00",
                _ => ["#0072B2", "#8FC5E8"][usize::from(column % 2)],
            };
            let fill = ChartSolidFill::new().set_color(colour).clone();
            series.set_gap(40).set_format(
                ChartFormat::new()
                    .set_solid_fill(&fill)
                    .set_border(ChartLine::new().set_color("#FFFFFF")),
            );
        }
    }
    if title.starts_with(YAMAZUMI) {
        let mut takt = Chart::new(ChartType::Line);
        takt.add_series()
            .set_categories((title, 1, 0, last, 0))
            .set_values((title, 1, 1, last, 1))
            .set_name((title, 0, 1))
            .set_format(ChartLine::new().set_color("#D55E00"));
        chart.combine(&takt);
    }
    chart.title().set_name(name);
    if title != standard_work::VALUE {
        chart.legend().set_hidden();
    }
    chart.x_axis().set_name(page.headers[0].as_str());
    chart
        .set_width((last * 24).clamp(640, 2400))
        .set_height(380);
    let (row, column) = if last <= ROWS_ABOVE_CHART {
        (last + 2, 0)
    } else {
        (1, page.headers.len() as u16 + 1)
    };
    book.worksheet_from_name(title)?
        .insert_chart(row, column, &chart)
        .map(drop)
}
