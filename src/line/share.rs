//! Exact shares: an uptime, a rating, an allowance.

use std::fmt;
use std::str::FromStr;

use super::text::{decimal, excerpt};
use super::{MILLION, Time};
use crate::error::{Error, Result, refuse};

/// A share of a whole, held exactly in millionths. It is read from `0.85` or from `85%`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Share(i64);

impl Share {
    /// The whole.
    pub const ONE: Self = Self(MILLION);

    /// So many hundredths.
    pub const fn percent(percent: u32) -> Self {
        Self(percent as i64 * (MILLION / 100))
    }

    /// The nearest floating-point number: 0.85 for 85%.
    pub fn to_f64(self) -> f64 {
        self.0 as f64 / MILLION as f64
    }

    pub(crate) const fn from_millionths(millionths: i64) -> Self {
        Self(millionths)
    }

    pub(crate) const fn millionths(self) -> i64 {
        self.0
    }

    /// The same number as a time, which files write exactly.
    pub(crate) const fn as_decimal(self) -> Time {
        Time::from_millionths(self.0)
    }

    /// As a person types it. A bare number above `most_fraction` is a percentage.
    pub(crate) fn parse_typed(text: &str, most_fraction: Self) -> Result<Self> {
        let share: Self = text.parse()?;
        if share > most_fraction && !text.contains('%') {
            return format!("{text}%").parse();
        }
        Ok(share)
    }
}

impl FromStr for Share {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let percentage = text.trim().strip_suffix('%');
        let number = percentage.unwrap_or(text).replacen(',', ".", 1);
        let Ok(number) = number.parse::<Time>() else {
            refuse!(
                "\"{}\" is not a share; write 85% or 0.85",
                excerpt(text.trim())
            );
        };
        Ok(Self(match percentage {
            Some(_) => (number.millionths() + 50) / 100,
            None => number.millionths(),
        }))
    }
}

impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}%", decimal(self.to_f64() * 100.0, 4)))
    }
}

impl fmt::Debug for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_is_a_fraction_or_a_percentage() {
        for text in ["0.85", "85%", " 85 %", "0,85", "85"] {
            let share = Share::parse_typed(text, Share::ONE);
            assert_eq!(share, Ok(Share::percent(85)), "{text}");
        }
        assert_eq!("85".parse(), Ok(Share::percent(8500)));
        assert_eq!("12,5%".parse::<Share>().unwrap().to_string(), "12.5%");
        for wrong in ["", "%", "-5%", "most"] {
            assert!(wrong.parse::<Share>().is_err(), "{wrong}");
        }
    }
}
