//! Which leg each task of the current plan is on, since a label names only its station.
//!
//! A task goes on the back leg if a predecessor comes later than its front leg does, and all that
//! follows it can be done on the way back too. That finds legs which keep the precedence if there
//! are any. If there are none, one misplaced task does not drag the rest of the line back with it.

use rustc_hash::FxHashSet;

use crate::line::{CurrentStation, Layout, Line, Precedence};

/// Tasks are known by their places in [`Line::tasks`].
pub(super) struct Legs {
    /// A working order.
    pub order: Vec<usize>,
    pub station_of: Vec<Option<usize>>,
    pub is_back: Vec<bool>,
    /// Each task with each predecessor that it has at a later station. Unless the task is on the
    /// back leg, that breaks the precedence.
    pub backward_links: Vec<(usize, usize)>,
}

impl Legs {
    pub fn of(line: &Line, stations: &[CurrentStation]) -> Self {
        let graph = Precedence::of(line);
        let mut legs = Self {
            order: recorded_order(line, &graph)
                .unwrap_or_else(|| graph.order().unwrap_or_default()),
            station_of: vec![None; line.tasks.len()],
            is_back: vec![false; line.tasks.len()],
            backward_links: Vec::new(),
        };
        for (k, station) in stations.iter().enumerate() {
            for &task in &station.tasks {
                legs.station_of[task] = Some(k);
            }
        }
        if legs.take_recorded(line, &graph, stations.len()) {
            return legs;
        }
        let may_go_back = match line.layout {
            Layout::U => legs.may_go_back(&graph),
            _ => vec![false; line.tasks.len()],
        };
        legs.place(&graph, &may_go_back);
        legs
    }

    /// Takes the legs that the line has on record, if it has any and they keep the precedence.
    fn take_recorded(&mut self, line: &Line, graph: &Precedence, stations: usize) -> bool {
        let back: FxHashSet<&String> = line.current_order.back.iter().collect();
        if back.is_empty() || line.layout != Layout::U {
            return false;
        }
        let has_back_leg = |station: &Option<usize>| station.is_some_and(|k| k + 1 < stations);
        let tasks = line.tasks.iter().zip(&self.station_of);
        let is_back: Vec<bool> = tasks
            .map(|(task, station)| has_back_leg(station) && back.contains(&task.id))
            .collect();
        let point = |task: usize| {
            self.station_of[task].map(|k| if is_back[task] { 2 * stations - k } else { k })
        };
        let is_in_order = |task: usize| {
            let mut earlier = graph.predecessors[task].iter();
            point(task).is_none() || earlier.all(|&other| point(other) <= point(task))
        };
        let holds = (0..line.tasks.len()).all(is_in_order);
        if holds {
            self.is_back = is_back;
        }
        holds
    }

    /// Whether the stations never rise along any path from the task to the end.
    fn may_go_back(&self, graph: &Precedence) -> Vec<bool> {
        const NONE: usize = usize::MAX;
        // The first station from whose back leg the task can still be reached.
        let mut first = vec![0; self.order.len()];
        for &task in self.order.iter().rev() {
            let successors = graph.successors[task].iter();
            let needed = successors.map(|&next| first[next]).max().unwrap_or(0);
            first[task] = match self.station_of[task] {
                Some(station) if station < needed => NONE,
                Some(station) => station,
                None => needed,
            };
        }
        first.into_iter().map(|station| station != NONE).collect()
    }

    fn place(&mut self, graph: &Precedence, may_go_back: &[bool]) {
        // A task with no station hands on the last of its predecessors, since the order holds
        // wherever that task is done.
        let mut stand_in: Vec<Option<usize>> = vec![None; self.order.len()];
        for &task in &self.order {
            let predecessors = graph.predecessors[task].iter();
            let mut predecessors: Vec<usize> = predecessors.filter_map(|&p| stand_in[p]).collect();
            let Some(station) = self.station_of[task] else {
                let lateness = |&p: &usize| (self.is_back[p], self.station_of[p]);
                stand_in[task] = predecessors.into_iter().max_by_key(lateness);
                continue;
            };
            stand_in[task] = Some(task);
            let follows_back_leg = predecessors.iter().any(|&p| self.is_back[p]);
            predecessors.retain(|&p| self.station_of[p] > Some(station));
            predecessors.sort_unstable();
            predecessors.dedup();
            self.is_back[task] =
                may_go_back[task] && (follows_back_leg || !predecessors.is_empty());
            let links = predecessors.into_iter().map(|p| (task, p));
            self.backward_links.extend(links);
        }
    }
}

/// The working order that the line has on record, if that has every task after its predecessors.
fn recorded_order(line: &Line, graph: &Precedence) -> Option<Vec<usize>> {
    let index = line.task_index();
    let mut is_done = vec![false; line.tasks.len()];
    let next = |id: &String| {
        let task = *index.get(id.as_str())?;
        let is_ready = graph.predecessors[task].iter().all(|&other| is_done[other]);
        (is_ready && !std::mem::replace(&mut is_done[task], true)).then_some(task)
    };
    let order: Vec<usize> = line
        .current_order
        .tasks
        .iter()
        .map(next)
        .collect::<Option<_>>()?;
    (order.len() == line.tasks.len()).then_some(order)
}
