//! What the user can put right without having been asked.

use super::case::{Case, ROUTING};

/// No header says anything. Of ten pins a week and 40 hours: the two saws at 25%, the mill at 10%.
fn riddle() -> Case {
    let steps = "A,B,C,D\n7,Pin,Saw,120\n3,Pin,Mill,24\n5,Bolt,Saw,60\n";
    let case = Case::named("one.csv", steps)
        .and("two.csv", "E,F,G\n99,Pin,10\n")
        .and("three.csv", "K,I,J\n4,Saw,2\n9,Mill,1\n");
    case.week_of(40.0)
}

fn answered(case: &Case, answers: &str) -> Case {
    let pairs = answers.split(' ').filter_map(|pair| pair.split_once('='));
    pairs.fold(case.clone(), |case, (id, choice)| case.answer(id, choice))
}

#[test]
fn tables_whose_headers_say_nothing_are_read_by_answers_alone() {
    let steps =
        "read-steps=one read-row=step read-product=b read-work-centre=c read-time=d unit-d=minutes";
    let demand = "read-demand=two read-amount=g per-g=week";
    let stations = "read-stations=three read-station=i read-machines=j";
    answered(&riddle(), &[steps, demand, stations].join(" "))
        .assert_loads(&[("Saw", 0.25), ("Mill", 0.1)]);
}

#[test]
fn the_review_shows_the_present_reading_and_confirming_it_changes_nothing() {
    let case = Case::of(&[ROUTING, "Work centre,Machines\nSaw,2\nMill,1\n"]);
    let review = case
        .with(|request| request.given.is_reviewing = true)
        .outcome()
        .review;
    let answer = |id: &str| {
        review
            .iter()
            .find(|point| point.id == id)
            .unwrap()
            .answer
            .clone()
            .unwrap()
    };
    assert_eq!(
        ["read-time", "read-amount", "read-machines"].map(answer),
        ["time-min", "demand-per-hour", "machines"]
    );
    let confirmed = review.iter().fold(case, |case, point| {
        case.answer(&point.id, &answer(&point.id))
    });
    confirmed.assert_loads(&[("Saw", 0.05), ("Mill", 0.5)]);
}

#[test]
fn a_column_can_be_left_out_and_a_demand_typed_in_place_of_a_table() {
    let routing = "Product,Work centre,Time (min),Set-up (min),Lot size\nPin,Saw,3,30,10\n";
    let case = Case::of(&[routing, "Product,Demand per hour\nPin,4\n"]);
    case.answer("read-set-up", "none")
        .assert_loads(&[("Saw", 0.2)]);
    case.answer("read-demand", "none")
        .answer("demand", "2")
        .assert_loads(&[("Saw", 0.2)]);
}

#[test]
fn a_matrix_is_given_by_its_first_and_last_column() {
    let case = Case::of(&["Job,Weight,Total,Saw,Mill\nPin,2,4.5,3,1.5\n"]).demand("10");
    let answers =
        "read-row=product read-first=saw read-last=mill read-product=job unit-saw=minutes";
    answered(&case, answers).assert_loads(&[("Saw", 0.5), ("Mill", 0.25)]);
}

#[test]
fn a_point_with_no_reading_is_an_open_question_and_a_wrong_answer_is_refused() {
    let steps = "read-steps=one read-row=step read-product=b read-work-centre=c read-time=d";
    let case = answered(&answered(&riddle(), steps), "read-demand=one");
    assert!(
        case.asks().contains(&"read-amount".to_owned()),
        "{:?}",
        case.asks()
    );
    assert_eq!(
        case.answer("read-amount", "z")
            .outcome()
            .shop
            .unwrap_err()
            .refused_answer(),
        Some("read-amount")
    );
}

#[test]
fn an_answer_holds_for_the_files_of_other_months_too() {
    let orders = |day| format!("Product,Due date,Quantity,Open\nPin,2031-03-{day},999,100\n");
    let case = Case::of(&["Product,Work centre,Time (min)\nPin,Saw,3\n"])
        .and("orders 1.csv", &orders(10))
        .and("orders 2.csv", &orders(11));
    let weekly = case
        .week_of(40.0)
        .flags(|flags| flags.per = "week".parse().ok());
    answered(&weekly, "read-demand=orders-1 read-amount=open").assert_loads(&[("Saw", 0.25)]);
}

#[test]
fn a_log_of_one_line_needs_no_column_for_it() {
    let text = "Batch,Start,End\n1,2031-03-03 08:00,2031-03-03 09:00\n2,2031-03-03 11:00,2031-03-03 12:00\n";
    let answers = "read-row=booking read-order=batch read-work-centre=none";
    answered(&Case::of(&[text]), answers).assert_loads(&[("Line", 0.5)]);
}

#[test]
fn a_column_that_was_chosen_for_the_time_may_be_a_rate() {
    let case = Case::of(&["Product,Work centre,U,V,Demand per hour\nPin,Saw,20,7,10\n"]);
    answered(
        &case,
        "read-row=step read-time=u read-time-is=rate per-u=hour",
    )
    .assert_loads(&[("Saw", 0.5)]);
}
