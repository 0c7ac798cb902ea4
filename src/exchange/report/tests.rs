use super::*;
use crate::diagram::tidy;
use crate::exchange::import::{Request, Sheets, Tables, consider};
use crate::model::random::{self, ShopKind};
use crate::model::{TimeUnit, examples};
use crate::solve::tests::shop;
use crate::solve::{Method, Options};

fn written(network: &Network, name: &str) -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let solved = SolvedShops::new(Options::new(Method::Quick));
    let solution = solved.solve(network, &Control::default()).unwrap();
    let path = folder.path().join(name);
    let ranking = Report::ranking(&shop(network), &Control::default());
    let comparison = Comparison::new((network, &solution), (network, &solution));
    Report {
        network,
        solution: &solution,
        ranking: ranking.as_ref(),
        comparison: Some(&comparison),
        scenarios: Report::scenarios(network, &solved, &Control::default()).as_ref(),
        plan: None,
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
        .chain([Network::from_ron(include_str!("../../../tests/data/version-3.ron")).unwrap()])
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
