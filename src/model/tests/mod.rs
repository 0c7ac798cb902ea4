mod floor;
mod version_3;

use proptest::prelude::*;

use super::random::{self, ShopKind};
use super::*;
use crate::support::seeded;

const VERSION_1: &str = include_str!("../../../tests/data/version-1.ron");

#[test]
fn a_version_1_file_opens_with_every_field() {
    let network = Network::from_ron(VERSION_1).unwrap();
    assert_eq!(
        (&*network.name, network.time_unit),
        ("Zahnräder \"A\" 歯車", TimeUnit::Minute)
    );
    let saw = Station {
        rate: Some(12.0),
        capacity: Some(4),
        position: Some((120.0, -80.5)),
        ..Station::named("Saw".into())
    };
    let breakdowns = Some(Breakdowns {
        mtbf: 40.0,
        mttr: 2.0,
    });
    let mill = Station {
        rate: Some(4.0),
        machines: 3,
        capacity: Some(8),
        scv: 0.25,
        breakdowns,
        ..Station::named("Mill".into())
    };
    assert_eq!(
        network.stations.raw,
        [
            saw,
            mill,
            Station {
                rate: Some(15.0),
                ..Station::named("Inspect".into())
            },
            Station::named("Paint".into())
        ]
    );
    let sources: Vec<_> = network
        .sources
        .iter()
        .map(|it| (it.to.as_deref(), it.rate, it.when_full, it.position))
        .collect();
    assert_eq!(
        sources,
        [
            (Some("Saw"), 6.0, WhenFull::Lose, Some((0.0, 0.0))),
            (Some("Mill"), 0.5, WhenFull::Wait, None),
            (None, 1.0, WhenFull::Lose, None)
        ]
    );
    assert_eq!(
        network.routes[1],
        Route {
            from: "Inspect".into(),
            to: "Inspect".into(),
            probability: 0.1,
            ..Route::default()
        }
    );
    let operations = vec![
        Operation {
            station: "Saw".into(),
            time: 0.05,
            scv: None,
            ..Operation::default()
        },
        Operation {
            station: "Paint".into(),
            time: 0.4,
            scv: Some(0.5),
            ..Operation::default()
        },
    ];
    assert_eq!(
        network.products[0],
        Product {
            name: "Shaft".into(),
            demand: 2.0,
            when_full: WhenFull::Wait,
            operations,
            ..Product::default()
        }
    );
    assert_eq!(Network::from_ron(&network.to_ron()).unwrap(), network);
}

#[test]
fn a_file_opens_however_notepad_saves_it() {
    let text = VERSION_1.replace(" 歯車", "").replace('\n', "\r\n");
    let wide = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(order)
            .collect::<Vec<u8>>()
    };
    let folder = tempfile::tempdir().unwrap();
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(&text).0.into(),
    ] {
        std::fs::write(folder.path().join("shop.ron"), bytes).unwrap();
        assert_eq!(
            Network::open(folder.path().join("shop.ron")).unwrap(),
            Network::from_ron(&text).unwrap()
        );
    }
}

#[test]
fn a_broken_file_names_the_line_and_the_cause() {
    let error = |old: &str, new: &str| {
        Network::from_ron(&VERSION_1.replace(old, new))
            .unwrap_err()
            .to_string()
    };
    assert!(
        ["line 8", "capacty"]
            .iter()
            .all(|word| error("capacity: 8", "capacty: 8").contains(word))
    );
    assert!(error("version: 1,", "version: 4, shifts: [],").contains("newer Shopflow"));
}

#[test]
fn a_text_that_only_begins_with_the_word_is_no_network_file() {
    for theirs in [
        "Network,Activity,Hours\n1,10,3\n",
        "# Notes\nNetwork (draft) for the hall\n",
        "Network (plan: B)",
    ] {
        assert!(!Network::is_file(theirs.as_bytes()), "{theirs}");
    }
    assert!(Network::is_file(
        b"// Half saved\nNetwork(\n    version: 1, stations: [(na"
    ));
}

#[test]
fn each_problem_has_its_culprit() {
    let mut network = examples::named("Gear shop");
    network.routes[1].probability = 0.75;
    network.sources[0].to = None;
    let Problems(problems) = Shop::new(&network).unwrap_err();
    let about = |name: &str| {
        problems
            .iter()
            .find(|problem| problem.culprit == network.find(name))
            .unwrap()
            .fault
            .to_string()
    };
    assert!(
        about("Turn").contains("add up to 110%") && about("Orders").contains("feeds no station")
    );
}

#[test]
fn every_example_is_valid_and_laid_out() {
    for example in examples::all() {
        let network = example.network();
        assert!(
            network.name == example.title && Shop::new(&network).is_ok(),
            "{}",
            example.title
        );
        assert!(network.cards().all(|card| network.position(card).is_some()));
    }
}

#[test]
fn another_time_unit_converts_every_number() {
    let mut network = Network::from_ron(VERSION_1).unwrap();
    network.convert_to(TimeUnit::Second);
    let mill = &network.stations[1];
    let shaft = &network.products[0];
    let numbers = [
        mill.rate.unwrap(),
        mill.breakdowns.unwrap().mttr,
        network.sources[0].rate,
        shaft.demand,
        shaft.operations[0].time,
    ];
    assert_eq!(numbers, [4.0 / 60.0, 120.0, 0.1, 2.0 / 60.0, 3.0]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_network_saves_and_opens_to_itself(
        family in 0..6usize,
        seed: u64,
        name in any::<String>(),
        rate in prop::num::f64::NORMAL,
        x in -1e6..1e6f32,
    ) {
        let mut network = Network { name: name.clone(), ..random::shop(ShopKind::ALL[family], seed) };
        network.stations[0] = Station { rate: Some(rate), position: Some((x, -x)), ..Station::named(name.into()) };
        prop_assert_eq!(Network::from_ron(&network.to_ron()).unwrap(), network);
    }

    #[test]
    fn a_mangled_file_opens_or_gets_a_message(
        cuts in prop::collection::vec((0..900usize, 0..8usize, "[-()\\[\\]\",:.0-9eé]{0,4}"), 1..4),
    ) {
        let mut letters: Vec<char> = VERSION_1.chars().collect();
        cuts.iter().for_each(|(at, length, new)| drop(letters.splice(*at..at + length, new.chars())));
        match Network::from_ron(&letters.into_iter().collect::<String>()) {
            Ok(network) => {
                prop_assert!(Shop::new(&network).err().is_none_or(|problems| !problems.to_string().is_empty()))
            }
            Err(error) => prop_assert!(error.to_string().starts_with("The network"), "{error}"),
        }
    }
}
