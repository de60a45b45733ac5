//! Lengths and shares of a map, for people to read.

use vorvis::{LabelMap, Number, Position, Real, Terrain, VisibleMap};

use crate::shares::Shares;
use crate::writer::{Text, decimal};

/// Measures along a profile, and prints lengths to about seven digits of its span.
pub(crate) struct Ruler {
    start: Number,
    span: Number,
    /// The start, the span and the decimals to print, if floats can tell positions apart well enough.
    floats: Option<(f64, f64, usize)>,
}

/// With no minus sign on what rounds to zero.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    if text.contains(|digit| matches!(digit, '1'..='9')) { text } else { text.replace('-', "") }
}

/// How many decimals show about six digits of a size.
pub(crate) fn decimals_for(size: f64) -> usize {
    if size > 0.0 { (5.0 - size.log10().floor()).clamp(1.0, 20.0) as usize } else { 1 }
}

/// A distance to one decimal, or as many more as show three digits.
pub(crate) fn distance(length: f64) -> String {
    if (1e-9..1e15).contains(&length) {
        fixed(length, decimals_for(1e3 * length))
    } else {
        format!("{length:e}")
    }
}

impl Ruler {
    pub(crate) fn new(terrain: &Terrain) -> Self {
        let (start, span) = (terrain.start(), terrain.end() - terrain.start());
        let (offset, length) = (start.to_f64(), span.to_f64());
        let is_ordinary = (1e-6..1e15).contains(&length) && offset.abs() < 1e7 * length;
        Self { start, span, floats: is_ordinary.then_some((offset, length, decimals_for(length))) }
    }

    /// How far along a position is, from 0 to 1.
    fn share(&self, position: Position<'_>) -> f64 {
        match self.floats {
            Some((start, span, _)) => (position.to_f64() - start) / span,
            None => {
                let offset =
                    (position.to_real() - Real::from(self.start.clone())).to_scientific().parse::<Number>();
                offset
                    .ok()
                    .and_then(|offset| offset.checked_div(&self.span))
                    .map_or(0.0, |share| share.to_f64())
            }
        }
    }

    /// The share of the profile that lies between two positions.
    pub(crate) fn part(&self, start: Position<'_>, end: Position<'_>) -> f64 {
        self.share(end) - self.share(start)
    }

    /// The length between them.
    pub(crate) fn between(&self, start: Position<'_>, end: Position<'_>) -> f64 {
        match self.floats {
            Some(_) => end.to_f64() - start.to_f64(),
            None => (end.to_real() - start.to_real()).to_f64(),
        }
    }

    pub(crate) fn position(&self, position: Position<'_>) -> String {
        match self.floats {
            Some((_, _, decimals)) => fixed(position.to_f64(), decimals),
            None => Text::default().position(position).finish(),
        }
    }

    pub(crate) fn number(&self, x: &Number) -> String {
        self.floats.map_or_else(|| decimal(x), |(_, _, decimals)| fixed(x.to_f64(), decimals))
    }

    /// The length of a share of the profile.
    pub(crate) fn length(&self, share: f64) -> String {
        match self.floats {
            Some((_, span, decimals)) => format!("{:.decimals$}", (share * span).abs()),
            None => decimal(&(&Number::try_from(share).unwrap_or_default() * &self.span)),
        }
    }

    /// A range, rounded up so that it is enough.
    pub(crate) fn range(&self, reach: vorvis::Reach<'_>) -> String {
        let Some((_, _, decimals)) = self.floats.filter(|_| reach.distance() < 1e15) else {
            return Text::default().distance(reach).finish();
        };
        let is_enough = |text: &String| {
            text.parse().is_ok_and(|range: Number| Real::from(&range * &range) >= reach.distance_squared())
        };
        let step = 10f64.powi(-(decimals as i32)).max(reach.distance() * f64::EPSILON);
        let mut candidates =
            (0..).map(|steps| format!("{:.decimals$}", reach.distance() + f64::from(steps) * step));
        candidates.find(is_enough).expect("the candidates grow without end")
    }
}

/// How much of a profile is seen.
pub(crate) struct Coverage<'a> {
    pub(crate) share: f64,
    pub(crate) gaps: usize,
    /// Its share, start and end.
    pub(crate) longest_gap: Option<(f64, Position<'a>, Position<'a>)>,
}

impl<'a> Coverage<'a> {
    pub(crate) fn new(ruler: &Ruler, map: &'a VisibleMap) -> Self {
        let mut coverage = Self { share: 0.0, gaps: 0, longest_gap: None };
        for region in map.regions() {
            let share = ruler.part(region.start(), region.end());
            if region.is_visible() {
                coverage.share += share;
                continue;
            }
            coverage.gaps += 1;
            if coverage.longest_gap.is_none_or(|longest| longest.0 < share) {
                coverage.longest_gap = Some((share, region.start(), region.end()));
            }
        }
        coverage
    }

    pub(crate) fn shares(&self) -> Shares {
        Shares::new(self.share, self.gaps > 0)
    }
}

/// The share of the profile on which each viewpoint is in the label, and on which two or more are.
pub(crate) fn shares_in_label(ruler: &Ruler, map: &LabelMap, viewpoints: usize) -> (Vec<f64>, f64) {
    let (mut shares, mut shared, mut count) = (vec![0.0; viewpoints], 0.0, 0);
    for change in map.changes() {
        let start = ruler.share(change.start());
        // Whoever enters is credited up to the end, and gives back the rest on leaving.
        change.added().iter().for_each(|&viewpoint| shares[viewpoint] += 1.0 - start);
        change.removed().iter().for_each(|&viewpoint| shares[viewpoint] -= 1.0 - start);
        count = count + change.added().len() - change.removed().len();
        if count >= 2 {
            shared += ruler.share(change.end()) - start;
        }
    }
    (shares, shared)
}
