use proptest::prelude::*;

use super::*;
use crate::model::StationId;
use crate::model::random::{self, ShopKind};
use crate::solve::tests::{assert_near, shop};
use crate::solve::{Options, solve};
use crate::support::seeded;

const PRESS: FluidMachine = FluidMachine {
    time: 1.0,
    down: 0.1,
    stop: 20.0,
};

#[test]
fn without_a_tank_each_stop_stops_both_machines() {
    // Buzacott (1968): the pair runs at the slower speed, and the stopped times for each part add up.
    for time in [0.5, 1.0, 2.0] {
        let other = FluidMachine {
            time,
            down: 0.3,
            stop: 5.0,
        };
        assert_near(
            Pair::new(PRESS, other, 1e-9).throughput,
            1.0 / (time.max(1.0) + 0.4),
            1e-6,
        );
    }
}

#[test]
fn a_vast_tank_leaves_the_weaker_machine_to_itself() {
    for other in [
        FluidMachine {
            time: 0.9,
            down: 0.4,
            stop: 5.0,
        },
        FluidMachine::reliable(1.05),
        FluidMachine::reliable(1.2),
    ] {
        let weaker = PRESS.rate().min(other.rate());
        assert_near(Pair::new(PRESS, other, 1e6).throughput, weaker, 1e-9);
        assert_near(Pair::new(other, PRESS, 1e6).throughput, weaker, 1e-9);
    }
}

#[test]
fn twins_lose_what_the_textbook_says() {
    // Gershwin (1994), for equal machines with p = 1/200 and r = 1/20: X = (2 + N(p + r)) / (2 + 4p/r + N(p + r)²/r).
    for size in [1.0, 10.0, 100.0] {
        let wanted = (2.0 + size * 0.055) / (2.4 + size * 0.055 * 1.1);
        assert_near(Pair::new(PRESS, PRESS, size).throughput, wanted, 1e-7);
    }
}

#[test]
fn a_transfer_line_makes_what_its_simulation_does() {
    for network in (0..6).map(|seed| random::sized(ShopKind::Transfer, 2 + seed as usize, seed)) {
        let estimate = solve(&network, &Options::new(Method::Refined)).unwrap();
        let truth = solve(
            &network,
            &Options {
                events: Some(2_000_000),
                ..Options::new(Method::Simulation)
            },
        )
        .unwrap();
        assert_eq!(estimate.warnings, []);
        assert_near(estimate.throughput, truth.throughput, 0.04);
        assert_near(estimate.wip, truth.wip, 0.08);
    }
}

#[test]
fn uneven_times_a_slow_source_or_a_second_machine_make_no_transfer_line() {
    let line = random::sized(ShopKind::Transfer, 4, 1);
    let mut others = [line.clone(), line.clone(), line.clone()];
    others[0].stations[1].capacity = Some(2);
    others[0].stations[1].scv = 1.0;
    others[1].sources[0].rate = 0.5;
    others[2].set_machines(StationId::new(2), 2);
    assert!(TransferLine::of(&shop(&line)).is_some());
    assert!(
        others
            .iter()
            .all(|network| TransferLine::of(&shop(network)).is_none())
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_transfer_line_accounts_for_its_machines_time(
        seed: u64,
        twists in prop::collection::vec((0..8u8, -3.0..3.0f64), 1..12),
    ) {
        let mut network = random::sized(ShopKind::Transfer, twists.len().max(2), seed);
        network.sources[0].rate = 1e6;
        for (station, (twist, power)) in network.stations.iter_mut().zip(twists) {
            match (twist, &mut station.breakdowns) {
                (0, breakdowns) => *breakdowns = None,
                (1, Some(breakdowns)) => breakdowns.mttr *= 10f64.powf(power),
                (2, Some(breakdowns)) => breakdowns.mtbf *= 10f64.powf(power),
                (3, _) => station.rate = Some(10f64.powf(power)),
                (4, _) => station.rate = Some(1.0),
                (5, _) => station.capacity = Some(if power < 0.0 { 1 } else { 3_000 }),
                _ => {}
            }
        }
        prop_assume!(TransferLine::of(&shop(&network)).is_some());
        let solution = solve(&network, &Options::new(Method::Refined)).unwrap();
        prop_assert_eq!(solution.warnings.len(), usize::from(network.stations.len() >= LONG_LINE));
        for (station, result) in network.stations.iter().zip(&solution.stations) {
            prop_assert!((result.occupancy.iter().sum::<f64>() - 1.0).abs() < 1e-6);
            prop_assert!((result.working - solution.throughput / station.rate.unwrap()).abs() < 1e-3);
        }
    }
}
