//! The Floor view.

use super::*;
use crate::model::{Footprint, Item, Picture, Point, Station};

impl TestWindow {
    fn on_the_floor_of(title: &str) -> Self {
        let mut window = Self::on_example(title);
        window.click("Floor");
        window
    }

    fn spot(&self, point: Point) -> Pos2 {
        self.app().tabs.floor.projection().point(point)
    }

    fn drag_on_floor(&mut self, from: Point, to: Point) {
        self.drag(self.spot(from), self.spot(to));
    }

    fn station(&self, name: &str) -> Station {
        self.network()
            .stations
            .into_iter()
            .find(|it| &*it.name == name)
            .unwrap()
    }

    fn session(&mut self) -> &mut Session {
        &mut self.0.state_mut().as_mut().unwrap().session
    }
}

#[test]
fn a_shop_sees_nothing_of_the_floor_until_one_click_gives_it_one() {
    let mut window = TestWindow::on_the_floor_of("Gear shop");
    let before = window.network();
    assert!(!before.has_floor_plan() && !window.shows("Transport"));
    window.click("Make a floor");
    window.settle();
    assert!(window.shows("Distance") && window.shows("Moves take time"));
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.network(), before);
}

#[test]
fn a_station_is_dragged_onto_the_grid_turned_sized_and_fixed() {
    let mut window = TestWindow::on_the_floor_of("Bracket hall");
    let before = window.network();
    window.drag_on_floor([22.0, 5.0], [23.1, 24.9]);
    assert_eq!(window.station("Weld").at, Some([23.0, 25.0]));
    assert_eq!(window.app().session.selected(), before.find("Weld"));
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.network(), before);
    window.press(Modifiers::NONE, Key::R);
    assert_eq!(window.station("Weld").size, Some([6.0, 9.0]));
    window.drag_on_floor([25.0, 9.5], [27.0, 12.5]);
    assert_eq!(
        window.station("Weld").footprint(),
        Some(Footprint {
            at: [23.0, 6.5],
            size: [8.0, 12.0]
        })
    );
    window.click("ft");
    window.fill("Width", "10");
    window.click("Fixed");
    let weld = window.station("Weld");
    assert!(weld.fixed && (weld.size.unwrap()[0] - 3.048).abs() < 1e-9);
}

#[test]
fn an_obstacle_is_drawn_and_deleted_and_one_that_walls_a_station_in_is_told() {
    let mut window = TestWindow::on_the_floor_of("Bracket hall");
    let before = window.network();
    window.click("+ Obstacle");
    window.drag_on_floor([29.0, 17.0], [31.0, 33.0]);
    window.settle();
    assert!(window.shows("No path leads to"));
    window.press(Modifiers::NONE, Key::Delete);
    assert_eq!(window.network(), before);
}

#[test]
fn a_layout_is_shown_before_and_after_and_can_be_undone() {
    let mut window = TestWindow::on_the_floor_of("Bracket hall");
    let before = window.network();
    window.click("Lay out");
    window.settle();
    assert!(window.shows("1 vehicle would then deliver as soon as 2 do today"));
    let after = window.network();
    window.click("Before");
    assert!(after != before && window.network() == after);
    window.click("Undo the layout");
    assert!(window.network() == before && !window.shows("Accept"));
}

#[test]
fn the_from_to_table_and_the_replay_come_to_rest_and_a_deleted_station_upsets_neither() {
    let mut window = TestWindow::on_the_floor_of("Bracket hall");
    window.click("From-to table");
    window.click("Replay");
    window.settle();
    assert!(window.shows("The dearest moves"));
    window.session().select(Item::Station(7_usize.into()));
    window.press(Modifiers::NONE, Key::Delete);
    window.settle();
    assert_eq!(window.network().stations.len(), 7);
}

#[test]
fn a_picture_is_scaled_by_two_points_and_one_that_is_missing_or_no_picture_is_told() {
    let folder = tempfile::tempdir().unwrap();
    let [hall, text] = ["hall.png", "text.png"].map(|name| folder.path().join(name));
    image::RgbImage::new(120, 32).save(&hall).unwrap();
    std::fs::write(&text, "no picture").unwrap();
    let mut window = TestWindow::on_the_floor_of("Bracket hall");
    let choose = |window: &mut TestWindow, path: &Path| {
        let ctx = window.ctx().clone();
        let app = window.0.state_mut().as_mut().unwrap();
        app.tabs.floor.choose_picture(&ctx, &mut app.session, path);
        window.frames();
    };
    let picture = |window: &TestWindow| window.network().floor.unwrap().picture;
    choose(&mut window, &text);
    assert!(window.shows("text.png cannot be read as a picture") && picture(&window).is_none());
    choose(&mut window, &hall);
    assert_eq!(picture(&window).unwrap().size, [60.0, 16.0]);
    for point in [[10.0, 10.0], [40.0, 10.0]] {
        window.drag_on_floor(point, point);
    }
    window.fill("True length", "15 m");
    let scaled = picture(&window).unwrap();
    assert!(
        (scaled.size[0] - 30.0).abs() < 0.01 && (scaled.at[0] - 20.0).abs() < 0.01,
        "{scaled:?}"
    );
    let missing = Picture {
        file: "gone.png".into(),
        ..scaled
    };
    window.session().document.edit("picture", |network| {
        network.floor.as_mut().unwrap().picture = Some(missing)
    });
    window.settle();
    assert!(window.shows("The picture of the hall is not shown") && window.shows("Lay out"));
}

#[test]
fn a_station_without_a_place_gets_one_from_its_problem() {
    let mut window = TestWindow::on_example("Bracket hall");
    window
        .session()
        .document
        .edit("test", |network| network.stations.raw[1].at = None);
    window.settle();
    assert!(window.shows("has no place on the floor"));
    window.click("Place the stations");
    assert!(window.station("Laser").at.is_some() && window.network().clashes().is_empty());
}
