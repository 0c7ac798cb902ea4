//! Each rule of applying a mapping, on a table of a few rows. Every expected figure is worked out from those rows.

mod bills;
mod cells;
mod demand;
mod flows;
mod hours;
mod mapped;
mod stations;
mod work;
