//! What a route tells the maps: where its eyes and targets are, and what its recipes mean.

use std::any::Any;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use vorvis_exact::internal::{Approx, Arithmetic, Fraction, RootSum, Scalar, Wide, Xyz};
use vorvis_terrain::internal::{Chain, Recipe, Recipes};

use crate::space_tree::BoxTree;

/// The vertices of a route in three dimensions. Between two of them it is straight.
#[derive(Debug)]
pub struct Path {
    points: Vec<Xyz<Scalar>>,
    boxes: BoxTree,
}

impl Path {
    /// Indexes two or more points, in linear time.
    pub fn new(points: Vec<Xyz<Scalar>>) -> Self {
        Self { boxes: BoxTree::new(points.len(), |vertex| points[vertex].floats()), points }
    }

    /// One for each vertex of the route's chain.
    #[inline]
    pub fn points(&self) -> &[Xyz<Scalar>] {
        &self.points
    }

    /// Boxes round the floats of runs of them.
    #[inline]
    pub fn boxes(&self) -> &BoxTree {
        &self.boxes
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
    #[inline]
    pub fn to_target<A: Arithmetic>(&self, viewpoint: u32, vertex: usize) -> Xyz<A> {
        self.path.points[vertex].get() - self.eyes[viewpoint as usize].get()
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
