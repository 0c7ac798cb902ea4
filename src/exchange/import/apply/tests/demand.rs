//! Orders, their dates, and lot sizes.

use super::mapped::{Mapped, PIN_ROUTING, PINS, assert_close, steps};

fn orders(kind: &str, text: &str) -> Mapped {
    steps(PIN_ROUTING).and(kind, text)
}

/// Ten pins on each of these days of 2026, in a week of 40 hours. The 2nd of March is a Monday.
fn dated(fields: &str, days: &[&str]) -> Mapped {
    let rows: Vec<String> = days
        .iter()
        .map(|day| format!("Pin,10,2026-{day}"))
        .collect();
    orders(
        &format!("OrderLine{fields}"),
        &format!("Product,Quantity,Date\n{}", rows.join("\n")),
    )
}

const WEEK: &str = "hours_per: {Week: 40}";

#[test]
fn lines_add_up_and_periods_average() {
    let lines = orders("OrderLine", "Product,Quantity /hour\nPin,2\nPin,4\nPin,0");
    assert_close(lines.hourly_demand(), 6.0);
    assert_eq!(lines.product("Pin").lot_size, 3);
    lines.assert_tells("The lines of \"Pin\" were added up.");

    let down = orders(
        "Product",
        "Product,Period,Demand /hour\nPin,1,2\nPin,2,4\nPin,3,9",
    );
    assert_close(down.hourly_demand(), 5.0);
    assert_eq!(down.product("Pin").lot_size, 1);
    down.assert_tells("demand is the mean of 3 periods");

    let across = orders("Product", "Product,Demand /hour,Demand /2-hours\nPin,2,8");
    assert_close(across.hourly_demand(), 3.0);
    across.assert_tells("the mean of \"Demand /hour\" and \"Demand /2-hours\"");

    let single = orders("Product", "Product,Demand /hour,LotSize\nPin,2,0");
    single.assert_silent_on("the mean of");
    single.assert_silent_on("added up");
    let beside_the_routings = steps(PINS).and("Product", "Product,Demand /hour\nPin,2");
    assert_close(beside_the_routings.hourly_demand(), 8.0);
}

#[test]
fn dated_orders_cover_their_days_and_one_more_of_the_usual_gaps() {
    for (days, weeks) in [
        (&["03-02", "03-09", "03-16"][..], 3.0),
        (&["03-03", "03-04", "03-05", "03-06", "03-09"], 1.0),
        (&["03-05", "03-06", "03-07"], 3.0 / 7.0),
    ] {
        let pieces = 10.0 * days.len() as f64;
        assert_close(
            dated("", days).given(WEEK).hourly_demand(),
            pieces / weeks / 40.0,
        );
    }
    let by_days = dated("", &["03-02", "03-09"]).given("hours_per: {Day: 4}");
    assert_close(by_days.hourly_demand(), 0.5);
    assert_eq!(by_days.product("Pin").lot_size, 10);
    by_days.assert_tells("from 2026-03-02 to 2026-03-09 were taken as the demand of 2 weeks");
    dated("", &["03-02"])
        .given(WEEK)
        .assert_refused("does not say per what time");
    dated("", &["03-02", "03-09"]).assert_refused("working hours in a week");
}

#[test]
fn only_orders_for_something_give_a_lot_size() {
    let text = "Product,Quantity,Date\nPin,10,2026-03-02\nPin,0,2026-03-09";
    assert_eq!(
        orders("OrderLine", text)
            .given(WEEK)
            .product("Pin")
            .lot_size,
        10
    );
    assert_eq!(
        orders("Product", text).given(WEEK).product("Pin").lot_size,
        1
    );
}

#[test]
fn orders_more_than_sixty_days_from_the_rest_can_be_left_out() {
    let with = |first: &str, last: &str| {
        dated(
            ", skip_far_orders: true",
            &[first, "05-04", "05-11", "05-18", last],
        )
        .given(WEEK)
    };
    with("03-05", "07-17").assert_silent_on("Left out");
    with("03-04", "07-17").assert_tells("other orders: 1 line of 2026-03-04.");
    with("03-05", "07-18").assert_tells("other orders: 1 line of 2026-07-18.");
    assert_close(with("03-04", "07-18").hourly_demand(), 0.25);

    let spread = |last: &str| {
        dated(
            ", skip_far_orders: true",
            &["01-01", "01-02", "04-02", last],
        )
        .given(WEEK)
    };
    spread("07-01").assert_silent_on("Left out");
    spread("07-02").assert_tells("1 line of 2026-07-02");
}

#[test]
fn the_mapping_says_which_dates_give_the_period() {
    let text =
        "Product,Quantity,Release,Due\nPin,20,2026-03-02,2026-03-16\nPin,20,2026-03-09,2026-03-30";
    for (covers, weeks) in [
        ("OrderDates", 2.0),
        ("DueDates", 4.0),
        ("FirstOrderToLastDue", 16.0 / 3.0),
    ] {
        let mapped = orders(&format!("OrderLine, covers: {covers}"), text).given(WEEK);
        assert_close(mapped.hourly_demand(), 1.0 / weeks);
    }
}

#[test]
fn the_time_allowed_is_on_the_models_clock() {
    let text = "Product,Quantity /hour,Release,Due\nPin,1,2026-03-02,2026-03-16\nPin,1,2026-03-02,2026-03-02";
    let hours = |given: &str| {
        orders("OrderLine", text)
            .given(given)
            .product("Pin")
            .due
            .unwrap()
            / 60.0
    };
    assert_close(hours(WEEK), 80.0);
    assert_close(hours("calendar: \"Mon-Fri 08:00-16:00\""), 336.0);

    let stated = |unit: &str, time: u32| {
        let text = format!("Product,Demand /hour,Due {unit}\nPin,1,{time}");
        let mapped = orders("Product", &text).given("calendar: \"Mon-Fri 08:00-16:00\"");
        mapped.product("Pin").due
    };
    assert_close(stated("Week", 2).unwrap() / 60.0, 336.0);
    assert_close(stated("Hour", 2).unwrap(), 120.0);
    assert_eq!(stated("Hour", 0), None);
}

#[test]
fn dates_that_run_over_twice_the_stated_period_are_a_discrepancy() {
    let until = |period: &str, day: &str| {
        let text = format!("Product,Quantity /{period},Date\nPin,1,2026-03-02\nPin,1,2026-{day}");
        orders("OrderLine", &text).given("hours_per: {Week: 40, Day: 8}")
    };
    for (period, last_within, beyond) in [
        ("3-weeks", "04-13", "04-14"),
        ("15-days", "04-13", "04-14"),
        ("day", "03-16", "03-17"),
    ] {
        until(period, last_within).assert_silent_on("order-dates:");
        until(period, beyond).assert_tells(&format!("run from 2026-03-02 to 2026-{beyond}"));
    }
}

#[test]
fn a_set_up_needs_a_lot_size_from_somewhere() {
    let with_setup = |header: &str| {
        steps(&format!(
            "Product,WorkCentre,Time Minute,Demand /hour,{header}\nPin,Saw,3,6,5"
        ))
    };
    for header in ["Setup Minute", "FixedTime Minute"] {
        with_setup(header).assert_refused("no lot size");
    }
    let every_two_hours = with_setup("Setup Minute").given("lots_every: \"2 hours\"");
    assert_eq!(every_two_hours.product("Pin").lot_size, 12);

    let in_lots = || steps(&PINS.replace("/hour", "/hour basis=Lot"));
    in_lots().assert_refused("no lot size");
    assert_close(in_lots().given("lot_size: 3").hourly_demand(), 18.0);
}

#[test]
fn a_takt_gives_the_demand_or_is_held_against_it() {
    let with_takt = |rows: &str| {
        steps(&format!(
            "Product,WorkCentre,Time Minute,Demand /hour,Takt Minute\n{rows}"
        ))
    };
    assert_close(with_takt("Pin,Saw,3,,5").hourly_demand(), 12.0);
    with_takt("Pin,Saw,3,6,10.9").assert_silent_on("takt:");
    with_takt("Pin,Saw,3,6,12")
        .assert_tells("takt of 720 s, but the demand and the working time give 600 s");
    // That of the whole line, and that of each product.
    with_takt("Pin,Saw,3,6,4\nBolt,Saw,3,9,4").assert_silent_on("takt:");
    with_takt("Pin,Saw,3,6,10\nBolt,Saw,3,3,20\nNut,Saw,3,0,1").assert_silent_on("takt:");
}

#[test]
fn a_total_may_be_two_percent_off_or_a_sum_of_subtotals() {
    let totalled = |kind: &str, rows: &str| {
        orders(kind, &format!("Product,Demand /hour\nPin,4\nPin,6\n{rows}"))
    };
    totalled("Product", "Total,10.2").assert_silent_on("total: 2");
    totalled("Product", "Total,4\nTotal,6").assert_silent_on("total: 2");
    totalled("Product", "Total,10.3").assert_tells(
        "a total of 10.3 under \"Demand /hour\", but the rows that were read add up to 10.",
    );
    for filter in [
        "skip: [(column: \"Product\", values: [\"Nut\"])]",
        "only: [(column: \"Product\", values: [\"Pin\"])]",
    ] {
        totalled(&format!("Product, {filter}"), "Total,50").assert_silent_on("gives a total");
    }
    steps(&format!("{PINS}\nTotal,,5,")).assert_tells("gives a total of 5 under \"Time Minute\"");
}

#[test]
fn a_number_matches_without_its_leading_zeros_unless_two_do() {
    let numbered = |products: &[&str]| {
        let rows: Vec<String> = products
            .iter()
            .map(|name| format!("{name},Saw,3"))
            .collect();
        steps(&format!(
            "Product,WorkCentre,Time Minute\n{}",
            rows.join("\n")
        ))
        .and("Product", "Product,Demand /hour\nP105,2\nP105,4")
    };
    let matched = numbered(&["P00105", "P15"]);
    assert_close(60.0 * matched.product("P00105").demand, 6.0);
    matched.assert_tells("without regard to leading zeros: \"P105\".");
    numbered(&["P105"]).assert_silent_on("leading zeros");
    numbered(&["P0105", "P00105"]).assert_refused("\"P105\" has a demand but no routing");
}

#[test]
fn a_shop_that_makes_nothing_is_refused_with_the_cause() {
    steps(PIN_ROUTING).assert_refused("Product \"Pin\" has no demand");
    orders("Product", "Product,Demand /hour\nBolt,2")
        .assert_refused("\"Bolt\" has a demand but no routing");
    let fed_by_a_source = orders("Source", "Source,To,Rate /hour\nIn,Mill,2")
        .and("WorkCentre", "WorkCentre,Rate /hour\nMill,4");
    fed_by_a_source.assert_tells("Left out, since nobody ordered them: \"Pin\".");
}

#[test]
fn more_than_a_quarter_of_the_pieces_without_a_routing_is_a_discrepancy() {
    let with_bolts = |bolts: u32| {
        orders(
            "Product",
            &format!("Product,Demand /minute\nPin,3\nNut,0\nBolt,{bolts}"),
        )
    };
    with_bolts(1).assert_tells("although ordered, since they have no routing: \"Bolt\".");
    with_bolts(1).assert_silent_on("unrouted:");
    with_bolts(1).assert_silent_on("as bought");
    with_bolts(2).assert_tells("unrouted: 40.0% of the ordered pieces");
}
