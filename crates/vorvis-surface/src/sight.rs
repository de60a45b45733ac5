//! Towers and a route, ready for predicates, and the meaning of the recipes that their viewsheds use.

use std::any::Any;
use std::cmp::Ordering;
use std::sync::Arc;

use vorvis_colvis::Viewsheds;
use vorvis_colvis::internal::{Ball, RouteSight, Sight, Space, Span, stage};
use vorvis_exact::Number;
use vorvis_exact::internal::{Arithmetic, Scalar, Xyz};
use vorvis_terrain::internal::{Chain, Cut, Recipe, Recipes, SIGHT_KINDS, chain, recipe_kinds};

use crate::grid::Edge;
use crate::route::Route;
use crate::world::World;

recipe_kinds! {
    /// The places that matter to a viewshed on a route. The first operand is the viewpoint.
    pub(crate) enum Landmark from SIGHT_KINDS {
        /// Seen from above, the sight line passes over a centre, the second operand.
        OverCentre,
        /// Seen from above, the target crosses the line of an edge, the second operand.
        OverEdge,
        /// The target crosses the plane through the eye and an edge, the second operand.
        Shadow,
        /// The target goes under the top, or comes out. No viewpoint plays a part.
        Portal,
        /// Seen from above, the target crosses the rim of a half-plane of the sector, the second operand.
        SectorEdge,
        /// The targets come into range.
        RangeEntry,
        /// They go out of range.
        RangeExit,
    }
}

#[derive(Debug)]
pub(crate) struct SurfaceSight {
    pub(crate) route: Route,
    pub(crate) world: World,
    pub(crate) space: Space,
    /// The target height.
    pub(crate) lift: Scalar,
}

/// The route that viewsheds lie along, and their towers. `None` for a profile.
pub fn world_of(viewsheds: &Viewsheds) -> Option<(&Route, &World)> {
    let Sight::Route(sight) = &stage(viewsheds).sight else { return None };
    let sight: &SurfaceSight = (&**sight as &dyn Any).downcast_ref()?;
    Some((&sight.route, &sight.world))
}

impl SurfaceSight {
    pub(crate) fn new(route: Route, world: World, lift: Number) -> Self {
        let lift = Scalar::new(lift);
        let sunk = |eye: &Xyz<Scalar>| Xyz { z: Scalar::new(&eye.z.number - &lift.number), ..eye.clone() };
        let space = Space {
            path: Arc::clone(&route.pieces.path),
            eyes: world.towers().iter().map(|tower| sunk(&tower.eye)).collect(),
            scale: Scalar::new(route.surface().in_units(&Number::ONE)),
        };
        Self { route, world, space, lift }
    }

    /// The target at a vertex, lowered.
    #[inline]
    pub(crate) fn target<A: Arithmetic>(&self, vertex: usize) -> Xyz<A> {
        let point = self.space.path.point::<A>(vertex);
        self.world
            .lowered(Xyz { z: point.z + self.lift.get(), ..point }, &self.route.pieces.footprints[vertex])
    }

    /// The height of the target at a vertex above the top.
    pub(crate) fn above_top<A: Arithmetic>(&self, vertex: usize) -> A {
        let top = self.route.pieces.footprints[vertex].mean(|centre| self.world.top().get::<A>(centre).z);
        self.space.path.point::<A>(vertex).z + self.lift.get() - top
    }

    /// The value at a vertex of what a recipe is the zero of. It is linear along each piece of the route.
    pub(crate) fn linear_form<A: Arithmetic>(&self, recipe: Recipe, vertex: usize) -> A {
        let [viewpoint, feature] = recipe.operands;
        let grid = self.world.top();
        let target = || self.space.path.point::<A>(vertex).plan();
        match Landmark::of(recipe) {
            Some(Landmark::OverCentre) => {
                let eye = self.world.towers()[viewpoint as usize].eye.get::<A>().plan();
                (grid.get(feature).plan() - eye.clone()).cross(target() - eye)
            }
            Some(Landmark::SectorEdge) => {
                let tower = &self.world.towers()[viewpoint as usize];
                tower
                    .wedge
                    .expect("the recipe's viewpoint has a sector")
                    .depth(feature, target() - tower.eye.get().plan())
            }
            Some(Landmark::OverEdge) => {
                let [from, to] = grid.ends(Edge(feature)).map(|centre| grid.get::<A>(centre).plan());
                (target() - from.clone()).cross(to - from)
            }
            Some(Landmark::Shadow) => {
                let [from, to] = grid.ends(Edge(feature)).map(|centre| self.world.centre::<A>(grid, centre));
                let normal = (from.clone() - self.world.eye(viewpoint)).cross(to - from.clone());
                normal.dot(self.target(vertex) - from)
            }
            _ => self.above_top(vertex),
        }
    }
}

impl Recipes for SurfaceSight {
    #[inline]
    fn chain(&self) -> &Chain {
        chain(self.route.terrain())
    }

    fn share<A: Arithmetic>(&self, piece: usize, recipe: Recipe) -> A {
        if let Some(kind @ (Landmark::RangeEntry | Landmark::RangeExit)) = Landmark::of(recipe) {
            let sphere = Sphere::of(self, recipe.operands[0]).expect("the recipe's viewpoint has a range");
            return sphere.crossing_share(piece, kind == Landmark::RangeEntry);
        }
        let [start, end] = [piece, piece + 1].map(|vertex| self.linear_form::<A>(recipe, vertex));
        start.clone() / (start - end)
    }
}

impl RouteSight for SurfaceSight {
    fn space(&self) -> &Space {
        &self.space
    }

    fn subset(&self, chosen: &[usize]) -> Arc<dyn RouteSight> {
        Arc::new(Self::new(self.route.clone(), self.world.subset(chosen), self.lift.number.clone()))
    }
}

/// Where a linear value with these signs at the ends of a piece is at least 0.
#[inline]
pub(crate) fn where_not_negative(
    piece: usize,
    signs: [Ordering; 2],
    zero: impl FnOnce() -> Cut,
) -> Option<Span> {
    let whole = Span::of_edges(piece..piece + 1);
    match signs {
        [Ordering::Less, Ordering::Less] => None,
        [Ordering::Less, Ordering::Equal] => Some(Span::of_edges(piece + 1..piece + 1)),
        [Ordering::Equal, Ordering::Less] => Some(Span::of_edges(piece..piece)),
        [Ordering::Less, Ordering::Greater] => Some(Span { start: zero(), ..whole }),
        [Ordering::Greater, Ordering::Less] => Some(Span { end: zero().after(), ..whole }),
        _ => Some(whole),
    }
}

/// The points within one tower's range.
pub(crate) struct Sphere<'a> {
    space: &'a Space,
    viewpoint: u32,
    radius: Scalar,
}

impl<'a> Sphere<'a> {
    /// `None` if the range is unlimited.
    pub(crate) fn of(SurfaceSight { world, space, .. }: &'a SurfaceSight, viewpoint: u32) -> Option<Self> {
        let range = world.towers()[viewpoint as usize].viewpoint.range()?;
        Some(Self { space, viewpoint, radius: Scalar::new(world.surface().in_millimetres(range)) })
    }
}

impl Ball for Sphere<'_> {
    fn radius<A: Arithmetic>(&self) -> A {
        self.radius.get()
    }

    fn step_to<A: Arithmetic>(&self, vertex: usize) -> Xyz<A> {
        self.space.to_target(self.viewpoint, vertex)
    }

    fn along<A: Arithmetic>(&self, piece: usize) -> Xyz<A> {
        self.space.path.point(piece + 1) - self.space.path.point(piece)
    }
}
