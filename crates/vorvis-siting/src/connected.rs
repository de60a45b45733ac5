//! Plans whose towers all reach each other, by branch and cut over the two searches that know no links.
//!
//! Their answer without the links is a bound. If it falls into groups, the sets of candidates that separate them
//! become new rows, each of which demands a tower, and the search is asked again. Good plans come from joining
//! those answers up, and from rebuilding a few towers at a time.

mod draft;
mod node;
mod rebuild;
mod relax;
mod search;
mod separators;
mod task;
#[cfg(test)]
mod tests;

pub(crate) use search::Setting;
