//! What is asked of a scene, and how the work on it goes.

use vorvis::{Goal, Siting, Survey};
use vorvis_report::Question;

/// A map, a plan or sight lines to find. A [`Question`], a [`Siting`] and a [`Survey`] each convert into one.
#[derive(Clone, Debug)]
pub struct Request {
    pub(crate) task: Task,
    pub(crate) wants_curve: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Task {
    Map(Question),
    Plan(Siting),
    Sightlines(Survey),
}

impl Request {
    fn of(task: Task) -> Self {
        Self { task, wants_curve: false }
    }

    /// With a plan, also finds what other numbers of towers cover, in a few seconds of the time that is left.
    #[must_use]
    pub fn with_curve(self) -> Self {
        Self { wants_curve: true, ..self }
    }
}

impl From<Question> for Request {
    fn from(question: Question) -> Self {
        Self::of(Task::Map(question))
    }
}

/// Costs and existing towers are those of the sites, unless the siting has its own.
impl From<Siting> for Request {
    fn from(siting: Siting) -> Self {
        Self::of(Task::Plan(siting))
    }
}

impl From<Survey> for Request {
    fn from(survey: Survey) -> Self {
        Self::of(Task::Sightlines(survey))
    }
}

/// How far the work on a [`Request`] has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event {
    /// A phase begins. It has a few words for people, and so many steps if they can be counted.
    Phase(&'static str, Option<usize>),
    /// So many more of its steps are done.
    Steps(usize),
    /// The search for a plan goes on.
    Search(vorvis::Progress),
}

/// The goal out of `times`, `max-gap`, `share`, `towers` and `budget`.
///
/// # Errors
/// If several are given. The message is for `Spelling::spell`.
pub fn only_goal(goals: [Option<Goal>; 5]) -> Result<Goal, String> {
    let named = ["{times}", "{max-gap}", "{share}", "{towers}", "{budget}"].into_iter().zip(goals);
    let mut given = named.filter_map(|(name, goal)| Some((name, goal?)));
    match (given.next(), given.next()) {
        (Some((first, _)), Some((second, _))) => {
            Err(format!("{first} does not combine with {second}: a plan has one goal"))
        }
        (only, _) => Ok(only.map_or(Goal::Cover, |(_, goal)| goal)),
    }
}
