//! Logs of bookings.

use proptest::prelude::*;

use super::case::{Case, ROUTING, assert_loads};
use crate::exchange::import::{Imported, Period};
use crate::exchange::replay;
use crate::model::{Network, Week, WhenFull};
use crate::solve::tests::{assert_near, network, shop};
use crate::support::control::Control;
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
    assert_eq!(&*network.products[0].name, "Orders");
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
fn a_stray_booking_long_after_the_others_does_not_thin_the_loads() {
    let case = Case::of(&[&(log() + "999,Pin,Saw,Saw 0,5,2026-09-01 08:00,2026-09-01 08:30\n")]);
    assert_near(case.imported().loads[1].load, 0.75, 0.01);
    case.assert_says(&["Nothing was booked from 2026-03-27 16:00 to 2026-09-01 08:00"]);
}

#[test]
fn a_guessed_calendar_and_the_work_outside_one_are_named() {
    let case = Case::of(&[&log()]);
    case.assert_says(&["hours were guessed"]);
    let mornings = case.flags(|flags| flags.week = Week::parse_line("Mon-Fri 08:00-12:00").ok());
    mornings.assert_says(&["50.0% of the booked time lies outside"]);
}

/// Sixty orders in five days, each with half an hour at the saw and then an hour at the mill. `row` gets the order, the
/// station and the minutes since the first midnight.
fn written(headers: &str, row: impl Fn(u32, &str, u32, u32) -> String) -> Case {
    let rows = (0..60).flat_map(|order| {
        let start = 120 * order;
        [
            row(order + 500, "Saw", start, start + 30),
            row(order + 500, "Mill", start + 60, start + 120),
        ]
    });
    Case::of(&[&format!(
        "{headers}\n{}\n",
        rows.collect::<Vec<_>>().join("\n")
    )])
}

fn stamp(format: &str, minutes: u32) -> String {
    let midnight = jiff::civil::date(2031, 3, 3).at(0, 0, 0, 0);
    (midnight + jiff::SignedDuration::from_mins(minutes.into()))
        .strftime(format)
        .to_string()
}

fn iso(minutes: u32) -> String {
    stamp("%F %R", minutes)
}

const SAW_AND_MILL: &[(&str, f64)] = &[("Saw", 0.25), ("Mill", 0.5)];

#[test]
fn dates_are_read_in_the_order_that_keeps_their_days_together() {
    for format in [
        "%y-%m-%d %R",
        "%m.%d.%Y %R",
        "%d/%m/%y %R",
        "%m/%d/%Y %R",
        "%Y%m%d%H%M%S",
        "%d-%b-%y %I.%M.%S %p",
    ] {
        let case = written("Order,Station,Start,End", |order, station, start, end| {
            format!(
                "{order},{station},{},{}",
                stamp(format, start),
                stamp(format, end)
            )
        });
        case.assert_loads(SAW_AND_MILL);
    }
}

#[test]
fn a_clock_that_is_a_number_takes_its_unit_from_the_flag_or_a_question() {
    for origin in [0, 20_160] {
        let case = written("Order,Station,Start,End", |order, station, start, end| {
            format!("{order},{station},{},{}", origin + start, origin + end)
        });
        assert_eq!(case.asks(), ["clock"]);
        for case in [
            case.answer("clock", "minutes"),
            case.flags(|flags| flags.time_unit = Some(Period::Minute)),
        ] {
            case.assert_loads(SAW_AND_MILL);
            assert_near(case.network().products[0].demand, 0.5, 1e-9);
        }
    }
    let day = |minutes: u32| 47_910.0 + f64::from(minutes) / 1440.0;
    let case = written("Order,Station,Start,End", |order, station, start, end| {
        format!("{order},{station},{},{}", day(start), day(end))
    });
    case.assert_says(&["from 2031-03-03 to 2031-03-08"]);
}

#[test]
fn actual_times_go_before_planned_ones_and_a_plan_alone_is_named() {
    for headers in [
        "Planned Start,Planned End,Actual Start,Actual End",
        "Planned Start,Planned End,Start,End",
        "Soll-Start,Soll-Ende,Start,Ende",
        "Start,End,Inicio real,Fin real",
    ] {
        let row = |order, station: &str, start, end| {
            format!(
                "{order},{station},{},{},{},{}",
                iso(start),
                iso(start + 10),
                iso(start),
                iso(end)
            )
        };
        written(&format!("Order,Station,{headers}"), row).assert_loads(SAW_AND_MILL);
    }
    written(
        "Order,Station,Planned Start,Planned End",
        |order, station, start, end| format!("{order},{station},{},{}", iso(start), iso(end)),
    )
    .assert_says(&["one of the plan"]);
}

#[test]
fn a_log_needs_no_known_header() {
    let row = |order: u32, station: &str, start, end| {
        format!(
            "{},{station},{order},{},{}",
            iso(end),
            ["Pin", "Nut"][order as usize % 2],
            iso(start)
        )
    };
    let case = written("Loppu,Kone,Tilaus,Tuote,Alku", row);
    case.assert_loads(SAW_AND_MILL);
    assert_eq!(case.network().products.len(), 2);
}

#[test]
fn starts_and_ends_may_be_rows_with_any_two_codes() {
    for (start_code, end_code) in [("s", "f"), ("1", "0"), ("START", "COMPLETE")] {
        let row = |order, station: &str, start, end| {
            format!(
                "{},{station},{order},{start_code},soon\n{},{station},{order},{end_code},soon",
                iso(start),
                iso(end)
            )
        };
        written("timestamp,station,order,tag,planned time", row).assert_loads(SAW_AND_MILL);
    }
}

#[test]
fn a_line_without_a_station_is_one() {
    let row = |order, station: &str, start, end| {
        format!(
            "{},Pear,{order}{},{},{}",
            stamp("%F", start),
            station.len(),
            stamp("%R", start),
            stamp("%R", end)
        )
    };
    let case = written("Date,Product,Batch,Start Time,End Time", row);
    case.assert_loads(&[("Line", 0.75)]);
    assert_eq!(case.network().products[0].lot_size, 1);
}

#[test]
fn a_resource_is_a_machine_of_its_activity_or_may_be_the_station() {
    let with_resource = |resource: fn(u32, &str) -> String| {
        written(
            "case,activity,resource,start,end",
            |order, station, start, end| {
                format!(
                    "{order},{station},{},{},{}",
                    resource(order, station),
                    iso(start),
                    iso(end)
                )
            },
        )
    };
    with_resource(|order, station| format!("{station} {}", order % 2))
        .assert_loads(&[("Saw", 0.125), ("Mill", 0.25)]);
    let shared = with_resource(|order, _| format!("R{}", order % 2));
    assert_eq!(shared.asks(), ["station"]);
    shared
        .answer("station", "activity")
        .assert_loads(SAW_AND_MILL);
    shared
        .answer("station", "resource")
        .assert_loads(&[("R0", 0.375), ("R1", 0.375)]);
}

#[test]
fn a_replay_imports_back_to_the_shop_that_made_it() {
    let made = network(
        r#"stations: [(name: "Saw", capacity: 4), (name: "Mill", machines: 2, capacity: 3), (name: "Gauge")],
        products: [(name: "Pin", demand: 8.0, lot_size: 4, when_full: Lose, operations: [(station: "Saw", time: 0.1),
            (station: "Mill", time: 0.2, rework: (probability: 0.1, to: 2)), (station: "Gauge", time: 0.05, share: 0.3, delay: 2.0)])]"#,
    );
    let (text, _) = replay::csv(&shop(&made), 1, 3_000.0, &Control::default()).unwrap();
    let case = Case::of(&[String::from_utf8(text)
        .unwrap()
        .trim_start_matches('\u{feff}')]);
    assert_eq!(case.outcome().questions[0].choices[0].id, "hours");
    let back = case.answer("clock", "hours").network();
    let sizes = |network: &Network| {
        Vec::from_iter(network.stations.iter().map(|it| (it.machines, it.capacity)))
    };
    assert_eq!(sizes(&back), sizes(&made));
    let [pin] = &back.products.raw[..] else {
        panic!("{back:?}")
    };
    assert_eq!((pin.lot_size, pin.when_full), (4, WhenFull::Lose));
    let [saw, mill, gauge] = &pin.operations[..] else {
        panic!("{pin:?}")
    };
    let rework = mill.rework.unwrap().probability;
    for (found, wanted) in [
        (pin.demand, 8.0),
        (saw.time, 0.1),
        (mill.time, 0.2),
        (rework, 0.1),
        (gauge.share, 0.3),
        (gauge.delay, 2.0),
    ] {
        assert_near(found, wanted, 0.1);
    }
}

/// A row for each of the 12 days from the 2nd of March, and each of these numbers.
fn daily(headers: &str, each: std::ops::Range<u32>, row: impl Fn(u32, u32) -> String) -> Case {
    let rows = (2..14).flat_map(|day| each.clone().map(move |number| (day, number)));
    let rows: Vec<String> = rows.map(|(day, number)| row(day, number)).collect();
    Case::of(&[&format!("{headers}\n{}", rows.join("\n"))])
}

#[test]
fn whole_shifts_under_unknown_headers_fill_the_day_though_one_ends_after_midnight() {
    let shifts = daily("Machine,Date,Abc,Xyz", 0..6, |day, number| {
        let start = 6 + 8 * (number % 3);
        let machine = ["Saw", "Mill"][number as usize / 3];
        let end = (start + 7) % 24;
        format!("{machine},2026-03-{day:02},{start:02}:0{number},{end:02}:5{number}")
    });
    let network = shifts.network();
    assert_eq!(network.stations.len(), 2);
    for station in &network.stations {
        assert_eq!(network.week_of(station.calendar.as_ref()), Week::always());
    }
}

#[test]
fn a_stamp_for_each_row_and_a_duration_make_a_log_without_orders() {
    let headers = "Timestamp,Machine,Part,First time yield,Duration (min)";
    let pours = daily(headers, 0..24, |day, hour| {
        format!("2026-03-{day:02} {hour:02}:30,Oven,Blade,0.9,30")
    });
    assert_loads(&pours.network(), &[144.0 / 287.5]);
}

#[test]
fn machines_that_serve_several_lines_are_asked_about() {
    let with = |machines: u32| {
        let headers = "Order,Line ID,Actual machine ID,Start,End";
        daily(headers, 0..24, move |day, hour| {
            let at = format!("2026-03-{day:02} {hour:02}");
            format!(
                "{day}-{},L{},M{},{at}:00,{at}:30",
                hour / 2,
                hour % 2,
                hour % machines
            )
        })
    };
    assert_eq!(with(3).asks(), ["station"]);
    let by_machine = with(3).answer("station", "actual-machine-id").network();
    assert_eq!(by_machine.stations.len(), 3);
    let in_lines = with(4).network();
    assert_eq!(
        Vec::from_iter(in_lines.stations.iter().map(|it| it.machines)),
        [2, 2]
    );
}

#[test]
fn milestones_between_starts_and_ends_are_passed_over() {
    let events = daily("Timestamp,Order,Station,Event type", 0..24, |day, hour| {
        let at = format!("2026-03-{day:02} {hour:02}");
        let milestone = format!("{at}:00,{day}-{hour},Office,NA\n").repeat(3);
        format!("{milestone}{at}:00,{day}-{hour},Saw,start\n{at}:30,{day}-{hour},Saw,end")
    });
    assert_loads(&events.network(), &[144.0 / 287.5]);
}

#[test]
fn orders_that_never_move_on_are_pointed_out() {
    let operations = daily("Order,Station,Start,End", 0..24, |day, hour| {
        let at = format!("2026-03-{day:02} {hour:02}");
        format!("{day}/{hour:04},S{},{at}:00,{at}:30", hour % 2)
    });
    operations.assert_says(&["those of single operations"]);
}

#[test]
fn the_last_word_of_an_event_may_tell_start_from_end() {
    let events = daily("Time,Job,Machine,Event", 0..24, |day, hour| {
        let at = 24 * day + hour;
        format!(
            "{at}.0,{at},,job created\n{at}.0,{at},Saw,operation start\n{at}.5,{at},Saw,operation finish"
        )
    });
    assert_loads(&events.answer("clock", "hours").network(), &[144.0 / 287.5]);
}

#[test]
fn orders_that_stop_before_a_full_station_are_pointed_out() {
    let line = daily("Order,Station,Start,End", 0..24, |day, hour| {
        let order = 24 * day + hour;
        let at = |hours: u32, minute: u32| {
            format!("2026-03-{:02} {:02}:{minute:02}", hours / 24, hours % 24)
        };
        let step = |station: &str, from: u32| {
            format!(
                "{order},{station},{},{}",
                at(order, from),
                at(order, from + 5)
            )
        };
        let first = [step("Saw", 0), step("Drill", 5)].join("\n");
        let mill = format!("\n{order},Mill,{},{}", at(order, 10), at(order + 2, 8));
        let last =
            ["Wash", "Paint", "Pack"].map(|it| format!("\n{order},{it},{0},{0}", at(order + 2, 9)));
        first
            + &if hour % 2 == 0 {
                mill + &last.concat()
            } else {
                String::new()
            }
    });
    line.assert_says(&["144 orders stop just before \"Mill\""]);
}
