//! The pieces of JSON that line files and results share.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, DeserializeOwned, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value, json};

use crate::error::{Error, Result, refuse};
use crate::line::text::{grouped, suggestion};
use crate::line::{ConveyorStation, MILLION, Model, Time, limits};

pub(super) const FORMAT: u64 = 1;

/// Checks the format number, and returns the `kind` if the text is a result.
pub(super) fn head(text: &str) -> Result<Option<String>> {
    #[derive(Deserialize)]
    struct Head {
        format: Option<f64>,
        kind: Option<String>,
    }
    if !text.trim_start().starts_with('{') {
        refuse!("line 1: this is not a taktline JSON file, which begins with {{");
    }
    let head: Head = parse(text)?;
    match head.format {
        Some(format) if format > FORMAT as f64 => {
            refuse!(
                "the file has format {format}, but this taktline reads format {FORMAT}; upgrade taktline"
            )
        }
        Some(format) if format < 1.0 => {
            refuse!("there is no format {format}; write \"format\": {FORMAT}")
        }
        _ => Ok(head.kind),
    }
}

pub(super) fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    let mut reader = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut reader)
        .map_err(|error| explain(&error.path().to_string(), error.inner()))?;
    reader.end().map_err(|error| explain(".", &error))?;
    Ok(value)
}

fn explain(path: &str, error: &serde_json::Error) -> Error {
    let full = error.to_string();
    let cause = full
        .rsplit_once(" at line ")
        .map_or(full.as_str(), |(cause, _)| cause);
    let place = format!("line {}, column {}", error.line(), error.column());
    if error.is_syntax() || error.is_eof() {
        let cause = if error.is_eof() {
            "the file ends too early"
        } else {
            cause
        };
        return Error::input(format!(
            "broken JSON: {cause}; look for a missing or extra comma, quote or bracket there"
        ))
        .at(place);
    }
    let mut quoted = cause.split('`').skip(1).step_by(2);
    let cause = match quoted.next() {
        Some(field) if cause.starts_with("unknown field") => {
            let known: Vec<&str> = quoted.collect();
            let hint =
                Some(suggestion(field, known.iter().copied())).filter(|hint| !hint.is_empty());
            format!(
                "unknown field \"{field}\"{}",
                hint.unwrap_or_else(|| format!("; the fields here are {}", known.join(", ")))
            )
        }
        _ => cause
            .replace('`', "\"")
            .replace("struct Raw", "an object for a ")
            .replace("usize", "a whole number"),
    };
    Error::input(cause).at(if path == "." {
        place
    } else {
        format!("{path} ({place})")
    })
}

/// A string or a number, as text. Ids, names and times may each be written either way.
#[derive(Default)]
pub(super) struct Text(pub String);

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        match Scalar::deserialize(deserializer)? {
            Scalar::Text(text) => Ok(Self(text)),
            Scalar::Whole(number) => Ok(Self(number.to_string())),
            Scalar::Real(number) => Ok(Self(number.to_string())),
        }
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a number or a text in quotes")]
enum Scalar {
    Whole(i64),
    Real(f64),
    Text(String),
}

/// A time, and whether it had to be rounded.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(try_from = "Scalar")]
pub(super) struct Decimal(pub Time, pub bool);

impl TryFrom<Scalar> for Decimal {
    type Error = Error;

    fn try_from(scalar: Scalar) -> Result<Self> {
        let (time, rounded) = match scalar {
            Scalar::Whole(whole @ 0..=1_000_000_000) => (Time::from(whole as u32), false),
            Scalar::Whole(number) => Time::parse_rounding(&number.to_string())?,
            Scalar::Real(number) => Time::parse_rounding(&format!("{number:?}"))?,
            Scalar::Text(text) => Time::parse_rounding(&text)?,
        };
        Ok(Self(time, rounded))
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Text")]
pub(super) struct Demand(pub u64);

impl TryFrom<Text> for Demand {
    type Error = Error;

    fn try_from(text: Text) -> Result<Self> {
        Model::parse_demand(&text.0).map(Self)
    }
}

/// One of an enum's fixed words.
#[derive(Clone, Copy)]
pub(super) struct Word<K>(pub K);

impl<'de, K: std::str::FromStr<Err = Error>> Deserialize<'de> for Word<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map(Self)
            .map_err(de::Error::custom)
    }
}

/// A list that is refused as soon as it passes its limit, before it can fill the memory.
pub(super) struct Capped<T, const LIMIT: usize>(pub Vec<T>);

/// An object's entries in their order, by model name.
pub(super) struct ByModel<T>(pub Vec<(String, T)>);

impl<T, const LIMIT: usize> Default for Capped<T, LIMIT> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

fn past_limit<E: de::Error>(limit: usize) -> E {
    E::custom(format!(
        "there are more entries than the limit of {}",
        grouped(limit as u64)
    ))
}

struct Reader<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Visitor<'de> for Reader<Capped<T, LIMIT>> {
    type Value = Capped<T, LIMIT>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list in square brackets")
    }

    fn visit_unit<E: de::Error>(self) -> std::result::Result<Self::Value, E> {
        Ok(Capped::default())
    }

    fn visit_seq<A: SeqAccess<'de>>(
        self,
        mut list: A,
    ) -> std::result::Result<Self::Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element()? {
            if items.len() == LIMIT {
                return Err(past_limit(LIMIT));
            }
            items.push(item);
        }
        Ok(Capped(items))
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Reader<ByModel<T>> {
    type Value = ByModel<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number for each model, such as {\"A\": 12}")
    }

    fn visit_map<A: MapAccess<'de>>(
        self,
        mut map: A,
    ) -> std::result::Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = map.next_entry()? {
            if entries.len() == limits::MODELS {
                return Err(past_limit(limits::MODELS));
            }
            entries.push(entry);
        }
        Ok(ByModel(entries))
    }
}

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Deserialize<'de> for Capped<T, LIMIT> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(Reader::<Self>(PhantomData))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for ByModel<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Reader::<Self>(PhantomData))
    }
}

impl<const LIMIT: usize> Capped<Text, LIMIT> {
    pub fn strings(self) -> Vec<String> {
        self.0.into_iter().map(|text| text.0).collect()
    }
}

/// Puts times given by model name into the models' order, and notes any rounding.
pub(super) struct Times<'a> {
    index: rustc_hash::FxHashMap<&'a str, usize>,
    models: &'a [Model],
    pub rounded: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct RawStation {
    name: Option<Text>,
    window: Decimal,
    walk: Option<Decimal>,
    times: ByModel<Decimal>,
}

impl<'a> Times<'a> {
    pub fn new(models: &'a [Model]) -> Self {
        Self {
            index: models
                .iter()
                .map(|model| model.name.as_str())
                .zip(0..)
                .collect(),
            models,
            rounded: false,
        }
    }

    pub fn one(&mut self, decimal: Decimal) -> Time {
        self.rounded |= decimal.1;
        decimal.0
    }

    pub fn row(&mut self, given: ByModel<Decimal>) -> Result<Vec<Time>> {
        let mut times = vec![None; self.models.len()];
        for (name, decimal) in given.0 {
            let Some(&model) = self.index.get(name.as_str()) else {
                let hint = suggestion(&name, self.models.iter().map(|model| model.name.as_str()));
                refuse!("there is a time for \"{name}\", which is not among the models{hint}");
            };
            if times[model].replace(self.one(decimal)).is_some() {
                refuse!("there are two times for model {name}");
            }
        }
        Ok(times.into_iter().map(Option::unwrap_or_default).collect())
    }

    pub fn conveyor(&mut self, stations: Vec<RawStation>) -> Result<Vec<ConveyorStation>> {
        let station = |(s, raw): (usize, RawStation)| {
            Ok(ConveyorStation {
                name: raw.name.map_or_else(|| (s + 1).to_string(), |name| name.0),
                window: self.one(raw.window),
                walk: self.one(raw.walk.unwrap_or_default()),
                times: self
                    .row(raw.times)
                    .map_err(|error| error.at(format!("conveyor[{s}].times")))?,
            })
        };
        stations.into_iter().enumerate().map(station).collect()
    }
}

pub(super) fn time(time: Time) -> Value {
    if time.millionths() % MILLION == 0 {
        json!(time.millionths() / MILLION)
    } else {
        json!(time.to_f64())
    }
}

pub(super) fn number(number: f64) -> Value {
    if number.fract() == 0.0 && number.abs() < 9e15 {
        json!(number as i64)
    } else {
        json!(number)
    }
}

pub(super) fn times(models: &[Model], time_of: impl Fn(usize) -> Time) -> Value {
    models
        .iter()
        .enumerate()
        .map(|(m, model)| (model.name.clone(), time(time_of(m))))
        .collect::<Map<_, _>>()
        .into()
}

pub(super) fn conveyor(models: &[Model], stations: &[ConveyorStation]) -> Value {
    let station = |s: &ConveyorStation| json!({"name": s.name, "window": time(s.window), "walk": time(s.walk), "times": times(models, |m| s.time(m))});
    stations.iter().map(station).collect()
}

/// One row for each field, and one for each object in a list, so that files compare well.
pub(super) fn layout(document: &Value) -> String {
    let mut text = String::new();
    write_value(document, 0, &mut text);
    text + "\n"
}

fn write_value(value: &Value, depth: usize, text: &mut String) {
    let (brackets, entries, spread): (_, Vec<(Option<&String>, &Value)>, _) = match value {
        Value::Object(map) => (
            ['{', '}'],
            map.iter().map(|(key, value)| (Some(key), value)).collect(),
            depth == 0,
        ),
        Value::Array(list) => (
            ['[', ']'],
            list.iter().map(|value| (None, value)).collect(),
            depth == 1 && list.first().is_some_and(Value::is_object),
        ),
        Value::String(string) => return write_string(string, text),
        scalar => return text.push_str(&scalar.to_string()),
    };
    text.push(brackets[0]);
    for (index, (key, value)) in entries.into_iter().enumerate() {
        text.push_str(if index == 0 {
            ""
        } else if spread {
            ","
        } else {
            ", "
        });
        if spread {
            text.extend(["\n", &"  ".repeat(depth + 1)]);
        }
        if let Some(key) = key {
            write_string(key, text);
            text.push_str(": ");
        }
        write_value(value, depth + 1, text);
    }
    if spread {
        text.extend(["\n", &"  ".repeat(depth)]);
    }
    text.push(brackets[1]);
}

/// JSON allows some control characters raw, but this text may go to a terminal.
fn write_string(string: &str, text: &mut String) {
    for character in Value::from(string).to_string().chars() {
        if crate::line::text::acts_on_terminal(character) {
            text.extend([format!("\\u{:04x}", u32::from(character))]);
        } else {
            text.push(character);
        }
    }
}

/// Drops the object's optional fields that have no value.
pub(super) fn without_nulls(mut object: Value) -> Value {
    if let Some(map) = object.as_object_mut() {
        map.retain(|_, value| !value.is_null());
    }
    object
}
