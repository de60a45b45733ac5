//! The links as a graph: cheapest paths, and towers that the others can do without.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The neighbours of each candidate.
pub(crate) struct Graph(Vec<Vec<usize>>);

impl Graph {
    pub(crate) fn new(count: usize, links: impl Iterator<Item = [usize; 2]>) -> Self {
        let mut neighbours = vec![Vec::new(); count];
        for [a, b] in links.filter(|[a, b]| a != b) {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        Self(neighbours)
    }

    pub(crate) fn neighbours(&self, tower: usize) -> &[usize] {
        &self.0[tower]
    }

    /// All that `start` reaches through open candidates, itself included. It closes them.
    pub(crate) fn flood(&self, start: usize, is_open: &mut [bool]) -> Vec<usize> {
        let (mut reached, mut done) = (vec![start], 0);
        is_open[start] = false;
        while let Some(&tower) = reached.get(done) {
            reached.extend(self.0[tower].iter().filter(|&&next| std::mem::take(&mut is_open[next])));
            done += 1;
        }
        reached
    }

    /// Whether each candidate is one of these.
    pub(crate) fn flags(&self, towers: &[usize]) -> Vec<bool> {
        let mut flags = vec![false; self.0.len()];
        towers.iter().for_each(|&tower| flags[tower] = true);
        flags
    }

    /// The groups in which these towers reach each other.
    pub(crate) fn groups(&self, towers: &[usize]) -> Vec<Vec<usize>> {
        let (mut is_open, mut groups) = (self.flags(towers), Vec::new());
        for &tower in towers {
            if is_open[tower] {
                groups.push(self.flood(tower, &mut is_open));
            }
        }
        groups
    }
}

/// Dijkstra's search, with prices on the candidates. It yields the nearest first, and takes sources at any time.
pub(crate) struct Paths<'a> {
    graph: &'a Graph,
    prices: &'a [f64],
    /// For each candidate, the price of the cheapest path so far, its source apart.
    pub(crate) distances: Vec<f64>,
    /// The step before it on that path. A source's is itself.
    previous: Vec<usize>,
    /// The bits of a float that is not negative have its order.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl<'a> Paths<'a> {
    pub(crate) fn new(graph: &'a Graph, prices: &'a [f64], sources: &[usize]) -> Self {
        let (distances, previous) = (vec![f64::INFINITY; prices.len()], vec![0; prices.len()]);
        let mut paths = Self { graph, prices, distances, previous, queue: BinaryHeap::new() };
        sources.iter().for_each(|&source| paths.start_at(source, 0.0));
        paths
    }

    pub(crate) fn start_at(&mut self, source: usize, distance: f64) {
        (self.distances[source], self.previous[source]) = (distance, source);
        self.queue.push(Reverse((distance.to_bits(), source)));
    }

    /// The path from a candidate that was yielded back to its source, both included.
    pub(crate) fn back_from(&self, end: usize) -> Vec<usize> {
        let before = |&step: &usize| (self.previous[step] != step).then(|| self.previous[step]);
        std::iter::successors(Some(end), before).collect()
    }
}

impl Iterator for Paths<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        loop {
            let Reverse((bits, tower)) = self.queue.pop()?;
            if bits == self.distances[tower].to_bits() {
                for &next in self.graph.neighbours(tower) {
                    let distance = self.distances[tower] + self.prices[next];
                    if distance < self.distances[next] {
                        (self.distances[next], self.previous[next]) = (distance, tower);
                        self.queue.push(Reverse((distance.to_bits(), next)));
                    }
                }
                return Some(tower);
            }
        }
    }
}

/// Chosen towers that must stay in one group. The default has no such need.
#[derive(Default)]
pub(crate) struct Mesh {
    /// Increasing.
    towers: Vec<usize>,
    /// The links among those that remain, by their places in `towers`.
    neighbours: Vec<Vec<usize>>,
}

impl Mesh {
    pub(crate) fn new(graph: &Graph, mut towers: Vec<usize>) -> Self {
        towers.sort_unstable();
        let place = |tower: &usize| towers.binary_search(tower).ok();
        let neighbours =
            towers.iter().map(|&tower| graph.0[tower].iter().filter_map(place).collect()).collect();
        Self { towers, neighbours }
    }

    /// Drops each of `towers` that `try_drop` drops. That may free a relay, so then it goes round again.
    pub(crate) fn thin(
        &mut self,
        towers: &mut Vec<usize>,
        mut try_drop: impl FnMut(&mut Self, usize) -> bool,
    ) {
        loop {
            let before = towers.len();
            towers.retain(|&tower| !try_drop(self, tower));
            if towers.len() == before || self.towers.is_empty() {
                return;
            }
        }
    }

    /// Removes a tower if its neighbours reach each other without it. Says whether it did.
    pub(crate) fn try_remove(&mut self, tower: usize) -> bool {
        let Ok(place) = self.towers.binary_search(&tower) else { return true };
        let around = &self.neighbours[place];
        if let [first, ref others @ ..] = around[..] {
            let (mut is_reached, mut missing) = (vec![false; self.towers.len()], others.len());
            (is_reached[place], is_reached[first]) = (true, true);
            let mut queue = std::collections::VecDeque::from([first]);
            while missing > 0 {
                let Some(at) = queue.pop_front() else { return false };
                for &next in &self.neighbours[at] {
                    if !std::mem::replace(&mut is_reached[next], true) {
                        missing -= usize::from(others.binary_search(&next).is_ok());
                        queue.push_back(next);
                    }
                }
            }
        }
        for neighbour in std::mem::take(&mut self.neighbours[place]) {
            self.neighbours[neighbour].retain(|&other| other != place);
        }
        true
    }
}
