//! Previews a table, and lets the user say which column is which.

use std::path::{Path, PathBuf};

use ratatui::style::Style;

use super::dialog::{Dialog, Response};
use super::window::{BORDER_WIDTH, window};
use crate::error::{Result, refuse};
use crate::files::Loaded;
use crate::files::sheet::{Book, Choices, Preview, Role};
use crate::line::text::{counted, letters};
use crate::report::summary;
use crate::tui::action::{Action, HORIZONTAL};
use crate::tui::canvas::{Canvas, Hit, width_of, wrap};
use crate::tui::keymap::KeyHint;
use crate::tui::model::fields::neighbour;
use crate::tui::model::view::View;
use crate::tui::model::wording::sentences;
use crate::tui::request::Request;
use crate::tui::theme::{ALARM, BOLD, FAINT, GOOD, KEY, PLAIN, SELECTED};

const WIDEST: i32 = 130;
const WIDEST_CELL: i32 = 20;
/// The room for the numbers of the rows.
const MARGIN: i32 = 5;
const MOST_VERDICT_ROWS: i32 = 4;

pub(in crate::tui) struct Import {
    book: Book,
    path: PathBuf,
    sheet: usize,
    preview: Preview,
    column: usize,
    /// The line as the roles stand.
    outcome: Result<Loaded>,
}

impl Import {
    pub fn new(book: Book, path: &Path) -> Result<Self> {
        let sheet = book.likeliest_sheet();
        let Some(preview) = book
            .preview(sheet)
            .filter(|preview| !preview.headers.is_empty())
        else {
            refuse!("the file has no table")
        };
        let mut import = Self {
            book,
            path: path.into(),
            sheet,
            preview,
            column: 0,
            outcome: Ok(Loaded::default()),
        };
        import.read();
        Ok(import)
    }

    /// Every role is stated, so that what is imported is exactly what the dialog shows.
    fn read(&mut self) {
        let chosen = self
            .preview
            .roles
            .iter()
            .enumerate()
            .map(|(column, role)| format!("{role}=@{}", letters(column)));
        let columns = chosen
            .chain(Role::all().iter().map(|role| format!("{role}=none")))
            .collect::<Vec<_>>()
            .join(",");
        self.outcome = self.book.interpret(&Choices {
            sheet: Some(self.book.sheet_names()[self.sheet].into()),
            columns: Some(columns),
        });
    }

    fn change_role(&mut self, forward: bool) {
        if let Some(role) = self.preview.roles.get_mut(self.column) {
            *role = neighbour(&Role::all(), *role, forward);
            self.read();
        }
    }

    fn change_sheet(&mut self, forward: bool) {
        let sheets = self.book.sheet_names().len();
        self.sheet = (self.sheet + if forward { 1 } else { sheets - 1 }) % sheets;
        if let Some(preview) = self.book.preview(self.sheet) {
            self.preview = preview;
        }
        self.column = 0;
        self.read();
    }

    fn title(&self) -> String {
        let file = self.path.file_name().unwrap_or_default().to_string_lossy();
        let names = self.book.sheet_names();
        if names.len() > 1 {
            let number = self.sheet + 1;
            format!(
                "Import {file}, sheet {number} of {}: {}",
                names.len(),
                names[self.sheet]
            )
        } else {
            format!("Import {file}")
        }
    }

    /// What would be imported, or why nothing can be.
    fn verdict(&self) -> (String, Style) {
        match &self.outcome {
            Ok(Loaded { line, notices, .. }) => {
                let links: usize = line.tasks.iter().map(|task| task.after.len()).sum();
                let text = format!(
                    "✓ {}, {}, {}. {}",
                    counted(line.tasks.len(), "task"),
                    counted(line.models.len(), "model"),
                    counted(links, "precedence link"),
                    sentences(&notices[1..])
                );
                (text, GOOD)
            }
            Err(error) => (
                format!("✕ {}", summary::sentence(&error.to_string())),
                ALARM,
            ),
        }
    }

    /// With the gap after it.
    fn column_width(&self, column: usize) -> i32 {
        let Preview {
            headers,
            rows,
            roles,
        } = &self.preview;
        let widest = rows
            .iter()
            .map(|row| width_of(&row.1[column]))
            .fold(width_of(&headers[column]), i32::max);
        widest
            .min(WIDEST_CELL)
            .max(width_of(&roles[column].label()) + 2)
            + 1
    }

    /// Draws above the row `bottom`.
    fn draw_table(&self, canvas: &mut Canvas, bottom: i32) {
        let (width, _) = canvas.size();
        let size = |column| self.column_width(column);
        let first = canvas
            .scrolls()
            .first_visible("columns", self.column, width - MARGIN, size);
        let mut x = MARGIN;
        for column in first..self.preview.headers.len() {
            let start = x;
            x += size(column);
            if start >= width {
                break;
            }
            self.draw_column(canvas, column, start, bottom);
        }
        if x > width + 1 {
            canvas.right(width, bottom - 1, "more columns →", FAINT);
        }
        for (row, y) in self.preview.rows.iter().zip(2..bottom - 1) {
            canvas.right(MARGIN - 1, y, &row.0.to_string(), FAINT);
        }
    }

    fn draw_column(&self, canvas: &mut Canvas, column: usize, x: i32, bottom: i32) {
        let Preview {
            headers,
            rows,
            roles,
        } = &self.preview;
        let width = self.column_width(column) - 1;
        let role = roles[column].label();
        let is_used = roles[column] != Role::Ignored;
        if column == self.column {
            canvas.cell(x, 0, width, &format!("‹{role}›"), SELECTED);
        } else {
            canvas.cell(x, 0, width, &role, if is_used { KEY } else { FAINT });
        }
        canvas.cell(x, 1, width, &headers[column], BOLD);
        for (row, y) in rows.iter().zip(2..bottom - 1) {
            canvas.cell(
                x,
                y,
                width,
                &row.1[column],
                if is_used { PLAIN } else { FAINT },
            );
        }
        canvas.hit([x, 0, width + 1, bottom], Hit::Cell(0, column));
    }
}

impl Dialog for Import {
    fn draw(&self, canvas: &mut Canvas) {
        let (all_width, all_height) = canvas.size();
        let width = (all_width - BORDER_WIDTH).min(WIDEST);
        let height = all_height.min(self.preview.rows.len() as i32 + 8);
        let mut canvas = window(canvas, &self.title(), width, height);
        let (width, height) = canvas.size();
        let (verdict, style) = self.verdict();
        let bottom = height - (wrap(&verdict, width).len() as i32).min(MOST_VERDICT_ROWS);
        canvas.paragraph(0, bottom, &verdict, style);
        if self.preview.headers.is_empty() {
            canvas
                .part([0, 0, width, bottom])
                .hint("This sheet is empty.");
        } else {
            self.draw_table(&mut canvas, bottom);
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        let mut keys = vec![
            KeyHint::new("←→", "column", Action::Right),
            KeyHint::new("↑↓", "what it holds", Action::Down),
        ];
        if self.book.sheet_names().len() > 1 {
            keys.push(KeyHint::new("Tab", "next sheet", Action::Next));
        }
        keys.push(KeyHint::new("Enter", "import", Action::Enter));
        keys.push(KeyHint::new("Esc", "cancel", Action::Back));
        keys
    }

    fn act(&mut self, action: Action, _: View) -> Result<Response> {
        match (
            action.step(self.column, self.preview.roles.len(), HORIZONTAL),
            action,
        ) {
            (Some(moved), _) => self.column = moved,
            (_, Action::Up | Action::Down) => self.change_role(action == Action::Down),
            (_, Action::Next | Action::Previous) => self.change_sheet(action == Action::Next),
            (_, Action::Enter) => {
                let mut loaded = Box::new(self.outcome.clone()?);
                // The dialog has shown how the table was read, and its notices.
                loaded.notices.clear();
                return Ok(Response::Close(vec![Request::Import(
                    loaded,
                    self.path.clone(),
                )]));
            }
            _ => {}
        }
        Ok(Response::usual(action))
    }

    /// A click on the chosen column changes its role.
    fn click(&mut self, hit: Hit, _: View) -> Result<Response> {
        if let Hit::Cell(_, column) = hit
            && std::mem::replace(&mut self.column, column) == column
        {
            self.change_role(true);
        }
        Ok(Response::Stay)
    }
}
