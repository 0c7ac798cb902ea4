//! Demand counts open time, but customers do not order more because the shop opens longer.

use super::name::Name;
use super::network::Network;

impl Network {
    /// Gives each source and product whose hours differ from those `before` the orders a week that it had, unless its
    /// rate was changed too. A shop without calendars counts no weeks, so its rates stay as they are.
    pub(crate) fn keep_weekly_demand(&mut self, before: &Self) {
        if self.calendars.is_empty() || before.calendars.is_empty() {
            return;
        }
        let has_same_weeks = self.calendars == before.calendars && self.calendar == before.calendar;
        let factor = |now: &Self, old: &Option<Name>, new: &Option<Name>| {
            if has_same_weeks && old == new {
                return 1.0;
            }
            before.week_of(old.as_ref()).share() / now.week_of(new.as_ref()).share()
        };
        for (id, old) in before.sources.iter_enumerated() {
            if let Some(new) = self
                .sources
                .get(id)
                .filter(|new| new.name == old.name && new.rate == old.rate)
            {
                self.sources[id].rate = old.rate * factor(self, &old.calendar, &new.calendar);
            }
        }
        for (id, old) in before.products.iter_enumerated() {
            if let Some(new) = self
                .products
                .get(id)
                .filter(|new| new.name == old.name && new.demand == old.demand)
            {
                self.products[id].demand = old.demand * factor(self, &old.calendar, &new.calendar);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The rates of the source and of both products after an edit.
    fn rates_after(edit: impl FnOnce(&mut Network)) -> [f64; 3] {
        let before = Network::from_ron(
            r#"Network(version: 2, calendar: "One",
            calendars: [(name: "One", hours: ["Mon-Fri 06:00-14:00"]), (name: "Two", hours: ["Mon-Fri 06:00-22:00"])],
            sources: [(name: "In", rate: 2.0)], products: [(name: "P", demand: 4.0), (name: "Q", demand: 6.0, calendar: "Two")])"#,
        )
        .unwrap();
        let mut after = before.clone();
        edit(&mut after);
        after.keep_weekly_demand(&before);
        [
            after.sources[0].rate,
            after.products[0].demand,
            after.products[1].demand,
        ]
    }

    #[test]
    fn twice_the_hours_halve_the_rate_of_what_keeps_them() {
        assert_eq!(
            rates_after(|it| it.calendar = Some("Two".into())),
            [1.0, 2.0, 6.0]
        );
        assert_eq!(
            rates_after(|it| it.products[1].calendar = None),
            [2.0, 4.0, 12.0]
        );
        assert_eq!(
            rates_after(|it| it.calendars[1].hours = it.calendars[0].hours.clone()),
            [2.0, 4.0, 12.0]
        );
    }

    #[test]
    fn a_rate_that_the_edit_sets_stands_and_so_do_those_of_a_shop_without_calendars() {
        let with_demand = |network: &mut Network| {
            network.calendar = Some("Two".into());
            network.products[0].demand = 5.0;
        };
        assert_eq!(rates_after(with_demand), [1.0, 5.0, 6.0]);
        assert_eq!(rates_after(|it| it.calendars.clear()), [2.0, 4.0, 6.0]);
    }
}
