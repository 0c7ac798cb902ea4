//! A change to the shop, with what it costs and what it brings.

use super::contents::Report;
use super::key_figures::{KEY_FIGURES, first_shown};
use crate::design::compare::{Comparison, Difference};
use crate::design::plan::Plan;
use crate::model::{InputChange, Units, differences};
use crate::solve::Solution;
use crate::solve::figure::{self, Figure};
use crate::support::table::{Cell, Table};
use crate::support::words::{capitalised, listed};

/// The sentence of a decision names no more changes. The tables have them all.
const MOST_ACTIONS: usize = 4;

/// A change to the shop that is put forward.
pub struct Decision {
    pub sentence: String,
    /// What its machines, places, operators and hours cost more, per time unit.
    extra_outlay: f64,
    /// Empty where the shop before has no figures.
    effects: Vec<(&'static Figure<Solution>, Difference)>,
    /// Why the shop before has no figures.
    pub reason: Option<String>,
    /// What whoever follows it must know.
    pub remarks: Vec<String>,
}

/// One answer in large type.
pub struct Answer {
    pub question: &'static str,
    pub value: String,
    pub aside: String,
}

impl Decision {
    pub fn of(report: &Report<'_>) -> Option<Self> {
        let of_plan = report
            .plan
            .filter(|plan| !plan.chosen.changes.is_empty())
            .map(Self::of_plan);
        of_plan
            .or_else(|| report.comparison.and_then(Self::of_comparison))
            .or_else(|| Self::without_figures_before(report))
    }

    fn of_plan(plan: &Plan) -> Self {
        let after = &*plan.chosen.solution;
        let effects = plan
            .today
            .as_deref()
            .map(|today| Difference::of_shop(today, after));
        Self {
            sentence: format!("{}.", plan.chosen.actions()),
            extra_outlay: if plan.counts_machines {
                0.0
            } else {
                plan.chosen.extra_outlay
            },
            effects: effects.unwrap_or_default(),
            reason: plan.today.is_none().then(|| Plan::OVERLOADED_TODAY.into()),
            remarks: plan
                .remarks()
                .into_iter()
                .filter(|remark| remark != Plan::OVERLOADED_TODAY)
                .collect(),
        }
    }

    fn of_comparison(comparison: &Comparison) -> Option<Self> {
        Some(Self {
            sentence: sentence(&comparison.inputs)?,
            extra_outlay: comparison.extra_outlay,
            effects: comparison.figures.clone(),
            reason: None,
            remarks: Vec::from_iter(comparison.caveat().map(String::from)),
        })
    }

    /// The commonest reason to change a shop is that it is overloaded, and then it has no figures.
    fn without_figures_before(report: &Report<'_>) -> Option<Self> {
        let baseline = report
            .network
            .baseline()
            .filter(|_| report.comparison.is_none())?;
        let mut reasons = report.scenarios.into_iter().flat_map(|it| &it.remarks);
        let prefix = format!("{}: ", baseline.name);
        let reason = reasons.find_map(|remark| remark.strip_prefix(&prefix));
        Some(Self {
            sentence: sentence(&differences(&baseline.shop, report.network))?,
            extra_outlay: Comparison::extra_outlay(&baseline.shop, report.network),
            effects: Vec::new(),
            reason: reason.map(|reason| format!("Before the change: {reason}")),
            remarks: Vec::new(),
        })
    }

    fn effect(&self, figure: &Figure<Solution>) -> Option<&Difference> {
        let found = self
            .effects
            .iter()
            .find(|(known, _)| known.key == figure.key);
        found.map(|(_, difference)| difference)
    }

    /// What it costs, what it does to profit, and what it does to delivery.
    pub fn answers(&self, after: &Solution) -> Vec<Answer> {
        let service = [&figure::ON_TIME, &figure::DELIVERY_TIME, &figure::LEAD_TIME];
        let service = first_shown(&service, after).map(|figure| self.change_of(figure, after));
        [self.cost(&after.units), self.profit(after)]
            .into_iter()
            .chain(service)
            .collect()
    }

    fn cost(&self, units: &Units) -> Answer {
        let question = if self.extra_outlay < 0.0 {
            "What it saves"
        } else {
            "What it costs"
        };
        let (value, aside) = match self.extra_outlay {
            0.0 if units.has_money => ("Nothing".into(), "by the prices given"),
            0.0 => ("Unknown".into(), "nothing has a price yet"),
            outlay => (
                units.cost_text(outlay.abs()),
                "in machines, room, people and hours",
            ),
        };
        Answer {
            question,
            value,
            aside: format!("{aside}{}", self.holding(units).unwrap_or_default()),
        }
    }

    /// The rest of the change in cost.
    fn holding(&self, units: &Units) -> Option<String> {
        let cost = self.effect(&figure::COST)?;
        let more = cost.after - cost.before - self.extra_outlay;
        let verb = if more < 0.0 { "saves" } else { "adds" };
        (more.abs() > 1e-6 * cost.after)
            .then(|| format!("; the change in WIP {verb} {}", units.cost_text(more.abs())))
    }

    fn profit(&self, after: &Solution) -> Answer {
        let question = figure::PROFIT.label;
        if figure::PROFIT.shown(after).is_none() {
            return Answer {
                question,
                value: "Unknown".into(),
                aside: "no product has a margin yet".into(),
            };
        }
        let level = self.change_of(&figure::PROFIT, after);
        let Some(difference) = self.effect(&figure::PROFIT) else {
            return level;
        };
        let size = difference.size_text(figure::PROFIT.measure, &after.units);
        let value = match difference.is_better(true) {
            Some(true) => format!("Up {size}"),
            Some(false) => format!("Down {size}"),
            None => "No clear change".into(),
        };
        Answer {
            question,
            value,
            aside: format!("to {}, {}", level.value, level.aside),
        }
    }

    fn change_of(&self, figure: &'static Figure<Solution>, after: &Solution) -> Answer {
        let before = self
            .effect(figure)
            .map(|difference| figure.measure.text(difference.sides()[0], &after.units));
        Answer {
            question: figure.label,
            value: figure.text(after).unwrap_or_default(),
            aside: before.map_or("with the change".into(), |before| format!("from {before}")),
        }
    }

    /// The key figures before and after. Without figures before, there are only those after.
    pub fn table(&self, after: &Solution) -> Table {
        let is_told = |figure: &&&Figure<Solution>| {
            figure.shown(after).is_some() || self.effect(figure).is_some()
        };
        let row = |figure: &Figure<Solution>| {
            let text = |estimate| Cell::Text(figure.measure.text(estimate, &after.units));
            let effect = self.effect(figure);
            let verdict =
                |difference: &Difference| match difference.is_better(figure.is_more_better) {
                    Some(true) => format!("{}, better", difference.text(figure.measure)),
                    Some(false) => format!("{}, worse", difference.text(figure.measure)),
                    None if difference.is_noise() => "too small to tell".into(),
                    None => "the same".into(),
                };
            vec![
                Cell::text(figure.label),
                effect.map_or(Cell::Empty, |difference| text(difference.sides()[0])),
                figure.estimate(after).map_or(Cell::Empty, text),
                effect.map_or(Cell::Empty, |difference| Cell::Text(verdict(difference))),
            ]
        };
        let rows = KEY_FIGURES
            .into_iter()
            .filter_map(|figures| figures.iter().find(is_told))
            .map(|figure| row(figure));
        Table::new("Before and after", &["", "Before", "After", "Change"], rows)
            .without_empty_columns()
    }

    /// The decision with its answers, as sentences.
    pub fn sentences(&self, after: &Solution) -> Vec<String> {
        let answers = self.answers(after).into_iter();
        let answers = answers.map(|it| format!("{}: {} ({}).", it.question, it.value, it.aside));
        std::iter::once(self.sentence.clone())
            .chain(self.reason.clone())
            .chain(answers)
            .chain(self.remarks.clone())
            .collect()
    }
}

fn sentence(changes: &[InputChange]) -> Option<String> {
    let actions = listed(changes.iter().map(InputChange::action), MOST_ACTIONS);
    (!changes.is_empty()).then(|| format!("{}.", capitalised(&actions)))
}
