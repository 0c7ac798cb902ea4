//! A ranking as sentences, as a table and as JSON.

use serde::Serialize;
use serde::ser::SerializeMap;

use super::{Effect, Gains, Goal, Ranking, ResourceKind, Upgrade};
use crate::solve::Method;
use crate::solve::figure::Measure;
use crate::support::table::{Cell, Table};
use crate::support::words::percent;

impl Upgrade {
    fn noun(self) -> &'static str {
        match self {
            Self::Tenth => "Speed",
            Self::Place => "Place",
            Self::Machine => "It",
            Self::Shift => "Shift",
        }
    }

    fn title(self, kind: ResourceKind) -> &'static str {
        match self {
            Self::Tenth => "10% more speed",
            Self::Place => "One more place",
            Self::Machine if kind == ResourceKind::Crew => "One more operator",
            Self::Machine if kind == ResourceKind::Vehicles => "One more vehicle",
            Self::Machine => "One more machine",
            Self::Shift => "One more shift",
        }
    }
}

impl Serialize for Gains {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut map = out.serialize_map(None)?;
        map.serialize_entry("name", &self.name)?;
        map.serialize_entry("kind", &self.kind)?;
        let effects = self.effects.map(Option::unwrap_or_default);
        for (key, effect) in [("speed", self.slope)].into_iter().chain(
            ["tenth", "place", "machine", "shift"]
                .into_iter()
                .zip(effects),
        ) {
            map.serialize_entry(&format!("{key}_gain"), &effect.throughput)?;
            map.serialize_entry(&format!("{key}_lead_time"), &effect.lead_time)?;
            if effect.costs != 0.0 {
                map.serialize_entry(&format!("{key}_earns"), &effect.earns)?;
                map.serialize_entry(&format!("{key}_costs"), &effect.costs)?;
            }
        }
        map.end()
    }
}

impl Ranking {
    /// The best place for each kind of upgrade, in sentences, the most telling first.
    pub fn advice(&self) -> Vec<String> {
        let kinds = Upgrade::ALL
            .map(|upgrade| (upgrade, ResourceKind::Station))
            .into_iter()
            .chain(
                [ResourceKind::Crew, ResourceKind::Vehicles].map(|kind| (Upgrade::Machine, kind)),
            );
        let best = |(upgrade, kind): (Upgrade, ResourceKind)| {
            let tried = self.gains.iter().rev().filter(|gains| gains.kind == kind);
            let sure = tried.filter_map(|gains| {
                Some((
                    &gains.name,
                    gains.of(upgrade).filter(|effect| !effect.is_noise)?,
                ))
            });
            let (name, effect) = sure.max_by(|left, right| {
                self.goal
                    .benefit(left.1)
                    .total_cmp(&self.goal.benefit(right.1))
            })?;
            let benefit = Some(self.goal.benefit(effect)).filter(|&benefit| benefit >= 5e-4)?;
            let outcome = self.outcome(benefit);
            let money = self.money(effect);
            let place = match kind {
                ResourceKind::Station => format!(" at {name}"),
                ResourceKind::Crew => format!(" in {name}"),
                ResourceKind::Vehicles => String::new(),
            };
            Some((
                benefit,
                format!(
                    "{}{place} gives {} {outcome}.{money}",
                    upgrade.title(kind),
                    percent(benefit)
                ),
            ))
        };
        let mut sentences: Vec<(f64, String)> = kinds.filter_map(best).collect();
        sentences.sort_by(|left, right| right.0.total_cmp(&left.0));
        sentences
            .into_iter()
            .map(|(_, sentence)| sentence)
            .collect()
    }

    /// Completes "gives 12%".
    fn outcome(&self, benefit: f64) -> String {
        match (self.goal, self.overload.map(|load| (1.0 + benefit) / load)) {
            (_, Some(1.0..)) => "more capacity, which carries the demand".into(),
            (_, Some(carried)) => format!(
                "more capacity, which carries {:.0}% of the demand",
                (100.0 * carried + 1e-6).floor()
            ),
            (Goal::LeadTime, None) => "less time from order to finish".into(),
            (_, None) => "more throughput".into(),
        }
    }

    fn money(&self, effect: Effect) -> String {
        let [earns, costs] =
            [effect.earns, effect.costs].map(|amount| self.units.cost_text(amount));
        match self.goal {
            _ if effect.costs <= 0.0 => String::new(),
            Goal::Capacity => format!(" It costs {costs}."),
            _ => format!(" It earns {earns} and costs {costs}."),
        }
    }

    /// How the ranking was made.
    pub fn basis(&self) -> String {
        let goal = match self.goal {
            Goal::Throughput => "",
            Goal::LeadTime => " The shop meets its demand, so time decides.",
            Goal::Capacity => {
                " The shop is overloaded, so capacity decides, and only the busiest are tried."
            }
        };
        let noise = if self.method == Method::Simulation {
            " A change too small to tell from noise shows as 0.0%."
        } else {
            ""
        };
        format!(
            "Each change is tried alone, by the {} method.{goal}{noise}",
            self.method
        )
    }

    pub fn table(&self) -> Table {
        let title = match self.goal {
            Goal::Throughput => "Change in throughput",
            Goal::LeadTime => "Change in time from order to finish",
            Goal::Capacity => "Change in capacity",
        };
        let has_crews = self
            .gains
            .iter()
            .any(|gains| gains.kind == ResourceKind::Crew);
        let names = self.gains.iter().map(|gains| Cell::text(&gains.name));
        let mut table = Table::of_column(
            title,
            if has_crews {
                "Station or crew"
            } else {
                "Station"
            },
            names,
        );
        let money = Measure::Money.scale(&self.units, 0.0);
        for upgrade in Upgrade::ALL {
            let column = |cell: &dyn Fn(Effect) -> Cell| {
                self.gains
                    .iter()
                    .map(|it| it.of(upgrade).map_or(Cell::Empty, cell))
                    .collect()
            };
            let heading = if has_crews && upgrade == Upgrade::Machine {
                "Machine or operator"
            } else {
                upgrade.title(ResourceKind::Station)
            };
            let change = |effect: Effect| {
                Cell::Change(if effect.is_noise {
                    0.0
                } else {
                    self.goal.change(effect)
                })
            };
            table.push_column((heading.into(), column(&change)));
            if self
                .gains
                .iter()
                .any(|gains| gains.of(upgrade).is_some_and(|effect| effect.costs > 0.0))
            {
                table.push_column((
                    money.heading(&format!("{} earns", upgrade.noun())),
                    column(&|effect| {
                        money.cell((self.goal != Goal::Capacity).then_some(effect.earns))
                    }),
                ));
                table.push_column((
                    money.heading(&format!("{} costs", upgrade.noun())),
                    column(&|effect| money.cell(Some(effect.costs))),
                ));
            }
        }
        table.without_empty_columns()
    }
}
