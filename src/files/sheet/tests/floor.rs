//! The columns of standard work and of time studies.

use super::*;
use crate::line::fields::{Column, OF_THE_FLOOR};

/// The first task's times and further fields, or the refusal.
fn first(text: &str) -> String {
    let line = match read_with(text, None) {
        Ok(loaded) => loaded.line,
        Err(error) => return error.to_string(),
    };
    let task = &line.tasks[0];
    let set = OF_THE_FLOOR.into_iter().filter(|field| field.is_set(task));
    let fields = set.map(|it| {
        format!(
            "; {} {}",
            it.name,
            Column::from(it).text(task, &line.models)
        )
    });
    let times: Vec<String> = task.times.iter().map(ToString::to_string).collect();
    times.join("/") + &fields.collect::<String>()
}

#[test]
fn a_column_is_taken_by_its_header_and_its_cells_together() {
    for (headers, a, b, expected) in [
        (
            "Manual,Machine,Walk",
            "5,9,1.5",
            "6,,0",
            "5; walk 1.5; unattended 9",
        ),
        (
            "Manual,Auto,Walk,Total",
            "5,9,1,15",
            "6,0,2,8",
            "5; walk 1; unattended 9",
        ),
        ("Total time,Walk", "5,1", "6,2", "5"),
        (
            "Time (min),M/C time (s),Places",
            "5,90,2",
            "6,0,",
            "5; unattended 1.5; places 2",
        ),
        ("Time,Machine", "5,Press", "6,Manual", "5; tools Press"),
        (
            "Time,Machine,Tools",
            "5,Manual,Jig/Gauge",
            "6,Press,-",
            "5; tools Jig, Gauge",
        ),
        (
            "Time,Tools",
            "5,Press/press./PRESS",
            "6,Jig",
            "5; tools Press",
        ),
        ("Time,Machine no.", "5,12", "6,14", "5; tools 12"),
        (
            "Time,Auto,Places",
            "5,9,2.0",
            "6,,",
            "5; unattended 9; places 2",
        ),
        ("Time,Side,Walk,Auto", "5,L,1,9", "6,R,1,", "5"),
        ("Time,Side,Tools", "5,L,Jig", "6,R,Press", "5"),
        (
            "Time,Space (m2),Ergo score",
            "5,1.5,3",
            "6,,2",
            "5; uses Ergo score=3, Space (m2)=1.5",
        ),
        ("Time,Ergonomics", "5,good", "6,2", "5"),
        (
            "Time,Uses",
            "5,shelf=2;lift=1",
            "6,",
            "5; uses lift=1, shelf=2",
        ),
        (
            "Time,Allowed stations",
            "5,2-4",
            "6,any",
            "5; allowed_stations 2, 3, 4",
        ),
        ("Time,Eligible stations", "5,Paint", "6,Oven", "5"),
        ("Time,Side,Walk", "5,,1", "6,,1", "5; walk 1"),
        ("Time,Type", "5,N.V.A.", "6,Added.", "5; value waste"),
        ("Time,Auto", "5,yes", "6,no", "5"),
        ("Time,Walking distance", "5,3", "6,4", "5"),
        ("Time,Type", "5,NNVA", "6,VA", "5; value necessary"),
        (
            "Time,Class",
            "5,Non-value-added",
            "6,Value added",
            "5; value waste",
        ),
        ("Time,Type", "5,A", "6,W", "5"),
        ("Value", "5", "6", "5"),
        ("Time,Std dev", "5,0.4", "6,0.5", "5; deviation 0.4"),
        ("Time,Variance", "5,0.25", "6,1", "5; deviation 0.5"),
        ("Time,Variance", "5,0.25", "6,-1", "5"),
        (
            "Model X,Model Y,SD X,SD Y",
            "5,7,0.1,0.2",
            "6,8,1,1",
            "5/7; deviation Model X=0.1, Model Y=0.2",
        ),
    ] {
        let text = format!("Task,{headers},After\nA,{a},\nB,{b},A\n");
        assert_eq!(first(&text), expected, "{text}");
    }
}

#[test]
fn a_time_study_gives_times_and_deviations_and_keeps_its_readings() {
    let rated = "12.65; readings 9 10 11; rating 110%; allowance 15%; deviation 1.265";
    for (headers, more, expected) in [
        ("Obs 1,Obs 2,Obs 3,Rating,Allowance", ",110%,15%", rated),
        ("T1,T2,T3,Rating,Allowance", ",110,15", rated),
        (
            "Cycle 1,Cycle 2,Cycle 3,Average,Rating,Allowance",
            ",10,1.1,1.15",
            rated,
        ),
        (
            "Reading 1,Reading 2,Reading 3,Reading 4",
            ",",
            "10; readings 9 10 11; deviation 1",
        ),
        (
            "Obs 1,Obs 2,Obs 3,Standard time",
            ",13",
            "13; readings 9 10 11; deviation 1",
        ),
    ] {
        let text = format!("Task,{headers},After\nA,9,10,11{more},\nB,20,22,21{more},A\n");
        assert_eq!(first(&text), expected, "{text}");
    }
    let table = "Task,Obs 1,Obs 2,Obs 3,After\nA,9,10,11,\nB,20,22,21,A\n";
    assert_eq!(
        first(&format!("Rating,110%\nAllowance: 15%\n\n{table}")),
        rated
    );
    let notices = read_with(table, None).unwrap().notices.concat();
    assert!(
        notices.contains("more readings: 15 of task A, 3 of task B"),
        "{notices}"
    );
}

#[test]
fn a_study_of_each_model_gives_each_its_time_and_deviation() {
    let text = "Task,Model,Obs 1,Obs 2,Obs 3,After\nA,P,9,10,11,\nA,Q,18,20,22,\n\
                B,P,5,5,5,A\nB,Q,6,6,6,A\n";
    assert_eq!(first(text), "10/20; deviation P=1, Q=2");
}

#[test]
fn a_bad_cell_is_named() {
    for (text, words) in [
        (
            "Task,Obs 1,Obs 2,Rating\nA,9,10,0.11\nB,5,6,0\n",
            "D2): \"0.11\" is not a rating",
        ),
        (
            "Task,Obs 1,Obs 2\nA,9,lost\nB,5,6\nC,5,6\n",
            "\"lost\" is not a time",
        ),
        (
            "Task,Time,Walk\nA,9,-1\nB,5,2\n",
            "C2): the time -1 is negative",
        ),
        (
            "Task,Time,Value class\nA,9,VA\nB,5,high\n",
            "C3): \"high\" is not a value class",
        ),
    ] {
        assert!(first(text).contains(words), "{}", first(text));
    }
}

#[test]
fn uptime_and_crossing_are_read_from_their_labels() {
    let text = "Available time (s),1000\nOEE,85%\nCrossing: 2\n\n\
                Task,Time (s),After\nA,5,\nB,6,A\nDemand,100,\n";
    let line = read_with(text, None).unwrap().line;
    assert_eq!(line.cycle_time().unwrap().to_string(), "8.5");
    assert_eq!(line.crossing, Some(2.into()));
}

#[test]
fn a_label_gives_the_limit_of_what_tasks_use() {
    let text =
        "Max. space per station,8\nMax noise,3\n\nTask,Time,Space (m2),After\nA,5,2,\nB,6,3,A\n";
    let line = read_with(text, None).unwrap().line;
    assert_eq!(
        Vec::from_iter(line.limits),
        [("Space (m2)".into(), 8.into())]
    );
}
