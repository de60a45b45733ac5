//! The table for a map: the model, a summary, the viewpoints, and the regions.

use std::io::{self, Write};

use vorvis::{Complexity, Interval, LabelMap, MinRange, Position, VisibleMap};
use vorvis_common::internal::counted;

use super::Table;
use crate::line_map::Outcome;
use crate::question::Question;
use crate::shares::percent;
use crate::sheet::{Column, Sheet};
use crate::summary::{Coverage, shares_in_label};
use crate::view::View;
use crate::writer::write_items;

pub(crate) fn write(view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let table = Table::new(view);
    table.sheet()?.write(out)?;
    match &view.map.outcome {
        Outcome::Labels(map) => table.labels(map, out),
        Outcome::Visible(map) => table.visible(map, out),
        Outcome::Viewsheds => table.viewsheds(out),
        Outcome::MinRange(_) | Outcome::Stats(_) => Ok(()),
    }
}

pub(crate) fn sheet_with_gaps(view: &View<'_>) -> io::Result<Sheet> {
    let table = Table::new(view);
    let (mut sheet, visible) = (table.sheet()?, view.map.visible().map_err(io::Error::other)?);
    if table.hidden(visible).next().is_some() {
        sheet.section("Gaps");
        table.gaps(visible, None, &mut sheet);
    }
    Ok(sheet)
}

fn stats(sizes: &Complexity, sheet: &mut Sheet) {
    let rows = [
        ("n", sizes.vertices() as u64, "vertices"),
        ("m", sizes.viewpoints() as u64, "viewpoints"),
        ("k_c", sizes.colored() as u64, "vertices and boundaries of the colored map"),
        ("k_v", sizes.voronoi() as u64, "vertices and boundaries of the Voronoi map"),
        ("bound", sizes.bound(), "min(k_c + m², 2k_c + 8m − 4), from Theorem 1"),
    ];
    sheet.section("Sizes");
    rows.iter().for_each(|(name, value, meaning)| sheet.fact(name, format!("{value:>10}  {meaning}")));
    let departures: Vec<String> = sizes.departures().iter().map(ToString::to_string).collect();
    sheet.section("");
    sheet.note(match departures.join(", ").as_str() {
        "" => "The scene meets the theorem's assumptions.".into(),
        list => {
            format!("The scene is outside the theorem's assumptions, so the bound need not hold: {list}.")
        }
    });
}

impl Table<'_> {
    /// All but the regions, which may be too many to hold as text.
    fn sheet(&self) -> io::Result<Sheet> {
        let (map, mut sheet) = (self.view.map, Sheet::new(self.view.title()));
        self.introduce(&mut sheet);
        if let Outcome::Stats(sizes) = &map.outcome {
            stats(sizes, &mut sheet);
            return Ok(sheet);
        }
        let coverage = Coverage::new(&self.ruler, map.visible().map_err(io::Error::other)?);
        self.coverage(&coverage, &mut sheet);
        let columns = match &map.outcome {
            Outcome::Labels(labels) => self.label_columns(labels, &coverage, &mut sheet),
            Outcome::MinRange(min_range) => self.min_range(min_range, &mut sheet),
            _ => self.seen_columns(),
        };
        self.viewpoints(columns, &mut sheet);
        Ok(sheet)
    }

    fn coverage(&self, coverage: &Coverage<'_>, sheet: &mut Sheet) {
        let covered = self.amount(coverage.shares().covered(), coverage.share);
        sheet.fact("Covered", format!("{covered}, with {}", counted(coverage.gaps, "gap")));
        self.clutter(sheet);
        let Some((share, start, end)) = coverage.longest_gap else {
            return sheet.fact("Longest gap", "none");
        };
        let [start, end] = [start, end].map(|position| self.ruler.position(position));
        let unit = self.view.context.units.x();
        sheet.fact("Longest gap", format!("{} {unit}, from {start} to {end}", self.ruler.length(share)));
    }

    /// Lists stretches, each with a last cell of free text.
    fn stretches<'p>(
        &self,
        heading: &str,
        rows: impl Iterator<Item = (Position<'p>, Position<'p>, String)>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let ends = [self.view.map.scene.terrain().start(), self.view.map.scene.terrain().end()];
        let width = ends.iter().map(|x| self.ruler.number(x).len()).fold(11, usize::max);
        let line = |[from, to, length]: [String; 3], text: &str| {
            format!("  {from:>width$}  {to:>width$}  {length:>width$}  {text}\n")
        };
        write!(
            out,
            "\n{}",
            line(
                ["From", "To", "Length"].map(|name| format!("{name} ({})", self.view.context.units.x())),
                heading
            )
        )?;
        write_items(
            out,
            rows,
            "",
            |row| 8 + row.2.len() / 8,
            |(start, end, last), text| {
                let length = self.ruler.length(self.ruler.part(*start, *end));
                text.push(&line([self.ruler.position(*start), self.ruler.position(*end), length], last));
            },
        )
    }

    fn names(&self, prefix: &str, label: &[usize]) -> impl Iterator<Item = String> {
        label.iter().map(move |&number| format!("{prefix}{}", self.view.context.name(number)))
    }

    fn label_columns(&self, map: &LabelMap, coverage: &Coverage<'_>, sheet: &mut Sheet) -> [Column; 2] {
        let (shares, shared) = shares_in_label(&self.ruler, map, self.view.map.scene.viewpoints().len());
        let order = self.view.kind().map(|kind| kind.order());
        if order == Some(1) {
            return self.served_columns(coverage, &shares);
        }
        let shared = self.amount(percent(shared), shared);
        sheet.fact("Two or more", format!("{shared} is seen by at least two viewpoints"));
        self.share_columns(if order.is_some() { "Serves" } else { "Sees" }, &shares)
    }

    fn labels(&self, map: &LabelMap, out: &mut dyn Write) -> io::Result<()> {
        let list = |names: Vec<String>| if names.is_empty() { "(hidden)".into() } else { names.join(", ") };
        let points = map.points().map(|point| {
            (
                point.position(),
                point.position(),
                list(self.names("", point.viewpoints()).collect()) + " (at this point only)",
            )
        });
        if self.view.map.question == Question::ColoredChanges {
            let changes = map.changes().map(|change| {
                (
                    change.start(),
                    change.end(),
                    list(self.names("+", change.added()).chain(self.names("-", change.removed())).collect()),
                )
            });
            return self.stretches("Enter (+) and leave (-)", changes.chain(points), out);
        }
        let regions = map.regions().map(|region| {
            (region.start(), region.end(), list(self.names("", region.viewpoints()).collect()))
        });
        self.stretches(
            if self.view.kind().is_some() { "Served by" } else { "Seen by" },
            regions.chain(points),
            out,
        )
    }

    fn seen_columns(&self) -> [Column; 2] {
        let share = |interval: Interval<'_>| self.ruler.part(interval.start(), interval.end());
        let viewsheds = self.view.map.scene.viewsheds().iter();
        let shares: Vec<f64> = viewsheds.map(|viewshed| viewshed.intervals().map(share).sum()).collect();
        self.share_columns("Sees", &shares)
    }

    fn visible(&self, map: &VisibleMap, out: &mut dyn Write) -> io::Result<()> {
        let regions = map.regions().map(|region| {
            (region.start(), region.end(), if region.is_visible() { "visible" } else { "hidden" }.into())
        });
        self.stretches(
            "Ground",
            regions.chain(map.points().map(|point| (point, point, "visible (at this point only)".into()))),
            out,
        )
    }

    fn viewsheds(&self, out: &mut dyn Write) -> io::Result<()> {
        let intervals = self.view.intervals().map(|(number, interval)| {
            (interval.start(), interval.end(), self.view.context.name(number).into_owned())
        });
        self.stretches("Seen by", intervals, out)
    }

    fn min_range(&self, min_range: &MinRange, sheet: &mut Sheet) -> [Column; 2] {
        let unit = self.view.context.units.x();
        if let Some(reach) = min_range.overall() {
            let (name, x) =
                (self.view.context.name(reach.viewpoint()), self.ruler.position(reach.position()));
            let range = self.ruler.range(reach);
            sheet.fact("Range r*", format!("{range} {unit} (rounded up), from {name} to x = {x}"));
            sheet.aside("Exact r*²", reach.distance_squared().to_string());
        } else {
            sheet.fact("Range r*", "none, as nothing is visible");
        }
        let needs =
            || (0..self.view.map.scene.viewpoints().len()).map(|number| min_range.of_viewpoint(number));
        [
            Column::new(format!("Needs ({unit})"), needs().map(|need| Some(self.ruler.range(need?)))),
            Column::new(
                format!("To reach ({unit})"),
                needs().map(|need| Some(self.ruler.position(need?.position()))),
            ),
        ]
    }
}
