//! Choosing a file to open or to write.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Dialog, Keys, Question, window};
use crate::error::{Result, refuse};
use crate::files;
use crate::tui::actions::files::Next;
use crate::tui::app::App;
use crate::tui::canvas::{Canvas, Hit, Scroll, width_of};
use crate::tui::keymap::{Action, VERTICAL};
use crate::tui::model::record::Record;
use crate::tui::theme::{ACCENT, BOLD, FAINT, PLAIN, SELECTED};
use crate::tui::widgets::entry::Entry;

const KNOWN: [&str; 11] = [
    "json", "csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "alb", "in2", "html",
];
const MOST_ENTRIES: usize = 20_000;

pub(in crate::tui) enum Purpose {
    Open,
    /// Each save may have something waiting for it, such as quitting.
    SaveLine(Option<Next>),
    Export(Rc<Record>, Option<Next>),
}

pub(in crate::tui) struct Browser {
    purpose: Purpose,
    folder: PathBuf,
    /// Whether each is a file, and its name; so folders sort first.
    entries: Vec<(bool, String)>,
    /// `None` while the typed name is what counts.
    selected: Option<usize>,
    name: Entry,
    /// The extension for a name typed without one.
    extension: String,
    scroll: Scroll,
}

impl Browser {
    pub fn new(purpose: Purpose, folder: PathBuf, name: &str) -> Self {
        let (entries, scroll, extension) = (
            Vec::new(),
            Scroll::default(),
            files::extension(Path::new(name)),
        );
        let mut browser = Self {
            purpose,
            folder: PathBuf::new(),
            entries,
            selected: None,
            name: Entry::offering(name),
            extension,
            scroll,
        };
        browser.enter(folder);
        browser
    }

    fn enter(&mut self, folder: PathBuf) {
        let found = std::fs::read_dir(&folder)
            .into_iter()
            .flatten()
            .flatten()
            .take(MOST_ENTRIES);
        let entries = found.map(|entry| {
            (
                !entry.path().is_dir(),
                entry.file_name().to_string_lossy().into_owned(),
            )
        });
        self.entries = entries
            .filter(|(is_file, name)| {
                !name.starts_with('.')
                    && (!is_file || KNOWN.contains(&files::extension(Path::new(name)).as_str()))
            })
            .collect();
        self.entries
            .sort_by_key(|(is_file, name)| (*is_file, name.to_lowercase()));
        self.entries
            .splice(..0, folder.parent().map(|_| (false, "..".into())));
        let first_file = self
            .entries
            .iter()
            .position(|(is_file, _)| *is_file)
            .unwrap_or(0);
        self.selected = (matches!(self.purpose, Purpose::Open) && !self.entries.is_empty())
            .then_some(first_file);
        self.folder = folder;
    }

    pub(super) fn entry(&mut self) -> &mut Entry {
        &mut self.name
    }

    /// When opening, typing picks the first entry that begins so.
    pub(super) fn typed(&mut self) {
        let typed = self.name.text().to_lowercase();
        let begins = |(_, name): &(bool, String)| {
            matches!(self.purpose, Purpose::Open) && name.to_lowercase().starts_with(&typed)
        };
        self.selected = self
            .entries
            .iter()
            .position(begins)
            .filter(|_| typed.is_empty() || !self.folder.join(self.name.text()).exists());
    }

    /// Returns whether it was selected already.
    pub(super) fn select(&mut self, row: usize) -> bool {
        self.selected.replace(row) == Some(row)
    }

    fn path(&self) -> PathBuf {
        let name = self
            .selected
            .map_or(self.name.text().trim().trim_matches(['"', '\'']), |row| {
                &self.entries[row].1
            });
        match (name.strip_prefix("~/"), dirs::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => self.folder.join(name),
        }
    }

    pub(super) fn keys(&self) -> Keys {
        let verb = if matches!(self.purpose, Purpose::Open) || self.path().is_dir() {
            "open"
        } else {
            "save"
        };
        vec![
            ("Enter", verb, Action::Enter),
            ("↑↓", "choose a folder or a file", Action::Down),
            ("Esc", "cancel", Action::Back),
        ]
    }

    pub(super) fn act(mut self, app: &mut App, action: Action) -> Result<()> {
        let mut path = self.path();
        match (
            action.step(self.selected.unwrap_or(0), self.entries.len(), VERTICAL),
            action,
        ) {
            (Some(_), Action::Up)
                if self.selected.is_none_or(|row| row == 0) && !self.name.text().is_empty() =>
            {
                self.selected = None;
            }
            (Some(moved), _) if !self.entries.is_empty() => {
                self.selected = Some(self.selected.map_or(0, |_| moved));
            }
            (_, Action::Enter) if path.is_dir() => {
                if self.selected.is_none() || matches!(self.purpose, Purpose::Open) {
                    self.name = Entry::amending("");
                }
                self.enter(std::fs::canonicalize(&path).unwrap_or(path));
            }
            (_, Action::Enter) if matches!(self.purpose, Purpose::Open) => {
                let outcome = app.open_picked(path);
                return outcome.inspect_err(|_| app.dialog = Some(Dialog::Browser(self)));
            }
            (_, Action::Enter) => {
                if path.extension().is_none() {
                    path.set_extension(&self.extension);
                }
                return self.ask_or_write(app, path);
            }
            _ => {}
        }
        app.dialog = Some(Dialog::Browser(self));
        Ok(())
    }

    fn ask_or_write(self, app: &mut App, path: PathBuf) -> Result<()> {
        let allowed = app.check_target(&path, &self.purpose).and_then(|()| {
            match (&self.purpose, files::extension(&path)) {
                (Purpose::Export(..), extension)
                    if extension != "json" && !crate::report::is_format(&extension) =>
                {
                    refuse!("end the name with .html, .xlsx, .csv, .txt or .json")
                }
                _ => Ok(()),
            }
        });
        match allowed {
            Err(_) => app.dialog = Some(Dialog::Browser(self)),
            Ok(()) if path.exists() => {
                app.dialog = Some(Dialog::Question(Question::Overwrite(path, Box::new(self))));
            }
            Ok(()) => return self.write(app, &path),
        }
        allowed
    }

    /// If that fails, the dialog stays open for another try.
    pub(super) fn write(mut self, app: &mut App, path: &Path) -> Result<()> {
        app.write(path, std::mem::replace(&mut self.purpose, Purpose::Open))
            .map_err(|(error, purpose)| {
                app.dialog = Some(Dialog::Browser(Self { purpose, ..self }));
                error
            })
    }

    pub(super) fn draw(&self, canvas: &mut Canvas) {
        let title = match self.purpose {
            Purpose::Open => "Open a line, a spreadsheet or a saved result",
            Purpose::SaveLine(_) => "Save the line: .json or .xlsx; .csv or .alb hold less",
            Purpose::Export(..) if self.extension == "json" => {
                "Save the result as .json, to open it again later"
            }
            Purpose::Export(..) => "Write a report: .html to print, .xlsx, .csv or .txt",
        };
        let mut canvas = window(canvas, title, 68, (canvas.size().1 - 6).clamp(8, 20));
        let ((width, height), folder) = (canvas.size(), self.folder.to_string_lossy());
        let tail = folder
            .char_indices()
            .map(|(place, _)| &folder[place..])
            .find(|tail| width_of(tail) < width - 8)
            .unwrap_or_default();
        canvas.text(0, 0, "Folder", FAINT);
        canvas.text(
            7,
            0,
            &format!("{}{tail}", if tail.len() < folder.len() { "…" } else { "" }),
            PLAIN,
        );
        canvas.text(0, 1, "Name", BOLD);
        self.name.draw(&mut canvas, 7, 1, width - 7);
        for (row, y) in self
            .scroll
            .window(self.selected.unwrap_or(0), self.entries.len(), height - 3)
            .zip(3..)
        {
            let ((is_file, name), is_selected) = (&self.entries[row], self.selected == Some(row));
            let style = if is_selected {
                SELECTED
            } else if *is_file {
                PLAIN
            } else {
                ACCENT
            };
            canvas.cell(
                0,
                y,
                width,
                &format!(
                    "{} {name}{}",
                    if is_selected { "▸" } else { " " },
                    if *is_file { "" } else { "/" }
                ),
                style,
            );
            canvas.hit([0, y, width, 1], Hit::Row(row));
        }
    }
}
