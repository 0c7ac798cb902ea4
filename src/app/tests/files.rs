use super::*;

fn drafts(folder: &Path) -> usize {
    folder
        .read_dir()
        .unwrap()
        .filter(|entry| {
            entry
                .as_ref()
                .unwrap()
                .path()
                .extension()
                .is_some_and(|it| it == "json")
        })
        .count()
}

fn edited(recovery: Option<&Path>, stations_added: usize) -> TestWindow {
    let mut window = TestWindow::open(recovery);
    (0..stations_added).for_each(|_| window.click("Add station"));
    window
}

fn save_as(window: &mut TestWindow, path: &Path) {
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    window.enter(path.to_str().unwrap());
}

#[test]
fn unsaved_work_is_not_replaced_without_a_question() {
    let mut window = edited(None, 1);
    window.press(Modifiers::COMMAND, Key::N);
    window.click("Cancel");
    assert_eq!(window.network().stations.len(), 7);
    window.press(Modifiers::COMMAND, Key::N);
    window.click("Don't save");
    assert!(window.network().stations.is_empty());
}

#[test]
fn a_failed_save_says_so_and_keeps_the_work() {
    let mut window = edited(None, 1);
    let folder = tempfile::tempdir().unwrap();
    window.press(Modifiers::COMMAND, Key::N);
    window.click("Save");
    window.enter(folder.path().join("gone/shop.ron").to_str().unwrap());
    assert!(window.shows("folder does not exist"));
    window.click("OK");
    assert!(window.app().session.document.is_modified() && window.network().stations.len() == 7);
}

#[test]
fn a_file_that_changed_on_disk_is_overwritten_only_on_request() {
    let mut window = edited(None, 1);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shop.ron");
    save_as(&mut window, &path);
    std::fs::write(&path, "theirs").unwrap();
    window.press(Modifiers::COMMAND, Key::S);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "theirs");
    window.click("Overwrite");
    assert_eq!(Network::open(&path).unwrap(), window.network());
}

#[test]
fn work_outlives_its_window_and_no_other_window_takes_it_while_it_lives() {
    let folder = tempfile::tempdir().unwrap();
    let first = edited(Some(folder.path()), 1);
    let mut second = edited(Some(folder.path()), 2);
    second.wait_until(|_| drafts(folder.path()) == 2);
    assert!(!TestWindow::open(Some(folder.path())).shows("Restore"));

    let lost = first.network();
    drop(first);
    let mut third = TestWindow::open(Some(folder.path()));
    third.click("Restore");
    assert_eq!(third.network(), lost);
    save_as(&mut third, &folder.path().join("shop.ron"));
    drop(third);
    assert_eq!(drafts(folder.path()), 1);
}

#[test]
fn pasted_cells_become_a_shop_and_then_a_report() {
    let mut window = TestWindow::open(None);
    let folder = tempfile::tempdir().unwrap();
    window.0.event(Event::Paste(
        "Product\tWork centre\tTime (min)\tDemand per week\nPin\tSaw\t30\t40\n".into(),
    ));
    window.wait_until(|window| window.shows("How many hours does the shop work"));
    window.fill("Answer to hours-per-week", "80 hours");
    window.wait_until(|window| window.shows("Ready: 1 station, 1 product"));
    window.click("Import");
    window.press(Modifiers::COMMAND, Key::E);
    window.enter(folder.path().join("report").to_str().unwrap());
    window.wait_until(|window| window.shows("Wrote"));
    assert!(
        std::fs::read_to_string(folder.path().join("report.html"))
            .unwrap()
            .contains("The busiest station is Saw")
    );
}

#[test]
fn a_table_changes_the_open_shop_and_keeps_the_rest_of_it() {
    let mut window = TestWindow::on_example("Paper, figure 7");
    let mut wanted = window.network();
    window
        .0
        .event(Event::Paste("Work centre\tMachines\nS2\t2\n".into()));
    window.wait_until(|window| window.shows("Change the open shop"));
    window.click("Change the open shop");
    window.wait_until(|window| window.shows("to the open shop"));
    window.click("Import");
    wanted.set_machines(1usize.into(), 2);
    assert_eq!(
        (window.network().stations, window.network().routes),
        (wanted.stations, wanted.routes)
    );
}

#[test]
fn the_loads_follow_the_answers_and_a_refused_answer_leaves_its_question_open() {
    let mut window = TestWindow::open(None);
    window.0.event(Event::Paste(
        "Product\tWork centre\tTime\tDemand per week\nPin\tSaw\t30\t40\n".into(),
    ));
    window.wait_until(|window| window.shows("2 questions to answer"));
    window.fill("Answer to hours-per-week", "often");
    window.wait_until(|window| window.shows("does not answer"));
    window.fill("Working week", "80 hours");
    window.wait_until(|window| window.shows("1 question to answer") && window.shows("25.0%"));
    window.click("seconds (Saw at 0.4%)");
    window.wait_until(|window| window.shows("Ready") && window.shows("\"Saw\" 0.4%"));
}

#[test]
fn ticked_files_are_imported_and_next_months_are_read_in_one_step() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("routing.csv", "Product,Work centre,Time\nPin,Saw,3\n");
    write("demand.csv", "Product,Demand per hour\nPin,10\n");
    let shop = folder.path().join("shop.ron");

    let mut window = TestWindow::open(None);
    window.press(Modifiers::COMMAND, Key::I);
    window.enter(folder.path().to_str().unwrap());
    window.click("routing.csv");
    window.click("Tick all");
    window.click("Read");
    window.wait_until(|window| window.shows("1 question to answer"));
    window.click("minutes (Saw at 50%)");
    window.wait_until(|window| window.shows("Ready"));
    window.click("Import");
    save_as(&mut window, &shop);
    assert!(folder.path().join("shop.mapping.ron").exists());

    write("demand.csv", "Product,Demand per hour\nPin,15\n");
    let mut next_month = TestWindow::open(None);
    next_month.press(Modifiers::COMMAND, Key::O);
    next_month.enter(shop.to_str().unwrap());
    next_month.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::I);
    next_month.wait_until(|window| window.shows("1 change to the open shop"));
    next_month.click("Import");
    assert_eq!(next_month.network().products[0].demand, 15.0 / 60.0);
    assert_eq!(next_month.network().stations, window.network().stations);
}

#[test]
fn the_baseline_outlives_a_crash() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = TestWindow::open(Some(folder.path()));
    first.settle();
    first.press(Modifiers::COMMAND, Key::B);
    first.wait_until(|_| drafts(folder.path()) == 1);
    drop(first);
    let mut second = TestWindow::open(Some(folder.path()));
    second.click("Restore");
    assert_eq!(
        second.network().baseline().map(|it| &*it.name),
        Some("Baseline")
    );
}
