//! Who else could stand at a station, and what each would do to the loads.

use std::cell::OnceCell;
use std::rc::Rc;

use ratatui::style::Style;

use super::dialog::{Dialog, Response};
use super::window::{BORDER_WIDTH, window};
use crate::balance::{Balance, Evaluation, LoadRule, by_hand};
use crate::error::{Result, refuse};
use crate::line::text::{approximate, excerpt};
use crate::report::standing::{self, is_mixed};
use crate::report::summary::sentence;
use crate::solve::Outcome;
use crate::tui::action::{Action, VERTICAL};
use crate::tui::canvas::{Canvas, Hit, pointer, width_of};
use crate::tui::keymap::KeyHint;
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::request::Request;
use crate::tui::theme::{ALARM, FAINT, GOOD, PLAIN, SELECTED};

const WIDTH: i32 = 72;
const WIDEST_NAME: i32 = 24;
const EFFECT_ROWS: i32 = 2;

struct Candidate {
    name: String,
    station: Option<usize>,
    /// The plan after the swap, or the rule that it breaks. It is made when first drawn.
    preview: OnceCell<Result<(Balance, Evaluation)>>,
}

pub(in crate::tui) struct Swap {
    record: Rc<Record>,
    station: usize,
    title: String,
    candidates: Vec<Candidate>,
    selected: usize,
}

impl Swap {
    pub fn new(record: Rc<Record>, station: usize) -> Result<Self> {
        let Some((plan, _)) = record.plan().filter(|_| record.line().has_workers()) else {
            refuse!("the line has no people to swap; T brings in a skills matrix");
        };
        let candidate = |name: &String| Candidate {
            name: name.clone(),
            station: plan.station_of_worker(name),
            preview: OnceCell::new(),
        };
        let placed = plan.stations.iter().filter_map(|it| it.worker.as_ref());
        let spare = plan.spare_workers(record.line()).map(|worker| &worker.name);
        let mut candidates: Vec<Candidate> = placed.chain(spare).map(candidate).collect();
        candidates.retain(|it| it.station != Some(station));
        if candidates.is_empty() {
            refuse!("no one else is present");
        }
        let place = plan.place_name(station);
        let title = match &plan.stations[station].worker {
            Some(name) => format!("Swap {} at {} with whom?", excerpt(name), excerpt(&place)),
            None => format!("Who is to stand at {}?", excerpt(&place)),
        };
        Ok(Self {
            record,
            station,
            title,
            candidates,
            selected: 0,
        })
    }

    fn preview<'a>(&self, candidate: &'a Candidate) -> &'a Result<(Balance, Evaluation)> {
        candidate.preview.get_or_init(|| {
            self.record.try_by_hand(|line, plan, rule| {
                by_hand::swap_workers(line, plan, rule, self.station, &candidate.name)
            })
        })
    }

    fn stations(&self, candidate: &Candidate) -> impl Iterator<Item = usize> {
        std::iter::once(self.station).chain(candidate.station)
    }

    /// Its mark, and what it does in words.
    fn effect(&self, candidate: &Candidate) -> (&'static str, String, Style) {
        match self.preview(candidate) {
            Err(error) => ("✕", error.to_string(), FAINT),
            Ok(swapped) => match self.record.overload(self.stations(candidate), swapped) {
                Some(overload) => ("!", overload, ALARM),
                None => (
                    "✓",
                    standing::bottleneck(self.record.line(), &swapped.0),
                    GOOD,
                ),
            },
        }
    }

    /// The loads of the two stations, before and after.
    fn loads(&self, candidate: &Candidate) -> Option<String> {
        let (plan, before) = self.record.plan()?;
        let (_, after) = self.preview(candidate).as_ref().ok()?;
        let change = |k: usize| {
            let [old, new] = [before, after].map(|it| approximate(self.record.ruled_load(it, k)));
            format!("{} {old} → {new}", excerpt(&plan.place_name(k)))
        };
        Some(
            self.stations(candidate)
                .map(change)
                .collect::<Vec<_>>()
                .join(" · "),
        )
    }

    fn swap(&self) -> Result<Response> {
        let candidate = &self.candidates[self.selected];
        let swapped = self.preview(candidate).clone()?;
        let overload = self.record.overload(self.stations(candidate), &swapped);
        let warning = overload.map(|it| format!(" Now {it}, so the line will stop."));
        let message = format!(
            "{} is now at {}.{} Ctrl-Z undoes it.",
            excerpt(&candidate.name),
            excerpt(&swapped.0.plan.place_name(self.station)),
            warning.unwrap_or_default()
        );
        Ok(Response::Close(vec![
            Request::ChangeResult {
                record: Box::new(self.record.with(Outcome::Balance(swapped.0), true)),
                edited_line: false,
            },
            Request::Say(message),
        ]))
    }
}

impl Dialog for Swap {
    fn draw(&self, canvas: &mut Canvas) {
        let width = WIDTH.min(canvas.size().0 - BORDER_WIDTH);
        let count = self.candidates.len();
        let mut canvas = window(canvas, &self.title, width, count as i32 + 2 + EFFECT_ROWS);
        let rows = (canvas.size().1 - 2 - EFFECT_ROWS).max(1);
        let longest = self.candidates.iter().map(|it| width_of(&it.name)).max();
        let left = longest.unwrap_or(0).min(WIDEST_NAME).min(width / 3) + 2;
        let is_worst = self.record.rule() != LoadRule::Average
            && self.record.plan().is_some_and(|(plan, _)| is_mixed(plan));
        let heading = if is_worst {
            "Loads in the worst cycle"
        } else {
            "Loads"
        };
        canvas.text(left + 3, 0, &format!("{heading}, before and after"), FAINT);
        let visible = canvas.scrolls().visible("swap", self.selected, count, rows);
        for (index, y) in visible.zip(1..) {
            let (candidate, is_selected) = (&self.candidates[index], index == self.selected);
            let name = format!("{}{}", pointer(is_selected), candidate.name);
            canvas.cell(
                0,
                y,
                left,
                &name,
                if is_selected { SELECTED } else { PLAIN },
            );
            let (mark, effect, style) = self.effect(candidate);
            canvas.text(left + 1, y, mark, style);
            let end = match self.loads(candidate) {
                Some(loads) => canvas.text(left + 3, y, &loads, PLAIN),
                None => canvas.text(left + 3, y, &effect, FAINT),
            };
            if candidate.station.is_none() {
                canvas.text(end, y, " · free now", FAINT);
            }
            canvas.hit([0, y, width, 1], Hit::Row(index));
        }
        let (mark, effect, style) = self.effect(&self.candidates[self.selected]);
        let style = if style == FAINT { ALARM } else { style };
        canvas.paragraph(0, rows + 2, &format!("{mark} {}", sentence(&effect)), style);
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("↑↓", "choose", Action::Down),
            KeyHint::new("Enter", "swap", Action::Enter),
            KeyHint::new("Esc", "cancel", Action::Back),
        ]
    }

    fn act(&mut self, action: Action, _: View) -> Result<Response> {
        if action == Action::Enter {
            return self.swap();
        }
        let moved = action.step(self.selected, self.candidates.len(), VERTICAL);
        self.selected = moved.unwrap_or(self.selected);
        Ok(Response::usual(action))
    }

    /// A click on the one who is chosen already makes the swap.
    fn click(&mut self, hit: Hit, _: View) -> Result<Response> {
        if let Hit::Row(row) = hit
            && row < self.candidates.len()
            && std::mem::replace(&mut self.selected, row) == row
        {
            return self.swap();
        }
        Ok(Response::Stay)
    }
}
