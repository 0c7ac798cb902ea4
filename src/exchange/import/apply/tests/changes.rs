//! Tables that change a shop which is there already.

use super::mapped::{Mapped, PINS, assert_close, steps, table};

const SHOP: &str = r#"stations: [(name: "Saw"), (name: "Mill"), (name: "Lathe")],
    products: [
        (name: "Pin", demand: 2.0, lot_size: 4, operations: [
            (station: "Saw", time: 0.01, setup: 0.5),
            (station: "Mill", time: 0.02),
            (station: "Saw", time: 0.03, setup: 0.25)]),
        (name: "Bolt", demand: 1.0, operations: [(station: "Mill", time: 0.1)])]"#;

fn corrected(row: &str) -> Mapped {
    steps(&format!(
        "Product,Step,WorkCentre,Time Hour,MoveTime Hour\n{row}"
    ))
    .given("merge: Steps")
    .changing(SHOP)
}

/// Each as "station time set-up travel".
fn routing(mapped: &Mapped) -> Vec<String> {
    let pin = mapped.product("Pin");
    let text = |step: &crate::model::Operation| {
        format!(
            "{} {} {} {}",
            step.station, step.time, step.setup, step.travel
        )
    };
    pin.operations.iter().map(text).collect()
}

#[test]
fn a_row_corrects_the_only_step_at_its_station_or_the_one_with_its_number() {
    assert_eq!(
        routing(&corrected("Pin,77,Mill,0.05,2")),
        ["Saw 0.01 0.5 0", "Mill 0.05 0 0", "Saw 0.03 0.25 2"]
    );
    for number in [3, 30] {
        assert_eq!(
            routing(&corrected(&format!("Pin,{number},Saw,0.05,")))[2],
            "Saw 0.05 0.25 0"
        );
    }
    assert_eq!(
        routing(&corrected("Pin,20,Lathe,0.05,"))[1],
        "Lathe 0.05 0 0"
    );
    corrected("Pin,20,Saw,0.05,").assert_refused("no step at \"Saw\" that this row could correct");
}

#[test]
fn as_many_steps_as_the_product_has_replace_its_routing() {
    let mapped = corrected("Pin,5,Lathe,0.1,\nPin,6,Lathe,0.2,\nPin,7,Mill,0.3,");
    assert_eq!(
        routing(&mapped),
        ["Lathe 0.1 0 0", "Lathe 0.2 0 0", "Mill 0.3 0 0"]
    );
}

#[test]
fn a_set_up_of_zero_clears_the_old_one_and_an_empty_cell_keeps_it() {
    let with = |setup: &str| {
        steps(&format!(
            "Product,WorkCentre,Time Hour,Setup Hour\nPin,Saw,0.1,{setup}"
        ))
        .changing(SHOP)
    };
    assert_eq!(routing(&with("0")), ["Saw 0.1 0 0"]);
    assert_eq!(routing(&with("")), ["Saw 0.1 0.5 0"]);
    assert_close(with("").hourly_demand(), 2.0);
    assert_close(with("").given("demand: \"3\"").hourly_demand(), 3.0);
}

#[test]
fn products_that_new_routings_no_longer_order_go_unless_the_mapping_keeps_them() {
    steps(PINS)
        .changing(SHOP)
        .assert_tells("nobody orders them now: \"Bolt\".");
    let kept = steps(PINS).given("merge: Routings").changing(SHOP);
    assert_close(kept.product("Bolt").demand, 1.0);
    kept.assert_silent_on("Assumed");
    let new_demand = table("Product", "Product,Demand /hour\nPin,5").changing(SHOP);
    assert_close(new_demand.product("Bolt").demand, 1.0);
}

#[test]
fn a_work_centres_set_up_holds_for_the_steps_there_that_have_none() {
    let mapped = table("WorkCentre", "WorkCentre,Setup Hour\nSaw,2\nMill,1").changing(SHOP);
    assert_eq!(
        routing(&mapped),
        ["Saw 0.01 0.5 0", "Mill 0.02 1 0", "Saw 0.03 0.25 0"]
    );
    let elsewhere = table("WorkCentre", "WorkCentre,Setup Hour\nLathe,2").changing(SHOP);
    assert_eq!(routing(&elsewhere)[1], "Mill 0.02 0 0");
    table("WorkCentre", "WorkCentre,Machines\nLathe,many")
        .changing(SHOP)
        .assert_refused("\"many\"");
}

#[test]
fn new_flows_replace_the_routes_from_their_stations_and_keep_a_sources_other_fields() {
    let line = r#"stations: [(name: "Saw", rate: 9.0), (name: "Mill", rate: 9.0)],
        routes: [(from: "Saw", to: "Mill", probability: 0.5), (from: "Mill", to: "Saw", probability: 0.1)],
        sources: [(name: "In", to: "Mill", rate: 1.0, due: 5.0), (name: "Old", to: "Saw", rate: 1.0)]"#;
    let changed = |rows: &str, merge: &str| {
        table("Route", &format!("From,To,Share\n{rows}"))
            .and("WorkCentre", "WorkCentre,Machines\nSaw,1\nMill,1")
            .given(&format!("merge: {merge}, demand: \"3\""))
            .changing(line)
            .network()
    };
    let whole = changed("In,Saw,1\nSaw,Mill,0.8", "Products");
    let shares: Vec<f64> = whole.routes.iter().map(|route| route.probability).collect();
    assert_eq!(shares, [0.1, 0.8]);
    let [source] = &whole.sources.raw[..] else {
        panic!("{:?}", whole.sources)
    };
    assert_eq!(
        (source.to.as_deref(), source.rate, source.due),
        (Some("Saw"), 3.0, Some(5.0))
    );
    assert_eq!(changed("In,Saw,1", "Routings").sources.len(), 2);
    assert_eq!(changed("Saw,Mill,0.8", "Routings").sources.len(), 2);
    assert_eq!(
        &*changed("Saw,Mill,0.8", "Products").sources[0].name,
        "Demand"
    );
}

#[test]
fn efficiency_that_is_in_a_shops_times_is_neither_counted_twice_nor_lost_without_a_word() {
    let folded = format!("notes: [\"Times were divided by efficiency.\"], {SHOP}");
    for role in ["Efficiency", "Availability"] {
        let centres = format!("WorkCentre,{role}\nSaw,80");
        table("WorkCentre", &centres)
            .changing(&folded)
            .assert_tells("would count twice");
        let both = steps(PINS).and("WorkCentre", &centres).changing(&folded);
        assert!(both.network().notes.is_empty());
    }
    steps(PINS)
        .changing(&folded)
        .assert_tells("the new times would lose it");
}
