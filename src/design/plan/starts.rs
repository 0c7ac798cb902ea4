//! Where a search begins. Calendars change in steps too large to be found one by one, so it may begin several times.

use std::collections::BTreeMap;

use super::space::{Configuration, DecisionSpace};

/// Each is sized by arithmetic to `load`, for `share` of the demand: on today's calendars, on the cheapest, and where
/// time counts on the longest.
pub fn starts(
    space: &DecisionSpace<'_>,
    load: f64,
    share: f64,
    counts_time: bool,
) -> Vec<Configuration> {
    let sized = |configuration: &Configuration| space.at_load(configuration, load, share);
    let mut starts = vec![sized(&space.present())];
    if space.calendar_variables().next().is_none() {
        return starts;
    }
    let longest = counts_time.then(|| space.with_longest_weeks());
    for calendars in std::iter::once(cheapest_calendars(space, sized)).chain(longest) {
        let start = sized(&calendars);
        if !starts.contains(&start) {
            starts.push(start);
        }
    }
    starts
}

/// A crew and its stations get one calendar together, or stay as they are.
fn cheapest_calendars(
    space: &DecisionSpace<'_>,
    sized: impl Fn(&Configuration) -> Configuration,
) -> Configuration {
    let all_on = |calendar: u32| {
        let mut configuration = space.present();
        space
            .calendar_variables()
            .for_each(|place| configuration[place] = calendar);
        configuration
    };
    let candidates = std::iter::once(space.present()).chain(space.calendars.named().map(all_on));
    let candidates: Vec<Configuration> = candidates
        .filter(|it| space.is_valid(it))
        .map(|it| sized(&it))
        .collect();
    let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for place in space.calendar_variables() {
        groups
            .entry(space.calendar_of_sole_crew(place).unwrap_or(place))
            .or_default()
            .push(place);
    }
    let mut cheapest = space.present();
    for group in groups.values() {
        let outlay = |configuration: &Configuration| -> f64 {
            group
                .iter()
                .map(|&place| space.outlay_under(configuration, place))
                .sum()
        };
        // Rounding must not make a change of what costs the same.
        let best = candidates.iter().reduce(|best, other| {
            if outlay(other) < (1.0 - 1e-9) * outlay(best) {
                other
            } else {
                best
            }
        });
        let Some(best) = best else { continue };
        for &place in group {
            cheapest[place] = best[place];
        }
    }
    if space.is_valid(&cheapest) {
        cheapest
    } else {
        space.present()
    }
}
