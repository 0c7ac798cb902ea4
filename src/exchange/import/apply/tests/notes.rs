//! What an import says that it read, assumed and found.

use super::mapped::{Mapped, PINS, steps, table};

fn step(headers: &str, cells: &str) -> Mapped {
    steps(&format!(
        "Product,WorkCentre,Demand /hour,{headers}\nPin,Saw,6,{cells}"
    ))
    .given("lot_size: 1")
}

#[test]
fn each_column_is_told_with_its_unit_and_what_it_is_for() {
    steps(PINS).assert_tells(
        "Read: \"Product\" as product, \"WorkCentre\" as work centre, \"Time Minute\" as time in minutes for one piece \
         and \"Demand /hour\" as demand per hour. A piece passes all its rows in turn.",
    );
    for (headers, cells, words) in [
        (
            "Time Minute,BaseQuantity",
            "3,2",
            "minutes for the base quantity",
        ),
        (
            "Time Minute basis=Batch,LotSize",
            "3,2",
            "minutes for the lot size in its row",
        ),
        ("Time Minute basis=Batch", "3", "minutes for one piece"),
        ("Time Minute basis=Pieces(4)", "3", "minutes for 4 pieces"),
        ("Time Minute,Basis", "3,E", "as time in minutes and"),
        ("Time Minute,Format", "3,MP", "as time in minutes and"),
        ("Time Minute unit_in='u',u", "3,s", "as time in minutes."),
        ("Time Minute,Setup Minute", "3,1", "as set-up in minutes."),
        (
            "Time Minute,Time Minute factor=1",
            "3,1",
            "\"Time Minute\" + \"Time Minute factor=1\" as time",
        ),
    ] {
        step(headers, cells).assert_tells(words);
    }
    for (header, cell) in [("Step", "1"), ("StepName", "Cut")] {
        step(&format!("Time Minute,{header}"), &format!("3,{cell}")).assert_silent_on("in turn");
    }
    let constants = r#"constants: [(role: Scv, value: "0.5"), (role: Step, value: "1")]"#;
    table(&format!("Step, {constants}"), PINS).assert_tells("and a constant \"0.5\" as scv.\n");
}

#[test]
fn what_was_assumed_is_told_for_the_stations_that_have_work() {
    let two = |headers: &str, rows: &str| {
        steps("Product,WorkCentre,Time Minute,Demand /hour,Scv\nPin,Saw,3,6,\nPin,Mill,3,6,\nPin,Lathe,3,6,0.5")
            .and("WorkCentre", &format!("WorkCentre,{headers}\n{rows}"))
    };
    let mapped = two(
        "Machines,Capacity,WaitingPlaces,Scv",
        "Saw,2,4,,0\nMill,,,3,\nIdle,,,,",
    );
    mapped.assert_tells("Assumed one machine at \"Mill\" and \"Lathe\".");
    mapped.assert_tells("Assumed unlimited room at \"Lathe\".");
    mapped.assert_tells("Assumed random process times (scv 1) at \"Mill\".");
    steps(PINS).assert_tells("Assumed one machine at every station.");
}

#[test]
fn a_note_comes_only_with_its_cause() {
    let alternatives = |time: u32| {
        step(
            "Step,Time Minute",
            &format!("1,3\nPin,Mill,6,1,{time}\nPin,Mill,6,2,3"),
        )
    };
    for (words, with, without) in [
        (
            "Priorities were read",
            step("Time Minute,Priority", "3,2"),
            steps(PINS),
        ),
        (
            "scrap lowers",
            step("Time Minute,Scrap", "3,2%"),
            step("Time Minute,Scrap", "3,0"),
        ),
        (
            "scrap lowers",
            steps(PINS).and("WorkCentre", "WorkCentre,Scrap\nSaw,2%"),
            steps(PINS),
        ),
        (
            "no calendar",
            steps(PINS).given("hours_per: {Week: 40}"),
            steps(PINS),
        ),
        (
            "no calendar",
            steps(PINS).given("hours_per: {Day: 8}"),
            steps(PINS).given("calendar: \"Mon-Sun 00:00-24:00\""),
        ),
        (
            "WIP count lots",
            steps(PINS).given("lot_size: 2"),
            steps(PINS),
        ),
        ("faster than others", alternatives(4), alternatives(3)),
        (
            "share a step are alternatives",
            alternatives(3),
            step("Step,Time Minute", "1,3\nPin,Mill,6,2,3"),
        ),
    ] {
        with.assert_tells(words);
        without.assert_silent_on(words);
    }
    alternatives(3).assert_silent_on("all needed");
}

#[test]
fn work_centres_that_the_routing_spells_otherwise_are_a_discrepancy() {
    let listing = |rows: &str| {
        step("Time Minute", "3\nPin,Mill,6,3")
            .and("WorkCentre", &format!("WorkCentre,Machines\n{rows}"))
    };
    listing("Cutter,2").assert_tells(
        "visits \"Saw\" and \"Mill\", but the work centres that are listed are \"Cutter\".",
    );
    listing("Cutter,2\nMill,1").assert_silent_on("unmatched:");
}

#[test]
fn a_stated_load_may_be_a_tenth_off() {
    let stating = |load: u32| {
        steps(PINS).and(
            "WorkCentre",
            &format!("WorkCentre,StatedLoad\nSaw,{load}%\nMill,1%"),
        )
    };
    stating(39).assert_silent_on("stated-load:");
    stating(41).assert_tells("\"Saw\" a load of 41.0%, but their times and demand give it 30.0%");
}

#[test]
fn the_loads_are_told_from_the_highest() {
    let loads = |rows: &str| step("Time Minute", rows).applied().load_summary;
    assert_eq!(
        loads("10\nPin,Mill,6,3")[0],
        "Busiest: \"Saw\" 100.0% and \"Mill\" 30.0%."
    );
    let overloaded = loads("3\nPin,Mill,6,11");
    assert!(overloaded[0].starts_with("Overloaded: \"Mill\" 110.0%."));
    assert_eq!(overloaded[1], "Then: \"Saw\" 30.0%.");
    assert!(loads("0.4")[1].contains("next to nothing"));
    assert_eq!(loads("0.6").len(), 2);

    let crewed = |time: u32| step("Time Minute,Machines,Operators", &format!("{time},3,1"));
    crewed(11).assert_tells("Overloaded: the crew \"Saw operators\" 110.0%.");
    crewed(10).assert_silent_on("Overloaded");
    steps(PINS)
        .and("WorkCentre", "WorkCentre,Machines\nIdle,1")
        .assert_silent_on("\"Idle\" 0.0%");
}

#[test]
fn the_busiest_stations_arithmetic_is_spelt_out() {
    let weekly = |headers: &str, cells: &str| {
        steps(&format!(
            "Product,WorkCentre,Demand /week,LotSize,Time Minute,{headers}\nPin,Saw,600,{cells}"
        ))
        .given("calendar: \"Mon-Fri 08:00-16:00\"")
    };
    weekly("Setup Minute,Machines", "20,4,30,2").assert_tells(
        "At \"Saw\": 600 pieces a week × 4 min + 30 lots a week × 30 min = 55 h of 80.",
    );
    weekly("LoadSize", "1,12,6").assert_tells("100 full loads a week × 12 min = 20 h of 40.");
    weekly("Mtbf Hour,Mttr Hour", "1,2,10,1").assert_tells("× 2 min + repairs = 22 h of 40.");
    steps(&PINS.replace("/hour", "/2-hours"))
        .assert_tells("6 pieces in 2 hours × 3 min = 0.3 h of 2.");
    step("Time Second", "6\nPin,Saw,6,12\nPin,Saw,6,18\nPin,Saw,6,24")
        .assert_tells("6 pieces an hour × 0.4 min + 6 pieces an hour × 0.3 min + 6 pieces an hour × 0.2 min + 1 more = 0.1 h of 1.");
}
