use super::*;

fn with_table_of_stations() -> TestWindow {
    let mut window = TestWindow::on_example("Paper, figure 7");
    window.click("Tables");
    window
}

fn machines_and_capacities(window: &TestWindow) -> Vec<(u32, Option<u32>)> {
    window
        .network()
        .stations
        .iter()
        .map(|station| (station.machines, station.capacity))
        .collect()
}

#[test]
fn a_typed_value_fills_down_and_each_is_one_undo_step() {
    let mut window = with_table_of_stations();
    window.click("Capacity of S1");
    window.enter("7");
    window.click("Capacity of S1");
    for _ in 0..2 {
        window.press(Modifiers::SHIFT, Key::ArrowDown);
    }
    window.press(Modifiers::COMMAND, Key::D);
    assert_eq!(machines_and_capacities(&window), [(1, Some(7)); 3]);
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(
        machines_and_capacities(&window),
        [(1, Some(7)), (1, Some(2)), (1, Some(2))]
    );
}

#[test]
fn a_pasted_block_goes_in_whole_or_not_at_all() {
    let mut window = with_table_of_stations();
    let start = window.network();
    window.click("Machines of S2");
    for (block, complaint) in [
        ("2\t5\n3\tmany\n", "cannot be \"many\""),
        ("2\t5\n3\t6\n4\t7\n", "beyond the table"),
    ] {
        window.0.event(Event::Paste(block.into()));
        window.frames();
        assert!(
            window.shows(complaint) && window.network() == start,
            "{block:?}"
        );
    }
    window.0.event(Event::Paste("2\t5\r\n3\t6\r\n".into()));
    window.frames();
    assert_eq!(
        machines_and_capacities(&window),
        [(1, Some(2)), (2, Some(5)), (3, Some(6))]
    );
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.network(), start);
}

/// The changeovers of the pump shop's first station, in minutes.
fn changeovers(window: &TestWindow) -> Vec<String> {
    let network = window.network();
    let stretch = network.time_unit.length_in(crate::model::TimeUnit::Minute);
    let changeovers = network.stations[0].changeovers.iter();
    changeovers
        .map(|it| format!("{} {} {:.1}", it.from, it.to, it.time * stretch))
        .collect()
}

#[test]
fn a_pasted_chart_brings_its_names_and_its_cells_are_then_edited_in_place() {
    let mut window = TestWindow::on_example("Pump shop");
    window.click("Tables");
    window.click("Table of Changeovers");
    window
        .0
        .event(Event::Paste("\tRed\tBlue\nRed\t0\tsoon\n".into()));
    window.frames();
    assert!(window.shows("from Red to Blue cannot be \"soon\"") && changeovers(&window).is_empty());
    window.0.event(Event::Paste(
        "\tRed\tBlue\r\nRed\t0\t24\r\nBlue\t0,5 h\t-\r\n".into(),
    ));
    window.frames();
    assert_eq!(changeovers(&window), ["Red Blue 24.0", "Blue Red 30.0"]);
    window.click("From Red to Blue");
    window.enter("7");
    window.click("From Blue to Red");
    window.press(Modifiers::NONE, Key::Delete);
    assert_eq!(changeovers(&window), ["Red Blue 7.0"]);
}

#[test]
fn a_click_in_the_grid_of_crews_adds_a_backup_and_one_on_the_own_crew_promotes_it() {
    let mut window = TestWindow::on_example("Machine shop");
    window.click("Shifts and crews");
    window.click("Add crew");
    window.click("Who can run what");
    let network = window.network();
    let id = network
        .stations
        .position(|station| station.crew.is_some())
        .unwrap();
    let station = &network.stations[id];
    window.click(&format!("Crew 1 at {}", station.name));
    assert_eq!(
        window.network().stations[id].backup_crews,
        ["Crew 1".into()]
    );
    window.click(&format!(
        "{} at {}",
        station.crew.as_ref().unwrap(),
        station.name
    ));
    assert!(window.network().stations[id].crews().eq([&"Crew 1".into()]));
}
