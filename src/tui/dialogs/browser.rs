//! Choosing a file to open or to write.

use std::path::{Path, PathBuf};

use crossterm::event::KeyEvent;

use super::dialog::{Dialog, Response};
use super::window::{question, window};
use crate::error::{Result, refuse};
use crate::files::atomic;
use crate::tui::action::{Action, VERTICAL};
use crate::tui::canvas::{Canvas, Hit, pointer, width_of};
use crate::tui::keymap::KeyHint;
use crate::tui::model::view::View;
use crate::tui::request::{Content, Request, Save};
use crate::tui::theme::{ACCENT, BOLD, FAINT, PLAIN, SELECTED};
use crate::tui::widgets::entry::Entry;
use crate::{files, report};

const KNOWN: [&str; 11] = [
    "json", "csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "alb", "in2", "html",
];
/// A huge folder must not hold up the keys.
const MOST_ITEMS: usize = 20_000;
const WIDTH: i32 = 68;
const LABEL_WIDTH: i32 = 7;

/// A file or a folder.
struct Item {
    is_file: bool,
    name: String,
}

pub(in crate::tui) struct Browser {
    /// `None` when a file is to be opened.
    save: Option<Save>,
    /// The title when a file is to be opened.
    purpose: &'static str,
    /// What becomes of the file that is opened.
    request: fn(PathBuf) -> Request,
    folder: PathBuf,
    items: Vec<Item>,
    /// `None` while the typed name is what counts.
    selected: Option<usize>,
    name: Entry,
    /// The extension for a name typed without one.
    extension: String,
    /// A file that exists already, while the user is asked whether to replace it.
    replacing: Option<PathBuf>,
}

impl Browser {
    pub fn to_open(folder: PathBuf) -> Self {
        Self::to_pick(folder, "Open a line, a spreadsheet or a saved result")
    }

    pub fn to_pick(folder: PathBuf, purpose: &'static str) -> Self {
        Self {
            purpose,
            ..Self::new(None, folder, "")
        }
    }

    pub fn requesting(self, request: fn(PathBuf) -> Request) -> Self {
        Self { request, ..self }
    }

    pub fn to_save(save: Save, folder: PathBuf, name: &str) -> Self {
        Self::new(Some(save), folder, name)
    }

    fn new(save: Option<Save>, folder: PathBuf, name: &str) -> Self {
        let mut browser = Self {
            save,
            purpose: "",
            request: Request::Open,
            folder: PathBuf::new(),
            items: Vec::new(),
            selected: None,
            name: Entry::offering(name),
            extension: files::extension(Path::new(name)),
            replacing: None,
        };
        browser.enter(folder);
        browser
    }

    fn is_opening(&self) -> bool {
        self.save.is_none()
    }

    fn enter(&mut self, folder: PathBuf) {
        self.items = items_in(&folder);
        let first_file = self.items.iter().position(|item| item.is_file).unwrap_or(0);
        self.selected = (self.is_opening() && !self.items.is_empty()).then_some(first_file);
        self.folder = folder;
    }

    /// When opening, typing picks the first item that begins so.
    fn follow_typing(&mut self) {
        let typed = self.name.text().to_lowercase();
        let begins =
            |item: &Item| self.is_opening() && item.name.to_lowercase().starts_with(&typed);
        self.selected = self
            .items
            .iter()
            .position(begins)
            .filter(|_| typed.is_empty() || !self.folder.join(self.name.text()).exists());
    }

    fn path(&self) -> PathBuf {
        let name = match self.selected {
            Some(row) => &self.items[row].name,
            None => self.name.text().trim().trim_matches(['"', '\'']),
        };
        match (name.strip_prefix("~/"), dirs::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => self.folder.join(name),
        }
    }

    fn move_selection(&mut self, action: Action) {
        let row = self.selected.unwrap_or(0);
        match action.step(row, self.items.len(), VERTICAL) {
            Some(_) if action == Action::Up && row == 0 && !self.name.text().is_empty() => {
                self.selected = None;
            }
            Some(moved) if !self.items.is_empty() => {
                self.selected = Some(self.selected.map_or(0, |_| moved));
            }
            _ => {}
        }
    }

    fn choose(&mut self, view: View) -> Result<Response> {
        let mut path = self.path();
        if path.is_dir() {
            if self.selected.is_none() || self.is_opening() {
                self.name = Entry::amending("");
            }
            self.enter(std::fs::canonicalize(&path).unwrap_or(path));
            return Ok(Response::Stay);
        }
        let Some(save) = &self.save else {
            return Ok(Response::Submit(vec![(self.request)(path)]));
        };
        if path.extension().is_none() {
            path.set_extension(&self.extension);
        }
        let is_for_line = matches!(save.content, Content::Line);
        view.document.check_target(&path, is_for_line)?;
        let extension = files::extension(&path);
        let orders = view.setup.day.as_ref().and_then(|day| day.file.as_deref());
        if orders.is_some_and(|orders| atomic::is_same_file(orders, &path)) {
            refuse!("the orders were read from this file; choose another name");
        }
        let is_for_result = matches!(save.content, Content::Result(_));
        if is_for_result && extension != "json" && !report::is_format(&extension) {
            refuse!("end the name with .html, .xlsx, .csv, .txt or .json");
        }
        if path.exists() {
            self.replacing = Some(path);
            return Ok(Response::Stay);
        }
        Ok(Response::Submit(vec![Request::Write(save.clone(), path)]))
    }

    fn answer_about_replacing(&mut self, action: Action) -> Response {
        match action {
            Action::Answer('y' | 'Y') => {
                if let Some((save, path)) = self.save.clone().zip(self.replacing.take()) {
                    return Response::Submit(vec![Request::Write(save, path)]);
                }
            }
            Action::Back | Action::Answer('n' | 'N') => self.replacing = None,
            _ => {}
        }
        Response::Stay
    }

    fn title(&self) -> &'static str {
        match self.save.as_ref().map(|save| &save.content) {
            None => self.purpose,
            Some(Content::Line) => "Save the line: .json holds its plans; .xlsx and .csv do not",
            Some(Content::LaunchList(_)) => "Write the launch list: .xlsx, .csv or .tsv",
            Some(Content::Result(_)) if self.extension == "json" => {
                "Save the result as .json, to open it again later"
            }
            Some(Content::Result(_)) => "Write a report: .html to print, .xlsx, .csv or .txt",
        }
    }
}

/// The way up, then the folders, then the files of known kinds.
fn items_in(folder: &Path) -> Vec<Item> {
    let is_known = |name: &str| KNOWN.contains(&files::extension(Path::new(name)).as_str());
    let found = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut items: Vec<Item> = found
        .take(MOST_ITEMS)
        .map(|entry| Item {
            is_file: !entry.path().is_dir(),
            name: entry.file_name().to_string_lossy().into_owned(),
        })
        .filter(|item| !item.name.starts_with('.') && (!item.is_file || is_known(&item.name)))
        .collect();
    items.sort_by_key(|item| (item.is_file, item.name.to_lowercase()));
    if folder.parent().is_some() {
        items.insert(
            0,
            Item {
                is_file: false,
                name: "..".into(),
            },
        );
    }
    items
}

impl Dialog for Browser {
    fn draw(&self, canvas: &mut Canvas) {
        if let Some(path) = &self.replacing {
            let text = format!("{} exists already.", path.display());
            return question(canvas, "Replace the file?", &text, &self.keys());
        }
        let mut canvas = window(
            canvas,
            self.title(),
            WIDTH,
            (canvas.size().1 - 6).clamp(8, 20),
        );
        let (width, height) = canvas.size();
        let folder = self.folder.to_string_lossy();
        let tail = folder
            .char_indices()
            .map(|(place, _)| &folder[place..])
            .find(|tail| width_of(tail) < width - LABEL_WIDTH - 1)
            .unwrap_or_default();
        let ellipsis = if tail.len() < folder.len() { "…" } else { "" };
        canvas.text(0, 0, "Folder", FAINT);
        canvas.text(LABEL_WIDTH, 0, &format!("{ellipsis}{tail}"), PLAIN);
        canvas.text(0, 1, "Name", BOLD);
        self.name
            .draw(&mut canvas, LABEL_WIDTH, 1, width - LABEL_WIDTH);
        let selected = self.selected.unwrap_or(0);
        let rows = canvas
            .scrolls()
            .visible("files", selected, self.items.len(), height - 3);
        for (row, y) in rows.zip(3..) {
            let item = &self.items[row];
            let is_selected = self.selected == Some(row);
            let (slash, style) = if item.is_file {
                ("", PLAIN)
            } else {
                ("/", ACCENT)
            };
            let text = format!("{} {}{slash}", pointer(is_selected), item.name);
            canvas.cell(
                0,
                y,
                width,
                &text,
                if is_selected { SELECTED } else { style },
            );
            canvas.hit([0, y, width, 1], Hit::Row(row));
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        if self.replacing.is_some() {
            return vec![
                KeyHint::new("y", "replace it", Action::Answer('y')),
                KeyHint::new("Esc", "choose another name", Action::Back),
            ];
        }
        let verb = if self.is_opening() || self.path().is_dir() {
            "open"
        } else {
            "save"
        };
        vec![
            KeyHint::new("Enter", verb, Action::Enter),
            KeyHint::new("↑↓", "choose a folder or a file", Action::Down),
            KeyHint::new("Esc", "cancel", Action::Back),
        ]
    }

    fn act(&mut self, action: Action, view: View) -> Result<Response> {
        if self.replacing.is_some() {
            return Ok(self.answer_about_replacing(action));
        }
        if action == Action::Enter {
            return self.choose(view);
        }
        self.move_selection(action);
        Ok(Response::usual(action))
    }

    /// A click on the selected item chooses it.
    fn click(&mut self, hit: Hit, view: View) -> Result<Response> {
        if let Hit::Row(row) = hit
            && self.replacing.is_none()
            && row < self.items.len()
            && self.selected.replace(row) == Some(row)
        {
            return self.choose(view);
        }
        Ok(Response::Stay)
    }

    fn take_key(&mut self, key: KeyEvent) -> bool {
        let taken = self.replacing.is_none() && self.name.take_key(key);
        if taken {
            self.follow_typing();
        }
        taken
    }

    fn paste(&mut self, text: &str) -> bool {
        let taken = self.replacing.is_none();
        if taken {
            self.name.paste(text);
            self.follow_typing();
        }
        taken
    }
}
