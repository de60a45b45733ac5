//! The plan view: the surface from above, with the route, the towers and any lines between them.

mod furniture;
mod relief;
mod route;
mod survey;

use svg::node::element::Group;
use vorvis::Surface;

use super::labels::{Labels, around};
use super::marks::{FAINT, INK, dot, dots, marker, polyline, rectangle, stroke};
use crate::figure::{Figure, MOST_MASTS, Mast, NAMED_OF_MANY, Pen};
use crate::scale::{Scale, extent};
pub(crate) use route::{Track, has_fans};
use survey::Survey;

/// The most height that it takes of its own accord, and beside a long key.
const TALLEST: [f64; 2] = [600.0, 720.0];
/// The smallest frame has room for the scale bar and for north.
const SMALLEST: f64 = 280.0;
/// The ground that is shown round the route and the towers, as a share of their extent.
const MARGIN: f64 = 0.08;
/// With more towers than this, only the weightiest are named.
const MOST_NAMED: usize = 40;

/// Takes the plane's metres to pixels, equally on both axes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub(crate) x: Scale,
    /// It starts at the bottom.
    pub(crate) y: Scale,
}

impl Frame {
    /// Shows all of `content`, and as much round it as fills `room` and lies on the surface.
    fn new(
        content: [[f64; 2]; 2],
        survey: &Survey<'_>,
        [left, top]: [f64; 2],
        [widest, wished]: [f64; 2],
    ) -> Self {
        let span = content.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
        // Towers that all stand on one spot are shown with the ground round them.
        let margin = if span > 0.0 { MARGIN * span } else { 20.0 * survey.cell };
        let limits = [0, 1].map(|axis| extent(content[axis].into_iter().chain(survey.extent[axis])));
        let shown = [0, 1].map(|axis| {
            [
                (content[axis][0] - margin).max(limits[axis][0]),
                (content[axis][1] + margin).min(limits[axis][1]),
            ]
        });
        let spans = shown.map(|[low, high]| high - low);
        let tallest = wished.clamp(TALLEST[0], TALLEST[1]);
        let metres = (spans[0] / widest).max(spans[1] / tallest).max(1e-6);
        let height = (spans[1] / metres).max(wished).clamp(SMALLEST, tallest);
        let [across, up] = [0, 1].map(|axis| {
            let ([low, high], limits) = (shown[axis], limits[axis]);
            let pixels = ((limits[1] - limits[0]) / metres).min([widest, height][axis]).max(SMALLEST).round();
            let size = pixels * metres;
            let start = if size > limits[1] - limits[0] {
                limits[0].midpoint(limits[1]) - size / 2.0
            } else {
                (low.midpoint(high) - size / 2.0).min(limits[1] - size).max(limits[0])
            };
            ([start, start + size], pixels)
        });
        Self { x: Scale::new(across.0, [left, left + across.1]), y: Scale::new(up.0, [top + up.1, top]) }
    }

    pub(crate) fn at(self, [east, north]: [f64; 2]) -> [f64; 2] {
        [self.x.at(east), self.y.at(north)]
    }

    pub(crate) fn mast(self, mast: &Mast) -> [f64; 2] {
        self.at(mast.point.unwrap_or_default())
    }

    fn metres_per_pixel(self) -> f64 {
        (self.x.high - self.x.low) / (self.x.end - self.x.start)
    }
}

/// `room` is the most width that it may take, and the height that would suit the page.
pub(super) fn draw(
    figure: &Figure<'_>,
    surface: &Surface,
    corner: [f64; 2],
    room: [f64; 2],
) -> (Group, Frame) {
    let survey = Survey::new(surface);
    let bends = figure.context.route.iter().flat_map(|route| route.bends().map(|bend| bend.1));
    let points: Vec<[f64; 2]> = bends.chain(figure.masts.iter().filter_map(|mast| mast.point)).collect();
    let content = [0, 1].map(|axis| extent(points.iter().map(|point| point[axis])));
    let frame = Frame::new(if points.is_empty() { survey.extent } else { content }, &survey, corner, room);
    let [from, to] = [[frame.x.start, frame.y.end], [frame.x.end, frame.y.start]];

    let track = figure.context.route.map(|route| Track::new(route, frame));
    let mut drawn = track.as_ref().map_or(Vec::new(), Track::pixels);
    drawn.extend(line_ends(figure, frame));
    let mut labels = Labels::new([from[0] + 2.0, from[1] + 2.0, to[0] - 2.0, to[1] - 2.0], drawn.clone());
    drawn.extend(figure.masts.iter().filter(|mast| !mast.is_faint()).map(|mast| frame.mast(mast)));
    let furniture = furniture::draw(&figure.context, frame, &drawn, &mut labels);

    let mut group = Group::new().add(rectangle(from, to, relief::BLANK));
    group = relief::draw(&survey, frame, figure.context.is_on_earth()).into_iter().fold(group, Group::add);
    group = group.add(rectangle(from, to, "none").set("stroke", INK).set("stroke-width", 0.8));
    let faint = figure.masts.iter().filter(|mast| mast.is_faint());
    // A crowd of candidates must not darken the ground.
    let crowd = (faint.clone().count() as f64 / 400.0).clamp(1.0, 3.0).sqrt();
    let pen = Pen {
        width: (10.0 * FAINT.width / crowd).round() / 10.0,
        opacity: FAINT.opacity / crowd.sqrt(),
        ..FAINT
    };
    group = group.add(dots(faint.map(|mast| frame.mast(mast)), pen));
    let mut towers: Vec<&Mast> = figure.masts.iter().filter(|mast| !mast.is_faint()).collect();
    towers.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let mut others = towers.split_off(if towers.len() > MOST_NAMED { NAMED_OF_MANY } else { towers.len() });
    // A throng would bury the route, so it goes beneath.
    let buried = if figure.view.is_some() && others.len() > MOST_MASTS { others.len() } else { 0 };
    let (beneath, above) = others.split_at_mut(buried);
    group = group.add(throng(beneath, frame));
    if let Some(track) = &track {
        group = group.add(route::draw(figure, track, frame));
    }
    for (pen, pairs) in &figure.lines {
        let data = pairs.iter().map(|pair| polyline(pair.map(|mast| frame.mast(&figure.masts[mast]))));
        group = group.add(stroke(data.collect(), *pen));
    }
    group = group.add(throng(above, frame));
    // Towers have the first choice of room for their names, and are drawn last.
    let towers = named(&towers, frame, &mut labels);
    if let Some(track) = &track {
        group = group.add(route::notes(figure, track, frame, &mut labels));
    }
    (group.add(towers).add(labels.finish()).add(furniture), frame)
}

/// Points on the bold lines near their towers, where names would hide them.
fn line_ends(figure: &Figure<'_>, frame: Frame) -> Vec<[f64; 2]> {
    let bold = figure.lines.iter().filter(|(pen, _)| pen.width > 1.0).flat_map(|(_, pairs)| pairs);
    let near_first = |pair: [usize; 2]| {
        let [from, to] = pair.map(|mast| frame.mast(&figure.masts[mast]));
        let length = (to[0] - from[0]).hypot(to[1] - from[1]).max(1.0);
        let shares = [14.0, 26.0, 40.0].map(|pixels: f64| (pixels / length).min(1.0));
        shares.map(|share| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])))
    };
    bold.flat_map(|&[a, b]| [[a, b], [b, a]]).flat_map(near_first).collect()
}

/// Towers that go unnamed, as small dots in their colours.
fn throng(towers: &mut [&Mast], frame: Frame) -> Group {
    let width = if towers.len() > 3 * MOST_MASTS { 2.0 } else { 4.4 };
    let spots = |towers: &[&Mast], pen: Pen| dots(towers.iter().map(|mast| frame.mast(mast)), pen);
    towers.sort_by_key(|mast| mast.colour);
    let rims = Group::new().add(spots(towers, Pen::new(INK, width + 1.4)));
    towers
        .chunk_by(|a, b| a.colour == b.colour)
        .fold(rims, |group, alike| group.add(spots(alike, Pen::new(alike[0].colour, width))))
}

fn named(towers: &[&Mast], frame: Frame, labels: &mut Labels) -> Group {
    let (mut group, spots) = (Group::new(), around());
    for mast in towers.iter().rev() {
        let at = frame.mast(mast);
        group = group.add(dot(at, 7.0, "#fff")).add(marker(at, 5.3, mast.colour, mast.role));
        labels.reserve_round(at, 4.5);
    }
    towers.iter().for_each(|mast| labels.add(frame.mast(mast), &mast.name, &spots));
    group
}
