//! Layouts of halls with a wall and pillars.

use divan::Bencher;
use shopflow::{Network, internals};

#[global_allocator]
static ALLOCATOR: divan::AllocProfiler = divan::AllocProfiler::system();

/// The stations start in squares this wide, in the order of their numbers.
const PITCH: usize = 10;

fn main() {
    divan::Divan::from_args()
        .sample_count(1)
        .sample_size(1)
        .main();
}

/// Stations of 2 to 8 m a side, and twice as many products of six steps.
fn hall(stations: usize) -> String {
    let columns = stations.isqrt() + 1;
    let side = PITCH * columns;
    let station = |number: usize| {
        let [x, y] = [number % columns, number / columns].map(|place| PITCH * place + PITCH / 2);
        format!(
            r#"(name: "S{number}", at: ({x}, {y}), size: ({}, {}))"#,
            2 + number * 5 % 7,
            2 + number * 3 % 5
        )
    };
    let product = |number: usize| {
        let step = |step: usize| {
            format!(
                r#"(station: "S{}", time: 0.001)"#,
                (number * 7_919 + step * step * 104_729 + step * number) % stations
            )
        };
        let steps: Vec<String> = (0..6).map(step).collect();
        format!(
            r#"(name: "P{number}", demand: {}, operations: [{}])"#,
            1 + number % 9,
            steps.join(", ")
        )
    };
    let pillar = |number: usize| {
        format!(
            "(at: ({}, {}), size: (1, 1))",
            PITCH * number,
            PITCH * (columns - 1)
        )
    };
    let wall = format!(
        "(at: ({}, {}), size: (1, {}))",
        PITCH * (columns / 2),
        side / 4,
        side / 2
    );
    let list = |items: &mut dyn Iterator<Item = String>| items.collect::<Vec<_>>().join(", ");
    format!(
        "Network(version: 3, floor: (size: ({side}, {side}), gap: 1, obstacles: [{wall}, {}]), stations: [{}], products: [{}])",
        list(&mut (1..columns).step_by(2).map(pillar)),
        list(&mut (0..stations).map(station)),
        list(&mut (0..2 * stations).map(product)),
    )
}

#[divan::bench(args = [25, 50, 500])]
fn stations(bencher: Bencher<'_, '_>, count: usize) {
    let network = Network::from_ron(&hall(count));
    bencher.bench(|| {
        assert!(
            network
                .as_ref()
                .ok()
                .and_then(internals::laid_out)
                .is_some_and(|share| share < 1.0)
        )
    });
}
