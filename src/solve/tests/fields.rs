//! No method ignores a field without a word. A new field fails here until it has a case.

use std::collections::BTreeSet;

use super::network;
use crate::model::field::{Field, Record, Value};
use crate::model::{
    Changeover, Component, Crew, Network, Operation, Owner, Product, Route, Shop, Source, Station,
    Transport,
};
use crate::solve::{Method, Options, Solution, solve};

/// They change no figure.
const LABELS: [&str; 1] = ["network.currency"];
const ANALYTICAL: [Method; 4] = [
    Method::Refined,
    Method::Formula,
    Method::Exact,
    Method::Paper,
];

const CALENDARS: &str = r#"calendars: [(name: "Long days", hours: ["Mon-Sun 02:00-24:00"])]"#;
/// Plain enough for the paper's method.
const LINE: &str = r#"
    stations: [(name: "A", rate: 2.0, capacity: 4), (name: "B", rate: 1.5, capacity: 3), (name: "C", rate: 3.0, capacity: 2)],
    routes: [(from: "A", to: "B", probability: 0.9), (from: "B", to: "C", probability: 0.5)],
    sources: [(name: "In", to: "A", rate: 0.6, when_full: Lose), (name: "More", to: "B", rate: 0.2, when_full: Lose)]"#;
const PRODUCTS: &str = r#"
    stations: [(name: "A", capacity: 4), (name: "B", capacity: 3)], crews: [(name: "Crew", size: 1), (name: "Spare", size: 1)],
    products: [
        (name: "P", demand: 0.4, operations: [(station: "A", time: 0.5, setup: 0.3), (station: "B", time: 0.7)]),
        (name: "Q", demand: 0.3, operations: [(station: "A", time: 0.2, setup: 0.3)]),
        (name: "R", demand: 0.1, operations: [(station: "B", time: 0.1)]),
    ]"#;

const COLOURS: &str = r#"
    stations: [(name: "A", capacity: 4, changeovers: [(from: "Red", to: "White", time: 0.9)])],
    products: [
        (name: "P", demand: 0.4, operations: [(station: "A", time: 0.5, family: "Red")]),
        (name: "Q", demand: 0.3, operations: [(station: "A", time: 0.5, family: "White")]),
        (name: "R", demand: 0.1, operations: [(station: "A", time: 0.5, family: "Blue")]),
    ]"#;

const RECIPE: &str = r#"
    stations: [(name: "A", capacity: 4, batch: (max: 3, by_family: true))],
    products: [(name: "P", demand: 0.4, operations: [(station: "A", time: 0.5, batch: (max: 2))])]"#;

const HALL: &str = r#"
    floor: (size: (30.0, 10.0)), transport: (speed: 100.0, vehicles: 1),
    stations: [(name: "A", rate: 2.0, at: (5.0, 5.0)), (name: "B", rate: 2.0, at: (25.0, 5.0))],
    routes: [(from: "A", to: "B", probability: 1.0)], sources: [(name: "In", to: "A", rate: 0.6)]"#;

struct FieldCase {
    /// Such as "station.scv".
    field: &'static str,
    shop: &'static str,
    /// What the field needs in order to matter: a text of the shop, and what stands in its place.
    preparation: (&'static str, &'static str),
    value: Value,
}

fn case(field: &'static str, shop: &'static str, value: impl Into<Value>) -> FieldCase {
    FieldCase {
        field,
        shop,
        preparation: ("", ""),
        value: value.into(),
    }
}

impl FieldCase {
    fn given(self, old: &'static str, new: &'static str) -> Self {
        Self {
            preparation: (old, new),
            ..self
        }
    }

    /// Without the field's value in the first record of its kind that takes it, and with it.
    fn networks(&self) -> [Network; 2] {
        let (old, new) = self.preparation;
        let before = network(&format!("{CALENDARS}, {}", self.shop.replacen(old, new, 1)));
        let (record, key) = self.field.split_once('.').unwrap();
        let changed = |owner: Owner| {
            let mut after = before.clone();
            after.put(owner, key, self.value.clone());
            (after != before && Shop::new(&after).is_ok()).then_some(after)
        };
        let owners = before.owners().into_iter();
        let after = owners
            .filter(|&owner| record_of(owner) == record)
            .find_map(changed);
        [before.clone(), after.expect(self.field)]
    }
}

fn record_of(owner: Owner) -> &'static str {
    match owner {
        Owner::Shop => "network",
        Owner::Transport => "transport",
        Owner::Crew(_) => "crew",
        Owner::Station(_) => "station",
        Owner::Changeover { .. } => "changeover",
        Owner::Source(_) => "source",
        Owner::Route(_) => "route",
        Owner::Product(_) => "product",
        Owner::Operation { .. } => "operation",
        Owner::Component { .. } => "component",
    }
}

#[rustfmt::skip]
fn cases() -> Vec<FieldCase> {
    const FIRST: &str = "capacity: 4";
    const CREWED: &str = r#"capacity: 4, crew: "Crew""#;
    const ASSEMBLY: &str = r#"demand: 0.2, when_full: Queue, components: [(product: "Q")]"#;
    vec![
        case("network.calendar", LINE, "Long days"),
        case("network.rule", PRODUCTS, "Shortest"),
        case("network.tie_breaks", PRODUCTS, vec!["Shortest".into()]).given(FIRST, "capacity: 4, rule: Priority"),
        case("network.wip_limit", LINE, 2.0),
        case("network.holding_cost", LINE, 1.0),
        case("crew.size", PRODUCTS, 2.0).given(r#"4), (name: "B","#, r#"4, crew: "Crew"), (name: "B", crew: "Crew","#),
        case("crew.calendar", PRODUCTS, "Long days").given(FIRST, CREWED),
        case("transport.speed", HALL, 50.0),
        case("transport.handling", HALL, 0.2),
        case("transport.vehicles", HALL, 2.0),
        case("transport.cost", HALL, 30.0),
        case("transport.calendar", HALL, "Long days"),
        case("crew.cost", PRODUCTS, 30.0),
        case("station.rate", LINE, 1.0),
        case("station.machines", LINE, 2.0),
        case("station.capacity", LINE, 1.0),
        case("station.scv", LINE, 3.0),
        case("station.mtbf", LINE, 5.0).given(FIRST, "capacity: 4, breakdowns: (mtbf: 50.0, mttr: 1.0)"),
        case("station.mttr", LINE, 5.0).given(FIRST, "capacity: 4, breakdowns: (mtbf: 50.0, mttr: 1.0)"),
        case("station.efficiency", LINE, 0.8),
        case("station.availability", LINE, 0.8),
        case("station.scrap", LINE, 0.2),
        case("station.calendar", LINE, "Long days"),
        case("station.crew", PRODUCTS, "Crew").given(r#"(name: "B","#, r#"(name: "B", crew: "Crew","#),
        case("station.backup_crews", PRODUCTS, vec!["Spare".into()]).given(r#"4), (name: "B","#, r#"4, crew: "Crew"), (name: "B", crew: "Crew","#),
        case("station.attended", PRODUCTS, 0.1).given(r#"4), (name: "B","#, r#"4, crew: "Crew"), (name: "B", crew: "Crew","#),
        case("station.max", LINE, 3.0),
        case("station.min", LINE, 2.0).given(FIRST, "capacity: 4, batch: (max: 3)"),
        case("station.by_family", PRODUCTS, true).given(FIRST, "capacity: 4, batch: (max: 3)"),
        case("station.rule", PRODUCTS, "Shortest"),
        case("station.tie_breaks", PRODUCTS, vec!["Shortest".into()]).given(FIRST, "capacity: 4, rule: Priority"),
        case("station.machine_cost", LINE, 10.0),
        case("station.running_cost", LINE, 10.0),
        case("station.place_cost", LINE, 1.0),
        case("changeover.from", COLOURS, "Blue"),
        case("changeover.to", COLOURS, "Blue"),
        case("changeover.time", COLOURS, 0.1),
        case("route.from", LINE, "C").given("probability: 0.9", "probability: 0.4"),
        case("route.to", LINE, "C"),
        case("route.probability", LINE, 0.3),
        case("route.travel", LINE, 1.0),
        case("route.delay", LINE, 1.0),
        case("route.delay_scv", LINE, 0.0).given("probability: 0.9", "probability: 0.9, delay: 2.0"),
        case("source.to", LINE, "C"),
        case("source.rate", LINE, 0.3),
        case("source.when_full", LINE, "Wait"),
        case("source.arrival_scv", LINE, 3.0),
        case("source.due", LINE, 2.0),
        case("source.priority", LINE, 1.0).given("capacity: 3", "capacity: 3, rule: Priority"),
        case("source.calendar", LINE, "Long days"),
        case("source.margin", LINE, 5.0),
        case("product.demand", PRODUCTS, 0.2),
        case("product.lot_size", PRODUCTS, 3.0),
        case("product.when_full", PRODUCTS, "Queue"),
        case("product.arrival_scv", PRODUCTS, 3.0),
        case("product.due", PRODUCTS, 2.0),
        case("product.priority", PRODUCTS, 1.0).given(FIRST, "capacity: 4, rule: Priority"),
        case("product.calendar", PRODUCTS, "Long days"),
        case("product.margin", PRODUCTS, 5.0),
        case("operation.station", PRODUCTS, "B"),
        case("operation.time", PRODUCTS, 0.9),
        case("operation.setup", PRODUCTS, 0.6),
        case("operation.scv", PRODUCTS, 3.0),
        case("operation.family", PRODUCTS, "Steel"),
        case("operation.scrap", PRODUCTS, 0.2),
        case("operation.travel", PRODUCTS, 1.0),
        case("operation.delay", PRODUCTS, 1.0),
        case("operation.delay_scv", PRODUCTS, 0.0).given("time: 0.5", "time: 0.5, delay: 2.0"),
        case("operation.share", PRODUCTS, 0.5),
        case("operation.probability", PRODUCTS, 0.2),
        case("operation.to", PRODUCTS, 2.0).given("time: 0.7", "time: 0.7, rework: (probability: 0.2, to: 1)"),
        case("operation.max", PRODUCTS, 1.0).given(FIRST, "capacity: 4, batch: (max: 3, by_family: true)"),
        case("operation.min", RECIPE, 2.0),
        case("component.product", PRODUCTS, "R").given("demand: 0.4", ASSEMBLY),
        case("component.quantity", PRODUCTS, 3.0).given("demand: 0.4", ASSEMBLY),
    ]
}

fn keys<T: Record>(record: &'static str) -> impl Iterator<Item = String> {
    T::FIELDS
        .iter()
        .map(move |field: &Field<T>| format!("{record}.{}", field.spec.key))
}

fn answer(network: &Network, method: Method) -> Option<Solution> {
    solve(
        network,
        &Options {
            events: Some(20_000),
            ..Options::new(method)
        },
    )
    .ok()
}

/// Those that every method gives.
fn figures(solution: &Solution) -> Vec<f64> {
    let mut figures = vec![
        solution.throughput,
        solution.wip,
        solution.lead_time,
        solution.cost,
        solution.profit,
    ];
    figures.extend(solution.stations.iter().map(|station| station.wip));
    figures
}

fn differ(one: &[f64], other: &[f64]) -> bool {
    one.iter()
        .zip(other)
        .any(|(one, other)| (one - other).abs() > 1e-9)
}

#[test]
fn every_field_has_a_case() {
    let fields = keys::<Network>("network")
        .chain(keys::<Transport>("transport"))
        .chain(keys::<Crew>("crew"))
        .chain(keys::<Station>("station"))
        .chain(keys::<Changeover>("changeover"))
        .chain(keys::<Source>("source"))
        .chain(keys::<Route>("route"))
        .chain(keys::<Product>("product"))
        .chain(keys::<Operation>("operation"))
        .chain(keys::<Component>("component"));
    let covered = cases()
        .into_iter()
        .map(|case| case.field)
        .chain(LABELS)
        .map(String::from);
    assert_eq!(covered.collect::<BTreeSet<_>>(), fields.collect());
}

#[test]
fn the_simulator_models_every_field() {
    let is_ignored = |case: &FieldCase| {
        let [before, after] = case
            .networks()
            .map(|network| answer(&network, Method::Simulation).expect(case.field));
        !differ(&figures(&before), &figures(&after)) && before.on_time == after.on_time
    };
    let ignored: Vec<&str> = cases()
        .iter()
        .filter(|case| is_ignored(case))
        .map(|case| case.field)
        .collect();
    assert_eq!(ignored, [""; 0]);
}

#[test]
fn an_analytical_method_models_refuses_or_names_every_field_that_changes_its_figures() {
    let mut ignored = Vec::new();
    for case in cases() {
        for method in ANALYTICAL {
            let mut networks = case.networks();
            if method == Method::Formula {
                // It needs unlimited room, where no station is ever full and only a delay's mean counts.
                if case.field.ends_with("when_full") || case.field.ends_with("delay_scv") {
                    continue;
                }
                for station in networks
                    .iter_mut()
                    .flat_map(|network| &mut network.stations)
                {
                    station.capacity = None;
                }
            }
            let [Some(before), Some(after)] = networks.each_ref().map(|it| answer(it, method))
            else {
                continue;
            };
            let [Some(true_before), Some(true_after)] =
                networks.each_ref().map(|it| answer(it, Method::Simulation))
            else {
                continue;
            };
            let matters = differ(&figures(&true_before), &figures(&true_after));
            if matters && !differ(&figures(&before), &figures(&after)) && after.warnings.is_empty()
            {
                ignored.push((case.field, method));
            }
        }
    }
    assert_eq!(ignored, []);
}
