//! Times that vary, and equipment.

use serde_json::json;

use super::Folder;

const QUICK: &str = "--threads 1 --evaluations 300000";

#[test]
fn a_result_repeats_its_risk_and_is_checked_by_it() {
    let folder = Folder::new();
    folder.ok("balance gear-cell --variation 10 --risk 5% -o plan.json");
    let mut plan: serde_json::Value = serde_json::from_str(&folder.read("plan.json")).unwrap();
    assert_eq!([&plan["variation"], &plan["risk"]], [0.1, 0.05]);
    assert_eq!(
        [&plan["metrics"]["operators"], &plan["metrics"]["walking"]],
        [4, 16]
    );
    folder.ok("check gear-cell plan.json");
    plan["variation"] = json!(0.3);
    folder.write("wider.json", &plan.to_string());
    folder.fails("check gear-cell wider.json", 1, "against a risk of 5%");
    folder.fails(
        "check gear-cell wider.json",
        1,
        "overrun_risk is reported as",
    );
    folder.fails(
        "balance gear-cell --variation 0.1 --risk 0.5",
        2,
        "below 50%",
    );
    folder.fails(
        "balance e-bike --variation 0.1 --risk 1 --load-rule average",
        2,
        "average",
    );
    folder.fails("risks gear-cell", 2, "no time varies");
}

#[test]
fn a_simulation_repeats_on_any_threads_and_is_saved_checked_and_reported() {
    let folder = Folder::new();
    folder.ok("balance gear-cell -o plan.json");
    let simulate = "simulate gear-cell plan.json --variation 0.1 --cycles 40 --shifts 500";
    let [one, mut three] = [1, 3].map(|it| folder.json(&format!("{simulate} --threads {it}")));
    three["run"] = one["run"].clone();
    assert_eq!(one, three);
    assert_eq!([&one["cycles"], &one["shifts"]], [40, 500]);
    // The first station is full, so it overruns in about every other cycle.
    assert!((one["stations"][0]["overruns"].as_f64().unwrap() - 0.49).abs() < 0.02);

    folder.write("shifts.json", &one.to_string());
    folder.ok("check gear-cell shifts.json");
    folder.ok("report gear-cell shifts.json -o shifts.txt");
    assert!(folder.read("shifts.txt").contains("S1 causes"));
    let again = folder.json("simulate gear-cell shifts.json --cycles 40 --shifts 500");
    assert_eq!(again["stoppage"], one["stoppage"]);
    three["stations"][0]["stoppage"] = json!(1);
    folder.write("wrong.json", &three.to_string());
    folder.fails(
        "check gear-cell wrong.json",
        1,
        "the mean stoppage is reported as",
    );
    folder.fails(
        "simulate gear-cell plan.json --shifts 0",
        2,
        "the shifts must be from 1",
    );
    folder.fails(
        "simulate gear-cell plan.json -o plan.json",
        2,
        "is the file being read",
    );
    folder.fails("simulate kara10 plan.json", 2, "error");
}

#[test]
fn a_table_of_risks_is_saved_and_reported_as_it_was_printed() {
    let folder = Folder::new();
    let printed = folder.ok(&format!(
        "risks gear-cell --variation 10% {QUICK} -o risks.json"
    ));
    assert!(
        printed.contains("The risk falls from 50% with 3 operators"),
        "{printed}"
    );
    folder.ok("report gear-cell risks.json -o risks.txt");
    let rows = |text: &str| text.lines().take(5).map(String::from).collect::<Vec<_>>();
    assert_eq!(rows(&folder.read("risks.txt")), rows(&printed));
}

#[test]
fn a_report_gives_the_tools_to_buy_and_a_workbook_keeps_every_rule() {
    let folder = Folder::new();
    let printed = folder.ok(&format!("balance mower-line {QUICK}"));
    let row = |tool: &str| {
        let row = printed.lines().find(|row| row.starts_with(tool)).unwrap();
        row.split_whitespace().take(4).collect::<Vec<_>>()
    };
    // One task needs the balancer, of which none is owned. The one press must serve both of its tasks.
    assert_eq!(row("Balancer")[1..3], ["1", "1"]);
    assert_eq!(row("Press")[1..], ["1", "1", "0"]);
    folder.ok("convert mower-line a.json");
    folder.ok("convert mower-line a.xlsx");
    folder.ok("convert a.xlsx b.json");
    assert_eq!(folder.read("a.json"), folder.read("b.json"));
    folder.fails("convert mower-line a.csv", 0, "the tool stock");
}
