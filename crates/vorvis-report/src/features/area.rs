//! A plan for an area as features: its towers and their links.

use std::io::{self, Write};

use super::{Dialect, FeatureFile, Heading};
use crate::area_view::AreaView;
use crate::json::area::preamble;
use crate::palette::OWNER_COLOURS;

pub(crate) fn write(view: &AreaView<'_>, dialect: Dialect, out: &mut dyn Write) -> io::Result<()> {
    let mut file = FeatureFile::open(dialect, &heading(view), out)?;
    add_towers(view, &mut file)?;
    file.close()
}

pub(crate) fn heading(view: &AreaView<'_>) -> Heading {
    Heading { title: view.title(), model: view.model(), preamble: preamble(view) }
}

pub(crate) fn add_towers(view: &AreaView<'_>, file: &mut FeatureFile<'_>) -> io::Result<()> {
    file.links(view.choice.as_ref())?;
    let towers = view.choice.as_ref().map(|choice| choice.tower_fields(&view.services()));
    let colours = view.colours();
    file.viewpoints(&view.context, |viewpoint| {
        let fields =
            towers.as_ref().map_or_else(|| view.tally(viewpoint).into(), |towers| towers[viewpoint].clone());
        (OWNER_COLOURS[colours[viewpoint]], fields)
    })
}
