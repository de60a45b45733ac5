//! Notes for heights and settings that are unlikely to be what was meant, whatever format they came in.

use vorvis::{Footing, Number, Point2};
use vorvis_common::internal::{EARTHLY_METRES, counted, unearthly};
use vorvis_common::{Diagnostic, Setting, Units};
use vorvis_report::Answer;

use crate::samples::Draft;
use crate::settings::Settings;
use crate::site::Site;
use crate::site_list::SiteList;

/// Polders and the noise of a survey on a shore stay above this.
const SEA_FLOOR_METRES: f64 = -50.0;
/// A smaller step to 0 may be a real shore.
const LEAP_METRES: f64 = 30.0;

/// Lower ground is no taller than a mast.
const TALL_MAST_METRES: f64 = 60.0;
/// So many sites show what their list's heights are.
const TRIED_SITES: usize = 500;

/// Whether programs and people write this for a height that they lack.
fn is_marker(height: f64) -> bool {
    if -99.0 < height && height < 999.0 {
        return false;
    }
    let digits = format!("{:.0}", (height.abs() * 100.0).round());
    let digits = digits.trim_end_matches('0');
    let is_repeated = |digit: char| digits.chars().all(|own| own == digit);
    height == -1000.0
        || digits.len() > 1 && (is_repeated('9') || height < 0.0 && (is_repeated('8') || is_repeated('1')))
}

/// The first height that looks like a marker, which the heights beside it leap to and from, and its index.
pub(crate) fn lone_marker(heights: &[f64]) -> Option<(usize, f64)> {
    let mut start = 0_usize;
    heights.chunk_by(|a, b| a == b).find_map(|run| {
        let (first, end) = (start, start + run.len());
        start = end;
        let leap = |[near, far]: [usize; 2]| {
            let near = heights.get(near)?;
            let beyond = heights.get(far).filter(|&&far| far != run[0]).map_or(0.0, |far| (far - near).abs());
            Some((run[0] - near).abs() > (run[0].abs() / 4.0).max(3.0 * beyond))
        };
        let mut leaps = [[first.wrapping_sub(1), first.wrapping_sub(2)], [end, end + 1]]
            .into_iter()
            .filter_map(leap)
            .peekable();
        (leaps.peek().is_some() && leaps.all(|is_leap| is_leap) && is_marker(run[0]))
            .then_some((first, run[0]))
    })
}

/// The note for such a height, which is `described` with any place.
pub(crate) fn marker(described: &str) -> Diagnostic {
    let cause = format!("the height {described} is far from those beside it, and may mark a void");
    Diagnostic::new(cause).settled_by(Setting::Nodata)
}

/// A note for heights of masts that are the ground's own, or a marker. `ground` is under each site, in the x unit.
pub(crate) fn masts(
    list: &SiteList,
    units: Units,
    ground: impl Fn(usize) -> Option<Number>,
) -> Option<Diagnostic> {
    let [x_metres, y_metres] = [units.x(), units.y()].map(|unit| unit.metres().to_f64());
    let own = || {
        let own = list
            .sites
            .iter()
            .enumerate()
            .filter(|(_, site)| site.has_own_height && site.altitude.is_none() && units.are_stated());
        own.filter_map(|(at, site)| Some((at, site, site.height.as_ref()?.to_f64())))
    };
    let tried: Vec<_> = own()
        .take(TRIED_SITES)
        .filter_map(|(at, site, height)| Some((site, height * y_metres, ground(at)?.to_f64() * x_metres)))
        .collect();
    // A list may be in feet without saying so, and a DEM cuts the tops off summits.
    let is_grounds = |mast: f64, ground: f64| {
        ground > TALL_MAST_METRES
            && [mast, mast * 0.3048].iter().any(|mast| (mast - ground).abs() < (0.15 * ground).max(20.0))
    };
    let matching: Vec<_> = tried.iter().filter(|(_, mast, ground)| is_grounds(*mast, *ground)).collect();
    if let Some((site, mast, ground)) = matching.first().filter(|_| 2 * matching.len() >= tried.len()) {
        let cause = format!(
            "the heights look like elevations above sea level, but are read as masts: {} has one of {mast:.0} m, on ground {ground:.0} m high",
            site.who()
        );
        return Some(list.blame(Diagnostic::new(cause).settled_by(Setting::NoHeightColumn), site.line));
    }
    let (_, site, height) = own().find(|own| own.2 >= 999.0 && is_marker(own.2))?;
    let cause = format!(
        "the height {height} of {} is read as a mast, but may stand for one that is not known",
        site.who()
    );
    Some(list.blame(Diagnostic::new(cause), site.line))
}

/// A note for each of the first few eyes that are inside the clutter, and one for the rest.
pub(crate) fn buried_eyes(list: &SiteList, answer: &Answer) -> Vec<Diagnostic> {
    const NAMED: usize = 5;
    let units = answer.ground().units;
    let footings = list.sites.iter().enumerate().map_while(|(at, site)| Some((site, answer.footing(at)?)));
    let buried: Vec<_> = footings.filter(|(_, footing)| footing.is_under_top()).collect();
    let note = |&(site, footing): &(&Site, &Footing)| {
        let height = (units.height_from_terrain(footing.clutter()).to_f64() * 1e3).ceil() / 1e3;
        let cause = format!(
            "the eye of {} is inside the clutter and sees nothing; it needs a height of {height} {}",
            site.who(),
            units.y()
        );
        list.blame(Diagnostic::new(cause), site.line)
    };
    let all = (buried.len() > NAMED)
        .then(|| Diagnostic::new(format!("in all, {} eyes are inside the clutter", buried.len())));
    buried.iter().take(NAMED).map(note).chain(all).collect()
}

/// Radios that need a line of sight seldom go below 25 MHz, and often use so many GHz.
pub(crate) fn frequency(answer: &Answer) -> Option<Diagnostic> {
    let megahertz = answer.sightlines().or_else(|| answer.selection()?.lines.as_ref())?.frequency()?;
    let cause = format!("the frequency is in MHz; for {megahertz} GHz, give {}", (megahertz * 1e3).round());
    (megahertz < 25.0).then(|| Diagnostic::new(cause))
}

/// A note for a height that is given for all sites, where each has another of its own.
pub(crate) fn unused_height(list: &SiteList, height: &Number) -> Option<Diagnostic> {
    let is_unused = *height != Number::ZERO
        && list.sites.iter().all(|site| site.has_own_height)
        && list.sites.iter().any(|site| site.height.as_ref() != Some(height));
    let cause = format!("ignoring the height of {}, since every row gives its own", shown(height));
    is_unused.then(|| Diagnostic::new(cause).settled_by(Setting::NoHeightColumn).in_file(&list.file))
}

/// The warning for ground whose lowest point is so many metres above the sea.
fn below_sea(lowest: f64) -> Option<Diagnostic> {
    (lowest < SEA_FLOOR_METRES).then(|| {
        let cause = format!(
            "the ground goes down to {:.0} m below sea level; if that is a sea floor, sight lines pass through the water",
            -lowest
        );
        Diagnostic::new(cause).settled_by(Setting::SeaLevel)
    })
}

/// A height that no ground has, or else a sea floor. The profile's units must be real.
pub(crate) fn extremes(reader: &Settings, profile: &Draft) -> Option<Diagnostic> {
    let Draft { terrain, units, .. } = profile;
    let metres = units.x().metres().to_f64();
    let widen =
        |[low, high]: [f64; 2], y: f64| [if y < low { y } else { low }, if y > high { y } else { high }];
    let bounds = terrain.vertices_f64().map(|vertex| vertex.y).fold([0.0; 2], widen);
    match bounds.into_iter().find(|y| !EARTHLY_METRES.contains(&(y * metres))) {
        // Both of the flags that the warning would name have been given.
        Some(_) if reader.nodata.is_some() && reader.y_unit.is_some() => None,
        Some(y) => {
            let vertex = terrain.vertex(terrain.vertices_f64().position(|vertex| vertex.y == y)?)?;
            let [x, y] = [vertex.x.clone(), units.height_from_terrain(&vertex.y)].map(|value| shown(&value));
            Some(unearthly(&format!("{y} {} at x = {x}", units.y())))
        }
        None if reader.nodata.is_none()
            && let Some(note) = marker_in(profile, bounds) =>
        {
            Some(note)
        }
        None => below_sea(bounds[0] * metres).filter(|_| reader.sea_level.is_none()),
    }
}

/// A marker is among the `bounds` of a profile's heights, if it has one.
fn marker_in(Draft { terrain, units, .. }: &Draft, bounds: [f64; 2]) -> Option<Diagnostic> {
    let per_unit = units.y_factor();
    bounds.iter().find(|&&y| is_marker(y * per_unit))?;
    let (at, height) =
        lone_marker(&terrain.vertices_f64().map(|vertex| vertex.y * per_unit).collect::<Vec<_>>())?;
    Some(marker(&format!("{} at x = {}", (height * 100.0).round() / 100.0, shown(&terrain.vertex(at)?.x))))
}

fn shown(value: &Number) -> String {
    let float = value.to_f64();
    if float.abs() < 1e15 { float.to_string() } else { format!("{float:e}") }
}

/// Receivers and route planners write 0 where they have no height.
pub(crate) fn zeros(reader: &Settings, profile: &Draft) -> Option<Diagnostic> {
    if reader.nodata.is_some() || reader.gaps == crate::Gaps::Zero {
        return None;
    }
    let vertices: Vec<Point2<f64>> = profile.terrain.vertices_f64().collect();
    if vertices.iter().all(|vertex| vertex.y == 0.0) {
        let cause = "all heights are 0, as programs write where they have none; the ground is taken as flat";
        return Some(Diagnostic::new(cause).settled_by(Setting::Route));
    }
    let least = LEAP_METRES / profile.units.x().metres().to_f64();
    // A leap is steeper than 1 in 1, or far greater than the step beyond it.
    let leaps = |[zero, near, far]: [usize; 3]| {
        let near = vertices.get(near)?;
        let beyond =
            vertices.get(far).filter(|far| far.y != 0.0).map_or(f64::INFINITY, |far| (far.y - near.y).abs());
        Some(near.y.abs() >= least && near.y.abs() > (near.x - vertices[zero].x).abs().min(4.0 * beyond))
    };
    let (mut start, mut first, mut count) = (0_usize, None, 0);
    for run in vertices.chunk_by(|a, b| (a.y == 0.0) == (b.y == 0.0)) {
        let last = start + run.len() - 1;
        let sides = [[start, start.wrapping_sub(1), start.wrapping_sub(2)], [last, last + 1, last + 2]];
        if run[0].y == 0.0 && sides.into_iter().filter_map(leaps).any(|is_leap| is_leap) {
            first.get_or_insert(run[0].x);
            count += run.len();
        }
        start = last + 1;
    }
    let cause = format!(
        "the ground leaps to zero at {}, first at x = {}; a height of 0 is read as ground, though it may mark a gap",
        counted(count, "point"),
        first?
    );
    Some(Diagnostic::new(cause).settled_by(Setting::Nodata).settled_by(Setting::Gaps))
}
