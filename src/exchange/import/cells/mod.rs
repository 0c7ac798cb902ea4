//! Files become sheets of cells, and the text of a cell a number or a date.

mod container;
mod moment;
pub mod number;
mod sheet;
pub mod text;
pub mod workbook;

pub use self::moment::{DAY, DateOrder, Misdated, Moment, time_of_day};
pub use self::number::DecimalMark;
pub use self::sheet::{MOST_BYTES, Place, Row, Sheet, Value, column_letters};
