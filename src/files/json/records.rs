//! Tasks and conveyor stations as JSON objects, by their table of fields.

use std::fmt;
use std::marker::PhantomData;

use rustc_hash::FxHashMap;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeSeed, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value, json};

use super::values::{ByName, Capped, Decimal, Part, Text, Whole};
use super::{amounts, share, time, unknown_field};
use crate::error::{Error, Result, refuse};
use crate::line::fields::{Field, Kind, Lens, Presence, Record, is_one_time};
use crate::line::limits::{READINGS, TASKS};
use crate::line::text::{excerpt, suggestion};
use crate::line::{ConveyorStation, Model, Task, Time};

/// A record but for its times by model, which must wait: the models may come later in the file.
pub(in crate::files) struct Raw<R: 'static> {
    record: R,
    /// The names of the fields that were given and not null.
    given: Vec<&'static str>,
    waiting: Vec<Waiting<R>>,
    rounded: bool,
}

struct Waiting<R: 'static> {
    name: &'static str,
    lens: &'static Lens<R, Vec<Time>>,
    times: ModelTimes,
}

pub(super) enum ModelTimes {
    All(Decimal),
    Each(ByName<Decimal>),
}

impl<'de, R: Record> Deserialize<'de> for Raw<R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Object(PhantomData))
    }
}

struct Object<R>(PhantomData<R>);

impl<'de, R: Record> Visitor<'de> for Object<R> {
    type Value = Raw<R>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an object for {}", R::NOUN)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> std::result::Result<Raw<R>, A::Error> {
        let mut raw = Raw {
            record: R::default(),
            given: Vec::new(),
            waiting: Vec::new(),
            rounded: false,
        };
        let mut seen = Vec::new();
        while let Some(Key::<R>(field)) = map.next_key()? {
            if seen.contains(&field) {
                return Err(de::Error::duplicate_field(field.name));
            }
            seen.push(field);
            map.next_value_seed(Entry(field, &mut raw))?;
        }
        let is_missing =
            |field: &&Field<R>| field.presence == Presence::Required && !seen.contains(field);
        match R::FIELDS.iter().find(is_missing) {
            Some(field) => Err(de::Error::missing_field(field.name)),
            None => Ok(raw),
        }
    }
}

#[derive(Deserialize)]
#[serde(try_from = "String", bound = "R: Record")]
struct Key<R: 'static>(&'static Field<R>);

impl<R: Record> TryFrom<String> for Key<R> {
    type Error = String;

    fn try_from(name: String) -> std::result::Result<Self, String> {
        let field = R::FIELDS.iter().find(|field| field.name == name);
        field.map(Self).ok_or_else(|| {
            let known: Vec<&str> = R::FIELDS.iter().map(|field| field.name).collect();
            unknown_field(&name, &known)
        })
    }
}

/// Reads the value of one field into its record.
struct Entry<'a, R: 'static>(&'static Field<R>, &'a mut Raw<R>);

impl<'de, R: Record> DeserializeSeed<'de> for Entry<'_, R> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, value: D) -> std::result::Result<(), D::Error> {
        if self.0.presence == Presence::Required {
            self.visit_some(value)
        } else {
            value.deserialize_option(self)
        }
    }
}

impl<'de, R: Record> Visitor<'de> for Entry<'_, R> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a value for {}", self.0.name)
    }

    fn visit_none<E: de::Error>(self) -> std::result::Result<(), E> {
        Ok(())
    }

    fn visit_some<D: Deserializer<'de>>(self, value: D) -> std::result::Result<(), D::Error> {
        let Self(field, raw) = self;
        let record = &mut raw.record;
        let name = field.name;
        raw.given.push(name);
        match &field.kind {
            Kind::Text(lens) => *(lens.get_mut)(record) = Text::deserialize(value)?.0,
            Kind::Time(lens) => {
                *(lens.get_mut)(record) = Decimal::deserialize(value)?.noting(&mut raw.rounded);
            }
            Kind::Times(lens) => {
                let times = ModelTimes::Each(ByName::deserialize(value)?);
                raw.waiting.push(Waiting { name, lens, times });
            }
            Kind::TimeOrTimes(lens) => {
                let times = ModelTimes::deserialize(value)?;
                raw.waiting.push(Waiting { name, lens, times });
            }
            Kind::Series(lens) => {
                let times = Capped::<Decimal, READINGS>::deserialize(value)?
                    .0
                    .into_iter();
                *(lens.get_mut)(record) = times.map(|it| it.noting(&mut raw.rounded)).collect();
            }
            Kind::Share(lens, _) => *(lens.get_mut)(record) = Some(Part::deserialize(value)?.0),
            Kind::Count(lens, _) => *(lens.get_mut)(record) = Some(Whole::deserialize(value)?.0),
            Kind::Counts(lens, _) => {
                let counts = Capped::<Whole, TASKS>::deserialize(value)?.0;
                *(lens.get_mut)(record) = counts.into_iter().map(|count| count.0).collect();
            }
            Kind::Ids(lens) | Kind::Names(lens) => {
                *(lens.get_mut)(record) = Capped::<Text, TASKS>::deserialize(value)?.strings();
            }
            Kind::Amounts(lens) => {
                let amounts = (lens.get_mut)(record);
                for (name, amount) in <ByName<Decimal>>::deserialize(value)?.0 {
                    if amounts.contains_key(&name) {
                        let twice = format!("there are two amounts of \"{}\"", excerpt(&name));
                        return Err(de::Error::custom(twice));
                    }
                    amounts.insert(name, amount.noting(&mut raw.rounded));
                }
            }
            Kind::Word(word) => {
                let text = String::deserialize(value)?;
                (word.set)(record, Some(&text)).map_err(de::Error::custom)?;
            }
        }
        Ok(())
    }
}

impl<'de> Deserialize<'de> for ModelTimes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(NumberOrObject)
    }
}

/// Not an untagged enum, which would take in an object of any size before looking at it.
struct NumberOrObject;

impl<'de> Visitor<'de> for NumberOrObject {
    type Value = ModelTimes;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, or a number for each model, such as {\"A\": 12}")
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> std::result::Result<ModelTimes, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> std::result::Result<ModelTimes, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> std::result::Result<ModelTimes, E> {
        self.visit_str(&format!("{number:?}"))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<ModelTimes, E> {
        Decimal::deserialize(text.into_deserializer()).map(ModelTimes::All)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> std::result::Result<ModelTimes, A::Error> {
        ByName::deserialize(MapAccessDeserializer::new(map)).map(ModelTimes::Each)
    }
}

/// Puts times given by model name into the models' order, and notes any rounding.
pub(in crate::files) struct Resolver<'a> {
    index: FxHashMap<&'a str, usize>,
    models: &'a [Model],
    pub rounded: bool,
}

impl<'a> Resolver<'a> {
    pub fn new(models: &'a [Model]) -> Self {
        let names = models.iter().map(|model| model.name.as_str());
        Self {
            index: names.zip(0..).collect(),
            models,
            rounded: false,
        }
    }

    pub fn tasks(&mut self, tasks: Vec<Raw<Task>>) -> Result<Vec<Task>> {
        let task = |(t, raw): (usize, Raw<Task>)| {
            self.record(raw, |task, field| {
                format!("tasks[{t}].{field} (task {})", task.id)
            })
        };
        tasks.into_iter().enumerate().map(task).collect()
    }

    /// A station without a name is called by its number.
    pub fn conveyor(
        &mut self,
        stations: Vec<Raw<ConveyorStation>>,
    ) -> Result<Vec<ConveyorStation>> {
        let station = |(s, mut raw): (usize, Raw<ConveyorStation>)| {
            if !raw.given.contains(&"name") {
                raw.record.name = (s + 1).to_string();
            }
            self.record(raw, |_, field| format!("conveyor[{s}].{field}"))
        };
        stations.into_iter().enumerate().map(station).collect()
    }

    /// `place` tells where a field of the record stands in the file.
    fn record<R>(&mut self, mut raw: Raw<R>, place: impl Fn(&R, &str) -> String) -> Result<R> {
        self.rounded |= raw.rounded;
        for Waiting { name, lens, times } in raw.waiting {
            let at_field = |error: Error| error.at(place(&raw.record, name));
            *(lens.get_mut)(&mut raw.record) = self.times(times).map_err(at_field)?;
        }
        Ok(raw.record)
    }

    pub(super) fn times(&mut self, given: ModelTimes) -> Result<Vec<Time>> {
        let each = match given {
            ModelTimes::Each(each) => each,
            ModelTimes::All(time) => {
                return Ok(vec![time.noting(&mut self.rounded); self.models.len()]);
            }
        };
        let mut times = vec![None; self.models.len()];
        for (name, decimal) in each.0 {
            let Some(&model) = self.index.get(name.as_str()) else {
                let hint = suggestion(&name, self.models.iter().map(|model| model.name.as_str()));
                refuse!("there is a time for \"{name}\", which is not among the models{hint}");
            };
            let time = decimal.noting(&mut self.rounded);
            if times[model].replace(time).is_some() {
                refuse!("there are two times for model {name}");
            }
        }
        Ok(times.into_iter().map(Option::unwrap_or_default).collect())
    }
}

/// The records as a list of objects.
pub(in crate::files) fn write<R: Record>(records: &[R], models: &[Model]) -> Value {
    let object = |record: &R| {
        let is_written = |field: &&Field<R>| match field.presence {
            Presence::Required | Presence::Always => true,
            Presence::Column | Presence::Optional => field.is_set(record),
        };
        let entry = |field: &Field<R>| (field.name.to_owned(), value(field, record, models));
        let entries = R::FIELDS.iter().filter(is_written).map(entry);
        entries.collect::<Map<_, _>>()
    };
    records.iter().map(object).collect()
}

fn by_model(times: &[Time], models: &[Model]) -> Value {
    let times = times
        .iter()
        .copied()
        .chain(std::iter::repeat(Time::ZERO))
        .map(time);
    models.iter().map(|model| &model.name).zip(times).collect()
}

pub(super) fn time_or_times(times: &[Time], models: &[Model]) -> Value {
    if is_one_time(times, models) {
        time(times[0])
    } else {
        by_model(times, models)
    }
}

fn value<R>(field: &Field<R>, record: &R, models: &[Model]) -> Value {
    match &field.kind {
        Kind::Text(lens) => json!((lens.get)(record)),
        Kind::Time(lens) => time(*(lens.get)(record)),
        Kind::Times(lens) => by_model((lens.get)(record), models),
        Kind::TimeOrTimes(lens) => time_or_times((lens.get)(record), models),
        Kind::Series(lens) => (lens.get)(record).iter().copied().map(time).collect(),
        Kind::Share(lens, _) => json!((lens.get)(record).map(share)),
        Kind::Count(lens, _) => json!((lens.get)(record)),
        Kind::Counts(lens, _) => json!((lens.get)(record)),
        Kind::Ids(lens) | Kind::Names(lens) => json!((lens.get)(record)),
        Kind::Amounts(lens) => amounts((lens.get)(record)),
        Kind::Word(word) => json!((word.get)(record)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::json::parse;
    use crate::line::fields::tests::{Specimen, filled, two_models};

    fn read(text: &str) -> Result<Specimen> {
        Resolver::new(&two_models()).record(parse(text)?, |_, field| field.into())
    }

    fn written(specimen: Specimen) -> String {
        write(&[specimen], &two_models())[0].to_string()
    }

    #[test]
    fn every_kind_of_field_survives_json() {
        assert_eq!(read(&written(filled())), Ok(filled()));
        assert_eq!(written(read(r#"{"tools": null}"#).unwrap()), "{}");
        let one_for_all = r#"{"deviation":0.5}"#;
        assert_eq!(written(read(one_for_all).unwrap()), one_for_all);
    }

    #[test]
    fn a_wrong_value_of_any_kind_is_named() {
        let many = format!(r#"{{"tools": [{}0]}}"#, "0,".repeat(TASKS));
        for (text, words) in [
            (r#"{"deviation": -1}"#, "the time -1 is negative"),
            (r#"{"deviation": [1]}"#, "a number for each model"),
            (r#"{"deviation": {"C": 1}}"#, "deviation: there is a time"),
            (r#"{"stations": [1, "x"]}"#, "stations[1]"),
            (r#"{"uses": {"a": 1, "a": 2}}"#, "two amounts of \"a\""),
            (r#"{"uses": {}, "uses": {}}"#, "duplicate field \"uses\""),
            (r#"{"tool": []}"#, "did you mean \"tools\""),
            (&many, "limit of 10,000"),
        ] {
            let message = read(text).unwrap_err().to_string();
            assert!(message.contains(words), "{message}");
        }
    }
}
