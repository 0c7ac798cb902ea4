//! How an editable value is described. Range checks, the file, the window's editors, sweeps, the inputs sheet and
//! comparisons all read these descriptions, and name no field themselves.

use super::limits;
use super::name::Name;
use crate::support::words::{grouped, trimmed};

/// One value of a `T`.
pub struct Field<T> {
    pub spec: Spec,
    pub get: fn(&T) -> Value,
    pub set: fn(&mut T, Value),
}

/// All that is known of a field but where it is kept. Its default is what its record's `Default` holds.
#[derive(Debug, PartialEq)]
pub struct Spec {
    /// Its name in the file and on the command line.
    pub key: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub kind: Kind,
    pub range: Range,
    pub section: Section,
    /// What having no value means, for a field that may have none.
    pub absent: Option<&'static str>,
    /// The value that it takes when it is first given one. A time is in hours.
    pub usual: f64,
    /// The record in the file that it shares with its neighbours, such as `breakdowns`.
    pub group: Option<&'static str>,
    /// Whether the file states it even at its default.
    pub is_always_written: bool,
    /// The first version of the file that has it.
    pub version: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Time,
    Rate,
    /// Metres per time unit.
    Speed,
    Share,
    Count,
    /// The variance of a time over its squared mean.
    Scv,
    Money,
    /// Money per time unit.
    Cost,
    Choice(&'static [&'static str]),
    /// Several, in order.
    Choices(&'static [&'static str]),
    Reference(Target),
    /// Several, in order.
    References(Target),
    Flag,
    Text,
}

/// What a name can refer to. Each has names of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Station,
    Product,
    Crew,
    Calendar,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Range {
    Positive,
    NotNegative,
    Between(f64, f64),
}

/// Where an editor shows a field. All but the first stay closed until they are needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Section {
    Main,
    Waiting,
    /// What an operation says for its alternatives too.
    Path,
    Losses,
    Staffing,
    Loading,
    Orders,
    Costs,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Absent,
    Number(f64),
    /// A choice, a name or a label.
    Word(Name),
    Words(Vec<Name>),
    Flag(bool),
}

/// Something that is made of fields.
pub trait Record: Default + 'static {
    const FIELDS: &'static [Field<Self>];
}

/// Any record, for code that does not care which.
pub trait Fields {
    fn entries(&self) -> Vec<(&'static Spec, Value)>;
    /// The defaults, in the order of `entries`.
    fn defaults(&self) -> Vec<Value>;
    fn get(&self, key: &str) -> Value;
    /// Whether it differs from its default.
    fn is_set(&self, key: &str) -> bool;
    fn set(&mut self, key: &str, value: Value);
}

impl<T: Record> Fields for T {
    fn entries(&self) -> Vec<(&'static Spec, Value)> {
        T::FIELDS
            .iter()
            .map(|field| (&field.spec, (field.get)(self)))
            .collect()
    }

    fn defaults(&self) -> Vec<Value> {
        let blank = T::default();
        T::FIELDS.iter().map(|field| (field.get)(&blank)).collect()
    }

    fn get(&self, key: &str) -> Value {
        T::FIELDS
            .iter()
            .find(|field| field.spec.key == key)
            .map_or(Value::Absent, |field| (field.get)(self))
    }

    fn is_set(&self, key: &str) -> bool {
        self.get(key) != T::default().get(key)
    }

    fn set(&mut self, key: &str, value: Value) {
        if let Some(field) = T::FIELDS.iter().find(|field| field.spec.key == key) {
            (field.set)(self, value);
        }
    }
}

impl Spec {
    pub const fn new(
        key: &'static str,
        label: &'static str,
        kind: Kind,
        help: &'static str,
    ) -> Self {
        let range = match kind {
            Kind::Share => Range::Between(0.0, 1.0),
            Kind::Scv => Range::Between(0.0, limits::SCV),
            _ => Range::NotNegative,
        };
        Self {
            key,
            label,
            help,
            kind,
            range,
            section: Section::Main,
            absent: None,
            usual: 1.0,
            group: None,
            is_always_written: false,
            version: 2,
        }
    }

    pub const fn positive(self) -> Self {
        Self {
            range: Range::Positive,
            ..self
        }
    }

    pub const fn between(self, least: f64, most: f64) -> Self {
        Self {
            range: Range::Between(least, most),
            ..self
        }
    }

    pub const fn under(self, section: Section) -> Self {
        Self { section, ..self }
    }

    pub const fn or_else(self, absent: &'static str) -> Self {
        Self {
            absent: Some(absent),
            ..self
        }
    }

    pub const fn usually(self, usual: f64) -> Self {
        Self { usual, ..self }
    }

    pub const fn grouped_as(self, group: &'static str) -> Self {
        Self {
            group: Some(group),
            ..self
        }
    }

    pub const fn always_written(self) -> Self {
        Self {
            is_always_written: true,
            ..self
        }
    }

    pub const fn since_version_1(self) -> Self {
        Self { version: 1, ..self }
    }

    pub const fn since_version_3(self) -> Self {
        Self { version: 3, ..self }
    }

    /// The field as a message names it.
    pub fn name(&self) -> String {
        self.group
            .map_or(self.key.into(), |group| format!("{group} {}", self.key))
    }

    pub fn is_number(&self) -> bool {
        matches!(
            self.kind,
            Kind::Time
                | Kind::Rate
                | Kind::Speed
                | Kind::Share
                | Kind::Count
                | Kind::Scv
                | Kind::Money
                | Kind::Cost
        )
    }

    pub fn admits(&self, number: f64) -> bool {
        let is_within = match self.range {
            Range::Positive => limits::MAGNITUDE.contains(&number),
            Range::NotNegative => number == 0.0 || limits::MAGNITUDE.contains(&number),
            Range::Between(least, most) => (least..=most).contains(&number),
        };
        is_within && (self.kind != Kind::Count || number.fract() == 0.0)
    }

    /// What it must be in place of `number`. Completes "Make it …".
    pub fn wanted(&self, number: f64) -> String {
        let bound = |bound: f64| {
            if bound >= 1000.0 {
                grouped(bound as u64)
            } else {
                trimmed(bound, 9)
            }
        };
        match self.range {
            Range::Positive | Range::NotNegative if number > 0.0 => {
                "a number between 1e-15 and 1e15".into()
            }
            Range::Positive => "a number above 0".into(),
            Range::NotNegative => "a number of 0 or more".into(),
            Range::Between(least, most) => {
                let whole = if self.kind == Kind::Count {
                    "a whole number "
                } else {
                    ""
                };
                format!("{whole}between {} and {}", bound(least), bound(most))
            }
        }
    }
}

impl Kind {
    /// What its names refer to.
    pub fn target(self) -> Option<Target> {
        match self {
            Self::Reference(target) | Self::References(target) => Some(target),
            _ => None,
        }
    }

    /// A number of this kind when every time is multiplied by `stretch`.
    pub fn rescaled(self, number: f64, stretch: f64) -> f64 {
        match self {
            Self::Time => number * stretch,
            Self::Rate | Self::Speed | Self::Cost => number / stretch,
            _ => number,
        }
    }
}

impl Target {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Station => "station",
            Self::Product => "product",
            Self::Crew => "crew",
            Self::Calendar => "calendar",
        }
    }
}

impl Section {
    pub const ALL: [Self; 8] = [
        Self::Main,
        Self::Waiting,
        Self::Path,
        Self::Losses,
        Self::Staffing,
        Self::Loading,
        Self::Orders,
        Self::Costs,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Main => "",
            Self::Waiting => "Delay",
            Self::Path => "Share and rework",
            Self::Losses => "Breakdowns and scrap",
            Self::Staffing => "Shifts and crew",
            Self::Loading => "Batch and rule",
            Self::Orders => "Orders",
            Self::Costs => "Money",
        }
    }
}

impl Value {
    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = *self {
            Some(number)
        } else {
            None
        }
    }

    pub fn count(&self) -> Option<u32> {
        self.number().map(|number| number.round() as u32)
    }

    /// Those of a list, or the one word.
    pub fn words(&self) -> &[Name] {
        match self {
            Self::Word(word) => std::slice::from_ref(word),
            Self::Words(words) => words,
            Self::Absent | Self::Number(_) | Self::Flag(_) => &[],
        }
    }

    pub fn word(&self) -> Option<Name> {
        if let Self::Word(word) = self {
            Some(word.clone())
        } else {
            None
        }
    }
}

impl From<Vec<Name>> for Value {
    fn from(words: Vec<Name>) -> Self {
        Self::Words(words)
    }
}

impl From<bool> for Value {
    fn from(is_set: bool) -> Self {
        Self::Flag(is_set)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<u32> for Value {
    fn from(count: u32) -> Self {
        Self::Number(count.into())
    }
}

impl From<Name> for Value {
    fn from(word: Name) -> Self {
        Self::Word(word)
    }
}

impl From<&str> for Value {
    fn from(word: &str) -> Self {
        Self::Word(word.into())
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Absent, Into::into)
    }
}
