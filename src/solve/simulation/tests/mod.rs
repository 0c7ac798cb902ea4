//! Each rule of the model on a small shop with fixed times, and the statistics against values from textbooks.

mod blocking;
mod budgets;
mod controls;
mod dispatching;
mod family_loads;
mod figures;
mod growth;
mod jobs;
mod large_shops;
mod orders;
mod rare_events;
mod replays;
mod scenario;
mod staffing;
mod transport;
