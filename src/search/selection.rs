//! Parent selection for the genetic algorithms.

use std::ops::Range;

use super::{Flow, Parameter, Searcher};

/// The four parameters of a genetic algorithm, with one paper's defaults.
pub(crate) struct Breeding {
    pub population: Parameter,
    pub generations: Parameter,
    pub crossover: Parameter,
    pub mutation: Parameter,
}

impl Breeding {
    pub const fn new(population: u32, generations: u32, crossover: f64, mutation: f64) -> Self {
        Self {
            population: Parameter::count(
                "population",
                population,
                [2, 2000],
                "Individuals in each generation.",
            ),
            generations: Parameter::count(
                "generations",
                generations,
                [1, 1_000_000],
                "Generations to breed.",
            ),
            crossover: Parameter::chance(
                "crossover",
                crossover,
                "Chance that two parents mix their genes.",
            ),
            mutation: Parameter::chance(
                "mutation",
                mutation,
                "Chance that two genes of a child change places.",
            ),
        }
    }

    /// The children that join the one elite to make the next generation.
    pub fn offspring(
        &self,
        parents: &[(f64, Vec<usize>)],
        roulette: &Roulette,
        cross: fn(&mut [usize], &mut [usize], Range<usize>),
        mutate: fn(&mut [usize], &mut Searcher),
        searcher: &mut Searcher,
    ) -> Flow<Vec<Vec<usize>>> {
        let wanted = searcher.count_of(&self.population) - 1;
        let mut children = Vec::new();
        while children.len() < wanted {
            searcher.spend(0)?;
            let [mut a, mut b] = [(); 2].map(|()| parents[roulette.spin(searcher)].1.clone());
            if searcher.chance(searcher.value(&self.crossover)) {
                let cuts = [(); 2].map(|()| searcher.below(a.len() + 1));
                cross(&mut a, &mut b, cuts[0].min(cuts[1])..cuts[0].max(cuts[1]));
            }
            for mut child in [a, b] {
                if searcher.chance(searcher.value(&self.mutation)) {
                    mutate(&mut child, searcher);
                }
                children.push(child);
            }
        }
        children.truncate(wanted);
        Ok(children)
    }
}

/// Draws an index with a chance in proportion to its fitness.
pub(crate) struct Roulette(Vec<f64>);

impl Roulette {
    pub fn new(fitness: impl IntoIterator<Item = f64>) -> Self {
        let running = fitness.into_iter().scan(0.0, |sum, fitness| {
            *sum += fitness;
            Some(*sum)
        });
        Self(running.collect())
    }

    pub fn spin(&self, searcher: &mut Searcher) -> usize {
        let total = self.0.last().copied().unwrap_or(0.0);
        if total <= 0.0 {
            return searcher.below(self.0.len());
        }
        let draw = searcher.uniform() * total;
        self.0
            .partition_point(|&sum| sum <= draw)
            .min(self.0.len() - 1)
    }
}
