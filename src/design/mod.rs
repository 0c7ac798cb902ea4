//! What to change: bottlenecks, sweeps, buffer allocation and comparison.

pub mod allocation;
pub mod bottlenecks;
pub mod compare;
mod error;
pub mod parameter;
pub mod sweep;

#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

pub use error::{DesignError, Limit};

use crate::support::control::Control;

/// Works on `items` on all cores, and reports the share that is done.
fn each<T: Sync, R: Send>(items: &[T], control: &Control, work: impl Fn(&T, &Control) -> R + Sync) -> Vec<R> {
    let done = AtomicUsize::new(0);
    let counted = |item| {
        let result = work(item, &control.part());
        control.report((done.fetch_add(1, Ordering::Relaxed) + 1) as f64 / items.len() as f64);
        result
    };
    items.par_iter().map(counted).collect()
}
