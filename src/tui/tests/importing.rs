//! The import dialog, and pasting.

use super::*;
use crate::line::Task;

/// Opens the first of these files.
fn importing(files: &[(&str, &[u8])]) -> (Driver, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let mut driver = Driver::new();
    driver.request(Request::Open(folder.path().join(files[0].0)));
    (driver, folder)
}

/// Each task as `id times<predecessors`.
fn outline(driver: &Driver) -> String {
    let task = |task: &Task| {
        let times: Vec<_> = task.times.iter().map(ToString::to_string).collect();
        format!("{} {}<{}", task.id, times.join("/"), task.after.join("+"))
    };
    let tasks: Vec<_> = driver.view().line().tasks.iter().map(task).collect();
    tasks.join(", ")
}

fn click(driver: &mut Driver, text: &str) {
    let spot = driver.spot(text);
    driver.mouse(MouseEventKind::Down(MouseButton::Left), spot);
}

#[test]
fn a_question_must_be_answered_and_can_be_taken_back() {
    let (mut driver, _folder) = importing(&[("a.csv", b"Task,F40,F60,After\nA,5,6,\nB,7,9,A\n")]);
    driver.press("Enter").sees("answer the question first");
    driver.press("3").sees("1 model").sees("total work 15");
    driver.press("Ctrl-Z").sees("Which is it?");
    click(&mut driver, "a model in each column");
    driver.sees("2 models").press("Enter");
    assert_eq!(outline(&driver), "A 5/6<, B 7/9<A");
}

#[test]
fn a_role_changes_with_a_key_or_a_click_and_the_line_follows() {
    let table = b"Task,Time,Walk,After\nA,5,1,\nB,7,2,A\nAll,12,3,\n";
    let (mut driver, _folder) = importing(&[("a.csv", table)]);
    let total = driver.sees("2 tasks").sees("a total").spot("All");
    assert_eq!(Some(driver.buffer()[total].fg), crate::tui::theme::FAINT.fg);
    driver.press("↓ ↓ Space").sees("3 tasks").press("Space");
    click(&mut driver, "Walk");
    driver
        .sees("walk: by its header")
        .press("t")
        .sees("2 models");
    click(&mut driver, "Time");
    click(&mut driver, "leave out");
    driver.press("→ → s Enter");
    assert_eq!(outline(&driver), "A 1<B, B 2<");
}

#[test]
fn a_list_with_no_precedence_may_keep_its_order_or_get_a_file() {
    let tasks = b"Operator,Task,Time\nAnna,A,5\n,B,7\nBen,C,4\n";
    for (keys, line) in [
        ("o", "A 5<, B 7<A, C 4<B"),
        ("o o", "A 5<, B 7<, C 4<"),
        ("a arcs Enter", "A 5<, B 7<, C 4<A+B"),
    ] {
        let (mut driver, _folder) = importing(&[("work.csv", tasks), ("arcs.csv", b"A,C\nB,C\n")]);
        driver.sees("2 stations today").sees("Press o to keep");
        driver.press(keys).press("Enter");
        assert_eq!(outline(&driver), line);
        assert_eq!(driver.view().line().tasks[1].current, "Anna");
    }
}

#[test]
fn the_encoding_can_be_changed() {
    let (mut driver, _folder) = importing(&[("a.csv", b"Task,Time\nT\x9fr,5\nRad,6\n")]);
    driver.press("e e e e e").sees("macintosh").sees("Tür");
}

#[test]
fn no_key_upsets_the_dialog() {
    let keys = "Tab w h Space ↓ r → → → i h End Space Tab t Ctrl-Z o w x x 2 e Tab Home c 1 f";
    let table = b"Line 4\n\nTask,Time,After\nA,5,\nB,6,A\n\nFrom,To\nA,B\n";
    for size in [(40, 12), (80, 24)] {
        let (mut driver, _folder) = importing(&[("a.csv", table)]);
        driver.size = size;
        for key in keys.split(' ').cycle().take(100) {
            driver.press(key).sees("Import a.csv");
        }
    }
}

#[test]
fn a_blank_row_keeps_the_pasted_rows_in_their_places() {
    let mut driver = Driver::new();
    driver.press("Ctrl-N");
    driver.paste("a\tCut\t4\t\n\nb\tWeld\t6\ta\nc\tPack\t2\tb\n");
    assert_eq!(outline(&driver), "a 4<, b 6<a, c 2<b");
    driver.press("→ → →").paste("\n\na\n");
    assert_eq!(outline(&driver), "a 4<, b 6<, c 2<a");
    driver.press("←").paste("A\n7\n\n9\n");
    assert_eq!(outline(&driver), "a 7<, b 0<, c 9<a");
}

#[test]
fn two_times_without_a_header_are_a_question() {
    let mut driver = Driver::new();
    driver.press("Ctrl-N");
    driver.paste("a\tCut\t8\t10\t\nb\tWeld\t6\t7\ta\n");
    driver.sees("Import the pasted cells").press("1 Enter");
    assert_eq!(outline(&driver), "a 8/10<, b 6/7<a");
}

#[test]
fn a_table_pasted_into_a_line_goes_by_its_ids() {
    let mut driver = Driver::new();
    driver.press("Ctrl-N");
    driver.paste("Task\tTime\tAfter\n1\t4\t\n2\t6\t1\n");
    driver.paste("After\tTask\tTime\n1\t11\t3\n1 2\t12\t5\n");
    driver
        .paste("Task\tTime\n2\t8\n1\t9\n")
        .sees("Updated 2 tasks");
    assert_eq!(outline(&driver), "1 9<, 2 8<1, 11 3<1, 12 5<1+2");
    driver.press("Ctrl-Z");
    assert_eq!(outline(&driver), "1 4<, 2 6<1, 11 3<1, 12 5<1+2");
}

#[test]
fn a_paste_on_the_start_screen_begins_a_line() {
    let mut driver = Driver::new();
    driver.paste("Task\tTime\tAfter\n1\t4\t\n2\t6\t1\n");
    assert_eq!(outline(&driver), "1 4<, 2 6<1");
}
