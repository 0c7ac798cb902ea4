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
