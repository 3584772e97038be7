//! Checks of the table, and records with every field set for the tests of each format.

use super::*;
use crate::docs::assert_generated;
use crate::line::ConveyorStation;

/// A record with a field of each kind that no real record needs to have.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Specimen {
    deviation: Vec<Time>,
    stations: Vec<usize>,
    tools: Vec<String>,
    uses: BTreeMap<String, Time>,
}

const fn row(name: &'static str, kind: Kind<Specimen>) -> Field<Specimen> {
    Field {
        name,
        title: name,
        header: name,
        words: name,
        plural: name,
        kind,
        presence: Presence::Optional,
        explanation: name,
    }
}

impl Record for Specimen {
    const NOUN: &str = "a specimen";
    const FIELDS: &[Field<Self>] = &[
        row("deviation", Kind::TimeOrTimes(lens!(deviation))),
        row("stations", Kind::Counts(lens!(stations), "a station")),
        row("tools", Kind::Names(lens!(tools))),
        row("uses", Kind::Amounts(lens!(uses))),
    ];
}

pub(crate) fn two_models() -> Vec<Model> {
    vec![Model::new("A", 2), Model::new("B, long", 1)]
}

/// Sets the field to something that suits [`two_models`] and a line with the task "1".
fn fill<R: Record>(field: &Field<R>, record: &mut R) {
    let time = Time::from_millionths(2_500_001);
    match &field.kind {
        Kind::Text(lens) => *(lens.get_mut)(record) = format!("some {}", field.name),
        Kind::Time(lens) => *(lens.get_mut)(record) = time,
        Kind::Share(lens, _) => *(lens.get_mut)(record) = "12.5%".parse().ok(),
        Kind::Times(lens) | Kind::TimeOrTimes(lens) | Kind::Series(lens) => {
            *(lens.get_mut)(record) = vec![time, 7.into()];
        }
        Kind::Count(lens, _) => *(lens.get_mut)(record) = Some(2),
        Kind::Counts(lens, _) => *(lens.get_mut)(record) = vec![1, 2],
        Kind::Ids(lens) => *(lens.get_mut)(record) = vec!["1".into()],
        Kind::Names(lens) => *(lens.get_mut)(record) = vec!["press, 5 t".into(), "jig".into()],
        Kind::Amounts(lens) => {
            *(lens.get_mut)(record) = [("a=b".into(), time), ("shelf".into(), 3.into())].into();
        }
        Kind::Word(word) => (word.set)(record, Some(word.spellings[0].0)).unwrap(),
    }
}

pub(crate) fn filled<R: Record>() -> R {
    let mut record = R::default();
    R::FIELDS.iter().for_each(|field| fill(field, &mut record));
    record
}

/// A line in which one task and one conveyor station have every field set.
pub(crate) fn filled_line() -> Line {
    Line {
        models: two_models(),
        tasks: vec![Task::new("1", [3, 4]), filled()],
        conveyor: vec![filled()],
        ..Line::default()
    }
}

/// Each field of a struct with its value, as `Debug` has them.
fn debug_fields(record: &impl fmt::Debug) -> BTreeMap<String, String> {
    let text = format!("{record:#?}").replace("\n     ", "");
    let field = |row: &str| {
        let (name, value) = row.trim().split_once(": ")?;
        Some((name.into(), value.into()))
    };
    text.lines().filter_map(field).collect()
}

fn assert_has_its_rows<R: Record + fmt::Debug>() {
    let empty = debug_fields(&R::default());
    let mut rows: Vec<&str> = R::FIELDS.iter().map(|field| field.name).collect();
    rows.sort_unstable();
    let fields: Vec<&String> = empty.keys().collect();
    assert_eq!(rows, fields, "each field needs a row in fields/table.rs");
    let per_model = R::FIELDS.iter().filter(|field| field.is_per_model());
    assert!(per_model.count() <= 1, "use TimeOrTimes for a second one");
    for field in R::FIELDS {
        let mut record = R::default();
        assert!(!field.is_set(&record), "{field:?}");
        fill(field, &mut record);
        assert!(field.is_set(&record), "{field:?}");
        let mut changed = debug_fields(&record);
        changed.retain(|name, value| empty[name] != *value);
        assert_eq!(changed.keys().collect::<Vec<_>>(), [field.name]);
    }
}

#[test]
fn each_field_has_a_row_that_reaches_it() {
    assert_has_its_rows::<Task>();
    assert_has_its_rows::<ConveyorStation>();
    assert_has_its_rows::<Specimen>();
}

#[test]
fn a_time_out_of_range_is_found_in_any_field() {
    let out_of_range = |specimen: &Specimen| {
        let fields = Specimen::FIELDS.iter();
        let wrong = fields.filter(|field| !field.is_in_range(specimen));
        wrong.map(|field| field.name).collect::<Vec<_>>()
    };
    let mut specimen: Specimen = filled();
    assert_eq!(out_of_range(&specimen), [""; 0]);
    specimen.deviation[1] = Time::from_millionths(-1);
    specimen.uses.insert("lift".into(), Time::MAX + 1.into());
    assert_eq!(out_of_range(&specimen), ["deviation", "uses"]);
}

#[test]
fn only_optional_fields_that_are_set_are_facts() {
    let with_tools = Specimen {
        tools: vec!["jig".into()],
        ..Specimen::default()
    };
    let specimens = [Specimen::default(), with_tools];
    assert_eq!(optional_facts(&specimens, &two_models()), ["1 tools jig"]);
}

fn reference<R: Record>(title: &str) -> Vec<String> {
    let row = |field: &Field<R>| {
        let json = match field.kind {
            Kind::Text(_) => "text",
            Kind::Time(_) => "time",
            Kind::Times(_) => "`{model: time}`",
            Kind::TimeOrTimes(_) => "time, or `{model: time}`",
            Kind::Series(_) => "`[time]`",
            Kind::Share(..) => "share",
            Kind::Count(..) => "whole number",
            Kind::Counts(..) => "`[whole number]`",
            Kind::Ids(_) => "`[id]`",
            Kind::Names(_) => "`[name]`",
            Kind::Amounts(_) => "`{name: amount}`",
            Kind::Word(_) => "word",
        };
        let is_required = field.presence == Presence::Required;
        let required = if is_required { ", required" } else { "" };
        let column = if field.is_per_model() {
            "One per model"
        } else {
            field.header
        };
        let Field {
            name, explanation, ..
        } = field;
        format!("| `{name}` | {json}{required} | {column} | {explanation} |")
    };
    let head = format!("\n### {title}\n\n| Field | Value | Column | Meaning |\n|---|---|---|---|");
    let rows = R::FIELDS.iter().map(row);
    std::iter::once(head).chain(rows).collect()
}

#[test]
fn the_field_reference_is_the_field_table() {
    let rows = [
        reference::<Task>("A task"),
        reference::<ConveyorStation>("A conveyor station"),
    ];
    assert_generated("docs/files.md", &rows.concat());
}
