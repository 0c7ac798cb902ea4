use super::*;
use crate::model::examples;
use crate::model::random::{self, ShopKind};

fn tidied(family: ShopKind, seed: u64) -> Network {
    let mut network = random::shop(family, seed);
    tidy(&mut network);
    network
}

#[test]
fn no_card_or_label_lies_on_another() {
    let random = ShopKind::ALL
        .into_iter()
        .flat_map(|family| (0..20).map(move |seed| tidied(family, seed)));
    for network in random.chain(examples::all().map(|example| example.network())) {
        let diagram = Diagram::new(&network, None);
        let labels = diagram.arrows.iter().filter_map(|arrow| arrow.label_rect());
        let rects: Vec<Rect> = diagram
            .cards
            .iter()
            .map(|card| card.rect())
            .chain(labels)
            .collect();
        for (index, rect) in rects.iter().enumerate() {
            assert!(
                rect.is_finite() && !rects[..index].iter().any(|other| other.intersects(*rect)),
                "{}",
                network.name
            );
        }
    }
}

#[test]
fn a_short_shop_runs_from_left_to_right_but_for_its_rework() {
    for seed in 0..30 {
        let mut network = random::sized(ShopKind::Rework, 5, seed);
        network.sources.truncate(1);
        tidy(&mut network);
        let x: Vec<f32> = network
            .stations
            .iter()
            .map(|station| station.position.unwrap().0)
            .collect();
        assert!(
            x.is_sorted_by(|left, right| left < right),
            "seed {seed}: {x:?}"
        );
    }
}

#[test]
fn a_long_line_is_wrapped_to_the_shape_of_a_window() {
    let mut network = random::sized(ShopKind::Line, 1_000, 1);
    tidy(&mut network);
    assert!(
        (1.0..4.0).contains(
            &Diagram::new(&network, None)
                .bounds()
                .unwrap()
                .aspect_ratio()
        )
    );
}

#[test]
fn a_way_back_goes_around_the_cards_between() {
    let network = examples::named("Paper, figure 7");
    let diagram = Diagram::new(&network, None);
    let back = diagram.arrows.last().unwrap();
    let middle = diagram.cards[CardId::new(1)].rect();
    for point in [
        middle.center(),
        middle.left_bottom(),
        middle.right_bottom(),
        middle.left_top(),
        middle.right_top(),
    ] {
        assert!(!back.passes(point, 5.0));
    }
    assert!(back.passes(back.label_rect().unwrap().center(), 1.0));
}

#[test]
fn placing_the_missing_cards_leaves_the_others_where_they_are() {
    let whole = examples::named("Gear shop");
    let mut network = whole.clone();
    network.stations[1].position = None;
    place_missing(&mut network);
    assert_eq!(network.stations[0], whole.stations[0]);
    assert!(
        whole
            .stations
            .iter()
            .all(|other| other.position.unwrap().1 < network.stations[1].position.unwrap().1)
    );
}

#[test]
fn no_arrow_passes_under_a_card() {
    let sizes = ShopKind::ALL
        .into_iter()
        .flat_map(|kind| [6, 25, 60].map(|stations| (kind, stations)));
    let random = sizes.zip(0..).map(|((kind, stations), seed)| {
        let mut network = random::sized(kind, stations, seed);
        tidy(&mut network);
        network
    });
    for network in random.chain(examples::all().map(|example| example.network())) {
        let diagram = Diagram::new(&network, None);
        for arrow in &diagram.arrows {
            for point in (0..=200).map(|step| arrow.at(step as f32 / 200.0)) {
                let under = diagram
                    .cards
                    .iter()
                    .find(|card| card.rect().shrink(1.0).contains(point));
                assert!(
                    under.is_none(),
                    "{}: {arrow:?} under {:?}",
                    network.name,
                    under.map(|card| &card.name)
                );
            }
        }
    }
}
