//! What stands in the way where there is no plan.

use super::{COSTS, RATES, line, within};
use crate::design::plan::{PlanRequest, plan};
use crate::model::Network;
use crate::solve::tests::network;
use crate::support::control::Control;

fn obstacle(network: &Network, request: &PlanRequest) -> String {
    match plan(network, request, &Control::default(), &|_| ()) {
        Ok(plan) => panic!("{}", plan.sentence()),
        Err(error) => error.to_string(),
    }
}

#[test]
fn a_lead_time_below_the_work_and_travel_is_refused_with_their_sum() {
    let shop = network(
        r#"stations: [(name: "A", machine_cost: 10.0)],
        products: [(name: "P", demand: 0.25, operations: [(station: "A", time: 2.0, travel: 0.5)])]"#,
    );
    let message = obstacle(&shop, &within(1.0));
    assert!(message.contains("The work itself takes 2.5"), "{message}");
}

#[test]
fn a_refusal_names_the_lock_or_the_demand_that_stands_in_the_way() {
    let shop = line(RATES, COSTS, 4);
    // The work takes 3.2 hours, and the queue at four machines of S2 adds 1.6.
    let locked = PlanRequest {
        locked: vec!["S2".into()],
        ..within(4.0)
    };
    let message = obstacle(&shop, &locked);
    assert!(message.contains("Unlock \"S2\""), "{message}");

    let mut beyond_demand = PlanRequest::default();
    beyond_demand.targets.throughput = Some(3.0);
    let message = obstacle(&shop, &beyond_demand);
    assert!(message.contains("all the demand there is"), "{message}");
}

#[test]
fn the_work_of_several_products_is_their_mean_by_orders() {
    let shop = network(
        r#"stations: [(name: "A", machine_cost: 10.0)], products: [
            (name: "P", demand: 0.15, operations: [(station: "A", time: 2.0)]),
            (name: "Q", demand: 0.05, operations: [(station: "A", time: 6.0)])]"#,
    );
    let message = obstacle(&shop, &within(2.9));
    assert!(message.contains("The work itself takes 3"), "{message}");
}

#[test]
fn a_refusal_names_what_has_no_price_or_says_that_the_miss_is_narrow() {
    // The unpriced station takes 2 hours, and the other 1 at best.
    let shop = network(
        r#"stations: [(name: "A", rate: 1.0), (name: "B", rate: 1.0, machine_cost: 1.0)],
        routes: [(from: "A", to: "B", probability: 1.0)], sources: [(name: "In", to: "A", rate: 0.5)]"#,
    );
    let message = obstacle(&shop, &within(2.5));
    assert!(
        message.contains("the nearest has 3.0") && message.contains("what has no price"),
        "{message}"
    );

    let mut lossy = network(
        r#"stations: [(name: "A", rate: 1.0, capacity: 1), (name: "B", rate: 1.0, machine_cost: 1.0)],
        sources: [(name: "In", to: "A", rate: 1.0, when_full: Lose)]"#,
    );
    let mut request = PlanRequest::default();
    request.targets.throughput = Some(0.500_01);
    let message = obstacle(&lossy, &request);
    assert!(
        message.contains("falls just short. What is left"),
        "{message}"
    );

    lossy.stations[0].capacity = None;
    let message = obstacle(&lossy, &request);
    assert!(
        message.contains("No plan carries this demand. Overloaded: \"A\""),
        "{message}"
    );
}

#[test]
fn a_request_needs_an_aim_and_due_dates_for_a_share_on_time() {
    let unpriced = line(RATES, [0.0; 3], 4);
    assert!(obstacle(&unpriced, &PlanRequest::default()).contains("nothing to aim at"));
    let mut on_time = PlanRequest::default();
    on_time.targets.on_time = Some(0.9);
    assert!(obstacle(&unpriced, &on_time).contains("has a due time"));
}

#[test]
fn a_product_that_is_due_before_its_work_is_done_is_named() {
    let shop = network(
        r#"stations: [(name: "A", scv: 0.0, machine_cost: 1.0)], products: [
            (name: "P", demand: 0.01, due: 9.0, operations: [(station: "A", time: 2.0)]),
            (name: "Q", demand: 0.01, due: 1.0, operations: [(station: "A", time: 2.0)])]"#,
    );
    let mut request = PlanRequest::default();
    request.targets.on_time = Some(0.9);
    let message = obstacle(&shop, &request);
    assert!(
        message.starts_with("No plan gives 90.0% on time")
            && message.contains("\"Q\" is due after"),
        "{message}"
    );
}

#[test]
fn a_search_that_is_stopped_before_it_has_a_plan_says_so() {
    let control = Control::default();
    control.stop();
    let stopped = plan(&line(RATES, COSTS, 1), &within(1.0), &control, &|_| ());
    assert!(stopped.is_err_and(|error| error.to_string().starts_with("Stopped")));
}

#[test]
fn a_load_takes_its_whole_time_and_closed_hours_are_named() {
    let oven = |calendar: &str| {
        network(&format!(
            r#"calendars: [(name: "Days", hours: ["Mon-Sun 06:00-18:00"])], {calendar}
            stations: [(name: "A", scv: 0.0, batch: (min: 1, max: 3), machine_cost: 1.0)],
            products: [(name: "P", demand: 0.01, operations: [(station: "A", time: 6.0)])]"#
        ))
    };
    let message = obstacle(&oven(""), &within(5.0));
    assert!(message.contains("The work itself takes 6"), "{message}");
    let message = obstacle(&oven("calendar: \"Days\","), &within(7.0));
    assert!(message.contains("closed hours"), "{message}");
}
