//! The model in plain words, for a reader who never saw the command.

use vorvis::{Footing, Metric, Number, Viewpoint, Voronoi};
use vorvis_common::internal::{counted, printable};

use crate::context::Context;
use crate::network::FRESNEL_WISH;
use crate::shares::grouped;

/// One thing that an answer rests on.
#[derive(Clone, Debug)]
pub struct Assumption {
    /// What it is about.
    pub label: &'static str,
    /// A phrase for a subtitle.
    pub brief: String,
    /// What a page adds to that, with its punctuation.
    pub detail: String,
}

fn assumption(label: &'static str, brief: impl Into<String>, detail: impl Into<String>) -> Assumption {
    Assumption { label, brief: brief.into(), detail: detail.into() }
}

/// Such as "30" or "10 to 30", unless there are no numbers.
fn spread(numbers: impl Iterator<Item = Number> + Clone) -> Option<String> {
    let short = |number: Number| match format!("{:.1}", number.to_f64()).parse() {
        Ok(rounded) if number > Number::ONE => grouped(&rounded),
        _ => grouped(&number),
    };
    let [least, most] = [numbers.clone().min()?, numbers.max()?].map(short);
    Some(if least == most { least } else { format!("{least} to {most}") })
}

impl Context<'_> {
    /// What it takes for granted. Sight lines and heights needed have no targets of a given height.
    pub fn assumptions(&self, has_targets: bool, kind: Option<Voronoi>) -> Vec<Assumption> {
        let (x_unit, y_unit) = (self.units.x(), self.units.y());
        let mut all = Vec::new();
        all.extend(spread(self.typical.iter().map(|viewpoint| self.height(viewpoint.height()))).map(
            |tall| {
                let brief = if tall == "0" {
                    "eyes on the ground".into()
                } else {
                    format!("masts {tall} {y_unit} tall")
                };
                assumption("Masts", brief, "")
            },
        ));
        if has_targets {
            let base =
                if self.route.is_some_and(vorvis::Route::has_own_heights) { "route" } else { "ground" };
            let brief = match grouped(&self.height(self.model.target_height())).as_str() {
                "0" => format!("targets on the {base}"),
                lift => format!("targets {lift} {y_unit} above the {base}"),
            };
            all.push(assumption(
                "Targets",
                brief,
                ". One is in sight if nothing rises above the straight line to it",
            ));
        }
        let ranges = self.typical.iter().filter_map(Viewpoint::range).cloned();
        let for_some = if ranges.clone().count() < self.typical.len() { " for some" } else { "" };
        all.push(match spread(ranges) {
            Some(range) => {
                assumption("Range", format!("a range of {range} {x_unit}{for_some}"), ", from the eye")
            }
            None => assumption("Range", "no limit of range", ""),
        });
        if let Some(links) = self.links {
            let brief = links.link_range().map(|range| format!("links of up to {} {x_unit}", grouped(range)));
            all.extend(
                brief.map(|brief| assumption("Link range", brief, ", whatever the towers' own ranges")),
            );
            let detail = format!(". A link needs {FRESNEL_WISH} of the first Fresnel zone's radius free");
            all.extend(
                links
                    .frequency()
                    .map(|megahertz| assumption("Frequency", format!("{megahertz} MHz"), detail)),
            );
        }
        if let aimed @ 1.. = self.footings.iter().copied().filter_map(Footing::sector).count() {
            let brief = format!("{} with a sector", counted(aimed, "antenna"));
            all.push(assumption("Sectors", brief, ". Links between towers ignore sectors"));
        }
        all.push(match self.model.curvature() {
            None => assumption(
                "Earth",
                "a flat Earth",
                ". Its curvature would hide about 2 m at 5 km, and 8 m at 10 km",
            ),
            Some(curvature) => {
                let brief = match self.curvature_name() {
                    name @ ("light" | "radio") => format!("an Earth curved as for {name}"),
                    _ => "a curved Earth".into(),
                };
                let radius =
                    spread(curvature.radius().checked_div(&1000.into()).into_iter()).unwrap_or_default();
                assumption("Earth", brief, format!(". Its effective radius is {radius} km"))
            }
        });
        all.push(match self.surface.is_some_and(vorvis::Surface::has_clutter) {
            true => {
                let what = self.ground.clutter.as_deref().map(|clutter| format!(": {}", printable(clutter)));
                let detail = what.unwrap_or_default() + ". They block sight as the ground does";
                assumption("Obstacles", "trees or buildings in the way", detail)
            }
            false => assumption("Obstacles", "bare ground", ". Only the given elevations block sight"),
        });
        all.extend(match kind.map(|kind| kind.metric()) {
            None | Some(Metric::Euclidean) => None,
            Some(Metric::Link) => Some(assumption("Nearest", "distance counted in edges", "")),
            Some(_) => Some(assumption("Nearest", "distance along the ground", "")),
        });
        all
    }
}
