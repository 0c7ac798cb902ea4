//! What a plan may change, and in what steps.

use crate::design::plan::OptionalVariable;
use crate::design::plan::space::DecisionSpace;
use crate::design::plan::variables::UNLIMITED;
use crate::model::{Network, Rule, limits};
use crate::solve::tests::{network, shop};

const FREE: [OptionalVariable; 3] = [
    OptionalVariable::LotSize,
    OptionalVariable::Rule,
    OptionalVariable::WipLimit,
];

fn floor() -> Network {
    network(
        r#"rule: Priority, calendars: [(name: "Days", hours: ["Mon-Sun 06:00-12:00"])],
        crews: [(name: "Crew", size: 3, cost: 20.0, calendar: "Days")],
        stations: [(name: "Saw", machines: 2, capacity: 18, machine_cost: 7.0, place_cost: 0.5, crew: "Crew"), (name: "Mill")],
        products: [
            (name: "P", demand: 0.1, lot_size: 10, components: [(product: "Q")], when_full: Queue, operations: [(station: "Saw", time: 0.1)]),
            (name: "Q", demand: 0.0, operations: [(station: "Mill", time: 0.1)])]"#,
    )
}

fn space(network: &Network) -> DecisionSpace<'_> {
    DecisionSpace::new(network, &shop(network), &[], &FREE).unwrap()
}

fn prices(space: &DecisionSpace<'_>) -> Vec<f64> {
    let present = space.present();
    (0..present.len())
        .map(|place| space.price(&present, place))
        .collect()
}

#[test]
fn what_has_a_price_is_a_variable_and_what_has_none_only_on_request() {
    let network = floor();
    let space = space(&network);
    let keys: Vec<&str> = space
        .variables
        .iter()
        .map(|variable| variable.key())
        .collect();
    assert_eq!(
        keys,
        [
            "machines",
            "size",
            "waiting_places",
            "lot_size",
            "rule",
            "wip_limit"
        ]
    );
    assert_eq!(prices(&space), [7.0, 5.0, 0.5, 0.0, 0.0, 0.0]);
    assert_eq!(space.priced().collect::<Vec<_>>(), [0, 1, 2]);
    assert_eq!(
        space.present(),
        [2, 3, 16, 10, Rule::Priority as u32, UNLIMITED]
    );
    assert_eq!(space.outlay(&space.present()), 37.0);
    assert_eq!(space.network_at(&space.present()), network);
}

#[test]
fn machines_and_operators_are_counted_only_where_nothing_has_a_price() {
    let mut network = floor();
    network.stations[0].machine_cost = 0.0;
    network.crews[0].cost = 0.0;
    assert_eq!(prices(&space(&network))[..2], [0.5, 0.0]);
    network.stations[0].place_cost = 0.0;
    assert_eq!(prices(&space(&network))[..4], [1.0, 1.0, 1.0, 0.0]);
}

#[test]
fn steps_stay_within_the_limits_and_many_places_go_in_larger_ones() {
    let network = floor();
    let space = space(&network);
    let step = |place: usize, value: u32, is_up: bool| {
        let stepped = space.stepped(&[value; 6], place, is_up);
        stepped.map(|configuration| configuration[place])
    };
    assert_eq!(
        [
            step(2, 16, true),
            step(2, 16, false),
            step(2, 1, false),
            step(2, 0, false)
        ],
        [Some(19), Some(13), Some(0), None]
    );
    assert_eq!(
        [step(0, 16, true), step(0, 1, false), step(1, 1, false)],
        [Some(17), None, None]
    );
    assert_eq!(
        [
            step(0, limits::MACHINES, true),
            step(2, limits::CAPACITY / 2, true)
        ],
        [None, None]
    );
}

#[test]
fn free_variables_move_by_factors() {
    let network = floor();
    let space = space(&network);
    let moves = |place: usize, value: u32| -> Vec<u32> {
        let moves = space.free_moves(&[value; 6], place, 10.0);
        moves
            .iter()
            .map(|configuration| configuration[place])
            .collect()
    };
    assert_eq!(moves(3, 20), [10, 15, 30, 40]);
    assert_eq!(moves(4, 1).len(), Rule::ALL.len() - 1);
    assert_eq!(moves(5, UNLIMITED), [12, 16, 22]);
    assert_eq!(moves(5, 20), [16, 25, UNLIMITED]);
}

#[test]
fn each_change_reads_as_an_instruction() {
    let mut network = floor();
    let fifo = Rule::Fifo as u32;
    let changes = space(&network).changes(&[3, 1, 16, 20, fifo, 8]);
    let texts: Vec<String> = changes.iter().map(|change| change.text()).collect();
    assert_eq!(
        texts,
        [
            "add one machine at Saw",
            "remove 2 operators in Crew",
            "make P in lots of 20, not 10",
            "dispatch by the Fifo rule",
            "limit WIP to 8"
        ]
    );
    let values: Vec<String> = changes
        .iter()
        .map(|change| change.json(change.from).to_string())
        .collect();
    assert_eq!(values, ["2", "3", "10", "\"Priority\"", "null"]);
    assert_eq!(changes[4].json(8), 8);

    changes[4].apply(&mut network);
    let space = space(&network);
    let mut lifted = space.present();
    lifted[5] = UNLIMITED;
    assert_eq!(space.changes(&lifted)[0].text(), "lift the WIP limit");
}
