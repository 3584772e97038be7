//! The tools of the stations closed so far, and those that the rest must have.

use rand::{RngExt, SeedableRng};

use super::Closed;
use crate::balance::masks::{mask, members};
use crate::balance::problem::Problem;
use crate::balance::station::Tools;
use crate::search::Rng;

pub(super) struct Tooling<'a> {
    problem: &'a Problem<'a>,
    tools: &'a Tools,
    cycle_time: i64,
    /// The tasks that need each tool.
    users: Vec<u64>,
    hashes: Vec<u64>,
    /// For each station on the present path: its tools whose stock can run out, and its crew.
    stations: Vec<(u64, usize)>,
}

impl<'a> Tooling<'a> {
    pub fn of(problem: &'a Problem<'a>, cycle_time: i64) -> Option<Self> {
        let tools = problem.tools()?;
        let mut rng = Rng::seed_from_u64(0);
        Some(Self {
            problem,
            tools,
            cycle_time,
            users: tools
                .users
                .iter()
                .map(|tasks| mask(tasks.iter().copied()))
                .collect(),
            hashes: tools.stock.iter().map(|_| rng.random()).collect(),
            stations: Vec::new(),
        })
    }

    /// Gives the last station of `closed` its tools. False if the stock will not do for it and the rest.
    pub fn equip(&mut self, closed: &mut Closed, loaded: u64, crew: usize, rest: u64) -> bool {
        let stocked = self.tools.stocked_of(members(loaded));
        self.stations.truncate(closed.stations - 1);
        self.stations.push((stocked, crew));
        closed.tool_copies += crew * self.tools.kinds(|| members(loaded));
        members(stocked).all(|tool| {
            closed.stock = closed
                .stock
                .wrapping_add(self.hashes[tool].wrapping_mul(crew as u64));
            let with_tool = self.stations.iter().filter(|it| it.0 >> tool & 1 == 1);
            with_tool.map(|it| it.1).sum::<usize>() + self.copies_of(tool, rest)
                <= self.tools.stock[tool]
        })
    }

    /// A lower bound on the copies that these tasks need.
    pub fn least_copies(&self, tasks: u64) -> usize {
        (0..self.users.len())
            .map(|tool| self.copies_of(tool, tasks))
            .sum()
    }

    fn copies_of(&self, tool: usize, tasks: u64) -> usize {
        (self.problem).operators_for(members(self.users[tool] & tasks), self.cycle_time)
    }
}
