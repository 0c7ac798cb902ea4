//! The time and the memory of each solver and design tool on shops of the usual size.

use divan::Bencher;
use shopflow::internals::random::{self, Family};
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

#[divan::bench(args = Family::ALL)]
fn refined_on_20_stations(bencher: Bencher<'_, '_>, family: Family) {
    let network = random::sized(family, 20, 1);
    bencher.bench(|| assert!(solve(&network, &Options::new(Method::Refined)).is_ok()));
}

#[divan::bench(args = Family::ALL, sample_count = 10)]
fn ranking_of_20_stations(bencher: Bencher<'_, '_>, family: Family) {
    let network = random::sized(family, 20, 1);
    bencher.bench(|| assert_eq!(internals::bottlenecks(&network), Some(20)));
}

#[divan::bench(args = Family::ALL, sample_count = 1)]
fn allocation_of_100_places_to_20_stations(bencher: Bencher<'_, '_>, family: Family) {
    let network = random::sized(family, 20, 1);
    bencher.bench(|| assert!(internals::allocation(&network, 100).is_some()));
}
