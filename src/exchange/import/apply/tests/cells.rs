//! One cell as a time, a count, a share or an amount.

use super::mapped::{Mapped, PINS, assert_close, steps, table};
use crate::exchange::import::cells::{CellValue, Moment};
use crate::model::WhenFull;

/// The last cell of a step of three minutes, in a shop that counts in minutes.
fn cell(header: &str, text: &str) -> Mapped {
    steps(&format!(
        "Product;WorkCentre;Time Minute;Demand /hour;{header}\nPin;Saw;3;6;{text}"
    ))
    .given("lot_size: 1")
}

fn of_station(header: &str, text: &str) -> Mapped {
    steps(PINS).and("WorkCentre", &format!("WorkCentre;{header}\nSaw;{text}"))
}

#[test]
fn a_time_reads_in_every_usual_spelling() {
    for (header, text, minutes) in [
        ("Setup Hour", "1.5", 90.0),
        ("Setup Hour", "45 s", 0.75),
        ("Setup Hour", "5 m", 5.0),
        ("Setup Second", "2 h 30 min", 150.0),
        ("Setup Minute", "2:05:30", 125.5),
        ("Setup Hour", "3:20", 200.0),
        ("Setup Minute", "3:45", 3.75),
        ("Setup Minute", "１２", 12.0),
        ("Setup Minute factor=0.25", "8", 2.0),
        ("Setup Minute factor=4", "8", 32.0),
        ("Setup Minute factor=4", "8 min", 8.0),
        ("Setup CalendarDay", "2", 2880.0),
        ("Setup", "0", 0.0),
    ] {
        assert_close(cell(header, text).operation().setup, minutes);
    }
}

#[test]
fn what_is_no_time_is_refused() {
    for text in [
        "-1",
        "-1 min",
        "3 apples",
        "3 min/lot",
        "3 pcs/h",
        "3 per h",
        "1 h 30",
        "1:60:00",
        "1:00:60",
        "1:60",
        "-1:30",
        "inf:30",
    ] {
        cell("Setup Minute", text).assert_refused("must be a time");
        cell("Setup Hour", text).assert_refused("must be a time");
    }
    cell("Setup", "3:20").assert_refused("may be hours and minutes");
    cell("Setup", "3").assert_refused("has no unit");
    cell("Setup Week", "3").assert_refused("\"Setup Week\" needs the working hours in a week");
}

#[test]
fn a_day_is_a_working_day_where_its_hours_are_known_and_else_a_whole_one() {
    let unknown = cell("Setup Day", "0.5");
    assert_close(unknown.operation().setup, 720.0);
    unknown.assert_tells("a day was taken as 24 h");
    let known = cell("Setup Day", "0.5").given("hours_per: {Day: 8}");
    assert_close(known.operation().setup, 240.0);
    known.assert_silent_on("24 h");
}

#[test]
fn a_workbooks_short_clock_is_hours_and_minutes_unless_the_header_says_otherwise() {
    let clock = |header, seconds| cell(header, "x").with_cell(4, CellValue::ShortClock(seconds));
    assert_close(clock("Setup Hour", 5400.0).operation().setup, 90.0);
    assert_close(clock("Setup Minute", 0.0).operation().setup, 0.0);
    clock("Setup Minute", 5400.0).assert_refused("may be hours and minutes");
}

#[test]
fn a_formula_without_a_value_and_a_date_are_no_number_and_no_name() {
    for column in [0, 4] {
        let with = |value| cell("Setup Minute", "x").with_cell(column, value);
        with(CellValue::Formula).assert_refused("saved without its value");
        with(CellValue::Date(Moment(1e6))).assert_refused("but it must be");
    }
    steps(&PINS.replace("Saw", "#REF!")).assert_refused("not an error value");
}

#[test]
fn only_a_column_that_the_shop_can_do_without_is_optional() {
    let is_optional = |mapped: Mapped| mapped.error().cell.unwrap().is_optional;
    assert!(is_optional(cell("Setup Minute", "x")));
    assert!(is_optional(cell("Step", "x")));
    assert!(!is_optional(steps(&PINS.replace(",3,", ",x,"))));
    assert!(!is_optional(steps(&PINS.replace(",6", ",x"))));
    assert!(!is_optional(steps(&PINS.replace("Saw", "#REF!"))));
}

#[test]
fn counts_are_whole_and_have_no_unit() {
    assert_eq!(of_station("Machines", "1").station("Saw").machines, 1);
    for text in ["0", "1.5", "2 min", "2 apples", "2 per hour"] {
        of_station("Machines", text).assert_refused("a whole number above 0");
    }
    for (text, capacity) in [("0", Some(1)), ("4", Some(5)), ("Unlimited", None)] {
        let saw = of_station("WaitingPlaces", text).station("Saw");
        assert_eq!(saw.capacity, capacity);
    }
    for text in ["-1", "1.5"] {
        of_station("WaitingPlaces", text).assert_refused("a whole number");
    }
    cell("BaseQuantity", "0").assert_refused("a number above 0");
    for text in ["1.5", "1000000000"] {
        cell("Priority", text).assert_refused("a whole number");
    }
}

#[test]
fn a_share_is_a_fraction_or_a_percentage() {
    for text in ["0.2", "20%"] {
        assert_close(cell("Scrap", text).operation().scrap.unwrap(), 0.2);
    }
    let formatted = cell("Scrap", "x").with_cell(4, CellValue::Percent(0.2));
    assert_eq!(formatted.operation().scrap, Some(0.2));
    for text in ["-0.2", "-20%", "2 min"] {
        cell("Scrap", text).assert_refused("a share");
    }
    cell("Scrap", "1").assert_refused("less than 100%");
}

#[test]
fn a_factor_above_three_is_a_percentage() {
    for (text, factor) in [("85", 0.85), ("85%", 0.85), ("0.85", 0.85), ("3", 3.0)] {
        assert_close(
            of_station("Efficiency", text).station("Saw").efficiency,
            factor,
        );
    }
    of_station("Efficiency", "0").assert_refused("above 0");
}

#[test]
fn money_may_have_a_currency_and_a_sign() {
    for (text, margin) in [("€ 12.5", 12.5), ("12 USD", 12.0), ("$-3", -3.0)] {
        assert_close(cell("Margin", text).product("Pin").margin, margin);
    }
    let priced = cell("Price;UnitCost", "12;5");
    assert_close(priced.product("Pin").margin, 7.0);
}

#[test]
fn a_demand_may_name_its_own_period_and_nothing_else() {
    let demand = |text: &str| steps(&PINS.replace(",6", &format!(",{text}")));
    assert_close(demand("0.1 per minute").hourly_demand(), 6.0);
    for text in ["-6", "6 min", "6 apples", "6 per lot"] {
        demand(text).assert_refused("a number of 0 or more");
    }
    steps(&PINS.replace(" /hour", "")).assert_refused("\"Demand\" does not say per what time");
    table("Origin, across: (role: Flow)", "From,mill\nIn,5")
        .assert_refused("\"From / To\" does not say per what time");
}

#[test]
fn a_row_says_what_an_order_does_at_a_full_station() {
    for (text, when_full) in [
        ("Lose", WhenFull::Lose),
        ("waits", WhenFull::Wait),
        ("Queue", WhenFull::Queue),
    ] {
        assert_eq!(cell("WhenFull", text).product("Pin").when_full, when_full);
    }
}

#[test]
fn a_point_before_three_digits_is_decimal_between_commas_or_where_other_rows_show_it() {
    assert_close(steps(&PINS.replace(",3,", ",1.500,")).operation().time, 1.5);
    let rows = |other: &str| {
        steps(&format!(
            "Product;WorkCentre;Time Second;Demand /hour\nPin;Saw;1.500;1\nBolt;Saw;{other};1"
        ))
    };
    rows("2").assert_refused("decimal mark or a thousands separator");
    assert_close(rows("2.5").operation().time, 1.5);
    assert_close(rows("2,5").operation().time, 1500.0);
    steps(&format!("{PINS},5")).assert_refused("\"5\" stands beyond the last header");
}
