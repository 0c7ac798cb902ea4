//! A row of a routing becomes an operation.

use super::mapped::{Mapped, assert_close, steps, table};

/// A step at the saw, in lots of ten, in a shop that counts in minutes.
fn step(headers: &str, cells: &str) -> Mapped {
    steps(&format!(
        "Product,WorkCentre,Demand /hour,{headers}\nPin,Saw,1,{cells}"
    ))
    .given("lot_size: 10")
}

#[track_caller]
fn assert_minutes(step: &Mapped, time: f64, setup: f64) {
    let minutes = step.network().time_unit.seconds() / 60.0;
    assert_close(step.operation().time * minutes, time);
    assert_close(step.operation().setup * minutes, setup);
}

#[test]
fn a_time_is_divided_by_all_that_it_is_for() {
    for (headers, cells, time, setup) in [
        ("Time Minute,Time Second", "3,30", 3.5, 0.0),
        ("Time Minute basis=Pieces(4),BaseQuantity", "60,5", 3.0, 0.0),
        ("Time Minute basis=Batch,LotSize", "60,20", 3.0, 0.0),
        ("Time Minute basis=Lot,FixedTime Minute", "6,3", 0.0, 9.0),
        ("Time Minute,Setup Minute,Setup Second", "3,5,30", 3.0, 5.5),
        ("Time Minute,FixedMark", "6,1", 0.0, 6.0),
        ("Time Minute,FixedMark", "6,0", 6.0, 0.0),
        ("Time Minute,Rate /hour", ",20", 3.0, 0.0),
        ("Time Minute,Rate /hour,Setup Minute", ",0,4", 0.0, 4.0),
        (
            "Time Minute,FixedTime Minute,Setup Minute,StepEfficiency",
            "3,4,5,50%",
            6.0,
            18.0,
        ),
    ] {
        assert_minutes(&step(headers, cells), time, setup);
    }
}

#[test]
fn a_basis_cell_says_what_the_time_is_for() {
    let based = |basis: &str| step("Time Minute,Basis", &format!("50,{basis}"));
    for (basis, time) in [
        ("E", 50.0),
        ("C", 0.5),
        ("M", 0.05),
        ("T", 0.005),
        ("100", 0.5),
    ] {
        assert_minutes(&based(basis), time, 0.0);
    }
    assert_minutes(&based("fixed"), 0.0, 50.0);
    for basis in ["apples", "hour"] {
        based(basis).assert_refused("what the time is for");
    }
}

#[test]
fn a_code_makes_the_number_a_time_or_a_rate() {
    let coded = |code: &str| step("Time Minute,Format", &format!("4,{code}"));
    for (code, time, setup) in [
        ("HP", 240.0, 0.0),
        ("MP", 4.0, 0.0),
        ("PH", 15.0, 0.0),
        ("PM", 0.25, 0.0),
        ("HR", 0.0, 240.0),
        ("min/lot", 0.0, 4.0),
        ("pcs/h", 15.0, 0.0),
    ] {
        assert_minutes(&coded(code), time, setup);
    }
    for code in ["XY", "min apples", "apples/h"] {
        coded(code).assert_refused("a code such as HP");
    }
}

#[test]
fn a_unit_cell_goes_before_the_columns_unit() {
    let in_unit = |unit: &str| step("Time Minute unit_in='unit',unit", &format!("4,{unit}"));
    assert_minutes(&in_unit("h"), 240.0, 0.0);
    assert_minutes(&in_unit(""), 4.0, 0.0);
    assert_minutes(&in_unit("pcs/h"), 15.0, 0.0);
    assert_minutes(&in_unit("min/lot"), 0.0, 4.0);
    in_unit("apples").assert_refused("a unit such as");
}

#[test]
fn spread_and_scrap_may_be_given_the_other_way_round() {
    let operation = step("Time Minute,Cv,Yield", "3,0.5,98%").operation();
    assert_eq!((operation.scv, operation.scrap), (Some(0.25), Some(0.02)));
    step("Time Minute,Yield", "3,102%").assert_refused("100% or less");
}

#[test]
fn a_time_for_the_lot_is_no_set_up_where_a_family_would_skip_it_or_a_load_takes_it() {
    let headers = "Time Minute,FixedTime Minute,Setup Minute";
    assert_minutes(&step(&format!("{headers},Family"), "3,20,5,Red"), 5.0, 5.0);
    assert_minutes(
        &step(&format!("{headers},LoadSize"), "3,20,5,40"),
        23.0,
        5.0,
    );
}

#[test]
fn a_rounded_lot_size_keeps_the_set_up_for_each_piece() {
    let headers = "Time Minute,FixedTime Minute,Setup Minute,LotSize";
    // Lots of 3 in place of 2.5.
    assert_minutes(&step(headers, "1,5,10,2.5"), 1.0, 18.0);
    assert_minutes(
        &step(&format!("{headers},Family"), "1,5,10,2.5,Red"),
        3.0,
        12.0,
    );
}

#[test]
fn a_move_time_leads_to_the_next_step() {
    let pin = step("Time Minute,MoveTime Minute", "3,7\nPin,Mill,1,3,9").product("Pin");
    let travel: Vec<f64> = pin.operations.iter().map(|step| step.travel).collect();
    assert_eq!(travel, [0.0, 7.0]);
}

#[test]
fn a_step_stands_twice_at_one_station_only_if_both_rows_agree() {
    let twice = |time: u32| step("Step,Time Minute", &format!("10,3\nPin,Saw,1,10,{time}"));
    assert_eq!(twice(3).product("Pin").ways().count(), 1);
    twice(4).assert_refused("step 10 of \"Pin\" stands here and, with other values");
    step("Step,Time Minute", ",3").assert_refused("\"Step\" is empty here");
}

#[test]
fn a_step_without_a_run_time_is_named() {
    let mapped = step(
        "Time Minute,Setup Minute",
        "3,\nPin,Mill,1,,5\nPin,Dock,1,0,\nPin,,1,4,",
    );
    mapped.assert_tells("Only set up: 1 step with no time, at \"Mill\".");
    mapped.assert_tells("Left out, as loading no machine: 1 step with no time, at \"Dock\".");
    mapped.assert_tells("a step with no work centre: row 5");
    steps("Product,WorkCentre\nPin,Saw").assert_refused("no column for the time");
}

#[test]
fn a_routing_without_times_takes_those_of_its_work_centres() {
    let with_centres = |row: &str| {
        steps("Product,WorkCentre,Demand /hour\nPin,Saw,1").given("lot_size: 10").and(
            "WorkCentre",
            &format!("WorkCentre,Time Minute basis=Pieces(4),BaseQuantity,Setup Minute,FixedTime Minute\n{row}"),
        )
    };
    assert_minutes(&with_centres("Saw,60,5,6,3"), 3.0, 9.0);
    with_centres("Mill,60,5,6,3").assert_refused("\"Saw\" has no process time");
    with_centres("Saw,0,5,6,3").assert_refused("above 0");
}

const ORDER_STEPS: &str = "Order,Product,Step,WorkCentre,Time Minute,Quantity /hour";

#[test]
fn a_step_for_fewer_pieces_than_the_order_has_keeps_its_hours() {
    let rows = "1,Pin,10,Saw,3,8\n1,Pin,20,Mill,6,2\n1,Pin,20,Mill,6,2\n1,Pin,30,Mill,6,2\n1,Pin,30,Saw,6,2\n1,Pin,40,Saw,5,0";
    let pin = table("OrderStep", &format!("{ORDER_STEPS}\n{rows}")).product("Pin");
    let times: Vec<f64> = pin.ways().map(|way| way.time).collect();
    assert_eq!(times, [3.0, 1.5, 1.5, 1.5, 5.0]);

    let at_station_times = table(
        "OrderStep",
        "Order,WorkCentre,Quantity /hour\nPin,Saw,8\nPin,Mill,2",
    )
    .and("WorkCentre", "WorkCentre,Time Hour\nSaw,0.1\nMill,0.2");
    assert_close(at_station_times.product("Pin").operations[1].time, 0.05);
}

#[test]
fn orders_that_take_another_way_are_a_product_of_their_own() {
    let rows = "Pin,Saw,3,6\n,Mill,2,\nPin,Saw,3,12\n,Mill,2,\n,Saw,4,3\nPin,Saw,5,9";
    let mapped = table(
        "OrderStep",
        &format!("Product,WorkCentre,Time Minute,Quantity /hour\n{rows}"),
    );
    for (name, hourly) in [("Pin", 18.0), ("Pin, way 2", 3.0), ("Pin, way 3", 9.0)] {
        assert_close(60.0 * mapped.product(name).demand, hourly);
    }
}

#[test]
fn stated_work_may_be_a_tenth_off() {
    let stating = |hours: f64| {
        let rows = format!("1,Pin,10,Saw,6,10,30,1\n1,Pin,20,Mill,3,10,,{hours}");
        table(
            "OrderStep",
            &format!("{ORDER_STEPS},Setup Minute,StatedWork Hour\n{rows}"),
        )
    };
    stating(1.2).assert_tells("adds up to 2.2 h, and the quantities and times to 2 h.");
    stating(1.2).assert_silent_on("stated-work:");
    stating(1.3).assert_tells("stated-work:");
    stating(0.8).assert_tells("stated-work:");
}
