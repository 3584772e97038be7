//! A study's findings as text.

use super::axis::extent;
use super::summary::label;
use super::text::table;
use crate::files::sheet::export::{Page, Value};
use crate::line::text::{counted, decimal, grouped};
use crate::sequence::stoppage::Objective;
use crate::study::{Analysis, Effect, Scatter};

/// Two plots, with their axes, fit a terminal of 80 by 40.
const PLOT_WIDTH: usize = 60;
const PLOT_HEIGHT: usize = 14;

fn figure(value: f64) -> Value {
    if value.is_finite() {
        ((value * 1e4).round() / 1e4).into()
    } else {
        Value::Blank
    }
}

/// The best setting, as flags.
pub(crate) fn best_setting(analysis: &Analysis) -> String {
    let levels = &analysis.settings[0].levels;
    let parameters = analysis
        .factors
        .iter()
        .zip(levels)
        .skip(1)
        .map(|(name, level)| format!(" --param {name}={level}"));
    format!("--method {}{}", levels[0], parameters.collect::<String>())
}

pub(crate) fn findings(analysis: &Analysis) -> Vec<String> {
    let runs: usize = analysis.settings.iter().map(|setting| setting.runs).sum();
    let mut rows = vec![format!(
        "Best setting for {} in {}: {}",
        label(&analysis.response),
        counted(runs, "run"),
        best_setting(analysis)
    )];
    let pages = [
        settings(analysis),
        effects("Main effects", &analysis.main_effects),
        effects("Two-factor interactions", &analysis.interactions),
        anova(analysis),
    ];
    for page in pages.iter().filter(|page| !page.rows.is_empty()) {
        rows.extend([String::new(), page.title.clone()]);
        rows.extend(table(page));
    }
    rows
}

fn settings(analysis: &Analysis) -> Page {
    let mut settings = Page::new(
        "Settings, best first",
        analysis
            .factors
            .iter()
            .map(String::as_str)
            .chain(["runs", "failed", "min", "mean", "max", "seconds"]),
    );
    for setting in &analysis.settings {
        let counts = [
            setting.runs.into(),
            if setting.failures > 0 {
                setting.failures.into()
            } else {
                Value::Blank
            },
        ];
        let figures = [setting.least, setting.mean, setting.most, setting.seconds].map(figure);
        settings.add(
            setting
                .levels
                .iter()
                .map(|level| level.as_str().into())
                .chain(counts)
                .chain(figures),
        );
    }
    settings
}

fn effects(title: &str, effects: &[Effect]) -> Page {
    let mut page = Page::new(title, ["factor", "effect", "mean at each level"]);
    for effect in effects {
        let means = effect
            .means
            .iter()
            .filter(|(_, mean)| mean.is_finite())
            .map(|(level, mean)| format!("{level}: {}", decimal(*mean, 4)));
        page.add([
            effect.name.as_str().into(),
            figure(effect.size),
            means.collect::<Vec<_>>().join(" | ").into(),
        ]);
    }
    page
}

fn anova(analysis: &Analysis) -> Page {
    let mut anova = Page::new(
        "Analysis of variance",
        [
            "source",
            "df",
            "sum of squares",
            "mean square",
            "F",
            "p",
            "note",
        ],
    );
    for source in analysis.anova.iter().filter(|_| analysis.anova.len() > 1) {
        let (f, p) = source.test.unwrap_or((f64::NAN, f64::NAN));
        let note = match source.freedom {
            0 if source.name == "residual" => "add seeds to get F and p",
            0 => "aliased with a term above",
            _ if p < 0.05 => "significant at 5%",
            _ => "",
        };
        let p = if p < 1e-4 {
            "<0.0001".into()
        } else {
            figure(p)
        };
        anova.add([
            source.name.as_str().into(),
            source.freedom.into(),
            figure(source.squares),
            figure(source.squares / source.freedom as f64),
            figure(f),
            p,
            note.into(),
        ]);
    }
    anova
}

pub(crate) fn orders(scatter: &Scatter) -> String {
    let count = grouped(scatter.points.len() as u64);
    if scatter.complete {
        format!("all {count} orders")
    } else {
        format!("{count} random orders")
    }
}

pub(crate) fn correlation(scatter: &Scatter, proxy: Objective) -> String {
    format!(
        "r = {}",
        scatter
            .correlation(proxy)
            .map_or("undefined".into(), |r| decimal(r, 3))
    )
}

pub(crate) fn scatter_plots(scatter: &Scatter) -> Vec<String> {
    let mut rows = vec![format!(
        "Over {}; a denser mark stands for more of them.",
        orders(scatter)
    )];
    for proxy in Scatter::PROXIES {
        let points = scatter.pairs(proxy);
        let across = extent(points.iter().map(|point| point.0));
        let up = extent(points.iter().map(|point| point.1));
        let cell = |value: f64, (least, most): (f64, f64), cells: usize| {
            ((value - least) / (most - least).max(1e-9) * (cells - 1) as f64).round() as usize
        };
        let mut counts = [[0_usize; PLOT_WIDTH]; PLOT_HEIGHT];
        for &(x, y) in &points {
            counts[PLOT_HEIGHT - 1 - cell(y, up, PLOT_HEIGHT)][cell(x, across, PLOT_WIDTH)] += 1;
        }
        rows.extend([
            String::new(),
            format!(
                "Stoppage against {}: {}",
                label(&proxy.to_string()),
                correlation(scatter, proxy)
            ),
        ]);
        for (index, row) in counts.iter().enumerate() {
            let tick = [(0, up.1), (PLOT_HEIGHT - 1, up.0)]
                .iter()
                .find(|tick| tick.0 == index)
                .map(|tick| decimal(tick.1, 1))
                .unwrap_or_default();
            let marks = row.iter().map(|count| match count {
                0 => ' ',
                1..=2 => '.',
                3..=9 => 'o',
                _ => '#',
            });
            rows.push(format!("{tick:>10} |{}", marks.collect::<String>()));
        }
        rows.push(format!("{:>12}{}", "+", "-".repeat(PLOT_WIDTH)));
        rows.push(format!(
            "{:12}{:<half$}{:>half$}",
            "",
            decimal(across.0, 1),
            decimal(across.1, 1),
            half = PLOT_WIDTH / 2
        ));
    }
    rows
}

pub(crate) fn scatter_csv(scatter: &Scatter) -> Vec<u8> {
    let mut page = Page::new("", ["stoppage", "utility_work", "workload_deviation"]);
    for point in &scatter.points {
        page.add([point.stoppage, point.utility_work, point.workload_deviation].map(Value::from));
    }
    page.delimited(b',')
}
