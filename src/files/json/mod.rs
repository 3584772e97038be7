//! The pieces of JSON that line files and results share.

mod layout;
pub(super) mod records;
pub(super) mod values;
pub(super) mod workers;

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

pub(super) use self::layout::layout;
use crate::error::{Error, Result, refuse};
use crate::line::text::suggestion;
use crate::line::{MILLION, Share, Time};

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
                "the file has format {format}, but this taktline reads format {FORMAT}; \
                 upgrade taktline"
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
            unknown_field(field, &quoted.collect::<Vec<_>>())
        }
        _ => cause
            .replace('`', "\"")
            .replace("struct Raw", "an object for a "),
    };
    Error::input(cause).at(if path == "." {
        place
    } else {
        format!("{path} ({place})")
    })
}

fn unknown_field(field: &str, known: &[&str]) -> String {
    let mut hint = suggestion(field, known.iter().copied());
    if hint.is_empty() {
        hint = format!("; the fields here are {}", known.join(", "));
    }
    format!("unknown field \"{field}\"{hint}")
}

pub(super) fn time(time: Time) -> Value {
    if time.millionths() % MILLION == 0 {
        json!(time.millionths() / MILLION)
    } else {
        json!(time.to_f64())
    }
}

pub(super) fn share(share: Share) -> Value {
    time(share.as_decimal())
}

pub(super) fn amounts(amounts: &BTreeMap<String, Time>) -> Value {
    amounts
        .iter()
        .map(|(name, &each)| (name, time(each)))
        .collect()
}

/// Whole numbers up to here are exact in floating point.
const EXACT: f64 = 9e15;

pub(super) fn number(number: f64) -> Value {
    if number.fract() == 0.0 && number.abs() < EXACT {
        json!(number as i64)
    } else {
        json!(number)
    }
}

/// Drops the object's optional fields that have no value.
pub(super) fn without_nulls(mut object: Value) -> Value {
    if let Some(map) = object.as_object_mut() {
        map.retain(|_, value| !value.is_null());
    }
    object
}
