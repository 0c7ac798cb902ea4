use super::super::mapped::{Mapped, assert_close};
use super::written::{at, at_the_saw, bookings, log};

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
    // An hour's break would have had 80 starts and ends.
    assert_eq!(
        week_of(|hour| u32::from(is_day(hour) && hour % 24 != 9)),
        "Mon-Fri 06:00-09:00; Mon-Fri 10:00-14:00"
    );
    // One hour on Saturday is a stray, and two are an opening.
    assert_eq!(
        week_of(|hour| u32::from(is_day(hour) || hour == 126)),
        "Mon-Fri 06:00-14:00"
    );
    assert_eq!(
        week_of(|hour| u32::from(is_day(hour) || hour / 2 == 63)),
        "Mon-Fri 06:00-14:00; Sat 06:00-08:00"
    );
}

#[test]
fn a_few_bookings_among_very_many_do_not_open_the_shop() {
    let with_days_of = |count: u32| {
        week_of(|hour| match hour % 24 {
            6..14 if hour < 48 => count,
            14..18 if hour < 48 => 1,
            _ => 0,
        })
    };
    assert_eq!(with_days_of(25), "Mon-Tue 06:00-14:00");
    assert_eq!(with_days_of(5), "Mon-Tue 06:00-18:00");
}

#[test]
fn a_night_shift_and_a_short_friday_are_found() {
    assert_eq!(
        week_of(|hour| u32::from((hour + 2) % 24 < 8 && (hour + 2) % 168 < 120)),
        "Sun-Thu 22:00-06:00"
    );
    let is_open = |hour: u32| (7..16).contains(&(hour % 24)) && hour < 4 * 24 + 12;
    assert_eq!(
        week_of(|hour| u32::from(is_open(hour))),
        "Mon-Thu 07:00-16:00; Fri 07:00-12:00"
    );
}

#[test]
fn a_sparse_log_and_one_without_times_of_day_count_as_always_open() {
    let sparse = at_the_saw(
        (0..12)
            .map(|order| 29.0 * f64::from(order))
            .map(|start| (start, start + 1.0)),
    );
    let at_midnight = at_the_saw(
        (0..200)
            .map(|order| 24.0 * f64::from(order % 5))
            .map(|start| (start, start + 0.1)),
    );
    for mapped in [sparse, at_midnight] {
        assert_close(mapped.network().week_of(None).hours(), 168.0);
    }
}

/// Half an hour at the saw in every hour of these days, and the same at the booth from 6:00 to 14:00.
fn saw_and_booth(days: u32) -> Mapped {
    let booking = |order: u32, station, hour: u32| {
        (
            order,
            "Pin",
            station,
            f64::from(hour),
            f64::from(hour) + 0.75,
        )
    };
    let saw = (0..24 * days).map(|hour| booking(hour, "Saw", hour));
    let booth = (0..24 * days)
        .filter(|hour| (6..14).contains(&(hour % 24)))
        .map(|hour| booking(9_000 + hour, "Booth", hour));
    bookings(&saw.chain(booth).collect::<Vec<_>>())
}

#[test]
fn a_station_that_keeps_other_hours_gets_its_own_unless_a_calendar_is_given() {
    let hours = |mapped: Mapped| {
        mapped
            .network()
            .week_of(mapped.station("Booth").calendar.as_ref())
            .texts()
    };
    assert_eq!(hours(saw_and_booth(10)), ["Mon-Sun 06:00-14:00"]);
    assert_eq!(hours(saw_and_booth(4)), ["Mon-Sun 00:00-24:00"]);
    assert_eq!(
        hours(saw_and_booth(10).always_open()),
        ["Mon-Sun 00:00-24:00"]
    );
    assert_eq!(saw_and_booth(10).station("Saw").calendar, None);
}

#[test]
fn work_pauses_over_a_night_that_it_spans_and_overtime_counts() {
    let hours_with = |start: f64, end: f64| {
        let quarters = (0..10 * 96)
            .filter(|quarter| (32..64).contains(&(quarter % 96)))
            .map(|quarter| f64::from(quarter) / 4.0);
        let usual = (0..)
            .zip(quarters)
            .map(|(order, start)| (order, "Pin", "Saw", start, start + 0.25));
        let mapped = bookings(
            &usual
                .chain([(9_000, "Nut", "Mill", start, end)])
                .collect::<Vec<_>>(),
        );
        mapped.product("Nut").operations[0].time
    };
    // Open from 8:00 to 16:00.
    assert_close(hours_with(15.0, 33.0), 2.0);
    assert_close(hours_with(15.0, 18.0), 3.0);
    assert_close(hours_with(6.0 + 24.0, 33.0), 3.0);
    assert_close(hours_with(15.0, 31.0), 1.0);
    assert_close(hours_with(19.0, 21.0), 2.0);
}

#[test]
fn releases_at_midnight_keep_their_own_hours() {
    let row = |order: u32| {
        let day = 24.0 * f64::from(order / 8);
        let start = day + 8.0 + f64::from(order % 8);
        format!(
            "{order},Pin,Saw,{},{},{}",
            at(day),
            at(start),
            at(start + 0.75)
        )
    };
    let mapped = log(
        "Order,Product,WorkCentre,Release,Start,End",
        &(0..160).map(row).collect::<Vec<_>>(),
    );
    let hours = mapped
        .network()
        .week_of(mapped.product("Pin").calendar.as_ref());
    assert!(hours.is_open(0) && hours.hours() <= 7.0, "{hours:?}");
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
fn a_pause_of_eight_usual_steps_is_no_time_without_demand() {
    let on_days = |days: &[u32]| {
        at_the_saw(
            days.iter()
                .map(|&day| 24.0 * f64::from(day))
                .map(|start| (start, start + 1.0)),
        )
    };
    assert_close(
        on_days(&[0, 1, 8, 9]).product("Pin").demand,
        4.0 / (9.0 * 24.0 + 1.0),
    );
    let paused = on_days(&[0, 1, 9, 10]);
    assert_close(paused.product("Pin").demand, 4.0 / 50.0);
    paused.assert_tells("Nothing was booked from 2026-03-03 01:00 to 2026-03-11");
    on_days(&[0, 5, 10, 49]).assert_silent_on("Nothing was booked");
}
