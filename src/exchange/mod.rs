//! Spreadsheets in, reports out.

pub mod results;
pub mod trace;
