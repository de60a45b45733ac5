//! Points and vectors in three dimensions, in any arithmetic.

use std::ops::Sub;

use crate::arithmetic::{Arithmetic, Scalar, Xy};

/// A point or a vector in space.
#[derive(Clone, Copy, Debug)]
pub struct Xyz<A> {
    /// Eastwards.
    pub x: A,
    /// Northwards.
    pub y: A,
    /// Upwards.
    pub z: A,
}

impl Xyz<Scalar> {
    /// The point in any arithmetic.
    #[inline(always)]
    pub fn get<A: Arithmetic>(&self) -> Xyz<A> {
        Xyz { x: self.x.get(), y: self.y.get(), z: self.z.get() }
    }

    /// Each within `FLOAT_ERROR` of its coordinate.
    #[inline(always)]
    pub fn floats(&self) -> [f64; 3] {
        [self.x.float, self.y.float, self.z.float]
    }
}

impl<A> Xyz<A> {
    /// The point as seen from above.
    #[inline(always)]
    pub fn plan(self) -> Xy<A> {
        Xy { x: self.x, y: self.y }
    }
}

impl<A: Arithmetic> Xyz<A> {
    /// The scalar product.
    #[inline(always)]
    pub fn dot(self, other: Self) -> A {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    /// The vector product. It points up where `other` lies anticlockwise of `self`, seen from above.
    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        Self {
            x: self.y.clone() * other.z.clone() - self.z.clone() * other.y.clone(),
            y: self.z * other.x.clone() - self.x.clone() * other.z,
            z: self.x * other.y - self.y * other.x,
        }
    }

    /// The squared length.
    #[inline(always)]
    pub fn norm_squared(self) -> A {
        self.x.squared() + self.y.squared() + self.z.squared()
    }

    /// The point that lies `share` of the way to `end`.
    #[inline(always)]
    pub fn towards(self, end: Self, share: A) -> Self {
        let step = end - self.clone();
        Self {
            x: self.x + step.x * share.clone(),
            y: self.y + step.y * share.clone(),
            z: self.z + step.z * share,
        }
    }
}

impl<A: Arithmetic> Sub for Xyz<A> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y, z: self.z - other.z }
    }
}
