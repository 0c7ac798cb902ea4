//! Rules on which table is the routing, and on its shape.

use crate::exchange::import::tests::case::{Case, ROUTING};
use crate::exchange::import::tests::logs::log;

/// Of ten pieces an hour, with 3 minutes at the saw and 1.5 at the mill.
const LOADS: &[(&str, f64)] = &[("Saw", 0.5), ("Mill", 0.25)];
const DEMAND: &str = "Product,Demand per hour\nPin,10\n";

#[test]
fn log_of_bookings() {
    let unnamed = log().replace("Start,End", "Stamp B,Stamp A");
    Case::of(&[&unnamed]).assert_loads(&[("Saw", 0.25), ("Mill", 0.75)]);
    assert_eq!(Case::of(&[ROUTING, &log()]).asks(), ["source"]);
}

#[test]
fn flow_tables() {
    let routes = "From,To,Share\nSaw,Mill,50%\n";
    let centres = "Work centre,Process time (min),Arrivals per hour\nSaw,3,10\nMill,3,\n";
    Case::of(&[routes, centres]).assert_loads(LOADS);
}

#[test]
fn flows_beside_a_routing() {
    let distances = "From / To,Saw,Mill\nSaw,0,12\nMill,12,0\n";
    Case::of(&[ROUTING, distances]).assert_loads(&[("Saw", 0.1), ("Mill", 0.5)]);
}

#[test]
fn steps_across_the_top() {
    let numbered = "Product,Machine 1,Time 1 (min),Machine 2,Time 2 (min)\nPin,Saw,3,Mill,1.5\n";
    Case::of(&[numbered, DEMAND]).assert_loads(LOADS);
    let matrix = Case::of(&["Product,Saw (min),Mill (min)\nPin,3,1.5\nBolt,,4\n", DEMAND]);
    assert_eq!(matrix.asks(), ["matrix"]);
    matrix.answer("matrix", "times").assert_loads(LOADS);
}

#[test]
fn routing_in_one_cell() {
    let centres = "Work centre,Process time (min)\nSaw,3\nMill,1.5\n";
    Case::of(&[
        "Product,Route,Demand per hour\nPin,Saw > Mill,10\n",
        centres,
    ])
    .assert_loads(LOADS);
}

#[test]
fn routing_tables() {
    let standard = "Product,Work centre,Time (min)\nPin,Saw,3\nPin,Mill,1.5\n";
    let case = Case::named("old.csv", &standard.replace('3', "4"))
        .and("new.csv", standard)
        .and("plan.csv", DEMAND);
    assert_eq!(case.asks(), ["routing"]);
    case.answer("routing", "new").assert_loads(LOADS);
}

#[test]
fn work_centres_of_steps() {
    let steps = "Product,Operation ID,Time (min)\nPin,OP-A,3\nPin,OP-B,1.5\n";
    Case::of(&[
        steps,
        "Operation ID,Work centre\nOP-A,Saw\nOP-B,Mill\n",
        DEMAND,
    ])
    .assert_loads(LOADS);
    Case::of(&[
        "Product,Operation,Time (min)\nPin,Saw,3\nPin,Mill,1.5\n",
        DEMAND,
    ])
    .assert_loads(LOADS);
}

#[test]
fn products_of_steps() {
    let rising = "Thing,N,Work centre,Time (min)\nPin,1,Saw,2\nPin,2,Mill,1\nBolt,1,Saw,1\nBolt,2,Mill,0.5\n";
    assert_eq!(Case::of(&[rising]).demand("10").network().products.len(), 2);
    Case::of(&["Work centre,Cycle time (min)\nSaw,3\nMill,1.5\n"])
        .demand("10")
        .assert_loads(LOADS);
}

#[test]
fn times_of_steps() {
    let case = Case::of(&[
        "Product,Work centre,Run time (min),Machine time (min)\nPin,Saw,2,1\nPin,Mill,1,0.5\n",
        DEMAND,
    ]);
    assert_eq!(case.asks(), ["time"]);
    case.answer("time", "sum").assert_loads(LOADS);
}

#[test]
fn setups_from_another_table() {
    let routing = "Product,Work centre,Time (min),Lot size\nPin,Saw,1,10\nPin,Mill,1,10\n";
    Case::of(&[
        routing,
        "Product,Work centre,Set-up (min)\nPin,Saw,20\nPin,Mill,5\n",
        DEMAND,
    ])
    .assert_loads(LOADS);
}

#[test]
fn rows_that_share_a_step() {
    let case = Case::of(&[
        "Product,Step,Work centre,Time (min)\nPin,10,Saw,3\nPin,10,Mill,1.5\n",
        DEMAND,
    ]);
    assert_eq!(case.asks(), ["shared-step"]);
    case.answer("shared-step", "all").assert_loads(LOADS);
    assert_eq!(
        case.answer("shared-step", "alternatives")
            .network()
            .products[0]
            .operations
            .len(),
        1
    );
}

#[test]
fn machines_of_one_stage() {
    let case = Case::of(&[
        "Product,Machine,Time (min)\nPin,Press 1,3\nPin,Press 2,3\n",
        DEMAND,
    ]);
    assert_eq!(case.asks(), ["steps"]);
    case.answer("steps", "alternatives")
        .assert_loads(&[("Press 1 | Press 2", 0.25)]);
    case.answer("steps", "steps")
        .assert_loads(&[("Press 1", 0.5), ("Press 2", 0.5)]);
}

#[test]
fn time_for_a_piece_or_a_lot() {
    let routing = "Product,Work centre,Time (min)\nPin,Saw,60\nPin,Mill,30\n";
    let case = Case::of(&[routing, "Product,Demand per hour,Lot size\nPin,10,20\n"]);
    assert_eq!(case.asks(), ["time-for"]);
    case.answer("time-for", "lot").assert_loads(LOADS);
}

#[test]
fn whole_routing_or_correction() {
    let shop = Case::of(&[ROUTING]).network();
    let case =
        Case::of(&["Product,Step,Work centre,Time (min)\nShaft,20,Mill,3\n"]).changing(&shop);
    assert_eq!(case.asks(), ["fewer-steps"]);
    case.answer("fewer-steps", "corrections")
        .assert_loads(&[("Saw", 0.1), ("Mill", 0.3)]);
    case.answer("fewer-steps", "whole")
        .assert_loads(&[("Mill", 0.3)]);
}

#[test]
fn times_may_stand_with_the_work_centres_or_the_operations() {
    let by_station = Case::of(&["Product,Step,Machines\nPin,1,[1 2]\nPin,2,[3]\n", DEMAND])
        .and("speeds.csv", "Machine,Rate (pcs/h)\n1,10\n2,10\n3,40\n");
    by_station.assert_loads(&[("1 | 2", 0.5), ("3", 0.25)]);
    let steps = "Product,Step,Operation,Work centre\nPin,1,Cut,Saw\nPin,2,Face,Mill\n";
    Case::of(&[steps, "Operation,Time (min)\nCut,3\nFace,1.5\n", DEMAND]).assert_loads(LOADS);
}

#[test]
fn a_time_that_overloads_the_shop_by_far_may_be_for_many_pieces() {
    let case = Case::of(&[
        "Product,Work centre,Time (min),Out\nPin,Saw,60,20\nPin,Mill,30,20\n",
        DEMAND,
    ]);
    assert_eq!(case.asks(), ["time-for"]);
    case.answer("time-for", "20 pieces").assert_loads(LOADS);
    case.answer("time-for", "out").assert_loads(LOADS);
}

#[test]
fn a_matrix_beside_one_with_the_same_headers_is_a_table_of_its_own() {
    let text =
        "Mean (min),Saw,Mill,,Deviation,Saw,Mill\nPin,3,1.5,,Pin,0.2,0.1\nBolt,1,1,,Bolt,0.1,0.1\n";
    Case::of(&[text, DEMAND])
        .answer("matrix", "times")
        .assert_loads(LOADS);
}

#[test]
fn rows_that_are_all_needed_count_each_although_they_are_alike() {
    let text =
        "Product,Step,Work centre,Time (min)\nPin,1,Saw,1.5\nPin,1,Saw,1.5\nPin,1,Mill,1.5\n";
    Case::of(&[text, DEMAND])
        .answer("shared-step", "all")
        .assert_loads(LOADS);
}

#[test]
fn open_orders_with_a_start_on_their_first_row_are_no_log() {
    let text = "Order,Quantity,Start,Work orders/Work centre,Work orders/Run time (min)\n\
                A1,10,2031-03-03 08:00,Saw,1\n,,,Mill,1.5\n,,,Saw,2\n";
    Case::of(&[text])
        .flags(|flags| flags.per = "hour".parse().ok())
        .assert_loads(LOADS);
}

#[test]
fn a_logs_station_is_the_column_that_most_bookings_fill() {
    let seldom_named = log()
        .replace("Work centre", "Operation")
        .replace(",Saw 1,", ",,")
        .replace("Mill,Mill", "Mill,");
    let loads = Case::of(&[&seldom_named]).imported().loads;
    assert_eq!(
        loads
            .iter()
            .map(|station| &*station.name)
            .collect::<Vec<_>>(),
        ["Saw", "Mill"]
    );
}

#[test]
fn a_log_is_known_by_its_values_where_only_its_times_are_headed() {
    let text = log()
        .replace("Work order,Part,Work centre,Machine", "U,V,W,Z")
        .replace(",Saw,", ",Station 1,");
    Case::of(&[&text
        .replace(",Mill,Mill", ",Station 2,Mill")
        .replace(",Saw 1,", ",Saw 0,")])
    .assert_loads(&[("Station 1", 0.5), ("Station 2", 0.75)]);
}

#[test]
fn twin_matrices() {
    let case = Case::named(
        "where.csv",
        "Part,Step 1,Step 2\nPin,Saw,Mill\nBolt,Mill,Saw\n",
    )
    .and("minutes.csv", "Part,Step 1,Step 2\nPin,3,1.5\nBolt,7,9\n")
    .and("demand.csv", DEMAND);
    assert_eq!(case.asks(), ["twins"]);
    case.answer("twins", "yes").assert_loads(LOADS);
}

#[test]
fn a_list_of_the_machines_for_each_operation_gives_its_times() {
    let steps = "Product,Operation,Sequence,Work centre\nPin,Cut,1,Saws\nPin,Face,2,Mills\n";
    let machines = "Operation,Machine,Time (min)\nCut,S1,6\nCut,S2,8\nFace,M1,1.5\n";
    let case = Case::of(&[steps, machines, DEMAND])
        .answer("read-steps", "table-a")
        .answer("read-times", "table-b");
    let case = case
        .answer("read-time", "time-min")
        .answer("shared-step", "alternatives");
    let ways = |step: usize| {
        case.network().products[0].operations[step]
            .ways()
            .map(|way| (way.station.to_string(), way.time))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        [ways(0), ways(1)].concat(),
        [("S1".into(), 6.0), ("S2".into(), 8.0), ("M1".into(), 1.5)]
    );
}

#[test]
fn rows_that_say_start_and_finish_are_a_log() {
    let mut text = String::from("Carrier,When,Kind,Station\n");
    for hour in 10..20 {
        for (minute, event, station) in [
            (0, "Start", "Saw"),
            (30, "Finish", "Saw"),
            (45, "Start", "Mill"),
            (60, "Finish", "Mill"),
        ] {
            text += &format!(
                "C{hour},2031-03-03 {}:{:02},{event} job,{station}\n",
                hour + minute / 60,
                minute % 60
            );
        }
    }
    Case::of(&[&text]).assert_loads(LOADS);
}

#[test]
fn a_column_with_one_value_names_no_stations_where_another_table_has_their_hours() {
    let steps = "Product,Operation name,Bench,Time (min),Demand per hour\nPin,Make,Saw,3,10\nPin,Make,Mill,1.5,10\n";
    Case::of(&[steps, "Bench,Hours per week\nSaw,40\nMill,40\n"])
        .answer("shared-step", "all")
        .assert_loads(LOADS);
}

#[test]
fn charts_of_changeovers() {
    let matrix = "Product,Saw (min),Mill (min)\nPin,3,1.5\nBolt,,4\n";
    let case = Case::of(&[matrix, DEMAND, ",Pin,Bolt\nPin,0,20\nBolt,30,0\n"]);
    let case = case.answer("matrix", "times");
    assert!(case.asks().contains(&"pairs".into()), "{:?}", case.asks());
    case.answer("pairs", "other").assert_loads(LOADS);
}

#[test]
fn orders_choose_between_two_routings_of_one_product() {
    let case = Case::named(
        "steps.csv",
        "Routing,Step,Work centre,Time (min)\nR1,1,Saw,3\nR2,1,Mill,3\n",
    )
    .and("heads.csv", "Routing,Product\nR1,Pin\nR2,Pin\n")
    .and(
        "demand.csv",
        "Product,Routing,Demand per hour\nPin,R1,10\nPin,R2,5\n",
    );
    case.assert_loads(LOADS);
}

#[test]
fn a_machine_may_be_numbered_0() {
    let case = Case::named("machines.csv", "Job,Step 1,Step 2\nPin,0,1\nBolt,1,0\n")
        .and(
            "times (min).csv",
            "Job,Step 1,Step 2\nPin,3,1.5\nBolt,7,9\n",
        )
        .and("demand.csv", DEMAND);
    case.answer("twins", "yes")
        .assert_loads(&[("0", 0.5), ("1", 0.25)]);
}
