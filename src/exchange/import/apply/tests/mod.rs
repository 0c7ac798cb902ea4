//! Each rule of applying a mapping, on a table of a few rows. Every expected figure is worked out from those rows.

mod bills;
mod cells;
mod changes;
mod demand;
mod flows;
mod hours;
mod logs;
mod mapped;
mod notes;
mod rows;
mod stations;
mod work;
