//! The work that a row of a routing asks for.

use crate::exchange::import::apply::tables::{TidyRow, TypedCell};
use crate::exchange::import::error::Read;
use crate::exchange::import::mapping::Role;
use crate::exchange::import::units::{Basis, Period};
use crate::exchange::import::wording::Wording;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Work {
    pub per_piece: f64,
    pub per_lot: f64,
    /// How often a piece takes the work centre's own time, where the routing gives none.
    pub station_cycles: f64,
    pub setup: Option<f64>,
    pub scv: Option<f64>,
    pub scrap: Option<f64>,
    pub travel_after: Option<f64>,
    pub delay_before: Option<f64>,
    pub delay_after: Option<f64>,
    pub delay_scv: Option<f64>,
    pub share: Option<f64>,
    pub rework: Option<f64>,
    /// A step's number or name, or a work centre.
    pub rework_to: Option<String>,
    pub family: Option<String>,
    pub recipe: Option<String>,
    /// In pieces.
    pub load_size: Option<f64>,
    pub least_load: Option<f64>,
}

/// A time, and what it is for if its own cells say so.
struct RunTime {
    time: f64,
    basis: Option<Basis>,
}

impl Work {
    /// Several times in a row add up.
    pub fn read(row: TidyRow<'_, '_>) -> Read<Self> {
        let mut work = Self {
            per_piece: 0.0,
            station_cycles: 0.0,
            per_lot: total_time(row, Role::FixedTime)?.unwrap_or(0.0),
            setup: total_time(row, Role::Setup)?,
            scv: scv(row)?,
            scrap: scrap(row)?,
            travel_after: row.read(Role::MoveTime, TypedCell::time)?,
            delay_before: row.read(Role::Delay, TypedCell::time)?,
            delay_after: total_time(row, Role::DelayAfter)?,
            delay_scv: row.read(Role::DelayScv, TypedCell::not_negative)?,
            share: share_of_parts(row)?,
            rework: row.read(Role::Rework, share_below_all)?,
            rework_to: row.get(Role::ReworkTo).map(TypedCell::name),
            family: row.get(Role::Family).map(TypedCell::name),
            recipe: row.get(Role::Recipe).map(TypedCell::name),
            load_size: row.read(Role::StepLoadSize, TypedCell::whole)?,
            least_load: row.read(Role::StepLeastLoad, TypedCell::whole)?,
        };
        for cell in row.all(Role::Time) {
            let run = match row.get(Role::Format) {
                Some(code) => RunTime::coded(cell, code)?,
                None => RunTime::of_time(cell)?,
            };
            work.add(run, cell, row)?;
        }
        if let (None, Some(cell)) = (row.get(Role::Time), row.get(Role::Rate)) {
            let run = if cell.not_negative() == Ok(0.0) {
                RunTime::of_rate(0.0)
            } else {
                RunTime::of_rate(cell.rate()?)
            };
            work.add(run, cell, row)?;
        }
        if let Some(efficiency) = row.read(Role::StepEfficiency, TypedCell::factor)? {
            work.per_piece /= efficiency;
            work.per_lot /= efficiency;
            work.setup = work.setup.map(|setup| setup / efficiency);
        }
        Ok(work)
    }

    fn add(&mut self, run: RunTime, cell: TypedCell<'_, '_>, row: TidyRow<'_, '_>) -> Read<()> {
        let is_marked_fixed = row
            .get(Role::FixedMark)
            .is_some_and(|mark| mark.name() == "1");
        let of_row = if is_marked_fixed {
            Some(Basis::Lot)
        } else {
            run.basis
        };
        let basis = of_row
            .or(row.read(Role::Basis, basis_in)?)
            .unwrap_or(cell.meaning().basis);
        let pieces = match basis {
            Basis::Lot => {
                self.per_lot += run.time;
                return Ok(());
            }
            Basis::Piece => 1.0,
            Basis::Pieces(pieces) => f64::from(pieces.max(1)),
            Basis::Batch => row.read(Role::LotSize, TypedCell::positive)?.unwrap_or(1.0),
        };
        self.per_piece += run.time
            / row
                .read(Role::BaseQuantity, TypedCell::positive)?
                .unwrap_or(1.0)
            / pieces;
        Ok(())
    }

    pub fn for_lot(&self, pieces: f64) -> f64 {
        self.setup.unwrap_or(0.0) + self.per_lot + pieces * self.per_piece
    }
}

impl RunTime {
    /// A rate of 0 is how exports mark a step that loads no machine.
    fn of_rate(rate: f64) -> Self {
        Self {
            time: if rate == 0.0 { 0.0 } else { rate.recip() },
            basis: Some(Basis::Piece),
        }
    }

    fn stated(time: f64, wording: &Wording) -> Self {
        Self {
            time,
            basis: (wording.basis != Basis::Piece).then_some(wording.basis),
        }
    }

    /// A unit cell such as "pcs/h" makes the number a rate, and one such as "min/lot" says what the time is for.
    fn of_time(cell: TypedCell<'_, '_>) -> Read<Self> {
        let wording = cell
            .unit_cell()
            .map(|cell| Wording::of_unit(&cell.name()))
            .unwrap_or_default();
        match (wording.unit, wording.per) {
            (None, Some(period)) => Ok(Self::of_rate(
                cell.not_negative()? / cell.length(period.into())?,
            )),
            _ => Ok(Self::stated(cell.time()?, &wording)),
        }
    }

    /// Epicor's codes and their spelt-out forms: hours or minutes a piece, pieces or operations an hour or a minute.
    fn coded(cell: TypedCell<'_, '_>, code: TypedCell<'_, '_>) -> Read<Self> {
        let number = cell.not_negative()?;
        let time_in = |period: Period| Ok(number * cell.length(period.into())?);
        let rate_per = |period: Period| Ok(Self::of_rate(number / cell.length(period.into())?));
        let wording = Wording::of_unit(&code.name());
        match (
            code.name().to_uppercase().as_str(),
            wording.unit,
            wording.per,
        ) {
            ("HP", ..) => time_in(Period::Hour).map(|time| Self { time, basis: None }),
            ("MP", ..) => time_in(Period::Minute).map(|time| Self { time, basis: None }),
            ("PH" | "OH", ..) => rate_per(Period::Hour),
            ("PM" | "OM", ..) => rate_per(Period::Minute),
            ("HR" | "FIXED HOURS", ..) => time_in(Period::Hour).map(|time| Self {
                time,
                basis: Some(Basis::Lot),
            }),
            (_, Some(unit), None) if wording.is_bare() => {
                time_in(unit).map(|time| Self::stated(time, &wording))
            }
            (_, None, Some(period)) if wording.is_bare() => rate_per(period),
            _ => Err(code.unfit("a code such as HP, MP or PH, or a unit such as min/pc or pcs/h")),
        }
    }
}

fn basis_in(cell: TypedCell<'_, '_>) -> Read<Basis> {
    let text = cell.name().to_lowercase();
    let wording = Wording::of_unit(&format!("per {text}"));
    match text.as_str() {
        "e" => Ok(Basis::Piece),
        "c" => Ok(Basis::Pieces(100)),
        "m" => Ok(Basis::Pieces(1_000)),
        "t" => Ok(Basis::Pieces(10_000)),
        "fixed" => Ok(Basis::Lot),
        _ if wording.is_bare() && wording.per.is_none() => Ok(wording.basis),
        _ => Err(cell.unfit("what the time is for, such as per piece, per 100 or per lot")),
    }
}

pub fn total_time(row: TidyRow<'_, '_>, role: Role) -> Read<Option<f64>> {
    let times = row
        .all(role)
        .map(TypedCell::time)
        .collect::<Read<Vec<f64>>>()?;
    Ok(times.into_iter().reduce(|sum, time| sum + time))
}

pub fn scv(row: TidyRow<'_, '_>) -> Read<Option<f64>> {
    let of_cv = row
        .read(Role::Cv, TypedCell::not_negative)?
        .map(|cv| cv * cv);
    Ok(row.read(Role::Scv, TypedCell::not_negative)?.or(of_cv))
}

fn share_below_all(cell: TypedCell<'_, '_>) -> Read<f64> {
    match cell.share()? {
        share @ ..1.0 => Ok(share),
        _ => Err(cell.unfit("less than 100%")),
    }
}

fn share_of_parts(row: TidyRow<'_, '_>) -> Read<Option<f64>> {
    let of_share = |cell: TypedCell<'_, '_>| match cell.share()? {
        share @ ..=1.0 => Ok(share),
        _ => Err(cell.unfit("100% or less")),
    };
    let of_interval = |cell: TypedCell<'_, '_>| {
        cell.number("1 or more", |parts| parts >= 1.0)
            .map(f64::recip)
    };
    Ok(row
        .read(Role::StepShare, of_share)?
        .or(row.read(Role::OneIn, of_interval)?))
}

pub fn scrap(row: TidyRow<'_, '_>) -> Read<Option<f64>> {
    let of_yield = |cell: TypedCell<'_, '_>| match cell.factor()? {
        good @ ..=1.0 => Ok(((1.0 - good) * 1e12).round() / 1e12),
        _ => Err(cell.unfit("100% or less")),
    };
    Ok(row
        .read(Role::Scrap, share_below_all)?
        .or(row.read(Role::Yield, of_yield)?))
}
