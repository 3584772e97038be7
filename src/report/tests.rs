use calamine::{Data, Reader, Xlsx};

use super::*;
use crate::balance::tests::{budget, kara10};
use crate::line::{ConveyorStation, Layout};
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
    let balance = crate::balance::Options::default();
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
    plans.into_iter().chain(others).map(solve).collect()
}

#[test]
fn names_stay_text_in_every_report_of_every_result() {
    for (line, outcome) in results() {
        let text =
            |extension| String::from_utf8(render(extension, &line, &outcome).unwrap()).unwrap();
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
            render("xlsx", &line, &outcome).unwrap(),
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
    let page = String::from_utf8(render("html", &line, &outcome).unwrap()).unwrap();
    for heading in [
        "Launch sequence",
        "Yamazumi",
        "Idle time",
        "Timeline",
        "Work sheets",
        "Station 4",
    ] {
        assert!(page.contains(&format!(">{heading}")), "{heading}");
    }
    let bytes = render("xlsx", &line, &outcome).unwrap();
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
