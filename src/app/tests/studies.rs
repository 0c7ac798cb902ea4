use super::*;

#[test]
fn the_check_shows_the_papers_error_and_the_rings() {
    let mut window = TestWindow::on_example("Paper, figure 10");
    window.click("Check");
    window.settle();
    // Table 4 prints 1.823 for the method, and simulated 1.768.
    assert!(
        ["1.823", "1.76", "against the exact method", "S1 › S2 › S1"]
            .iter()
            .all(|text| window.shows(text))
    );
}

#[test]
fn better_buffers_are_applied_in_one_step_and_show_against_the_baseline() {
    let mut window = TestWindow::on_example("Paper, figure 8");
    let start = window.network();
    window.press(Modifiers::COMMAND, Key::B);
    window.click("What if");
    window.click("Buffers");
    window.fill("Total capacity", "8");
    window.click("Find the best");
    window.settle();
    window.click("Apply");
    window.settle();
    assert_eq!(
        window
            .network()
            .stations
            .iter()
            .filter_map(|station| station.capacity)
            .sum::<u32>(),
        8
    );
    assert!(window.shows(" better"));
    window.click("Undo");
    assert_eq!(*window.network().without_scenarios(), start);
}

#[test]
fn a_scenario_is_replaced_only_on_request_and_is_listed_with_what_differs() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    window.click("What if");
    window.click("Scenarios");
    window.fill("Name of the scenario", "Lean");
    window.find("S2");
    window.fill("Capacity", "5");
    window.fill("Name of the scenario", "Lean");
    window.settle();
    window.click("Inputs that differ");
    assert!(window.shows("already") && window.shows("Capacity of \"S2\""));
    let capacities = |window: &TestWindow| -> Vec<_> {
        window
            .network()
            .scenarios
            .iter()
            .map(|it| it.shop.stations[1].capacity)
            .collect()
    };
    assert_eq!(capacities(&window), [Some(2)]);
    window.click("Keep both");
    assert_eq!(capacities(&window), [Some(2), Some(5)]);
    window.click("Adopt Lean");
    assert_eq!(window.network().stations[1].capacity, Some(2));
    assert_eq!(capacities(&window), [Some(2), Some(5)]);
}

#[test]
fn a_click_on_a_sweep_adopts_the_value() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    window.find("S2");
    window.click("What if");
    window.click("Sweep");
    window.settle();
    let edge =
        window.0.get_by_label("Plot of WIP").rect().right_center() - eframe::egui::vec2(3.0, 0.0);
    window.drag(edge, edge);
    assert_eq!(window.network().stations[1].capacity, Some(10));
}

#[test]
fn the_results_sort_by_a_column_and_a_row_selects_its_station() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    let top_of = |window: &TestWindow, name: &str| window.0.get_by_label(name).rect().top();
    // Table 1 has the last station starved most.
    window.click("Sort by Starved");
    assert!(
        top_of(&window, "S3") < top_of(&window, "S2")
            && top_of(&window, "S2") < top_of(&window, "S1")
    );
    window.0.get_by_label("S2").click();
    window.frames();
    assert_eq!(window.app().session.selected_name().as_deref(), Some("S2"));
}

#[test]
fn a_plan_is_applied_as_one_undo_step() {
    let mut window = TestWindow::on_example("Machine shop");
    let start = window.network();
    for label in ["What if", "Plan", "On time at least", "Find the plan"] {
        window.click(label);
    }
    window.wait_until(|window| window.shows("Demand can grow"));
    window.click("Apply the plan");
    assert!(window.network().crews[0].size > start.crews[0].size);
    window.click("Undo");
    assert_eq!(window.network(), start);
}

#[test]
fn a_replay_draws_frames_only_while_it_plays() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    window.click("Replay");
    window.wait_until(|window| window.shows("Click a part"));
    let clock = |window: &TestWindow| {
        window
            .0
            .get_by_label_contains("Day ")
            .accesskit_node()
            .value()
    };
    let start = clock(&window);
    window.click("Play");
    assert!(window.ctx().has_requested_repaint());
    window.click("Pause");
    let paused = clock(&window);
    window.0.remove_cursor();
    window.0.run_steps(20);
    assert!(paused != start && clock(&window) == paused && !window.ctx().has_requested_repaint());
}

#[test]
fn a_baseline_has_one_result_in_the_headline_the_comparison_the_scenarios_and_the_plan() {
    let mut window = TestWindow::on_example("Machine shop");
    let headline = window.app().session.solver.settled().unwrap().clone();
    let on_time = crate::solve::figure::ON_TIME.text(&headline).unwrap();
    window.press(Modifiers::COMMAND, Key::B);
    for label in ["What if", "Plan", "On time at least", "Find the plan"] {
        window.click(label);
    }
    window.settle();
    assert!(window.shows(&format!("on time from {on_time} to ")));
    let plan = window
        .app()
        .tabs
        .what_if
        .planner
        .current(&window.app().session)
        .unwrap();
    window.click("Apply the plan");
    window.settle();
    let compared = window
        .app()
        .tabs
        .what_if
        .comparison()
        .unwrap()
        .of("on_time")
        .unwrap();
    assert_eq!(
        [Some(compared.before), Some(compared.after)],
        [headline.on_time, plan.chosen.solution.on_time]
    );
    window.click("Scenarios");
    window.settle();
    assert!(window.0.query_by_label(&on_time).is_some());
}

#[test]
fn a_result_for_an_earlier_shop_says_so_and_runs_again_in_one_click() {
    let mut window = TestWindow::on_example("Paper, figure 8");
    for label in ["What if", "Buffers", "Find the best"] {
        window.click(label);
    }
    window.settle();
    assert!(!window.shows("before the last change"));
    window.find("S2");
    window.fill("Capacity", "3");
    window.settle();
    assert!(window.shows("before the last change"));
    window.click("Run again");
    window.settle();
    assert!(!window.shows("before the last change") && window.shows("against total capacity"));
}

#[test]
fn a_plan_that_is_to_weigh_shifts_offers_a_longer_calendar() {
    let mut window = TestWindow::on_example("Machine shop");
    for label in [
        "What if",
        "Plan",
        "Also change",
        "Shifts",
        "Add a calendar with one more shift",
    ] {
        window.click(label);
    }
    let network = window.network();
    let hours = network
        .calendars
        .iter()
        .map(|calendar| network.week_of(Some(&calendar.name)).hours());
    assert_eq!(Vec::from_iter(hours), [80.0, 120.0]);
    assert!(!window.shows("needs one to choose"));
}

#[test]
fn a_plan_that_is_not_applied_yet_is_reported_with_the_shop_that_it_makes() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = TestWindow::open(None);
    let overloaded = r#"Network(version: 2, stations: [(name: "Mill", rate: 1.0, machine_cost: 10.0)],
        sources: [(name: "In", to: "Mill", rate: 1.5, margin: 100.0)])"#;
    let session = &mut window.0.state_mut().as_mut().unwrap().session;
    session.replace(Document::new(Network::from_ron(overloaded).unwrap()));
    window.click("What if");
    window.settle();
    assert!(window.shows("One more machine at Mill gives 100.0% more capacity"));
    window.click("Plan");
    window.click("Find the plan");
    window.settle();
    let path = folder.path().join("report.html");
    window.press(Modifiers::COMMAND, Key::E);
    window.enter(path.to_str().unwrap());
    window.wait_until(|_| path.exists());
    let page = std::fs::read_to_string(path).unwrap();
    // Two machines cost 20 an hour, and all 1.5 orders earn 150.
    assert!(page.contains("Add one machine at Mill.") && page.contains("<dd>130/h</dd>"));
}
