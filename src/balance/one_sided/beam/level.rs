//! The partial plans with the same number of stations, of which the beam keeps the most promising.

use rustc_hash::FxHashSet;

use super::graph::{BACK, FRONT, Graph};
use super::loads::{Fate, Pick, flip, has, is_ready};

/// The work, and three other measures of what the unplaced tasks need.
pub(super) type Needs = [i64; 4];

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub mark: u128,
    pub left: Needs,
    /// Lower is more promising.
    pub rank: f64,
    pub tasks_left: u32,
    /// Whatever else tells apart nodes with the same tasks.
    pub tag: u32,
    pub parent: u32,
}

/// The last station of each node, and the node that it was added to.
#[derive(Default)]
pub(super) struct Trail {
    steps: Vec<(u32, u32)>,
    picks: Vec<Pick>,
}

impl Trail {
    pub fn step(&self, node: usize) -> (usize, &[Pick]) {
        let start = node
            .checked_sub(1)
            .map_or(0, |before| self.steps[before].1 as usize);
        (
            self.steps[node].0 as usize,
            &self.picks[start..self.steps[node].1 as usize],
        )
    }

    fn push(&mut self, parent: u32, load: &[Pick]) {
        self.picks.extend_from_slice(load);
        self.steps.push((parent, self.picks.len() as u32));
    }

    pub fn bytes(&self) -> usize {
        self.steps.capacity() * 8 + self.picks.capacity() * 2
    }
}

/// The next level, while it is being gathered.
pub(super) struct Candidates {
    pub width: usize,
    nodes: Vec<Node>,
    trail: Trail,
    /// Sorting copies to these and swaps, so that it need not allocate.
    spare: (Vec<Node>, Trail),
    seen: FxHashSet<u128>,
    order: Vec<(f64, u32)>,
    /// A node must rank below this to have a chance.
    cutoff: f64,
    pub dropped_any: bool,
}

impl Candidates {
    pub fn new(width: usize) -> Self {
        let (nodes, trail, spare, seen, order) = Default::default();
        Self {
            width,
            nodes,
            trail,
            spare,
            seen,
            order,
            cutoff: f64::INFINITY,
            dropped_any: false,
        }
    }

    #[inline]
    pub fn add(&mut self, node: Node, load: &[Pick]) -> Fate {
        if node.rank >= self.cutoff {
            return Fate::Outranked;
        }
        if self.seen.insert(node.mark ^ u128::from(node.tag)) {
            self.nodes.push(node);
            self.trail.push(node.parent, load);
            if self.nodes.len() >= 2 * self.width {
                self.keep_best();
            }
        }
        Fate::Kept
    }

    /// Sorts the nodes and drops those beyond the width.
    fn keep_best(&mut self) {
        self.order.clear();
        self.order
            .extend(self.nodes.iter().map(|node| node.rank).zip(0..));
        self.order
            .sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        if self.order.len() > self.width {
            self.order.truncate(self.width);
            (self.cutoff, self.dropped_any) = (self.order[self.width - 1].0, true);
        }
        let (nodes, trail) = &mut self.spare;
        nodes.clear();
        trail.steps.clear();
        trail.picks.clear();
        for index in self.order.iter().map(|&(_, index)| index as usize) {
            nodes.push(self.nodes[index]);
            trail.push(self.nodes[index].parent, self.trail.step(index).1);
        }
        std::mem::swap(&mut self.nodes, nodes);
        std::mem::swap(&mut self.trail, trail);
        if self.seen.len() > 4 * self.width {
            self.seen.clear();
            self.seen.extend(
                self.nodes
                    .iter()
                    .map(|node| node.mark ^ u128::from(node.tag)),
            );
        }
    }

    /// With room for the copy that growing makes.
    pub fn bytes(&self) -> usize {
        let bytes =
            |nodes: &Vec<Node>, trail: &Trail| nodes.capacity() * size_of::<Node>() + trail.bytes();
        2 * (bytes(&self.nodes, &self.trail) + self.seen.capacity() * 20)
            + bytes(&self.spare.0, &self.spare.1)
            + self.order.capacity() * 16
    }

    pub fn len(&self) -> usize {
        self.nodes.len().min(self.width)
    }

    /// Turns the best candidates into the next level, and starts afresh.
    pub fn finish(&mut self, graph: &Graph, parents: &Level) -> (Level, Trail) {
        self.keep_best();
        self.seen.clear();
        self.cutoff = f64::INFINITY;
        let (nodes, mut trail, words) = (
            std::mem::take(&mut self.nodes),
            std::mem::take(&mut self.trail),
            parents.words,
        );
        trail.steps.shrink_to_fit();
        trail.picks.shrink_to_fit();
        let mut sets = Vec::with_capacity(nodes.len() * 3 * words);
        for index in 0..nodes.len() {
            let (parent, load) = trail.step(index);
            sets.extend_from_slice(&parents.sets[parent * 3 * words..][..3 * words]);
            let (placed, ready) = sets[index * 3 * words..].split_at_mut(words);
            load.iter().for_each(|pick| flip(placed, pick.task()));
            for (end, ready) in ready.chunks_mut(words).enumerate() {
                ready
                    .iter_mut()
                    .zip(&*placed)
                    .for_each(|(ready, placed)| *ready &= !placed);
                for next in load
                    .iter()
                    .flat_map(|pick| &graph.needs[1 - end][pick.task()])
                    .map(|&next| usize::from(next))
                {
                    if !has(placed, next) && !has(ready, next) && is_ready(graph, placed, next, end)
                    {
                        flip(ready, next);
                    }
                }
            }
        }
        (Level { nodes, sets, words }, trail)
    }
}

pub(super) struct Level {
    pub nodes: Vec<Node>,
    /// For each node: the tasks placed, those ready at the front, and those ready at the back.
    sets: Vec<u64>,
    words: usize,
}

impl Level {
    /// The node in which nothing is placed.
    pub fn root(graph: &Graph, node: Node) -> Self {
        let words = graph.task.len().div_ceil(64);
        let mut sets = vec![0; 3 * words];
        for end in [FRONT, BACK] {
            let free = (0..graph.task.len()).filter(|&task| graph.needs[end][task].is_empty());
            free.for_each(|task| flip(&mut sets[(1 + end) * words..], task));
        }
        Self {
            sets,
            nodes: vec![node],
            words,
        }
    }

    pub fn sets(&self, node: usize) -> [&[u64]; 3] {
        [0, 1, 2].map(|set| &self.sets[(3 * node + set) * self.words..][..self.words])
    }

    pub fn bytes_per_node(&self) -> usize {
        size_of::<Node>() + 24 * self.words
    }
}
