//! Lists and charts of changeovers. Red and blue each come as half a lot an hour, so each pair occurs once in four hours.

use crate::exchange::import::tests::case::Case;

const ROUTING: &str = "Product,Step,Work centre,Time (min),Lot size,Demand per hour\n\
    Red,1,Booth,3,10,5\nRed,2,Pack,1.2,10,5\nBlue,1,Booth,3,10,5\nBlue,2,Pack,1.2,10,5\n";
const LOADS: &[(&str, f64)] = &[("Booth", 0.5 + (24.0 + 12.0) / 240.0), ("Pack", 0.2)];

fn with(file: &str, text: &str) -> Case {
    Case::named("routing.csv", ROUTING).and(file, text)
}

#[test]
fn changeover_tables() {
    for (file, text) in [
        (
            "x.csv",
            "Machine,From product,To product,Setup time (min)\nBooth,Red,Blue,24\nBooth,Blue,Red,12\n",
        ),
        (
            "changeovers.csv",
            "Line,Previous,Next,Hours\nBooth,RED,blue,0.4\n,blue,red,0.2\n,red,red,0\n",
        ),
        (
            "x.csv",
            "Arbeitsplatz;Von;Nach;Rüstzeit (min)\nBooth;Red;Blue;24\nBooth;Blue;Red;12\n",
        ),
        (
            "booth changeovers (min).csv",
            "From/To,Red,Blue\nRed,-,24\nBlue,12,9999\n",
        ),
        (
            "x.csv",
            "Set-up at the booth in minutes\n,Red,Blue\nRed,x,24\nBlue,12,0\n",
        ),
        (
            "setups (min).csv",
            "Machine,From,Red,Blue\nBooth,Red,0,24\nBooth,Blue,12,0\n",
        ),
    ] {
        with(file, text).assert_loads(LOADS);
    }
}

#[test]
fn a_chart_that_names_no_work_centre_or_unit_asks_for_them() {
    let case = with("changeovers.csv", ",Red,Blue\nRed,0,24\nBlue,12,0\n");
    assert_eq!(case.asks().len(), 2);
    let case = case.answer("unit-changeovers-csv", "minutes");
    case.answer("changeovers-at", "booth").assert_loads(LOADS);
    case.answer("changeovers-at", "all")
        .assert_loads(&[("Booth", 0.65), ("Pack", 0.35)]);
}

#[test]
fn a_time_for_each_pair_of_products_is_asked_about() {
    let case = with(
        "x.csv",
        "Machine,From,To,Time (min)\nBooth,Red,Blue,24\nBooth,Blue,Red,12\n",
    );
    assert_eq!(case.asks(), ["pairs"]);
    case.answer("pairs", "changeovers").assert_loads(LOADS);
    case.answer("pairs", "other")
        .assert_loads(&[("Booth", 0.5), ("Pack", 0.2)]);
}

#[test]
fn the_column_that_holds_the_ends_gives_the_families() {
    let routing = "Product,Work centre,Colour,Time (min),Lot size,Demand per hour\n\
        Door,Booth,Red,3,10,2.5\nLid,Booth,Red,3,10,2.5\nFrame,Booth,Blue,3,10,5\n";
    let case = Case::named("routing.csv", routing).and(
        "x.csv",
        "From colour,To colour,Changeover (min)\nRed,Blue,24\nBlue,Red,12\n",
    );
    case.assert_loads(&LOADS[..1]);
}

#[test]
fn changeovers_are_added_to_a_shop_and_those_that_fit_nothing_are_named() {
    let shop = Case::of(&[ROUTING]).network();
    let text = "Machine,From,To,Setup (min)\nBooth,Red,Blue,24\nBooth,Blue,Red,12\nBooth,Red,Bleu,5\nOven,Red,Blue,9\n";
    let case = Case::of(&[text]).changing(&shop);
    case.assert_loads(LOADS);
    case.assert_says(&[
        "Entered 2 changeovers at \"Booth\"",
        "name \"Bleu\" were left out",
        "name \"Oven\" were left out",
    ]);
}

#[test]
fn two_times_for_one_pair_are_a_contradiction_and_changeovers_need_a_lot_size() {
    let text = "Machine,From,To,Setup (min)\nBooth,Red,Blue,24\nBooth,Blue,Red,12\n";
    with("x.csv", &format!("{text}Booth,Red,Blue,30\n")).assert_says(&["changeover to \"Blue\""]);
    let case = Case::of(&[&ROUTING.replace(",Lot size", "").replace(",10,", ","), text]);
    assert_eq!(case.asks(), ["lot-size"]);
    case.answer("lot-size", "10").assert_loads(LOADS);
}

#[test]
fn a_listed_pair_without_a_time_is_named() {
    for missing in ["", "n/a"] {
        let text =
            format!("Machine,From,To,Setup (min)\nBooth,Red,Blue,24\nBooth,Blue,Red,{missing}\n");
        with("x.csv", &text).assert_says(&["No time is given for changing from \"Blue to Red\""]);
    }
}
