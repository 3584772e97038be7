//! Walking, machines, uptime and time studies.

use serde_json::json;

use super::Folder;

#[test]
fn the_gear_cell_breaks_even_at_a_crossing_of_2() {
    let folder = Folder::new();
    let text = folder.ok("crossing gear-cell");
    assert!(
        text.contains("saves 1 of 4 operators up to a crossing of 2 s"),
        "{text}"
    );
    let table = folder.json("crossing gear-cell");
    assert_eq!(
        (&table["kind"], &table["break_even"]),
        (&json!("crossing"), &json!(2))
    );
    folder.write("table.json", &table.to_string());
    folder.ok("check gear-cell table.json");
    let beyond = folder.json("balance gear-cell --crossing 2.001");
    assert_eq!(
        (&beyond["metrics"]["operators"], &beyond["crossing"]),
        (&json!(4), &json!(2.001))
    );
}

#[test]
fn check_counts_the_walking_at_the_plans_own_crossing() {
    let folder = Folder::new();
    let mut plan = folder.json("balance gear-cell");
    assert_eq!(plan["metrics"]["work_in_process"], 7);
    folder.write("plan.json", &plan.to_string());
    folder.ok("check gear-cell plan.json");
    plan["crossing"] = json!(3);
    folder.write("plan.json", &plan.to_string());
    let reply = folder.run("check gear-cell plan.json");
    assert!(reply.status != 0 && (reply.out + &reply.err).contains("42"));
}

#[test]
fn uptime_sets_the_planned_cycle_beside_the_takt() {
    let folder = Folder::new();
    let text = folder.ok("balance pump-cell --evaluations 1000 --uptime 80%");
    assert!(
        text.contains("75 s (planned cycle 60 at 80% uptime)"),
        "{text}"
    );
    folder.fails(
        "balance pump-cell --uptime 70%",
        2,
        "task 17 cannot keep up",
    );
}

#[test]
fn a_time_study_is_read_and_its_odd_reading_pointed_out() {
    let folder = Folder::new();
    let rows = "Task,Obs 1,Obs 2,Obs 3,Obs 4,Obs 5,Rating,Allowance,After\n\
                a,22,24,25,27,22,110%,15%,\nb,10,11,30,10,9,100%,0%,a\n";
    folder.write("study.csv", rows);
    let text = folder.ok("readings study.csv");
    let row: Vec<&str> = text.lines().nth(1).unwrap().split_whitespace().collect();
    assert_eq!(row, ["a", "5", "24", "110%", "15%", "30.36", "2.68", "10"]);
    let reply = folder.run("convert study.csv line.json");
    assert!(
        reply.err.contains("task b has the reading 30"),
        "{}",
        reply.err
    );
    assert!(
        folder
            .read("line.json")
            .contains("\"readings\": [10, 11, 30, 10, 9]")
    );
    folder.fails("readings kara10", 2, "readings");
}
