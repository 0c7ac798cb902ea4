//! The calendars among which a plan chooses.

use std::sync::Arc;

use crate::model::{Name, Network};

/// The shortest week first. A value of a calendar variable is a place in this list.
#[derive(Clone, Debug, PartialEq)]
pub struct CalendarChoices(Arc<[CalendarChoice]>);

#[derive(Clone, Debug, PartialEq)]
struct CalendarChoice {
    /// `None` is always open, in a shop without a calendar of its own.
    name: Option<Name>,
    share: f64,
    /// The minutes that it shares with the shop's week.
    overlap: u32,
}

impl CalendarChoices {
    pub fn of(network: &Network) -> Self {
        let shops = network.week_of(None);
        let choice = |name: Option<&Name>| {
            let week = network.week_of(name);
            CalendarChoice {
                name: name.cloned(),
                share: week.share(),
                overlap: week.shared_with(&shops).minutes(),
            }
        };
        let named = network
            .calendars
            .iter()
            .map(|calendar| Some(&calendar.name));
        let none = network.calendar.is_none().then_some(None);
        let mut choices: Vec<CalendarChoice> = named.chain(none).map(choice).collect();
        choices.sort_by(|one, other| one.share.total_cmp(&other.share));
        Self(choices.into())
    }

    /// The file's own.
    pub fn named(&self) -> impl Iterator<Item = u32> {
        (0..)
            .zip(&*self.0)
            .filter(|(_, choice)| choice.name.is_some())
            .map(|(value, _)| value)
    }

    pub fn name(&self, value: u32) -> Option<&Name> {
        self.0[value as usize].name.as_ref()
    }

    /// Of the clock.
    pub fn share(&self, value: u32) -> f64 {
        self.0[value as usize].share
    }

    /// That of a station or crew with this calendar of its `own`.
    pub fn value(&self, network: &Network, own: Option<&Name>) -> u32 {
        let name = own.or(network.calendar.as_ref());
        self.0
            .iter()
            .position(|choice| choice.name.as_ref() == name)
            .unwrap_or(0) as u32
    }

    /// What a station or crew must say to have it: nothing, where it is the shop's.
    pub fn as_own(&self, network: &Network, value: u32) -> Option<Name> {
        self.name(value)
            .filter(|&name| network.calendar.as_ref() != Some(name))
            .cloned()
    }

    /// The next longer or shorter week. Of equal ones, that which lies most within the shop's.
    pub fn stepped(&self, value: u32, is_up: bool) -> Option<u32> {
        let direction = if is_up { 1.0 } else { -1.0 };
        let distance = |other: u32| direction * (self.share(other) - self.share(value));
        let overlap = |other: u32| self.0[other as usize].overlap;
        let beyond = self.named().filter(|&other| distance(other) > 0.0);
        beyond.min_by(|&one, &other| {
            distance(one)
                .total_cmp(&distance(other))
                .then(overlap(other).cmp(&overlap(one)))
        })
    }
}
