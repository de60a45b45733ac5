//! The table for a map: the model, a summary, the viewpoints, and the regions.

use std::io::{self, Write};

use vorvis::{Complexity, Interval, LabelMap, MinRange, Position, VisibleMap};

use super::Table;
use super::columns::Column;
use crate::line_map::Outcome;
use crate::question::Question;
use crate::summary::shares_in_label;
use crate::view::View;
use crate::writer::write_items;

pub(crate) fn write(view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let table = Table::new(view);
    writeln!(out, "{}", view.title())?;
    table.introduce(out)?;
    if let Outcome::Stats(sizes) = &view.map.outcome {
        return stats(sizes, out);
    }
    let visible = view.map.visible().map_err(io::Error::other)?;
    table.coverage(visible, out)?;
    match &view.map.outcome {
        Outcome::Labels(map) => table.labels(map, out),
        Outcome::MinRange(min_range) => table.min_range(min_range, out),
        Outcome::Visible(_) => table.visible(visible, out),
        _ => table.viewsheds(out),
    }
}

fn stats(sizes: &Complexity, out: &mut dyn Write) -> io::Result<()> {
    let rows = [
        ("n", sizes.vertices() as u64, "vertices"),
        ("m", sizes.viewpoints() as u64, "viewpoints"),
        ("k_c", sizes.colored() as u64, "vertices and boundaries of the colored map"),
        ("k_v", sizes.voronoi() as u64, "vertices and boundaries of the Voronoi map"),
        ("bound", sizes.bound(), "min(k_c + m², 2k_c + 8m − 4), from Theorem 1"),
    ];
    writeln!(out)?;
    rows.iter().try_for_each(|(name, value, meaning)| writeln!(out, "{name:<5} {value:>10}  {meaning}"))?;
    let departures: Vec<String> = sizes.departures().iter().map(ToString::to_string).collect();
    if departures.is_empty() {
        return writeln!(out, "\nThe scene meets the theorem's assumptions.");
    }
    writeln!(
        out,
        "\nThe scene is outside the theorem's assumptions, so the bound need not hold: {}.",
        departures.join(", ")
    )
}

impl Table<'_> {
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
                let length = self.ruler.length(self.ruler.share(*end) - self.ruler.share(*start));
                text.push(&line([self.ruler.position(*start), self.ruler.position(*end), length], last));
            },
        )
    }

    fn names(&self, prefix: &str, label: &[usize]) -> impl Iterator<Item = String> {
        label.iter().map(move |&number| format!("{prefix}{}", self.view.context.name(number)))
    }

    fn labels(&self, map: &LabelMap, out: &mut dyn Write) -> io::Result<()> {
        let (shares, shared) = shares_in_label(&self.ruler, map, self.view.map.scene.viewpoints().len());
        let order = self.view.kind().map(|kind| kind.order());
        if order != Some(1) {
            writeln!(out, "Two or more:  {} is seen by at least two viewpoints", self.amount(shared))?;
        }
        self.viewpoints(self.share_columns(if order.is_some() { "Serves" } else { "Sees" }, &shares), out)?;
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
        self.stretches(if order.is_some() { "Served by" } else { "Seen by" }, regions.chain(points), out)
    }

    fn seen_columns(&self) -> [Column; 2] {
        let share =
            |interval: Interval<'_>| self.ruler.share(interval.end()) - self.ruler.share(interval.start());
        let shares: Vec<f64> = self
            .view
            .map
            .scene
            .viewsheds()
            .iter()
            .map(|viewshed| viewshed.intervals().map(share).sum())
            .collect();
        self.share_columns("Sees", &shares)
    }

    fn visible(&self, map: &VisibleMap, out: &mut dyn Write) -> io::Result<()> {
        self.viewpoints(self.seen_columns(), out)?;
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
        self.viewpoints(self.seen_columns(), out)?;
        let intervals = self.view.intervals().map(|(number, interval)| {
            (interval.start(), interval.end(), self.view.context.name(number).into_owned())
        });
        self.stretches("Seen by", intervals, out)
    }

    fn min_range(&self, min_range: &MinRange, out: &mut dyn Write) -> io::Result<()> {
        let unit = self.view.context.units.x();
        let Some(reach) = min_range.overall() else {
            return writeln!(out, "Range r*:     none, as nothing is visible");
        };
        let (name, x) = (self.view.context.name(reach.viewpoint()), self.ruler.position(reach.position()));
        writeln!(
            out,
            "Range r*:     {} {unit} (rounded up), from {name} to x = {x}",
            self.ruler.range(reach)
        )?;
        writeln!(out, "Exact r*²:    {}", reach.distance_squared())?;
        let needs =
            || (0..self.view.map.scene.viewpoints().len()).map(|number| min_range.of_viewpoint(number));
        let columns = [
            Column::new(format!("Needs ({unit})"), needs().map(|need| Some(self.ruler.range(need?)))),
            Column::new(
                format!("To reach ({unit})"),
                needs().map(|need| Some(self.ruler.position(need?.position()))),
            ),
        ];
        self.viewpoints(columns, out)
    }
}
