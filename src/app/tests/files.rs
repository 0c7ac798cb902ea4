use super::*;

fn drafts(folder: &Path) -> usize {
    folder
        .read_dir()
        .unwrap()
        .filter(|entry| entry.as_ref().unwrap().path().extension().is_some_and(|it| it == "json"))
        .count()
}

fn edited(recovery: Option<&Path>, stations_added: usize) -> Window {
    let mut window = Window::open(recovery);
    (0..stations_added).for_each(|_| window.click("Add station"));
    window
}

fn save_as(window: &mut Window, path: &Path) {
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
    let (mut window, folder) = (edited(None, 1), tempfile::tempdir().unwrap());
    window.press(Modifiers::COMMAND, Key::N);
    window.click("Save");
    window.enter(folder.path().join("gone/shop.ron").to_str().unwrap());
    assert!(window.shows("folder does not exist"));
    window.click("OK");
    assert!(window.app().session.document.is_modified() && window.network().stations.len() == 7);
}

#[test]
fn a_file_that_changed_on_disk_is_overwritten_only_on_request() {
    let (mut window, folder) = (edited(None, 1), tempfile::tempdir().unwrap());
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
    assert!(!Window::open(Some(folder.path())).shows("Restore"));

    let lost = first.network();
    drop(first);
    let mut third = Window::open(Some(folder.path()));
    third.click("Restore");
    assert_eq!(third.network(), lost);
    save_as(&mut third, &folder.path().join("shop.ron"));
    drop(third);
    assert_eq!(drafts(folder.path()), 1);
}

#[test]
fn pasted_cells_become_a_shop_and_then_a_report() {
    let (mut window, folder) = (Window::open(None), tempfile::tempdir().unwrap());
    window.0.event(Event::Paste("Product\tWork centre\tTime (min)\tDemand per week\nPin\tSaw\t30\t40\n".into()));
    window.wait_until(|window| window.shows("needs the working hours"));
    window.fill("Working hours", "Mon-Fri 08:00-16:00");
    window.wait_until(|window| window.shows("Ready: 1 station, 1 product"));
    window.click("Import");
    window.press(Modifiers::COMMAND, Key::E);
    window.enter(folder.path().join("report").to_str().unwrap());
    window.wait_until(|window| window.shows("Wrote"));
    assert!(std::fs::read_to_string(folder.path().join("report.html")).unwrap().contains("The busiest station is Saw"));
}

#[test]
fn a_table_changes_the_open_shop_and_keeps_the_rest_of_it() {
    let mut window = Window::on_example("Paper, figure 7");
    let mut wanted = window.network();
    window.0.event(Event::Paste("Work centre\tMachines\nS2\t2\n".into()));
    window.wait_until(|window| window.shows("Change the open shop"));
    window.click("Change the open shop, and keep its layout and whatever the tables do not mention");
    window.wait_until(|window| window.shows("to the open shop"));
    window.click("Import");
    wanted.stations[1].set_machines(2);
    assert_eq!((window.network().stations, window.network().routes), (wanted.stations, wanted.routes));
}
