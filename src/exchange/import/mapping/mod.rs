//! A mapping says how to read a set of tables, as plain data that people can read and edit.
//!
//! Inference writes one, flags and answers edit it, and applying it needs no guess.

mod data;
mod edit;
mod file;
mod role;
mod row_kind;

pub use self::data::{
    Across, ColumnMapping, Components, Constant, Covered, EventCodes, Filter, Join, Mapping, Merge,
    Of, SharedSteps, TableMapping,
};
pub use self::edit::{Edit, WorkingTime};
pub use self::file::MappingError;
pub use self::role::Role;
pub use self::row_kind::RowKind;
