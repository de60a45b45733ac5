//! Which candidates can pass traffic to each other.

use vorvis_colvis::internal::DisjointSets;

/// The pairs of candidates that are linked, and the gateways.
///
/// ```
/// use vorvis_siting::{Cells, Links, Siting};
///
/// // Two candidates see a cell each, and reach each other only through a third that sees nothing.
/// let mut cells = Cells::new([1, 1], 1)?;
/// for seen in [0..1, 1..2, 0..0] {
///     cells.push([seen])?;
/// }
/// let links = Links::new([[0, 2], [1, 2]]);
/// assert_eq!(links.groups(&[0, 1]), [[0], [1]]);
///
/// let plan = Siting::new().with_links(links).solve_on(&cells, |_| ())?;
/// assert_eq!(plan.links(), Some(&[[0, 2], [1, 2]][..]));
/// assert!(plan.towers()[2].is_relay());
/// # Ok::<(), vorvis_siting::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Links {
    pub(crate) pairs: Vec<[usize; 2]>,
    pub(crate) gateways: Vec<usize>,
}

impl Links {
    /// Links between these pairs of candidates' numbers. A plan's spanning tree prefers those that come first.
    pub fn new(pairs: impl IntoIterator<Item = [usize; 2]>) -> Self {
        Self { pairs: pairs.into_iter().collect(), gateways: Vec::new() }
    }

    /// Sets the towers that have an uplink of their own. They stand already, and count as linked to each other.
    #[must_use]
    pub fn with_gateways(self, gateways: impl IntoIterator<Item = usize>) -> Self {
        Self { gateways: gateways.into_iter().collect(), ..self }
    }

    /// The groups in which these towers reach each other with no help from others, by their lowest numbers.
    pub fn groups(&self, towers: &[usize]) -> Vec<Vec<usize>> {
        let mut towers = towers.to_vec();
        towers.sort_unstable();
        towers.dedup();
        self.span(&towers).0
    }

    /// The groups of these increasing towers, and the links of a tree that spans each.
    pub(crate) fn span(&self, towers: &[usize]) -> (Vec<Vec<usize>>, Vec<[usize; 2]>) {
        let (mut sets, mut tree) = (DisjointSets::new(towers.len()), Vec::new());
        let place = |tower: usize| towers.binary_search(&tower).ok();
        let gateways: Vec<usize> = self.gateways.iter().copied().filter_map(place).collect();
        gateways.iter().for_each(|&gateway| _ = sets.join(gateways[0], gateway));
        for &[a, b] in &self.pairs {
            if let Some(from) = place(a)
                && let Some(to) = place(b)
                && sets.join(from, to)
            {
                tree.push([a.min(b), a.max(b)]);
            }
        }
        tree.sort_unstable();
        let groups = sets.groups(0..towers.len());
        (groups.iter().map(|group| group.iter().map(|&at| towers[at]).collect()).collect(), tree)
    }

    /// The links, with the gateways in a chain.
    pub(crate) fn all(&self) -> impl Iterator<Item = [usize; 2]> {
        self.pairs.iter().copied().chain(self.gateways.array_windows().copied())
    }

    /// The masts to raise, and by how much, so that `towers` can be joined with the greatest raise least.
    ///
    /// `blocked` gives pairs that are not linked, each with the raise of its first mast alone, and of its second,
    /// that would link them. `None` if those cannot join the towers.
    #[doc(hidden)]
    pub fn least_raises(
        &self,
        towers: &[usize],
        blocked: impl IntoIterator<Item = ([usize; 2], [f64; 2])>,
    ) -> Option<Vec<(usize, f64)>> {
        let lesser = |(pair, raises): ([usize; 2], [f64; 2])| {
            let end = usize::from(raises[1] < raises[0]);
            (pair, pair[end], raises[end])
        };
        let mut blocked: Vec<_> = blocked.into_iter().map(lesser).filter(|line| line.2.is_finite()).collect();
        blocked.sort_by(|a, b| a.2.total_cmp(&b.2));
        let named =
            self.all().chain(blocked.iter().map(|line| line.0)).flatten().chain(towers.iter().copied());
        let mut linked = DisjointSets::new(named.max().map_or(0, |last| last + 1));
        self.all().for_each(|[a, b]| _ = linked.join(a, b));
        let are_joined =
            |sets: &mut DisjointSets| towers.iter().all(|&tower| sets.root(tower) == sets.root(towers[0]));

        // Kruskal's forest, as far as is needed, and then without the lines that lead to none of the towers.
        let mut sets = linked.clone();
        blocked.retain(|&([a, b], ..)| !are_joined(&mut sets) && sets.join(a, b));
        if !are_joined(&mut sets) {
            return None;
        }
        let mut raises = std::collections::BTreeMap::new();
        for &(pair, mast, raise) in &blocked {
            let mut sets = linked.clone();
            blocked.iter().filter(|other| other.0 != pair).for_each(|&([a, b], ..)| _ = sets.join(a, b));
            if !are_joined(&mut sets) {
                raises.insert(mast, raise);
            }
        }
        Some(raises.into_iter().collect())
    }
}
