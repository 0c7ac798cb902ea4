//! Spreadsheets in, reports out.
//!
//! Tables become a network by way of a mapping ([`import`]). A solved network becomes tables and sentences
//! ([`results`]), which a [`report`] lays out. Users' text stays text in all of them, a workbook of ours imports again to
//! the same network, and no output replaces a file of another kind ([`overwrite`]).

mod dxf;
pub mod floor_plan;
mod floor_sheet;
pub mod import;
pub mod inputs;
mod markup;
pub mod overwrite;
pub mod replay;
pub mod report;
pub mod results;
pub mod svg;
pub mod trace;
