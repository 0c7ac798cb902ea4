use super::written::{bookings, saw_and_mill};
use crate::solve::tests::assert_near;
use crate::support::control::Control;

#[test]
fn the_model_delivers_as_the_shop_did_and_as_it_went_on_to() {
    let check = saw_and_mill(6.0)
        .applied()
        .against_history(&Control::default())
        .unwrap();
    // Two M/M/1 stations: 0.3 / 0.7 and 0.7 / 0.3.
    let truth = 0.3 / 0.7 + 6.0 + 0.7 / 0.3;
    let holdout = check.history.holdout.unwrap();
    for time in [
        check.history.time.total(),
        check.modelled().unwrap(),
        holdout.logged,
        holdout.modelled.unwrap(),
    ] {
        assert_near(time, truth, 0.1);
    }
    assert_near(check.history.time.work, 1.0, 0.05);
    assert_near(check.history.time.unexplained, 6.0, 0.1);
    assert_near(holdout.orders.into(), 1_000.0, 0.1);
    assert!(check.findings()[2].contains("Most lies before \"Mill\""));
}

#[test]
fn the_model_of_two_thirds_knows_nothing_of_the_last() {
    let row = |order: u32| {
        let start = 4.0 * f64::from(order);
        (
            order,
            "Pin",
            "Saw",
            start,
            start + if order < 60 { 1.0 } else { 2.0 },
        )
    };
    let mapped = bookings(&(0..90).map(row).collect::<Vec<_>>()).always_open();
    let holdout = mapped
        .applied()
        .against_history(&Control::default())
        .unwrap()
        .history
        .holdout
        .unwrap();
    assert_eq!((holdout.orders, holdout.logged), (30, 2.0));
    assert_near(holdout.modelled.unwrap(), 1.0, 0.03);
}

#[test]
fn a_long_delay_in_a_shop_that_closes_is_not_counted_twice() {
    // Every order lies between one and nine open hours, in a shop that works eight a day.
    let clock = |open: f64| {
        168.0 * (open / 40.0).floor() + 24.0 * (open % 40.0 / 8.0).floor() + 8.0 + open % 8.0
    };
    let rows = (0..400).flat_map(|order| {
        let start = 1.1 * f64::from(order);
        let later = start + 1.1 + f64::from(order * 7 % 9);
        [
            (order, "Pin", "Saw", clock(start), clock(start + 0.05)),
            (order, "Pin", "Mill", clock(later), clock(later + 0.05)),
        ]
    });
    let mapped = bookings(&rows.collect::<Vec<_>>()).given("calendar: \"Mon-Fri 08:00-16:00\"");
    let check = mapped
        .applied()
        .against_history(&Control::default())
        .unwrap();
    // An open hour is 168 / 40 by the clock.
    assert_near(check.modelled().unwrap(), 5.15 * 168.0 / 40.0, 0.1);
}
