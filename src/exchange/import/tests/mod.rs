//! Every expected load is hours of work over open hours, worked out apart from the importer.

mod case;
mod changes;
mod exports;
mod floor;
mod floors;
mod logs;
mod mappings;
mod questions;
mod random_shapes;
mod review;
mod rules;
mod sheets;
mod workbooks;
mod xes;
