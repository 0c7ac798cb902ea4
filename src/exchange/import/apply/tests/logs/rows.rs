use super::super::mapped::{assert_close, table};
use super::written::{at, at_the_saw, log};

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
        ("Start Second,End Second", &["20260302,20269302"]),
        ("End,Time", &["2026-03-02 08:00,0 days 02:30:00"]),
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
    table("Booking", "Order,WorkCentre,End\n1,Saw,2026-03-02 08:00")
        .assert_refused("one time only");
}

#[test]
fn events_are_paired_in_any_order_and_a_lost_end_upsets_no_other_booking() {
    let text = "Order,WorkCentre,End Hour,Event,Time Hour\n1,Saw,9,out,?\n1,Saw,8,in,?\n1,Saw,1,in,?\n1,Saw,0,queued,?\n\
                2,Saw,18,in,?\n2,Saw,16,out,?\n2,Saw,16,in,?\n2,Saw,15,in,?\n2,Saw,17,out,?";
    let mapped = table("Booking, events: (start: [\"in\"], end: [\"out\"])", text);
    assert_close(mapped.applied().loads[0].load, 3.0 / 9.0);
    mapped.assert_tells("no start or no end: rows 4 and 6");
    mapped.assert_tells("neither a start nor an end: row 5");
}

#[test]
fn two_tables_are_one_log_and_what_both_have_counts_once() {
    let headers = "Order,WorkCentre,Start Hour,End Hour";
    let mapped = table("Booking", &format!("{headers}\n1,Saw,0,1\n2,Saw,2,3"))
        .and("Booking", &format!("{headers}\n2,Saw,2,3\n2,Mill,3,10"));
    assert_close(mapped.applied().loads[0].load, 0.2);
    mapped.assert_tells("2 orders from day 1 00:00 to day 1 10:00");
    mapped.assert_tells("Counted once");
}

#[test]
fn without_an_order_each_booking_is_one() {
    let mapped = table(
        "Booking",
        "Product,WorkCentre,Start Hour,End Hour\nPin,Saw,0,1\nPin,Saw,3,4",
    );
    assert_close(mapped.product("Pin").demand, 0.5);
    mapped.assert_tells("each booking is an order of its own");
}
