//! The library as a whole: known answers, the brute-force reference, and the paper's claims.

mod api;
mod bounds;
mod known_answers;
mod large;
mod min_range;
mod reference;
mod theory;
