//! What rows and columns are taken for, and what is said of the rest.

use super::*;

pub(super) fn notices(text: &str) -> String {
    read_with(text, None).unwrap().notices.join("\n")
}

pub(super) fn today(text: &str) -> String {
    let tasks = read_with(text, None).unwrap().line.tasks;
    let labels: Vec<_> = tasks.into_iter().map(|task| task.current).collect();
    labels.join("|")
}

#[test]
fn every_row_and_column_without_a_role_is_named_with_the_reason() {
    let said = notices(
        "Fan line\n\nTask,Time,CV,Machines,Walk (m),Remarks,After\n\
         A,5,0.4,9,1,new jig,\nB,6,0.5,7,2,,A\nC,8,0.2,0,1,,B\nAll,19,,,,,\nChecked in May\n",
    );
    for words in [
        "\"CV\" (a spread",
        "\"Machines\" (neither",
        "\"Walk (m)\" (walking",
        "\"Remarks\" (a remark)",
        "row 1 (above the table)",
        "row 7 (a total)",
        "row 8 (a note)",
    ] {
        assert!(said.contains(words), "{words}: {said}");
    }
}

#[test]
fn a_total_that_does_not_add_up_is_a_warning() {
    let said = notices("Task,Time,After\nA,5,\nB,6,A\nTotal,14,\n");
    assert!(said.contains("total of 14, but the tasks above it add up to 11"));
}

#[test]
fn a_task_that_the_precedence_names_is_no_total() {
    assert_eq!(
        read("Task,Time,After\nA,1,\nB,2,A\nC,3,B\nD,4,C\nE,10,D\n"),
        "A 1<, B 2<A, C 3<B, D 4<C, E 10<D"
    );
}

#[test]
fn a_column_of_numbers_is_a_model_only_on_evidence() {
    let rows = "A,5,6,\nB,7,9,A\n";
    let models = "A 5/6<, B 7/9<A";
    assert!(read(&format!("Task,F40,F60,After\n{rows}")).contains("--columns time=B+C"));
    for table in [
        format!("Task,F40,F60,After\n{rows}Demand,3,1,\n"),
        format!("Task,Model F40,Model F60,After\n{rows}"),
        format!(",Time,,\nTask,F40,F60,After\n{rows}"),
    ] {
        assert_eq!(read(&table), models, "{table}");
    }
}

#[test]
fn models_may_be_named_in_each_row_or_tick_their_tasks() {
    for table in [
        "Task,Model,Time,After\nA,Van,5,\nA,Bus,5,\nB,Bus,7,A\n",
        "Task,Time,Model Van,Model Bus,After\nA,5,x,x,\nB,7,,x,A\n",
    ] {
        assert_eq!(read(table), "A 5/5<, B 0/7<A", "{table}");
    }
}

#[test]
fn nothing_is_no_predecessor_but_a_failed_calculation_is_no_time() {
    assert_eq!(read("Task,Time,After\nA,5,n/a\nB,6,NaN\n"), "A 5<, B 6<");
    for time in ["NaN", "inf", "#DIV/0!"] {
        let message = read(&format!("Task,Time,After\nA,5,\nB,{time},A\nC,4,B\n"));
        assert!(message.contains("cell B3") && message.contains(time));
    }
}

#[test]
fn a_numbering_is_not_taken_for_times() {
    let rows = ('a'..='i').zip([9, 10, 11, 14, 15, 18, 20, 21, 30]);
    let rows: Vec<_> = rows.map(|(id, place)| format!("{id},{place}")).collect();
    assert!(read(&format!("Task,Rang\n{}", rows.join("\n"))).contains("as a numbering does"));
}

#[test]
fn todays_stations_are_read_in_any_of_their_shapes() {
    for (table, labels) in [
        ("Task,Time,Station\nA,5,1\nB,6,1\nC,7,2\n", "1|1|2"),
        (
            "Operator,Task,Time\nAnna,A,5\n,B,6\nBen,C,7\n",
            "Anna|Anna|Ben",
        ),
        (
            "Task,Time\nStation 1,\nA,5\nB,6\nStation 2,\nC,7\n",
            "Station 1|Station 1|Station 2",
        ),
        ("Task,S1,S2\nA,5,\nB,6,\nC,,7\n", "S1|S1|S2"),
        (
            "Task,Cut,Sew,Pack\nA,5,,\nB,6,,\nC,,7,\nD,,,4\n",
            "Cut|Cut|Sew|Pack",
        ),
        (
            "Station,Time,Kind\n1,5,VA\n1,6,NVA\n2,7,VA\n2,1,NVA\n3,4,VA\n3,2,NVA\n3,2,VA\n",
            "1|1|2|2|3|3|3",
        ),
    ] {
        assert_eq!(today(table), labels, "{table}");
        let line = read_with(table, None).unwrap().line;
        assert!(line.models.len() == 1 && line.tasks.iter().all(|task| task.station.is_none()));
    }
}

#[test]
fn only_a_header_that_says_so_fixes_tasks() {
    for table in [
        "Task,Time,Fixed station\nA,5,\nB,6,2\n",
        "Task,Time,Station,Locked\nA,5,1,\nB,6,2,x\n",
    ] {
        let tasks = read_with(table, None).unwrap().line.tasks;
        assert_eq!([tasks[0].station, tasks[1].station], [None, Some(2)]);
    }
}

#[test]
fn precedence_is_read_in_any_of_its_shapes() {
    for table in [
        "Task,Time,A,B,C\nA,5,0,1,1\nB,6,0,0,1\nC,7,0,0,0\n",
        "Task,Time,A,B,C\nA,5,,,\nB,6,x,,\nC,7,x,x,\n",
        "Task,A,B,C\nTime,5,6,7\nPredecessors,-,A,\"A,B\"\n",
        "Task,Name,Time,After\nA,Cut,5,\nB,Fit pin,6,Cut\nC,Pack,7,\"cut, Fit pin\"\n",
        "Task,Time\nA,5\nB,6\nC,7\n\nFrom,To\nA,B\nA,C\nB,C\n",
        "Task,Time,,From,To\nA,5,,A,B\nB,6,,A,C\nC,7,,B,C\n",
        "sep=^\nTask^Time^After\nA^5^\nB^6^A\nC^7^A and B\n",
    ] {
        assert_eq!(read(table), "A 5<, B 6<A, C 7<A+B", "{table}");
    }
}

#[test]
fn precedence_that_is_not_understood_is_an_error() {
    for table in [
        "Task,Time,Predecessors\nA,5,\nB,6,see drawing\nC,7,the frame\n",
        "Task,Time\nA,5\nB,6\n\nPrecedence\nfirst the frame\nthen the rest\n",
    ] {
        assert!(read_with(table, None).is_err(), "{table}");
    }
}

#[test]
fn a_second_file_gives_the_precedence() {
    let book = |text: &str| Book::read(text.as_bytes(), None).unwrap();
    let with = |arcs: &str| {
        let mut tasks = book("Task,Time\n1,5\n2,6\n3,7\n");
        tasks.set_precedence(Some((book(arcs), "arcs.csv".into())));
        let loaded = tasks.interpret(&Choices::default());
        loaded.map_or_else(|error| error.to_string(), |loaded| outline(&loaded.line))
    };
    for arcs in [
        "1,2\n2,3\n",
        "1 2\n2 3\n",
        "1 -> 2 -> 3\n",
        "Successor;Predecessor\n2;1\n3;2\n",
        "Task,Predecessors\n1,\n2,1\n3,2\n",
        ",1,2,3\n1,0,1,0\n2,0,0,1\n3,0,0,0\n",
        "0,1,0\n0,0,1\n0,0,0\n",
    ] {
        assert_eq!(with(arcs), "1 5<, 2 6<1, 3 7<2", "{arcs}");
    }
    assert!(with("1,2\n2,3\n3,9\n").contains("arcs.csv: row 3 (cell B3): 9 is no task"));
    assert!(with("Weather\nsunny\n").contains("arcs.csv"));
}

#[test]
fn each_answer_to_a_question_settles_it_with_another_line() {
    for table in [
        "Task,F40,F60,After\nA,5,6,\nB,7,9,A\n",
        "Task,Time,After\n1,5,\n2,6,\n3,7,\n4,9,1-3\n",
        "ა,ბ,გ\nA,5,\nB,6,C\nC,7,A\n",
        "Task,Time\nA,0:24:00\nB,0:31:00\n",
        "Task,Time\nA,5\nB,6\nC,7\nRework,3\n",
        "Task,Time\nA,5\nB,6\n\nOperation,Name,Seconds\n1,Cut,7\n2,Sew,8\n",
    ] {
        let book = Book::read(table.as_bytes(), None).unwrap();
        let question = book.review(&Choices::default()).unwrap().question;
        let answers = question.expect(table).answers.into_iter();
        let line = |choices| outline(&book.interpret(&choices).expect(table).line);
        let mut lines: Vec<String> = answers.map(|answer| line(answer.choices)).collect();
        let count = lines.len();
        lines.sort();
        lines.dedup();
        assert!(count > 1 && lines.len() == count, "{table}: {lines:?}");
    }
}

#[test]
fn a_sheet_past_the_limits_is_refused() {
    let rows: Vec<_> = (1..=10_001).map(|id| format!("{id},5")).collect();
    assert!(read(&format!("Task,Time\n{}", rows.join("\n"))).contains("10,000"));
    assert!(read(&"1,".repeat(20_000)).contains("larger than the limits"));
}
