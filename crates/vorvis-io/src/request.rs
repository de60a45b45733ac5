//! What is asked of a scene, and how the work on it goes.

use vorvis::{Goal, Number, Siting, Survey};
use vorvis_report::internal::Ground;
use vorvis_report::{Format, Question};

/// A map, a plan or sight lines to find. A [`Question`], a [`Siting`] and a [`Survey`] each convert into one.
#[derive(Clone, Debug)]
pub struct Request {
    pub(crate) task: Task,
    pub(crate) wants_curve: bool,
    /// For a connected plan, what counts as a link.
    pub(crate) links: Option<Survey>,
}

#[derive(Clone, Debug)]
pub(crate) enum Task {
    Map(Question),
    Plan(Siting),
    Sightlines(Survey),
}

/// What is needed of a DEM that has neither a line nor an outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// The ground between the sites.
    Sites,
    /// The cells that their ranges reach.
    Reach,
    Whole,
}

impl Request {
    fn of(task: Task) -> Self {
        Self { task, wants_curve: false, links: None }
    }

    /// Why its answer about this ground could not be written so, for `Spelling::spell`.
    #[doc(hidden)]
    pub fn refusal(&self, format: Format, ground: &Ground) -> Option<&'static str> {
        let has_cells = ground.area().is_some() && !matches!(self.task, Task::Sightlines(_));
        format.refusal(ground, has_cells, matches!(self.task, Task::Plan(_)))
    }

    pub(crate) fn scope(&self) -> Scope {
        match self.task {
            Task::Map(_) => Scope::Reach,
            Task::Plan(_) => Scope::Whole,
            Task::Sightlines(_) => Scope::Sites,
        }
    }

    /// Has a plan's towers all reach each other. A link is a clear line of this survey, which with a frequency
    /// must also have a Fresnel ratio of 0.6.
    #[must_use]
    pub fn connected(self, links: Survey) -> Self {
        Self { links: Some(links), ..self }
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
    /// A phase begins.
    #[non_exhaustive]
    Phase {
        /// A few words for people.
        name: &'static str,
        /// How many steps it has, if they can be counted.
        steps: Option<usize>,
    },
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

/// The sight lines that these settings ask for.
///
/// # Errors
/// If one is out of range. The message is for `Spelling::spell`.
pub fn survey(link_range: Option<Number>, frequency: Option<Number>) -> Result<Survey, String> {
    let mut survey = Survey::new();
    if let Some(range) = link_range {
        survey = survey.with_link_range(range).map_err(|error| format!("{{link-range}}: {error}"))?;
    }
    if let Some(megahertz) = frequency {
        survey = survey.with_frequency(megahertz).map_err(|error| format!("{{frequency}}: {error}"))?;
    }
    Ok(survey)
}

/// The plan that these settings ask for.
///
/// # Errors
/// As [`survey`], or if links are described for a plan that is not connected.
pub fn plan_request(
    siting: Siting,
    is_connected: bool,
    link_range: Option<Number>,
    frequency: Option<Number>,
) -> Result<Request, String> {
    match (is_connected, link_range.is_some() || frequency.is_some()) {
        (true, _) => Ok(Request::from(siting).connected(survey(link_range, frequency)?)),
        (false, true) => {
            Err("{link-range} and {frequency} describe the links of a plan that has {connected True}".into())
        }
        (false, false) => Ok(siting.into()),
    }
}
