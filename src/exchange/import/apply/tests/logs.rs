//! Bookings become a shop. The 2nd of March 2026 is a Monday.

use super::mapped::{Mapped, assert_close, table};
use crate::exchange::import::cells::{DAY, Moment};

/// So many hours after the start of that Monday.
fn at(hours: f64) -> String {
    let Moment(monday) = Moment::read("2026-03-02", None).unwrap();
    let moment = Moment(monday + 3600.0 * hours);
    let midnight = if moment.0 % DAY == 0.0 { " 00:00" } else { "" };
    format!("{moment}{midnight}")
}

fn log(headers: &str, rows: &[String]) -> Mapped {
    table("Booking", &format!("{headers}\n{}", rows.join("\n")))
}

/// Each booking is an order, its product, a station, a start and an end.
fn bookings(bookings: &[(u32, &str, &str, f64, f64)]) -> Mapped {
    let row = |&(order, product, station, start, end): &(u32, &str, &str, f64, f64)| {
        format!("{order},{product},{station},{},{}", at(start), at(end))
    };
    log(
        "Order,Product,WorkCentre,Start,End",
        &bookings.iter().map(row).collect::<Vec<_>>(),
    )
}

/// An order for each span, at the saw.
fn at_the_saw(spans: impl IntoIterator<Item = (f64, f64)>) -> Mapped {
    let rows: Vec<_> = (0..)
        .zip(spans)
        .map(|(order, (start, end))| (order, "Pin", "Saw", start, end))
        .collect();
    bookings(&rows)
}

#[test]
fn a_products_times_lean_on_its_stations_and_the_hours_stay() {
    let mapped = bookings(&[
        (1, "Pin", "Saw", 0.0, 1.0),
        (2, "Pin", "Saw", 2.0, 4.0),
        (3, "Pin", "Saw", 8.0, 11.0),
        (4, "Nut", "Saw", 14.0, 20.0),
    ]);
    // With the saw's mean of 3 as one more booking, 2.25 and 4.5: 11.25 hours in all, where 12 were booked.
    let [pin, nut] = ["Pin", "Nut"].map(|name| mapped.product(name));
    assert_close(pin.operations[0].time, 2.4);
    assert_close(nut.operations[0].time, 4.8);
    assert_close(pin.demand, 0.15);
    // The saw's scv is (14/9 + 5)/8 = 0.819, and the pin's (2/4 + 5 × 0.819)/7. Its gaps give (8/16 + 5)/6.
    assert_eq!(pin.operations[0].scv, Some(0.656));
    assert_eq!((pin.arrival_scv, nut.arrival_scv), (0.917, 1.0));
    assert_eq!(pin.due, None);
    mapped.assert_tells("4 orders from 2026-03-02 to 2026-03-02 20:00");
    mapped.assert_tells("counted from the bookings that overlap");
    mapped.assert_silent_on("follow routes");
    mapped.assert_silent_on("lies outside");
}

#[test]
fn a_second_way_needs_five_orders_to_be_a_product_and_rarer_ones_follow_routes() {
    let with_detours = |detours: u32| {
        let usual = (0..6).map(|order| {
            (
                order,
                "Pin",
                "Saw",
                f64::from(order),
                f64::from(order) + 0.5,
            )
        });
        let other = (6..6 + detours).flat_map(|order| {
            let start = 2.0 * f64::from(order);
            [
                (order, "Pin", "Mill", start, start + 0.25),
                (order, "Pin", "Saw", start + 0.25, start + 0.5),
                (order, "Pin", "Mill", start + 0.75, start + 1.0),
            ]
        });
        bookings(&usual.chain(other).collect::<Vec<_>>())
    };
    assert_eq!(with_detours(5).product("Pin, way 2").operations.len(), 3);
    let given = with_detours(5).given("demand: \"0.1\"");
    assert_close(given.product("Pin").demand, 0.1);
    assert_close(given.product("Pin, way 2").demand, 5.0 / 21.0);

    let rare = with_detours(4);
    rare.assert_tells("4 orders took rare ways");
    let network = rare.network();
    assert_close(network.sources[0].rate, 4.0 / 19.0);
    let shares: Vec<f64> = network
        .routes
        .iter()
        .map(|route| route.probability)
        .collect();
    assert_eq!(shares, [1.0, 0.5]);
    assert_close(rare.station("Mill").rate.unwrap(), 4.0);
}

#[test]
fn split_bookings_are_one_visit_and_repeat_or_share_the_quantity() {
    let split = |pieces: [u32; 2]| {
        let row = |start: f64, pieces: u32| {
            format!(
                "1,Pin,Saw,{},{},{pieces},{},{}",
                at(start),
                at(start + 1.5),
                at(-2.0),
                at(46.0)
            )
        };
        log(
            "Order,Product,WorkCentre,Start,End,Quantity,Release,Due",
            &[row(0.0, pieces[0]), row(4.5, pieces[1])],
        )
        .product("Pin")
    };
    for (pieces, lot) in [([6, 6], 6), ([4, 6], 10)] {
        let pin = split(pieces);
        assert_eq!(pin.lot_size, lot);
        assert_close(pin.operations[0].time, 3.0 / f64::from(lot));
        assert_close(pin.demand, f64::from(lot) / 6.0);
        assert_close(pin.due.unwrap(), 48.0);
    }
}

#[test]
fn a_booking_may_be_given_in_several_ways() {
    let hours = |headers: &str, rows: &[&str]| {
        let rows: Vec<String> = rows.iter().map(|row| format!("1,Pin,Saw,{row}")).collect();
        let mapped = log(&format!("Order,Product,WorkCentre,{headers}"), &rows);
        (
            mapped.operation().time,
            mapped.product("Pin").demand.recip(),
        )
    };
    for (headers, rows) in [
        ("Start,Time Minute", &["2026-03-02 08:00,150"][..]),
        ("End,Time Minute", &["2026-03-02 08:00,150"]),
        ("Date,Time Minute", &["2026-03-02 08:00,150"]),
        ("Date,Start,End", &["2026-03-02,08:00,10:30"]),
        ("Date,Start,End", &["2026-03-02,23:00,01:30"]),
        ("Date,Start,End", &["2026-03-02,22:00,2026-03-03 00:30"]),
        ("Start Minute,End Minute", &["3000,3150"]),
        (
            "Start,End,Time Minute,Event",
            &["2026-03-02 08:00,2026-03-02 10:30,7,start"],
        ),
        (
            "Date,Event",
            &[
                "2026-03-02 08:00,resume",
                "2026-03-02 09:00,note",
                "2026-03-02 10:30,suspend",
            ],
        ),
    ] {
        let (work, length) = hours(headers, rows);
        assert_close(work, 2.5);
        assert_close(length, 2.5);
    }
}

#[test]
fn a_log_of_which_more_than_half_is_unusable_is_refused() {
    let backwards = |count: usize| {
        at_the_saw(
            [(0.0, 1.0), (2.0, 2.0)]
                .into_iter()
                .chain(vec![(5.0, 4.0); count]),
        )
    };
    backwards(2).assert_tells("an end before its start: rows 4 and 5");
    backwards(3).assert_refused("only 2 of its 5 rows are bookings. Row 5, for one");
    at_the_saw([(0.0, 1.0)])
        .and("Booking", "Order,WorkCentre,Start,End\n1,Saw,1,2")
        .assert_refused("a second log");
}

#[test]
fn machines_are_the_bookings_that_overlap_for_more_than_a_slip() {
    let overlapping = |hours: f64| {
        at_the_saw([
            (0.0, 50.0),
            (50.0, 100.0),
            (10.0, 10.0 + hours),
            (20.0, 20.0),
        ])
        .station("Saw")
        .machines
    };
    assert_eq!(overlapping(0.15), 1);
    assert_eq!(overlapping(0.25), 2);
    assert_eq!(
        at_the_saw([(0.0, 3.0), (1.0, 4.0), (2.0, 5.0), (6.0, 7.0)])
            .station("Saw")
            .machines,
        3
    );
}

#[test]
fn a_station_that_booked_more_hours_than_its_machines_have_gets_another() {
    let full =
        |orders: u32| at_the_saw((0..orders).map(|order| (f64::from(order), f64::from(order + 1))));
    assert_eq!(full(20).station("Saw").machines, 1);
    full(20).assert_silent_on("got more machines");
    assert_eq!(full(21).station("Saw").machines, 2);
    full(21).assert_tells("\"Saw\" booked more hours");
}

/// Bookings of a quarter of an hour, so many times in each of these hours of the week, for two weeks.
fn week_of(hours: impl Fn(u32) -> u32) -> String {
    let quarters = (0..2 * 168 * 4)
        .flat_map(|quarter| vec![f64::from(quarter) / 4.0; hours(quarter / 4 % 168) as usize]);
    let network = at_the_saw(quarters.map(|start| (start, start + 0.25))).network();
    network.week_of(None).texts().join("; ")
}

#[test]
fn the_shop_is_closed_where_many_bookings_were_to_be_expected_and_none_came() {
    let is_day = |hour: u32| hour < 5 * 24 && (6..14).contains(&(hour % 24));
    assert_eq!(
        week_of(|hour| u32::from(is_day(hour))),
        "Mon-Fri 06:00-14:00"
    );
    // An hour's break would have had 12 starts and ends.
    assert_eq!(
        week_of(|hour| u32::from(is_day(hour) && hour % 24 != 9)),
        "Mon-Fri 06:00-09:00; Mon-Fri 10:00-14:00"
    );
    // One hour on Saturday is a stray, and two are an opening.
    assert_eq!(
        week_of(|hour| u32::from(is_day(hour) || hour == 128)),
        "Mon-Fri 06:00-14:00"
    );
    assert_eq!(
        week_of(|hour| u32::from(is_day(hour) || hour / 2 == 64)),
        "Mon-Fri 06:00-14:00; Sat 08:00-10:00"
    );
}

#[test]
fn a_few_bookings_among_very_many_do_not_open_the_shop() {
    let with_days_of = |count: u32| {
        week_of(|hour| {
            if (6..9).contains(&hour) {
                count
            } else {
                u32::from((9..11).contains(&hour))
            }
        })
    };
    assert_eq!(with_days_of(25), "Mon 06:00-09:00");
    assert_eq!(with_days_of(15), "Mon 06:00-11:00");
}

#[test]
fn a_sparse_or_short_log_counts_as_always_open() {
    let sparse = at_the_saw(
        (0..12)
            .map(|order| 29.0 * f64::from(order))
            .map(|start| (start, start + 1.0)),
    );
    let short = at_the_saw(
        (0..200)
            .map(|order| 24.0 * f64::from(order % 5))
            .map(|start| (start, start + 0.1)),
    );
    for mapped in [sparse, short] {
        assert_close(mapped.network().week_of(None).hours(), 168.0);
    }
}

#[test]
fn work_outside_the_given_hours_does_not_count() {
    let mapped =
        at_the_saw([(6.0, 10.0), (180.0, 186.0)]).given("calendar: \"Mon-Fri 08:00-16:00\"");
    assert_close(mapped.applied().loads[0].load, 6.0 / 48.0);
    mapped.assert_tells("40.0% of the booked time lies outside");
    mapped.assert_silent_on("guessed");
}

#[test]
fn a_pause_of_more_than_a_week_and_half_the_log_is_a_discrepancy() {
    let on_days = |days: &[u32]| {
        at_the_saw(
            days.iter()
                .map(|&day| 24.0 * f64::from(day))
                .map(|start| (start, start + 1.0)),
        )
    };
    on_days(&[0, 7]).assert_silent_on("pause:");
    on_days(&[0, 1, 9]).assert_tells("pause: No booking starts between 2026-03-03 and 2026-03-11");
    on_days(&[0, 5, 10, 20]).assert_silent_on("pause:");
    on_days(&[0, 5, 10, 21]).assert_tells("pause:");
}
