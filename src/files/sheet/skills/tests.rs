//! Invented matrices for a line of three tasks.

use super::*;
use crate::files::sheet::Assumption;
use crate::files::sheet::export::{self, Page};
use crate::line::{Model, Task};

fn line() -> Line {
    let task = |(id, name, time): (&str, &str, u32)| Task {
        name: name.into(),
        ..Task::new(id, [time])
    };
    Line {
        models: vec![Model::new("A", 1)],
        tasks: [("1", "Cut", 10), ("2", "Sew", 20), ("3", "Press", 12)]
            .map(task)
            .into(),
        ..Line::default()
    }
}

fn matrix(text: &str, choices: &Choices) -> Result<Matrix> {
    Book::read_whole(text.as_bytes(), None)?.matrix(&line(), choices)
}

/// Each worker's time for each task.
fn times(workers: &[Worker]) -> String {
    let line = line();
    let of = |worker: &Worker| {
        let time = |task| match worker.times_for(task).next() {
            Some(time) if worker.can_do(task) => time.to_string(),
            _ => "-".into(),
        };
        let times: Vec<String> = line.tasks.iter().map(time).collect();
        format!("{} {}", worker.name, times.join(" "))
    };
    workers.iter().map(of).collect::<Vec<_>>().join("; ")
}

fn turned(text: &str) -> String {
    let rows: Vec<Vec<&str>> = text.lines().map(|row| row.split(',').collect()).collect();
    let column = |c: usize| rows.iter().map(|row| row[c]).collect::<Vec<_>>().join(",");
    (0..rows[0].len())
        .map(column)
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn plain_matrices_are_read_either_way_round_without_a_question() {
    let marked = "Ana 10 20 -; Sam - 20 12";
    for (text, expected) in [
        ("Name,1,2,3\nAna,x,x,\nSam,,X,x", marked),
        (",Cut,sew,Press\nAna,✓,✓,x\nSam,x,✓,✓", marked),
        (
            "Operator,1 Cut,2 Sew,3 Press\nAna,1,1,0\nSam,0,1,1\nTotal,1,2,1",
            marked,
        ),
        ("3,２,1,Name\n,x,x,Ana\nx,x,,Sam\n,,,---", marked),
        (
            "Name,1,2,3\nWalker,x,,x\nOp 2,,x,",
            "Walker 10 - 12; Op 2 - 20 -",
        ),
        ("Name,1,2,3\nAna,,,no\nSam,no,,", marked),
        ("No,Name,Press,Cut,Sew\n71,Ana,n,y,y\n72,Sam,y,n,y", marked),
        (
            "Task,1,2,3\nName,Cut,Sew,Press\nSMV,10,20,12\nAna,11,19.5,-\nSam,inf,30,12",
            "Ana 11 19.5 -; Sam - 30 12",
        ),
        (
            "Name,1,2,3\nAna,50%,80%,\nSam,125%,100%,100%",
            "Ana 20 25 -; Sam 8 20 12",
        ),
        (
            "Name,1,2,3\nAna,50,80,0\nSam,125,100,100",
            "Ana 20 25 -; Sam 8 20 12",
        ),
        (
            "Name,1,2,3\nAna,0.5,0.8,\nSam,1.25,1,1",
            "Ana 20 25 -; Sam 8 20 12",
        ),
        (
            "Name,Efficiency,1,2,3\nAna,50%,x,x,\nSam,,,x,x",
            "Ana 20 40 -; Sam - 20 12",
        ),
    ] {
        for text in [text.into(), turned(text)] {
            let matrix = matrix(&text, &Choices::default()).unwrap();
            assert_eq!(
                (times(&matrix.workers).as_str(), matrix.question),
                (expected, None),
                "{text}"
            );
        }
    }
}

#[test]
fn what_could_mean_two_things_is_asked_and_each_answer_settles_it() {
    for (text, first, last) in [
        (
            "Name,1,2,3\nAna,1,2.0,4\nSam,3,,4",
            "Ana - 26.666667 12; Sam 10 - 12",
            "Ana 1 2 4; Sam 3 - 4",
        ),
        (
            "Name,1,2,3\nAna,I,L,O\nSam,U,U,",
            "Ana - 26.666667 12; Sam 10 20 -",
            "Ana 10 20 12; Sam 10 20 -",
        ),
        (
            "Name,1,2,3\nAna,30,50,32\nSam,30,40,30",
            "Ana 30 50 32; Sam 30 40 30",
            "Ana 33.333334 40 37.5; Sam 33.333334 50 40",
        ),
        (
            "Name,1,2,3\nAna,yes,no,\nSam,yes,yes,yes",
            "Ana 10 - -; Sam 10 20 12",
            "Ana 10 - 12; Sam 10 20 12",
        ),
        (
            "Name,1,2,3\nAna,13,,\nSam,,18,",
            "Ana 13 - -; Sam - 18 -",
            "Ana 13 20 12; Sam 10 18 12",
        ),
    ] {
        let answers = matrix(text, &Choices::default())
            .unwrap()
            .question
            .unwrap()
            .answers;
        let read = answers.iter().map(|answer| {
            let matrix = matrix(text, &answer.choices).unwrap();
            assert_eq!(matrix.question, None, "{text}");
            times(&matrix.workers)
        });
        let read: Vec<String> = read.collect();
        assert_eq!(
            (read[0].as_str(), read[read.len() - 1].as_str()),
            (first, last)
        );
    }
}

#[test]
fn faults_and_gaps_are_told_with_their_place() {
    let refusal = |text: &str| matrix(text, &Choices::default()).err().unwrap().to_string();
    assert!(
        refusal("Name,1,2,3\nAna,x,soon,x").starts_with("row 2 (cell C2): \"soon\" is no mark")
    );
    assert!(refusal("Task,Ana\n1,x\n2,x\n3,9000%").contains("(cell B4): a pace of 9000%"));
    assert!(refusal("Name,Age\nAna,30").starts_with("found no skills matrix"));
    let read = matrix(
        "Name,Absent,1,2,Iron\nAna,x,x,x,x\nSam,,x,,",
        &Choices::default(),
    )
    .unwrap();
    assert!(read.workers[0].absent && !read.workers[1].absent);
    assert!(read.notices[1].contains("\"Iron\"") && read.notices[2].contains("lacks 1 task (3)"));
}

#[test]
fn a_sheet_of_the_workbook_is_found_by_its_name_and_is_not_taken_for_the_line() {
    let book = |name: &str| {
        let page = |title: &str, text: &str| {
            let mut rows = text.lines().map(|row| row.split(','));
            let mut page = Page::new(title, rows.next().unwrap());
            rows.for_each(|row| page.add(row.map(Into::into)));
            page
        };
        let pages = [
            page(name, "Task,Ana,Sam\n1,11,9\n2,22,18\n3,-,13"),
            page("Work", "Task,Time,After\n1,10,\n2,20,1\n3,12,2"),
        ];
        Book::read(&export::workbook(&pages, |_| Ok(())).unwrap(), None).unwrap()
    };
    let told = |sheet: &str| Choices {
        skills: Some(sheet.into()),
        ..Choices::assuming(Assumption::OwnTimes)
    };
    let read =
        |name, choices: &Choices| times(&book(name).interpret(choices).unwrap().line.workers);
    assert_eq!(
        read("Skill matrix", &Choices::default()),
        "Ana 11 22 -; Sam 9 18 13"
    );
    assert_eq!(read("Sheet2", &told("Sheet2")), "Ana 11 22 -; Sam 9 18 13");
    assert_eq!(read("Skill matrix", &told("none")), "");
}
