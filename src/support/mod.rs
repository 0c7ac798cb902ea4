//! Helpers that know nothing about shops.

pub mod control;
pub mod disk;
pub mod encoding;
pub mod table;
pub mod words;
