//! Finds a mapping's tables in the sheets, makes them tidy, and reads their cells.

mod account;
mod join;
mod locate;
mod reader;
mod rename;
mod table;
mod tidy;
mod typed_cell;
mod unpivot;

pub use self::account::row_list;
pub use self::locate::locate;
pub use self::reader::{Reader, Skip, TidyRow};
pub use self::table::TidyTable;
pub use self::tidy::tidy_tables;
pub use self::typed_cell::{TypedCell, working_hours};
