//! The table for a choice of towers: the answer first, then what stays hidden, then the model.

use std::io;

use vorvis::Number;
use vorvis_common::internal::counted;

use super::Table;
use crate::shares::{Shares, grouped};
use crate::sheet::{Column, Sheet};
use crate::siting::Choice;
use crate::summary::{Coverage, shares_in_label};
use crate::view::View;

/// Of a longer curve, about so many points are listed.
const MOST_POINTS: usize = 20;

pub(crate) fn sheet(view: &View<'_>, choice: &Choice<'_>) -> io::Result<Sheet> {
    let table = Table::new(view);
    let visible = view.map.visible().map_err(io::Error::other)?;
    let coverage = Coverage::new(&table.ruler, visible);
    let shares = coverage.shares();
    let mut sheet =
        Sheet::new(format!("{} {} of the {}", choice.subject_and_verb(), shares.covered(), view.line_name()));
    sheet.fact("Goal", choice.goal());
    sheet.fact("Proof", choice.proof());
    table.towers(choice, &coverage, &mut sheet)?;
    sheet.section("Gaps");
    sheet.fact("Covered", table.amount(shares.covered(), coverage.share));
    if coverage.gaps == 0 {
        sheet.fact("Hidden", "nothing");
    } else {
        let hidden = table.amount(shares.hidden(), 1.0 - coverage.share);
        sheet.fact("Hidden", format!("{hidden}, in {}", counted(coverage.gaps, "gap")));
        let reachable = choice.scene.viewsheds().try_visible_map().map_err(io::Error::other)?;
        let all = Coverage::new(&table.ruler, &reachable);
        if all.gaps == 0 {
            sheet.fact("Out of reach", "nothing; other candidates see all of that");
        } else {
            let beyond = table.amount(all.shares().hidden(), 1.0 - all.share);
            sheet.fact("Out of reach", format!("{beyond} is seen by no candidate"));
        }
        table.gaps(visible, Some(&reachable), &mut sheet);
    }
    curve(choice, &mut sheet);
    sheet.section("");
    table.introduce(&mut sheet);
    Ok(sheet)
}

impl Table<'_> {
    fn towers(&self, choice: &Choice<'_>, coverage: &Coverage<'_>, sheet: &mut Sheet) -> io::Result<()> {
        let towers = choice.plan.towers();
        if towers.is_empty() {
            return Ok(());
        }
        let says_more_than_the_count = towers.iter().any(|tower| *tower.cost() != Number::ONE);
        let costs = towers
            .iter()
            .filter(|_| says_more_than_the_count)
            .map(|tower| Some(if tower.is_existing() { "existing".into() } else { grouped(tower.cost()) }));
        let map = self.view.map.labels().map_err(io::Error::other)?;
        let alone = towers.iter().map(|tower| tower.covered_alone() / choice.length());
        let columns = [Column::new("Cost", costs)]
            .into_iter()
            .chain(self.served_columns(coverage, &shares_in_label(&self.ruler, map, towers.len()).0))
            .chain([self.lengths("Alone", alone)]);
        self.viewpoints(columns, sheet);
        sheet.note(
            "A tower serves what it is the nearest to see. What it covers alone, no other chosen tower sees.",
        );
        Ok(())
    }
}

fn curve(choice: &Choice<'_>, sheet: &mut Sheet) {
    let Some(last) = choice.curve.last() else { return };
    let (step, listed) = (choice.curve.len().div_ceil(MOST_POINTS), [choice.new_towers(), last.towers()]);
    let points =
        || choice.curve.iter().filter(|point| point.towers() % step == 0 || listed.contains(&point.towers()));
    let share = |covered: f64| Shares::new(covered / choice.length(), covered < choice.length()).covered();
    let proof = |is_optimal: bool| if is_optimal { "proven best" } else { "best found" }.to_owned();
    sheet.section("Smaller and larger plans");
    sheet.columns([
        Column::new("New towers", points().map(|point| Some(point.towers().to_string()))),
        Column::new("Can cover", points().map(|point| Some(share(point.covered())))),
        Column::text("", points().map(|point| Some(proof(point.is_optimal())))),
    ]);
}
