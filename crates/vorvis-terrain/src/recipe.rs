//! How a place inside an edge is written down, in place of its value.

/// How to work out a place inside an edge. Each layer declares its kinds with `recipe_kinds!`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Recipe {
    /// Below 128.
    pub kind: u8,
    /// Whatever the kind needs, such as the numbers of two points that define a line.
    pub operands: [u32; 2],
}

/// The first code of the recipes that end a viewshed. Their first operand is always the viewpoint.
pub const SIGHT_KINDS: u8 = 0;
/// The first code of the recipes at which two viewpoints are equally far.
pub const TIE_KINDS: u8 = 64;

/// Declares one layer's kinds of recipe as an enum, whose codes count up from the one given.
#[doc(hidden)]
#[macro_export]
macro_rules! recipe_kinds {
    ($(#[$doc:meta])* $visibility:vis enum $name:ident from $first:path { $($(#[$kind_doc:meta])* $kind:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name {
            $($(#[$kind_doc])* $kind,)*
        }

        impl $name {
            /// The recipe of this kind.
            #[inline(always)]
            $visibility const fn recipe(self, operands: [u32; 2]) -> $crate::internal::Recipe {
                $crate::internal::Recipe { kind: $first + self as u8, operands }
            }

            /// The kind of a recipe, unless it is another layer's.
            #[inline(always)]
            $visibility fn of(recipe: $crate::internal::Recipe) -> Option<Self> {
                match recipe.kind.wrapping_sub($first) {
                    $(code if code == Self::$kind as u8 => Some(Self::$kind),)*
                    _ => None,
                }
            }
        }
    };
}
