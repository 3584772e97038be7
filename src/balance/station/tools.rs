//! The tools that tasks need, as sets of bits. A station needs a copy of each for every operator.

use crate::error::{Result, refuse};
use crate::line::Line;

/// The tools whose stock can run out are the first bits of the first word.
const MOST_STOCKED: usize = 64;

/// Only a line on which some task needs a tool has one. Tasks have the problem's numbers.
#[derive(Clone)]
pub(in crate::balance) struct Tools {
    /// The tasks that need each tool.
    pub users: Vec<Vec<usize>>,
    /// The copies of the first tools.
    pub stock: Vec<usize>,
    /// A row of so many words for each task.
    bits: Vec<u64>,
    words: usize,
    stocked: u64,
}

impl Tools {
    /// `number` gives each listed task its number.
    pub fn of(line: &Line, number: &[usize]) -> Result<Option<Self>> {
        let tool = |(name, tasks): (&str, Vec<usize>)| {
            let may_run_out = |&stock: &usize| stock < tasks.len() || line.parallel.is_some();
            let stock = line.tool_stock.get(name).copied().filter(may_run_out);
            (stock, tasks.iter().map(|&task| number[task]).collect())
        };
        let mut tools: Vec<(Option<usize>, Vec<usize>)> =
            line.tool_users().into_iter().map(tool).collect();
        tools.sort_by_key(|(stock, _)| stock.is_none());
        let stock: Vec<usize> = tools.iter().map_while(|&(stock, _)| stock).collect();
        if stock.len() > MOST_STOCKED {
            refuse!(
                "{} tools have a stock that could run out, more than the limit of {MOST_STOCKED}",
                stock.len()
            );
        }
        let words = tools.len().div_ceil(64);
        let mut bits = vec![0; number.len() * words];
        for (tool, (_, tasks)) in tools.iter().enumerate() {
            for task in tasks {
                bits[task * words + tool / 64] |= 1 << (tool % 64);
            }
        }
        Ok((words > 0).then(|| Self {
            users: tools.into_iter().map(|(_, tasks)| tasks).collect(),
            stocked: (0..stock.len()).fold(0, |bits, tool| bits | 1 << tool),
            stock,
            bits,
            words,
        }))
    }

    #[inline]
    pub fn has_any(&self, task: usize) -> bool {
        self.bits[task * self.words..][..self.words]
            .iter()
            .any(|&word| word != 0)
    }

    /// How many kinds the tasks need.
    #[inline]
    pub fn kinds<I: Iterator<Item = usize>>(&self, tasks: impl Fn() -> I) -> usize {
        let union = |word| tasks().fold(0, |bits, task| bits | self.bits[task * self.words + word]);
        (0..self.words)
            .map(|word| union(word).count_ones() as usize)
            .sum()
    }

    /// The task's tools whose stock can run out, a bit for each.
    #[inline]
    pub fn stocked(&self, task: usize) -> u64 {
        self.bits[task * self.words] & self.stocked
    }

    #[inline]
    pub fn stocked_of(&self, tasks: impl Iterator<Item = usize>) -> u64 {
        tasks.fold(0, |bits, task| bits | self.stocked(task))
    }
}
