//! What the searches may ask of a rule of the shop floor.

use super::Load;

/// A rule that each station must obey. Tasks have the problem's numbers.
///
/// [`Self::breaches`] alone makes every method obey it. The other answers let searches prune or
/// aim better, and each default is the one that prunes nothing.
pub(in crate::balance) trait Rule: Send + Sync {
    /// What a message calls it, as in "no plan keeps the zoning".
    fn name(&self) -> &'static str;

    /// How far a finished station is from obeying, in about the number of tasks that must move.
    /// Zero if it obeys. The load is never empty.
    fn breaches(&self, load: &Load, crew: usize) -> usize;

    /// False only if no station with this load and this task can obey, whatever else joins them,
    /// if it has at most this crew.
    fn admits(&self, _load: &Load, _task: usize, _crew: usize) -> bool {
        true
    }

    /// Which dominance rules may move the task.
    fn freedom(&self, _task: usize, _cycle_time: i64) -> Freedom {
        Freedom::Tied
    }

    fn properties(&self) -> Properties {
        Properties::default()
    }

    /// The tasks that must share a station with this one, itself among them, in rising order.
    /// Empty if it is alone. Searches move them as one, so each must be [`Freedom::Tied`].
    fn mates(&self, _task: usize) -> &[usize] {
        &[]
    }

    /// The stations, from 0 and rising, that may have the task; empty if any may. They are among the
    /// [`Properties::numbered_stations`].
    fn stations(&self, _task: usize) -> &[usize] {
        &[]
    }

    /// What no operator has more of than a limit, for the bin-packing bounds.
    fn amounts(&self) -> &[Amounts] {
        &[]
    }

    /// The operators of a station with these tasks: the most that any one of them calls for. It
    /// must not rise with the cycle time. See [`Properties::sets_crews`].
    fn crew(&self, _tasks: &[usize], _cycle_time: i64) -> usize {
        1
    }

    /// Each cycle time above `least` at which some task's crew falls to `operators` or fewer.
    fn crew_breakpoints(&self, _least: i64, _operators: usize) -> Vec<i64> {
        Vec::new()
    }
}

/// Something that adds up at a station, in millionths.
pub(in crate::balance) struct Amounts {
    pub of_task: Vec<i64>,
    pub limit: i64,
}

/// How freely a task may change stations, in a plan that obeys the rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::balance) enum Freedom {
    /// Taking it away may break the rule, so no dominance rule may move it.
    Tied,
    /// The rule survives taking it away, and adding it wherever [`Rule::admits`] says so. The
    /// maximal load rule may move it.
    Movable,
    /// The rule's answers are the same with it and without. Jackson's rule may swap two such tasks,
    /// and a local search need not ask again after moving one.
    Free,
}

/// What holds for a rule as a whole.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::balance) struct Properties {
    /// Whether it gives the same answers whichever leg each task is on.
    pub ignores_legs: bool,
    /// Whether it has [`Rule::crew`]s of more than one, and is never breached. Capacity then
    /// varies by station, so bin-packing bounds do not hold, and a plan may fail at a longer cycle.
    pub sets_crews: bool,
    /// The rule may read the [`Load::station`] of the first so many stations. All later ones are alike.
    pub numbered_stations: usize,
    /// The first so many of those must exist.
    pub required_stations: usize,
    /// Lower bounds on the stations, and on the operators, of any plan.
    pub least_stations: usize,
    pub least_operators: usize,
}

/// A line's rules, taken together. A line with none pays a test for an empty list.
pub(in crate::balance) struct Rules {
    all: Vec<Box<dyn Rule>>,
    pub properties: Properties,
    /// Whether some rule can be breached, and whether some task has mates.
    pub restricts: bool,
    pub has_mates: bool,
}

impl Rules {
    pub fn new(all: Vec<Box<dyn Rule>>, tasks: usize) -> Self {
        let each = || all.iter().map(|rule| rule.properties());
        let most = |of: fn(Properties) -> usize| each().map(of).max().unwrap_or(0);
        let required_stations = most(|p| p.required_stations);
        let properties = Properties {
            ignores_legs: each().all(|p| p.ignores_legs),
            sets_crews: each().any(|p| p.sets_crews),
            numbered_stations: most(|p| p.numbered_stations),
            required_stations,
            least_stations: most(|p| p.least_stations).max(required_stations).max(1),
            least_operators: most(|p| p.least_operators),
        };
        let restricts = each().any(|p| !p.sets_crews);
        let has_mates = all
            .iter()
            .any(|rule| (0..tasks).any(|t| !rule.mates(t).is_empty()));
        Self {
            all,
            properties,
            restricts,
            has_mates,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The names of the rules that can be breached.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.all
            .iter()
            .filter(|rule| !rule.properties().sets_crews)
            .map(|rule| rule.name())
    }

    /// An empty station breaks no rule.
    #[inline]
    pub fn breaches(&self, load: &Load, crew: usize) -> usize {
        if load.is_empty() {
            return 0;
        }
        self.all.iter().map(|rule| rule.breaches(load, crew)).sum()
    }

    #[inline]
    pub fn admits(&self, load: &Load, task: usize, crew: usize) -> bool {
        self.all.iter().all(|rule| rule.admits(load, task, crew))
    }

    pub fn freedom(&self, task: usize, cycle_time: i64) -> Freedom {
        let each = self.all.iter().map(|rule| rule.freedom(task, cycle_time));
        each.min().unwrap_or(Freedom::Free)
    }

    #[inline]
    pub fn mates(&self, task: usize) -> &[usize] {
        let mut each = self.all.iter().map(|rule| rule.mates(task));
        each.find(|mates| !mates.is_empty()).unwrap_or(&[])
    }

    /// A fixed station comes first, and is one of those allowed.
    pub fn stations(&self, task: usize) -> &[usize] {
        let mut each = self.all.iter().map(|rule| rule.stations(task));
        each.find(|stations| !stations.is_empty()).unwrap_or(&[])
    }

    pub fn latest_station(&self, task: usize) -> Option<usize> {
        self.stations(task).last().copied()
    }

    pub fn amounts(&self) -> impl Iterator<Item = &Amounts> {
        self.all.iter().flat_map(|rule| rule.amounts())
    }

    #[inline]
    pub fn crew(&self, tasks: &[usize], cycle_time: i64) -> usize {
        self.all
            .iter()
            .map(|rule| rule.crew(tasks, cycle_time))
            .fold(1, usize::max)
    }

    pub fn crew_breakpoints(&self, least: i64, operators: usize) -> impl Iterator<Item = i64> {
        self.all
            .iter()
            .flat_map(move |rule| rule.crew_breakpoints(least, operators))
    }
}
