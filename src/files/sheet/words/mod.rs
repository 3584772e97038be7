//! What headers and labels mean, in the languages that factories commonly use.

mod headers;
mod labels;
mod skills;
mod units;

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub(in crate::files) use self::headers::*;
pub(in crate::files) use self::labels::*;
pub(super) use self::skills::*;
pub(super) use self::units::unit_of;
pub(in crate::files) use self::units::{Unit, unit};

/// Lower case, without accents or full-width forms.
pub(in crate::files) fn plain(text: &str) -> String {
    let letter = |c: char| match c {
        'ı' => 'i',
        'ł' => 'l',
        'ß' => 's',
        'đ' => 'd',
        _ => c,
    };
    if text.is_ascii() {
        text.to_ascii_lowercase()
    } else {
        text.nfkd()
            .filter(|&c| !is_combining_mark(c))
            .flat_map(char::to_lowercase)
            .map(letter)
            .collect()
    }
}

/// A header or a label as its plain words, without its unit: `TaskTime_1 (s)` is "task time".
struct Phrase(String);

impl Phrase {
    fn new(text: &str) -> Self {
        let mut spaced = String::new();
        let mut previous = ' ';
        for c in units::without_unit(text).chars() {
            if (previous.is_lowercase() && c.is_uppercase()) || c == '%' {
                spaced.push(' ');
            }
            spaced.push(c);
            previous = c;
        }
        let plain = plain(&spaced);
        let words = plain.split(|c: char| !c.is_alphabetic() && !matches!(c, '#' | '°' | '%'));
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        Self(words.join(" "))
    }

    fn words(&self) -> impl Iterator<Item = &str> {
        self.0.split_whitespace()
    }
}

/// Words, separated by spaces. One with `*` matches any text that contains it, and `_` in it is a
/// space; the others match a whole word.
struct List {
    whole: FxHashSet<String>,
    parts: Vec<String>,
}

impl List {
    fn new(words: &str) -> Self {
        let (parts, whole): (Vec<_>, Vec<_>) =
            (words.split_whitespace().map(plain)).partition(|word| word.ends_with('*'));
        let part = |word: String| word.trim_end_matches('*').replace('_', " ");
        Self {
            whole: whole.into_iter().collect(),
            parts: parts.into_iter().map(part).collect(),
        }
    }

    fn is_in(&self, phrase: &Phrase) -> bool {
        phrase.words().any(|word| self.whole.contains(word))
            || self.parts.iter().any(|part| phrase.0.contains(part))
    }

    fn has(&self, word: &str) -> bool {
        self.whole.contains(word) || self.parts.iter().any(|part| word.contains(part))
    }
}

/// The [`List`] of these words, which is prepared once.
macro_rules! list {
    ($words:expr) => {{
        static LIST: std::sync::LazyLock<List> = std::sync::LazyLock::new(|| List::new($words));
        &*LIST
    }};
}
use list;
