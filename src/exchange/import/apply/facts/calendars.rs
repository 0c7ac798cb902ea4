//! Dated openings become working weeks, and the stations' weeks give the shop's.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::open_time::{OpenTime, USUAL_DAYS, USUAL_SHIFT, WeeklyHours};
use super::store::Facts;
use crate::exchange::import::apply::settings::Settings;
use crate::exchange::import::apply::tables::{Reader, Skip, TidyTable, TypedCell};
use crate::exchange::import::cells::{DAY, Moment};
use crate::exchange::import::error::{ImportFault, Read};
use crate::exchange::import::mapping::{Role, RowKind};
use crate::exchange::import::units::Period;
use crate::model::week::{MINUTES_A_DAY, MINUTES_A_WEEK};
use crate::model::{TimeUnit, Week};
use crate::support::words::trimmed;

/// A month or a year of this many times the usual week's hours is that week, with holidays or extra days.
const SAME_WEEK: Range<f64> = 0.8..1.45;

/// Each station with the minutes of the week in which it is open in most of the listed weeks.
fn openings<'a, 'r>(reader: &'r Reader<'a>) -> Read<Vec<(TypedCell<'a, 'r>, Week)>> {
    let mut stations = Vec::new();
    for (station, rows) in reader.grouped_by(Role::WorkCentre)? {
        let mut spans = Vec::new();
        for row in rows {
            let Some((Moment(start), Moment(end))) =
                row.moment(Role::Start)?.zip(row.moment(Role::End)?)
            else {
                row.skip(Skip::Unfinished);
                continue;
            };
            let end = if end <= start { end + DAY } else { end };
            // Times of day without a date hold on every working day.
            let days = if start < DAY {
                reader.settings.days_a_week().unwrap_or(USUAL_DAYS) as i64
            } else {
                1
            };
            for day in 0..days {
                let minute =
                    |seconds: f64| (seconds / 60.0).round() as i64 + day * i64::from(MINUTES_A_DAY);
                spans.extend((end > start).then(|| minute(start)..minute(end)));
            }
        }
        stations.push((station, folded(&spans)));
    }
    Ok(stations)
}

fn folded(spans: &[Range<i64>]) -> Week {
    let week = i64::from(MINUTES_A_WEEK);
    let first = spans.iter().map(|span| span.start).min().unwrap_or(0);
    let last = spans.iter().map(|span| span.end).max().unwrap_or(0);
    let weeks = ((last - first) as f64 / week as f64).ceil() as i64;
    let mut times_open = vec![0; week as usize];
    for span in spans {
        let length = span.end - span.start;
        for minute in span.start..span.start + length.min(week) {
            times_open[minute.rem_euclid(week) as usize] += (length / week).max(1);
        }
    }
    let usually_open =
        (0..MINUTES_A_WEEK).filter(|&minute| 2 * times_open[minute as usize] >= weeks.max(1));
    Week::of(usually_open.map(|minute| minute..minute + 1))
}

pub fn read_openings<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    for (named, week) in openings(reader)? {
        let id = facts.stations.enter(named.name(), named.place());
        let station = &mut facts.stations.entries[id];
        if week.minutes() == 0 {
            station.keep_fault(Err(named.fail(ImportFault::NoWeek(named.name()))));
        } else {
            station.facts.open_time = Some(OpenTime::Spans(week));
        }
    }
    Ok(())
}

/// The weeks that a table gives its stations. A faulty row is left for the reading that needs it.
fn station_weeks(table: &TidyTable<'_>, settings: &Settings) -> Vec<Week> {
    const OF_OPEN_TIME: [Role; 5] = [
        Role::Calendar,
        Role::Hours,
        Role::MachineHours,
        Role::Shifts,
        Role::Days,
    ];
    let kind = table.mapping.row;
    let has_hours = (kind.lists_stations() || kind.is_routing())
        && OF_OPEN_TIME.iter().any(|&it| table.has(it));
    if !has_hours && kind != RowKind::Opening {
        return Vec::new();
    }
    let reader = Reader::new(table, settings, TimeUnit::Hour);
    if kind == RowKind::Opening {
        return openings(&reader)
            .unwrap_or_default()
            .into_iter()
            .map(|(_, week)| week)
            .collect();
    }
    let stations = reader.grouped_by(Role::WorkCentre).unwrap_or_default();
    let weeks = stations.iter().filter_map(|(_, rows)| {
        let open_time = OpenTime::of_rows(rows, settings).ok()??;
        let machines = rows[0].read(Role::Machines, TypedCell::whole).ok()?;
        Some(open_time.week(machines.unwrap_or_else(|| open_time.least_machines())))
    });
    weeks.collect()
}

fn most_usual_week(tables: &[TidyTable<'_>], settings: &Settings) -> Option<Week> {
    let mut counts: FxHashMap<Week, usize> = FxHashMap::default();
    for week in tables
        .iter()
        .flat_map(|table| station_weeks(table, settings))
        .filter(|week| week.minutes() > 0)
    {
        *counts.entry(week).or_default() += 1;
    }
    counts
        .into_iter()
        .max_by_key(|(week, count)| (*count, week.minutes(), week.texts()))
        .map(|(week, _)| week)
}

/// Where work centres have hours of their own, the shop needs a week too: that of its stated hours, else the most
/// usual. Returns a note on it.
pub fn settle_shop_week(settings: &mut Settings, tables: &[TidyTable<'_>]) -> Option<String> {
    if let Some(week) = settings.week.clone() {
        settings.work(week);
        return None;
    }
    let usual = most_usual_week(tables, settings)?;
    let daily = settings.hours_in(Period::Day);
    let week = match (
        settings.hours.get(&Period::Week).copied(),
        daily,
        settings.hours_in(Period::Week),
    ) {
        (Some(hours), ..) => {
            // 48 hours at stations that work 8 a day are six days.
            let days = hours / daily.unwrap_or(f64::from(usual.longest_day()) / 60.0);
            let fits = daily.is_some() || (USUAL_DAYS..=7.0).contains(&days);
            WeeklyHours {
                hours,
                days: settings.days.or(fits.then_some(days)),
            }
            .week()
        }
        (None, Some(daily), _) => {
            let days = settings.days.unwrap_or(USUAL_DAYS);
            WeeklyHours {
                hours: daily * days,
                days: Some(days),
            }
            .week()
        }
        (None, None, Some(hours)) if !SAME_WEEK.contains(&(hours / usual.hours())) => WeeklyHours {
            hours,
            days: settings.days,
        }
        .week(),
        (None, None, _) => usual,
    };
    let spans = week.texts().join("; ");
    settings.work(week);
    Some(format!(
        "Work centres have their own hours. Where the tables do not say, a shift has {} h, work starts at 06:00, and a \
         week has {} working days. Demand comes while the shop is open: {spans}.",
        trimmed(settings.hours_in(Period::Shift).unwrap_or(USUAL_SHIFT), 4),
        trimmed(settings.days_a_week().unwrap_or(USUAL_DAYS), 3),
    ))
}
