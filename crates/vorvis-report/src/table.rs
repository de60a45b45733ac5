//! Reports for people: a few lines of summary, and aligned columns.

pub(crate) mod area;
mod columns;
pub(crate) mod maps;
pub(crate) mod network;
mod plan;
pub(crate) mod siting;

use vorvis::{Position, VisibleMap};
use vorvis_common::internal::{counted, printable};

use crate::context::Context;
use crate::shares::percent;
use crate::sheet::{Column, Sheet};
use crate::siting::Choice;
use crate::summary::{Coverage, Ruler};
use crate::view::View;
use crate::writer::decimal;

/// Of more gaps than this, only the longest are listed.
const MOST_GAPS: usize = 10;

/// With this share of a route under the top, its trees have likely been counted as standing on it.
const MUCH_IN_CLUTTER: f64 = 0.05;

/// Such as "3 viewpoints", or for a plan, "40 candidates".
fn headcount(context: &Context<'_>, choice: Option<&Choice<'_>>) -> String {
    match choice {
        Some(choice) => counted(choice.candidates.viewpoints.len(), "candidate"),
        None => counted(context.viewpoints.len(), "viewpoint"),
    }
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
    fn introduce(&self, sheet: &mut Sheet) {
        let (context, terrain) = (&self.view.context, self.view.map.scene.terrain());
        let (start, end, unit) = (terrain.start(), terrain.end(), context.units.x());
        sheet.aside("Model", self.view.model());
        let source = printable(&context.ground.name);
        let viewpoints = headcount(context, self.view.choice.as_ref());
        if let Some(route) = context.route {
            let heights = if route.has_own_heights() { "at its own heights" } else { "on the ground" };
            sheet.given("Route", format!("{source}, {} {unit} {heights}, {viewpoints}", decimal(&end)));
        } else {
            let extent = format!("from {} to {} {unit}", decimal(&start), decimal(&end));
            sheet.given(
                "Profile",
                format!("{source}, {} vertices {extent}, {viewpoints}", terrain.vertex_count()),
            );
        }
        sheet.aside("Read", context.ground.origin());
        context.hints((end - start).to_f64()).into_iter().for_each(|hint| sheet.aside("Hint", hint));
    }

    /// What is hidden only as it lies under the top of the clutter.
    fn clutter(&self, sheet: &mut Sheet) {
        let Some(length) = self.view.under_clutter() else { return };
        let share = length / self.view.map.scene.terrain().end().to_f64();
        let advice = self
            .view
            .context
            .spelled("; {clearing D} cuts the route free")
            .filter(|_| share >= MUCH_IN_CLUTTER);
        let amount = self.amount(percent(share), share);
        sheet.fact(
            "In clutter",
            format!("{amount} is hidden as its targets are under the top{}", advice.unwrap_or_default()),
        );
    }

    fn amount(&self, percentage: String, share: f64) -> String {
        format!("{percentage} ({} {})", self.ruler.length(share), self.view.context.units.x())
    }

    fn lengths(&self, heading: &str, shares: impl Iterator<Item = f64>) -> Column {
        let heading = format!("{heading} ({})", self.view.context.units.x());
        Column::new(heading, shares.map(|share| Some(self.ruler.length(share))))
    }

    /// For shares that may overlap.
    fn share_columns(&self, verb: &str, shares: &[f64]) -> [Column; 2] {
        let percentages = Column::new("Share", shares.iter().map(|&share| Some(percent(share))));
        [self.lengths(verb, shares.iter().copied()), percentages]
    }

    /// For shares that together are what is covered.
    fn served_columns(&self, coverage: &Coverage<'_>, shares: &[f64]) -> [Column; 2] {
        let percentages = Column::new("Share", coverage.shares().split(shares).into_iter().map(Some));
        [self.lengths("Serves", shares.iter().copied()), percentages]
    }

    fn viewpoints(&self, further: impl IntoIterator<Item = Column>, sheet: &mut Sheet) {
        sheet.section(if self.view.choice.is_some() { "Towers" } else { "Viewpoints" });
        sheet.columns(columns::of_viewpoints(&self.view.context).into_iter().chain(further));
    }

    /// The longest gaps in order along the line, each with any part of it that is not `reachable`.
    fn gaps(&self, visible: &VisibleMap, reachable: Option<&VisibleMap>, sheet: &mut Sheet) {
        let mut gaps: Vec<_> = self.hidden(visible).collect();
        let unreachable: Vec<_> = reachable.iter().flat_map(|map| self.hidden(map)).collect();
        let count = gaps.len();
        gaps.sort_by(|a, b| b.1.total_cmp(&a.1));
        gaps.truncate(MOST_GAPS);
        gaps.sort_by_key(|([start, _], _)| start.to_real());
        let within = |[start, end]: [Position<'_>; 2]| {
            let [first, next] = [start, end]
                .map(|limit| unreachable.partition_point(|gap| gap.0[0].to_real() < limit.to_real()));
            unreachable[first..next].iter().map(|gap| gap.1).sum::<f64>()
        };
        let ends = |heading: &str, side: usize| {
            let cells = gaps.iter().map(|gap| Some(self.ruler.position(gap.0[side])));
            Column::new(format!("{heading} ({})", self.view.context.units.x()), cells)
        };
        let mut table = vec![ends("Gap from", 0), ends("To", 1)];
        table.push(self.lengths("Length", gaps.iter().map(|gap| gap.1)));
        if !unreachable.is_empty() {
            table.push(self.lengths("Out of reach", gaps.iter().map(|gap| within(gap.0))));
        }
        sheet.columns(table);
        if count > MOST_GAPS {
            sheet.note(format!("These are the {MOST_GAPS} longest of {count} gaps."));
        }
    }

    /// The ends and the share of each gap.
    fn hidden<'m>(&self, map: &'m VisibleMap) -> impl Iterator<Item = ([Position<'m>; 2], f64)> {
        let gaps = map.regions().filter(|region| !region.is_visible());
        gaps.map(|gap| ([gap.start(), gap.end()], self.ruler.part(gap.start(), gap.end())))
    }
}
