//! The grammar of `shopflow import`. The doc comments are its help.

use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;

use super::output::Force;
use super::values::positive;
use crate::exchange::import::{DateOrder, DecimalMark, Period, Role, Settings};
use crate::model::Week;

#[derive(Args)]
pub struct ImportArgs {
    /// Files with tables: csv, tsv, txt, xlsx, xls or ods
    #[arg(required = true, value_name = "TABLE")]
    pub tables: Vec<PathBuf>,
    /// The network to write
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    #[command(flatten)]
    pub force: Force,
    /// What a column holds, such as "Cell=work-centre" or "Queue=unused"
    #[arg(long, value_name = "HEADER=ROLE", value_parser = column)]
    pub column: Vec<(String, Option<Role>)>,
    /// The unit of times that state none: s, min, h or day
    #[arg(long, value_name = "UNIT", value_parser = period)]
    time_unit: Option<Period>,
    /// The period of demands and flows that state none, such as hour, shift or week
    #[arg(long, value_name = "PERIOD", value_parser = period)]
    per: Option<Period>,
    /// The shop's working week, such as "Mon-Fri 06:00-22:00; Sat 06:00-14:00"
    #[arg(long, value_name = "HOURS", value_parser = Week::parse_line)]
    calendar: Option<Week>,
    /// Working hours in a shift
    #[arg(long, value_name = "HOURS", value_parser = positive)]
    hours_per_shift: Option<f64>,
    /// Working hours in a day
    #[arg(long, value_name = "HOURS", value_parser = positive)]
    hours_per_day: Option<f64>,
    /// Working hours in a week
    #[arg(long, value_name = "HOURS", value_parser = positive)]
    hours_per_week: Option<f64>,
    /// Working hours in a month
    #[arg(long, value_name = "HOURS", value_parser = positive)]
    hours_per_month: Option<f64>,
    /// Working hours in a year
    #[arg(long, value_name = "HOURS", value_parser = positive)]
    hours_per_year: Option<f64>,
    /// Pieces an hour, for whatever has no demand
    #[arg(long, value_name = "RATE", value_parser = positive)]
    demand: Option<f64>,
    /// The lot size of products that have none
    #[arg(long, value_name = "PIECES", value_parser = positive)]
    lot_size: Option<f64>,
    /// The decimal mark, where a number such as 1,200 leaves it open: point or comma
    #[arg(long, value_name = "MARK", value_parser = decimal)]
    decimal: Option<DecimalMark>,
    /// How to read a date such as 03/05/2031: day-first or month-first
    #[arg(long, value_name = "ORDER", value_parser = date_order)]
    dates: Option<DateOrder>,
    /// A network that the tables add to or change; it keeps its layout and whatever they do not mention
    #[arg(long, value_name = "FILE")]
    pub into: Option<PathBuf>,
    /// The encoding of text files that do not state one, such as windows-1250 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
}

impl ImportArgs {
    pub fn settings(&self) -> Settings {
        let hours =
            [self.hours_per_shift, self.hours_per_day, self.hours_per_week, self.hours_per_month, self.hours_per_year];
        let periods = Period::all().filter(|period| period.fixed().is_none());
        let mut settings = Settings::default();
        settings.hours = periods.zip(hours).filter_map(|(period, hours)| Some((period, hours?))).collect();
        settings.week.clone_from(&self.calendar);
        settings.time_unit = self.time_unit;
        settings.per = self.per;
        settings.decimal = self.decimal;
        settings.date_order = self.dates;
        settings.demand = self.demand;
        settings.lot_size = self.lot_size;
        settings
    }
}

fn date_order(text: &str) -> Result<DateOrder, &'static str> {
    match text {
        "day-first" => Ok(DateOrder::DayFirst),
        "month-first" => Ok(DateOrder::MonthFirst),
        _ => Err("use day-first or month-first"),
    }
}

fn column(text: &str) -> Result<(String, Option<Role>), String> {
    let key = |name: &str| name.trim().to_lowercase().replace([' ', '_'], "-");
    let (header, role) = text.rsplit_once('=').ok_or("write the header, then =, then its role")?;
    match Role::all().find(|known| key(known.name()) == key(role)) {
        None if key(role) != "unused" => {
            Err(format!("use unused, {}", Role::all().map(|it| key(it.name())).collect::<Vec<_>>().join(", ")))
        }
        role => Ok((header.into(), role)),
    }
}

fn period(text: &str) -> Result<Period, String> {
    Period::of_word(&text.to_lowercase())
        .ok_or_else(|| format!("use {}", Period::all().map(Period::word).collect::<Vec<_>>().join(", ")))
}

fn decimal(text: &str) -> Result<DecimalMark, &'static str> {
    match text {
        "point" | "." => Ok(DecimalMark::Point),
        "comma" | "," => Ok(DecimalMark::Comma),
        _ => Err("use point or comma"),
    }
}

fn encoding(text: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(text.as_bytes()).ok_or("use a name such as utf-8, windows-1252 or shift_jis")
}
