//! The keys that work now.

use ratatui::style::Style;

use crate::search::Method;
use crate::tui::action::{Action, ScreenId};
use crate::tui::canvas::{Canvas, Hit, width_of};
use crate::tui::dialogs::Dialog;
use crate::tui::keymap::{self, Context, KeyHint, Mode};
use crate::tui::model::view::View;
use crate::tui::screens::Screens;
use crate::tui::theme::{ACCENT, KEY, PLAIN};

pub(super) const ROWS: i32 = 2;

pub(super) fn draw_for_dialog(canvas: &mut Canvas, dialog: &dyn Dialog) {
    draw(canvas, &dialog.keys(), ACCENT);
}

pub(super) fn draw_for_screen(canvas: &mut Canvas, view: View, screens: &Screens) {
    let contexts = screens.contexts();
    let mut hints = Vec::new();
    for binding in keymap::bindings(&contexts) {
        let (key, action) = binding.keys[0];
        // Where `?` works, it is the one key offered for help.
        let is_second_help = key == "F1" && contexts.contains(&Context::Screens);
        if binding.label.is_empty() || is_second_help || !is_offered(action, view, screens) {
            continue;
        }
        let label = match view.results.live().filter(|_| action == Action::Solve) {
            Some(live) if live.paused => "resume",
            Some(_) => "pause",
            None => binding.label,
        };
        hints.push(KeyHint::new(binding.short_keys(), label, action));
    }
    for minor in screens.current().minor_keys() {
        if places(&hints, canvas.size().0).contains(&None) {
            hints.retain(|hint| hint.action != *minor);
        }
    }
    draw(canvas, &hints, PLAIN);
}

/// Whether the action has anything to work on, and belongs on this screen.
fn is_offered(action: Action, view: View, screens: &Screens) -> bool {
    let screen = screens.current();
    let is_solving = view.results.is_solving();
    let is_shortcut = screen.shortcuts().contains(&action);
    let can_begin = is_shortcut && !is_solving;
    let has_one_sided_plan = view
        .results
        .plan()
        .is_some_and(|plan| !plan.layout.is_two_sided());
    match action {
        Action::Quit | Action::Help => true,
        Action::Solve => is_shortcut,
        Action::Step | Action::Slower => is_shortcut || is_solving,
        Action::Stop => is_solving || view.background.studying().is_some(),
        Action::Reheat => view.results.can_reheat(),
        Action::SolveAuto => can_begin && view.setup.settings.method != Method::Auto,
        Action::Resequence => can_begin && (has_one_sided_plan || !view.line().conveyor.is_empty()),
        Action::Rebalance => can_begin && (has_one_sided_plan || view.line().has_current_plan()),
        Action::Layouts if screens.id() == ScreenId::Stations => {
            can_begin && view.line().has_walking()
        }
        Action::Staffing | Action::Layouts => can_begin && !view.line().tasks.is_empty(),
        Action::Risks => can_begin && view.setup.times_vary(view.line()),
        Action::Simulate => can_begin && has_one_sided_plan && view.setup.times_vary(view.line()),
        Action::Team | Action::Fragility => can_begin && view.line().has_workers(),
        Action::Improve => can_begin && view.line().has_current_plan(),
        Action::Plans => {
            let has_any = screen.record(view).is_some() || !view.document.plans().is_empty();
            has_any && !is_solving && screen.shortcuts().contains(&Action::Report)
        }
        Action::Level => can_begin,
        Action::Report | Action::SaveResult => can_begin && screen.record(view).is_some(),
        Action::Save => view.has_unsaved_work() && !is_solving,
        Action::Undo if screens.id() == ScreenId::Line => view.document.can_undo(),
        Action::Undo => view.results.can_undo() && screen.mode() != Mode::Moving,
        _ => {
            screen.mode().is_typing()
                || screen.mode() == Mode::Moving
                || screen.offers(action, view)
        }
    }
}

fn size(hint: &KeyHint) -> i32 {
    width_of(&hint.keys) + width_of(hint.label) + 3
}

/// Where each hint goes, if there is room for it. Help and quit keep their place at the end.
fn places(hints: &[KeyHint], width: i32) -> Vec<Option<(i32, i32)>> {
    let is_last = |hint: &KeyHint| matches!(hint.action, Action::Help | Action::Quit);
    let mut last = width + 1 - hints.iter().filter(|it| is_last(it)).map(size).sum::<i32>();
    let limits = [width + 2, last];
    let mut ends = [1, 1];
    let place = |hint: &KeyHint| {
        let (end, y) = if is_last(hint) {
            (&mut last, 1)
        } else {
            let y = (0..ends.len()).find(|&y| ends[y] + size(hint) <= limits[y])?;
            (&mut ends[y], y as i32)
        };
        *end += size(hint);
        Some((*end - size(hint), y))
    };
    hints.iter().map(place).collect()
}

fn draw(canvas: &mut Canvas, hints: &[KeyHint], label_style: Style) {
    for (hint, place) in hints.iter().zip(places(hints, canvas.size().0)) {
        if let Some((x, y)) = place {
            let end = canvas.text(x, y, &hint.keys, KEY);
            canvas.text(end + 1, y, hint.label, label_style);
            canvas.hit([x, y, size(hint) - 2, 1], Hit::Action(hint.action));
        }
    }
}
