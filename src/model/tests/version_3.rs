//! What version 3 adds: in the file, in the checks and in the arithmetic of loads.

use crate::model::field::Value;
use crate::model::{Network, Shop, StationId, TimeUnit, idle_inputs};

const VERSION_3: &str = include_str!("../../../tests/data/version-3.ron");

fn network() -> Network {
    Network::from_ron(VERSION_3).unwrap()
}

#[test]
fn a_version_3_file_opens_with_every_field_and_saves_as_it_was() {
    let network = network();
    let is_set = |key: &str| {
        network
            .owners()
            .into_iter()
            .any(|owner| network.record(owner).unwrap().is_set(key))
    };
    let specs = network
        .owners()
        .into_iter()
        .flat_map(|owner| network.entries_of(owner));
    let mut new = specs.map(|(spec, _)| spec).filter(|spec| spec.version == 3);
    assert_eq!(new.find(|spec| !is_set(spec.key)), None);
    assert_eq!(network.to_ron(), VERSION_3);
}

#[test]
fn each_new_field_alone_needs_version_3() {
    let mut bare = Network::clone(&network().without_scenarios());
    let changeovers = std::mem::take(&mut bare.stations[1].changeovers);
    let mut removed = Vec::new();
    for owner in bare.owners() {
        let defaults = bare.record(owner).unwrap().defaults();
        for ((spec, value), default) in bare.entries_of(owner).into_iter().zip(defaults) {
            let is_second_of_a_pair = default == Value::Absent && spec.absent.is_none();
            if spec.version == 3 && value != default && !is_second_of_a_pair {
                bare.put(owner, spec.key, default);
                removed.push((owner, spec.key, value));
            }
        }
    }
    assert!(bare.to_ron().contains("version: 2"));
    for (owner, key, value) in removed {
        let mut with_one = bare.clone();
        with_one.put(owner, key, value);
        assert!(with_one.to_ron().contains("version: 3"), "{key}");
    }
    bare.stations[1].changeovers = changeovers;
    assert!(bare.to_ron().contains("version: 3"));
}

#[test]
fn a_bad_value_names_its_field_and_the_way_out() {
    let many = format!("backup_crews: [{}]", ["\"Painters\""; 21].join(", "));
    let backups = r#"backup_crews: ["Floaters; nights"]"#;
    for (old, new, words) in [
        (
            "delay: 12.0",
            "delay: -1.0",
            "delay of operation 3 of \"Door\" is -1. Make it a number of 0",
        ),
        (
            "delay_scv: 0.0",
            "delay_scv: -1.0",
            "delay_scv of the route",
        ),
        (
            "share: 0.25",
            "share: 1.5",
            "share of operation 3 of \"Door\" is 1.5. Make it between 0 and 1",
        ),
        (
            "setup: 0.3",
            "share: 0.5",
            "share of operation 1 of \"Door\" is 0.5. Make it 1",
        ),
        (
            "probability: 0.1",
            "probability: 1.0",
            "rework probability of operation 3",
        ),
        (
            "to: 1)",
            "to: 4)",
            "rework to of operation 3 of \"Door\" is 4. Make it 3 or less",
        ),
        (
            "to: 1)",
            "to: 0)",
            "rework to of operation 3 of \"Door\" is 0",
        ),
        (
            "share: 0.25",
            r#"alternatives: [(station: "Mill", time: 1.0, share: 0.5)]"#,
            "Put it on the operation",
        ),
        (
            "time: 0.9",
            "time: -0.9",
            "changeover from \"Red\" to \"White\" at \"Booth\" is -0.9",
        ),
        (
            r#"from: "White", to: "Red""#,
            r#"from: "Red", to: "White""#,
            "two times for the changeover",
        ),
        (
            "[Shortest]",
            "[Oldest]",
            "\"Oldest\" is not a choice here. Use one of: Fifo",
        ),
        (
            ", by_family: true",
            "",
            "Give the station a batch with by_family: true",
        ),
        (
            "min: 2",
            "min: 5",
            "batch min of operation 2 of \"Door\" is 5. Make it no more than the max",
        ),
        (
            "batch: (max: 8,",
            "capacity: 3, batch: (max: 2,",
            "capacity of \"Oven\" is 3. Make it 4 or more",
        ),
        ("rule: Priority", "wip_limit: 1", "Raise the limit above 1"),
        (backups, r#"backup_crews: ["Nobody"]"#, "no crew \"Nobody\""),
        (
            backups,
            &many,
            "21 backup_crews in \"Booth\"; the limit is 20",
        ),
        (r#"crew: "Painters", "#, "", "has backup_crews, but no crew"),
        (
            "running_cost: 35.0",
            "running_cost: -35.0",
            "running_cost of \"Booth\" is -35",
        ),
    ] {
        let message = match Network::from_ron(&VERSION_3.replacen(old, new, 1)) {
            Ok(network) => Shop::new(&network).expect_err(new).to_string(),
            Err(error) => error.to_string(),
        };
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn rework_within_rework_that_would_hardly_end_is_refused() {
    let operation = r#"(station: "A", time: 1.0, rework: (probability: 0.9999, to: 1)),"#;
    let text = format!(
        r#"Network(version: 3, stations: [(name: "A")], products: [(name: "P", demand: 1.0, operations: [{}])])"#,
        operation.repeat(200)
    );
    let problems = Shop::new(&Network::from_ron(&text).unwrap()).unwrap_err();
    assert!(problems.to_string().contains("Lower the chances of rework"));
}

#[test]
fn another_time_unit_converts_delays_changeovers_and_running_costs() {
    let mut network = network();
    network.convert_to(TimeUnit::Minute);
    let booth = &network.stations[1];
    assert_eq!(
        [
            network.routes[0].delay,
            booth.changeovers[0].time,
            booth.running_cost
        ],
        [180.0, 54.0, 35.0 / 60.0]
    );
}

#[test]
fn efficiency_and_availability_stretch_every_time() {
    // 2 parts an hour of 0.1 h, and 1 lot an hour of 0.2 + 4 × 0.025 h, at 0.8 × 0.9 of the standard speed.
    let load = Shop::new(&network()).unwrap().offered_loads().stations[0];
    assert!((load - 0.5 / 0.72).abs() < 1e-12, "{load}");
}

#[test]
fn tie_breaks_after_fifo_get_a_note() {
    let network = Network::from_ron(&VERSION_3.replace("rule: Priority,", "")).unwrap();
    let shop = Shop::new(&network).unwrap();
    let notes: Vec<String> = idle_inputs(&network, &shop).map(|idle| idle.text).collect();
    assert!(
        notes.len() == 2 && notes[1].starts_with("The tie-breaks of \"Booth\" do nothing"),
        "{notes:?}"
    );
}

#[test]
fn a_running_cost_counts_the_open_hours_and_a_machine_cost_all() {
    let network = Network::from_ron(
        r#"Network(version: 3, calendars: [(name: "Days", hours: ["Mon-Sun 06:00-12:00"])],
        stations: [(name: "Mill", rate: 9.0, machines: 2, calendar: "Days", machine_cost: 3.0, running_cost: 20.0)],
        sources: [(name: "In", to: "Mill", rate: 1.0)])"#,
    );
    assert_eq!(
        Shop::new(&network.unwrap()).unwrap().fixed_cost(),
        2.0 * (3.0 + 5.0)
    );
}

fn shop_of(fields: &str) -> (Network, Shop) {
    let network = Network::from_ron(&format!("Network(version: 3, {fields})")).unwrap();
    let shop = Shop::new(&network).unwrap();
    (network, shop)
}

#[track_caller]
fn assert_loads(got: &[f64], wanted: &[f64]) {
    let is_near = |(got, wanted): (&f64, &f64)| (got - wanted).abs() < 5e-3;
    assert!(got.iter().zip(wanted).all(is_near), "{got:?}");
}

#[test]
fn the_load_counts_each_changeover_as_often_as_random_order_brings_it() {
    let (network, shop) = shop_of(
        r#"stations: [(name: "Booth", changeovers: [(from: "Red", to: "White", time: 2.0), (from: "Rde", to: "Red", time: 9.0)])],
        products: [(name: "R", demand: 0.25, operations: [(station: "Booth", time: 0.1, setup: 0.4, family: "Red")]),
            (name: "W", demand: 0.75, operations: [(station: "Booth", time: 0.1, setup: 0.4, family: "White")])]"#,
    );
    assert_loads(
        &shop.offered_loads().stations.raw,
        &[0.1 + 0.1875 * (2.0 + 0.4)],
    );
    let notes: Vec<String> = idle_inputs(&network, &shop).map(|idle| idle.text).collect();
    assert!(
        notes.len() == 1 && notes[0].contains("the family \"Rde\"."),
        "{notes:?}"
    );
}

#[test]
fn the_load_of_an_oven_counts_each_operations_own_batch() {
    let (network, shop) = shop_of(
        r#"stations: [(name: "Oven", capacity: 10, batch: (max: 4, by_family: true))],
        products: [(name: "Gear", demand: 4.0, operations: [(station: "Oven", time: 0.8, batch: (max: 8))]),
            (name: "Shaft", demand: 2.0, operations: [(station: "Oven", time: 0.6)])]"#,
    );
    assert_loads(&shop.offered_loads().stations.raw, &[0.4 + 0.3]);
    assert_eq!(network.waiting_places(StationId::new(0)), Some(2));
}

#[test]
fn crews_that_hand_over_share_the_load_and_staff_the_whole_week() {
    let (_, shop) = shop_of(
        r#"calendars: [(name: "Day", hours: ["Mon-Sun 06:00-18:00"]), (name: "Night", hours: ["Mon-Sun 18:00-06:00"])],
        crews: [(name: "Day", calendar: "Day"), (name: "Night", calendar: "Night"), (name: "Idle")],
        stations: [(name: "Mill", crew: "Day", backup_crews: ["Night"])],
        products: [(name: "P", demand: 0.4, operations: [(station: "Mill", time: 2.0)])]"#,
    );
    let least = shop.least_loads(&shop.traffic(|feed| shop.order_rate(feed)));
    for loads in [shop.offered_loads(), least] {
        assert_loads(&loads.stations.raw, &[0.8]);
        assert_loads(&loads.crews.raw, &[0.8, 0.8, 0.0]);
    }
}

#[test]
fn the_builder_takes_lists_flags_and_changeovers() {
    let built = Network::builder("")
        .station("Oven")
        .set("max", 4.0)
        .choose("by_family", "yes")
        .choose("tie_breaks", "SameFamily; DueDate")
        .changeover("Hot", "Warm", 2.0);
    let text = built.build().unwrap().to_ron();
    let fields = r#"batch: (max: 4, min: 1, by_family: true), tie_breaks: [SameFamily, DueDate], changeovers: [(from: "Hot", to: "Warm", time: 2.0)]"#;
    assert!(text.contains(fields), "{text}");
}
