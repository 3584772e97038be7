//! The one table of keys. It drives dispatch, the footer, the help and the key reference.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::action::{Action, ScreenId};

/// Where a key works.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    On(ScreenId),
    /// In the Line screen's table, where letters and digits go into the cell.
    Cells,
    Typing,
    Moving,
    Dialog,
    /// On every screen, unless letters and digits are being typed.
    Screens,
    Always,
}

/// What a screen is in the middle of, which decides the keys that work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Normal,
    InTable,
    Typing,
    /// As in a spreadsheet, Enter and the table's other keys accept the text and then act.
    TypingInCell,
    Moving,
}

impl Mode {
    pub fn is_typing(self) -> bool {
        matches!(self, Self::Typing | Self::TypingInCell)
    }

    /// The tables of keys that apply, the innermost first.
    pub fn contexts(self, screen: ScreenId) -> Vec<Context> {
        match self {
            Self::Normal => vec![Context::On(screen), Context::Screens, Context::Always],
            Self::InTable => vec![Context::Cells, Context::Always],
            Self::Typing | Self::TypingInCell => vec![Context::Typing, Context::Always],
            Self::Moving => vec![Context::Moving, Context::Always],
        }
    }
}

pub(super) struct Binding {
    pub context: Context,
    /// Each key's name, and what it does. The footer shows the names up to the first that repeats
    /// an action.
    pub keys: &'static [(&'static str, Action)],
    /// For the footer; empty keeps it to the help.
    pub label: &'static str,
    pub help: &'static str,
}

/// Keys as the footer offers them. A click on them is the action.
pub(super) struct KeyHint {
    pub keys: String,
    pub label: &'static str,
    pub action: Action,
}

impl KeyHint {
    pub fn new(keys: impl Into<String>, label: &'static str, action: Action) -> Self {
        Self {
            keys: keys.into(),
            label,
            action,
        }
    }
}

macro_rules! bindings {
    ($($context:expr => {
        $([$($key:literal $action:expr),*] $label:literal $help:literal;)*
    })*) => {
        &[$($(Binding {
            context: $context,
            keys: &[$(($key, $action)),*],
            label: $label,
            help: $help,
        },)*)*]
    };
}

#[allow(clippy::enum_glob_use, reason = "the table reads best bare")]
pub(super) const BINDINGS: &[Binding] = {
    use Action::*;
    use Context::*;
    bindings! {
        On(ScreenId::Start) => {
            ["↑" Up, "↓" Down] "choose" "Choose an example or a way to begin";
            ["Enter" Enter, "Space" Enter] "open" "Open it";
        }
        On(ScreenId::Line) => {
            ["Enter" Enter, "↑" Up, "↓" Down, "←" Left, "→" Right] "edit" "Go into the table";
            ["Tab" NextTable, "Ctrl-T" NextTable] "next table"
                "Tasks, models, line, zoning, conveyor, people";
            ["Ctrl-U" AddColumn, "+" AddColumn] "add column"
                "Add walking, machines, variation, tools, people and more";
            ["Ctrl-L" CopyTimes] "copy times" "Give a model with no work the times of another";
        }
        Cells => {
            ["Esc" Back] "leave table" "Leave the table, so that 1 to 7 and the letters work again";
            ["Space" Solve] "solve" "Start, pause or resume the search";
            ["Ctrl-L" CopyTimes] "copy times" "Give a model with no work the times of another";
            ["Ctrl-X" DropReading] "drop reading" "Drop the task's odd stopwatch reading";
            ["↑" Up, "↓" Down, "←" Left, "→" Right] "" "Move by cell; typing replaces the cell";
            ["Enter" Enter, "Tab" Next, "Shift-Tab" Previous] "" "Go on: down, right or left";
            ["Home" FirstColumn, "End" LastColumn] ""
                "Go to the first or last column; pressed again, to that row";
            ["Ctrl-Home" First, "Ctrl-End" Last] "" "Go to the first or last row";
            ["F2" EditCell, "Ctrl-E" EditCell] "amend" "Amend the cell instead of replacing it";
            ["Del" ClearCell, "Backspace" ClearCell] "" "Clear the cell";
            ["Ctrl-T" NextTable] "next table" "Tasks, models, line, zoning, conveyor, people";
            ["Ctrl-R" AddRow, "Ins" AddRow] "add row"
                "Add a row below; or just type in the last, empty row";
            ["Ctrl-U" AddColumn] "add column"
                "Add walking, machines, variation, tools, people and more";
            ["Ctrl-D" DuplicateRow] "duplicate" "Duplicate the row";
            ["Ctrl-K" DeleteRow] "delete" "Delete the row, and whatever refers to it";
            ["Ctrl-P" NextProblem, "F8" NextProblem] "next problem" "Jump to the next problem";
            ["Ctrl-F" Find] "find" "Find text";
            ["F3" FindNext, "Ctrl-G" FindNext] "" "Find the next";
            ["Alt-↑" RowUp, "Alt-↓" RowDown, "Shift-↑" RowUp, "Shift-↓" RowDown] "reorder"
                "Move the row up or down";
        }
        Typing => {
            ["Enter" Enter, "↓" Down, "↑" Up] "accept" "Accept, and go down or up";
            ["Tab" Next, "Shift-Tab" Previous] "accept and go on" "Accept, and go right or left";
            ["Esc" Back] "cancel" "Keep the old value";
        }
        On(ScreenId::Solve) => {
            ["↑" Up, "↓" Down, "Tab" Down, "Shift-Tab" Up] "choose" "Choose the question or a setting";
            ["←" Left, "→" Right] "change"
                "Change it; a parameter takes effect in the running search";
            ["Enter" Enter] "type" "Type its value";
            ["p" Published] "papers' method" "Choose a method of the papers, or the next of them";
        }
        On(ScreenId::Stations) => {
            ["c" MakeCurrent] "accept" "Accept the plan as the line's current one";
            ["e" Moves] "moves" "List the tasks that move, from and to";
            ["y" NextBars] "view"
                "View the bars as a mean, as before, by value, worst cycle, model or cycle";
            ["k" StandardWork] "standard work"
                "Show the operator's combination table, then the machines' capacity";
            ["n" Equipment] "equipment" "Show each station's tools and its use of each limit";
            ["d" NextPane] "details"
                "With the bars: before and after, the line, idle time, figures, nothing";
            ["←" Left, "→" Right, "↑" Up, "↓" Down] "choose"
                "Choose a station and a task, or a row of a table";
            ["Enter" Enter] "open" "List the station's times, or load the row's plan";
            ["[" Earlier, "]" Later] "cycle" "Step through the cycles, or the models";
            ["p" Play] "play" "Play through the cycles";
            ["m" Move] "move" "Move the task; dragging it does the same";
            ["P" Swap] "swap people" "Put someone else at the station, and see the effect first";
            ["f" Fix] "fix" "Fix the task to its station, or free it; Space solves the rest";
            ["Tab" Next] "plan/table" "Switch between the plan and the latest table of plans";
        }
        Moving => {
            ["←" Left, "→" Right, "↑" Up, "↓" Down] "choose place"
                "Choose a place, and see the effect";
            ["Enter" Enter, "m" Enter] "put it there" "Make the change";
            ["Esc" Back] "cancel" "Leave it where it was";
        }
        On(ScreenId::Sequence) => {
            ["←" Left, "→" Right] "unit" "Choose a unit";
            ["m" Move] "move unit" "Swap the unit with another";
            ["↑" Up, "↓" Down] "frontier" "Choose a point of the frontier";
            ["Enter" Enter] "take it" "Take that point's order";
        }
        On(ScreenId::Timeline) => {
            ["Tab" Next] "all/one shift" "Switch between all shifts of a simulation and one of them";
            ["p" Play] "play" "Play the shift";
            ["n" NextShift, "N" PreviousShift] "next shift" "Go to the next shift, or the one before";
            ["[" Earlier, "]" Later] "next stop" "Jump from stop to stop";
            ["←" Left, "→" Right, "↑" Up, "↓" Down] "bar" "Choose a bar, and read its times";
            ["+" ZoomIn, "-" ZoomOut, "=" ZoomIn] "zoom" "Zoom in or out";
            ["PgUp" PageUp, "PgDn" PageDown] "pan" "Pan";
            ["c" Compare] "compare" "Compare with the starting order";
        }
        On(ScreenId::Runs) => {
            ["↑" Up, "↓" Down] "choose" "Choose a run, or scroll the study";
            ["Enter" Enter] "restore" "Restore the run's result and settings";
            ["c" Compare] "compare" "Mark the run, to compare others with it";
            ["Tab" Next, "→" Next, "←" Previous, "Shift-Tab" Previous] "view"
                "Curves, comparison, study, scatter";
            ["y" Study] "study" "Start a study of methods and parameters";
            ["u" Adopt] "use best" "Use the study's best setting";
        }
        On(ScreenId::Orders) => {
            ["w" FewestStops] "fewest stops" "Sequence the orders for the plan on show, or the conveyor";
            ["v" EvenMix] "even mix" "Sequence them for an even mix with few changeovers";
            ["e" Export] "export" "Write the launch list: .xlsx, .csv or .tsv";
            ["Enter" Enter] "open a list" "Open a list of orders; pasting one does the same";
            ["↑" Up, "↓" Down, "←" Left, "→" Right] "scroll" "Scroll the rows or the columns";
        }
        Dialog => {
            ["↑" Up, "↓" Down, "Tab" Next, "Shift-Tab" Previous, "←" Left, "→" Right] ""
                "Move within the dialog";
            ["Enter" Enter] "" "Accept";
            ["Esc" Back] "" "Close the dialog";
        }
        Screens => {
            ["Space" Solve] "solve" "Start, pause or resume the search";
            ["T" Team] "who is here" "Tick who is absent, and rebalance for those present";
            ["i" Improve] "improve" "Improve today's line: within its stations, with fewer, or move by move";
            ["o" Plans] "plans" "Name the plan on show, or open today's or a saved one";
            ["." Step] "step" "Take one step of the search";
            ["x" Stop] "stop" "Stop the search or the study, and keep the best so far";
            ["h" Reheat] "reheat" "Return to the starting temperature";
            ["<" Slower, ">" Faster] "speed" "Slow the search down, or speed it up";
            ["a" SolveAuto] "auto" "Solve with the method auto, at full speed";
            ["r" Report] "report" "Write a report with the operators' sheets: .html, .xlsx or .csv";
            ["R" NamelessReport] "" "Write the report without anyone's name";
            ["F" Fragility] "fragility" "Show what each absence costs, and the training that helps most";
            ["w" Resequence] "today's order"
                "Order today's demand on this plan or conveyor, and see where it stops";
            ["b" Rebalance] "rebalance" "Rebalance the plan with the fewest moves";
            ["t" Staffing] "staffing" "Make the table of operators against cycle time";
            ["v" Level] "level" "Level the demand, with weights of your choice";
            ["l" Layouts] "U or straight" "Compare the U with a straight line; with walking, for each crossing";
            ["u" Simulate] "simulate" "Run the plan for many shifts, with times that vary";
            ["z" Risks] "risks" "Make the table of operators against risk and output";
            ["s" SaveResult] "save result" "Save the result as JSON";
            ["g" Generate] "" "Generate a random line";
            [
                "1" Show(ScreenId::Line),
                "2" Show(ScreenId::Solve),
                "3" Show(ScreenId::Stations),
                "4" Show(ScreenId::Sequence),
                "5" Show(ScreenId::Timeline),
                "6" Show(ScreenId::Runs),
                "7" Show(ScreenId::Orders)
            ] "" "Go to a screen";
            ["Esc" Back] "" "Back out, at last to the start screen";
            ["M" Mouse] "" "Switch the mouse off or on";
            ["?" Help] "keys" "List the keys";
            ["q" Quit] "quit" "Quit";
        }
        Always => {
            ["PgUp" PageUp, "PgDn" PageDown, "Home" First, "End" Last] ""
                "Go a page on, or to either end";
            ["Ctrl-S" Save] "save" "Save the line with its plans";
            ["Ctrl-A" SaveAs, "F12" SaveAs] "" "Save the line under another name or format";
            ["Ctrl-O" Open] "" "Open a line, a table or a saved result";
            ["Ctrl-N" New] "" "Begin a new line";
            ["Ctrl-Z" Undo] "undo" "Undo";
            ["Ctrl-Y" Redo] "" "Redo";
            ["F5" Solve] "" "Start, pause or resume the search";
            ["F1" Help] "keys" "List the keys";
            ["Ctrl-Q" Quit, "Ctrl-C" Quit] "" "Quit";
        }
    }
};

impl Context {
    pub fn title(self) -> String {
        match self {
            Self::On(screen) => screen.to_string(),
            Self::Cells => "In the line's tables".into(),
            Self::Typing => "While typing".into(),
            Self::Moving => "While moving a task or a unit".into(),
            Self::Dialog => "In a dialog".into(),
            Self::Screens => "On every screen".into(),
            Self::Always => "Also while in a table".into(),
        }
    }
}

impl Binding {
    pub fn short_keys(&self) -> String {
        let first = self.keys[0];
        let distinct = (0..self.keys.len()).take_while(|&k| {
            self.keys[..k]
                .iter()
                .all(|earlier| earlier.1 != self.keys[k].1)
        });
        let names: Vec<&str> = distinct.map(|k| self.keys[k].0).collect();
        match &names[..] {
            _ if names.iter().all(|name| name.chars().count() == 1) => names.concat(),
            ["Alt-↑", ..] => "Alt-↑↓".into(),
            ["PgUp", second] => format!("PgUp/{second}"),
            _ => first.0.into(),
        }
    }

    pub fn all_keys(&self) -> String {
        self.keys
            .iter()
            .map(|key| key.0)
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// Some terminals send Ctrl-H for Backspace, so the two are one key.
pub(super) fn canonical(key: KeyEvent) -> KeyEvent {
    match key.code {
        KeyCode::Char('h' | 'H') if key.modifiers == KeyModifiers::CONTROL => {
            KeyCode::Backspace.into()
        }
        _ => key,
    }
}

/// The character that a key types, if any. Windows reports `AltGr` as Ctrl with Alt.
pub(super) fn typed(key: KeyEvent) -> Option<char> {
    let (control, alt) = (
        key.modifiers.contains(KeyModifiers::CONTROL),
        key.modifiers.contains(KeyModifiers::ALT),
    );
    match key.code {
        KeyCode::Char(character) if control == alt => Some(character),
        _ => None,
    }
}

fn name(key: KeyEvent) -> Option<String> {
    let base = match key.code {
        KeyCode::Char(' ') => "Space".into(),
        KeyCode::Char(character) if typed(key).is_some() => return Some(character.into()),
        KeyCode::Char(character) => character.to_uppercase().collect(),
        KeyCode::F(number) => format!("F{number}"),
        KeyCode::BackTab => return Some("Shift-Tab".into()),
        KeyCode::Up => "↑".into(),
        KeyCode::Down => "↓".into(),
        KeyCode::Left => "←".into(),
        KeyCode::Right => "→".into(),
        KeyCode::Enter => "Enter".into(),
        KeyCode::Tab => "Tab".into(),
        KeyCode::Esc => "Esc".into(),
        KeyCode::Delete => "Del".into(),
        KeyCode::Backspace => "Backspace".into(),
        KeyCode::Insert => "Ins".into(),
        KeyCode::PageUp => "PgUp".into(),
        KeyCode::PageDown => "PgDn".into(),
        KeyCode::Home => "Home".into(),
        KeyCode::End => "End".into(),
        _ => return None,
    };
    let held = [
        (KeyModifiers::CONTROL, "Ctrl-"),
        (KeyModifiers::ALT, "Alt-"),
        (KeyModifiers::SHIFT, "Shift-"),
    ];
    Some(format!(
        "{}{base}",
        held.iter()
            .find(|(modifier, _)| key.modifiers.contains(*modifier))
            .map_or("", |held| held.1)
    ))
}

/// The key's action in the first context that binds it.
pub(super) fn action(contexts: &[Context], key: KeyEvent) -> Option<Action> {
    let name = name(key)?;
    bindings(contexts)
        .flat_map(|binding| binding.keys)
        .find(|key| key.0 == name)
        .map(|key| key.1)
}

pub(super) fn bindings(contexts: &[Context]) -> impl Iterator<Item = &'static Binding> {
    contexts.iter().flat_map(|&context| {
        BINDINGS
            .iter()
            .filter(move |binding| binding.context == context)
    })
}
