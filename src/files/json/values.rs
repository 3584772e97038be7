//! Values that are read leniently, or only up to a limit.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::error::Error;
use crate::line::text::grouped;
use crate::line::{Model, Share, Time, limits};

/// A string or a number, as text. Ids, names and times may each be written either way.
#[derive(Default)]
pub(in crate::files) struct Text(pub String);

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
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
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Scalar")]
pub(in crate::files) struct Decimal(pub Time, bool);

impl Decimal {
    /// The time; sets the flag if it was rounded.
    pub fn noting(self, rounded: &mut bool) -> Time {
        *rounded |= self.1;
        self.0
    }
}

impl TryFrom<Scalar> for Decimal {
    type Error = Error;

    fn try_from(scalar: Scalar) -> Result<Self, Error> {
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
pub(in crate::files) struct Demand(pub u64);

impl TryFrom<Text> for Demand {
    type Error = Error;

    fn try_from(text: Text) -> Result<Self, Error> {
        Model::parse_demand(&text.0).map(Self)
    }
}

/// A share: `0.85`, or `"85%"`.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Text")]
pub(in crate::files) struct Part(pub Share);

impl TryFrom<Text> for Part {
    type Error = Error;

    fn try_from(text: Text) -> Result<Self, Error> {
        text.0.parse().map(Self)
    }
}

/// A whole number. Many programs write 4 as `4.0`.
#[derive(Clone, Copy, Default)]
pub(in crate::files) struct Whole<T = usize>(pub T);

impl<'de, T: TryFrom<u64>> Deserialize<'de> for Whole<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Reader::<Self>(PhantomData))
    }
}

impl<T: TryFrom<u64>> Visitor<'_> for Reader<Whole<T>> {
    type Value = Whole<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a whole number")
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Self::Value, E> {
        T::try_from(number)
            .map(Whole)
            .map_err(|_| E::custom(format!("{number} is too large")))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Self::Value, E> {
        match u64::try_from(number) {
            Ok(number) => self.visit_u64(number),
            Err(_) => Err(E::custom(format!("{number} is negative"))),
        }
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Self::Value, E> {
        let fault = match number {
            _ if number.fract() != 0.0 => "not a whole number",
            _ if number < 0.0 => "negative",
            _ if number > u64::MAX as f64 => "too large",
            _ => return self.visit_u64(number as u64),
        };
        Err(E::custom(format!("{number:?} is {fault}")))
    }
}

/// One of an enum's fixed words.
#[derive(Clone, Copy)]
pub(in crate::files) struct Word<K>(pub K);

impl<'de, K: std::str::FromStr<Err = Error>> Deserialize<'de> for Word<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map(Self)
            .map_err(de::Error::custom)
    }
}

/// A list that is refused as soon as it passes its limit, before it can fill the memory.
pub(in crate::files) struct Capped<T, const LIMIT: usize>(pub Vec<T>);

/// An object's entries in their order. Unless it says otherwise, there may be as many as there may be models.
pub(in crate::files) struct ByName<T, const LIMIT: usize = { limits::MODELS }>(
    pub Vec<(String, T)>,
);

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

    fn visit_unit<E: de::Error>(self) -> Result<Self::Value, E> {
        Ok(Capped::default())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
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

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Visitor<'de> for Reader<ByName<T, LIMIT>> {
    type Value = ByName<T, LIMIT>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number for each model or name, such as {\"A\": 12}")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = map.next_entry()? {
            if entries.len() == LIMIT {
                return Err(past_limit(LIMIT));
            }
            entries.push(entry);
        }
        Ok(ByName(entries))
    }
}

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Deserialize<'de> for Capped<T, LIMIT> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Reader::<Self>(PhantomData))
    }
}

impl<'de, T: Deserialize<'de>, const LIMIT: usize> Deserialize<'de> for ByName<T, LIMIT> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Reader::<Self>(PhantomData))
    }
}

impl<const LIMIT: usize> Capped<Text, LIMIT> {
    pub fn strings(self) -> Vec<String> {
        self.0.into_iter().map(|text| text.0).collect()
    }
}
