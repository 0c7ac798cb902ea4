use super::super::mapped::assert_close;
use super::written::{bookings, saw_and_mill};
use crate::solve::tests::assert_near;

fn delays(delay: f64) -> Vec<f64> {
    saw_and_mill(delay)
        .product("Pin")
        .operations
        .iter()
        .map(|it| it.delay)
        .collect()
}

#[test]
fn waiting_in_queues_gives_no_delay() {
    assert_eq!(delays(0.0), [0.0, 0.0]);
}

#[test]
fn a_delay_is_found_beside_the_queue_and_on_its_own_step() {
    let found = delays(6.0);
    assert_eq!(found[0], 0.0);
    assert_near(found[1], 6.0, 0.1);
}

#[test]
fn only_the_product_that_lies_has_the_delay() {
    let rows = (0..40).flat_map(|order| {
        let start = 20.0 * f64::from(order);
        let (product, lies) = if order % 2 == 0 {
            ("Door", 8.0)
        } else {
            ("Pin", 0.0)
        };
        [
            (order, product, "Booth", start, start + 0.1),
            (
                order,
                product,
                "Pack",
                start + 0.1 + lies,
                start + 0.2 + lies,
            ),
        ]
    });
    let mapped = bookings(&rows.collect::<Vec<_>>()).always_open();
    assert_near(mapped.product("Door").operations[1].delay, 8.0, 0.01);
    assert_eq!(mapped.product("Pin").operations[1].delay, 0.0);
}

#[test]
fn a_gap_between_the_bookings_of_one_visit_is_waiting_too() {
    let mapped = bookings(&[(1, "Pin", "Saw", 0.0, 0.05), (1, "Pin", "Saw", 50.05, 50.1)]);
    assert_near(mapped.operation().delay, 50.0, 1e-3);
}

#[test]
fn a_night_is_no_delay() {
    let rows = (0..4).flat_map(|order| {
        let day = 24.0 * f64::from(order);
        [
            (order, "Pin", "Saw", day + 15.0, day + 16.0),
            (order, "Pin", "Mill", day + 32.0, day + 33.0),
        ]
    });
    let mapped = bookings(&rows.collect::<Vec<_>>()).given("calendar: \"Mon-Fri 08:00-16:00\"");
    assert_close(mapped.product("Pin").operations[1].delay, 0.0);
}
