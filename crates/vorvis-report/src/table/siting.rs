//! The table for a choice of towers: the answer first, then what stays hidden, then the model.

use std::io::{self, Write};

use vorvis::{Number, Position, VisibleMap};
use vorvis_common::internal::counted;

use super::Table;
use super::columns::{self, Column};
use crate::siting::Choice;
use crate::summary::{Coverage, covered_percent, shares_in_label};
use crate::view::View;
use crate::writer::decimal;

/// Of more gaps than this, only the longest are listed.
const MOST_GAPS: usize = 10;
/// Of a longer curve, about so many points are listed.
const MOST_POINTS: usize = 20;

pub(crate) fn write(view: &View<'_>, choice: &Choice<'_>, out: &mut dyn Write) -> io::Result<()> {
    let table = Table::new(view);
    let visible = view.map.visible().map_err(io::Error::other)?;
    let coverage = Coverage::new(&table.ruler, visible);
    writeln!(
        out,
        "{} {} of the {}",
        choice.subject_and_verb(),
        covered_percent(coverage.share, coverage.gaps),
        view.line_name()
    )?;
    writeln!(out, "Goal:         {}", choice.goal())?;
    writeln!(out, "Proof:        {}", choice.proof())?;
    table.towers(choice, out)?;
    writeln!(out, "\nCovered:      {}", table.amount(coverage.share))?;
    if coverage.gaps == 0 {
        writeln!(out, "Hidden:       nothing")?;
    } else {
        let gaps = counted(coverage.gaps, "gap");
        writeln!(out, "Hidden:       {}, in {gaps}", table.amount(1.0 - coverage.share))?;
        let reachable = choice.scene.viewsheds().try_visible_map().map_err(io::Error::other)?;
        match Coverage::new(&table.ruler, &reachable) {
            Coverage { gaps: 0, .. } => {
                writeln!(out, "Out of reach: nothing; other candidates see all of that")
            }
            Coverage { share, .. } => {
                writeln!(out, "Out of reach: {} is seen by no candidate", table.amount(1.0 - share))
            }
        }?;
        table.gaps(visible, &reachable, out)?;
    }
    curve(choice, out)?;
    writeln!(out)?;
    table.introduce(out)
}

impl Table<'_> {
    fn towers(&self, choice: &Choice<'_>, out: &mut dyn Write) -> io::Result<()> {
        let towers = choice.plan.towers();
        if towers.is_empty() {
            return Ok(());
        }
        let says_more_than_the_count = towers.iter().any(|tower| *tower.cost() != Number::ONE);
        let costs = towers
            .iter()
            .filter(|_| says_more_than_the_count)
            .map(|tower| Some(if tower.is_existing() { "existing".into() } else { decimal(tower.cost()) }));
        let map = self.view.map.labels().map_err(io::Error::other)?;
        let alone = towers.iter().map(|tower| tower.covered_alone() / choice.length());
        let columns = [Column::new("Cost", costs)]
            .into_iter()
            .chain(self.share_columns("Serves", &shares_in_label(&self.ruler, map, towers.len()).0))
            .chain([self.lengths("Alone", alone)]);
        self.viewpoints(columns, out)?;
        writeln!(
            out,
            "  A tower serves what it is the nearest to see. What it covers alone, no other chosen tower sees."
        )
    }

    /// The longest gaps in order along the line, each with the part of it that no candidate sees.
    fn gaps(&self, visible: &VisibleMap, reachable: &VisibleMap, out: &mut dyn Write) -> io::Result<()> {
        let hidden = |map| self.hidden(map);
        let (mut gaps, unreachable): (Vec<_>, Vec<_>) =
            (hidden(visible).collect(), hidden(reachable).collect());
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
        let lengths = self.lengths("Length", gaps.iter().map(|gap| gap.1));
        let beyond = gaps.iter().filter(|_| !unreachable.is_empty()).map(|gap| within(gap.0));
        let beyond = self.lengths("Out of reach", beyond);
        columns::write([ends("Gap from", 0), ends("To", 1), lengths, beyond], out)?;
        if count > MOST_GAPS {
            writeln!(out, "  These are the {MOST_GAPS} longest of {count} gaps.")?;
        }
        Ok(())
    }

    /// The ends and the share of each gap.
    fn hidden<'m>(&self, map: &'m VisibleMap) -> impl Iterator<Item = ([Position<'m>; 2], f64)> {
        map.regions().filter(|region| !region.is_visible()).map(|gap| {
            ([gap.start(), gap.end()], self.ruler.share(gap.end()) - self.ruler.share(gap.start()))
        })
    }
}

fn curve(choice: &Choice<'_>, out: &mut dyn Write) -> io::Result<()> {
    if choice.curve.is_empty() {
        return Ok(());
    }
    let (step, last) =
        (choice.curve.len().div_ceil(MOST_POINTS), choice.curve[choice.curve.len() - 1].towers());
    let listed = [choice.new_towers(), last];
    let points =
        || choice.curve.iter().filter(|point| point.towers() % step == 0 || listed.contains(&point.towers()));
    let share = |covered: f64| covered_percent(covered / choice.length(), (covered < choice.length()).into());
    let proof = |is_optimal: bool| if is_optimal { "proven best" } else { "best found" }.to_owned();
    let columns = [
        Column::new("New towers", points().map(|point| Some(point.towers().to_string()))),
        Column::new("Can cover", points().map(|point| Some(share(point.covered())))),
        Column::text("", points().map(|point| Some(proof(point.is_optimal())))),
    ];
    columns::write(columns, out)
}
