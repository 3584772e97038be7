//! Exact decimal times.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Sub};
use std::str::FromStr;

use crate::error::{Error, Result, refuse};
use crate::line::text::excerpt;

const DECIMALS: i64 = 6;
pub(crate) const MILLION: i64 = 1_000_000;

/// A duration in the line's own unit, held exactly in millionths: 0.1 + 0.2 equals 0.3.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(i64);

impl Time {
    /// No time at all.
    pub const ZERO: Self = Self(0);
    /// The longest time that a line may hold, 10⁹.
    pub const MAX: Self = Self(1_000_000_000 * MILLION);

    /// A time of so many millionths of the unit.
    pub const fn from_millionths(millionths: i64) -> Self {
        Self(millionths)
    }

    /// The time in millionths of the unit.
    pub const fn millionths(self) -> i64 {
        self.0
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        self.0 as f64 / MILLION as f64
    }

    /// Reads a decimal, and tells whether digits past the sixth place were rounded away.
    pub(crate) fn parse_rounding(text: &str) -> Result<(Self, bool)> {
        let text = text.trim();
        let unsigned = text.strip_prefix(['+', '-', '−']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        let well_formed = digits().next().is_some() && digits().all(|b| b.is_ascii_digit());
        let (true, Ok(exponent)) = (well_formed, exponent.replace('−', "-").parse::<i32>())
        else {
            refuse!(
                "\"{}\" is not a time; write a number such as 12 or 12.5",
                excerpt(text)
            );
        };
        if text.starts_with(['-', '−']) && digits().any(|b| b != b'0') {
            refuse!(
                "the time {} is negative; times are zero or more",
                excerpt(text)
            );
        }
        let kept = whole.len() as i64 + i64::from(exponent) + DECIMALS;
        let mut value = 0_i64;
        let mut rounded = false;
        let mut count = 0;
        for digit in digits().map(|b| i64::from(b - b'0')) {
            if count < kept {
                value = value.saturating_mul(10).saturating_add(digit);
            } else {
                value = value.saturating_add(i64::from(count == kept && digit >= 5));
                rounded |= digit != 0;
            }
            count += 1;
        }
        let value = value.saturating_mul(10_i64.saturating_pow((kept - count).clamp(0, 19) as u32));
        if value > Self::MAX.0 {
            refuse!(
                "the time {} is above the limit of 1,000,000,000; use a larger unit",
                excerpt(text)
            );
        }
        Ok((Self(value), rounded))
    }

    /// Reads a time as a person types it, with a decimal point or a decimal comma.
    pub(crate) fn parse_typed(text: &str) -> Result<Self> {
        let looks_grouped = text
            .trim()
            .split_once(',')
            .is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0");
        if looks_grouped && text.replace(',', "").parse::<Self>().is_ok() {
            refuse!(
                "\"{}\" could be {} or {}; write one of those",
                text,
                text.replace(',', ""),
                text.replace(',', ".")
            );
        }
        text.replacen(',', ".", 1).parse().or_else(|_| text.parse())
    }

    /// This time taken `count` times over.
    pub(crate) fn times(self, count: usize) -> Self {
        Self(self.0.saturating_mul(count as i64))
    }
}

impl From<u32> for Time {
    fn from(whole: u32) -> Self {
        Self(i64::from(whole) * MILLION)
    }
}

impl FromStr for Time {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_rounding(text).map(|(time, _)| time)
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = self.0.unsigned_abs();
        let digits = format!("{}.{:06}", size / MILLION as u64, size % MILLION as u64);
        f.pad_integral(
            self.0 >= 0,
            "",
            digits.trim_end_matches('0').trim_end_matches('.'),
        )
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

// Sums saturate, so that a line past the limits reaches validation instead of overflowing.
impl Add for Time {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Time {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Time {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Sum for Time {
    fn sum<I: Iterator<Item = Self>>(times: I) -> Self {
        times.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn time(text: &str) -> Time {
        text.parse().unwrap()
    }

    #[test]
    fn decimals_add_exactly() {
        assert_eq!(time("0.1") + time("0.2"), time("0.3"));
    }

    #[test]
    fn reads_every_spelling_of_a_number() {
        for (text, millionths) in [
            ("12", 12_000_000),
            (".5", 500_000),
            ("5.", 5_000_000),
            ("1e-6", 1),
            ("-0", 0),
        ] {
            assert_eq!(time(text).millionths(), millionths, "{text}");
        }
        assert_eq!(time("1E9"), Time::MAX);
        assert_eq!(time("25E−1"), time("2.5"));
        assert_eq!(time("0e2000000000"), Time::ZERO);
    }

    #[test]
    fn rounds_at_the_sixth_decimal_and_says_so() {
        assert_eq!(Time::parse_rounding("0.0000015").unwrap(), (Time(2), true));
        assert_eq!(Time::parse_rounding("0.00000009").unwrap(), (Time(0), true));
        assert_eq!(
            Time::parse_rounding("1.5000000").unwrap(),
            (Time(1_500_000), false)
        );
    }

    #[test]
    fn refuses_what_is_no_time() {
        for text in [
            "",
            ".",
            "-1",
            "tbd",
            "1e",
            "NaN",
            "inf",
            "1.2.3",
            "1000000000.000001",
            "1e99",
            "9e2147483647",
        ] {
            assert!(text.parse::<Time>().is_err(), "{text}");
        }
    }

    #[test]
    fn a_typed_comma_is_a_decimal_mark_unless_it_could_group_thousands() {
        assert_eq!(Time::parse_typed("12,5").unwrap(), time("12.5"));
        assert_eq!(Time::parse_typed("0,125").unwrap(), time("0.125"));
        assert!(
            Time::parse_typed("28,800")
                .unwrap_err()
                .to_string()
                .contains("28800 or 28.800")
        );
    }

    #[test]
    fn prints_without_trailing_zeros() {
        assert_eq!(
            format!(
                "{} {} {} {:>5}",
                time("100"),
                time("0.250"),
                Time::ZERO,
                Time(-1_500_000)
            ),
            "100 0.25 0  -1.5"
        );
    }
}
