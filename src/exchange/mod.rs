//! Spreadsheets in, reports out.

pub mod import;
pub mod inputs;
mod markup;
pub mod overwrite;
pub mod replay;
pub mod report;
pub mod results;
pub mod svg;
pub mod trace;
