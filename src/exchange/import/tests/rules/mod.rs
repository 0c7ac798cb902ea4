//! A test for each rule of inference, under that rule's name.

mod changeovers;
mod demand;
mod headers;
mod routing;
mod stations;
mod steps;
