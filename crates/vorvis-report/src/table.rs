//! Reports for people: a few lines of summary, and aligned columns.

mod columns;
pub(crate) mod maps;
pub(crate) mod network;
pub(crate) mod siting;

use std::io::{self, Write};

use vorvis::VisibleMap;
use vorvis_common::internal::{counted, printable};

use crate::summary::{Coverage, Ruler, percent};
use crate::view::View;
use crate::writer::decimal;
use columns::Column;

fn hint(advice: Option<String>, out: &mut dyn Write) -> io::Result<()> {
    advice.map_or(Ok(()), |advice| writeln!(out, "Hint:         {advice}"))
}

/// What the tables for maps and for siting share.
struct Table<'a> {
    view: &'a View<'a>,
    ruler: Ruler,
}

impl<'a> Table<'a> {
    fn new(view: &'a View<'a>) -> Self {
        Self { view, ruler: Ruler::new(view.map.scene.terrain()) }
    }

    /// The model and the line.
    fn introduce(&self, out: &mut dyn Write) -> io::Result<()> {
        let (context, terrain) = (&self.view.context, self.view.map.scene.terrain());
        let (start, end, unit) = (terrain.start(), terrain.end(), context.units.x());
        writeln!(out, "Model:        {}", self.view.model())?;
        let source = printable(&context.ground.name);
        let viewpoints = match &self.view.choice {
            Some(choice) => counted(choice.candidates.viewpoints.len(), "candidate"),
            None => counted(context.viewpoints.len(), "viewpoint"),
        };
        if let Some(route) = context.route {
            let heights = if route.has_own_heights() { "at its own heights" } else { "on the ground" };
            writeln!(out, "Route:        {source}, {} {unit} {heights}, {viewpoints}", decimal(&end))?;
        } else {
            let extent = format!("from {} to {} {unit}", decimal(&start), decimal(&end));
            writeln!(
                out,
                "Profile:      {source}, {} vertices {extent}, {viewpoints}",
                terrain.vertex_count()
            )?;
        }
        hint(context.curvature_hint((end - start).to_f64()), out)
    }

    fn amount(&self, share: f64) -> String {
        format!("{} ({} {})", percent(share), self.ruler.length(share), self.view.context.units.x())
    }

    fn coverage(&self, visible: &VisibleMap, out: &mut dyn Write) -> io::Result<()> {
        let coverage = Coverage::new(&self.ruler, visible);
        let gaps = counted(coverage.gaps, "gap");
        writeln!(out, "Covered:      {}, with {gaps}", self.amount(coverage.share))?;
        let Some((share, start, end)) = coverage.longest_gap else {
            return writeln!(out, "Longest gap:  none");
        };
        let [start, end] = [start, end].map(|position| self.ruler.position(position));
        let unit = self.view.context.units.x();
        writeln!(out, "Longest gap:  {} {unit}, from {start} to {end}", self.ruler.length(share))
    }

    fn lengths(&self, heading: &str, shares: impl Iterator<Item = f64>) -> Column {
        let heading = format!("{heading} ({})", self.view.context.units.x());
        Column::new(heading, shares.map(|share| Some(self.ruler.length(share))))
    }

    fn share_columns(&self, verb: &str, shares: &[f64]) -> [Column; 2] {
        let percentages = Column::new("Share", shares.iter().map(|&share| Some(percent(share))));
        [self.lengths(verb, shares.iter().copied()), percentages]
    }

    fn viewpoints(&self, further: impl IntoIterator<Item = Column>, out: &mut dyn Write) -> io::Result<()> {
        columns::write(columns::of_viewpoints(&self.view.context).into_iter().chain(further), out)
    }
}
