//! Work centres, machines and crews.

use super::mapped::{Mapped, PINS, assert_close, steps};
use crate::model::{Batch, Breakdowns};

fn saw(headers: &str, cells: &str) -> Mapped {
    steps(PINS).and("WorkCentre", &format!("WorkCentre,{headers}\nSaw,{cells}"))
}

#[test]
fn capacity_counts_the_machines_and_the_waiting_places() {
    let room = |cells: &str| saw("Machines,Capacity,WaitingPlaces", cells);
    assert_eq!(room("2,5,3").station("Saw").capacity, Some(5));
    assert_eq!(room("2,2,").station("Saw").capacity, Some(2));
    room("2,5,4").assert_refused("capacity (machines plus waiting places)");
    room("2,1,").assert_refused("a capacity of 1 but 2 machines");
}

#[test]
fn a_load_of_pieces_is_counted_in_the_largest_lots() {
    let oven = |size: u32, lot: u32| {
        saw(
            "LoadSize,LeastLoad,WaitingPlaces",
            &format!("{size},{},2", size.min(11)),
        )
        .given(&format!("lot_size: {lot}"))
    };
    assert_eq!(oven(1, 1).station("Saw").batch, None);
    assert_eq!(
        oven(40, 1).station("Saw").batch,
        Some(Batch {
            min: 11,
            max: 40,
            by_family: false
        })
    );
    oven(40, 1).assert_silent_on("lots");
    let in_lots = oven(40, 5).station("Saw");
    assert_eq!(
        (in_lots.batch, in_lots.capacity),
        (
            Some(Batch {
                min: 3,
                max: 8,
                by_family: false
            }),
            Some(10)
        )
    );
    oven(40, 5).assert_tells("holds 8 of its largest lots, of 5 pieces");
}

#[test]
fn breakdowns_need_both_times_and_replace_the_availability() {
    let failing = |cells: &str| saw("Mtbf Hour,Mttr Minute,Availability", cells);
    let station = failing("10,30,95").station("Saw");
    assert_eq!(
        station.breakdowns,
        Some(Breakdowns {
            mtbf: 600.0,
            mttr: 30.0
        })
    );
    assert_eq!(station.availability, 1.0);
    let station = failing("0,0,95").station("Saw");
    assert_eq!((station.breakdowns, station.availability), (None, 0.95));
    failing("10,0,95").assert_refused("only one of MTBF and MTTR");
}

#[test]
fn a_machine_list_counts_each_name_once_and_averages_its_figures() {
    let text = "WorkCentre,MachineName,Machines,Efficiency\nSaw,A,,80\nSaw,A,,80\nSaw,B,2,110";
    let station = steps(PINS).and("Machine", text).station("Saw");
    assert_eq!(station.machines, 3);
    assert_close(station.efficiency, 0.9);
}

#[test]
fn rows_of_one_work_centre_agree_unless_they_are_periods_or_shifts() {
    saw("Efficiency", "80\nSaw,90")
        .assert_refused("the efficiency of \"Saw\" is \"90\" here, but \"80\"");
    for sample in ["Period", "ShiftName"] {
        let mapped = saw(&format!("{sample},Efficiency"), "1,80\nSaw,2,90");
        assert_close(mapped.station("Saw").efficiency, 0.85);
    }
}

#[test]
fn the_users_counts_of_machines_go_before_the_tables() {
    let mapped = saw("Machines", "2\nMill,2").given(r#"machines: {"*": 3, "Mill": 4}"#);
    assert_eq!(
        ["Saw", "Mill"].map(|name| mapped.station(name).machines),
        [3, 4]
    );
}

#[test]
fn a_cost_by_the_hour_is_for_the_open_hours_and_one_by_the_week_is_fixed() {
    let hourly = saw("MachineCost,X,Y,Hours /week", "120,30,-40,42");
    assert_close(hourly.station("Saw").running_cost, 2.0);
    assert_eq!(hourly.station("Saw").position, Some((30.0, -40.0)));
    hourly.assert_tells("each open hour");
    let weekly = saw("MachineCost /week,Hours /week", "5040,42");
    assert_close(weekly.station("Saw").machine_cost, 0.5);
    weekly.assert_silent_on("each open hour");
    saw("Hours /week", "42").assert_silent_on("each open hour");
    saw("X,Y", "10000000,0").assert_refused("must be a number");
}

#[test]
fn operators_are_a_crew_of_the_stations_own_unless_one_is_named() {
    let own = saw("Operators,Shifts", "1.5,2\nMill,0,1\nLathe,0,1").network();
    assert_eq!(own.crews.len(), 1);
    assert_eq!(
        (&*own.crews[0].name, own.crews[0].size),
        ("Saw operators", 2)
    );
    assert_close(own.week_of(own.crews[0].calendar.as_ref()).hours(), 80.0);

    let named = saw("Crew", "Setters\nMill,Helpers")
        .and("Crew", "Crew,Operators,MachineCost\nSetters,3,30");
    assert_eq!(named.station("Saw").crew.as_deref(), Some("Setters"));
    assert_eq!(named.station("Mill").crew, None);
    assert_close(named.network().crews[0].cost, 0.5);
    named.assert_tells("How many operators has \"Helpers\"?");
}

#[test]
fn a_faulty_work_centre_that_gets_no_work_is_left_out() {
    let mapped = saw("Machines", "2\nMill,many");
    assert_eq!(mapped.network().stations.len(), 1);
    mapped.assert_tells("their rows make no station: \"Mill\".");
}

#[test]
fn like_machines_that_are_always_listed_together_are_one_station() {
    let listed = |more: &str, centres: &str| {
        steps(&format!(
            "Product,Step,WorkCentre,Time Minute,Demand /hour\nPin,1,A|B,3,6\nPin,2,C,3,6\n{more}"
        ))
        .and(
            "WorkCentre",
            &format!("WorkCentre,Machines,Capacity,Scv,X,Y\n{centres}"),
        )
    };
    let alike = "A,1,2,,,\nB,2,3,,,";
    let pool = listed("", alike).station("A | B");
    assert_eq!((pool.machines, pool.capacity), (3, Some(5)));
    assert_eq!(listed("", alike).network().stations.len(), 2);
    for (more, centres) in [
        ("Pin,3,A,3,6", alike),
        ("Pin,3,A,3,6\nPin,3,B,4,6", alike),
        ("", "A,1,2,,,\nB,2,,,,"),
        ("", "A,1,2,0.5,,\nB,2,3,,,"),
        ("", "A,1,2,,5,5\nB,2,3,,5,5"),
    ] {
        assert_eq!(
            listed(more, centres).network().stations.len(),
            3,
            "{more} {centres}"
        );
    }
}

#[test]
fn a_site_goes_before_the_names_of_its_work_centres_alone() {
    let mapped =
        steps("Product,Site,WorkCentre,Time Minute,Demand /hour\nPin,North,Saw,3,6\nPin,,Mill,3,6");
    let stations: Vec<_> = mapped
        .product("Pin")
        .operations
        .into_iter()
        .map(|step| step.station)
        .collect();
    assert_eq!(stations, ["North Saw".into(), "Mill".into()]);
}

#[test]
fn names_one_slip_apart_are_asked_about() {
    let both =
        |one: &str, other: &str| steps(&format!("{}\nPin,{other},3,6", PINS.replace("Saw", one)));
    for (one, other) in [
        ("Lathe", "Lahte"),
        ("Lathe", "Lathes"),
        ("Saw-1", "Saw1"),
        ("Lathe 123", "Lahte 123"),
        ("Lathe 1234", "Lathes 1234"),
    ] {
        both(one, other).assert_tells(&format!("Are \"{one}\" and \"{other}\" one?"));
    }
    for (one, other) in [
        ("Mill", "Mlil"),
        ("Lathe A", "Lathe B"),
        ("Lathe 1a", "Lathe 2a"),
        ("AB1234", "AC1234"),
        ("Lathe", "Loths"),
        ("第一加工中心", "第二加工中心"),
    ] {
        both(one, other).assert_silent_on("taken as two");
    }
    for (one, other, kept) in [
        ("SAW", "Saw", "Saw"),
        ("Saw", "sAw", "Saw"),
        ("saw", "SAW", "saw"),
    ] {
        assert_eq!(&*both(one, other).network().stations[0].name, kept);
    }
}
