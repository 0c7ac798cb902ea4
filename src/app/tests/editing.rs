use eframe::egui::vec2;

use super::*;

#[test]
fn figure_7_drawn_from_nothing_gives_table_1_and_survives_saving() {
    let mut window = TestWindow::open(None);
    window.press(Modifiers::COMMAND, Key::N);
    assert!(window.shows("Add a station to begin"));
    for _ in 0..3 {
        window.click("Add station");
        window.fill("Process time", "1 h");
        window.fill("Waiting places", "1");
    }
    window.click("Add source");
    window.fill("Rate", "1");
    for (from, to) in [
        ("Source 1", "Station 1"),
        ("Station 1", "Station 2"),
        ("Station 2", "Station 3"),
        ("Station 3", "Station 1"),
    ] {
        window.drag(window.card(from), window.card(to));
    }
    window.click("Method");
    window.click("Paper");
    window.settle();
    let solution = &window.app().session.solver.current().unwrap();
    for (station, printed) in solution.stations.iter().zip([1.273, 1.166, 0.946]) {
        assert!(
            (station.wip - printed).abs() < 1e-3
                && window.shows(&crate::support::words::figure(station.wip)),
            "{}",
            station.wip
        );
    }

    let drawn = window.network();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("figure 7");
    window.press(Modifiers::COMMAND, Key::S);
    window.enter(path.to_str().unwrap());
    window.press(Modifiers::COMMAND, Key::N);
    assert!(window.network().stations.is_empty());
    window.press(Modifiers::COMMAND, Key::O);
    window.enter(path.with_extension("ron").to_str().unwrap());
    assert_eq!(window.network(), drawn);
}

#[test]
fn a_move_a_new_name_and_a_deletion_undo_one_by_one() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    let start = window.network();
    window.drag(window.card("S2"), window.card("S2") - vec2(0.0, 90.0));
    window.press(Modifiers::NONE, Key::F2);
    window.enter("Mill");
    assert!(
        window.network().stations[1].position.unwrap().1 < -50.0
            && &*window.network().routes[0].to == "Mill"
    );
    window.press(Modifiers::NONE, Key::Delete);
    assert_eq!(window.network().census(), "2 stations, 1 source, 1 route");
    for _ in 0..3 {
        assert_ne!(window.network(), start);
        window.press(Modifiers::COMMAND, Key::Z);
    }
    assert_eq!(window.network(), start);
}

#[test]
fn what_does_not_fit_a_field_is_explained_and_changes_nothing() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    let start = window.network();
    window.find("S1");
    window.fill("Capacity", "0");
    assert!(window.shows("Type a whole number from 1"));
    window.fill("Name", "S2");
    assert!(window.shows("\"S2\" is taken"));
    assert_eq!(window.network(), start);
}

#[test]
fn a_click_on_a_problem_goes_to_its_culprit() {
    let mut window = TestWindow::on_example("Paper, figure 8");
    window.find("S2");
    window.fill("Share to S3", "90");
    window.find("S4");
    window.click(
        "Routes from \"S2\" add up to 120%. Lower them to 100% or less; the rest leaves the shop.",
    );
    assert_eq!(window.app().session.selected_name().as_deref(), Some("S2"));
}

#[test]
fn a_product_is_built_from_operations() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    window.click("Add product");
    let first = window.card("S1");
    window.drag(first, first);
    window.click("Add an operation at");
    window.click("S3");
    window.fill("Time of step 2", "15 min");
    window.click("Move step 2 up");
    let operations: Vec<_> = window.network().products[0]
        .operations
        .iter()
        .map(|it| (it.station.to_string(), it.time))
        .collect();
    assert_eq!(operations, [("S3".into(), 0.25), ("S1".into(), 1.0)]);
}

#[test]
fn a_file_full_of_nonsense_can_be_looked_at_and_tidied() {
    let text = r#"Network(version: 1,
        stations: [(name: "A", rate: NaN, machines: 0, capacity: 0, scv: -1.0, position: (0.0, 0.0)), (name: "A", rate: 0.0, position: (0.0, 0.0)),
            (name: "", rate: -inf, machines: 4000000000, capacity: 4000000000, breakdowns: (mtbf: 0.0, mttr: NaN), position: (NaN, 1e30)),
            (name: "B", rate: 1e308, position: (0.0, 0.0))],
        sources: [(name: "In", to: "Nowhere", rate: inf)],
        routes: [(from: "A", to: "B", probability: NaN), (from: "A", to: "A", probability: inf), (from: "B", to: "A", probability: -3.0),
            (from: "X", to: "Y", probability: 1.0)],
        products: [(name: "P", demand: -1.0, operations: [(station: "Z", time: NaN, scv: inf)]), (name: "Q", demand: 0.0)])"#;
    let mut window = TestWindow::open(None);
    let network = Network::from_ron(text).unwrap();
    window
        .0
        .state_mut()
        .as_mut()
        .unwrap()
        .session
        .replace(Document::new(network.clone()));
    window.click("Products");
    for item in network
        .names()
        .map(|(item, _)| item)
        .chain(network.routes.indices().map(crate::model::Item::Route))
    {
        window.0.state_mut().as_mut().unwrap().session.go_to(item);
        window.frames();
    }
    assert!(!window.app().session.document.is_modified() && window.shows("Shop is incomplete"));
    window.press(Modifiers::NONE, Key::T);
    assert_ne!(window.card("A"), window.card("B"));
    window.press(Modifiers::NONE, Key::Escape);
    assert!(window.app().session.selection.is_empty());
}

#[test]
fn new_cards_and_copies_cover_no_card_and_no_label() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    window.click("Add station");
    for _ in 0..2 {
        window.find("S2");
        window.press(Modifiers::COMMAND, Key::D);
    }
    let cards = crate::diagram::Diagram::new(&window.network(), None).cards;
    assert_eq!(cards.len(), 7);
    for (id, card) in cards.iter_enumerated() {
        let mut others = cards.iter_enumerated().filter(|(other, _)| *other != id);
        assert!(
            others.all(|(_, other)| !other.bounds().intersects(card.rect())),
            "{}",
            card.name
        );
    }
}

#[test]
fn a_longer_week_leaves_the_weekly_demand_alone_unless_that_is_asked_for() {
    let mut window = TestWindow::on_example("Machine shop");
    let weekly = |window: &TestWindow| {
        crate::model::Shop::new(&window.network())
            .unwrap()
            .offered()
    };
    let start = window.network();
    let before = weekly(&window);
    window.click("Shifts and crews");
    window.fill("Hours", "Mon-Sun 00:00-24:00");
    assert!(window.network() != start && (weekly(&window) / before - 1.0).abs() < 1e-12);
    window.click("Undo");
    assert_eq!(window.network(), start);
    window.click("Longer hours bring more orders");
    window.fill("Hours", "Mon-Sun 00:00-24:00");
    assert!((weekly(&window) / before - 168.0 / start.week_of(None).hours()).abs() < 1e-9);
}

#[test]
fn a_routing_is_drawn_by_clicking_its_stations_in_order() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    let click_card = |window: &mut TestWindow, name: &str| {
        let card = window.card(name);
        window.drag(card, card);
    };
    window.press(Modifiers::NONE, Key::P);
    for name in ["S2", "S3", "S2", "S1"] {
        click_card(&mut window, name);
    }
    window.click("Undo");
    window.click("Done");
    click_card(&mut window, "S1");
    let network = window.network();
    let routing = network.products[0]
        .operations
        .iter()
        .map(|operation| &*operation.station);
    assert_eq!(Vec::from_iter(routing), ["S2", "S3", "S2"]);
    assert_eq!(window.app().session.selected_name().as_deref(), Some("S1"));
}
