//! What a routing says of delays, shares, rework and loads, and a work-centre table of crews, rules and costs.

use crate::exchange::import::tests::case::{Case, ROUTING};
use crate::model::{Rule, Week};

/// Six pins an hour at the saw, the mill and the gauge, with more columns.
fn pins(headers: &str, [saw, mill, gauge]: [&str; 3]) -> Case {
    Case::of(&[&format!(
        "Product,Step,Work centre,Time (min),Demand per hour,{headers}\n\
         Pin,10,Saw,1,6,{saw}\nPin,20,Mill,4,6,{mill}\nPin,30,Gauge,5,6,{gauge}\n"
    )])
}

#[test]
fn share_of_the_parts() {
    let loads = [("Saw", 0.1), ("Mill", 0.4), ("Gauge", 0.1)];
    for (header, cells) in [
        ("Sampling %", ["", "", "20"]),
        ("Inspection rate", ["1", "1", "0.2"]),
        ("Share of parts", ["100%", "", "20%"]),
        ("Sample every", ["", "1", "5"]),
    ] {
        pins(header, cells).assert_loads(&loads);
    }
    let bare = pins("Sampling", ["", "", "5"]);
    assert_eq!(bare.asks(), ["step-share"]);
    bare.answer("step-share", "one-in").assert_loads(&loads);
    let vague = pins("Probability", ["1", "1", "0.2"]);
    assert_eq!(vague.asks(), ["step-share"]);
    vague.answer("step-share", "fraction").assert_loads(&loads);
}

#[test]
fn rework_goes_to_the_step_that_its_row_names_or_repeats_its_own() {
    for step in ["20", "Mill", "OP20"] {
        pins("Rework %,Rework to", [",", ",", &format!("20,{step}")]).assert_loads(&[
            ("Saw", 0.1),
            ("Mill", 0.5),
            ("Gauge", 0.625),
        ]);
    }
    let own = pins("Rework rate", ["", "0.2", "0"]);
    own.assert_loads(&[("Saw", 0.1), ("Mill", 0.5), ("Gauge", 0.5)]);
    own.assert_says(&["Rework repeats its own step"]);
    pins("Rework %,Rework to", [",", "5,30", ","])
        .assert_says(&["goes to \"30\", which is neither"]);
}

#[test]
fn drying_follows_its_step_and_a_day_of_it_has_24_hours() {
    let case = pins("Drying time (days),Delay (min)", ["1,", ",30", "2,"]);
    let case = case.flags(|flags| flags.week = Week::parse(["Mon-Fri 08:00-16:00"]).ok());
    let operations = &case.network().products[0].operations;
    let delays: Vec<_> = operations
        .iter()
        .map(|it| (it.delay, it.delay_scv))
        .collect();
    assert_eq!(delays, [(0.0, 1.0), (1470.0, 0.0), (0.0, 1.0)]);
    case.assert_says(&["A delay after a product's last step was left out"]);
}

#[test]
fn load_sizes_that_differ_at_one_oven_are_each_steps_own() {
    let routing = "Product,Work centre,Time per batch (min),Min batch,Max batch,Demand per hour\nGear,Oven,48,2,8,4\nShaft,Oven,36,4,4,2\n";
    let case = Case::of(&[routing, "Work centre,Machines,Buffer\nOven,1,5\n"]);
    case.assert_loads(&[("Oven", 0.4 + 0.3)]);
    assert_eq!(case.network().stations[0].capacity, Some(8 + 5));
    case.assert_says(&["A load at \"Oven\" holds one recipe"]);
}

#[test]
fn recipes_beside_loads() {
    let routing = "Product,Work centre,Recipe,Time (min),Demand per hour\nGear,Oven,Hot,48,4\nPin,Oven,Hot,48,1\nShaft,Oven,Warm,24,2\n";
    let network = Case::of(&[routing, "Work centre,Max batch\nOven,8\n"]).network();
    assert!(network.stations[0].loads_by_family());
    let families: Vec<_> = network
        .products
        .iter()
        .map(|it| it.operations[0].family.as_deref())
        .collect();
    assert_eq!(families, [Some("Hot"), Some("Hot"), Some("Warm")]);
}

#[test]
fn a_work_centre_has_backup_crews_rules_and_a_cost_for_its_open_hours() {
    let stations = "Work centre,Crew,Backup crew,Dispatch rule,Cost per hour\nSaw,Cutters,,FIFO,30\nMill,Millers,\"Floaters, Cutters\",\"Priority, then SPT\",60\n";
    let crews = "Crew,Operators\nCutters,1\nMillers,1\nFloaters,2\n";
    let network = Case::of(&[ROUTING, stations, crews]).network();
    let mill = &network.stations[1];
    assert_eq!(mill.backup_crews, ["Floaters".into(), "Cutters".into()]);
    assert_eq!(
        (mill.rule, mill.tie_breaks.clone()),
        (Some(Rule::Priority), Some(vec![Rule::Shortest]))
    );
    assert_eq!((mill.machine_cost, mill.running_cost), (0.0, 1.0));
}

#[test]
fn beside_a_running_cost_the_machine_cost_is_the_fixed_one() {
    let network = Case::of(&[
        ROUTING,
        "Work centre,Machine cost per hour,Running cost per hour\nMill,30,60\n",
    ])
    .network();
    assert_eq!(
        (
            network.stations[0].machine_cost,
            network.stations[0].running_cost
        ),
        (0.5, 1.0)
    );
}
