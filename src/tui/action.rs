//! What a key or a click asks for.

use strum::{Display, IntoStaticStr, VariantArray};

/// The screens, in the order of their tabs. A screen's number is its key.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
pub(super) enum ScreenId {
    Start,
    Line,
    Solve,
    Stations,
    Sequence,
    Timeline,
    Runs,
    Orders,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Show(ScreenId),
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    First,
    Last,
    FirstColumn,
    LastColumn,
    Next,
    Previous,
    Enter,
    Back,
    Help,
    Quit,
    Mouse,
    Solve,
    SolveAuto,
    Published,
    Step,
    Stop,
    Reheat,
    Slower,
    Faster,
    Staffing,
    Rebalance,
    Resequence,
    Level,
    Layouts,
    Risks,
    Simulate,
    Team,
    Fragility,
    Swap,
    Study,
    Adopt,
    Generate,
    New,
    Open,
    Save,
    SaveAs,
    SaveResult,
    Report,
    NamelessReport,
    Undo,
    Redo,
    NextTable,
    EditCell,
    ClearCell,
    AddRow,
    DuplicateRow,
    DeleteRow,
    AddColumn,
    DropReading,
    CopyTimes,
    RowUp,
    RowDown,
    Find,
    FindNext,
    NextProblem,
    Earlier,
    Later,
    Play,
    Move,
    Fix,
    ZoomIn,
    ZoomOut,
    Compare,
    Improve,
    MakeCurrent,
    Plans,
    NextBars,
    NextPane,
    StandardWork,
    Equipment,
    NextShift,
    PreviousShift,
    Moves,
    FewestStops,
    EvenMix,
    Export,
    /// A dialog's own key.
    Answer(char),
}

/// The items of a list that `PageUp` and `PageDown` pass.
const PAGE: usize = 10;

pub(super) const VERTICAL: [Action; 2] = [Action::Up, Action::Down];
pub(super) const HORIZONTAL: [Action; 2] = [Action::Left, Action::Right];

impl Action {
    /// Where this takes the selection in a list, if it is a move along one.
    pub fn step(self, selected: usize, count: usize, [back, on]: [Self; 2]) -> Option<usize> {
        let moved = match self {
            _ if self == back => selected.saturating_sub(1),
            _ if self == on => selected + 1,
            Self::PageUp => selected.saturating_sub(PAGE),
            Self::PageDown => selected + PAGE,
            Self::First => 0,
            Self::Last => count,
            _ => return None,
        };
        Some(moved.min(count.saturating_sub(1)))
    }
}
