use std::io::Write;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::sheet::Choices;
use super::*;
use crate::line::fields::tests::filled_line;
use crate::line::fields::{self, Record};
use crate::line::text::Keyword;
use crate::line::{ConveyorStation, Layout, Model, Pace, Side, Task, Time};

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

fn read(bytes: impl AsRef<[u8]>, extension: &str) -> Result<Line> {
    parse(bytes.as_ref(), extension, &Choices::default())
        .and_then(|loaded| loaded.validate().map(|()| loaded.line))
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
            Line {
                name: texts[0].clone(),
                source: texts[1].clone(),
                time_unit: texts[2].clone(),
                layout: Layout::ALL[usize::from(choices[0]) % 4],
                pace: [
                    None,
                    Some(Pace::CycleTime(pace)),
                    Some(Pace::AvailableTime(pace)),
                ][usize::from(choices[1]) % 3],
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

/// Texts made of the pieces that the readers care about, which random bytes would hardly ever spell.
fn pieces(pieces: &'static str, most: usize) -> impl Strategy<Value = String> {
    vec(
        proptest::sample::select(pieces.split('¦').collect::<Vec<_>>()),
        0..most,
    )
    .prop_map(|pieces| pieces.concat())
}

const NUMBER: &str = "0¦1¦2¦5¦9¦000¦999999999¦.¦.¦,¦-¦−¦+¦e¦E¦:¦ ¦'¦٣¦２¦s¦%";
const CELL: &str = "¦1¦2¦3¦4¦0¦A¦B¦1.2¦,¦;¦\"¦-¦ ¦:¦.¦e9¦２¦é¦組¦(s)¦ min¦Jan¦2024¦left¦Task¦Time¦After¦Successors¦Name¦Model¦Station¦\
                    Window¦Walk¦Side¦Fixed¦Demand¦Total¦Cycle time¦Available¦From¦To¦Mix¦sep=";
const ALB_ROW: &str = "<number of tasks>¦<cycle time>¦<task times>¦<precedence relations>¦<task directions>¦<end>¦<¦>¦1¦2¦3¦,¦ ¦L¦-1¦é";

fn table() -> impl Strategy<Value = String> {
    let headers = [
        "",
        "Task,Time,After",
        "Task,A,B,Successors",
        "Model,Station 1,Station 2",
        "Station,Window,A,B",
    ];
    let cell = prop_oneof![2 => "[1-6]", 1 => pieces(CELL, 3), 1 => pieces(CELL, 2), 1 => pieces(NUMBER, 4)];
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
        assert_eq!(read(line_json(&line), "json").unwrap(), line);
    }
}

fn samples() -> Vec<(Vec<u8>, &'static str)> {
    let written = ["json", "csv", "xlsx", "alb"].map(|extension| {
        (
            render(&example("p19").unwrap(), extension).unwrap().0,
            extension,
        )
    });
    let xls = include_bytes!("../../tests/sheets/same-legacy.xls").to_vec();
    written
        .into_iter()
        .chain([
            (b"3\n4\n5\n6\n1,2\n2,3\n-1,-1\n".to_vec(), "in2"),
            (xls, "xls"),
        ])
        .collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn saving_then_loading_is_the_identity(line in line()) {
        for extension in ["json", "xlsx"] {
            prop_assert_eq!(&parse(&render(&line, extension).unwrap().0, extension, &Choices::default()).unwrap().line, &line);
        }
    }

    #[test]
    fn times_print_and_parse_back(time in time()) {
        prop_assert_eq!(time.to_string().parse::<Time>().unwrap(), time);
    }

    #[test]
    fn fuzzed_times_agree_with_floating_point(text in pieces(NUMBER, 9)) {
        let float = text.trim().replace('−', "-").parse::<f64>();
        match text.parse::<Time>() {
            Ok(time) => prop_assert!(float.is_ok_and(|float| (time.to_f64() - float).abs() < 0.7e-6)),
            Err(_) => prop_assert!(!float.is_ok_and(|float| (1e-9..=999_999_999.0).contains(&float))),
        }
        _ = Time::parse_typed(&text);
        assert_read_or_refused(format!("Task\tTime\nA\t{text}\nB\t2\n"), "csv");
    }

    #[test]
    fn fuzzed_tables_are_read_or_refused(table in table()) {
        assert_read_or_refused(&table, "csv");
        if let Ok(book) = sheet::Book::read(table.as_bytes()) {
            book.preview(book.likeliest_sheet());
        }
    }

    #[test]
    fn fuzzed_benchmark_files_are_read_or_refused(rows in vec(prop_oneof![pieces(ALB_ROW, 4), "[1-3][ ,][1-3]", pieces(NUMBER, 4)], 0..9)) {
        assert_read_or_refused(format!("<task times>\n1 5\n2 6\n{}", rows.join("\n")), "alb");
        assert_read_or_refused(format!("3\n4\n5\n{}", rows.join("\n")), "in2");
    }

    #[test]
    fn fuzzed_bytes_are_read_or_refused(cut: u16, changes in vec(any::<(u16, u8)>(), 0..6), noise in vec(any::<u8>(), 0..80)) {
        static SAMPLES: std::sync::LazyLock<Vec<(Vec<u8>, &str)>> = std::sync::LazyLock::new(samples);
        for (whole, extension) in &*SAMPLES {
            let mut changed = whole.clone();
            changes.iter().for_each(|&(place, byte)| changed[usize::from(place) % whole.len()] = byte);
            for bytes in [&whole[..usize::from(cut) % whole.len()], &changed, &noise] {
                assert_read_or_refused(bytes, extension);
            }
        }
    }
}

#[test]
fn every_field_is_kept_or_named_as_lost() {
    for header in Task::FIELDS.iter().map(|field| field.header) {
        let mut line = filled_line();
        // A model may be called like any column.
        line.models[0].name = header.into();
        let back = |extension| read(render(&line, extension).unwrap().0, extension).unwrap();
        assert_eq!(back("json"), line);
        assert_eq!(back("xlsx"), line);
        assert_eq!(back("csv").tasks, line.tasks);
        let lost = render(&line, "alb").unwrap().1;
        for field in fields::attributes() {
            assert!(lost.contains(&field.plural.into()), "{field:?}");
        }
    }
}

#[test]
fn csv_and_alb_keep_the_tasks_and_name_what_they_lose() {
    let mut line = example("kara10-parallel").unwrap();
    (line.tasks[0].name, line.models[0].name) = ("=1+1".into(), "Time".into());
    let (csv, lost) = render(&line, "csv").unwrap();
    assert!(
        String::from_utf8_lossy(&csv).contains(",'=1+1,")
            && lost.concat().contains("zoning")
            && lost.concat().contains("cycle time")
    );
    assert_eq!(
        read(&csv, "csv")
            .map(|back| (back.tasks, back.models))
            .unwrap(),
        (line.tasks.clone(), line.models.clone())
    );
    assert!(
        render(&line, "alb")
            .unwrap()
            .1
            .concat()
            .contains("mean time")
    );
    let p19 = example("p19").unwrap();
    assert_eq!(
        read(render(&p19, "alb").unwrap().0, "alb")
            .map(|back| (back.tasks, back.layout))
            .unwrap(),
        (p19.tasks, Layout::TwoSided)
    );
}

#[test]
fn text_formats_bear_any_encoding_and_line_ending() {
    for (bytes, extension) in samples()
        .into_iter()
        .filter(|sample| !sample.1.starts_with("xls"))
    {
        let text = String::from_utf8(bytes).unwrap();
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
        };
        for variant in [
            windows.clone().into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            utf16(&windows, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
        ] {
            assert_eq!(
                read(variant, extension),
                read(&text, extension),
                "{extension}"
            );
        }
    }
}

#[test]
fn a_json_fault_is_named_with_its_place() {
    let with = |tasks: &str| {
        format!("{{\"models\": [{{\"name\": \"A\", \"demand\": 1}}],\n\"tasks\": [{tasks}]}}")
    };
    for (text, words) in [
        (
            with(r#"{"id": 1, "times": {"A": 2},}"#),
            "line 2, column 39: broken JSON",
        ),
        (
            with(r#"{"id": 1, "times": {"A": 2}, "afterr": []}"#),
            "did you mean \"after\"",
        ),
        (
            with(r#"{"id": 1, "times": {"B": 2}}"#),
            "tasks[0].times (task 1): there is a time for \"B\"",
        ),
        (with(r#"{"id": 1, "times": {"A": -2}}"#), "tasks[0].times.A"),
        (
            with(r#"{"id": 1, "times": {"A": 2}, "after": [7]}"#),
            "tasks[0].after: task 1 comes after 7, which is no task",
        ),
        (r#"{"novelty": 1, "format": 2}"#.into(), "format 2"),
        (
            r#"{"cycle_time": 1, "available_time": 2}"#.into(),
            "keep one",
        ),
    ] {
        let message = read(&text, "json").unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    let rounded = parse(
        with(r#"{"id": 1, "times": {"A": 0.12345678}}"#).as_bytes(),
        "json",
        &Choices::default(),
    )
    .unwrap();
    assert_eq!(
        (rounded.line.tasks[0].times[0].to_string(), rounded.notices),
        ("0.123457".into(), vec![ROUNDED.into()])
    );
}

fn archive(name: &str, parts: &[&[u8]]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive
        .start_file(
            name,
            zip::write::SimpleFileOptions::default().compression_level(Some(1)),
        )
        .unwrap();
    parts
        .iter()
        .for_each(|part| archive.write_all(part).unwrap());
    archive.finish().unwrap().into_inner()
}

#[test]
fn files_past_the_limits_are_refused_by_name() {
    let table = |tasks: usize| {
        (0..tasks)
            .map(|task| format!("T{task},5\n"))
            .fold(String::from("Task,Time\n"), |table, row| table + &row)
    };
    assert_eq!(read(table(10_000), "csv").unwrap().tasks.len(), 10_000);
    let repeated = br#"<table:table><table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" table:number-columns-repeated="99"/>"#;
    for (bytes, extension, words) in [
        (table(10_001).into_bytes(), "csv", "limit of 10,000"),
        (
            format!(
                "{{\"tasks\": [{}0]}}",
                "{\"id\": 1, \"times\": {}},".repeat(10_001)
            )
            .into_bytes(),
            "json",
            "limit of 10,000",
        ),
        (b"99999999999\n".into(), "in2", "limit of 10,000"),
        (
            b"Task,Time\nA,600000000\nB,600000000\n".into(),
            "csv",
            "total work",
        ),
        (
            archive("xl/sharedStrings.xml", &[&vec![b' '; 1 << 20][..]; 65]),
            "xlsx",
            "limit of 64 MB",
        ),
        (
            archive("content.xml", &[repeated]),
            "ods",
            "larger than the limits",
        ),
    ] {
        let message = read(bytes, extension).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_failed_save_leaves_the_old_file_and_no_litter() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("line.json");
    atomic::write(&path, b"old").unwrap();
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    assert!(
        atomic::write(&path, b"new")
            .unwrap_err()
            .to_string()
            .contains("read-only")
    );
    assert_eq!(
        (
            std::fs::read(&path).unwrap(),
            std::fs::read_dir(folder.path()).unwrap().count()
        ),
        (b"old".to_vec(), 1)
    );
}
