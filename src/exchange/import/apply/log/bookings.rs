//! The rows of a log as bookings: an order at a station, from a start to an end.

use std::collections::VecDeque;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use crate::exchange::import::apply::facts::Facts;
use crate::exchange::import::apply::tables::{Reader, Skip, TidyRow, TypedCell};
use crate::exchange::import::cells::{DAY, Moment, step_number};
use crate::exchange::import::error::{ImportFault, Read};
use crate::exchange::import::mapping::Role;
use crate::model::{ProductId, StationId};
use crate::support::control::Control;

define_index_type! { pub struct OrderId = u32; }

/// Times are the seconds of a [`Moment`].
#[derive(Clone, Copy)]
pub struct Booking {
    pub order: OrderId,
    pub station: StationId,
    pub step: Option<f32>,
    pub start: f64,
    pub end: f64,
    /// The working time, where the log states it.
    pub duration: Option<f32>,
    pub pieces: Option<f32>,
}

#[derive(Default)]
pub struct Order {
    pub product: Option<ProductId>,
    pub pieces: Option<f64>,
    pub released: Option<f64>,
    pub due: Option<f64>,
}

#[derive(Default)]
pub struct Log {
    pub bookings: Vec<Booking>,
    pub orders: IndexVec<OrderId, Order>,
    pub machine_names: FxHashMap<StationId, FxHashSet<String>>,
}

#[derive(Default)]
struct BookingReader<'a, 'r> {
    log: Log,
    /// By the text of their cells, which saves normalising a name a million times.
    orders: FxHashMap<String, OrderId>,
    stations: FxHashMap<String, StationId>,
    products: FxHashMap<String, ProductId>,
    /// Start rows that wait for their completion.
    started: FxHashMap<(OrderId, StationId), VecDeque<(f64, TidyRow<'a, 'r>)>>,
}

fn id_of<I: Copy>(
    known: &mut FxHashMap<String, I>,
    cell: TypedCell<'_, '_>,
    new: impl FnOnce() -> I,
) -> I {
    let text = cell.value().text();
    let text = if text.is_ascii() {
        text
    } else {
        text.nfkc().collect()
    };
    known
        .get(&*text)
        .copied()
        .unwrap_or_else(|| *known.entry(text.into()).or_insert_with(new))
}

pub fn read<'a>(reader: &Reader<'a>, facts: &mut Facts<'a>, control: &Control) -> Read<Log> {
    let mut booking_reader = BookingReader::default();
    let rows = reader.table.rows().len();
    for (done, row) in reader.entries().enumerate() {
        booking_reader.enter(row, reader, facts)?;
        if done.is_multiple_of(4096) {
            control.report(0.5 + 0.4 * done as f64 / rows as f64);
            if control.is_stopped() {
                return Err(ImportFault::Stopped.into());
            }
        }
    }
    for (_, row) in booking_reader.started.into_values().flatten() {
        row.skip(Skip::Unfinished);
    }
    let skipped = reader.unusable();
    if 2 * skipped.len() > rows || booking_reader.log.bookings.is_empty() {
        let nothing = (reader.header().raw.number + 1, Skip::Unfinished);
        let (row, reason) = skipped.get(skipped.len() / 2).copied().unwrap_or(nothing);
        let fault = ImportFault::FewBookings {
            usable: booking_reader.log.bookings.len(),
            rows,
            row,
            reason: reason.to_string(),
        };
        return Err(fault.at(reader.table.label()));
    }
    Ok(booking_reader.log)
}

impl<'a, 'r> BookingReader<'a, 'r> {
    fn enter(
        &mut self,
        row: TidyRow<'a, 'r>,
        reader: &Reader<'a>,
        facts: &mut Facts<'a>,
    ) -> Read<()> {
        let (Some(order), Some(station)) = (row.get(Role::Order), row.get(Role::WorkCentre)) else {
            row.skip(Skip::Nameless);
            return Ok(());
        };
        let order = id_of(&mut self.orders, order, || {
            self.log.orders.push(Order::default())
        });
        let station = id_of(&mut self.stations, station, || {
            facts.stations.enter(station.name(), station.place())
        });
        self.describe_order(order, row, facts)?;
        let seconds = |role| {
            row.moment(role)
                .map(|moment| moment.map(|Moment(seconds)| seconds))
        };
        let mut start = seconds(Role::Start)?;
        let mut end = seconds(Role::End)?;
        let has_both = reader.column(Role::Start).is_some() && reader.column(Role::End).is_some();
        if !has_both && start.or(end).is_none() {
            end = seconds(Role::Date)?;
        }
        if let Some((event, at)) = row.get(Role::Event).zip(end.or(start))
            && !has_both
        {
            let event = event.name().to_lowercase();
            let waiting = self.started.entry((order, station)).or_default();
            if event.starts_with("start") || event.starts_with("resume") {
                waiting.push_back((at, row));
                return Ok(());
            }
            let is_end = ["compl", "end", "stop", "finish", "suspend"]
                .iter()
                .any(|word| event.starts_with(word));
            start = waiting.pop_front_if(|_| is_end).map(|(start, _)| start);
            end = Some(at);
        }
        let duration = if has_both {
            None
        } else {
            row.read(Role::Time, TypedCell::time)?
                .map(|time| time * facts.unit.seconds())
        };
        let start_by_duration = end.zip(duration).map(|(end, length)| end - length);
        let end_by_duration = start.zip(duration).map(|(start, length)| start + length);
        let Some((start, mut end)) = start.or(start_by_duration).zip(end.or(end_by_duration))
        else {
            row.skip(Skip::Unfinished);
            return Ok(());
        };
        // Two times of day under one date may have midnight between them.
        if end < start && reader.column(Role::Date).is_some() && start - end < DAY {
            end += DAY;
        }
        if end < start {
            row.skip(Skip::Backwards);
        } else {
            let step = row
                .get(Role::Step)
                .and_then(|step| step_number(&step.value().text()))
                .map(|step| step as f32);
            let pieces = row
                .get(Role::Quantity)
                .and_then(|cell| cell.positive().ok())
                .map(|pieces| pieces as f32);
            self.log.bookings.push(Booking {
                order,
                station,
                step,
                start,
                end,
                duration: duration.map(|it| it as f32),
                pieces,
            });
            if let Some(machine) = row.get(Role::MachineName) {
                self.log
                    .machine_names
                    .entry(station)
                    .or_default()
                    .insert(machine.value().text().to_lowercase());
            }
        }
        Ok(())
    }

    fn describe_order(
        &mut self,
        id: OrderId,
        row: TidyRow<'a, '_>,
        facts: &mut Facts<'a>,
    ) -> Read<()> {
        let order = &mut self.log.orders[id];
        if let Some(named) = row.get(Role::Product)
            && order.product.is_none()
        {
            order.product = Some(id_of(&mut self.products, named, || {
                facts.products.enter(named.name(), named.place())
            }));
        }
        order.pieces = order
            .pieces
            .or_else(|| row.get(Role::LotSize)?.positive().ok());
        for (role, moment) in [
            (Role::Release, &mut order.released),
            (Role::Due, &mut order.due),
        ] {
            if moment.is_none() {
                *moment = row.moment(role)?.map(|Moment(seconds)| seconds);
            }
        }
        Ok(())
    }
}
