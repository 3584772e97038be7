//! What the header of a column says about it.

use std::sync::LazyLock;

use super::units::without_unit;
use super::{List, Phrase, list, unit, unit_of};
use crate::line::fields::{self, AFTER, CURRENT, Field, ID, NAME, OF_THE_FLOOR, TIMES};
use crate::line::{ConveyorStation, Task};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::files) enum Meaning {
    Predecessors,
    Successors,
    /// An attribute of a task or of a conveyor station, by its name.
    Field(&'static str),
    Demand,
    Takt,
    /// Something that is left out unless its cells fit a field, as a notice then calls it.
    Other(&'static str),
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
    pub const OPERATOR: Self = Self::Field(CURRENT.name);
    pub const READINGS: Self = Self::Other("readings of a time study");
    pub const COUNT: Self = Self::Other("a count");
    pub const DERIVED: Self = Self::Other("worked out from the tasks");
    pub const MACHINE: Self = Self::Other("neither a machine's time nor its name");
    pub const RATING: Self = Self::Other("a rating or an allowance, with no readings");
    pub const SPREAD: Self =
        Self::Other("a spread, but no one deviation or variance for each model");
    pub const USES: Self = Self::Other("no amounts that add up at a station");
    pub const PLACES: Self = Self::Other("places, with no machine's time");

    pub fn is_links(self) -> bool {
        matches!(self, Self::Predecessors | Self::Successors)
    }
}

const STATION: &Field<ConveyorStation> = Field::named("name");
const WINDOW: &Field<ConveyorStation> = Field::named("window");
const WALK: &Field<ConveyorStation> = Field::named("walk");

/// A longer text is a remark, whatever words it has.
const LONGEST_HEADER: usize = 80;

const SUCCESSORS: &str = "succes* suces* succ succs suc follower* following followed next before \
    precedes nachfolg* suivant* siguiente* seguinte* posterior* opvolger* nastep* ardil* sonraki \
    pengikut* penerus последующ* 紧后* 緊後* 后续* 後続* 後工程* 후행* 후속*";
pub(super) const DEMAND: &str = "demand* quantit* qty volume mix bedarf* nachfrage* menge \
    stuckzahl* cantidad* domanda vraag popyt talep permintaan спрос* 需求* 需要* 数量* 生産数* \
    产量* 수요* 수량*";
pub(super) const TAKT: &str = "takt* tact 节拍* 節拍* タクト* 택트*";
pub(super) const MODEL: &str = "model* product products produkt produkte produit* prodott* \
    produto* producto* variant* sku urun модель* 型号* 产品* 製品* 車種* 모델*";
const PEOPLE: &str = "operators workers people persons crew manpower headcount helper* staff \
    operarios operadores pessoas personas personen effectif kisi orang mitarbeiter 人数* 人员* 人員*";
const VARIANCE: &str = "varian variance* varianz varianza var 方差*";
const OTHERS: [(Meaning, &str); 17] = [
    (Meaning::SPREAD, fields::DEVIATION.words),
    (Meaning::SPREAD, VARIANCE),
    (Meaning::SPREAD, "cv abweichung* ecart"),
    (
        Meaning::Other("a cost"),
        "cost costs costo coste custo cout kosten price preis precio wage* maliyet* biaya \
         成本*",
    ),
    (Meaning::USES, fields::USES.words),
    (
        Meaning::DERIVED,
        "cumul* cum acumul* kumul* running rank* rpw weight* peso bobot priority idle slack start \
         finish end earliest latest percent* % share efficien* eff utili* capacit* output \
         index level sort time_left* remaining ready eligible 累计* 累計*",
    ),
    (Meaning::COUNT, PEOPLE),
    (Meaning::COUNT, "count pieces pcs"),
    (
        Meaning::Other("a frequency, by which the times were not multiplied"),
        "frequen* freq haufigkeit* frecuencia*",
    ),
    (Meaning::PLACES, fields::PLACES.words),
    (Meaning::MACHINE, fields::UNATTENDED.words),
    (Meaning::MACHINE, fields::TOOLS.words),
    (Meaning::READINGS, fields::READINGS.words),
    (Meaning::RATING, fields::RATING.words),
    (Meaning::RATING, fields::ALLOWANCE.words),
    (
        Meaning::Other("a skill or a grade"),
        "skill* grade difficulty",
    ),
    (
        Meaning::Other("a remark"),
        "note notes remark* comment* bemerkung* observaciones keterangan date notas notlar \
         remarque* observacoes 备注* 備考*",
    ),
];
/// Only as a whole header, since "Type A" may be a model.
const CLASS: &str = "zone area section group type class category phase stage shift line";
const MANUAL: &str = "manual* manuel* hand labor labour 手作業* 人工*";
const STANDARD: &str =
    "standard* std smv sam estandar padrao baku standar standart vorgabe* 标准* 標準* 표준*";
const SUMMARY: &str = "avg average* mean weighted total* sum mittel* durchschnitt* moyen* \
    promedio media medio rata ortalama ponderado combined composite 平均* 평균*";
const EXTREME: &str = "min max minimum maximum optimistic pessimistic best worst lowest highest";
const QUALIFIER: &str = "normal* basic base observ* measured actual* real planned plan setup wait \
    waiting cycle ciclo siklus old new current proposed before after soll ist rustzeit* grundzeit* \
    estimated expected likely rated net gross adjusted allowed improved initial final original \
    value va nva nnva handling processing lead antes despues nuevo alt neu cronometrado elegido \
    teorico prevu reel gemessen* 实测* 观测* 正常* 改善*";

/// The words for each meaning. The first meaning that matches holds, so the particular ones come
/// before the general ones, and a later attribute before an earlier one.
fn lists() -> Vec<(Meaning, List)> {
    let links = [
        (Meaning::Successors, SUCCESSORS),
        (Meaning::Predecessors, AFTER.words),
    ];
    let attributes = (fields::attributes().rev())
        .filter(|&field| field != CURRENT && !OF_THE_FLOOR.contains(&field))
        .map(|field| (Meaning::Field(field.name), field.words));
    let particular = [
        (Meaning::WINDOW, WINDOW.words),
        (Meaning::WALK, WALK.words),
        (Meaning::Demand, DEMAND),
    ];
    let general = [
        (Meaning::Takt, TAKT),
        (Meaning::Time, TIMES.words),
        (Meaning::Name, NAME.words),
        (Meaning::Model, MODEL),
        (Meaning::Id, ID.words),
        (
            Meaning::From,
            "from source tail von de desde da dari once 从",
        ),
        (
            Meaning::To,
            "to target head nach vers hasta para ke sonra 到",
        ),
    ];
    let all = links.into_iter().chain(attributes).chain(particular);
    (all.chain(OTHERS).chain(general))
        .map(|(meaning, words)| (meaning, List::new(words)))
        .collect()
}

pub(in crate::files) fn meaning(header: &str) -> Option<Meaning> {
    static LISTS: LazyLock<Vec<(Meaning, List)>> = LazyLock::new(lists);
    if header.chars().nth(LONGEST_HEADER).is_some() {
        return None;
    }
    let phrase = Phrase::new(&with_machine_spelled(header));
    let has_unit = unit_of(header).is_some();
    if phrase.0.is_empty() {
        return has_unit.then_some(Meaning::Time);
    }
    let found = LISTS.iter().find(|(_, list)| list.is_in(&phrase));
    let found = found.map(|(meaning, _)| *meaning);
    // "Predecessor(s)" is a plural.
    let is_plural = header
        .to_lowercase()
        .strip_suffix("(s)")
        .is_some_and(|word| {
            found.is_some_and(|found| {
                found.is_links() || (found == Meaning::Id && !word.ends_with(' '))
            })
        });
    let has_unit = has_unit && !is_plural;
    let is_timed = has_unit || list!(TIMES.words).is_in(&phrase);
    let place = [
        (Meaning::Station, list!(STATION.words)),
        (Meaning::OPERATOR, list!(CURRENT.words)),
    ];
    let place = (place.iter().find(|(_, list)| list.is_in(&phrase))).map(|(meaning, _)| *meaning);
    let counts = list!("number_of* no_of* num_of* #_of* anzahl jumlah total count").is_in(&phrase);
    let describes = || {
        list!("descr* operation* operac* element* activit* step content").is_in(&phrase)
            || phrase.0.ends_with("task")
            || phrase.0.ends_with("tasks")
    };
    match found {
        // "Time before", "Previous station" and "Number of followers" list no tasks.
        Some(Meaning::Predecessors | Meaning::Successors) if is_timed => Some(Meaning::Time),
        Some(links) if links.is_links() && counts => Some(Meaning::COUNT),
        Some(links) if links.is_links() && place.is_some() && !describes() => place,
        Some(own @ (Meaning::WALK | Meaning::WINDOW)) => Some(own),
        Some(Meaning::Field(_) | Meaning::RATING | Meaning::USES) if is_timed => {
            Some(Meaning::Time)
        }
        Some(Meaning::MACHINE) | None if list!(MANUAL).is_in(&phrase) => Some(Meaning::Time),
        None if list!(CLASS).has(&super::plain(header)) => Some(Meaning::Other("a class of tasks")),
        None if super::is_demand_label(header) => Some(Meaning::Demand),
        Some(Meaning::Id) if has_unit => Some(Meaning::Time),
        Some(Meaning::Name | Meaning::Model | Meaning::Id | Meaning::From | Meaning::To) | None
            if place.is_some() && !describes() =>
        {
            if counts || list!("required needed requerid* sayisi").is_in(&phrase) {
                Some(Meaning::COUNT)
            } else {
                place
            }
        }
        _ => found,
    }
}

/// "M/C" would fall into two letters.
fn with_machine_spelled(header: &str) -> String {
    header
        .replace("M/C", "mc")
        .replace("m/c", "mc")
        .replace("M/c", "mc")
}

/// Whether the header has one of the field's words, whatever else it says.
pub(in crate::files::sheet) fn names(header: &str, field: &Field<Task>) -> bool {
    List::new(field.words).is_in(&Phrase::new(&with_machine_spelled(header)))
}

/// "Allowed stations" is such a header; "Allowed time" and "Eligible tasks" are not.
pub(in crate::files::sheet) fn names_allowed_stations(header: &str) -> bool {
    names(header, fields::ALLOWED_STATIONS)
        && list!(STATION.words).is_in(&Phrase::new(header))
        && !names_time(header)
}

/// "Variance", and a deviation that is squared.
pub(in crate::files::sheet) fn names_variance(header: &str) -> bool {
    let is_squared = super::plain(without_unit(header)).ends_with('2');
    list!(VARIANCE).is_in(&Phrase::new(header))
        || (is_squared && list!("sigma σ").is_in(&Phrase::new(header)))
}

/// "Machine no." and "Machine type" tell which one it is, even with numbers.
pub(in crate::files::sheet) fn names_which(header: &str) -> bool {
    let words = list!("no nr num number # n° id code type typ tipo name");
    words.is_in(&Phrase::new(header)) && !names_how_many(header)
}

/// "Machines" and "No. of readings" are counts.
pub(in crate::files::sheet) fn names_how_many(header: &str) -> bool {
    let words = list!("number_of* no_of* num_of* #_of* anzahl jumlah machines required needed");
    words.is_in(&Phrase::new(header))
}

/// "Walk (m)" and "Walking distance" are no times.
pub(in crate::files::sheet) fn names_distance(header: &str) -> bool {
    let words = list!("dist* m metres meters ft feet steps paces strecke* weglange*");
    !names_time(header) && words.is_in(&Phrase::new(header))
}

/// Whether a cell under "Machine" says that the task needs none.
pub(in crate::files::sheet) fn is_by_hand(cell: &str) -> bool {
    let words = [
        "manual", "manually", "manuel", "manuell", "hand", "by hand", "0",
    ];
    super::is_nothing(cell) || words.contains(&super::plain(cell).as_str())
}

/// How many different things these texts would mean as headers.
pub(in crate::files::sheet) fn known_meanings<'a>(texts: impl Iterator<Item = &'a str>) -> usize {
    let mut meanings: Vec<Meaning> = texts.filter_map(meaning).collect();
    meanings.sort_unstable();
    meanings.dedup();
    meanings.len()
}

/// Whether a time is named, whatever else the header says, as in "Machine time".
pub(in crate::files::sheet) fn names_time(header: &str) -> bool {
    unit_of(header).is_some() || list!(TIMES.words).is_in(&Phrase::new(header))
}

/// In these languages a kind of time has its word first, so a word that follows is a name.
pub(in crate::files::sheet) fn begins_with_time(header: &str) -> bool {
    let phrase = Phrase::new(header);
    let mut words = phrase.words().skip_while(|word| list!(ID.words).has(word));
    words
        .next()
        .is_some_and(|first| list!("time duration zeit dauer").has(first))
}

/// Whether a header could be over stations, though it often means something else.
pub(in crate::files::sheet) fn may_name_places(header: &str) -> bool {
    let words = list!(
        "op operation process proceso processo proses cell position post place centre center bench \
         st takt associate member 工程* 工序*"
    );
    words.is_in(&Phrase::new(header))
}

pub(in crate::files::sheet) fn names_people(header: &str) -> bool {
    list!(PEOPLE).is_in(&Phrase::new(header))
}

pub(in crate::files) fn names_model(header: &str) -> bool {
    list!(MODEL).is_in(&Phrase::new(header))
}

/// The time that a plant plans with, rather than the one that it observed.
pub(in crate::files::sheet) fn is_standard(header: &str) -> bool {
    list!(STANDARD).is_in(&Phrase::new(header))
}

/// A mean or a sum of other columns.
pub(in crate::files::sheet) fn is_summary(header: &str) -> bool {
    list!(SUMMARY).is_in(&Phrase::new(header))
}

pub(in crate::files::sheet) fn is_extreme(header: &str) -> bool {
    list!(EXTREME).is_in(&Phrase::new(header))
}

/// Whether a word makes a time one kind among several, rather than one model's.
pub(in crate::files::sheet) fn is_kind_of_time(header: &str) -> bool {
    let phrase = Phrase::new(header);
    let kinds = [
        list!(MANUAL),
        list!(STANDARD),
        list!(SUMMARY),
        list!(EXTREME),
        list!(QUALIFIER),
    ];
    kinds.iter().any(|list| list.is_in(&phrase))
}

/// Whether it is a time that a standard time is made from, or that is no work of the operator's.
pub(in crate::files::sheet) fn is_lesser_time(header: &str) -> bool {
    let words = list!(
        "observ* measured normal* basic base rated cycle ciclo siklus avg average* mean promedio \
         rata cronometrado gemessen* grundzeit* allowance* 观测* 正常* 平均*"
    );
    words.is_in(&Phrase::new(header)) || is_extreme(header) || is_no_work(header)
}

pub(in crate::files::sheet) fn is_no_work(header: &str) -> bool {
    list!("setup changeover wait waiting lead queue rustzeit* wartezeit*")
        .is_in(&Phrase::new(header))
}

/// Whether a sheet's name says that it holds something else than the tasks.
pub(in crate::files::sheet) fn names_no_line(sheet: &str) -> bool {
    let words = list!(
        "setting* param* config* summary result* report notes readme instruction* cover shift* \
         calendar einstellung* ergebnis* resumen"
    );
    words.is_in(&Phrase::new(sheet))
}

/// Whether the header leaves no doubt of which way its links point, as "Before" or "Precedence" do.
pub(in crate::files::sheet) fn tells_direction(header: &str) -> bool {
    let phrase = Phrase::new(header);
    !list!("before after precedence* precedencia* vorrang* oncelik* following").is_in(&phrase)
        || list!("comes come must").is_in(&phrase)
}

/// Whether a title or a sheet's name says that precedence follows.
pub(in crate::files::sheet) fn names_precedence(title: &str) -> bool {
    let words = list!(
        "preced* predec* predes* succes* suces* vorganger* vorrang* nachfolger* dependenc* \
         relation* relacion* arc arcs edges anteced* anteriorit* oncelik* oncul* 紧前* 先行* 优先*"
    );
    title.chars().nth(LONGEST_HEADER).is_none() && words.is_in(&Phrase::new(title))
}

/// Whether a column of stations says that it is today's, and `false` if it says that it is not.
pub(in crate::files::sheet) fn is_today(header: &str) -> Option<bool> {
    let phrase = Phrase::new(header);
    let today = list!("current* today* now actual* existing present ist aktuell* actuel* 现*");
    let other = list!("new proposed future planned next previous soll neu* nuev* propuest*");
    (today.is_in(&phrase).then_some(true)).or(other.is_in(&phrase).then_some(false))
}

/// A model's name from the header of its times: "Time Basic (s)" gives "Basic".
pub(in crate::files::sheet) fn model_name(header: &str) -> String {
    let header = with_share(header).map_or(header, |(name, _)| name);
    let bare = without_unit(header);
    match besides_time(header) {
        name if meaning(bare) == Some(Meaning::Time) && !name.is_empty() => name,
        _ => bare.into(),
    }
}

/// The name and the share of a header such as "Sedan (50%)".
pub(in crate::files::sheet) fn with_share(header: &str) -> Option<(&str, &str)> {
    let text = header.trim_end_matches([')', ']']);
    let number = text.strip_suffix('%')?.trim_end();
    let rest = number.trim_end_matches(|c: char| c.is_ascii_digit() || matches!(c, '.' | ','));
    let name = rest.trim_end_matches([' ', '\n', '(', '[', ':', '-']);
    let is_model = matches!(meaning(name), None | Some(Meaning::Model | Meaning::Time));
    (!name.is_empty() && name.len() < rest.len() && rest.len() < number.len() && is_model)
        .then(|| (name, &text[rest.len()..]))
}

/// What a header says besides that it is a task's time.
pub(in crate::files::sheet) fn besides_time(header: &str) -> String {
    let is_filler = |word: &str| {
        matches!(word, "" | "-" | "–" | "for" | "in" | "of" | "de" | "per")
            || list!(TIMES.words).is_in(&Phrase::new(word))
            || (word.len() > 1 && (meaning(word) == Some(Meaning::Id) || unit(word).is_some()))
    };
    let words = without_unit(header).split([' ', '_', ':', '(', ')', '[', ']']);
    let mut words: Vec<&str> = words.filter(|word| !is_filler(word)).collect();
    // "Processing time F40" is a time for F40.
    let is_kind = |word: &&str| {
        let word = super::plain(word);
        list!(STANDARD).has(&word) || list!("processing cycle assembly").has(&word)
    };
    if words.len() > 1 && words.first().is_some_and(is_kind) && names_time(without_unit(header)) {
        words.remove(0);
    }
    words.join(" ")
}

/// A model's name without the words that may or may not stand with it, as in "Demand model A".
pub(in crate::files::sheet) fn model_key(text: &str) -> String {
    let name = super::plain(&model_name(text));
    let is_filler = |word: &&str| {
        word.is_empty()
            || matches!(*word, "for" | "of")
            || (list!(MODEL).has(word) && word.chars().all(char::is_alphabetic))
            || list!(DEMAND).has(word)
    };
    let words = || name.split([' ', '_', ':', '-', '\u{a0}']);
    let key: String = words().filter(|word| !is_filler(word)).collect();
    if key.is_empty() { name } else { key }
}
