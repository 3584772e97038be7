use super::*;

/// A chain of three tasks of 4, at a takt of 8.
fn chain() -> Driver {
    let mut driver = Driver::new();
    driver.size = (100, 30);
    driver.paste("Task\tName\tTime\tAfter\nA\tCut\t4\t\nB\tSew\t4\tA\nC\tPress\t4\tB\n");
    let edit = driver.view().document.edited(|line| {
        line.pace = Some(crate::line::Pace::CycleTime(8.into()));
        line.layout = crate::line::Layout::Straight;
        Ok(())
    });
    driver.request(edit.unwrap().into());
    driver.press("Esc");
    driver
}

/// Anna does all at standard, Ben takes twice as long, and Cem can only cut.
fn trio() -> Driver {
    let mut driver = chain();
    driver.press("T").sees("no people yet");
    driver.paste(
        "\tAnna\tBen\tCem\nCut\t100%\t50%\t100%\nSew\t100%\t50%\t0%\nPress\t100%\t50%\t0%\n",
    );
    driver.sees("Read the skills of 3 workers").press("Esc");
    driver
}

fn workers(driver: &Driver) -> Vec<&str> {
    let stations = driver.balance().plan.stations.iter();
    stations.filter_map(|it| it.worker.as_deref()).collect()
}

#[test]
fn a_plain_line_offers_nothing_of_it() {
    let mut driver = Driver::with("kara10");
    driver.size = (200, 40);
    driver.press("Space").settle().press("3");
    driver.lacks("who is here").lacks("swap").lacks("fragility");
    driver.press("P").sees("no people to swap");
    driver
        .press("1 Tab Tab Tab Tab Tab")
        .sees("▸Tasks")
        .lacks("People");
}

#[test]
fn the_matrix_is_edited_and_follows_its_tasks_and_models() {
    let mut driver = trio();
    driver
        .press("↓ End")
        .sees("Task C (Press): standard 4; Ben takes 8");
    driver
        .press("6 ↓ ↑")
        .sees("Ben takes 6")
        .press("x Enter")
        .sees("write yes or no");
    driver.press("Esc Ctrl-T Ctrl-End ↑ Home Z Enter ↑ Ctrl-D Ctrl-T Ctrl-End Home Big Enter");
    let [_, ben, cem] = &driver.view().line().workers[..] else {
        panic!("there are three")
    };
    assert_eq!(Vec::from_iter(&cem.cannot), ["4", "B", "Z"]);
    assert_eq!(ben.times["Z"], [6.into(), 6.into()]);
    assert_eq!(ben.times["4"], ben.times["Z"]);
}

#[test]
fn levels_are_asked_about_and_can_be_given_ones_own_meaning() {
    let mut driver = chain();
    let matrix = "Name\tA\tB\tC\nAnna\t4\t4\t1\nBen\t2\t2\t3\n";
    driver.press("T").paste(matrix).sees("numbers up to 4");
    assert!(driver.view().line().workers.is_empty());
    driver
        .press("6")
        .sees("1=no, 2=75%")
        .paste("1=no,2=fast")
        .press("Enter");
    driver
        .sees("What do the levels mean?")
        .press("Esc")
        .paste(matrix)
        .press("6");
    driver.paste("1=no,2=50%,3=80%,4=yes").press("Enter");
    let [anna, ben] = &driver.view().line().workers[..] else {
        panic!("there are two")
    };
    assert_eq!(Vec::from_iter(&anna.cannot), ["C"]);
    assert_eq!(ben.efficiency, Some(crate::line::Share::percent(50)));
    assert_eq!(ben.times["C"], [5.into()]);
    assert!(driver.press("Ctrl-Z").view().line().workers.is_empty());
}

#[test]
fn the_absent_are_ticked_and_those_present_are_balanced() {
    let mut driver = trio();
    driver.press("T 2").settle().sees("2 operators").press("c");
    driver.press("T Space ↓ Space").sees("1 of 3 present");
    driver
        .sees("No one present can do task B (Sew)")
        .press("Enter");
    assert!(!driver.view().results.is_solving());
    driver.press("Space Enter").settle();
    assert_eq!(driver.view().line().absent(), ["Anna"]);
    assert_eq!(workers(&driver), ["Cem", "Ben"]);
    assert_eq!(driver.balance().plan.cycle_time, 16.into());
    assert!(driver.balance().moves.is_some());
    driver.sees("Ben is the bottleneck: 16 against a takt of 8");
}

#[test]
fn a_swap_shows_its_effect_first_and_can_be_undone() {
    let mut driver = trio();
    driver.press("T Space ↓ ↓ Space ↑ ↑ Space ↓ ↓ 1").settle();
    let before: Vec<String> = workers(&driver).into_iter().map(String::from).collect();
    assert_eq!(driver.balance().plan.cycle_time, 8.into());
    driver
        .press("P")
        .sees("8 → 16")
        .sees("8 → 4")
        .sees("is overloaded");
    assert_eq!(workers(&driver), before);
    driver.press("Enter").sees("OVERLOADED");
    assert_eq!(workers(&driver), [&before[1], &before[0]]);
    assert_eq!(workers(driver.press("Ctrl-Z")), before);

    driver.press("T Space ↓ ↓ Space Enter").settle().press("P");
    driver.sees("Cem cannot do tasks B, C").press("Enter");
    assert_eq!(workers(&driver), ["Cem", "Ben"]);
}

#[test]
fn fragility_names_the_costliest_absence_and_gives_each_rows_plan() {
    let mut driver = trio();
    driver.press("F").settle();
    driver.sees("The costliest absence is that of Anna: 50.0%");
    driver
        .sees("Train Cem on task")
        .sees("misses the takt")
        .press("↓ Enter");
    assert_eq!(workers(&driver), ["Cem", "Ben"]);
}

#[test]
fn a_report_can_leave_the_names_out() {
    let folder = tempfile::tempdir().unwrap();
    let mut driver = trio();
    driver.press("T 2").settle();
    for (key, has_names) in [("r", true), ("R", false)] {
        let path = folder.path().join(format!("{has_names}.html"));
        driver
            .press(key)
            .paste(path.to_str().unwrap())
            .press("Enter");
        let page = std::fs::read_to_string(path).unwrap();
        assert_eq!(
            [page.contains("Anna"), !page.contains("Person 1")],
            [has_names; 2]
        );
    }
}
