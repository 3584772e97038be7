use std::any::Any;

use rand::{RngExt, SeedableRng};
use ratatui::style::{Color, Modifier};

use super::*;
use crate::files::EXAMPLES;
use crate::search::Rng;
use crate::tui::action::{Action, ScreenId};
use crate::tui::dialogs::{Browser, Form};
use crate::tui::keymap::BINDINGS;

const TOURED: [&str; 6] = [
    "e-bike",
    "pump-cell",
    "mower-line",
    "p19",
    "van-trim",
    "level12",
];

/// Keys that lead through every screen and dialog, for a line that has been solved.
const TOUR: [&str; 35] = [
    "1",
    "↓ x",
    "Esc Ctrl-T",
    "Ctrl-U",
    "Esc Esc 2",
    "3",
    "k",
    "k",
    "n",
    "y d",
    "y d",
    "y d",
    "y d",
    "o n",
    "Enter c i",
    "Esc m → Enter",
    "Esc 3 o Enter e",
    "Esc 3 o d",
    "Esc Esc 3",
    "m →",
    "Esc Enter",
    "Esc 4",
    "5",
    "c",
    "u Enter",
    "Tab",
    "7",
    "v",
    "Esc 6",
    "Tab",
    "Tab y",
    "Esc ?",
    "Esc Ctrl-O",
    "Esc Esc Esc",
    "g",
];

/// Each width and each height, but not every pair of them.
fn sizes() -> impl Iterator<Item = (u16, u16)> {
    let heights = [1, 2, 3, 11, 12, 13, 17, 24, 33, 45, 90];
    let widths = [1, 2, 39, 40, 41, 57, 80, 121, 160, 300];
    (heights
        .map(|height| [(40, height), (80, height)])
        .into_iter())
    .chain(widths.map(|width| [(width, 12), (width, 45)]))
    .flatten()
}

#[track_caller]
fn assert_draws_at_every_size(driver: &mut Driver, place: &str) {
    for size in sizes() {
        driver.size = size;
        let screen = driver.screen();
        let is_large_enough = size.0 >= 40 && size.1 >= 12;
        assert!(
            screen.contains("taktline") == is_large_enough,
            "{place}:\n{screen}"
        );
    }
}

#[test]
fn the_screens_of_a_team_draw_at_every_size_and_in_ascii() {
    let mut driver = Driver::with("shirt-line");
    driver.theme.ascii = true;
    let matrix = "Name\t1\t2\t3\nAnna\t4\t4\t1\nBen\t2\t2\t3\n";
    for keys in [
        "2",
        "3",
        "P",
        "Esc T Space",
        "3",
        "2",
        "6",
        "1 Tab Tab Tab Tab Tab End",
        "Home",
        "6",
    ] {
        driver.press(keys).settle();
        if keys == "Home" {
            driver.paste(matrix).sees("Levels");
        }
        assert_draws_at_every_size(&mut driver, keys);
        assert!(driver.screen().is_ascii(), "{keys}");
    }
}

#[test]
fn every_screen_draws_at_every_size() {
    for example in TOURED {
        let mut driver = Driver::with(example);
        driver.press("Space").settle();
        let model = driver.view().line().models[0].name.clone();
        driver.paste(&format!("Order\tModel\n1\t{model}\n"));
        for keys in TOUR {
            driver.press(keys).settle();
            assert_draws_at_every_size(&mut driver, &format!("{example} after {keys}"));
        }
    }
}

#[test]
fn without_colour_the_selection_still_shows_and_ascii_is_only_ascii() {
    for example in TOURED {
        let mut driver = Driver::with(example);
        driver.theme = Theme {
            colour: false,
            ascii: true,
        };
        driver.size = (142, 38);
        driver.press("Space").settle();
        for keys in TOUR {
            let cells = driver.press(keys).buffer().content;
            let screen = driver.screen();
            assert!(
                cells
                    .iter()
                    .all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset))
            );
            assert!(
                screen.contains('>')
                    && cells
                        .iter()
                        .any(|cell| cell.modifier.contains(Modifier::REVERSED)),
                "{screen}"
            );
            assert!(
                screen.is_ascii(),
                "{example} after {keys}: {:?}",
                screen.chars().find(|c| !c.is_ascii())
            );
        }
    }
}

#[test]
fn control_characters_never_reach_the_screen_and_wide_ones_line_up() {
    let mut driver = Driver::with("kara10");
    let hostile = "組立\u{1b}[2J\u{9b}\n";
    let rename = |line: &mut crate::line::Line| {
        line.name = hostile.into();
        line.time_unit = hostile.into();
        line.models[0].name = hostile.into();
        line.tasks[0].name = hostile.into();
        Ok(())
    };
    let edit = driver.view().document.edited(rename).unwrap();
    driver.request(edit.into());
    driver.press("Space").settle();
    for keys in TOUR {
        assert!(
            driver
                .press(keys)
                .buffer()
                .content
                .iter()
                .all(|cell| !cell.symbol().contains(char::is_control)),
            "after {keys}"
        );
    }
    let buffer = driver.press("Esc 1 Tab Tab Tab Tab").buffer();
    assert!(
        buffer.content.iter().any(|cell| cell.symbol() == "組")
            && (3..10).all(|row| buffer[(79, row)].symbol() == "│")
    );
}

fn random_event(driver: &mut Driver, rng: &mut Rng) {
    let keys: Vec<&str> = BINDINGS
        .iter()
        .flat_map(|binding| binding.keys)
        .map(|key| key.0)
        .collect();
    let left = MouseButton::Left;
    let spot = (
        rng.random_range(0..driver.size.0),
        rng.random_range(0..driver.size.1),
    );
    let kinds = [
        MouseEventKind::Down(left),
        MouseEventKind::Down(left),
        MouseEventKind::Drag(left),
        MouseEventKind::ScrollDown,
        MouseEventKind::ScrollUp,
    ];
    let pastes = [
        "7",
        "a\tb\t3\n\t\t4\t\u{1b}\n",
        "組立",
        "Task\tTime\nA\t5\nB\t999999999\n",
        "-1e400",
        "\"",
        "+15%",
        "",
    ];
    match rng.random_range(0..100) {
        0..70 => _ = driver.press(keys[rng.random_range(0..keys.len())]),
        70..76 => {
            _ = driver.press(
                ["Esc Esc", "Esc 3", "Esc 4", "Esc 5", "Esc 6", "d"][rng.random_range(0..6)],
            );
        }
        76..92 => _ = driver.mouse(kinds[rng.random_range(0..kinds.len())], spot),
        92..95 => _ = driver.paste(pastes[rng.random_range(0..pastes.len())]),
        _ => driver.size = (rng.random_range(30..170), rng.random_range(8..50)),
    }
}

#[test]
fn thousands_of_random_events_cause_no_panic_while_solvers_run() {
    let rounds =
        std::env::var("TAKTLINE_MONKEY_ROUNDS").map_or(16, |rounds| rounds.parse().unwrap());
    for seed in 0..rounds {
        let mut driver = Driver::with(EXAMPLES[seed % EXAMPLES.len()].name);
        let rng = &mut Rng::seed_from_u64(seed as u64);
        driver.set_up(|setup| setup.settings.evaluations = Some(50_000));
        driver.press("Space").settle();
        for _ in 0..400 {
            random_event(&mut driver, rng);
            let frame = driver.app.frame();
            // Nothing here may write a file, or start more work than a test can wait for.
            if frame.dialog.is_some_and(|dialog| {
                let dialog: &dyn Any = &*dialog.content;
                dialog.is::<Browser>()
                    || (frame.screens.id() == ScreenId::Runs && dialog.is::<Form>())
            }) {
                driver.press("Esc");
            }
            if let Some(live) = driver.view().results.live() {
                let (progress, result) = live.channels();
                if let Ok(progress) = progress.try_recv() {
                    driver.app.receive_progress(progress);
                }
                if let Ok(result) = result.try_recv() {
                    driver.app.finish_search(Some(result));
                }
            }
            assert!(
                !driver
                    .app
                    .frame()
                    .message
                    .is_some_and(|message| message.text.contains("please report")),
                "seed {seed}: {}",
                driver.screen()
            );
            driver.buffer();
        }
        driver.request(Request::Global(Action::Stop));
        assert!(!driver.settle().view().results.is_solving());
    }
}

#[test]
fn the_history_of_a_long_search_is_bounded() {
    let mut driver = Driver::with("kara10");
    let sample = |step: u64| crate::search::Sample {
        step,
        record: Some(-(step as f64)),
        ..Default::default()
    };
    driver
        .app
        .receive_progress(crate::search::Progress::Samples(
            (1..500_000).map(sample).collect(),
        ));
    let samples = &driver.view().results.trace().samples;
    assert!(
        samples.len() <= 1500 && samples[0].step == 1 && samples[samples.len() - 1].step > 495_000
    );
}
