//! Which growing queues count as an overload, on shops with fixed times.

use crate::solve::capacity::Stability;
use crate::solve::overload::{Overload, Resource};
use crate::solve::simulation::compiled::CompiledModel;
use crate::solve::simulation::growth::overload;
use crate::solve::simulation::load_estimate::LoadEstimate;
use crate::solve::simulation::replication::{Replication, Slicing};
use crate::solve::tests::{network, shop};
use crate::support::control::Control;

fn verdict(fields: &str, hours: f64) -> Option<Overload> {
    let shop = shop(&network(fields));
    let compiled = CompiledModel::new(&shop);
    let slicing = Slicing {
        first_length: hours / 16.0,
        most: 32,
    };
    let mut run = Replication::new(&compiled, 0, 0, slicing);
    run.advance(hours, u64::MAX, &Control::default());
    overload(&shop, &LoadEstimate::new(&shop), &[run], Stability::Unknown)
}

fn mill(fields: &str, orders_an_hour: f64, when_full: &str) -> String {
    format!(
        r#"stations: [(name: "Mill", rate: 1.0, scv: 0.0, {fields})],
        products: [(name: "A", demand: {orders_an_hour:.2}, arrival_scv: 0.0, when_full: {when_full},
                    operations: [(station: "Mill", time: 1.0)])]"#
    )
}

fn at_the_mill() -> Option<Overload> {
    Some(Overload::found(Resource::Station("Mill".into())))
}

#[test]
fn a_pile_counts_from_three_times_the_root_of_what_has_passed() {
    // At 105% the pile is 150 after 3,000 hours, against about 165, and 200 after 4,000, against about 190.
    for queue in ["", "capacity: 1"] {
        let shop = mill(queue, 1.05, "Queue");
        assert_eq!(verdict(&shop, 3000.0), None, "{queue}");
        assert_eq!(verdict(&shop, 4000.0), at_the_mill(), "{queue}");
    }
}

#[test]
fn a_short_run_shows_no_overload() {
    let shop = mill("", 2.0, "Queue");
    assert_eq!(verdict(&shop, 1000.0), None);
    assert_eq!(verdict(&shop, 2000.0), at_the_mill());
}

#[test]
fn a_finite_buffer_that_is_still_filling_is_no_overload() {
    assert_eq!(verdict(&mill("capacity: 900", 1.2, "Lose"), 4000.0), None);
}

#[test]
fn the_station_at_work_is_blamed_and_not_the_one_it_blocks() {
    let line = r#"stations: [(name: "Saw", scv: 0.0), (name: "Mill", scv: 0.0, capacity: 1)],
        products: [(name: "A", demand: 1.5, arrival_scv: 0.0,
                    operations: [(station: "Saw", time: 0.5), (station: "Mill", time: 1.0)])]"#;
    assert_eq!(verdict(line, 4000.0), at_the_mill());
}

#[test]
fn a_crew_is_blamed_only_if_it_has_no_time_left() {
    let with_crew = |size: u32| {
        let mill = mill(r#"machines: 2, crew: "Crew""#, 3.0, "Queue");
        verdict(
            &format!(r#"crews: [(name: "Crew", size: {size})], {mill}"#),
            4000.0,
        )
    };
    let crew = Overload::found(Resource::Crew("Crew".into()));
    assert_eq!(with_crew(1), Some(crew));
    assert_eq!(with_crew(3), at_the_mill());
}
