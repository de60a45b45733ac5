//! The path profile between two viewpoints: the ground on the Earth's bulge, the line, and its Fresnel zone.

use vorvis::{Sightline, Terrain};
use vorvis_report::internal::{
    BLOCKED_COLOUR, CLEAR_COLOUR, Context, FRESNEL_WISH, GEOMETRY_ONLY, Network, OWNER_COLOURS,
};

use super::legend;
use crate::error::Error;
use crate::figure::{Callout, Drawing, Entry, Figure, Pen, Strip, Swatch};
use crate::words::{file_name, significant, spoken};

const BULGE: &str = "#a89c82";
const ZONE: &str = OWNER_COLOURS[5];
/// The zone in the legend: its colour, as pale as it is drawn.
const ZONE_ON_WHITE: &str = "#cce9f8";
/// Curves are drawn in so many steps.
const STEPS: u8 = 160;

/// The function from a share of a line's horizontal length to how far the Earth rises above its chord, in the y unit.
fn bulge(context: &Context<'_>, length: f64) -> impl Fn(f64) -> f64 + use<> {
    let metres = context.ground.metres_per_x();
    let radius =
        context.model.curvature().map_or(f64::INFINITY, |curvature| curvature.radius().to_f64() / metres);
    let factor = length * length / (2.0 * radius) * context.units.y_factor();
    move |share| factor * share * (1.0 - share)
}

/// A profile is drawn as if the Earth were flat, so a straight line between two masts hangs by the Earth's bulge.
pub(super) fn sagging(figure: &Figure<'_>, ends: [usize; 2], pen: Pen) -> Drawing {
    let [from, to] = ends.map(|mast| &figure.masts[mast]);
    let sag = bulge(&figure.context, (to.x - from.x).abs());
    let steps = if figure.context.model.curvature().is_some() { 12 } else { 1 };
    let point =
        |share: f64| [from.x + share * (to.x - from.x), from.eye + share * (to.eye - from.eye) - sag(share)];
    Drawing::line((0..=steps).map(|step: u8| point(f64::from(step) / f64::from(steps))), pen)
}

/// Shares from 0 to 1, closer together at the ends, where the Fresnel zone bends most.
fn shares() -> impl DoubleEndedIterator<Item = f64> + Clone {
    (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS)).map(|even| even * even * (3.0 - 2.0 * even))
}

/// A section under a line, raised by the bulge. `None` if one eye is straight above the other.
pub(super) fn section(network: &Network<'_>, given: &[[f64; 2]]) -> Option<Terrain> {
    let length = given.last().map(|end| end[0]).filter(|&length| length > 0.0)?;
    // Level ground may have no vertices of its own for the bulge to lift.
    let between = shares().map(|share| {
        let x = share * length;
        let next = given.partition_point(|point| point[0] < x).clamp(1, given.len() - 1);
        let [a, b] = [given[next - 1], given[next]];
        [x, a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0]).max(f64::MIN_POSITIVE)]
    });
    let mut points: Vec<[f64; 2]> = given.iter().copied().chain(between).collect();
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    points.dedup_by_key(|point| point[0]);
    let rise = bulge(&network.context, length);
    Terrain::new(points.into_iter().map(|[x, y]| (x, y + rise(x / length) / network.y_factor))).ok()
}

/// Completes a figure that has only its two masts.
pub(crate) fn figure<'a>(
    network: &Network<'a>,
    line: &Sightline,
    ground: &Terrain,
    mut figure: Figure<'a>,
) -> Result<Figure<'a>, Error> {
    let (context, mut strip) = (&network.context, Strip::new(&network.context, ground));
    if context.surface.is_some_and(vorvis::Surface::has_clutter) {
        strip.top = section(network, &network.sightlines.top_section(line));
    }
    figure.has_plan = false;
    legend::add_clutter(&mut figure);
    let (length, y_unit) = (strip.x_range[1], context.units.y());
    (figure.masts[0].x, figure.masts[1].x) = (0.0, length);
    figure.masts.iter_mut().for_each(|mast| (mast.point, mast.colour) = (None, "#fff"));
    let [from, to] = [0, 1].map(|end| figure.masts[end].clone());
    let on_line = |share: f64, lift: f64| [share * length, from.eye + share * (to.eye - from.eye) + lift];

    let (verdict, colour) =
        if line.is_clear() { ("clear", CLEAR_COLOUR) } else { ("blocked", BLOCKED_COLOUR) };
    figure.title = format!("{} to {} is {verdict}: {}", from.name, to.name, file_name(context));
    figure.legend.push(Entry::new(Swatch::Line(Pen::new(colour, 2.0)), "line of sight"));
    if let Some(metres) = network.sightlines.wavelength() {
        let wavelength = metres / context.ground.metres_per_x();
        let radius = |share: f64| (wavelength * length * share * (1.0 - share)).sqrt() * network.y_factor;
        let rim = |side: f64| shares().map(move |share| on_line(share, side * radius(share)));
        let (zone, wish) =
            (Pen { opacity: 0.3, ..Pen::new(ZONE, 0.0) }, Pen::new(OWNER_COLOURS[0], 1.0).dashed());
        strip
            .drawings
            .push(Drawing { is_filled: true, ..Drawing::line(rim(1.0).chain(rim(-1.0).rev()), zone) });
        strip.drawings.push(Drawing::line(rim(-FRESNEL_WISH), wish));
        figure.legend.push(Entry::new(Swatch::Block(ZONE_ON_WHITE), "first Fresnel zone"));
        figure.legend.push(Entry::new(Swatch::Line(wish), format!("{FRESNEL_WISH} of its radius")));
    }
    strip.drawings.push(Drawing::line([on_line(0.0, 0.0), on_line(1.0, 0.0)], Pen::new(colour, 2.0)));

    let height = |height: f64| format!("{} {y_unit}", significant(height * network.y_factor, 3));
    let margin = format!(
        "{} {}",
        height(line.clearance().abs()),
        if line.is_clear() { "below the line" } else { "above the line" }
    );
    // At an end, the least clearance is only the mast's own height.
    if line.at() > 1e-3 * length && line.at() < 0.999 * length {
        let at = [line.at(), strip.height_on(strip.top.as_ref().unwrap_or(ground), line.at())];
        strip.drawings.push(Drawing::line([at, on_line(line.at() / length, 0.0)], Pen::new("#222", 1.0)));
        let what = if line.is_clear() { "nearest obstacle" } else { "worst obstacle" };
        strip.callouts.push(Callout { at, label: format!("{what}: {margin}") });
    }
    let facts = &mut figure.summary.facts;
    let [distance, at] = [line.distance(), line.at()].map(|length| spoken(length, context));
    facts.push(format!(
        "{distance} from eye to eye. The least clearance is {}, at {at} from {}.",
        height(line.clearance()),
        from.name
    ));
    // No raise of the other end helps an eye that is inside the clutter.
    let raises =
        [(&from, line.raise_from()), (&to, line.raise_to())].into_iter().filter(|end| end.1.is_finite());
    let raises: Vec<String> =
        raises.map(|(mast, by)| format!("{} by about {}", mast.name, height(by))).collect();
    if !line.is_clear() && !raises.is_empty() {
        facts.push(format!("For a clear line, raise {}.", raises.join(", or ")));
    }
    facts.extend(
        line.fresnel()
            .filter(|ratio| ratio.is_finite())
            .map(|ratio| format!("The least Fresnel ratio is {ratio:.2}; planners want {FRESNEL_WISH}.")),
    );
    facts.push(GEOMETRY_ONLY.into());

    strip.name_distance(&format!("Distance from {}", from.name), context);
    let mut strip = strip.fitted(&figure.masts)?;
    if context.model.curvature().is_some() {
        // The bulge stands on the bottom of the strip, which is below all the ground as given.
        let rise = bulge(&network.context, length);
        let lowest = ground
            .vertices_f64()
            .map(|at| at.y * network.y_factor - rise(at.x / length))
            .fold(f64::INFINITY, f64::min);
        let floor = strip.y_range[0].min(lowest - 0.05 * (strip.y_range[1] - lowest));
        let arc =
            Drawing::line(shares().map(|share| [share * length, floor + rise(share)]), Pen::new(BULGE, 0.0));
        strip.drawings.insert(0, Drawing { is_filled: true, ..arc });
        (strip.y_range[0], strip.line_name) = (floor, "ground plus bulge");
        strip.axis_titles[1] = format!("Elevation plus the Earth's bulge ({y_unit})");
        figure.legend.push(Entry::new(
            Swatch::Block(BULGE),
            format!("the Earth's bulge, up to {}", height(rise(0.5) / network.y_factor)),
        ));
    }
    Ok(Figure { strip: Some(strip), ..figure })
}
