//! A control for each thing that the tables leave open.

use eframe::egui::Ui;

use crate::app::widgets::{self, Quantity, notice};
use crate::exchange::import::{DateOrder, DecimalMark, Period, Remedy, Settings};
use crate::model::{Calendar, Week};

pub fn ask(remedy: Remedy, ui: &mut Ui, settings: &mut Settings) {
    let period = |ui: &mut Ui, name: &str, value: &mut Option<Period>| {
        ui.label(name);
        widgets::choose(ui, name, value, Period::all().map(Some), |period| period.map_or("choose", Period::word));
    };
    let amount = |ui: &mut Ui, name: &str, value: Option<f64>| {
        ui.label(name);
        widgets::number(ui, name, value.unwrap_or(0.0), Quantity::Plain).filter(|&value| value > 0.0).or(value)
    };
    match remedy {
        Remedy::TimeUnit => period(ui, "Unit of times", &mut settings.time_unit),
        Remedy::Period => period(ui, "Demand is per", &mut settings.per),
        Remedy::Column => {}
        Remedy::DateOrder => {
            ui.label("Dates have");
            let word = |order| match order {
                None => "choose",
                Some(DateOrder::DayFirst) => "the day first",
                Some(DateOrder::MonthFirst) => "the month first",
            };
            widgets::choose(
                ui,
                "Dates have",
                &mut settings.date_order,
                [DateOrder::DayFirst, DateOrder::MonthFirst].map(Some),
                word,
            );
        }
        Remedy::Hours(period) if period != Period::Shift => working_week(ui, settings),
        Remedy::Hours(period) => {
            let hours = amount(ui, &format!("Working hours a {}", period.word()), settings.hours.get(&period).copied());
            settings.hours.extend(hours.map(|hours| (period, hours)));
        }
        Remedy::Demand => settings.demand = amount(ui, "Demand in pieces an hour", settings.demand),
        Remedy::LotSize => settings.lot_size = amount(ui, "Lot size", settings.lot_size),
        Remedy::Decimal => {
            ui.label("Decimal mark");
            let word =
                |mark: Option<DecimalMark>| mark.map_or("choose".into(), |mark| format!("{mark:?}").to_lowercase());
            widgets::choose(
                ui,
                "Decimal mark",
                &mut settings.decimal,
                [DecimalMark::Point, DecimalMark::Comma].map(Some),
                word,
            );
        }
    }
}

fn working_week(ui: &mut Ui, settings: &mut Settings) {
    ui.label("Working week");
    let is_chosen = |(_, hours): &(&str, &str)| Week::parse_line(hours).ok() == settings.week;
    let usual = Calendar::USUAL.into_iter().find(is_chosen);
    let other = if settings.week.is_some() { "your own" } else { "choose" };
    let chosen = widgets::choice(ui, "Working week", usual, Calendar::USUAL.map(Some), |usual| {
        usual.map_or(other, |(name, _)| name)
    });
    let shown = settings.week.as_ref().map(|week| week.texts().join("; ")).unwrap_or_default();
    let typed = widgets::text(ui, "Working hours", &shown, false);
    match chosen.flatten().map(|(_, hours)| hours).or(typed.as_deref()).map(Week::parse_line) {
        Some(Ok(week)) => settings.week = Some(week).filter(|week| week.minutes() > 0),
        Some(Err(fault)) => notice::warn(ui.ctx(), fault),
        None => {}
    }
}
