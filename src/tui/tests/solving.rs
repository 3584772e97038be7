use std::rc::Rc;
use std::time::Duration;

use super::*;
use crate::balance::{LoadRule, Plan, Smoothing};
use crate::search::Sample;
use crate::tui::model::goal::Goal;
use crate::tui::model::trace::figure;

fn plan(driver: &Driver) -> Plan {
    driver.view().results.plan().unwrap().clone()
}

fn solved(line: &str) -> Driver {
    let mut driver = Driver::with(line);
    driver.press("Space").settle();
    driver
}

/// An example as it opens.
fn example(name: &str) -> Driver {
    let mut driver = Driver::new();
    driver.app.open_at_start(name.as_ref()).unwrap();
    driver
}

/// Passes on the search's progress until its latest sample is the one wanted.
fn watch(driver: &mut Driver, wanted: impl Fn(&Sample) -> bool) -> Sample {
    let (progress, _) = driver.view().results.live().unwrap().channels();
    loop {
        if let Some(sample) = driver.view().results.trace().latest.filter(&wanted) {
            return sample;
        }
        let news = progress.recv_timeout(Duration::from_mins(1)).unwrap();
        driver.app.receive_progress(news);
    }
}

#[test]
fn only_the_papers_own_examples_open_on_their_methods() {
    for found in crate::files::EXAMPLES {
        let is_invented = found.summary.contains("invented");
        let method = example(found.name).view().setup.settings.method;
        assert_eq!(method == Method::Auto, is_invented, "{}", found.name);
    }
    let mut driver = example("e-bike");
    driver
        .sees("How few operators can hold a takt of 155 s?")
        .sees("Press Space")
        .sees("p papers' method")
        .press("p")
        .sees("Kara's annealing")
        .sees("watch")
        .press("↓ ↓ ↓")
        .sees("0.9999")
        .press("p")
        .sees("genetic")
        .press("p")
        .sees("Kara's annealing");
}

#[test]
fn a_question_is_chosen_by_keys_or_mouse_and_answered_in_words() {
    let mut driver = solved("kara10");
    driver
        .sees("4 operators on a U-line, cycle time 12 min.")
        .sees(" is the bottleneck: a mean ")
        .sees("smoothness index")
        .press("→")
        .sees("How short a cycle can 4 operators hold?")
        .press("↓ →")
        .sees("can 5 operators hold?")
        .press("← Space")
        .settle()
        .sees(" → 12 ─");
    for (tab, question) in [("Fewest moves", "How few tasks"), ("More", "each number")] {
        let spot = driver.spot(tab);
        let click = MouseEventKind::Down(MouseButton::Left);
        driver.mouse(click, spot).sees(question);
    }
    driver.press("Enter rebalance Enter").sees("▸Fewest moves");
}

#[test]
fn a_takt_is_shown_as_a_person_would_give_it_and_used_in_full() {
    let mut driver = Driver::with("e-bike");
    driver.set_up(|setup| {
        setup.demand = Some("83,62,21,41".into());
        setup.settings.evaluations = Some(1);
    });
    driver.sees("a takt of 134.8 s?").press("Space").settle();
    let screen = driver.sees("cycle time 134.8 s").screen();
    assert!(screen.lines().skip(1).all(|row| !row.contains("134.78")));
    assert_eq!(plan(&driver).cycle_time.to_string(), "134.782608");
}

#[test]
fn the_best_of_every_search_is_the_figure_of_its_result() {
    use Method::{Anneal, Auto, Genetic, Tabu};
    let cases = [
        ("kara10", "", &[Auto, Anneal, Genetic][..]),
        ("kara10-parallel", "", &[Anneal, Genetic]),
        ("e-bike", "", &[Auto]),
        ("e-bike", "→", &[Auto]),
        ("p19", "", &[Auto, Anneal]),
        ("level12", "", &[Anneal]),
        ("van-trim", "", &[Auto, Anneal, Genetic, Tabu]),
    ];
    for (name, keys, methods) in cases {
        for &method in methods {
            let mut driver = Driver::with(name);
            driver.press(keys).set_up(|setup| {
                setup.settings = crate::balance::tests::budget(method, 20_000);
                if method == Genetic {
                    setup.settings.set_parameter("population", 4.0);
                }
            });
            let results = driver.press("Space").settle().view().results;
            let last = results.trace().latest.unwrap_or_default();
            let own = figure(&results.latest().unwrap().outcome, last.measure);
            assert!(own.is_some() && last.best == own, "{name}, {method}");
            driver.sees(" best ");
        }
    }
}

/// Paused after a step, the search's own report must agree with the plain evaluator.
#[test]
fn the_papers_methods_report_the_best_plan_and_not_their_own_cost() {
    for (method, smoothing, steps) in [
        (Method::Anneal, Smoothing::Z, 30),
        (Method::Genetic, Smoothing::Z, 2),
        (Method::Genetic, Smoothing::Adw, 2),
    ] {
        let mut driver = Driver::with("kara10");
        driver.set_up(|setup| {
            setup.settings.method = method;
            setup.smoothing = Some(smoothing);
            if method == Method::Genetic {
                setup.settings.set_parameter("population", 4.0);
            }
        });
        driver.press(&vec!["."; steps].join(" "));
        let sample = watch(&mut driver, |sample| sample.step == steps as u64);
        let results = driver.press("x").settle().view().results;
        let own = figure(&results.latest().unwrap().outcome, sample.measure).unwrap();
        assert!((sample.best.unwrap() - own).abs() < 1e-6, "{method}");
    }
}

#[test]
fn the_chart_of_one_run_is_not_drawn_beside_the_result_of_another() {
    let mut driver = Driver::with("kara10");
    for evaluations in [500, 5000] {
        driver
            .set_up(|it| it.settings = crate::balance::tests::budget(Method::Anneal, evaluations));
        driver.press("Space").settle().sees(" best ");
    }
    driver.press("6 ↑ Enter 2").sees("no steps to chart");
    driver.press("6 ↓ Enter 2").sees(" best ");
}

#[test]
fn a_starting_temperature_says_when_it_acts_and_a_reheat_shows_while_paused() {
    let mut driver = example("tamura7");
    watch(driver.press("."), |sample| sample.step == 1);
    let screen = driver.sees("cooling •").sees("Temperature 2000").screen();
    assert!(!screen.contains("t0 •"));
    driver
        .press("↓ ↓ ↓ ↓ Enter 3000 Enter")
        .sees("t0 acts when an anneal begins or is reheated");
    let shown = watch(driver.press("h"), |it| it.temperature == Some(3000.0));
    assert_eq!(shown.step, 1);
    driver.sees("Temperature 3000").sees("paused");
    let next = watch(driver.press("."), |sample| sample.step == 2);
    assert_eq!(next.temperature, Some(3000.0));
}

#[test]
fn a_plan_is_inspected_cycle_by_cycle() {
    let mut driver = solved("kara10");
    driver
        .sees("4 operators on a U-line")
        .sees("proved optimal")
        .sees("q quit");
    driver
        .sees("Z 4.4251")
        .press("3 ] ]")
        .sees("cycle 3 of 5")
        .press("→ Enter")
        .sees("Station 2")
        .sees("Load in each cycle");
}

#[test]
fn a_task_is_moved_by_keys_or_mouse_and_the_move_is_undone() {
    let mut driver = solved("kara10");
    let before = plan(driver.press("3"));
    driver
        .press("m → → →")
        .sees("✕ Not here: task")
        .press("Enter Esc");
    assert_eq!(plan(&driver), before);
    driver
        .press("→ → → m ←")
        .sees("overloaded")
        .sees("After the move")
        .press("Enter")
        .sees("OVERLOADED")
        .sees("unsaved");
    let moved = plan(&driver);
    assert_eq!(moved.load_rule, LoadRule::None);
    assert_eq!(plan(driver.press("Ctrl-Z")), before);
    assert!(!driver.view().results.latest().unwrap().is_by_hand());

    let (from, to) = (driver.press("End").spot("S4 ▏"), driver.spot("S3 ▏"));
    driver
        .mouse(MouseEventKind::Drag(MouseButton::Left), from)
        .screen();
    driver
        .mouse(MouseEventKind::Drag(MouseButton::Left), to)
        .sees("After the move")
        .press("Enter q")
        .sees("Unsaved changes");
}

#[test]
fn a_fixed_task_stays_when_the_rest_is_solved() {
    let mut driver = solved("kara10");
    driver.press("3 → → → m ← Enter f").sees("fixed to S3");
    let fixed = driver
        .view()
        .line()
        .tasks
        .iter()
        .find(|task| task.station.is_some())
        .unwrap()
        .id
        .clone();
    let plan = plan(driver.press("Space").settle());
    assert_eq!(
        (plan.station_of()[fixed.as_str()], plan.load_rule),
        (2, LoadRule::EveryCycle)
    );
}

#[test]
fn an_edit_makes_the_plan_stale_and_a_rebalance_lists_the_moves() {
    let mut driver = solved("kara10");
    driver
        .press("1 Tab Tab Enter 10 Enter Esc 3")
        .sees("STALE")
        .press("m")
        .sees("b rebalances it");
    driver
        .press("b Enter")
        .settle()
        .sees("cycle time 10")
        .sees("3 tasks to move");
    assert!(!driver.screen().contains("STALE"));
}

#[test]
fn a_rise_in_demand_is_not_applied_again_to_the_plan_that_it_led_to() {
    let mut driver = solved("kara10");
    driver
        .press("b +15% Enter")
        .settle()
        .press("w")
        .sees("46,46,23")
        .press("Enter")
        .settle()
        .sees("115 units");
    driver
        .press("w 1,1,1 Enter")
        .settle()
        .press("b")
        .sees("40,40,20");
}

#[test]
fn a_staffing_row_loads_its_plan() {
    solved("kara10")
        .press("t")
        .settle()
        .sees("meets takt")
        .press("↓ Enter")
        .sees("2 operators on a U-line");
}

#[test]
fn a_staffing_table_and_the_runs_around_it_share_their_plans() {
    let mut driver = solved("e-bike");
    let balanced = plan(&driver);
    // Too few evaluations to find anything but greedy plans.
    driver.set_up(|setup| setup.settings.evaluations = Some(1));
    driver.press("3 t").settle();
    let record = driver.view().results.latest_table().unwrap().clone();
    let crate::solve::Outcome::Staffing(table) = &record.outcome else {
        panic!("no table");
    };
    let meets_takt = table
        .rows
        .iter()
        .find(|row| row.plan.cycle_time <= balanced.cycle_time);
    assert_eq!(meets_takt.map(|row| row.metrics.operators), Some(8));
    assert!(!record.outcome.is_optimal());
    driver.press("2 Space").settle();

    assert_eq!(driver.view().results.runs().len(), 3);
    assert_eq!(plan(&driver).stations.len(), 8);
}

#[test]
fn a_faster_takt_shows_where_the_line_stops() {
    solved("kara10")
        .press("w 4,4,2 Tab 10 Enter")
        .settle()
        .sees("10 units")
        .sees("Stop 1: S")
        .sees("is not done with unit")
        .press("]")
        .sees("▸  2 at ")
        .press("c")
        .sees("Starting order");
}

#[test]
fn a_conveyor_has_a_timeline_and_a_scatter() {
    let mut driver = solved("tamura7");
    driver
        .press("5")
        .sees("Stoppage 168 s")
        .sees("Stop 1: Station 1 is not done with unit")
        .press("c")
        .sees("Starting order: 217 s")
        .press("6 ←")
        .settle()
        .sees("all 5,040 orders")
        .sees("Utility work: r = ");
}

#[test]
fn a_frontier_point_is_picked_and_units_are_swapped() {
    let mut driver = solved("level12");
    driver
        .press("4")
        .sees(".8611")
        .sees("Frontier (exact)")
        .press("↑ ↑ ↑ ↑ ↑ ↑ Enter")
        .sees("4 changeovers, usage variation 38.8611");
    driver
        .press("m → → → → →")
        .sees("Swap units 1 and 6")
        .press("Enter")
        .sees("unsaved")
        .press("Ctrl-Z")
        .sees("4 changeovers");
}

#[test]
fn layouts_are_compared_and_a_study_is_adopted() {
    let mut driver = Driver::with("p19");
    driver
        .press("l")
        .settle()
        .sees("The U saves 1 operator")
        .sees("at another station");
    let mut driver = Driver::with("kara10");
    driver
        .press("6 y Enter")
        .settle()
        .sees("Best setting for Z in 20 runs")
        .press("u")
        .sees("--method anneal");
    assert_eq!(driver.view().setup.settings.parameters.len(), 2);
}

#[test]
fn a_saved_plan_opens_again_and_a_report_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let mut driver = solved("kara10");
    let [json, html] =
        ["plan.json", "plan.html"].map(|name| folder.path().join(name).display().to_string());
    driver
        .press("s")
        .paste(&json)
        .press("Enter r")
        .paste(&html)
        .press("Enter s")
        .paste(&json)
        .press("Enter")
        .sees("Replace the file?");
    let mut later = Driver::with("kara10");
    later
        .press("Ctrl-O")
        .paste(&json)
        .press("Enter")
        .sees("Yamazumi");
    assert_eq!(plan(&later), plan(&driver));
    assert!(
        std::fs::read_to_string(html)
            .unwrap()
            .contains("Work sheets")
    );
}

#[test]
fn a_failing_solver_is_an_error_and_loses_no_edits() {
    let mut driver = Driver::with("kara10");
    driver
        .press("1 → Weld Enter Esc .")
        .app
        .finish_search(Some(crate::solve::caught(|| panic!("a fault"))));
    driver
        .sees("solver failed (a fault)")
        .press("1")
        .sees("Weld")
        .sees("unsaved");
}

fn opened(name: &str, text: &str) -> Driver {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, text).unwrap();
    Driver::with(path)
}

const TODAY: &str = r#"{"cycle_time": 10, "models": [{"name": "A", "demand": 1}], "tasks": [
    {"id": "a", "times": {"A": 7}, "current": "St 1"},
    {"id": "b", "times": {"A": 6}, "current": "St 1"},
    {"id": "c", "times": {"A": 4}, "current": "St 2"}]}"#;

/// The tasks that the running search moves, if it is a rebalance.
fn moved(driver: &mut Driver) -> Option<usize> {
    let record = driver.settle().view().results.latest_balance().unwrap();
    Some(record.balance().unwrap().moves.as_ref()?.len())
}

#[test]
fn the_fewest_moves_are_from_today_or_else_from_the_plan_on_show() {
    let mut driver = opened("line.json", TODAY);
    for _ in 0..2 {
        assert_eq!(moved(driver.press("2 → → Space")), Some(1));
        driver.sees("with 1 task moved").sees("▸Fewest operators");
    }
    assert_eq!(moved(solved("kara10").press("→ → Space")), Some(0));
}

#[test]
fn nothing_of_a_rebalance_reaches_a_later_run() {
    let mut driver = solved("kara10");
    let from = Some(Rc::new(plan(&driver)));
    driver.set_up(|setup| {
        setup.aim(Goal::Rebalance);
        setup.from = from;
        setup.kept_operators = Some(4);
    });
    driver.request(Request::Solve(Box::new(driver.view().setup.clone())));
    assert!(moved(&mut driver).is_some());
    // Restoring the run brings its settings back.
    for keys in ["2", "6 Enter"] {
        let setup = driver.press(keys).view().setup;
        assert_eq!((setup.goal, setup.kept_operators), (Goal::Operators, None));
        assert!(setup.from.is_none());
    }
    assert_eq!(moved(driver.press("Space")), None);
}

#[test]
fn a_staffing_table_is_drawn_and_compared_by_its_rows() {
    let mut driver = solved("kara10");
    driver
        .press("t")
        .settle()
        .press("6")
        .sees("Cycle time against operators")
        .press("c")
        .sees("the row for 4 operators")
        .sees("bottleneck")
        .sees("12 min");
    driver
        .press("v Enter")
        .settle()
        .press("6")
        .sees("share no figure");
    driver
        .press("t")
        .settle()
        .press("6")
        .sees("cycle, 2 operators");
}

#[test]
fn a_rebalance_starts_from_the_current_plan_as_it_was_last_edited() {
    let moves = |driver: &mut Driver| moved(driver.press("b Enter")).unwrap();
    assert_eq!(moves(opened("line.json", TODAY).sees("St 1 by 3")), 1);
    let mut driver = opened("line.json", TODAY);
    driver.press("1 ↓ → → → → → → st2 Enter Esc").sees("Today");
    assert_eq!(moves(&mut driver), 0);
}

#[test]
fn a_line_with_a_head_count_opens_on_the_shortest_cycle() {
    let alb = "<number of stations>\n2\n<task times>\n1 4\n2 5\n3 6\n<end>";
    let mut driver = opened("line.alb", alb);
    driver.sees("2 operators and no cycle time");
    driver.press("Esc Esc Space").settle().sees("cycle time 9");
    driver.set_up(|setup| setup.aim(Goal::Operators));
    driver.press("Space").sees("needs a cycle time");
}
