//! Previews a table, and lets the user say which column is which.

use std::path::{Path, PathBuf};

use super::{Dialog, Keys, window};
use crate::error::{Result, refuse};
use crate::files::Loaded;
use crate::files::sheet::{Book, Choices, Preview, Role};
use crate::line::text::{counted, letters};
use crate::report::summary;
use crate::tui::app::{App, sentences};
use crate::tui::canvas::{Canvas, Hit, Scroll, width_of, wrap};
use crate::tui::keymap::{Action, HORIZONTAL};
use crate::tui::model::fields::neighbour;
use crate::tui::theme::{ALARM, BOLD, FAINT, GOOD, KEY, PLAIN, SELECTED};

pub(in crate::tui) struct Import {
    book: Book,
    path: PathBuf,
    sheet: usize,
    preview: Preview,
    pub(super) column: usize,
    /// The line as the roles stand.
    outcome: Result<Loaded>,
    scroll: Scroll,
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
            scroll: Scroll::default(),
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

    pub(super) fn keys(&self) -> Keys {
        let mut keys = vec![
            ("←→", "column", Action::Right),
            ("↑↓", "what it holds", Action::Down),
            ("Enter", "import", Action::Enter),
            ("Esc", "cancel", Action::Back),
        ];
        keys.splice(
            2..2,
            (self.book.sheet_names().len() > 1).then_some(("Tab", "next sheet", Action::Next)),
        );
        keys
    }

    pub(super) fn act(mut self: Box<Self>, app: &mut App, action: Action) -> Result<()> {
        let (sheets, mut outcome) = (self.book.sheet_names().len(), Ok(()));
        match (
            action.step(self.column, self.preview.roles.len(), HORIZONTAL),
            action,
            &self.outcome,
        ) {
            (Some(moved), ..) => self.column = moved,
            (_, Action::Up | Action::Down, _) if !self.preview.roles.is_empty() => {
                self.preview.roles[self.column] = neighbour(
                    &Role::all(),
                    self.preview.roles[self.column],
                    action == Action::Down,
                );
                self.read();
            }
            (_, Action::Next | Action::Previous, _) => {
                self.sheet = (self.sheet
                    + if action == Action::Next {
                        1
                    } else {
                        sheets - 1
                    })
                    % sheets;
                self.preview = self.book.preview(self.sheet).unwrap_or(self.preview);
                self.column = 0;
                self.read();
            }
            (_, Action::Enter, Ok(loaded)) => {
                // The dialog has shown how the table was read, and its notices.
                app.take_in(
                    Loaded {
                        notices: Vec::new(),
                        ..loaded.clone()
                    },
                    &self.path,
                );
                return Ok(());
            }
            (_, Action::Enter, Err(error)) => outcome = Err(error.clone()),
            _ => {}
        }
        app.dialog = Some(Dialog::Import(self));
        outcome
    }

    pub(super) fn draw(&self, canvas: &mut Canvas) {
        let (names, file) = (
            self.book.sheet_names(),
            self.path.file_name().unwrap_or_default().to_string_lossy(),
        );
        let sheet = if names.len() > 1 {
            format!(
                ", sheet {} of {}: {}",
                self.sheet + 1,
                names.len(),
                names[self.sheet]
            )
        } else {
            String::new()
        };
        let (all_width, all_height) = canvas.size();
        let mut canvas = window(
            canvas,
            &format!("Import {file}{sheet}"),
            (all_width - 4).min(130),
            all_height.min(self.preview.rows.len() as i32 + 8),
        );
        let (
            (width, height),
            Preview {
                headers,
                rows,
                roles,
            },
        ) = (canvas.size(), &self.preview);
        let (verdict, style) = match &self.outcome {
            Ok(Loaded { line, notices, .. }) => {
                let links: usize = line.tasks.iter().map(|task| task.after.len()).sum();
                let size = format!(
                    "✓ {}, {}, {}.",
                    counted(line.tasks.len(), "task"),
                    counted(line.models.len(), "model"),
                    counted(links, "precedence link")
                );
                (format!("{size} {}", sentences(&notices[1..])), GOOD)
            }
            Err(error) => (
                format!("✕ {}", summary::sentence(&error.to_string())),
                ALARM,
            ),
        };
        let bottom = height - (wrap(&verdict, width).len() as i32).min(4);
        canvas.paragraph(0, bottom, &verdict, style);
        if headers.is_empty() {
            return canvas
                .part([0, 0, width, bottom])
                .hint("This sheet is empty.");
        }
        let size = |column: usize| {
            rows.iter()
                .map(|row| width_of(&row.1[column]))
                .fold(width_of(&headers[column]), i32::max)
                .min(20)
                .max(width_of(&roles[column].label()) + 2)
                + 1
        };
        let mut x = 5;
        for column in self.scroll.first_fitting(self.column, width - x, size)..headers.len() {
            if x >= width {
                x += size(column);
                break;
            }
            let (is_chosen, is_used) = (column == self.column, roles[column] != Role::Ignored);
            let role = if is_chosen {
                format!("‹{}›", roles[column].label())
            } else {
                roles[column].label().into()
            };
            canvas.cell(
                x,
                0,
                size(column) - 1,
                &role,
                if is_chosen {
                    SELECTED
                } else if is_used {
                    KEY
                } else {
                    FAINT
                },
            );
            canvas.cell(x, 1, size(column) - 1, &headers[column], BOLD);
            rows.iter().zip(2..bottom - 1).for_each(|(row, y)| {
                canvas.cell(
                    x,
                    y,
                    size(column) - 1,
                    &row.1[column],
                    if is_used { PLAIN } else { FAINT },
                );
            });
            canvas.hit([x, 0, size(column), bottom], Hit::Cell(0, column));
            x += size(column);
        }
        if x > width + 1 {
            canvas.right(width, bottom - 1, "more columns →", FAINT);
        }
        rows.iter()
            .zip(2..bottom - 1)
            .for_each(|(row, y)| canvas.right(4, y, &row.0.to_string(), FAINT));
    }
}
