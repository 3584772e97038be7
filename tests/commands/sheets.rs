//! The invented tables in `tests/sheets`: each `same-*` is the line of `expected.json`, and each `refuse-*` is faulty.

use taktline::files::read_line;
use taktline::line::Line;

use super::{Desk, project_file};

/// Where ids are numbers, 1 is A, 2 is B, and so on.
fn gist(line: &Line) -> Vec<String> {
    let letter = |id: &String| {
        id.parse::<u8>()
            .map_or_else(|_| id.clone(), |number| char::from(b'@' + number).into())
    };
    let task = |task: &taktline::line::Task| {
        let mut after: Vec<String> = task.after.iter().map(letter).collect();
        after.sort();
        format!("{} {:?} {after:?}", letter(&task.id), task.times)
    };
    let mut tasks: Vec<String> = line.tasks.iter().map(task).collect();
    tasks.sort();
    tasks
}

#[test]
fn every_habit_gives_the_same_line() {
    let (desk, expected) = (
        Desk::with("tests/sheets"),
        gist(
            &read_line(project_file("tests/sheets/expected.json"))
                .unwrap()
                .line,
        ),
    );
    let files = std::fs::read_dir(desk.0.path())
        .unwrap()
        .flatten()
        .map(|file| file.file_name().into_string().unwrap());
    let same: Vec<String> = files.filter(|name| name.starts_with("same-")).collect();
    assert_eq!(same.len(), 14);
    for name in same {
        assert_eq!(
            gist(&read_line(desk.0.path().join(&name)).unwrap().line),
            expected,
            "{name}"
        );
        assert_eq!(
            desk.json(&format!("balance {name} --cycle-time 60 --smooth none"))["metrics"]["operators"],
            6,
            "{name}"
        );
    }
}

#[test]
fn faulty_tables_name_the_row_and_the_cause() {
    let desk = Desk::with("tests/sheets");
    for (name, words) in [
        ("loop", "row 2: the tasks A → B → C → E → F → I → A"),
        (
            "unknown-predecessor",
            "row 6: task E comes after Z, which is no task",
        ),
        ("text-time", "row 7 (cell C7), task F: \"tbd\""),
        (
            "negative-time",
            "row 4 (cell C4), task C: the time -18 is negative",
        ),
        (
            "duplicate-id",
            "row 12: task J stands twice with different times",
        ),
        ("missing-time", "row 5 (cell C5): task D has no time"),
    ] {
        desk.fails(
            &format!("balance refuse-{name}.csv --cycle-time 60"),
            2,
            words,
        );
    }
}

#[test]
fn models_and_their_demand_survive_conversion() {
    let desk = Desk::with("tests/sheets");
    let original = read_line(desk.0.path().join("models.csv")).unwrap().line;
    assert_eq!(
        original
            .models
            .iter()
            .map(|model| model.demand)
            .collect::<Vec<_>>(),
        [240, 160, 80]
    );
    assert_eq!(original.tasks[10].times[2], 0.into());
    ["models.csv a.xlsx", "a.xlsx b.json", "b.json c.tsv"]
        .into_iter()
        .for_each(|files| _ = desk.ok(&format!("convert {files}")));
    assert_eq!(
        read_line(desk.0.path().join("c.tsv")).unwrap().line,
        original
    );
    desk.fails("convert b.json d.alb", 0, "cannot hold the models");
    desk.fails("convert models.csv models.csv", 2, "is the file being read");
}

#[test]
fn the_template_is_a_line_that_solves() {
    assert_eq!(
        Desk::with("instances").json("balance template.xlsx")["optimal"],
        true
    );
}
