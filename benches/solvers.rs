//! The time and the memory of each solver and design tool on shops of the usual size.

use divan::Bencher;
use shopflow::internals::random::{self, ShopKind};
use shopflow::internals::{self, example};
use shopflow::{Method, Options, solve};

#[global_allocator]
static ALLOCATOR: divan::AllocProfiler = divan::AllocProfiler::system();

fn main() {
    divan::main();
}

#[divan::bench]
fn paper_on_its_eight_stations(bencher: Bencher<'_, '_>) {
    let network = example("Paper, figure 9");
    bencher.bench(|| assert!(solve(&network, &Options::new(Method::Paper)).is_ok()));
}

#[divan::bench(sample_count = 3)]
fn exact_on_the_same_with_482_680_states(bencher: Bencher<'_, '_>) {
    let network = example("Paper, figure 9");
    bencher.bench(|| assert!(solve(&network, &Options::new(Method::Exact)).is_ok()));
}

#[divan::bench(args = ShopKind::ALL)]
fn refined_on_20_stations(bencher: Bencher<'_, '_>, family: ShopKind) {
    let network = random::sized(family, 20, 1);
    bencher.bench(|| assert!(solve(&network, &Options::new(Method::Refined)).is_ok()));
}

#[divan::bench(args = ShopKind::ALL, sample_count = 10)]
fn ranking_of_20_stations(bencher: Bencher<'_, '_>, family: ShopKind) {
    let network = random::sized(family, 20, 1);
    bencher.bench(|| assert_eq!(internals::bottlenecks(&network), Some(20)));
}

#[divan::bench(args = ShopKind::ALL, sample_count = 1)]
fn allocation_of_100_places_to_20_stations(bencher: Bencher<'_, '_>, family: ShopKind) {
    let network = random::sized(family, 20, 1);
    bencher.bench(|| assert!(internals::allocation(&network, 100).is_some()));
}

#[divan::bench(args = [ShopKind::Products, ShopKind::Floor], sample_count = 3)]
fn ten_million_events_at_20_stations(bencher: Bencher<'_, '_>, family: ShopKind) {
    let network = random::sized(family, 20, 1);
    let mut options = Options::new(Method::Simulation);
    options.events = Some(10_000_000);
    bencher.bench(|| assert!(solve(&network, &options).is_ok()));
}

#[divan::bench(sample_count = 1)]
fn plan_for_the_machine_shop(bencher: Bencher<'_, '_>) {
    let network = example("Machine shop");
    bencher.bench(|| assert!(internals::planned(&network, 24.0).is_some()));
}

#[divan::bench(args = [12, 25], sample_count = 1)]
fn plan_for_a_fifth_less_lead_time_on_a_floor(bencher: Bencher<'_, '_>, stations: usize) {
    let network = random::sized(ShopKind::Floor, stations, 1);
    let today =
        solve(&network, &Options::default()).map_or(f64::NAN, |solution| solution.lead_time());
    bencher.bench(|| assert!(internals::planned(&network, 0.8 * today).is_some()));
}
