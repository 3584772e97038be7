//! What the label of a row, or a word in a cell, says.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::headers::{DEMAND, MODEL, TAKT};
use super::{List, Meaning, Phrase, list, meaning, plain, unit};
use crate::line::fields::TIMES;

const NOTHING: &str = "- -- --- – — − _ / . x none no nil null na n/a n.a. n.a nan start keine \
    kein keiner aucun aucune neant ninguno ninguna nenhum nenhuma nessuno nessuna geen brak yok \
    ingen нет 无 無 なし 없음 ∅ [] {} () <na>";
const YES: &str = "x y yes true ja oui si sim evet ya ✓ ✔ √ • ● ○ * fixed locked";
const TOTAL: &str = "total* subtotal* sum sums summe* gesamt* zwischensumme* somme suma soma somma \
    sumatoria totaal razem toplam* jumlah tong σ итого* всего* 合计* 合計* 总计* 小计* 小計* 합계*";
const FIGURE: &str = "bottleneck* engpass* cuello goulot efficien* eficien* effizienz* efisiensi \
    average* avg mean median min max minimum maximum promedio mittelwert* theoretical idle delay \
    smoothness utili* throughput output capacity balance balancing work_content* \
    contenido_de_trabajo* arbeitsinhalt* \
    number_of* \
    no_of* stations operators manpower target longest shortest wirkungsgrad* auslastung* \
    rendement* verimlilik* darbogaz* gargalo 效率* 平衡率* 瓶颈* 平均*";
const CYCLE: &str = "cycle ct zykluszeit* zyklus ciclo cevrim siklus 周期* サイクル*";
const AVAILABLE: &str = "availab* verfugbar* disponible* disponivel";
/// They may stand in any label without changing what it is.
const FILLERS: &str = "per of the in de del du la le pro je por par line target required desired \
    given customer planned net production working operating unit units pcs pieces piece c d";
const PERIODS: [&str; 4] = [
    "shift schicht turno",
    "day daily tag dia diaria diario jour",
    "week weekly woche semana semanal",
    "month monthly monat mes mensual year yearly annual jahr hour hourly",
];
/// No word for nothing, yes or no has more bytes.
const LONGEST_MARK: usize = 12;

/// Whether the cell says "there is none".
pub(in crate::files::sheet) fn is_nothing(text: &str) -> bool {
    static WORDS: LazyLock<FxHashSet<String>> = LazyLock::new(|| {
        let words = NOTHING.split_whitespace().chain(["tidak ada"]);
        words.map(plain).collect()
    });
    text.is_empty()
        || (text.len() < LONGEST_MARK
            && !text.starts_with(|c: char| c.is_ascii_digit())
            && WORDS.contains(&plain(text)))
}

/// Whether a cell of a list says that the list is empty, as "*" and "No predecessor." do.
pub(in crate::files::sheet) fn is_empty_list(text: &str) -> bool {
    // A query is no answer, and a ditto mark repeats the list above.
    let is_mark = |c: char| !c.is_alphanumeric() && !"?\"'〃".contains(c);
    let bare = text.trim_matches(is_mark);
    let denies = |(first, rest): (&str, &str)| {
        (is_nothing(first) || list!("sin sem sans senza not").has(&plain(first)))
            && !rest.contains(char::is_numeric)
            && (meaning(rest).is_some_and(Meaning::is_links) || plain(rest) == "applicable")
    };
    is_nothing(bare)
        || list!("ø nothing nada first begin inicio mulai yoktur").has(&plain(bare))
        || bare.split_once(' ').is_some_and(denies)
}

/// As [`is_nothing`], but a tick and a failed calculation are no way to say that a time is 0.
pub(in crate::files::sheet) fn is_no_time(text: &str) -> bool {
    is_nothing(text)
        && !["x", "nan"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(text))
}

/// What a cell says that is ticked or not.
pub(in crate::files::sheet) fn tick(text: &str) -> Option<bool> {
    let word = plain(Some(text).filter(|text| text.len() < LONGEST_MARK)?);
    if YES.split(' ').any(|yes| yes == word) {
        Some(true)
    } else {
        let is_no = is_nothing(text) || matches!(word.as_str(), "n" | "false" | "nein" | "non");
        is_no.then_some(false)
    }
}

pub(in crate::files) fn has_total(text: &str) -> bool {
    list!(TOTAL).is_in(&Phrase::new(text))
}

/// "Total" and "Total time, station 2" are; "Total check" is not.
pub(in crate::files) fn is_total(text: &str) -> bool {
    is_label(text, list!(TOTAL), |word| {
        list!("grand sub sous ara parcial work content task tasks all general geral genel")
            .has(word)
            || matches!(meaning(word), Some(Meaning::Station | Meaning::OPERATOR))
            || list!(CYCLE).has(word)
    })
}

/// Whether it names something that people work out under a table.
pub(in crate::files::sheet) fn has_figure(text: &str) -> bool {
    list!(FIGURE).is_in(&Phrase::new(text))
}

/// "Line efficiency" is; "Balance wheel" is not.
pub(in crate::files::sheet) fn is_figure(text: &str) -> bool {
    let phrase = Phrase::new(text);
    let others = |word: &str| {
        list!("number no work content contenido trabajo task station index rate ratio loss cycle")
            .has(word)
    };
    // A wheel or a rotor is balanced too.
    let is_work = matches!(phrase.0.as_str(), "balance" | "balancing");
    !is_work
        && has_figure(text)
        && has_only(&phrase, |word| list!(FIGURE).has(word) || others(word))
}

/// Whether a text has one of these words, and besides them only fillers and what `may_have` allows.
fn is_label(text: &str, words: &List, may_have: impl Fn(&str) -> bool) -> bool {
    let phrase = Phrase::new(text);
    words.is_in(&phrase) && has_only(&phrase, |word| words.has(word) || may_have(word))
}

fn has_only(phrase: &Phrase, may_have: impl Fn(&str) -> bool) -> bool {
    phrase.words().all(|word| {
        may_have(word)
            || list!(FILLERS).has(word)
            || list!(TIMES.words).has(word)
            || unit(word).is_some()
            || period(word).is_some()
            || word == "%"
    })
}

/// What a label of a cycle time says that it is, the most telling first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::files::sheet) enum PaceLabel {
    Takt,
    /// Which may also be the time that the line achieves today.
    Cycle,
    Available,
}

/// "Cycle time (s)" and "Takt" are such labels; "Cycle test" and "Total cycle time" are not.
pub(in crate::files::sheet) fn pace_label(text: &str) -> Option<PaceLabel> {
    let kinds = [
        (PaceLabel::Takt, list!(TAKT)),
        (PaceLabel::Cycle, list!(CYCLE)),
        (PaceLabel::Available, list!(AVAILABLE)),
    ];
    let is_kind = |words| is_label(text, words, |word| list!(CYCLE).has(word));
    let found = kinds.into_iter().find(|&(_, words)| is_kind(words));
    found.map(|(kind, _)| kind)
}

/// "Uptime" and "OEE target".
pub(in crate::files::sheet) fn is_uptime_label(text: &str) -> bool {
    is_label(
        text,
        list!("uptime oee trs availability verfugbarkeit"),
        |_| false,
    )
}

/// "Crossing time (s)".
pub(in crate::files::sheet) fn is_crossing_label(text: &str) -> bool {
    is_label(text, list!("crossing"), |_| false)
}

/// "Max. space" and "Space limit per station" for what is headed "Space (m²)".
pub(in crate::files::sheet) fn is_limit_label(text: &str, name: &str) -> bool {
    let name = Phrase::new(name);
    let is_of_name = |word: &str| name.words().any(|own| own == word);
    let is_station =
        |word: &str| matches!(meaning(word), Some(Meaning::Station | Meaning::OPERATOR));
    Phrase::new(text).words().any(is_of_name)
        && is_label(text, list!("limit* max maximum"), |word| {
            is_of_name(word) || is_station(word)
        })
}

/// "Demand per day" and "Model mix" are such labels; "Mix glue" and "Check quantity" are not.
pub(in crate::files::sheet) fn is_demand_label(text: &str) -> bool {
    let is_sure = list!("demand* bedarf* nachfrage* 需求* 수요*").is_in(&Phrase::new(text));
    is_sure
        || is_label(text, list!(DEMAND), |word| {
            list!(MODEL).has(word) || word == "ratio"
        })
        || is_label(
            text,
            list!("units share ratio anteil* orders sales forecast"),
            |word| list!(MODEL).has(word),
        )
}

/// Whether it gives shares rather than units.
pub(in crate::files::sheet) fn is_mix_label(text: &str) -> bool {
    list!("mix share ratio anteil* %").is_in(&Phrase::new(text))
}

/// The word for a shift, a day or the like in a label, as a number that tells them apart.
pub(in crate::files::sheet) fn period(text: &str) -> Option<usize> {
    let phrase = Phrase::new(text);
    let is_named = |words: &&str| {
        phrase
            .words()
            .any(|word| words.split(' ').any(|w| w == word))
    };
    PERIODS.iter().position(is_named)
}

/// "Station 3", "Operator B: Anna", "WS2".
pub(in crate::files::sheet) fn is_station_label(text: &str) -> bool {
    let first = text
        .split(|c: char| !c.is_alphabetic())
        .next()
        .unwrap_or("");
    let rest = text[first.len()..].trim_start_matches([' ', '-', '_', '.', '#', ':']);
    let name = rest.split([' ', ':', ',']).next().unwrap_or("");
    let is_numbered = name.starts_with(|c: char| c.is_ascii_digit()) || name.chars().count() == 1;
    let names_station = matches!(meaning(first), Some(Meaning::Station | Meaning::OPERATOR))
        || first.eq_ignore_ascii_case("st");
    (names_station && (is_numbered || text[first.len()..].starts_with(':')))
        || plain(text).starts_with("work station ")
}
