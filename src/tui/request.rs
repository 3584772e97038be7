//! What screens and dialogs ask the application to do. They change nothing else themselves.

use std::path::PathBuf;
use std::rc::Rc;

use super::action::{Action, ScreenId};
use super::model::document::{Document, Edit};
use super::model::fields::Field;
use super::model::goal::Goal;
use super::model::merge::merge;
use super::model::record::Record;
use super::model::recovery::Orphan;
use super::model::setup::Setup;
use super::model::tables::TaskField;
use super::model::wording::sentences;
use crate::error::Result;
use crate::files::sheet::{Book, Choices};
use crate::files::{Example, Loaded, SavedPlan};
use crate::line::{Line, Place};
use crate::solve::Outcome;
use crate::study::Design;

/// They are carried out in order, and the first that fails ends them.
pub(super) type Requests = Vec<Request>;

pub(super) enum Request {
    /// Do what the action does on every screen, if anything.
    Global(Action),
    Say(String),
    Show(ScreenId),
    /// Show the line's first problem; or the Solve screen, if it has none.
    ShowProblemOrSolve,
    Focus(Focus),
    /// Put a screen back as it was at first.
    Reset(ScreenId),
    /// Ask for text to find, and offer this.
    AskWhatToFind(String),
    Find(String),
    InspectStation(Rc<Record>, usize),
    ListMoves(Rc<Record>),
    /// Ask who is to stand at this station.
    AskWhoToSwap(Rc<Record>, usize),
    /// Ask for the takt that the fewest operators need, and then improve the line.
    AskForTakt,

    Edit(Box<Edit>),
    /// Show a result that the user has made from another, in a way that can be undone.
    ChangeResult {
        record: Box<Record>,
        /// Whether the last edit belongs to this change, and is undone with it.
        edited_line: bool,
    },
    /// Show an earlier result, on the screen that suits it.
    Restore(Rc<Record>),
    ShowToday,
    /// The same after an edit that brought today's plan, and that undoing there takes back.
    WelcomeToday,
    ShowSaved(SavedPlan),
    /// A plan that is gone from the list is no longer shown.
    SetPlans(Vec<SavedPlan>),

    /// Change one setting, also in the running search if it can follow.
    Set(Field, String),
    UseSetup(Box<Setup>),
    Solve(Box<Setup>),
    Study {
        design: Box<Design>,
        /// Where each run is appended.
        file: Option<PathBuf>,
        /// The figure to analyse, if not the goal's own.
        response: Option<String>,
    },
    Scatter,

    /// Leave the present line, after a question if any work is unsaved.
    Leave(Next),
    SaveAndLeave(Next),
    DiscardAndLeave(Next),
    /// Open a line or a result, whichever the file holds.
    Open(PathBuf),
    PasteOrders(String),
    /// Ask for the file of a skills matrix.
    AskForSkills,
    OpenSkills(PathBuf),
    /// Give the line the workers of this matrix, after a question if its meaning is not plain.
    ReadSkills(Book, Box<Choices>),
    /// Ask what each of its levels means, and offer those of the second choices.
    AskForLevels(Book, Box<[Choices; 2]>),
    /// Ask how far the day has got, and then sequence the orders for this goal.
    AskAboutDay(Goal),
    Import(Box<Loaded>, PathBuf),
    /// Show pasted cells in the import dialog.
    ReviewPaste(Book, Box<Choices>),
    /// After a question, if it is the line's own file and that has changed on disk.
    Write(Save, PathBuf),
    /// Write over a file that has changed on disk.
    Overwrite(Save, PathBuf),
    /// Leave a file that has changed on disk, and write under a free name beside it.
    KeepBoth(Save, PathBuf),
    Recover(Box<Orphan>),
    DiscardRecoveryCopy(Box<Orphan>),
}

impl Request {
    /// Those that take a pasted table into the line.
    pub fn to_paste(loaded: &Loaded, document: &Document) -> Result<Requests> {
        let mut notices = loaded.notices.clone();
        let edit = document.edited(|line| {
            notices.insert(0, merge(line, &loaded.line)? + "; Ctrl-Z undoes it");
            Ok(())
        })?;
        let brings_today = edit.line().has_current_plan() && !document.line().has_current_plan();
        let mut requests = vec![edit.into(), Self::Say(sentences(&notices))];
        requests.extend(brings_today.then_some(Self::WelcomeToday));
        Ok(requests)
    }
}

impl From<Edit> for Request {
    fn from(edit: Edit) -> Self {
        Self::Edit(Box::new(edit))
    }
}

/// Something to bring into view. Every screen is told, and the one that shows such things acts.
#[derive(Clone, Copy)]
pub(super) enum Focus {
    /// The table of the line, ready for typing.
    Table,
    Place(Place),
    Task(usize),
    /// Columns of the Tasks table, which it shows from now on even if they are empty.
    Columns(&'static [&'static TaskField]),

    Plan,
    /// The staffing table, or that of moves or crossings.
    Rows,
    LastRun,
    LastTwoRuns,
    Study,
}

impl Focus {
    /// A table is in view for as long as it is the latest result.
    pub fn on(outcome: &Outcome) -> Self {
        outcome.rows().map_or(Self::Plan, |_| Self::Rows)
    }
}

/// What comes once the present line has been saved or given up.
#[derive(Clone)]
pub(super) enum Next {
    Quit,
    New,
    Example(&'static Example),
    Open(PathBuf),
    Generated(Box<Line>),
}

#[derive(Clone)]
pub(super) struct Save {
    pub content: Content,
    /// What waits for it, such as quitting.
    pub then: Option<Next>,
}

#[derive(Clone)]
pub(super) enum Content {
    /// With its plans.
    Line,
    /// As JSON or as a report, by the ending of the file's name.
    Result(Rc<Record>),
    /// The orders in the launch order of this result.
    LaunchList(Rc<Record>),
}
