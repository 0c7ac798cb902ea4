//! Finding a table, and which of its rows count.

use super::mapped::{Mapped, PINS, assert_close, steps, table};

const COLUMNS: &str = r#"row: Step, columns: [(header: "P", role: Product), (header: "W", role: WorkCentre),
    (header: "t", role: Time, unit: Minute), (header: "d", role: Demand, per: "hour")]"#;

/// A mapping that reads steps.csv, with these files.
fn located(fields: &str, files: &[(&str, &str)]) -> Mapped {
    let mapped =
        Mapped::default().with_mapping(&format!("file: \"steps.csv\", {COLUMNS}, {fields}"));
    files
        .iter()
        .fold(mapped, |mapped, (file, text)| mapped.with_file(file, text))
}

fn products(mapped: &Mapped) -> Vec<String> {
    let products = mapped.network().products;
    products
        .iter()
        .map(|product| product.name.to_string())
        .collect()
}

const PIN: &str = "P,W,t,d\nPin,Saw,3,6";
const BOLT: &str = "P,W,t,d\nBolt,Saw,3,6";

#[test]
fn a_table_is_the_file_of_its_name_else_the_first_with_most_of_its_headers() {
    assert_eq!(
        products(&located("", &[("a.csv", BOLT), ("STEPS.csv", PIN)])),
        ["Pin"]
    );
    let partly = "P,W,t\nNut,Saw,3";
    assert_eq!(
        products(&located(
            "",
            &[("a.csv", partly), ("b.csv", PIN), ("c.csv", BOLT)]
        )),
        ["Pin"]
    );
    located("", &[("steps.csv", "P,x\nPin,1"), ("a.csv", PIN)])
        .assert_refused("steps.csv: the mapping needs a column \"W\"");
    located("", &[("a.csv", "P,W\nPin,Saw")])
        .assert_refused("a.csv: the mapping needs a column \"t\"");
    located("", &[("a.csv", "P,x\nPin,1")])
        .assert_refused("none of the files is that or has its columns, such as \"W\"");
}

#[test]
fn two_files_of_one_shape_go_to_the_mappings_two_tables() {
    for (second, files) in [
        ("more.csv", ["a.csv", "b.csv"]),
        ("steps.csv", ["steps.csv", "steps.csv"]),
    ] {
        let mapped = located("", &[(files[0], PIN), (files[1], BOLT)])
            .with_mapping(&format!("file: \"{second}\", {COLUMNS}"));
        assert_eq!(products(&mapped), ["Pin", "Bolt"]);
    }
    let read_twice = located("", &[("steps.csv", "P,W,t,d,n\nPin,Saw,3,6,2")]).with_mapping(
        r#"file: "steps.csv", row: WorkCentre, columns: [(header: "W", role: WorkCentre), (header: "n", role: Machines)]"#,
    );
    assert_eq!(read_twice.station("Saw").machines, 2);
    let with_unused = located("", &[("steps.csv", PIN)]).with_mapping("file: \"gone.csv\"");
    assert_eq!(products(&with_unused), ["Pin"]);
}

#[test]
fn the_headers_are_those_nearest_to_the_stated_row() {
    let text = format!("Routings,of May\n{PIN}\nEnd,of pins\n\n\n{BOLT}");
    let from = |fields: &str| products(&located(fields, &[("steps.csv", &text)]));
    assert_eq!(from("header_row: 7"), ["Bolt"]);
    assert_eq!(from("header_row: 6"), ["Bolt"]);
    assert_eq!(from("header_row: 1, until: \"End\""), ["Pin"]);
    let side_by_side = "P,W,t,d,P,W,t,d\nPin,Saw,3,6,Bolt,Saw,3,6";
    assert_eq!(
        products(&located(
            "within: (\"E\", \"H\")",
            &[("steps.csv", side_by_side)]
        )),
        ["Bolt"]
    );
}

#[test]
fn every_row_that_is_not_read_is_listed_with_its_reason() {
    let header = PINS.lines().next().unwrap();
    let rows = format!("{PINS}\n---,---\n{header}\nPage 2\nNut,Saw,1,1\nSum of all,,4,");
    table("Step, skip_rows: [6]", &rows).assert_tells(
        "a routing sheet of 6 rows, 1 read. Skipped, as a rule or the header again: rows 3 and 4. \
         Skipped, as the mapping says: row 6. Skipped, as a total: row 7. Skipped, as a remark: row 5.",
    );
    steps(PINS).assert_tells("of 1 row, all read.");
}

#[test]
fn a_product_may_be_called_total_where_its_row_is_whole() {
    let with = |row: &str| {
        products(&steps(&format!(
            "Product,Step,WorkCentre,Time Minute,Demand /hour\nPin,1,Saw,3,6\n{row}"
        )))
    };
    assert_eq!(with("Total,1,Saw,3,6"), ["Pin", "Total"]);
    for row in ["Total,Total,Saw,3,6", "Nut,1,Total,3,6", "Total,,Saw,3,6"] {
        assert_eq!(with(row), ["Pin"], "{row}");
    }
    assert_eq!(products(&steps(&format!("{PINS}\nTotal,Saw,3,6"))), ["Pin"]);
}

#[test]
fn two_columns_cannot_have_a_role_that_a_row_has_once() {
    steps("Product,WorkCentre,Time Minute,Scv,Scv factor=2\nPin,Saw,3,1,1")
        .assert_refused("\"Scv\" and \"Scv factor=2\" could both be the scv");
}

#[test]
fn a_join_takes_its_columns_from_each_row_whose_keys_match() {
    let join = r#"joins: [(table: "2.csv", on: [("group", "group")], take: [(header: "at", role: WorkCentre)])]"#;
    let filter = r#"skip: [(column: "state", values: ["void"])]"#;
    let mapped = table(
        &format!("Step, {join}, {filter}"),
        "Product,group,state,colour,Time Minute,Demand /hour\nPin,a,open,red,3,6\nNut,a,void,red,3,6",
    )
    .and("Unused", "group,at\nA,Saw\nA,Saw\nA,Mill\nA,\nA,Total\nB,Lathe");
    let stations: Vec<_> = mapped
        .product("Pin")
        .operations
        .into_iter()
        .map(|step| step.station)
        .collect();
    assert_eq!(stations, ["Saw".into(), "Mill".into()]);
    mapped.assert_tells("\"at\" came from 2.csv, by \"group\".");
    mapped.assert_tells("Not used: \"colour\".");
    mapped.assert_tells("\"at\" as work centre");
}

#[test]
fn a_matrix_has_a_step_wherever_a_time_is_not_zero() {
    let mapped = steps(
        "Product,Demand /hour,Time Minute of=WorkCentre('Saw'),Time Minute of=WorkCentre('Mill'),\
         Time Minute of=WorkCentre('Lathe')\nPin,6,3,0,5\nNut,1,-,2,",
    );
    let loads = mapped.applied().loads;
    for (station, load) in loads.iter().zip([0.3, 0.5, 1.0 / 30.0]) {
        assert_close(station.load, load);
    }
    mapped.assert_silent_on("no time");
    mapped.assert_silent_on("\"work centre\" as");
}

#[test]
fn a_zero_names_a_work_centre_unless_times_stand_beside_it() {
    let alone = table(
        "Step, constants: [(role: Time, value: \"1 min\")]",
        "Product,Demand /hour,WorkCentre of=Step(1),WorkCentre of=Step(2)\nPin,6,1,0",
    );
    assert_eq!(alone.product("Pin").operations.len(), 2);
    let with_times = steps(
        "Product,Demand /hour,WorkCentre of=Step(1),Time Minute of=Step(1),WorkCentre of=Step(2),Time Minute of=Step(2)\n\
         Pin,6,1,3,0,0",
    );
    assert_eq!(with_times.product("Pin").operations.len(), 1);
    with_times.assert_silent_on("no time");
}

#[test]
fn lists_in_cells_are_steps_and_must_be_equally_long() {
    let lists = |times: &str| {
        table(
            "Step, skip_rows: [3]",
            &format!(
                "Product,Demand /hour,WorkCentre split='>',Time Minute split='>'\nPin,6,Saw > Mill,{times}\nNut,6,Saw,1>2"
            ),
        )
    };
    let times: Vec<f64> = lists("[3 > 4]")
        .product("Pin")
        .ways()
        .map(|way| way.time)
        .collect();
    assert_eq!(times, [3.0, 4.0]);
    lists("3").assert_refused("lists 2 steps in one cell and 1 in another");
}
