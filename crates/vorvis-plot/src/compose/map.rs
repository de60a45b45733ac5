//! The figure for a map, or for a choice of towers.

use vorvis::{LabelMap, Reach};
use vorvis_report::internal::{Content, HIDDEN_COLOUR, OWNER_COLOURS, Outcome, Shares, View};

use super::legend::{self, LINK};
use super::path::sagging;
use crate::error::Error;
use crate::figure::{Callout, Drawing, Figure, MOST_MASTS, Mast, Note, Panel, Pen, Strip, Summary};
use crate::shading::{Shading, lanes};
use crate::words::{file_name, significant, spoken};

/// With more viewpoints than this, a count of viewers takes the place of their lanes.
const MOST_LANES: usize = 24;
/// With more owners than this, a route has one colour for all.
const MOST_OWNERS_ON_ROUTE: usize = 300;

pub(crate) fn figure(view: View<'_>) -> Result<Figure<'_>, Error> {
    let (context, mut strip) = (&view.context, bare_strip(&view));
    let map = if matches!(view.map.outcome, Outcome::Visible(_)) { None } else { Some(view.map.labels()) };
    let map = map.transpose().map_err(|_| Error::OutOfMemory)?;
    let colours = view.colours(map);
    let masts = colours.iter().enumerate().map(|(at, &colour)| Mast::new(context, at, OWNER_COLOURS[colour]));
    let assumptions = context.assumptions(true, view.kind());
    let mut figure = Figure::new(Content::Map(view.clone().into()), context, assumptions, masts.collect());
    if figure.masts.is_empty() && view.choice.is_none() {
        figure.assumptions.clear();
        figure.title = file_name(context);
        figure.summary.headline = [spoken(strip.x_range[1] - strip.x_range[0], context), "of route".into()];
        legend::add_clutter(&mut figure);
        return finished(figure, strip);
    }

    strip.colour = HIDDEN_COLOUR;
    let (shading, classes) = match map.filter(|_| view.kind().is_some_and(|kind| kind.order() == 1)) {
        Some(map) => by_owner(&view, map, &colours, &mut figure.masts, &strip),
        None => by_count(&view, map, &colours, &mut figure.masts, &mut strip),
    };
    figure.shading = shading.with_gaps(strip.x_range);
    figure.summary = add_shares(&view, &mut figure, classes, strip.x_range[1] - strip.x_range[0]);
    match &view.map.outcome {
        Outcome::MinRange(range) => {
            range.overall().into_iter().for_each(|reach| witness(reach, &mut figure, &mut strip))
        }
        _ => name_the_longest_gap(&mut figure),
    }
    let links = legend::conclude(&mut figure, &view.title(), view.line_name(), view.choice.as_ref());
    if !figure.has_plan {
        strip.drawings.extend(links.into_iter().map(|ends| sagging(&figure, ends, LINK)));
    }
    finished(figure, strip)
}

fn bare_strip(view: &View<'_>) -> Strip {
    let mut strip = Strip::new(&view.context, view.map.scene.terrain());
    if let Some(route) = view.context.route {
        strip.name_distance("Distance along the route", &view.context);
        strip.top = route.surface().has_clutter().then(|| route.top().clone());
        if route.has_own_heights() {
            (strip.beneath, strip.line_name) = (Some(route.ground().clone()), "route at");
        }
    }
    strip
}

/// Marks round positions on a route, which tie it to the strip.
fn finished(mut figure: Figure<'_>, strip: Strip) -> Result<Figure<'_>, Error> {
    if let Some(route) = figure.context.route {
        figure.notes.extend(strip.x_ticks(6.0).into_iter().map(|(x, number)| {
            let label = if x == 0.0 { "start".into() } else { format!("{number} {}", strip.x_unit) };
            Note { point: route.point_at(x), label, seen_from: None, is_post: true }
        }));
    }
    figure.strip = Some(strip.fitted(&figure.masts)?);
    Ok(figure)
}

/// The shading with the meaning of each colour, of which there are none where masts have the colours.
type Shaded = (Shading, Vec<String>);

/// Also gives each mast its weight, and each viewpoint any lane.
fn by_count(
    view: &View<'_>,
    map: Option<&LabelMap>,
    colours: &[usize],
    masts: &mut [Mast],
    strip: &mut Strip,
) -> Shaded {
    if view.context.route.is_some() {
        for (mast, viewshed) in masts.iter_mut().zip(view.map.scene.viewsheds().iter()) {
            mast.weight = viewshed.intervals().map(|seen| seen.end().to_f64() - seen.start().to_f64()).sum();
        }
    }
    strip.panel = match map {
        Some(map) if masts.len() <= MOST_LANES => Panel::Lanes(lanes(map, colours, strip.x_range[1])),
        Some(_) => Panel::Counts,
        None => Panel::Nothing,
    };
    if !matches!(strip.panel, Panel::Lanes(_)) {
        // Nothing else in the picture has a viewpoint's colour.
        masts.iter_mut().for_each(|mast| mast.colour = "#fff");
    }
    match (map, &view.map.outcome) {
        (Some(map), _) => Shading::by_count(map, view.kind().map(|kind| kind.order())),
        (_, Outcome::Visible(map)) => (Shading::by_visibility(map), vec!["visible".to_owned()]),
        _ => Default::default(),
    }
}

fn by_owner(view: &View<'_>, map: &LabelMap, colours: &[usize], masts: &mut [Mast], strip: &Strip) -> Shaded {
    let is_route = view.context.route.is_some();
    for (mast, served) in masts.iter_mut().zip(view.served_lengths(map)) {
        mast.weight = served / (strip.x_range[1] - strip.x_range[0]);
    }
    if is_route && view.choice.is_none() {
        legend::fade_the_idle(masts);
    }
    let count = masts.iter().filter(|mast| !mast.is_faint()).count();
    if count <= if is_route { MOST_OWNERS_ON_ROUTE } else { MOST_MASTS } {
        return (Shading::by_owner(map, Some(colours)), Vec::new());
    }
    masts.iter_mut().for_each(|mast| mast.colour = "#fff");
    (Shading::by_owner(map, None), vec![format!("served by one of {count} viewpoints")])
}

/// Fills the legend, and sums it up.
fn add_shares(view: &View<'_>, figure: &mut Figure<'_>, classes: Vec<String>, length: f64) -> Summary {
    let shading = &figure.shading;
    let gaps = || shading.gaps.iter().map(|[from, to]| to - from);
    let (count, hidden, longest) = (shading.gaps.len(), gaps().sum::<f64>(), gaps().fold(0.0, f64::max));
    let shares = Shares::new(1.0 - hidden / length, count > 0);
    figure.legend.push(legend::hidden(shares, hidden / length, "hidden"));
    if classes.is_empty() && view.kind().is_some_and(|kind| kind.order() == 1) {
        legend::add_owners(figure, shares);
    } else {
        let part = |(colour, label)| (shading.palette[colour], label, shading.length_in(colour) / length);
        figure.legend.extend(legend::parts(shares, classes.into_iter().enumerate().map(part).collect()));
    }
    let [covered, whole, longest] =
        [length - hidden, length, longest].map(|length| spoken(length, &view.context));
    let covered =
        if covered == whole { format!("All but {}", spoken(hidden, &view.context)) } else { covered };
    let whole = if figure.has_plan { whole } else { whole + " in sight" };
    let facts = match count {
        0 => format!("All {whole}, with no gap"),
        1 => format!("{covered} of {whole}, with one gap of {longest}"),
        _ => format!("{covered} of {whole}, with {count} gaps of up to {longest}"),
    };
    Summary {
        headline: [shares.covered(), format!("of the {} is in sight", view.line_name())],
        facts: vec![facts],
    }
}

fn name_the_longest_gap(figure: &mut Figure<'_>) {
    let longest = figure.shading.gaps.iter().max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    if let Some((route, &[from, to])) = figure.context.route.zip(longest) {
        let label = format!("longest gap: {}", spoken(to - from, &figure.context));
        figure.notes.push(Note {
            point: route.point_at(from.midpoint(to)),
            label,
            seen_from: None,
            is_post: false,
        });
    }
}

/// Adds the sight line that sets r*.
fn witness(reach: Reach<'_>, figure: &mut Figure<'_>, strip: &mut Strip) {
    let (context, mast, x) = (&figure.context, &figure.masts[reach.viewpoint()], reach.position().to_f64());
    let at = [x, strip.height_at(x) + context.height(context.model.target_height()).to_f64()];
    let label = format!("r* ≈ {} {}", significant(reach.distance(), 5), context.units.x());
    strip.drawings.push(Drawing::line([[mast.x, mast.eye], at], Pen::new("#222", 1.5).dashed()));
    strip.callouts.push(Callout { at, label });
    legend::add_witness(
        figure,
        reach.viewpoint(),
        reach.distance(),
        context.route.map(|route| route.point_at(x)),
    );
}
