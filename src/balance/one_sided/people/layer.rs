//! The nodes of a beam that have the same number of stations.
//!
//! There is one for each set of tasks and of workers placed. Where only mean times count, a node is also
//! dropped if another has the same workers and all its tasks: whatever completes it completes that one.

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::loads::Pick;

/// So many times the width are kept until dominated nodes are dropped, and twice that before a cull.
const SPARE: f64 = 1.5;
/// A node is held against so many others with its workers, the best first.
const MOST_RIVALS: usize = 64;

#[derive(Clone)]
pub(super) struct Node {
    /// The lower, the better.
    pub rank: f32,
    /// The part of that which its stations have earned by keeping tasks where they were.
    pub reward: f32,
    /// Of its tasks and its workers.
    pub hash: u128,
    pub workers: u128,
    pub parent: u32,
    pub worker: u8,
    /// That of the next station, in a pass that counts [`super::gaps`].
    pub gap: u32,
    /// Its last load, among the picks of its layer.
    pub load: Range<u32>,
}

#[derive(Default)]
pub(super) struct Layer {
    pub nodes: Vec<Node>,
    picks: Vec<Pick>,
    /// A row of words for each node: its tasks.
    placed: Vec<u64>,
    words: usize,
}

impl Layer {
    pub fn root(tasks: usize, gap: usize) -> Self {
        let words = tasks.div_ceil(64);
        Self {
            nodes: vec![Node {
                rank: 0.0,
                reward: 0.0,
                hash: 0,
                workers: 0,
                parent: 0,
                worker: 0,
                gap: gap as u32,
                load: 0..0,
            }],
            picks: Vec::new(),
            placed: vec![0; words],
            words,
        }
    }

    pub fn placed(&self, node: usize) -> &[u64] {
        &self.placed[node * self.words..][..self.words]
    }

    pub fn load(&self, node: &Node) -> &[Pick] {
        &self.picks[node.load.start as usize..node.load.end as usize]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.picks[..]) + size_of_val(&self.placed[..])
    }
}

pub(super) struct NextLayer {
    width: usize,
    drops_subsets: bool,
    layer: Layer,
    known: FxHashMap<u128, usize>,
    /// No node of this rank or worse is wanted.
    pub cutoff: f32,
    pub has_dropped: bool,
}

impl NextLayer {
    pub fn new(width: usize, drops_subsets: bool) -> Self {
        Self {
            width,
            drops_subsets,
            layer: Layer::default(),
            known: FxHashMap::default(),
            cutoff: f32::INFINITY,
            has_dropped: false,
        }
    }

    pub fn bytes(&self) -> usize {
        self.layer.bytes() + self.known.capacity() * size_of::<(u128, usize)>()
    }

    pub fn add(&mut self, mut node: Node, load: &[Pick]) {
        let Layer { nodes, picks, .. } = &mut self.layer;
        node.load = picks.len() as u32..(picks.len() + load.len()) as u32;
        match self.known.entry(node.hash) {
            Entry::Occupied(known) if nodes[*known.get()].reward >= node.reward => return,
            Entry::Occupied(known) => nodes[*known.get()] = node,
            Entry::Vacant(place) => {
                place.insert(nodes.len());
                nodes.push(node);
            }
        }
        picks.extend(load);
        let kept = (self.width as f64 * SPARE) as usize;
        if nodes.len() >= 2 * kept {
            self.cull(kept);
        }
    }

    fn cull(&mut self, kept: usize) {
        let Layer { nodes, picks, .. } = &mut self.layer;
        self.cutoff = nodes
            .select_nth_unstable_by(kept, |a, b| a.rank.total_cmp(&b.rank))
            .1
            .rank;
        self.has_dropped = true;
        nodes.truncate(kept);
        self.known.clear();
        let old = std::mem::take(picks);
        for (index, node) in nodes.iter_mut().enumerate() {
            let start = picks.len() as u32;
            picks.extend(&old[node.load.start as usize..node.load.end as usize]);
            node.load = start..picks.len() as u32;
            self.known.insert(node.hash, index);
        }
    }

    /// The best nodes, the best first. It is then ready for the layer after.
    pub fn finish(&mut self, parents: &Layer) -> Layer {
        let mut all = std::mem::take(&mut self.layer);
        all.nodes.sort_unstable_by(|a, b| a.rank.total_cmp(&b.rank));
        self.known.clear();
        self.cutoff = f32::INFINITY;
        let mut layer = Layer {
            words: parents.words,
            ..Layer::default()
        };
        let mut rivals: FxHashMap<u128, Vec<usize>> = FxHashMap::default();
        let mut placed = Vec::new();
        for node in &all.nodes {
            parents.placed(node.parent as usize).clone_into(&mut placed);
            for pick in all.load(node) {
                placed[usize::from(pick.task / 64)] |= 1 << (pick.task % 64);
            }
            if self.drops_subsets {
                let rivals = rivals.entry(node.workers).or_default();
                let covers = |&rival: &usize| {
                    placed
                        .iter()
                        .zip(layer.placed(rival))
                        .all(|(own, all)| own & !all == 0)
                };
                if rivals.iter().any(covers) {
                    continue;
                }
                rivals.extend((rivals.len() < MOST_RIVALS).then_some(layer.nodes.len()));
            }
            if layer.nodes.len() == self.width {
                self.has_dropped = true;
                break;
            }
            let start = layer.picks.len() as u32;
            layer.picks.extend(all.load(node));
            layer.placed.extend(&placed);
            layer.nodes.push(Node {
                load: start..layer.picks.len() as u32,
                ..node.clone()
            });
        }
        layer
    }
}
