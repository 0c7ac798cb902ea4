//! Shifts, hours and openings become working weeks.

use super::mapped::{Mapped, PIN_ROUTING, PINS, assert_close, steps};
use crate::exchange::import::cells::CellValue;

fn saw(headers: &str, cells: &str) -> Mapped {
    steps(PINS).and("WorkCentre", &format!("WorkCentre,{headers}\nSaw,{cells}"))
}

#[track_caller]
fn saws_week(mapped: &Mapped) -> String {
    let calendar = mapped.station("Saw").calendar;
    mapped
        .network()
        .week_of(calendar.as_ref())
        .texts()
        .join("; ")
}

#[track_caller]
fn shops_week(mapped: &Mapped) -> String {
    mapped.network().week_of(None).texts().join("; ")
}

#[track_caller]
fn saws_hours(mapped: &Mapped) -> f64 {
    let calendar = mapped.station("Saw").calendar;
    mapped.network().week_of(calendar.as_ref()).hours()
}

#[test]
fn hours_read_in_every_usual_spelling() {
    for (header, text, weekly) in [
        ("Hours /day", "7:30", 37.5),
        ("Hours /day", "7:30:00", 37.5),
        ("Hours /day", "2 x 8 h", 80.0),
        ("Hours /day Minute", "450", 37.5),
        ("Hours /day Hour", "7:30", 37.5),
        ("Hours /day factor=3", "4", 60.0),
        ("Hours /2-days", "14", 35.0),
        ("Hours /4-weeks", "160", 40.0),
        ("Hours /week", "168", 168.0),
    ] {
        assert_close(saws_hours(&saw(header, text)), weekly);
    }
    for value in [CellValue::Seconds(27_000.0), CellValue::Number(7.5)] {
        assert_close(
            saws_hours(&saw("Hours /day", "x").with_cell(1, value)),
            37.5,
        );
    }
    for text in ["0", "8 min", "8 apples"] {
        saw("Hours /day", text).assert_refused("hours, such as 8");
    }
    saw("Hours /day", "25").assert_refused("fit into its period");
}

#[test]
fn shifts_start_at_six_and_fill_days_from_monday() {
    for (headers, cells, week) in [
        ("Shifts", "2", "Mon-Fri 06:00-22:00"),
        ("Shifts", "3", "Mon-Fri 00:00-24:00"),
        ("Shifts /week", "10", "Mon-Fri 06:00-22:00"),
        ("Shifts,Days", "1,6", "Mon-Sat 06:00-14:00"),
        ("Shifts,Days /2-weeks", "1,8", "Mon-Thu 06:00-14:00"),
        (
            "Shifts,Days",
            "1,5.5",
            "Mon-Fri 06:00-14:00; Sat 06:00-10:00",
        ),
        ("Shifts,Hours /2-shifts", "2,14", "Mon-Fri 06:00-20:00"),
        ("Hours /shift", "7", "Mon-Fri 06:00-13:00"),
        ("Hours /week", "120", "Mon-Fri 00:00-24:00"),
        ("Hours /week", "126", "Mon-Sun 06:00-24:00"),
        ("Hours /week,Days", "72,2", "Mon-Wed 00:00-24:00"),
    ] {
        assert_eq!(saws_week(&saw(headers, cells)), week, "{headers}: {cells}");
    }
    let with_days = saw("Days", "4").given("hours_per: {Day: 10}");
    assert_eq!(saws_week(&with_days), "Mon-Thu 06:00-16:00");
    saw("Shifts", "4").assert_refused("no more shifts than fit");
    saw("Shifts /week", "22").assert_refused("no more shifts than fit");
    for days in ["1,0.5", "1,8"] {
        saw("Shifts,Days", days).assert_refused("no more days than its period has");
    }
}

#[test]
fn the_hours_of_all_machines_together_are_shared_among_as_many_as_they_need() {
    for (headers, cells, machines, hours) in [
        ("MachineHours /week,Machines", "120,3", 3, 40.0),
        ("MachineHours /week", "378", 3, 126.0),
        ("MachineHours /day", "60", 3, 100.0),
    ] {
        let mapped = saw(headers, cells);
        assert_eq!(mapped.station("Saw").machines, machines);
        assert_close(saws_hours(&mapped), hours);
    }
}

#[test]
fn a_stations_rows_add_up_over_shifts_and_average_over_periods() {
    for (headers, cells, weekly) in [
        ("ShiftName,Hours /day", "Early,8\nSaw,Late,8", 80.0),
        ("ShiftName,Hours /day", "Early,8\nSaw,Late,6", 70.0),
        ("Period,Hours /day", "Mon,8\nSaw,Tue,4\nSaw,Sun,0", 30.0),
        (
            "Period,MachineHours /week,Machines",
            "1,60,2\nSaw,2,100,2",
            40.0,
        ),
    ] {
        assert_close(saws_hours(&saw(headers, cells)), weekly);
    }
}

fn openings(rows: &str) -> Mapped {
    steps(PINS).and("Opening", &format!("WorkCentre,Date,Start,End\n{rows}"))
}

#[test]
fn openings_without_a_date_hold_on_every_working_day() {
    assert_eq!(
        saws_week(&openings("Saw,,07:00,15:30")),
        "Mon-Fri 07:00-15:30"
    );
    assert_close(saws_hours(&openings("Saw,,22:00,06:00")), 40.0);
    let four_days = openings("Saw,,07:00,15:00").given("days_per_week: 4");
    assert_eq!(saws_week(&four_days), "Mon-Thu 07:00-15:00");
}

#[test]
fn dated_openings_count_where_they_come_in_half_of_the_weeks() {
    let days = ["02", "03", "04", "09", "10", "16", "23"];
    let rows = days.map(|day| format!("Saw,2026-03-{day},08:00,12:00"));
    assert_eq!(
        saws_week(&openings(&rows.join("\n"))),
        "Mon-Tue 08:00-12:00"
    );

    let for_a_month = openings("Saw,,2026-03-02 08:00,2026-03-30 08:00");
    assert_close(saws_hours(&for_a_month), 168.0);
    openings("Saw,2026-03-02,08:00,12:00\nSaw,2026-04-01,08:00,12:00")
        .assert_refused("open at no time in most of the listed weeks");
}

#[test]
fn the_shops_week_is_that_of_its_stated_hours_or_the_most_usual() {
    let centres = || saw("Shifts", "1\nMill,1\nLathe,2");
    assert_eq!(shops_week(&centres()), "Mon-Fri 06:00-14:00");
    centres().assert_tells("a shift has 8 h, work starts at 06:00, and a week has 5 working days");
    for (given, week) in [
        ("hours_per: {Week: 48}", "Mon-Sat 06:00-14:00"),
        ("hours_per: {Week: 30}", "Mon-Fri 06:00-12:00"),
        ("hours_per: {Week: 30, Day: 10}", "Mon-Wed 06:00-16:00"),
        (
            "hours_per: {Day: 9}, days_per_week: 4",
            "Mon-Thu 06:00-15:00",
        ),
        ("hours_per: {Month: 160}", "Mon-Fri 06:00-14:00"),
        ("hours_per: {Year: 4174.29}", "Mon-Fri 06:00-22:00"),
    ] {
        assert_eq!(shops_week(&centres().given(given)), week, "{given}");
    }
    let in_the_routing = steps("Product,WorkCentre,Time Minute,Demand /hour,Shifts\nPin,Saw,3,6,2");
    assert_eq!(shops_week(&in_the_routing), "Mon-Fri 06:00-22:00");
    assert_eq!(
        shops_week(&openings("Saw,,07:00,15:00")),
        "Mon-Fri 07:00-15:00"
    );
}

#[test]
fn calendars_with_the_same_hours_get_names_of_their_own() {
    let mapped = saw(
        "Calendar",
        "Mon-Fri 06:00-14:00\nMill,Mon-Fri 14:00-22:00\nLathe,Mon-Fri 06:00-14:00",
    );
    let calendars = mapped.network().calendars;
    let names: Vec<&str> = calendars.iter().map(|calendar| &*calendar.name).collect();
    assert_eq!(names, ["40 h a week", "40 h a week (2)"]);
    assert_eq!(mapped.station("Lathe").calendar, None);
}

#[test]
fn the_hours_of_one_period_give_those_of_the_others() {
    for (given, period, hours) in [
        ("hours_per: {Week: 40}", "2-weeks", 80.0),
        ("hours_per: {Week: 42}", "year", 2191.5),
        ("hours_per: {Year: 2191.5}", "week", 42.0),
        ("hours_per: {Week: 168}", "day", 24.0),
        ("hours_per: {Week: 40}, days_per_week: 4", "day", 10.0),
        ("hours_per: {Day: 9}, days_per_week: 4", "week", 36.0),
        ("calendar: \"Mon-Thu 07:00-16:00\"", "day", 9.0),
    ] {
        let mapped = steps(&PINS.replace("hour", period)).given(given);
        assert_close(mapped.applied().loads[0].load, 0.3 / hours);
    }
    steps(&PINS.replace("hour", "day"))
        .given("hours_per: {Week: 40}")
        .assert_refused("working hours in a day");
    steps(&PINS.replace("hour", "shift"))
        .given("hours_per: {Week: 40}, days_per_week: 5")
        .assert_refused("working hours in a shift");
}

/// Cells with a label beside a routing that has no demand.
fn labelled(cells: &str, labels: &str) -> Mapped {
    steps(PIN_ROUTING)
        .with_file("settings.csv", cells)
        .given(&format!("labels: [{labels}]"))
}

#[test]
fn labelled_cells_give_hours_demand_lots_and_takt() {
    const DEMAND: &str = r#"(header: "Sold", role: Demand, per: "week")"#;
    let hours = labelled(
        "Sold,240\nOpen,4800,minutes",
        &format!(r#"{DEMAND}, (header: "Open", role: Hours, unit: Minute, per: "2 weeks")"#),
    );
    assert_close(hours.hourly_demand(), 6.0);

    let shifts = labelled(
        "Sold,240\nShift,8\nShifts,3\nDays,5\nLot,7",
        &format!(
            r#"{DEMAND}, (header: "Shift", role: Hours, per: "shift"), (header: "Shifts", role: Shifts, per: "day"),
            (header: "Days", role: Days), (header: "Lot", role: LotSize)"#
        ),
    );
    assert_close(shifts.hourly_demand(), 2.0);
    assert_eq!(shifts.product("Pin").lot_size, 7);

    let takt = labelled("Takt,300", r#"(header: "Takt", role: Takt, unit: Second)"#);
    assert_close(takt.hourly_demand(), 12.0);
    labelled("Sold,0", DEMAND).assert_refused("a plain number above 0");
    labelled("Sold,240,5", DEMAND).assert_refused("needs a column \"Sold\"");
}

#[test]
fn a_labelled_calendar_yields_to_the_mappings() {
    let with_week = || {
        labelled(
            "Week,Mon-Thu 07:00-16:00",
            r#"(header: "Week", role: Calendar)"#,
        )
        .given("demand: \"1\"")
    };
    assert_eq!(shops_week(&with_week()), "Mon-Thu 07:00-16:00");
    let given = with_week().given("calendar: \"Mon-Fri 08:00-16:00\"");
    assert_eq!(shops_week(&given), "Mon-Fri 08:00-16:00");
}

#[test]
fn the_labels_of_a_first_version_workbook_give_name_unit_and_exact_names() {
    let mapped =
        steps("Product,WorkCentre,Time Day,Demand /day\nPin,Big  saw,0.25,2\nPin,big saw,0.25,2")
            .with_file(
                "shop.csv",
                "Shop name,Works\nShop time unit,day\nExact names,yes",
            );
    let network = mapped.network();
    assert_eq!(
        (&*network.name, network.time_unit.seconds()),
        ("Works", 86_400.0)
    );
    assert_close(mapped.applied().highest_load(), 0.5);
    assert_eq!(mapped.station("Big  saw").machines, 1);
    assert_eq!(network.stations.len(), 2);
    mapped.assert_silent_on("no calendar");
}
