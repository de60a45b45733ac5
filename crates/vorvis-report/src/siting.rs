//! A choice of towers, in the words and fields that every format uses.

use vorvis::{Bound, CurvePoint, Goal, Plan, Scene};
use vorvis_common::internal::counted;

use crate::context::Context;
use crate::fields::{Field, Value};
use crate::shares::{grouped, percent};

/// What a report on siting has beside the chosen towers' map.
#[derive(Clone, Debug)]
pub struct Choice<'a> {
    /// All the candidates.
    pub candidates: Context<'a>,
    /// Their scene.
    pub scene: &'a Scene,
    /// The choice.
    pub plan: &'a Plan,
    /// What each number of new towers can cover. It may be empty.
    pub curve: &'a [CurvePoint],
}

impl Choice<'_> {
    /// Of the whole line.
    pub fn length(&self) -> f64 {
        (self.scene.terrain().end() - self.scene.terrain().start()).to_f64()
    }

    /// How many of the chosen towers do not stand yet.
    pub fn new_towers(&self) -> usize {
        self.plan.towers().iter().filter(|tower| !tower.is_existing()).count()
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
        match self.plan.goal() {
            goal @ Goal::MaxGap(_) => format!("{goal} {}", self.candidates.units.x()),
            goal @ Goal::Budget(cost) => {
                goal.to_string().replace(&cost.to_decimal_or_fraction(), &grouped(cost))
            }
            goal => goal.to_string(),
        }
    }

    /// How good the choice is known to be.
    pub fn proof(&self) -> String {
        let (cost, counts_towers) = (grouped(self.plan.cost()), self.plan.has_unit_costs());
        match (self.plan.bound(), self.plan.is_optimal()) {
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
                let most = (1e3 * bound.to_f64() / self.length()).ceil().min(1e3) / 1e3;
                format!("not proven optimal; no choice covers more than {}", percent(most))
            }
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
        vec![
            ("goal", Value::Text(goal.into())),
            ("goal_value", target),
            ("chosen", Value::List(self.plan.chosen().into())),
            ("cost", Value::Number(self.plan.cost().clone())),
            ("cost_exact", Value::Text(self.plan.cost().to_string().into())),
            ("covered", Value::Float(self.plan.covered())),
            ("coverable", Value::Float(self.plan.coverable())),
            ("length", Value::Float(self.length())),
            ("bound", Value::Float(self.plan.bound().to_f64())),
            ("optimal", Value::Flag(self.plan.is_optimal())),
        ]
    }

    /// What each chosen tower costs and does, given how much each one `serves`.
    pub(crate) fn tower_fields(&self, serves: Vec<f64>) -> Vec<Vec<Field<'static>>> {
        let towers = self.plan.towers().iter().zip(serves);
        let fields = towers.map(|(tower, serves)| {
            vec![
                ("cost", Value::Number(tower.cost().clone())),
                ("existing", Value::Flag(tower.is_existing())),
                ("serves", Value::Float(serves)),
                ("covers_alone", Value::Float(tower.covered_alone())),
            ]
        });
        fields.collect()
    }
}
