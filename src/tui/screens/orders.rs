//! The Orders screen: a planner's list, and then its rows in launch order.

use std::rc::Rc;

use super::screen::Screen;
use crate::error::Result;
use crate::files::sheet::export::{Page, Value};
use crate::line::text::{counted, listing};
use crate::report::summary;
use crate::tui::action::{Action, HORIZONTAL, VERTICAL};
use crate::tui::canvas::{Canvas, Hit, fit, pointer, width_of};
use crate::tui::model::day::Day;
use crate::tui::model::goal::Goal;
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::request::{Request, Requests};
use crate::tui::theme::{BOLD, FAINT, PLAIN, SELECTED};

const WIDEST_COLUMN: i32 = 24;
const DECIMALS: usize = 6;

#[derive(Default)]
pub(super) struct OrdersScreen {
    row: usize,
    /// The first in view.
    column: usize,
}

impl OrdersScreen {
    fn page(&self, day: &Day, view: View) -> Result<Page> {
        match self.record(view) {
            Some(record) => Ok(record.launch_list()?.page()),
            None => Ok(day.orders.page()),
        }
    }

    fn draw_table(&self, canvas: &mut Canvas, page: &Page) {
        let (width, height) = canvas.size();
        let selected = self.row.min(page.rows.len().saturating_sub(1));
        let rows = canvas
            .scrolls()
            .visible("orders", selected, page.rows.len(), height - 1);
        for (row, y) in rows.clone().zip(1..) {
            if row == selected {
                canvas.restyle([1, y, width - 1, 1], SELECTED);
            }
            canvas.text(0, y, pointer(row == selected), BOLD);
            canvas.hit([0, y, width, 1], Hit::Row(row));
        }
        let mut x = 1;
        for (column, header) in page.headers.iter().enumerate().skip(self.column) {
            let values = page.rows[rows.clone()]
                .iter()
                .map(|row| row.get(column).unwrap_or(&Value::Blank));
            let texts: Vec<String> = values.clone().map(|value| value.shown(DECIMALS)).collect();
            let widest = texts
                .iter()
                .chain([header])
                .map(|text| width_of(text))
                .max();
            let widest = widest.unwrap_or(0).min(WIDEST_COLUMN);
            canvas.text(x, 0, &fit(header, widest), FAINT);
            for (((text, value), row), y) in texts.iter().zip(values).zip(rows.clone()).zip(1..) {
                let text = fit(text, widest);
                let indent = if matches!(value, Value::Number(_)) {
                    widest - width_of(&text)
                } else {
                    0
                };
                canvas.text(
                    x + indent,
                    y,
                    &text,
                    if row == selected { SELECTED } else { PLAIN },
                );
            }
            x += widest + 2;
            if x >= width {
                break;
            }
        }
    }
}

/// "12 orders, 70 units: City 30, Cargo 40".
fn describe(day: &Day) -> String {
    let models = day.orders.demand.iter().filter(|model| model.demand > 0);
    let units = counted(models.clone().map(|it| it.demand as usize).sum(), "unit");
    let models = listing(models.map(|it| format!("{} {}", it.name, it.demand)));
    format!(
        "{}, {units}: {models}",
        counted(day.orders.count(), "order")
    )
}

impl Screen for OrdersScreen {
    fn draw(&self, canvas: &mut Canvas, view: View) {
        let Some(day) = &view.setup.day else {
            let advice = "Paste today's orders from a spreadsheet, or press Enter to open the file. \
                          Each row needs a model, and may have a quantity and any other columns.";
            return canvas.framed("Orders", "").hint(advice);
        };
        let (width, height) = canvas.size();
        canvas.text(1, 0, &describe(day), BOLD);
        let record = self.record(view);
        let note = match record.map(|record| record.launch_list()) {
            Some(Ok(list)) => summary::sentence(&format!("launch times: {}", list.timing)),
            _ => view
                .hint("w sequences them for the fewest stops, and v for an even mix.")
                .into(),
        };
        let top = canvas
            .part([0, 0, width, 3])
            .paragraph(1, 1, &note, FAINT)
            .min(3);
        let (title, status) = match record {
            Some(record) => (view.title(record), view.status(record)),
            None => ("As listed".into(), String::new()),
        };
        let mut inside = canvas.panel([0, top, width, height - top], &title, &status);
        match self.page(day, view) {
            Ok(page) => self.draw_table(&mut inside, &page),
            Err(error) => inside.hint(&error.to_string()),
        }
    }

    fn act(&mut self, action: Action, view: View) -> Result<Requests> {
        if let Some(Ok(page)) = view.setup.day.as_ref().map(|day| self.page(day, view)) {
            let row = self.row.min(page.rows.len().saturating_sub(1));
            if let Some(moved) = action.step(row, page.rows.len(), VERTICAL) {
                self.row = moved;
            } else if let Some(moved) = action.step(self.column, page.headers.len(), HORIZONTAL) {
                self.column = moved;
            }
        }
        Ok(vec![match action {
            Action::FewestStops => Request::AskAboutDay(Goal::Stoppage),
            Action::EvenMix => Request::AskAboutDay(Goal::Level),
            Action::Enter => Request::Global(Action::Open),
            _ => Request::Global(action),
        }])
    }

    fn shortcuts(&self) -> &'static [Action] {
        &[]
    }

    fn offers(&self, action: Action, view: View) -> bool {
        match action {
            Action::Enter => true,
            Action::Export => self.record(view).is_some(),
            Action::FewestStops | Action::EvenMix if view.results.is_solving() => false,
            _ => view.setup.day.is_some(),
        }
    }

    /// The latest result for this very list.
    fn record<'a>(&self, view: View<'a>) -> Option<&'a Rc<Record>> {
        let orders = &view.setup.day.as_ref()?.orders;
        view.results.shown().iter().rfind(|record| {
            let day = record.origin.setup.day_in_force();
            day.is_some_and(|day| Rc::ptr_eq(&day.orders, orders))
        })
    }

    fn click(&mut self, hit: Hit, _: View) -> Result<Requests> {
        if let Hit::Row(row) = hit {
            self.row = row;
        }
        Ok(Vec::new())
    }

    fn paste(&mut self, text: &str, _: View) -> Result<Requests> {
        Ok(vec![Request::PasteOrders(text.into())])
    }
}
