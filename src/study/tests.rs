use super::generate::{Kind, Recipe};
use super::run_log::Entry;
use super::*;
use crate::balance::tests::{budget, kara10};
use crate::files::example;
use crate::line::Precedence;
use crate::line::text::decimal;
use crate::search::{Method, Settings};
use crate::solve::Job;

const RESPONSES: [f64; 18] = [
    12.1, 13.4, 11.8, 15.2, 14.9, 16.3, 13.0, 12.2, 14.1, 18.4, 17.7, 19.9, 11.5, 12.9, 12.0, 13.8,
    15.1, 14.2,
];

/// Three levels of `a` by two of `b`, three times over.
fn table(runs: std::ops::Range<usize>) -> Analysis {
    let entry = |run: usize| {
        let levels = vec![
            "line".into(),
            "anneal".into(),
            (run / 6).to_string(),
            (run / 3 % 2).to_string(),
        ];
        Entry {
            levels,
            seed: run as u64,
            setup: String::new(),
            stop: String::new(),
            figures: vec![Some(RESPONSES[run])],
        }
    };
    let log = RunLog {
        factors: ["file", "method", "a", "b"].map(String::from).into(),
        figures: vec!["y".into()],
        entries: runs.map(entry).collect(),
    };
    Analysis::of(&log, "y").unwrap()
}

/// The expected rows are those of `anova_lm(ols("y ~ C(a) * C(b)"))` in statsmodels 0.15.
#[test]
fn the_analysis_of_variance_matches_statsmodels() {
    let rows = |analysis: Analysis| {
        let row = |s: &super::anova::Source| {
            format!(
                "{} {:.8}{}",
                s.freedom,
                s.squares,
                s.test
                    .map_or(String::new(), |(f, p)| format!(" {f:.7} {p:.10}"))
            )
        };
        analysis.anova.iter().map(row).collect::<Vec<_>>()
    };
    let balanced = [
        "2 22.32444444 15.2674772 0.0005042102",
        "1 58.68055556 80.2621581 0.0000011587",
        "2 9.08444444 6.2127660 0.0140612295",
        "12 8.77333333",
    ];
    let unbalanced = [
        "2 22.00916667 12.8483168 0.0017252963",
        "1 54.43202564 63.5516937 0.0000121429",
        "2 8.35130769 4.8752526 0.0332743022",
        "10 8.56500000",
    ];
    assert_eq!(
        [rows(table(0..18)), rows(table(1..17))],
        [balanced, unbalanced]
    );
}

#[test]
fn effects_and_the_best_setting_follow_from_the_cell_means() {
    // The cell means are 12.4333 and 15.4667 at a = 0, and 13.1 and 18.6667 at a = 1.
    let analysis = table(0..12);
    let sizes: Vec<String> = analysis
        .main_effects
        .iter()
        .chain(&analysis.interactions)
        .map(|effect| decimal(effect.size, 4))
        .collect();
    assert_eq!(sizes, ["1.9333", "4.3", "1.2667"]);
    let best = &analysis.settings[0];
    assert_eq!(
        format!(
            "{} {} {:.4} {}",
            best.levels.join(" "),
            best.least,
            best.mean,
            best.most
        ),
        "anneal 0 0 11.8 12.4333 13.4"
    );
}

fn design(method: Method, parameters: &str, fraction: usize) -> Design {
    let subjects = vec![Subject {
        name: "=kara".into(),
        line: kara10(),
        job: Job::Balance(crate::balance::Options::default()),
    }];
    let parameters = parameters
        .split(' ')
        .map(|text| Design::parse_levels(text).unwrap())
        .collect();
    Design {
        subjects,
        methods: vec![method],
        parameters,
        fraction,
        seeds: 3,
        settings: Settings {
            threads: Some(2),
            ..budget(method, 2000)
        },
    }
}

#[test]
fn a_quarter_of_seven_factors_is_the_design_of_the_thesis() {
    let levels = "population=60,200 crossover=0.5,0.95 mutation=0.005,0.2 cooling=0.7,0.95 \
                  p1=0.55,0.9 t0=20,100 generations=50,200";
    let runs = design(Method::Genetic, levels, 2).combinations().unwrap();
    let signs = |run: usize| {
        runs[run - 1][1..]
            .iter()
            .map(|&level| ['-', '+'][level])
            .collect::<String>()
    };
    assert_eq!(
        (runs.len(), [1, 2, 5, 17, 22, 32].map(signs)),
        (
            32,
            [
                "-----++", "+------", "--+---+", "----++-", "+-+-+++", "+++++++"
            ]
            .map(String::from)
        )
    );
}

#[test]
fn shards_merge_and_an_interrupted_study_resumes_to_the_same_runs() {
    let folder = tempfile::tempdir().unwrap();
    let run = |shard, file: &str| {
        let path = folder.path().join(file);
        let (_keep_going, cancel) = crossbeam_channel::bounded(0);
        let mut new = 0;
        let mut study = Study::new(
            design(Method::Anneal, "cooling=0.5,0.9 p1=0.5,0.9", 0),
            shard,
            Some(&path),
        )
        .unwrap();
        study.run(&cancel, |_| new += 1).unwrap();
        (RunLog::parse(&std::fs::read(path).unwrap()).unwrap(), new)
    };
    let findings = |log: &RunLog| Analysis::of(log, "adw").unwrap().anova;
    let (whole, runs) = run((1, 1), "whole.csv");
    let (mut merged, _) = run((1, 2), "first.csv");
    merged.merge(run((2, 2), "second.csv").0).unwrap();
    assert_eq!(
        (runs, findings(&merged), &whole.entries[0].levels[0][..]),
        (12, findings(&whole), "=kara")
    );

    let bytes = std::fs::read(folder.path().join("first.csv")).unwrap();
    std::fs::write(folder.path().join("killed.csv"), &bytes[..bytes.len() - 9]).unwrap();
    let (resumed, runs) = run((1, 1), "killed.csv");
    assert_eq!((runs, findings(&resumed)), (7, findings(&whole)));

    let mut other = design(Method::Anneal, "cooling=0.5,0.9 p1=0.5,0.9", 0);
    other.settings.evaluations = Some(5);
    assert!(
        Study::new(other, (1, 1), Some(&folder.path().join("whole.csv")))
            .is_err_and(|error| error.to_string().contains("another line, goal or budget"))
    );
}

#[test]
fn experiment_a_covers_all_orders_and_finds_what_the_paper_did() {
    let [short, long] = ["tamura7", "tamura7-long"].map(|name| {
        Scatter::of(
            &example(name).unwrap(),
            Scatter::SAMPLES,
            &Settings::default(),
        )
        .unwrap()
    });
    let r = |scatter: &Scatter| scatter.correlation(Scatter::PROXIES[0]).unwrap();
    assert!(
        short.complete
            && short.points.len() == 5040
            && r(&long) > 0.9
            && r(&short) < r(&long) - 0.2,
        "{} {}",
        r(&short),
        r(&long)
    );
}

#[test]
fn conveyors_have_the_mean_and_the_variation_of_equation_19() {
    for kind in [Kind::TypeOne, Kind::TypeTwo, Kind::Car] {
        for (sigma_p, sigma_s) in [(0.1_f64, 0.1_f64), (0.3, 0.1), (0.1, 0.3)] {
            let lines: Vec<_> = (0..8)
                .map(|seed| {
                    Recipe {
                        kind,
                        seed,
                        sigma_p,
                        sigma_s,
                        units: 200,
                        stations: 200,
                        ..Recipe::DEFAULT
                    }
                    .line()
                    .unwrap()
                })
                .collect();
            let times: Vec<f64> = lines
                .iter()
                .flat_map(|line| &line.conveyor)
                .flat_map(|station| &station.times)
                .map(|time| time.to_f64())
                .collect();
            let mean = times.iter().sum::<f64>() / times.len() as f64;
            let variation = (times
                .iter()
                .map(|time| (time / mean - 1.0).powi(2))
                .sum::<f64>()
                / times.len() as f64)
                .sqrt();
            let sigma = (sigma_p.powi(2) + sigma_s.powi(2) + (sigma_p * sigma_s).powi(2)).sqrt();
            assert!(
                (mean / 450.0 - 1.0).abs() < 0.025 && (variation / sigma - 1.0).abs() < 0.05,
                "{kind}: {mean}, {variation} against {sigma}"
            );
            assert!((lines[0].conveyor[0].window.to_f64() - 450.0 * (1.0 + sigma)).abs() <= 0.5);
        }
    }
}

#[test]
fn mixed_lines_have_the_order_strength_asked_for() {
    for order_strength in [0.0, 0.2, 0.6, 0.9, 1.0] {
        let line = Recipe {
            tasks: 100,
            order_strength,
            ..Recipe::DEFAULT
        }
        .line()
        .unwrap();
        let mut ancestors: Vec<u128> = Vec::new();
        for predecessors in Precedence::of(&line).predecessors {
            ancestors.push(
                predecessors
                    .iter()
                    .fold(0, |all, &other| all | ancestors[other] | 1 << other),
            );
        }
        let strength =
            f64::from(ancestors.iter().map(|all| all.count_ones()).sum::<u32>()) / 4950.0;
        assert!(
            line.validate().is_ok() && (strength - order_strength).abs() < 0.03,
            "{strength}"
        );
    }
}
