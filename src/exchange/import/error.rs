use std::fmt;

use super::column_ref::ColumnRef;
use super::units::Period;
use crate::model::Problems;
use crate::support::disk::MEGABYTE;
use crate::support::words::{grouped, shortened};

pub type Read<T> = Result<T, ImportError>;

/// Why tables make no network. The message names the file, the cell and the way out.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub struct ImportError {
    place: Option<String>,
    pub fault: Box<ImportFault>,
    /// Where it lies in one cell.
    pub cell: Option<Box<FaultyCell>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FaultyCell {
    pub column: ColumnRef,
    pub row: u32,
    pub text: String,
    /// Whether the table could be read without this column.
    pub is_optional: bool,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ImportFault {
    #[error("{0}")]
    Disk(String),
    #[error(
        "it cannot be read as a workbook ({0}). Open it in a spreadsheet program and save it as xlsx or CSV, \
         without a password."
    )]
    Unreadable(String),
    #[error(
        "this is a web page or XML, not a table. Open it in a spreadsheet program and save it as xlsx or CSV."
    )]
    Markup,
    #[error("line {}: {fault}", grouped(*line))]
    Xes { line: u64, fault: XesFault },
    #[error("this log has no events. Export it again, with its traces.")]
    NoEvents,
    #[error("it is gzipped, and cannot be unpacked ({0}). Copy or export it again.")]
    BrokenGzip(String),
    #[error("it has more than {} {what}, which is the limit. Delete what is not needed, or split it.", grouped(*limit))]
    TooLarge { what: &'static str, limit: u64 },
    #[error(
        "No routing was found in {0}. Add a table with the columns Product, Work centre and Time (min), or a from-to \
         chart. If the tables have another shape, say what their rows and columns are, in the window or in a mapping."
    )]
    NoRouting(String),
    #[error("No table has a column \"{0}\". Check the spelling.")]
    NoSuchColumn(String),
    #[error(
        "Machines are given for \"{0}\", and the tables have no such work centre. Check the spelling."
    )]
    NoSuchStation(String),
    #[error(
        "the mapping needs a column \"{0}\", and it is not here. Restore the column, or correct the mapping."
    )]
    ColumnNotFound(String),
    #[error(
        "The mapping reads {table}, and none of the files is that or has its columns, such as \"{header}\". Add \
         the file, or take the table out of the mapping."
    )]
    TableNotFound { table: String, header: String },
    #[error("the mapping's \"{0}\" are no column letters. Write them like \"A\" and \"F\".")]
    BadLetters(String),
    #[error("the table has no column for the {0}. Add one, or say which it is.")]
    MissingColumn(&'static str),
    #[error("\"{0}\" and \"{1}\" could both be the {2}. Remove one, or mark it as unused.")]
    TwoColumns(String, String, &'static str),
    #[error(
        "\"{0}\" stands beyond the last header. If the numbers have decimal commas, save the file with semicolons."
    )]
    BeyondHeader(String),
    #[error(
        "The rework of \"{product}\" goes to \"{step}\", which is neither this step nor an earlier one. Correct that cell."
    )]
    NoReworkStep { product: String, step: String },
    #[error("\"{0}\" is empty here. Fill it in, or delete the row.")]
    Empty(String),
    #[error("\"{header}\" is \"{text}\", but it must be {wanted}. Correct the cell.")]
    Unfit {
        header: String,
        text: String,
        wanted: &'static str,
    },
    #[error(
        "\"{0}\" may have a decimal mark or a thousands separator. Say which mark is the decimal one."
    )]
    AmbiguousNumber(String),
    #[error(
        "\"{0}\" may be hours and minutes, or minutes and seconds. Write h:mm:ss, or put (mm:ss) or (h:mm) in \
         the header."
    )]
    AmbiguousClock(String),
    #[error("\"{0}\" has no unit. Add one to the header, as in \"{0} (min)\", or choose one.")]
    NoUnit(String),
    #[error(
        "\"{0}\" does not say per what time. Add that to the header, as in \"{0} per hour\", or choose it."
    )]
    NoPeriod(String),
    #[error(
        "\"{header}\" needs the working hours in a {0}. Give them or the working week, or give the figures per \
         hour.", period.word()
    )]
    NoHours { header: String, period: Period },
    #[error("the {what} of \"{name}\" is {here} here, but {there} at {other}. Make them agree.")]
    Contradiction {
        name: String,
        what: String,
        here: String,
        there: String,
        other: String,
    },
    #[error(
        "step {step} of \"{name}\" stands here and, with other values, at {other}. Keep one, or renumber it."
    )]
    TwoSteps {
        name: String,
        step: String,
        other: String,
    },
    #[error(
        "\"{0}\" has a set-up or a figure per lot, but no lot size. Add a Lot size column, or give one."
    )]
    NoLotSize(String),
    #[error("{0} has no demand. Add a demand column or table, or give a demand per hour.")]
    NoDemand(String),
    #[error(
        "\"{0}\" has a demand but no routing, and so has all else that is ordered. Check that the tables name their \
         products alike."
    )]
    NotRouted(String),
    #[error(
        "\"{name}\" has no step at \"{station}\" that this row could correct. Give its whole routing."
    )]
    NoSuchStep { name: String, station: String },
    #[error("\"{0}\" is a component of itself. Correct the bill.")]
    ComponentCircle(String),
    #[error("this row lists {0} steps in one cell and {1} in another. Make them agree.")]
    UnevenLists(usize, usize),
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
    TooLittleRoom {
        name: String,
        capacity: u32,
        machines: u32,
    },
    #[error(
        "{inflow} parts go into \"{name}\" but {outflow} come out. Correct its row or its column."
    )]
    Unbalanced {
        name: String,
        inflow: String,
        outflow: String,
    },
    #[error("the shares from \"{0}\" add up to {1}. Make them add up to 100%.")]
    BadShares(String, String),
    #[error("cell {0} lies far from the rest. Delete it, or save the workbook as xlsx.")]
    StrayCell(String),
    #[error(
        "this formula was saved without its value. Open the workbook in a spreadsheet program, and save it again."
    )]
    Formula,
    #[error("\"{0}\" may have the day first or the month first. Say which.")]
    AmbiguousDate(String),
    #[error(
        "only {usable} of its {rows} rows are bookings. Row {row}, for one, was skipped for {reason}. Check which \
         columns are the order, the station, the start and the end."
    )]
    FewBookings {
        usable: usize,
        rows: usize,
        row: u32,
        reason: String,
    },
    #[error(
        "each booking has one time only, so the log does not say how long any work took. Give both start and end, as \
         columns or as rows, or add a column of durations."
    )]
    NoDurations,
    #[error("the column \"{0}\" is not known on this sheet. Correct its header, or delete it.")]
    UnknownField(String),
    #[error("this sheet and \"{0}\" have the same headers. Name the one that counts \"{1}\".")]
    TwoSheets(String, String),
    #[error(
        "\"{0}\" is open at no time in most of the listed weeks. List its usual weeks, or give it shifts."
    )]
    NoWeek(String),
    #[error("\"{choice}\" does not answer the question {id}. Use {wanted}.")]
    BadAnswer {
        id: String,
        choice: String,
        wanted: String,
    },
    #[error("The import was stopped.")]
    Stopped,
    #[error(transparent)]
    Invalid(Problems),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum XesFault {
    #[error(
        "the log breaks off here, so the file is cut short or damaged. Copy or export it again."
    )]
    Truncated,
    #[error("this is not valid XML ({0}). Correct it, or export the log again.")]
    Malformed(String),
    #[error("a tag or a text here is longer than the limit of 1 MB. Export the log without it.")]
    LongTag,
    #[error("elements lie more than 100 deep here, which no log needs. Export it again.")]
    Deep,
}

impl XesFault {
    pub(super) fn of(error: &quick_xml::Error) -> Self {
        match error {
            quick_xml::Error::Io(_) | quick_xml::Error::Syntax(_) => Self::Truncated,
            other => Self::Malformed(shortened(&other.to_string(), 120)),
        }
    }
}

impl ImportFault {
    pub(super) fn too_many_megabytes(bytes: u64) -> Self {
        Self::TooLarge {
            what: "MB",
            limit: bytes / MEGABYTE,
        }
    }

    pub(super) fn at(self, place: impl fmt::Display) -> ImportError {
        ImportError {
            place: Some(place.to_string()),
            ..self.into()
        }
    }
}

impl ImportError {
    /// The id of the question whose answer was refused, if that is the fault.
    pub fn refused_answer(&self) -> Option<&str> {
        match &*self.fault {
            ImportFault::BadAnswer { id, .. } => Some(id),
            _ => None,
        }
    }

    pub(super) fn without_cell(self) -> Self {
        Self { cell: None, ..self }
    }
}

impl From<ImportFault> for ImportError {
    fn from(fault: ImportFault) -> Self {
        Self {
            place: None,
            fault: Box::new(fault),
            cell: None,
        }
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
