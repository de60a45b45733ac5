//! The report for people: the model, a summary, the viewpoints, and the regions.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;
use vorvis::{Complexity, Interval, LabelMap, MinRange, Number, Position, VisibleMap};

use super::summary::{Coverage, Ruler, shares_in_label};
use super::writer::{decimal, write_items};
use super::{Answer, Question, View};
use crate::diagnostic::counted;
use crate::escape::printable;

/// Over this distance, the Earth's curvature hides about two metres.
const FLAT_ENOUGH_METRES: i32 = 5_000;
/// A longer name pushes its own row out of line, not every row.
const WIDEST_COLUMN: usize = 40;

struct Table<'a> {
    view: &'a View<'a>,
    ruler: Ruler,
    /// Of the columns for positions.
    width: usize,
}

/// A heading, and a cell for each viewpoint.
type ViewpointColumn = (String, Vec<String>);

pub(super) fn write(view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let terrain = view.scene.terrain();
    let ruler = Ruler::new(terrain);
    let width = [terrain.start(), terrain.end()].iter().map(|x| ruler.number(x).len()).fold(11, usize::max);
    let table = Table { view, ruler, width };
    table.introduce(out)?;
    if let Answer::Stats(sizes) = view.answer {
        return stats(sizes, out);
    }
    let visible = view.scene.visible_map();
    table.coverage(&visible, out)?;
    match view.answer {
        Answer::Labels(map) => table.labels(map, out),
        Answer::MinRange(min_range) => table.min_range(min_range, out),
        Answer::Visible(_) => table.visible(&visible, out),
        _ => table.viewsheds(out),
    }
}

fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share.abs())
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
    fn introduce(&self, out: &mut dyn Write) -> io::Result<()> {
        let View { profile, scene, units, .. } = self.view;
        let (start, end) = (scene.terrain().start(), scene.terrain().end());
        writeln!(out, "{}\nModel:        {}", self.view.title(), self.view.model())?;
        let extent = format!("from {} to {} {}", decimal(&start), decimal(&end), units.x());
        let viewpoints = counted(scene.viewpoints().len(), "viewpoint");
        writeln!(
            out,
            "Profile:      {}, {} vertices {extent}, {viewpoints}",
            printable(profile.name()),
            scene.terrain().vertex_count()
        )?;
        let is_long = (end - start) * units.x().metres() > Number::from(FLAT_ENOUGH_METRES);
        let hint = self
            .view
            .curvature_hint
            .filter(|_| is_long && units.are_stated() && scene.model().curvature().is_none());
        hint.map_or(Ok(()), |hint| writeln!(out, "Hint:         {hint}"))
    }

    fn amount(&self, share: f64) -> String {
        format!("{} ({} {})", percent(share), self.ruler.length(share), self.view.units.x())
    }

    fn coverage(&self, visible: &VisibleMap, out: &mut dyn Write) -> io::Result<()> {
        let coverage = Coverage::new(&self.ruler, visible);
        writeln!(
            out,
            "Covered:      {}, with {}",
            self.amount(coverage.share),
            counted(coverage.gaps, "gap")
        )?;
        let Some((share, start, end)) = coverage.longest_gap else {
            return writeln!(out, "Longest gap:  none");
        };
        let [start, end] = [start, end].map(|position| self.ruler.position(position));
        writeln!(
            out,
            "Longest gap:  {} {}, from {start} to {end}",
            self.ruler.length(share),
            self.view.units.x()
        )
    }

    fn column(&self, heading: String, cell: impl Fn(usize) -> Option<String>) -> ViewpointColumn {
        (
            heading,
            (0..self.view.scene.viewpoints().len())
                .map(|number| cell(number).unwrap_or("-".into()))
                .collect(),
        )
    }

    fn share_columns(&self, verb: &str, shares: &[f64]) -> [ViewpointColumn; 2] {
        [
            self.column(format!("{verb} ({})", self.view.units.x()), |number| {
                Some(self.ruler.length(shares[number]))
            }),
            self.column("Share".into(), |number| Some(percent(shares[number]))),
        ]
    }

    /// Lists the viewpoints, leaving out columns that are empty.
    fn viewpoints(
        &self,
        further: impl IntoIterator<Item = ViewpointColumn>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (view, viewpoints) = (self.view, self.view.scene.viewpoints());
        let (x_unit, y_unit) = (view.units.x(), view.units.y());
        let mut columns = vec![
            self.column("#".into(), |number| Some(number.to_string())),
            self.column("Name".into(), |number| viewpoints[number].name().map(|name| printable(name).into())),
            self.column(format!("At ({x_unit})"), |number| Some(self.ruler.number(viewpoints[number].x()))),
            self.column("Offset (m)".into(), |number| {
                view.offset(number).map(|offset| format!("{offset:.1}"))
            }),
            self.column(format!("Height ({y_unit})"), |number| {
                Some(decimal(&view.height(viewpoints[number].height())))
            }),
            self.column(format!("Range ({x_unit})"), |number| viewpoints[number].range().map(decimal)),
        ];
        columns.extend(further);
        columns.retain(|(_, cells)| cells.iter().any(|cell| cell != "-"));
        let mut lines = vec![String::new(); viewpoints.len() + 1];
        for (heading, cells) in &columns {
            let cells = || [heading].into_iter().chain(cells);
            let width = cells().map(|cell| cell.width()).max().unwrap_or(0).min(WIDEST_COLUMN);
            for (line, cell) in lines.iter_mut().zip(cells()) {
                let padding = " ".repeat(width.saturating_sub(cell.width()));
                line.extend(if heading == "Name" { ["  ", cell, &padding] } else { ["  ", &padding, cell] });
            }
        }
        writeln!(out, "\n{}", lines.join("\n"))
    }

    /// Lists stretches, each with a last cell of free text.
    fn stretches<'p>(
        &self,
        heading: &str,
        rows: impl Iterator<Item = (Position<'p>, Position<'p>, String)>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let width = self.width;
        let line = |[from, to, length]: [String; 3], text: &str| {
            format!("  {from:>width$}  {to:>width$}  {length:>width$}  {text}\n")
        };
        write!(
            out,
            "\n{}",
            line(["From", "To", "Length"].map(|name| format!("{name} ({})", self.view.units.x())), heading)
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
        label.iter().map(move |&number| format!("{prefix}{}", self.view.name(number)))
    }

    fn labels(&self, map: &LabelMap, out: &mut dyn Write) -> io::Result<()> {
        let (shares, shared) = shares_in_label(&self.ruler, map, self.view.scene.viewpoints().len());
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
        if self.view.question == Question::ColoredChanges {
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

    fn seen_columns(&self) -> [ViewpointColumn; 2] {
        let share =
            |interval: Interval<'_>| self.ruler.share(interval.end()) - self.ruler.share(interval.start());
        let shares: Vec<f64> = self
            .view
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
        let intervals = self.view.scene.viewsheds().iter().enumerate().flat_map(|(number, viewshed)| {
            viewshed
                .intervals()
                .map(move |interval| (interval.start(), interval.end(), self.view.name(number).into_owned()))
        });
        self.stretches("Seen by", intervals, out)
    }

    fn min_range(&self, min_range: &MinRange, out: &mut dyn Write) -> io::Result<()> {
        let unit = self.view.units.x();
        let Some(reach) = min_range.overall() else {
            return writeln!(out, "Range r*:     none, as nothing is visible");
        };
        let (name, x) = (self.view.name(reach.viewpoint()), self.ruler.position(reach.position()));
        writeln!(
            out,
            "Range r*:     {} {unit} (rounded up), from {name} to x = {x}",
            self.ruler.range(reach)
        )?;
        writeln!(out, "Exact r*²:    {}", reach.distance_squared())?;
        let need = |number: usize| min_range.of_viewpoint(number);
        let columns = [
            self.column(format!("Needs ({unit})"), |number| {
                need(number).map(|reach| self.ruler.range(reach))
            }),
            self.column(format!("To reach ({unit})"), |number| {
                need(number).map(|reach| self.ruler.position(reach.position()))
            }),
        ];
        self.viewpoints(columns, out)
    }
}
