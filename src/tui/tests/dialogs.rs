use super::*;
use crate::files;
use crate::tui::model::recovery::Draft;

#[test]
fn quitting_waits_for_a_save_that_holds_the_whole_line() {
    let folder = tempfile::tempdir().unwrap();
    let [csv, json, nowhere] = ["line.csv", "line.json", "gone/line.json"]
        .map(|name| folder.path().join(name).display().to_string());
    std::fs::write(&json, "older").unwrap();
    let mut driver = Driver::with("kara10");
    driver
        .press("1 → Weld Enter Ctrl-Q s")
        .paste(&csv)
        .press("Enter")
        .sees("Saved");
    driver
        .press("Ctrl-Q s")
        .paste(&nowhere)
        .press("Enter")
        .sees("cannot write")
        .sees("Save the line");
    driver
        .press("Ctrl-U")
        .paste(&json)
        .press("Enter")
        .sees("Replace the file?")
        .press("n")
        .sees("Save the line");
    assert_eq!(std::fs::read_to_string(&json).unwrap(), "older");
    assert!(!driver.app.has_quit());
    assert!(driver.press("Enter y").app.has_quit());
    assert_eq!(files::read_line(&json).unwrap().line.tasks[0].name, "Weld");
}

#[test]
fn an_import_waits_behind_the_offer_to_recover() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("study.csv");
    std::fs::write(&source, "Task,Left,Right\nA,5,9\n").unwrap();
    let recovery = || Recovery::start(Some(folder.path().join("state")));
    let draft = Draft {
        line: files::example("kara10").unwrap().into(),
        plans: Vec::new(),
        path: None,
        on_disk: None,
        source: None,
    };
    recovery().keep(Some(draft), None);
    for (answer, imports) in [("Esc", true), ("Enter", false)] {
        let mut driver = Driver::new();
        driver.app = App::new(recovery(), true);
        driver.app.open_at_start(&source).unwrap();
        driver.app.offer_recovery();
        let screen = driver.sees("Recover unsaved work?").press(answer).screen();
        assert_eq!(screen.contains("Import study.csv"), imports, "{screen}");
        assert_eq!(screen.contains("Recovered"), !imports, "{screen}");
    }
}

#[test]
fn a_click_before_the_next_drawing_selects_no_row_that_is_not_there() {
    let click = MouseEventKind::Down(MouseButton::Left);
    let mut driver = Driver::new();
    let last_row = driver.press("↓ ↓ ↓ ↓ ↓ Enter").spot("Generate…");
    driver.press("g").mouse(click, last_row).sees("▸Kind");

    let mut driver = Driver::with("kara10");
    let setting = driver.press("Space").settle().spot("Layout");
    driver
        .press("6")
        .mouse(click, setting)
        .press("Enter")
        .sees("Restored run 1");
}

#[test]
fn the_first_screen_has_its_introduction_and_further_examples_on_request() {
    let mut driver = Driver::new();
    driver
        .sees("Who does which task")
        .sees("Generate…")
        .lacks("shirt-line");
    driver
        .press("↓ ↓ ↓ ↓ ↓ Enter")
        .sees("shirt-line")
        .press("↓ Enter");
    assert!(driver.view().line().has_machines());
}
