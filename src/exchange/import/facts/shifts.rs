//! Shifts, hours and dated openings become working weeks.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::store::Facts;
use crate::exchange::import::cells::{DAY, Moment};
use crate::exchange::import::columns::{Period, Role};
use crate::exchange::import::error::{Fault, Read};
use crate::exchange::import::settings::Settings;
use crate::exchange::import::tables::{Block, Field, Kind, Reader, Record, Skip};
use crate::model::week::{MINUTES_A_DAY, MINUTES_A_WEEK};
use crate::model::{TimeUnit, Week};
use crate::support::words::trimmed;

const USUAL_SHIFT: f64 = 8.0;
const USUAL_DAYS: f64 = 5.0;
const USUAL_START: u32 = 6 * 60;

/// So many hours on so many days from Monday, which start at 06:00. The last day may be a part of one.
fn usual_week(hours: f64, days: f64) -> Week {
    let start = if hours >= 24.0 { 0 } else { USUAL_START };
    Week::of((0..days.ceil() as u32).map(|day| {
        let minutes = (60.0 * hours.min(24.0) * (days - f64::from(day)).min(1.0)).round().max(1.0) as u32;
        day * MINUTES_A_DAY + start..day * MINUTES_A_DAY + start + minutes
    }))
}

fn week_of_hours(daily: Option<f64>, weekly: Option<f64>, days: Option<f64>) -> Option<Week> {
    let is_long = weekly.is_some_and(|weekly| weekly > 24.0 * USUAL_DAYS);
    let days = days.or(weekly.zip(daily).map(|(weekly, daily)| weekly / daily));
    let days = days.unwrap_or(if is_long { 7.0 } else { USUAL_DAYS }).min(7.0);
    Some(usual_week(weekly.map(|weekly| weekly / days).or(daily)?, days))
}

/// The week that a row gives its station or crew, if it gives one.
pub fn of_row(record: Record<'_, '_>, settings: &Settings) -> Read<Option<Week>> {
    if let Some(field) = record.get(Role::Calendar) {
        return Week::parse_line(&field.name()).map(Some).map_err(|_| field.unfit("spans such as Mon-Fri 06:00-22:00"));
    }
    let shifts = record.read(Role::Shifts, Field::positive)?;
    let own_days =
        record.read(Role::Days, |field| field.number("between 1 and 7", |days| (1.0..=7.0).contains(&days)))?;
    let given = |period| settings.hours.get(&period).copied();
    let days = own_days.or(given(Period::Week).zip(given(Period::Day)).map(|(week, day)| week / day));
    let (mut shift, mut daily, mut weekly) = (None, None, None);
    if let Some(field) = record.get(Role::Hours) {
        let hours = field.hours()?;
        match field.about().period {
            Some(Period::Shift) => shift = Some(hours),
            None | Some(Period::Day) if hours <= 24.0 => daily = Some(hours),
            None | Some(Period::Week) if hours <= 168.0 => weekly = Some(hours),
            Some(Period::Month) if hours <= 744.0 => weekly = Some(hours * 12.0 * 7.0 / 365.25),
            Some(Period::Year) => weekly = Some(hours * 7.0 / 365.25),
            _ => return Err(field.unfit("the hours of one machine, which fit into its period")),
        }
    }
    if daily.or(weekly).is_none() && shifts.or(shift).is_some() {
        let hours = shifts.unwrap_or(1.0) * shift.or(given(Period::Shift)).unwrap_or(USUAL_SHIFT);
        let is_weekly = record.get(Role::Shifts).is_some_and(|field| field.about().period == Some(Period::Week));
        *(if is_weekly { &mut weekly } else { &mut daily }) = Some(hours);
        if let Some(field) = record.get(Role::Shifts).filter(|_| hours > if is_weekly { 168.0 } else { 24.0 }) {
            return Err(field.unfit("no more shifts than fit into the day or week"));
        }
    }
    Ok(week_of_hours(daily.or(own_days.and(given(Period::Day))), weekly, days))
}

/// Each station with the minutes of the week in which it is open in most of the listed weeks.
fn openings<'a, 'r>(reader: &'r Reader<'a>) -> Read<Vec<(Field<'a, 'r>, Week)>> {
    let (mut spans, mut places) = (Vec::<(Field<'_, '_>, Vec<Range<i64>>)>::new(), FxHashMap::default());
    for record in reader.entries() {
        let (Some(Moment(start)), Some(Moment(end))) = (record.moment(Role::Start)?, record.moment(Role::End)?) else {
            record.skip(Skip::Unfinished);
            continue;
        };
        let (station, end) = (record.need(Role::Station)?, if end <= start { end + DAY } else { end });
        let place = *places.entry(station.name()).or_insert(spans.len());
        if place == spans.len() {
            spans.push((station, Vec::new()));
        }
        // Times of day without a date hold on every working day.
        for day in 0..if start < DAY { USUAL_DAYS as i64 } else { 1 } {
            let minute = |seconds: f64| (seconds / 60.0).round() as i64 + day * i64::from(MINUTES_A_DAY);
            spans[place].1.extend((end > start).then(|| minute(start)..minute(end)));
        }
    }
    Ok(spans.into_iter().map(|(station, spans)| (station, folded(&spans))).collect())
}

fn folded(spans: &[Range<i64>]) -> Week {
    let week = i64::from(MINUTES_A_WEEK);
    let (first, last) = (spans.iter().map(|span| span.start).min(), spans.iter().map(|span| span.end).max());
    let weeks = ((last.unwrap_or(0) - first.unwrap_or(0)) as f64 / week as f64).ceil() as i64;
    let mut open = vec![0; week as usize];
    for span in spans {
        let whole_weeks = (span.end - span.start) / week;
        for minute in span.start..span.start + (span.end - span.start).min(week) {
            open[minute.rem_euclid(week) as usize] += whole_weeks.max(1);
        }
    }
    Week::of(
        (0..MINUTES_A_WEEK)
            .filter(|&minute| 2 * open[minute as usize] >= weeks.max(1))
            .map(|minute| minute..minute + 1),
    )
}

pub fn read_openings<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>) -> Read<()> {
    for (station, week) in openings(reader)? {
        if week.minutes() == 0 {
            return Err(Fault::NoWeek(station.name()).at(station.place()));
        }
        let id = facts.stations.enter(station.name(), station.place());
        facts.stations.entries[id].facts.week = Some(week);
    }
    Ok(())
}

/// Where work centres have hours of their own, the shop needs a week too: that of its stated hours, else the most usual.
pub fn settle_shop_week(settings: &mut Settings, blocks: &[Block]) -> Read<Option<String>> {
    if let Some(week) = settings.week.clone() {
        settings.work(week);
        return Ok(None);
    }
    let mut weeks: FxHashMap<Week, usize> = FxHashMap::default();
    for block in blocks.iter().filter(|block| matches!(block.kind, Kind::WorkCentres | Kind::Routing | Kind::Openings))
    {
        let reader = Reader::new(block, settings, TimeUnit::Hour);
        let found: Vec<Week> = match block.kind {
            Kind::Openings => openings(&reader)?.into_iter().map(|(_, week)| week).collect(),
            _ => reader.entries().filter_map(|record| of_row(record, settings).transpose()).collect::<Read<_>>()?,
        };
        for week in found.into_iter().filter(|week| week.minutes() > 0) {
            *weeks.entry(week).or_default() += 1;
        }
    }
    let Some((usual, _)) = weeks.into_iter().max_by_key(|(week, count)| (*count, week.minutes(), week.texts())) else {
        return Ok(None);
    };
    let given = |period| settings.hours.get(&period).copied();
    let week = week_of_hours(given(Period::Day), given(Period::Week), None).unwrap_or(usual);
    let note = format!(
        "Work centres have their own hours. Where the tables do not say, a shift has {} h, and work starts at 06:00 from \
         Monday to Friday. Demand comes while the shop is open: {}.",
        trimmed(given(Period::Shift).unwrap_or(USUAL_SHIFT), 4),
        week.texts().join("; ")
    );
    settings.work(week);
    Ok(Some(note))
}
