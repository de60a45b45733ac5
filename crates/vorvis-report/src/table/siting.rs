//! The table for a choice of towers: the answer first, then what stays hidden, then the model.

use std::io;

use vorvis_common::internal::counted;

use super::{Table, plan};
use crate::answer::Candidates;
use crate::sheet::Sheet;
use crate::siting::Choice;
use crate::summary::Coverage;
use crate::view::View;

pub(crate) fn sheet(view: &View<'_>, choice: &Choice<'_>) -> io::Result<Sheet> {
    let table = Table::new(view);
    let visible = view.map.visible().map_err(io::Error::other)?;
    let coverage = Coverage::new(&table.ruler, visible);
    let shares = coverage.shares();
    let services = view.services()?;
    let amounts = |heading: &str, shares: Vec<f64>| table.lengths(heading, shares.into_iter());
    let mut sheet = plan::open(&view.context, choice, (shares, view.line_name()), &services, &amounts);
    sheet.section("Gaps");
    sheet.fact("Covered", table.amount(shares.covered(), coverage.share));
    table.clutter(&mut sheet);
    if let (1.., Candidates::Line(candidates)) = (coverage.gaps, &choice.selection.candidates) {
        let hidden = table.amount(shares.hidden(), 1.0 - coverage.share);
        sheet.fact("Hidden", format!("{hidden}, in {}", counted(coverage.gaps, "gap")));
        let reachable = candidates.try_visible_map().map_err(io::Error::other)?;
        let all = Coverage::new(&table.ruler, &reachable);
        if all.gaps == 0 {
            let unlinked = if choice.plan.lost() > 0.0 { ", if those left out count" } else { "" };
            sheet.fact("Out of reach", format!("nothing; other candidates see all of that{unlinked}"));
        } else {
            let beyond = table.amount(all.shares().hidden(), 1.0 - all.share);
            sheet.fact("Out of reach", format!("{beyond} is seen by no candidate"));
        }
        table.gaps(visible, Some(&reachable), &mut sheet);
    } else {
        sheet.fact("Hidden", "nothing");
    }
    plan::close(&view.context, choice, &services, &mut sheet);
    sheet.section("");
    table.introduce(&mut sheet);
    Ok(sheet)
}
