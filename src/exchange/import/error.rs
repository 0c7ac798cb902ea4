use std::fmt;

use super::Period;
use crate::model::Problems;
use crate::support::words::grouped;

/// Why tables make no network. The message names the file, the cell and the way out.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub struct ImportError {
    place: Option<String>,
    pub fault: Box<Fault>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("{0}")]
    Disk(String),
    #[error(
        "it cannot be read as a workbook ({0}). Open it in a spreadsheet program and save it as xlsx or CSV, \
         without a password."
    )]
    Unreadable(String),
    #[error("this is a web page or XML, not a table. Open it in a spreadsheet program and save it as xlsx or CSV.")]
    Markup,
    #[error("it has more than {} {what}, which is the limit. Delete what is not needed, or split it.", grouped(*limit))]
    TooLarge { what: &'static str, limit: u64 },
    #[error(
        "No routing was found in {0}. Add a table with the columns Product, Work centre and Time (min), or a from-to \
         chart. If the headers have other words, say what each column is (--column HEADER=ROLE)."
    )]
    NoRouting(String),
    #[error("No table has a column \"{0}\". Check the spelling.")]
    NoSuchColumn(String),
    #[error("the table has no column for the {0}. Add one, or say which it is (--column HEADER=ROLE).")]
    MissingColumn(&'static str),
    #[error("\"{0}\" and \"{1}\" could both be the {2}. Remove one, or mark it as unused (--column HEADER=unused).")]
    TwoColumns(String, String, &'static str),
    #[error(
        "\"{0}\" stands beyond the last header. If the numbers have decimal commas, save the file with semicolons."
    )]
    BeyondHeader(String),
    #[error("\"{0}\" is empty here. Fill it in, or delete the row.")]
    Empty(String),
    #[error("\"{header}\" is \"{text}\", but it must be {wanted}. Correct the cell.")]
    Unfit { header: String, text: String, wanted: &'static str },
    #[error("\"{0}\" may have a decimal mark or a thousands separator. Say which mark is the decimal one (--decimal).")]
    AmbiguousNumber(String),
    #[error(
        "\"{0}\" may be hours and minutes, or minutes and seconds. Write h:mm:ss, or put (mm:ss) or (h:mm) in \
         the header."
    )]
    AmbiguousClock(String),
    #[error("\"{0}\" has no unit. Add one to the header, as in \"{0} (min)\", or choose one (--time-unit).")]
    NoUnit(String),
    #[error(
        "\"{0}\" does not say per what time. Add that to the header, as in \"{0} per hour\", or choose it (--per)."
    )]
    NoPeriod(String),
    #[error(
        "\"{header}\" needs the working hours in a {0}. Give them (--hours-per-{0}), or give the figures per \
         hour.", period.word()
    )]
    NoHours { header: String, period: Period },
    #[error("the {what} of \"{name}\" is {here} here, but {there} at {other}. Make them agree.")]
    Contradiction { name: String, what: String, here: String, there: String, other: String },
    #[error("step {step} of \"{name}\" stands here and, with other values, at {other}. Keep one, or renumber it.")]
    TwoSteps { name: String, step: String, other: String },
    #[error(
        "\"{0}\" has a set-up or a figure per lot, but no lot size. Add a Lot size column, or give one (--lot-size)."
    )]
    NoLotSize(String),
    #[error("{0} has no demand. Add a demand column or table, or give a demand per hour (--demand).")]
    NoDemand(String),
    #[error("\"{0}\" has a demand but no routing. Add its operations, correct its name, or delete the row.")]
    NotRouted(String),
    #[error(
        "\"{0}\" has no process time. Add it to a work-centre table with the columns Work centre and Process \
         time (min)."
    )]
    NoProcessTime(String),
    #[error("\"{0}\" has only one of MTBF and MTTR. Give both, or neither.")]
    HalfBreakdowns(String),
    #[error(
        "\"{name}\" has a capacity of {capacity} but {machines} machines. Capacity counts the parts on the \
         machines too; raise it, or head the column Waiting places."
    )]
    TooLittleRoom { name: String, capacity: u32, machines: u32 },
    #[error("{inflow} parts go into \"{name}\" but {outflow} come out. Correct its row or its column.")]
    Unbalanced { name: String, inflow: String, outflow: String },
    #[error("the shares from \"{0}\" add up to {1}. Make them add up to 100%.")]
    BadShares(String, String),
    #[error(transparent)]
    Invalid(Problems),
}

impl Fault {
    pub(super) fn at(self, place: impl fmt::Display) -> ImportError {
        ImportError { place: Some(place.to_string()), fault: Box::new(self) }
    }
}

impl From<Fault> for ImportError {
    fn from(fault: Fault) -> Self {
        Self { place: None, fault: Box::new(fault) }
    }
}

impl fmt::Display for ImportError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some(place) => write!(out, "{place}: {}", self.fault),
            None => self.fault.fmt(out),
        }
    }
}
