//! Shifts, hours and days become a working week.

use rustc_hash::FxHashSet;

use crate::exchange::import::apply::settings::{HOURS_A_WEEK, Settings};
use crate::exchange::import::apply::tables::{TidyRow, TypedCell};
use crate::exchange::import::error::Read;
use crate::exchange::import::mapping::Role;
use crate::exchange::import::units::{Period, Span};
use crate::model::Week;
use crate::model::week::MINUTES_A_DAY;

pub const USUAL_SHIFT: f64 = 8.0;
pub const USUAL_DAYS: f64 = 5.0;
const USUAL_START: u32 = 6 * 60;

#[derive(Clone, Debug, PartialEq)]
pub enum OpenTime {
    Spans(Week),
    /// Of each machine.
    Hours(WeeklyHours),
    /// Of all machines together.
    MachineHours(WeeklyHours),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WeeklyHours {
    pub hours: f64,
    pub days: Option<f64>,
}

impl WeeklyHours {
    /// On days from Monday, which start at 06:00. The last day may be a part of one.
    pub fn week(self) -> Week {
        let usual_days = if self.hours > 24.0 * USUAL_DAYS {
            7.0
        } else {
            USUAL_DAYS
        };
        let days = self
            .days
            .unwrap_or(usual_days)
            .max(self.hours / 24.0)
            .min(7.0);
        let daily = (self.hours / days).min(24.0);
        let start = if daily >= 24.0 { 0 } else { USUAL_START };
        Week::of((0..days.ceil() as u32).map(|day| {
            let share_of_day = (days - f64::from(day)).min(1.0);
            let opening = day * MINUTES_A_DAY + start;
            opening..opening + (60.0 * daily * share_of_day).round().max(1.0) as u32
        }))
    }
}

impl OpenTime {
    pub fn week(&self, machines: f64) -> Week {
        match self {
            Self::Spans(week) => week.clone(),
            Self::Hours(weekly) => weekly.week(),
            Self::MachineHours(all) => WeeklyHours {
                hours: all.hours / machines,
                ..*all
            }
            .week(),
        }
    }

    /// The fewest machines that can work these hours.
    pub fn least_machines(&self) -> f64 {
        match self {
            Self::MachineHours(all) => {
                (all.hours / all.days.map_or(HOURS_A_WEEK, |days| 24.0 * days)).ceil()
            }
            _ => 1.0,
        }
    }

    fn weekly(&self) -> WeeklyHours {
        match self {
            Self::Spans(week) => WeeklyHours {
                hours: week.hours(),
                days: None,
            },
            Self::Hours(weekly) | Self::MachineHours(weekly) => *weekly,
        }
    }

    /// That of one station's rows: the mean over its machines and periods, and the sum over its shifts.
    pub fn of_rows(rows: &[TidyRow<'_, '_>], settings: &Settings) -> Read<Option<Self>> {
        let mut times = Vec::new();
        for &row in rows {
            // A list of days has those of the weekend too.
            let is_closed = |cell: TypedCell<'_, '_>| cell.not_negative() == Ok(0.0);
            if rows.len() == 1
                || !row
                    .all(Role::Hours)
                    .chain(row.all(Role::MachineHours))
                    .any(is_closed)
            {
                times.extend(Self::of_row(row, settings)?);
            }
        }
        let Some(first) = times.first() else {
            return Ok(None);
        };
        let shifts: FxHashSet<String> = rows
            .iter()
            .filter_map(|it| it.get(Role::ShiftName))
            .map(TypedCell::name)
            .collect();
        if shifts.len() <= 1 && times.iter().all(|time| time == first) {
            return Ok(Some(first.clone()));
        }
        let mean = times.iter().map(|time| time.weekly().hours).sum::<f64>() / times.len() as f64;
        let weekly = WeeklyHours {
            hours: mean * shifts.len().max(1) as f64,
            days: first.weekly().days,
        };
        Ok(Some(if matches!(first, Self::MachineHours(_)) {
            Self::MachineHours(weekly)
        } else {
            Self::Hours(weekly)
        }))
    }

    fn of_row(row: TidyRow<'_, '_>, settings: &Settings) -> Read<Option<Self>> {
        if let Some(cell) = row.get(Role::Calendar) {
            let week = Week::parse_line(&cell.name())
                .map_err(|_| cell.unfit("spans such as Mon-Fri 06:00-22:00"))?;
            return Ok(Some(Self::Spans(week)));
        }
        let own_days = row.read(Role::Days, days_a_week)?;
        let days = own_days.or(settings.days_a_week());
        let on_days = |daily: f64| {
            let days = days.unwrap_or(USUAL_DAYS);
            WeeklyHours {
                hours: daily * days,
                days: Some(days),
            }
        };
        let shifts = row.get(Role::Shifts);
        let in_shifts = |length: f64| {
            let Some(cell) = shifts else {
                return Ok(on_days(length));
            };
            let hours = cell.positive()? * length;
            let is_weekly = cell
                .meaning()
                .per
                .is_some_and(|per| per.period == Period::Week);
            match (is_weekly, hours) {
                (true, ..=HOURS_A_WEEK) => Ok(WeeklyHours { hours, days }),
                (false, ..=24.0) => Ok(on_days(hours)),
                _ => Err(cell.unfit("no more shifts than fit into the day or week")),
            }
        };
        let Some(cell) = row.get(Role::Hours).or(row.get(Role::MachineHours)) else {
            if shifts.is_some() {
                return Ok(Some(Self::Hours(in_shifts(
                    settings.hours_in(Period::Shift).unwrap_or(USUAL_SHIFT),
                )?)));
            }
            let daily = own_days.and(settings.hours_in(Period::Day));
            return Ok(daily.map(|daily| Self::Hours(on_days(daily))));
        };
        let span = cell.meaning().per.ok_or_else(|| cell.no_period())?;
        let hours = cell.hours()?;
        let is_of_one_machine = cell.meaning().role == Role::Hours;
        if is_of_one_machine && hours > span.most_hours() {
            return Err(cell.unfit("the hours of one machine, which fit into its period"));
        }
        let weekly = match span.weeks() {
            Some(weeks) => WeeklyHours {
                hours: hours / weeks,
                days,
            },
            None if span.period == Period::Shift => in_shifts(hours / span.count)?,
            None => on_days(hours / span.count),
        };
        Ok(Some(if is_of_one_machine {
            Self::Hours(weekly)
        } else {
            Self::MachineHours(weekly)
        }))
    }
}

fn days_a_week(cell: TypedCell<'_, '_>) -> Read<f64> {
    let weeks = cell.meaning().per.and_then(Span::weeks).unwrap_or(1.0);
    let days = cell.number("no more days than its period has", |days| {
        days >= 1.0 && days / weeks < 7.2
    })?;
    Ok((days / weeks).min(7.0))
}
