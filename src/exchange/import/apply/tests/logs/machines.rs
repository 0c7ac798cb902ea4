use super::super::mapped::table;
use super::written::at_the_saw;

/// A hundred bookings of an hour, this far apart. So many of them run on for `late` hours more.
fn machines(apart: f64, overlapping: u32, late: f64) -> u32 {
    let span = |order: u32| {
        let start = apart * f64::from(order);
        (
            start,
            start
                + 1.0
                + if order.is_multiple_of(4) && order / 4 < overlapping {
                    late
                } else {
                    0.0
                },
        )
    };
    at_the_saw(
        (0..99)
            .map(span)
            .chain([(150.0 * apart, 150.0 * apart + 1.0)]),
    )
    .always_open()
    .station("Saw")
    .machines
}

#[test]
fn overlaps_are_slips_up_to_a_tenth_of_the_bookings_and_a_fifth_where_orders_wait() {
    assert_eq!([machines(2.0, 10, 1.5), machines(2.0, 11, 1.5)], [1, 2]);
    assert_eq!([machines(1.0, 20, 0.5), machines(1.0, 21, 0.5)], [1, 2]);
    assert_eq!(
        at_the_saw([(0.0, 3.0), (1.0, 4.0), (2.0, 5.0), (6.0, 7.0)])
            .station("Saw")
            .machines,
        3
    );
}

#[test]
fn a_named_machine_is_one_machine_and_its_slips_are_listed() {
    let mapped = table(
        "Booking",
        "Order,WorkCentre,MachineName,Start Hour,End Hour\n1,Saw,S1,0,2\n2,Saw,S1,1,3\n3,Saw,S2,8,9",
    );
    assert_eq!(mapped.station("Saw").machines, 2);
    mapped.assert_tells("1 booking began while every machine was booked, at \"Saw\". Those were taken for slips, and their hours count: row 3.");
}

#[test]
fn orders_that_share_a_machine_from_start_to_end_are_a_load() {
    let rows =
        ["1,0,4", "2,0,4", "3,0,4", "4,6,10", "5,6,10"].map(|row| format!("Pin,Oven,O1,5,{row}"));
    let mapped = table(
        "Booking",
        &format!(
            "Product,WorkCentre,MachineName,Quantity,Order,Start Hour,End Hour\n{}",
            rows.join("\n")
        ),
    );
    let batch = mapped.station("Oven").batch.unwrap();
    assert_eq!((batch.min, batch.max, mapped.operation().time), (2, 3, 4.0));
    mapped.assert_silent_on("slips");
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
