//! Workers: their skills, their absence and their privacy.

use serde_json::json;

use super::Folder;

const LINE: &str = "line.csv --layout straight --skills skills.csv";

/// A chain of three tasks of 40. Anna does all at standard, Bertil at 64%, and Cemal can only cut.
fn trio() -> Folder {
    let folder = Folder::new();
    folder.write(
        "line.csv",
        "Task,Name,Time,After\nA,Cut,40,\nB,Sew,40,A\nC,Press,40,B\n",
    );
    folder.write(
        "skills.csv",
        "Operator,Cut,Sew,Press\nAnna,100%,100%,100%\nBertil,64%,64%,64%\nCemal,100%,0%,0%\n",
    );
    folder
}

#[test]
fn those_present_get_the_shortest_cycle_or_are_as_few_as_the_takt_allows() {
    let folder = trio();
    assert_eq!(folder.json(&format!("balance {LINE}"))["cycle_time"], 62.5);
    let fewest = folder.json(&format!("balance {LINE} --cycle-time 80"));
    assert_eq!(fewest["metrics"]["operators"], 2);
    let plan = folder.json(&format!(
        "balance {LINE} --cycle-time 80 --everyone --absent anna"
    ));
    assert_eq!(
        [&plan["cycle_time"], &plan["absent"]],
        [&json!(125), &json!(["Anna"])]
    );
    assert_eq!(plan["stations"][1]["worker"], "Bertil");

    folder.write("plan.json", &plan.to_string());
    folder.ok("check line.csv plan.json --skills skills.csv");
    folder.write("plan.json", &plan.to_string().replace("Bertil", "Anna"));
    folder.fails("check line.csv plan.json --skills skills.csv", 1, "absent");
    let lack = "no one present can do task B (Sew); of those who are absent, Anna, Bertil could";
    folder.fails(&format!("balance {LINE} --absent Anna,Bertil"), 1, lack);
    folder.fails(&format!("balance {LINE} --absent Ana"), 2, "Anna");
}

#[test]
fn levels_are_read_only_once_their_meaning_is_given() {
    let folder = trio();
    folder.write("skills.csv", "Task,Anna,Bertil\nA,4,1\nB,3,2\nC,1,2\n");
    folder.fails(&format!("balance {LINE}"), 2, "--skill-levels 1=no,2=75%");
    let plan = folder.json(&format!(
        "balance {LINE} --skill-levels 1=no,2=40%,3=yes,4=yes"
    ));
    assert_eq!(plan["cycle_time"], 100);
}

#[test]
fn fragility_is_saved_checked_and_reported() {
    let folder = trio();
    folder.ok("convert line.csv team.json --skills skills.csv");
    let text = folder.ok("fragility team.json --layout straight -o fragility.json");
    assert!(
        text.contains("The costliest absence is that of Anna: 50.0%"),
        "{text}"
    );
    assert!(text.contains("Train Cemal on task"), "{text}");
    folder.ok("check team.json fragility.json");
    folder.ok("report team.json fragility.json -o fragility.html");
    assert!(folder.read("fragility.html").contains("<svg"));
}

#[test]
fn a_flag_leaves_the_names_out_of_every_report() {
    let folder = trio();
    folder.ok("convert line.csv team.json --skills skills.csv");
    for command in [
        "balance team.json --absent Cemal",
        "fragility team.json",
        "staffing team.json",
    ] {
        folder.ok(&format!("{command} -o result.json"));
        let mut texts = vec![folder.ok(&format!("{command} --no-names"))];
        for format in ["html", "csv", "txt"] {
            folder.ok(&format!(
                "report team.json result.json --no-names -o out.{format}"
            ));
            texts.push(folder.read(&format!("out.{format}")));
        }
        for name in ["Anna", "Bertil", "Cemal"] {
            assert!(
                texts.iter().all(|text| !text.contains(name)),
                "{command}: {name}"
            );
        }
    }
}

#[test]
fn operator_sheets_have_names_and_no_ones_pace() {
    let folder = trio();
    folder.ok(&format!("balance {LINE} --cycle-time 70 -o plan.html"));
    let page = folder.read("plan.html");
    let (overview, sheets) = page.split_once("Work sheets").unwrap();
    assert!(overview.contains("62.5") && sheets.contains("Bertil"));
    assert!(!sheets.contains("62.5") && !page.contains("64%"));
    let (_, drawing) = overview.split_once("<h2>The line: ").unwrap();
    let (drawing, _) = drawing.split_once("</section>").unwrap();
    assert!(drawing.contains(">Bertil<") && !drawing.contains(">62.5<"));
}
