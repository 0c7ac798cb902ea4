//! Rules on what a header or a label means.

use crate::exchange::import::tests::case::{Case, ROUTING, data};
use crate::model::Network;

const SAW_AT_HALF: &[(&str, f64)] = &[("Saw", 0.5)];

fn ten_an_hour(text: &str) -> Case {
    Case::of(&[text]).demand("10")
}

#[test]
fn labelled_cells() {
    let text = "Hours per shift,8\nShifts per day,2\nDaily demand,160\n\nStep,Work centre,Time (min)\n1,Saw,3\n2,Mill,1.5\n";
    Case::of(&[text]).assert_loads(&[("Saw", 0.5), ("Mill", 0.25)]);
}

#[test]
fn first_release_workbook() {
    let original = Network::open(data("version-1-report.ron")).unwrap();
    assert_eq!(
        Case::of_file(&data("version-1-report.xlsx"))
            .network()
            .census(),
        original.census()
    );
    let text = "Exact names,yes\n\nWork centre,Machines,Measured efficiency\nSaw,1,0.5\n";
    Case::of(&[ROUTING, text]).assert_loads(&[("Saw", 0.1), ("Mill", 0.5)]);
}

#[test]
fn hourly_rate_is_money() {
    let network =
        ten_an_hour("Part,Work centre,Time (min),Rate per hour\nPin,Saw,3,60\n").network();
    assert_eq!(network.stations[0].running_cost, 1.0);
}

#[test]
fn duration_beside_unit_time_is_for_the_lot() {
    let text = "Item,Resource,Duration (min),Duration per unit (min),Lot size\nPin,Saw,20,1,10\n";
    ten_an_hour(text).assert_loads(SAW_AT_HALF);
}

#[test]
fn machine_beside_a_unit_is_a_time() {
    ten_an_hour("Material;Work center;Machine;Unit;Labor;Unit\nPin;Saw;3;MIN;9;MIN\n")
        .assert_loads(SAW_AT_HALF);
}

#[test]
fn operation_time_beside_hour_rate_is_for_the_batch() {
    ten_an_hour("Item,Workstation,Operation Time,Batch Size,Hour Rate\nPin,Saw,12,4,55\n")
        .assert_loads(SAW_AT_HALF);
}

#[test]
fn cells_that_say_per_are_a_basis() {
    ten_an_hour("Part,Work centre,Time (min),Counted\nPin,Saw,300,per 100\n")
        .assert_loads(SAW_AT_HALF);
    ten_an_hour("Part,Work centre,Time (min),Per\nPin,Saw,150,50\n").assert_loads(SAW_AT_HALF);
}

#[test]
fn size_beside_a_crew_counts_operators() {
    let network = Case::of(&[
        ROUTING,
        "Work centre,Crew\nMill,Millers\n",
        "Crew,Size\nMillers,3\n",
    ])
    .network();
    assert_eq!(network.crews[0].size, 3);
}

#[test]
fn family_beside_a_product_is_for_setups() {
    let text = "Part,Family,Work centre,Time (min),Set-up (min),Lot size\nPin,Round,Saw,2,10,10\n";
    assert_eq!(
        ten_an_hour(text).network().products[0].operations[0]
            .family
            .as_deref(),
        Some("Round")
    );
}

#[test]
fn order_is_a_step_only_where_it_counts_from_one() {
    let first_station = |text: &str| {
        ten_an_hour(text).network().products[0].operations[0]
            .station
            .clone()
    };
    assert_eq!(
        &*first_station("Part,Order,Work centre,Time (min)\nPin,2,Mill,1\nPin,1,Saw,3\n"),
        "Saw"
    );
    let of_one_order = "Part,Order,Work centre,Time (min)\nPin,4711,Mill,1.5\nPin,4711,Saw,3\n";
    ten_an_hour(of_one_order).assert_loads(&[("Saw", 0.5), ("Mill", 0.25)]);
}

#[test]
fn remaining_columns() {
    let case = Case::of(&[
        ROUTING,
        "Work centre,Machine count old,Machine count new\nMill,4,2\nSaw,1,1\n",
    ]);
    assert_eq!(case.asks(), ["machines"]);
    case.answer("machines", "machine-count-new")
        .assert_loads(&[("Saw", 0.1), ("Mill", 0.25)]);
    Case::of(&[ROUTING, "Work centre,Availability,OEE\nMill,90%,80%\n"])
        .assert_loads(&[("Saw", 0.1), ("Mill", 0.625)]);
}

#[test]
fn lone_breakdown_figure() {
    let case = Case::of(&[ROUTING, "Work centre,Machines,MTBF (h)\nMill,2,90\n"]);
    case.assert_loads(&[("Saw", 0.1), ("Mill", 0.25)]);
    case.assert_says(&["Not used in table b.csv: \"MTBF (h)\". Does"]);
}

#[test]
fn what_was_not_read() {
    let case = Case::of(&[ROUTING]).and("changeovers.csv", "Tool,Minutes\nVice,20\nChuck,35\n");
    case.assert_says(&["changeovers.csv seems to hold set-ups, and was not read"]);
}
