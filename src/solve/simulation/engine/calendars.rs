//! Opening and closing.

use super::state::{CalendarState, Engine};
use crate::model::WeekId;
use crate::solve::simulation::event_queue::Event;
use crate::solve::simulation::observer::Observer;

impl<O: Observer> Engine<'_, O> {
    pub(super) fn start_calendars(&mut self) {
        self.calendars[WeekId::ALWAYS].is_open = true;
        for (week, timetable) in self.compiled.timetables.iter_enumerated().skip(1) {
            self.event_queue
                .schedule(Event::ShiftChange(week), timetable.change(0));
        }
    }

    pub(super) fn is_open(&self, week: WeekId) -> bool {
        self.calendars[week].is_open
    }

    /// Now, on the week's open clock.
    #[inline(always)]
    pub(super) fn open_time(&self, week: WeekId) -> f64 {
        if week == WeekId::ALWAYS {
            return self.now;
        }
        let CalendarState {
            is_open,
            changed_at,
            open_before,
            ..
        } = self.calendars[week];
        open_before + if is_open { self.now - changed_at } else { 0.0 }
    }

    /// When the week's open clock shows `open`.
    #[inline(always)]
    pub(super) fn clock_time(&self, week: WeekId, open: f64) -> f64 {
        if week == WeekId::ALWAYS {
            return open;
        }
        let calendar = &self.calendars[week];
        let time = if calendar.is_open && open < calendar.open_until {
            calendar.changed_at + (open - calendar.open_before)
        } else {
            self.compiled.timetables[week].clock_time(open)
        };
        if time > self.now { time } else { self.now }
    }

    #[inline(never)]
    pub(super) fn change_shift(&mut self, week: WeekId) {
        self.events += 1;
        let shop = self.compiled.shop;
        let timetable = &self.compiled.timetables[week];
        let mut changes = self.calendars[week].changes + 1;
        let changed_at = timetable.change(changes - 1);
        // A span that ends on Sunday at 24:00 goes on in one that begins on Monday at 00:00.
        if timetable.change(changes) <= changed_at {
            changes += 1;
        }
        let is_open = changes % 2 == 1;
        self.calendars[week] = CalendarState {
            changes,
            is_open,
            changed_at,
            open_before: timetable.open_time(changed_at),
            open_until: timetable.open_time(timetable.change(changes)),
        };
        self.event_queue
            .schedule(Event::ShiftChange(week), timetable.change(changes));
        for station in shop
            .stations
            .indices()
            .filter(|&station| is_open && shop.stations[station].week == week)
        {
            self.request_dispatch(station);
        }
        if !is_open && !shop.crews.is_empty() {
            self.pause_closed();
        }
        for crew in shop.crews.indices() {
            self.request_assignment(crew);
        }
    }
}
