use super::super::mapped::{Mapped, assert_close};
use super::written::{bookings, on_ways};
use crate::model::Rework;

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
    mapped.assert_silent_on("Routes");
    mapped.assert_silent_on("lies outside");
}

/// Each operation's station and share.
fn shares(mapped: &Mapped, product: &str) -> Vec<(String, f64)> {
    let operations = mapped.product(product).operations;
    operations
        .iter()
        .map(|it| (it.station.to_string(), it.share))
        .collect()
}

/// Every visit takes an hour, so a station's hours are its letters.
#[track_caller]
fn assert_keeps_the_hours(ways: &[(u32, &str)]) {
    let loads = on_ways(ways).applied().loads;
    let hours = |name: &str| {
        ways.iter()
            .map(|(count, way)| f64::from(*count) * way.matches(name).count() as f64)
            .sum::<f64>()
    };
    for station in &loads {
        let in_proportion = loads[0].load * hours(&station.name) / hours(&loads[0].name);
        assert!(
            (station.load / in_proportion - 1.0).abs() < 1e-4,
            "{ways:?}: {loads:?}"
        );
    }
}

#[test]
fn a_step_that_some_orders_take_is_a_share() {
    let mapped = on_ways(&[(30, "AC"), (10, "ABC")]);
    assert_eq!(
        shares(&mapped, "Pin"),
        [("A".into(), 1.0), ("B".into(), 0.25), ("C".into(), 1.0)]
    );
    assert_close(mapped.product("Pin").operations[1].time, 1.0);
}

#[test]
fn a_repeat_that_some_orders_make_is_rework_and_one_that_all_make_is_a_step() {
    let operations = on_ways(&[(30, "ABCD"), (10, "ABCBCD")])
        .product("Pin")
        .operations;
    let reworks: Vec<_> = operations.iter().map(|it| it.rework).collect();
    // Of 50 times at C, 10 go back.
    assert_eq!(
        reworks,
        [
            None,
            None,
            Some(Rework {
                probability: 0.2,
                to: 2
            }),
            None
        ]
    );
    assert_eq!(on_ways(&[(30, "ABAC")]).product("Pin").operations.len(), 4);
}

#[test]
fn steps_that_exclude_each_other_are_two_products_or_routes_if_one_is_rare() {
    let mapped = on_ways(&[(6, "ABD"), (5, "ACD")]);
    assert_eq!(shares(&mapped, "Pin, way 2")[1], ("C".into(), 1.0));
    assert_close(mapped.given("demand: \"0.1\"").product("Pin").demand, 0.1);

    let rare = on_ways(&[(6, "ABD"), (4, "ACD")]);
    rare.assert_tells("4 orders that took no common way");
    assert_close(rare.network().sources[0].rate, 4.0 / 93.0);
    assert_close(rare.station("C").rate.unwrap(), 1.0);
}

#[test]
fn every_station_keeps_its_hours_whatever_the_ways() {
    assert_keeps_the_hours(&[(40, "ABC"), (6, "ABRBC"), (2, "ABRBRBC")]);
    assert_keeps_the_hours(&[
        (40, "ABCD"),
        (5, "ABCABCD"),
        (4, "ABCBCD"),
        (3, "AD"),
        (2, "BCD"),
        (7, "CA"),
    ]);
    assert_keeps_the_hours(&[(20, "ABACAD"), (3, "ABAD"), (3, "ABABACAD"), (1, "AEDCB")]);
}

#[test]
fn an_order_that_the_end_of_the_log_cuts_off_has_skipped_nothing() {
    let with_last = |start: f64| {
        let whole = (0..30).flat_map(|order| {
            let start = 3.0 * f64::from(order);
            [
                (order, "Pin", "A", start, start + 1.0),
                (order, "Pin", "B", start + 1.0, start + 2.0),
            ]
        });
        let rows: Vec<_> = whole
            .chain([(30, "Pin", "A", start, start + 1.0)])
            .collect();
        bookings(&rows).always_open().product("Pin").operations[1].share
    };
    assert_eq!(with_last(88.0), 1.0);
    assert_eq!(with_last(40.0), 30.0 / 31.0);
}
