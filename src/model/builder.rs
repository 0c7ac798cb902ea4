//! Makes a network in code.

use super::changeover::Changeover;
use super::demand::{Component, Product, Source};
use super::field::{Kind, Value};
use super::network::Network;
use super::operation::Operation;
use super::owner::Owner;
use super::route::Route;
use super::staffing::{Calendar, Crew};
use super::station::Station;

/// Makes a [`Network`] item by item. Times and rates are in hours.
///
/// [`set`](Self::set) and [`choose`](Self::choose) give any field of the file a value, by its key. They speak of the
/// item that was added last, or of the shop itself before there is one.
///
/// ```
/// use shopflow::{Network, Options};
///
/// let network = Network::builder("Pins")
///     .station("Saw")
///     .set("machines", 1.0)
///     .product("Pin", 6.0)
///     .operation("Saw", 5.0 / 60.0)
///     .build()?;
/// let solution = shopflow::solve(&network, &Options::default())?;
///
/// // At half load an M/M/1 queue keeps a part for twice its process time.
/// assert!((solution.products()[0].lead_time().unwrap() - 10.0 / 60.0).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    network: Network,
    last: Owner,
    mistake: Option<BuildError>,
}

/// A call to a [`Builder`] that made no sense. Whether the network is valid shows when it is solved.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct BuildError(String);

impl Network {
    /// Starts an empty network.
    pub fn builder(name: &str) -> Builder {
        Builder {
            network: Self {
                name: name.into(),
                ..Self::default()
            },
            last: Owner::Shop,
            mistake: None,
        }
    }
}

impl Builder {
    /// Adds a station with one machine and unlimited room.
    pub fn station(mut self, name: &str) -> Self {
        self.last = Owner::Station(self.network.stations.push(Station::named(name.into())));
        self
    }

    /// Adds a source of parts for the station `to`.
    pub fn source(mut self, name: &str, to: &str, rate: f64) -> Self {
        let source = Source {
            name: name.into(),
            to: Some(to.into()),
            rate,
            ..Source::default()
        };
        self.last = Owner::Source(self.network.sources.push(source));
        self
    }

    /// Sends a share of a station's parts on to another.
    pub fn route(mut self, from: &str, to: &str, probability: f64) -> Self {
        let route = Route {
            from: from.into(),
            to: to.into(),
            probability,
            ..Route::default()
        };
        self.last = Owner::Route(self.network.routes.push(route));
        self
    }

    /// Adds a product with a demand in pieces.
    pub fn product(mut self, name: &str, demand: f64) -> Self {
        self.last = Owner::Product(self.network.products.push(Product {
            name: name.into(),
            demand,
            ..Product::default()
        }));
        self
    }

    /// Adds an operation to the last product.
    pub fn operation(self, station: &str, time: f64) -> Self {
        self.extend_product("operation", |product, item| {
            item.operations.push(Operation::at(station.into(), time));
            Some(Owner::Operation {
                product,
                step: item.operations.len() - 1,
                way: 0,
            })
        })
    }

    /// Adds an alternative to the last operation.
    pub fn alternative(self, station: &str, time: f64) -> Self {
        self.extend_product("alternative", |product, item| {
            let step = item.operations.len().checked_sub(1)?;
            item.operations[step]
                .alternatives
                .push(Operation::at(station.into(), time));
            Some(Owner::Operation {
                product,
                step,
                way: item.operations[step].alternatives.len(),
            })
        })
    }

    /// Makes another product a component of the last.
    pub fn component(self, name: &str, quantity: u32) -> Self {
        self.extend_product("component", |product, item| {
            item.components.push(Component {
                product: name.into(),
                quantity,
            });
            Some(Owner::Component {
                product,
                place: item.components.len() - 1,
            })
        })
    }

    /// Adds a crew of so many operators.
    pub fn crew(mut self, name: &str, size: u32) -> Self {
        self.last = Owner::Crew(self.network.crews.push(Crew {
            name: name.into(),
            size,
            ..Crew::default()
        }));
        self
    }

    /// Adds a calendar with spans such as `"Mon-Fri 06:00-22:00"`.
    pub fn calendar(mut self, name: &str, hours: &[&str]) -> Self {
        self.network.calendars.push(Calendar {
            name: name.into(),
            hours: hours.iter().map(|&it| it.into()).collect(),
        });
        self
    }

    /// Adds a changeover to the last station.
    pub fn changeover(mut self, from: &str, to: &str, time: f64) -> Self {
        let Some(station) = self.network.stations.last_mut() else {
            return self
                .fail("This changeover has nothing to belong to. Add its station first.".into());
        };
        station.changeovers.push(Changeover {
            from: from.into(),
            to: to.into(),
            time,
        });
        self
    }

    /// Sets a number, such as `"capacity"`. `"mtbf"` comes before `"mttr"`, and a batch's `"max"` before its `"min"`.
    pub fn set(self, key: &str, number: f64) -> Self {
        self.put(key, number.into())
    }

    /// Sets a choice or a name, such as `"when_full"` or `"crew"`. A list has semicolons between its words, and
    /// `"by_family"` is `"yes"` or `"no"`.
    pub fn choose(self, key: &str, word: &str) -> Self {
        self.put(key, word.into())
    }

    /// The network, or the first mistake.
    pub fn build(self) -> Result<Network, BuildError> {
        self.mistake.map_or(Ok(self.network), Err)
    }

    fn put(mut self, key: &str, value: Value) -> Self {
        let specs: Vec<_> = self
            .network
            .entries_of(self.last)
            .into_iter()
            .map(|(spec, _)| spec)
            .collect();
        let owner = self.network.describe(self.last);
        let Some(spec) = specs.iter().find(|spec| spec.key == key) else {
            let keys: Vec<&str> = specs.iter().map(|spec| spec.key).collect();
            return self.fail(format!(
                "\"{key}\" is no field of {owner}. Use one of: {}.",
                keys.join(", ")
            ));
        };
        let value = match (spec.kind, value.word()) {
            (Kind::Choices(_) | Kind::References(_) | Kind::Flag, Some(text)) => {
                spec.value_of(&text).unwrap_or(value)
            }
            _ => value,
        };
        self.network.put(self.last, key, value.clone());
        if self.network.value_of(self.last, key) == value {
            return self;
        }
        let wanted = if spec.is_number() {
            format!(
                "{}, after the other field of its pair if it has one",
                spec.wanted(0.0)
            )
        } else {
            spec.wanted_words()
        };
        self.fail(format!(
            "The {} of {owner} cannot take that value. Give it {wanted}.",
            spec.name()
        ))
    }

    fn extend_product(
        mut self,
        what: &str,
        add: impl FnOnce(super::network::ProductId, &mut Product) -> Option<Owner>,
    ) -> Self {
        match self
            .network
            .products
            .iter_mut_enumerated()
            .next_back()
            .and_then(|(id, product)| add(id, product))
        {
            Some(owner) => Self {
                last: owner,
                ..self
            },
            None => self.fail(format!(
                "This {what} has nothing to belong to. Add its product or operation first."
            )),
        }
    }

    fn fail(mut self, message: String) -> Self {
        self.mistake.get_or_insert(BuildError(message));
        self
    }
}
