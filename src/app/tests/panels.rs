use super::*;
use crate::app::arrangement::Arrangement;

fn shown(window: &TestWindow) -> Vec<Tab> {
    window.app().arrangement.main.shown()
}

#[test]
fn a_panel_fills_the_window_until_another_is_needed() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    window.click("Maximise Results");
    assert_eq!(shown(&window), [Tab::Results]);
    window.click("Iterations");
    assert_eq!(shown(&window), [Tab::Iterations]);
    window.click("Add station");
    assert_eq!(
        shown(&window),
        [Tab::Drawing, Tab::Properties, Tab::Iterations]
    );
}

#[test]
fn a_tab_is_dragged_into_a_split_that_is_stored_and_can_be_reset() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    let tab = window.0.get_by_label("Check").rect().center();
    window.drag(tab, Pos2::new(1200.0, 570.0));
    window.settle();
    let split = [Tab::Drawing, Tab::Properties, Tab::Results, Tab::Check];
    assert_eq!(shown(&window), split);
    let stored: Arrangement =
        ron::from_str(&ron::to_string(&window.app().arrangement).unwrap()).unwrap();
    assert!(stored.is_whole());
    assert_eq!(stored.main.shown(), split);
    window.find("Reset the panels");
    assert_eq!(shown(&window), split[..3]);
}

#[test]
fn a_stored_arrangement_that_lacks_a_panel_is_not_whole() {
    let text = ron::to_string(&Arrangement::default())
        .unwrap()
        .replace("Replay", "Check");
    assert!(!ron::from_str::<Arrangement>(&text).unwrap().is_whole());
}

#[test]
fn a_shop_with_a_history_is_held_against_it_under_its_new_names() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    window.click("Check");
    assert!(!window.shows("Methods"));
    let mut network = Network::from_ron(include_str!("../../../tests/data/version-3.ron")).unwrap();
    let mill = network.find("Mill").unwrap();
    crate::app::document::edits::rename(&mut network, mill, "Old mill").unwrap();
    assert_eq!(
        &*network.history.as_ref().unwrap().stations[0].name,
        "Old mill"
    );
    window
        .0
        .state_mut()
        .as_mut()
        .unwrap()
        .session
        .document
        .edit("Open", |own| *own = network);
    window.settle();
    assert!(window.shows("orders took 7.25 h in the log"));
    window.click("Methods");
    assert!(!window.shows("orders took 7.25 h in the log"));
}
