//! Helpers for putting users' words and numbers into messages.

use std::borrow::Cow;
use std::fmt::Display;

use strum::VariantArray;

use crate::error::{Result, refuse};

/// Enough to know a name by, while the message stays one line.
const EXCERPT_CHARACTERS: usize = 40;
const LISTED_ITEMS: usize = 12;
/// The Jaro-Winkler similarity of a slip of the pen; unrelated words stay below it.
const LEAST_LIKENESS: f64 = 0.75;
/// Times have no more decimals.
const MOST_PLACES: usize = 6;
/// A mean of times over the longest sequence can pass a limit by less than their last decimal.
pub(crate) const FINEST_PLACES: usize = 12;

/// Control characters, and those that break or reorder a row.
pub(crate) fn acts_on_terminal(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with everything that a terminal would act on made visible.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(acts_on_terminal) {
        return Cow::Borrowed(text);
    }
    let stand_in = |c: char| {
        if c.is_whitespace() {
            ' '
        } else {
            char::REPLACEMENT_CHARACTER
        }
    };
    text.chars()
        .map(|c| if acts_on_terminal(c) { stand_in(c) } else { c })
        .collect()
}

fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches(['\'', ' '])
        .starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// The text as a CSV field. An apostrophe keeps a spreadsheet from running it as a formula.
pub(crate) fn guarded(text: &str) -> String {
    if looks_like_formula(text) {
        format!("'{text}")
    } else {
        text.into()
    }
}

/// The inverse of [`guarded`].
pub(crate) fn unguarded(field: &str) -> &str {
    field
        .strip_prefix('\'')
        .filter(|rest| looks_like_formula(rest))
        .unwrap_or(field)
}

/// The start of a text that may be very long.
pub(crate) fn excerpt(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(EXCERPT_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// "; did you mean …?" if one of the known words is close to the given one.
pub(crate) fn suggestion<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let word = excerpt(word).to_lowercase();
    let likeness =
        |candidate: &str| strsim::jaro_winkler(&word, &excerpt(candidate).to_lowercase());
    let nearest = known
        .into_iter()
        .map(|known| (likeness(known), known))
        .max_by(|a, b| a.0.total_cmp(&b.0));
    nearest
        .filter(|near| near.0 > LEAST_LIKENESS)
        .map(|(_, near)| format!("; did you mean \"{near}\"?"))
        .unwrap_or_default()
}

/// The items separated by commas, cut short when there are many.
pub(crate) fn listing<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let mut items = items.into_iter();
    let shown = items
        .by_ref()
        .take(LISTED_ITEMS)
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// "task 3" or "tasks 3, 4".
pub(crate) fn listed<T: Display>(noun: &str, items: impl ExactSizeIterator<Item = T>) -> String {
    let plural = if items.len() == 1 { "" } else { "s" };
    format!("{noun}{plural} {}", listing(items))
}

/// "1 task", "2 tasks".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(count as u64),
        if count == 1 { "" } else { "s" }
    )
}

/// A whole number with commas between the thousands.
pub(crate) fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// A number with at most so many decimals, and no trailing zeros.
pub(crate) fn decimal(number: f64, places: usize) -> String {
    let text = format!("{number:.places$}");
    let trimmed = if text.contains('.') {
        text.trim_end_matches('0').trim_end_matches('.')
    } else {
        &text
    };
    match trimmed {
        "-0" => "0".into(),
        trimmed => trimmed.into(),
    }
}

/// A number as a person would say it: four significant digits, or all that stand before the point.
pub(crate) fn approximate(number: f64) -> String {
    decimal(number, places_of(number))
}

/// The decimals that [`approximate`] gives the number.
pub(crate) fn places_of(number: f64) -> usize {
    let too_few_digits = |places: &usize| number.abs() * 10f64.powi(*places as i32) < 1000.0;
    (0..MOST_PLACES).take_while(too_few_digits).count()
}

/// As [`approximate`], with the further decimals that it takes to tell the number from a limit
/// that it exceeds. An overload must never round to nothing.
pub(crate) fn against(number: f64, limit: f64) -> [String; 2] {
    let at = |places: usize| [decimal(number, places), decimal(limit, places)];
    let usual = [approximate(number), approximate(limit)];
    if number <= limit || usual[0] != usual[1] {
        return usual;
    }
    let mut finer = (places_of(limit)..=FINEST_PLACES).map(at);
    finer.find(|[a, b]| a != b).unwrap_or(usual)
}

/// A fraction as a percentage.
pub(crate) fn percent(fraction: f64) -> String {
    format!("{}%", decimal(fraction * 100.0, 2))
}

/// A, B … Z, AA, AB …: the names of unnamed models and of spreadsheet columns.
pub(crate) fn letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 {
        last.to_string()
    } else {
        format!("{}{last}", letters(index / 26 - 1))
    }
}

/// An enum whose variants have fixed names in files and flags, derived with `strum`.
pub(crate) trait Keyword: VariantArray + Into<&'static str> + Copy + PartialEq {
    const ALL: &[Self] = Self::VARIANTS;

    fn word(self) -> &'static str {
        self.into()
    }
}

impl<K: VariantArray + Into<&'static str> + Copy + PartialEq> Keyword for K {}

/// The variant with this name, in any case, and with spaces or underscores for its hyphens.
/// `strum::EnumString` is stricter than that, so each `FromStr` calls this.
pub(crate) fn parse_keyword<K: Keyword>(text: &str, what: &str) -> Result<K> {
    parse_choice(text, what, K::ALL, K::word)
}

/// As [`parse_keyword`], among any choices that have a word each.
pub(crate) fn parse_choice<T: Copy>(
    text: &str,
    what: &str,
    choices: &[T],
    word: fn(T) -> &'static str,
) -> Result<T> {
    let plain = |text: &str| text.trim().to_lowercase().replace(['_', ' '], "-");
    let typed = plain(text);
    let Some(&choice) = choices.iter().find(|&&choice| plain(word(choice)) == typed) else {
        let known = listing(choices.iter().copied().map(word));
        refuse!("\"{}\" is not {what}; choose from {known}", excerpt(text));
    };
    Ok(choice)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_become_visible() {
        assert_eq!(
            printable("a\x1b[2Jb\nc\u{9b}\u{202e}組"),
            "a\u{fffd}[2Jb c\u{fffd}\u{fffd}組"
        );
    }

    #[test]
    fn keywords_are_padded_and_read_as_people_type_them() {
        use crate::line::Layout;

        assert_eq!(format!("{:>12}|", Layout::TwoSidedU), " two-sided-u|");
        assert_eq!(" Two_Sided U ".parse(), Ok(Layout::TwoSidedU));
        assert_eq!(
            "v".parse::<Layout>().unwrap_err().to_string(),
            "\"v\" is not a layout; choose from u, straight, two-sided, two-sided-u"
        );
    }

    #[test]
    fn numbers_read_well() {
        assert_eq!(
            [decimal(100.0, 0), decimal(2.50, 4), decimal(-1e-9, 3)],
            ["100", "2.5", "0"]
        );
        assert_eq!(
            [
                134.782_608,
                57.35,
                0.416_667,
                27_900.4,
                59.9999,
                0.0,
                -7.123_46
            ]
            .map(approximate),
            ["134.8", "57.35", "0.4167", "27900", "60", "0", "-7.123"]
        );
        assert_eq!(against(60.000_000_2, 60.0), ["60.0000002", "60"]);
        assert_eq!(against(60.004, 60.0), ["60.004", "60"]);
        assert_eq!(against(134.79, 134.782_608), ["134.79", "134.78"]);
        assert_eq!(against(134.78, 134.782_608), ["134.8", "134.8"]);
        assert_eq!(grouped(1_020_003), "1,020,003");
        assert_eq!([0, 25, 26, 702].map(letters), ["A", "Z", "AA", "AAA"]);
    }
}
