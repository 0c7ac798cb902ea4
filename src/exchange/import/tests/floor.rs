//! Sizes and places of work centres.

use super::case::Case;
use crate::model::Footprint;

fn with(centres: &str) -> Case {
    Case::of(&[
        "Part,Op,Work centre,Run (min/pc),Demand (pcs/h)\nP,10,Saw,6,1\nP,20,Mill,18,1\n",
        centres,
    ])
}

fn saw(case: &Case) -> Option<Footprint> {
    case.network().stations.raw[0].footprint()
}

#[test]
fn sizes_and_places_come_in_the_units_of_their_headers_or_cells() {
    for centres in [
        "Work centre,X (m),Y (m),Width (m),Depth (m)\nSaw,10,5,4,2.5\nMill,20,5,3,3\n",
        "Work centre;Pos X [mm];Pos Y [mm];Länge [mm];Breite [mm]\nSaw;10000;5000;4000;2500\nMill;20000;5000;3000;3000\n",
        "Work centre,X,Y,Length,Width\nSaw,10 m,5 m,400 cm,2.5 m\nMill,20 m,5 m,3 m,3 m\n",
    ] {
        assert_eq!(
            saw(&with(centres)),
            Some(Footprint {
                at: [10.0, 5.0],
                size: [4.0, 2.5]
            }),
            "{centres}"
        );
    }
}

#[test]
fn lengths_without_a_unit_are_asked_about() {
    let case = with("Work centre,X,Y,Width,Depth,Fixed\nSaw,10,5,10,20,yes\nMill,40,5,3,3,\n");
    assert_eq!(case.asks(), ["length-unit"]);
    let stations = case.answer("length-unit", "ft").network().stations.raw;
    assert!((stations[0].size.unwrap()[1] - 6.096).abs() < 1e-9);
    assert_eq!([stations[0].fixed, stations[1].fixed], [true, false]);
}

#[test]
fn half_a_size_is_refused_and_the_sizes_of_single_machines_are_named() {
    let half = with("Work centre,Width (m),Depth (m)\nSaw,4,\nMill,3,3\n");
    assert_eq!(half.asks(), ["row-2"]);
    half.assert_says(&["fill in the other too"]);
    with("Machine,Work centre,Width (m),Depth (m)\nS1,Saw,4,2\nS2,Saw,4,2\nM1,Mill,3,3\n")
        .assert_says(&["those of single machines"]);
}
