//! The rows of one log, which may lie in several tables, as bookings.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::bookings::{Booking, Log, MachineId, Order, OrderId};
use crate::exchange::import::apply::facts::Register;
use crate::exchange::import::apply::tables::{Reader, Skip, TidyRow, TypedCell, row_list};
use crate::exchange::import::cells::{DAY, Moment, Phase, loose_key, step_number};
use crate::exchange::import::error::{ImportFault, Read};
use crate::exchange::import::mapping::Role;
use crate::model::{ProductId, StationId};
use crate::support::control::Control;

/// The order is `None` in a log whose every booking is an order of its own.
type Subject = (Option<OrderId>, StationId);

/// A row that is a start or an end.
struct Event<'a, 'r> {
    subject: Subject,
    at: f64,
    phase: Phase,
    row: TidyRow<'a, 'r>,
}

/// Ids by the text of their cells, which saves normalising a name a million times.
struct Known<I>(FxHashMap<String, I>);

impl<I: Copy> Known<I> {
    fn new() -> Self {
        Self(FxHashMap::default())
    }

    fn id(&mut self, cell: TypedCell<'_, '_>, new: impl FnOnce() -> I) -> I {
        let text = cell.value().text();
        let text = if text.is_ascii() {
            text
        } else {
            text.nfkc().collect()
        };
        let known = self.0.get(&*text).copied();
        known.unwrap_or_else(|| *self.0.entry(text.into()).or_insert_with(new))
    }
}

struct LogReader<'a> {
    bookings: Vec<Booking>,
    orders: IndexVec<OrderId, Order>,
    stations: Register<'a, StationId, ()>,
    products: Register<'a, ProductId, ()>,
    machines: Register<'a, MachineId, ()>,
    known_orders: Known<OrderId>,
    known_stations: Known<StationId>,
    known_products: Known<ProductId>,
    known_machines: Known<MachineId>,
}

/// `None` if there are no tables. Each reader counts its times in seconds.
pub fn read<'a>(readers: &[Reader<'a>], control: &Control) -> Read<Option<Log<'a>>> {
    let Some(first) = readers.first() else {
        return Ok(None);
    };
    let mut log = LogReader {
        bookings: Vec::new(),
        orders: IndexVec::new(),
        stations: Register::new(first.settings),
        products: Register::new(first.settings),
        machines: Register::new(first.settings),
        known_orders: Known::new(),
        known_stations: Known::new(),
        known_products: Known::new(),
        known_machines: Known::new(),
    };
    for reader in readers {
        reader.check()?;
        let before = log.bookings.len();
        log.read_table(reader, control)?;
        refuse_if_mostly_unusable(reader, log.bookings.len() - before)?;
    }
    let mut notes: Vec<String> = readers.iter().flat_map(Reader::account).collect();
    if !first.has(Role::Order) {
        notes.push("No column names the order, so each booking is an order of its own.".into());
    }
    notes.extend(sort_and_drop_repeats(&mut log.bookings));
    if first.has(Role::Order) && log.stations.entries.len() > 1 && orders_stay_put(&log.bookings) {
        notes.push(
            "Few orders go from one station to another, so their times are those of single operations. If one \
             cell holds order and operation, such as 4711/0020, give the order a column of its own."
                .into(),
        );
    }
    let labels: Vec<String> = readers.iter().map(|reader| reader.table.label()).collect();
    Ok(Some(Log {
        source: labels.join("; "),
        place: first
            .header()
            .at(first.column(Role::Order).unwrap_or(0))
            .place(),
        bookings: log.bookings,
        orders: log.orders,
        stations: log
            .stations
            .entries
            .into_iter()
            .map(|entry| entry.name)
            .collect(),
        products: log
            .products
            .entries
            .into_iter()
            .map(|entry| entry.name)
            .collect(),
        says_when_orders_left: first.has(Role::Left),
        notes,
    }))
}

fn refuse_if_mostly_unusable(reader: &Reader<'_>, usable: usize) -> Read<()> {
    let rows = reader.table.rows().len();
    let skipped = reader.unusable();
    if 2 * skipped.len() <= rows && usable > 0 {
        return Ok(());
    }
    let nothing = (reader.header().raw.number + 1, Skip::Unfinished);
    let (row, reason) = skipped.get(skipped.len() / 2).copied().unwrap_or(nothing);
    let has_span = reader.has(Role::Time) || reader.has(Role::Start) && reader.has(Role::End);
    let fault = if usable == 0 && !has_span && reason == Skip::Unfinished {
        ImportFault::NoDurations
    } else {
        ImportFault::FewBookings {
            usable,
            rows,
            row,
            reason: reason.to_string(),
        }
    };
    Err(fault.at(reader.table.label()))
}

/// An export repeats a booking for each of its workers or materials, and two exports may overlap.
fn sort_and_drop_repeats(bookings: &mut Vec<Booking>) -> Option<String> {
    bookings.sort_by(|one, other| {
        let by_time = one
            .start
            .total_cmp(&other.start)
            .then(one.end.total_cmp(&other.end));
        one.order.cmp(&other.order).then(by_time)
    });
    let mut repeats = Vec::new();
    let essence = |it: &Booking| (it.order, it.station, it.machine, it.step, it.start, it.end);
    bookings.dedup_by(|repeat, first| {
        let is_repeat = essence(repeat) == essence(first);
        repeats.extend(is_repeat.then_some(repeat.row));
        is_repeat
    });
    repeats.sort_unstable();
    (!repeats.is_empty()).then(|| {
        format!(
            "Counted once, as they repeat another's order, station and times: {}.",
            row_list(&repeats)
        )
    })
}

/// Whether fewer than a fifth of the orders see a second station.
fn orders_stay_put(bookings: &[Booking]) -> bool {
    let orders = || bookings.chunk_by(|one, next| one.order == next.order);
    let moves = |order: &&[Booking]| order.iter().any(|it| it.station != order[0].station);
    5 * orders().filter(moves).count() < orders().count()
}

fn seconds(row: TidyRow<'_, '_>, role: Role) -> Read<Option<f64>> {
    Ok(row.moment(role)?.map(|Moment(seconds)| seconds))
}

fn phase(reader: &Reader<'_>, event: TypedCell<'_, '_>) -> Option<Phase> {
    let text = event.value().text();
    let Some(codes) = &reader.table.mapping.events else {
        return Phase::of_word(&text);
    };
    let key = loose_key(&text);
    let is_among = |codes: &[String]| codes.iter().any(|code| loose_key(code) == key);
    let start = is_among(&codes.start).then_some(Phase::Start);
    start.or_else(|| is_among(&codes.end).then_some(Phase::End))
}

impl<'a> LogReader<'a> {
    fn read_table(&mut self, reader: &Reader<'a>, control: &Control) -> Read<()> {
        let has_both = reader.has(Role::Start) && reader.has(Role::End);
        let mut events = Vec::new();
        for (done, row) in reader.entries().enumerate() {
            if done.is_multiple_of(4096) {
                control.report(0.5 + 0.4 * done as f64 / reader.table.rows().len() as f64);
                if control.is_stopped() {
                    return Err(ImportFault::Stopped.into());
                }
            }
            let Some(subject) = self.subject(reader, row)? else {
                row.skip(Skip::Nameless);
                continue;
            };
            let start = seconds(row, Role::Start)?;
            let mut end = seconds(row, Role::End)?;
            if !has_both && start.or(end).is_none() {
                end = seconds(row, Role::Date)?;
            }
            let is_milestone = reader.has(Role::Event) && row.get(Role::Event).is_none();
            if is_milestone && !has_both && !reader.has(Role::Time) {
                row.skip(Skip::OtherEvent);
                continue;
            }
            match row
                .get(Role::Event)
                .filter(|_| !has_both)
                .zip(end.or(start))
            {
                Some((event, at)) => match phase(reader, event) {
                    Some(phase) => events.push(Event {
                        subject,
                        at,
                        phase,
                        row,
                    }),
                    None => row.skip(Skip::OtherEvent),
                },
                None => self.book(reader, row, subject, start, end)?,
            }
        }
        self.pair(reader, events)
    }

    fn subject(&mut self, reader: &Reader<'a>, row: TidyRow<'a, '_>) -> Read<Option<Subject>> {
        let named = row.get(Role::Order);
        let Some(station) = row
            .get(Role::WorkCentre)
            .filter(|_| named.is_some() || !reader.has(Role::Order))
        else {
            return Ok(None);
        };
        let station = self.known_stations.id(station, || {
            self.stations.enter(station.name(), station.place())
        });
        let order = named.map(|cell| {
            self.known_orders
                .id(cell, || self.orders.push(Order::default()))
        });
        if let Some(order) = order {
            self.describe_order(order, row)?;
        }
        Ok(Some((order, station)))
    }

    /// An end meets the latest start before it, so that a start without an end upsets no other booking.
    fn pair(&mut self, reader: &Reader<'a>, mut events: Vec<Event<'a, '_>>) -> Read<()> {
        events.sort_by(|one, other| {
            let by_time = one
                .at
                .total_cmp(&other.at)
                .then(one.phase.cmp(&other.phase));
            one.subject.cmp(&other.subject).then(by_time)
        });
        let mut started: Vec<&Event<'_, '_>> = Vec::new();
        for events in events.chunk_by(|one, next| one.subject == next.subject) {
            for event in events {
                if event.phase == Phase::Start {
                    started.push(event);
                    continue;
                }
                // A start at this very moment is likelier that of the next booking.
                let earlier = started
                    .partition_point(|start| start.at < event.at)
                    .checked_sub(1);
                let start = earlier
                    .map(|place| started.swap_remove(place))
                    .or_else(|| started.pop());
                self.book(
                    reader,
                    event.row,
                    event.subject,
                    start.map(|it| it.at),
                    Some(event.at),
                )?;
            }
            for start in started.drain(..) {
                start.row.skip(Skip::Unfinished);
            }
        }
        Ok(())
    }

    fn book(
        &mut self,
        reader: &Reader<'a>,
        row: TidyRow<'a, '_>,
        (order, station): Subject,
        start: Option<f64>,
        end: Option<f64>,
    ) -> Read<()> {
        // Between two columns of times, an empty cell is work that was never done.
        let needs_duration =
            start.is_some() != end.is_some() && !(reader.has(Role::Start) && reader.has(Role::End));
        let duration = if needs_duration {
            row.read(Role::Time, TypedCell::time)?
        } else {
            None
        };
        let (start, mut end) = match (start, end, duration) {
            (Some(start), Some(end), _) => (start, end),
            (Some(start), None, Some(length)) => (start, start + length),
            (None, Some(end), Some(length)) => (end - length, end),
            _ => {
                row.skip(Skip::Unfinished);
                return Ok(());
            }
        };
        // Two times of day under one date may have midnight between them.
        if end < start && reader.has(Role::Date) && start - end < DAY {
            end += DAY;
        }
        if end < start || start.abs().max(end.abs()) > Moment::LATEST {
            row.skip(Skip::Backwards);
            return Ok(());
        }
        let order = order.unwrap_or_else(|| self.orders.push(Order::default()));
        if !reader.has(Role::Order) {
            self.describe_order(order, row)?;
        }
        let machine = row.get(Role::MachineName).map(|cell| {
            self.known_machines
                .id(cell, || self.machines.enter(cell.name(), cell.place()))
        });
        let step = row
            .get(Role::Step)
            .and_then(|step| step_number(&step.value().text()));
        let pieces = row
            .get(Role::Quantity)
            .and_then(|cell| cell.positive().ok());
        self.bookings.push(Booking {
            order,
            station,
            machine,
            step: step.map(|it| it as f32),
            start,
            end,
            left: seconds(row, Role::Left)?.map_or(end, |left| left.max(end)),
            duration: duration.map(|it| it as f32),
            pieces: pieces.map(|it| it as f32),
            row: row.raw.number,
        });
        Ok(())
    }

    fn describe_order(&mut self, id: OrderId, row: TidyRow<'a, '_>) -> Read<()> {
        let order = &mut self.orders[id];
        if let Some(named) = row.get(Role::Product)
            && order.product.is_none()
        {
            order.product = Some(
                self.known_products
                    .id(named, || self.products.enter(named.name(), named.place())),
            );
        }
        order.pieces = order
            .pieces
            .or_else(|| row.get(Role::LotSize)?.positive().ok());
        // Each step may have its own: the order's are the first release and the last due date.
        order.released = order
            .released
            .into_iter()
            .chain(seconds(row, Role::Release)?)
            .reduce(f64::min);
        order.due = order
            .due
            .into_iter()
            .chain(seconds(row, Role::Due)?)
            .reduce(f64::max);
        Ok(())
    }
}
