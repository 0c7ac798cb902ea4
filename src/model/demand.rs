//! Where parts come from: sources, and products with their components.

use serde::{Deserialize, Serialize};

use super::field::{Field, Kind, Record, Section, Spec, Target, Value};
use super::name::Name;
use super::operation::Operation;
use super::station::{CALENDAR, Position};
use super::{limits, whole};

/// What becomes of an order that finds its first station full.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum WhenFull {
    /// It is lost.
    #[default]
    Lose,
    /// A feeder holds it until there is room, and makes no other meanwhile.
    Wait,
    /// It waits outside, and others go on arriving.
    Queue,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Source {
    pub name: Name,
    pub to: Option<Name>,
    pub rate: f64,
    #[serde(default)]
    pub when_full: WhenFull,
    #[serde(default = "whole::one")]
    pub arrival_scv: f64,
    pub due: Option<f64>,
    #[serde(default, deserialize_with = "whole::required")]
    pub priority: i32,
    pub calendar: Option<Name>,
    #[serde(default)]
    pub margin: f64,
    pub position: Option<Position>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Product {
    pub name: Name,
    #[serde(default)]
    pub demand: f64,
    #[serde(default)]
    pub when_full: WhenFull,
    #[serde(default = "whole::one", deserialize_with = "whole::required")]
    pub lot_size: u32,
    #[serde(default = "whole::one")]
    pub arrival_scv: f64,
    pub due: Option<f64>,
    #[serde(default, deserialize_with = "whole::required")]
    pub priority: i32,
    pub calendar: Option<Name>,
    #[serde(default)]
    pub margin: f64,
    #[serde(default)]
    pub components: Vec<Component>,
    #[serde(default)]
    pub operations: Vec<Operation>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Component {
    pub product: Name,
    #[serde(default = "whole::one", deserialize_with = "whole::required")]
    pub quantity: u32,
}

impl WhenFull {
    const ALL: [Self; 3] = [Self::Lose, Self::Wait, Self::Queue];
    const WORDS: [&str; 3] = ["Lose", "Wait", "Queue"];

    pub fn word(self) -> &'static str {
        Self::WORDS[self as usize]
    }

    fn of(value: &Value) -> Self {
        Self::ALL
            .into_iter()
            .find(|choice| *value == choice.word().into())
            .unwrap_or_default()
    }
}

impl Default for Source {
    fn default() -> Self {
        Self {
            name: Name::default(),
            to: None,
            rate: 0.0,
            when_full: WhenFull::Lose,
            arrival_scv: 1.0,
            due: None,
            priority: 0,
            calendar: None,
            margin: 0.0,
            position: None,
        }
    }
}

impl Default for Product {
    fn default() -> Self {
        Self {
            name: Name::default(),
            demand: 0.0,
            when_full: WhenFull::Lose,
            lot_size: 1,
            arrival_scv: 1.0,
            due: None,
            priority: 0,
            calendar: None,
            margin: 0.0,
            components: Vec::new(),
            operations: Vec::new(),
        }
    }
}

impl Default for Component {
    fn default() -> Self {
        Self {
            product: Name::default(),
            quantity: 1,
        }
    }
}

impl Product {
    /// Every operation and every alternative.
    pub fn ways(&self) -> impl Iterator<Item = &Operation> {
        self.operations.iter().flat_map(Operation::ways)
    }

    pub fn change_ways(&mut self, mut change: impl FnMut(&mut Operation)) {
        for operation in &mut self.operations {
            change(operation);
            operation.alternatives.iter_mut().for_each(&mut change);
        }
    }
}

const WHEN_FULL: Spec = Spec::new(
    "when_full",
    "When full",
    Kind::Choice(&WhenFull::WORDS),
    "An order that finds its first station full is lost (Lose), holds up its source (Wait), or waits outside while \
     others arrive (Queue).",
)
.always_written()
.since_version_1();
const ARRIVAL_SCV: Spec = Spec::new(
    "arrival_scv",
    "Arrival SCV",
    Kind::Scv,
    "How unevenly orders come: 0 like clockwork, 1 at random.",
)
.under(Section::Orders);
const DUE: Spec = Spec::new(
    "due",
    "Due after",
    Kind::Time,
    "The clock time allowed from order to finish.",
)
.or_else("no due date")
.usually(120.0)
.under(Section::Orders);
const PRIORITY: Spec = Spec::new(
    "priority",
    "Priority",
    Kind::Count,
    "Under the Priority rule, the higher goes first.",
)
.between(i32::MIN as f64, i32::MAX as f64)
.under(Section::Orders);
const MARGIN: Spec = Spec::new(
    "margin",
    "Margin",
    Kind::Money,
    "What each good piece earns.",
)
.between(-*limits::MAGNITUDE.end(), *limits::MAGNITUDE.end())
.under(Section::Costs);

impl Record for Source {
    const FIELDS: &'static [Field<Self>] = &[
        Field {
            spec: Spec::new(
                "to",
                "Feeds",
                Kind::Reference(Target::Station),
                "The station where its parts enter.",
            )
            .or_else("no station")
            .since_version_1(),
            get: |source| source.to.clone().into(),
            set: |source, value| source.to = value.word(),
        },
        Field {
            spec: Spec::new(
                "rate",
                "Rate",
                Kind::Rate,
                "The parts that arrive while it is open.",
            )
            .positive()
            .always_written()
            .since_version_1(),
            get: |source| source.rate.into(),
            set: |source, value| source.rate = value.number().unwrap_or(0.0),
        },
        Field {
            spec: WHEN_FULL,
            get: |source| source.when_full.word().into(),
            set: |source, value| source.when_full = WhenFull::of(&value),
        },
        Field {
            spec: ARRIVAL_SCV,
            get: |source| source.arrival_scv.into(),
            set: |source, value| source.arrival_scv = value.number().unwrap_or(1.0),
        },
        Field {
            spec: DUE,
            get: |source| source.due.into(),
            set: |source, value| source.due = value.number(),
        },
        Field {
            spec: PRIORITY,
            get: |source| f64::from(source.priority).into(),
            set: |source, value| source.priority = value.number().unwrap_or(0.0) as i32,
        },
        Field {
            spec: CALENDAR.under(Section::Orders),
            get: |source| source.calendar.clone().into(),
            set: |source, value| source.calendar = value.word(),
        },
        Field {
            spec: MARGIN,
            get: |source| source.margin.into(),
            set: |source, value| source.margin = value.number().unwrap_or(0.0),
        },
    ];
}

impl Record for Product {
    const FIELDS: &'static [Field<Self>] = &[
        Field {
            spec: Spec::new(
                "demand",
                "Demand",
                Kind::Rate,
                "The pieces that are ordered while its calendar is open.",
            )
            .always_written()
            .since_version_1(),
            get: |product| product.demand.into(),
            set: |product, value| product.demand = value.number().unwrap_or(0.0),
        },
        Field {
            spec: WHEN_FULL,
            get: |product| product.when_full.word().into(),
            set: |product, value| product.when_full = WhenFull::of(&value),
        },
        Field {
            spec: Spec::new(
                "lot_size",
                "Lot size",
                Kind::Count,
                "The pieces that move and queue together as one part.",
            )
            .between(1.0, limits::LOT as f64),
            get: |product| product.lot_size.into(),
            set: |product, value| product.lot_size = value.count().unwrap_or(1),
        },
        Field {
            spec: ARRIVAL_SCV,
            get: |product| product.arrival_scv.into(),
            set: |product, value| product.arrival_scv = value.number().unwrap_or(1.0),
        },
        Field {
            spec: DUE,
            get: |product| product.due.into(),
            set: |product, value| product.due = value.number(),
        },
        Field {
            spec: PRIORITY,
            get: |product| f64::from(product.priority).into(),
            set: |product, value| product.priority = value.number().unwrap_or(0.0) as i32,
        },
        Field {
            spec: CALENDAR.under(Section::Orders),
            get: |product| product.calendar.clone().into(),
            set: |product, value| product.calendar = value.word(),
        },
        Field {
            spec: MARGIN,
            get: |product| product.margin.into(),
            set: |product, value| product.margin = value.number().unwrap_or(0.0),
        },
    ];
}

impl Record for Component {
    const FIELDS: &'static [Field<Self>] = &[
        Field {
            spec: Spec::new(
                "product",
                "Component",
                Kind::Reference(Target::Product),
                "What is made for each order.",
            )
            .always_written(),
            get: |component| component.product.clone().into(),
            set: |component, value| component.product = value.word().unwrap_or_default(),
        },
        Field {
            spec: Spec::new(
                "quantity",
                "Quantity",
                Kind::Count,
                "How many go into one piece.",
            )
            .between(1.0, limits::LOT as f64),
            get: |component| component.quantity.into(),
            set: |component, value| component.quantity = value.count().unwrap_or(1),
        },
    ];
}
