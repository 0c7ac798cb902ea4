//! Where a search begins. Calendars change in steps too large to be found one by one, so it may begin several times.

use std::collections::BTreeMap;

use super::space::{Configuration, DecisionSpace};

/// Each is sized by arithmetic to `load`, for `share` of the demand: on today's calendars, on the cheapest where
/// capacity is short, on the cheapest everywhere, and where time counts on the longest.
pub fn starts(
    space: &DecisionSpace<'_>,
    load: f64,
    share: f64,
    counts_time: bool,
) -> Vec<Configuration> {
    let sized = |configuration: &Configuration| space.at_load(configuration, load, share);
    let mut starts = vec![sized(&space.present())];
    let groups = calendar_groups(space);
    if groups.is_empty() {
        return starts;
    }
    // Shorter hours elsewhere may miss the targets, and must not take a good extra shift down with them.
    let is_short = |group: &&Vec<usize>| {
        outlay_of(space, &starts[0], group) > outlay_of(space, &space.present(), group)
    };
    let short: Vec<Vec<usize>> = groups.iter().filter(is_short).cloned().collect();
    let cheapest = [short, groups].map(|groups| cheapest_calendars(space, &groups, sized));
    let longest = counts_time.then(|| space.with_longest_weeks());
    for calendars in cheapest.into_iter().chain(longest) {
        let start = sized(&calendars);
        if !starts.contains(&start) {
            starts.push(start);
        }
    }
    starts
}

/// The calendar variables of a crew and its stations, which change together.
fn calendar_groups(space: &DecisionSpace<'_>) -> Vec<Vec<usize>> {
    let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for place in space.calendar_variables() {
        groups
            .entry(space.calendar_of_sole_crew(place).unwrap_or(place))
            .or_default()
            .push(place);
    }
    groups.into_values().collect()
}

fn outlay_of(space: &DecisionSpace<'_>, configuration: &Configuration, group: &[usize]) -> f64 {
    group
        .iter()
        .map(|&place| space.outlay_under(configuration, place))
        .sum()
}

/// Each group gets one calendar, or stays as it is.
fn cheapest_calendars(
    space: &DecisionSpace<'_>,
    groups: &[Vec<usize>],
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
    let mut cheapest = space.present();
    for group in groups {
        let outlay = |configuration: &Configuration| outlay_of(space, configuration, group);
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
