//! Files become sheets of cells, and the text of a cell a number or a date.

mod archive;
mod moment;
mod name_list;
pub mod number;
mod number_format;
mod region;
mod sheet;
mod survey;
pub mod text;
mod words;
pub mod workbook;
mod xls;

pub use self::moment::{DAY, DateOrder, Misdated, Moment, time_of_day};
pub use self::name_list::{listed_names, may_be_list};
pub use self::number::{DecimalMark, step_number};
pub use self::region::{Region, is_same_header};
pub use self::sheet::{
    CellValue, MOST_BYTES, Place, Row, Sheet, check_cells, column_index, column_letters, loose_key,
    says_total, sheet_label,
};
pub use self::words::{rules_in, says_unlimited};
