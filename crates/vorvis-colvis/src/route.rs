//! What a route tells the maps: where its eyes and targets are, and what its recipes mean.

mod box_tree;

use std::any::Any;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use vorvis_exact::Number;
use vorvis_exact::internal::{Approx, Arithmetic, Fraction, RootSum, Scalar, Wide, Xyz};
use vorvis_terrain::internal::{Chain, Recipe, Recipes};

use crate::memory::{OutOfMemory, with_capacity};
pub use box_tree::{Bounds, BoxTree, Run};

/// The vertices of a route in three dimensions. Between two of them it is straight.
#[derive(Debug)]
pub struct Path {
    points: Vec<[Number; 3]>,
    /// Round the points' floats.
    pub boxes: BoxTree,
}

impl Path {
    /// Indexes two or more points, in linear time.
    ///
    /// # Errors
    /// If there is no room.
    pub fn new(points: Vec<[Number; 3]>) -> Result<Self, OutOfMemory> {
        let mut floats = with_capacity(points.len())?;
        floats.extend(points.iter().map(|point| point.each_ref().map(Scalar::float_of)));
        Ok(Self { boxes: BoxTree::new(floats)?, points })
    }

    /// East, north and height of a vertex of the route's chain.
    #[inline]
    pub fn exact(&self, vertex: usize) -> &[Number; 3] {
        &self.points[vertex]
    }

    /// The same in any arithmetic.
    pub fn point<A: Arithmetic>(&self, vertex: usize) -> Xyz<A> {
        let get =
            |axis: usize| A::cached(self.boxes.points()[vertex][axis], || A::of(&self.points[vertex][axis]));
        Xyz { x: get(0), y: get(1), z: get(2) }
    }
}

/// The eyes and targets of a route as distances need them: as given, with no curvature.
#[derive(Clone, Debug)]
pub struct Space {
    /// The route.
    pub path: Arc<Path>,
    /// Each eye, less the target height: measuring from there to the path is measuring to the target.
    pub eyes: Vec<Xyz<Scalar>>,
    /// The length of one unit of space, in the unit of the route's positions.
    pub scale: Scalar,
}

impl Space {
    /// The vector from an eye to the target at a vertex.
    pub fn to_target<A: Arithmetic>(&self, viewpoint: u32, vertex: usize) -> Xyz<A> {
        self.path.point(vertex) - self.eyes[viewpoint as usize].get()
    }
}

/// [`Recipes`] as a trait object: one method for each arithmetic.
pub trait AnyRecipes: Send + Sync + RefUnwindSafe {
    /// [`Recipes::chain`].
    fn any_chain(&self) -> &Chain;
    /// [`Recipes::share`] in floats.
    fn approx(&self, edge: usize, recipe: Recipe) -> Approx;
    /// In machine integers.
    fn fraction(&self, edge: usize, recipe: Recipe) -> Fraction;
    /// In pairs of floats.
    fn wide(&self, edge: usize, recipe: Recipe) -> Wide;
    /// In big rationals.
    fn root_sum(&self, edge: usize, recipe: Recipe) -> RootSum;
}

impl<R: Recipes + Send + RefUnwindSafe> AnyRecipes for R {
    fn any_chain(&self) -> &Chain {
        self.chain()
    }

    fn approx(&self, edge: usize, recipe: Recipe) -> Approx {
        self.share(edge, recipe)
    }

    fn fraction(&self, edge: usize, recipe: Recipe) -> Fraction {
        self.share(edge, recipe)
    }

    fn wide(&self, edge: usize, recipe: Recipe) -> Wide {
        self.share(edge, recipe)
    }

    fn root_sum(&self, edge: usize, recipe: Recipe) -> RootSum {
        self.share(edge, recipe)
    }
}

/// Sight along a route. Whoever traces in three dimensions implements this, and gets every map.
pub trait RouteSight: AnyRecipes + Any + Debug {
    /// The eyes and targets.
    fn space(&self) -> &Space;

    /// The same with only these viewpoints, numbered anew in this order.
    fn subset(&self, chosen: &[usize]) -> Arc<dyn RouteSight>;
}

impl Recipes for dyn RouteSight {
    fn chain(&self) -> &Chain {
        self.any_chain()
    }

    fn share<A: Arithmetic>(&self, edge: usize, recipe: Recipe) -> A {
        A::select(
            || self.approx(edge, recipe),
            || self.fraction(edge, recipe),
            || self.wide(edge, recipe),
            || self.root_sum(edge, recipe),
        )
    }
}
