//! When a run has met too few of something for its intervals to hold.

use crate::model::FeedId;
use crate::solve::simulation::load_estimate::LoadEstimate;
use crate::solve::simulation::rare_events::unseen;
use crate::solve::simulation::tally::{FeedCount, Tally};
use crate::solve::tests::{network, shop};
use crate::solve::warning::{Rarity, Warning};

const ORDERS_AN_HOUR: f64 = 0.25;

/// What a run of `hours` at a mill with these fields has seen too few of, and how many it saw.
fn too_few(mill: &str, hours: f64, wip: f64) -> Option<(Rarity, f64)> {
    let shop = shop(&network(&format!(
        r#"stations: [(name: "Mill", {mill})],
        sources: [(name: "In", to: "Mill", rate: {ORDERS_AN_HOUR}, when_full: Queue)]"#
    )));
    let mut tally = Tally::empty(&shop);
    tally.time = hours;
    tally.feeds[FeedId::new(0)][FeedCount::Admitted] = ORDERS_AN_HOUR * hours;
    match unseen(&shop, &LoadEstimate::new(&shop), &tally, wip)? {
        Warning::Unseen { rarity, seen, .. } => Some((rarity, seen.round())),
        other => panic!("{other:?}"),
    }
}

/// Whether repairs of this length matter at a half-loaded station that fails once in a million hours of work.
fn repairs_matter(mill: &str, mttr: f64, hours: f64, wip: f64) -> bool {
    let mill = format!("{mill}, breakdowns: (mtbf: 1000000.0, mttr: {mttr:.1})");
    matches!(too_few(&mill, hours, wip), Some((Rarity::Failures, _)))
}

#[test]
fn the_more_times_vary_the_more_of_them_a_run_must_see() {
    // Thirty, times half of E[S⁴]/E[S²]²: that is 6 for an exponential time and 88/3 for a gamma time of scv 5.
    for (scv, enough, rarity) in [
        (0.0, 30.0, Rarity::Visits),
        (1.0, 90.0, Rarity::Visits),
        (5.0, 440.0, Rarity::LongJobs),
    ] {
        let mill = format!("rate: 0.5, scv: {scv:.1}");
        let after = |parts: f64| too_few(&mill, parts / ORDERS_AN_HOUR, 1.0);
        assert_eq!(after(enough - 1.0), Some((rarity, enough - 1.0)));
        assert_eq!(after(enough + 1.0), None);
    }
}

#[test]
fn ninety_failures_are_enough() {
    let mill = "rate: 0.5, breakdowns: (mtbf: 1000.0, mttr: 100.0)";
    assert_eq!(
        too_few(mill, 178_000.0, 1.0),
        Some((Rarity::Failures, 89.0))
    );
    assert_eq!(too_few(mill, 182_000.0, 1.0), None);
}

#[test]
fn unseen_repairs_matter_from_half_a_percent_of_the_wip() {
    // By Pollaczek-Khinchine, repairs of r hours queue r²/4,000,000 parts here, and half of that on two machines.
    for (mill, wip, threshold) in [
        ("rate: 0.5", 1.0, 141.4),
        ("rate: 0.5", 4.0, 282.8),
        ("rate: 0.25, machines: 2", 1.0, 200.0),
    ] {
        assert!(repairs_matter(mill, 1.05 * threshold, 1e5, wip), "{mill}");
        assert!(!repairs_matter(mill, 0.95 * threshold, 1e5, wip), "{mill}");
    }
}

#[test]
fn forty_eight_failures_leave_a_quarter_of_the_doubt() {
    assert!(repairs_matter("rate: 0.5", 295.0, 96e6, 1.0));
    assert!(!repairs_matter("rate: 0.5", 270.0, 96e6, 1.0));
}

#[test]
fn a_repair_cannot_queue_more_parts_than_the_shop_has_room_for() {
    // Two places, full for twice the repair: r/500,000 parts.
    assert!(repairs_matter("rate: 0.5, capacity: 2", 2600.0, 1e5, 1.0));
    assert!(!repairs_matter("rate: 0.5, capacity: 2", 2400.0, 1e5, 1.0));
}

#[test]
fn a_rare_long_job_matters_by_the_square_of_its_time() {
    // Beside a half-loaded mill, rare jobs of t hours with an scv of 3 queue t²/1,000,000 parts.
    let matters = |time: f64| {
        let shop = shop(&network(&format!(
            r#"stations: [(name: "Mill")], products: [
                (name: "Usual", demand: 0.25, operations: [(station: "Mill", time: 2.0)]),
                (name: "Rare", demand: 1e-6, operations: [(station: "Mill", time: {time:?}, scv: 3.0)])]"#
        )));
        let mut tally = Tally::empty(&shop);
        tally.time = 1e5;
        tally.feeds[FeedId::new(0)][FeedCount::Admitted] = 25_000.0;
        unseen(&shop, &LoadEstimate::new(&shop), &tally, 1.0).is_some()
    };
    assert!(matters(73.0) && !matters(68.0));
}
