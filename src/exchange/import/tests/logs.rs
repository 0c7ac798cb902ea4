//! Logs of bookings.

use proptest::prelude::*;

use super::case::{Case, ROUTING, assert_loads};
use crate::exchange::import::Imported;
use crate::model::Week;
use crate::solve::tests::assert_near;
use crate::support::seeded;

/// Four weeks of eight orders a day. Each has 30 minutes at one of two saws in turn, then 45 at the mill.
pub fn log() -> String {
    let mut text = String::from("Work order,Part,Work centre,Machine,Qty,Start,End\n");
    for (order, (day, hour)) in (2..28)
        .filter(|day| day % 7 > 1)
        .flat_map(|day| (8..16).map(move |hour| (day, hour)))
        .enumerate()
    {
        let at = |minute: u32| {
            format!(
                "2026-03-{day:02} {:02}:{:02}",
                hour + minute / 60,
                minute % 60
            )
        };
        text += &format!("{order},Pin,Saw,Saw {},5,{},{}\n", order % 2, at(0), at(30));
        text += &format!("{order},Pin,Mill,Mill,5,{},{}\n", at(15), at(60));
    }
    text
}

#[test]
fn a_log_gives_calendar_machines_lots_and_loads() {
    let Imported {
        network, history, ..
    } = Case::of(&[&log()]).imported();
    assert_eq!(network.week_of(None).texts(), ["Mon-Fri 08:00-16:00"]);
    assert_eq!(
        (network.stations[0].machines, network.products[0].lot_size),
        (2, 5)
    );
    assert_loads(&network, &[0.25, 0.75]);
    assert_near(
        history.unwrap().tables()[0].rows[1][3].number().unwrap(),
        0.75,
        0.02,
    );
}

#[test]
fn without_products_every_station_keeps_its_booked_hours() {
    let text = log()
        .replace("Part,", "Colour,")
        .replace("\n7,Pin,Mill", "\n8,Pin,Mill");
    let network = Case::of(&[&text]).network();
    assert!(network.products.is_empty());
    assert_loads(&network, &[0.25, 0.75]);
}

#[test]
fn start_rows_meet_their_completions_and_bad_rows_are_listed() {
    let text = "case,activity,lifecycle,timestamp\n1,Saw,start,2026-03-02 08:00\n2,Saw,start,2026-03-02 09:30\n\
                1,Saw,complete,2026-03-02 08:30\n2,Saw,complete,2026-03-02 10:00\n3,Saw,start,2026-03-02 10:00\n";
    let Imported { network, notes, .. } = Case::of(&[text]).imported();
    assert_loads(&network, &[0.5]);
    assert!(notes[0].contains("no start or no end: row 6"), "{notes:?}");
}

#[test]
fn a_date_that_reads_two_ways_is_asked_about() {
    let case = Case::of(&["Order,Station,Start,End\n1,Saw,03/05/2026 08:00,03/05/2026 09:00\n"]);
    assert_eq!(case.asks(), ["dates"]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn damaged_timestamps_and_calendars_never_panic(cuts in prop::collection::vec((0..20usize, 0..5usize, "[-:/. 0-9TZé;]{0,4}"), 1..4)) {
        let damaged = |text: &str| {
            let mut letters: Vec<char> = format!("{text:40}").chars().collect();
            for (at, length, new) in &cuts {
                letters.splice(*at..at + length, new.chars());
            }
            letters.into_iter().collect::<String>()
        };
        let moment = damaged("2026-03-02 08:00:00");
        let hours = damaged("Mon-Fri 06:00-22:00");
        prop_assert!(Week::parse_line(&hours).map_or(true, |week| week.hours() <= 168.0));
        let centres = [format!("Work centre,Calendar\nSaw,{hours}\n"), format!("Work centre,Start,End\nSaw,{moment},2026-03-02 16:00\n")];
        for table in centres {
            Case::of(&[ROUTING, &table]).assert_is_answered();
        }
    }
}

#[test]
fn a_stray_booking_long_after_the_others_needs_the_users_word() {
    let text = log() + "999,Pin,Saw,Saw 0,5,2026-09-01 08:00,2026-09-01 08:30\n";
    assert_eq!(Case::of(&[&text]).asks(), ["check-pause"]);
}

#[test]
fn a_guessed_calendar_and_the_work_outside_one_are_named() {
    let case = Case::of(&[&log()]);
    case.assert_says(&["hours were guessed"]);
    let mornings = case.flags(|flags| flags.week = Week::parse_line("Mon-Fri 08:00-12:00").ok());
    mornings.assert_says(&["50.0% of the booked time lies outside"]);
}
