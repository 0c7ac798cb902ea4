//! The time that the window's thread takes for a frame, and from an edit to new figures.

use divan::Bencher;
use shopflow::Method;
use shopflow::internals::HeadlessWindow;
use shopflow::internals::random::{self, ShopKind};

fn main() {
    divan::Divan::from_args()
        .sample_count(60)
        .sample_size(1)
        .main();
}

/// A job shop has about three arrows for each station, and most of them are long.
fn window(stations: usize, method: Method) -> HeadlessWindow {
    HeadlessWindow::new(random::sized(ShopKind::JobShop, stations, 1), method)
}

#[divan::bench(args = [200, 1_000])]
fn frame_while_dragging(bencher: Bencher<'_, '_>, stations: usize) {
    let mut window = window(stations, Method::Refined);
    window.grab();
    bencher.bench_local(|| window.drag());
    assert!(window.drag() || window.drag());
}

#[divan::bench(args = [200, 1_000])]
fn frame_while_dragging_and_simulating(bencher: Bencher<'_, '_>, stations: usize) {
    let mut window = window(stations, Method::Simulation);
    window.grab();
    std::thread::sleep(std::time::Duration::from_millis(200));
    bencher.bench_local(|| window.drag());
    assert!(window.is_solving());
}

#[divan::bench(args = [25, 50])]
fn from_an_edit_to_new_figures(bencher: Bencher<'_, '_>, stations: usize) {
    let mut window = window(stations, Method::Auto);
    bencher.bench_local(|| window.edit());
}

#[divan::bench]
fn frame_of_a_replay_of_25_stations(bencher: Bencher<'_, '_>) {
    let mut window = HeadlessWindow::new(random::sized(ShopKind::Floor, 25, 1), Method::Quick);
    window.play();
    bencher.bench_local(|| window.frame(Vec::new()));
}
