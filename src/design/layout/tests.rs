use proptest::prelude::*;

use super::*;
use crate::design::bottlenecks::rank;
use crate::design::plan::{PlanRequest, Targets, plan};
use crate::model::{Floor, Footprint, Obstacle, Transport, examples};
use crate::solve::Options;
use crate::solve::tests::{assert_near, network};
use crate::support::seeded;

/// Stations S0, S1, … with these fields, and a product for each flow.
fn hall(floor: &str, stations: &[&str], flows: &[(usize, usize, f64)]) -> Network {
    let stations: Vec<String> = (0..)
        .zip(stations)
        .map(|(number, fields): (u32, _)| format!(r#"(name: "S{number}", {fields})"#))
        .collect();
    let product = |(from, to, demand): &(usize, usize, f64)| {
        format!(
            r#"(name: "{from}-{to}", demand: {demand:?}, operations: [(station: "S{from}", time: 0.001), (station: "S{to}", time: 0.001)])"#
        )
    };
    let products: Vec<String> = flows.iter().map(product).collect();
    network(&format!(
        "floor: ({floor}), stations: [{}], products: [{}]",
        stations.join(", "),
        products.join(", ")
    ))
}

fn laid_out(network: &Network) -> Layout {
    lay_out(network, 1, &Control::default()).unwrap()
}

#[track_caller]
fn assert_keeps_the_rules(before: &Network, after: &Network) {
    assert_eq!(after.clashes(), []);
    let gap = after.floor.as_ref().unwrap().gap;
    for (place, (old, new)) in before.stations.iter().zip(&after.stations).enumerate() {
        let ([width, depth], size) = (old.size.unwrap(), new.size.unwrap());
        assert!(size == [width, depth] || size == [depth, width]);
        assert!(!old.fixed || old == new);
        for other in &after.stations.raw[..place] {
            assert!(
                new.footprint()
                    .unwrap()
                    .clearance(other.footprint().unwrap())
                    > gap - 1e-9
            );
        }
    }
}

#[test]
fn a_floor_of_equal_cells_with_no_slack_gets_its_best_order() {
    // A chain through all nine can snake from neighbour to neighbour.
    let chain = [4, 0, 7, 2, 8, 1, 6, 3, 5];
    let flows = Vec::from_iter(chain.array_windows().map(|&[from, to]| (from, to, 1.0)));
    assert_eq!(
        laid_out(&hall(
            "size: (15.0, 15.0)",
            &["size: (5.0, 5.0)"; 9],
            &flows
        ))
        .distance,
        40.0
    );
}

fn orders(rest: &[usize]) -> Vec<Vec<usize>> {
    let starting = |&first: &usize| {
        let others = Vec::from_iter(rest.iter().copied().filter(|&it| it != first));
        orders(&others)
            .into_iter()
            .map(move |order| [vec![first], order].concat())
    };
    if rest.is_empty() {
        vec![Vec::new()]
    } else {
        rest.iter().flat_map(starting).collect()
    }
}

#[test]
fn a_full_row_of_unequal_stations_gets_the_best_of_all_orders() {
    let lengths = [3.0, 7.0, 2.0, 5.0, 9.0, 4.0];
    let flows = [
        (0, 3, 5.0),
        (1, 2, 2.0),
        (2, 5, 7.0),
        (3, 4, 1.0),
        (0, 5, 3.0),
        (1, 4, 6.0),
        (2, 3, 4.0),
    ];
    let distance = |order: Vec<usize>| {
        let centre = |station: usize| {
            order
                .iter()
                .take_while(|&&it| it != station)
                .map(|&it| lengths[it])
                .sum::<f64>()
                + lengths[station] / 2.0
        };
        flows
            .iter()
            .map(|&(from, to, parts)| parts * (centre(from) - centre(to)).abs())
            .sum::<f64>()
    };
    let best = orders(&[0, 1, 2, 3, 4, 5])
        .into_iter()
        .map(distance)
        .fold(f64::MAX, f64::min);
    let sizes = lengths.map(|length| format!("size: ({length:?}, 1.0)"));
    assert_near(
        laid_out(&hall(
            "size: (30.0, 1.0)",
            &sizes.each_ref().map(String::as_str),
            &flows,
        ))
        .distance,
        best,
        1e-9,
    );
}

#[test]
fn a_station_is_turned_where_that_brings_it_nearer_and_keeps_the_gap() {
    let stations = [
        "at: (1.0, 10.0), size: (2.0, 20.0), fixed: true",
        "size: (8.0, 2.0)",
    ];
    let layout = laid_out(&hall(
        "size: (20.0, 20.0), gap: 1.5",
        &stations,
        &[(0, 1, 1.0)],
    ));
    assert_eq!(
        layout.network.stations.raw[1].footprint(),
        Some(Footprint {
            at: [4.5, 10.0],
            size: [2.0, 8.0]
        })
    );
    assert_eq!((layout.distance_before, layout.distance), (None, 3.5));
}

#[test]
fn the_search_knows_that_the_other_side_of_a_wall_is_far() {
    let floor = "size: (20.0, 30.0), obstacles: [(at: (2.5, 12.0), size: (1.0, 24.0))]";
    let stations = [
        "at: (1.0, 5.0), size: (2.0, 10.0), fixed: true",
        "size: (2.0, 2.0)",
    ];
    // Behind the wall it would be 3 m as the crow flies.
    assert_eq!(
        laid_out(&hall(floor, &stations, &[(0, 1, 1.0)]))
            .network
            .stations
            .raw[1]
            .at,
        Some([1.0, 11.0])
    );
}

#[test]
fn a_layout_that_cannot_be_bettered_stays_and_a_stopped_search_is_no_worse_than_its_start() {
    let stations = [
        "at: (7.25, 3.0), size: (2.0, 2.0)",
        "at: (9.25, 3.0), size: (2.0, 2.0)",
    ];
    let best = hall("size: (20.0, 20.0)", &stations, &[(0, 1, 1.0)]);
    assert_eq!(laid_out(&best).network, best);
    let stopped = Control::default();
    stopped.stop();
    let poor = examples::named("Bracket hall");
    let layout = lay_out(&poor, 1, &stopped).unwrap();
    assert_eq!(Some(layout.distance), layout.distance_before);
}

#[test]
fn a_station_that_no_part_visits_stays_unless_its_place_is_needed() {
    let stations = [
        "at: (1.0, 1.0), size: (2.0, 2.0), fixed: true",
        "size: (2.0, 2.0)",
        "at: (3.0, 1.0), size: (2.0, 2.0)",
        "at: (20.5, 1.0), size: (2.0, 2.0)",
    ];
    let after = laid_out(&hall("size: (30.0, 2.0)", &stations, &[(0, 1, 1.0)]))
        .network
        .stations
        .raw;
    assert_eq!(
        [after[1].at, after[3].at],
        [Some([3.0, 1.0]), Some([20.5, 1.0])]
    );
}

#[test]
fn cells_that_share_only_a_vehicle_are_brought_together() {
    let stations =
        [1.0, 3.0, 97.0, 99.0].map(|x: f64| format!("at: ({x:?}, 1.0), size: (2.0, 2.0)"));
    let mut apart = hall(
        "size: (100.0, 2.0)",
        &stations.each_ref().map(String::as_str),
        &[(0, 1, 1.0), (2, 3, 1.0)],
    );
    apart.transport = Some(Transport {
        speed: 200.0,
        vehicles: Some(1),
        ..Transport::default()
    });
    let layout = laid_out(&apart);
    let places = || layout.network.stations.iter().map(|it| it.at.unwrap()[0]);
    assert_eq!(
        places().fold(f64::MIN, f64::max) - places().fold(f64::MAX, f64::min),
        6.0
    );
}

#[test]
fn what_cannot_be_laid_out_is_refused_with_the_reason() {
    let refusal = |stations: &[&str]| {
        lay_out(
            &hall("size: (10.0, 10.0), gap: 1.0", stations, &[(0, 1, 1.0)]),
            1,
            &Control::default(),
        )
        .unwrap_err()
    };
    // Each takes 7 × 7 with its gap, less the 21 that lie beyond the walls.
    assert_eq!(
        refusal(&["size: (6.0, 6.0)"; 3]),
        LayoutError::NoRoom {
            needed: 126.0,
            free: 100.0
        }
    );
    assert!(
        refusal(&["size: (6.0, 6.0)"; 2])
            .to_string()
            .contains("in any way that was tried")
    );
    assert!(matches!(
        refusal(&["size: (11.0, 1.0)"; 2]),
        LayoutError::TooLarge { .. }
    ));
    assert_eq!(
        refusal(&["size: (1.0, 1.0)", ""]),
        LayoutError::Shapeless("S1".into())
    );
    assert_eq!(
        refusal(&["size: (1.0, 1.0), fixed: true"; 2]),
        LayoutError::FixedNowhere("S0".into())
    );
    let apart = ["at: (1.0, 1.0), fixed: true", "at: (9.0, 1.0), fixed: true"];
    let divided = hall(
        "size: (10.0, 10.0), obstacles: [(at: (5.0, 5.0), size: (1.0, 10.0))]",
        &apart,
        &[(0, 1, 1.0)],
    );
    assert_eq!(
        lay_out(&divided, 1, &Control::default()).unwrap_err(),
        LayoutError::WalledIn("S1".into())
    );
}

#[test]
fn the_example_is_much_improved_and_then_needs_fewer_vehicles() {
    let poor = examples::named("Bracket hall");
    let layout = laid_out(&poor);
    assert_keeps_the_rules(&poor, &layout.network);
    assert!(layout.distance < 0.6 * layout.distance_before.unwrap());
    let effect = layout.effect.unwrap();
    assert!(effect.after.unwrap().lead_time < effect.before.unwrap().lead_time);
    assert_eq!(effect.vehicles, Some((2, 1)));
}

/// One vehicle would be busy 0.7 h for each part.
fn shuttle(vehicles: u32, to: f64) -> Network {
    network(&format!(
        r#"floor: (size: (40.0, 10.0)), transport: (speed: 100.0, handling: 0.1, vehicles: {vehicles}, cost: 7.0),
        stations: [(name: "A", at: (5.0, 5.0), rate: 20.0), (name: "B", at: ({to:?}, 5.0), rate: 20.0)],
        routes: [(from: "A", to: "B", probability: 1.0)], sources: [(name: "In", to: "A", rate: 2.0, when_full: Queue)]"#
    ))
}

#[test]
fn of_several_layouts_the_one_that_delivers_soonest_is_chosen() {
    let candidates = vec![shuttle(1, 35.0), shuttle(1, 15.0), shuttle(1, 20.0)];
    assert_eq!(
        delivery::soonest(candidates, &Control::default()),
        Some(shuttle(1, 15.0))
    );
}

#[test]
fn a_plan_buys_and_sells_vehicles_and_a_ranking_tries_one_more() {
    let targets = Targets {
        lead_time: Some(5.0),
        ..Targets::default()
    };
    let request = PlanRequest {
        targets,
        locked: Vec::new(),
        optional: Vec::new(),
    };
    for (today, advice) in [(1, "add one vehicle"), (4, "remove 2 vehicles")] {
        let plan = plan(
            &shuttle(today, 35.0),
            &request,
            &Control::default(),
            &|_| {},
        )
        .unwrap();
        assert_eq!(
            Vec::from_iter(plan.chosen.changes.iter().map(|it| it.text())),
            [advice]
        );
    }
    let shop = std::sync::Arc::new(Shop::new(&shuttle(2, 35.0)).unwrap());
    let options = Options {
        events: Some(100_000),
        ..Options::default()
    };
    let ranking = rank(&shop, &options, &Control::default(), &|_| {}).unwrap();
    assert!(
        ranking.advice()[0].starts_with("One more vehicle gives"),
        "{:?}",
        ranking.advice()
    );
}

#[test]
fn every_example_gets_a_first_floor_without_a_clash_and_what_stands_stays() {
    for example in examples::all() {
        let mut network = completed(&example.network()).unwrap();
        assert_eq!(network.clashes(), [], "{}", example.title);
        assert!(Shop::new(&network).unwrap().distances.is_some());
        network.stations.raw[0].at = None;
        assert_eq!(
            completed(&network).unwrap().stations.raw[1..],
            network.stations.raw[1..]
        );
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn every_layout_keeps_the_rules_and_the_search_counts_its_distance_rightly(
        sizes in prop::collection::vec([0.7..6.0, 0.7..6.0], 2..7),
        obstacles in prop::collection::vec([8.0..30.0, 0.0..20.0, 0.3..3.0, 0.3..9.0], 0..4),
        gap in 0.0..1.5,
    ) {
        let mut stations = Vec::from_iter(sizes.iter().map(|[width, depth]: &[f64; 2]| format!("size: ({width:?}, {depth:?})")));
        stations[0] += ", at: (3.3, 3.3), fixed: true";
        let flows = Vec::from_iter((1..sizes.len()).map(|to| (to / 2, to, to as f64)));
        let mut network = hall("size: (1.0, 1.0)", &Vec::from_iter(stations.iter().map(String::as_str)), &flows);
        let obstacles = obstacles.into_iter().map(|[x, y, width, depth]| Obstacle { name: "".into(), at: [x, y], size: [width, depth] });
        let floor = Floor { gap, obstacles: obstacles.collect(), ..Floor::empty([30.0, 20.0]) };
        network.floor = Some(floor.clone());
        let flows = Shop::new(&network).unwrap().offered_flows();
        let problem = Problem::new(&network, &floor, &flows, |station| !station.fixed);
        let start = packing::start(&problem, &network, &floor, 1).unwrap();
        for found in annealing::search(&problem, start, 0.005, 1, &Control::default()) {
            let placed = problem.placed(&network, &found.rects);
            assert_keeps_the_rules(&network, &placed);
            assert_near(found.distance, distance(&placed, &flows), 1e-6);
        }
    }
}
