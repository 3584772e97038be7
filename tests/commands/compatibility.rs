//! Files as format 1 saves them. They must open whole in every later release, so they are never remade.

use serde_json::Value;
use taktline::files::{read_line, read_result, result_json, write_line};

use super::Desk;

/// Whether everything in the old document is still in the new one.
fn holds(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => old
            .iter()
            .all(|(key, old)| key == "format" || new.get(key).is_some_and(|new| holds(new, old))),
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| holds(new, old))
        }
        _ => new == old,
    }
}

#[test]
fn format_1_opens_whole() {
    let desk = Desk::with("tests/format-1");
    let (path, document) = (
        |name: &str| desk.0.path().join(name),
        |text: &str| serde_json::from_str::<Value>(text).unwrap(),
    );
    let line = read_line(path("line.json")).unwrap().line;
    write_line(path("again.json"), &line).unwrap();
    assert!(holds(
        &document(&desk.read("again.json")),
        &document(&desk.read("line.json"))
    ));
    assert_eq!(read_line(path("line.xlsx")).unwrap().line, line);
    let kinds = [
        "balance",
        "rebalance",
        "resequence",
        "staffing",
        "level",
        "stoppage",
    ]
    .map(|kind| ("line.json", kind));
    for (file, kind) in kinds
        .into_iter()
        .chain([("two-sided-line.json", "two-sided")])
    {
        let (name, line) = (format!("{kind}.json"), read_line(path(file)).unwrap().line);
        assert!(
            holds(
                &document(&result_json(&read_result(path(&name), &line).unwrap())),
                &document(&desk.read(&name))
            ),
            "{kind}"
        );
        desk.ok(&format!("check {file} {name}"));
    }
    assert!(desk.ok("study --merge study.csv").contains("in 4 runs"));
}
