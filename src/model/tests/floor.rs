//! Paths, flows and what the floor refuses.

use proptest::prelude::*;

use crate::model::{
    Distances, Fault, Floor, Footprint, Network, Obstacle, Shop, Station, StationId, TimeUnit,
    differences, manhattan,
};
use crate::support::seeded;

const WALL: &str = r#"(name: "Wall", at: (20.0, 10.0), size: (2.0, 20.0))"#;

fn hall(obstacles: &str, more: &str) -> Network {
    Network::from_ron(&format!(
        r#"Network(version: 3, floor: (size: (40.0, 30.0), obstacles: [{obstacles}]), {more}
        stations: [(name: "A", at: (5.0, 5.0), size: (4.0, 2.0)), (name: "B", at: (35.0, 10.0), size: (4.0, 2.0), fixed: true)],
        products: [(name: "P", demand: 0.2, operations: [(station: "A", time: 1.0), (station: "B", time: 1.0)])])"#
    ))
    .unwrap()
}

fn a_to_b(network: &Network) -> f64 {
    Distances::of(network).between(StationId::new(0), StationId::new(1))
}

fn faults(network: &Network) -> Vec<Fault> {
    Shop::new(network)
        .unwrap_err()
        .0
        .into_iter()
        .map(|problem| problem.fault)
        .collect()
}

#[test]
fn a_path_goes_round_the_free_end_of_a_wall_and_along_its_edge() {
    assert_eq!(a_to_b(&hall("", "")), 35.0);
    // 15 m down, 30 across and 10 up. Along the top it would be 45.
    assert_eq!(a_to_b(&hall(WALL, "")), 55.0);
    let path = Distances::of(&hall(WALL, ""))
        .path(StationId::new(0), StationId::new(1))
        .unwrap();
    assert_eq!(
        path.array_windows()
            .map(|&[from, to]| manhattan(from, to))
            .sum::<f64>(),
        55.0
    );
}

/// Breadth first over whole metres.
fn by_steps(floor: &Floor, from: [i32; 2], to: [i32; 2]) -> Option<f64> {
    let mut seen = std::collections::BTreeMap::from([(from, 0.0)]);
    let mut agenda = std::collections::VecDeque::from([from]);
    while let Some([x, y]) = agenda.pop_front() {
        for next in [[x + 1, y], [x - 1, y], [x, y + 1], [x, y - 1]] {
            let middle = Footprint {
                at: [f64::from(x + next[0]) / 2.0, f64::from(y + next[1]) / 2.0],
                size: [0.0; 2],
            };
            let is_free = next.iter().all(|it| (1..12).contains(it))
                && !floor
                    .obstacles
                    .iter()
                    .any(|it| it.footprint().overlaps(middle));
            if is_free && !seen.contains_key(&next) {
                seen.insert(next, seen[&[x, y]] + 1.0);
                agenda.push_back(next);
            }
        }
    }
    seen.get(&to).copied()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn distances_are_those_of_a_search_metre_by_metre(
        boxes in prop::collection::vec([0..11, 0..11, 1..7, 1..7], 0..7),
        ends in [[1..12, 1..12], [1..12, 1..12]],
    ) {
        let obstacle = |[x, y, width, depth]: [i32; 4]| {
            let Footprint { at, size } = Footprint::between([x, y].map(f64::from), [x + width, y + depth].map(f64::from));
            Obstacle { name: "".into(), at, size }
        };
        let floor = Floor { obstacles: boxes.into_iter().map(obstacle).collect(), ..Floor::empty([12.0; 2]) };
        let expected = by_steps(&floor, ends[0], ends[1]).unwrap_or(f64::INFINITY);
        let stations = ends.map(|at| Station { at: Some(at.map(f64::from)), ..Station::default() });
        let network = Network { floor: Some(floor), stations: stations.into_iter().collect(), ..Network::default() };
        prop_assume!(ends[0] != ends[1]);
        prop_assert_eq!(a_to_b(&network), expected);
    }
}

#[test]
fn a_station_that_is_walled_in_or_has_no_place_is_an_error_only_with_a_transport() {
    let across = "(at: (20.0, 15.0), size: (2.0, 30.0))";
    let on_a = "(at: (5.0, 5.0), size: (1.0, 1.0))";
    let transport = "transport: (speed: 60.0),";
    assert!(Shop::new(&hall(across, "")).unwrap().distances.is_none());
    assert_eq!(
        faults(&hall(across, transport)),
        [Fault::WalledIn("B".into())]
    );
    assert_eq!(
        faults(&hall(on_a, transport)),
        [Fault::WalledIn("A".into())]
    );
    let mut network = hall("", transport);
    network.stations.raw[1].at = None;
    assert_eq!(faults(&network), [Fault::Unplaced("B".into())]);
    network.floor = None;
    assert_eq!(faults(&network), [Fault::TransportWithoutFloor]);
}

#[test]
fn lengths_out_of_range_are_named() {
    for size in ["0.0", "-1.0", "10001.0", "NaN"] {
        let faults = faults(&hall(
            &format!(r#"(name: "Wall", at: (9.0, 9.0), size: ({size}, 1.0))"#),
            "",
        ));
        assert!(
            faults[0]
                .to_string()
                .starts_with(r#"The size of the obstacle "Wall" is"#),
            "{faults:?}"
        );
    }
}

#[test]
fn overlaps_and_a_station_off_the_floor_are_told_and_touching_is_none() {
    let told = |at| {
        let mut network = hall(WALL, "");
        network.stations.raw[1].at = Some(at);
        network
            .clashes()
            .first()
            .map(ToString::to_string)
            .unwrap_or_default()
    };
    assert_eq!([[9.0, 5.0], [17.0, 5.0], [38.0, 29.0]].map(told), [""; 3]);
    assert!(told([8.9, 5.0]).starts_with(r#""B" overlaps "A""#));
    assert!(told([17.1, 5.0]).starts_with(r#""B" overlaps the obstacle "Wall""#));
    assert!(told([38.1, 5.0]).starts_with(r#""B" stands off the floor"#));
}

#[test]
fn flows_count_lots_with_their_shares_and_divide_among_alternatives() {
    let network = Network::from_ron(
        r#"Network(version: 3, stations: [(name: "A"), (name: "B"), (name: "C"), (name: "D")],
        products: [(name: "P", demand: 8.0, lot_size: 4, operations: [(station: "A", time: 0.01), (station: "A", time: 0.01),
            (station: "B", time: 0.01, share: 0.25), (station: "C", time: 0.01, alternatives: [(station: "D", time: 0.01)])])])"#,
    );
    let flows = Shop::new(&network.unwrap()).unwrap().offered_flows();
    let found = Vec::from_iter(flows.iter().map(|it| {
        (
            it.from.index(),
            it.to.index(),
            (it.parts * 1e6).round() / 1e6,
        )
    }));
    assert_eq!(
        found,
        [
            (0, 1, 0.5),
            (0, 2, 0.75),
            (0, 3, 0.75),
            (1, 2, 0.25),
            (1, 3, 0.25)
        ]
    );
}

#[test]
fn a_floor_is_saved_whole_as_version_3_and_a_moved_station_is_a_difference() {
    let mut network = hall(
        WALL,
        "transport: (speed: 3600.0, handling: 0.5, vehicles: 2, cost: 9.0),",
    );
    assert_eq!(Network::from_ron(&network.to_ron()).unwrap(), network);
    assert!(network.to_ron().contains("version: 3"));
    let before = network.clone();
    network.stations.raw[0].at = Some([6.0, 5.0]);
    assert!(!before.is_same_shop(&network));
    assert_eq!(
        differences(&before, &network)[0].to_string(),
        r#"Place of "A": from (5, 5) m to (6, 5) m"#
    );
    network.convert_to(TimeUnit::Minute);
    assert!((network.transport.unwrap().speed - 60.0).abs() < 1e-9);
}

#[test]
fn a_file_with_every_field_of_the_floor_saves_as_it_was() {
    let text = include_str!("../../../tests/data/version-3-floor.ron");
    assert_eq!(Network::from_ron(text).unwrap().to_ron(), text);
}
