//! From-to charts and lists become routes and sources.

use super::mapped::{Mapped, assert_close, table};

const CENTRES: &str = "WorkCentre,Rate /hour\nSaw,100\nMill,100";

fn list(header: &str, rows: &str) -> Mapped {
    table("Route", &format!("From,To,{header}\n{rows}")).and("WorkCentre", CENTRES)
}

fn flows(rows: &str) -> Mapped {
    list("Flow /hour", rows)
}

/// The sources with their rates, then the routes with their shares.
#[track_caller]
fn edges(mapped: &Mapped) -> Vec<String> {
    let network = mapped.network();
    let sources = network
        .sources
        .iter()
        .map(|source| format!("{} {:.3}", source.name, source.rate));
    let routes = network
        .routes
        .iter()
        .map(|route| format!("{}>{} {:.3}", route.from, route.to, route.probability));
    sources.chain(routes).collect()
}

#[test]
fn flows_become_shares_of_what_goes_out() {
    let mapped = flows(
        "In,Saw,10\nIn,Mill,2\nSaw,Mill,6\nSaw,Scrap,3.5\nMill,Saw,0\nMill,Out,8\nShip,Saw,0",
    );
    assert_eq!(
        edges(&mapped),
        ["In to Saw 10.000", "In to Mill 2.000", "Saw>Mill 0.632"]
    );
    mapped.assert_tells("go to: \"In\", \"Scrap\", \"Out\" and \"Ship\".");
}

#[test]
fn without_doors_what_the_flows_do_not_explain_comes_from_outside_or_goes_there() {
    let mapped = flows("Saw,Mill,10\nMill,Saw,4");
    assert_eq!(
        edges(&mapped),
        ["In to Saw 6.000", "Saw>Mill 1.000", "Mill>Saw 0.400"]
    );
    mapped.assert_silent_on("outside the shop");
    assert_eq!(
        edges(&flows("Saw,Mill,10\nMill,Out,10")),
        ["In to Saw 10.000", "Saw>Mill 1.000"]
    );
    assert_eq!(
        edges(&flows("Dock,Saw,10\nSaw,Mill,4")),
        ["Dock 10.000", "Saw>Mill 0.400"]
    );
}

#[test]
fn a_stations_flows_balance_within_a_tenth() {
    let passing = |out: f64| flows(&format!("In,Saw,20\nSaw,Out,{out}"));
    for out in [18.0, 22.0] {
        assert_eq!(edges(&passing(out)), ["In 20.000"]);
    }
    for out in [17.5, 22.5] {
        passing(out).assert_refused(&format!("20 parts go into \"Saw\" but {out} come out"));
    }
    let beside_a_source = |rate: u32| {
        flows("In,Saw,6\nSaw,Out,10")
            .and("Source", &format!("Source,To,Rate /hour\nMore,Saw,{rate}"))
    };
    assert_eq!(edges(&beside_a_source(4)), ["More 4.000", "In 6.000"]);
    beside_a_source(1).assert_refused("7 parts go into");
    flows("Saw,Out,10")
        .and("Source", "Source,To,Rate /hour\nMore,Saw,4")
        .assert_refused("4 parts go into");
}

#[test]
fn shares_that_were_rounded_up_are_scaled_and_larger_ones_refused() {
    let shares = |back: u32| {
        list(
            "Share",
            &format!("In,Saw,25%\nIn,Mill,75%\nSaw,Mill,60%\nSaw,Saw,{back}%"),
        )
        .given("demand: \"8\"")
    };
    let sources = ["In to Saw 2.000", "In to Mill 6.000"];
    assert_eq!(
        edges(&shares(30)),
        [sources, ["Saw>Mill 0.600", "Saw>Saw 0.300"]].concat()
    );
    assert_eq!(
        edges(&shares(41)),
        [sources, ["Saw>Mill 0.594", "Saw>Saw 0.406"]].concat()
    );
    shares(42).assert_refused("add up to 102.0%");
    list("Share", "In,Saw,1").assert_refused("\"In\" has no demand");
}

#[test]
fn a_demand_with_no_entrance_enters_where_the_first_route_starts() {
    let mapped = list("Share,MoveTime Minute", "Saw,Mill,0.5,30").given("demand: \"8\"");
    assert_eq!(edges(&mapped), ["Demand 8.000", "Saw>Mill 0.500"]);
    assert_close(mapped.network().routes[0].travel, 0.5);
    assert_eq!(
        mapped.network().sources[0].when_full,
        crate::model::WhenFull::Queue
    );
}

#[test]
fn a_route_may_stand_twice_only_with_the_same_amount() {
    assert_eq!(edges(&flows("In,Saw,5\nIn,Saw,5")), ["In 5.000"]);
    flows("In,Saw,5\nIn,Saw,6").assert_refused("the route to \"Saw\" of \"In\" is \"6\" here");
}

#[test]
fn a_chart_of_shares_may_have_a_row_of_arrivals() {
    let chart = "From,saw,mill,out\nIn (per minute),0.1,,\nAs planned\nSaw,x,40,60\nMill";
    let mapped =
        table("Origin, across: (role: Share, factor: 0.01)", chart).and("WorkCentre", CENTRES);
    assert_eq!(edges(&mapped), ["In 6.000", "Saw>Mill 0.400"]);
    mapped.assert_tells("a remark: row 3.");
}

#[test]
fn a_name_with_a_row_and_a_column_is_a_station_unless_it_names_the_outside() {
    flows("In,Saw,5\nSaw,Lathe,5\nLathe,Out,5").assert_refused("\"Lathe\" has no process time");
    let by_the_outside = flows("Outside,Saw,5\nSaw,Outside,5");
    assert_eq!(edges(&by_the_outside), ["Outside 5.000"]);
}

#[test]
fn a_routed_parts_time_has_its_share_of_the_set_up() {
    let with_setup = |setup: u32| {
        table(
            "WorkCentre",
            &format!(
                "WorkCentre,Time Minute,Setup Minute,Demand /hour,WhenFull\nSaw,4,{setup},5,Lose\nMill,4,0,0,"
            ),
        )
    };
    assert_close(
        with_setup(30)
            .given("lot_size: 5")
            .station("Saw")
            .rate
            .unwrap(),
        6.0,
    );
    with_setup(30).assert_refused("no lot size");
    assert_eq!(edges(&with_setup(0)), ["In to Saw 5.000"]);
    assert_eq!(
        with_setup(0).network().sources[0].when_full,
        crate::model::WhenFull::Lose
    );
}
