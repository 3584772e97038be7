use super::*;

fn varied_gear_cell() -> Driver {
    let mut driver = Driver::with("gear-cell");
    driver.size = (110, 30);
    driver.press("1 + End ↑ Enter 10 Enter 5 Enter Esc");
    driver
}

#[test]
fn a_plain_line_offers_nothing_of_it() {
    let mut driver = Driver::with("kara10");
    driver.size = (200, 40);
    driver.press("Space").settle().press("3");
    driver
        .lacks("simulate")
        .lacks("risk")
        .lacks("equipment")
        .lacks("spread");
    driver.press("n").sees("no task has tools");
    driver
        .press("2")
        .lacks("Variation")
        .press("5")
        .lacks("play");
}

#[test]
fn a_typed_risk_is_kept_and_the_yamazumi_shows_the_spread() {
    let mut driver = varied_gear_cell();
    driver.press("Space").settle().press("3");
    driver
        .sees("4 operators")
        .sees("spread at 5% risk")
        .sees("░")
        .sees("risk  load");
    driver.press("Enter").sees("Overruns in");
}

#[test]
fn the_table_of_risks_marks_the_lines_own_and_gives_each_rows_plan() {
    let mut driver = varied_gear_cell();
    driver.press("z").settle();
    driver
        .sees("The risk falls from")
        .sees("This line's risk of 5% takes 4 operators");
    driver
        .sees("◀ this line")
        .press("Enter")
        .sees("3 operators on a U-line");
}

#[test]
fn a_plan_is_simulated_and_each_shift_can_be_seen() {
    let mut driver = Driver::with("gear-cell");
    driver.size = (110, 30);
    driver.press("u").sees("there is no plan yet");
    driver.press("Space").settle().press("u").sees("10%");
    driver.press("Tab 50 Tab 20 Enter").settle();
    // The first station is full, so it overruns in about every other cycle.
    driver
        .sees("of 50 units")
        .sees("20 shifts")
        .sees("S1 causes")
        .sees("Output per shift");
    driver
        .press("Tab")
        .sees("Shift 1, 50 cycles")
        .sees("is not done with");
    driver
        .press("n")
        .sees("Shift 2,")
        .press("N N")
        .sees("Shift 20,");
    driver.press("p").sees("so far").press("p").lacks("so far");
    driver.press("Tab").sees("Who stops the line");
    // The goal is what it was, and the variation stays for the next run.
    driver
        .press("Space")
        .settle()
        .press("3")
        .sees("3 operators")
        .sees("spread at");
}

#[test]
fn equipment_is_listed_and_a_move_that_breaks_a_limit_says_which() {
    let mut driver = Driver::with("pump-cell");
    driver.size = (120, 36);
    driver
        .press("Space")
        .settle()
        .press("3 n")
        .sees("Equipment")
        .sees("Tools: ");

    let mut driver = Driver::with("gear-cell");
    driver.size = (120, 36);
    driver
        .press("1 + ↓ ↓ ↓ ↓ ↓ ↓ Enter")
        .paste(&"space=1\n".repeat(6));
    driver
        .press("Ctrl-T Ctrl-T Ctrl-End End space=2 Enter Esc Space")
        .settle();
    driver.press("3 n").sees("space 2 of 2");
    driver
        .press("n m →")
        .sees("Not here: station 2 uses 3 of space, against a limit of 2");
}
