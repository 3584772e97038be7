//! The tools whose stock can run out, as a node has left them.
//!
//! What is left is part of a node's key, so the search stays complete. A node is dead once the work of a
//! tool's remaining tasks is more than its remaining copies can do.

use rand::{RngExt, SeedableRng};

use super::graph::Graph;
use super::layer::{Node, Trail};
use super::picks::{Pick, has};
use crate::balance::masks::{mask, members};
use crate::balance::problem::Problem;
use crate::balance::station::Tools;
use crate::search::Rng;

/// Of one tool: its copies, and the number and the weight of its tasks.
#[derive(Clone, Copy, Default)]
struct Left {
    copies: usize,
    tasks: usize,
    weight: i64,
}

pub(super) struct Stock<'a> {
    problem: &'a Problem<'a>,
    graph: &'a Graph,
    tools: &'a Tools,
    cycle_time: i64,
    /// What a copy adds to a rank, in operators, beyond those that its tasks have earned.
    price: f64,
    hashes: Vec<u128>,
    /// At the node last turned to.
    left: Vec<Left>,
}

impl<'a> Stock<'a> {
    pub fn of(
        problem: &'a Problem<'a>,
        graph: &'a Graph,
        cycle_time: i64,
        price: f64,
    ) -> Option<Self> {
        let tools = problem.tools().filter(|tools| !tools.stock.is_empty())?;
        let mut rng = Rng::seed_from_u64(1);
        Some(Self {
            problem,
            graph,
            tools,
            cycle_time,
            price,
            hashes: tools.stock.iter().map(|_| rng.random()).collect(),
            left: vec![Left::default(); tools.stock.len()],
        })
    }

    fn stocked(&self, load: &[Pick]) -> u64 {
        (self.tools).stocked_of(load.iter().map(|pick| self.graph.task[pick.task()]))
    }

    /// `node` is a place in the layer of the last trail, and `placed` its tasks.
    pub fn turn_to(&mut self, trails: &[Trail], mut node: usize, placed: &[u64]) {
        let graph = self.graph;
        for (tool, left) in self.left.iter_mut().enumerate() {
            let users = self.tools.users[tool]
                .iter()
                .map(|&task| graph.number[task]);
            let open = users.filter(|&task| !has(placed, task));
            *left = Left {
                copies: self.tools.stock[tool],
                tasks: open.clone().count(),
                weight: open.map(|task| graph.weight[task]).sum(),
            };
        }
        for trail in trails.iter().rev() {
            let (parent, load) = trail.step(node);
            let crews = load.iter().filter(|_| self.problem.has_crews());
            let crews =
                crews.map(|pick| self.problem.crew(graph.task[pick.task()], self.cycle_time));
            let crew = crews.fold(1, usize::max);
            members(self.stocked(load)).for_each(|tool| self.left[tool].copies -= crew);
            node = parent;
        }
    }

    /// The tools of which there are too few for this crew, a bit for each.
    pub fn out_for(&self, crew: usize) -> u64 {
        mask((0..self.left.len()).filter(|&tool| self.left[tool].copies < crew))
    }

    /// Charges a child with the tools of its load. False if it is dead.
    pub fn charge(&self, child: &mut Node, load: &[Pick], crew: usize) -> bool {
        let Self { problem, graph, .. } = *self;
        members(self.stocked(load)).all(|tool| {
            let before = self.left[tool];
            let mut after = before;
            after.copies -= crew;
            for task in load.iter().map(|pick| pick.task()) {
                if self.tools.stocked(graph.task[task]) >> tool & 1 == 1 {
                    after.tasks -= 1;
                    after.weight -= graph.weight[task];
                }
            }
            child.hash ^= self.hash(tool, before) ^ self.hash(tool, after);
            let share = (before.tasks - after.tasks) as f64 / self.tools.users[tool].len() as f64;
            child.rank += self.price * (crew as f64 - share * self.tools.stock[tool] as f64);
            let capacity = graph.capacity(problem.capacity(after.copies, self.cycle_time));
            after.tasks == 0 || (after.copies > 0 && after.weight <= capacity)
        })
    }

    /// More copies than the tasks can use are as good as just enough.
    fn hash(&self, tool: usize, left: Left) -> u128 {
        let is_spare = left.copies > left.tasks && (left.tasks == 0 || !self.problem.has_crews());
        self.hashes[tool].wrapping_mul(if is_spare { left.tasks } else { left.copies } as u128)
    }
}
