//! Tables, as people and their programs save them.

mod angle;
mod cell_places;
mod fast;
mod header;
mod layout;
mod line;
mod notation;
mod places;
mod profile;
mod records;
mod shapes;
mod sites;
mod waypoints;

use std::borrow::Cow;

use vorvis_common::internal::Result;

use crate::account::Account;
use crate::features::{Features, Wanted};
pub(crate) use header::{joined_heading, unit_of_heading};
use layout::Layout;
pub(crate) use line::read_line;
pub(crate) use notation::is_missing;
pub(crate) use profile::read_profile;
pub(crate) use shapes::shapes;
pub(crate) use sites::read_sites;

/// What a file holds. Each kind can be read as a table.
#[expect(clippy::large_enum_variant, reason = "there is one for each file")]
pub(crate) enum Content<'a> {
    Text(Cow<'a, str>),
    /// CSV in which just the numbers have no quotes.
    Sheet(String),
    /// A row for each point, and a column for each property.
    Features(Features),
}

impl Content<'_> {
    pub(crate) fn into_owned(self) -> Content<'static> {
        match self {
            Self::Text(text) => Content::Text(text.into_owned().into()),
            Self::Sheet(text) => Content::Sheet(text),
            Self::Features(features) => Content::Features(features),
        }
    }

    /// Empty for features.
    pub(crate) fn text(&self) -> &str {
        match self {
            Self::Text(text) => text,
            Self::Sheet(text) => text,
            Self::Features(_) => "",
        }
    }

    /// Finds the table, without the rows of a kind that is not wanted, and hands it to `read`.
    fn with_layout<T>(
        &self,
        wanted: Wanted,
        account: &mut Account,
        read: impl FnOnce(&Layout<'_>, &mut Account) -> Result<T>,
    ) -> Result<T> {
        if let Self::Features(features) = self {
            let outcome = read(&Layout::of_features(features)?, account);
            return outcome
                .map_err(|error| if error.line().is_none() { features.explained(error) } else { error });
        }
        let min_width = if wanted == Wanted::Profile { 2 } else { 1 };
        let is_typed = matches!(self, Self::Sheet(_));
        let layout = match wanted {
            // A route's places may be in one column.
            Wanted::Route => Layout::find(self.text(), 2, is_typed)
                .or_else(|error| Layout::find(self.text(), 1, is_typed).map_err(|_| error)),
            _ => Layout::find(self.text(), min_width, is_typed),
        }?;
        match waypoints::only(wanted == Wanted::Sites, &layout, &mut account.notes) {
            Some(text) => read(&Layout::find(&text, min_width, is_typed)?, account),
            None => read(&layout, account),
        }
    }
}

/// Whether a sheet holds a table whose header names distances or places.
pub(crate) fn names_positions(sheet: &str) -> bool {
    Layout::find(sheet, 1, true).is_ok_and(|layout| layout.names_positions())
}
