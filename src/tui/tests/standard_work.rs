use super::*;

#[test]
fn a_plain_line_shows_nothing_of_it_until_a_column_is_added() {
    let mut driver = Driver::with("kara10");
    driver.size = (120, 30);
    driver.press("Space").settle().press("3");
    driver.lacks("standard work").lacks("~").lacks("Walking");
    driver.press("k").sees("neither walking nor machines");
    driver
        .press("1")
        .lacks("Walk")
        .press("+ Enter")
        .sees("Walk");
    // Pasted cells go into the columns that are in view.
    driver
        .press("Ctrl-U ↓ ↓ Enter ←")
        .paste("0.5\twaste\n1\tVA\n");
    let tasks = &driver.view().line().tasks;
    assert_eq!((tasks[1].walk, tasks[1].unattended), (1.into(), 0.into()));
    assert_eq!(tasks[0].value, Some(crate::line::ValueClass::Waste));
    driver
        .press("Ctrl-U End Enter 80 Enter")
        .sees("Uptime")
        .sees("cycle 12 min · takt 15 min");
}

#[test]
fn an_odd_reading_is_dropped_and_the_time_follows_the_readings() {
    let mut driver = Driver::with("pump-cell");
    driver.press("1 Enter Ctrl-P").sees("the reading 26");
    let time = |driver: &Driver| driver.view().line().tasks[15].times[2].to_string();
    // The other five have a mean of 15.2, and the allowance is 15%.
    driver.press("Ctrl-X").sees("no problems");
    assert_eq!(time(&driver), "17.48");
    driver.press("→ 50 Tab").sees("5 readings, enough for");
    assert_eq!(time(&driver), "8.74");
    driver.press("Ctrl-Z Ctrl-Z");
    assert_eq!(time(&driver), "19.55");
}

#[test]
fn the_forms_show_each_operator_and_each_machine() {
    let mut driver = Driver::with("gear-cell");
    driver
        .press("Space")
        .settle()
        .press("3")
        .sees("▣Load lathe")
        .sees("~~6~~");
    driver
        .press("k")
        .sees("Combination table · S1")
        .sees("no wait");
    let lathe = driver.balance().plan.find("2").unwrap().0;
    for _ in 0..lathe {
        driver.press("→");
    }
    driver.sees("█╌").sees("waits 3");
    driver.press("k").sees("Process capacity").sees("97.50");
    driver
        .press("k")
        .lacks("Process capacity")
        .sees("2▣ Load lathe");
}

#[test]
fn the_bars_by_value_give_each_stations_share() {
    let mut driver = Driver::with("gear-cell");
    driver.press("1 + ↓ ↓ Enter added Enter Esc Space").settle();
    // Task 1 takes 12 s of its station's 40.
    driver
        .press("3 y")
        .sees("+Pick blank")
        .sees("30%")
        .sees("no class");
}

#[test]
fn the_table_of_crossings_gives_the_break_even_and_each_rows_plan() {
    let mut driver = Driver::with("gear-cell");
    driver.press("l").settle();
    driver
        .sees("A U saves 1 of 4 operators up to a crossing of 2 s")
        .sees("◀ this line");
    driver
        .press("↓ Enter")
        .sees("4 operators on a straight line");
    driver.press("Tab ↑ Enter").sees("3 operators on a U-line");
}
