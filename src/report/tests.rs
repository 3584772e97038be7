use calamine::{Data, Reader, Xlsx};

use super::*;
use crate::balance::Options;
use crate::balance::tests::{budget, kara10};
use crate::line::{ConveyorStation, Layout, Model, Pace, Task, Time};
use crate::search::Method;
use crate::solve::Job;

const NAMES: [&str; 3] = ["<b>x</b>", "=1+1", "組立\u{1b}[2J"];

fn results() -> Vec<(Line, Outcome)> {
    let mut line = Line {
        name: NAMES[0].into(),
        time_unit: NAMES[0].into(),
        ..kara10()
    };
    line.set_demand("2,2,1").unwrap();
    for (index, name) in NAMES.into_iter().enumerate() {
        line.models[index].name = name.into();
        line.tasks[index].name = name.into();
        line.conveyor
            .push(ConveyorStation::new(name, 12.into(), [14, 9, 13]));
    }
    let balance = Options::default();
    let level = crate::sequence::level::Options {
        frontier: true,
        ..Default::default()
    };
    let plans = [
        Layout::U,
        Layout::Straight,
        Layout::TwoSided,
        Layout::TwoSidedU,
    ]
    .map(|layout| (layout, Job::Balance(balance.clone())));
    let others = [
        Job::Staffing(balance.clone()),
        Job::Level(level),
        Job::Stoppage(crate::sequence::stoppage::Options::default()),
    ]
    .map(|job| (Layout::U, job));
    let solve = |(layout, job): (Layout, Job)| {
        let line = Line {
            layout,
            ..line.clone()
        };
        let outcome = job.solve(&line, &budget(Method::Auto, 100_000)).unwrap();
        (line, outcome)
    };
    let mut results: Vec<_> = plans.into_iter().chain(others).map(solve).collect();
    let task = &mut line.tasks[0];
    (task.walk, task.unattended, task.places) = ("0.25".parse().unwrap(), 20.into(), Some(4));
    (task.tools, task.readings) = (NAMES.map(String::from).into(), vec![1.into(); 3]);
    task.value = Some(crate::line::ValueClass::Added);
    for job in [Job::Balance(balance.clone()), Job::Crossing(balance)] {
        let outcome = job.solve(&line, &budget(Method::Auto, 100_000)).unwrap();
        results.push((line.clone(), outcome));
    }
    (line.variation, line.risk) = ("2%".parse().ok(), "40%".parse().ok());
    line.tasks[1].uses = NAMES.map(|name| (name.into(), 1.into())).into();
    line.limits.insert(NAMES[1].into(), 2.into());
    let mut solve = |job: Job| {
        let outcome = job.solve(&line, &budget(Method::Auto, 100_000)).unwrap();
        results.push((line.clone(), outcome.clone()));
        outcome
    };
    let Outcome::Balance(mut balance) = solve(Job::Balance(Options::default())) else {
        unreachable!()
    };
    balance.plan.stations[0].name = NAMES[2].into();
    solve(Job::Simulate(crate::balance::simulation::Options::new(
        balance.plan,
    )));
    solve(Job::Risks(Options::default()));
    results
}

#[test]
fn names_stay_text_in_every_report_of_every_result() {
    for (line, outcome) in results() {
        let text = |extension| {
            String::from_utf8(render(extension, &line, &outcome).unwrap().bytes).unwrap()
        };
        let page = text("html");
        assert!(
            page.contains("&lt;b&gt;x&lt;/b&gt;")
                && page.contains("組立")
                && !page.contains("<b>x")
                && !page.contains("http")
        );
        assert!(!page.contains('\u{1b}') && !text("txt").contains('\u{1b}'));
        assert!(
            text("csv")
                .split([',', '\n'])
                .all(|field| !field.starts_with('='))
        );
        let mut book = Xlsx::new(std::io::Cursor::new(
            render("xlsx", &line, &outcome).unwrap().bytes,
        ))
        .unwrap();
        assert!(
            book.sheet_names()
                .iter()
                .all(|sheet| book.worksheet_formula(sheet).unwrap().is_empty())
        );
    }
}

#[test]
fn a_plan_has_its_sections_and_its_workbook_has_numbers_and_a_stacked_chart() {
    let (line, outcome) = results().swap_remove(0);
    let page = String::from_utf8(render("html", &line, &outcome).unwrap().bytes).unwrap();
    for heading in [
        "Launch sequence",
        "Yamazumi",
        "Idle time",
        "Timeline",
        "Work sheets",
        "S4 · ",
    ] {
        assert!(page.contains(&format!(">{heading}")), "{heading}");
    }
    let bytes = render("xlsx", &line, &outcome).unwrap().bytes;
    let work = Xlsx::new(std::io::Cursor::new(&bytes))
        .unwrap()
        .worksheet_range("Work")
        .unwrap();
    let first_model = work.rows().skip(1).map(|row| {
        if let Data::Float(time) = row[5] {
            time
        } else {
            f64::NAN
        }
    });
    assert_eq!(
        first_model.sum::<f64>().to_string(),
        line.work(0).to_string()
    );
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(&bytes)).unwrap();
    assert!(
        std::io::read_to_string(archive.by_name("xl/charts/chart1.xml").unwrap())
            .unwrap()
            .contains("grouping val=\"stacked\"")
    );
}

#[test]
fn results_survive_json_and_a_report_refuses_one_that_does_not_fit() {
    for (line, outcome) in results() {
        let json = crate::files::result_json(&outcome);
        assert_eq!(
            crate::files::result_json(&crate::files::parse_result(json.as_bytes(), &line).unwrap()),
            json
        );
        assert!(!json.contains('\u{1b}') && render("html", &kara10(), &outcome).is_err());
    }
}

/// A straight line of tasks that each take 1, and the plan that has so many at each station.
fn given_plan(ids: &[String], per_station: usize, units: usize) -> (Line, Outcome) {
    let line = Line {
        layout: Layout::Straight,
        pace: Some(Pace::CycleTime((per_station as u32).into())),
        models: vec![Model::new("A", units as u64 - 1), Model::new("B", 1)],
        tasks: ids.iter().map(|id| Task::new(id, [1, 1])).collect(),
        ..Line::default()
    };
    let station = |ids| serde_json::json!({"front": ids});
    let stations: Vec<_> = ids.chunks(per_station).map(station).collect();
    let mut sequence = vec!["A"; units];
    sequence[0] = "B";
    let json = serde_json::json!({"kind": "balance", "stations": stations, "sequence": sequence});
    let outcome = crate::files::parse_result(json.to_string().as_bytes(), &line).unwrap();
    (line, outcome)
}

fn sheet(report: &Report, name: &str) -> Vec<Vec<String>> {
    let mut book = Xlsx::new(std::io::Cursor::new(&report.bytes)).unwrap();
    let texts = |row: &[Data]| row.iter().map(Data::to_string).collect();
    book.worksheet_range(name)
        .unwrap()
        .rows()
        .map(texts)
        .collect()
}

#[test]
fn a_long_list_of_tasks_is_whole_in_a_report_and_refused_in_a_line_workbook() {
    let ids: Vec<String> = (0..70).map(|id| format!("t{id:0500}")).collect();
    let (mut line, outcome) = given_plan(&ids, ids.len(), 2);
    let report = render("xlsx", &line, &outcome).unwrap();
    let stations = sheet(&report, "Stations");
    assert_eq!(stations[0][5..], ["Front", "Back", "Front, part 2"]);
    assert!(stations[1][5..].concat() == ids.join(" ") && report.cuts.is_empty());
    let last_layer = sheet(&report, "Yamazumi")[0].pop().unwrap();
    assert_eq!(last_layer, "Mean time of task 60 and all later ones");

    line.together = vec![ids];
    let folder = tempfile::tempdir().unwrap();
    let error = crate::files::write_line(folder.path().join("line.xlsx"), &line).unwrap_err();
    let message = error.to_string();
    assert!(
        message.contains("(\"Together\", Value): 35,208 characters") && message.contains(".json"),
        "{message}"
    );
}

#[test]
fn the_orders_of_a_frontier_are_whole_in_a_workbook() {
    let mut line = kara10();
    line.set_demand("13,12,1").unwrap();
    line.models[0].name = "A".repeat(3000);
    let options = crate::sequence::level::Options {
        frontier: true,
        ..Default::default()
    };
    let outcome = Job::Level(options)
        .solve(&line, &budget(Method::Auto, 100_000))
        .unwrap();
    let Outcome::Level(level) = &outcome else {
        panic!("levelling gives a level")
    };
    let frontier = sheet(&render("xlsx", &line, &outcome).unwrap(), "Frontier");
    assert_eq!(frontier.len(), level.frontier.len() + 1);
    for (row, point) in frontier[1..].iter().zip(&level.frontier) {
        assert!(row[2..].concat() == point.sequence.join(" "));
    }
}

#[test]
fn a_sheet_that_is_cut_short_says_so() {
    let ids: Vec<String> = (0..101).map(|id| id.to_string()).collect();
    let (line, outcome) = given_plan(&ids, 1, 10_000);
    let tables = tables::all(&line, &outcome).unwrap();
    let cut = "The sheet \"Idle time\" is cut short: it has only the first 9,900 of 10,000 cycles.";
    assert_eq!(tables.cuts, [cut]);
    assert_eq!(tables.pages[2].rows[9900..], [[cut.into()]]);
}

/// An invented chain of one model, with these tasks at each of today's stations.
fn today(cycle_time: &str, stations: &[(&str, &[&str])]) -> (Line, Outcome) {
    let mut line = Line {
        layout: Layout::Straight,
        time_unit: "s".into(),
        pace: Some(Pace::CycleTime(cycle_time.parse().unwrap())),
        models: vec![Model::new("A", 1)],
        ..Line::default()
    };
    for &(label, times) in stations {
        for time in times {
            let id = line.tasks.len();
            let task = Task::new(format!("t{id}"), [time.parse::<Time>().unwrap()]);
            line.tasks.push(Task {
                name: format!("Job {id}"),
                current: label.into(),
                ..task.after(id.checked_sub(1).map(|earlier| format!("t{earlier}")))
            });
        }
    }
    let current = crate::balance::current_balance(&line).unwrap();
    (line, Outcome::Balance(current))
}

/// With single spaces, so that a row of a table can be looked for.
fn words(extension: &str, line: &Line, outcome: &Outcome) -> String {
    let text = String::from_utf8(render(extension, line, outcome).unwrap().bytes).unwrap();
    let words: Vec<&str> = text.split(' ').filter(|word| !word.is_empty()).collect();
    words.join(" ")
}

const OVERLOADED: [(&str, &[&str]); 3] = [
    ("Anna", &["30", "20"]),
    ("Ben", &["55", "25"]),
    ("Carl", &["30", "12"]),
];

#[test]
fn the_current_plan_leads_with_its_bottleneck() {
    let (line, outcome) = today("60", &OVERLOADED);
    // 172 s of work for three operators, in cycles of 80.
    let headline = "Ben is the bottleneck: 80 s against a takt of 60; 72% efficient";
    let text = words("txt", &line, &outcome);
    let start = format!(
        "{headline}\nThe current plan: 3 operators on a straight line, cycle time 60 s\n\n\
         Efficiency 71.67% (at the bottleneck's pace)\nLoads 42 to 80 s\nSmoothness index 48.41 s\n"
    );
    assert!(text.starts_with(&start), "{text}");
    assert!(text.contains("\nBen 1 80 80 60 20 t2 t3\n"), "{text}");
    assert!(words("html", &line, &outcome).contains(&format!("<b>{headline}</b>")));
    let summary = sheet(&render("xlsx", &line, &outcome).unwrap(), "Summary");
    assert_eq!(summary[2], ["Result", headline]);
}

#[test]
fn a_rebalance_shows_before_and_after_and_its_moves() {
    let stations: [(&str, &[&str]); 2] = [("Anna", &["50", "30"]), ("Ben", &["20"])];
    let (line, _) = today("60", &stations);
    let options = Options {
        from: crate::balance::current_plan(&line).ok(),
        ..Options::default()
    };
    let settings = budget(Method::Auto, 10_000);
    let outcome = Job::Balance(options).solve(&line, &settings).unwrap();
    let text = words("txt", &line, &outcome);
    for row in [
        "Operators 2 2",
        "Output per hour 45 72",
        "Bottleneck Anna, 80 s Anna, 50 s",
        "Worst overload Anna, by 20 s none",
        "t1 Job 1 Anna Ben",
    ] {
        assert!(text.contains(&format!("\n{row}\n")), "{row} in {text}");
    }
    let page = words("html", &line, &outcome);
    for part in [
        "Yamazumi before",
        "Yamazumi after",
        "Anna, 80 s",
        "t1 Job 1",
    ] {
        assert!(page.contains(&format!(">{part}<")), "{part}");
    }
    let book = render("xlsx", &line, &outcome).unwrap();
    let output = ["Output per hour", "45", "72"].map(String::from);
    assert!(sheet(&book, "Before and after").contains(&output.into()));
    assert_eq!(sheet(&book, "Moves")[1], ["t1", "Job 1", "Anna", "Ben"]);
    assert_eq!(
        sheet(&book, "Yamazumi before")[1],
        ["Anna", "60", "50", "30"]
    );
}

#[test]
fn times_are_rounded_for_people_and_whole_in_cells() {
    let (line, outcome) = today("134.782608", &[("1", &["123.456789"])]);
    for extension in ["txt", "html"] {
        let text = words(extension, &line, &outcome);
        assert!(text.contains("123.5 s against a takt of 134.8"), "{text}");
        assert!(
            !text.contains("134.78") && !text.contains("123.45"),
            "{text}"
        );
    }
    assert!(words("csv", &line, &outcome).contains("123.456789"));
    let book = render("xlsx", &line, &outcome).unwrap();
    let loads = ["123.456789", "123.456789", "134.782608"];
    assert_eq!(sheet(&book, "Stations")[1][2..5], loads);
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(&book.bytes)).unwrap();
    let styles = std::io::read_to_string(archive.by_name("xl/styles.xml").unwrap()).unwrap();
    assert!(styles.contains("formatCode=\"0.0\""));
}

#[test]
fn rounding_hides_no_overload() {
    for (cycle_time, load, row) in [
        ("134.782608", "134.79", "134.79 134.79 134.78 0.00739"),
        ("60", "60.000001", "60.000001 60.000001 60 0.000001"),
        ("1000", "1000.4", "1000.4 1000.4 1000 0.4"),
    ] {
        let (line, outcome) = today(cycle_time, &[("1", &[load])]);
        let text = words("txt", &line, &outcome);
        assert!(text.contains(&format!("S1 1 {row} t0")), "{text}");
        assert!(text.contains(&format!("bottleneck: {load} s")), "{text}");
        assert!(words("html", &line, &outcome).contains(&format!("\"alarm\">{load}<")));
    }
}

#[test]
fn a_u_of_any_size_is_one_drawing_that_fits_a_page() {
    for (stations, per_station) in [(1, 200), (8, 30), (45, 4), (300, 1)] {
        let ids: Vec<String> = (0..stations * per_station)
            .map(|id| id.to_string())
            .collect();
        let (line, mut outcome) = given_plan(&ids, per_station, 2);
        let Outcome::Balance(balance) = &mut outcome else {
            panic!("a plan was given")
        };
        balance.plan.layout = Layout::U;
        for station in &mut balance.plan.stations[..stations - 1] {
            station.back = station.front.split_off(per_station / 2);
        }
        let page = words("html", &line, &outcome);
        let (_, section) = page.split_once("<h2>The line: U-line").unwrap();
        let (section, _) = section.split_once("</section>").unwrap();
        let drawings: Vec<&str> = section.split("viewBox=\"0 0 1000 ").skip(1).collect();
        let height: f64 = drawings[0].split('"').next().unwrap().parse().unwrap();
        // A4 landscape within its margins is 1000 by 680, and the heading takes some of that.
        assert!(
            drawings.len() == 1 && height < 600.0,
            "{stations}: {height}"
        );
        assert!(section.matches("<g>").count() >= stations);
    }
}

#[test]
fn the_forms_of_standard_work_are_there_only_for_a_line_that_has_it() {
    let line = crate::files::example("gear-cell").unwrap();
    let settings = budget(Method::Auto, 100_000);
    let outcome = Job::Balance(Options::default())
        .solve(&line, &settings)
        .unwrap();
    let (plain, plain_outcome) = results().swap_remove(0);
    let pages = [
        words("html", &line, &outcome),
        words("html", &plain, &plain_outcome),
    ];
    for (title, count) in [
        (">Standard work combination table<", 3),
        (">Process capacity sheet<", 1),
        (">Standard work chart<", 1),
        (">7 pieces<", 1),
    ] {
        assert_eq!(
            pages.each_ref().map(|it| it.matches(title).count()),
            [count, 0],
            "{title}"
        );
    }
    let book = render("xlsx", &line, &outcome).unwrap();
    // The washer holds two pieces, each for 16 + 55 s: 2 × 3600 ÷ 71 an hour.
    let washer = &sheet(&book, "Process capacity")[2];
    assert_eq!(washer[5..11], ["16", "55", "71", "2", "35.5", "101"]);
    let tables = sheet(&book, "Combination tables");
    let totals = tables.iter().filter(|row| row[0] == "Total");
    let mut totals: Vec<_> = totals
        .map(|row| format!("{} + {}", row[2], row[4]))
        .collect();
    totals.sort();
    assert_eq!(totals, ["33 + 4", "34 + 4", "34 + 6"]);
    let plain_book = render("xlsx", &plain, &plain_outcome).unwrap().bytes;
    let names = Xlsx::new(std::io::Cursor::new(plain_book))
        .unwrap()
        .sheet_names();
    assert_eq!(
        names,
        [
            "Summary",
            "Work",
            "Stations",
            "Idle time",
            "Sequence",
            "Yamazumi"
        ]
    );
}
