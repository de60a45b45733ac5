//! A choice of towers, in the words and fields that every format uses.

use vorvis::{Bound, CurvePoint, Error, Goal, Plan, Survey, Tower};
use vorvis_common::internal::counted;

use crate::answer::{Candidates, Selection};
use crate::context::Context;
use crate::fields::{Field, Value, exact_field};
use crate::network::links_of;
use crate::shares::{grouped, percent};

/// What one chosen tower is the nearest to see.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Service {
    /// A length, or square metres.
    pub(crate) serves: f64,
    /// The same from 0 to 1, which a float holds whatever the size of the ground.
    pub(crate) share: f64,
    /// The longest distance to any of that.
    pub(crate) farthest: Option<f64>,
}

/// What a report on siting has beside the chosen towers' map.
#[derive(Clone, Debug)]
pub struct Choice<'a> {
    /// All the candidates.
    pub candidates: Context<'a>,
    /// Their scene, and what else the plan rests on.
    pub selection: &'a Selection,
    /// The choice.
    pub plan: &'a Plan,
    /// What each number of new towers can cover. It may be empty.
    pub curve: &'a [CurvePoint],
}

impl Choice<'_> {
    /// How many of the chosen towers do not stand yet.
    fn new_towers(&self) -> usize {
        self.plan.towers().iter().filter(|tower| !tower.is_existing()).count()
    }

    /// Whether the curve is against numbers of new towers, and not their cost.
    pub fn curve_counts_towers(&self) -> bool {
        self.curve.iter().all(|point| point.cost() == point.towers() as f64)
    }

    /// Where the plan itself lies on that axis.
    pub fn spent(&self) -> f64 {
        if self.curve_counts_towers() { self.new_towers() as f64 } else { self.plan.cost().to_f64() }
    }

    /// Such as "2 new towers and 1 existing cover".
    pub fn subject_and_verb(&self) -> String {
        let (all, new) = (self.plan.towers().len(), self.new_towers());
        match all - new {
            0 => format!("{} {}", counted(new, "tower"), if all == 1 { "covers" } else { "cover" }),
            _ if new == 0 => {
                format!("{} {}", counted(all, "existing tower"), if all == 1 { "covers" } else { "cover" })
            }
            existing => format!("{} and {existing} existing cover", counted(new, "new tower")),
        }
    }

    /// The goal in words.
    pub fn goal(&self) -> String {
        let goal = match self.plan.goal() {
            goal @ Goal::MaxGap(_) => format!("{goal} {}", self.candidates.units.x()),
            goal @ Goal::Budget(cost) => {
                goal.to_string().replace(&cost.to_decimal_or_fraction(), &grouped(cost))
            }
            goal if self.plan.covered_cells().is_some() => format!("{goal:#}"),
            goal => goal.to_string(),
        };
        if self.plan.links().is_some() { goal + ", with all towers connected" } else { goal }
    }

    /// How good the choice is known to be.
    pub fn proof(&self) -> String {
        let (mut cost, counts_towers) = (grouped(self.plan.cost()), self.plan.has_unit_costs());
        if let unpriced @ 1.. = self.selection.unpriced {
            cost += &format!(" with {} at 1 each", counted(unpriced, "unpriced tower"));
        }
        let proof: String = match (self.plan.bound(), self.plan.is_optimal()) {
            (Bound::Cost(_), true) if counts_towers => "optimal; fewer new towers cannot do it".into(),
            (Bound::Cost(bound), false) if counts_towers => {
                format!("not proven optimal; at least {} new towers are needed", grouped(bound))
            }
            (Bound::Length(_), true) if counts_towers => "optimal; no choice covers more".into(),
            (Bound::Cost(_), true) => format!("optimal; it costs {cost}, and no choice costs less"),
            (Bound::Cost(bound), false) => {
                format!(
                    "not proven optimal; it costs {cost}, and no choice costs less than {}",
                    grouped(bound)
                )
            }
            (_, true) => format!("optimal; it costs {cost}, and no choice covers more"),
            (bound, false) => {
                // Rounded up, so that the sentence stays true.
                let most = (1e3 * bound.to_f64() / self.plan.whole()).ceil().min(1e3) / 1e3;
                format!("not proven optimal; no choice covers more than {}", percent(most))
            }
        };
        // Another group may do better with as many towers, though it covers less in all.
        match self.plan.left_out().len() {
            0 => proof,
            others => format!("{proof} without the {} left out", counted(others, "candidate")),
        }
    }

    /// The results that JSON and GeoJSON open with.
    pub(crate) fn fields(&self) -> Vec<Field<'_>> {
        let (goal, target) = match self.plan.goal() {
            Goal::Times(times) => ("times", Value::Count(*times)),
            Goal::MaxGap(gap) => ("max-gap", Value::Number(gap.clone())),
            Goal::Share(share) => ("share", Value::Number(share.clone())),
            Goal::Towers(towers) => ("towers", Value::Count(*towers)),
            Goal::Budget(budget) => ("budget", Value::Number(budget.clone())),
            _ => ("cover", Value::Null),
        };
        let mut fields = vec![
            ("goal", Value::Text(goal.into())),
            ("goal_value", target),
            ("chosen", Value::List(self.plan.chosen().into())),
            ("cost", Value::Number(self.plan.cost().clone())),
            ("cost_exact", Value::Text(self.plan.cost().to_string().into())),
            ("covered", Value::Float(self.plan.covered())),
            ("coverable", Value::Float(self.plan.coverable())),
            (
                if self.plan.covered_cells().is_some() { "area" } else { "length" },
                Value::Float(self.plan.whole()),
            ),
            ("bound", Value::Float(self.plan.bound().to_f64())),
            ("optimal", Value::Flag(self.plan.is_optimal())),
            ("unpriced", Value::Count(self.selection.unpriced)),
        ];
        if self.plan.links().is_some() {
            fields.extend([
                ("left_out", Value::List(self.plan.left_out().into())),
                ("lost", Value::Float(self.plan.lost())),
            ]);
        }
        fields
    }

    /// Into how many groups clear lines join the chosen towers. It follows every pair, so only tables ask.
    pub(crate) fn group_count(&self) -> Result<usize, Error> {
        let chosen = self.plan.chosen();
        let lines = match &self.selection.candidates {
            Candidates::Line(scene) => scene.subset(chosen)?.sightlines(&Survey::new())?,
            Candidates::Area(scene) => {
                let tower = |&at: &usize| {
                    let point = scene.footing(at).expect("each candidate stands on the area").point();
                    Tower::from(scene.viewpoints()[at].clone()).with_point(point)
                };
                let towers = chosen.iter().map(tower).collect::<Result<Vec<_>, _>>()?;
                Survey::new().on_surface(scene.area().surface(), towers, scene.model())?
            }
        };
        let towers: Vec<usize> = (0..chosen.len()).collect();
        let gateways = towers.iter().copied().filter(|&at| self.is_gateway(chosen[at]));
        Ok(links_of(&lines).with_gateways(gateways).groups(&towers).len())
    }

    /// Whether a candidate has an uplink of its own.
    pub(crate) fn is_gateway(&self, candidate: usize) -> bool {
        self.candidates.ground.gateways.binary_search(&candidate).is_ok()
    }

    /// What each chosen tower costs and does.
    pub(crate) fn tower_fields(&self, services: &[Service]) -> Vec<Vec<Field<'static>>> {
        let fields = self.plan.towers().iter().zip(services).map(|(tower, service)| {
            let mut fields = vec![
                ("cost", Value::Number(tower.cost().clone())),
                ("existing", Value::Flag(tower.is_existing())),
                ("serves", Value::Float(service.serves)),
                ("covers_alone", Value::Float(tower.covered_alone())),
                ("farthest", service.farthest.map_or(Value::Null, Value::Float)),
            ];
            fields.extend(exact_field("cost_exact", tower.cost()));
            let (is_connected, is_gateway) =
                (self.plan.links().is_some(), self.is_gateway(tower.viewpoint()));
            if is_connected {
                fields.push(("relay", Value::Flag(tower.is_relay())));
            }
            if is_connected || is_gateway {
                fields.push(("gateway", Value::Flag(is_gateway)));
            }
            fields
        });
        fields.collect()
    }
}
