//! The figure for a map, or for a choice of towers.

use vorvis::{LabelMap, Reach};
use vorvis_report::internal::{Choice, HIDDEN_COLOUR, OWNER_COLOURS, Outcome, Shares, View, counted};

use crate::error::Error;
use crate::figure::{
    Callout, Curve, Drawing, Entry, Figure, MOST_MASTS, Mast, NAMED_OF_MANY, Panel, Pen, Role, Strip,
    Summary, Swatch,
};
use crate::shading::{Shading, lanes};
use crate::words::{file_name, significant, spoken};

/// With more viewpoints than this, a count of viewers takes the place of their lanes.
const MOST_LANES: usize = 24;
/// With more owners than this, a legend lists only the largest, or none.
const MOST_IN_LEGEND: usize = 16;
/// With more owners than this, a route has one colour for all.
const MOST_OWNERS_ON_ROUTE: usize = 300;
const WITNESS: Pen = Pen::new("#222", 1.5).dashed();

pub(crate) fn figure(view: View<'_>) -> Result<Figure<'_>, Error> {
    let context = view.context.clone();
    let mut strip = Strip::new(&context, view.map.scene.terrain());
    if let Some(route) = context.route {
        strip.name_distance("Distance along the route", &context);
        if route.has_own_heights() {
            (strip.beneath, strip.line_name) = (Some(route.ground().clone()), "route at");
        }
    }
    let length = strip.x_range[1] - strip.x_range[0];

    let map = (!matches!(&view.map.outcome, Outcome::Visible(_))).then(|| view.map.labels());
    let map = map.transpose().map_err(|_| Error::OutOfMemory)?;
    let colours = view.colours(map);
    let mut masts: Vec<Mast> = colours
        .iter()
        .enumerate()
        .map(|(at, &colour)| Mast::new(&context, at, OWNER_COLOURS[colour]))
        .collect();
    let (shading, mut legend) = shade(&view, map, &colours, &mut masts, &mut strip);
    let covered = shading.stretches.iter().map(|stretch| stretch.end - stretch.start).sum::<f64>();
    let mut summary = coverage(&view, &shading, strip.x_range, covered);
    legend.push(Entry {
        share: Some(1.0 - covered / length),
        ..Entry::new(Swatch::Block(HIDDEN_COLOUR), "hidden")
    });

    if let Outcome::MinRange(min_range) = &view.map.outcome
        && let Some(reach) = min_range.overall()
    {
        witness(&view, reach, &masts, &mut strip);
        let headline = [spoken(reach.distance(), &context), "is about the range that is needed".into()];
        summary.facts.insert(0, std::mem::replace(&mut summary.headline, headline).join(" "));
    }
    let mut title = format!("{}: {}", view.title(), file_name(&context));
    if let Some(choice) = &view.choice {
        add_candidates(choice, &mut masts, &mut legend);
        let share = &summary.headline[0];
        title = format!(
            "{} {share} of the {}: {}",
            choice.subject_and_verb(),
            view.line_name(),
            file_name(&context)
        );
        summary.facts.extend([format!("Goal: {}", choice.goal()), format!("Proof: {}", choice.proof())]);
    } else if context.route.is_none() {
        summary = Summary::default();
    } else if let idle @ 1.. = masts.iter().filter(|mast| mast.is_faint()).count() {
        legend.push(Entry::new(Swatch::Mast(Role::Faint), counted(idle, "unused viewpoint")));
    }
    let mut model = view.model();
    if masts.is_empty() {
        (title, model, legend) = (file_name(&context), String::new(), Vec::new());
        summary = Summary::default();
        if context.route.is_some() {
            summary.headline = [spoken(length, &context), "of route".into()];
        }
    }
    Ok(Figure {
        has_plan: context.route.is_some(),
        lines: Vec::new(),
        strip: Some(strip.fitted(&masts)?),
        curve: view.choice.as_ref().and_then(curve),
        view: Some(view.clone()),
        context,
        title,
        model,
        summary,
        legend,
        masts,
        shading,
    })
}

/// Colours the line, and gives each mast its weight and each viewpoint any lane.
fn shade(
    view: &View<'_>,
    map: Option<&LabelMap>,
    colours: &[usize],
    masts: &mut [Mast],
    strip: &mut Strip,
) -> (Shading, Vec<Entry>) {
    let (order, length) = (view.kind().map(|kind| kind.order()), strip.x_range[1] - strip.x_range[0]);
    if let (Some(map), Some(1)) = (map, order) {
        return by_owner(view, map, colours, masts, length);
    }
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
    let (shading, classes) = match (map, &view.map.outcome) {
        (Some(map), _) => Shading::by_count(map, order),
        (_, Outcome::Visible(map)) => (Shading::by_visibility(map), vec!["visible".to_owned()]),
        _ => Default::default(),
    };
    let entry = |(colour, label): (usize, String)| Entry {
        share: Some(shading.length_in(colour) / length),
        ..Entry::new(Swatch::Block(shading.palette[colour]), label)
    };
    let legend = classes.into_iter().enumerate().map(entry).collect();
    (shading, legend)
}

fn by_owner(
    view: &View<'_>,
    map: &LabelMap,
    colours: &[usize],
    masts: &mut [Mast],
    length: f64,
) -> (Shading, Vec<Entry>) {
    let is_route = view.context.route.is_some();
    let fades_the_idle = is_route && view.choice.is_none() && masts.len() > MOST_IN_LEGEND;
    for (mast, served) in masts.iter_mut().zip(view.served_lengths(map)) {
        mast.weight = served;
        mast.role = if fades_the_idle && served == 0.0 { Role::Faint } else { Role::Tower };
    }
    let count = masts.iter().filter(|mast| !mast.is_faint()).count();
    if count > if is_route { MOST_OWNERS_ON_ROUTE } else { MOST_MASTS } {
        masts.iter_mut().for_each(|mast| mast.colour = "#fff");
        let shading = Shading::by_owner(map, None);
        let entry =
            Entry::new(Swatch::Block(OWNER_COLOURS[0]), format!("served by one of {count} viewpoints"));
        let share = Some(shading.length_in(0) / length);
        return (shading, vec![Entry { share, ..entry }]);
    }
    let mut owners: Vec<&Mast> = masts.iter().filter(|mast| !mast.is_faint()).collect();
    let mut rest = Vec::new();
    if is_route {
        owners.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    }
    if count > MOST_IN_LEGEND && is_route {
        let others = owners.split_off(NAMED_OF_MANY);
        let share = Some(others.iter().map(|mast| mast.weight).sum::<f64>() / length);
        rest.push(Entry {
            share,
            ..Entry::new(Swatch::Nothing, format!("{} more; colours repeat", others.len()))
        });
    } else if count > MOST_IN_LEGEND {
        owners.clear();
        rest.push(Entry::new(
            Swatch::Nothing,
            "Ground has the colour of its nearest mast in sight; colours repeat.",
        ));
    }
    let entry = |mast: &Mast| Entry {
        share: Some(mast.weight / length),
        ..Entry::new(Swatch::Block(mast.colour), &mast.name)
    };
    (Shading::by_owner(map, Some(colours)), owners.into_iter().map(entry).chain(rest).collect())
}

fn coverage(view: &View<'_>, shading: &Shading, [start, end]: [f64; 2], covered: f64) -> Summary {
    let ends = [start].into_iter().chain(shading.stretches.iter().map(|stretch| stretch.end));
    let starts = shading.stretches.iter().map(|stretch| stretch.start).chain([end]);
    let gaps = ends.zip(starts).map(|(end, start)| start - end).filter(|&gap| gap > 0.0);
    let (count, longest) = gaps.fold((0, 0.0), |(count, longest), gap| (count + 1, gap.max(longest)));
    let [covered_length, whole, longest] =
        [covered, end - start, longest].map(|length| spoken(length, &view.context));
    let facts = match count {
        0 => format!("All {whole}, with no gap"),
        1 => format!("{covered_length} of {whole}, with one gap of {longest}"),
        _ => format!("{covered_length} of {whole}, with {count} gaps of up to {longest}"),
    };
    let caption = format!("of the {} is in sight", view.line_name());
    Summary {
        headline: [Shares::new(covered / (end - start), count > 0).covered(), caption],
        facts: vec![facts],
    }
}

/// Adds the sight line that sets r*.
fn witness(view: &View<'_>, reach: Reach<'_>, masts: &[Mast], strip: &mut Strip) {
    let (context, mast, x) = (&view.context, &masts[reach.viewpoint()], reach.position().to_f64());
    let at = [x, strip.height_at(x) + context.height(context.model.target_height()).to_f64()];
    let label = format!("r* ≈ {} {}", significant(reach.distance(), 5), context.units.x());
    strip.drawings.push(Drawing::line([[mast.x, mast.eye], at], WITNESS));
    strip.callouts.push(Callout { at, label, seen_from: Some((WITNESS, reach.viewpoint())) });
}

fn add_candidates(choice: &Choice<'_>, masts: &mut Vec<Mast>, legend: &mut Vec<Entry>) {
    for (mast, _) in masts.iter_mut().zip(choice.plan.towers()).filter(|(_, tower)| tower.is_existing()) {
        mast.role = Role::Existing;
    }
    if choice.new_towers() < masts.len() {
        legend.push(Entry::new(Swatch::Mast(Role::Existing), "existing tower"));
    }
    let (all, chosen) = (choice.candidates.viewpoints.len(), choice.plan.chosen());
    let others = (0..all).filter(|candidate| chosen.binary_search(candidate).is_err());
    masts.extend(
        others.map(|other| Mast { role: Role::Faint, ..Mast::new(&choice.candidates, other, "#fff") }),
    );
    if all > chosen.len() {
        legend.push(Entry::new(Swatch::Mast(Role::Faint), counted(all - chosen.len(), "other candidate")));
    }
}

fn curve(choice: &Choice<'_>) -> Option<Curve> {
    let share = |length: f64| length / choice.length();
    let points =
        choice.curve.iter().map(|point| (point.towers(), share(point.covered()), point.is_optimal()));
    (!choice.curve.is_empty()).then(|| Curve {
        points: points.collect(),
        plan: (choice.new_towers(), share(choice.plan.covered())),
        ceiling: share(choice.plan.coverable()),
    })
}
