//! Where to put towers: the fewest or cheapest candidates whose viewsheds meet a goal, with proof.
//!
//! ```
//! use vorvis_colvis::{Model, Terrain, Viewpoint, Viewsheds};
//! use vorvis_siting::{Goal, Siting};
//!
//! // Two valleys. Only the ridge between them overlooks both.
//! let terrain = Terrain::new([(0, 4), (2, 0), (4, 5), (6, 0), (8, 4)])?;
//! let candidates = [Viewpoint::at(0)?, Viewpoint::at(4)?, Viewpoint::at(8)?];
//! let viewsheds = Viewsheds::new(&terrain, candidates, &Model::new())?;
//!
//! let plan = Siting::new().solve(&viewsheds)?;
//! assert_eq!(plan.chosen(), [1]);
//! assert!(plan.is_optimal());
//!
//! let costly_ridge = Siting::new().with_costs([1, 5, 1])?;
//! assert_eq!(costly_ridge.solve(&viewsheds)?.chosen(), [0, 2]);
//! assert_eq!(costly_ridge.with_goal(Goal::Budget(1.into()))?.solve(&viewsheds)?.covered(), 4.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The viewpoints are the *candidates*. Only length counts: a lone sighting covers nothing and splits no gap.
//! Ground that no candidate sees is left out of every goal but [`Goal::Share`]. For an area, give [`Cells`] in place
//! of the viewsheds. For towers that must all reach each other, give [`Links`].
//!
//! A [`Plan`] meets its [`Goal`] exactly, and holds no new tower that could be dropped for nothing. The search
//! works in floats, so *optimal* means that no plan is better by more than [`Plan::TOLERANCE`]. One input gives
//! one plan on any number of threads, unless the time limit ends the search.

mod audit;
mod cells;
mod clock;
mod connected;
mod cover;
mod curve;
mod dominance;
mod error;
mod frontier;
mod goal;
mod graph;
mod greedy;
mod links;
mod network;
mod partial;
mod pieces;
mod plan;
mod planner;
mod prices;
mod primal_dual;
#[cfg(test)]
mod samples;
mod sightings;
mod siting;
mod solve;
mod solver;
mod table;
mod tally;
mod targets;
mod weighted;

pub use cells::Cells;
pub use curve::CurvePoint;
pub use error::Error;
pub use goal::Goal;
pub use links::Links;
pub use plan::{Bound, ChosenTower, Plan, Progress};
pub use sightings::Sightings;
pub use siting::Siting;
