use super::*;
use crate::design::compare::Comparison;
use crate::design::solved::SolvedShops;
use crate::diagram::tidy;
use crate::exchange::import::{Request, Sheets, Tables, consider};
use crate::model::random::{self, ShopKind};
use crate::model::{Network, TimeUnit, examples};
use crate::solve::tests::shop;
use crate::solve::{Method, Options};
use crate::support::control::Control;

fn written(network: &Network, name: &str) -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let solved = SolvedShops::new(Options::new(Method::Quick));
    let solution = solved.solve(network, &Control::default()).unwrap();
    let path = folder.path().join(name);
    let ranking = Report::ranking(&shop(network), &Control::default());
    let comparison =
        Report::against_baseline(network, &solved, &Control::default()).or_else(|| {
            network
                .baseline()
                .is_none()
                .then(|| Comparison::new((network, &solution), (network, &solution)))
        });
    Report {
        network,
        solution: &solution,
        ranking: ranking.as_ref(),
        comparison: comparison.as_ref(),
        scenarios: Report::scenarios(network, &solved, &Control::default()).as_ref(),
        plan: None,
        history: Report::history(network, &Control::default()).as_ref(),
    }
    .write(&path)
    .unwrap();
    (folder, path)
}

/// The gear shop with names that a careless export would run or misread.
fn awkward() -> Network {
    let names = [
        ("Saw", "=1+1"),
        ("Turn", "<script>x</script>"),
        ("Hob", "Total"),
        ("Shape", "007"),
        ("Grind", " a  b "),
        ("Inspect", "Out"),
        ("Gear shop", "<b>&"),
    ];
    Network::from_ron(
        &names
            .iter()
            .fold(examples::named("Gear shop").to_ron(), |text, (old, new)| {
                text.replace(old, new)
            }),
    )
    .unwrap()
}

/// The file, with its numbers to twelve digits.
fn rounded(network: &Network) -> Vec<String> {
    let word = |word: &str| {
        word.parse::<f64>()
            .map_or(word.into(), |number| format!("{number:.11e}"))
    };
    network.to_ron().split([' ', ',', ')']).map(word).collect()
}

#[test]
fn a_workbook_imports_again_to_the_same_network() {
    let random = ShopKind::ALL
        .into_iter()
        .zip(TimeUnit::ALL.into_iter().cycle())
        .map(|(family, time_unit)| {
            let mut network = Network {
                time_unit,
                ..random::sized(family, 6, 3)
            };
            tidy(&mut network);
            network
        });
    for network in examples::all()
        .map(|example| example.network())
        .chain(random)
        .chain([
            awkward(),
            Network::from_ron(include_str!("../../../tests/data/version-2.ron")).unwrap(),
        ])
        .chain(
            [
                include_str!("../../../tests/data/version-3.ron"),
                include_str!("../../../tests/data/version-3-floor.ron"),
            ]
            .map(|text| Network::from_ron(text).unwrap()),
        )
    {
        let (_folder, path) = written(&network, "report.xlsx");
        let mut sheets = Sheets::default();
        sheets.add_file(&path, None, &Control::default()).unwrap();
        let outcome = consider(
            &Tables::new(sheets),
            &Request::default(),
            &Control::default(),
        );
        assert_eq!(
            rounded(&outcome.settled().unwrap().network),
            rounded(&network.without_scenarios())
        );
    }
}

#[test]
fn a_page_has_the_scenarios_and_the_rules_of_version_3() {
    let network = Network::from_ron(include_str!("../../../tests/data/version-3.ron")).unwrap();
    let (_folder, path) = written(&network, "report.html");
    let page = std::fs::read_to_string(path).unwrap();
    let texts = [
        "Repairs alone",
        "Where the scenarios differ",
        "Changeover time",
        "54 min",
        "SameFamily; DueDate",
        "Back to step",
        "bookings.csv: 412 orders",
        "orders took 7.25 h in the log",
        "Orders done within each time",
    ];
    assert_eq!(texts.iter().find(|text| !page.contains(*text)), None);
}

#[test]
fn names_stay_text_in_the_page_and_in_csv() {
    let (_folder, path) = written(&awkward(), "report.html");
    let page = std::fs::read_to_string(path).unwrap();
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script") && !page.contains("<b>&"));
    let (_folder, path) = written(&awkward(), "report.csv");
    let csv = std::fs::read_to_string(path).unwrap();
    assert!(csv.contains("\n'=1+1,") && !csv.contains("\n="));
}

/// The first page of the report on one more machine at a mill that loses the orders for which it has no room.
fn first_page(demand: f64, capacity: &str) -> String {
    let mill = |machines: u32| {
        let fields = format!(
            r#"Network(version: 2, currency: "EUR",
                stations: [(name: "Mill", rate: 1.0, machines: {machines}, machine_cost: 10.0, {})],
                sources: [(name: "In", to: "Mill", rate: {demand:?}, margin: 100.0)])"#,
            capacity.replace("{}", &machines.to_string())
        );
        Network::from_ron(&fields).unwrap()
    };
    let mut network = mill(2);
    let place = network.add_scenario("Today", mill(1).into());
    network.set_baseline(Some(place));
    let (_folder, path) = written(&network, "report.html");
    let page = std::fs::read_to_string(path).unwrap();
    page.split("<article").nth(1).unwrap().into()
}

#[test]
fn the_first_page_has_the_decision_its_cost_and_its_profit() {
    // By Erlang's loss formula one machine takes 1/2 of the orders, and two take 4/5.
    let page = first_page(1.0, "capacity: {}");
    let texts = [
        "Add 1 machine at &quot;Mill&quot; and change the capacity",
        "€10/h",
        "Up €20/h",
        "to €60/h, from €40/h",
        "+60.0%, better",
        "exact",
        "<svg",
    ];
    assert_eq!(
        texts.iter().find(|text| !page.contains(*text)),
        None,
        "{page}"
    );
}

#[test]
fn a_baseline_that_is_overloaded_still_gives_a_decision() {
    let page = first_page(1.5, "");
    let texts = [
        "Add 1 machine",
        "€10/h",
        "€130/h",
        "Before the change: Overloaded",
    ];
    assert_eq!(
        texts.iter().find(|text| !page.contains(*text)),
        None,
        "{page}"
    );
}

#[test]
fn the_first_page_has_the_other_options_beside_the_shop() {
    let mill = |rate: f64| {
        crate::solve::tests::network(&format!(
            r#"stations: [(name: "Mill", rate: {rate:?})], sources: [(name: "In", to: "Mill", rate: 1.0)]"#
        ))
    };
    let mut network = mill(3.0);
    for (name, rate) in [("Fastest", 5.0), ("Faster", 3.0), ("Today", 2.0)] {
        network.add_scenario(name, mill(rate).into());
    }
    network.set_baseline(Some(2));
    let (_folder, path) = written(&network, "report.html");
    let page = std::fs::read_to_string(path)
        .unwrap()
        .replace(" class=\"\"", "");
    let first = page.split("<article").nth(1).unwrap();
    // An order spends 1/(μ − λ) at a lone machine.
    assert!(
        first.contains("<th>Today</th><th>Faster (this shop)</th><th>Fastest</th>"),
        "{first}"
    );
    assert!(
        first.contains("<td>Lead time</td><td>1 h</td><td>30 min</td><td>15 min</td>"),
        "{first}"
    );
}
