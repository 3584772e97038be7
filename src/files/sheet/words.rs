//! What headers and labels mean, in the languages that factories commonly use.

use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::line::ConveyorStation;
use crate::line::fields::{self, AFTER, Field, ID, NAME, TIMES};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Meaning {
    Predecessors,
    Successors,
    /// An attribute of a task or of a conveyor station, by its name.
    Field(&'static str),
    Demand,
    /// Something beside the point: a skill, a cost, a deviation.
    Other,
    Time,
    Name,
    Model,
    Station,
    Id,
    From,
    To,
}

impl Meaning {
    pub const WINDOW: Self = Self::Field(WINDOW.name);
    pub const WALK: Self = Self::Field(WALK.name);
}

const STATION: &Field<ConveyorStation> = Field::named("name");
const WINDOW: &Field<ConveyorStation> = Field::named("window");
const WALK: &Field<ConveyorStation> = Field::named("walk");

/// The words for each meaning. The first meaning that matches holds, so the particular ones come
/// before the general ones, and a later attribute before an earlier one.
fn headers() -> impl Iterator<Item = (Meaning, &'static str)> {
    let links = [
        (Meaning::Predecessors, AFTER.words),
        (Meaning::Successors, SUCCESSORS),
    ];
    let attributes = fields::attributes()
        .rev()
        .map(|field| (Meaning::Field(field.name), field.words));
    let others = [
        (Meaning::WINDOW, WINDOW.words),
        (Meaning::WALK, WALK.words),
        (Meaning::Demand, DEMAND),
        (Meaning::Other, OTHER),
        (Meaning::Time, TIMES.words),
        (Meaning::Name, NAME.words),
        (Meaning::Model, MODEL),
        (Meaning::Station, STATION.words),
        (Meaning::Id, ID.words),
        (Meaning::From, "from source von de desde da"),
        (Meaning::To, "to target nach vers hasta para"),
    ];
    links.into_iter().chain(attributes).chain(others)
}

/// A longer text is a remark, whatever words it has.
const LONGEST_HEADER: usize = 80;

// A word with `*` matches any text that contains it; others, a whole word.
const SUCCESSORS: &str = "succes* suces* succ follower* following followed next before nachfolg* \
    suivant* siguiente* seguinte* opvolger* nastep* ardil* sonraki последующ* 紧后* 緊後* 后续* \
    後続* 後工程* 후행* 후속*";
const DEMAND: &str = "demand* quantit* qty units volume mix bedarf* nachfrage* menge stuckzahl* \
    cantidad* domanda vraag popyt talep спрос* 需求* 需要* 数量* 生産数* 수요* 수량*";
const OTHER: &str = "dev stdev* stddev* sd sigma deviation* variance abweichung* ecart desv* \
    skill* cost* kosten price preis wage rating allowance* frequen* freq priority rank rpw takt \
    cumul* operators workers people crew tool* note notes remark* comment* bemerkung* obs \
    observation* trial* reading* date start finish end percent*";
const MODEL: &str = "model* product* produkt* produit* prodott* produto* variant* item sku urun \
    модель* 型号* 产品* 製品* 車種* 모델*";
const NOTHING: &str = "- -- --- – — − _ / . x none no nil null na n/a n.a. nan start keine kein \
    keiner aucun aucune neant ninguno ninguna nenhum nenhuma nessuno nessuna geen brak yok ingen \
    нет 无 無 なし 없음 ∅ [] {} ()";
const TOTAL: &str = "total* subtotal* sum sums summe* gesamt* zwischensumme* somme suma soma somma \
    totaal razem toplam* итого* всего* 合计* 合計* 总计* 小计* 小計* 합계*";
const SUMMARY: &str =
    "avg average* mean weighted total* sum mittel* durchschnitt* moyen* promedio media 平均* 평균*";
const EXTREME: &str = "min max minimum maximum optimistic pessimistic best worst";
const QUALIFIER: &str = "standard std normal basic observed measured actual planned manual machine \
    auto setup wait waiting cycle idle old new current proposed soll ist rustzeit*";
const UNITS: [(&str, &str); 5] = [
    (
        "s",
        "s sec secs second seconds sek sekunden seg segundos secondes secondi sn с сек 秒 초",
    ),
    (
        "min",
        "min mins minute minutes minuten minutos minuti dk мин 分 分钟 분",
    ),
    ("h", "h hr hrs hour hours stunden"),
    ("TMU", "tmu"),
    ("cmin", "cmin"),
];

/// Lower case, without accents or full-width forms.
pub(super) fn plain(text: &str) -> String {
    let letter = |c: char| match c {
        'ı' => 'i',
        'ł' => 'l',
        'ß' => 's',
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

struct List(Vec<String>);

impl List {
    fn new(words: &str) -> Self {
        Self(words.split_whitespace().map(plain).collect())
    }

    fn matches(&self, plain: &str) -> bool {
        let words = || {
            plain
                .split(|c: char| !c.is_alphabetic() && !matches!(c, '#' | '°'))
                .filter(|word| !word.is_empty())
        };
        self.0.iter().any(|known| {
            known.strip_suffix('*').map_or_else(
                || words().any(|word| word == known),
                |stem| plain.contains(stem),
            )
        })
    }
}

/// Whether a text has one of the words, which are prepared once.
macro_rules! has_one_of {
    ($words:expr, $text:expr) => {{
        static LIST: LazyLock<List> = LazyLock::new(|| List::new($words));
        LIST.matches(&plain(&without_unit($text)))
    }};
}

pub(super) fn has_total(text: &str) -> bool {
    has_one_of!(TOTAL, text)
}

/// A mean or a sum of other columns.
pub(super) fn is_summary(text: &str) -> bool {
    has_one_of!(SUMMARY, text)
}

pub(super) fn is_extreme(text: &str) -> bool {
    has_one_of!(EXTREME, text)
}

/// A word that makes a time one kind among several, rather than one model's.
pub(super) fn is_qualifier(text: &str) -> bool {
    has_one_of!(QUALIFIER, text)
}

pub(super) fn is_cycle_time(text: &str) -> bool {
    has_one_of!("takt* cycle zykluszeit* ciclo cevrim 节拍* タクト*", text)
}

pub(super) fn is_available_time(text: &str) -> bool {
    has_one_of!("available verfugbar* disponible* disponivel", text)
}

pub(super) fn meaning(header: &str) -> Option<Meaning> {
    static LISTS: LazyLock<Vec<(Meaning, List)>> = LazyLock::new(|| {
        headers()
            .map(|(meaning, words)| (meaning, List::new(words)))
            .collect()
    });
    if header.chars().count() > LONGEST_HEADER {
        return None;
    }
    let bare = plain(&without_unit(header));
    let found = LISTS
        .iter()
        .find(|(_, list)| list.matches(&bare))
        .map(|(meaning, _)| *meaning);
    match found {
        Some(Meaning::Id) | None
            if unit_of(header).is_some() && (found.is_some() || bare.is_empty()) =>
        {
            Some(Meaning::Time)
        }
        _ => found,
    }
}

/// Whether a row's label, with so many numbers after it, is a piece of work that only shares a word
/// with a label. "Cycle test" and "Mix glue" are; "Cycle time", "Takt (s)", and "Mix" with several
/// shares are not.
pub(super) fn is_work(label: &str, numbers: usize) -> bool {
    let parts: Vec<&str> = label
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|part| !part.is_empty())
        .collect();
    let is_about_time = |part: &&&str| {
        is_cycle_time(part) || meaning(part) == Some(Meaning::Time) || unit(part).is_some()
    };
    match parts[..] {
        [verb, ..] if verb.eq_ignore_ascii_case("mix") => parts.len() > 1 || numbers < 2,
        [_, _, ..] => is_cycle_time(label) && parts.iter().filter(is_about_time).count() < 2,
        _ => false,
    }
}

/// Whether the cell says "there is none".
pub(super) fn is_nothing(text: &str) -> bool {
    static WORDS: LazyLock<List> = LazyLock::new(|| List::new(NOTHING));
    text.is_empty()
        || (text.len() < 12
            && !text.starts_with(|c: char| c.is_ascii_digit())
            && WORDS.0.contains(&plain(text)))
}

pub(super) fn unit(word: &str) -> Option<&'static str> {
    let word = plain(word.trim().trim_end_matches('.').trim_start_matches("in "));
    UNITS
        .iter()
        .find(|(_, spellings)| spellings.split(' ').any(|known| plain(known) == word))
        .map(|(unit, _)| *unit)
}

fn bracketed(header: &str) -> Option<(&str, &str)> {
    header
        .trim_end()
        .strip_suffix([')', ']', '）'])?
        .rsplit_once(['(', '[', '（'])
}

/// The unit of a header such as "Time (s)" or "Time in minutes".
pub(super) fn unit_of(header: &str) -> Option<&'static str> {
    let last_word = || {
        header
            .rsplit([' ', '_', '/'])
            .next()
            .filter(|word| word.len() > 1 && !word.eq_ignore_ascii_case("min"))
    };
    bracketed(header)
        .map(|(_, inside)| inside)
        .or_else(last_word)
        .and_then(unit)
}

fn without_unit(header: &str) -> String {
    bracketed(header)
        .filter(|(_, inside)| unit(inside).is_some())
        .map_or(header, |(before, _)| before)
        .trim()
        .into()
}

/// A model's name from the header of its times: "Time Basic (s)" gives "Basic".
pub(super) fn model_name(header: &str) -> String {
    let bare = without_unit(header);
    if meaning(&bare) != Some(Meaning::Time) {
        return bare;
    }
    let words = bare
        .split([' ', '_', ':', '(', ')', '[', ']'])
        .filter(|word| !matches!(*word, "" | "-" | "for" | "in" | "of"));
    let filler = |word: &&str| {
        meaning(word) == Some(Meaning::Time)
            || (word.len() > 1 && meaning(word) == Some(Meaning::Id))
    };
    Some(
        words
            .filter(|word| !filler(word))
            .collect::<Vec<_>>()
            .join(" "),
    )
    .filter(|name| !name.is_empty())
    .unwrap_or(bare)
}
