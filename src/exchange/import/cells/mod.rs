//! Files become sheets of cells, and the text of a cell a number or a date.

mod archive;
mod date_text;
mod duration_text;
mod moment;
mod name_list;
pub mod number;
mod number_format;
mod region;
mod sheet;
pub mod source;
mod survey;
pub mod text;
mod utf8_stream;
mod words;
pub mod workbook;
mod xes;
mod xls;

pub use self::date_text::{DAY, DateOrder, time_of_day};
pub use self::duration_text::written_seconds;
pub use self::moment::{Misdated, Moment};
pub use self::name_list::{listed_names, may_be_list};
pub use self::number::{DecimalMark, step_number};
pub use self::region::{Region, is_same_header};
pub use self::sheet::{
    CellValue, Place, Row, Sheet, check_cells, column_index, column_letters, loose_key, says_total,
    sheet_label,
};
pub use self::words::{Phase, rules_in, says_unlimited};
