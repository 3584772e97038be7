//! The tables in the docs that are made from the code.
//!
//! `TAKTLINE_UPDATE_DOCS=1 cargo test` rewrites them.

use super::*;
use crate::docs::assert_generated;
use crate::line::Layout;
use crate::line::text::decimal;
use crate::search::MethodInfo;
use crate::tui::keymap::{self, BINDINGS};

#[test]
fn the_key_reference_is_the_key_table() {
    let mut rows = Vec::new();
    for group in BINDINGS.chunk_by(|a, b| a.context == b.context) {
        rows.push(format!(
            "\n### {}\n\n| Keys | Action |\n|---|---|",
            group[0].context.title()
        ));
        rows.extend(group.iter().map(|binding| {
            format!(
                "| `{}` | {} |",
                binding.all_keys().replace(' ', "` `"),
                binding.help
            )
        }));
    }
    assert_generated("docs/screens.md", &rows);
}

#[test]
fn the_parameter_reference_is_what_the_methods_declare() {
    let level = crate::sequence::level::METHODS;
    let stoppage = crate::sequence::stoppage::METHODS;
    let problems: [(&str, &[MethodInfo]); 4] = [
        ("U and straight lines", crate::balance::methods(Layout::U)),
        ("Two-sided lines", crate::balance::methods(Layout::TwoSided)),
        ("Level scheduling", level),
        ("Line stoppage", stoppage),
    ];
    let mut rows = Vec::new();
    for (problem, info) in problems
        .iter()
        .flat_map(|(problem, methods)| methods.iter().map(move |info| (problem, info)))
        .filter(|(_, info)| !info.parameters.is_empty())
    {
        rows.push(format!(
            "\n### {problem}: `{}`\n\n| Name | Default | Range | Meaning |\n|---|---|---|---|",
            info.method
        ));
        rows.extend(info.parameters.iter().map(|p| {
            format!(
                "| `{}` | {} | {} | {} |",
                p.name,
                decimal(p.default, 6),
                p.range(),
                p.explanation
            )
        }));
    }
    assert_generated("docs/commands.md", &rows);
}

#[test]
fn every_key_in_the_table_can_be_pressed_and_has_one_action_in_its_context() {
    for binding in BINDINGS {
        for &(name, action) in binding.keys {
            assert_eq!(
                keymap::action(&[binding.context], key(name).unwrap()),
                Some(action),
                "{name}"
            );
        }
    }
}
