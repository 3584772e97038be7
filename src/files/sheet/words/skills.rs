//! The words of a skills matrix.

use super::{List, Meaning, Phrase, is_standard, is_summary, is_total, list, meaning, plain, tick};

/// Whether a title or a sheet's name says that a skills matrix follows.
pub(in crate::files::sheet) fn names_skills(title: &str) -> bool {
    let words = list!(
        "skill skills skillmatrix multiskill* competenc* kompetenz* qualifikation* polyvalen* \
         polivalen* versatility habilidad* iluo yetkinlik* スキル* 技能* 多能*"
    );
    words.is_in(&Phrase::new(title)) || list!("people workers").has(&plain(title.trim()))
}

pub(in crate::files::sheet) fn names_absence(header: &str) -> bool {
    list!("absent* absence away sick leave abwesen* krank ausente* 欠勤* 缺勤*")
        .is_in(&Phrase::new(header))
}

pub(in crate::files::sheet) fn names_efficiency(header: &str) -> bool {
    list!("efficien* eficien* effizienz* eff leistungsgrad* performance pace 效率*")
        .is_in(&Phrase::new(header))
}

pub(in crate::files::sheet) fn is_cross(text: &str) -> bool {
    text.eq_ignore_ascii_case("x")
}

/// What a mark says. A cross can mean either, and is for the caller to judge.
pub(in crate::files::sheet) fn can_do(text: &str) -> Option<bool> {
    match plain(text).as_str() {
        "can" | "ok" | "o" | "trained" | "✅" | "☑" | "◎" | "〇" => Some(true),
        "cannot" | "can't" | "inf" | "∞" | "✗" | "✘" | "✕" | "×" | "❌" | "☐" => {
            Some(false)
        }
        _ => tick(text),
    }
}

/// Whether a label on the edge of a matrix is no total, and nothing that is said of tasks.
pub(in crate::files::sheet) fn may_name_a_person(label: &str) -> bool {
    // Sam is not the standard allowed minutes, which have capitals.
    let words: Vec<&str> = label.split_whitespace().collect();
    if words.iter().any(|word| ["Sam", "Walker"].contains(word))
        || matches!(words[..], ["Op" | "OP" | "Op.", _]) && label.ends_with(char::is_numeric)
    {
        return true;
    }
    let is_figure = list!("required target needed actual gap legend key coverage trained")
        .is_in(&Phrase::new(label));
    !(is_figure || is_total(label) || is_summary(label) || is_standard(label))
        && matches!(
            meaning(label),
            None | Some(Meaning::OPERATOR | Meaning::From | Meaning::To)
        )
}
