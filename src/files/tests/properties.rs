//! Random lines survive saving, and random or damaged files are read or refused.

use std::sync::LazyLock;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::line::text::Keyword;
use crate::line::{ConveyorStation, Model, Pace, Side, Time, Worker};

fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES")
        .ok()
        .and_then(|cases| cases.parse().ok())
        .unwrap_or(cases);
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

fn text() -> impl Strategy<Value = String> {
    let awkward = [
        "=1+1",
        "-",
        "0",
        "007",
        "4,6",
        "a b",
        " x ",
        "\"q\"",
        "Total",
        "Demand",
        "Time",
        "組立",
        "<b>x</b>",
        "a\nb",
        "_x0041_",
        "\u{1b}[2J",
        "'",
        "none",
    ];
    prop_oneof![
        proptest::sample::select(awkward.to_vec()).prop_map(String::from),
        "[a-zA-Z0-9é,;'\" ]{0,5}[a-z]"
    ]
}

fn time() -> impl Strategy<Value = Time> {
    prop_oneof![0..5_000_000_i64, 0..100_000_000_000_000_i64].prop_map(Time::from_millionths)
}

/// Someone with the task's id, times and station as their own.
fn worker(task: &Task, ids: &[String], [cannot, own, marks]: [u8; 3]) -> Worker {
    let some = |mask: u8| {
        (0..)
            .zip(ids)
            .filter(move |it| mask >> it.0 & 1 == 1)
            .map(|it| it.1.clone())
    };
    Worker {
        name: task.id.clone(),
        efficiency: (marks > 128).then_some(crate::line::Share::percent(80)),
        times: some(own & !cannot)
            .map(|id| (id, task.times.clone()))
            .collect(),
        cannot: some(cannot).collect(),
        absent: marks % 3 == 0,
        current: task.current.clone(),
    }
}

fn line() -> impl Strategy<Value = Line> {
    let names = |most| proptest::collection::btree_set(text(), 1..most);
    let task = (text(), vec(time(), 3), any::<[u8; 3]>());
    (
        names(4),
        names(7),
        vec(task, 7),
        vec(text(), 3),
        any::<[u8; 5]>(),
        time(),
    )
        .prop_map(|(models, ids, details, texts, choices, pace)| {
            let ids: Vec<String> = ids.into_iter().collect();
            let some = |mask: u8, before: usize| {
                (0..before)
                    .filter(|task| mask >> task & 1 == 1)
                    .map(|task| ids[task].clone())
                    .collect::<Vec<_>>()
            };
            let task = |(t, (name, times, [after, side, station])): (
                usize,
                &(String, Vec<Time>, [u8; 3]),
            )| Task {
                id: ids[t].clone(),
                name: name.clone(),
                times: times[..models.len()].into(),
                after: some(*after, t),
                side: Side::ALL[usize::from(*side) % 3],
                station: (*station < 40).then_some(1),
                current: if *station > 128 {
                    name.clone()
                } else {
                    String::new()
                },
                walk: if *side > 200 { times[0] } else { Time::ZERO },
                unattended: if *after > 200 { pace } else { Time::ZERO },
                readings: times[..usize::from(*side) % 4].into(),
                ..Task::default()
            };
            let tasks: Vec<Task> = details
                .iter()
                .take(ids.len())
                .enumerate()
                .map(task)
                .collect();
            let station = |task: &Task| ConveyorStation {
                walk: task.times[0],
                ..ConveyorStation::new(&task.name, pace, task.times.clone())
            };
            let workers = (tasks.iter().zip(&details)).map(|(task, it)| worker(task, &ids, it.2));
            Line {
                current_order: crate::line::CurrentOrder::default(),
                workers: workers.take(usize::from(choices[4]) % 4).collect(),
                name: texts[0].clone(),
                source: texts[1].clone(),
                time_unit: texts[2].clone(),
                layout: Layout::ALL[usize::from(choices[0]) % 4],
                pace: [
                    None,
                    Some(Pace::CycleTime(pace)),
                    Some(Pace::AvailableTime(pace)),
                ][usize::from(choices[1]) % 3],
                uptime: (choices[0] > 128).then_some(crate::line::Share::percent(85)),
                crossing: (choices[2] > 128).then_some(pace),
                variation: (choices[3] > 128).then_some(crate::line::Share::percent(12)),
                risk: (choices[4] > 128).then_some(crate::line::Share::percent(5)),
                tools_per_station: (choices[3] > 200).then_some(2),
                tool_stock: ids
                    .iter()
                    .take(usize::from(choices[0]) % 3)
                    .cloned()
                    .zip(1..)
                    .collect(),
                limits: (ids.iter().take(usize::from(choices[1]) % 3))
                    .map(|name| (name.clone(), pace))
                    .collect(),
                operators: (choices[1] > 128).then_some(usize::from(choices[1])),
                models: models
                    .iter()
                    .zip(0..)
                    .map(|(name, demand)| Model::new(name, demand * 1200))
                    .collect(),
                conveyor: tasks
                    .iter()
                    .take(usize::from(choices[2]) % 3)
                    .map(station)
                    .collect(),
                together: Some(some(choices[3], ids.len()))
                    .filter(|group| !group.is_empty())
                    .into_iter()
                    .collect(),
                apart: Some(some(choices[4], ids.len()))
                    .filter(|group| !group.is_empty())
                    .into_iter()
                    .collect(),
                parallel: (choices[0] > 128).then_some(usize::from(choices[0]) % 3),
                tasks,
            }
        })
}

/// Texts made of the pieces that the readers care about,
/// which random bytes would hardly ever spell.
fn pieces(pieces: &'static str, most: usize) -> impl Strategy<Value = String> {
    vec(
        proptest::sample::select(pieces.split('¦').collect::<Vec<_>>()),
        0..most,
    )
    .prop_map(|pieces| pieces.concat())
}

/// Names that would mean something else in a table made by hand.
const ODD_IDS: [&str; 12] = [
    "1",
    "2",
    "3",
    "A",
    "B",
    "QC",
    "Total",
    "Mix",
    "Demand",
    "Takt",
    "Average",
    "Station 1",
];
const ODD_MODELS: [&str; 8] = ["1", "2", "3", "A", "Operator", "Side", "Average", "Van 50%"];
const NUMBER: &str = "0¦1¦2¦5¦9¦000¦999999999¦.¦.¦,¦-¦−¦+¦e¦E¦:¦ ¦'¦٣¦２¦s¦%";
const CELL: &str = "¦1¦2¦3¦4¦0¦A¦B¦1.2¦,¦;¦\"¦-¦ ¦:¦.¦e9¦２¦é¦組¦(s)¦ min¦Jan¦2024¦left¦\
                    Task¦Time¦After¦Successors¦Name¦Model¦Station¦Window¦Walk¦Side¦Fixed¦Demand¦\
                    Total¦Cycle time¦Available¦From¦To¦Mix¦sep=";
const ALB_ROW: &str = "<number of tasks>¦<cycle time>¦<task times>¦<precedence relations>¦\
                       <task directions>¦<end>¦<¦>¦1¦2¦3¦,¦ ¦L¦-1¦é";

fn table() -> impl Strategy<Value = String> {
    let headers = [
        "",
        "Task,Time,After",
        "Task,A,B,Successors",
        "Model,Station 1,Station 2",
        "Station,Window,A,B",
    ];
    let cell = prop_oneof![
        2 => "[1-6]",
        1 => pieces(CELL, 3),
        1 => pieces(CELL, 2),
        1 => pieces(NUMBER, 4),
    ];
    let row = vec(cell, 1..5).prop_map(|cells| cells.join(","));
    (
        proptest::sample::select(headers.to_vec()),
        vec(row, 0..7),
        "[,;\t ]",
    )
        .prop_map(|(header, rows, separator)| {
            format!("{header}\n{}\n", rows.join("\n")).replace(',', &separator)
        })
}

/// Whatever is accepted must also be writable and readable again.
fn assert_read_or_refused(bytes: impl AsRef<[u8]>, extension: &str) {
    if let Ok(line) = read(bytes, extension) {
        assert_eq!(read(line_json(&line, &[]), "json").unwrap(), line);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn saving_then_loading_is_the_identity(line in line()) {
        for extension in ["json", "xlsx"] {
            let (bytes, _) = render(&line, extension).unwrap();
            let loaded = parse(&bytes, extension, &Choices::default()).unwrap();
            prop_assert_eq!(&loaded.line, &line);
        }
    }

    #[test]
    fn a_saved_table_opens_whole_whatever_its_tasks_are_called(
        ids in proptest::sample::subsequence(ODD_IDS.to_vec(), 1..8).prop_shuffle(),
        models in proptest::sample::subsequence(ODD_MODELS.to_vec(), 1..4),
        is_linked: bool,
    ) {
        let mut line = Line {
            models: models.iter().map(|&name| Model::new(name, 3)).collect(),
            ..Line::default()
        };
        for (index, (&id, time)) in ids.iter().zip((1..).map(|place| 40 - place)).enumerate() {
            let mut task = Task::new(id, vec![time; models.len()]);
            task.name = ids[ids.len() - 1 - index].into();
            task.after.extend((is_linked && index == 1).then(|| ids[0].into()));
            line.tasks.push(task);
        }
        let (bytes, _) = render(&line, "csv").unwrap();
        prop_assert_eq!(read(bytes, "csv").unwrap(), line);
    }

    #[test]
    fn times_print_and_parse_back(time in time()) {
        prop_assert_eq!(time.to_string().parse::<Time>().unwrap(), time);
    }

    #[test]
    fn fuzzed_times_agree_with_floating_point(text in pieces(NUMBER, 9)) {
        let float = text.trim().replace('−', "-").parse::<f64>();
        let agrees = match text.parse::<Time>() {
            Ok(time) => float.is_ok_and(|float| (time.to_f64() - float).abs() < 0.7e-6),
            Err(_) => !float.is_ok_and(|float| (1e-9..=999_999_999.0).contains(&float)),
        };
        prop_assert!(agrees);
        _ = Time::parse_typed(&text);
        assert_read_or_refused(format!("Task\tTime\nA\t{text}\nB\t2\n"), "csv");
    }

    #[test]
    fn fuzzed_tables_are_read_or_refused(table in table()) {
        assert_read_or_refused(&table, "csv");
        if let Ok(book) = sheet::Book::read(table.as_bytes(), None) {
            let review = book.review(&Choices::default()).unwrap();
            for role in sheet::Role::all() {
                let columns = review.with_role(0, role);
                _ = book.interpret(&Choices { columns, ..Choices::default() });
            }
        }
    }

    #[test]
    fn fuzzed_benchmark_files_are_read_or_refused(
        rows in vec(prop_oneof![pieces(ALB_ROW, 4), "[1-3][ ,][1-3]", pieces(NUMBER, 4)], 0..9),
    ) {
        assert_read_or_refused(format!("<task times>\n1 5\n2 6\n{}", rows.join("\n")), "alb");
        assert_read_or_refused(format!("3\n4\n5\n{}", rows.join("\n")), "in2");
    }

    #[test]
    fn fuzzed_bytes_are_read_or_refused(
        cut: u16,
        changes in vec(any::<(u16, u8)>(), 0..6),
        noise in vec(any::<u8>(), 0..80),
    ) {
        static SAMPLES: LazyLock<Vec<(Vec<u8>, &str)>> = LazyLock::new(samples);
        for (whole, extension) in &*SAMPLES {
            let mut changed = whole.clone();
            for &(place, byte) in &changes {
                changed[usize::from(place) % whole.len()] = byte;
            }
            for bytes in [&whole[..usize::from(cut) % whole.len()], &changed, &noise] {
                assert_read_or_refused(bytes, extension);
            }
        }
    }
}
