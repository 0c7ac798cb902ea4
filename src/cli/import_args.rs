//! The grammar of `shopflow import`. The doc comments are its help.

use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;

use super::output::Force;
use super::values::positive;
use crate::exchange::import::{DateOrder, DecimalMark, Flags, Given, Period, Rate, Role, Span};
use crate::model::{Week, WhenFull};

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
    /// Print how the tables were read, the open questions and the loads as JSON
    #[arg(long)]
    pub json: bool,
    /// Settle a question that the import has asked
    #[arg(long, value_name = "ID=CHOICE", value_parser = answer)]
    answer: Vec<(String, String)>,
    /// Show what was settled without asking too, and the answers that change it
    #[arg(long, conflicts_with = "mapping")]
    pub review: bool,
    /// Read the tables as this saved mapping says, and guess nothing
    #[arg(long, value_name = "FILE")]
    pub mapping: Option<PathBuf>,
    /// Write how the tables were read, to edit it or to use it again
    #[arg(long, value_name = "FILE")]
    pub save_mapping: Option<PathBuf>,
    /// What a column holds, such as "Cell=work-centre", "Queue=unused" or "orders.csv:Qty=quantity"
    #[arg(long, value_name = "HEADER=ROLE", value_parser = column)]
    column: Vec<(String, Option<Role>)>,
    /// The unit of times that state none: s, min, h or day
    #[arg(long, value_name = "UNIT", value_parser = period)]
    time_unit: Option<Period>,
    /// The period of demands and flows that state none, such as hour, shift, week or "3 months"
    #[arg(long, value_name = "PERIOD")]
    per: Option<Span>,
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
    /// Working days in a week
    #[arg(long, value_name = "DAYS", value_parser = days)]
    days_per_week: Option<f64>,
    /// The demand of whatever has none: pieces an hour, or such as "500 per week"
    #[arg(long, value_name = "RATE")]
    demand: Option<Rate>,
    /// What becomes of an order that finds its first station full: queue (the default), lose or wait
    #[arg(long, value_name = "WHAT", value_parser = when_full)]
    when_full: Option<WhenFull>,
    /// The lot size of products that have none
    #[arg(long, value_name = "PIECES", value_parser = positive)]
    lot_size: Option<f64>,
    /// The machines of a work centre, such as "Saw=2", whatever the tables say; "*=1" is for all the others
    #[arg(long, value_name = "NAME=COUNT", value_parser = machines)]
    machines: Vec<(String, u32)>,
    /// The decimal mark, where a number such as 1,200 leaves it open: point or comma
    #[arg(long, value_name = "MARK", value_parser = decimal)]
    decimal: Option<DecimalMark>,
    /// How to read a date such as 03/05/31: day-first, month-first or year-first
    #[arg(long, value_name = "ORDER", value_parser = date_order)]
    dates: Option<DateOrder>,
    /// A network that the tables add to or change; it keeps its layout and whatever they do not mention
    #[arg(long, value_name = "FILE")]
    pub into: Option<PathBuf>,
    /// The encoding of text files that do not state one, such as windows-1250 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
}

impl ImportArgs {
    pub fn given(&self) -> Given {
        let hours = [
            (Period::Shift, self.hours_per_shift),
            (Period::Day, self.hours_per_day),
            (Period::Week, self.hours_per_week),
            (Period::Month, self.hours_per_month),
            (Period::Year, self.hours_per_year),
        ];
        let flags = Flags {
            columns: self.column.clone(),
            time_unit: self.time_unit,
            per: self.per,
            hours: hours
                .into_iter()
                .filter_map(|(period, hours)| Some((period, hours?)))
                .collect(),
            days_per_week: self.days_per_week,
            week: self.calendar.clone(),
            demand: self.demand,
            lot_size: self.lot_size,
            machines: self.machines.iter().cloned().collect(),
            when_full: self.when_full,
            decimal: self.decimal,
            date_order: self.dates,
            encoding: self.encoding,
        };
        Given {
            flags,
            answers: self.answer.iter().cloned().collect(),
            edits: Vec::new(),
            is_reviewing: self.review,
        }
    }
}

fn answer(text: &str) -> Result<(String, String), &'static str> {
    let (id, choice) = text
        .split_once('=')
        .ok_or("write the question's id, then =, then the choice")?;
    Ok((id.trim().into(), choice.trim().into()))
}

fn machines(text: &str) -> Result<(String, u32), &'static str> {
    const FORM: &str = "write the work centre, then =, then a whole number above 0";
    let (name, count) = text.rsplit_once('=').ok_or(FORM)?;
    Ok((
        name.trim().into(),
        count
            .trim()
            .parse()
            .ok()
            .filter(|&count| count > 0)
            .ok_or(FORM)?,
    ))
}

fn days(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|days| (1.0..=7.0).contains(days))
        .ok_or("use a number from 1 to 7")
}

fn when_full(text: &str) -> Result<WhenFull, &'static str> {
    let choices = [WhenFull::Queue, WhenFull::Lose, WhenFull::Wait];
    choices
        .into_iter()
        .find(|choice| choice.word().eq_ignore_ascii_case(text))
        .ok_or("use queue, lose or wait")
}

fn date_order(text: &str) -> Result<DateOrder, &'static str> {
    DateOrder::of_key(text).ok_or("use day-first, month-first or year-first")
}

fn column(text: &str) -> Result<(String, Option<Role>), String> {
    let (header, role) = text
        .rsplit_once('=')
        .ok_or("write the header, then =, then its role")?;
    let key = role.trim().to_lowercase().replace([' ', '_'], "-");
    match Role::all().find(|known| known.key() == key) {
        None if key != "unused" => Err(format!(
            "use unused, {}",
            Role::all().map(Role::key).collect::<Vec<_>>().join(", ")
        )),
        role => Ok((header.into(), role)),
    }
}

fn period(text: &str) -> Result<Period, String> {
    Period::of_word(&text.to_lowercase()).ok_or_else(|| {
        format!(
            "use {}",
            Period::all()
                .map(Period::word)
                .collect::<Vec<_>>()
                .join(", ")
        )
    })
}

fn decimal(text: &str) -> Result<DecimalMark, &'static str> {
    match text {
        "point" | "." => Ok(DecimalMark::Point),
        "comma" | "," => Ok(DecimalMark::Comma),
        _ => Err("use point or comma"),
    }
}

fn encoding(text: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(text.as_bytes())
        .ok_or("use a name such as utf-8, windows-1252 or shift_jis")
}
