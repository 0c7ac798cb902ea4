//! A recorded run, looked at afterwards.

use super::scenario::rounded;
use crate::model::{FeedId, StationId};
use crate::solve::simulation::recording::{Activity, record};
use crate::solve::simulation::replay::{MachineState, Replay, TimeUse};
use crate::solve::tests::{assert_near, network, shop};
use crate::support::control::Control;

/// An order comes at each midnight, and the mill is open from 08:00 to 16:00.
fn daily_order() -> Replay {
    let network = network(
        r#"calendars: [(name: "Days", hours: ["Mon-Sun 08:00-16:00"])], stations: [(name: "Mill", scv: 0.0, calendar: "Days")],
        products: [(name: "A", demand: 0.041666666666666664, arrival_scv: 0.0,
                    operations: [(station: "Mill", travel: 1.0, setup: 2.0, time: 3.0)])]"#,
    );
    Replay::new(&shop(&network), &Control::default())
}

#[test]
fn an_orders_time_divides_into_work_set_up_travel_and_closed_hours() {
    let (steps, orders) = daily_order().time_spent(FeedId::new(0));
    assert!(orders > 100);
    let at_the_mill = steps.last().unwrap();
    assert_eq!(
        at_the_mill.times.map(rounded),
        [3.0, 2.0, 0.0, 0.0, 1.0, 0.0, 8.0]
    );
}

#[test]
fn a_delay_is_told_whole_even_through_closed_hours() {
    let network = network(
        r#"calendars: [(name: "Days", hours: ["Mon-Sun 08:00-16:00"])], stations: [(name: "Mill", scv: 0.0, calendar: "Days")],
        products: [(name: "A", demand: 0.041666666666666664, arrival_scv: 0.0,
                    operations: [(station: "Mill", delay: 10.0, delay_scv: 0.0, time: 3.0)])]"#,
    );
    let (steps, _) = Replay::new(&shop(&network), &Control::default()).time_spent(FeedId::new(0));
    assert_eq!(
        steps.last().unwrap().times.map(rounded),
        [3.0, 0.0, 0.0, 0.0, 0.0, 10.0, 0.0]
    );
}

#[test]
fn a_replay_says_what_goes_on_at_any_moment() {
    let replay = daily_order();
    let first = &replay.visits[0];
    assert_eq!(
        [23.0, 25.0, 39.0].map(|time| first.is_there(time)),
        [false, true, false]
    );
    let doing = [32.5, 34.0, 36.0].map(|time| first.doing(time));
    assert_eq!(
        doing,
        [
            None,
            Some(MachineState::Job(Activity::SettingUp)),
            Some(MachineState::Job(Activity::Working))
        ]
    );
    assert_eq!(
        replay.closed_between(StationId::new(0), 10.0, 45.0),
        [(16.0, 32.0), (40.0, 56.0)]
    );
    assert_eq!(rounded(replay.mean_job), 5.0);
}

#[test]
fn closed_stretches_are_found_in_any_week() {
    let replay = daily_order();
    let closed = |from: f64, to: f64| replay.closed_between(StationId::new(0), from, to);
    assert_eq!(closed(0.0, 16.0), [(0.0, 8.0)]);
    assert_eq!(closed(512.0, 545.0), [(520.0, 536.0), (544.0, 560.0)]);
}

#[test]
fn the_waits_outside_and_on_a_blocked_machine_count_too() {
    // Two orders come each midnight. The second waits outside until 09:00, and blocks the saw from 10:00 to 12:00.
    let product = |name: &str| {
        format!(
            r#"(name: "{name}", demand: 0.041666666666666664, arrival_scv: 0.0, when_full: Queue,
            operations: [(station: "Saw", time: 1.0), (station: "Mill", time: 3.0)])"#
        )
    };
    let network = network(&format!(
        r#"calendars: [(name: "Days", hours: ["Mon-Sun 08:00-16:00"])], products: [{}, {}],
        stations: [(name: "Saw", scv: 0.0, capacity: 1, calendar: "Days"), (name: "Mill", scv: 0.0, capacity: 1)]"#,
        product("A"),
        product("B")
    ));
    let replay = Replay::new(&shop(&network), &Control::default());
    let (steps, orders) = replay.time_spent(FeedId::new(1));
    let times: Vec<[f64; 7]> = steps.iter().map(|step| step.times.map(rounded)).collect();
    assert_eq!(
        times,
        [
            [0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 8.0],
            [1.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0],
            [3.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]
        ]
    );
    assert_eq!(TimeUse::ALL[3].title(), "Blocking");
    // All but the first tenth of the orders.
    assert_near(orders as f64, 0.9 * replay.length / 24.0, 1e-3);
    assert_near(replay.visits.len() as f64, 50_000.0, 0.06);
    assert_eq!(replay.time_spent(FeedId::new(0)).0.len(), 2);
    assert_eq!(replay.visits[2].doing(34.0), Some(MachineState::Blocked));
    assert_eq!(replay.visits[0].stretches().count(), 1);
}

#[test]
fn repairs_interrupt_a_job_and_leave_its_set_up_and_work_as_long_as_they_are() {
    let shop = shop(&network(
        r#"calendars: [(name: "Days", hours: ["Mon-Sun 08:00-16:00"])], crews: [(name: "Crew", calendar: "Days")],
        stations: [(name: "Mill", scv: 0.0, breakdowns: (mtbf: 3.0, mttr: 1.0), crew: "Crew", attended: 0.5)],
        products: [(name: "A", demand: 0.02, operations: [(station: "Mill", setup: 2.0, time: 4.0)])]"#,
    ));
    let mut down = 0.0;
    let mut jobs = 0.0;
    record(&shop, 1, 20_000.0, u64::MAX, &Control::default(), |visit| {
        let spent = |activity: Activity| -> f64 {
            let stretches = visit
                .stretches()
                .filter(|stretch| stretch.2 == MachineState::Job(activity));
            stretches.map(|(from, to, _)| to - from).sum()
        };
        down += spent(Activity::Down);
        jobs += 1.0;
        assert_near(spent(Activity::SettingUp), 2.0, 1e-6);
        assert_near(spent(Activity::Working), 4.0, 1e-6);
    });
    assert_near(down / jobs, 2.0, 0.15);
}

#[test]
fn a_recording_ends_at_its_length_or_a_bound_with_what_is_under_way() {
    // An order each hour, for two and a half hours on one of three machines.
    let shop = shop(&network(
        r#"stations: [(name: "Mill", scv: 0.0, machines: 3)],
        products: [(name: "A", demand: 1.0, arrival_scv: 0.0, operations: [(station: "Mill", time: 2.5)])]"#,
    ));
    let control = Control::default();
    let mut ended = Vec::new();
    let ending = record(&shop, 1, 5.75, u64::MAX, &control, |visit| {
        ended.push((visit.order, visit.machine))
    });
    assert_eq!(ended, [(1, Some(0)), (2, Some(1)), (3, Some(2))]);
    let mut under_way: Vec<_> = ending
        .under_way
        .into_iter()
        .map(|visit| visit.spells)
        .collect();
    under_way.sort_by(|one, other| one[0].0.total_cmp(&other[0].0));
    assert_eq!(
        under_way,
        [[(4.0, Activity::Working)], [(5.0, Activity::Working)]]
    );

    let time = |most_visits: u64| record(&shop, 1, 10_000.0, most_visits, &control, |_| ()).time;
    assert_near(time(5_000), 6_144.0, 0.01);
    assert_near(control.progress().into(), 0.4096, 0.01);
    control.stop();
    assert_near(time(u64::MAX), 2_048.0, 0.01);
}
