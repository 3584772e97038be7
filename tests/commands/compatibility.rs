//! Files as format 1 saves them.
//! They must open whole in every later release, so they are never remade.

use serde_json::Value;
use taktline::files::{read_line, read_result, result_json, write_line};

use super::Folder;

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
    let folder = Folder::with("tests/format-1");
    let path = |name: &str| folder.0.path().join(name);
    let document = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    let line = read_line(path("line.json")).unwrap().line;
    write_line(path("again.json"), &line).unwrap();
    assert!(holds(
        &document(&folder.read("again.json")),
        &document(&folder.read("line.json"))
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
        let name = format!("{kind}.json");
        let line = read_line(path(file)).unwrap().line;
        assert!(
            holds(
                &document(&result_json(&read_result(path(&name), &line).unwrap())),
                &document(&folder.read(&name))
            ),
            "{kind}"
        );
        folder.ok(&format!("check {file} {name}"));
    }
    assert!(folder.ok("study --merge study.csv").contains("in 4 runs"));
}
